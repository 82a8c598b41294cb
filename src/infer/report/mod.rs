//! Turns what the other phases have found into the text of each loop's findings.

mod checks;
mod gains;
mod gaps;
pub mod goals;
mod guesses;
mod pointers;
mod text;

pub use checks::checks;

use super::Task;
use super::frames::Frames;
use super::prover::Prover;
use super::search::Invariants;
use super::selection::Selection;
use super::variant::Variants;
use super::vocabulary::Vocabulary;
use crate::acsl::print::Printer;
use crate::findings::{Assumed, Check, Gap, LoopFindings, Missing};
use crate::ir::{LoopId, Obstacle};
use index_vec::IndexVec;

/// The most variables that the quantifiers of one clause can bind.
const BOUND_NAMES: usize = 4;

/// What the phases have returned.
#[derive(Clone, Copy)]
pub struct Results<'r> {
    pub invariants: &'r Invariants<'r>,
    pub selections: &'r IndexVec<LoopId, Selection>,
    pub frames: &'r Frames,
    pub variants: &'r Variants,
    /// For each loop, why it has no `loop assigns`.
    pub unframed: &'r IndexVec<LoopId, Option<Obstacle>>,
}

/// The report on one loop, while it is written.
struct Report<'r> {
    task: Task<'r>,
    prover: &'r mut Prover,
    results: Results<'r>,
    id: LoopId,
    vocabulary: &'r Vocabulary<'r>,
    bound_names: Vec<String>,
    found: &'r mut LoopFindings,
}

pub fn findings(
    task: Task<'_>,
    prover: &mut Prover,
    results: Results<'_>,
    checks: IndexVec<LoopId, Vec<Check>>,
) -> IndexVec<LoopId, LoopFindings> {
    let invariants = results.invariants;
    let mut all = IndexVec::new();
    let mut ghosts = text::GhostNames::default();
    for (id, checks) in checks.into_iter_enumerated() {
        let mut found = LoopFindings {
            checks,
            ..LoopFindings::default()
        };
        if let Some(vocabulary) = &invariants.vocabularies[id] {
            let bound_names = bound_names(task, id);
            let mut report = Report {
                task,
                prover,
                results,
                id,
                vocabulary,
                bound_names,
                found: &mut found,
            };
            report.write_clauses(&mut ghosts);
            if invariants.goals.iter().any(|goal| !goal.is_shown()) {
                report.list_guesses();
            }
            report.explain_gaps();
            if task.settings.kinds.equalities {
                report.offer_assumptions();
            }
        } else {
            found.gaps.push(Gap {
                missing: Missing::Loop,
                code: "unreachable",
                message: "the loop is never reached".to_owned(),
            });
        }
        all.push(found);
    }
    if let Some(first) = invariants.vocabularies.iter().flatten().next() {
        all[first.id].gaps.extend(goals::omissions(task.function));
        add_assumptions(task, prover, invariants, first.id, &mut all);
    }
    all
}

fn bound_names(task: Task<'_>, id: LoopId) -> Vec<String> {
    let usual = ["k", "j", "m", "p", "q", "r", "u", "v"].map(str::to_owned);
    let names = usual
        .into_iter()
        .chain((1..).map(|number| format!("k{number}")));
    names
        .filter(|name| !(task.is_taken)(name, id))
        .take(BOUND_NAMES)
        .collect()
}

/// Gives each assumption that a proof uses to the nearest loop around it that is annotated, or else
/// to the `first` such loop.
fn add_assumptions(
    task: Task<'_>,
    prover: &Prover,
    invariants: &Invariants<'_>,
    first: LoopId,
    all: &mut IndexVec<LoopId, LoopFindings>,
) {
    for &(index, premise) in &prover.assumptions {
        let assumption = &task.function.assumptions[index];
        if prover.is_active(premise)
            && let Some(predicate) = Printer::plain(&prover.flow.vars).formula(&assumption.formula)
        {
            let mut around = std::iter::successors(Some(assumption.within), |&id| {
                task.function.loops[id].parent
            });
            let id = around
                .find(|&id| invariants.vocabularies[id].is_some())
                .unwrap_or(first);
            all[id].assumed.push(Assumed {
                offset: assumption.offset,
                predicate,
            });
        }
    }
}
