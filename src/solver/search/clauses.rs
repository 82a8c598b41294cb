//! Clauses, and their propagation by two watched terms.
//!
//! A clause can be added at any level, so after a backjump the watches may miss that it has one
//! open term left. That costs only time, since every true disjunction is checked against the model.

use super::{Conflict, Reason, Search};
use crate::solver::terms::{Node, Term, Terms};
use std::cmp::Reverse;
use std::ops::Range;

index_vec::define_index_type! { pub struct ClauseId = u32; }

/// A disjunction of terms, of which the first two are watched.
#[derive(Debug)]
pub struct Clause {
    pub literals: Range<usize>,
    /// What a learned clause was derived from. Any other only spells out a node, and has none.
    pub antecedents: Range<usize>,
}

impl Search {
    /// Adds the clauses by which a term, and each term below it, implies its parts.
    pub(super) fn attach(&mut self, terms: &Terms, term: Term) {
        let is_attached = &mut self.state(term).is_attached;
        let is_new_node = *is_attached == [false; 2];
        if std::mem::replace(&mut is_attached[term.side()], true) {
            return;
        }
        self.work.spend(2);
        for part in terms.parts(term) {
            self.attach(terms, part);
        }
        let no_antecedents = 0..0;
        match *terms.node(term) {
            Node::AtLeast(form, _) if is_new_node => {
                let atom = Term::positive(term.node());
                self.atoms_of[form].push(atom);
                self.decide_by_bounds(terms, atom);
            }
            Node::AtLeast(..) | Node::Opaque(_) | Node::Proposition => {}
            _ if term.is_negated() => {
                let clause = self.add_clause(terms.parts(term).chain([!term]), no_antecedents);
                self.state(term).cases = Some(clause);
            }
            _ => {
                for part in terms.parts(term) {
                    self.add_clause([part, !term], no_antecedents.clone());
                }
            }
        }
    }

    /// Adds a clause, and makes its last open term true if all the others are false.
    pub(super) fn add_clause(
        &mut self,
        literals: impl IntoIterator<Item = Term>,
        antecedents: Range<usize>,
    ) -> ClauseId {
        let mut all = std::mem::take(&mut self.literals);
        let start = all.len();
        all.extend(literals);
        all[start..].sort_by_key(|&term| match self.truth(term) {
            Some(false) => Reverse(self.states[term.node()].level),
            _ => Reverse(usize::MAX),
        });
        let (first, second) = (all[start], all.get(start + 1).copied());
        let clause = self.clauses.push(Clause {
            literals: start..all.len(),
            antecedents,
        });
        self.literals = all;
        if let Some(second) = second {
            self.watch(first, clause);
            self.watch(second, clause);
        }
        let is_unit = second.is_none_or(|second| self.truth(second) == Some(false));
        if is_unit && self.truth(first).is_none() {
            self.assign(first, Reason::Clause(clause));
        }
        clause
    }

    /// Finds another term to watch in each clause that watches one that has become false.
    pub(super) fn visit_watchers(&mut self, falsified: Term) -> Result<(), Conflict> {
        let (node, side) = (falsified.node(), falsified.side());
        let mut at = 0;
        while let Some(&clause) = self.states[node].watchers[side].get(at) {
            self.work.spend(1);
            let Range { start, end } = self.clauses[clause].literals;
            if self.literals[start] == falsified {
                self.literals.swap(start, start + 1);
            }
            let other = self.literals[start];
            if self.truth(other) == Some(true) {
                at += 1;
            } else if let Some(open) =
                (start + 2..end).find(|&next| self.truth(self.literals[next]) != Some(false))
            {
                self.literals.swap(start + 1, open);
                self.states[node].watchers[side].swap_remove(at);
                self.watch(self.literals[start + 1], clause);
            } else {
                self.imply(other, Reason::Clause(clause))?;
                at += 1;
            }
        }
        Ok(())
    }

    fn watch(&mut self, term: Term, clause: ClauseId) {
        self.state(term).watchers[term.side()].push(clause);
    }
}
