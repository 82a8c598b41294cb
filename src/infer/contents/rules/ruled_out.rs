//! A test that did not leave the loop has had the same outcome at every index passed.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::{Sketch, is_about_contents};
use crate::infer::contents::sweep::{Sweep, with_old_cells};
use crate::ir::{Formula, Relation};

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
        if let Some(bounds) = bounds_of_cursor(names, sketch, &condition) {
            guesses.push(bounds);
            continue;
        }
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

/// A test such as `i < sizes[row]` reads the same cell each time, so it only bounds the cursor.
fn bounds_of_cursor(names: &mut Namer<'_>, sketch: &Sketch, test: &Formula) -> Option<Guess> {
    let (vocabulary, vars) = (names.vocabulary, &mut names.flow.vars);
    let room = test.as_relation(Relation::NonNegative)?;
    let [var] = vocabulary.moving(vars, room)[..] else {
        return None;
    };
    let step = sketch.cursor(var)?.step.checked_abs()?;
    let within = Formula::non_negative(room.plus(step));
    let start = vocabulary.at_entry(vars, &Poly::var(var))?;
    let has_not_run = Formula::equal(&Poly::var(var), &start);
    Some(vec![within.clone(), Formula::any([within, has_not_run])])
}
