//! A condition that was true before a body ran is at most one step from true after it.

use super::{Example, Guess, Hints, Rule, Stage, optional_unless};
use crate::algebra::{Poly, Var};
use crate::infer::candidates::Guesser;
use crate::infer::clauses::{Candidate, Tier};
use crate::infer::limits::STEPS_PAST_A_CONDITION;
use crate::ir::{Atom, Formula, Part, Relation};

pub const RULE: Rule = Rule {
    name: "overshoot",
    stage: Stage::Bounds,
    guess: Guess::Loop(guess),
    example: Example {
        program: r"
            void f(int n) { for (int i = 0; i < n; i++) {} }",
        clause: r"i <= n || i == 0",
    },
};

fn guess(guesser: &mut Guesser<'_>, hints: &Hints<'_>) {
    for guard in &hints.guards {
        // A remainder does not approach a limit, and other rules say better what it keeps.
        let is_remainder =
            |var| matches!(guesser.vars.as_division(var), Some((.., Part::Remainder)));
        if guard.poly.occurrences().any(is_remainder) {
            continue;
        }
        let sides = match guard.relation {
            Relation::NonNegative => vec![guard.poly.clone()],
            Relation::NonZero => vec![guard.poly.plus(-1), (-&guard.poly).plus(-1)],
            Relation::Zero => continue,
        };
        let Some(witness) = witness(guesser, guard) else {
            continue;
        };
        for side in sides {
            for bound in bounds_after(guesser, guard, &side) {
                let tier = optional_unless(bound.degree() <= guard.poly.degree(), Tier::Core);
                let is_plain_step =
                    bound.excess_over(&side).is_some() && guesser.steps(&side).is_some();
                let formula = Formula::non_negative(bound);
                let mut candidate = Candidate::new(formula.clone(), tier);
                if guesser.vocabulary.changing.contains(&witness) {
                    let is_usual = hints.shared.contains(guard)
                        && is_plain_step
                        && guard.relation == Relation::NonNegative;
                    let or_untouched = Formula::any([formula, guesser.is_at_start(witness)]);
                    candidate = candidate.or_else(Candidate::new(
                        or_untouched,
                        optional_unless(is_usual, tier),
                    ));
                }
                guesser.found.push(candidate);
            }
        }
    }
}

/// A variable of the condition whose entry value shows that no iteration has run.
fn witness(guesser: &Guesser<'_>, guard: &Atom) -> Option<Var> {
    let moving = guesser.moving(&guard.poly);
    let always_steps = |var: &&Var| {
        let steps = guesser.steps(&Poly::var(**var));
        steps.is_some_and(|steps| !steps.contains(&0))
    };
    moving.iter().find(always_steps).or(moving.first()).copied()
}

/// What is at least zero after each body that started with `side` at least zero.
fn bounds_after(guesser: &mut Guesser<'_>, guard: &Atom, side: &Poly) -> Vec<Poly> {
    let mut bounds = Vec::new();
    for body in guesser
        .bodies
        .all
        .iter()
        .filter(|body| body.guards.contains(guard))
    {
        match guesser.before(body, side) {
            Some(earlier)
                if (&earlier - side)
                    .as_constant()
                    .is_some_and(|fall| !fall.is_positive()) => {}
            Some(earlier) => bounds.push(earlier),
            None => bounds.extend([side.plus(1), side.plus(2)]),
        }
    }
    if guard.relation == Relation::NonZero && !bounds.is_empty() {
        bounds.push(side.plus(1));
    }
    bounds.sort();
    bounds.dedup();
    guesser
        .vocabulary
        .cuts
        .first(&STEPS_PAST_A_CONDITION, bounds)
}
