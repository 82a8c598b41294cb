//! A goal relates the inputs to the result by a predicate, and the loop replaces the inputs by
//! simpler ones. Any answer for the present values is then an answer for the first ones.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::contents::claims::claims;
use crate::infer::contents::cuts::{applications, integer_arguments};
use crate::infer::contents::generalise::with_current_values;
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::Sketch;
use crate::ir::{Application, Binder, Compound, Formula, Moment, Sort, Terms};

pub const RULE: Rule = Rule {
    name: "same-answer",
    stage: Stage::Variations,
    role: Role::Step,
    guess,
    example: Example {
        program: r"
            /*@ inductive Sum(integer a, integer b, integer s) {
                  case none: \forall integer a; Sum(a, 0, a);
                  case more: \forall integer a, b, s; Sum(a + 1, b - 1, s) ==> Sum(a, b, s);
                } */
            /*@ ensures Sum(a, b, \result); */
            int f(int a, int b) { while (b != 0) { a++; b--; } return a; }",
        clause: r"\forall integer k; Sum(a, b, k) ==> Sum(\at(a, Pre), \at(b, Pre), k)",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut guesses = Vec::new();
    for claim in claims(names, sketch) {
        for (atom, call) in applications(names, &claim.statement) {
            if claim.statement == Formula::holds(Poly::var(atom)) {
                guesses.extend(for_any_answer(names, call).map(|form| vec![form]));
            }
        }
    }
    guesses
}

fn for_any_answer(names: &mut Namer<'_>, mut call: Application<Moment>) -> Option<Formula> {
    let mut answers = integer_arguments(names, &call);
    answers.retain(|&at| {
        let moving = names
            .vocabulary
            .moving(&names.flow.vars, &call.arguments[at]);
        !moving.is_empty()
    });
    let [answer] = answers[..] else {
        return None;
    };
    let binder = Binder::open(0, Sort::Integer(None))?;
    call.arguments[answer] = names.vars().bound(binder);
    let now = with_current_values(names, &call).into_iter().next()?;
    let first = names.vars().intern(Compound::Apply(call))?;
    let claim = Formula::holds(now).implies(Formula::holds(first));
    names.vars().forall(&[binder], &claim)
}
