//! The function's own `assigns` range in place of one that follows a counter.
//!
//! WP cannot show that `d[0 .. i - 1]` lies inside the function's `assigns`. If that ends at a
//! length such as `strlen(s)`, the bound on `i` rests on contents, which in turn rest on the frame.
//! So the range is taken on trust, and its proof comes after the clauses about contents.

use super::clauses::Obligation;
use super::contents::naming::Namer;
use super::flow::Flow;
use super::frames::{Anchor, Frame};
use super::prover::Effort;
use super::vocabulary::Vocabulary;
use crate::algebra::{Poly, Var};
use crate::ir::{Formula, Function, Root, Step};

/// Widens the ranges of a frame that move, and returns what is left to prove of them.
pub fn adopt(
    function: &Function,
    flow: &mut Flow,
    words: &Vocabulary<'_>,
    frame: &mut Frame,
) -> Vec<Obligation> {
    let mut unproved = Vec::new();
    for region in &mut frame.regions {
        let (Anchor::Pointer(pointer), Some(Step::Index { high, .. })) =
            (region.anchor, region.steps.first_mut())
        else {
            continue;
        };
        if !words.moving(&flow.vars, high).is_empty()
            && let Some(limit) = last_assigned_index(function, flow, words, pointer)
            && let Some(back) = &words.sites.back
            && let Some(room) = flow.evaluate(&(&limit - high), &back.state, Some(words.id))
        {
            unproved.push(Obligation::new(
                back.point,
                Formula::non_negative(room),
                Effort::Contents,
            ));
            *high = limit;
        }
    }
    unproved
}

/// The end of the range behind a pointer in the function's `assigns`, as a clause would write it.
fn last_assigned_index(
    function: &Function,
    flow: &mut Flow,
    words: &Vocabulary<'_>,
    pointer: Var,
) -> Option<Poly> {
    let own_base = words.value(flow, &Poly::var(flow.vars.base_of(pointer)))?;
    let own_offset = words.value(flow, &Poly::var(pointer))?;
    for store in &function.assigns {
        let (Root::Pointer { base, offset, .. }, Some(Step::Index { low, high, .. })) =
            (&store.location.root, store.location.steps.first())
        else {
            continue;
        };
        if low == high || flow.at_start(base)? != own_base {
            continue;
        }
        let end = &flow.at_start(&(offset + high))? - &own_offset;
        let end = flow.plain(&end);
        let named = Namer::new(flow, words, &Default::default()).term(&end)?;
        let is_steady = named
            .occurrences()
            .all(|var| words.can_state(&flow.vars, var) && !words.varies(&flow.vars, var));
        return (is_steady
            && words
                .print(flow, [&named].into_iter(), None, |printer| {
                    printer.poly(&named)
                })
                .is_some())
        .then_some(named);
    }
    None
}
