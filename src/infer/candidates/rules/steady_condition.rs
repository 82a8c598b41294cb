//! A condition that the loop does not change selects some bodies, which have their own equalities.

use super::{Example, Guess, Hints, Rule, Stage, optional_unless};
use crate::infer::candidates::Guesser;
use crate::ir::Formula;

pub const RULE: Rule = Rule {
    name: "steady-condition",
    stage: Stage::Cases,
    guess: Guess::Loop(guess),
    example: Example {
        program: r"
            int f(int n, int twice) { int x = 0; for (int i = 0; i < n; i++) x += twice > 0 ? 2 : 1; return x; }",
        clause: r"1 <= twice ==> x == 2*i",
    },
};

fn guess(guesser: &mut Guesser<'_>, hints: &Hints<'_>) {
    for guard in guesser.splits(hints) {
        if !guesser.is_steady(&guard.poly) {
            continue;
        }
        let case = Formula::from(guard.clone());
        for poly in guesser.equalities_where(&[guard], hints, None) {
            // That a variable merely stays as it was is seldom worth a clause.
            let tier = optional_unless(guesser.moving(&poly).len() > 1, hints.tier);
            guesser.offer(case.implies(Formula::zero(poly)), tier);
        }
    }
}
