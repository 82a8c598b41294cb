//! Rewrites the accesses of a C program so that one outside its array ends the run.

use lang_c::ast::{
    BinaryOperator, BinaryOperatorExpression, Expression, Initializer, TranslationUnit,
    UnaryOperator, UnaryOperatorExpression,
};
use lang_c::span::Span;
use lang_c::visit::{self, Visit};

/// Pointers of these names may be followed only within an array. Others may point to a scalar.
const MOVING_POINTERS: [&str; 10] = [
    "p", "q", "r", "walk", "walker", "ahead", "end", "bytes", "text", "out",
];

/// A stretch of the code, which may be empty, and the text that takes its place.
pub type Edit = (std::ops::Range<usize>, String);

pub fn checked(unit: &TranslationUnit, code: &str) -> Vec<Edit> {
    let edits = Vec::new();
    let mut walker = Walker { code, edits };
    walker.visit_translation_unit(unit);
    walker.edits
}

struct Walker<'a> {
    code: &'a str,
    edits: Vec<Edit>,
}

impl<'ast> Visit<'ast> for Walker<'_> {
    /// An initialiser that takes an address may have to stay a constant.
    fn visit_initializer(&mut self, initializer: &'ast Initializer, span: &'ast Span) {
        if !self.code[span.start..].starts_with('&') {
            visit::visit_initializer(self, initializer, span);
        }
    }

    fn visit_unary_operator_expression(
        &mut self,
        unary: &'ast UnaryOperatorExpression,
        span: &'ast Span,
    ) {
        let is_checked =
            unary.operator.node == UnaryOperator::Indirection && is_moving(&unary.operand.node);
        if is_checked {
            let star = unary.operator.span.end;
            self.edits.push((star..star, "PILAT_CELL(".to_owned()));
        }
        visit::visit_unary_operator_expression(self, unary, span);
        if is_checked {
            self.edits.push((span.end..span.end, ")".to_owned()));
        }
    }

    fn visit_binary_operator_expression(
        &mut self,
        binary: &'ast BinaryOperatorExpression,
        span: &'ast Span,
    ) {
        if binary.operator.node == BinaryOperator::Plus && is_moving(&binary.lhs.node) {
            let (plus, end) = (binary.operator.span.end, binary.rhs.span.end);
            self.edits.push((plus..plus, "pilat_distance(".to_owned()));
            visit::visit_binary_operator_expression(self, binary, span);
            return self.edits.push((end..end, ")".to_owned()));
        }
        if binary.operator.node != BinaryOperator::Index {
            return visit::visit_binary_operator_expression(self, binary, span);
        }
        let (start, open) = (span.start, binary.operator.span.start);
        let close = self.code[..binary.operator.span.end].rfind(']').unwrap();
        self.edits.push((start..start, "PILAT_ELEMENT(".to_owned()));
        self.edits.push((open..open + 1, ", (".to_owned()));
        visit::visit_binary_operator_expression(self, binary, span);
        self.edits.push((close..close + 1, "))".to_owned()));
    }
}

/// Whether it is a moving pointer, perhaps stepped or displaced, or the address of a cell.
fn is_moving(pointer: &Expression) -> bool {
    use UnaryOperator::{Address, PostDecrement, PostIncrement, PreDecrement, PreIncrement};
    match pointer {
        Expression::Identifier(name) => MOVING_POINTERS.contains(&name.node.name.as_str()),
        Expression::UnaryOperator(unary) => {
            match (&unary.node.operator.node, &unary.node.operand.node) {
                (PostIncrement | PostDecrement | PreIncrement | PreDecrement, stepped) => {
                    is_moving(stepped)
                }
                (Address, operand) => matches!(operand, Expression::BinaryOperator(_)),
                _ => false,
            }
        }
        Expression::BinaryOperator(binary) => {
            match (&binary.node.operator.node, &binary.node.lhs.node) {
                (BinaryOperator::Plus, displaced) => is_moving(displaced),
                (BinaryOperator::Index, Expression::Identifier(name)) => name.node.name == "rows",
                _ => false,
            }
        }
        _ => false,
    }
}
