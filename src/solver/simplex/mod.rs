//! Bounds on linear forms, decided over the rationals by the incremental simplex of Dutertre and
//! de Moura ("A fast linear-arithmetic solver for DPLL(T)", 2006).
//!
//! Every bound is an integer, and so is the value of every non-basic variable. A row that would
//! overflow is dropped, which frees its basic variable and so can only hide a conflict.

mod row;
mod values;

use super::Work;
use super::columns::FIRST_PRODUCT;
use super::limits::PIVOTS_BEFORE_BLAND;
use super::terms::{FormId, Term, Terms};
use crate::algebra::integer::Column;
use index_vec::IndexVec;
use row::{Entries, Row, times};

index_vec::define_index_type! { pub struct Variable = u32; }

/// The index of each kind of bound in a table of two. A negated atom is an upper bound.
const LOWER: usize = 0;
const UPPER: usize = 1;

#[derive(Clone, Copy, Debug)]
enum Meaning {
    Column(Column),
    Form(FormId),
}

#[derive(Debug)]
struct State {
    meaning: Meaning,
    /// The row in which it is basic.
    row: Option<usize>,
    /// Its value, while it is not basic.
    value: i128,
    bounds: [i128; 2],
    /// The atom that set each bound, or `Term::TRUE` if there is no bound.
    reasons: [Term; 2],
}

/// A bound as it was before an atom tightened it.
#[derive(Debug)]
struct Change {
    variable: Variable,
    side: usize,
    bound: i128,
    reason: Term,
}

#[derive(Debug, Default)]
pub struct Simplex {
    variables: IndexVec<Variable, State>,
    rows: Vec<Row>,
    changes: Vec<Change>,
    /// The variable of each column and form that has one, by [`Meaning::slot`].
    slots: Vec<Option<Variable>>,
    /// Whether some basic variable may be outside its bounds.
    is_unchecked: bool,
    has_dropped_rows: bool,
    spare: Vec<Entries>,
}

impl Meaning {
    /// Interleaves symbols, products and forms, each of which is numbered densely.
    #[inline]
    fn slot(self) -> usize {
        match self {
            Self::Column(symbol @ ..FIRST_PRODUCT) => 3 * symbol as usize,
            Self::Column(product) => 3 * (product - FIRST_PRODUCT) as usize + 1,
            Self::Form(form) => 3 * form.index() + 2,
        }
    }

    #[inline]
    fn of(terms: &Terms, form: FormId) -> Self {
        match terms.forms[form][..] {
            [(column, _)] => Self::Column(column),
            _ => Self::Form(form),
        }
    }
}

impl State {
    fn can_move_toward(&self, side: usize) -> bool {
        self.value != self.bounds[side]
    }

    fn clamped(&self, value: i128) -> i128 {
        value.max(self.bounds[LOWER]).min(self.bounds[UPPER])
    }
}

impl Simplex {
    pub fn clear(&mut self) {
        for state in self.variables.drain(..) {
            self.slots[state.meaning.slot()] = None;
        }
        self.spare
            .extend(self.rows.drain(..).map(|row| row.entries));
        self.changes.clear();
        (self.is_unchecked, self.has_dropped_rows) = (false, false);
    }

    /// A mark to which the bounds can be taken back.
    pub fn mark(&self) -> usize {
        self.changes.len()
    }

    /// Withdraws the bounds since a mark. The values stay, as they still satisfy the rest.
    pub fn backtrack(&mut self, mark: usize) {
        for change in self.changes.drain(mark..).rev() {
            let state = &mut self.variables[change.variable];
            state.bounds[change.side] = change.bound;
            state.reasons[change.side] = change.reason;
        }
    }

    /// The atoms that set the present bounds.
    pub fn bounds(&self) -> impl Iterator<Item = Term> {
        let reasons = self.variables.iter().flat_map(|state| state.reasons);
        reasons.filter(|&reason| reason != Term::TRUE)
    }

    /// Whether the bounds on a form decide that it is at least `least`, and the atom that does.
    pub fn implied(&self, terms: &Terms, form: FormId, least: i128) -> Option<(bool, Term)> {
        let state = &self.variables[self.find(Meaning::of(terms, form))?];
        if state.bounds[LOWER] >= least {
            Some((true, state.reasons[LOWER]))
        } else if state.bounds[UPPER] < least {
            Some((false, state.reasons[UPPER]))
        } else {
            None
        }
    }

