//! Function contracts, on entry, on return and at calls.
//!
//! `requires` and callees' `ensures` are assumed. Everything else is only a goal.

use super::Lowerer;
use super::logic::{Context, Moment};
use super::place::Place;
use super::scope::{Binding, Callee};
use super::types::Type;
use super::value::Value;
use crate::acsl::clauses::Kind;
use crate::acsl::terms::Term;
use crate::algebra::{Poly, Var};
use crate::ir::{Formula, Operation, Stmt, Storage};
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Debug)]
pub(super) struct Contract {
    formals: Vec<Option<String>>,
    /// Without a prototype, a call does not convert its arguments to the types of the formals.
    has_prototype: bool,
    clauses: Vec<Kind>,
}

/// The contracts of the function being lowered.
#[derive(Debug, Default)]
pub(super) struct OwnContracts {
    contracts: Vec<Arc<Contract>>,
    /// The formals' values as `ensures` sees them.
    formals: Vec<Value>,
}

impl Contract {
    fn context<'c>(&'c self, values: &'c [Value]) -> Context<'c> {
        Context {
            formals: Some((&self.formals, values)),
            moment: Moment::Start,
            ..Context::default()
        }
    }

    fn call_context<'c>(&'c self, arguments: &'c [Value]) -> Context<'c> {
        self.context(if self.has_prototype { arguments } else { &[] })
    }
}

impl Lowerer<'_, '_> {
    /// The contract in front of the declaration being lowered.
    pub(super) fn contract_here(
        &self,
        formals: Vec<Option<String>>,
        has_prototype: bool,
    ) -> Option<Arc<Contract>> {
        let annotations = self.unit.annotations_before(self.position).iter();
        let clauses = annotations.flat_map(|annotation| self.clauses(annotation));
        let is_contract = |kind: &Kind| {
            matches!(
                kind,
                Kind::Requires(_) | Kind::Ensures { .. } | Kind::Assigns(_) | Kind::PartialAssigns
            )
        };
        let clauses: Vec<Kind> = clauses
            .map(|clause| clause.kind)
            .filter(is_contract)
            .collect();
        (!clauses.is_empty()).then(|| {
            Arc::new(Contract {
                formals,
                has_prototype,
                clauses,
            })
        })
    }

    pub(super) fn enter_contract(&mut self, name: &str, formals: Vec<Place>) {
        let Some(Binding::Function(callee)) = self.scopes.lookup_at_file_scope(name) else {
            return;
        };
        let contracts = callee.contracts.clone();
        let mut values = Vec::new();
        for place in &formals {
            let value = self
                .fixed_value(place)
                .unwrap_or(Value::Other(Type::OPAQUE));
            let at_start = match &value {
                Value::Integer(poly, ty) => self
                    .earlier(poly, false, Context::default())
                    .map(|poly| Value::Integer(poly, *ty)),
                _ => None,
            };
            self.own_contracts
                .formals
                .push(at_start.unwrap_or_else(|| value.clone()));
            values.push(value);
        }
        for contract in &contracts {
            for clause in &contract.clauses {
                match clause {
                    Kind::Requires(term) => self.require(term, contract.context(&values)),
                    Kind::Assigns(terms) => {
                        for term in terms {
                            let place = self.term_place(term, contract.context(&values));
                            let store = place.map(|place| self.store_to(&place));
                            self.function.assigns.extend(store);
                        }
                    }
                    _ => {}
                }
            }
        }
        self.own_contracts.contracts = contracts;
    }

    pub(super) fn leave_function(&mut self, result: Option<Value>) {
        let contracts = self.own_contracts.contracts.clone();
        if !contracts.is_empty() {
            let formals = self.own_contracts.formals.clone();
            let result = result.map(|value| self.convert(value, &self.result_type.clone()));
            for contract in &contracts {
                let context = Context {
                    result: result.as_ref(),
                    ..contract.context(&formals)
                };
                for formula in self.postconditions(contract, context) {
                    self.emit_goal(formula);
                }
            }
        }
        self.stop();
    }

    /// Makes goals of a callee's preconditions, and copies what its `\old` may mention.
    pub(super) fn enter_callee(
        &mut self,
        callee: &Callee,
        arguments: &[Value],
    ) -> FxHashMap<Var, Var> {
        let mut copies = FxHashMap::default();
        for contract in &callee.contracts {
            let context = contract.call_context(arguments);
            for clause in &contract.clauses {
                match clause {
                    Kind::Requires(term) => {
                        let formula = self.predicate(term, true, context, &mut true);
                        self.emit_goal(formula);
                    }
                    Kind::Ensures { assumes, term } => {
                        for term in assumes.iter().chain([term]) {
                            self.copy_mentioned(term, context, &mut copies);
                        }
                    }
                    _ => {}
                }
            }
        }
        copies
    }

