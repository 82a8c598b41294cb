//! A variable that two iterations restore has one value on even turns and one on odd.

use super::{Example, Guess, Hints, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::candidates::Guesser;
use crate::infer::clauses::Tier;
use crate::ir::{Formula, Part};

pub const RULE: Rule = Rule {
    name: "alternation",
    stage: Stage::Cases,
    guess: Guess::Loop(guess),
    example: Example {
        program: r"
            void f(void) {
              int x = 3, i;
              for (i = 0; i < 10; i++) x = 8 - x;
              //@ assert x == 3;
            }",
        clause: r"i % 2 == 0 ==> x == 3",
    },
};

fn guess(guesser: &mut Guesser<'_>, hints: &Hints<'_>) {
    let ([body], Some((counter, -1 | 1)), Tier::Optional) =
        (&guesser.bodies.all[..], hints.counter, hints.tier)
    else {
        return;
    };
    let turns = &Poly::var(counter) - &guesser.start(counter);
    let is_even = Formula::zero(
        guesser
            .vars
            .division(turns, Poly::constant(2), Part::Remainder),
    );
    for (&var, once) in guesser.vocabulary.changing.iter().zip(&body.values) {
        let own = Poly::var(var);
        if *once == own || guesser.after(body, once).as_ref() != Some(&own) {
            continue;
        }
        for (case, value) in [(is_even.clone(), &own), (is_even.negated(), once)] {
            if let Some(value) = guesser.at_entry(value) {
                guesser.offer(case.implies(Formula::equal(&own, &value)), Tier::Optional);
            }
        }
    }
}
