//! The cells that no write has reached yet hold what they held when the loop started.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::contents::cuts::direction;
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::Sketch;
use crate::infer::contents::sweep::{Sweep, extents, is_unchanged, simplified, with_position};
use crate::ir::{Access, Binder, Formula, Sort, Terms};

pub const RULE: Rule = Rule {
    name: "cells-ahead",
    stage: Stage::Goals,
    role: Role::Background,
    guess,
    example: Example {
        program: r"
            /*@ ensures \forall integer k; 0 <= k < n ==> a[k] == \old(a[k]) + 1; */
            void f(int *a, int n) { for (int i = 0; i < n; i++) a[i]++; }",
        clause: r"\forall integer k; i <= k < n ==> a[k] == \at(a[k], Pre)",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut guesses = Vec::new();
    for region in sketch.regions.iter().filter(|region| region.is_range()) {
        for dimension in 0..region.indices().count() {
            let guess = [0, 1]
                .into_iter()
                .filter_map(|margin| untouched(names, sketch, region, dimension, margin));
            guesses.push(guess.collect());
        }
        guesses.extend(skipped(names, sketch, region).map(|clause| vec![clause]));
    }
    guesses
}

/// That the part of a region is unchanged which lies `margin` cells beyond the writes that move in
/// one dimension.
fn untouched(
    names: &mut Namer<'_>,
    sketch: &Sketch,
    region: &Access,
    dimension: usize,
    margin: i32,
) -> Option<Formula> {
    let (mut lows, mut highs): (Vec<Poly>, Vec<Poly>) = Default::default();
    for write in sketch
        .writes
        .iter()
        .filter(|write| write.place.is_same_array(region))
    {
        let (first, last) = extents(names, &write.place).into_iter().nth(dimension)?;
        let [first, last] = [first, last].map(|end| simplified(names, sketch, &end));
        match (
            direction(names, sketch, &first),
            direction(names, sketch, &last),
        ) {
            (Some(1), _) => keep_furthest(&mut lows, first.plus(margin), false),
            (_, Some(-1)) => keep_furthest(&mut highs, last.plus(-margin), true),
            (None, Some(1)) => keep_furthest(&mut lows, last.plus(margin), false),
            _ => {}
        }
    }
    if lows.is_empty() && highs.is_empty() {
        return None;
    }
    let (mut place, mut binders, mut range) = (region.clone(), Vec::new(), Vec::new());
    for (at, (low, high)) in extents(names, region).into_iter().enumerate() {
        if low == high {
            continue;
        }
        let binder = Binder::open(binders.len(), Sort::Integer(None))?;
        let bound = names.vars().bound(binder);
        let [lows, highs] = [(&lows, low), (&highs, high)].map(|(own, end)| {
            if at == dimension && !own.is_empty() {
                own.clone()
            } else {
                vec![end]
            }
        });
        range.extend(lows.iter().map(|low| Formula::at_most(low, &bound)));
        range.extend(highs.iter().map(|high| Formula::at_most(&bound, high)));
        place = with_position(names, &place, at, &bound);
        binders.push(binder);
    }
    let is_kept = is_unchanged(names, &place)?;
    names
        .vars()
        .forall(&binders, &Formula::all(range).implies(is_kept))
}

/// That the cells are unchanged which a write with a stride steps over.
fn skipped(names: &mut Namer<'_>, sketch: &Sketch, region: &Access) -> Option<Formula> {
    let write = sketch
        .writes
        .iter()
        .find(|write| write.place.is_same_array(region))?;
    let sweep = Sweep::of_place(names, sketch, &write.place)?;
    let [(low, high)] = &extents(names, region)[..] else {
        return None;
    };
    if sweep.stride.is_true() {
        return None;
    }
    let place = with_position(names, region, 0, &sweep.bound);
    let is_kept = is_unchanged(names, &place)?;
    let range = Formula::all([
        Formula::between(low, &sweep.bound, high),
        sweep.stride.negated(),
    ]);
    sweep.for_all(names, &range, &is_kept)
}

/// Of two limits that differ by a number, the one that leaves more cells untouched is kept.
fn keep_furthest(limits: &mut Vec<Poly>, limit: Poly, is_upper: bool) {
    for known in limits.iter_mut() {
        if let Some(excess) = known.excess_over(&limit) {
            if excess.is_negative() == is_upper {
                *known = limit;
            }
            return;
        }
    }
    limits.push(limit);
}
