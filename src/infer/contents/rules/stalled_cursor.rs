//! A cursor that moves only while its cell passes a test keeps pace with the loop's counter, until
//! it stalls for good at a cell that fails.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::{Cursor, Sketch, Update, is_about_contents};
use crate::infer::contents::sweep::simplified;
use crate::ir::Formula;

pub const RULE: Rule = Rule {
    name: "stalled-cursor",
    stage: Stage::Code,
    role: Role::Step,
    guess,
    example: Example {
        program: r"
            /*@ requires m >= 0 && a[m] == 0;
                ensures \forall integer k; m <= k < n ==> b[k] == 0; */
            void f(int *a, long *b, int m, int n) {
                int at = 0;
                for (int i = 0; i < n; i++) { b[i] = a[at]; if (a[at] != 0) at++; }
            }",
        clause: r"a[at] == 0 || at == i",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut guesses = Vec::new();
    for update in &sketch.updates {
        guesses.extend(keeps_pace(names, sketch, update).map(|clause| vec![clause]));
    }
    guesses
}

fn keeps_pace(names: &mut Namer<'_>, sketch: &Sketch, update: &Update) -> Option<Formula> {
    let cursor = sketch.cursor(update.var).filter(|it| !it.is_regular)?;
    let counter = sketch.cursors.iter().find(|it| it.is_regular)?;
    let is_other_mover = |var| var != cursor.var && names.vocabulary.effects.changes(var);
    let depends_on_others = update
        .condition
        .mentions(|var| names.flow.vars.any_inside(var, &is_other_mover));
    if depends_on_others || !is_about_contents(names, &update.condition) {
        return None;
    }
    let own = distance(names, sketch, cursor)?.scaled(&counter.step.into());
    let due = distance(names, sketch, counter)?.scaled(&cursor.step.into());
    Some(update.condition.implies(Formula::equal(&own, &due)))
}

/// How far a cursor is from its start.
fn distance(names: &mut Namer<'_>, sketch: &Sketch, cursor: &Cursor) -> Option<Poly> {
    let own = Poly::var(cursor.var);
    let start = names.vocabulary.at_entry(&mut names.flow.vars, &own)?;
    Some(simplified(names, sketch, &(&own - &start)))
}
