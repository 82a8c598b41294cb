//! C's operators and literals on values that are already computed.

use super::Lowerer;
use super::types::{Integer, Kind, Rank, Type};
use super::value::{Pointer, Value};
use crate::acsl::character_value;
use crate::algebra::{Poly, Rational};
use crate::ir::{
    Atom, BitOperator, Compound, Operation, Part, Relation, Root, Rounding, Sort, Stmt, Terms,
};
use lang_c::ast::{self, BinaryOperator as Op, Constant, IntegerBase, IntegerSize};
use num_bigint::BigInt;

impl Lowerer<'_, '_> {
    pub(super) fn literal(&mut self, constant: &Constant) -> Value {
        let value = match constant {
            Constant::Integer(integer) => self.integer_literal(integer),
            Constant::Character(text) => character_value(text)
                .map(|byte| self.int(Integer::char(self.settings.machdep).wrapped(byte))),
            Constant::Float(float) => self.float_literal(float),
        };
        value.unwrap_or(Value::Other(Type::OPAQUE))
    }

    pub(super) fn arithmetic(&mut self, operator: &Op, left: Value, right: Value) -> Value {
        match (left, right) {
            (Value::Integer(a, ty), Value::Integer(b, _))
                if matches!(operator, Op::ShiftLeft | Op::ShiftRight) =>
            {
                let ty = ty.promoted(self.settings.machdep);
                self.check_shift(&a, &b, ty, *operator == Op::ShiftLeft);
                let value = self.shift(operator, a.clone(), ty, &b);
                self.linked(value, operator, a, b)
            }
            (Value::Integer(a, a_type), Value::Integer(b, b_type)) => {
                let (a, b, ty) = self.balance((a, a_type), (b, b_type));
                self.integer_operation(operator, a, b, ty)
            }
            (Value::Pointer(a), Value::Pointer(b)) => {
                let ty = Integer::ptrdiff_t(self.settings.machdep);
                let distance = self.distance(&a, &b, false);
                match (&a.target.root, &b.target.root) {
                    // WP compares a pointer with a named array, but cannot subtract the two.
                    (Root::Object(_), Root::Pointer { .. })
                    | (Root::Pointer { .. }, Root::Object(_)) => self.unknown_from(
                        &ty.into(),
                        "computed-pointer",
                        "the distance from a named array",
                    ),
                    _ => Value::Integer(distance, ty),
                }
            }
            (Value::Pointer(pointer), Value::Integer(by, _))
            | (Value::Integer(by, _), Value::Pointer(pointer)) => {
                let by = if *operator == Op::Minus { -&by } else { by };
                let original = Value::Pointer(pointer.clone());
                pointer
                    .advanced(&by, &by)
                    .map(Value::Pointer)
                    .unwrap_or_else(|| {
                        self.let_escape(&original);
                        self.unknown_from(
                            &original.ty(),
                            "computed-pointer",
                            "the pointer arithmetic",
                        )
                    })
            }
            (
                left @ (Value::Integer(..) | Value::Real(..)),
                right @ (Value::Integer(..) | Value::Real(..)),
            ) => self.real_operation(operator, left, right),
            (left, right) => {
                self.let_escape(&left);
                self.let_escape(&right);
                Value::Other(Type::OPAQUE)
            }
        }
    }

    /// The condition that a comparison holds, if we can state it.
    pub(super) fn comparison(&mut self, operator: &Op, left: Value, right: Value) -> Option<Atom> {
        let is_test = matches!(operator, Op::Equals | Op::NotEquals);
        let difference = match (left, right) {
            (Value::Integer(a, a_type), Value::Integer(b, b_type)) => {
                let (a, b, _) = self.balance((a, a_type), (b, b_type));
                &a - &b
            }
            (pointer @ Value::Pointer(_), null) | (null, pointer @ Value::Pointer(_))
                if null.is_null() =>
            {
                self.truth(pointer).filter(|_| is_test)?.poly
            }
            (Value::Pointer(a), Value::Pointer(b)) if a.pointee.compares_with(&b.pointee) => {
                self.distance(&a, &b, is_test)
            }
            _ => return None,
        };
        Some(match operator {
            Op::Equals => Atom::new(difference, Relation::Zero),
            Op::NotEquals => Atom::new(difference, Relation::NonZero),
            Op::GreaterOrEqual => Atom::new(difference, Relation::NonNegative),
            Op::Greater => Atom::new(difference.plus(-1), Relation::NonNegative),
            Op::LessOrEqual => Atom::new(-&difference, Relation::NonNegative),
            _ => Atom::new((-&difference).plus(-1), Relation::NonNegative),
        })
    }

