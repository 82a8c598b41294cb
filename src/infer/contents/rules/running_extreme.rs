//! A variable that is replaced whenever a cell beats it bounds the cells passed, and is one of them.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::{Sketch, Update, is_about_contents};
use crate::infer::contents::sweep::Sweep;
use crate::ir::{Formula, Relation};

pub const RULE: Rule = Rule {
    name: "running-extreme",
    stage: Stage::Code,
    role: Role::Summary,
    guess,
    example: Example {
        program: r"
            int f(int *a, int n) {
              int top = a[0];
              for (int i = 1; i < n; i++) if (a[i] > top) top = a[i];
              return top;
            }",
        clause: r"\forall integer k; 0 <= k < i ==> a[k] <= top",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut guesses = Vec::new();
    for update in sketch
        .updates
        .iter()
        .filter(|update| sketch.cursor(update.var).is_none())
    {
        for test in update.condition.conjuncts() {
            let vars = &names.flow.vars;
            let compares = test.mentions(|var| vars.any_inside(var, &|leaf| leaf == update.var));
            if !compares || !is_about_contents(names, test) {
                continue;
            }
            let Some(margin) = test.as_relation(Relation::NonNegative) else {
                continue;
            };
            let Some(sweep) = Sweep::of_formula(names, sketch, &moving_part(names, update, margin))
            else {
                continue;
            };
            // Whether the test is `>` or `>=`, no cell passed is better than the best.
            let slack = if margin.constant_term().is_negative() {
                margin.plus(1)
            } else {
                margin.clone()
            };
            let is_bounded = Formula::non_negative(-&slack);
            let others = update
                .condition
                .conjuncts()
                .iter()
                .filter(|other| *other != test)
                .cloned();
            let if_eligible = Formula::all(others).implies(is_bounded.clone());
            let forms = [(&is_bounded, 1), (&is_bounded, 0), (&if_eligible, 0)];
            guesses.push(
                forms
                    .into_iter()
                    .filter_map(|(form, extra)| sweep.always(names, form, extra))
                    .collect(),
            );
            guesses.extend(witness(names, update, &sweep));
        }
    }
    guesses
}

/// The test without the cell at the best index so far, which does not sweep.
fn moving_part(names: &Namer<'_>, update: &Update, margin: &Poly) -> Formula {
    Formula::zero(margin.filtered(|term| {
        !term
            .vars()
            .any(|var| names.flow.vars.any_inside(var, &|leaf| leaf == update.var))
    }))
}

fn witness(names: &mut Namer<'_>, update: &Update, sweep: &Sweep) -> Option<Guess> {
    let own = Poly::var(update.var);
    let is_taken = Formula::equal(&own, &update.value);
    if !is_about_contents(names, &is_taken) {
        return None;
    }
    let is_untouched = Formula::equal(
        &own,
        &names.vocabulary.at_entry(&mut names.flow.vars, &own)?,
    );
    let [with_first, without_first] = [1, 0].map(|extra| sweep.once(names, &is_taken, extra));
    Some(vec![
        with_first?,
        Formula::any([is_untouched, without_first?]),
    ])
}
