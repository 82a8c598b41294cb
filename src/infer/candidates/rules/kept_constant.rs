//! Without a `loop assigns`, WP must be told that a variable keeps its entry value.

use super::{Example, Guess, Hints, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::candidates::Guesser;
use crate::infer::clauses::Tier;
use crate::ir::Formula;

pub const RULE: Rule = Rule {
    name: "kept-constant",
    stage: Stage::Templates,
    guess: Guess::Loop(guess),
    example: Example {
        program: r"
            void f(int n, int m) {
              for (int i = 0; i < n; i++) { int scratch[n]; scratch[0] = i; }
              //@ assert m == \at(m, Pre);
            }",
        clause: r"m == \at(m, LoopEntry)",
    },
};

fn guess(guesser: &mut Guesser<'_>, hints: &Hints<'_>) {
    if guesser.vocabulary.is_framed {
        return;
    }
    for var in guesser.paired_constants(hints) {
        let start = guesser.vars.at_loop_entry(var);
        guesser.offer(
            Formula::equal(&Poly::var(var), &Poly::var(start)),
            Tier::Optional,
        );
    }
}
