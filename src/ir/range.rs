//! Comparisons of the ends of ranges, where an end may be missing, as in `p + (0 ..)`.

use super::Formula;
use crate::algebra::Poly;

/// Stands for a missing upper end, and its negation for a missing lower one. It is further than any
/// object reaches.
pub const FAR: i128 = 1 << 80;

/// That `low ..= high` is part of `first ..= last`.
pub fn lies_within((low, high): (&Poly, &Poly), (first, last): (&Poly, &Poly)) -> Formula {
    let (too_early, too_late) = (ends_before(low, first), ends_before(last, high));
    Formula::all([too_early.negated(), too_late.negated()])
}

/// That a range which ends at `high` is over before one that starts at `low`.
pub fn ends_before(high: &Poly, low: &Poly) -> Formula {
    if high.as_integer() == Some(FAR) || low.as_integer() == Some(-FAR) {
        Formula::FALSE
    } else {
        Formula::less(high, low)
    }
}
