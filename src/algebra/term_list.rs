//! The storage of a polynomial's terms.
//!
//! Most polynomials of an analysis are one variable or one constant, and are copied often. Those
//! need no allocation here.

use super::{Monomial, Rational};
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::Deref;

pub type Term = (Monomial, Rational);

/// Reads, compares and hashes as a slice of terms.
#[derive(Clone, Debug)]
pub enum TermList {
    One(Term),
    Other(Vec<Term>),
}

impl Default for TermList {
    fn default() -> Self {
        Self::Other(Vec::new())
    }
}

impl From<Vec<Term>> for TermList {
    #[inline]
    fn from(terms: Vec<Term>) -> Self {
        match <[Term; 1]>::try_from(terms) {
            Ok([term]) => Self::One(term),
            Err(terms) => Self::Other(terms),
        }
    }
}

impl FromIterator<Term> for TermList {
    #[inline]
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Self {
        let mut terms = terms.into_iter();
        let Some(first) = terms.next() else {
            return Self::default();
        };
        let Some(second) = terms.next() else {
            return Self::One(first);
        };
        let mut all = Vec::with_capacity(2 + terms.size_hint().0);
        all.push(first);
        all.push(second);
        all.extend(terms);
        Self::Other(all)
    }
}

impl Deref for TermList {
    type Target = [Term];

    #[inline]
    fn deref(&self) -> &[Term] {
        match self {
            Self::One(term) => std::slice::from_ref(term),
            Self::Other(terms) => terms,
        }
    }
}

impl PartialEq for TermList {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for TermList {}

impl Ord for TermList {
    fn cmp(&self, other: &Self) -> Ordering {
        (**self).cmp(other)
    }
}

impl PartialOrd for TermList {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for TermList {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (**self).hash(hasher);
    }
}
