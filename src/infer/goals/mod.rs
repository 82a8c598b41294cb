//! The user's goals, and the order in which the search widens for as long as one is open.

mod scalars;

use super::clauses::{Obligation, Status, Tier};
use super::contents::rules::Stage;
use super::flow::{Kind, PointId};
use super::limits;
use super::prover::{Effort, FactId, Prover};
use super::search::Search;
use crate::ir::{Formula, GoalId, GoalKind, LoopId, Terms};
use scalars::Stage as ScalarStage;
use std::ops::Range;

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

/// A goal, or a part of one of the user's invariants, that is not shown yet.
pub struct OpenGoal {
    pub point: PointId,
    /// Over symbols.
    pub formula: Formula,
    pub written: Formula,
}

impl Goal {
    pub fn is_hint(&self) -> bool {
        self.hint.is_some()
    }
    pub fn is_shown(&self) -> bool {
        self.obligation.support.is_some()
    }
}

/// Runs some proofs of goals as WP would, which takes each assertion for granted after its place.
pub fn with_assertions<T>(
    prover: &mut Prover,
    granted: &[FactId],
    work: impl FnOnce(&mut Prover) -> T,
) -> T {
    granted
        .iter()
        .for_each(|&premise| prover.set_active(premise, true));
    let result = work(prover);
    granted
        .iter()
        .for_each(|&premise| prover.set_active(premise, false));
    result
}

pub fn granted_assertions(goals: &[Goal]) -> Vec<FactId> {
    goals.iter().filter_map(|goal| goal.granted).collect()
}

impl Search<'_> {
    /// Widens the search among scalars. Where the annotations speak of memory, it only proves the
    /// optional bounds, on which the clauses about contents rest.
    pub(super) fn pursue_scalar_goals(&mut self) {
        self.list_goals();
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
        for goal in &mut self.goals {
            goal.tried_with = None;
        }
        self.pursue_by_stages(&nests);
        self.try_terminators(&nests);
    }

    fn pursue_by_stages(&mut self, nests: &[Range<LoopId>]) {
        let loops = self.function.loops.len().min(limits::GOAL_NESTS.most);
        let (share, start) = (
            (loops * limits::STAGE_WORK.most) as u64,
            self.prover.work_done(),
        );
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
            let spent = (self.prover.work_done() - start) as usize / loops;
            if stage >= Stage::Partitions
                && !self
                    .prover
                    .flow
                    .cuts
                    .has_room(&limits::WORK_BEFORE_WIDE_NET, spent)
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
        if !self.open_goals().is_empty() {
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
            for words in self.vocabularies[nest.clone()].iter().flatten() {
                self.clauses.revive_contents(&mut self.prover, words);
            }
            self.clauses.settle(&mut self.prover, &self.vocabularies);
        }
    }

    /// WP assumes an assertion in the code after it, and people write them to that end. One that a
    /// loop may meet is assumed only while it is proved, since a clause could rest on it.
    fn list_goals(&mut self) {
        let loops = self.prover.flow.loops.iter().flatten();
        let last_in_loop = loops
            .map(|sites| sites.back.as_ref().unwrap_or(&sites.head).point)
            .max();
        for stated in self.prover.flow.goals.clone() {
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
                let premise = self.prover.add_premise(point, stated.formula.clone());
                self.prover.set_active(premise, false);
                if Some(point) > last_in_loop {
                    goal.granted = Some(premise);
                } else {
                    goal.hint = Some(self.clauses.hints.len());
                    self.clauses
                        .hints
                        .push((obligation(Effort::Contents), premise));
                }
            }
            self.goals.push(goal);
        }
    }

    fn speaks_of_contents(&self) -> bool {
        let flow = &self.prover.flow;
        let says_contents = |formula: &Formula| !flow.is_arithmetic(formula);
        let indexes_memory = self
            .vocabularies
            .iter()
            .flatten()
            .any(|words| words.effects.indexes_memory);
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

    /// Tries the goals that more clauses have been proved for, and lists what is still open.
    fn open_goals(&mut self) -> Vec<OpenGoal> {
        let (mut open, proofs) = (Vec::new(), Some(self.clauses.proof_count()));
        // Until the contents are looked at, a goal in the user's logic is not worth a try.
        let is_early = self.has_contents && !self.prover.reads_memory;
        with_assertions(
            &mut self.prover,
            &granted_assertions(&self.goals),
            |prover| {
                for goal in self.goals.iter_mut().filter(|goal| !goal.is_shown()) {
                    if let Some((proof, _)) = goal
                        .hint
                        .map(|at| &self.clauses.hints[at])
                        .filter(|hint| prover.is_active(hint.1))
                    {
                        goal.obligation = proof.clone();
                        continue;
                    }
                    let flow = &prover.flow;
                    let is_logic = goal.obligation.formula.mentions(|symbol| {
                        flow.says_contents(symbol)
                            && !flow.is_plain_read(symbol)
                            && flow.compound(symbol).is_some()
                    });
                    let is_stale = self.has_contents && goal.tried_with == proofs;
                    if prover.work_left() > 0 {
                        goal.tried_with = proofs;
                    }
                    if is_stale || (is_early && is_logic) || !goal.obligation.prove(prover) {
                        open.push(OpenGoal {
                            point: goal.obligation.point,
                            formula: goal.obligation.formula.clone(),
                            written: goal.written.clone(),
                        });
                    } else if let Some(at) = goal.hint {
                        let (proof, premise) = &mut self.clauses.hints[at];
                        *proof = goal.obligation.clone();
                        prover.set_active(*premise, true);
                    }
                }
            },
        );
        for clause in self
            .clauses
            .all
            .iter()
            .filter(|clause| clause.tier == Tier::User && clause.status == Status::Failed)
        {
            for part in &clause.obligations {
                open.push(OpenGoal {
                    point: part.point,
                    formula: part.formula.clone(),
                    written: clause.formula.clone(),
                });
            }
        }
        self.prover.flow.cuts.first(&limits::OPEN_GOALS, open)
    }
}
