//! Conditions: polynomial comparisons joined by "and" and "or".

use crate::algebra::{Poly, Rational, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Relation {
    Zero,
    NonNegative,
    NonZero,
}

/// A comparison of a polynomial with zero. Inequalities are over the integers.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Atom {
    /// It has coprime integer coefficients.
    pub poly: Poly,
    pub relation: Relation,
}

impl Atom {
    pub fn new(poly: Poly, relation: Relation) -> Self {
        let mut poly = poly.primitive();
        if relation != Relation::NonNegative {
            poly = poly.normalized();
        } else if !poly.terms().iter().any(|(m, c)| !m.is_one() && c.is_unit()) {
            // Over the integers, `2*x + 1 >= 0` is `x >= 0`.
            let variable = poly.filtered(|monomial| !monomial.is_one());
            let content = variable.content();
            if content > Rational::ONE {
                poly = variable
                    .primitive()
                    .plus((&poly.constant_term() / &content).floor());
            }
        }
        Self { poly, relation }
    }

    pub fn negated(&self) -> Self {
        match self.relation {
            Relation::Zero => Self {
                poly: self.poly.clone(),
                relation: Relation::NonZero,
            },
            Relation::NonZero => Self {
                poly: self.poly.clone(),
                relation: Relation::Zero,
            },
            Relation::NonNegative => Self {
                poly: (-&self.poly).plus(-1),
                ..*self
            },
        }
    }

    /// The truth value, if it depends on nothing.
    pub fn truth(&self) -> Option<bool> {
        let value = self.poly.as_constant()?;
        Some(match self.relation {
            Relation::Zero => value.is_zero(),
            Relation::NonZero => !value.is_zero(),
            Relation::NonNegative => !value.is_negative(),
        })
    }
}

/// A formula in negation normal form. The constructors flatten it and fold constants.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Formula {
    Atom(Atom),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

impl From<Atom> for Formula {
    fn from(atom: Atom) -> Self {
        match atom.truth() {
            Some(true) => Self::TRUE,
            Some(false) => Self::FALSE,
            None => Self::Atom(atom),
        }
    }
}

impl Formula {
    pub const TRUE: Self = Self::All(Vec::new());
    pub const FALSE: Self = Self::Any(Vec::new());

    pub fn zero(poly: Poly) -> Self {
        Atom::new(poly, Relation::Zero).into()
    }

    pub fn non_zero(poly: Poly) -> Self {
        Atom::new(poly, Relation::NonZero).into()
    }

    pub fn non_negative(poly: Poly) -> Self {
        Atom::new(poly, Relation::NonNegative).into()
    }

    /// That a predicate holds, given its atom.
    pub fn holds(truth: Poly) -> Self {
        Self::non_negative(truth.plus(-1))
    }

    pub fn equal(left: &Poly, right: &Poly) -> Self {
        Self::zero(left - right)
    }

    pub fn at_most(low: &Poly, high: &Poly) -> Self {
        Self::non_negative(high - low)
    }

    pub fn less(low: &Poly, high: &Poly) -> Self {
        Self::non_negative((high - low).plus(-1))
    }

    pub fn between(low: &Poly, middle: &Poly, high: &Poly) -> Self {
        Self::all([Self::at_most(low, middle), Self::at_most(middle, high)])
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Self::All(inner) => flat.extend(inner),
                _ if part.is_false() => return part,
                _ => flat.push(part),
            }
        }
        if flat.len() == 1 {
            flat.remove(0)
        } else {
            Self::All(flat)
        }
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Self::Any(inner) => flat.extend(inner),
                _ if part.is_true() => return part,
                _ => flat.push(part),
            }
        }
        if flat.len() == 1 {
            flat.remove(0)
        } else {
            Self::Any(flat)
        }
    }

    pub fn implies(&self, conclusion: Self) -> Self {
        Self::any([self.negated(), conclusion])
    }

    pub fn is_true(&self) -> bool {
        matches!(self, Self::All(parts) if parts.is_empty())
    }

    pub fn is_false(&self) -> bool {
        matches!(self, Self::Any(parts) if parts.is_empty())
    }

    pub fn negated(&self) -> Self {
        match self {
            Self::Atom(atom) => Self::Atom(atom.negated()),
            Self::All(parts) => Self::Any(parts.iter().map(Self::negated).collect()),
            Self::Any(parts) => Self::All(parts.iter().map(Self::negated).collect()),
        }
    }

    /// The polynomial, if the formula is one atom with this relation.
    pub fn as_relation(&self, relation: Relation) -> Option<&Poly> {
        match self {
            Self::Atom(atom) if atom.relation == relation => Some(&atom.poly),
            _ => None,
        }
    }

    pub fn conjuncts(&self) -> &[Self] {
        match self {
            Self::All(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn disjuncts(&self) -> &[Self] {
        match self {
            Self::Any(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn for_each_atom<'a>(&'a self, visit: &mut impl FnMut(&'a Atom)) {
        match self {
            Self::Atom(atom) => visit(atom),
            Self::All(parts) | Self::Any(parts) => {
                parts.iter().for_each(|part| part.for_each_atom(visit));
            }
        }
    }

    pub fn atoms(&self) -> Vec<&Atom> {
        let mut atoms = Vec::new();
        self.for_each_atom(&mut |atom| atoms.push(atom));
        atoms
    }

    pub fn mentions(&self, test: impl Fn(Var) -> bool) -> bool {
        let mut found = false;
        self.for_each_atom(&mut |atom| found = found || atom.poly.occurrences().any(&test));
        found
    }

    pub fn is_linear(&self) -> bool {
        let mut linear = true;
        self.for_each_atom(&mut |atom| linear &= atom.poly.is_linear());
        linear
    }

    /// Replaces each atom; `None` if one has no replacement.
    pub fn map(&self, change: &mut impl FnMut(&Atom) -> Option<Self>) -> Option<Self> {
        let mut each = |parts: &[Self]| -> Option<Vec<Self>> {
            parts.iter().map(|part| part.map(change)).collect()
        };
        match self {
            Self::All(parts) => each(parts).map(Self::all),
            Self::Any(parts) => each(parts).map(Self::any),
            Self::Atom(atom) => change(atom),
        }
    }

    /// Replaces each polynomial; `None` if one has no replacement.
    pub fn map_polys(&self, mut change: impl FnMut(&Poly) -> Option<Poly>) -> Option<Self> {
        self.map(&mut |atom| Some(Atom::new(change(&atom.poly)?, atom.relation).into()))
    }
}
