//! A variable that moves by multiples of an unchanged value keeps its remainder by that value.

use super::{Example, Guess, Hints, Rule, Stage};
use crate::algebra::factor::exact_quotient;
use crate::algebra::{Poly, Var};
use crate::infer::candidates::Guesser;
use crate::infer::clauses::Tier;
use crate::ir::{Formula, Part};

pub const RULE: Rule = Rule {
    name: "multiple-of-step",
    stage: Stage::Bounds,
    guess: Guess::StudiedVariable(guess),
    example: Example {
        program: r"
            /*@ requires step > 0;
                ensures \result % step == 0; */
            int f(int n, int step) { int at = 0; while (at < n) at += step; return at; }",
        clause: r"at % step == 0",
    },
};

fn guess(guesser: &mut Guesser<'_>, _: &Hints<'_>, var: Var) {
    let own = Poly::var(var);
    let values = guesser
        .bodies
        .all
        .iter()
        .filter_map(|body| guesser.value(body, var));
    let steps: Vec<Poly> = values.map(|value| value - &own).collect();
    let Some(unit) = steps.iter().find(|step| !step.is_zero()) else {
        return;
    };
    let unit = unit.clone().primitive().normalized();
    let is_multiple =
        |value: &Poly| exact_quotient(value, &unit).is_some_and(|times| times.is_integral());
    if unit.is_constant()
        || !unit.is_linear()
        || !guesser.is_steady(&unit)
        || !guesser.vars.is_integer(var)
        || !steps.iter().all(is_multiple)
    {
        return;
    }
    let start = guesser.start(var);
    let dividend = if is_multiple(&start) {
        own
    } else {
        &own - &start
    };
    // C's remainder is easiest to prove things of where the dividend is not negative.
    let falls = steps
        .iter()
        .filter_map(|step| exact_quotient(step, &unit)?.as_integer())
        .any(|times| times < 0);
    let dividend = if falls && !start.is_zero() {
        &start - &Poly::var(var)
    } else {
        dividend
    };
    if dividend.is_integral() {
        let remainder = guesser.vars.division(dividend, unit, Part::Remainder);
        guesser.offer(Formula::zero(remainder), Tier::Optional);
    }
}
