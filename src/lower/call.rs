//! Calls: what the callee may write, and what its contract promises.

use super::Lowerer;
use super::libc::{self, Effect};
use super::place::Place;
use super::scope::{Binding, Callee};
use super::types::{Identity, Integer, Kind, Rank, Signature, Type};
use super::value::Value;
use crate::algebra::Poly;
use crate::ir::{Cause, Formula, Stmt};
use lang_c::ast::{CallExpression, Expression};
use std::sync::Arc;

impl Lowerer<'_, '_> {
    pub(super) fn call(&mut self, call: &CallExpression) -> Value {
        let (name, callee) = self.callee(call).unzip();
        let mut expressions: Vec<_> = call.arguments.iter().collect();
        if callee.is_none() {
            expressions.push(&call.callee);
        }
        if name.is_some_and(libc::skips_arguments) {
            expressions.clear();
        }
        let operands = self.unsequenced(&expressions, false);
        let mut arguments: Vec<Value> = operands.into_iter().map(|o| self.value_of(o)).collect();
        arguments
            .iter()
            .for_each(|argument| self.let_escape(argument));
        let (Some(name), Some(callee)) = (name, callee) else {
            let cause = self.cause("indirect-call", "the call through a pointer");
            self.unknown_effects(cause.clone());
            let result = match arguments.pop().map(|function| function.ty().kind) {
                Some(Kind::Pointer(to)) => match &to.kind {
                    Kind::Function(signature) => signature.result.clone(),
                    _ => Type::OPAQUE,
                },
                _ => Type::OPAQUE,
            };
            return self.unknown(&result, cause);
        };
        let what = format!("the call to `{name}`");
        let is_library =
            (callee.in_system_header || !callee.has_body) && callee.contracts.is_empty();
        let effect = libc::effect(name).filter(|_| is_library || callee.in_system_header);
        let result_type = &callee.signature.result;
        if let Some(effect) = effect {
            return self.library_call(
                name,
                effect,
                arguments,
                result_type,
                self.cause("call", what),
            );
        }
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
        let entry = self.enter_callee(&callee, &arguments);
        match self.callee_writes(&callee, &arguments) {
            Some(Some(places)) => self.write_all(&places),
            Some(None) => self.unknown_effects(self.cause(
                "unreadable-assigns",
                format!("{what}, whose `assigns` is beyond us,"),
            )),
            None if callee.has_body => self.unknown_effects(self.cause(
                "call-without-assigns",
                format!("{what}, which has no `assigns` clause,"),
            )),
            None if callee.in_system_header => {
                self.unknown_effects(self.cause("library-call", what.clone()))
            }
            None => self.prototype_effects(
                &callee.signature,
                &arguments,
                self.cause("call-with-buffer", what.clone()),
            ),
        }
        let result = self.unknown(result_type, self.cause("call", what));
        self.leave_callee(&callee, &arguments, &result, &entry);
        result
    }

