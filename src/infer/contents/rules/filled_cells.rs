//! The cells that a write has passed hold what it wrote.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::{Sketch, Write};
use crate::infer::contents::sweep::{
    Sweep, cell, is_unchanged, term_with_old_cells, with_old_cells,
};
use crate::ir::Formula;

pub const RULE: Rule = Rule {
    name: "filled-cells",
    stage: Stage::Code,
    role: Role::Summary,
    guess,
    example: Example {
        program: "void f(int *a, int n) { for (int i = 0; i < n; i++) a[i] = 2*i + 1; }",
        clause: r"\forall integer k; 0 <= k < i ==> a[k] == 2*k + 1",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut guesses = Vec::new();
    for write in &sketch.writes {
        let Some(sweep) = Sweep::of_place(names, sketch, &write.place) else {
            continue;
        };
        let mut guess = Guess::new();
        for value in write.value.iter().chain(&write.cast_value) {
            guess.extend(written(names, sketch, &sweep, write, value));
        }
        guesses.push(guess);
        let is_only_write = sketch
            .writes
            .iter()
            .filter(|other| other.place == write.place)
            .count()
            == 1;
        if is_only_write && !write.condition.is_true() {
            guesses.push(spared(names, sketch, &sweep, write).into_iter().collect());
        }
    }
    guesses
}

/// What the write reads is taken from the loop's first memory where the loop writes that array,
/// then everywhere, and then nowhere.
fn written(
    names: &mut Namer<'_>,
    sketch: &Sketch,
    sweep: &Sweep,
    write: &Write,
    value: &Poly,
) -> Guess {
    let mut guess = Guess::new();
    let Some(cell) = cell(names, &write.place) else {
        return guess;
    };
    for (if_written, otherwise) in [(true, false), (true, true), (false, false)] {
        let is_old = |place: &_| {
            if sketch.is_written(place) {
                if_written
            } else {
                otherwise
            }
        };
        let value = term_with_old_cells(names, value, is_old);
        let (Some(value), Some(condition)) =
            (value, with_old_cells(names, &write.condition, is_old))
        else {
            continue;
        };
        let claim = sweep.always(names, &condition.implies(Formula::equal(&cell, &value)), 0);
        guess.extend(claim.filter(|claim| !guess.contains(claim)));
    }
    guess
}

/// The cells for which the write's condition failed keep their contents.
fn spared(names: &mut Namer<'_>, sketch: &Sketch, sweep: &Sweep, write: &Write) -> Option<Formula> {
    let is_kept = is_unchanged(names, &write.place)?;
    let condition = with_old_cells(names, &write.condition, |place| sketch.is_written(place))?;
    sweep.always(names, &Formula::any([condition, is_kept]), 0)
}
