//! C's types, with their sizes and conversions in a machine model.

use crate::ir::{Bounds, Class, Content, Elements, Sort};
use crate::machine::Machine;
pub(super) use crate::machine::Rank;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct Type {
    pub kind: Kind,
    pub is_const: bool,
    /// Also set for atomic types, which other threads may change.
    pub is_volatile: bool,
    pub extent: Extent,
}

/// What Frama-C knows of an array's length. It may know one that we do not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// Also for every type that is no array.
    Constant,
    Variable,
    /// As in `extern int table[];`.
    Absent,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Void,
    Integer(Integer),
    /// `Some(4)` is `float` and `Some(8)` is `double`, whatever their sizes in the model.
    Float(Option<u32>),
    Pointer(Arc<Type>),
    Array(Arc<Type>, Option<i128>),
    Record(usize),
    Function(Arc<Signature>),
    /// A type that we cannot describe. It might even be a pointer or an array.
    Opaque,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Signature {
    pub result: Type,
    /// `None` for `f()`, which says nothing of its parameters.
    pub parameters: Option<Vec<(Option<String>, Type)>>,
    /// The parameters' types before arrays are adjusted to pointers.
    pub declared: Vec<Type>,
    pub is_variadic: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Record {
    /// Its tag, or else its first typedef name, if it is declared at file scope.
    pub name: Option<RecordName>,
    pub is_union: bool,
    /// It comes from the system's C library, so Frama-C may give it other members.
    pub is_foreign: bool,
    /// `None` while the type is incomplete.
    pub fields: Option<Vec<Field>>,
    /// The position from which the type is complete.
    pub completed_at: usize,
    /// The size and alignment, where they are certain.
    pub layout: Option<(i128, i128)>,
}

#[derive(Clone, Debug)]
pub enum RecordName {
    Tag(String),
    Typedef(String),
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: Option<String>,
    pub ty: Type,
    /// For a bit-field, its width if that is known.
    pub width: Option<Option<i128>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Integer {
    pub rank: Rank,
    pub signed: bool,
    pub bytes: u32,
    pub identity: Identity,
}

/// Tells apart types that have the same values, since a clause cannot mix pointers to them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Identity {
    Plain,
    PlainChar,
    /// With the position of its definition.
    Enumeration(usize),
}

impl Signature {
    /// That of a function which says nothing of its parameters.
    pub fn without_prototype(result: Type) -> Self {
        Self {
            result,
            parameters: None,
            declared: Vec::new(),
            is_variadic: false,
        }
    }
}

impl From<Kind> for Type {
    fn from(kind: Kind) -> Self {
        Self {
            kind,
            is_const: false,
            is_volatile: false,
            extent: Extent::Constant,
        }
    }
}

impl From<Integer> for Type {
    fn from(integer: Integer) -> Self {
        Kind::Integer(integer).into()
    }
}

impl Type {
    pub const OPAQUE: Self = Self {
        kind: Kind::Opaque,
        is_const: false,
        is_volatile: false,
        extent: Extent::Constant,
    };

    pub fn pointer_to(self) -> Self {
        Kind::Pointer(Arc::new(self)).into()
    }

    /// This type as the element of an array or the target of a pointer. WP cannot step over rows
    /// of a variable length, so nothing is known of those.
    pub fn into_element(self) -> Self {
        if self.extent == Extent::Variable {
            Self::OPAQUE.within(&self)
        } else {
            self
        }
    }

    /// This type with the qualifiers of the object that it is part of.
    pub fn within(&self, whole: &Self) -> Self {
        Self {
            kind: self.kind.clone(),
            is_const: self.is_const || whole.is_const,
            is_volatile: self.is_volatile || whole.is_volatile,
            extent: self.extent,
        }
    }

    /// The type that a parameter declared so really has.
    pub fn adjusted(self) -> Self {
        match &self.kind {
            Kind::Array(element, _) => element.within(&self).pointer_to(),
            Kind::Function(_) => self.pointer_to(),
            _ => self,
        }
    }

    pub fn class(&self) -> Class {
        match &self.kind {
            Kind::Integer(integer) if integer.bytes > 1 => Class::Integer {
                bytes: integer.bytes,
            },
            Kind::Float(_) => Class::Float,
            Kind::Pointer(_) => Class::Pointer,
            _ => Class::Any,
        }
    }

    pub fn content(&self) -> Content {
        match (&self.kind, self.sort()) {
            (Kind::Record(id), _) => Content::Record(*id),
            (_, Some(sort)) => Content::Scalar(sort, self.class()),
            (_, None) => Content::Unknown,
        }
    }

    /// The sort of a variable that holds this type, if one can.
    pub fn sort(&self) -> Option<Sort> {
        match &self.kind {
            Kind::Integer(integer) => Some(integer.sort()),
            Kind::Float(_) => Some(Sort::Real),
            Kind::Pointer(pointee) => Some(pointee.offset_sort()),
            _ => None,
        }
    }

    /// The sort of a pointer to this type.
    pub fn offset_sort(&self) -> Sort {
        Sort::Offset(match self.kind {
            Kind::Integer(_) | Kind::Float(_) | Kind::Pointer(_) | Kind::Void => Elements::Scalars,
            Kind::Function(_) => Elements::Function,
            _ => Elements::Aggregates,
        })
    }

    /// Whether both are one type but for their own qualifiers. Unknown parts may hide a difference.
    pub fn is_surely(&self, other: &Self) -> bool {
        self.kind == other.kind && self.is_fully_known()
    }

    pub fn points_to_void(&self) -> bool {
        matches!(&self.kind, Kind::Pointer(pointee) if pointee.kind == Kind::Void)
    }

    /// Whether one is `void` and the other `char`, whose pointers WP takes for one type.
    pub fn is_byte_view_of(&self, other: &Self) -> bool {
        let is_char = |ty: &Self| matches!(ty.kind, Kind::Integer(integer) if integer.rank == Rank::Char && integer.signed);
        (self.kind == Kind::Void && is_char(other)) || (other.kind == Kind::Void && is_char(self))
    }

    /// Whether WP follows a comparison of pointers to the two. If their qualifiers differ,
    /// Frama-C casts both to `void *`, which WP can read only of a `char *`.
    pub fn compares_with(&self, other: &Self) -> bool {
        (self.is_const, self.is_volatile) == (other.is_const, other.is_volatile)
            || matches!(self.kind, Kind::Integer(integer) if integer.rank == Rank::Char && integer.signed)
    }

    fn is_fully_known(&self) -> bool {
        match &self.kind {
            Kind::Opaque | Kind::Array(_, None) => false,
            Kind::Pointer(inner) | Kind::Array(inner, _) => inner.is_fully_known(),
            _ => true,
        }
    }

    /// Whether pointers to this type can be stepped and indexed.
    pub fn has_elements(&self) -> bool {
        !matches!(self.kind, Kind::Void | Kind::Function(_) | Kind::Opaque)
    }
}

impl Integer {
    pub fn new(rank: Rank, signed: bool, machdep: Machine) -> Self {
        Self {
            rank,
            signed,
            bytes: machdep.integer(rank).size.into(),
            identity: Identity::Plain,
        }
    }

    pub fn int(machdep: Machine) -> Self {
        Self::new(Rank::Int, true, machdep)
    }

    /// `char`, which differs from both `signed char` and `unsigned char`.
    pub fn char(machdep: Machine) -> Self {
        Self {
            identity: Identity::PlainChar,
            ..Self::new(Rank::Char, machdep.char_is_signed, machdep)
        }
    }

    pub fn size_t(machdep: Machine) -> Self {
        Self::new(machdep.size_rank, false, machdep)
    }

    /// The type of a pointer difference. Frama-C 25 names another one `ptrdiff_t` under `x86_16`.
    pub fn ptrdiff_t(machdep: Machine) -> Self {
        Self::new(machdep.difference_rank, true, machdep)
    }

    pub fn bounds(self) -> Bounds {
        let count = 1_i128 << (8 * self.bytes);
        match (self.rank, self.signed) {
            (Rank::Bool, _) => Bounds { min: 0, max: 1 },
            (_, true) => Bounds {
                min: -count / 2,
                max: count / 2 - 1,
            },
            (_, false) => Bounds {
                min: 0,
                max: count - 1,
            },
        }
    }

    pub fn holds(self, value: i128) -> bool {
        (self.bounds().min..=self.bounds().max).contains(&value)
    }

    pub fn holds_all_of(self, other: Self) -> bool {
        self.holds(other.bounds().min) && self.holds(other.bounds().max)
    }

    /// The value that converting to this type gives.
    pub fn wrapped(self, value: i128) -> i128 {
        self.bounds().wrapped(value)
    }

    pub fn promoted(self, machdep: Machine) -> Self {
        if self.rank >= Rank::Int {
            return self;
        }
        Self::new(Rank::Int, Self::int(machdep).holds_all_of(self), machdep)
    }

    /// The usual arithmetic conversions.
    pub fn common(self, other: Self, machdep: Machine) -> Self {
        let (a, b) = (self.promoted(machdep), other.promoted(machdep));
        let (high, low) = if a.rank >= b.rank { (a, b) } else { (b, a) };
        Self {
            signed: high.signed && high.holds_all_of(low),
            ..high
        }
    }

    pub fn sort(self) -> Sort {
        let [unsigned, signed] = match self.rank {
            Rank::Bool => ["_Bool"; 2],
            Rank::Char => ["unsigned char", "signed char"],
            Rank::Short => ["unsigned short", "short"],
            Rank::Int => ["unsigned", "int"],
            Rank::Long => ["unsigned long", "long"],
            Rank::LongLong => ["unsigned long long", "long long"],
        };
        Sort::Integer(Some((
            self.bounds(),
            if self.signed { signed } else { unsigned },
        )))
    }
}
