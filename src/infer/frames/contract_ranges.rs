//! The function's own `assigns` range in place of one that follows a counter.
//!
//! WP cannot show that `d[0 .. i - 1]` lies inside the function's `assigns`. If that ends at a
//! length such as `strlen(s)`, the bound on `i` rests on contents, which in turn rest on the frame.
//! So the range is taken on trust, and its proof comes after the clauses about contents.

use super::{Anchor, Frame};
use crate::algebra::{Poly, Var};
use crate::infer::clauses::Obligation;
use crate::infer::contents::naming::Namer;
use crate::infer::flow::Flow;
use crate::infer::prover::Effort;
use crate::infer::vocabulary::Vocabulary;
use crate::ir::{Formula, Function, Root, Step};

/// Widens the ranges of a frame that move, and notes in it what is left to prove of them.
pub fn adopt(function: &Function, flow: &mut Flow, vocabulary: &Vocabulary<'_>, frame: &mut Frame) {
    for region in &mut frame.regions {
        let (Anchor::Pointer(pointer), Some(Step::Index { high, .. })) =
            (region.anchor, region.steps.first_mut())
        else {
            continue;
        };
        if !vocabulary.moving(&flow.vars, high).is_empty()
            && let Some(limit) = last_assigned_index(function, flow, vocabulary, pointer)
            && let Some(back) = &vocabulary.sites.back
            && let Some(room) = flow.evaluate(&(&limit - high), &back.state, Some(vocabulary.id))
        {
            frame.on_trust.push(Obligation::new(
                back.point,
                Formula::non_negative(room),
                Effort::Contents,
            ));
            *high = limit;
        }
    }
}

/// Each range behind a pointer in the function's `assigns`: its ends over symbols, counted from that pointer.
pub fn assigned_ranges(
    function: &Function,
    flow: &mut Flow,
    vocabulary: &Vocabulary<'_>,
    pointer: Var,
) -> Vec<[Poly; 2]> {
    let own_base = vocabulary.base_value(flow, pointer);
    let Some(own_offset) = vocabulary.value(flow, &Poly::var(pointer)) else {
        return Vec::new();
    };
    let mut ranges = Vec::new();
    for store in &function.assigns {
        if let Root::Pointer { base, offset, .. } = &store.location.root
            && let Some(Step::Index { low, high, .. }) = store.location.steps.first()
            && low != high
            && own_base.is_some()
            && flow.at_start(base) == own_base
            && let Some(low) = flow.at_start(&(offset + low))
            && let Some(high) = flow.at_start(&(offset + high))
        {
            ranges.push([low, high].map(|end| flow.plain(&(&end - &own_offset))));
        }
    }
    ranges
}

/// The end of the first such range, as a clause would write it.
fn last_assigned_index(
    function: &Function,
    flow: &mut Flow,
    vocabulary: &Vocabulary<'_>,
    pointer: Var,
) -> Option<Poly> {
    let [_, end] = assigned_ranges(function, flow, vocabulary, pointer)
        .into_iter()
        .next()?;
    let named = Namer::new(flow, vocabulary, &Default::default()).term(&end)?;
    let is_steady =
        |var: Var| vocabulary.can_state(&flow.vars, var) && !vocabulary.varies(&flow.vars, var);
    (named.occurrences().all(is_steady) && vocabulary.term_text(flow, &named).is_some())
        .then_some(named)
}
