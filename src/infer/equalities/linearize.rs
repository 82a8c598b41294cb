//! Linearisation: each monomial is a coordinate, and a body maps it to a sum of monomials.

use super::system::{System, Update};
use crate::algebra::kernel::Vector;
use crate::algebra::{Monomial, Poly, Rational};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The terms that all images together may have.
const MAX_TERMS: usize = 2_500_000;

/// The images of monomials under each body, each computed from a smaller one.
pub struct Images {
    known: Vec<FxHashMap<Monomial, Option<Rc<Poly>>>>,
    pub work: usize,
}

/// Numbers the rows of a matrix as they appear.
#[derive(Default)]
pub struct Rows(FxHashMap<(usize, Monomial), u32>);

impl Images {
    pub fn new(system: &System) -> Self {
        Self {
            known: vec![FxHashMap::default(); system.bodies.len()],
            work: 0,
        }
    }

    pub fn forget(&mut self, system: &System) {
        *self = Self {
            work: self.work,
            ..Self::new(system)
        };
    }

    /// `None` if the image is too large.
    pub fn of(&mut self, system: &System, body: usize, monomial: &Monomial) -> Option<Rc<Poly>> {
        let Some(var) = monomial.vars().find(|&var| system.is_changing(var)) else {
            return Some(Rc::new(Poly::term(monomial.clone(), Rational::ONE)));
        };
        if let Some(known) = self.known[body].get(monomial) {
            return known.clone();
        }
        let mut rest = self.of(system, body, &monomial.divided_by(&Monomial::var(var))?);
        if self.work >= MAX_TERMS {
            rest = None;
        }
        let image = rest
            .and_then(|rest| rest.checked_mul(system.value(&system.bodies[body], var)?))
            .map(Rc::new);
        self.work += image.as_ref().map_or(0, |image| image.terms().len());
        self.known[body].insert(monomial.clone(), image.clone());
        image
    }

    pub fn is_exhausted(&self) -> bool {
        self.work >= MAX_TERMS
    }
}

/// The image of any polynomial.
pub fn apply(system: &System, body: &Update, poly: &Poly) -> Option<Poly> {
    poly.substitute(|var| system.value(body, var))
}

impl Rows {
    /// Starts with the basis, so that the matrix has a square part on top.
    pub fn starting_with(basis: &[Monomial]) -> Self {
        Self(
            basis
                .iter()
                .map(|monomial| (0, monomial.clone()))
                .zip(0..)
                .collect(),
        )
    }

    /// Appends a polynomial to a column, in the rows of one body.
    pub fn append(&mut self, column: &mut Vector, body: usize, poly: &Poly) {
        column.extend(poly.terms().iter().map(|(monomial, coefficient)| {
            let next = self.0.len() as u32;
            (
                *self.0.entry((body, monomial.clone())).or_insert(next),
                coefficient.clone(),
            )
        }));
    }
}
