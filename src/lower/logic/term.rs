//! Terms: names, arithmetic, casts and the built-in functions.

use super::context::Local;
use super::datum::real_numbers;
use super::{Context, Datum, Read};
use crate::acsl::ast::{Application, Binary, Binder, Term, Unary};
use crate::algebra::Poly;
use crate::ir::{BitOperator, Compound, Formula, Part, Validity};
use crate::lower::Lowerer;
use crate::lower::place::Place;
use crate::lower::scope::Binding;
use crate::lower::types::{Integer, Kind, Type};

/// A longer shift is not turned into a product.
const MAX_SHIFT: i128 = 100;

impl Lowerer<'_, '_> {
    pub(super) fn datum(&mut self, term: &Term, context: Context<'_>) -> Read<Datum> {
        self.node(|this| this.unchecked_datum(term, context)?.checked())
    }

    /// The value of a term, read from memory if it is a scalar there.
    pub(super) fn rvalue(&mut self, term: &Term, context: Context<'_>) -> Read<Datum> {
        let datum = self.datum(term, context)?;
        self.loaded(datum, context)
    }

    pub(super) fn integer(&mut self, term: &Term, context: Context<'_>) -> Read<Poly> {
        let datum = self.datum(term, context)?;
        self.as_integer(datum, context)
    }

