//! Function contracts, on entry, on return and at calls.
//!
//! A function's `requires` and its callees' `ensures` are assumed, unless they are only checked.
//! Everything else is only a goal.

mod callee;
mod instance;
mod own;

pub(super) use own::OwnContracts;

use super::Lowerer;
use super::annotation::Stated;
use super::types::Type;
use crate::acsl::ast::{Applies, ClauseKind, Name, Term};
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(super) struct Contract {
    /// The real parameters, and then the ghost ones.
    pub formals: Vec<Option<String>>,
    ghost_types: Vec<Type>,
    /// Without a prototype, a call does not convert its arguments to the types of the formals.
    has_prototype: bool,
    pub clauses: Vec<Stated>,
    pub is_on_definition: bool,
    /// The indices of the `assumes` clauses of each behaviour.
    conditions: FxHashMap<Name, Vec<usize>>,
}

impl Contract {
    pub fn new(formals: Vec<Option<String>>, has_prototype: bool, clauses: Vec<Stated>) -> Self {
        let mut conditions = FxHashMap::<Name, Vec<usize>>::default();
        for (at, stated) in clauses.iter().enumerate() {
            if let (ClauseKind::Assumes(_), Applies::InBehavior(name)) =
                (&stated.clause.kind, &stated.clause.applies)
            {
                conditions.entry(name.clone()).or_default().push(at);
            }
        }
        Self {
            formals,
            ghost_types: Vec::new(),
            has_prototype,
            clauses,
            is_on_definition: false,
            conditions,
        }
    }

    /// Whether a postcondition may speak of the state before the call.
    fn looks_back(&self) -> bool {
        let is_earlier = |label: &Name| matches!(&**label, "Old" | "Pre");
        let mut looks_back = !self.conditions.is_empty();
        for term in self.clauses.iter().flat_map(|it| it.clause.terms()) {
            term.walk(&mut |term| match term {
                Term::At(_, label) => looks_back |= is_earlier(label),
                Term::Apply(call) => looks_back |= call.labels.iter().any(is_earlier),
                _ => {}
            });
        }
        looks_back
    }
}

impl Lowerer<'_, '_> {
    /// The contract in front of the declaration being lowered, and apart from it the marked clauses.
    pub(super) fn contract_here(
        &mut self,
        formals: Vec<Option<String>>,
        has_prototype: bool,
        is_on_definition: bool,
    ) -> (Option<Arc<Contract>>, Vec<String>) {
        let (mut clauses, mut marked) = (Vec::new(), Vec::new());
        for stated in self.clauses_before(self.position) {
            match (&stated.clause.kind, stated.text.strip_prefix("pilat:")) {
                (ClauseKind::Assigns(_), Some(text)) => marked.push(format!("assigns {text}")),
                (ClauseKind::Ensures(_), Some(text)) => marked.push(format!("ensures {text}")),
                _ => clauses.push(stated),
            }
        }
        let contract = self.users_contract(formals, has_prototype, clauses);
        (
            contract.map(|it| {
                Arc::new(Contract {
                    is_on_definition,
                    ..it
                })
            }),
            marked,
        )
    }

    fn users_contract(
        &mut self,
        formals: Vec<Option<String>>,
        has_prototype: bool,
        mut clauses: Vec<Stated>,
    ) -> Option<Contract> {
        clauses.retain(|it| {
            use ClauseKind::{Assigns, Assumes, Ensures, Requires, Unknown};
            matches!(
                it.clause.kind,
                Requires(_) | Assumes(_) | Ensures(_) | Assigns(_) | Unknown(_)
            )
        });
        if clauses.is_empty() {
            return None;
        }
        let Some(ghosts) = self.ghost_parameters() else {
            // Any name in the contract might be one of them.
            let message = "its ghost parameters cannot be read".to_owned();
            clauses.truncate(1);
            clauses[0].clause.kind =
                ClauseKind::Unknown(crate::acsl::ast::Problem { message, offset: 0 });
            return Some(Contract::new(formals, has_prototype, clauses));
        };
        let mut contract = Contract::new(formals, has_prototype, clauses);
        for (name, ty) in ghosts {
            contract.formals.push(name);
            contract.ghost_types.push(ty);
        }
        Some(contract)
    }
}
