//! A variable stays on one side of its entry value, or of zero.

use super::{Example, Guess, Hints, Rule, Stage, optional_unless};
use crate::algebra::{Poly, Var};
use crate::infer::candidates::Guesser;
use crate::infer::clauses::Tier;
use crate::ir::Formula;

pub const RULE: Rule = Rule {
    name: "direction",
    stage: Stage::Bounds,
    guess: Guess::Variable(guess),
    example: Example {
        program: r"
            void f(int n) { for (int i = 3; i < n; i++) {} }",
        clause: r"3 <= i",
    },
};

fn guess(guesser: &mut Guesser<'_>, hints: &Hints<'_>, var: Var) {
    let (own, start) = (Poly::var(var), guesser.start(var));
    let mut steps = guesser.steps(&own);
    let is_index = hints.is_always_tested(var) && steps.is_some();
    let tier = if is_index {
        Tier::Core
    } else {
        guesser.tier_of(var)
    };
    if guesser.bodies.is_sample {
        steps = None;
    }
    let is_open = start.occurrences().any(|term| guesser.vars.is_entry(term));
    let is_pointer = guesser.vars.is_pointer(var);
    for sign in [1, -1] {
        let signed = |poly: &Poly| Formula::non_negative(poly.scaled(&sign.into()));
        let is_possible = steps.iter().flatten().all(|step| step * sign >= 0);
        if is_possible {
            let is_telling = !is_open || hints.is_tested(var) || is_pointer || steps.is_some();
            guesser.offer(
                signed(&(&own - &start)),
                optional_unless(is_telling && start.is_linear(), tier),
            );
        }
        let is_settled = start
            .as_integer()
            .is_some_and(|start| start * sign < 0 || (is_possible && steps.is_some()));
        if !is_pointer && !is_settled && is_changed(guesser, var) {
            let tier = optional_unless(sign > 0 && (is_open || steps.is_none()), tier);
            guesser.offer(signed(&own), tier);
            guesser.offer(
                signed(&own.plus(-sign)),
                optional_unless(steps.is_none(), tier),
            );
        }
    }
}

fn is_changed(guesser: &Guesser<'_>, var: Var) -> bool {
    let mut values = guesser
        .bodies
        .all
        .iter()
        .filter_map(|body| guesser.value(body, var));
    values.any(|value| value.as_var() != Some(var))
}
