//! Expressions: their values and their side effects.

use super::Lowerer;
use super::lengths::narrow_string_size;
use super::place::Place;
use super::scope::Binding;
use super::types::{Integer, Kind, Type};
use super::value::{Pointer, Value};
use crate::algebra::{Poly, Var};
use crate::ir::{Label, Operation, Sort, Stmt, Storage, Validity};
use crate::source::LINE_NUMBER;
use lang_c::ast::{
    self, BinaryOperator as Op, BlockItem, Expression, MemberOperator, Statement, UnaryOperator,
};
use lang_c::span::Node;

type Expr = Node<Expression>;

/// An operand, which the operator wants either as a value or as a place.
pub(super) enum Operand {
    Value(Value),
    Place(Place),
}

impl Lowerer<'_, '_> {
    pub(super) fn value(&mut self, expression: &Expr) -> Value {
        let operand = self.operand(expression);
        self.value_of(operand)
    }

    /// The value of an integer constant expression.
    pub(super) fn constant(&mut self, expression: &Expr) -> Option<i128> {
        self.unevaluated(|this| {
            let start = this.function.body.len();
            let value = this.value(expression);
            let is_pure = |statement: &Stmt| matches!(statement, Stmt::Jump(_) | Stmt::Label(_));
            let pure = this.function.body[start..].iter().all(is_pure);
            if let Value::Integer(poly, _) = value {
                poly.as_integer().filter(|_| pure)
            } else {
                None
            }
        })
    }

    pub(super) fn type_of(&mut self, expression: &Expr) -> Type {
        self.unevaluated(|this| match this.operand(expression) {
            Operand::Place(place) => place.ty,
            Operand::Value(value) => value.ty(),
        })
    }

    /// Jumps to `target` if the expression's truth is `sense`, and otherwise goes on.
    pub(super) fn jump_if(&mut self, expression: &Expr, sense: bool, target: Label) {
        let condition = match &expression.node {
            Expression::UnaryOperator(unary)
                if unary.node.operator.node == UnaryOperator::Negate =>
            {
                return self.jump_if(&unary.node.operand, !sense, target);
            }
            Expression::BinaryOperator(binary) if is_condition(&binary.node.operator.node) => {
                let (operator, left, right) = (
                    &binary.node.operator.node,
                    &binary.node.lhs,
                    &binary.node.rhs,
                );
                if matches!(operator, Op::LogicalAnd | Op::LogicalOr) {
                    let decisive = *operator == Op::LogicalOr;
                    let onward = self.new_label();
                    self.jump_if(
                        left,
                        decisive,
                        if decisive == sense { target } else { onward },
                    );
                    self.jump_if(right, sense, target);
                    return self.place_label(onward);
                }
                let [left, right] = self.pair(left, right);
                self.comparison(operator, left, right)
            }
            _ => {
                let value = self.value(expression);
                self.truth(value)
            }
        };
        self.branch(condition, sense, target);
    }

    /// 1 if the code that `test` emits falls through, and 0 if it jumps to the label.
    pub(super) fn flag(&mut self, test: impl FnOnce(&mut Self, Label)) -> Poly {
        let (otherwise, end) = (self.new_label(), self.new_label());
        test(self, otherwise);
        if !self.reachable || !self.targeted[otherwise] {
            let value = Poly::constant(i32::from(self.reachable));
            self.place_label(otherwise);
            return value;
        }
        let var = self
            .function
            .vars
            .add(String::new(), Sort::Integer(None), Storage::Merged);
        self.emit(Stmt::Assign(var, Operation::Exact(Poly::constant(1))));
        self.jump(end);
        self.place_label(otherwise);
        self.emit(Stmt::Assign(var, Operation::Exact(Poly::zero())));
        self.place_label(end);
        Poly::var(var)
    }

    pub(super) fn value_of(&mut self, operand: Operand) -> Value {
        match operand {
            Operand::Value(value) => value,
            Operand::Place(place) => {
                self.check_access(&place, Validity::Readable, self.safety.operand);
                self.read(&place)
            }
        }
    }

    fn place_of(&mut self, operand: Operand) -> Place {
        match operand {
            Operand::Place(place) => place,
            Operand::Value(value) => self.unknown_place(&value.ty()),
        }
    }

    fn pair(&mut self, left: &Expr, right: &Expr) -> [Value; 2] {
        let mut operands = self.unsequenced(&[left, right], false).into_iter();
        [(); 2].map(|()| {
            operands
                .next()
                .map_or(Value::Other(Type::OPAQUE), |o| self.value_of(o))
        })
    }

