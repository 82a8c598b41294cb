//! Keeps of each contract only the clauses that some caller needs, callers first.

use super::{Helpers, Study};
use crate::analysis::function::Outcome;
use crate::analysis::in_parallel;
use crate::analysis::uses::Uses;
use crate::ir::InferredContract;
use crate::lower::FunctionId;

impl<'a> Helpers<'a> {
    /// Each helper that `needs` leads to, with the clauses that are needed and its own analysis.
    pub fn settle(&self, mut needs: Uses) -> Vec<(FunctionId, InferredContract, Outcome)> {
        let mut settled = Vec::new();
        for layer in self.layers.iter().rev() {
            let studies = Vec::from_iter(layer.iter().filter_map(|&id| self.study_of(id)));
            for study in &studies {
                if needs.contains(&(study.helper.id, None)) {
                    study.cycle.iter().for_each(|&id| needs.insert((id, None)));
                }
            }
            let mut needed = studies;
            needed.retain(|study| needs.contains(&(study.helper.id, None)));
            for (id, contract, outcome) in in_parallel(&needed, |study| self.trimmed(study, &needs))
                .into_iter()
                .flatten()
            {
                needs.extend(&outcome.uses);
                settled.push((id, contract, outcome));
            }
        }
        settled
    }

    /// A helper with the fewest clauses of its callees from which the needed ones still follow.
    fn trimmed(
        &self,
        study: &Study<'a>,
        needs: &Uses,
    ) -> Option<(FunctionId, InferredContract, Outcome)> {
        let (helper, mut fixed) = (&study.helper, Uses::default());
        let contract = self.chosen(helper.id, needs)?;
        helper
            .required
            .iter()
            .for_each(|&id| fixed.insert((id, None)));
        let gives_contract = |outcome: &Outcome| {
            matches!(&outcome.contract, Some(Ok(found))
                if found.assigns == contract.assigns
                    && found.runs_unknown_code == contract.runs_unknown_code
                    && contract.ensures.iter().all(|it| found.ensures.contains(it)))
        };
        let body = helper.body(self.program)?;
        let outcome =
            body.with_fewest_uses(self, study.outcome.clone(), &fixed, true, gives_contract);
        Some((helper.id, contract, outcome))
    }
}
