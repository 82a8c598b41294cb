//! The atoms of a polynomial that have parts: reads from memory, applications, quantifiers.
//!
//! A compound is interned, and then stands in polynomials as any variable does. So a [`Formula`]
//! stays plain arithmetic, and a predicate is an atom whose value is 1 where it holds.

use super::{Access, Formula, LogicId, Part, Sort};
use crate::algebra::Poly;
use smallvec::SmallVec;

/// `M` says which memory is meant: a [`super::Moment`] in a clause, and a version in a run.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Compound<M> {
    /// A truncating division.
    Division(Poly, Poly, Part),
    /// `condition ? first : second`.
    Conditional(Formula, Poly, Poly, Sort),
    /// A bit operation. All that is known of it is that equal operands give equal results.
    Bits(BitOperator, Poly, Poly),
    /// A cast to an integer type, which wraps.
    Cast(Poly, Sort),
    /// The scalar at a place. The sort is [`Sort::Base`] for the object that a pointer points into,
    /// and [`Sort::Truth`] for whether the place is initialised.
    Read(M, Access, Sort),
    /// The pointer to a place, or with [`Sort::Base`] its object. If the place is an element of an
    /// array, it is the first.
    Address(Access, Sort),
    Apply(Application<M>),
    Forall(Binders, Formula),
    /// `\valid` or its like, of one region.
    Valid(M, Access, Validity),
    /// `\separated`, of two regions.
    Separated(Access, Access),
}

/// A call of a logic function or a predicate.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Application<M> {
    pub function: LogicId,
    /// One for each label of the function.
    pub memories: SmallVec<[M; 2]>,
    /// A pointer takes two places: its base, and then its offset.
    pub arguments: Vec<Poly>,
    /// The sort of the result, or [`Sort::Base`] for the object that the result points into.
    pub sort: Sort,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BitOperator {
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Validity {
    Readable,
    Writable,
    /// Of a pointer to a function.
    Callable,
}

/// A variable that a quantifier binds, or a parameter of a definition. A pointer is two binders of
/// one level: its base and its offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Binder {
    pub level: u8,
    pub sort: Sort,
}

pub type Binders = SmallVec<[Binder; 2]>;

/// The levels of the binders in a term, as bit sets.
#[derive(Clone, Copy, Debug, Default)]
pub struct Levels {
    pub free: u64,
    /// The free ones, and those that a quantifier inside the term binds.
    pub used: u64,
}

impl Binder {
    /// Quantifiers bind only the levels below this one. A term that is still being built uses the
    /// levels from here up, so that no quantifier inside it can capture them.
    pub const FIRST_OPEN: u8 = 24;

    /// The `index`th variable of a term that is being built, if there is room for so many.
    pub fn open(index: usize, sort: Sort) -> Option<Self> {
        let level = u8::try_from(index).ok()?.checked_add(Self::FIRST_OPEN)?;
        (u32::from(level) < u64::BITS).then_some(Self { level, sort })
    }

    pub fn levels(self) -> Levels {
        Levels {
            free: 1 << self.level,
            used: 1 << self.level,
        }
    }
}

impl Levels {
    pub fn union(self, other: Self) -> Self {
        Self {
            free: self.free | other.free,
            used: self.used | other.used,
        }
    }
}

impl<M: Copy> Compound<M> {
    pub fn sort(&self) -> Sort {
        match self {
            Self::Division(..) | Self::Bits(..) => Sort::Integer(None),
            Self::Conditional(.., sort)
            | Self::Cast(_, sort)
            | Self::Read(.., sort)
            | Self::Address(_, sort) => *sort,
            Self::Apply(application) => application.sort,
            Self::Forall(..) | Self::Valid(..) | Self::Separated(..) => Sort::Truth,
        }
    }

    /// The polynomials directly inside.
    pub fn children(&self) -> SmallVec<[&Poly; 4]> {
        let mut children = SmallVec::new();
        match self {
            Self::Division(a, b, _) | Self::Bits(_, a, b) => children.extend([a, b]),
            Self::Conditional(condition, a, b, _) => {
                condition.for_each_atom(&mut |atom| children.push(&atom.poly));
                children.extend([a, b]);
            }
            Self::Cast(value, _) => children.push(value),
            Self::Read(_, access, _) | Self::Address(access, _) | Self::Valid(_, access, _) => {
                children.extend(access.polys())
            }
            Self::Apply(application) => children.extend(&application.arguments),
            Self::Forall(_, body) => body.for_each_atom(&mut |atom| children.push(&atom.poly)),
            Self::Separated(a, b) => children.extend(a.polys().chain(b.polys())),
        }
        children
    }

