//! The guesses that WP may be able to decide, for a function with a goal that is still open.

use crate::findings::LoopFindings;
use crate::infer::clauses::{Clause, Status, Tier};
use crate::infer::contents::rules::{self, Role};
use crate::infer::limits;
use crate::infer::search::Search;
use crate::ir::{Compound, LoopId, Terms};

pub fn list(search: &mut Search<'_>, id: LoopId, bound_names: &[String], found: &mut LoopFindings) {
    let (Some(words), prover) = (&search.vocabularies[id], &mut search.prover) else {
        return;
    };
    let role = |clause: &Clause| rules::named(clause.rule).map(|rule| rule.role);
    let (mut doubtful, mut proved) = (Vec::new(), Vec::new());
    for clause in search
        .clauses
        .of_loop(id)
        .filter(|clause| clause.is_about_contents && clause.tier != Tier::User)
    {
        let is_printed = clause
            .premise
            .is_some_and(|premise| prover.is_active(premise));
        // With too few instances of the user's lemmas, a state that breaks a guess may not be real.
        let vars = &prover.flow.vars;
        let is_application = |&atom: &_| {
            vars.compound(atom)
                .is_some_and(|it| matches!(**it, Compound::Apply(_)))
        };
        let uses_logic = vars.atoms_in(&clause.formula).iter().any(is_application);
        match clause.status {
            Status::Failed
                if role(clause) != Some(Role::Step)
                    && (clause.is_undecided || (uses_logic && clause.failed_in_body())) =>
            {
                doubtful.push(clause)
            }
            Status::Proved if !is_printed && clause.rule == "cells-ahead" => proved.push(clause),
            _ => {}
        }
    }
    doubtful.sort_by_key(|clause| {
        (
            role(clause) != Some(Role::Lead),
            clause.formula.atoms().len(),
        )
    });
    let mut texts = |clauses: Vec<&Clause>| -> Vec<String> {
        let text = |clause: &Clause| {
            let polys = clause.formula.atoms().into_iter().map(|atom| &atom.poly);
            words.print(&mut prover.flow, polys, None, |printer| {
                crate::acsl::print::Printer {
                    bound_names,
                    ..printer
                }
                .formula(&clause.formula)
            })
        };
        words
            .cuts
            .first(&limits::GUESSES_FOR_WP, clauses)
            .into_iter()
            .filter_map(text)
            .collect()
    };
    (found.unconfirmed, found.supporting) = (texts(doubtful), texts(proved));
}
