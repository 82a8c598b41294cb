//! The user's annotations: contracts, assertions, ghost code and loop clauses.
//!
//! `requires` and callees' `ensures` are assumed. Everything else is only a goal.

use super::Lowerer;
use super::logic::Context;
use super::place::Place;
use super::scope::{Binding, Callee};
use super::types::Type;
use super::value::Value;
use crate::acsl::Expansion;
use crate::acsl::clauses::{self, Clause, Kind};
use crate::acsl::terms::Term;
use crate::algebra::{Poly, Var};
use crate::ir::{
    Formula, Location, Operation, Owner, Root, Step, Stmt, Storage, UserClauses, UserInvariant,
};
use crate::source::{Annotation, Macro};
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Debug)]
pub(super) struct Contract {
    formals: Vec<Option<String>>,
    clauses: Vec<Kind>,
}

/// The contracts of the function being lowered.
#[derive(Debug, Default)]
pub(super) struct OwnContracts {
    contracts: Vec<Arc<Contract>>,
    /// The formals' values as `ensures` sees them.
    formals: Vec<Value>,
    /// The groups of regions that `requires \separated(...)` keeps apart.
    separated: Vec<Vec<Region>>,
}

/// An object, or the elements `low ..= high` behind a pointer, as the function starts.
#[derive(Clone, Debug)]
struct Region {
    owner: Owner,
    low: Poly,
    high: Poly,
}

impl Contract {
    fn context<'c>(&'c self, values: &'c [Value]) -> Context<'c> {
        Context {
            formals: Some((&self.formals, values)),
            ..Context::default()
        }
    }
}

