//! A flag or an index that a test sets tells whether the test has succeeded yet, and where.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::{Poly, Var};
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::{Sketch, Update, is_about_contents};
use crate::infer::contents::sweep::Sweep;
use crate::ir::{Formula, Terms};

pub const RULE: Rule = Rule {
    name: "recorded-hit",
    stage: Stage::Code,
    role: Role::Lead,
    guess,
    example: Example {
        program: r"
            /*@ requires 0 <= m < n && a[m] == 7; ensures \result == 1; */
            int f(int *a, int n, int m) {
                int found = 0;
                for (int i = 0; i < n; i++) if (a[i] == 7) found = 1;
                return found;
            }",
        clause: r"found == 0 ==> \forall integer k; 0 <= k < i ==> a[k] != 7",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut guesses = Vec::new();
    for update in &sketch.updates {
        let tests = update
            .condition
            .conjuncts()
            .iter()
            .filter(|test| is_about_contents(names, test));
        let hit = Formula::all(tests.cloned());
        let is_counted = sketch
            .cursor(update.var)
            .is_some_and(|cursor| cursor.is_regular);
        // A test against another running value cannot be restated of the earlier iterations.
        let is_running = |var: Var| {
            var != update.var
                && sketch.cursor(var).is_none()
                && names.vocabulary.effects.changes(var)
        };
        let is_relative = hit.mentions(|var| names.flow.vars.any_inside(var, &is_running));
        if !hit.is_true() && !is_counted && !is_relative {
            guesses.extend(guess_for(names, sketch, update, &hit).unwrap_or_default());
        }
    }
    guesses
}

fn guess_for(
    names: &mut Namer<'_>,
    sketch: &Sketch,
    update: &Update,
    hit: &Formula,
) -> Option<Vec<Guess>> {
    let own = Poly::var(update.var);
    let is_unset = Formula::equal(
        &own,
        &names.vocabulary.at_entry(&mut names.flow.vars, &own)?,
    );
    let sweep = Sweep::of_formula(names, sketch, hit)?;
    let never = sweep.always(names, &hit.negated(), 0)?;
    let mut guesses = vec![
        vec![is_unset.implies(never.clone())],
        vec![is_unset.negated().implies(never.negated())],
    ];
    // If the variable records the index, the hit can be stated there.
    let cursor = names
        .vocabulary
        .moving(&names.flow.vars, &update.value)
        .into_iter()
        .find(|&var| sketch.cursor(var).is_some());
    let Some((cursor, at_hit)) =
        cursor.and_then(|var| Some((var, (&update.value - &own).solve_for(var)?)))
    else {
        return Some(guesses);
    };
    let at_hit = [(cursor, at_hit)];
    let or_unset = |claim: Formula| vec![claim.clone(), is_unset.negated().implies(claim)];
    guesses.push(or_unset(names.vars().replace_in(hit, &at_hit)?));
    for partner in sketch.updates.iter().filter(|it| it.var != update.var) {
        if let Some(case) = further_conditions(partner, update) {
            let is_paired = Formula::equal(&Poly::var(partner.var), &partner.value);
            guesses.push(or_unset(
                names.vars().replace_in(&case.implies(is_paired), &at_hit)?,
            ));
        }
    }
    let recorded = names.vars().replace(&sweep.index, &at_hit)?;
    let missed = sweep.earlier(names, &hit.negated())?;
    for side in [
        Formula::less(&recorded, &sweep.bound),
        Formula::less(&sweep.bound, &recorded),
    ] {
        guesses.push(or_unset(sweep.for_all(
            names,
            &Formula::all([sweep.passed(0), side]),
            &missed,
        )?));
    }
    Some(guesses)
}

/// What else must hold for one update, if it happens only along with another.
fn further_conditions(partner: &Update, update: &Update) -> Option<Formula> {
    let (own, shared) = (partner.condition.conjuncts(), update.condition.conjuncts());
    let further = own.iter().filter(|test| !shared.contains(test));
    let is_along = shared.iter().all(|test| own.contains(test));
    is_along.then(|| Formula::all(further.cloned()))
}
