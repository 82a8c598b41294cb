//! The macros of `<stdarg.h>`. Frama-C turns each into an assignment to the `va_list`.

use super::Lowerer;
use super::expression::Operand;
use super::types::Type;
use super::value::Value;
use crate::ir::Root;
use lang_c::ast::{CallExpression, Expression};
use lang_c::span::Node;

impl Lowerer<'_, '_> {
    /// The value of `va_start`, `va_copy` or `va_end`, or `None` for any other call.
    pub(super) fn variadic_call(&mut self, name: &str, call: &CallExpression) -> Option<Value> {
        if !matches!(
            name.strip_prefix("__builtin_va_")?,
            "start" | "copy" | "end"
        ) {
            return None;
        }
        let (list, others) = call.arguments.split_first()?;
        for other in others {
            self.operand(other);
        }
        self.advance_argument_list(list);
        Some(Value::Other(Type::OPAQUE))
    }

    /// A list that the function was given may be its caller's own, which no contract could name.
    pub(super) fn advance_argument_list(&mut self, list: &Node<Expression>) {
        let is_helper = self.surroundings.is_some_and(|it| it.is_helper);
        match self.operand(list) {
            Operand::Place(place) => {
                if let (Root::Object(object), []) =
                    (&place.location.root, &place.location.steps[..])
                    && !(is_helper && self.function.objects[*object].is_known_at_start())
                {
                    return self.overwrite(&place);
                }
                self.expose(&place.location);
            }
            Operand::Value(value) => self.let_escape(&value),
        }
        let what = "advances a `va_list` that is not a variable of its own function";
        self.unknown_effects(
            self.cause("variable-arguments", "the `va_arg`"),
            self.obstacle("variable-arguments", what),
        );
    }
}
