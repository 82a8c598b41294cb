//! The wider search among scalars, for as long as one of the user's goals is not shown.

use super::OpenGoal;
use crate::algebra::{Poly, Var};
use crate::infer::bodies::Bodies;
use crate::infer::candidates::goals;
use crate::infer::clauses::{Candidate, Tier};
use crate::infer::flow::Definition;
use crate::infer::limits;
use crate::infer::prover::BIT_MEANING;
use crate::infer::search::Search;
use crate::infer::vocabulary::Vocabulary;
use crate::ir::{Formula, LoopId, Relation, Variables};
use std::ops::Range;

/// The steps of the search, each tried only if those before it leave a goal open.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Goals,
    Templates,
    Sharing,
    BitMeaning,
}

impl Search<'_> {
    pub(super) fn pursue_scalars(&mut self, stages: &[Stage]) {
        let nests = self.nests();
        self.clauses.is_eager = true;
        for &stage in stages {
            let open = self.open_goals();
            let Some(last) = open.iter().map(|goal| goal.point).max() else {
                break;
            };
            let is_before = |words: &&Vocabulary<'_>| words.sites.head.point <= last;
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
                    .last(&limits::GOAL_LOOPS, 0..nest.end)
                    .len();
                self.widen(stage, nest.end - count..nest.end, &open);
            }
        }
    }

    fn widen(&mut self, stage: Stage, loops: Range<LoopId>, open: &[OpenGoal]) {
        let excluded = self.clauses.excluded.clone();
        let related: Vec<Var> = open
            .iter()
            .flat_map(|goal| goal.written.atoms())
            .flat_map(|atom| self.prover.flow.vars.leaves(&atom.poly))
            .filter(|&var| self.prover.flow.vars.location(var).is_some())
            .collect();
        let first_new = self.clauses.all.len();
        for id in loops.clone().filter(|_| self.settings.kinds.bounds) {
            match stage {
                Stage::Goals => {
                    for goal in open {
                        self.pull_back(id, goal.point, &goal.formula, &goal.written);
                    }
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
        let flow = &mut self.prover.flow;
        let is_about_cell = written.mentions(|var| {
            flow.is_in_memory(var) && words.effects.changes(var) && words.effects.indexes_memory
        });
        let first_turn = first_turn(
            &mut flow.vars,
            words,
            &self.studies[id].bodies,
            is_about_cell,
        );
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
                let mut candidate =
                    Candidate::new(formula.clone(), Tier::Optional).by("goal-at-head");
                if let Some(is_first) = &first_turn {
                    let once_run = Formula::any([is_first.clone(), formula]);
                    candidate = candidate
                        .or_else(Candidate::new(once_run, Tier::Optional).by("goal-at-head"));
                }
                self.clauses.propose(&mut self.prover, words, candidate);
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
            for (need, written) in self.prover.flow.cuts.first(&limits::CARRIED_NEEDS, needs) {
                (loops.start..later)
                    .rev()
                    .take(2)
                    .for_each(|id| self.pull_back(id, need.point, &need.formula, &written));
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
        let tried = loops
            .clone()
            .flat_map(|id| self.clauses.of_loop(id))
            .map(|clause| &clause.formula);
        let mut shared: Vec<Formula> = tried.filter(is_simple).cloned().collect();
        shared.sort_by_key(|formula| formula.as_relation(Relation::Zero).is_none());
        for words in self.vocabularies[loops].iter().flatten() {
            for formula in words.cuts.first(&limits::SHARED_CLAUSES, &shared) {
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

/// A condition that singles out the first iteration, which may set things up. It is one of the
/// body's own, or for a goal about a cell that the loop fills, that its counter has not moved.
fn first_turn(
    vars: &mut Variables,
    words: &Vocabulary<'_>,
    bodies: &Bodies,
    is_about_cell: bool,
) -> Option<Formula> {
    for guard in bodies.all.iter().flat_map(|body| &body.guards) {
        let holds_at_entry = words
            .at_entry(vars, &guard.poly)
            .is_some_and(|start| start.is_zero());
        if guard.relation == Relation::Zero && holds_at_entry {
            return Some(guard.clone().into());
        }
    }
    let guard = bodies
        .all
        .first()?
        .guards
        .first()
        .filter(|_| is_about_cell)?;
    let counter = Poly::var(*words.moving(vars, &guard.poly).first()?);
    Some(Formula::equal(&counter, &words.at_entry(vars, &counter)?))
}
