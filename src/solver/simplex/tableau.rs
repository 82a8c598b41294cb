//! The changes to the tableau: rows come and go, values shift, and variables trade places.

use super::row::{Row, times};
use super::{Meaning, Role, Simplex, Variable};
use crate::solver::Work;
use crate::solver::terms::{FormId, Term, Terms};

impl Simplex {
    /// Makes an idle variable basic, in a row that says that it equals its form.
    pub(super) fn add_row(
        &mut self,
        terms: &Terms,
        basic: Variable,
        form: FormId,
        work: &mut Work,
    ) {
        let mut entries = self.spare.pop().unwrap_or_default();
        entries.clear();
        for &(column, factor) in &terms.forms[form] {
            entries.push((self.variable(Meaning::Column(column)), factor));
        }
        entries.sort_unstable();
        let mut row = Row::new(basic, entries);
        let mut merged = self.spare.pop().unwrap_or_default();
        let mut fits = true;
        while fits && let Some((at, factor)) = self.basic_entry(&row) {
            fits = (row.substitute(&self.rows[at], factor, &mut merged)).is_some();
            work.spend(1 + row.entries.len() / 4);
        }
        self.spare.push(merged);
        if fits {
            self.insert(row);
        } else {
            self.abandon(row);
        }
    }

    /// Gives a non-basic variable a new value.
    pub(super) fn shift(&mut self, variable: Variable, value: i128, work: &mut Work) {
        let before = std::mem::replace(&mut self.variables[variable].value, value);
        let step = value.checked_sub(before);
        work.spend(self.rows.len() / 8);
        for at in (0..self.rows.len()).rev() {
            let row = &mut self.rows[at];
            let Some(factor) = row.coefficient(variable) else {
                continue;
            };
            self.is_unchecked = true;
            if let Some(sum) = step.and_then(|step| row.sum.checked_add(times(step, factor)?)) {
                row.sum = sum;
            } else {
                let row = self.remove(at);
                self.abandon(row);
            }
        }
    }

    /// Puts the basic variable of a row at its bound on one side, and makes an entry basic instead.
    pub(super) fn pivot(
        &mut self,
        (at, side): (usize, usize),
        (entering, factor): (Variable, i64),
        work: &mut Work,
    ) {
        let mut solved = self.remove(at);
        let leaving = &mut self.variables[solved.basic];
        (leaving.role, leaving.value) = (Role::NonBasic, leaving.bounds[side]);
        solved.solve_for(entering, factor);
        let mut merged = self.spare.pop().unwrap_or_default();
        // A changed row moves to the end, which has been passed.
        for at in (0..self.rows.len()).rev() {
            if self.variables[entering].occurrences == 0 {
                break;
            }
            let Some(factor) = self.rows[at].coefficient(entering) else {
                continue;
            };
            let mut row = self.remove(at);
            let basic = &mut self.variables[row.basic];
            if matches!(basic.meaning, Meaning::Form(_)) && basic.reasons == [Term::TRUE; 2] {
                basic.role = Role::Idle;
                self.spare.push(row.entries);
            } else if row.substitute(&solved, factor, &mut merged).is_some() {
                work.spend(1 + (row.entries.len() + solved.entries.len()) / 4);
                self.insert(row);
            } else {
                self.abandon(row);
            }
        }
        self.spare.push(merged);
        self.insert(solved);
    }

    /// Adds a row and computes its sum, or abandons it if that overflows.
    pub(super) fn insert(&mut self, mut row: Row) {
        if row.evaluate(|entry| self.variables[entry].value).is_none() {
            return self.abandon(row);
        }
        for entry in &row.entries {
            self.variables[entry.0].occurrences += 1;
        }
        self.variables[row.basic].role = Role::Basic(self.rows.len());
        self.rows.push(row);
    }

    /// Takes a row out, and moves the last one into its place.
    pub(super) fn remove(&mut self, at: usize) -> Row {
        let row = self.rows.swap_remove(at);
        if let Some(moved) = self.rows.get(at) {
            self.variables[moved.basic].role = Role::Basic(at);
        }
        for entry in &row.entries {
            self.variables[entry.0].occurrences -= 1;
        }
        row
    }

    /// Frees the basic variable of a row whose numbers overflow.
    fn abandon(&mut self, row: Row) {
        let state = &mut self.variables[row.basic];
        (state.role, state.value) = (Role::NonBasic, state.clamped(0));
        self.has_dropped_rows = true;
    }

    /// An entry whose variable is basic: the row of that variable, and the entry's coefficient.
    fn basic_entry(&self, row: &Row) -> Option<(usize, i64)> {
        let mut entries = row.entries.iter();
        entries.find_map(|&(variable, factor)| match self.variables[variable].role {
            Role::Basic(at) => Some((at, factor)),
            _ => None,
        })
    }
}
