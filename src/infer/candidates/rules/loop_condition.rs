//! A condition in the body may always go the same way.

use super::{Example, Guess, Hints, Rule, Stage};
use crate::infer::candidates::Guesser;
use crate::infer::candidates::goals::stronger_forms;
use crate::infer::clauses::Tier;

pub const RULE: Rule = Rule {
    name: "loop-condition",
    stage: Stage::Templates,
    guess: Guess::Loop(guess),
    example: Example {
        program: r"
            int any(void);
            unsigned char g(void);
            void f(void) {
              int x = 0, y = 0, z = 0, faults = 0;
              while (g()) {
                if (x + y < z) faults++;
                int a = any(), b = any();
                x += a; y += b + g(); z += a + b;
              }
              //@ assert faults == 0;
            }",
        clause: r"z <= x + y",
    },
};

fn guess(guesser: &mut Guesser<'_>, hints: &Hints<'_>) {
    for guard in &hints.guards {
        for formula in stronger_forms(&guard.clone().into(), &guesser.vocabulary.cuts) {
            guesser.offer(formula, Tier::Optional);
        }
    }
}
