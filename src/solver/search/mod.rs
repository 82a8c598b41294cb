//! The search for a model: conflict-driven clause learning, guided by the point of the simplex.
//!
//! An atom without a truth value counts as what it is at that point. So a decision is made only for
//! a true disjunction that the point violates, and most atoms never reach the simplex.

mod clauses;
mod conflict;

use super::limits::RELEASED_AT_ONCE;
use super::simplex::Simplex;
use super::terms::{FormId, Node, NodeId, Term, Terms};
use super::{Outcome, Premise, Work};
use clauses::{Clause, ClauseId};
use conflict::Antecedent;
use index_vec::IndexVec;
use smallvec::SmallVec;
use std::cmp::Ordering;

#[derive(Clone, Copy, Debug)]
pub struct Assertion {
    pub term: Term,
    pub premise: Option<Premise>,
}

/// Why a term is true.
#[derive(Clone, Copy, Debug, Default)]
enum Reason {
    #[default]
    Decision,
    /// It follows from one assertion alone, at whatever level it was noticed.
    Asserted(Option<Premise>),
    /// It is a part of this conjunction, or weaker than this bound.
    Implied(Term),
    Clause(ClauseId),
}

/// What one query knows of a node. The tables of two are indexed by sign.
#[derive(Clone, Debug, Default)]
struct State {
    /// Whether the query has changed this state.
    is_touched: bool,
    /// The term that is true, if the node has a truth value.
    truth: Option<Term>,
    /// The term that was last true.
    phase: Option<Term>,
    level: usize,
    reason: Reason,
    is_marked: bool,
    is_asserted: [bool; 2],
    is_attached: [bool; 2],
    /// The clause that lists the cases of the node's negation.
    cases: Option<ClauseId>,
    /// The clauses to visit when the term becomes false.
    watchers: [SmallVec<[ClauseId; 4]>; 2],
}

/// The lengths of the stacks when a decision was made.
#[derive(Clone, Copy, Debug)]
struct Level {
    trail: usize,
    assumed: usize,
    disjunctions: usize,
    bounds: usize,
}

/// Says that [`Search::conflict`] holds true terms that contradict each other.
struct Conflict;

#[derive(Debug, Default)]
pub struct Search {
    pub simplex: Simplex,
    pub work: Work,
    pub assertions: Vec<Assertion>,
    /// The assertions that wait until a model violates them.
    pub deferred: Vec<Assertion>,
    /// How many of the assertions are on the trail.
    assumed: usize,
    states: IndexVec<NodeId, State>,
    touched: Vec<NodeId>,
    trail: Vec<Term>,
    /// How many terms of the trail have had their consequences drawn.
    propagated: usize,
    levels: Vec<Level>,
    /// The true disjunctions, and the one at which the search for a violated one goes on.
    disjunctions: Vec<Term>,
    cursor: usize,
    clauses: IndexVec<ClauseId, Clause>,
    /// The terms and the antecedents of all clauses, one after another.
    literals: Vec<Term>,
    antecedents: Vec<Antecedent>,
    /// How many antecedents belong to clauses. The rest belong to the conflict.
    claimed: usize,
    /// For each form, its atoms that occur in clauses.
    atoms_of: IndexVec<FormId, SmallVec<[Term; 4]>>,
    conflict: Vec<Term>,
}

impl Search {
    /// Forgets the last query, and keeps its memory.
    pub fn clear(&mut self, terms: &Terms, work: Work) {
        for node in self.touched.drain(..) {
            self.states[node] = State::default();
            if let Node::AtLeast(form, _) = terms.node(Term::positive(node))
                && let Some(atoms) = self.atoms_of.get_mut(*form)
            {
                atoms.clear();
            }
        }
        self.simplex.clear();
        self.assertions.clear();
        self.deferred.clear();
        self.trail.clear();
        self.levels.clear();
        self.disjunctions.clear();
        self.clauses.raw.clear();
        self.literals.clear();
        self.antecedents.clear();
        self.conflict.clear();
        (self.assumed, self.propagated, self.cursor, self.claimed) = (0, 0, 0, 0);
        self.work = work;
    }

