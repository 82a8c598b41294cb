//! A variable that steps when the counter is a multiple of a number follows the counter's quotient
//! by that number.

use super::{Example, Guess, Hints, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::candidates::Guesser;
use crate::infer::clauses::Tier;
use crate::infer::limits::DIVIDED_COUNTERS;
use crate::ir::{Formula, Part};

pub const RULE: Rule = Rule {
    name: "quotient",
    stage: Stage::Templates,
    guess: Guess::Loop(guess),
    example: Example {
        program: r"
            void f(void) {
              int thirds = 0;
              for (int i = 1; i <= 30; i++) if (i % 3 == 0) thirds++;
              //@ assert thirds == 10;
            }",
        clause: r"thirds == (i - 1) / 3",
    },
};

fn guess(guesser: &mut Guesser<'_>, hints: &Hints<'_>) {
    let Some((counter, _)) = hints.counter else {
        return;
    };
    let mut divisions = guesser.tested_divisions(hints);
    divisions.retain(|division| division.0.mentions(counter));
    let mut followers = guesser.paired_variables();
    followers.retain(|&var| var != counter);
    for (dividend, divisor) in guesser.vocabulary.cuts.first(&DIVIDED_COUNTERS, divisions) {
        for shift in [-1, 0, 1] {
            let quotient =
                guesser
                    .vars
                    .division(dividend.plus(shift), divisor.clone(), Part::Quotient);
            for &var in &followers {
                let difference = &Poly::var(var) - &quotient;
                if let Some(start) = guesser.at_entry(&difference) {
                    guesser.offer(Formula::equal(&difference, &start), Tier::Optional);
                }
            }
        }
    }
}
