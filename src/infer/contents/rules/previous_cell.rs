//! A variable that takes the value of the cell at a cursor equals the cell behind that cursor.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::contents::claims::is_first_turn;
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::{Sketch, Update, is_about_contents};
use crate::infer::contents::sweep::term_with_old_cells;
use crate::ir::{Formula, Terms};

pub const RULE: Rule = Rule {
    name: "previous-cell",
    stage: Stage::Code,
    role: Role::Step,
    guess,
    example: Example {
        program: r"
            /*@ requires n >= 1;
                ensures \result != 0 ==> \forall integer k; 1 <= k < n ==> a[k - 1] < a[k]; */
            int f(int *a, int n) {
                int last = a[0];
                for (int i = 1; i < n; i++) { if (a[i] <= last) return 0; last = a[i]; }
                return 1;
            }",
        clause: r"a[i - 1] == last",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let updates = sketch.updates.iter();
    updates
        .filter_map(|update| guess_for(names, sketch, update))
        .collect()
}

fn guess_for(names: &mut Namer<'_>, sketch: &Sketch, update: &Update) -> Option<Guess> {
    let own = Poly::var(update.var);
    let leaves = names.flow.vars.leaves(&update.value);
    let mut one_back = Vec::new();
    for var in leaves {
        if names.vocabulary.effects.changes(var) {
            let step = sketch.cursor(var)?.step;
            one_back.push((var, Poly::var(var).plus(-step)));
        }
    }
    if one_back.is_empty() || !is_about_contents(names, &Formula::equal(&own, &update.value)) {
        return None;
    }
    let behind = names.vars().replace(&update.value, &one_back)?;
    // A loop that works in place may have overwritten that cell since.
    let as_read = term_with_old_cells(names, &behind, |place| sketch.is_written(place))?;
    let mut guess = vec![
        Formula::equal(&own, &as_read),
        Formula::equal(&own, &behind),
    ];
    if let Some(is_first) = is_first_turn(names, sketch) {
        for claim in guess.clone() {
            guess.push(Formula::any([is_first.clone(), claim]));
        }
    }
    Some(guess)
}
