//! A convex set of iterations: a path, or a piece of one.
//!
//! A *form* is a linear polynomial whose variables are indices of the slice's coordinates.

use super::constraints::{System, convex_cases};
use super::limits::{MAX_RAYS, MAX_RAYS_WITH_CONTEXT};
use super::paths::Path;
use crate::algebra::polyhedron::{Polyhedron, dot};
use crate::algebra::{Budget, Poly, Var};
use crate::infer::flow::Flow;
use crate::ir::{Atom, Relation};
use std::rc::Rc;

/// One end of an iteration.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Before,
    After,
}

#[derive(Clone)]
pub struct Transition {
    pub path: Rc<Path>,
    /// What is at least zero on this piece besides the path's own constraints.
    pub restrictions: Vec<Poly>,
    /// The case of the state in which it starts, and of that in which it ends.
    pub source: usize,
    pub target: usize,
    /// For each vertex and ray: its divisor or zero, the coordinates before, and those after.
    pub generators: Vec<Vec<i128>>,
    shape: Polyhedron,
}

impl Transition {
    /// `None` if a number is too large.
    pub fn of(path: Path, budget: &mut Budget) -> Option<Self> {
        let mut shape = Polyhedron::everything();
        for condition in &path.conditions {
            shape.constrain(condition, MAX_RAYS, budget);
        }
        for fact in &path.context {
            shape.constrain(fact, MAX_RAYS_WITH_CONTEXT, budget);
        }
        let values: Vec<&Poly> = path.before.iter().chain(&path.after).collect();
        Some(Self {
            generators: shape.images(&values, budget)?,
            path: Rc::new(path),
            restrictions: Vec::new(),
            source: 0,
            target: 0,
            shape,
        })
    }

    pub fn is_empty(&self) -> bool {
        self.shape.is_empty()
    }

    pub fn constraints(&self) -> impl Iterator<Item = &Poly> {
        self.path
            .conditions
            .iter()
            .chain(&self.restrictions)
            .chain(&self.path.context)
    }

    /// A form at one end, as a polynomial whose variable `i` is coordinate `i` before the
    /// iteration, and whose variable `i + count` is that coordinate after it.
    pub fn at(&self, end: End, form: &Poly) -> Poly {
        match end {
            End::Before => form.clone(),
            End::After => form.renamed(|index| index + self.path.before.len() as Var),
        }
    }

    /// A polynomial over both ends as one over symbols.
    pub fn over_symbols(&self, poly: &Poly) -> Poly {
        let values: Vec<&Poly> = self.path.before.iter().chain(&self.path.after).collect();
        let mut sum = Poly::constant(poly.constant_term());
        for (monomial, factor) in poly.terms() {
            if let Some(index) = monomial.as_var() {
                sum = &sum + &values[index as usize].scaled(factor);
            }
        }
        sum
    }

    /// The least integer value of a polynomial over both ends. `None` if it has none.
    pub fn minimum(&self, poly: &Poly) -> Option<i128> {
        let mut row = vec![0; 1 + 2 * self.path.before.len()];
        for (monomial, factor) in poly.terms() {
            row[monomial.as_var().map_or(0, |index| index as usize + 1)] = factor.to_integer()?;
        }
        let mut least = i128::MAX;
        for generator in &self.generators {
            let value = dot(&row, generator)?;
            match generator[0] {
                0 if value < 0 => return None,
                0 => {}
                divisor => least = least.min(-(value.checked_neg()?.div_euclid(divisor))),
            }
        }
        Some(least)
    }

    pub fn is_at_least(&self, poly: &Poly, bound: i128) -> bool {
        self.minimum(poly).is_some_and(|least| least >= bound)
    }

    /// A number that a polynomial over both ends cannot exceed. The bounds of the C types are used
    /// only if nothing else gives one.
    pub fn maximum(&self, poly: &Poly, flow: &Flow, budget: &mut Budget) -> Option<i128> {
        match self.minimum(&-poly) {
            Some(least) => least.checked_neg(),
            None => {
                System::of(self.constraints()).upper_bound(&self.over_symbols(poly), flow, budget)
            }
        }
    }

    /// The piece on which some polynomials over both ends are at least zero, unless it is empty.
    pub fn restricted(&self, constraints: &[Poly], budget: &mut Budget) -> Option<Self> {
        budget.spend(40 + constraints.len() * self.generators.len() * self.path.before.len());
        if constraints.iter().any(|poly| self.is_at_least(&-poly, 1)) {
            return None;
        }
        let mut piece = self.clone();
        for poly in constraints.iter().filter(|poly| !self.is_at_least(poly, 0)) {
            let tightened = Atom::new(self.over_symbols(poly), Relation::NonNegative).poly;
            piece.shape.constrain(&tightened, MAX_RAYS, budget);
            piece.restrictions.push(tightened);
        }
        if piece.restrictions.len() == self.restrictions.len() {
            return Some(piece);
        }
        if piece.is_empty() || !System::of(piece.constraints()).may_hold(budget) {
            return None;
        }
        let values: Vec<&Poly> = self.path.before.iter().chain(&self.path.after).collect();
        if let Some(generators) = piece.shape.images(&values, budget) {
            piece.generators = generators;
        }
        Some(piece)
    }

    /// The pieces on which a comparison of a form holds at one end.
    pub fn pieces_where(&self, end: End, atom: &Atom, budget: &mut Budget) -> Vec<Self> {
        let mut pieces = Vec::new();
        for case in convex_cases(atom) {
            let constraints: Vec<Poly> = case.iter().map(|form| self.at(end, form)).collect();
            pieces.extend(self.restricted(&constraints, budget));
        }
        pieces
    }
}

/// The pieces of some transitions on which a comparison holds at one end.
pub fn all_where(
    transitions: &[Transition],
    end: End,
    atom: &Atom,
    budget: &mut Budget,
) -> Vec<Transition> {
    transitions
        .iter()
        .flat_map(|transition| transition.pieces_where(end, atom, budget))
        .collect()
}