    pub(super) fn operand(&mut self, expression: &Expr) -> Operand {
        let outer = self.safety.operation.replace(expression.span);
        let operand = self.evaluate(expression);
        (self.safety.operation, self.safety.operand) = (outer, Some(expression.span));
        operand
    }

    fn evaluate(&mut self, expression: &Expr) -> Operand {
        let machdep = self.settings.machdep;
        Operand::Value(match &expression.node {
            Expression::Identifier(name) if name.node.name == LINE_NUMBER => self.line_number(),
            Expression::Identifier(name) => return self.identifier(&name.node.name),
            Expression::Constant(constant) => self.literal(&constant.node),
            Expression::StringLiteral(parts) => {
                let narrow = parts.node.iter().all(|part| part.starts_with('"'));
                let letter = if narrow {
                    Integer::char(machdep).into()
                } else {
                    Type::OPAQUE
                };
                return Operand::Place(self.unknown_place(
                    &Kind::Array(letter.into(), narrow_string_size(expression)).into(),
                ));
            }
            Expression::Member(member) => return Operand::Place(self.member_access(&member.node)),
            Expression::Call(call) => self.call(&call.node, call.span),
            Expression::SizeOfTy(name) => {
                let ty = self.named_type(&name.node.0.node);
                self.size_of(&ty)
            }
            Expression::SizeOfVal(operand) => {
                let ty = self.type_of(&operand.node.0);
                self.size_of(&ty)
            }
            Expression::AlignOf(_) | Expression::OffsetOf(_) => self.size_of(&Type::OPAQUE),
            Expression::UnaryOperator(_) if is_negation(expression) => self.truth_value(expression),
            Expression::UnaryOperator(unary) => return self.unary(&unary.node),
            Expression::Cast(cast) => {
                let ty = self.named_type(&cast.node.type_name.node);
                let value = self.value(&cast.node.expression);
                self.convert(value, &ty)
            }
            Expression::BinaryOperator(binary) if is_condition(&binary.node.operator.node) => {
                self.truth_value(expression)
            }
            Expression::BinaryOperator(binary) => return self.binary(&binary.node),
            Expression::Conditional(conditional) => self.conditional(&conditional.node),
            Expression::Comma(parts) => parts
                .iter()
                .fold(Value::Other(Type::OPAQUE), |_, part| self.value(part)),
            Expression::Statement(block) => self.statement_expression(block),
            Expression::CompoundLiteral(literal) => {
                let ty = self.named_type(&literal.node.type_name.node);
                self.evaluate_initializers(&literal.node.initializer_list);
                return Operand::Place(self.unknown_place(&ty));
            }
            Expression::VaArg(argument) => {
                self.advance_argument_list(&argument.node.va_list);
                let ty = self.named_type(&argument.node.type_name.node);
                self.unknown_from(&ty, "variable-arguments", "the `va_arg`")
            }
            Expression::GenericSelection(selection) => self.generic_selection(&selection.node),
        })
    }

    fn identifier(&mut self, name: &str) -> Operand {
        match self.scopes.lookup(name).cloned() {
            Some(Binding::Enumerator(Some(value))) => Operand::Value(self.int(value)),
            Some(Binding::Typedef(_)) => {
                self.refuse_misread_name(name);
                Operand::Value(Value::Other(Type::OPAQUE))
            }
            Some(Binding::Function(callee)) => {
                Operand::Place(self.unknown_place(&Kind::Function(callee.signature.clone()).into()))
            }
            binding => match binding.and_then(|binding| self.place_of_binding(name, binding)) {
                Some(place) => Operand::Place(place),
                None => Operand::Value(Value::Other(Type::OPAQUE)),
            },
        }
    }

    fn size_of(&mut self, ty: &Type) -> Value {
        let size_t = Integer::size_t(self.settings.machdep);
        match self.layout(ty).filter(|layout| size_t.holds(layout.0)) {
            Some((size, _)) => Value::Integer(Poly::constant(size), size_t),
            None => self.unknown_from(&size_t.into(), "unknown-size", "the size of a type"),
        }
    }

    fn truth_value(&mut self, expression: &Expr) -> Value {
        let flag = self.flag(|this, otherwise| this.jump_if(expression, false, otherwise));
        Value::Integer(flag, Integer::int(self.settings.machdep))
    }

    fn dereference(&mut self, value: Value) -> Place {
        match value {
            Value::Pointer(pointer) => Place::behind(*pointer),
            _ => self.unknown_place(&Type::OPAQUE),
        }
    }

