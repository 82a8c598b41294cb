//! Steps and assigned values that share a factor keep the remainder by it.

use super::{Example, Guess, Hints, Rule, Stage, optional_unless};
use crate::algebra::{Poly, Var};
use crate::infer::candidates::Guesser;
use crate::infer::clauses::Candidate;
use crate::ir::Relation;

pub const RULE: Rule = Rule {
    name: "congruence",
    stage: Stage::Bounds,
    guess: Guess::StudiedVariable(guess),
    example: Example {
        program: r"
            int f(int n) { int x = 1; while (x < n) x += 2; return x; }",
        clause: r"x % 2 == 1",
    },
};

fn guess(guesser: &mut Guesser<'_>, hints: &Hints<'_>, var: Var) {
    let bodies: Vec<_> = guesser.bodies.all.iter().collect();
    let Some([plain, relative]) = guesser.congruences(&bodies, var) else {
        return;
    };
    let tier = optional_unless(
        guesser.steps(&Poly::var(var)).is_some(),
        guesser.tier_of(var),
    );
    let ends_loop = hints
        .shared
        .iter()
        .any(|guard| guard.relation == Relation::NonZero && guard.poly.mentions(var));
    let is_usual = ends_loop || !relative.mentions(|term| has_other_variable(guesser, term, var));
    let relative = Candidate::new(relative, optional_unless(is_usual, tier));
    guesser
        .found
        .push(Candidate::new(plain, tier).or_else(relative));
}

fn has_other_variable(guesser: &Guesser<'_>, term: Var, var: Var) -> bool {
    guesser.vars.any_inside(term, &|inner| inner != var)
}