    /// Asserts `atom`, which is `form >= least` or its negation, and tells whether that is news.
    /// `Err` holds the opposite bound, which contradicts it.
    pub fn assert(
        &mut self,
        terms: &Terms,
        atom: Term,
        (form, least): (FormId, i128),
        work: &mut Work,
    ) -> Result<bool, Term> {
        let variable = self.variable(terms, Meaning::of(terms, form), work);
        let state = &mut self.variables[variable];
        let side = atom.side();
        let [lower, upper] = state.bounds;
        let (bound, is_implied, is_excluded) = match side {
            LOWER => (least, lower >= least, upper < least),
            _ => (least - 1, upper < least, lower >= least),
        };
        if is_implied {
            return Ok(false);
        }
        if is_excluded {
            return Err(state.reasons[1 - side]);
        }
        self.changes.push(Change {
            variable,
            side,
            bound: std::mem::replace(&mut state.bounds[side], bound),
            reason: std::mem::replace(&mut state.reasons[side], atom),
        });
        if state.row.is_some() {
            self.is_unchecked = true;
        } else if state.clamped(state.value) != state.value {
            self.shift(variable, bound, work);
        }
        Ok(true)
    }

    /// Moves to a point within all bounds, unless the work runs out first.
    /// `Err` holds a row that cannot be satisfied, for [`Self::explain`].
    pub fn check(&mut self, work: &mut Work) -> Result<(), (usize, usize)> {
        let mut pivots = 0;
        while self.is_unchecked {
            work.spend(1 + self.rows.len() / 8);
            let follows_bland = pivots >= PIVOTS_BEFORE_BLAND;
            let Some((at, side)) = self.violated_row(follows_bland) else {
                self.is_unchecked = false;
                break;
            };
            let entering = self.entering(at, side, follows_bland).ok_or((at, side))?;
            if follows_bland && work.is_exhausted() {
                break;
            }
            self.pivot(at, side, entering, work);
            pivots += 1;
        }
        Ok(())
    }

    /// The bounds that keep the basic variable of a row from reaching its bound on one side.
    pub fn explain(&self, (at, side): (usize, usize)) -> impl Iterator<Item = Term> {
        let row = &self.rows[at];
        let blocking = row.entries.iter().map(move |&(variable, factor)| {
            self.variables[variable].reasons[direction(side, factor)]
        });
        blocking.chain([self.variables[row.basic].reasons[side]])
    }

    #[inline]
    fn find(&self, meaning: Meaning) -> Option<Variable> {
        *self.slots.get(meaning.slot())?
    }

    fn variable(&mut self, terms: &Terms, meaning: Meaning, work: &mut Work) -> Variable {
        if let Some(known) = self.find(meaning) {
            return known;
        }
        let variable = self.variables.push(State {
            meaning,
            row: None,
            value: 0,
            bounds: [i128::MIN, i128::MAX],
            reasons: [Term::TRUE; 2],
        });
        if self.slots.len() <= meaning.slot() {
            self.slots.resize(2 * meaning.slot() + 1, None);
        }
        self.slots[meaning.slot()] = Some(variable);
        if let Meaning::Form(form) = meaning {
            self.add_row(terms, variable, form, work);
        }
        variable
    }

    fn add_row(&mut self, terms: &Terms, basic: Variable, form: FormId, work: &mut Work) {
        let mut entries = self.spare.pop().unwrap_or_default();
        entries.clear();
        for &(column, factor) in &terms.forms[form] {
            entries.push((self.variable(terms, Meaning::Column(column), work), factor));
        }
        entries.sort_unstable();
        let mut row = Row::new(basic, entries);
        let mut merged = self.spare.pop().unwrap_or_default();
        let mut fits = true;
        while fits
            && let Some((at, factor)) =
                (row.entries.iter()).find_map(|entry| Some((self.variables[entry.0].row?, entry.1)))
        {
            work.spend(1 + row.entries.len() / 4);
            fits = row
                .substitute(&self.rows[at], factor, &mut merged)
                .is_some();
        }
        self.spare.push(merged);
        fits = fits && row.evaluate(|entry| self.variables[entry].value).is_some();
        self.variables[basic].row = Some(self.rows.len());
        self.rows.push(row);
        if !fits {
            self.drop_row(self.rows.len() - 1);
        }
    }

