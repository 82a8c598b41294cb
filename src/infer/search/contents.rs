//! Applies the rules about contents to the loops of a function, and has their guesses tried.

use super::{Search, ids};
use crate::infer::clauses::{Clause, ClauseId, Status, Tier};
use crate::infer::contents::naming::Namer;
use crate::infer::contents::rules::{Rule, Stage};
use crate::infer::contents::{self, known_reads};
use crate::infer::goals::OpenGoal;
use crate::infer::limits::{SUMMARISED_OPERATIONS, SUMMARY_WORK, SUMMARY_WORK_AMONG_CALLS};
use crate::infer::origin::Role;
use crate::ir::{Formula, LoopId};
use std::ops::Range;

/// The work of a loop's failed proofs from which on they weigh on the proofs of new guesses.
const DEAR_FAILURES: u64 = 40_000;

impl Search<'_, '_> {
    /// Says what each loop has done, for a function that has no goal to say what matters.
    pub(super) fn summarise_contents(&mut self, nests: &[Range<LoopId>]) {
        // Large programs are mostly functions that make calls, and few of those have a plain summary.
        let limit = if self.function.has_call {
            &SUMMARY_WORK_AMONG_CALLS
        } else {
            &SUMMARY_WORK
        };
        let is_too_large =
            self.function.has_call && self.function.body.len() > SUMMARISED_OPERATIONS.most;
        for id in nests.iter().flat_map(ids) {
            if !self.touches_arrays(id) {
                continue;
            }
            if let (true, Some(vocabulary)) = (is_too_large, &self.vocabularies[id]) {
                vocabulary.cuts.note(&SUMMARISED_OPERATIONS);
                continue;
            }
            let first = self.clauses.all.len();
            self.prover.limit_budget(limit.most as u64);
            self.apply_rules(id, &[], &|rule| rule.role.is_summary(), Tier::Core);
            if self.clauses.all.len() > first {
                self.apply_rules(
                    id,
                    &[],
                    &|rule| rule.role == Role::Background,
                    Tier::Support,
                );
                self.settle();
            }
            if let (0, Some(vocabulary)) = (self.prover.work_left(), &self.vocabularies[id]) {
                vocabulary.cuts.note(limit);
            }
        }
        self.prover.renew_budget();
    }

    /// Tries the rules of one stage on each nest, in the order of the text.
    pub(super) fn pursue_contents(
        &mut self,
        stage: Stage,
        nests: &[Range<LoopId>],
        goals: &[OpenGoal],
        budget: u64,
    ) {
        self.prover.limit_budget(budget);
        for nest in nests {
            let is_chosen = |rule: &Rule| rule.stage == stage || rule.role == Role::Inherited;
            // A joint try of a nest gets half of the work, and tries of single guesses the rest.
            let reserve = if ids(nest).len() > 1 {
                self.prover.work_left() / 2
            } else {
                0
            };
            self.prover.limit_budget(self.prover.work_left() - reserve);
            let first = self.clauses.all.next_idx();
            if stage >= Stage::Code
                && ids(nest).len() == 1
                && self.new_guesses_suffice(nest.start, goals, &is_chosen)
            {
                return;
            }
            self.try_rules(nest.clone(), goals, &is_chosen);
            self.prover.limit_budget(self.prover.work_left() + reserve);
            self.try_one_by_one(nest.clone(), first);
            if stage == Stage::Goals {
                self.retry_wrapping_equalities(nest.clone());
            }
            if stage == Stage::Code && self.learn_reads(nest.clone()) {
                self.refine(nest.clone());
                self.try_rules(nest.clone(), goals, &|rule| rule.stage == stage);
            }
        }
    }

    /// Gives the likeliest guesses that ran out of work a larger budget, now that the wrong ones are
    /// out of their way.
    pub(super) fn persevere(&mut self, nests: &[Range<LoopId>]) {
        for nest in nests {
            for vocabulary in self.vocabularies[nest.clone()].iter().flatten() {
                let is_likely =
                    |clause: &Clause| clause.tier == Tier::User || clause.origin.role.is_telling();
                self.clauses.persevere(self.prover, vocabulary, is_likely);
            }
            // What the inner loops took over from such a guess has fallen with it.
            for vocabulary in self.vocabularies[nest.clone()].iter().skip(1).flatten() {
                self.clauses.revive_inherited(self.prover, vocabulary);
            }
            self.settle();
        }
    }

    /// Tries the bounds that end a loop, which a variant needs even if no goal does.
    pub(super) fn try_terminators(&mut self, nests: &[Range<LoopId>]) {
        self.prover.renew_budget();
        for id in nests.iter().flat_map(ids) {
            if self.touches_arrays(id) {
                self.apply_rules(
                    id,
                    &[],
                    &|rule| rule.role == Role::Termination,
                    Tier::Support,
                );
            }
        }
        self.settle();
    }

