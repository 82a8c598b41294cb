//! A goal about a whole array holds of the part that the loop has done.
//!
//! The limit of a range, or an argument of a predicate, is replaced by where the loop stands (Furia
//! and Meyer, "Inferring loop invariants using postconditions", 2010).

use super::{Example, Guess, Role, Rule, Stage};
use crate::infer::contents::claims::claims;
use crate::infer::contents::generalise::so_far;
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::Sketch;

pub const RULE: Rule = Rule {
    name: "goal-so-far",
    stage: Stage::Goals,
    role: Role::Lead,
    guess,
    example: Example {
        program: r"
            /*@ predicate Zero(int *a, integer n) = \forall integer k; 0 <= k < n ==> a[k] == 0;
            */
            /*@ ensures Zero(a, n); */
            void f(int *a, int n) { for (int i = 0; i < n; i++) a[i] = 0; }",
        clause: r"Zero(a, i)",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut guesses = Vec::new();
    for claim in claims(names, sketch)
        .iter()
        .filter(|claim| !claim.is_expanded && !claim.is_premise)
    {
        guesses.extend(
            so_far(names, sketch, &claim.statement)
                .into_iter()
                .map(|form| vec![form]),
        );
        guesses.push(vec![claim.statement.clone()]);
    }
    guesses
}
