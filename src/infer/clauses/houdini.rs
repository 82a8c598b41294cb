//! Finds the largest inductive subset of the clauses that are being tried, by the Houdini
//! algorithm (Flanagan and Leino, 2001).

use super::{Clause, ClauseId, Clauses, LEAST_SHARE, Obligation, Phase, Status, Tier};
use crate::infer::prover::{Effort, FactId, Prover};
use crate::infer::vocabulary::{Vocabularies, Vocabulary};
use crate::ir::{Formula, LoopId, Relation};

impl Clauses {
    /// Assumes all clauses being tried, and drops each that does not follow, until all do.
    pub fn settle(&mut self, prover: &mut Prover, vocabularies: &Vocabularies<'_>) {
        let mut is_stable = false;
        let mut retries_hints = self.trying.iter().any(|&id| self.all[id].is_about_contents);
        while !is_stable {
            is_stable = true;
            for phase in [Phase::Entry, Phase::Body] {
                if phase == Phase::Body {
                    is_stable &= !self.check_hints(prover, std::mem::take(&mut retries_hints));
                }
                let mut next = 0;
                while let Some(&id) = self.trying.get(next) {
                    next += 1;
                    is_stable &= !self.check(prover, vocabularies, id, phase);
                }
            }
        }
        for id in std::mem::take(&mut self.trying) {
            if self.all[id].status == Status::Trying {
                self.all[id].status = Status::Proved;
                self.proofs += 1;
                self.last_proof[self.all[id].within] = self.proofs;
            }
        }
    }

    /// Drops the clauses being tried on one loop that do not hold when it starts.
    pub fn drop_unestablished(
        &mut self,
        prover: &mut Prover,
        vocabularies: &Vocabularies<'_>,
        within: LoopId,
    ) {
        let mut next = 0;
        while let Some(&id) = self.trying.get(next) {
            next += 1;
            if self.all[id].within == within {
                self.check(prover, vocabularies, id, Phase::Entry);
            }
        }
    }

    /// Switches the clauses that are being tried off or on, for a query that must not rest on them.
    pub fn assume_trials(&self, prover: &mut Prover, is_assumed: bool) {
        for clause in self.trying.iter().map(|&id| &self.all[id]) {
            if let (Status::Trying, Some(premise)) = (clause.status, clause.premise) {
                prover.set_active(premise, is_assumed);
            }
        }
    }

    pub(super) fn start(&mut self, prover: &mut Prover, vocabulary: &Vocabulary<'_>, id: ClauseId) {
        if self.is_refuted(prover, id) {
            let clause = &mut self.all[id];
            (clause.status, clause.failure) = (Status::Failed, (Phase::Entry, self.proofs));
            clause.is_undecided = false;
            return self.fall_back(prover, vocabulary, id);
        }
        let clause = &mut self.all[id];
        if clause.premise.is_none() {
            clause.premise = instantiate(prover, vocabulary, clause);
            self.by_premise
                .extend(clause.premise.map(|premise| (premise, id)));
        }
        for obligation in &mut clause.obligations {
            if self.is_eager && obligation.effort == Effort::Linear {
                obligation.effort = Effort::Algebraic;
            }
        }
        if self.is_eager && clause.tier == Tier::Core {
            clause.tier = Tier::Optional;
        }
        clause.status = if clause.premise.is_some() {
            Status::Trying
        } else {
            Status::Failed
        };
        if let Some(premise) = clause.premise {
            prover.set_active(premise, true);
            self.trying.push(id);
        }
    }

    /// Whether a sample run shows a guess to be false. That pays only where proofs read memory.
    fn is_refuted(&mut self, prover: &mut Prover, id: ClauseId) -> bool {
        let clause = &mut self.all[id];
        if !prover.reads_memory || clause.tier == Tier::User {
            return false;
        }
        let refute = || {
            self.samples
                .refutes(&mut prover.flow, clause.within, &clause.formula)
        };
        *clause.is_refuted.get_or_insert_with(refute)
    }

    pub(super) fn fall_back(
        &mut self,
        prover: &mut Prover,
        vocabulary: &Vocabulary<'_>,
        id: ClauseId,
    ) {
        if let Some(mut weaker) = self.all[id].fallback.take() {
            weaker.tier = weaker.tier.max(self.all[id].tier);
            self.propose(prover, vocabulary, *weaker);
        }
    }