    /// Adds an assertion, and tells whether it is new.
    pub fn assert(&mut self, terms: &Terms, assertion: Assertion) -> bool {
        self.make_room(terms);
        let term = assertion.term;
        if term == Term::TRUE || self.states[term.node()].is_asserted[term.side()] {
            return false;
        }
        self.state(term).is_asserted[term.side()] = true;
        self.assertions.push(assertion);
        true
    }

    pub fn check(&mut self, terms: &Terms) -> Outcome {
        self.make_room(terms);
        loop {
            let step = self.propagate(terms).and_then(|()| {
                if self.work.is_exhausted() {
                    return Ok(Some(Outcome::OutOfWork));
                }
                if let Some(disjunction) = self.violated_disjunction(terms) {
                    self.repair(terms, disjunction)?;
                } else if !self.release(terms) {
                    return Ok(Some(Outcome::Satisfied));
                }
                Ok(None)
            });
            match step {
                Ok(Some(outcome)) => return outcome,
                Ok(None) => {}
                Err(Conflict) if self.learn() => {}
                Err(Conflict) => return Outcome::Refuted(self.core()),
            }
        }
    }

    /// Tries one side of an atom, and tells whether it had no truth value yet.
    pub fn branch(&mut self, terms: &Terms, atom: Term) -> bool {
        self.make_room(terms);
        let is_open = self.truth(atom).is_none();
        if is_open {
            self.decide(atom);
        }
        is_open
    }

    /// The truth value that the search has given to a term.
    #[inline]
    pub fn truth(&self, term: Term) -> Option<bool> {
        Some(self.states.get(term.node())?.truth? == term)
    }

    /// Whether a term is true in the model. At a fractional point, neither an atom nor its negation
    /// may be. An atom without a row is true only once it has been given that value.
    pub fn holds(&self, terms: &Terms, term: Term) -> bool {
        if let Some(truth) = self.truth(term) {
            return truth;
        }
        let compare = |form, constant| self.simplex.compare(terms, form, constant);
        match *terms.node(term) {
            Node::AtLeast(form, least) if term.is_negated() => {
                compare(form, least - 1).is_some_and(Ordering::is_le)
            }
            Node::AtLeast(form, least) => compare(form, least).is_some_and(Ordering::is_ge),
            Node::Opaque(_) => false,
            Node::Proposition => term.is_negated(),
            _ if term.is_negated() => terms.parts(term).any(|part| self.holds(terms, part)),
            _ => terms.parts(term).all(|part| self.holds(terms, part)),
        }
    }

    fn make_room(&mut self, terms: &Terms) {
        if self.states.len() < terms.node_count() {
            self.states.resize(terms.node_count(), State::default());
            self.atoms_of.resize(terms.forms.len(), SmallVec::new());
        }
    }

    #[inline]
    fn state(&mut self, term: Term) -> &mut State {
        let state = &mut self.states[term.node()];
        if !state.is_touched {
            state.is_touched = true;
            self.touched.push(term.node());
        }
        state
    }

    /// Makes a term true, which must have no truth value.
    fn assign(&mut self, term: Term, mut reason: Reason) {
        if let Reason::Implied(cause) = reason
            && let asserted @ Reason::Asserted(_) = self.states[cause.node()].reason
        {
            reason = asserted;
        }
        let level = match reason {
            Reason::Asserted(_) => 0,
            _ => self.levels.len(),
        };
        let state = self.state(term);
        (state.truth, state.phase) = (Some(term), Some(term));
        (state.level, state.reason) = (level, reason);
        self.trail.push(term);
    }

    fn imply(&mut self, term: Term, reason: Reason) -> Result<(), Conflict> {
        match self.truth(term) {
            None => self.assign(term, reason),
            Some(true) => {}
            Some(false) => {
                self.conflict.push(!term);
                self.explain(term, reason);
                return Err(Conflict);
            }
        }
        Ok(())
    }

    fn decide(&mut self, term: Term) {
        self.levels.push(Level {
            trail: self.trail.len(),
            assumed: self.assumed,
            disjunctions: self.disjunctions.len(),
            bounds: self.simplex.mark(),
        });
        self.assign(term, Reason::Decision);
    }

