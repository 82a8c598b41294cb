//! Calls: what the callee may write, and what its contract promises.

use super::Lowerer;
use super::libc;
use super::place::Place;
use super::scope::{Binding, Callee};
use super::types::{Integer, Kind, Signature, Type};
use super::value::Value;
use crate::acsl::ast::Term;
use crate::ir::{Cause, Obstacle, Stmt};
use lang_c::ast::{CallExpression, Expression};
use std::sync::Arc;

impl Lowerer<'_, '_> {
    pub(super) fn call(&mut self, call: &CallExpression, span: lang_c::span::Span) -> Value {
        self.function.has_call = true;
        let (name, callee) = self.callee(call).unzip();
        if let Some(value) = name.and_then(|name| self.variadic_call(name, call)) {
            return value;
        }
        let mut expressions: Vec<_> = call.arguments.iter().collect();
        if callee.is_none() {
            expressions.push(&call.callee);
        }
        if name.is_some_and(libc::skips_arguments) {
            expressions.clear();
        }
        let operands = self.unsequenced(&expressions, false);
        let mut arguments: Vec<Value> = operands.into_iter().map(|o| self.value_of(o)).collect();
        let ghosts = self.ghost_arguments(span);
        if callee.is_some() {
            arguments.extend(ghosts);
        }
        arguments
            .iter()
            .for_each(|argument| self.let_escape(argument));
        let (Some(name), Some(callee)) = (name, callee) else {
            let function = arguments.pop().map(|function| function.ty().kind);
            let result_type = match function {
                Some(Kind::Pointer(to)) => match &to.kind {
                    Kind::Function(signature) => signature.result.clone(),
                    _ => Type::OPAQUE,
                },
                _ => Type::OPAQUE,
            };
            return self.indirect_call(call, &arguments, &result_type);
        };
        let callee = self.linked_callee(name, callee);
        let described = self.with_library_contract(name, &callee, &arguments);
        let has_contract = callee.is_users || described.is_some();
        let callee = described.unwrap_or(callee);
        let cause = self.cause("call", format!("the call to `{name}`"));
        let result_type = &callee.signature.result;
        if let (Some(effect), false) = (libc::effect(name, &callee, &arguments), has_contract) {
            self.state_c_assertion(name, call, &arguments);
            return self.library_call(name, effect, arguments, result_type, cause);
        }
        self.direct_call(call, name, &callee, arguments, |this| {
            this.unknown_result(result_type, cause)
        })
    }

    /// With a `calls` clause, which WP proves, the call goes to one of the functions that it lists.
    fn indirect_call(
        &mut self,
        call: &CallExpression,
        arguments: &[Value],
        result_type: &Type,
    ) -> Value {
        let cause = self.cause("indirect-call", "the call through a pointer");
        let Some(callees) = self.listed_callees(arguments, result_type) else {
            // Without a `calls` clause, WP forgets even the locals.
            let what = "calls through a pointer, and no `calls` clause names the functions that it may reach";
            self.forget_everything(cause.clone(), self.obstacle("indirect-call", what));
            return self.unknown(result_type, cause);
        };
        let (result, end) = (self.unknown(result_type, cause), self.new_label());
        for (index, (name, callee)) in callees.iter().enumerate() {
            let other = self.new_label();
            if index + 1 < callees.len() {
                self.branch(None, true, other);
            }
            self.direct_call(call, name, callee, arguments.to_vec(), |_| result.clone());
            self.jump(end);
            self.place_label(other);
        }
        self.place_label(end);
        result
    }

    /// The functions of the statement's `calls` clause, if each fits the call.
    fn listed_callees(
        &mut self,
        arguments: &[Value],
        result_type: &Type,
    ) -> Option<Vec<(String, Arc<Callee>)>> {
        let mut callees = Vec::new();
        for term in self.reachable_callees.clone()? {
            let Term::Name(name) = term else {
                return None;
            };
            let Some(Binding::Function(callee)) = self.scopes.lookup(&name) else {
                return None;
            };
            let callee = self.linked_callee(&name, callee.clone());
            let fits = callee.signature.result.kind == result_type.kind
                && callee.signature.parameters.as_ref()?.len() == arguments.len();
            if !fits || (callee.in_system_header && !callee.is_users) {
                return None;
            }
            callees.push((name.to_string(), callee));
        }
        (!callees.is_empty()).then_some(callees)
    }

