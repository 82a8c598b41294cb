//! A condition is false at first, and true from the moment at which its sides meet. Each phase has
//! its own equalities.

use super::{Example, Guess, Hints, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::candidates::Guesser;
use crate::infer::clauses::{Candidate, Tier};
use crate::ir::{Atom, Formula};

pub const RULE: Rule = Rule {
    name: "two-phases",
    stage: Stage::Cases,
    guess: Guess::Loop(guess),
    example: Example {
        program: r"
            int f(void) { int y = 0; for (int t = 0; t < 100; t++) if (t >= 40) y++; return y; }",
        clause: r"40 <= t ==> y == t - 40",
    },
};

fn guess(guesser: &mut Guesser<'_>, hints: &Hints<'_>) {
    for guard in guesser.splits(hints) {
        if !guesser.is_steady(&guard.poly)
            && let Some(start) = guesser.at_entry(&guard.poly)
        {
            phases(guesser, hints, &guard, &start);
        }
    }
}

fn phases(guesser: &mut Guesser<'_>, hints: &Hints<'_>, guard: &Atom, start: &Poly) {
    let begun = Formula::from(guard.clone());
    let at_most_begun = Formula::non_negative(-&guard.poly);
    let first = guesser.equalities_where(&[guard.negated()], hints, None);
    let switch = guesser.switch(&first, guard);
    for is_kept in first.into_iter().map(Formula::zero) {
        let strictly = Candidate::new(begun.negated().implies(is_kept.clone()), Tier::Optional);
        guesser
            .found
            .push(Candidate::new(at_most_begun.implies(is_kept), hints.tier).or_else(strictly));
    }
    let (holds, starts_before) = (std::slice::from_ref(guard), Formula::non_negative(-start));
    for poly in guesser.equalities_where(holds, hints, Some(switch)) {
        let second = begun.implies(Formula::zero(poly));
        let if_reached = Candidate::new(starts_before.implies(second.clone()), Tier::Optional);
        guesser
            .found
            .push(Candidate::new(second, hints.tier).or_else(if_reached));
    }
    let starts_after = Formula::non_negative(start.plus(-1));
    for poly in guesser.equalities_where(holds, hints, None) {
        guesser.offer(starts_after.implies(Formula::zero(poly)), Tier::Optional);
    }
}