    pub(super) fn complement(&mut self, value: Value) -> Value {
        let Value::Integer(poly, ty) = value else {
            return Value::Other(Type::OPAQUE);
        };
        let ty = ty.promoted(self.settings.machdep);
        let flipped = (-&poly).plus(ty.wrapped(-1));
        Value::Integer(self.bitwise(flipped), ty)
    }

    /// The type of `a + b` or `c ? a : b` for arithmetic operands.
    pub(super) fn common_type(&self, a: &Type, b: &Type) -> Type {
        match (&a.kind, &b.kind) {
            (Kind::Integer(a), Kind::Integer(b)) => a.common(*b, self.settings.machdep).into(),
            (Kind::Float(a), Kind::Float(b)) => {
                Kind::Float(a.zip(*b).map(|(a, b)| a.max(b))).into()
            }
            (kind @ (Kind::Float(_) | Kind::Pointer(_)), Kind::Integer(_))
            | (Kind::Integer(_), kind @ (Kind::Float(_) | Kind::Pointer(_))) => kind.clone().into(),
            (Kind::Pointer(x), Kind::Pointer(y)) if x.kind == y.kind => x.within(y).pointer_to(),
            (Kind::Record(_), Kind::Record(_)) => a.clone(),
            _ => Type::OPAQUE,
        }
    }

    fn balance(&mut self, a: (Poly, Integer), b: (Poly, Integer)) -> (Poly, Poly, Integer) {
        let ty = a.1.common(b.1, self.settings.machdep);
        let mut convert = |(poly, from)| match self.convert(Value::Integer(poly, from), &ty.into())
        {
            Value::Integer(poly, _) => poly,
            _ => unreachable!("integers convert to integers"),
        };
        (convert(a), convert(b), ty)
    }

    fn integer_operation(&mut self, operator: &Op, a: Poly, b: Poly, ty: Integer) -> Value {
        let exact = match operator {
            Op::Plus => Some(&a + &b),
            Op::Minus => Some(&a - &b),
            Op::Multiply => a.checked_mul(&b),
            Op::Divide | Op::Modulo => {
                let part = match operator {
                    Op::Divide => Part::Quotient,
                    _ => Part::Remainder,
                };
                self.check_division(&a, &b, ty, part);
                return self.divide(a, b, ty, Rounding::TowardZero, part);
            }
            _ => {
                let value = self.bit_operation(operator, a.clone(), b.clone(), ty);
                return self.linked(value, operator, a, b);
            }
        };
        if let Some(exact) = &exact {
            self.check_overflow(exact, ty);
        }
        self.result(exact, ty)
    }

    /// Signed overflow is undefined, so a signed result is the mathematical one.
    fn result(&mut self, exact: Option<Poly>, ty: Integer) -> Value {
        const MAX_TERMS: usize = 500;
        let overflows = |poly: &Poly| {
            poly.is_constant()
                && poly
                    .as_integer()
                    .is_none_or(|value| ty.signed && !ty.holds(value))
        };
        match exact.filter(|poly| poly.terms().len() <= MAX_TERMS && !overflows(poly)) {
            Some(poly) if ty.signed => Value::Integer(poly, ty),
            Some(poly) => self.wrap(poly, ty),
            None => self.unknown_from(&ty.into(), "too-large", "the oversized expression"),
        }
    }