    /// `result` gives the value of the call, once its writes are done.
    fn direct_call(
        &mut self,
        call: &CallExpression,
        name: &str,
        callee: &Arc<Callee>,
        mut arguments: Vec<Value>,
        result: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let cause = self.cause("call", format!("the call to `{name}`"));
        let effect = libc::effect(name, callee, &arguments);
        let lacks_assigns = self.obstacle(
            "call-without-assigns",
            format!("calls `{name}`, which has no `assigns` clause"),
        );
        let (callee, offer) = self.with_offer(name, callee, &lacks_assigns);
        let written_arguments = arguments.clone();
        if let Some(parameters) = &callee.signature.parameters {
            for (argument, (_, ty)) in arguments.iter_mut().zip(parameters) {
                let converted = self.convert(argument.clone(), ty);
                *argument = self.snapshot_integer(converted);
            }
        } else {
            arguments = arguments
                .into_iter()
                .map(|value| self.snapshot_integer(value))
                .collect();
        }
        self.convert_ghost_arguments(&callee, &mut arguments);
        let entry = self.enter_callee(&callee, &arguments);
        let mut by_default = None;
        match self.callee_writes(&callee, &arguments) {
            Some(Ok(writes)) => {
                self.write_all(&writes.places);
                for ty in &writes.scattered {
                    self.scatter(ty, &cause);
                }
                // Frama-C adds the user's `assigns` to that of its own library.
                if callee.in_system_header && callee.library_contracts.is_empty() {
                    self.library_writes(name, effect, &written_arguments, &cause);
                }
            }
            Some(Err(reason)) => {
                let what =
                    format!("calls `{name}`, whose `assigns` clause could not be read: {reason}");
                self.unknown_effects(cause.clone(), self.obstacle("unreadable-assigns", what));
            }
            None if callee.has_body => self.unknown_effects(cause.clone(), lacks_assigns),
            None if callee.in_system_header => {
                self.library_writes(name, effect, &written_arguments, &cause);
            }
            None => {
                by_default =
                    self.prototype_effects(call, name, &callee.signature, &arguments, &cause);
            }
        }
        if let Some(offer) = offer {
            self.hidden_effects(name, offer, cause);
        }
        let result = result(self);
        let start = self.function.body.len();
        self.leave_callee(&callee, &result, &entry);
        if by_default.is_some_and(|places| self.promises_beyond(start, &places)) {
            let what = format!(
                "calls `{name}`, whose `ensures` clause speaks of memory that no `assigns` clause lists"
            );
            self.emit(Stmt::Unlisted(self.obstacle("call-without-assigns", what)));
        }
        result
    }

    /// Code runs after which WP knows nothing of any variable.
    pub(super) fn forget_everything(&mut self, cause: Cause, obstacle: Obstacle) {
        self.unknown_effects(cause.clone(), obstacle);
        self.emit(Stmt::Reentry(cause));
    }

    /// Code runs that may write anything it can reach.
    pub(super) fn unknown_effects(&mut self, cause: Cause, obstacle: Obstacle) {
        self.statics.meets_unknown_code = true;
        self.accesses.writing_calls += 1;
        let code = obstacle.code;
        self.emit(Stmt::Unlisted(obstacle));
        self.emit(Stmt::Forget(Cause { code, ..cause }));
    }

    /// The function that a call names. An undeclared one returns `int`, unless GCC builds it in.
    fn callee<'c>(&self, call: &'c CallExpression) -> Option<(&'c str, Arc<Callee>)> {
        let Expression::Identifier(name) = &call.callee.node else {
            return None;
        };
        let name = name.node.name.as_str();
        match self.scopes.lookup(name) {
            Some(Binding::Function(callee)) => Some((name, callee.clone())),
            Some(_) => None,
            None => {
                let built_in = name.starts_with("__") && !name.starts_with("__VERIFIER");
                let result = if built_in || libc::is_known(name) {
                    Type::OPAQUE
                } else {
                    Integer::int(self.settings.machdep).into()
                };
                let callee = Callee {
                    in_system_header: built_in,
                    is_undeclared: true,
                    ..Callee::new(Arc::new(Signature::without_prototype(result)))
                };
                Some((name, Arc::new(callee)))
            }
        }
    }

    /// A pointer keeps its variable, so that the cells behind it stay known by name.
    fn snapshot_integer(&mut self, value: Value) -> Value {
        if matches!(value, Value::Integer(..)) {
            self.snapshot(value)
        } else {
            value
        }
    }

    /// Each place is fixed before the first is written, since a write may change what names another.
    pub(super) fn write_all(&mut self, places: &[Place]) {
        self.accesses.writing_calls += usize::from(!places.is_empty());
        let mut fixed = places.to_vec();
        for place in fixed.iter_mut().skip(1) {
            if !self.is_private_location(&place.location) {
                place.location = self.snapshot_location(&place.location);
            }
        }
        fixed.iter().for_each(|place| self.overwrite(place));
    }

    /// An object of Frama-C's C library that the program itself cannot reach.
    pub(super) fn library_object(&mut self, location: &str) -> crate::ir::ObjectId {
        if let Some(&object) = self.globals.get(location) {
            return object;
        }
        let object = self.add_object(location, false);
        self.globals.insert(location.to_owned(), object);
        self.unscoped.push(object);
        object
    }
}
