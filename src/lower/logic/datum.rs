//! The values of terms, and the conversions between them.

use super::types::LogicType;
use super::{Context, Read, Unread, too_large};
use crate::algebra::Poly;
use crate::ir::{Compound, Formula, Moment, Sort};
use crate::lower::Lowerer;
use crate::lower::place::Place;
use crate::lower::types::{Integer, Kind, Rank, Type};
use crate::lower::value::{Pointer, Value};

#[derive(Clone, Debug)]
pub(in crate::lower) enum Datum {
    /// With its C type, if it has one.
    Integer(Poly, Option<Integer>),
    Truth(Formula),
    /// One pointer, or a range of them.
    Pointer(Box<Pointer>),
    Null,
    /// What `\base_addr` gives.
    Block(Poly),
    /// An lvalue or a range of them, and the state in which it would be read.
    Place(Box<Place>, Option<Moment>),
    /// The integers between two ends, either of which may be missing.
    Range(Option<Poly>, Option<Poly>),
    Set(Vec<Datum>),
    /// A structure that is passed or returned, by the members that are followed.
    Record(Vec<(String, Datum)>),
    /// A name whose value could not be read. That matters only where it is used.
    Unread(Unread),
}

impl From<Value> for Datum {
    fn from(value: Value) -> Self {
        match value {
            Value::Integer(poly, ty) => Self::Integer(poly, Some(ty)),
            Value::Pointer(pointer) => Self::Pointer(pointer),
            Value::Record(_, members) => Self::Record(
                members
                    .into_iter()
                    .map(|it| (it.name, it.value.into()))
                    .collect(),
            ),
            Value::Real(..) => Self::Unread(real_numbers()),
            _ => Self::Unread("it uses a value whose type is not followed".to_owned()),
        }
    }
}

impl Datum {
    pub(super) fn integer(poly: Poly) -> Self {
        Self::Integer(poly, None)
    }

    pub(super) fn checked(self) -> Read<Self> {
        match self {
            Self::Unread(reason) => Err(reason),
            datum => Ok(datum),
        }
    }

    /// The work of copying it.
    pub(super) fn size(&self) -> usize {
        match self {
            Self::Integer(poly, _) => poly.terms().len(),
            Self::Truth(formula) => formula.atoms().len(),
            Self::Set(elements) => 1 + elements.iter().map(Self::size).sum::<usize>(),
            _ => 1,
        }
    }

    /// The reason for not reading it where `wanted` should be.
    pub(super) fn instead_of(&self, wanted: &str) -> Unread {
        let found = match self {
            Self::Unread(reason) => return reason.clone(),
            Self::Integer(..) => "an integer",
            Self::Truth(_) => "a predicate",
            Self::Pointer(_) | Self::Null | Self::Block(_) => "a pointer",
            Self::Place(..) | Self::Record(_) => "a whole array or structure",
            Self::Range(..) | Self::Set(_) => "a set",
        };
        format!("it uses {found} where only {wanted} is followed")
    }
}

fn is_function(ty: &Type) -> bool {
    matches!(ty.kind, Kind::Function(_))
}

pub(super) fn real_numbers() -> Unread {
    "it uses real or floating-point numbers".to_owned()
}

impl Lowerer<'_, '_> {
    pub(super) fn as_integer(&mut self, datum: Datum, context: Context<'_>) -> Read<Poly> {
        match self.loaded(datum, context)? {
            Datum::Integer(poly, _) => Ok(poly),
            other => Err(other.instead_of("an integer")),
        }
    }

    pub(super) fn as_truth(&mut self, datum: Datum, context: Context<'_>) -> Read<Formula> {
        match self.loaded(datum, context)? {
            Datum::Truth(formula) => Ok(formula),
            Datum::Integer(poly, _) => Ok(Formula::non_zero(poly)),
            pointer => Ok(self.is_null_pointer(&pointer, context)?.negated()),
        }
    }

    pub(super) fn is_null_pointer(
        &mut self,
        pointer: &Datum,
        context: Context<'_>,
    ) -> Read<Formula> {
        let (base, offset) = self.halves(pointer, context)?;
        // As in the code's own tests, the base alone tells whether an unshifted pointer is null.
        if offset.as_var().is_some() {
            return Ok(Formula::zero(base));
        }
        Ok(Formula::all([Formula::zero(base), Formula::zero(offset)]))
    }