    fn divide(&mut self, a: Poly, b: Poly, ty: Integer, rounding: Rounding, part: Part) -> Value {
        if let (Some(a), Some(b @ (..=-1 | 1..))) = (a.as_integer(), b.as_integer()) {
            let quotient = if rounding == Rounding::Down {
                a.div_euclid(b)
            } else {
                a / b
            };
            let value = if part == Part::Quotient {
                quotient
            } else {
                a - b * quotient
            };
            return self.result(Some(Poly::constant(value)), ty);
        }
        self.assume_exact(&a, &b, part);
        let operation = Operation::Divide {
            dividend: a,
            divisor: b,
            rounding,
            part,
        };
        Value::Integer(self.temporary(ty.sort(), operation), ty)
    }

    fn shift(&mut self, operator: &Op, value: Poly, ty: Integer, count: &Poly) -> Value {
        let Some(count) = count
            .as_integer()
            .filter(|n| (0..i128::from(8 * ty.bytes)).contains(n))
        else {
            return self.unknown_from(&ty.into(), "bit-operation", "the shift by a variable count");
        };
        let factor = Rational::from(1_i128 << count);
        match operator {
            _ if count == 0 => Value::Integer(value, ty),
            Op::ShiftRight => self.divide(
                value,
                Poly::constant(factor),
                ty,
                Rounding::Down,
                Part::Quotient,
            ),
            _ if count == 1 => self.result(Some(value.scaled(&factor)), ty),
            _ => {
                let product = self.bitwise(value.scaled(&factor));
                self.result(Some(product), ty)
            }
        }
    }

    fn bit_operation(&mut self, operator: &Op, a: Poly, b: Poly, ty: Integer) -> Value {
        let (value, mask) = match (a.as_integer(), b.as_integer(), operator) {
            (Some(a), Some(b), Op::BitwiseAnd) => return Value::Integer(Poly::constant(a & b), ty),
            (Some(a), Some(b), Op::BitwiseOr) => return Value::Integer(Poly::constant(a | b), ty),
            (Some(a), Some(b), _) => return Value::Integer(Poly::constant(a ^ b), ty),
            (Some(mask), None, Op::BitwiseAnd) => (b, Some(mask)),
            (None, mask, Op::BitwiseAnd) => (a, mask),
            _ => (a, None),
        };
        let modulus = |low_bits: i128| {
            (low_bits > 0 && (low_bits + 1).count_ones() == 1).then(|| Poly::constant(low_bits + 1))
        };
        if let Some(modulus) = mask.and_then(modulus) {
            return self.divide(value, modulus, ty, Rounding::Down, Part::Remainder);
        }
        if let Some(modulus) = mask.and_then(|mask| modulus(ty.wrapped(!mask)))
            && let Value::Integer(low, _) =
                self.divide(value.clone(), modulus, ty, Rounding::Down, Part::Remainder)
        {
            return Value::Integer(self.bitwise(&value - &low), ty);
        }
        self.unknown_from(&ty.into(), "bit-operation", "the bit operation")
    }

    /// Records which bit operation gave a value, so that a clause about contents can state it.
    fn linked(&mut self, value: Value, operator: &Op, a: Poly, b: Poly) -> Value {
        let operator = match operator {
            Op::BitwiseAnd => BitOperator::And,
            Op::BitwiseOr => BitOperator::Or,
            Op::BitwiseXor => BitOperator::Xor,
            Op::ShiftRight => BitOperator::ShiftRight,
            _ => return value,
        };
        // Where the result is stored in a narrow type, WP rewrites a negative mask only in the code.
        let is_negative = |operand: &Poly| operand.as_integer().is_some_and(|it| it < 0);
        if operator == BitOperator::And && (is_negative(&a) || is_negative(&b)) {
            return value;
        }
        if let Value::Integer(result, _) = &value
            && !result.is_constant()
            && *result != a
            && let Some(term) = self.function.vars.intern(Compound::Bits(operator, a, b))
        {
            self.emit(Stmt::Link(result.clone(), term));
        }
        value
    }

    fn bitwise(&mut self, poly: Poly) -> Poly {
        if poly.is_constant() {
            poly
        } else {
            self.temporary(Sort::Integer(None), Operation::Bitwise(poly))
        }
    }

