//! A goal holds on either side of an index of the loop, perhaps only once it is unfolded or split.

use super::{Example, Guess, Role, Rule, Stage};
use crate::infer::contents::claims::claims;
use crate::infer::contents::generalise::{around_landmarks, parts, so_far};
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::Sketch;

pub const RULE: Rule = Rule {
    name: "goal-parts",
    stage: Stage::Combinations,
    role: Role::Step,
    guess,
    example: Example {
        program: r"
            /*@ axiomatic Scale { logic integer weight(integer k); } */
            /*@ assigns \nothing; ensures \result == weight(k); */
            int weigh(int k);
            /*@ requires \forall integer p, q; p <= q ==> weight(p) <= weight(q);
                ensures \result == 0 ==> \forall integer k; 0 <= k < n ==> weight(k) != key; */
            int f(int n, int key) {
                int low = 0, high = n - 1;
                while (low <= high) {
                    int middle = low + (high - low) / 2, found = weigh(middle);
                    if (found == key) return 1;
                    if (found < key) low = middle + 1; else high = middle - 1;
                }
                return 0;
            }",
        clause: r"\forall integer k; high < k < n ==> weight(k) != key",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut guesses = Vec::new();
    for claim in claims(names, sketch) {
        for part in parts(names, &claim.statement) {
            let mut forms = vec![part.clone()];
            forms.extend(so_far(names, sketch, &part));
            forms.extend(around_landmarks(names, sketch, &part));
            guesses.extend(forms.iter().map(|form| claim.guess(form)));
        }
    }
    guesses
}
