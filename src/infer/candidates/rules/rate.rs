//! A variable whose steps vary keeps between the slowest and the fastest, measured by the counter.
//! A step may also be a masked value.

use super::{Example, Guess, Hints, Rule, Stage, optional_unless};
use crate::algebra::{Poly, Rational, Var};
use crate::infer::candidates::Guesser;
use crate::ir::Formula;

pub const RULE: Rule = Rule {
    name: "rate",
    stage: Stage::Bounds,
    guess: Guess::StudiedVariable(guess),
    example: Example {
        program: r"
            int f(int x) { int ones = 0; for (int i = 0; x; i++) { ones += x & 1; x >>= 1; } return ones; }",
        clause: r"ones <= i",
    },
};

fn guess(guesser: &mut Guesser<'_>, hints: &Hints<'_>, var: Var) {
    let Some((counter, stride)) = hints.counter else {
        return;
    };
    if var == counter || guesser.bodies.is_sample {
        return;
    }
    let Some((slowest, fastest)) = range_of_steps(guesser, var) else {
        return;
    };
    let moved = &Poly::var(var) - &guesser.start(var);
    let turns =
        (&Poly::var(counter) - &guesser.start(counter)).scaled(&Rational::fraction(1, stride));
    for (speed, sign) in [(slowest, 1), (fastest, -1)] {
        if speed != 0 && slowest != fastest {
            let bound = (&moved - &turns.scaled(&speed.into())).scaled(&sign.into());
            let entries = bound
                .vars()
                .iter()
                .filter(|&&term| guesser.vars.is_entry(term))
                .count();
            guesser.offer(
                Formula::non_negative(bound),
                optional_unless(entries <= 1, guesser.tier_of(var)),
            );
        }
    }
}

/// The least and the most that a body adds to the variable.
fn range_of_steps(guesser: &Guesser<'_>, var: Var) -> Option<(i128, i128)> {
    let mut limits = Vec::new();
    for body in &guesser.bodies.all {
        let step = guesser.value(body, var)? - &Poly::var(var);
        let (mut least, mut most) = (0_i128, 0_i128);
        for (monomial, factor) in step.terms() {
            let factor = i128::from(i64::try_from(factor.to_integer()?).ok()?);
            let ends = match monomial.as_var() {
                _ if monomial.is_one() => [factor; 2],
                Some(unknown) => [0, factor.checked_mul(guesser.bodies.mask_of(unknown)?)?],
                None => return None,
            };
            least = least.checked_add(ends[0].min(ends[1]))?;
            most = most.checked_add(ends[0].max(ends[1]))?;
        }
        limits.extend([least, most]);
    }
    Some((*limits.iter().min()?, *limits.iter().max()?))
}