    /// Code runs that may write anything it can reach.
    pub(super) fn unknown_effects(&mut self, cause: Cause) {
        self.accesses.writing_calls += 1;
        self.emit(Stmt::Unlisted(cause.clone()));
        self.emit(Stmt::Forget(cause));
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
                let is_int = !built_in && libc::effect(name).is_none();
                let result = if is_int {
                    Integer::int(self.settings.machdep).into()
                } else {
                    Type::OPAQUE
                };
                let signature = Arc::new(Signature {
                    result,
                    parameters: None,
                    is_variadic: false,
                });
                let contracts = Vec::new();
                Some((
                    name,
                    Arc::new(Callee {
                        signature,
                        has_body: false,
                        in_system_header: built_in,
                        contracts,
                    }),
                ))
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
    fn write_all(&mut self, places: &[Place]) {
        self.accesses.writing_calls += usize::from(!places.is_empty());
        let mut fixed = places.to_vec();
        for place in fixed.iter_mut().skip(1) {
            if !self.is_private_location(&place.location) {
                place.location = self.snapshot_location(&place.location);
            }
        }
        fixed.iter().for_each(|place| self.overwrite(place));
    }

    /// Frama-C takes a bare prototype to write only what its pointer parameters point to, and WP
    /// proves `loop assigns` on that basis. No invariant relies on it: the callee is unknown code.
    fn prototype_effects(&mut self, signature: &Signature, arguments: &[Value], cause: Cause) {
        let mut places = Vec::new();
        for argument in arguments {
            match argument {
                Value::Pointer(pointer)
                    if pointer.pointee.is_const && signature.parameters.is_some() => {}
                Value::Pointer(pointer)
                    if is_single_object(&pointer.pointee) && !signature.is_variadic =>
                {
                    places.push(Place::behind((**pointer).clone()));
                }
                Value::Pointer(_)
                | Value::Other(Type {
                    kind: Kind::Opaque, ..
                }) => {
                    return self.unknown_effects(cause);
                }
                _ => {}
            }
        }
        self.write_all(&places);
        self.accesses.writing_calls += 1;
        self.emit(Stmt::Forget(Cause {
            code: "call",
            ..cause
        }));
    }

    fn library_call(
        &mut self,
        name: &str,
        effect: Effect,
        mut arguments: Vec<Value>,
        result: &Type,
        cause: Cause,
    ) -> Value {
        let unlisted = Cause {
            code: "library-call",
            ..cause.clone()
        };
        match effect {
            Effect::Nothing => {}
            Effect::FirstArgument if !arguments.is_empty() => {
                let long = Integer::new(Rank::Long, true, self.settings.machdep);
                return self.convert(arguments.swap_remove(0), &long.into());
            }
            Effect::NeverReturns => self.stop(),
            Effect::ReturnsTwice => self.emit(Stmt::Reentry(unlisted)),
            Effect::LibraryState(_) if arguments.iter().skip(1).any(may_take_count) => {
                self.unknown_effects(unlisted);
            }
            Effect::LibraryState(location)
                if self
                    .unit
                    .macro_at(libc::header_witness(name), self.position)
                    .is_some() =>
            {
                let object = self.library_object(location);
                self.overwrite(&Place::of_object(object, Type::OPAQUE));
            }
            Effect::LibraryState(_) => self.emit(Stmt::Unlisted(unlisted)),
            Effect::Bytes => match &arguments[..] {
                [Value::Pointer(to), _, Value::Integer(count, ty)]
                    if matches!(
                        to.pointee.kind,
                        Kind::Integer(Integer {
                            identity: Identity::PlainChar,
                            ..
                        })
                    ) =>
                {
                    let size_t = Integer::size_t(self.settings.machdep).into();
                    let count = self.convert(Value::Integer(count.clone(), *ty), &size_t);
                    let Value::Integer(count, _) = count else {
                        return count;
                    };
                    match to.clone().advanced(&Poly::zero(), &count.plus(-1)) {
                        Some(range) => self.write_all(&[Place::behind(*range)]),
                        None => self.unknown_effects(unlisted),
                    }
                }
                _ => self.unknown_effects(unlisted),
            },
            Effect::FirstArgument | Effect::Anything => self.unknown_effects(unlisted),
        }
        let value = self.unknown(result, cause);
        if let (Value::Integer(poly, _), "rand") = (&value, name) {
            self.emit(Stmt::Assume(Formula::non_negative(poly.clone())));
        }
        value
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

/// Whether `printf` could store through the argument for a `%n`.
fn may_take_count(argument: &Value) -> bool {
    let pointee = match argument {
        Value::Pointer(pointer) => &pointer.pointee,
        other => return other.ty().kind == Kind::Opaque,
    };
    let is_counter = match pointee.kind {
        Kind::Integer(ty) => {
            ty.rank > Rank::Char || (ty.signed && ty.identity != Identity::PlainChar)
        }
        ref other => *other == Kind::Opaque,
    };
    is_counter && !pointee.is_const
}

/// Frama-C's default contract writes `*p` for these, and an unbounded range for others.
fn is_single_object(pointee: &Type) -> bool {
    match pointee.kind {
        Kind::Integer(integer) => integer.rank > Rank::Char,
        Kind::Float(_) | Kind::Pointer(_) | Kind::Record(_) => true,
        _ => false,
    }
}