    pub(super) fn local_definition<'c>(
        &mut self,
        name: &'c str,
        value: &Term,
        context: Context<'c>,
    ) -> Local<'c> {
        let value = self.datum(value, context).unwrap_or_else(Datum::Unread);
        Local {
            values: vec![(name, value)],
            outer: context.local,
        }
    }

    fn unchecked_datum(&mut self, term: &Term, context: Context<'_>) -> Read<Datum> {
        Ok(match term {
            Term::Integer(value) => Datum::integer(Poly::constant(*value)),
            Term::Character(byte) => {
                let value = Integer::char(self.settings.machdep).wrapped((*byte).into());
                Datum::integer(Poly::constant(value))
            }
            Term::Literal(text) if text.ends_with(['"', '\'']) => {
                return Err("it uses a string or a wide character".to_owned());
            }
            Term::Literal(_) => return Err(real_numbers()),
            Term::Name(name) => self.named_datum(name, context)?,
            Term::Apply(call) if call.name.starts_with('\\') => self.built_in(call, context)?,
            Term::Apply(call) => self.applied(call, context)?,
            Term::Unary(Unary::Not, _)
            | Term::Binary(Binary::Implies | Binary::Equivalent | Binary::Xor | Binary::In, ..)
            | Term::All(_)
            | Term::Any(_)
            | Term::Chain(..)
            | Term::Bind(Binder::Forall | Binder::Exists, ..) => {
                Datum::Truth(self.exact_predicate(term, context)?)
            }
            Term::Unary(Unary::Dereference, pointer) => {
                let pointer = self.datum(pointer, context)?;
                self.dereferenced(pointer, context)?
            }
            Term::Unary(Unary::Address, place) => self.datum(place, context)?.address()?,
            Term::Unary(Unary::Plus, inner) => Datum::integer(self.integer(inner, context)?),
            Term::Unary(Unary::Minus, inner) => Datum::integer(-&self.integer(inner, context)?),
            Term::Unary(Unary::Complement, inner) => {
                let value = self.integer(inner, context)?;
                Datum::integer(self.bits(BitOperator::Xor, value, Poly::constant(-1))?)
            }
            Term::Binary(operator, left, right) => {
                let operands = [self.rvalue(left, context)?, self.rvalue(right, context)?];
                self.operated(*operator, operands, context)?
            }
            Term::Conditional(parts) => {
                let condition = self.exact_predicate(&parts[0], context)?;
                let branches = [
                    self.rvalue(&parts[1], context)?,
                    self.rvalue(&parts[2], context)?,
                ];
                self.choice(condition, branches, context)?
            }
            Term::Index(array, index) => {
                let (array, index) = (self.datum(array, context)?, self.rvalue(index, context)?);
                self.element(array, index, context)?
            }
            Term::Member(whole, name) => {
                let whole = self.datum(whole, context)?;
                self.named_member(whole, name)?
            }
            Term::Range(low, high) => {
                let mut end = |end: &Option<Box<Term>>| {
                    end.as_ref().map(|it| self.integer(it, context)).transpose()
                };
                Datum::Range(end(low)?, end(high)?)
            }
            Term::Set(elements) => self.set_of(elements, context)?,
            Term::At(inner, label) => {
                let moment = Some(self.moment(label, context)?);
                self.datum(inner, Context { moment, ..context })?
            }
            Term::Let(name, value, body) => {
                let local = self.local_definition(name, value, context);
                self.datum(body, context.with(&local, 0))?
            }
            Term::Cast(ty, inner) => {
                let (ty, value) = (self.logic_type(ty, context), self.datum(inner, context)?);
                self.converted(value, &ty, context)?
            }
            Term::SizeOfType(ty) => {
                let ty = self.c_type(ty, context)?;
                self.size_of_type(&ty)?
            }
            Term::SizeOf(inner) => match self.datum(inner, context)? {
                Datum::Place(place, _) => self.size_of_type(&place.ty)?,
                Datum::Integer(_, Some(ty)) => self.size_of_type(&ty.into())?,
                Datum::Pointer(pointer) => self.size_of_type(&pointer.pointee.pointer_to())?,
                other => return Err(other.instead_of("a value of a C type")),
            },
            Term::Bind(Binder::Lambda, ..) => return Err(unfollowed("`\\lambda`")),
            Term::TypeTag(_) => return Err(unfollowed("`\\type`")),
            Term::Comprehension(..) => return Err(unfollowed("a set comprehension")),
            Term::List(_) => return Err(unfollowed("a list")),
            Term::Update(..) => return Err(unfollowed("a whole array or structure")),
            Term::Opaque(problem) => return Err(problem.message.clone()),
        })
    }

    fn set_of(&mut self, terms: &[Term], context: Context<'_>) -> Read<Datum> {
        let elements = terms.iter().map(|term| self.datum(term, context));
        Ok(Datum::Set(elements.collect::<Read<_>>()?))
    }

    fn size_of_type(&mut self, ty: &Type) -> Read<Datum> {
        let (size, _) = self
            .layout(ty)
            .ok_or("the operand of `sizeof` has no known size")?;
        Ok(Datum::integer(Poly::constant(size)))
    }

    fn named_datum(&mut self, name: &str, context: Context<'_>) -> Read<Datum> {
        if let Some(datum) = context.local_named(name) {
            self.charge(datum.size())?;
            return Ok(datum.clone());
        }
        let formals = context.formals.unwrap_or_default();
        if let Some(at) = formals
            .names
            .iter()
            .position(|own| own.as_deref() == Some(name))
        {
            let value = formals.values.get(at).cloned();
            return value.ok_or_else(|| format!("the argument for `{name}` is not known"));
        }
        match name {
            "\\true" => return Ok(Datum::Truth(Formula::TRUE)),
            "\\false" => return Ok(Datum::Truth(Formula::FALSE)),
            "\\null" => return Ok(Datum::Null),
            "\\empty" => return Ok(Datum::Set(Vec::new())),
            "\\result" => {
                return formals
                    .result
                    .cloned()
                    .ok_or_else(|| "`\\result` has no known value there".to_owned());
            }
            _ if name.starts_with('\\') => return Err(unfollowed(&format!("`{name}`"))),
            _ => {}
        }
        match self
            .scopes
            .lookup_in_annotation(name, context.formals.is_some())
            .cloned()
        {
            Some(Binding::Enumerator(Some(value))) => Ok(Datum::integer(Poly::constant(value))),
            Some(Binding::Function(callee)) => {
                let ty = Kind::Function(callee.signature.clone()).into();
                let function = Place::of_object(self.function_object(name), ty);
                Datum::Place(function.into(), context.moment).address()
            }
            Some(binding) => match self.place_of_binding(name, binding) {
                Some(place) => Ok(Datum::Place(place.into(), context.moment)),
                None => Err(format!("the value of `{name}` is not known")),
            },
            None => {
                let constant = Application {
                    name: name.into(),
                    labels: Vec::new(),
                    arguments: Vec::new(),
                };
                self.applied(&constant, context)
            }
        }
    }

    fn operated(
        &mut self,
        operator: Binary,
        operands: [Datum; 2],
        context: Context<'_>,
    ) -> Read<Datum> {
        let (a, b) = match (operator, operands) {
            (_, [Datum::Integer(a, _), Datum::Integer(b, _)]) => (a, b),
            (Binary::Subtract, [pointer, Datum::Integer(by, _)]) => {
                return self.displaced(pointer, Datum::integer(-&by), context);
            }
            (Binary::Subtract, pointers) => {
                return self
                    .pointer_difference(pointers, context)
                    .map(Datum::integer);
            }
            (
                Binary::Add,
                [by @ (Datum::Integer(..) | Datum::Range(..)), pointer] | [pointer, by],
            ) => {
                return self.displaced(pointer, by, context);
            }
            (_, [Datum::Integer(..), other] | [other, _]) => {
                return Err(other.instead_of("an integer"));
            }
        };
        self.charge((a.terms().len() + b.terms().len()) / 16)?;
        Ok(Datum::integer(match operator {
            Binary::Add => &a + &b,
            Binary::Subtract => &a - &b,
            Binary::Multiply => self.product(&a, &b)?,
            Binary::Divide => self.compound(Compound::Division(a, b, Part::Quotient))?,
            Binary::Remainder => self.compound(Compound::Division(a, b, Part::Remainder))?,
            Binary::BitAnd => self.bits(BitOperator::And, a, b)?,
            Binary::BitOr => self.bits(BitOperator::Or, a, b)?,
            Binary::BitXor => self.bits(BitOperator::Xor, a, b)?,
            Binary::ShiftLeft => self.bits(BitOperator::ShiftLeft, a, b)?,
            Binary::ShiftRight => self.bits(BitOperator::ShiftRight, a, b)?,
            _ => return Err(unfollowed("`-->`, `<-->` or `*^`")),
        }))
    }

    fn bits(&mut self, operator: BitOperator, a: Poly, b: Poly) -> Read<Poly> {
        Ok(match (operator, a.as_integer(), b.as_integer()) {
            (BitOperator::And, Some(a), Some(b)) => Poly::constant(a & b),
            (BitOperator::Or, Some(a), Some(b)) => Poly::constant(a | b),
            (BitOperator::Xor, Some(a), Some(b)) => Poly::constant(a ^ b),
            (BitOperator::ShiftRight, Some(a), Some(by @ 0..MAX_SHIFT)) => Poly::constant(a >> by),
            (BitOperator::ShiftLeft, _, Some(by @ 0..MAX_SHIFT)) => {
                self.product(&a, &Poly::constant(1_i128 << by))?
            }
            _ => self.compound(Compound::Bits(operator, a, b))?,
        })
    }

    fn built_in(&mut self, call: &Application, context: Context<'_>) -> Read<Datum> {
        // A label is that of the function alone, not of its arguments.
        let moment = match &call.labels[..] {
            [label] => Some(self.moment(label, context)?),
            _ => context.moment,
        };
        Ok(match (&*call.name, &call.arguments[..]) {
            ("\\valid", [pointers]) => {
                self.validity(pointers, Validity::Writable, moment, context)?
            }
            ("\\valid_read", [pointers]) => {
                self.validity(pointers, Validity::Readable, moment, context)?
            }
            ("\\valid_function", [pointer]) => {
                self.validity(pointer, Validity::Callable, moment, context)?
            }
            ("\\initialized", [pointers]) => self.initialisation(pointers, moment, context)?,
            ("\\separated", sets) => self.separatedness(sets, context)?,
            ("\\union", sets) => self.set_of(sets, context)?,
            ("\\base_addr", [pointer]) => {
                let pointer = self.datum(pointer, context)?;
                let pointer = self.decayed(pointer, context)?;
                Datum::Block(self.halves(&pointer, context)?.0)
            }
            (name @ ("\\min" | "\\max"), [a, b]) => {
                let (a, b) = (self.integer(a, context)?, self.integer(b, context)?);
                let first_wins = match name {
                    "\\min" => Formula::at_most(&a, &b),
                    _ => Formula::at_most(&b, &a),
                };
                self.choice(first_wins, [a, b].map(Datum::integer), context)?
            }
            ("\\abs", [value]) => {
                let value = self.integer(value, context)?;
                let branches = [value.clone(), -&value].map(Datum::integer);
                self.choice(Formula::non_negative(value), branches, context)?
            }
            (name, _) => return Err(unfollowed(&format!("`{name}`"))),
        })
    }
}

fn unfollowed(what: &str) -> String {
    format!("it uses {what}, which is not followed")
}
