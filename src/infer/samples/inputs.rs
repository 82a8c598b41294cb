//! The values that a run is free to choose. Each depends only on the run's seed and on what it is for.

use super::Run;
use crate::algebra::Rational;
use crate::ir::Sort;

impl Run {
    /// A parameter, or the result of a call. It is small, so that loops end soon.
    pub(super) fn scalar(&self, name: i128, sort: Sort) -> Option<Rational> {
        let chance = self.chance(&[name]);
        fitted(chance, chance % 7, sort)
    }

    /// The cell at the end of a path. Half of the arrays are in order, as many
    /// preconditions ask.
    pub(super) fn cell(&self, path: &[i128], sort: Sort) -> Option<Rational> {
        let (&index, array) = path.split_last()?;
        let (shape, chance) = (self.chance(array), self.chance(path));
        let rising = (index.checked_mul(1 + shape % 3)? + shape / 3 % 4) / 2;
        let value = match shape / 12 % 6 {
            _ if array.is_empty() => chance % 7,
            0 => chance % 7 - 2,
            1 | 4 => rising,
            2 => chance % 3,
            3 => (8 - rising).max(0),
            _ => chance % 6,
        };
        fitted(chance, value, sort)
    }

    /// A number below 2^32 that looks random, and is the same on every machine.
    fn chance(&self, key: &[i128]) -> i128 {
        let mix = |state: u64, word: u64| {
            let product = (state ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            product ^ (product >> 29)
        };
        let words = key.iter().map(|&word| word as u64).chain([1]);
        i128::from(words.fold(mix(1, self.seed << 1), mix) >> 32)
    }
}

/// The value in the range of its sort. Each pointer points to the start of an object of its own.
fn fitted(chance: i128, value: i128, sort: Sort) -> Option<Rational> {
    Some(Rational::from(match sort {
        Sort::Base => 1 + chance,
        Sort::Offset(_) => 0,
        Sort::Integer(Some((bounds, _))) => value.clamp(bounds.min, bounds.max),
        Sort::Integer(None) => value,
        Sort::Truth => i128::from(value > 0),
        Sort::Real => return None,
    }))
}
