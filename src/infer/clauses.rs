//! The candidate invariants of a function, and the largest inductive subset of them
//! (the Houdini algorithm of Flanagan and Leino, 2001).

use super::flow::PointId;
use super::limits;
use super::prover::{Effort, FactId, Prover, Support};
use super::vocabulary::Vocabulary;
use crate::algebra::{Poly, Var};
use crate::ir::{Compound, Formula, LoopId, Relation, Sort, Terms};
use rustc_hash::FxHashMap;

pub type ClauseId = usize;

/// The steps that a query about memory gets even when many others wait.
pub const LEAST_SHARE: u64 = 5_000;

/// Why a clause would be printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tier {
    /// The user has written it already.
    User,
    /// A careful person would write it anyway.
    Core,
    /// Tried at once, and printed if a core clause rests on it.
    Support,
    /// Only if a goal, or another printed clause, rests on it.
    Optional,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Not tried, as no goal has needed it.
    Waiting,
    Trying,
    Proved,
    Failed,
}

#[derive(Clone, Debug)]
pub struct Candidate {
    pub formula: Formula,
    pub tier: Tier,
    /// The name of the rule that guessed it.
    pub rule: &'static str,
    /// Whether its proof may need what is known of memory, even if it speaks of scalars alone.
    pub needs_memory: bool,
    /// What to try if this fails.
    pub fallback: Option<Box<Candidate>>,
}

/// One of the two things to prove of a clause.
#[derive(Clone, Debug)]
pub struct Obligation {
    pub point: PointId,
    pub formula: Formula,
    pub effort: Effort,
    pub support: Option<Support>,
    /// The work that its last proof took.
    pub cost: u64,
}

#[derive(Debug)]
pub struct Clause {
    pub within: LoopId,
    pub formula: Formula,
    pub tier: Tier,
    pub rule: &'static str,
    /// Whether it speaks of memory or of the user's logic.
    pub is_about_contents: bool,
    pub needs_memory: bool,
    pub status: Status,
    /// The premise that states it at the loop's head, once it has been tried.
    pub premise: Option<FactId>,
    /// That it holds on entry, and after each iteration.
    pub obligations: Vec<Obligation>,
    /// Which of those it last failed, and how many clauses had been proved by then.
    failure: (usize, usize),
    /// Whether that proof stopped at a limit, and so found no counterexample.
    pub is_undecided: bool,
    fallback: Option<Box<Candidate>>,
}

#[derive(Debug, Default)]
pub struct Clauses {
    pub all: Vec<Clause>,
    pub by_loop: Vec<Vec<ClauseId>>,
    pub by_premise: FxHashMap<FactId, ClauseId>,
    /// Whether optional clauses are tried at once.
    pub is_eager: bool,
    /// The changing variables that no clause may mention.
    pub excluded: Vec<Var>,
    /// The highest degree of an equality in the changing variables.
    max_degree: u32,
    known: FxHashMap<(LoopId, Formula), ClauseId>,
    trying: Vec<ClauseId>,
    /// The user's assertions. Each is a premise for the code after it for as long as it is proved.
    pub hints: Vec<(Obligation, FactId)>,
    /// How many clauses have been proved so far, which tells whether a retry could succeed.
    proofs: usize,
    /// The same count as each loop last got a proved clause.
    last_proof: Vec<usize>,
}

impl Candidate {
    pub fn new(formula: Formula, tier: Tier) -> Self {
        Self {
            formula,
            tier,
            rule: "",
            needs_memory: false,
            fallback: None,
        }
    }

    pub fn by(self, rule: &'static str) -> Self {
        Self { rule, ..self }
    }

    pub fn or_else(mut self, weaker: Self) -> Self {
        self.fallback = Some(Box::new(match self.fallback.take() {
            Some(earlier) => earlier.or_else(weaker),
            None => weaker,
        }));
        self
    }
}

impl Clauses {
    pub fn new(loops: usize, excluded: Vec<Var>, max_degree: u32) -> Self {
        Self {
            by_loop: vec![Vec::new(); loops],
            last_proof: vec![0; loops],
            excluded,
            max_degree,
            ..Self::default()
        }
    }

