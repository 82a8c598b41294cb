//! The wider search among scalars, for as long as one of the user's goals is not shown.

use super::{Search, ids};
use crate::algebra::{Poly, Var};
use crate::infer::bodies::Bodies;
use crate::infer::candidates::goals;
use crate::infer::clauses::{Candidate, ClauseId, Phase, Tier};
use crate::infer::flow::{Definition, PointId};
use crate::infer::goals::OpenGoal;
use crate::infer::limits;
use crate::infer::origin::{Origin, Role};
use crate::infer::prover::BIT_MEANING;

use crate::infer::vocabulary::Vocabulary;
use crate::ir::{Formula, LoopId, Relation, Variables};
use std::ops::Range;

const GOAL_AT_HEAD: Origin = Origin::step("goal-at-head").with_role(Role::Restatement);

/// The steps of the search, each tried only if those before it leave a goal open.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Goals,
    Templates,
    Sharing,
    BitMeaning,
}

impl Search<'_, '_> {
    pub(super) fn pursue_scalars(&mut self, stages: &[Stage]) {
        let nests = self.nests();
        self.clauses.is_eager = true;
        for &stage in stages {
            let open = self.open_goals();
            let Some(last) = open.iter().map(|goal| goal.point).max() else {
                break;
            };
            let is_before = |vocabulary: &&Vocabulary<'_>| vocabulary.sites.head.point <= last;
            let Some(nearest) = self.vocabularies.iter().flatten().rfind(is_before) else {
                break;
            };
            let Some(nest) = nests.iter().find(|nest| nest.contains(&nearest.id)) else {
                break;
            };
            if self.settings.kinds.bounds || matches!(stage, Stage::Goals | Stage::BitMeaning) {
                let count = self
                    .prover
                    .flow
                    .cuts
                    .last(&limits::GOAL_LOOPS, 0..nest.end.index())
                    .len();
                self.widen(stage, nest.end - count..nest.end, &open);
            }
        }
    }

    fn widen(&mut self, stage: Stage, loops: Range<LoopId>, open: &[OpenGoal]) {
        let excluded = self.clauses.restrictions.excluded.clone();
        let related: Vec<Var> = open
            .iter()
            .flat_map(|goal| goal.written.atoms())
            .flat_map(|atom| self.prover.flow.vars.leaves(&atom.poly))
            .filter(|&var| self.prover.flow.vars.location(var).is_some())
            .collect();
        let first_new = self.clauses.all.next_idx();
        for id in ids(&loops) {
            match stage {
                _ if !self.settings.kinds.bounds => {}
                Stage::Goals => {
                    for goal in open {
                        self.pull_back(id, goal.point, &goal.formula, &goal.written);
                    }
                    if self.settings.kinds.equalities {
                        self.guess(id, |guesser| guesser.offer_cases(Tier::Optional, &excluded));
                    }
                }
                Stage::Templates => {
                    self.guess(id, |guesser| guesser.offer_templates(&related));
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
            .for_each(|vocabulary| self.clauses.revive(self.prover, vocabulary));
        self.settle();
        if !self.open_goals().is_empty() {
            self.refine(loops);
        }
    }

    fn pull_back(&mut self, id: LoopId, point: PointId, formula: &Formula, written: &Formula) {
        let Some(vocabulary) = &self.vocabularies[id] else {
            return;
        };
        let flow = &mut self.prover.flow;
        let is_about_cell = written.mentions(|var| {
            flow.is_in_memory(var)
                && vocabulary.effects.changes(var)
                && vocabulary.effects.indexes_memory
        });
        let first_turn = first_turn(
            &mut flow.vars,
            vocabulary,
            &self.summaries[id].bodies,
            is_about_cell,
        );
        let mut found = goals::restated(&mut self.prover.flow, vocabulary, written)
            .map(|goal| goals::stronger_forms(&goal, &vocabulary.cuts))
            .unwrap_or_default();
        if self.prover.dominates(vocabulary.sites.head.point, point) {
            found.extend(goals::pulled_back(
                &mut self.prover.flow,
                vocabulary,
                point,
                formula,
            ));
        }
        for formula in found {
            if !formula.mentions(|var| self.prover.flow.vars.is_beyond_arithmetic(var)) {
                let mut candidate =
                    Candidate::new(formula.clone(), Tier::Optional).by(GOAL_AT_HEAD);
                if let Some(is_first) = &first_turn {
                    let once_run = Formula::any([is_first.clone(), formula]);
                    candidate = candidate
                        .or_else(Candidate::new(once_run, Tier::Optional).by(GOAL_AT_HEAD));
                }
                self.clauses.propose(self.prover, vocabulary, candidate);
            }
        }
    }

    /// What the new clauses of each loop need on entry becomes a goal for the loops before it.
    fn carry_back(&mut self, loops: Range<LoopId>, first_new: ClauseId) {
        for later in ids(&loops).rev() {
            let new = self.clauses.by_loop[later]
                .iter()
                .filter(|&&id| id >= first_new)
                .map(|&id| &self.clauses.all[id]);
            let needs = new.filter_map(|clause| {
                Some((
                    clause.obligation(Phase::Entry)?.clone(),
                    clause.formula.clone(),
                ))
            });
            for (need, written) in self.prover.flow.cuts.first(&limits::CARRIED_NEEDS, needs) {
                for id in self
                    .prover
                    .flow
                    .cuts
                    .first(&limits::CARRIED_LOOPS, ids(&(loops.start..later)).rev())
                {
                    self.pull_back(id, need.point, &need.formula, &written);
                }
            }
        }
    }

    /// Offers each loop the simple clauses that were tried on the others.
    fn share(&mut self, loops: Range<LoopId>) {
        let vars = &self.prover.flow.vars;
        let is_simple = |formula: &&Formula| {
            formula.atoms().len() <= 2
                && !formula.mentions(|var| vars.is_entry(var) || vars.is_beyond_arithmetic(var))
        };
        let tried = ids(&loops)
            .flat_map(|id| self.clauses.of_loop(id))
            .map(|clause| &clause.formula);
        let mut shared: Vec<Formula> = tried.filter(is_simple).cloned().collect();
        shared.sort_by_key(|formula| formula.as_relation(Relation::Zero).is_none());
        for vocabulary in self.vocabularies[loops].iter().flatten() {
            for formula in vocabulary.cuts.first(&limits::SHARED_CLAUSES, &shared) {
                self.clauses.propose(
                    self.prover,
                    vocabulary,
                    Candidate::new(formula.clone(), Tier::Optional)
                        .by(Origin::step("shared-clause")),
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

/// A condition that singles out the first iteration, which may set things up. It is one of the
/// body's own, or for a goal about a cell that the loop fills, that its counter has not moved.
fn first_turn(
    vars: &mut Variables,
    vocabulary: &Vocabulary<'_>,
    bodies: &Bodies,
    is_about_cell: bool,
) -> Option<Formula> {
    for guard in bodies.all.iter().flat_map(|body| &body.guards) {
        let holds_at_entry = vocabulary
            .at_entry(vars, &guard.poly)
            .is_some_and(|start| start.is_zero());
        if guard.relation == Relation::Zero && holds_at_entry {
            return Some(guard.clone().into());
        }
    }
    if !is_about_cell {
        return None;
    }
    let guard = bodies.all.first()?.guards.first()?;
    let counter = Poly::var(*vocabulary.moving(vars, &guard.poly).first()?);
    Some(Formula::equal(
        &counter,
        &vocabulary.at_entry(vars, &counter)?,
    ))
}
