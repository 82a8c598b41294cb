//! Variants: a term that is at least zero when an iteration starts that comes back, and that the
//! iteration decreases.
//!
//! Most loops get theirs from a cheap [`guess`]. For the others, the [`slice`] that decides when the
//! loop ends is cut into [`paths`], and a [`ranking`] of those is synthesised, if need be with case
//! [`splits`] and [`support`]ing invariants. [`fold`] makes one term of it and has it proved. If a
//! path has a [`lasso`] there is no ranking, and the [`remark`] says so.

mod constraints;
mod fold;
mod guess;
mod lasso;
mod limits;
mod paths;
mod ranking;
mod remark;
mod slice;
mod splits;
mod support;
mod synthesis;
mod term;
#[cfg(test)]
mod tests;
mod transition;

pub use remark::Doubt;
pub use term::Variant;

use super::Task;
use super::clauses::{Clauses, Obligation};
use super::prover::Prover;
use super::search::{Invariants, LoopSummary};
use super::vocabulary::{Vocabularies, Vocabulary};
use crate::ir::LoopId;
use index_vec::IndexVec;

/// A variant, with the proofs that it rests on.
pub type Proved = (Variant, Vec<Obligation>);

/// For each loop, its variant or why it has none.
pub type Variants = IndexVec<LoopId, Result<Proved, Doubt>>;

/// The search for the variant of one loop. It may prove further invariants.
struct Finder<'s, 'f> {
    task: Task<'f>,
    prover: &'s mut Prover,
    clauses: &'s mut Clauses,
    vocabularies: &'s Vocabularies<'f>,
    vocabulary: &'s Vocabulary<'f>,
    summary: &'s LoopSummary,
}

pub fn find<'f>(task: Task<'f>, prover: &mut Prover, invariants: &mut Invariants<'f>) -> Variants {
    let mut variants = Variants::new();
    for (id, source) in task.function.loops.iter_enumerated() {
        let mut variant = Err(Doubt::default());
        if task.settings.kinds.variants
            && !source.user.has_variant
            && let Some(vocabulary) = &invariants.vocabularies[id]
            && let Some(back) = &vocabulary.sites.back
        {
            let effects = &vocabulary.effects;
            let is_on_memory = effects.indexes_memory || effects.unlisted.is_some();
            let (mut work, left, start) =
                (limits::MAX_WORK, prover.work_left(), prover.work_done());
            if is_on_memory && invariants.goals.is_empty() && !invariants.has_contents {
                work = limits::MAX_WORK_ON_MEMORY;
                prover.limit_budget(left.min(work as u64));
            }
            let mut finder = Finder {
                task,
                prover,
                clauses: &mut invariants.clauses,
                vocabularies: &invariants.vocabularies,
                vocabulary,
                summary: &invariants.summaries[id],
            };
            variant = match finder.guess_variant() {
                Some(guessed) => Ok(guessed),
                None => synthesis::synthesise(finder, back, work),
            };
            prover.limit_budget(left.saturating_sub(prover.work_done() - start));
        }
        variants.push(variant);
    }
    variants
}
