//! Helpers: functions with a body whose contract lacks `assigns` or `ensures`.
//!
//! An inferred contract reaches its callers as text, and is read like any other. So a caller relies
//! on exactly what WP will see.

use super::annotation::Stated;
use super::contract::Contract;
use super::linkage::{FunctionId, Surroundings};
use super::scope::{Binding, Callee};
use super::{Lowerer, libc};
use crate::acsl::ast::{ClauseKind, Content};
use crate::acsl::{self, library::Bare};
use crate::ir::{Cause, ContractScope, InferredContract, LoopId, ObjectKind, Obstacle, Stmt};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The inferred contracts that a function may rely on.
pub type Offers = FxHashMap<FunctionId, InferredContract>;

/// A call to a function whose contract we could add to.
#[derive(Clone, Debug)]
pub struct HelperCall {
    pub helper: FunctionId,
    /// The obstacle in its [`Stmt::Unlisted`] for as long as it has no `assigns`, if it needs one.
    pub unlisted: Option<Obstacle>,
    /// The innermost loop around it.
    pub within: Option<LoopId>,
    /// How many loops start before it.
    pub earlier_loops: usize,
}

impl Callee {
    /// Text that does not parse may hold any clause.
    fn may_have(&self, is_wanted: fn(&ClauseKind) -> bool) -> bool {
        let mut clauses = self.contracts.iter().flat_map(|it| &it.clauses);
        clauses.any(|it| {
            is_wanted(&it.clause.kind) || matches!(it.clause.kind, ClauseKind::Unknown(_))
        })
    }

    fn lacks_assigns(&self) -> bool {
        !self.may_have(|kind| matches!(kind, ClauseKind::Assigns(_)))
    }

    fn lacks_ensures(&self) -> bool {
        !self.may_have(|kind| matches!(kind, ClauseKind::Ensures(_)))
    }
}

impl<'a> Lowerer<'a, '_> {
    /// Notes a call to a helper, and gives the callee with the contract that is offered for it.
    pub(super) fn with_offer(
        &mut self,
        name: &str,
        callee: &Arc<Callee>,
        unlisted: &Obstacle,
    ) -> (Arc<Callee>, Option<&'a InferredContract>) {
        let as_it_is = (callee.clone(), None);
        let Some(Surroundings {
            program,
            file,
            offers,
            ..
        }) = self.surroundings
        else {
            return as_it_is;
        };
        let is_wanted = self.settings.kinds.contracts
            && !callee.in_system_header
            && (callee.lacks_assigns() || callee.lacks_ensures());
        let (Some(helper), true) = (program.resolve(file, name, callee), is_wanted) else {
            return as_it_is;
        };
        if self.reachable {
            self.helper_calls.push(HelperCall {
                helper,
                unlisted: callee.lacks_assigns().then(|| unlisted.clone()),
                within: self.current_loop,
                earlier_loops: self.function.loops.len(),
            });
        }
        let (Some(offer), Some(defined)) = (offers.get(&helper), program.callee(helper)) else {
            return as_it_is;
        };
        let text = offer.text(|location| libc::header_of_state(location).is_none());
        let Content::Clauses(clauses) = acsl::read(&text, &Bare) else {
            return as_it_is;
        };
        let mut clauses = Stated::all(clauses, &text, 0, self.unit.logic().horizon(0));
        for stated in &mut clauses {
            stated.line = 0;
        }
        let has_prototype = callee.signature.parameters.is_some();
        let mut contract = Contract::new(defined.defined_formals.clone(), has_prototype, clauses);
        if helper.file != file {
            contract = program.translated(&contract, helper.file, file);
        }
        let mut completed = (**callee).clone();
        completed.contracts.push(Arc::new(contract));
        (Arc::new(completed), Some(offer))
    }

    /// What a helper does that the text of its contract does not tell our own reader.
    pub(super) fn hidden_effects(&mut self, name: &str, offer: &InferredContract, cause: Cause) {
        for location in offer.assigns.iter().flatten() {
            match libc::header_of_state(location) {
                Some(header) if self.unit.includes(header, self.item.range.start) => {
                    self.write_library_state(location);
                }
                Some(header) => {
                    let header = header.trim_start_matches('/');
                    let what = format!(
                        "calls `{name}`, which writes `{location}`; only a file that includes <{header}> can list that"
                    );
                    self.unknown_effects(cause.clone(), self.obstacle("library-call", what));
                }
                None => {}
            }
        }
        if offer.runs_unknown_code {
            self.accesses.writing_calls += 1;
            self.emit(Stmt::Forget(cause));
        }
    }

    /// Notes what can be written above the function. Its first `parameters` objects are the real ones.
    pub(super) fn note_contract_scope(&mut self, name: &str, parameters: usize) {
        let definition = self
            .unit
            .definition_named(name)
            .map(|it| &self.unit.definitions()[it]);
        self.function.has_room_above = definition.is_some_and(|it| it.site.is_ok());
        let may_share = definition.is_some_and(|it| it.may_share_declarations);
        self.function.owner_of_declarations = (!may_share).then(|| name.to_owned());
        let is_helper = self.surroundings.is_some_and(|it| it.is_helper);
        let (Some(Binding::Function(callee)), true) =
            (self.scopes.lookup_at_file_scope(name), is_helper)
        else {
            return;
        };
        let has_formals = !callee.defined_formals.is_empty();
        let callee = self.linked_callee(name, callee.clone());
        let mut visible = index_vec::IndexVec::new();
        for (id, object) in self.function.objects.iter_enumerated() {
            let is_in_scope = match object.kind {
                ObjectKind::Parameter => id < parameters && has_formals,
                _ => self.globals.get(&object.name) == Some(&id),
            };
            // A parameter of that name would capture a global in the contract.
            let is_hidden = object.kind != ObjectKind::Parameter
                && matches!(
                    self.scopes.lookup_in_annotation(&object.name, false),
                    Some(Binding::Local(..))
                );
            visible.push(is_in_scope && !is_hidden && self.is_visible(id, self.item.range.start));
        }
        self.function.contract_scope = Some(ContractScope {
            visible,
            needs_assigns: callee.lacks_assigns(),
            is_coarse: false,
            result: self.result_type.sort(),
        });
    }
}
