//! The candidate invariants of a function, and how far each has come.

mod candidate;
mod houdini;
mod obligation;
mod worth;

pub use candidate::{Candidate, Tier};
pub use obligation::{LEAST_SHARE, Obligation};
pub use worth::Restrictions;

use super::limits;
use super::origin::{Origin, Role};
use super::prover::{Effort, FactId, Prover};
use super::samples::Samples;
use super::vocabulary::Vocabulary;
use crate::algebra::Poly;
use crate::ir::{Formula, Function, LoopId, Sort};
use index_vec::{IndexVec, define_index_type, index_vec};
use rustc_hash::FxHashMap;
use worth::Worth;

define_index_type! { pub struct ClauseId = u32; }

/// The two things to prove of a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// It holds when the loop starts.
    Entry,
    /// It holds again after an iteration.
    Body,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Not tried, as no goal has needed it.
    Waiting,
    Trying,
    Proved,
    Failed,
}

#[derive(Debug)]
pub struct Clause {
    pub within: LoopId,
    pub formula: Formula,
    pub tier: Tier,
    pub origin: Origin,
    /// Whether it speaks of memory or of the user's logic.
    pub is_about_contents: bool,
    pub needs_memory: bool,
    pub status: Status,
    /// The premise that states it at the loop's head, once it has been tried.
    pub premise: Option<FactId>,
    /// That it holds on entry, and after each iteration.
    pub obligations: Vec<Obligation>,
    /// Which of those it last failed, and how many clauses had been proved by then.
    failure: (Phase, usize),
    /// Whether that proof stopped at a limit, and so found no counterexample.
    pub is_undecided: bool,
    /// The work that the failed proof took.
    pub failure_cost: u64,
    /// Whether it is false in a sample run, once that has been looked into.
    is_refuted: Option<bool>,
    fallback: Option<Box<Candidate>>,
}

#[derive(Default)]
pub struct Clauses {
    pub all: IndexVec<ClauseId, Clause>,
    pub by_loop: IndexVec<LoopId, Vec<ClauseId>>,
    pub by_premise: FxHashMap<FactId, ClauseId>,
    /// Whether optional clauses are tried at once.
    pub is_eager: bool,
    pub restrictions: Restrictions,
    known: FxHashMap<(LoopId, Formula), ClauseId>,
    trying: Vec<ClauseId>,
    /// The user's assertions. Each is a premise for the code after it for as long as it is proved.
    pub hints: Vec<(Obligation, FactId)>,
    /// How many clauses have been proved so far, which tells whether a retry could succeed.
    proofs: usize,
    /// The same count as each loop last got a proved clause.
    last_proof: IndexVec<LoopId, usize>,
    samples: Samples,
}

impl Clauses {
    pub fn new(function: &Function, restrictions: Restrictions) -> Self {
        let loops = function.loops.len();
        Self {
            samples: Samples::new(function),
            by_loop: index_vec![Vec::new(); loops],
            last_proof: index_vec![0; loops],
            restrictions,
            ..Self::default()
        }
    }

    pub fn find(&self, within: LoopId, formula: &Formula) -> Option<&Clause> {
        self.known
            .get(&(within, formula.clone()))
            .map(|&id| &self.all[id])
    }

    pub fn is_failed_equation(&self, within: LoopId, equation: &Poly) -> bool {
        self.find(within, &Formula::zero(equation.clone()))
            .is_some_and(|clause| clause.status == Status::Failed)
    }

    pub fn of_loop(&self, within: LoopId) -> impl Iterator<Item = &Clause> {
        self.by_loop[within].iter().map(|&id| &self.all[id])
    }

    pub fn proved(&self, within: LoopId) -> impl Iterator<Item = &Formula> {
        self.of_loop(within)
            .filter(|clause| clause.status == Status::Proved)
            .map(|clause| &clause.formula)
    }

    /// How many clauses have been tried so far.
    pub fn tried(&self) -> usize {
        self.by_premise.len()
    }

