//! Keeps the list of an `assigns` clause short, by joining the regions that one location can name.

use super::names::Rooted;
use crate::algebra::Poly;
use crate::ir::Step;

/// Adds a region, and joins it with one that it covers, is covered by, or continues.
pub fn add(regions: &mut Vec<Rooted>, mut new: Rooted) {
    let mut position = None;
    while let Some((at, joined)) = regions
        .iter()
        .enumerate()
        .find_map(|(at, old)| Some((at, join(old, &new)?)))
    {
        regions.remove(at);
        position = Some(position.map_or(at, |earlier: usize| earlier.min(at)));
        new = joined;
    }
    regions.insert(position.unwrap_or(regions.len()), new);
}

/// The union of two regions, if one location can name it.
fn join(a: &Rooted, b: &Rooted) -> Option<Rooted> {
    if (&a.root, a.through_pointer) != (&b.root, b.through_pointer) {
        return None;
    }
    let shared = a
        .steps
        .iter()
        .zip(&b.steps)
        .take_while(|pair| pair.0 == pair.1)
        .count();
    for (whole, part) in [(a, b), (b, a)] {
        if whole.steps.len() == shared && part.steps[shared..].iter().all(is_surely_inside) {
            return Some(whole.clone());
        }
    }
    let (
        Step::Index { low, high, length },
        Step::Index {
            low: first,
            high: last,
            ..
        },
    ) = (a.steps.get(shared)?, b.steps.get(shared)?)
    else {
        return None;
    };
    if !a.through_pointer && shared == 0 && a.steps[1..] == b.steps[1..] {
        // A store to a named array stays inside it.
        let whole = length.map(|length| (Poly::zero(), Poly::constant(length - 1)));
        for (region, ends) in [(a, (low, high)), (b, (first, last))] {
            if whole.as_ref().is_some_and(|it| (&it.0, &it.1) == ends) {
                return Some(region.clone());
            }
        }
    }
    let exceeds = |x: &Poly, y: &Poly| x.excess_over(y)?.to_integer();
    let (below, above) = (exceeds(low, first)?, exceeds(last, high)?);
    let is_nested = below.signum() * above.signum() >= 0;
    let meet = exceeds(first, high)
        .zip(exceeds(low, last))
        .is_some_and(|gaps| gaps.0 <= 1 && gaps.1 <= 1);
    if a.steps[shared + 1..] != b.steps[shared + 1..] || !(is_nested || meet) {
        return None;
    }
    let mut joined = a.clone();
    joined.steps[shared] = Step::Index {
        low: if below > 0 { first } else { low }.clone(),
        high: if above > 0 { last } else { high }.clone(),
        length: *length,
    };
    Some(joined)
}

/// Whether WP sees at once that the step stays inside what it starts from.
fn is_surely_inside(step: &Step) -> bool {
    let Step::Index { low, high, length } = step else {
        return true;
    };
    match (low.as_integer(), high.as_integer(), length) {
        (Some(low), Some(high), Some(length)) => 0 <= low && high < *length,
        _ => false,
    }
}
