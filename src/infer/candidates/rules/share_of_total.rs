//! Unsigned counters that add up to a total are each at most the total. That follows from the
//! equality, but WP's provers need it stated to rule out wrap-around, so it is printed all the
//! same.

use super::{Example, Guess, Hints, Rule, Stage};
use crate::algebra::{Rational, Var};
use crate::infer::candidates::Guesser;
use crate::infer::clauses::{Candidate, Tier};
use crate::infer::origin::{Origin, Role};
use crate::ir::{Formula, Sort};

pub const RULE: Rule = Rule {
    name: "share-of-total",
    stage: Stage::Bounds,
    guess: Guess::Variable(guess),
    example: Example {
        program: r"
            int g(void);
            void f(unsigned n) {
              unsigned a = 0, b = 0, c = 0;
              for (unsigned i = 0; i < n; i++) if (g()) a++; else if (g()) b++; else c++;
            }",
        clause: r"b <= i",
    },
};

/// With fewer shares, WP's provers find the bounds themselves.
const MIN_SHARES: usize = 3;

fn guess(guesser: &mut Guesser<'_>, _: &Hints<'_>, var: Var) {
    if !guesser.bodies.has_wrap {
        return;
    }
    for equality in guesser
        .equalities
        .found
        .iter()
        .filter(|it| it.poly.is_linear())
    {
        for balance in [equality.poly.clone(), -&equality.poly] {
            let is_share = |var: Var| {
                let is_unsigned = matches!(guesser.vars[var].sort, Sort::Integer(Some((bounds, _))) if bounds.min == 0);
                is_unsigned
                    && guesser.vocabulary.changing.contains(&var)
                    && balance
                        .sole_coefficient(var)
                        .is_some_and(Rational::is_negative)
            };
            let total = balance.filtered(|monomial| !monomial.as_var().is_some_and(is_share));
            let shares = &total - &balance;
            if shares.terms().len() >= MIN_SHARES
                && shares.mentions(var)
                && guesser.moving(&total).len() <= 1
            {
                let share = shares.filtered(|monomial| monomial.as_var() == Some(var));
                let candidate = Candidate::new(Formula::at_most(&share, &total), Tier::Core);
                guesser
                    .found
                    .push(candidate.by(Origin::step(RULE.name).with_role(Role::Lemma)));
            }
        }
    }
}
