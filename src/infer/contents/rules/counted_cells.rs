//! Cells that are stepped in any order stay within the number of iterations of their first values.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::contents::cuts::progress;
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::{Sketch, Write};
use crate::infer::contents::sweep::{Sweep, cell, extents, old_cell, with_position};
use crate::ir::{Binder, Formula, Sort, Terms};

pub const RULE: Rule = Rule {
    name: "counted-cells",
    stage: Stage::Code,
    role: Role::Step,
    guess,
    example: Example {
        program: r"
            int bins[256];
            /*@ requires \forall integer k; 0 <= k < 256 ==> bins[k] == 0; */
            void f(int n) {
                unsigned char own[64];
                for (int i = 0; i < n; i++) {
                    //@ assert bins[own[i % 64]] < n;
                    bins[own[i % 64]]++;
                }
            }",
        clause: r"\forall integer k; 0 <= k < 256 ==> bins[k] <= i + \at(bins[k], Pre)",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let Some(turns) = progress(names, sketch).into_iter().next() else {
        return Vec::new();
    };
    let mut guesses = Vec::new();
    for write in &sketch.writes {
        if Sweep::of_place(names, sketch, &write.place).is_none() {
            guesses.extend(guess_for(names, sketch, write, &turns).unwrap_or_default());
        }
    }
    guesses
}

fn guess_for(
    names: &mut Namer<'_>,
    sketch: &Sketch,
    write: &Write,
    turns: &Poly,
) -> Option<Vec<Guess>> {
    let step = write
        .value
        .as_ref()?
        .excess_over(&cell(names, &write.place)?)?;
    let region = sketch
        .regions
        .iter()
        .find(|region| region.is_same_array(&write.place))?;
    let (mut place, mut binders, mut range) = (region.clone(), Vec::new(), Vec::new());
    for (dimension, (low, high)) in extents(names, region)
        .into_iter()
        .enumerate()
        .filter(|pair| pair.1.0 != pair.1.1)
    {
        let binder = Binder::open(binders.len(), Sort::Integer(None))?;
        let bound = names.vars().bound(binder);
        range.push(Formula::between(&low, &bound, &high));
        place = with_position(names, &place, dimension, &bound);
        binders.push(binder);
    }
    let steps = (&cell(names, &place)? - &old_cell(names, &place)?).scaled(&step);
    let claims = [
        Formula::non_negative(steps.clone()),
        Formula::at_most(&steps, &turns.scaled(&(&step * &step))),
    ];
    let range = Formula::all(range);
    claims
        .into_iter()
        .map(|claim| Some(vec![names.vars().forall(&binders, &range.implies(claim))?]))
        .collect()
}