    /// Withdraws the assertions that no longer follow, and with `retries` grants those that now do.
    /// Tells whether any was withdrawn.
    fn check_hints(&mut self, prover: &mut Prover, retries: bool) -> bool {
        let mut is_withdrawn = false;
        for (obligation, premise) in &mut self.hints {
            let was_granted = prover.is_active(*premise);
            if was_granted || retries {
                let follows = obligation.is_met(prover) || obligation.prove(prover);
                prover.set_active(*premise, follows);
                is_withdrawn |= was_granted && !follows;
            }
        }
        is_withdrawn
    }

    /// Checks one obligation of a clause that is being tried, and tells whether the clause fails.
    fn check(
        &mut self,
        prover: &mut Prover,
        vocabularies: &Vocabularies<'_>,
        id: ClauseId,
        phase: Phase,
    ) -> bool {
        if !self.all[id].awaits(phase, prover) {
            return false;
        }
        let (share, stops) = (self.share_of_work(prover), prover.stopped_at.len());
        let clause = &mut self.all[id];
        let start = prover.work_done();
        let holds = prover.within(share, |prover| {
            clause.obligations[phase as usize].prove(prover)
        });
        if holds {
            return false;
        }
        clause.failure_cost = prover.work_done() - start;
        clause.is_undecided = prover.stopped_at.len() > stops;
        (clause.status, clause.failure) = (Status::Failed, (phase, self.proofs));
        if let Some(premise) = clause.premise {
            prover.set_active(premise, false);
        }
        if let Some(vocabulary) = &vocabularies[clause.within] {
            self.fall_back(prover, vocabulary, id);
        }
        true
    }

    /// The work that one proof about memory may take, so that those after it get their turn.
    fn share_of_work(&self, prover: &Prover) -> u64 {
        if !prover.reads_memory {
            return u64::MAX;
        }
        let tried = self.trying.iter().map(|&id| &self.all[id]);
        let waiting =
            tried.filter(|clause| clause.is_about_contents && clause.awaits(Phase::Body, prover));
        LEAST_SHARE.max(prover.work_left() / (1 + waiting.count() as u64))
    }
}

impl Clause {
    /// Whether it is being tried, and lacks a proof for the phase.
    fn awaits(&self, phase: Phase, prover: &Prover) -> bool {
        self.status == Status::Trying && self.obligation(phase).is_some_and(|it| !it.is_met(prover))
    }
}

/// Gives a clause its obligations, and returns the premise that states it at the loop's head.
fn instantiate(
    prover: &mut Prover,
    vocabulary: &Vocabulary<'_>,
    clause: &mut Clause,
) -> Option<FactId> {
    let (sites, within) = (&vocabulary.sites, Some(vocabulary.id));
    let is_equation = clause
        .formula
        .atoms()
        .iter()
        .any(|atom| atom.relation == Relation::Zero);
    let effort = if clause.is_about_contents || clause.needs_memory {
        Effort::Contents
    } else if clause.formula.is_linear() && !is_equation {
        Effort::Linear
    } else {
        Effort::Algebraic
    };
    let at_head = prover
        .flow
        .evaluate_formula(&clause.formula, &sites.head.state, within)?;
    let at_entry = prover
        .flow
        .evaluate_formula(&clause.formula, &sites.entry.state, within)?;
    let mut obligations = vec![Obligation::new(sites.entry.point, at_entry, effort)];
    let mut is_kept = false;
    if let Some(back) = &sites.back {
        let at_back = match &clause.formula {
            Formula::Atom(atom) => {
                let after = prover.flow.evaluate(&atom.poly, &back.state, within)?;
                let change = &after - &vocabulary.value(&mut prover.flow, &atom.poly)?;
                is_kept = prover.is_harmless(&change, atom.relation, sites.head.point);
                crate::ir::Atom::new(after, atom.relation).into()
            }
            formula => prover.flow.evaluate_formula(formula, &back.state, within)?,
        };
        let effort = if at_back.is_linear() || effort == Effort::Contents {
            effort
        } else {
            Effort::Algebraic
        };
        obligations.push(Obligation::new(back.point, at_back, effort));
    }
    let premise = prover.add_premise(sites.head.point, at_head);
    if is_kept {
        obligations[1].support = Some(vec![premise]);
    }
    clause.obligations = obligations;
    Some(premise)
}
