//! Finds the invariants, frames and variants of a function's loops. It knows no C syntax.
//!
//! [`flow`] runs the function on symbols. The [`search`] guesses clauses, the [`prover`] keeps those
//! that are inductive, and [`selection`] those worth printing. [`attempt`] runs these phases in order.

mod advice;
mod attempt;
mod bodies;
mod candidates;
mod clauses;
mod contents;
mod contracts;
mod equalities;
mod flow;
mod frames;
mod goals;
mod hypotheses;
pub mod limits;
mod origin;
mod prover;
mod report;
mod samples;
mod scaling;
mod search;
mod selection;
mod unknowns;
mod variant;
mod vocabulary;

pub use contracts::{obstacles, obstacles_in_loops};

use crate::findings::{GoalReport, LoopFindings};
use crate::ir::{Function, InferredContract, LoopId, Obstacle};
use crate::settings::Settings;
use hypotheses::Hypotheses;

/// What every phase is given.
#[derive(Clone, Copy)]
struct Task<'f> {
    function: &'f Function,
    settings: &'f Settings,
    /// Whether a name means something at a loop, so that no ghost or bound variable can have it.
    is_taken: &'f dyn Fn(&str, LoopId) -> bool,
}

/// What is found for one function.
pub struct Inference {
    /// One entry for each loop, without its place.
    pub loops: index_vec::IndexVec<LoopId, LoopFindings>,
    pub goals: Vec<GoalReport>,
    /// For a helper, its contract or why it has none.
    pub contract: Option<Result<InferredContract, Obstacle>>,
    /// Whether the last loop may be reached, which it cannot under contradictory preconditions.
    reaches_its_goals: bool,
    /// The variables that one loop multiplies and a later one divides.
    scalings: Vec<scaling::Scaling>,
    work: u64,
}

/// `is_taken` tells which names a ghost cannot have.
pub fn infer(
    function: &Function,
    settings: &Settings,
    is_taken: &dyn Fn(&str, LoopId) -> bool,
) -> Inference {
    let task = Task {
        function,
        settings,
        is_taken,
    };
    let mut inference = analyse(task);
    if let Some(better) = scaling::with_definitions(task, &inference) {
        inference = better;
    }
    if settings.explain && !inference.loops.is_empty() {
        add_advice(task, &mut inference);
    }
    inference
}

/// Makes attempts until one rests on no hypothesis that fails. Each that fails gives one up.
fn analyse(task: Task<'_>) -> Inference {
    let mut hypotheses = Hypotheses::new(task);
    loop {
        match attempt::run(task, &hypotheses) {
            Ok(inference) => return inference,
            Err(retraction) => hypotheses.retract(task.function, retraction),
        }
    }
}

/// Looks for the preconditions from which the open goals would follow.
fn add_advice(task: Task<'_>, inference: &mut Inference) {
    let settings = &Settings {
        explain: false,
        ..task.settings.clone()
    };
    let mut work = inference.work;
    advice::advise(task.function, &mut inference.goals, &mut |function| {
        if work > limits::ADVICE_WORK.most as u64 {
            return None;
        }
        let changed = analyse(Task {
            function,
            settings,
            ..task
        });
        work += changed.work;
        changed.reaches_its_goals.then_some(changed.goals)
    });
    for findings in &mut inference.loops {
        findings.goals.clone_from(&inference.goals);
    }
}
