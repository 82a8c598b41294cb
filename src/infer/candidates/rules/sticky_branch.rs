//! The branch that is taken first may be the only one that is ever taken.

use super::{Example, Guess, Hints, Rule, Stage};
use crate::infer::candidates::Guesser;
use crate::infer::clauses::Tier;
use crate::infer::limits::SPLITS;
use crate::ir::{Formula, Relation};

pub const RULE: Rule = Rule {
    name: "sticky-branch",
    stage: Stage::Cases,
    guess: Guess::Loop(guess),
    example: Example {
        program: r"
            int g(void);
            void f(int x) {
              int y = 0, start = x;
              while (g()) if (x > 0) x++; else { x--; y++; }
              //@ assert start > 0 ==> y == 0;
            }",
        clause: r"1 <= k ==> 1 <= x",
    },
};

fn guess(guesser: &mut Guesser<'_>, hints: &Hints<'_>) {
    if hints.tier != Tier::Optional {
        return;
    }
    let (splits, mut others) = (guesser.splits(hints), guesser.branches(hints));
    others.retain(|guard| !splits.contains(guard));
    for guard in guesser.vocabulary.cuts.first(&SPLITS, others) {
        let (Some(start), Relation::NonNegative) = (guesser.at_entry(&guard.poly), guard.relation)
        else {
            continue;
        };
        let equalities = guesser.equalities_where(std::slice::from_ref(&guard), hints, None);
        let mut facts: Vec<Formula> = equalities.into_iter().map(Formula::zero).collect();
        facts.extend([0, 1].map(|slack| Formula::non_negative(guard.poly.plus(slack))));
        for fact in facts {
            for slack in [0, 1] {
                guesser.offer(
                    Formula::non_negative(start.plus(slack)).implies(fact.clone()),
                    Tier::Optional,
                );
            }
        }
    }
}
