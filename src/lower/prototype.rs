//! Calls to a function that has neither a body nor an `assigns` clause.
//!
//! Frama-C takes it to write only what its pointer parameters point to, and WP proves `loop assigns`
//! on that basis. No invariant relies on it: the callee is unknown code.

use super::Lowerer;
use super::place::Place;
use super::types::{Kind, Rank, Signature, Type};
use super::value::{Pointer, Value};
use crate::algebra::{Poly, Var};
use crate::ir::{Cause, Step, Stmt};
use lang_c::ast::{CallExpression, Expression};

impl Lowerer<'_, '_> {
    /// Returns the places that Frama-C's default contract writes, if they can be listed.
    pub(super) fn prototype_effects(
        &mut self,
        call: &CallExpression,
        name: &str,
        signature: &Signature,
        arguments: &[Value],
        cause: &Cause,
    ) -> Option<Vec<Place>> {
        let Some(places) = default_writes(call, signature, arguments) else {
            let what = format!(
                "passes a buffer of unknown length to `{name}`, which has neither a body nor an `assigns` clause"
            );
            self.unknown_effects(cause.clone(), self.obstacle("call-with-buffer", what));
            return None;
        };
        self.write_all(&places);
        self.accesses.writing_calls += 1;
        self.emit(Stmt::Forget(cause.clone()));
        Some(places)
    }

    /// Whether the facts from statement `start` on speak of shared memory outside the places. An
    /// `ensures` that does so may describe a write, which the default contract then lacks.
    pub(super) fn promises_beyond(&self, start: usize, places: &[Place]) -> bool {
        let vars = &self.function.vars;
        let is_listed = |var: Var| {
            vars.location(var).is_some_and(|cell| {
                let mut listed = places.iter().map(|place| &place.location);
                listed.any(|it| {
                    it.owner().is_some()
                        && it.owner() == cell.owner()
                        && cell.steps.starts_with(&it.steps)
                })
            })
        };
        let is_beyond = |var: Var| !self.is_private(var) && !is_listed(var);
        self.function.body[start..].iter().any(|statement| {
            matches!(statement, Stmt::Assume(fact) if fact.mentions(|var| vars.any_inside(var, &is_beyond)))
        })
    }
}

fn default_writes(
    call: &CallExpression,
    signature: &Signature,
    arguments: &[Value],
) -> Option<Vec<Place>> {
    let mut places = Vec::new();
    for (index, (argument, expression)) in arguments.iter().zip(&call.arguments).enumerate() {
        let declared = signature.declared.get(index);
        match argument {
            // With no parameter to say otherwise, Frama-C takes a string to be `const`.
            _ if declared.is_none() && matches!(expression.node, Expression::StringLiteral(_)) => {}
            Value::Pointer(pointer)
                if pointer.pointee.is_const && signature.parameters.is_some() => {}
            Value::Pointer(_) if signature.is_variadic => return None,
            Value::Pointer(pointer) => places.push(written_through(pointer, declared)?),
            Value::Other(Type {
                kind: Kind::Opaque, ..
            }) => return None,
            _ => {}
        }
    }
    Some(places)
}

/// What a callee writes through a parameter that it declares so. For a buffer of bytes,
/// Frama-C's range has no end.
fn written_through(pointer: &Pointer, declared: Option<&Type>) -> Option<Place> {
    let is_byte = match pointer.pointee.kind {
        Kind::Integer(integer) => integer.rank <= Rank::Char,
        Kind::Float(_) | Kind::Pointer(_) | Kind::Record(_) => false,
        _ => return None,
    };
    // Frama-C lists only the first element of an array that is passed whole, but the callee is
    // likely to write the others too.
    let whole_array = match pointer.target.steps.last() {
        Some(step @ Step::Index { length, .. }) if step.fixed_index() == Some(0) => *length,
        _ => None,
    };
    let count = match declared.map(|ty| &ty.kind) {
        Some(Kind::Array(_, Some(length))) => *length,
        _ if is_byte => return None,
        Some(Kind::Array(_, None)) => whole_array?,
        _ => whole_array.unwrap_or(1),
    };
    let range = Box::new(pointer.clone()).advanced(&Poly::zero(), &Poly::constant(count - 1))?;
    Some(Place::behind(*range))
}
