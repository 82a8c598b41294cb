//! Of two indices that move the same way, one that never takes the shorter step stays ahead.

use super::{Example, Guess, Hints, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::candidates::Guesser;
use crate::infer::clauses::Tier;
use crate::ir::Formula;

pub const RULE: Rule = Rule {
    name: "keeping-ahead",
    stage: Stage::Bounds,
    guess: Guess::Loop(guess),
    example: Example {
        program: r"
            void f(int *a, int n) {
              int low = 0, next = 0;
              while (next < n)
                if (a[next] < 0) { a[low++] = 0; next++; } else if (a[next] == 0) next++; else n--;
            }",
        clause: r"0 <= low <= next",
    },
};

fn guess(guesser: &mut Guesser<'_>, hints: &Hints<'_>) {
    // Where there is a counter, `rate` measures each variable by it.
    if hints.counter.is_some() || !guesser.vocabulary.effects.indexes_memory {
        return;
    }
    let indices = guesser.paired_variables();
    for &leader in &indices {
        for &follower in &indices {
            let lead = &Poly::var(leader) - &Poly::var(follower);
            let sign = [1, -1].into_iter().find(|&sign| {
                let moves = |poly: &Poly| only_moves(guesser, poly, sign);
                moves(&Poly::var(follower)) && moves(&lead)
            });
            if let Some(sign) = sign
                && let Some(start) = guesser.at_entry(&lead).filter(Poly::is_constant)
            {
                let gain = (&lead - &start).scaled(&sign.into());
                guesser.offer(Formula::non_negative(gain), Tier::Support);
            }
        }
    }
}

/// Whether some paths move a term in one direction, and none in the other.
fn only_moves(guesser: &Guesser<'_>, term: &Poly, sign: i128) -> bool {
    guesser.steps(term).is_some_and(|steps| {
        steps.iter().all(|step| step * sign >= 0) && steps.iter().any(|&step| step != 0)
    })
}
