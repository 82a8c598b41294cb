//! Inline assembly.

use super::Lowerer;
use super::expression::Operand;
use super::scope::Binding;
use super::survey::names_in;
use super::types::Kind;
use lang_c::ast::{AsmStatement, GnuExtendedAsmStatement};

impl Lowerer<'_, '_> {
    pub(super) fn assembly(&mut self, assembly: &AsmStatement) {
        let cause = self.cause("assembly", "the inline assembly");
        let obstacle = self.obstacle(
            "assembly",
            "has inline assembly, which may write any memory",
        );
        let AsmStatement::GnuExtended(extended) = assembly else {
            // Frama-C makes a contract from the operands, and has none for a statement without them.
            return self.forget_everything(cause, obstacle);
        };
        for input in &extended.inputs {
            let value = self.value(&input.node.variable_name);
            self.let_escape(&value);
        }
        for output in &extended.outputs {
            if let Operand::Place(place) = self.operand(&output.node.variable_name) {
                self.overwrite(&place);
            }
        }
        if self.is_in_unrolled_loop() {
            // The copies that Frama-C makes of the statement get no contract.
            self.forget_everything(cause, obstacle);
        } else if !self.writes_only_outputs(extended) {
            self.unknown_effects(cause, obstacle);
        }
    }

    fn is_in_unrolled_loop(&self) -> bool {
        let loops = &self.function.loops;
        let mut around = std::iter::successors(self.current_loop, |&id| loops[id].parent);
        around.any(|id| loops[id].user.is_unrolled)
    }

    /// Whether the statement neither clobbers memory nor is given anything but plain numbers.
    fn writes_only_outputs(&self, assembly: &GnuExtendedAsmStatement) -> bool {
        let is_number = |name: &str| match self.scopes.lookup(name) {
            Some(Binding::Local(_, ty) | Binding::Global(ty, _)) => {
                matches!(ty.kind, Kind::Integer(_) | Kind::Float(_))
            }
            other => matches!(other, Some(Binding::Enumerator(_))),
        };
        let mut operands = assembly.inputs.iter().chain(&assembly.outputs);
        let mut clobbers = assembly.clobbers.iter().flat_map(|clobber| &clobber.node);
        !clobbers.any(|text| text.contains("memory"))
            && operands.all(|operand| {
                let expression = &operand.node.variable_name;
                let names = names_in(expression);
                names
                    .iter()
                    .all(|&name| is_number(name) && !self.survey.addressed.contains(name))
            })
    }
}
