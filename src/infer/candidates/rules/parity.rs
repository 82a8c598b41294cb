//! Where a condition divides by a number, a variable or a sum of two may keep its remainder by that
//! number.

use super::{Example, Guess, Hints, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::candidates::Guesser;
use crate::infer::clauses::{Candidate, Tier};
use crate::ir::{Formula, Part};

pub const RULE: Rule = Rule {
    name: "parity",
    stage: Stage::Templates,
    guess: Guess::Loop(guess),
    example: Example {
        program: r"
            unsigned char g(void);
            void f(void) {
              int x = 0, y = 0, z = 0;
              while (z % 2 == 0 && g()) { int step = g(); z += x + y; x += step; y += step + 2*g(); }
              //@ assert z % 2 == 0;
            }",
        clause: r"(x + y) % 2 == 0",
    },
};

fn guess(guesser: &mut Guesser<'_>, hints: &Hints<'_>) {
    let divisions = guesser.tested_divisions(hints);
    let Some((_, divisor)) = divisions.first() else {
        return;
    };
    let mut dividends: Vec<Poly> = divisions
        .iter()
        .map(|division| division.0.clone())
        .collect();
    let changing = guesser.paired_variables();
    for (at, &var) in changing.iter().enumerate() {
        dividends.push(Poly::var(var));
        dividends.extend(
            changing[..at]
                .iter()
                .map(|&other| &Poly::var(var) + &Poly::var(other)),
        );
    }
    for dividend in dividends {
        let remainder = guesser
            .vars
            .division(dividend, divisor.clone(), Part::Remainder);
        let forms = [
            Formula::zero(remainder.clone()),
            Formula::zero(remainder.plus(-1)),
            Formula::non_zero(remainder),
        ];
        let candidates = forms.map(|form| Candidate::new(form, Tier::Optional));
        guesser
            .found
            .extend(candidates.into_iter().reduce(Candidate::or_else));
    }
}
