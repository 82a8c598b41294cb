//! A flag makes two bodies take turns. What the pair of them keeps holds on even turns, and on odd
//! turns it is one body away.

use super::{Example, Guess, Hints, Rule, Stage};
use crate::algebra::{Poly, Var};
use crate::infer::bodies::Body;
use crate::infer::candidates::Guesser;
use crate::infer::clauses::Tier;
use crate::infer::equalities;
use crate::ir::{Atom, Formula, Part};

pub const RULE: Rule = Rule {
    name: "taking-turns",
    stage: Stage::Cases,
    guess: Guess::Loop(guess),
    example: Example {
        program: r"
            void f(int turn) {
              int left = 0, right = 0;
              for (int n = 0; n < 20; n++) { if (turn) left += 3; else right += 3; turn = !turn; }
              //@ assert left == right;
            }",
        clause: r"n % 2 == 0 ==> 2*left == 3*n",
    },
};

fn guess(guesser: &mut Guesser<'_>, hints: &Hints<'_>) {
    let (Some((counter, -1 | 1)), Tier::Optional) = (hints.counter, hints.tier) else {
        return;
    };
    let turns = &Poly::var(counter) - &guesser.start(counter);
    let is_even = Formula::zero(
        guesser
            .vars
            .division(turns, Poly::constant(2), Part::Remainder),
    );
    for guard in hints.two_sided_guards() {
        let (Some(first), Some(second)) = (
            only_body(guesser, &guard),
            only_body(guesser, &guard.negated()),
        ) else {
            continue;
        };
        let [flag] = guesser.moving(&guard.poly)[..] else {
            continue;
        };
        if guesser
            .steps(&Poly::var(flag))
            .is_some_and(|steps| steps.iter().sum::<i128>() != 0)
        {
            continue;
        }
        for poly in kept_by_both(guesser, hints, [first, second], flag).unwrap_or_default() {
            guesser.offer(is_even.implies(Formula::zero(poly.clone())), Tier::Optional);
            if let Some(next) = guesser.after(first, &poly) {
                let case = Formula::all([is_even.negated(), guard.clone().into()]);
                guesser.offer(case.implies(Formula::zero(next)), Tier::Optional);
            }
        }
    }
}

fn only_body<'o>(guesser: &Guesser<'o>, guard: &Atom) -> Option<&'o Body> {
    match guesser.bodies_where(std::slice::from_ref(guard))[..] {
        [body] => Some(body),
        _ => None,
    }
}

/// The equalities that hold after both bodies have run, in either order.
fn kept_by_both(
    guesser: &mut Guesser<'_>,
    hints: &Hints<'_>,
    [first, second]: [&Body; 2],
    flag: Var,
) -> Option<Vec<Poly>> {
    let compose = |earlier: &Body, later: &Body| {
        let values = later
            .values
            .iter()
            .map(|value| guesser.after(earlier, value));
        Some(Body {
            values: values.collect::<Option<_>>()?,
            equations: Vec::new(),
            guards: Vec::new(),
        })
    };
    let pairs = [compose(first, second)?, compose(second, first)?];
    let mut problem = guesser.problem(&[&pairs[0], &pairs[1]], &[hints.excluded, &[flag]].concat());
    problem.linear_summary = None;
    let found = equalities::find(&problem, None, None).found.into_iter();
    Some(
        found
            .filter(|it| !it.lists_cases)
            .map(|it| it.poly)
            .collect(),
    )
}
