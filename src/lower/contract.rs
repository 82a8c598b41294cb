//! Function contracts, on entry, on return and at calls.
//!
//! A function's `requires` and its callees' `ensures` are assumed, unless they are only checked.
//! Everything else is only a goal.

use super::Lowerer;
use super::annotation::Stated;
use super::logic::{Context, Datum, Formals, Labels, Reading};
use super::place::Place;
use super::scope::{Binding, Callee};
use super::types::{Kind, Type};
use super::value::{Pointer, Value};
use crate::acsl::ast::{Applies, ClauseKind, Name, Term, Usage};
use crate::algebra::Poly;
use crate::ir::{
    Formula, GoalId, GoalKind, Moment, Operation, Relation, Root, Sort, Stmt, Storage, Terms,
};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The `assumes` clauses that are read again for one clause of a behaviour.
const MAX_CONDITIONS: usize = 64;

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

/// The contracts of the function being lowered.
#[derive(Debug, Default)]
pub(super) struct OwnContracts {
    contracts: Arc<[Arc<Contract>]>,
    /// The values that the formals had on entry, as later states name them.
    formals: Arc<[Datum]>,
    /// One for each `ensures` that WP proves, in order.
    goals: Vec<GoalId>,
}

/// What a call has to keep from before it for the callee's `ensures`.
pub(super) struct CallStart {
    moment: Moment,
    arguments: Vec<Datum>,
}

/// The contracts of one function, applied to values for its formals.
#[derive(Clone, Copy)]
struct Instance<'c> {
    contracts: &'c [Arc<Contract>],
    values: &'c [Datum],
    result: Option<&'c Datum>,
    /// The moment at which the function starts.
    start: Moment,
    is_call: bool,
}

impl<'c> Instance<'c> {
    fn at_start(contracts: &'c [Arc<Contract>], values: &'c [Datum], is_call: bool) -> Self {
        Self {
            contracts,
            values,
            result: None,
            start: Moment::Here,
            is_call,
        }
    }

    /// Each clause, with the context in which to read it.
    fn clauses(self) -> impl Iterator<Item = (&'c Stated, Context<'c>)> {
        self.contracts.iter().flat_map(move |contract| {
            contract
                .clauses
                .iter()
                .map(move |it| (it, self.context(contract, it)))
        })
    }

