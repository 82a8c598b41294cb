//! A variable that some body sets outright, to a fixed value or to another variable, is bounded by
//! what it is set to.

use super::{Example, Guess, Hints, Rule, Stage, optional_unless};
use crate::algebra::{Poly, Rational, Var};
use crate::infer::candidates::Guesser;
use crate::infer::clauses::{Candidate, Tier};
use crate::infer::limits::ASSIGNED_VALUES;
use crate::infer::unknowns::is_unknown;
use crate::ir::{Formula, Relation};

pub const RULE: Rule = Rule {
    name: "assigned-value",
    stage: Stage::Bounds,
    guess: Guess::StudiedVariable(guess),
    example: Example {
        program: r"
            int g(void);
            int f(void) { int level = 5; while (g()) level = g() ? 3 : 7; return level; }",
        clause: r"3 <= level <= 7",
    },
};

fn guess(guesser: &mut Guesser<'_>, hints: &Hints<'_>, var: Var) {
    let (own, tier) = (Poly::var(var), guesser.tier_of(var));
    let values = values_set(guesser, var);
    if let ([Some(value)], Some((counter, _))) = (&values[..], hints.counter) {
        let once_run = Formula::any([guesser.is_at_start(counter), Formula::equal(&own, value)]);
        guesser.offer(once_run, optional_unless(value.is_constant(), tier));
    }
    for value in values.into_iter().flatten().filter(Poly::is_linear) {
        let untouched = guesser.is_at_start(var);
        let or_untouched = |bound: Poly, is_usual: bool| {
            let formula = Formula::non_negative(bound);
            let weaker = Formula::any([formula.clone(), untouched.clone()]);
            Candidate::new(formula, tier)
                .or_else(Candidate::new(weaker, optional_unless(is_usual, tier)))
        };
        for bound in [&own - &value, &value - &own] {
            guesser.found.push(or_untouched(bound.clone(), false));
            if !value.is_constant() && bound.constant_term().is_negative() {
                let loose = bound.filtered(|monomial| !monomial.is_one());
                guesser.found.push(or_untouched(loose, false));
            }
        }
        // A copy of a variable obeys the conditions that the variable passed.
        if let [source] = guesser.moving(&value)[..]
            && value.sole_coefficient(source).is_some_and(Rational::is_one)
            && value.vars().len() == 1
        {
            for guard in &hints.shared {
                if guard.relation == Relation::NonNegative
                    && guard.poly.mentions(source)
                    && let Some(bound) = guard.poly.replace(source, &own)
                {
                    guesser.found.push(or_untouched(bound, true));
                }
            }
        }
        guesser.offer(
            Formula::any([untouched, Formula::equal(&own, &value)]),
            Tier::Optional,
        );
    }
}

/// What the bodies set the variable to, in terms of the state after them. `None` stands for the
/// bodies that do something else.
fn values_set(guesser: &mut Guesser<'_>, var: Var) -> Vec<Option<Poly>> {
    let mut values = Vec::new();
    for body in &guesser.bodies.all {
        let mut set = None;
        if let Some(value) = guesser.value(body, var)
            && value
                .occurrences()
                .all(|other| other != var && !is_unknown(other))
        {
            set = guesser.before(body, value);
        }
        if !values.contains(&set) {
            values.push(set);
        }
    }
    guesser.vocabulary.cuts.first(&ASSIGNED_VALUES, values)
}