    /// Undoes the decisions after the first `count`. Assertions made since then are assumed again.
    fn backtrack(&mut self, count: usize) {
        let level = self.levels[count];
        self.levels.truncate(count);
        for term in self.trail.drain(level.trail..) {
            self.states[term.node()].truth = None;
        }
        self.disjunctions.truncate(level.disjunctions);
        self.simplex.backtrack(level.bounds);
        (self.propagated, self.assumed, self.cursor) = (level.trail, level.assumed, 0);
    }

    /// Draws all consequences of the trail, and moves the simplex within the bounds on it.
    fn propagate(&mut self, terms: &Terms) -> Result<(), Conflict> {
        loop {
            if let Some(&term) = self.trail.get(self.propagated) {
                self.propagated += 1;
                self.work.spend(1);
                self.expand(terms, term)?;
                self.visit_watchers(!term)?;
            } else if let Some(&Assertion { term, premise }) = self.assertions.get(self.assumed) {
                self.assumed += 1;
                self.imply(term, Reason::Asserted(premise))?;
            } else {
                break;
            }
        }
        self.simplex.check(&mut self.work).map_err(|row| {
            self.conflict.extend(self.simplex.explain(row));
            Conflict
        })
    }

    /// Acts on the meaning of a term that has become true.
    fn expand(&mut self, terms: &Terms, term: Term) -> Result<(), Conflict> {
        match *terms.node(term) {
            Node::AtLeast(form, least) => {
                match (self.simplex).assert(terms, term, (form, least), &mut self.work) {
                    Ok(false) => {}
                    Ok(true) => {
                        for at in 0..self.atoms_of[form].len() {
                            self.decide_by_bounds(terms, self.atoms_of[form][at]);
                        }
                    }
                    Err(opposite) => {
                        self.conflict.extend([term, opposite]);
                        return Err(Conflict);
                    }
                }
            }
            Node::Opaque(_) | Node::Proposition => {}
            _ if term == Term::FALSE => {
                self.conflict.push(term);
                return Err(Conflict);
            }
            _ if term.is_negated() => self.disjunctions.push(term),
            _ => {
                for part in terms.parts(term) {
                    self.imply(part, Reason::Implied(term))?;
                }
            }
        }
        Ok(())
    }

    /// Gives an atom, which is not negated, the truth value that the bounds on its form imply.
    fn decide_by_bounds(&mut self, terms: &Terms, atom: Term) {
        if self.truth(atom).is_none()
            && let Node::AtLeast(form, least) = *terms.node(atom)
            && let Some((truth, bound)) = self.simplex.implied(terms, form, least)
        {
            self.assign(atom.negated_if(!truth), Reason::Implied(bound));
        }
    }

    fn violated_disjunction(&mut self, terms: &Terms) -> Option<Term> {
        for at in (self.cursor..self.disjunctions.len()).chain(0..self.cursor) {
            let term = self.disjunctions[at];
            self.work.spend(1 + terms.size(term) as usize / 8);
            if !terms.parts(term).any(|case| self.holds(terms, case)) {
                self.cursor = at;
                return Some(term);
            }
        }
        None
    }

    /// Takes one step toward satisfying a true disjunction, none of whose cases holds.
    fn repair(&mut self, terms: &Terms, disjunction: Term) -> Result<(), Conflict> {
        let Some(clause) = self.states[disjunction.node()].cases else {
            self.attach(terms, disjunction);
            return Ok(());
        };
        let open: SmallVec<[Term; 8]> = (terms.parts(disjunction))
            .filter(|&case| self.truth(case).is_none())
            .collect();
        match open[..] {
            [] => return self.imply(!disjunction, Reason::Clause(clause)),
            [only] => self.assign(only, Reason::Clause(clause)),
            [first, ..] => {
                let was_true = |case: &Term| self.states[case.node()].phase == Some(*case);
                self.decide(open.iter().copied().find(was_true).unwrap_or(first));
            }
        }
        Ok(())
    }

    /// Asserts a few of the deferred assertions that the model violates, if there are any.
    fn release(&mut self, terms: &Terms) -> bool {
        let (mut at, mut count) = (0, 0);
        while count < RELEASED_AT_ONCE
            && let Some(&assertion) = self.deferred.get(at)
        {
            if self.holds(terms, assertion.term) {
                at += 1;
            } else {
                self.deferred.remove(at);
                self.assert(terms, assertion);
                count += 1;
            }
        }
        self.work.spend(at / 2);
        count > 0
    }
}
