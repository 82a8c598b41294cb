//! A test that did not leave the loop has had the same outcome at every index passed.

use super::{Example, Guess, Role, Rule, Stage};
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::{Sketch, is_about_contents};
use crate::infer::contents::sweep::{Sweep, with_old_cells};
use crate::ir::Formula;

pub const RULE: Rule = Rule {
    name: "ruled-out",
    stage: Stage::Code,
    role: Role::Summary,
    guess,
    example: Example {
        program: r"int f(int *a, int n) { for (int i = 0; i < n; i++) if (a[i] == 7) return i; return -1; }",
        clause: r"\forall integer k; 0 <= k < i ==> a[k] != 7",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut conditions: Vec<Formula> = sketch.guards.clone();
    // A cursor that moves on some paths only has passed the cells that made it move.
    for update in sketch
        .updates
        .iter()
        .filter(|update| sketch.cursor(update.var).is_some())
    {
        conditions.extend(update.condition.conjuncts().iter().cloned());
    }
    conditions.retain(|condition| is_about_contents(names, condition));
    let mut guesses = Vec::new();
    for condition in conditions {
        let Some(sweep) = Sweep::of_formula(names, sketch, &condition) else {
            continue;
        };
        let before = with_old_cells(names, &condition, |place| sketch.is_written(place))
            .filter(|before| *before != condition);
        guesses.push(
            [condition]
                .iter()
                .chain(&before)
                .filter_map(|form| sweep.always(names, form, 0))
                .collect(),
        );
    }
    guesses
}
