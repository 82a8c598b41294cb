//! A goal holds of the part done once its predicate is unfolded, though no argument of the predicate
//! can say which part that is.

use super::{Example, Guess, Role, Rule, Stage};
use crate::infer::contents::claims::claims;
use crate::infer::contents::generalise::so_far;
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::Sketch;

pub const RULE: Rule = Rule {
    name: "unfolded-goal",
    stage: Stage::Variations,
    role: Role::Step,
    guess,
    example: Example {
        program: r"
            /*@ predicate prime(integer n) = \forall integer d; 2 <= d < n ==> n % d != 0; */
            /*@ ensures \result != 0 ==> prime(n); */
            int f(int n) { for (int d = 2; d < n; d++) if (n % d == 0) return 0; return 1; }",
        clause: r"\forall integer k; 2 <= k < d ==> n % k != 0",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut guesses = Vec::new();
    for claim in claims(names, sketch)
        .iter()
        .filter(|claim| claim.is_expanded && !claim.is_premise)
    {
        guesses.extend(
            so_far(names, sketch, &claim.statement)
                .into_iter()
                .map(|form| vec![form]),
        );
    }
    guesses
}
