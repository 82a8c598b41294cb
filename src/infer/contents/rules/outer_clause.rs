//! What an enclosing loop claims still holds inside an inner one, and is extended by it.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::{Poly, Var};
use crate::infer::contents::generalise::{next_instances, so_far};
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::{OuterClaim, Sketch};
use crate::infer::contents::sweep::cell;
use crate::infer::flow::Version;
use crate::ir::Terms;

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
        let Some(now) = names.formula_in_present(&claim.now) else {
            continue;
        };
        guesses.push(vec![now.clone()]);
        let stores = later_stores(names, claim);
        for need in &claim.next {
            let Some(next) = names.formula(&need.goal) else {
                continue;
            };
            for new_part in next_instances(names, &now, &next) {
                let before_stores = names.vars().replace_in(&new_part, &stores);
                let forms = so_far(names, sketch, &before_stores.unwrap_or(new_part));
                guesses.extend(forms.into_iter().map(|form| vec![form]));
            }
        }
    }
    guesses
}

/// The cells that the outer loop stores to once this one is over, each with its value. What it
/// needs of such a cell, it needs of the variable in which this loop works the value out.
fn later_stores(names: &mut Namer<'_>, claim: &OuterClaim) -> Vec<(Var, Poly)> {
    let Some(back) = &names.vocabulary.sites.back else {
        return Vec::new();
    };
    let mut stores = Vec::new();
    for version in back.state.memory.index() + 1..=claim.last_memory.index() {
        if let Version::Store {
            target,
            value: Some(stored),
            ..
        } = &*names.flow.memory.versions[version].clone()
            && let Some(place) = names.place(target)
            && let Some(cell) = cell(names, &place).and_then(|cell| cell.as_var())
            && let Some(value) = names.term(&stored.value)
            && !names.vocabulary.moving(&names.flow.vars, &value).is_empty()
        {
            stores.push((cell, value));
        }
    }
    stores
}