    /// Adds a guess, or raises the tier of the same clause. It is tried unless it is optional.
    pub fn propose(
        &mut self,
        prover: &mut Prover,
        vocabulary: &Vocabulary<'_>,
        mut candidate: Candidate,
    ) {
        // A clause can equate two pointers only as wholes.
        let is_base = |var| prover.flow.vars[var].sort == Sort::Base;
        if !candidate.formula.mentions(is_base)
            && let Formula::All(parts) = candidate.formula
        {
            for part in parts {
                let part = Candidate {
                    needs_memory: candidate.needs_memory,
                    ..Candidate::new(part, candidate.tier).by(candidate.origin)
                };
                self.propose(prover, vocabulary, part);
            }
            return;
        }
        if self.is_eager && candidate.tier == Tier::Core {
            candidate.tier = Tier::Optional;
        }
        let key = (vocabulary.id, candidate.formula.clone());
        let Some(id) = self
            .known
            .get(&key)
            .copied()
            .or_else(|| self.admit(prover, vocabulary, &mut candidate))
        else {
            // An alternative about contents may be one that a clause can state.
            if let Some(fallback) = candidate.fallback
                && candidate.needs_memory
                && !candidate.formula.is_true()
            {
                self.propose(prover, vocabulary, *fallback);
            }
            return;
        };
        let clause = &mut self.all[id];
        clause.tier = clause.tier.min(candidate.tier);
        if candidate.needs_memory && !clause.needs_memory {
            clause.needs_memory = true;
            if clause.status != Status::Proved {
                clause.reopen_with_memory(candidate.origin);
            }
        }
        if clause.fallback.is_none() {
            clause.fallback = candidate.fallback;
        }
        match clause.status {
            Status::Waiting if clause.tier != Tier::Optional || self.is_eager => {
                self.start(prover, vocabulary, id)
            }
            Status::Failed => self.fall_back(prover, vocabulary, id),
            _ => {}
        }
    }

    /// Proposes a guess, and tries it even if it is optional or has failed before.
    pub fn insist(
        &mut self,
        prover: &mut Prover,
        vocabulary: &Vocabulary<'_>,
        candidate: Candidate,
    ) {
        let formula = candidate.formula.clone();
        self.propose(prover, vocabulary, candidate);
        self.retry(prover, vocabulary, &formula);
    }

    /// Makes a clause of a new guess, if it is worth a try.
    fn admit(
        &mut self,
        prover: &mut Prover,
        vocabulary: &Vocabulary<'_>,
        candidate: &mut Candidate,
    ) -> Option<ClauseId> {
        let formula = &candidate.formula;
        if candidate.tier != Tier::User {
            match self.restrictions.worth(prover, vocabulary, formula) {
                Worth::Nothing => return None,
                Worth::IfNeeded => candidate.tier = Tier::Optional,
                Worth::Full => {}
            }
        }
        let id = self.all.push(Clause {
            within: vocabulary.id,
            formula: formula.clone(),
            tier: candidate.tier,
            origin: candidate.origin,
            is_about_contents: formula.mentions(|var| prover.flow.vars.is_beyond_arithmetic(var)),
            needs_memory: candidate.needs_memory,
            status: Status::Waiting,
            premise: None,
            obligations: Vec::new(),
            failure: (Phase::Body, 0),
            is_undecided: false,
            failure_cost: 0,
            is_refuted: None,
            fallback: None,
        });
        self.by_loop[vocabulary.id].push(id);
        self.known.insert((vocabulary.id, formula.clone()), id);
        Some(id)
    }

    /// Tries a clause that failed or waits.
    pub fn retry(&mut self, prover: &mut Prover, vocabulary: &Vocabulary<'_>, formula: &Formula) {
        let id = self.known.get(&(vocabulary.id, formula.clone())).copied();
        if let Some(id) =
            id.filter(|&id| matches!(self.all[id].status, Status::Failed | Status::Waiting))
        {
            self.start(prover, vocabulary, id);
        }
    }

