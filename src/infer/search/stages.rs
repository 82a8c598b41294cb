//! The order in which the search widens, for as long as one of the user's goals is open.

use super::Search;
use super::scalar_goals::Stage as ScalarStage;
use crate::infer::clauses::Tier;
use crate::infer::contents::rules::Stage;
use crate::infer::flow::Kind;
use crate::infer::goals::{self, OpenGoal};
use crate::infer::limits;
use crate::infer::prover::Prover;
use crate::ir::{Formula, GoalKind, LoopId};
use std::ops::Range;

impl Search<'_, '_> {
    /// Widens the search among scalars. Where the annotations speak of memory, it only proves the
    /// optional bounds, on which the clauses about contents rest.
    pub(super) fn pursue_scalar_goals(&mut self) {
        *self.goals = goals::list(self.prover, self.clauses);
        self.has_contents = self.settings.kinds.contents && self.speaks_of_contents();
        self.prover.renew_budget();
        if self.has_contents {
            self.pursue_scalars(&[ScalarStage::Goals]);
        } else {
            self.pursue_scalars(&[
                ScalarStage::Goals,
                ScalarStage::Templates,
                ScalarStage::Sharing,
                ScalarStage::BitMeaning,
            ]);
            self.prover.renew_budget();
            self.open_goals();
        }
    }

    /// Finds the clauses about contents that the goals need, or with no goal a summary.
    pub(super) fn pursue_contents_goals(&mut self) {
        let nests = self.nests();
        let has_user_clause = self
            .clauses
            .all
            .iter()
            .any(|clause| clause.tier == Tier::User);
        self.prover.reads_memory = self.has_contents;
        self.prover.renew_budget();
        if !has_user_clause && self.lacks_guidance() {
            let was_eager = std::mem::take(&mut self.clauses.is_eager);
            self.summarise_contents(&nests);
            self.clauses.is_eager = was_eager;
        }
        if !self.has_contents || (self.goals.is_empty() && !has_user_clause) {
            return;
        }
        goals::forget_tries(self.goals);
        self.pursue_by_stages(&nests);
        self.try_terminators(&nests);
    }

    fn pursue_by_stages(&mut self, nests: &[Range<LoopId>]) {
        let loops = self.function.loops.len().clamp(1, limits::GOAL_NESTS.most);
        let (share, start) = (
            (loops * limits::STAGE_WORK.most) as u64,
            self.prover.work_done(),
        );
        let is_within = |prover: &Prover, limit| {
            let spent_per_loop = (prover.work_done() - start) as usize / loops;
            prover.flow.cuts.has_room(limit, spent_per_loop)
        };
        for stage in [
            Stage::Goals,
            Stage::Variations,
            Stage::Code,
            Stage::Partitions,
            Stage::Combinations,
        ] {
            self.prover.renew_budget();
            let open = self.open_goals();
            let Some(last) = open.iter().map(|goal| goal.point).max() else {
                return;
            };
            if stage == Stage::Combinations
                && !is_within(self.prover, &limits::WORK_BEFORE_WIDE_NET)
            {
                break;
            }
            let flow = &self.prover.flow;
            let is_before = |nest: &Range<LoopId>| {
                flow.loops[nest.start]
                    .as_ref()
                    .is_some_and(|sites| sites.entry.point <= last)
            };
            let before = flow.cuts.last(
                &limits::GOAL_NESTS,
                nests.iter().filter(|nest| is_before(nest)).cloned(),
            );
            if stage == Stage::Partitions {
                self.pursue_scalars_between(&[ScalarStage::Templates], &before, share);
                if self.open_goals().is_empty() {
                    return;
                }
            }
            self.pursue_contents(stage, &before, &open, share);
            if self.prover.work_left() == 0 {
                self.prover.flow.cuts.note(&limits::STAGE_WORK);
            }
            if stage == Stage::Code && self.has_open_scalar_goal() {
                self.pursue_scalars_between(&[ScalarStage::Goals], &before, share);
            } else if stage == Stage::Combinations && self.has_open_scalar_goal() {
                self.pursue_scalars_between(
                    &[
                        ScalarStage::Templates,
                        ScalarStage::Sharing,
                        ScalarStage::BitMeaning,
                    ],
                    &before,
                    share,
                );
            }
        }
        self.prover.renew_budget();
        if !self.open_goals().is_empty()
            && is_within(self.prover, &limits::WORK_BEFORE_SECOND_TRIES)
        {
            self.prover.limit_budget(2 * share);
            self.persevere(nests);
            self.prover.renew_budget();
            self.open_goals();
        }
    }

    /// Widens the search among scalars, and retries the clauses about contents if that proves any.
    fn pursue_scalars_between(
        &mut self,
        stages: &[ScalarStage],
        nests: &[Range<LoopId>],
        budget: u64,
    ) {
        let proofs = self.clauses.proof_count();
        self.prover.limit_budget(budget);
        self.pursue_scalars(stages);
        if self.clauses.proof_count() == proofs || self.open_goals().is_empty() {
            return;
        }
        for nest in nests {
            for vocabulary in self.vocabularies[nest.clone()].iter().flatten() {
                self.clauses.revive_contents(self.prover, vocabulary);
            }
            self.settle();
        }
    }

    pub(super) fn open_goals(&mut self) -> Vec<OpenGoal> {
        goals::try_open(self.goals, self.prover, self.clauses, self.has_contents)
    }

    fn speaks_of_contents(&self) -> bool {
        let flow = &self.prover.flow;
        let says_contents = |formula: &Formula| !flow.is_arithmetic(formula);
        let indexes_memory = self
            .vocabularies
            .iter()
            .flatten()
            .any(|vocabulary| vocabulary.effects.indexes_memory);
        self.goals
            .iter()
            .any(|goal| indexes_memory || says_contents(&goal.obligation.formula))
            || flow
                .points
                .iter()
                .any(|point| matches!(&point.kind, Kind::Contract(fact) if says_contents(fact)))
            || self
                .clauses
                .all
                .iter()
                .any(|clause| clause.is_about_contents)
    }

    /// Whether the function has no goal of its own to say which clauses matter, or one that was
    /// not read.
    fn lacks_guidance(&self) -> bool {
        let is_own = |kind: GoalKind| matches!(kind, GoalKind::Postcondition | GoalKind::Assertion);
        let written = &self.function.goals;
        written
            .iter()
            .any(|goal| goal.unread.is_some() && is_own(goal.kind))
            || self.goals.iter().all(|goal| !is_own(written[goal.id].kind))
    }

    fn has_open_scalar_goal(&mut self) -> bool {
        let open = self.open_goals();
        let flow = &self.prover.flow;
        open.iter().any(|goal| {
            flow.is_arithmetic(&goal.formula)
                || !goal
                    .written
                    .mentions(|var| flow.vars.is_beyond_arithmetic(var))
        })
    }
}
