//! Which `--assume` would give a loop more equalities.

use super::Report;
use crate::algebra::{Poly, Var};
use crate::infer::bodies::{Bodies, Reading};
use crate::infer::equalities::{self, Equalities};
use crate::infer::flow::{Definition, Flow};
use crate::infer::vocabulary::Vocabulary;
use crate::ir::Sort;

impl Report<'_> {
    pub(super) fn offer_assumptions(&mut self) {
        let (invariants, assume) = (self.results.invariants, self.task.settings.assume);
        let mut lost_to_wraps = invariants.summaries[self.id].lost_to_wraps.iter();
        self.found.would_gain.no_wrap = !assume.no_wrap
            && lost_to_wraps.any(|poly| invariants.clauses.is_failed_equation(self.id, poly));
        self.found.would_gain.real_floats =
            !assume.real_floats && has_exact_float(&mut self.prover.flow, self.vocabulary);
        self.found.would_gain.exact_division =
            !assume.exact_division && self.gains_from_exact_division();
    }

    fn gains_from_exact_division(&mut self) -> bool {
        let invariants = self.results.invariants;
        let summary = &invariants.summaries[self.id];
        if !summary.bodies.has_division
            || summary.equalities.is_complete
            || self.prover.work_left() == 0
        {
            return false;
        }
        let reading = Reading {
            exact_division: true,
            ..Reading::default()
        };
        let bodies = Bodies::of(self.prover, self.vocabulary, reading, &summary.known_reads);
        let (vars, restrictions) = (&mut self.prover.flow.vars, &invariants.clauses.restrictions);
        let Some(problem) = summary.problem(vars, self.vocabulary, &bodies, restrictions) else {
            return false;
        };
        let count = |result: &Equalities| result.found.iter().filter(|it| !it.lists_cases).count();
        count(&equalities::find(&problem, None, None)) > count(&summary.equalities)
    }
}

/// Whether a floating-point variable would be a polynomial of the others if nothing rounded.
fn has_exact_float(flow: &mut Flow, vocabulary: &Vocabulary<'_>) -> bool {
    let Some(back) = &vocabulary.sites.back else {
        return false;
    };
    let is_float =
        |var: &Var| flow.vars[*var].sort == Sort::Real && vocabulary.effects.changes(*var);
    let floats: Vec<Var> = vocabulary
        .effects
        .mentioned
        .iter()
        .copied()
        .filter(is_float)
        .collect();
    let has_company = floats.len() + vocabulary.changing.len() > 1;
    has_company
        && floats.into_iter().any(|var| {
            let value = flow.read(&back.state, var);
            is_exact(flow, &value, &mut 200)
        })
}

fn is_exact(flow: &Flow, value: &Poly, fuel: &mut usize) -> bool {
    value.occurrences().all(|symbol| {
        *fuel = fuel.saturating_sub(1);
        *fuel > 0
            && match flow.definition(symbol) {
                Definition::Round(inner) => is_exact(flow, inner, fuel),
                Definition::Choice(_, values) => {
                    values.iter().all(|inner| is_exact(flow, inner, fuel))
                }
                Definition::Head(_) | Definition::Start | Definition::Alias { .. } => true,
                _ => false,
            }
    })
}
