//! Learns a clause from a conflict, and traces a refutation back to its premises.

use super::clauses::ClauseId;
use super::{Reason, Search};
use crate::solver::Premise;
use crate::solver::terms::Term;
use smallvec::SmallVec;

/// Something that a learned clause rests on besides its own terms.
#[derive(Clone, Copy, Debug)]
pub enum Antecedent {
    Premise(Premise),
    Learned(ClauseId),
    /// A term that was true before any decision, and so keeps its reason.
    Fixed(Term),
}

impl Search {
    /// Adds the true terms from which `term` follows to the conflict, and notes what else it needs.
    pub(super) fn explain(&mut self, term: Term, reason: Reason) {
        match reason {
            Reason::Decision | Reason::Asserted(None) => {}
            Reason::Asserted(Some(premise)) => self.antecedents.push(Antecedent::Premise(premise)),
            Reason::Implied(cause) => self.conflict.push(cause),
            Reason::Clause(id) => {
                let clause = &self.clauses[id];
                let literals = self.literals[clause.literals.clone()].iter();
                let others = literals.filter(|&&other| other != term);
                self.conflict.extend(others.map(|&other| !other));
                if !clause.antecedents.is_empty() {
                    self.antecedents.push(Antecedent::Learned(id));
                }
            }
        }
    }

    /// Resolves the conflict up to its first unique implication point, learns the result and jumps
    /// back. It returns false, and leaves the conflict, if no decision is to blame.
    pub(super) fn learn(&mut self) -> bool {
        let level_of = |term: &Term| self.states[term.node()].level;
        let level = self.conflict.iter().map(level_of).max().unwrap_or(0);
        if level == 0 {
            return false;
        }
        let (mut learned, mut marked) = (SmallVec::<[Term; 16]>::new(), SmallVec::<[_; 32]>::new());
        let (mut unresolved, mut at, mut target) = (0, self.trail.len(), 0);
        loop {
            while let Some(term) = self.conflict.pop() {
                let state = &mut self.states[term.node()];
                if std::mem::replace(&mut state.is_marked, true) {
                    continue;
                }
                marked.push(term.node());
                match (state.reason, state.level) {
                    (reason @ Reason::Asserted(_), _) => self.explain(term, reason),
                    (_, 0) => self.antecedents.push(Antecedent::Fixed(term)),
                    (_, own) if own == level => unresolved += 1,
                    (_, own) => {
                        learned.push(!term);
                        target = target.max(own);
                    }
                }
            }
            let (term, reason) = loop {
                at -= 1;
                let state = &self.states[self.trail[at].node()];
                if state.is_marked && state.level == level {
                    break (self.trail[at], state.reason);
                }
            };
            unresolved -= 1;
            if unresolved == 0 {
                learned.push(!term);
                break;
            }
            self.explain(term, reason);
        }
        self.work.spend(4 + marked.len());
        for node in marked {
            self.states[node].is_marked = false;
        }
        self.backtrack(target);
        self.add_clause(learned, self.claimed..self.antecedents.len());
        self.claimed = self.antecedents.len();
        true
    }

    /// The premises behind a conflict that no decision is to blame for. This ends the query.
    pub(super) fn core(&mut self) -> Vec<Premise> {
        let mut premises = Vec::new();
        let mut next = self.claimed;
        loop {
            if let Some(term) = self.conflict.pop() {
                let state = &mut self.states[term.node()];
                if !std::mem::replace(&mut state.is_marked, true) {
                    let reason = state.reason;
                    self.explain(term, reason);
                }
                continue;
            }
            match self.antecedents.get(next) {
                Some(&Antecedent::Premise(premise)) => premises.push(premise),
                Some(&Antecedent::Fixed(term)) => self.conflict.push(term),
                Some(&Antecedent::Learned(clause)) => {
                    let unvisited = std::mem::take(&mut self.clauses[clause].antecedents);
                    self.antecedents.extend_from_within(unvisited);
                }
                None => break,
            }
            next += 1;
        }
        premises.sort_unstable();
        premises.dedup();
        premises
    }
}
