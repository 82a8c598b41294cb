//! A flag that the loop does not change selects some bodies, whose steps may share a factor.

use super::{Example, Guess, Hints, Rule, Stage};
use crate::infer::candidates::Outline;
use crate::infer::limits::{SPLITS};
use crate::infer::clauses::{Candidate, Tier};
use crate::ir::{Formula};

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

fn guess(outline: &mut Outline<'_>, hints: &Hints<'_>) {
    if hints.tier != Tier::Optional {
        return;
    }
    let mut flags = hints.two_sided_guards();
    flags.retain(|guard| outline.is_steady(&guard.poly));
    for flag in outline.words.cuts.first(&SPLITS, flags) {
        let bodies = outline.bodies_where(std::slice::from_ref(&flag));
        let case = Formula::from(flag);
        for var in outline.ordered() {
            if let Some(forms) = outline.congruences(&bodies, var) {
                let [plain, relative] = forms.map(|form| Candidate::new(case.implies(form), Tier::Optional));
                outline.found.push(plain.or_else(relative));
            }
        }
    }
}
