//! Why a loop lacks a clause or a variable.

use super::Report;
use crate::algebra::{Poly, Var};
use crate::findings::{Gap, Missing};
use crate::infer::clauses::Status;
use crate::infer::flow::{Definition, Flow};
use crate::infer::frames::distinct_types;
use crate::infer::limits;
use crate::infer::prover::{BIT_MEANING, Effort};
use crate::infer::unknowns::symbol_of;
use crate::infer::variant::Doubt;
use crate::ir::{Formula, Function, Sort, Terms};

/// The variables of one loop that are reported as left out.
const MAX_VARIABLES: usize = 12;

impl Report<'_> {
    pub(super) fn explain_gaps(&mut self) {
        let (id, results) = (self.id, self.results);
        let (kinds, user) = (self.task.settings.kinds, &self.task.function.loops[id].user);
        for (var, code, why) in self.left_out_variables().into_iter().take(MAX_VARIABLES) {
            let message = format!("`{}` {why}", self.prover.flow.vars[var].name);
            self.remark(Missing::Variable, code, message);
        }
        self.explain_missing_equalities();
        self.list_reached_limits();
        self.explain_missing_invariants();
        if let Some(obstacle) = &results.unframed[id]
            && kinds.assigns
            && user.assigns.is_none()
        {
            self.remark(Missing::Assigns, obstacle.code, obstacle.to_string());
        }
        for set in results.frames.by_loop[id]
            .iter()
            .flat_map(|it| distinct_types(&it.scattered))
        {
            let message = format!(
                "{}, so the clause lists {} that a pointer can reach",
                set.obstacle,
                set.pointees.description()
            );
            self.remark(Missing::Places, set.obstacle.code, message);
        }
        let repeats = self.vocabulary.sites.back.is_some();
        if self.found.variant.is_none() && repeats && kinds.variants && !user.has_variant {
            let source_of = |symbol| origin(&self.prover.flow, self.task.function, symbol).1;
            let (code, message) = match &results.variants[id] {
                Err(doubt) => doubt.remark(source_of),
                Ok(_) => Doubt::default().remark(source_of),
            };
            self.remark(Missing::Variant, code, message);
        }
        self.found.explanation = results.invariants.summaries[id].equalities.steps.clone();
    }

    fn remark(&mut self, missing: Missing, code: &'static str, message: impl Into<String>) {
        self.found.gaps.push(Gap {
            missing,
            code,
            message: message.into(),
        });
    }

    /// The changing variables that are in no clause, each with a code and a reason.
    fn left_out_variables(&self) -> Vec<(Var, &'static str, String)> {
        let (vocabulary, flow) = (self.vocabulary, &self.prover.flow);
        let mut lost = Vec::new();
        for &(var, unknown) in &self.results.invariants.summaries[self.id]
            .equalities
            .left_out
        {
            if let Some(symbol) = symbol_of(unknown) {
                let (code, what) = origin(flow, self.task.function, symbol);
                lost.push((var, code, format!("depends on {what}")));
            }
        }
        for &var in &vocabulary.effects.mentioned {
            let is_named = flow
                .vars
                .root_object(var)
                .is_some_and(|object| vocabulary.can_name(object));
            if !is_named || !vocabulary.effects.changes(var) || vocabulary.changing.contains(&var) {
                continue;
            }
            match flow.vars[var].sort {
                Sort::Real => lost.push((
                    var,
                    "floating-point",
                    "is floating-point, so it rounds".to_owned(),
                )),
                Sort::Offset(_) if vocabulary.is_framed => lost.push((
                    var,
                    "moving-pointer",
                    "may move to another object".to_owned(),
                )),
                _ => {}
            }
        }
        for clause in self.results.invariants.clauses.of_loop(self.id) {
            if !lost.is_empty() && clause.is_active(self.prover) {
                let stated = flow.vars.atoms_in(&clause.formula);
                lost.retain(|entry| !stated.contains(&entry.0));
            }
        }
        lost
    }

    fn explain_missing_equalities(&mut self) {
        let invariants = self.results.invariants;
        let summary = &invariants.summaries[self.id];
        if let Some(degree) = summary.equalities.unfinished_degree {
            let message =
                format!("the search at degree {degree} passed the limit on monomials or work");
            self.remark(Missing::Invariant, "work-limit", message);
        }
        let is_printed = |poly: &Poly| {
            let clause = invariants
                .clauses
                .find(self.id, &Formula::zero(poly.clone()));
            clause.is_some_and(|clause| clause.is_active(self.prover))
        };
        let withheld = summary
            .long_equalities
            .iter()
            .filter(|poly| !is_printed(poly));
        if let Some(degree) = withheld.map(Poly::degree).max() {
            let message = format!(
                "long equalities that no goal needs are left out; `--degree {degree}` prints them"
            );
            self.remark(Missing::Invariant, "long-equality", message);
        }
    }

    /// The limits of the function as a whole are listed at its first loop.
    fn list_reached_limits(&mut self) {
        let (invariants, cuts) = (self.results.invariants, &self.vocabulary.cuts);
        if invariants.goals.iter().any(|goal| !goal.is_shown()) {
            for (effort, limit) in [
                (Effort::Contents, &limits::PROOF_WORK),
                (Effort::Patient, &limits::PATIENT_PROOF_WORK),
            ] {
                let mut failed = invariants
                    .clauses
                    .of_loop(self.id)
                    .filter(|it| it.status == Status::Failed);
                if failed
                    .any(|clause| clause.is_undecided && clause.obligations[0].effort == effort)
                {
                    cuts.note(limit);
                }
            }
        }
        let mut messages = cuts.messages();
        if invariants.vocabularies.position(Option::is_some) == Some(self.id) {
            messages.extend(self.prover.flow.cuts.messages());
        }
        for message in messages {
            self.remark(Missing::Guess, "work-limit", message);
        }
    }

    fn explain_missing_invariants(&mut self) {
        let (kinds, user) = (
            self.task.settings.kinds,
            &self.task.function.loops[self.id].user,
        );
        let has_none = self.found.invariants.is_empty() && user.invariants.is_empty();
        if self.results.invariants.is_cut_short {
            self.remark(
                Missing::Invariant,
                "work-limit",
                "the function passed the limit on work",
            );
        } else if has_none && (kinds.bounds || kinds.equalities) {
            if self.vocabulary.changing.is_empty() {
                self.remark(
                    Missing::Invariant,
                    "no-variable",
                    "the loop changes no integer that a clause can follow",
                );
            } else {
                self.remark(
                    Missing::Invariant,
                    "no-relation",
                    "no equality or bound was shown to hold",
                );
            }
        }
        if self.prover.is_active(BIT_MEANING) && !self.found.invariants.is_empty() {
            self.remark(
                Missing::Invariant,
                "bit-operation",
                "a goal needs the meaning of a shift or mask, which WP's provers may lack",
            );
        }
    }
}

/// A code and a phrase for where an unknown value comes from.
fn origin(flow: &Flow, function: &Function, symbol: Var) -> (&'static str, String) {
    let (code, what) = match flow
        .symbols
        .get(symbol as usize)
        .map(|symbol| &symbol.definition)
    {
        Some(Definition::Unknown(cause)) => return (cause.code, cause.to_string()),
        Some(Definition::Head(id)) => {
            return (
                "inner-loop",
                format!(
                    "the result of the loop on line {}",
                    function.loops[*id].line
                ),
            );
        }
        Some(Definition::Wrap(..)) => ("wrapping", "a value that may wrap"),
        Some(Definition::Compound(_)) => ("memory-read", "a read from memory"),
        Some(Definition::Round(_)) => ("floating-point", "a rounded value"),
        Some(Definition::Quotient { .. }) => {
            ("inexact-division", "a division that may not be exact")
        }
        Some(Definition::Bits { .. }) => (
            "bit-operation",
            "a shift or mask that WP's provers cannot read",
        ),
        Some(Definition::Uninitialised) => ("uninitialised", "an uninitialised value"),
        _ => ("unnameable", "a value that a clause cannot name"),
    };
    (code, what.to_owned())
}
