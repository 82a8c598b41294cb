//! Polynomials as linear rows, with a column for each monomial.

use super::Symbols;
use super::limits::MAX_CONSTANT_BITS;
use crate::algebra::integer::{AUXILIARY, Column, Row};
use crate::algebra::{Monomial, Poly};
use crate::ir::{Atom, Relation};
use rustc_hash::FxHashMap;

/// Symbols are their own columns. Products come after them.
pub const FIRST_PRODUCT: Column = 1 << 24;

#[derive(Debug, Default)]
pub struct Columns {
    by_product: FxHashMap<Monomial, Column>,
    products: Vec<Monomial>,
}

impl Columns {
    /// The column of a monomial, if it has one yet.
    pub fn find(&self, monomial: &Monomial) -> Option<Column> {
        monomial
            .as_var()
            .or_else(|| self.by_product.get(monomial).copied())
    }

    /// The row of an atom's polynomial. An atom about reals, or with long numbers, has none.
    pub fn row(&mut self, atom: &Atom, symbols: &impl Symbols) -> Option<Row> {
        let mut row = Row {
            terms: Default::default(),
            constant: 0,
            is_equality: atom.relation == Relation::Zero,
            reasons: 0,
        };
        for (monomial, factor) in atom.poly.terms() {
            let factor = factor.to_integer()?;
            if monomial.is_one() {
                row.constant = factor;
                continue;
            }
            let is_real = monomial.vars().any(|symbol| symbols.is_real(symbol));
            if is_real || factor.unsigned_abs() > i64::MAX as u128 {
                return None;
            }
            row.terms.push((self.column(monomial), factor as i64));
        }
        if row.constant.unsigned_abs() >> MAX_CONSTANT_BITS != 0 {
            return None;
        }
        row.terms.sort_unstable();
        Some(row)
    }

    /// The polynomial of a row, unless it has a column that elimination made.
    pub fn poly(&self, row: &Row) -> Option<Poly> {
        let mut terms = vec![(Monomial::one(), row.constant.into())];
        for &(column, factor) in &row.terms {
            let monomial = match column {
                ..FIRST_PRODUCT => Monomial::var(column),
                FIRST_PRODUCT..AUXILIARY => {
                    self.products[(column - FIRST_PRODUCT) as usize].clone()
                }
                _ => return None,
            };
            terms.push((monomial, factor.into()));
        }
        Some(Poly::from_terms(terms))
    }

    fn column(&mut self, monomial: &Monomial) -> Column {
        self.find(monomial).unwrap_or_else(|| {
            let column = FIRST_PRODUCT + self.products.len() as Column;
            self.products.push(monomial.clone());
            self.by_product.insert(monomial.clone(), column);
            column
        })
    }
}
