//! Infers the contracts of helpers, bottom-up over the part of the call graph that loops need.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::function::{Body, Outcome};
use super::in_parallel;
use super::layers::layers;
use super::uses::Uses;
use crate::infer::obstacles;
use crate::ir::{Cause, InferredContract};
use crate::lower::{FunctionId, Offers, Program};
use crate::source::{Item, ItemKind};

/// The rounds in which the `assigns` clauses of recursive functions must stop growing.
const MAX_ROUNDS: usize = 4;

pub(super) struct Helpers<'a> {
    program: &'a Program<'a>,
    studied: FxHashMap<FunctionId, Result<Study<'a>, Arc<str>>>,
    /// The helpers in groups, each group after those that it calls.
    layers: Vec<Vec<FunctionId>>,
}

/// A helper that has a contract.
struct Study<'a> {
    helper: Helper<'a>,
    contract: InferredContract,
    /// The analysis with all that its callees offer.
    outcome: Outcome,
    /// Itself, and the functions that it calls and that lead back to it.
    cycle: Vec<FunctionId>,
}

/// A helper whose own text does not rule out a contract.
pub(super) struct Helper<'a> {
    pub id: FunctionId,
    syntax: Syntax<'a>,
    /// The callees that must get an `assigns` clause for this one to get its own.
    pub required: Vec<FunctionId>,
    pub optional: Vec<FunctionId>,
}

enum Syntax<'a> {
    /// A function with a loop, which was parsed with the unit.
    Shared(&'a Item),
    Own(Box<Item>),
}

impl<'a> Helpers<'a> {
    pub fn new(program: &'a Program<'a>) -> Self {
        Self {
            program,
            studied: FxHashMap::default(),
            layers: Vec::new(),
        }
    }

    pub fn contract(&self, id: FunctionId) -> Option<&InferredContract> {
        Some(&self.study_of(id)?.contract)
    }

    /// Why a helper has no contract, as a clause of a sentence.
    pub fn refusal(&self, id: FunctionId) -> Option<&str> {
        self.studied
            .get(&id)?
            .as_ref()
            .err()
            .map(|reason| &**reason)
    }

    /// The contracts with the clauses that are chosen.
    pub fn offers(&self, uses: &Uses) -> Offers {
        uses.helpers()
            .filter_map(|id| Some((id, self.chosen(id, uses)?)))
            .collect()
    }

    /// All clauses of those of the helpers that have any.
    pub fn every_use(&self, helpers: impl Iterator<Item = FunctionId>) -> Uses {
        let mut uses = Uses::default();
        for id in helpers {
            let Some(contract) = self.contract(id) else {
                continue;
            };
            if contract.assigns.is_some() {
                uses.insert((id, None));
            }
            for index in 0..contract.ensures.len() {
                uses.insert((id, Some(index)));
            }
        }
        uses
    }

    /// The clauses of a helper's contract that stand above it now, and its `assigns` in any case.
    pub fn marked_uses(&self, id: FunctionId) -> Uses {
        let all = self.every_use([id].into_iter());
        let ensures = self.contract(id).map_or(&[][..], |it| &it.ensures);
        let unmarked =
            (0..ensures.len()).filter(|&at| !self.is_marked(id, "ensures", &ensures[at]));
        all.without(&Vec::from_iter(unmarked.map(|at| (id, Some(at)))))
    }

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

    fn study_of(&self, id: FunctionId) -> Option<&Study<'a>> {
        self.studied.get(&id)?.as_ref().ok()
    }

    fn chosen(&self, id: FunctionId, uses: &Uses) -> Option<InferredContract> {
        let contract = self.contract(id)?;
        Some(InferredContract {
            ensures: uses
                .postconditions(id)
                .map(|at| contract.ensures[at].clone())
                .collect(),
            ..contract.clone()
        })
    }

    /// Follows the calls from `wanted`, a level at a time, but not those of a helper that has failed.
    fn discover(&mut self, wanted: BTreeSet<FunctionId>) -> BTreeMap<FunctionId, Helper<'a>> {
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
        let lowered =
            lowered.map_err(|cause| self.because(id, &format!("{cause} puts it out of reach")))?;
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
            && let Some(cause) = obstacles(&lowered.function)
                .iter()
                .find(|it| !removable.contains(it))
        {
            return Err(self.unlisted(id, cause));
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

    fn inherited_refusal(&self, helper: &Helper<'_>) -> Option<Arc<str>> {
        let mut studies = helper.required.iter().filter_map(|id| self.studied.get(id));
        studies.find_map(|study| study.as_ref().err().cloned())
    }

    /// One helper, or several that call each other. Those start from `assigns \nothing`, and are
    /// analysed until each list follows from the lists of the round before.
    fn infer_group(
        &self,
        group: &[Helper<'a>],
    ) -> Result<Vec<(InferredContract, Outcome)>, Arc<str>> {
        if let Some(reason) = group.iter().find_map(|it| self.inherited_refusal(it)) {
            return Err(reason);
        }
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
                let (mut contract, outcome) = self.infer_one(helper, &assumed)?;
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
                return group
                    .iter()
                    .zip(found)
                    .map(|(it, (contract, outcome))| {
                        Ok((self.as_marked(it.id, contract)?, outcome))
                    })
                    .collect();
            }
        }
        Err(self.because(
            group[0].id,
            "it is recursive, and each call writes further locations",
        ))
    }

    fn infer_one(
        &self,
        helper: &Helper<'a>,
        assumed: &Offers,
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
        let outcome = body.infer(body.lower(&offers, true), uses);
        match outcome.contract.clone().ok_or_else(unreadable)? {
            Ok(contract) => Ok((contract, outcome)),
            Err(cause) => Err(self.unlisted(helper.id, &cause)),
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
                    self.because(id, &format!("its marked `assigns` is stale, and {reason}"))
                );
            }
        }
        contract
            .ensures
            .retain(|it| self.is_marked(id, "ensures", it));
        Ok(contract)
    }

    fn is_marked(&self, id: FunctionId, keyword: &str, text: &str) -> bool {
        let bare = |text: &str| text.replace(|c: char| c.is_whitespace() || c == '@', "");
        let wanted = bare(&format!("{keyword}{text}"));
        self.program
            .marked_clauses(id)
            .into_iter()
            .any(|it| bare(it) == wanted)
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

    fn unlisted(&self, id: FunctionId, cause: &Cause) -> Arc<str> {
        match cause.line {
            0 => self.because(id, &format!("{} writes what cannot be listed", cause.what)),
            _ => self.because(id, &format!("{cause} writes what cannot be listed")),
        }
    }

    fn because(&self, id: FunctionId, reason: &str) -> Arc<str> {
        let name = &self.program.definition(id).name;
        format!("no contract is inferred for `{name}`, because {reason}").into()
    }
}

impl Helper<'_> {
    pub fn callees(&self) -> impl Iterator<Item = FunctionId> + '_ {
        self.required.iter().chain(&self.optional).copied()
    }

    fn body<'b>(&'b self, program: &'b Program<'b>) -> Option<Body<'b>> {
        let item = match &self.syntax {
            Syntax::Shared(item) => *item,
            Syntax::Own(item) => item,
        };
        Body::new(program, self.id.file, item)
    }
}
