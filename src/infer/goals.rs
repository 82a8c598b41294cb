//! The wider search, for as long as one of the user's goals is not shown.

use super::candidates::goals;
use super::clauses::{Candidate, Obligation, Status, Tier};
use super::contents::rules::Stage as ContentStage;
use super::flow::{Definition, Kind};
use super::prover::{BIT_MEANING, Effort};
use super::search::Search;
use super::vocabulary::Vocabulary;
use crate::algebra::Var;
use crate::ir::{Formula, GoalId, LoopId, Relation, Terms};
use std::ops::Range;

/// The loops before a goal that the wider search looks at.
const MAX_GOAL_LOOPS: usize = 10;
const MAX_CONTENT_NESTS: usize = 16;
const MAX_OPEN_GOALS: usize = 32;
const MAX_CARRIED_NEEDS: usize = 16;

/// The steps of the search, each tried only if those before it leave a goal open.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Goals,
    Templates,
    Sharing,
    BitMeaning,
}

/// One conjunct of something that the user wants proved.
pub struct Goal {
    pub id: GoalId,
    /// As the user wrote it, over variables.
    pub written: Formula,
    pub obligation: Obligation,
}

impl Goal {
    pub fn is_shown(&self) -> bool {
        self.obligation.support.is_some()
    }
}

