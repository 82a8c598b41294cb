//! An eigenvector moves away from zero if its eigenvalues are above 1, and towards it if they are
//! below.

use super::{Example, Guess, Hints, Rule, Stage, optional_unless};
use crate::algebra::Poly;
use crate::infer::candidates::Guesser;
use crate::infer::clauses::{Candidate, Tier};
use crate::infer::limits::EIGENVECTORS;
use crate::ir::Formula;

pub const RULE: Rule = Rule {
    name: "growth",
    stage: Stage::Bounds,
    guess: Guess::Loop(guess),
    example: Example {
        program: r"
            int f(int x, int n) { while (x < n) x *= 3; return x; }",
        clause: r"0 <= \at(x, LoopEntry) ==> \at(x, LoopEntry) <= x",
    },
};

fn guess(guesser: &mut Guesser<'_>, hints: &Hints<'_>) {
    for poly in guesser
        .vocabulary
        .cuts
        .first(&EIGENVECTORS, guesser.equalities.scaled.clone())
    {
        let Some(start) = guesser.at_entry(&poly) else {
            continue;
        };
        if start.is_zero() {
            continue;
        }
        let has_no_closed_form = guesser
            .moving(&poly)
            .iter()
            .all(|&var| guesser.tier_of(var) == Tier::Core);
        let tier = optional_unless(has_no_closed_form && poly.is_linear(), Tier::Core);
        let is_tested = poly.occurrences().any(|var| hints.is_always_tested(var));
        for sign in [1, -1] {
            let signed = |poly: &Poly| Formula::non_negative(poly.scaled(&sign.into()));
            let starts_so = signed(&start);
            if starts_so.is_false() {
                continue;
            }
            let grows = signed(&(&poly - &start));
            let shrinks = Formula::all([signed(&poly), signed(&(&start - &poly))]);
            for bound in [grows, shrinks] {
                let conditional = Candidate::new(
                    starts_so.implies(bound.clone()),
                    optional_unless(sign > 0 && is_tested, tier),
                );
                for part in bound.conjuncts() {
                    guesser
                        .found
                        .push(Candidate::new(part.clone(), tier).or_else(conditional.clone()));
                }
            }
        }
    }
}