    /// A cast, or what passing an argument or returning a result does.
    pub(super) fn converted(
        &mut self,
        datum: Datum,
        to: &LogicType,
        context: Context<'_>,
    ) -> Read<Datum> {
        match to {
            LogicType::Boolean => self.as_truth(datum, context).map(Datum::Truth),
            LogicType::Integer(Some(ty)) if ty.rank == Rank::Bool => {
                let truth = self.as_truth(datum, context)?;
                Ok(Datum::Integer(self.indicator(truth)?, Some(*ty)))
            }
            LogicType::Integer(ty) => {
                let (poly, fits) = match self.loaded(datum, context)? {
                    Datum::Truth(truth) => (self.indicator(truth)?, true),
                    Datum::Integer(poly, own) => (
                        poly,
                        ty.zip(own).is_some_and(|(to, own)| to.holds_all_of(own)),
                    ),
                    other => return Err(other.instead_of("an integer")),
                };
                Ok(match ty {
                    Some(to) if !fits => {
                        Datum::Integer(self.compound(Compound::Cast(poly, to.sort()))?, *ty)
                    }
                    _ => Datum::Integer(poly, *ty),
                })
            }
            LogicType::Pointer(pointee) => match self.decayed(datum, context)? {
                Datum::Null => Ok(Datum::Null),
                Datum::Integer(poly, _) if poly.is_zero() => Ok(Datum::Null),
                Datum::Pointer(pointer) if pointer.pointee.is_same_unqualified(pointee) => {
                    Ok(Datum::Pointer(pointer))
                }
                Datum::Pointer(pointer)
                    if is_function(&pointer.pointee) && is_function(pointee) =>
                {
                    Ok(Datum::Pointer(pointer))
                }
                Datum::Pointer(mut pointer)
                    if pointer.pointee.is_byte_view_of(pointee)
                        && self.is_in_variable(&pointer) =>
                {
                    pointer.pointee = pointee.clone();
                    Ok(Datum::Pointer(pointer))
                }
                _ => Err("it converts a pointer to another type".to_owned()),
            },
            LogicType::Aggregate(ty) => match datum {
                Datum::Place(ref place, _) if place.ty.is_same_unqualified(ty) => Ok(datum),
                _ => Err("it converts an array or a structure".to_owned()),
            },
            LogicType::Generic => Ok(datum),
            LogicType::Real => Err(real_numbers()),
            LogicType::Unknown(reason) => Err(reason.clone()),
        }
    }

    /// Whether a pointer is held by a variable, whose name has the cast that a clause would need.
    fn is_in_variable(&self, pointer: &Pointer) -> bool {
        match &pointer.target.root {
            crate::ir::Root::Pointer { base, .. } => !base
                .occurrences()
                .any(|var| self.function.vars.is_beyond_arithmetic(var)),
            crate::ir::Root::Object(_) => true,
        }
    }

    /// 1 where the formula holds, and 0 elsewhere.
    fn indicator(&mut self, truth: Formula) -> Read<Poly> {
        let (one, sort) = (Poly::constant(1), Sort::Integer(None));
        self.compound(Compound::Conditional(truth, one, Poly::zero(), sort))
    }

    /// `condition ? first : second`, for two values that are loaded.
    pub(super) fn choice(
        &mut self,
        condition: Formula,
        [first, second]: [Datum; 2],
        context: Context<'_>,
    ) -> Read<Datum> {
        Ok(match (&first, &second) {
            (Datum::Truth(_), _) | (_, Datum::Truth(_)) => {
                self.charge(2 * condition.atoms().len())?;
                let (a, b) = (
                    self.as_truth(first, context)?,
                    self.as_truth(second, context)?,
                );
                Datum::Truth(Formula::all([
                    condition.implies(a),
                    Formula::any([condition, b]),
                ]))
            }
            (Datum::Integer(a, a_type), Datum::Integer(b, b_type)) => {
                let chosen =
                    Compound::Conditional(condition, a.clone(), b.clone(), Sort::Integer(None));
                let ty = if a_type == b_type { *a_type } else { None };
                Datum::Integer(self.compound(chosen)?, ty)
            }
            (Datum::Pointer(one), _) | (_, Datum::Pointer(one)) => {
                let ty = LogicType::Pointer(one.pointee.clone());
                let (pointee, sort) = (one.pointee.clone(), one.pointee.offset_sort());
                let first = self.converted(first, &ty, context)?;
                let second = self.converted(second, &ty, context)?;
                let (a, b) = (
                    self.halves(&first, context)?,
                    self.halves(&second, context)?,
                );
                let base = self.compound(Compound::Conditional(
                    condition.clone(),
                    a.0,
                    b.0,
                    Sort::Base,
                ))?;
                let offset = self.compound(Compound::Conditional(condition, a.1, b.1, sort))?;
                Value::pointer(pointee, base, offset, None).into()
            }
            _ => return Err(first.instead_of("a number or a pointer")),
        })
    }

    pub(super) fn product(&mut self, a: &Poly, b: &Poly) -> Read<Poly> {
        self.charge(a.terms().len() * b.terms().len())?;
        a.checked_mul(b).ok_or_else(too_large)
    }
}
