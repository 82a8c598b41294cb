//! Linear constraints over the integers, by Fourier-Motzkin elimination with the integer
//! tightening and equality steps of Pugh's Omega test.
//!
//! "Infeasible" is always right. A row that would overflow is dropped, which can only turn
//! "infeasible" into "not shown".

use num_integer::Integer;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A bit set that names the inputs on which a derived fact rests.
pub type Reasons = u128;
/// An unknown. Those from [`AUXILIARY`] up are made here.
pub type Column = u32;
pub const AUXILIARY: Column = 1 << 31;

/// `terms + constant`, which is either `>= 0` or `== 0`.
#[derive(Debug, PartialEq, Eq)]
pub struct Row {
    /// By ascending column.
    pub terms: SmallVec<[(Column, i64); 4]>,
    pub constant: i128,
    pub is_equality: bool,
    pub reasons: Reasons,
}

impl Clone for Row {
    fn clone(&self) -> Self {
        Self {
            terms: SmallVec::from_slice(&self.terms),
            ..*self
        }
    }
}

pub type Model = FxHashMap<Column, i128>;

/// What is known about rows that were not shown infeasible.
#[derive(Debug, Default)]
pub struct Feasible {
    /// A solution, in which absent columns are zero. It is only a guide if `gap` is set, or if a
    /// row was dropped.
    pub model: Model,
    /// A column whose bounds left no integer between this value and the next.
    pub gap: Option<(Column, i128)>,
    /// Equalities that follow from opposite inequalities.
    pub implied: Vec<Row>,
}

const MAX_ROWS: usize = 250;

/// Decides the conjunction. `Err` holds the reasons of a contradiction.
pub fn solve(rows: Vec<Row>, work: &mut u64) -> Result<Feasible, Reasons> {
    let mut elimination = Elimination::default();
    elimination.run(rows, None, work)?;
    Ok(elimination.feasible())
}

/// A constant that the rows keep `column` below or at, if elimination finds one.
pub fn upper_bound(rows: Vec<Row>, column: Column, work: &mut u64) -> Option<i128> {
    let rest = Elimination::default().run(rows, Some(column), work).ok()?;
    let bounds = rest.iter().filter_map(|row| match row.terms[..] {
        [(_, -1)] => Some(row.constant),
        [(_, 1)] if row.is_equality => row.constant.checked_neg(),
        _ => None,
    });
    bounds.min()
}

#[derive(Default)]
struct Elimination {
    /// Each eliminated column, with the range of `trail` that bounded or defined it.
    steps: Vec<(Column, std::ops::Range<usize>)>,
    trail: Vec<Row>,
    implied: Vec<Row>,
    auxiliaries: u32,
}

impl Elimination {
    /// Eliminates every column but `kept`, and returns the rows that are left.
    fn run(
        &mut self,
        input: Vec<Row>,
        kept: Option<Column>,
        work: &mut u64,
    ) -> Result<Vec<Row>, Reasons> {
        let mut rows = Vec::with_capacity(input.len() + 4);
        for row in input {
            // Every coefficient must have an opposite.
            if row.terms.iter().all(|term| term.1 != i64::MIN) {
                self.add(&mut rows, row)?;
            }
        }
        let free = |row: &Row| row.terms.iter().any(|term| Some(term.0) != kept);
        loop {
            *work += rows.iter().map(Row::cost).sum::<u64>();
            if let Some(at) = rows.iter().position(|row| row.is_equality && free(row)) {
                let equality = rows.swap_remove(at);
                self.substitute(&mut rows, equality, kept)?;
            } else if let Some(column) = cheapest_column(&rows, kept) {
                self.project(&mut rows, column, work)?;
            } else {
                return Ok(rows);
            }
        }
    }

    /// Moves the rows that mention `column` to the trail.
    fn take(&mut self, rows: &mut Vec<Row>, column: Column) -> std::ops::Range<usize> {
        let start = self.trail.len();
        self.trail
            .extend(rows.extract_if(.., |row| row.coefficient(column) != 0));
        start..self.trail.len()
    }

