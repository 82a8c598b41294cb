//! An incremental solver for formulas over the integers. It knows nothing of C or of loops.
//!
//! A query starts with [`Solver::start`], and then asserts terms and checks them in any order. A
//! check finds a model over the rationals, in which each product is an unknown of its own. The two
//! `refine` methods, which cost more, then rule out a model that is no real one.
//!
//! "Refuted" is always right. A model may only mean that the solver knows no better.

mod columns;
mod limits;
mod model;
mod nonlinear;
mod refine;
mod search;
mod simplex;
mod terms;
#[cfg(test)]
mod tests;

pub use model::Model;
pub use terms::Term;

use crate::algebra::{Poly, Var};
use crate::ir::Formula;
use search::{Assertion, Search};
use terms::Terms;

index_vec::define_index_type! {
    /// The caller's name for an assertion that a refutation should report.
    pub struct Premise = u32;
}

/// What the solver must be told about the symbols of a formula.
pub trait Symbols {
    /// Whether a symbol ranges over the reals, and not over the integers.
    fn is_real(&self, symbol: Var) -> bool;

    /// The polynomial without the symbols that only abbreviate others, if it has any.
    fn expand(&self, poly: &Poly) -> Option<Poly>;
}

/// A formula that can be asserted in any query of the solver that compiled it.
#[derive(Debug)]
pub struct Compiled {
    pub term: Term,
    /// Its symbols in ascending order, after [`Symbols::expand`].
    pub symbols: Vec<Var>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The assertions contradict each other, even without the premises that are not listed.
    /// This ends the query.
    Refuted(Vec<Premise>),
    /// [`Solver::model`] satisfies the assertions.
    Satisfied,
    OutOfWork,
}

/// The work of one query, in steps of roughly equal cost.
#[derive(Clone, Copy, Debug, Default)]
pub struct Work {
    pub done: u64,
    limit: u64,
}

impl Work {
    #[inline]
    pub fn spend(&mut self, steps: usize) {
        self.done += steps as u64;
    }

    pub fn left(&self) -> u64 {
        self.limit.saturating_sub(self.done)
    }

    pub fn is_exhausted(&self) -> bool {
        self.done > self.limit
    }
}

#[derive(Debug, Default)]
pub struct Solver {
    terms: Terms,
    search: Search,
    /// How often this query has branched on a fraction, and moved to an integer point.
    branches: usize,
    moves: usize,
}

impl Solver {
    pub fn compile(&mut self, formula: &Formula, symbols: &impl Symbols) -> Compiled {
        let mut found = Vec::new();
        let term = self.terms.compile(formula, symbols, &mut found);
        found.sort_unstable();
        found.dedup();
        Compiled {
            term,
            symbols: found,
        }
    }

    /// A new truth value, which a model makes true only if the assertions need that.
    pub fn proposition(&mut self) -> Term {
        self.terms.proposition()
    }

    /// The disjunction of some terms. The search tries them in this order.
    pub fn any(&mut self, cases: impl IntoIterator<Item = Term>) -> Term {
        self.terms.any(cases)
    }

    /// Starts a query without assertions, which may do `limit` steps of work.
    pub fn start(&mut self, limit: u64) {
        self.search.clear(&self.terms, Work { done: 0, limit });
        (self.branches, self.moves) = (0, 0);
    }

    /// Adds an assertion, and tells whether it is new. What the query has learned is kept.
    pub fn assert(&mut self, term: Term, premise: Option<Premise>) -> bool {
        self.search.assert(&self.terms, Assertion { term, premise })
    }

    /// Adds an assertion that takes no part in the search until a model violates it.
    pub fn defer(&mut self, term: Term, premise: Option<Premise>) {
        self.search.deferred.push(Assertion { term, premise });
    }

    pub fn check(&mut self) -> Outcome {
        self.search.check(&self.terms)
    }

    /// The model that the last check found. It is valid until something is asserted or refined.
    pub fn model(&self) -> Model<'_> {
        Model {
            terms: &self.terms,
            search: &self.search,
        }
    }

    /// The work of this query, to which the caller may add its own.
    pub fn work(&mut self) -> &mut Work {
        &mut self.search.work
    }
}