    fn context(self, contract: &'c Contract, stated: &Stated) -> Context<'c> {
        let (labels, result) = match stated.clause.kind {
            ClauseKind::Ensures(_) => (Labels::End(self.start), self.result),
            _ => (Labels::Start(self.start), None),
        };
        let values = if contract.has_prototype || !self.is_call {
            self.values
        } else {
            &[]
        };
        let formals = Formals {
            names: &contract.formals,
            values,
            result,
        };
        Context::new(Some(formals), labels, stated.horizon)
    }

    /// The `assumes` clauses of a behaviour. Frama-C merges those of one name across contracts.
    fn conditions(self, behavior: &str) -> impl Iterator<Item = (&'c Term, Context<'c>)> {
        self.contracts.iter().flat_map(move |contract| {
            let indices = contract.conditions.get(behavior).into_iter().flatten();
            indices
                .map(move |&at| &contract.clauses[at])
                .map(move |it| (&it.clause.terms()[0], self.context(contract, it)))
        })
    }

    /// Whether text that was not read may have held a clause.
    fn is_uncertain(self) -> bool {
        let is_uncertain = |it: &Stated| {
            matches!(it.clause.kind, ClauseKind::Unknown(_))
                || it.clause.applies == Applies::Unknown
        };
        self.clauses().any(|(stated, _)| is_uncertain(stated))
    }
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

    pub(super) fn enter_contract(&mut self, name: &str, formals: Vec<Place>) {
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

    pub(super) fn leave_function(&mut self, result: Option<Value>) {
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
    pub(super) fn in_own_behaviors(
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

    /// What a clause says, under the conditions of the behaviours that it applies to.
    fn in_behaviors(
        &mut self,
        instance: Instance<'_>,
        stated: &Stated,
        term: &Term,
        context: Context<'_>,
    ) -> Reading {
        let unread = |reason: &str| Reading {
            formula: Formula::TRUE,
            unread: Some(reason.to_owned()),
        };
        let behaviors = match &stated.clause.applies {
            Applies::Always => return self.implication(&[], term, context),
            Applies::InBehavior(name) if !instance.is_uncertain() => std::slice::from_ref(name),
            Applies::ForBehaviors(names) if !instance.is_uncertain() => names,
            _ => {
                return unread(
                    "a clause that does not parse may hold the conditions of its behaviour",
                );
            }
        };
        let (mut parts, mut reason, mut count) = (Vec::new(), None, 0);
        for behavior in behaviors {
            let mut conditions =
                Vec::from_iter(instance.conditions(behavior).take(MAX_CONDITIONS + 1));
            count += conditions.len().max(1);
            if count > MAX_CONDITIONS {
                return unread("its behaviours have too many conditions");
            }
            for (_, inner) in &mut conditions {
                inner.is_goal = context.is_goal;
            }
            let reading = self.implication(&conditions, term, context);
            parts.push(reading.formula);
            reason = reason.or(reading.unread);
        }
        Reading {
            formula: Formula::all(parts),
            unread: reason,
        }
    }

    /// Converts the ghost arguments of a call, which follow the real ones, to their types.
    pub(super) fn convert_ghost_arguments(&mut self, callee: &Callee, arguments: &mut [Value]) {
        let Some(contract) = callee
            .contracts
            .iter()
            .find(|it| !it.ghost_types.is_empty())
        else {
            return;
        };
        let ghosts = arguments
            .iter_mut()
            .skip(contract.formals.len() - contract.ghost_types.len());
        for (argument, ty) in ghosts.zip(&contract.ghost_types) {
            let converted = self.convert(argument.clone(), ty);
            *argument = self.snapshot(converted);
        }
    }

    /// Makes goals of a callee's preconditions, and keeps what its postconditions may look back to.
    pub(super) fn enter_callee(&mut self, callee: &Callee, arguments: &[Value]) -> CallStart {
        let values = Vec::from_iter(arguments.iter().cloned().map(Datum::from));
        let instance = Instance::at_start(&callee.contracts, &values, true);
        let mut has_postcondition = false;
        for (stated, context) in instance.clauses() {
            match (&stated.clause.kind, stated.clause.usage) {
                (ClauseKind::Requires(term), Usage::Both | Usage::Check) if self.reachable => {
                    let reading = self.in_behaviors(instance, stated, term, context.for_goal());
                    let id = self.add_goal(GoalKind::Precondition, self.line, stated);
                    self.emit_goal(id, reading);
                }
                (ClauseKind::Ensures(_), Usage::Both | Usage::Admit) => has_postcondition = true,
                _ => {}
            }
        }
        let mut start = CallStart {
            moment: Moment::Here,
            arguments: values,
        };
        if has_postcondition {
            if callee.contracts.iter().any(|it| it.looks_back()) {
                start.moment = Moment::Saved(self.save_state());
            }
            for argument in &mut start.arguments {
                // The call may change the variables that say where a pointer points.
                if let Datum::Pointer(pointer) = argument
                    && !self.is_private_location(&pointer.target)
                {
                    let target = self.snapshot_location(&pointer.target);
                    **pointer = Pointer {
                        target,
                        pointee: pointer.pointee.clone(),
                    };
                }
            }
        }
        start
    }

    /// `None` if the callee has no `assigns`, and an error if we cannot read it.
    pub(super) fn callee_writes(
        &mut self,
        callee: &Callee,
        arguments: &[Value],
    ) -> Option<Result<Vec<Place>, String>> {
        let values = Vec::from_iter(arguments.iter().cloned().map(Datum::from));
        let (mut places, mut obstacle) = (None::<Vec<Place>>, None);
        for (stated, context) in Instance::at_start(&callee.contracts, &values, true).clauses() {
            match (&stated.clause.kind, &stated.clause.applies) {
                (ClauseKind::Assigns(terms), Applies::Always) => {
                    match self.locations(terms, context) {
                        Ok(more) => places.get_or_insert_default().extend(more),
                        Err(reason) => return Some(Err(reason)),
                    }
                }
                (ClauseKind::Assigns(_), _) => {
                    obstacle = Some("only its behaviours have one".to_owned())
                }
                (ClauseKind::Unknown(problem), _) => return Some(Err(problem.message.clone())),
                _ => {}
            }
        }
        if places.iter().flatten().any(|it| self.is_incomplete(&it.ty)) {
            return Some(Err(
                "it lists a structure that is incomplete here".to_owned()
            ));
        }
        places.map(Ok).or(obstacle.map(Err))
    }

    fn is_incomplete(&self, ty: &Type) -> bool {
        let Kind::Record(id) = ty.kind else {
            return false;
        };
        let record = self.scopes.record(id);
        record.fields.is_none() || record.completed_at > self.position
    }

    pub(super) fn leave_callee(&mut self, callee: &Callee, result: &Value, start: &CallStart) {
        let result = result.clone().into();
        let instance = Instance {
            result: Some(&result),
            start: start.moment,
            ..Instance::at_start(&callee.contracts, &start.arguments, true)
        };
        for (stated, context) in instance.clauses() {
            let (ClauseKind::Ensures(term), Usage::Both | Usage::Admit) =
                (&stated.clause.kind, stated.clause.usage)
            else {
                continue;
            };
            let Reading { formula, unread } = self.in_behaviors(instance, stated, term, context);
            self.omit(
                stated.line,
                "the callee's `ensures` clause".to_owned(),
                unread,
            );
            let vars = &self.function.vars;
            let is_shared = |&var: &_| match (&vars[var].storage, vars.compound(var)) {
                (_, Some(compound)) => !compound.memories().is_empty(),
                (Storage::At(..), _) => true,
                _ => !self.is_private(var),
            };
            self.accesses.reading_calls +=
                usize::from(vars.atoms_in(&formula).iter().any(is_shared));
            self.assume(formula);
        }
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
