//! A variable, and the sum or difference of two, stays on one side of its entry value or of a
//! number next to zero.

use super::{Example, Guess, Hints, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::candidates::Guesser;
use crate::infer::clauses::{Candidate, Tier};
use crate::ir::Formula;

pub const RULE: Rule = Rule {
    name: "pair-bounds",
    stage: Stage::Templates,
    guess: Guess::Loop(guess),
    example: Example {
        program: r"
            int any(void);
            unsigned char g(void);
            void f(void) {
              int x = 0, y = 0, lead = 0;
              while (g()) { int step = any(); lead += y - x; x += step; y += step + g(); }
              //@ assert lead >= 0;
            }",
        clause: r"x <= y",
    },
};

fn guess(guesser: &mut Guesser<'_>, hints: &Hints<'_>) {
    let (changing, constant) = (guesser.paired_variables(), guesser.paired_constants(hints));
    for (at, &var) in changing.iter().enumerate() {
        let own = Poly::var(var);
        bound(guesser, &own);
        for &other in changing[..at].iter().chain(&constant) {
            bound(guesser, &(&own - &Poly::var(other)));
            bound(guesser, &(&own + &Poly::var(other)));
        }
    }
}

fn bound(guesser: &mut Guesser<'_>, sum: &Poly) {
    let Some(start) = guesser.at_entry(sum) else {
        return;
    };
    for sign in [1, -1] {
        let (sum, start) = (sum.scaled(&sign.into()), start.scaled(&sign.into()));
        let mut near_zero = Vec::new();
        for value in [1, 0, -1] {
            if start.as_integer().is_none_or(|start| value < start) {
                near_zero.push(Candidate::new(
                    Formula::non_negative(sum.plus(-value)),
                    Tier::Optional,
                ));
            }
        }
        guesser
            .found
            .extend(near_zero.into_iter().reduce(Candidate::or_else));
        guesser.offer(Formula::at_most(&start, &sum), Tier::Optional);
    }
}
