//! A first walk over a function, for what lowering must know before it gets there.

use lang_c::ast::{
    BinaryOperator, BinaryOperatorExpression, Expression, Label, LabeledStatement, MemberOperator,
    Statement, UnaryOperator, UnaryOperatorExpression,
};
use lang_c::span::{Node, Span};
use lang_c::visit::{self, Visit};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Debug, Default)]
pub struct Survey {
    /// The span of every loop, in order.
    pub loops: Vec<Span>,
    /// The names to which `&` is applied.
    pub(super) addressed: FxHashSet<String>,
    /// The first label that a later `goto` jumps back to, with its span offset.
    pub(super) revisited: Option<(String, usize)>,
    /// The names that `=`, `+=`, `-=`, `++` or `--` changes.
    pub(super) assigned: FxHashSet<String>,
    /// The loops that a `break` or `continue` belongs to.
    pub(super) interrupted: FxHashSet<usize>,
    /// The span offset of a `goto` that enters a loop, or of a label that is defined twice.
    pub(super) irregular_jump: Option<usize>,
    /// The span offset of each label, and that of the innermost loop around it.
    labels: FxHashMap<String, (usize, Option<usize>)>,
    gotos: Vec<(String, usize, Vec<usize>)>,
    open_loops: Vec<usize>,
    /// For each enclosing loop or `switch`, the loop that `break` leaves.
    breakable: Vec<Option<usize>>,
}

impl Survey {
    pub fn of(body: &Node<Statement>) -> Self {
        let mut survey = Self::default();
        survey.visit_statement(&body.node, &body.span);
        for (name, offset, around) in &survey.gotos {
            if survey
                .labels
                .get(name)
                .is_none_or(|(_, at)| at.is_some_and(|l| !around.contains(&l)))
            {
                survey.irregular_jump.get_or_insert(*offset);
            }
        }
        survey
    }

    /// Whether a `goto` jumps back, into a loop, or to a label that is not there.
    pub(super) fn has_irregular_flow(&self) -> bool {
        self.irregular_jump.is_some() || self.revisited.is_some()
    }

    fn note_assignment(&mut self, target: &Expression) {
        if let Expression::Identifier(name) = target {
            self.assigned.insert(name.node.name.clone());
        }
    }
}

/// The identifiers in an expression, but for those of members.
pub(super) fn names_in(expression: &Node<Expression>) -> Vec<&str> {
    struct Names<'ast>(Vec<&'ast str>);
    impl<'ast> Visit<'ast> for Names<'ast> {
        fn visit_expression(&mut self, expression: &'ast Expression, span: &'ast Span) {
            if let Expression::Identifier(name) = expression {
                self.0.push(&name.node.name);
            }
            visit::visit_expression(self, expression, span);
        }
    }
    let mut names = Names(Vec::new());
    names.visit_expression(&expression.node, &expression.span);
    names.0
}

impl<'ast> Visit<'ast> for Survey {
    fn visit_statement(&mut self, statement: &'ast Statement, span: &'ast Span) {
        let depths = (self.open_loops.len(), self.breakable.len());
        match statement {
            Statement::While(_) | Statement::DoWhile(_) | Statement::For(_) => {
                self.loops.push(*span);
                self.open_loops.push(span.start);
                self.breakable.push(Some(span.start));
            }
            Statement::Switch(_) => self.breakable.push(None),
            Statement::Break => self
                .interrupted
                .extend(self.breakable.last().copied().flatten()),
            Statement::Continue => self.interrupted.extend(self.open_loops.last()),
            Statement::Goto(target) => {
                let name = target.node.name.clone();
                if let Some(&(label, _)) = self.labels.get(&name) {
                    self.revisited.get_or_insert((name.clone(), label));
                }
                self.gotos.push((name, span.start, self.open_loops.clone()));
            }
            _ => {}
        }
        visit::visit_statement(self, statement, span);
        self.open_loops.truncate(depths.0);
        self.breakable.truncate(depths.1);
    }

    fn visit_labeled_statement(&mut self, labeled: &'ast LabeledStatement, span: &'ast Span) {
        let regular = match &labeled.label.node {
            Label::Identifier(name) => {
                let around = self.open_loops.last().copied();
                self.labels
                    .insert(name.node.name.clone(), (span.start, around))
                    .is_none()
            }
            // A case inside a loop inside its switch, as in Duff's device, enters that loop.
            _ => self.breakable.last() == Some(&None),
        };
        if !regular {
            self.irregular_jump.get_or_insert(span.start);
        }
        visit::visit_labeled_statement(self, labeled, span);
    }

    fn visit_unary_operator_expression(
        &mut self,
        unary: &'ast UnaryOperatorExpression,
        span: &'ast Span,
    ) {
        if unary.operator.node == UnaryOperator::Address {
            let mut operand = &unary.operand.node;
            while let Expression::Member(member) = operand
                && member.node.operator.node == MemberOperator::Direct
            {
                operand = &member.node.expression.node;
            }
            if let Expression::Identifier(name) = operand {
                self.addressed.insert(name.node.name.clone());
            }
        }
        use UnaryOperator::{PostDecrement, PostIncrement, PreDecrement, PreIncrement};
        if let PostDecrement | PostIncrement | PreDecrement | PreIncrement = unary.operator.node {
            self.note_assignment(&unary.operand.node);
        }
        visit::visit_unary_operator_expression(self, unary, span);
    }

    fn visit_binary_operator_expression(
        &mut self,
        binary: &'ast BinaryOperatorExpression,
        span: &'ast Span,
    ) {
        use BinaryOperator::{Assign, AssignMinus, AssignPlus};
        // No other operator can assign a pointer, which is all that this is asked about.
        if let Assign | AssignMinus | AssignPlus = binary.operator.node {
            self.note_assignment(&binary.lhs.node);
        }
        visit::visit_binary_operator_expression(self, binary, span);
    }
}