    /// Tries again the clauses of a loop that failed, and if eager those that wait.
    pub fn revive(&mut self, prover: &mut Prover, vocabulary: &Vocabulary<'_>) {
        self.start_each(prover, vocabulary, |clauses, id| {
            let clause = &clauses.all[id];
            match clause.status {
                Status::Failed => {
                    !clause.needs_memory && clauses.may_be_established(vocabulary, id)
                }
                Status::Waiting => clauses.is_eager,
                Status::Trying | Status::Proved => false,
            }
        });
    }

    /// Tries again the clauses about contents that failed, and those of the user.
    pub fn revive_contents(&mut self, prover: &mut Prover, vocabulary: &Vocabulary<'_>) {
        self.start_each(prover, vocabulary, |clauses, id| {
            let clause = &clauses.all[id];
            let is_wanted = clause.is_about_contents
                || clause.needs_memory
                || clause.tier == Tier::User
                || clause.origin.role == Role::Restatement;
            clause.status == Status::Failed
                && is_wanted
                && !clause.is_undecided
                && clauses.may_be_established(vocabulary, id)
        });
    }

    /// Tries again the clauses that an inner loop has from an outer one, and that failed on entry.
    pub fn revive_inherited(&mut self, prover: &mut Prover, vocabulary: &Vocabulary<'_>) {
        self.start_each(prover, vocabulary, |clauses, id| {
            let clause = &clauses.all[id];
            clause.origin.role == Role::Inherited
                && clause.status == Status::Failed
                && !clause.failed_in_body()
        });
    }

    fn start_each(
        &mut self,
        prover: &mut Prover,
        vocabulary: &Vocabulary<'_>,
        is_due: impl Fn(&Self, ClauseId) -> bool,
    ) {
        for id in self.by_loop[vocabulary.id].clone() {
            if is_due(self, id) {
                self.start(prover, vocabulary, id);
            }
        }
    }

    /// A clause that failed on entry can hold there only once more is known of the code before.
    fn may_be_established(&self, vocabulary: &Vocabulary<'_>, id: ClauseId) -> bool {
        let clause = &self.all[id];
        let (phase, proofs) = clause.failure;
        let is_tried_before = |&other: &ClauseId| self.all[other].within < vocabulary.id;
        phase == Phase::Body
            || !(clause.needs_memory || clause.is_about_contents)
            || self.last_proof[..vocabulary.id]
                .iter()
                .any(|&last| last > proofs)
            || self.trying.iter().any(is_tried_before)
    }

    /// Tries again, with a larger budget, the clauses of a loop whose proof ran out of work.
    pub fn persevere(
        &mut self,
        prover: &mut Prover,
        vocabulary: &Vocabulary<'_>,
        is_worth_it: impl Fn(&Clause) -> bool,
    ) {
        let is_due = |clause: &Clause| {
            clause.status == Status::Failed && clause.is_undecided && is_worth_it(clause)
        };
        let due = self.by_loop[vocabulary.id]
            .iter()
            .copied()
            .filter(|&id| is_due(&self.all[id]));
        for id in vocabulary.cuts.first(&limits::SECOND_TRIES, due) {
            for obligation in &mut self.all[id].obligations {
                obligation.effort = Effort::Patient;
            }
            self.start(prover, vocabulary, id);
        }
    }

    pub fn proof_count(&self) -> usize {
        self.proofs
    }
}

impl Clause {
    /// A guess about scalars that failed before may follow from the contents.
    fn reopen_with_memory(&mut self, origin: Origin) {
        self.origin = origin;
        if self.status == Status::Failed {
            self.status = Status::Waiting;
        }
        for obligation in &mut self.obligations {
            obligation.effort = Effort::Contents;
        }
    }

    /// Whether it holds on entry, and was not shown after an iteration.
    pub fn failed_in_body(&self) -> bool {
        self.status == Status::Failed && self.failure.0 == Phase::Body
    }

    /// `None` before it is tried, and for the body of a loop that never repeats.
    pub fn obligation(&self, phase: Phase) -> Option<&Obligation> {
        self.obligations.get(phase as usize)
    }

    /// Whether the checker takes it for granted. After the selection, that means that it is printed.
    pub fn is_active(&self, prover: &Prover) -> bool {
        self.premise
            .is_some_and(|premise| prover.is_active(premise))
    }
}
