//! A variable follows a logic function of the goal: as its value so far, or as what is still to be
//! added to or multiplied into its value for the rest.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::{Poly, Var};
use crate::infer::contents::claims::claims;
use crate::infer::contents::cuts::{applications, closing_gaps, integer_arguments};
use crate::infer::contents::generalise::with_current_values;
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::{Sketch, Update};
use crate::ir::{Application, Compound, Formula, Moment, Terms};

pub const RULE: Rule = Rule {
    name: "accumulator",
    stage: Stage::Variations,
    role: Role::Lead,
    guess,
    example: Example {
        program: r"
            /*@ logic integer fact(integer n) = n <= 0 ? 1 : n*fact(n - 1); */
            /*@ requires n >= 0;
                ensures \result == fact(\old(n)); */
            long f(int n) { long product = 1; while (n > 0) product *= n--; return product; }",
        clause: r"product*fact(n) == fact(\at(n, Pre))",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut calls = Vec::new();
    for claim in claims(names, sketch) {
        for call in applications(names, &claim.statement) {
            if names.flow.vars.is_integer(call.0) && !calls.contains(&call) {
                calls.push(call);
            }
        }
    }
    let integers = names
        .vocabulary
        .changing
        .iter()
        .copied()
        .filter(|&var| names.flow.vars.is_integer(var) && !names.is_behind_cursor(var));
    let variables: Vec<Var> = integers.collect();
    let mut guesses = Vec::new();
    for (atom, call) in calls {
        let whole = Poly::var(atom);
        for value in values_so_far(names, sketch, &call) {
            let followers = variables
                .iter()
                .filter(|&&var| !sketch.cursor(var).is_some_and(|cursor| cursor.is_regular));
            guesses.extend(followers.map(|&var| vec![Formula::equal(&Poly::var(var), &value)]));
        }
        for rest in with_current_values(names, &call) {
            guesses.push(vec![Formula::equal(&rest, &whole)]);
            guesses.push(vec![Formula::non_negative(rest.clone())]);
            for &var in &variables {
                guesses.extend(with_accumulator(names, sketch, var, &rest, &whole));
            }
        }
    }
    guesses
}

/// That a variable and the function of the rest keep their sum or their product, whichever suits
/// the way in which the variable changes.
pub fn with_accumulator(
    names: &mut Namer<'_>,
    sketch: &Sketch,
    var: Var,
    rest: &Poly,
    whole: &Poly,
) -> Option<Guess> {
    let own = Poly::var(var);
    if names.flow.vars.leaves(rest).contains(&var) || names.flow.vars.leaves(whole).contains(&var) {
        return None;
    }
    let start = names.vocabulary.at_entry(&mut names.flow.vars, &own)?;
    let is_scaled = |update: &Update| {
        update.var == var
            && update
                .value
                .terms()
                .iter()
                .all(|term| term.0.exponent(var) == 1)
    };
    Some(vec![match sketch.updates.iter().any(is_scaled) {
        true => Formula::equal(&(&own * rest), &(&start * whole)),
        false => Formula::equal(&(&own + rest), &(&start + whole)),
    }])
}

/// The application up to where the loop stands, and one step to either side.
fn values_so_far(names: &mut Namer<'_>, sketch: &Sketch, call: &Application<Moment>) -> Vec<Poly> {
    let mut values = Vec::new();
    for at in integer_arguments(names, call) {
        for limit in closing_gaps(names, sketch, &call.arguments[at]) {
            for shift in [0, 1, -1] {
                let mut moved = call.clone();
                moved.arguments[at] = limit.plus(shift);
                values.extend(names.vars().intern(Compound::Apply(moved)));
            }
        }
    }
    values
}
