//! Bounds on linear forms, decided over the rationals by the incremental simplex of Dutertre and
//! de Moura ("A fast linear-arithmetic solver for DPLL(T)", 2006).
//!
//! Every bound is an integer, and so is the value of every non-basic variable. A row that would
//! overflow is dropped, which frees its basic variable and so can only hide a conflict.

mod row;
mod tableau;
mod values;

use super::Work;
use super::columns::FIRST_PRODUCT;
use super::limits::PIVOTS_BEFORE_BLAND;
use super::terms::{FormId, Term, Terms};
use crate::algebra::integer::Column;
use index_vec::IndexVec;
use row::{Entries, Row};

index_vec::define_index_type! { pub struct Variable = u32; }

/// The index of each kind of bound in a table of two. A negated atom is an upper bound.
const LOWER: usize = 0;
const UPPER: usize = 1;

#[derive(Clone, Copy, Debug)]
enum Meaning {
    Column(Column),
    Form(FormId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    NonBasic,
    /// With the index of its row.
    Basic(usize),
    /// A form without bounds, whose row is not worth keeping up.
    Idle,
}

#[derive(Debug)]
struct State {
    meaning: Meaning,
    role: Role,
    /// The number of rows that have it as an entry.
    occurrences: u32,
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
        let variable = self.variable(Meaning::of(terms, form));
        if self.variables[variable].role == Role::Idle {
            self.add_row(terms, variable, form, work);
        }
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
        if state.role != Role::NonBasic {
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
            let follows_bland = pivots >= PIVOTS_BEFORE_BLAND + self.rows.len();
            let Some((at, side)) = self.violated_row(follows_bland) else {
                self.is_unchecked = false;
                break;
            };
            let entering = self.entering(at, side, follows_bland).ok_or((at, side))?;
            if follows_bland && work.is_exhausted() {
                break;
            }
            self.pivot((at, side), entering, work);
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

    fn variable(&mut self, meaning: Meaning) -> Variable {
        if let Some(known) = self.find(meaning) {
            return known;
        }
        let variable = self.variables.push(State {
            meaning,
            role: match meaning {
                Meaning::Column(_) => Role::NonBasic,
                Meaning::Form(_) => Role::Idle,
            },
            occurrences: 0,
            value: 0,
            bounds: [i128::MIN, i128::MAX],
            reasons: [Term::TRUE; 2],
        });
        if self.slots.len() <= meaning.slot() {
            self.slots.resize(2 * meaning.slot() + 1, None);
        }
        self.slots[meaning.slot()] = Some(variable);
        variable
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
    /// values whole, a variable without a bound ahead of it needs no further pivot, and one in few
    /// rows keeps the tableau sparse.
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
            let state = &self.variables[variable];
            let is_bounded = state.reasons[direction(side, factor)] != Term::TRUE;
            (factor.abs() != 1, is_bounded, state.occurrences)
        })
    }
}

/// The side toward which an entry must move, to repair a basic variable that is beyond `violated`.
#[inline]
fn direction(violated: usize, factor: i64) -> usize {
    if factor > 0 { 1 - violated } else { violated }
}