    /// The memories that it reads itself, without those of its children.
    pub fn memories(&self) -> &[M] {
        match self {
            Self::Read(memory, ..) | Self::Valid(memory, ..) => std::slice::from_ref(memory),
            Self::Apply(application) => &application.memories,
            _ => &[],
        }
    }

    /// The same compound over other children. `None` if one of them has no replacement.
    pub fn map_children(&self, mut change: impl FnMut(&Poly) -> Option<Poly>) -> Option<Self> {
        Some(match self {
            Self::Division(a, b, part) => Self::Division(change(a)?, change(b)?, *part),
            Self::Conditional(condition, a, b, sort) => Self::Conditional(
                condition.map_polys(&mut change)?,
                change(a)?,
                change(b)?,
                *sort,
            ),
            Self::Bits(operator, a, b) => Self::Bits(*operator, change(a)?, change(b)?),
            Self::Cast(value, sort) => Self::Cast(change(value)?, *sort),
            Self::Read(memory, access, sort) => {
                Self::Read(*memory, access.map_polys(change)?, *sort)
            }
            Self::Address(access, sort) => Self::Address(access.map_polys(change)?, *sort),
            Self::Apply(application) => Self::Apply(Application {
                arguments: application
                    .arguments
                    .iter()
                    .map(change)
                    .collect::<Option<_>>()?,
                memories: application.memories.clone(),
                ..*application
            }),
            Self::Forall(binders, body) => Self::Forall(binders.clone(), body.map_polys(change)?),
            Self::Valid(memory, access, validity) => {
                Self::Valid(*memory, access.map_polys(change)?, *validity)
            }
            Self::Separated(a, b) => {
                Self::Separated(a.map_polys(&mut change)?, b.map_polys(change)?)
            }
        })
    }

    /// The same compound in other memories. `None` if one of them has no replacement.
    pub fn map_memories<N>(self, mut change: impl FnMut(M) -> Option<N>) -> Option<Compound<N>> {
        Some(match self {
            Self::Division(a, b, part) => Compound::Division(a, b, part),
            Self::Conditional(condition, a, b, sort) => {
                Compound::Conditional(condition, a, b, sort)
            }
            Self::Bits(operator, a, b) => Compound::Bits(operator, a, b),
            Self::Cast(value, sort) => Compound::Cast(value, sort),
            Self::Read(memory, access, sort) => Compound::Read(change(memory)?, access, sort),
            Self::Address(access, sort) => Compound::Address(access, sort),
            Self::Apply(application) => Compound::Apply(Application {
                function: application.function,
                memories: application
                    .memories
                    .into_iter()
                    .map(change)
                    .collect::<Option<_>>()?,
                arguments: application.arguments,
                sort: application.sort,
            }),
            Self::Forall(binders, body) => Compound::Forall(binders, body),
            Self::Valid(memory, access, validity) => {
                Compound::Valid(change(memory)?, access, validity)
            }
            Self::Separated(a, b) => Compound::Separated(a, b),
        })
    }

    /// For a pointer, the compound for its other half.
    pub fn with_sort(mut self, other: Sort) -> Self {
        match &mut self {
            Self::Conditional(.., sort) | Self::Read(.., sort) | Self::Address(_, sort) => {
                *sort = other
            }
            Self::Apply(application) => application.sort = other,
            _ => {}
        }
        self
    }

    /// Its value, if its parts alone decide it.
    pub fn folded(&self) -> Option<Poly> {
        match self {
            Self::Division(a, b, Part::Quotient) => Some(Poly::constant(
                a.as_integer()?.checked_div(b.as_integer()?)?,
            )),
            Self::Division(a, b, Part::Remainder) => Some(Poly::constant(
                a.as_integer()?.checked_rem(b.as_integer()?)?,
            )),
            Self::Conditional(condition, a, b, _) if condition.is_true() || a == b => {
                Some(a.clone())
            }
            Self::Conditional(condition, _, b, _) if condition.is_false() => Some(b.clone()),
            Self::Cast(value, Sort::Integer(Some((bounds, _)))) => {
                Some(Poly::constant(bounds.wrapped(value.as_integer()?)))
            }
            Self::Forall(_, body) if body.is_true() => Some(Poly::constant(1)),
            Self::Forall(_, body) if body.is_false() => Some(Poly::zero()),
            _ => None,
        }
    }

    /// Whether a child is a fraction, which no term of ACSL could hold there.
    pub fn has_fraction(&self) -> bool {
        !matches!(self, Self::Forall(..))
            && !self.children().iter().all(|child| child.is_integral())
    }
}
