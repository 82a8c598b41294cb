//! A goal holds of the part done, but only while a flag or a recorded index says so.

use super::{Example, Guess, Role, Rule, Stage};
use crate::infer::contents::claims::claims;
use crate::infer::contents::generalise::so_far;
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::Sketch;

pub const RULE: Rule = Rule {
    name: "conditional-goal",
    stage: Stage::Variations,
    role: Role::Lead,
    guess,
    example: Example {
        program: r"
            /*@ ensures \result != 0 ==> \forall integer k; 0 <= k < n ==> a[k] == b[k]; */
            int f(int *a, int *b, int n) {
                int same = 1;
                for (int i = 0; i < n; i++) if (a[i] != b[i]) same = 0;
                return same;
            }",
        clause: r"same != 0 ==> \forall integer k; 0 <= k < i ==> a[k] == b[k]",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut guesses = Vec::new();
    for claim in claims(names, sketch)
        .iter()
        .filter(|claim| !claim.is_expanded)
    {
        guesses.extend(
            so_far(names, sketch, &claim.statement)
                .iter()
                .map(|form| claim.guess(form)),
        );
        guesses.push(claim.guess(&claim.statement));
    }
    guesses
}
