//! Rules out a model that is fractional, or wrong about a product.
//!
//! Both steps look at the atoms that the model needs. If those contradict each other, the clause
//! that says so is asserted, and the search goes on.

use super::limits::{MAX_ALGEBRAIC_ATOMS, MAX_BRANCHES, MAX_CONSTANT_BITS, MAX_MOVES};
use super::nonlinear::{self, Constraint};
use super::terms::Term;
use super::{Solver, Symbols};
use crate::algebra::integer::{self, AUXILIARY, Column, Reasons, Row};

/// The bit that names an atom by its position. Past the last bit, several atoms share each one.
fn reason(position: usize) -> Reasons {
    1 << (position % Reasons::BITS as usize)
}

impl Solver {
    /// Takes a step toward a model in the integers, and tells whether to check again.
    pub fn refine_integers(&mut self) -> bool {
        let simplex = &self.search.simplex;
        let fractional = simplex.fractional_columns().next();
        if fractional.is_none() && !simplex.is_inexact() {
            return false;
        }
        let needed = self.model().needed();
        let mut atoms = needed.atoms;
        let mut rest: Vec<Term> = simplex.bounds().chain(needed.sides).collect();
        rest.retain(|bound| {
            let is_stated = |&atom: &Term| {
                atom == *bound || !atom.is_negated() && self.terms.parts(atom).any(|b| b == *bound)
            };
            !atoms.iter().any(is_stated)
        });
        atoms.extend(rest);
        let rows = (0..atoms.len()).filter_map(|at| self.numbered_row(&atoms, at));
        let rows = rows.collect();
        let feasible = match integer::solve(rows, &mut self.search.work.done) {
            Ok(feasible) => feasible,
            Err(reasons) => return self.exclude(&atoms, reasons),
        };
        let Some(fractional) = fractional else {
            return false;
        };
        match feasible.gap {
            None if self.moves < MAX_MOVES => {
                self.moves += 1;
                self.search.simplex.move_to(&self.terms, &feasible.model);
                true
            }
            Some((column @ ..AUXILIARY, below)) => {
                self.branch((column, below.saturating_add(1))) || self.branch(fractional)
            }
            _ => self.branch(fractional),
        }
    }

    /// Tries to refute a model that is wrong about a product or about an atom without a row, and
    /// tells whether to check again.
    pub fn refine_products(&mut self, symbols: &impl Symbols) -> bool {
        let model = self.model();
        let mut needed = model.needed();
        let is_whole = self.search.simplex.fractional_columns().next().is_none();
        let is_doubtful = |&term: &Term| {
            !self.terms.is_linear(term)
                && (self.terms.atom(term))
                    .is_some_and(|atom| !is_whole || !model.is_exactly_true(atom))
        };
        if !needed.atoms.iter().any(is_doubtful) {
            return false;
        }
        for assertion in &self.search.deferred {
            if needed.atoms.len() < MAX_ALGEBRAIC_ATOMS {
                model.justify(assertion.term, &mut needed);
            }
        }
        let atoms = [needed.atoms, needed.sides].concat();
        let constraint = |at: usize| {
            Some(Constraint {
                atom: self.terms.atom(atoms[at])?.clone(),
                row: self.numbered_row(&atoms, at),
                reasons: reason(at),
            })
        };
        let constraints: Vec<_> = (0..atoms.len()).filter_map(constraint).collect();
        let (columns, work) = (&mut self.terms.columns, &mut self.search.work.done);
        nonlinear::refute(&constraints, columns, symbols, work)
            .is_some_and(|reasons| self.exclude(&atoms, reasons))
    }

    fn numbered_row(&self, atoms: &[Term], at: usize) -> Option<Row> {
        let mut row = self.terms.row(atoms[at])?;
        row.reasons = reason(at);
        Some(row)
    }

    /// Asserts that one of the atoms that `reasons` names is false.
    fn exclude(&mut self, atoms: &[Term], reasons: Reasons) -> bool {
        let named = (0..atoms.len()).filter(|&at| reasons & reason(at) != 0);
        let lemma = self.terms.any(named.map(|at| !atoms[at]));
        self.assert(lemma, None)
    }

    /// Splits on whether a column is at least `least`, trying the side nearer to zero first.
    fn branch(&mut self, (column, least): (Column, i128)) -> bool {
        if self.branches == MAX_BRANCHES || least.unsigned_abs() >> MAX_CONSTANT_BITS != 0 {
            return false;
        }
        self.branches += 1;
        let atom = self.terms.column_bound(column, least);
        self.search.branch(&self.terms, atom.negated_if(least > 0))
    }
}
