//! What an enclosing loop or a goal needs holds of all cells but the one that is on the move, as in
//! insertion sort or the sifting of a heap.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::contents::claims::claims;
use crate::infer::contents::cuts::Quantified;
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::Sketch;
use crate::infer::contents::sweep::positions;
use crate::ir::{Formula, Terms};

pub const RULE: Rule = Rule {
    name: "moving-hole",
    stage: Stage::Combinations,
    role: Role::Step,
    guess,
    example: Example {
        program: r"
            /*@ requires 0 <= j < n && \forall integer k; 0 <= k < n && k != j ==> a[k] > 0;
                ensures \forall integer k; 0 <= k < n ==> a[k] > 0; */
            void f(int *a, int n, int j) {
                while (j > 0) { int parent = (j - 1) / 2; a[j] = a[parent]; a[parent] = 0; j = parent; }
                a[j] = 1;
            }",
        clause: r"\forall integer k; 0 <= k < n && j != k ==> 0 < a[k]",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut holes: Vec<Poly> = Vec::new();
    for write in sketch.writes.iter().filter(|write| !write.place.is_range()) {
        let index = positions(names, &write.place).pop();
        holes.extend(index.filter(|index| {
            !holes.contains(index) && !names.vocabulary.moving(&names.flow.vars, index).is_empty()
        }));
    }
    let mut statements: Vec<Formula> = claims(names, sketch)
        .iter()
        .map(|claim| claim.statement.clone())
        .collect();
    for need in sketch.outer_claims.iter().flat_map(|claim| &claim.next) {
        statements.extend(
            crate::infer::contents::needs::unfoldings(names.flow, &need.goal)
                .pop()
                .and_then(|goal| names.formula(&goal)),
        );
    }
    let mut guesses = Vec::new();
    for statement in statements {
        let Some(whole) = Quantified::of(names, &statement).filter(|whole| whole.holds) else {
            continue;
        };
        let bounds: Vec<Poly> = whole
            .binders
            .iter()
            .map(|&binder| names.vars().bound(binder))
            .collect();
        for hole in &holes {
            // Leaving out one binder's value is the stronger claim.
            let mut choices: Vec<&[Poly]> = bounds.chunks(1).collect();
            choices.extend((bounds.len() > 1).then_some(&bounds[..]));
            let without = |left_out: &[Poly]| {
                let excuses = left_out.iter().map(|bound| Formula::equal(bound, hole));
                Quantified {
                    claim: Formula::any(excuses.chain([whole.claim.clone()])),
                    ..whole.clone()
                }
                .closed(names)
            };
            guesses.extend(
                choices
                    .into_iter()
                    .filter_map(without)
                    .map(|form| vec![form]),
            );
        }
    }
    guesses
}