    fn substitute(
        &mut self,
        rows: &mut Vec<Row>,
        equality: Row,
        kept: Option<Column>,
    ) -> Result<(), Reasons> {
        let candidates = equality
            .terms
            .iter()
            .rev()
            .filter(|term| Some(term.0) != kept);
        let Some(&(column, pivot)) = candidates.min_by_key(|term| term.1.unsigned_abs()) else {
            return Ok(());
        };
        let reducible = |term: &(Column, i64)| term.0 != column && Some(term.0) != kept;
        let definition = if pivot.abs() == 1 || !equality.terms.iter().any(reducible) {
            equality
        } else {
            // A change of variable, as in Euclid's algorithm, that makes the coefficients smaller.
            let quotients = equality
                .terms
                .iter()
                .map(|&(at, c)| (at, c.div_euclid(pivot)));
            let mut terms: SmallVec<_> = quotients.filter(|term| term.1 != 0).collect();
            terms.push((AUXILIARY + self.auxiliaries, -1));
            self.auxiliaries += 1;
            rows.insert(0, equality);
            Row {
                terms,
                constant: 0,
                is_equality: true,
                reasons: 0,
            }
        };
        let pivot = definition.coefficient(column);
        let users = self.take(rows, column);
        let first_new = rows.len();
        for at in users.clone() {
            let user = &self.trail[at];
            let factor = -pivot.signum() * user.coefficient(column);
            if let Some(row) = user.combine(pivot.abs(), &definition, factor) {
                self.add(rows, row)?;
            }
        }
        // The equality being simplified stays first, so that its coefficients keep shrinking.
        if definition.reasons == 0 && rows.len() > first_new {
            rows.swap(0, first_new);
        }
        self.trail.truncate(users.start);
        self.trail.push(definition);
        self.steps.push((column, users.start..users.start + 1));
        if self.auxiliaries > 64 {
            rows.retain(|row| !row.is_equality);
        }
        Ok(())
    }

    fn project(
        &mut self,
        rows: &mut Vec<Row>,
        column: Column,
        work: &mut u64,
    ) -> Result<(), Reasons> {
        let bounds = self.take(rows, column);
        for lower in bounds.clone() {
            let a = self.trail[lower].coefficient(column);
            if a <= 0 {
                continue;
            }
            for upper in bounds.clone() {
                let b = self.trail[upper].coefficient(column);
                if b < 0
                    && rows.len() < MAX_ROWS
                    && let Some(row) = self.trail[lower].combine(-b, &self.trail[upper], a)
                {
                    *work += 1 + rows.len() as u64 / 8;
                    self.add(rows, row)?;
                }
            }
        }
        self.steps.push((column, bounds));
        Ok(())
    }

    /// Tightens a row and adds it, merging it with parallel and opposite inequalities.
    fn add(&mut self, rows: &mut Vec<Row>, mut row: Row) -> Result<(), Reasons> {
        if row.terms.is_empty() {
            let holds = if row.is_equality {
                row.constant == 0
            } else {
                row.constant >= 0
            };
            return if holds { Ok(()) } else { Err(row.reasons) };
        }
        if row.terms.iter().all(|term| term.1.abs() != 1) {
            let divisor = row
                .terms
                .iter()
                .fold(0, |divisor, term| term.1.gcd(&divisor));
            if row.is_equality && row.constant % i128::from(divisor) != 0 {
                return Err(row.reasons);
            }
            row.constant = row.constant.div_euclid(divisor.into());
            for term in &mut row.terms {
                term.1 /= divisor;
            }
        }
        let mut weaker = None;
        for (at, other) in rows.iter().enumerate() {
            if row.is_equality || other.is_equality || other.terms.len() != row.terms.len() {
                continue;
            }
            if other.terms == row.terms {
                if other.constant <= row.constant {
                    return Ok(());
                }
                weaker = Some(at);
            } else if other
                .terms
                .iter()
                .zip(&row.terms)
                .all(|(a, b)| *a == (b.0, -b.1))
            {
                let slack = row.constant.saturating_add(other.constant);
                if slack < 0 {
                    return Err(row.reasons | other.reasons);
                } else if slack == 0 {
                    row.reasons |= other.reasons;
                    row.is_equality = true;
                    self.implied.push(row.clone());
                }
            }
        }
        match weaker {
            Some(at) => rows[at] = row,
            None => rows.push(row),
        }
        Ok(())
    }