    /// Tries a stage's guesses alone if the failed ones of earlier stages were dear, since each of
    /// those would be a premise of every proof. Tells whether that leaves no goal open.
    fn new_guesses_suffice(
        &mut self,
        id: LoopId,
        goals: &[OpenGoal],
        is_chosen: &dyn Fn(&Rule) -> bool,
    ) -> bool {
        let failed = self.clauses.of_loop(id).filter(|it| it.failed_in_body());
        if failed.map(|clause| clause.failure_cost).sum::<u64>() < DEAR_FAILURES {
            return false;
        }
        self.apply_rules(id, goals, is_chosen, Tier::Optional);
        self.settle();
        self.open_goals().is_empty()
    }

    fn try_rules(
        &mut self,
        nest: Range<LoopId>,
        goals: &[OpenGoal],
        is_chosen: &dyn Fn(&Rule) -> bool,
    ) {
        for id in ids(&nest) {
            if let Some(vocabulary) = &mut self.vocabularies[id] {
                vocabulary.learn_entry(self.prover);
                self.clauses.revive_contents(self.prover, vocabulary);
            }
            self.apply_rules(id, goals, is_chosen, Tier::Optional);
            if self.function.loops[nest.clone()]
                .iter()
                .any(|inner| inner.parent == Some(id))
            {
                self.clauses
                    .drop_unestablished(self.prover, self.vocabularies, id);
            }
        }
        self.settle();
    }

    /// Where many guesses of an outer loop have together been too much for the checker, tries each
    /// alone with what it gives the inner loops. Only those from `first` on are new.
    fn try_one_by_one(&mut self, nest: Range<LoopId>, first: ClauseId) {
        let new = &self.clauses.all[first..];
        if ids(&nest).len() == 1
            || !new
                .iter()
                .any(|clause| clause.status == Status::Failed && clause.is_undecided)
        {
            return;
        }
        let is_outer = |clause: &&Clause| {
            clause.within == nest.start && clause.is_about_contents && clause.failed_in_body()
        };
        let guesses: Vec<Formula> = new
            .iter()
            .filter(is_outer)
            .map(|clause| clause.formula.clone())
            .collect();
        for guess in guesses {
            if self.prover.work_left() == 0 {
                return;
            }
            let Some(vocabulary) = &self.vocabularies[nest.start] else {
                return;
            };
            self.clauses.retry(self.prover, vocabulary, &guess);
            for id in ids(&nest).skip(1) {
                self.apply_rules(
                    id,
                    &[],
                    &|rule| rule.role == Role::Inherited,
                    Tier::Optional,
                );
            }
            self.settle();
        }
    }

    /// A bound that rests on contents, such as a string's length, may rule a wrap-around out.
    fn retry_wrapping_equalities(&mut self, nest: Range<LoopId>) {
        for vocabulary in self.vocabularies[nest].iter().flatten() {
            for equality in &self.summaries[vocabulary.id].lost_to_wraps {
                self.clauses
                    .retry(self.prover, vocabulary, &Formula::zero(equality.clone()));
            }
        }
        self.settle();
    }

    fn touches_arrays(&self, id: LoopId) -> bool {
        self.vocabularies[id]
            .as_ref()
            .is_some_and(|vocabulary| vocabulary.effects.indexes_memory)
    }

    fn apply_rules(
        &mut self,
        id: LoopId,
        goals: &[OpenGoal],
        is_chosen: &dyn Fn(&Rule) -> bool,
        tier: Tier,
    ) {
        let (Some(sketch), Some(vocabulary)) = (self.sketch(id, goals), &self.vocabularies[id])
        else {
            return;
        };
        let mut names = Namer::new(
            &mut self.prover.flow,
            vocabulary,
            &self.summaries[id].known_reads,
        );
        let guesses = contents::guesses(&mut names, sketch, is_chosen);
        self.clauses.assume_trials(self.prover, false);
        let candidates = contents::candidates(self.prover, vocabulary, guesses, tier);
        self.clauses.assume_trials(self.prover, true);
        for candidate in candidates {
            if candidate.origin.role == Role::Inherited {
                self.clauses
                    .retry(self.prover, vocabulary, &candidate.formula);
            }
            self.clauses.propose(self.prover, vocabulary, candidate);
        }
    }

    /// Finds the values of the nest's reads, and tells whether any is new.
    fn learn_reads(&mut self, nest: Range<LoopId>) -> bool {
        let mut is_new = false;
        for id in ids(&nest) {
            let Some(vocabulary) = &self.vocabularies[id] else {
                continue;
            };
            let facts = self.memory_facts(vocabulary.sites.head.point);
            let known = known_reads::known_reads(
                self.prover,
                &vocabulary.sites,
                &vocabulary.changing,
                &facts,
            );
            if known.len() > self.summaries[id].known_reads.len() {
                self.summaries[id].known_reads = known;
                self.search_again(id, false);
                is_new = true;
            }
        }
        self.settle();
        is_new
    }
}
