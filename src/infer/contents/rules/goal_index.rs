//! A variable is the index that a goal pairs with the cell that the loop is at, as a heap pairs a
//! child with its parent.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::contents::claims::claims;
use crate::infer::contents::cuts::Quantified;
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::Sketch;
use crate::infer::contents::sweep::positions;
use crate::ir::{Compound, Formula, Terms};

pub const RULE: Rule = Rule {
    name: "goal-index",
    stage: Stage::Code,
    role: Role::Step,
    guess,
    example: Example {
        program: r"
            /*@ ensures \result == 1 ==> \forall integer k; 0 < k < n ==> a[k] <= a[(k - 1) / 3]; */
            int f(int *a, int n) {
                int parent = 0;
                for (int child = 1; child < n; child++) {
                    if (a[parent] < a[child]) return 0;
                    if (child % 3 == 0) parent++;
                }
                return 1;
            }",
        clause: r"parent == (child - 1) / 3",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut indices: Vec<Poly> = Vec::new();
    for place in &sketch.places {
        indices.extend(
            positions(names, place)
                .pop()
                .filter(|index| !names.vocabulary.moving(&names.flow.vars, index).is_empty()),
        );
    }
    let mut guesses = Vec::new();
    for claim in claims(names, sketch) {
        let Some(whole) = Quantified::of(names, &claim.statement) else {
            continue;
        };
        let [binder] = whole.binders[..] else {
            continue;
        };
        let bound = names.vars().bound(binder);
        for atom in names.vars().atoms_in(&whole.claim) {
            let Some(Compound::Read(_, place, _)) = names.flow.vars.compound(atom).map(|it| &**it)
            else {
                continue;
            };
            let Some(pattern) = positions(names, place)
                .pop()
                .filter(|pattern| pattern.excess_over(&bound).is_none())
            else {
                continue;
            };
            for own in &indices {
                let Some(partner) = names.vars().instantiate(&pattern, &[(binder, own.clone())])
                else {
                    continue;
                };
                let others = indices.iter().filter(|other| *other != own);
                guesses.extend(others.map(|other| vec![Formula::equal(other, &partner)]));
            }
        }
    }
    guesses
}