impl Search<'_> {
    /// Widens the search among scalars. Where the annotations speak of memory, it only proves the
    /// optional bounds, on which the clauses about contents rest.
    pub(super) fn pursue_scalar_goals(&mut self) {
        let flow = &self.prover.flow;
        let goals = flow.goals.iter().filter(|goal| !goal.formula.is_true());
        self.goals = goals
            .map(|goal| Goal {
                id: goal.id,
                written: goal.written.clone(),
                obligation: Obligation::new(goal.point, goal.formula.clone(), Effort::Thorough),
            })
            .collect();
        let says_contents = |formula: &Formula| {
            formula.mentions(|symbol| flow.compound(symbol).is_some() && flow.says_contents(symbol))
        };
        let indexes_memory = self
            .vocabularies
            .iter()
            .flatten()
            .any(|words| words.effects.indexes_memory);
        self.has_contents = self.settings.kinds.contents
            && (self
                .goals
                .iter()
                .any(|goal| indexes_memory || says_contents(&goal.obligation.formula))
                || flow.points.iter().any(
                    |point| matches!(&point.kind, Kind::Contract(fact) if says_contents(fact)),
                )
                || self
                    .clauses
                    .all
                    .iter()
                    .any(|clause| clause.is_about_contents));
        if self.has_contents {
            self.pursue_goals(&[Stage::Goals]);
        } else {
            self.pursue_goals(&[
                Stage::Goals,
                Stage::Templates,
                Stage::Sharing,
                Stage::BitMeaning,
            ]);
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
        if self.goals.is_empty() && !has_user_clause {
            self.clauses.is_eager = false;
            return self.summarise_contents(&nests);
        }
        if !self.has_contents {
            return;
        }
        for stage in [
            ContentStage::Goals,
            ContentStage::Code,
            ContentStage::Combinations,
        ] {
            self.prover.renew_budget();
            let open: Vec<_> = self
                .open_goals()
                .into_iter()
                .map(|goal| (goal.0, goal.1))
                .collect();
            if std::env::var_os("PILAT_TRACE").is_some() {
                eprintln!("STAGE {stage:?}: {} open", open.len());
            }
            let Some(last) = open.iter().map(|goal| goal.0).max() else {
                break;
            };
            let is_before = |nest: &&Range<LoopId>| {
                self.prover.flow.loops[nest.start]
                    .as_ref()
                    .is_some_and(|sites| sites.entry.point <= last)
            };
            let before: Vec<Range<LoopId>> = nests.iter().filter(is_before).cloned().collect();
            self.pursue_contents(
                stage,
                &before[before.len().saturating_sub(MAX_CONTENT_NESTS)..],
                &open,
            );
            if stage == ContentStage::Code && self.has_open_scalar_goal() {
                self.pursue_goals(&[Stage::Goals]);
            }
        }
        if self.has_open_scalar_goal() {
            self.pursue_goals(&[Stage::Templates, Stage::Sharing, Stage::BitMeaning]);
        }
        self.try_terminators(&nests);
        if std::env::var_os("PILAT_TRACE").is_some() {
            eprintln!("END: {} open", self.open_goals().len());
        }
    }

    fn has_open_scalar_goal(&mut self) -> bool {
        let open = self.open_goals();
        open.iter().any(|goal| {
            !goal
                .2
                .mentions(|var| self.prover.flow.vars.is_beyond_arithmetic(var))
        })
    }

    fn pursue_goals(&mut self, stages: &[Stage]) {
        let nests = self.nests();
        self.clauses.is_eager = true;
        self.prover.renew_budget();
        for &stage in stages {
            let open = self.open_goals();
            let Some(last) = open.iter().map(|goal| goal.0).max() else {
                break;
            };
            let is_before = |words: &&Vocabulary<'_>| words.sites.head.point <= last;
            let Some(nearest) = self.vocabularies.iter().flatten().rfind(is_before) else {
                break;
            };
            let Some(end) = nests
                .iter()
                .find(|nest| nest.contains(&nearest.id))
                .map(|nest| nest.end)
            else {
                break;
            };
            if self.settings.kinds.bounds || matches!(stage, Stage::Goals | Stage::BitMeaning) {
                self.widen(stage, end.saturating_sub(MAX_GOAL_LOOPS)..end, &open);
            }
        }
        self.prover.renew_budget();
        self.open_goals();
    }

    /// The goals and the user's invariants that are not shown yet: where, over symbols, and as written.
    fn open_goals(&mut self) -> Vec<(usize, Formula, Formula)> {
        let mut open = Vec::new();
        for goal in &mut self.goals {
            if !goal.is_shown() && !goal.obligation.prove(&mut self.prover) {
                open.push((
                    goal.obligation.point,
                    goal.obligation.formula.clone(),
                    goal.written.clone(),
                ));
            }
        }
        for clause in self
            .clauses
            .all
            .iter()
            .filter(|clause| clause.tier == Tier::User && clause.status == Status::Failed)
        {
            open.extend(
                clause
                    .obligations
                    .iter()
                    .map(|part| (part.point, part.formula.clone(), clause.formula.clone())),
            );
        }
        open.truncate(MAX_OPEN_GOALS);
        open
    }

    fn widen(&mut self, stage: Stage, loops: Range<LoopId>, open: &[(usize, Formula, Formula)]) {
        let excluded = self.clauses.excluded.clone();
        let related: Vec<Var> = open
            .iter()
            .flat_map(|goal| goal.2.atoms())
            .flat_map(|atom| self.prover.flow.vars.leaves(&atom.poly))
            .filter(|&var| self.prover.flow.vars.location(var).is_some())
            .collect();
        let first_new = self.clauses.all.len();
        for id in loops.clone().filter(|_| self.settings.kinds.bounds) {
            match stage {
                Stage::Goals => {
                    open.iter().for_each(|(point, formula, written)| {
                        self.pull_back(id, *point, formula, written)
                    });
                    if self.settings.kinds.equalities {
                        self.outline(id, None, |outline| {
                            outline.offer_cases(Tier::Optional, &excluded)
                        });
                    }
                }
                Stage::Templates => {
                    self.outline(id, None, |outline| outline.offer_templates(&related));
                }
                _ => {}
            }
        }
        match stage {
            Stage::Goals => self.carry_back(loops.clone(), first_new),
            Stage::Sharing => self.share(loops.clone()),
            Stage::BitMeaning if self.has_bit_operation() => {
                self.prover.set_active(BIT_MEANING, true)
            }
            Stage::BitMeaning => return,
            _ => {}
        }
        self.vocabularies[loops.clone()]
            .iter()
            .flatten()
            .for_each(|words| self.clauses.revive(&mut self.prover, words));
        self.clauses.settle(&mut self.prover, &self.vocabularies);
        if !self.open_goals().is_empty() {
            self.refine(loops);
        }
    }

    fn pull_back(&mut self, id: LoopId, point: usize, formula: &Formula, written: &Formula) {
        let Some(words) = &self.vocabularies[id] else {
            return;
        };
        let mut found = goals::restated(&mut self.prover.flow, words, written)
            .map(|goal| goals::stronger_forms(&goal))
            .unwrap_or_default();
        if self.prover.dominates(words.sites.head.point, point) {
            found.extend(goals::pulled_back(
                &mut self.prover.flow,
                words,
                point,
                formula,
            ));
        }
        for formula in found {
            if !formula.mentions(|var| self.prover.flow.vars.is_beyond_arithmetic(var)) {
                self.clauses.propose(
                    &mut self.prover,
                    words,
                    Candidate::new(formula, Tier::Optional).by("goal-at-head"),
                );
            }
        }
    }

    /// What the new clauses of each loop need on entry becomes a goal for the loops before it.
    fn carry_back(&mut self, loops: Range<LoopId>, first_new: usize) {
        for later in loops.clone().rev() {
            let new = self.clauses.by_loop[later]
                .iter()
                .filter(|&&id| id >= first_new)
                .map(|&id| &self.clauses.all[id]);
            let needs = new.filter_map(|clause| {
                Some((clause.obligations.first()?.clone(), clause.formula.clone()))
            });
            for (need, written) in needs.take(MAX_CARRIED_NEEDS).collect::<Vec<_>>() {
                (loops.start..later)
                    .rev()
                    .take(2)
                    .for_each(|id| self.pull_back(id, need.point, &need.formula, &written));
            }
        }
    }

    /// Offers each loop the simple clauses that were tried on the others.
    fn share(&mut self, loops: Range<LoopId>) {
        const MAX_SHARED: usize = 120;
        let vars = &self.prover.flow.vars;
        let is_simple = |formula: &&Formula| {
            formula.atoms().len() <= 2
                && !formula.mentions(|var| vars.is_entry(var) || vars.is_beyond_arithmetic(var))
        };
        let tried = loops
            .clone()
            .flat_map(|id| self.clauses.of_loop(id))
            .map(|clause| &clause.formula);
        let mut shared: Vec<Formula> = tried.filter(is_simple).cloned().collect();
        shared.sort_by_key(|formula| formula.as_relation(Relation::Zero).is_none());
        for words in self.vocabularies[loops].iter().flatten() {
            for formula in shared.iter().take(MAX_SHARED) {
                self.clauses.propose(
                    &mut self.prover,
                    words,
                    Candidate::new(formula.clone(), Tier::Optional).by("shared-clause"),
                );
            }
        }
    }

    fn has_bit_operation(&self) -> bool {
        use Definition::{Bits, Quotient};
        let symbols = &self.prover.flow.symbols;
        symbols.iter().any(|symbol| {
            matches!(
                symbol.definition,
                Bits { .. }
                    | Quotient {
                        rounding: crate::ir::Rounding::Down,
                        ..
                    }
            )
        })
    }
}
