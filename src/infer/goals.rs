//! The user's goals, and which of them are shown so far.

use super::clauses::{Clauses, Obligation, Status, Tier};
use super::flow::{Flow, PointId};
use super::limits;
use super::prover::{Effort, FactId, Prover};
use crate::ir::{Formula, GoalId, Terms};

/// One conjunct of something that the user wants proved.
pub struct Goal {
    pub id: GoalId,
    /// As the user wrote it, over variables.
    pub written: Formula,
    pub obligation: Obligation,
    /// For an assertion after all loops, the premise that grants it to the goals after it.
    granted: Option<FactId>,
    /// For one that a loop may meet, its place among the hints.
    hint: Option<usize>,
    /// How many clauses had been proved when it was last tried.
    tried_with: Option<usize>,
}

impl Goal {
    pub fn is_hint(&self) -> bool {
        self.hint.is_some()
    }

    pub fn is_shown(&self) -> bool {
        self.obligation.support.is_some()
    }

    fn try_to_show(
        &mut self,
        prover: &mut Prover,
        clauses: &mut Clauses,
        has_contents: bool,
    ) -> bool {
        let proofs = Some(clauses.proof_count());
        let hint = self.hint.map(|at| &mut clauses.hints[at]);
        if let Some((proof, premise)) = &hint
            && prover.is_active(*premise)
        {
            self.obligation = proof.clone();
            return true;
        }
        let is_stale = has_contents && self.tried_with == proofs;
        if prover.work_left() > 0 {
            self.tried_with = proofs;
        }
        // Until the contents are looked at, a goal in the user's logic is not worth a try.
        let is_early = has_contents
            && !prover.reads_memory
            && uses_logic(&prover.flow, &self.obligation.formula);
        if is_stale || is_early || !self.obligation.prove(prover) {
            return false;
        }
        if let Some((proof, premise)) = hint {
            *proof = self.obligation.clone();
            prover.set_active(*premise, true);
        }
        true
    }
}

/// A goal, or a part of one of the user's invariants, that is not shown yet.
pub struct OpenGoal {
    pub point: PointId,
    /// Over symbols.
    pub formula: Formula,
    pub written: Formula,
}

/// The goals of a function.
///
/// WP assumes an assertion in the code after it, and people write them to that end. One that a loop
/// may meet becomes a hint, which is assumed only while it is proved, since a clause could rest on it.
pub fn list(prover: &mut Prover, clauses: &mut Clauses) -> Vec<Goal> {
    let loops = prover.flow.loops.iter().flatten();
    let last_in_loop = loops
        .map(|sites| sites.back.as_ref().unwrap_or(&sites.head).point)
        .max();
    let mut goals = Vec::new();
    for stated in prover.flow.goals.clone() {
        if stated.formula.is_true() {
            continue;
        }
        let obligation = |effort| Obligation::new(stated.point, stated.formula.clone(), effort);
        let mut goal = Goal {
            id: stated.id,
            written: stated.written.clone(),
            obligation: obligation(Effort::Thorough),
            granted: None,
            hint: None,
            tried_with: None,
        };
        if let Some(point) = stated.granted_at {
            let premise = prover.add_premise(point, stated.formula.clone());
            prover.set_active(premise, false);
            if Some(point) > last_in_loop {
                goal.granted = Some(premise);
            } else {
                goal.hint = Some(clauses.hints.len());
                clauses.hints.push((obligation(Effort::Contents), premise));
            }
        }
        goals.push(goal);
    }
    goals
}

/// The assertions that come after all loops. Only a goal can rest on them.
pub fn granted_assertions(goals: &[Goal]) -> Vec<FactId> {
    goals.iter().filter_map(|goal| goal.granted).collect()
}

/// Makes the next [`try_open`] try each goal, even if no clause has been proved since the last.
pub fn forget_tries(goals: &mut [Goal]) {
    for goal in goals {
        goal.tried_with = None;
    }
}

/// Tries the goals that are not shown yet, and lists what is still open.
pub fn try_open(
    goals: &mut [Goal],
    prover: &mut Prover,
    clauses: &mut Clauses,
    has_contents: bool,
) -> Vec<OpenGoal> {
    let mut open = Vec::new();
    prover.with_premises(&granted_assertions(goals), |prover| {
        for goal in goals.iter_mut() {
            if !goal.is_shown() && !goal.try_to_show(prover, clauses, has_contents) {
                open.push(OpenGoal::new(&goal.obligation, &goal.written));
            }
        }
    });
    for clause in &clauses.all {
        if clause.tier == Tier::User && clause.status == Status::Failed {
            open.extend(
                clause
                    .obligations
                    .iter()
                    .map(|part| OpenGoal::new(part, &clause.formula)),
            );
        }
    }
    prover.flow.cuts.first(&limits::OPEN_GOALS, open)
}

impl OpenGoal {
    fn new(obligation: &Obligation, written: &Formula) -> Self {
        Self {
            point: obligation.point,
            formula: obligation.formula.clone(),
            written: written.clone(),
        }
    }
}

/// Whether a formula says more of memory than single reads do.
fn uses_logic(flow: &Flow, formula: &Formula) -> bool {
    formula.mentions(|symbol| {
        flow.says_contents(symbol) && !flow.is_plain_read(symbol) && flow.compound(symbol).is_some()
    })
}
