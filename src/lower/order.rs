//! Operands whose order of evaluation C leaves open.

use super::Lowerer;
use super::expression::Operand;
use super::place::Place;
use crate::ir::{Cause, Stmt};
use lang_c::ast::Expression;
use lang_c::span::Node;
use smallvec::SmallVec;

/// Running counts that reveal operands whose order matters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Accesses {
    /// Reads and writes of memory that a callee can reach.
    pub exposed: usize,
    /// The writes among them.
    pub stores: usize,
    /// Calls that may write such memory.
    pub writing_calls: usize,
    /// Calls whose `ensures` speaks of such memory.
    pub reading_calls: usize,
}

/// What one operand does to the memory that a callee can reach.
struct Usage {
    /// Where its statements start.
    start: usize,
    touches: bool,
    stores: bool,
    calls_writer: bool,
    calls_reader: bool,
}

impl Lowerer<'_, '_> {
    /// Evaluates operands in an unknown order. If one may write what another touches, with a call
    /// on either side, nothing is known of that memory around each, nor of what was read.
    pub(super) fn unsequenced(
        &mut self,
        expressions: &[&Node<Expression>],
        first_is_place: bool,
    ) -> Vec<Operand> {
        let mut operands = Vec::with_capacity(expressions.len());
        let mut usages = SmallVec::<[Usage; 4]>::new();
        for (index, expression) in expressions.iter().enumerate() {
            let (start, before) = (self.function.body.len(), self.accesses);
            let operand = self.operand(expression);
            let wants_place = first_is_place && index == 0;
            operands.push(if wants_place {
                operand
            } else {
                Operand::Value(self.value_of(operand))
            });
            usages.push(Usage {
                start,
                touches: self.accesses != before,
                stores: self.accesses.stores > before.stores,
                calls_writer: self.accesses.writing_calls > before.writing_calls,
                calls_reader: self.accesses.reading_calls > before.reading_calls,
            });
        }
        let writers = usages.iter().filter(|usage| usage.calls_writer).count();
        let storers = usages.iter().filter(|usage| usage.stores).count();
        let is_disturbed = |usage: &Usage| {
            (usage.touches && writers > usize::from(usage.calls_writer))
                || (usage.calls_reader && storers > usize::from(usage.stores))
        };
        if !usages.iter().any(is_disturbed) {
            return operands;
        }
        let cause = self.cause("unspecified-order", "the unspecified order of a call");
        for usage in usages.iter().rev().filter(|usage| usage.touches) {
            let forget = Stmt::Forget(cause.clone());
            self.function.body.insert(usage.start, forget);
        }
        self.emit(Stmt::Forget(cause.clone()));
        for (operand, usage) in operands.iter_mut().zip(&usages) {
            if is_disturbed(usage) {
                *operand = self.unknown_like(operand, cause.clone());
            }
        }
        operands
    }

    fn unknown_like(&mut self, operand: &Operand, cause: Cause) -> Operand {
        match operand {
            Operand::Place(place) => {
                self.expose(&place.location);
                Operand::Place(Place {
                    width: place.width,
                    ..self.unknown_place(&place.ty)
                })
            }
            Operand::Value(value) => {
                self.let_escape(value);
                Operand::Value(self.unknown(&value.ty(), cause))
            }
        }
    }
}
