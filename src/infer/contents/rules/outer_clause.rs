//! What an enclosing loop claims still holds inside an inner one, and is extended by it.

use super::{Example, Guess, Role, Rule, Stage};
use crate::infer::contents::generalise::{next_instances, so_far};
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::Sketch;

pub const RULE: Rule = Rule {
    name: "outer-clause",
    stage: Stage::Goals,
    role: Role::Inherited,
    guess,
    example: Example {
        program: r"
            int g[4][4];
            /*@ ensures \forall integer r, c; 0 <= r < 4 && 0 <= c < 4 ==> g[r][c] == 1; */
            void f(void) { for (int i = 0; i < 4; i++) for (int j = 0; j < 4; j++) g[i][j] = 1; }",
        clause: r"\forall integer k; 0 <= k < j ==> g[i][k] == 1",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut guesses = Vec::new();
    for claim in &sketch.outer_claims {
        if let Some(now) = names.formula_in_present(&claim.now) {
            guesses.push(vec![now.clone()]);
            for next in claim
                .next
                .iter()
                .filter_map(|need| names.formula(&need.goal))
                .collect::<Vec<_>>()
            {
                for new_part in next_instances(names, &now, &next) {
                    guesses.extend(
                        so_far(names, sketch, &new_part)
                            .into_iter()
                            .map(|form| vec![form]),
                    );
                }
            }
        }
    }
    guesses
}
