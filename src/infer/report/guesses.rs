//! The guesses that WP may be able to decide, for a function with a goal that is still open.

use super::Report;
use crate::acsl::print::Printer;
use crate::infer::clauses::{Clause, Status, Tier};
use crate::infer::limits;
use crate::infer::origin::Role;
use crate::ir::{Compound, Terms, Variables};

impl Report<'_> {
    pub(super) fn list_guesses(&mut self) {
        let (mut doubtful, mut background) = (Vec::new(), Vec::new());
        for clause in self.results.invariants.clauses.of_loop(self.id) {
            if !clause.is_about_contents || clause.tier == Tier::User {
                continue;
            }
            if clause.origin.role.is_telling() && may_yet_hold(&self.prover.flow.vars, clause) {
                doubtful.push(clause);
            }
            if clause.origin.role == Role::Background
                && clause.status == Status::Proved
                && !clause.is_active(self.prover)
            {
                background.push(clause);
            }
        }
        doubtful
            .sort_by_key(|clause| (!clause.origin.role.is_lead(), clause.formula.atoms().len()));
        self.found.unconfirmed = self.texts(doubtful);
        self.found.supporting = self.texts(background);
    }

    fn texts(&mut self, clauses: Vec<&Clause>) -> Vec<String> {
        let (bound_names, mut texts) = (&self.bound_names, Vec::new());
        for clause in self.vocabulary.cuts.first(&limits::GUESSES_FOR_WP, clauses) {
            let polys = clause.formula.atoms().into_iter().map(|atom| &atom.poly);
            texts.extend(
                self.vocabulary
                    .print(&mut self.prover.flow, polys, None, |printer| {
                        Printer {
                            bound_names,
                            ..printer
                        }
                        .formula(&clause.formula)
                    }),
            );
        }
        texts
    }
}

/// With too few instances of the user's lemmas, a state that breaks a guess may not be real.
fn may_yet_hold(vars: &Variables, clause: &Clause) -> bool {
    let is_application = |atom| {
        vars.compound(atom)
            .is_some_and(|it| matches!(**it, Compound::Apply(_)))
    };
    let uses_logic = vars
        .atoms_in(&clause.formula)
        .into_iter()
        .any(is_application);
    (clause.status == Status::Failed && clause.is_undecided)
        || (uses_logic && clause.failed_in_body())
}
