//! One equation of the tableau, in machine integers. An operation that would overflow says so.

use super::Variable;
use num_integer::Integer;

pub type Entries = Vec<(Variable, i64)>;

/// `scale * basic` equals the sum of the entries.
#[derive(Debug)]
pub struct Row {
    pub basic: Variable,
    /// It is positive.
    pub scale: i64,
    /// Non-basic variables in ascending order. No coefficient is zero or `i64::MIN`.
    pub entries: Entries,
    /// The value of the entries.
    pub sum: i128,
    /// One bit for each entry, which spares most searches for an absent variable.
    signature: u128,
}

#[inline]
fn bit(variable: Variable) -> u128 {
    1 << (variable.raw() % 128)
}

/// The product, unless it overflows. Most factors are units.
#[inline]
pub fn times(value: i128, factor: i64) -> Option<i128> {
    match factor {
        1 => Some(value),
        -1 => value.checked_neg(),
        _ => value.checked_mul(factor.into()),
    }
}

impl Row {
    pub fn new(basic: Variable, entries: Entries) -> Self {
        Self {
            basic,
            scale: 1,
            entries,
            sum: 0,
            signature: 0,
        }
    }

    #[inline]
    pub fn coefficient(&self, variable: Variable) -> Option<i64> {
        if self.signature & bit(variable) == 0 {
            return None;
        }
        let entry = self.entries.iter().find(|entry| entry.0 == variable)?;
        Some(entry.1)
    }

    /// Computes the sum anew, as is needed after the entries have changed.
    pub fn evaluate(&mut self, value: impl Fn(Variable) -> i128) -> Option<()> {
        (self.sum, self.signature) = (0, 0);
        for &(variable, factor) in &self.entries {
            self.signature |= bit(variable);
            self.sum = self.sum.checked_add(times(value(variable), factor)?)?;
        }
        Some(())
    }

    /// Makes one of the entries, given with its coefficient, the basic variable.
    pub fn solve_for(&mut self, entering: Variable, factor: i64) {
        self.entries.retain(|entry| entry.0 != entering);
        let at = self.entries.partition_point(|entry| entry.0 < self.basic);
        self.entries.insert(at, (self.basic, -self.scale));
        if factor > 0 {
            for entry in &mut self.entries {
                entry.1 = -entry.1;
            }
        }
        (self.basic, self.scale) = (entering, factor.abs());
    }

    /// Replaces the basic variable of `other`, which has the coefficient `factor` here.
    pub fn substitute(&mut self, other: &Self, factor: i64, merged: &mut Entries) -> Option<()> {
        merged.clear();
        let (own, added) = (&self.entries[..], &other.entries[..]);
        let (mut left, mut right) = (0, 0);
        while left < own.len() || right < added.len() {
            let takes_own =
                right == added.len() || (left < own.len() && own[left].0 <= added[right].0);
            let variable = if takes_own {
                own[left].0
            } else {
                added[right].0
            };
            let mut sum = 0;
            if takes_own {
                sum = own[left].1.checked_mul(other.scale)?;
                left += 1;
            }
            if right < added.len() && added[right].0 == variable {
                sum = sum.checked_add(added[right].1.checked_mul(factor)?)?;
                right += 1;
            }
            if sum == i64::MIN {
                return None;
            }
            if sum != 0 && variable != other.basic {
                merged.push((variable, sum));
            }
        }
        std::mem::swap(&mut self.entries, merged);
        self.scale = self.scale.checked_mul(other.scale)?;
        self.reduce();
        Some(())
    }

    fn reduce(&mut self) {
        let mut divisor = self.scale;
        for entry in &self.entries {
            if divisor == 1 {
                return;
            }
            divisor = divisor.gcd(&entry.1);
        }
        self.scale /= divisor;
        for entry in &mut self.entries {
            entry.1 /= divisor;
        }
    }
}