impl Lowerer<'_, '_> {
    /// The contract in front of the declaration being lowered.
    pub(super) fn contract_here(&self, formals: Vec<Option<String>>) -> Option<Arc<Contract>> {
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
        (!clauses.is_empty()).then(|| Arc::new(Contract { formals, clauses }))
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
            let context = contract.context(arguments);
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
                            .map(|term| self.term_place(term, contract.context(arguments))),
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
                ..contract.context(&arguments)
            };
            for formula in self.postconditions(contract, context) {
                if formula.is_false() {
                    self.stop()
                } else {
                    self.emit(Stmt::Assume(formula))
                }
            }
        }
    }

    /// Lowers the assertions and ghost code in front of a token.
    pub(super) fn annotations_before(&mut self, position: usize) {
        for annotation in self.unit.annotations_before(position) {
            for clause in self.clauses(annotation) {
                match clause.kind {
                    Kind::Assert(term) => {
                        let formula = self.predicate(&term, true, Context::default(), &mut true);
                        self.emit_goal(formula);
                    }
                    Kind::GhostDeclaration(name) => {
                        drop(self.declare_local(&name, Type::OPAQUE, true))
                    }
                    Kind::GhostAssignment(name) => {
                        let object = match self.scopes.lookup(&name) {
                            Some(Binding::Local(object, _)) => *object,
                            _ => self.library_object(&name),
                        };
                        self.overwrite(&Place::of_object(object, Type::OPAQUE));
                    }
                    Kind::GhostCode => {
                        self.emit(Stmt::Unlisted(self.cause("ghost-code", "the ghost code")))
                    }
                    _ => {}
                }
            }
        }
    }

    pub(super) fn has_loop_annotation(&self, position: usize) -> bool {
        let annotations = self.unit.annotations_before(position);
        annotations
            .iter()
            .any(|annotation| annotation.text.contains("loop"))
    }

    pub(super) fn user_clauses(&mut self, position: usize) -> UserClauses {
        let mut user = UserClauses::default();
        let context = Context {
            in_loop_annotation: true,
            ..Context::default()
        };
        for annotation in self.unit.annotations_before(position) {
            for Clause { kind, span } in self.clauses(annotation) {
                match kind {
                    Kind::LoopInvariant(term) => {
                        let mut is_whole = true;
                        let formula = self.predicate(&term, true, context, &mut is_whole);
                        let line =
                            annotation.line + annotation.text[..span.start].matches('\n').count();
                        let words = annotation.text[span]
                            .split_whitespace()
                            .filter(|&word| word != "@");
                        let text = words.collect::<Vec<_>>().join(" ");
                        user.invariants.push(UserInvariant {
                            line,
                            text,
                            formula,
                            is_whole,
                        });
                    }
                    Kind::LoopAssigns(terms) => {
                        let mut stores = user.assigns.take().unwrap_or(Some(Vec::new()));
                        for term in &terms {
                            let store = self
                                .term_place(term, context)
                                .map(|place| self.store_to(&place));
                            stores = stores.zip(store).map(|(mut all, one)| {
                                all.push(one);
                                all
                            });
                        }
                        user.assigns = Some(stores);
                    }
                    Kind::LoopVariant(term) => {
                        user.has_variant = true;
                        user.variant = self.integer_term(&term, context);
                    }
                    _ => {}
                }
            }
        }
        user
    }

    /// The owners that the contract separates from a store, and the condition for that to apply.
    pub(super) fn separation(&mut self, location: &Location) -> (Vec<Owner>, Formula) {
        let own = match &location.root {
            Root::Object(object) => Some(Owner::Object(*object)),
            Root::Pointer { source, .. } => source.map(Owner::Pointer),
        };
        let (mut owners, mut conditions) = (Vec::new(), Vec::new());
        for group in self.own_contracts.separated.clone() {
            let Some(at) = group.iter().position(|region| Some(region.owner) == own) else {
                continue;
            };
            if let (
                Root::Pointer {
                    base,
                    offset,
                    source: Some(var),
                },
                Step::Index { low, high, .. },
            ) = (
                &location.root,
                location
                    .steps
                    .first()
                    .unwrap_or(&Step::index(Poly::zero(), None)),
            ) {
                let start = self.function.vars.at_function_entry(*var);
                let moved = offset - &Poly::var(start);
                conditions.push(Formula::zero(base - &Poly::var(start - 1)));
                conditions.push(Formula::at_most(&group[at].low, &(&moved + low)));
                conditions.push(Formula::at_most(&(&moved + high), &group[at].high));
            }
            for other in group.iter().filter(|region| Some(region.owner) != own) {
                let covers_first = Formula::between(&other.low, &Poly::zero(), &other.high);
                if !covers_first.is_true() {
                    continue;
                }
                owners.push(other.owner);
                if let Owner::Pointer(var) = other.owner {
                    let start = self.function.vars.at_function_entry(var);
                    let same =
                        |shift| Formula::zero(&Poly::var(var - shift) - &Poly::var(start - shift));
                    conditions.extend([same(0), same(1)]);
                }
            }
        }
        let condition = if owners.is_empty() {
            Formula::TRUE
        } else {
            Formula::all(conditions)
        };
        (owners, condition)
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
                self.own_contracts.separated.push(group);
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

    fn region(&mut self, term: &Term, context: Context<'_>) -> Option<Region> {
        let target = self.term_pointer(term, context)?.target;
        let (low, high) = match (&target.root, &target.steps[..]) {
            (Root::Object(_), []) => (Poly::zero(), Poly::zero()),
            (Root::Pointer { .. }, [Step::Index { low, high, .. }]) => (
                self.earlier(low, false, context)?,
                self.earlier(high, false, context)?,
            ),
            _ => return None,
        };
        Some(Region {
            owner: target.owner()?,
            low,
            high,
        })
    }

    fn postconditions(&mut self, contract: &Contract, context: Context<'_>) -> Vec<Formula> {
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

    fn emit_goal(&mut self, formula: Formula) {
        for part in formula.conjuncts() {
            self.emit(Stmt::Goal(part.clone()));
        }
    }

    fn clauses(&self, annotation: &Annotation) -> Vec<Clause> {
        clauses::read(
            &annotation.text,
            &|name| match self.unit.macro_at(name, annotation.position) {
                Some(Macro::Object(body)) => Expansion::Object(body),
                Some(Macro::Function) => Expansion::Function,
                None => Expansion::None,
            },
        )
    }
}