    /// Gives each column, last eliminated first, the value nearest zero that its bounds allow.
    fn feasible(self) -> Feasible {
        let mut result = Feasible {
            implied: self.implied,
            ..Feasible::default()
        };
        result.model.reserve(self.steps.len());
        for (column, range) in self.steps.into_iter().rev() {
            let (mut low, mut high) = (i128::MIN, i128::MAX);
            for row in &self.trail[range] {
                let (rest, a) = (
                    row.value(&result.model),
                    i128::from(row.coefficient(column)),
                );
                let floor = if a.abs() == 1 {
                    rest
                } else {
                    rest.div_euclid(a.abs())
                };
                let limit = if a > 0 { floor.saturating_neg() } else { floor };
                if a > 0 || row.is_equality {
                    low = low.max(limit);
                }
                if a < 0 || row.is_equality {
                    high = high.min(limit);
                }
            }
            if low > high && result.gap.is_none() {
                result.gap = Some((column, high));
            }
            result.model.insert(column, 0.max(low).min(high));
        }
        result
    }
}

/// The column whose elimination is exact over the integers and makes the fewest new rows.
fn cheapest_column(rows: &[Row], kept: Option<Column>) -> Option<Column> {
    // For each column: the number of lower and upper bounds, and whether each side is non-unit.
    type Count = (Column, [i32; 2], [bool; 2]);
    let mut counts: SmallVec<[Count; 24]> = SmallVec::new();
    for &(column, coefficient) in rows.iter().flat_map(|row| &row.terms) {
        let at = counts
            .iter()
            .position(|entry| entry.0 == column)
            .unwrap_or_else(|| {
                counts.push((column, [0; 2], [false; 2]));
                counts.len() - 1
            });
        let side = usize::from(coefficient < 0);
        counts[at].1[side] += 1;
        counts[at].2[side] |= coefficient.abs() != 1;
    }
    let choices = counts.iter().filter(|entry| Some(entry.0) != kept);
    let best = choices.min_by_key(|(_, [lower, upper], inexact)| {
        (inexact[0] && inexact[1], lower * upper - lower - upper)
    });
    best.map(|entry| entry.0)
}

impl Row {
    /// The steps that one round of elimination spends on it. Choosing the next column takes time in
    /// the square of a row's length, which shows only for rows as long as those of quartics.
    fn cost(&self) -> u64 {
        1 + (self.terms.len() as u64).pow(2) / 256
    }

    pub fn coefficient(&self, column: Column) -> i64 {
        self.terms
            .iter()
            .find(|term| term.0 == column)
            .map_or(0, |term| term.1)
    }

    pub fn value(&self, model: &Model) -> i128 {
        self.terms
            .iter()
            .fold(self.constant, |sum, (column, coefficient)| {
                let value = model.get(column).copied().unwrap_or(0);
                sum.saturating_add(value.saturating_mul((*coefficient).into()))
            })
    }

    /// `a*self + b*other`, where `a` is positive, and so is `b` unless `other` is an equality.
    fn combine(&self, a: i64, other: &Self, b: i64) -> Option<Self> {
        let mut terms = SmallVec::new();
        let (mut left, mut right) = (&self.terms[..], &other.terms[..]);
        while let Some(column) = left.iter().take(1).chain(right.first()).map(|t| t.0).min() {
            let take = |side: &mut &[(Column, i64)]| match side.split_first() {
                Some((term, rest)) if term.0 == column => {
                    *side = rest;
                    term.1
                }
                _ => 0,
            };
            let sum = take(&mut left)
                .checked_mul(a)?
                .checked_add(take(&mut right).checked_mul(b)?)?;
            match sum {
                0 => {}
                i64::MIN => return None,
                _ => terms.push((column, sum)),
            }
        }
        let scaled = |constant: i128, factor: i64| match factor {
            1 => Some(constant),
            _ => constant.checked_mul(factor.into()),
        };
        Some(Self {
            terms,
            constant: scaled(self.constant, a)?.checked_add(scaled(other.constant, b)?)?,
            is_equality: self.is_equality && other.is_equality,
            reasons: self.reasons | other.reasons,
        })
    }
}