    pub fn find(&self, within: LoopId, formula: &Formula) -> Option<&Clause> {
        self.known
            .get(&(within, formula.clone()))
            .map(|&id| &self.all[id])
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

    pub fn propose(&mut self, prover: &mut Prover, words: &Vocabulary<'_>, candidate: Candidate) {
        let Candidate {
            formula,
            mut tier,
            rule,
            needs_memory,
            fallback,
        } = candidate;
        if let Formula::All(parts) = formula {
            for part in parts {
                self.propose(
                    prover,
                    words,
                    Candidate {
                        needs_memory,
                        ..Candidate::new(part, tier).by(rule)
                    },
                );
            }
            return;
        }
        if self.is_eager && tier == Tier::Core {
            tier = Tier::Optional;
        }
        let key = (words.id, formula);
        let id = match self.known.get(&key) {
            Some(&id) => id,
            None if tier != Tier::User
                && !self.is_worth_stating(prover, words, &key.1, &mut tier) =>
            {
                // An alternative about contents may be one that a clause can state.
                if let Some(fallback) = fallback.filter(|_| needs_memory && !key.1.is_true()) {
                    self.propose(prover, words, *fallback);
                }
                return;
            }
            None => {
                let (formula, obligations) = (key.1.clone(), Vec::new());
                self.all.push(Clause {
                    within: words.id,
                    is_about_contents: formula
                        .mentions(|var| prover.flow.vars.is_beyond_arithmetic(var)),
                    formula,
                    tier,
                    rule,
                    needs_memory,
                    status: Status::Waiting,
                    premise: None,
                    obligations,
                    failure: (1, 0),
                    is_undecided: false,
                    fallback: None,
                });
                self.by_loop[words.id].push(self.all.len() - 1);
                *self.known.entry(key).or_insert(self.all.len() - 1)
            }
        };
        let clause = &mut self.all[id];
        clause.tier = clause.tier.min(tier);
        if needs_memory
            && !std::mem::replace(&mut clause.needs_memory, true)
            && clause.status != Status::Proved
        {
            // A guess about scalars that failed before may follow from the contents.
            (clause.rule, clause.status) = (
                rule,
                if clause.status == Status::Failed {
                    Status::Waiting
                } else {
                    clause.status
                },
            );
            for obligation in &mut clause.obligations {
                obligation.effort = Effort::Contents;
            }
        }
        if clause.fallback.is_none() {
            clause.fallback = fallback;
        }
        match clause.status {
            Status::Waiting if clause.tier != Tier::Optional || self.is_eager => {
                self.start(prover, words, id)
            }
            Status::Failed => self.fall_back(prover, words, id),
            _ => {}
        }
    }

    /// Tries a clause that failed or waits.
    pub fn retry(&mut self, prover: &mut Prover, words: &Vocabulary<'_>, formula: &Formula) {
        let id = self.known.get(&(words.id, formula.clone())).copied();
        if let Some(id) =
            id.filter(|&id| matches!(self.all[id].status, Status::Failed | Status::Waiting))
        {
            self.start(prover, words, id);
        }
    }

    /// Tries again the clauses of a loop that failed, and if eager those that wait.
    pub fn revive(&mut self, prover: &mut Prover, words: &Vocabulary<'_>) {
        for at in 0..self.by_loop[words.id].len() {
            let id = self.by_loop[words.id][at];
            let Clause {
                status,
                needs_memory,
                ..
            } = self.all[id];
            let is_due =
                status == Status::Failed && !needs_memory && self.may_be_established(words, id);
            if is_due || (status == Status::Waiting && self.is_eager) {
                self.start(prover, words, id);
            }
        }
    }

    /// Tries again the clauses about contents that failed, and those of the user.
    pub fn revive_contents(&mut self, prover: &mut Prover, words: &Vocabulary<'_>) {
        for id in self.by_loop[words.id].clone() {
            let clause = &self.all[id];
            let is_wanted = clause.is_about_contents
                || clause.needs_memory
                || clause.tier == Tier::User
                || clause.rule == "goal-at-head";
            if clause.status == Status::Failed
                && is_wanted
                && !clause.is_undecided
                && self.may_be_established(words, id)
            {
                self.start(prover, words, id);
            }
        }
    }

    /// A clause that failed on entry can hold there only once more is known of the code before.
    fn may_be_established(&self, words: &Vocabulary<'_>, id: ClauseId) -> bool {
        let clause = &self.all[id];
        let (phase, proofs) = clause.failure;
        let is_tried_before = |&other: &ClauseId| self.all[other].within < words.id;
        phase > 0
            || !(clause.needs_memory || clause.is_about_contents)
            || self.last_proof[..words.id]
                .iter()
                .any(|&last| last > proofs)
            || self.trying.iter().any(is_tried_before)
    }

    /// Switches the clauses that are being tried off or on, for a query that must not rest on them.
    pub fn assume_trials(&self, prover: &mut Prover, is_assumed: bool) {
        for clause in self.trying.iter().map(|&id| &self.all[id]) {
            if let (Status::Trying, Some(premise)) = (clause.status, clause.premise) {
                prover.set_active(premise, is_assumed);
            }
        }
    }

    /// Tries again, with a larger budget, the clauses of a loop whose proof ran out of work.
    pub fn persevere(
        &mut self,
        prover: &mut Prover,
        words: &Vocabulary<'_>,
        is_worth_it: impl Fn(&Clause) -> bool,
    ) {
        let is_due = |clause: &Clause| {
            clause.status == Status::Failed && clause.is_undecided && is_worth_it(clause)
        };
        let due = self.by_loop[words.id]
            .iter()
            .copied()
            .filter(|&id| is_due(&self.all[id]));
        for id in words.cuts.first(&limits::SECOND_TRIES, due) {
            for obligation in &mut self.all[id].obligations {
                obligation.effort = Effort::Patient;
            }
            self.start(prover, words, id);
        }
    }

    pub fn proof_count(&self) -> usize {
        self.proofs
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

    /// Drops the clauses being tried on one loop that do not hold when it starts.
    pub fn drop_unestablished(
        &mut self,
        prover: &mut Prover,
        vocabularies: &[Option<Vocabulary<'_>>],
        within: LoopId,
    ) {
        let mut next = 0;
        while let Some(&id) = self.trying.get(next) {
            next += 1;
            if self.all[id].within == within {
                self.check(prover, vocabularies, id, 0);
            }
        }
    }

    /// Checks one obligation of a clause that is being tried, and tells whether the clause fails.
    fn check(
        &mut self,
        prover: &mut Prover,
        vocabularies: &[Option<Vocabulary<'_>>],
        id: ClauseId,
        phase: usize,
    ) -> bool {
        let mut share = u64::MAX;
        if prover.reads_memory {
            let is_waiting = |&&other: &&ClauseId| {
                let other = &self.all[other];
                other.status == Status::Trying
                    && other.is_about_contents
                    && other
                        .obligations
                        .get(1)
                        .is_some_and(|it| !it.is_met(prover))
            };
            share = LEAST_SHARE.max(
                prover.work_left() / (1 + self.trying.iter().filter(is_waiting).count() as u64),
            );
        }
        let clause = &mut self.all[id];
        let Some(obligation) = clause.obligations.get_mut(phase) else {
            return false;
        };
        let stops = prover.stopped_at.len();
        if clause.status != Status::Trying
            || obligation.is_met(prover)
            || prover.within(share, |prover| obligation.prove(prover))
        {
            return false;
        }
        clause.is_undecided = prover.stopped_at.len() > stops;
        (clause.status, clause.failure) = (Status::Failed, (phase, self.proofs));
        if let Some(premise) = clause.premise {
            prover.set_active(premise, false);
        }
        if let Some(words) = &vocabularies[clause.within] {
            self.fall_back(prover, words, id);
        }
        true
    }

    /// Assumes all clauses being tried, and drops each that does not follow, until all do.
    pub fn settle(&mut self, prover: &mut Prover, vocabularies: &[Option<Vocabulary<'_>>]) {
        let mut is_stable = false;
        let mut retries_hints = self.trying.iter().any(|&id| self.all[id].is_about_contents);
        while !std::mem::replace(&mut is_stable, true) {
            for phase in 0..2 {
                if phase == 1 {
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

    fn fall_back(&mut self, prover: &mut Prover, words: &Vocabulary<'_>, id: ClauseId) {
        if let Some(mut weaker) = self.all[id].fallback.take() {
            weaker.tier = weaker.tier.max(self.all[id].tier);
            self.propose(prover, words, *weaker);
        }
    }

    fn start(&mut self, prover: &mut Prover, words: &Vocabulary<'_>, id: ClauseId) {
        let clause = &mut self.all[id];
        if clause.premise.is_none() {
            clause.premise = instantiate(prover, words, clause);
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

    /// Whether ACSL can say it, WP can use it, and `loop assigns` does not say it already.
    fn is_worth_stating(
        &self,
        prover: &mut Prover,
        words: &Vocabulary<'_>,
        formula: &Formula,
        tier: &mut Tier,
    ) -> bool {
        let vars = &prover.flow.vars;
        let is_excluded = |var: Var| {
            vars.any_inside(var, &|inner| {
                words.effects.changes(inner) && self.excluded.contains(&inner)
            })
        };
        if formula.mentions(|var| {
            var >= super::vocabulary::UNNAMED || !words.can_state(vars, var) || is_excluded(var)
        }) {
            return false;
        }
        let degree = |poly: &Poly| {
            let changing = poly
                .terms()
                .iter()
                .map(|term| term.0.restricted(|var| words.effects.changes(var)));
            changing.map(|monomial| monomial.degree()).max()
        };
        // WP's provers fail on a cubic in a bound variable, even where it is plainly kept.
        let is_cubic = |var: Var| match vars.compound(var).map(|it| &**it) {
            Some(Compound::Forall(_, body)) => body
                .atoms()
                .iter()
                .flat_map(|atom| atom.poly.terms())
                .any(|term| {
                    term.0
                        .restricted(|inner| vars.binder(inner).is_some())
                        .degree()
                        > 2
                }),
            _ => false,
        };
        if formula.mentions(is_cubic) {
            return false;
        }
        let is_about_contents = formula.mentions(|var| vars.is_beyond_arithmetic(var));
        if !is_about_contents
            && formula.as_relation(Relation::Zero).and_then(degree) > Some(self.max_degree)
        {
            return false;
        }
        if !formula
            .atoms()
            .iter()
            .all(|atom| words.is_defined(prover, &atom.poly))
        {
            return false;
        }
        let vars = &prover.flow.vars;
        if !formula.mentions(|var| words.varies(vars, var)) {
            *tier = Tier::Optional;
            return !words.is_framed
                && !is_about_contents
                && !formula.atoms().is_empty()
                && !formula.mentions(|var| vars.is_pointer(var));
        }
        let atoms = formula.atoms();
        let pointers = |poly: &Poly| {
            poly.vars()
                .iter()
                .filter(|&&var| vars.is_pointer(var))
                .count()
        };
        let mut ordered = atoms;
        ordered.retain(|atom| atom.relation != Relation::Zero || pointers(&atom.poly) > 2);
        for atom in ordered {
            let is_real = atom
                .poly
                .occurrences()
                .any(|var| prover.flow.vars[var].sort == Sort::Real);
            if is_real || !words.are_aligned(&mut prover.flow, &atom.poly) {
                return false;
            }
        }
        let vars = &prover.flow.vars;
        let is_plain = !is_about_contents
            && !formula.mentions(|var| vars.is_pointer(var) || vars[var].sort == Sort::Base);
        is_plain || words.text(&mut prover.flow, formula).is_some()
    }
}

impl Clause {
    /// Whether it holds on entry, and was not shown after an iteration.
    pub fn failed_in_body(&self) -> bool {
        self.status == Status::Failed && self.failure.0 == 1
    }
}

impl Obligation {
    pub fn new(point: PointId, formula: Formula, effort: Effort) -> Self {
        Self {
            point,
            formula,
            effort,
            support: None,
            cost: 0,
        }
    }

    /// Whether it was proved from premises that are all still active.
    pub fn is_met(&self, prover: &Prover) -> bool {
        self.support
            .as_ref()
            .is_some_and(|support| support.iter().all(|&premise| prover.is_active(premise)))
    }

    /// Keeps the earlier proof if there is no new one.
    pub fn prove(&mut self, prover: &mut Prover) -> bool {
        let start = prover.work_done();
        let Ok(support) = prover.prove(self.point, &self.formula, self.effort) else {
            return false;
        };
        (self.support, self.cost) = (Some(support), prover.work_done() - start);
        true
    }

    /// Looks for another proof, but not for much longer than the last one took.
    pub fn prove_again(&mut self, prover: &mut Prover) -> bool {
        if self.effort == Effort::Patient {
            return false;
        }
        prover.within(2 * self.cost + LEAST_SHARE, |prover| self.prove(prover))
    }
}

fn instantiate(prover: &mut Prover, words: &Vocabulary<'_>, clause: &mut Clause) -> Option<FactId> {
    let (sites, within) = (&words.sites, Some(words.id));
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
                let change = &after - &words.value(&mut prover.flow, &atom.poly)?;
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
