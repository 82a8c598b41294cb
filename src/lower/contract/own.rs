//! The contracts of the function being lowered: facts on entry, and goals on return.

use super::Contract;
use super::instance::Instance;
use crate::acsl::ast::{Applies, ClauseKind, Term, Usage};
use crate::algebra::Poly;
use crate::ir::{
    Formula, GoalId, GoalKind, Moment, Operation, Relation, Root, Sort, Stmt, Storage,
};
use crate::lower::Lowerer;
use crate::lower::annotation::Stated;
use crate::lower::logic::{Context, Datum, Reading};
use crate::lower::place::Place;
use crate::lower::scope::Binding;
use crate::lower::types::Kind;
use crate::lower::value::Value;
use std::sync::Arc;

/// The contracts of the function being lowered.
#[derive(Debug, Default)]
pub(in crate::lower) struct OwnContracts {
    contracts: Arc<[Arc<Contract>]>,
    /// The values that the formals had on entry, as later states name them.
    formals: Arc<[Datum]>,
    /// One for each `ensures` that WP proves, in order.
    goals: Vec<GoalId>,
}

impl Lowerer<'_, '_> {
    pub(in crate::lower) fn enter_contract(&mut self, name: &str, formals: Vec<Place>) {
        let Some(Binding::Function(callee)) = self.scopes.lookup_at_file_scope(name) else {
            return;
        };
        let callee = self.linked_callee(name, callee.clone());
        let contracts: Arc<[_]> = callee.contracts.as_slice().into();
        let in_state = |place: &Place, moment| Datum::Place(place.clone().into(), Some(moment));
        let values = Vec::from_iter(formals.iter().map(|it| in_state(it, Moment::Here)));
        let instance = Instance::at_start(&contracts, &values, false);
        for (stated, context) in instance.clauses() {
            match (&stated.clause.kind, stated.clause.usage) {
                (ClauseKind::Requires(term), Usage::Both | Usage::Admit) => {
                    self.require(instance, stated, term, context)
                }
                (ClauseKind::Ensures(_), Usage::Both | Usage::Check) => {
                    let id = self.add_goal(GoalKind::Postcondition, stated.line, stated);
                    self.own_contracts.goals.push(id);
                }
                (ClauseKind::Assigns(terms), _) if stated.clause.applies == Applies::Always => {
                    for term in terms {
                        for place in self
                            .locations(std::slice::from_ref(term), context)
                            .unwrap_or_default()
                        {
                            let store = self.store_to(&place);
                            self.function.assigns.push(store);
                        }
                    }
                }
                (ClauseKind::Unknown(problem), _) => {
                    self.omit(
                        stated.line,
                        "a part of the contract".to_owned(),
                        Some(problem.message.clone()),
                    );
                }
                _ => {}
            }
        }
        let mut later = Vec::new();
        for place in &formals {
            // A pointer that never moves keeps its variable, so that the cells behind it keep their names.
            let value = match self.is_fixed_pointer(place) {
                true => self.fixed_value(place).map(Datum::from),
                false => None,
            };
            later.push(value.unwrap_or_else(|| in_state(place, Moment::Pre)));
        }
        (self.own_contracts.contracts, self.own_contracts.formals) = (contracts, later.into());
    }

    pub(in crate::lower) fn has_own_contract(&self) -> bool {
        !self.own_contracts.contracts.is_empty()
    }

    fn is_fixed_pointer(&self, formal: &Place) -> bool {
        let (Kind::Pointer(_), Root::Object(object)) = (&formal.ty.kind, &formal.location.root)
        else {
            return false;
        };
        let name = &self.function.objects[*object].name;
        let is_ghost = self
            .scopes
            .lookup(name)
            .is_none_or(|it| !matches!(it, Binding::Local(own, _) if own == object));
        !is_ghost && !self.survey.assigned.contains(name) && !self.survey.addressed.contains(name)
    }

    pub(in crate::lower) fn leave_function(&mut self, result: Option<Value>) {
        let OwnContracts {
            contracts,
            formals,
            goals,
        } = &self.own_contracts;
        let (contracts, formals, mut goals) = (
            contracts.clone(),
            formals.clone(),
            goals.clone().into_iter(),
        );
        let is_helper = self.surroundings.is_some_and(|it| it.is_helper);
        if self.reachable && (goals.len() > 0 || is_helper) {
            let result = result.map(|value| self.convert(value, &self.result_type.clone()));
            if is_helper {
                self.emit(Stmt::Return(match &result {
                    Some(Value::Integer(poly, _)) => Some(poly.clone()),
                    _ => None,
                }));
            }
            let result = result.map(Datum::from);
            let instance = Instance {
                result: result.as_ref(),
                start: Moment::Pre,
                ..Instance::at_start(&contracts, &formals, false)
            };
            for (stated, context) in instance.clauses() {
                if let (ClauseKind::Ensures(term), Usage::Both | Usage::Check) =
                    (&stated.clause.kind, stated.clause.usage)
                    && let Some(id) = goals.next()
                {
                    let reading = self.in_behaviors(instance, stated, term, context.for_goal());
                    self.emit_goal(id, reading);
                }
            }
        }
        self.stop();
    }

    /// What a clause in the body says, if it is for some behaviours of the function.
    pub(in crate::lower) fn in_own_behaviors(
        &mut self,
        stated: &Stated,
        term: &Term,
        context: Context<'_>,
    ) -> Reading {
        let (contracts, formals) = (
            self.own_contracts.contracts.clone(),
            self.own_contracts.formals.clone(),
        );
        let instance = Instance {
            start: Moment::Pre,
            ..Instance::at_start(&contracts, &formals, false)
        };
        self.in_behaviors(instance, stated, term, context)
    }

    fn require(
        &mut self,
        instance: Instance<'_>,
        stated: &Stated,
        term: &Term,
        context: Context<'_>,
    ) {
        if stated.clause.applies == Applies::Always {
            self.note_separation(term, context);
        }
        let Reading { formula, unread } = self.in_behaviors(instance, stated, term, context);
        self.omit(stated.line, "the `requires` clause".to_owned(), unread);
        for part in formula.conjuncts() {
            self.emit(Stmt::Assume(part.clone()));
            self.share_base(part);
        }
    }

    /// Two pointers into one object are given the same base, so that they can be compared.
    fn share_base(&mut self, formula: &Formula) {
        let vars = &self.function.vars;
        if let Some(&[earlier, later]) = formula
            .as_relation(Relation::Zero)
            .map(Poly::vars)
            .as_deref()
            && vars[later].sort == Sort::Base
            && matches!(vars[later].storage, Storage::Cell(..))
        {
            self.emit(Stmt::Assign(later, Operation::Exact(Poly::var(earlier))));
        }
    }
}
