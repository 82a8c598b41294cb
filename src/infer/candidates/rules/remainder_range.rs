//! A variable that gets a remainder or a masked value stays below the modulus.

use super::{Example, Guess, Hints, Rule, Stage};
use crate::algebra::{Poly, Var};
use crate::infer::candidates::Guesser;
use crate::infer::clauses::Tier;
use crate::ir::Formula;

pub const RULE: Rule = Rule {
    name: "remainder-range",
    stage: Stage::Bounds,
    guess: Guess::StudiedVariable(guess),
    example: Example {
        program: r"
            unsigned f(int n) { unsigned head = 0; while (n-- > 0) head = (head + 1) & 15; return head; }",
        clause: r"head <= 15",
    },
};

fn guess(guesser: &mut Guesser<'_>, _: &Hints<'_>, var: Var) {
    for (owner, modulus) in &guesser.bodies.moduli {
        if *owner == var && guesser.is_steady(modulus) {
            let range = Formula::between(&Poly::zero(), &Poly::var(var), &modulus.plus(-1));
            guesser.offer(range, Tier::Core);
        }
    }
}