    fn member_access(&mut self, access: &ast::MemberExpression) -> Place {
        let operand = self.operand(&access.expression);
        let whole = if access.operator.node == MemberOperator::Indirect {
            let pointer = self.value_of(operand);
            self.dereference(pointer)
        } else {
            self.place_of(operand)
        };
        self.member(&whole, &access.identifier.node.name)
            .unwrap_or_else(|| {
                self.expose(&whole.location);
                self.unknown_place(&Type::OPAQUE)
            })
    }

    fn unary(&mut self, unary: &ast::UnaryOperatorExpression) -> Operand {
        use UnaryOperator::*;
        let operand = self.operand(&unary.operand);
        let operator = &unary.operator.node;
        Operand::Value(match operator {
            Address => {
                let place = self.place_of(operand);
                self.expose(&place.location);
                Value::Pointer(Box::new(Pointer {
                    pointee: place.ty,
                    target: place.location,
                }))
            }
            PreIncrement | PreDecrement | PostIncrement | PostDecrement => {
                let place = self.place_of(operand);
                self.check_access(&place, Validity::Writable, Some(unary.operand.span));
                let step = if matches!(operator, PreIncrement | PostIncrement) {
                    Op::Plus
                } else {
                    Op::Minus
                };
                let (old, new) = self.update(&place, &step, self.int(1));
                if matches!(operator, PreIncrement | PreDecrement) {
                    new
                } else {
                    old
                }
            }
            _ => {
                let value = self.value_of(operand);
                match operator {
                    Indirection => return Operand::Place(self.dereference(value)),
                    Complement => self.complement(value),
                    Minus => self.arithmetic(&Op::Minus, self.int(0), value),
                    _ => self.arithmetic(&Op::Plus, self.int(0), value),
                }
            }
        })
    }

    /// Does `place op= operand`, and returns the old and the new value.
    fn update(&mut self, place: &Place, operator: &Op, operand: Value) -> (Value, Value) {
        let old = self.read(place);
        let old = self.snapshot(old);
        let new = self.arithmetic(operator, old.clone(), operand);
        (old, self.write(place, new))
    }

    fn binary(&mut self, binary: &ast::BinaryOperatorExpression) -> Operand {
        if let Some(count) = self.element_count(binary) {
            return Operand::Value(count);
        }
        let operator = &binary.operator.node;
        let compound = compound_operator(operator);
        if compound.is_none() && *operator != Op::Assign {
            let [left, right] = self.pair(&binary.lhs, &binary.rhs);
            if *operator == Op::Index {
                let element = self.arithmetic(&Op::Plus, left, right);
                return Operand::Place(self.dereference(element));
            }
            return Operand::Value(self.arithmetic(operator, left, right));
        }
        let mut operands = self
            .unsequenced(&[&binary.lhs, &binary.rhs], true)
            .into_iter();
        let (Some(left), Some(right)) = (operands.next(), operands.next()) else {
            unreachable!("each expression gives one operand")
        };
        let (place, value) = (self.place_of(left), self.value_of(right));
        self.check_access(&place, Validity::Writable, Some(binary.lhs.span));
        Operand::Value(match compound {
            Some(operator) => self.update(&place, &operator, value).1,
            None => self.write(&place, value),
        })
    }

    /// Each arm leaves its value in a shared temporary, converted once both types are known.
    fn conditional(&mut self, conditional: &ast::ConditionalExpression) -> Value {
        let (otherwise, end) = (self.new_label(), self.new_label());
        self.jump_if(&conditional.condition, false, otherwise);
        let decided = !self.reachable || !self.targeted[otherwise];
        let first_is_live = self.reachable;
        let merged = self
            .function
            .vars
            .add(String::new(), Sort::Integer(None), Storage::Merged);
        let mut halves: Option<[Var; 2]> = None;
        let mut arm = |this: &mut Self, expression: &Expr| {
            let value = this.value(expression);
            this.let_escape(&value);
            if let (Value::Integer(poly, _), false) = (&value, decided) {
                this.emit(Stmt::Assign(merged, Operation::Exact(poly.clone())));
            }
            if !decided {
                this.merge_pointer(&value, &mut halves);
            }
            value
        };
        let first = arm(self, &conditional.then_expression);
        self.jump(end);
        self.place_label(otherwise);
        let second = arm(self, &conditional.else_expression);
        self.place_label(end);
        if let (Value::Pointer(pointer), Some([base, offset])) = (&first, halves) {
            let pointee = match &second {
                _ if first.is_null() => None,
                other if other.is_null() => Some(pointer.pointee.clone()),
                Value::Pointer(other) if pointer.pointee.is_surely(&other.pointee) => {
                    Some(pointer.pointee.within(&other.pointee))
                }
                _ => None,
            };
            if let Some(pointee) = pointee {
                return Value::pointer(pointee, Poly::var(base), Poly::var(offset), None);
            }
        }
        let ty = self.common_type(&first.ty(), &second.ty());
        match (&first, &second, &ty.kind) {
            _ if decided => self.convert(if first_is_live { first } else { second }, &ty),
            (Value::Integer(a, a_type), Value::Integer(b, b_type), Kind::Integer(common)) => {
                let fits = |poly: &Poly, from: &Integer| {
                    common.holds_all_of(*from) || poly.as_integer().is_some_and(|v| common.holds(v))
                };
                if fits(a, a_type) && fits(b, b_type) {
                    Value::Integer(Poly::var(merged), *common)
                } else {
                    self.wrap(Poly::var(merged), *common)
                }
            }
            _ => self.unknown_from(&ty, "conditional-value", "the choice between values"),
        }
    }

