//! The cells that the loop has yet to read are intact, although it writes to an array that may
//! overlap theirs, as a copy within one buffer does.

use super::{Example, Guess, Role, Rule, Stage};
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::Sketch;
use crate::infer::contents::sweep::{Sweep, cell, old_cell};
use crate::ir::{Access, Formula};

pub const RULE: Rule = Rule {
    name: "spared-source",
    stage: Stage::Code,
    role: Role::Step,
    guess,
    example: Example {
        program: r"
            /*@ requires \separated(from + (0 .. n - 1), to);
                ensures \forall integer k; 0 <= k < n ==> to[k] == \old(from[k]); */
            void f(int *from, int n, int *to) { for (int i = 0; i < n; i++) to[i] = from[i]; }",
        clause: r"\forall integer k; i <= k < n ==> from[k] == \at(from[k], Pre)",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut guesses = Vec::new();
    for source in sketch
        .places
        .iter()
        .filter(|place| !sketch.is_written(place))
    {
        if sketch.writes.iter().any(|write| {
            write
                .place
                .area()
                .may_overlap(source.area(), &names.flow.objects)
        }) {
            guesses.extend(intact(names, sketch, source).map(|clause| vec![clause]));
        }
    }
    guesses
}

/// That the cell is unchanged in the present iteration and in each that the guards allow after it.
fn intact(names: &mut Namer<'_>, sketch: &Sketch, source: &Access) -> Option<Formula> {
    let sweep = Sweep::of_place(names, sketch, source)?;
    let place = sweep.earlier_place(names, source)?;
    let is_kept = Formula::equal(&cell(names, &place)?, &old_cell(names, &place)?);
    let range = sweep.ahead(names, sketch)?;
    sweep.for_all(names, &range, &is_kept)
}
