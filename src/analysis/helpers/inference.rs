//! Infers the whole contract of each helper, callees first.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Helper, Helpers, Study};
use crate::analysis::function::Outcome;
use crate::analysis::in_parallel;
use crate::analysis::layers::layers;
use crate::ir::InferredContract;
use crate::lower::{FunctionId, Offers};

/// The rounds in which the `assigns` clauses of recursive functions must stop growing.
const MAX_ROUNDS: usize = 4;

impl<'a> Helpers<'a> {
    /// Infers the contracts of these helpers and of all that they need.
    pub fn study(&mut self, wanted: BTreeSet<FunctionId>) {
        let mut pending = self.discover(wanted);
        for layer in layers(&pending) {
            let mut members = Vec::new();
            let mut groups = Vec::new();
            for group in layer {
                members.extend(&group);
                groups.push(Vec::from_iter(
                    group.iter().filter_map(|id| pending.remove(id)),
                ));
            }
            let results = in_parallel(&groups, |group| self.infer_group(group));
            for (group, result) in groups.into_iter().zip(results) {
                self.record(group, result);
            }
            self.layers.push(members);
        }
    }

    /// One helper, or several that call each other.
    fn infer_group(
        &self,
        group: &[Helper<'a>],
    ) -> Result<Vec<(InferredContract, Outcome)>, Arc<str>> {
        if let Some(reason) = group.iter().find_map(|it| self.inherited_refusal(it)) {
            return Err(reason);
        }
        // A recursion along a list or an array writes a further place in each round.
        for is_coarse in [false, true] {
            if let Some(found) = self.fixed_point(group, is_coarse)? {
                return Ok(found);
            }
        }
        let reason = "it is recursive, and each call writes further locations";
        Err(self.because(group[0].id, reason))
    }

    /// Starts from `assigns \nothing`, and goes on until each list follows from the lists of the round
    /// before. `None` if they keep growing.
    fn fixed_point(
        &self,
        group: &[Helper<'a>],
        is_coarse: bool,
    ) -> Result<Option<Vec<(InferredContract, Outcome)>>, Arc<str>> {
        let is_member = |id: &FunctionId| group.iter().any(|it| it.id == *id);
        let is_recursive = group.iter().flat_map(|it| &it.required).any(is_member);
        let writes_nothing = InferredContract {
            assigns: Some(Vec::new()),
            ..InferredContract::default()
        };
        let required = group.iter().flat_map(|it| it.required.iter().copied());
        let mut assumed: Offers = required
            .filter(is_member)
            .map(|id| (id, writes_nothing.clone()))
            .collect();
        for _ in 0..MAX_ROUNDS {
            let mut found = Vec::new();
            for helper in group {
                let (mut contract, outcome) = self.infer_one(helper, &assumed, is_coarse)?;
                if is_recursive {
                    contract.ensures.clear();
                    contract.assigns.iter_mut().for_each(|list| list.sort());
                }
                found.push((contract, outcome));
            }
            let mut is_stable = true;
            for (helper, (contract, _)) in group.iter().zip(&found) {
                if let Some(earlier) = assumed.get_mut(&helper.id) {
                    is_stable &= earlier == contract;
                    earlier.clone_from(contract);
                }
            }
            if is_stable {
                let mut marked = Vec::new();
                for (helper, (contract, outcome)) in group.iter().zip(found) {
                    marked.push((self.as_marked(helper.id, contract)?, outcome));
                }
                return Ok(Some(marked));
            }
        }
        Ok(None)
    }

    fn infer_one(
        &self,
        helper: &Helper<'a>,
        assumed: &Offers,
        is_coarse: bool,
    ) -> Result<(InferredContract, Outcome), Arc<str>> {
        let mut uses = self.every_use(helper.callees());
        let mut offers = self.offers(&uses);
        for id in &helper.required {
            if let Some(contract) = assumed.get(id) {
                uses.insert((*id, None));
                offers.insert(*id, contract.clone());
            }
        }
        let unreadable = || self.because(helper.id, "it cannot be read");
        let body = helper.body(self.program).ok_or_else(unreadable)?;
        let mut lowering = body.lower(&offers, true);
        if let Ok(lowered) = &mut lowering.result
            && let Some(scope) = &mut lowered.function.contract_scope
        {
            scope.is_coarse = is_coarse;
        }
        let outcome = body.infer(lowering, uses);
        match outcome.contract.clone().ok_or_else(unreadable)? {
            Ok(contract) => Ok((contract, outcome)),
            Err(obstacle) => Err(self.because(helper.id, obstacle)),
        }
    }

    /// Of a helper that is not edited, only the marked clauses count, and only if they were found again.
    fn as_marked(
        &self,
        id: FunctionId,
        mut contract: InferredContract,
    ) -> Result<InferredContract, Arc<str>> {
        let Err(reason) = &self.program.definition(id).site else {
            return Ok(contract);
        };
        if let Some(locations) = &contract.assigns {
            let list = if locations.is_empty() {
                "\\empty".to_owned()
            } else {
                locations.join(",")
            };
            if !self.is_marked(id, "assigns", &list) {
                return Err(
                    self.because(id, format!("its marked `assigns` is stale, and {reason}"))
                );
            }
        }
        contract
            .ensures
            .retain(|it| self.is_marked(id, "ensures", it));
        Ok(contract)
    }

    fn record(
        &mut self,
        group: Vec<Helper<'a>>,
        result: Result<Vec<(InferredContract, Outcome)>, Arc<str>>,
    ) {
        let members = Vec::from_iter(group.iter().map(|it| it.id));
        match result {
            Ok(found) => {
                for (helper, (contract, outcome)) in group.into_iter().zip(found) {
                    let cycle = members.clone();
                    self.studied.insert(
                        helper.id,
                        Ok(Study {
                            helper,
                            contract,
                            outcome,
                            cycle,
                        }),
                    );
                }
            }
            Err(reason) => self
                .studied
                .extend(members.into_iter().map(|id| (id, Err(reason.clone())))),
        }
    }
}
