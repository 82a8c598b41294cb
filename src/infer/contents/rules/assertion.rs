//! What the user asserts in a loop's body, or right after it, may hold at its head as it is written.

use super::{Example, Guess, Role, Rule, Stage};
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::{Sketch, is_about_contents};

pub const RULE: Rule = Rule {
    name: "assertion-as-written",
    stage: Stage::Goals,
    role: Role::Lead,
    guess,
    example: Example {
        program: r"
            /*@ requires n >= 1 && a[0] > 0; */
            void f(int *a, int n) {
                int i = 0;
                while (i < n) {
                    if (a[i + 1] > 0) i++; else n--;
                    //@ assert a[i] > 0;
                }
                //@ assert a[i] + i > i;
            }",
        clause: r"0 < a[i]",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let (vocabulary, mut guesses) = (names.vocabulary, Vec::new());
    for assertion in &sketch.assertions {
        if is_about_contents(names, assertion)
            && !vocabulary.ranges_over_shifted_pointer(names.flow, assertion)
        {
            guesses.push(vec![assertion.clone()]);
        }
    }
    guesses
}
