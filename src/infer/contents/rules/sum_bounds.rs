//! A sum of bounded cells is bounded by their number times the bound.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::contents::cuts::progress;
use crate::infer::contents::extent::extents_of;
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::Sketch;
use crate::ir::Formula;

pub const RULE: Rule = Rule {
    name: "sum-bounds",
    stage: Stage::Code,
    role: Role::Step,
    guess,
    example: Example {
        program: r"
            /*@ requires 0 <= n <= 100; ensures \result <= 12700; */
            int f(signed char *a, int n) { int sum = 0; for (int i = 0; i < n; i++) sum += a[i]; return sum; }",
        clause: r"sum <= 127*i",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let Some(turns) = progress(names, sketch).into_iter().next() else {
        return Vec::new();
    };
    let mut guesses = Vec::new();
    for update in sketch
        .updates
        .iter()
        .filter(|update| sketch.cursor(update.var).is_none())
    {
        let own = Poly::var(update.var);
        let is_sum = update
            .value
            .sole_coefficient(update.var)
            .is_some_and(|factor| factor.is_one());
        let Some(start) = names.vocabulary.at_entry(&mut names.flow.vars, &own) else {
            continue;
        };
        let addend = if is_sum {
            &update.value - &own
        } else {
            update.value.clone()
        };
        for (limit, is_upper) in extents_of(names, sketch, &addend) {
            let compared = |limit: &Poly| {
                if is_upper {
                    Formula::at_most(&own, limit)
                } else {
                    Formula::at_most(limit, &own)
                }
            };
            if is_sum {
                guesses.push(vec![
                    compared(&(&start + &(&limit * &turns))),
                    compared(&start),
                ]);
            } else {
                guesses.push(vec![
                    compared(&limit),
                    Formula::any([Formula::equal(&own, &start), compared(&limit)]),
                ]);
            }
        }
    }
    guesses
}