    fn distance(&mut self, a: &Pointer, b: &Pointer, is_test: bool) -> Poly {
        let ((a_base, a_offset), (b_base, b_offset)) = (self.coordinates(a), self.coordinates(b));
        let is_followed = a.pointee.has_elements() || (is_test && a.pointee.kind == Kind::Void);
        let cause = self.cause("computed-pointer", "the pointer comparison");
        let operation = if a.pointee.kind == b.pointee.kind && is_followed {
            Operation::Distance {
                bases: &a_base - &b_base,
                offsets: &a_offset - &b_offset,
                is_test,
                line: cause.line,
            }
        } else {
            Operation::Unknown(cause)
        };
        self.temporary(Sort::Integer(None), operation)
    }

    fn real_operation(&mut self, operator: &Op, left: Value, right: Value) -> Value {
        let ty = self.common_type(&left.ty(), &right.ty());
        let divisor = match &right {
            Value::Integer(poly, _) | Value::Real(poly, _) => poly.as_constant(),
            _ => None,
        };
        let operands = (self.convert(left, &ty), self.convert(right, &ty));
        let (Value::Real(a, bytes), Value::Real(b, _)) = operands else {
            return Value::Other(ty);
        };
        let exact = match operator {
            Op::Plus => Some(&a + &b),
            Op::Minus => Some(&a - &b),
            Op::Multiply => a.checked_mul(&b),
            _ => divisor
                .filter(|d| !d.is_zero())
                .map(|d| a.scaled(&(&Rational::ONE / &d))),
        };
        match exact {
            Some(poly) => self.round(poly, bytes),
            None => self.unknown_from(&ty, "floating-point", "the floating-point division"),
        }
    }

    fn integer_literal(&self, literal: &ast::Integer) -> Option<Value> {
        let radix = match literal.base {
            IntegerBase::Binary => 2,
            IntegerBase::Octal => 8,
            IntegerBase::Decimal => 10,
            IntegerBase::Hexadecimal => 16,
        };
        let digits = if literal.number.is_empty() {
            "0"
        } else {
            &literal.number
        };
        let value = i128::from_str_radix(digits, radix)
            .ok()
            .filter(|_| !literal.suffix.imaginary)?;
        let ranks: &[Rank] = match literal.suffix.size {
            IntegerSize::Int => &[Rank::Int, Rank::Long, Rank::LongLong],
            IntegerSize::Long => &[Rank::Long, Rank::LongLong],
            IntegerSize::LongLong => &[Rank::LongLong],
        };
        let signs: &[bool] = match (literal.suffix.unsigned, radix) {
            (true, _) => &[false],
            (false, 10) => &[true],
            (false, _) => &[true, false],
        };
        let machdep = self.settings.machdep;
        let mut types = ranks.iter().flat_map(|&rank| {
            signs
                .iter()
                .map(move |&signed| Integer::new(rank, signed, machdep))
        });
        Some(Value::Integer(
            Poly::constant(value),
            types.find(|ty| ty.holds(value))?,
        ))
    }

    /// The decimal value as written. It is used only as the exact operand of a rounding.
    fn float_literal(&self, literal: &ast::Float) -> Option<Value> {
        let bytes = match literal.suffix.format {
            _ if literal.base != ast::FloatBase::Decimal || literal.suffix.imaginary => {
                return None;
            }
            ast::FloatFormat::Float => Some(4),
            ast::FloatFormat::Double => Some(8),
            ast::FloatFormat::LongDouble => None,
            ast::FloatFormat::TS18661Format(_) => return None,
        };
        let (digits, exponent) = literal
            .number
            .split_once(['e', 'E'])
            .unwrap_or((&literal.number, "0"));
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let exponent = exponent
            .parse::<i64>()
            .ok()?
            .checked_sub(fraction.len() as i64)?;
        let scale = Rational::from(10).pow(
            u32::try_from(exponent.unsigned_abs())
                .ok()
                .filter(|&e| e <= 400)?,
        );
        let digits = Some(format!("{whole}{fraction}")).filter(|digits| digits.len() <= 400)?;
        let mantissa = Rational::from(digits.parse::<BigInt>().ok()?);
        let value = if exponent < 0 {
            &mantissa / &scale
        } else {
            &mantissa * &scale
        };
        Some(Value::Real(Poly::constant(value), bytes))
    }
}
