//! Reads and replaces the point at which the simplex stands.

use super::row::times;
use super::{Meaning, Role, Simplex};
use crate::algebra::Rational;
use crate::algebra::integer::{Column, Model};
use crate::solver::terms::{FormId, Terms};
use num_integer::Integer;
use std::cmp::Ordering;

impl Simplex {
    /// The value of a column. One that no bound has mentioned is zero.
    pub fn value(&self, column: Column) -> Rational {
        let (sum, scale) = self.fraction(Meaning::Column(column)).unwrap_or((0, 1));
        Rational::fraction(sum, scale.into())
    }

    /// Compares the value of a form with a constant. `None` if the numbers are too long.
    #[inline]
    pub fn compare(&self, terms: &Terms, form: FormId, constant: i128) -> Option<Ordering> {
        let (sum, scale) = match self.fraction(Meaning::Form(form)) {
            Some(known) => known,
            None => self.add_up(&terms.forms[form])?,
        };
        Some(sum.cmp(&times(constant, scale)?))
    }

    /// Whether the point may violate a bound, because a row was dropped.
    pub fn is_inexact(&self) -> bool {
        self.has_dropped_rows
    }

    /// The columns whose values are not whole, each with the integer just above its value.
    pub fn fractional_columns(&self) -> impl Iterator<Item = (Column, i128)> {
        self.rows.iter().filter_map(|row| {
            let scale = i128::from(row.scale);
            match self.variables[row.basic].meaning {
                Meaning::Column(column) if scale != 1 && row.sum % scale != 0 => {
                    Some((column, row.sum.div_euclid(scale) + 1))
                }
                _ => None,
            }
        })
    }

    /// Moves to the given values of the columns, as far as the bounds allow.
    pub fn move_to(&mut self, terms: &Terms, point: &Model) {
        let value_of = |column: Column| point.get(&column).copied().unwrap_or(0);
        for state in &mut self.variables {
            let value = match state.meaning {
                Meaning::Column(column) => Some(value_of(column)),
                Meaning::Form(form) => terms.forms[form].iter().try_fold(0, |sum, term| {
                    times(value_of(term.0), term.1)?.checked_add(sum)
                }),
            };
            // The extremes stand for missing bounds, at which no variable may rest.
            let value = value.unwrap_or(0).clamp(i128::MIN + 1, i128::MAX - 1);
            state.value = state.clamped(value);
        }
        for at in (0..self.rows.len()).rev() {
            let row = self.remove(at);
            self.insert(row);
        }
        self.is_unchecked = true;
    }

    #[inline]
    fn fraction(&self, meaning: Meaning) -> Option<(i128, i64)> {
        let state = &self.variables[self.find(meaning)?];
        match state.role {
            Role::Basic(at) => Some((self.rows[at].sum, self.rows[at].scale)),
            Role::NonBasic => Some((state.value, 1)),
            Role::Idle => None,
        }
    }

    fn add_up(&self, form: &[(Column, i64)]) -> Option<(i128, i64)> {
        let (mut sum, mut scale) = (0, 1);
        for &(column, factor) in form {
            let Some((mut value, own_scale)) = self.fraction(Meaning::Column(column)) else {
                continue;
            };
            if own_scale != scale {
                let shared = scale.gcd(&own_scale);
                sum = times(sum, own_scale / shared)?;
                value = times(value, scale / shared)?;
                scale = scale.checked_mul(own_scale / shared)?;
            }
            sum = times(value, factor)?.checked_add(sum)?;
        }
        Some((sum, scale))
    }
}
