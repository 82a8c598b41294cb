//! Conjunctions of polynomial constraints over symbols, decided over the integers with each product
//! as an unknown of its own.

use crate::algebra::integer::{self, Column, Row};
use crate::algebra::{Budget, Monomial, Poly};
use crate::infer::flow::Flow;
use crate::infer::prover::type_bounds;

/// Rows for [`integer`], with the monomial that each column stands for.
#[derive(Default)]
pub struct System {
    columns: Vec<Monomial>,
    rows: Vec<Row>,
}

impl System {
    /// That each polynomial is at least zero.
    pub fn of<'p>(constraints: impl IntoIterator<Item = &'p Poly>) -> Self {
        let mut system = Self::default();
        for constraint in constraints {
            system.add(constraint, false);
        }
        system
    }

    /// A constraint whose numbers are too large is left out.
    pub fn add(&mut self, poly: &Poly, is_equality: bool) {
        if let Some(row) = self.row(poly, is_equality) {
            self.rows.push(row);
        }
    }

    /// Keeps each symbol so far within its type, as far as WP knows that.
    pub fn add_type_bounds(&mut self, flow: &Flow) {
        for monomial in self.columns.clone() {
            if let Some(symbol) = monomial.as_var()
                && let Some(bounds) = type_bounds(flow, symbol)
            {
                self.add(&Poly::var(symbol).plus(-bounds.min), false);
                self.add(&(-&Poly::var(symbol)).plus(bounds.max), false);
            }
        }
    }

    pub fn may_hold(self, budget: &mut Budget) -> bool {
        let mut work = 8 * self.rows.len() as u64;
        let result = integer::solve(self.rows, &mut work);
        budget.spend(4 * work as usize);
        result.is_ok()
    }

    /// The values of some polynomials at one integer solution, if elimination finds one.
    pub fn solution(mut self, polys: &[&Poly], budget: &mut Budget) -> Option<Vec<i128>> {
        let wanted: Vec<Row> = polys
            .iter()
            .map(|poly| self.row(poly, false))
            .collect::<Option<_>>()?;
        let mut work = 8 * self.rows.len() as u64;
        let result = integer::solve(self.rows.clone(), &mut work);
        budget.spend(4 * work as usize);
        let model = result.ok()?.model;
        let is_met =
            |row: &Row| row.value(&model) == 0 || (!row.is_equality && row.value(&model) > 0);
        if !self.rows.iter().all(is_met) {
            return None;
        }
        Some(wanted.iter().map(|row| row.value(&model)).collect())
    }

    /// A number that a polynomial cannot exceed while each symbol is within its type.
    pub fn upper_bound(mut self, poly: &Poly, flow: &Flow, budget: &mut Budget) -> Option<i128> {
        let mut definition = self.row(poly, true)?;
        self.add_type_bounds(flow);
        let column = self.columns.len() as Column;
        definition.terms.push((column, -1));
        self.rows.push(definition);
        let mut work = 8 * self.rows.len() as u64;
        let bound = integer::upper_bound(self.rows, column, &mut work);
        budget.spend(4 * work as usize);
        bound
    }

    fn row(&mut self, poly: &Poly, is_equality: bool) -> Option<Row> {
        let mut row = Row {
            terms: Default::default(),
            constant: poly.constant_term().to_integer()?,
            is_equality,
            reasons: 0,
        };
        for (monomial, factor) in poly.terms().iter().filter(|term| !term.0.is_one()) {
            let known = self.columns.iter().position(|other| other == monomial);
            let column = known.unwrap_or_else(|| {
                self.columns.push(monomial.clone());
                self.columns.len() - 1
            });
            row.terms
                .push((column as Column, factor.to_integer()?.try_into().ok()?));
        }
        row.terms.sort_unstable();
        Some(row)
    }
}

/// The ways in which an atom can hold, each as polynomials that are at least zero.
pub fn convex_cases(atom: &crate::ir::Atom) -> Vec<Vec<Poly>> {
    use crate::ir::Relation;
    let poly = &atom.poly;
    match atom.relation {
        Relation::NonNegative => vec![vec![poly.clone()]],
        Relation::Zero => vec![vec![poly.clone(), -poly]],
        Relation::NonZero => vec![vec![poly.plus(-1)], vec![(-poly).plus(-1)]],
    }
}
