//! Follows the calls from the loops, to find the helpers that could have a contract.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Helper, Helpers, Syntax};
use crate::analysis::in_parallel;
use crate::infer::obstacles;
use crate::lower::{FunctionId, Offers};
use crate::source::ItemKind;

impl<'a> Helpers<'a> {
    /// Follows the calls from `wanted`, a level at a time, but not those of a helper that has failed.
    pub(super) fn discover(
        &mut self,
        wanted: BTreeSet<FunctionId>,
    ) -> BTreeMap<FunctionId, Helper<'a>> {
        let mut pending: BTreeMap<FunctionId, Helper<'a>> = BTreeMap::new();
        let mut dependents: FxHashMap<FunctionId, Vec<FunctionId>> = FxHashMap::default();
        let mut level = Vec::from_iter(wanted);
        loop {
            level.retain(|id| !self.studied.contains_key(id) && !pending.contains_key(id));
            if level.is_empty() {
                return pending;
            }
            let mut failed = Vec::new();
            for (&id, read) in level.iter().zip(in_parallel(&level, |&id| self.read(id))) {
                match read {
                    Ok(helper) => {
                        for &callee in &helper.required {
                            dependents.entry(callee).or_default().push(id);
                        }
                        failed.extend(self.inherited_refusal(&helper).map(|reason| (id, reason)));
                        pending.insert(id, helper);
                    }
                    Err(reason) => failed.push((id, reason)),
                }
            }
            while let Some((id, reason)) = failed.pop() {
                pending.remove(&id);
                let callers = dependents.remove(&id).unwrap_or_default();
                failed.extend(callers.into_iter().map(|caller| (caller, reason.clone())));
                self.studied.entry(id).or_insert(Err(reason));
            }
            let alive = level.iter().filter_map(|id| pending.get(id));
            level = Vec::from_iter(BTreeSet::from_iter(alive.flat_map(Helper::callees)));
        }
    }

    /// Parses and lowers a helper, to learn what it calls.
    fn read(&self, id: FunctionId) -> Result<Helper<'a>, Arc<str>> {
        let (definition, unit) = (
            self.program.definition(id),
            self.program.files[id.file].unit,
        );
        if let Err(reason) = &definition.site
            && self.program.marked_clauses(id).is_empty()
        {
            return Err(self.because(id, reason));
        }
        let at = unit
            .items()
            .partition_point(|it| it.range.start < definition.range.start);
        let syntax = match unit.items().get(at) {
            Some(item)
                if item.range == definition.range && matches!(item.kind, ItemKind::Function(_)) =>
            {
                Syntax::Shared(item)
            }
            _ => match unit.parse_body(definition) {
                Ok(item) => Syntax::Own(Box::new(item)),
                Err(reason) => return Err(self.because(id, &reason)),
            },
        };
        let mut helper = Helper {
            id,
            syntax,
            required: Vec::new(),
            optional: Vec::new(),
        };
        let body = helper
            .body(self.program)
            .ok_or_else(|| self.because(id, "it cannot be read"))?;
        let lowered = body.lower(&Offers::default(), true).result;
        let lowered = lowered.map_err(|obstacle| self.because(id, obstacle))?;
        let needs_assigns = lowered
            .function
            .contract_scope
            .as_ref()
            .is_some_and(|it| it.needs_assigns);
        let removable = Vec::from_iter(
            lowered
                .helper_calls
                .iter()
                .filter_map(|it| it.unlisted.as_ref()),
        );
        if needs_assigns
            && let Some(obstacle) = obstacles(&lowered.function)
                .iter()
                .find(|it| !removable.contains(it))
        {
            return Err(self.because(id, obstacle));
        }
        for call in &lowered.helper_calls {
            let is_required = needs_assigns && call.unlisted.is_some();
            let list = if is_required {
                &mut helper.required
            } else {
                &mut helper.optional
            };
            if !list.contains(&call.helper) {
                list.push(call.helper);
            }
        }
        Ok(helper)
    }

    pub(super) fn inherited_refusal(&self, helper: &Helper<'_>) -> Option<Arc<str>> {
        let mut studies = helper.required.iter().filter_map(|id| self.studied.get(id));
        studies.find_map(|study| study.as_ref().err().cloned())
    }
}
