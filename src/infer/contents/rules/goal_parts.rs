//! A goal holds on either side of an index of the loop, perhaps only once it is unfolded or split.

use super::{Example, Guess, Role, Rule, Stage};
use crate::infer::contents::naming::Namer;
use crate::infer::contents::claims::claims;
use crate::infer::contents::generalise::{around_landmarks, parts, so_far};
use crate::infer::contents::sketch::Sketch;

pub const RULE: Rule = Rule {
    name: "goal-parts",
    stage: Stage::Combinations,
    role: Role::Step,
    guess,
    example: Example {
        program: r"
            /*@ requires \forall integer p, q; 0 <= p <= q < n ==> a[p] <= a[q];
                ensures \result == 0 ==> \forall integer k; 0 <= k < n ==> a[k] != key; */
            int f(int *a, int n, int key) {
              int low = 0, high = n - 1;
              while (low <= high) {
                int middle = low + (high - low) / 2;
                if (a[middle] == key) return 1;
                if (a[middle] < key) low = middle + 1; else high = middle - 1;
              }
              return 0;
            }",
        clause: r"\forall integer k; high < k < n ==> a[k] != key",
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
