//! Invariants about the contents of memory, and in the user's own logic.
//!
//! A loop's [`sketch`] says what one iteration does. The [`rules`] make guesses from it, in stages,
//! and the same checker as for all other clauses keeps those that are inductive.

mod claims;
mod cuts;
mod excuses;
mod extent;
mod generalise;
pub mod known_reads;
pub mod naming;
mod needs;
pub mod rules;
mod sketch;
mod sweep;
mod tidy;

use super::clauses::{Candidate, Clause, ClauseId, Status, Tier};
use super::flow::{Kind, PointId};
use super::search::Search;
use crate::algebra::{Poly, Var};
use crate::infer::goals::OpenGoal;
use crate::infer::limits;
use crate::ir::{Formula, GoalKind, LoopId, Relation};
use naming::Namer;
use rules::{RULES, Rule, Stage};
use sketch::{Cursor, OuterClaim, Sketch};
use std::ops::Range;

impl Search<'_> {
    /// Says what each loop has done, for a function that has no goal to say what matters.
    pub fn summarise_contents(&mut self, nests: &[Range<LoopId>]) {
        for id in nests.iter().cloned().flatten() {
            if !self.touches_arrays(id) {
                continue;
            }
            let first = self.clauses.all.len();
            self.apply_rules(
                id,
                &[],
                &|rule| rule.role == rules::Role::Summary,
                Tier::Core,
            );
            if self.clauses.all.len() > first {
                self.apply_rules(id, &[], &|rule| rule.name == "cells-ahead", Tier::Support);
                self.clauses.settle(&mut self.prover, &self.vocabularies);
            }
        }
    }

    /// Tries the rules of one stage on each nest, in the order of the text.
    pub fn pursue_contents(
        &mut self,
        stage: Stage,
        nests: &[Range<LoopId>],
        goals: &[OpenGoal],
        budget: u64,
    ) {
        self.prover.limit_budget(budget);
        for nest in nests {
            let is_chosen = |rule: &Rule| rule.stage == stage || rule.name == "outer-clause";
            // A joint try of a nest gets half of the work, and tries of single guesses the rest.
            let reserve = if nest.len() > 1 {
                self.prover.work_left() / 2
            } else {
                0
            };
            self.prover.limit_budget(self.prover.work_left() - reserve);
            let first = self.clauses.all.len();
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
    pub fn persevere(&mut self, nests: &[Range<LoopId>]) {
        for nest in nests {
            for words in self.vocabularies[nest.clone()].iter().flatten() {
                let is_likely = |clause: &Clause| {
                    clause.tier == Tier::User
                        || rules::named(clause.rule).is_some_and(Rule::is_telling)
                };
                self.clauses.persevere(&mut self.prover, words, is_likely);
            }
            self.clauses.settle(&mut self.prover, &self.vocabularies);
        }
    }

    /// Tries the bounds that end a loop, which a variant needs even if no goal does.
    pub fn try_terminators(&mut self, nests: &[Range<LoopId>]) {
        self.prover.renew_budget();
        for id in nests.iter().cloned().flatten() {
            if self.touches_arrays(id) {
                self.apply_rules(id, &[], &|rule| rule.name == "terminator", Tier::Support);
            }
        }
        self.clauses.settle(&mut self.prover, &self.vocabularies);
    }

    fn try_rules(
        &mut self,
        nest: Range<LoopId>,
        goals: &[OpenGoal],
        is_chosen: &dyn Fn(&Rule) -> bool,
    ) {
        for id in nest.clone() {
            if let Some(words) = &mut self.vocabularies[id] {
                words.learn_entry(&mut self.prover);
                self.clauses.revive_contents(&mut self.prover, words);
            }
            self.apply_rules(id, goals, is_chosen, Tier::Optional);
            if self.function.loops[nest.clone()]
                .iter()
                .any(|inner| inner.parent == Some(id))
            {
                self.clauses
                    .drop_unestablished(&mut self.prover, &self.vocabularies, id);
            }
        }
        self.clauses.settle(&mut self.prover, &self.vocabularies);
    }

    /// Where many guesses of an outer loop have together been too much for the checker, tries each
    /// alone with what it gives the inner loops. Only those from `first` on are new.
    fn try_one_by_one(&mut self, nest: Range<LoopId>, first: ClauseId) {
        let new = &self.clauses.all[first..];
        if nest.len() == 1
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
            let Some(words) = self.vocabularies[nest.start]
                .as_ref()
                .filter(|_| self.prover.work_left() > 0)
            else {
                return;
            };
            self.clauses.retry(&mut self.prover, words, &guess);
            for id in nest.start + 1..nest.end {
                self.apply_rules(id, &[], &|rule| rule.name == "outer-clause", Tier::Optional);
            }
            self.clauses.settle(&mut self.prover, &self.vocabularies);
        }
    }

    /// A bound that rests on contents, such as a string's length, may rule a wrap-around out.
    fn retry_wrapping_equalities(&mut self, nest: Range<LoopId>) {
        for words in self.vocabularies[nest].iter().flatten() {
            for equality in &self.studies[words.id].lost_to_wraps {
                self.clauses
                    .retry(&mut self.prover, words, &Formula::zero(equality.clone()));
            }
        }
        self.clauses.settle(&mut self.prover, &self.vocabularies);
    }

    fn touches_arrays(&self, id: LoopId) -> bool {
        self.vocabularies[id]
            .as_ref()
            .is_some_and(|words| words.effects.indexes_memory)
    }

    fn apply_rules(
        &mut self,
        id: LoopId,
        goals: &[OpenGoal],
        is_chosen: &dyn Fn(&Rule) -> bool,
        tier: Tier,
    ) {
        let Some(mut sketch) = self.sketch(id, goals) else {
            return;
        };
        let Some(words) = &self.vocabularies[id] else {
            return;
        };
        let mut names = Namer::new(&mut self.prover.flow, words, &self.studies[id].known_reads);
        if sketch.read_body(&mut names).is_none() {
            return;
        }
        let mut candidates = Vec::new();
        for rule in RULES.iter().filter(|rule| is_chosen(rule)) {
            let guesses = (rule.guess)(&mut names, &sketch);
            for guess in words.cuts.first(&limits::RULE_GUESSES, guesses) {
                let tidy: Vec<_> = guess
                    .into_iter()
                    .map(|formula| tidy::tidied(&mut names, formula))
                    .collect();
                candidates.push((rule.name, tidy));
            }
        }
        let mut conditions = excuses::Excuses::default();
        let mut pruned = Vec::new();
        self.clauses.assume_trials(&mut self.prover, false);
        for (rule, guess) in candidates {
            let mut alternatives: Vec<Formula> = Vec::new();
            for formula in guess {
                let useful = conditions.pruned(&mut self.prover, words, formula);
                alternatives.extend(useful.filter(|formula| !alternatives.contains(formula)));
            }
            let candidate = |formula| Candidate {
                needs_memory: true,
                ..Candidate::new(formula, tier).by(rule)
            };
            pruned.extend(
                alternatives
                    .into_iter()
                    .map(candidate)
                    .reduce(Candidate::or_else),
            );
        }
        self.clauses.assume_trials(&mut self.prover, true);
        for candidate in pruned {
            // An outer clause that is tried again needs its inner clauses again.
            if candidate.rule == "outer-clause" {
                self.clauses
                    .retry(&mut self.prover, words, &candidate.formula);
            }
            self.clauses.propose(&mut self.prover, words, candidate);
        }
    }

    /// What the earlier phases know of a loop. `None` if it has no frame, without which WP keeps nothing.
    fn sketch(&mut self, id: LoopId, goals: &[OpenGoal]) -> Option<Sketch> {
        let words = self.vocabularies[id]
            .as_ref()
            .filter(|words| words.is_framed)?;
        let (changing, entry, head) = (
            words.changing.clone(),
            words.sites.entry.point,
            words.sites.head.point,
        );
        let cursors = self.outline(id, None, |outline| {
            let cursor = |&var: &Var| {
                let steps = outline.steps(&Poly::var(var))?;
                let step = *steps
                    .iter()
                    .max_by_key(|step| step.abs())
                    .filter(|&&step| step != 0)?;
                let is_regular = steps.iter().all(|&other| other == step);
                steps
                    .iter()
                    .all(|other| other.signum() != -step.signum())
                    .then_some(Cursor {
                        var,
                        step,
                        is_regular,
                    })
            };
            changing.iter().filter_map(cursor).collect::<Vec<_>>()
        })?;
        let is_scalar = |formula: &&Formula| {
            !formula.mentions(|var| self.prover.flow.vars.is_beyond_arithmetic(var))
        };
        let proved: Vec<&Formula> = self.clauses.proved(id).filter(is_scalar).collect();
        let mut sketch = Sketch {
            closed_forms: self.closed_forms(id, &cursors, &proved),
            bounds: proved
                .iter()
                .filter_map(|formula| formula.as_relation(Relation::NonNegative))
                .cloned()
                .collect(),
            entry_facts: self.memory_facts(entry),
            has_inner_loop: self
                .function
                .loops
                .get(id + 1)
                .is_some_and(|next| next.parent == Some(id)),
            cursors,
            ..Sketch::default()
        };
        for OpenGoal {
            point,
            formula: goal,
            ..
        } in goals.iter().filter(|goal| goal.point >= head)
        {
            sketch.needs.extend(needs::pulled_back(
                &mut self.prover.flow,
                *point,
                goal,
                head,
            ));
        }
        let next_loop = self
            .prover
            .flow
            .loops
            .iter()
            .flatten()
            .map(|sites| sites.entry.point)
            .find(|&point| point > head);
        for goal in self.goals.iter().filter(|goal| !goal.is_shown()) {
            let is_near = goal.obligation.point >= head
                && next_loop.is_none_or(|next| goal.obligation.point <= next);
            if is_near && self.function.goals[goal.id].kind == GoalKind::Assertion {
                sketch.assertions.push(goal.written.clone());
            }
        }
        if let Some(parent) = self.function.loops[id].parent {
            sketch.outer_claims = self.outer_claims(parent, head);
        }
        Some(sketch)
    }

    /// Solves the proved equalities for the variables that follow a counter.
    fn closed_forms(
        &self,
        id: LoopId,
        cursors: &[Cursor],
        proved: &[&Formula],
    ) -> Vec<(Var, Poly)> {
        let (Some(words), vars) = (&self.vocabularies[id], &self.prover.flow.vars) else {
            return Vec::new();
        };
        let is_regular = |var: Var| {
            cursors
                .iter()
                .any(|cursor| cursor.var == var && cursor.is_regular)
        };
        let mut forms: Vec<(Var, Poly)> = Vec::new();
        for equation in proved
            .iter()
            .filter_map(|formula| formula.as_relation(Relation::Zero))
        {
            let moving = words.moving(vars, equation);
            let subject = moving
                .iter()
                .copied()
                .max_by_key(|&var| (!is_regular(var), vars.is_pointer(var), var));
            let Some(subject) = subject
                .filter(|&subject| moving.iter().all(|&var| var == subject || is_regular(var)))
            else {
                continue;
            };
            if forms.iter().all(|form| form.0 != subject) && vars.location(subject).is_some() {
                forms.extend(equation.solve_for(subject).map(|form| (subject, form)));
            }
        }
        forms
    }

    /// The facts about memory that hold at a point, nearest first.
    fn memory_facts(&self, point: PointId) -> Vec<Formula> {
        let flow = &self.prover.flow;
        let stated = flow
            .chain(point, 0)
            .filter(|&at| !matches!(flow.points[at].kind, Kind::Assumption(..)));
        let facts = stated
            .flat_map(|at| self.prover.facts_at(at))
            .flat_map(Formula::conjuncts);
        let says_contents = |fact: &&Formula| fact.mentions(|symbol| flow.says_contents(symbol));
        flow.cuts
            .first(&limits::ENTRY_FACTS, facts.filter(says_contents).cloned())
    }

    fn outer_claims(&mut self, outer: LoopId, inner_head: PointId) -> Vec<OuterClaim> {
        let mut claims = Vec::new();
        for clause in self.clauses.of_loop(outer).filter(|clause| {
            clause.is_about_contents && matches!(clause.status, Status::Trying | Status::Proved)
        }) {
            let (Some(premise), Some(preserved)) = (clause.premise, clause.obligations.get(1))
            else {
                continue;
            };
            let next = needs::pulled_back(
                &mut self.prover.flow,
                preserved.point,
                &preserved.formula,
                inner_head,
            );
            claims.extend(self.prover.premise(premise).map(|now| OuterClaim {
                now: now.clone(),
                next,
            }));
        }
        // The clauses of the latest stage have not been tried on the inner loop yet.
        self.prover.flow.cuts.last(&limits::OUTER_CLAIMS, claims)
    }

    /// Finds the values of the nest's reads, and tells whether any is new.
    fn learn_reads(&mut self, nest: Range<LoopId>) -> bool {
        let mut is_new = false;
        for id in nest {
            let Some(words) = &self.vocabularies[id] else {
                continue;
            };
            let facts = self.memory_facts(words.sites.head.point);
            let known =
                known_reads::known_reads(&mut self.prover, &words.sites, &words.changing, &facts);
            if known.len() > self.studies[id].known_reads.len() {
                self.studies[id].known_reads = known;
                self.search_again(id, false);
                is_new = true;
            }
        }
        self.clauses.settle(&mut self.prover, &self.vocabularies);
        is_new
    }
}