    /// `None` if the callee has no `assigns`, and `Some(None)` if we cannot read it.
    pub(super) fn callee_writes(
        &mut self,
        callee: &Callee,
        arguments: &[Value],
    ) -> Option<Option<Vec<Place>>> {
        let (mut places, mut complete, mut partial) = (Vec::new(), false, false);
        for contract in &callee.contracts {
            for clause in &contract.clauses {
                partial |= *clause == Kind::PartialAssigns;
                if let Kind::Assigns(terms) = clause {
                    complete = true;
                    places.extend(
                        terms
                            .iter()
                            .map(|term| self.term_place(term, contract.call_context(arguments))),
                    );
                }
            }
        }
        if complete {
            Some(places.into_iter().collect())
        } else {
            partial.then_some(None)
        }
    }

    pub(super) fn leave_callee(
        &mut self,
        callee: &Callee,
        arguments: &[Value],
        result: &Value,
        copies: &FxHashMap<Var, Var>,
    ) {
        // A pointer that the call may have changed no longer names what the callee was given.
        let still_named = |value: &Value| match value {
            Value::Pointer(pointer) if !self.is_private_location(&pointer.target) => {
                Value::Other(Type::OPAQUE)
            }
            _ => value.clone(),
        };
        let arguments: Vec<Value> = arguments.iter().map(still_named).collect();
        for contract in &callee.contracts {
            let context = Context {
                result: Some(result),
                before_call: Some(copies),
                ..contract.call_context(&arguments)
            };
            for formula in self.postconditions(contract, context) {
                let is_shared = |var| !self.is_private(var);
                let reads = !copies.is_empty()
                    || formula.mentions(|var| self.function.vars.any_inside(var, &is_shared));
                self.accesses.reading_calls += usize::from(reads);
                if formula.is_false() {
                    self.stop()
                } else {
                    self.emit(Stmt::Assume(formula))
                }
            }
        }
    }

    fn require(&mut self, term: &Term, context: Context<'_>) {
        match term {
            Term::Binary("&&", left, right) => {
                self.require(left, context);
                self.require(right, context);
            }
            Term::Call(name, terms) if name == "\\separated" => {
                let group = terms
                    .iter()
                    .filter_map(|term| self.region(term, context))
                    .collect();
                self.separated.push(group);
            }
            _ => {
                let formula = self.predicate(term, true, context, &mut true);
                for part in formula.conjuncts() {
                    self.require_formula(part);
                }
            }
        }
    }

    /// Two pointers into one object are given the same base, so that they can be compared.
    fn require_formula(&mut self, formula: &Formula) {
        let bases = formula
            .as_relation(crate::ir::Relation::Zero)
            .map(Poly::vars);
        if let Some(&[earlier, later]) = bases.as_deref()
            && self.function.vars[later].sort == crate::ir::Sort::Base
            && self.is_private(later)
        {
            self.emit(Stmt::Assign(later, Operation::Exact(Poly::var(earlier))));
        } else {
            self.emit(Stmt::Assume(formula.clone()));
        }
    }

    fn postconditions(&mut self, contract: &Contract, context: Context<'_>) -> Vec<Formula> {
        let context = Context {
            moment: Moment::Now,
            ..context
        };
        let mut formulas = Vec::new();
        for clause in &contract.clauses {
            let Kind::Ensures { assumes, term } = clause else {
                continue;
            };
            let mut cases = Vec::new();
            for condition in assumes {
                let excluded = self.predicate(condition, false, context, &mut true);
                let earlier = excluded.map_polys(|poly| self.earlier(poly, false, context));
                cases.push(earlier.unwrap_or(Formula::TRUE));
            }
            cases.push(self.predicate(term, true, context, &mut true));
            formulas.push(Formula::any(cases));
        }
        formulas
    }

    fn copy_mentioned(
        &mut self,
        term: &Term,
        context: Context<'_>,
        copies: &mut FxHashMap<Var, Var>,
    ) {
        match term {
            Term::Name(_) | Term::Member(..) | Term::Unary("*", _) | Term::Binary("[", ..) => {
                let Some(var) = self
                    .term_place(term, context)
                    .and_then(|place| self.cell(&place))
                else {
                    return;
                };
                if matches!(self.function.vars[var].storage, Storage::Cell(..))
                    && self.function.vars.is_integer(var)
                    && !copies.contains_key(&var)
                {
                    let copy = self.temporary(
                        self.function.vars[var].sort,
                        Operation::Exact(Poly::var(var)),
                    );
                    copies.extend(copy.as_var().map(|copy| (var, copy)));
                }
            }
            Term::Unary(_, inner) => self.copy_mentioned(inner, context, copies),
            Term::Binary(_, left, right) => {
                self.copy_mentioned(left, context, copies);
                self.copy_mentioned(right, context, copies);
            }
            Term::Chain(first, rest) => {
                self.copy_mentioned(first, context, copies);
                rest.iter()
                    .for_each(|link| self.copy_mentioned(&link.1, context, copies));
            }
            Term::Call(_, terms) => terms
                .iter()
                .for_each(|term| self.copy_mentioned(term, context, copies)),
            Term::Integer(_) | Term::Other => {}
        }
    }
}