    /// Moves the last row into the place of this one.
    fn drop_row(&mut self, at: usize) {
        let row = self.rows.swap_remove(at);
        if let Some(moved) = self.rows.get(at) {
            self.variables[moved.basic].row = Some(at);
        }
        let state = &mut self.variables[row.basic];
        (state.row, state.value) = (None, state.clamped(0));
        self.has_dropped_rows = true;
    }

    /// Gives a non-basic variable a new value.
    fn shift(&mut self, variable: Variable, value: i128, work: &mut Work) {
        let before = std::mem::replace(&mut self.variables[variable].value, value);
        let step = value.checked_sub(before);
        work.spend(self.rows.len() / 8);
        for at in (0..self.rows.len()).rev() {
            let row = &mut self.rows[at];
            let Some(factor) = row.coefficient(variable) else {
                continue;
            };
            self.is_unchecked = true;
            match step.and_then(|step| row.sum.checked_add(times(step, factor)?)) {
                Some(sum) => row.sum = sum,
                None => self.drop_row(at),
            }
        }
    }

    /// A row whose basic variable is beyond a bound, and the side of that bound.
    fn violated_row(&self, follows_bland: bool) -> Option<(usize, usize)> {
        let mut best: Option<(usize, (usize, usize))> = None;
        for (at, row) in self.rows.iter().enumerate() {
            let [mut lower, mut upper] = self.variables[row.basic].bounds;
            if row.scale != 1 {
                lower = lower.saturating_mul(row.scale.into());
                upper = upper.saturating_mul(row.scale.into());
            }
            if lower <= row.sum && row.sum <= upper {
                continue;
            }
            let cost = if follows_bland {
                row.basic.index()
            } else {
                row.entries.len()
            };
            if best.is_none_or(|best| cost < best.0) {
                best = Some((cost, (at, if row.sum < lower { LOWER } else { UPPER })));
            }
        }
        Some(best?.1)
    }

    /// An entry that can move the basic variable toward its bound. A unit coefficient keeps the
    /// values whole, and a variable without a bound ahead of it needs no further pivot.
    fn entering(&self, at: usize, side: usize, follows_bland: bool) -> Option<(Variable, i64)> {
        let mut movable = self.rows[at]
            .entries
            .iter()
            .copied()
            .filter(|entry| self.variables[entry.0].can_move_toward(direction(side, entry.1)));
        if follows_bland {
            return movable.next();
        }
        movable.rev().min_by_key(|&(variable, factor)| {
            let ahead = self.variables[variable].reasons[direction(side, factor)];
            (factor.abs() != 1, ahead != Term::TRUE)
        })
    }

    fn pivot(&mut self, at: usize, side: usize, entering: (Variable, i64), work: &mut Work) {
        let (entering, factor) = entering;
        let mut solved = self.rows.swap_remove(at);
        if let Some(moved) = self.rows.get(at) {
            self.variables[moved.basic].row = Some(at);
        }
        let leaving = &mut self.variables[solved.basic];
        (leaving.row, leaving.value) = (None, leaving.bounds[side]);
        solved.solve_for(entering, factor);
        let mut merged = self.spare.pop().unwrap_or_default();
        for at in (0..self.rows.len()).rev() {
            let row = &mut self.rows[at];
            let Some(factor) = row.coefficient(entering) else {
                continue;
            };
            work.spend(1 + (row.entries.len() + solved.entries.len()) / 4);
            let fits = row.substitute(&solved, factor, &mut merged).is_some()
                && row.evaluate(|entry| self.variables[entry].value).is_some();
            if !fits {
                self.drop_row(at);
            }
        }
        self.spare.push(merged);
        let sum = solved.evaluate(|entry| self.variables[entry].value);
        self.variables[entering].row = Some(self.rows.len());
        self.rows.push(solved);
        if sum.is_none() {
            self.drop_row(self.rows.len() - 1);
        }
    }
}

/// The side toward which an entry must move, to repair a basic variable that is beyond `violated`.
#[inline]
fn direction(violated: usize, factor: i64) -> usize {
    if factor > 0 { 1 - violated } else { violated }
}
