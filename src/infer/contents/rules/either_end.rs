//! Two indices close in on each other, and a goal speaks of the cell where they meet. Each cell that
//! either has passed then satisfies the goal with the cell at one of the two.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::{Poly, Var};
use crate::infer::contents::claims::claims;
use crate::infer::contents::cuts::{Cut, Quantified};
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::Sketch;
use crate::ir::{Formula, Terms};

pub const RULE: Rule = Rule {
    name: "either-end",
    stage: Stage::Variations,
    role: Role::Step,
    guess,
    example: Example {
        program: r"
            /*@ requires n > 0; ensures \forall integer k; 0 <= k < n ==> a[k] <= a[\result]; */
            int f(int *a, int n) {
                int x = 0, y = n - 1;
                while (x < y) if (a[x] <= a[y]) x++; else y--;
                return x;
            }",
        clause: r"\forall integer k; 0 <= k < x && a[x] < a[k] ==> a[k] <= a[y]",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let Some(ends) = closing_indices(names, sketch) else {
        return Vec::new();
    };
    let mut guesses = Vec::new();
    for claim in claims(names, sketch) {
        let forms =
            Quantified::of(names, &claim.statement).and_then(|whole| outside(names, &whole, ends));
        guesses.extend(forms.into_iter().flatten().map(|form| vec![form]));
    }
    guesses
}

/// The index that rises and the one that falls, if a guard compares them and they move in turns.
fn closing_indices(names: &Namer<'_>, sketch: &Sketch) -> Option<[Var; 2]> {
    sketch.gaps(names).iter().find_map(|gap| {
        let moving = |sign: i128| {
            let mut cursors = gap.vars().into_iter().filter_map(|var| sketch.cursor(var));
            let found = cursors.find(|it| !it.is_regular && it.step.signum() == sign)?;
            names.flow.vars.is_integer(found.var).then_some(found.var)
        };
        Some([moving(1)?, moving(-1)?])
    })
}

/// The statement about the cells below the first index, and that about those above the second.
fn outside(
    names: &mut Namer<'_>,
    whole: &Quantified,
    [low, high]: [Var; 2],
) -> Option<[Formula; 2]> {
    let ([binder], true) = (&whole.binders[..], whole.holds) else {
        return None;
    };
    let [at_low, at_high] = [(high, low), (low, high)].map(|(other, own)| {
        names
            .vars()
            .replace_in(&whole.claim, &[(other, Poly::var(own))])
    });
    let (at_low, at_high) = (at_low?, at_high?);
    if at_low == at_high {
        return None;
    }
    let either = Quantified {
        claim: Formula::any([at_low, at_high]),
        ..whole.clone()
    };
    let [below, above] =
        [(Poly::var(low), true), (Poly::var(high).plus(1), false)].map(|(limit, is_below)| {
            either
                .cut(names, *binder, &Cut { limit, is_below }, false)
                .closed(names)
        });
    Some([below?, above?])
}
