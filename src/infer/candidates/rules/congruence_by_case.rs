//! A flag that the loop does not change selects some bodies, whose steps may share a factor.

use super::{Example, Guess, Hints, Rule, Stage};
use crate::infer::candidates::Guesser;
use crate::infer::clauses::{Candidate, Tier};
use crate::infer::limits::SPLITS;
use crate::ir::Formula;

pub const RULE: Rule = Rule {
    name: "congruence-by-case",
    stage: Stage::Cases,
    guess: Guess::Loop(guess),
    example: Example {
        program: r"
            int g(void);
            void f(int wide) {
              int x = 0;
              while (g()) x += wide > 0 ? 6 : 1;
              if (wide > 0) {
                x = 2*x + 6;
                while (g()) x += 12;
                //@ assert x % 12 == 6;
              }
            }",
        clause: r"1 <= wide ==> x % 6 == 0",
    },
};

fn guess(guesser: &mut Guesser<'_>, hints: &Hints<'_>) {
    if hints.tier != Tier::Optional {
        return;
    }
    let mut flags = hints.two_sided_guards();
    flags.retain(|guard| guesser.is_steady(&guard.poly));
    for flag in guesser.vocabulary.cuts.first(&SPLITS, flags) {
        let bodies = guesser.bodies_where(std::slice::from_ref(&flag));
        let case = Formula::from(flag);
        for var in guesser.ordered() {
            if let Some(forms) = guesser.congruences(&bodies, var) {
                let [plain, relative] =
                    forms.map(|form| Candidate::new(case.implies(form), Tier::Optional));
                guesser.found.push(plain.or_else(relative));
            }
        }
    }
}