    /// Leaves a pointer in the shared base and offset, which the first pointer creates.
    fn merge_pointer(&mut self, value: &Value, halves: &mut Option<[Var; 2]>) {
        let (base, offset) = match value {
            Value::Pointer(pointer) => self.coordinates(pointer),
            _ if value.is_null() && halves.is_some() => (Poly::zero(), Poly::zero()),
            _ => return,
        };
        let sorts = [Sort::Base, value.ty().sort().unwrap_or(Sort::Integer(None))];
        let vars = &mut self.function.vars;
        let halves = *halves.get_or_insert_with(|| {
            sorts.map(|sort| vars.add(String::new(), sort, Storage::Merged))
        });
        self.emit(Stmt::Assign(halves[0], Operation::Exact(base)));
        self.emit(Stmt::Assign(halves[1], Operation::Exact(offset)));
    }

    fn statement_expression(&mut self, block: &Node<Statement>) -> Value {
        let Statement::Compound(items) = &block.node else {
            return Value::Other(Type::OPAQUE);
        };
        let (position, line, anchor) = (self.position, self.line, self.anchors.suspend());
        self.scopes.enter();
        let mut result = Value::Other(Type::OPAQUE);
        for (index, item) in items.iter().enumerate() {
            match &item.node {
                BlockItem::Statement(Node {
                    node: Statement::Expression(Some(last)),
                    ..
                }) if index + 1 == items.len() => {
                    self.annotations_before(self.item.position(item.span.start));
                    let value = self.value(last);
                    result = self.snapshot(value);
                }
                _ => self.block_item(item),
            }
        }
        self.annotations_at_end(block);
        self.scopes.leave();
        self.anchors.resume(anchor);
        (self.position, self.line) = (position, line);
        result
    }

    /// We do not tell which association applies, so any of them may run.
    fn generic_selection(&mut self, selection: &ast::GenericSelection) -> Value {
        for association in &selection.associations {
            let skip = self.new_label();
            self.branch(None, true, skip);
            let operand = self.operand(match &association.node {
                ast::GenericAssociation::Type(typed) => &typed.node.expression,
                ast::GenericAssociation::Default(expression) => expression,
            });
            // The selection is an lvalue if the association is.
            if let Operand::Place(place) = &operand {
                self.expose(&place.location);
            }
            let value = self.value_of(operand);
            self.let_escape(&value);
            self.place_label(skip);
        }
        Value::Other(Type::OPAQUE)
    }
}

fn is_negation(expression: &Expr) -> bool {
    matches!(&expression.node, Expression::UnaryOperator(unary) if unary.node.operator.node == UnaryOperator::Negate)
}

fn is_condition(operator: &Op) -> bool {
    use Op::*;
    matches!(
        operator,
        Less | Greater | LessOrEqual | GreaterOrEqual | Equals | NotEquals | LogicalAnd | LogicalOr
    )
}

fn compound_operator(operator: &Op) -> Option<Op> {
    Some(match operator {
        Op::AssignPlus => Op::Plus,
        Op::AssignMinus => Op::Minus,
        Op::AssignMultiply => Op::Multiply,
        Op::AssignDivide => Op::Divide,
        Op::AssignModulo => Op::Modulo,
        Op::AssignShiftLeft => Op::ShiftLeft,
        Op::AssignShiftRight => Op::ShiftRight,
        Op::AssignBitwiseAnd => Op::BitwiseAnd,
        Op::AssignBitwiseXor => Op::BitwiseXor,
        Op::AssignBitwiseOr => Op::BitwiseOr,
        _ => return None,
    })
}
