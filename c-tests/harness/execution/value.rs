//! The values of ACSL terms, and the operators on them.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::memory::{Place, Type};

/// No valid access of a run lies further than this many elements from a pointer.
pub const POINTER_REACH: i128 = 512;

/// A wider shift is not computed.
const MAX_SHIFT: u32 = 4096;

/// Predicates are the integers 0 and 1.
#[derive(Clone, Debug)]
pub enum Value {
    Integer(BigInt),
    /// What it points to, and the length when it is a true array.
    Pointer(Place, Option<usize>),
    Null,
    /// The object around a place.
    Base(Place),
}

/// Why a term has no value.
#[derive(Debug)]
pub enum Stop {
    /// The run does not tell, as when the term reads outside every object or recurses too deeply.
    Undetermined,
    /// The term is ill-formed, or a clause is false.
    Fault(String),
}

pub type Evaluated<T> = Result<T, Stop>;

pub fn fault<T>(message: impl Into<String>) -> Evaluated<T> {
    Err(Stop::Fault(message.into()))
}

impl Value {
    pub fn truth(holds: bool) -> Self {
        Self::Integer(u8::from(holds).into())
    }

    pub fn target(self) -> Evaluated<(Place, Option<usize>)> {
        match self {
            Self::Pointer(place, length) => Ok((place, length)),
            Self::Null => Err(Stop::Undetermined),
            _ => fault("a pointer is expected"),
        }
    }

    pub fn cast(self, ty: Type) -> Evaluated<Self> {
        let (bits, is_signed) = match ty {
            Type::Signed(size) => (8 * size, true),
            Type::Unsigned(size) => (8 * size, false),
            Type::Pointer(&ty) => {
                return Ok(Self::Pointer(
                    Place {
                        ty,
                        ..self.target()?.0
                    },
                    None,
                ));
            }
            _ => return fault("a cast to this type is not known"),
        };
        let Self::Integer(value) = self else {
            return fault("a pointer is cast to an integer");
        };
        let modulus = BigInt::from(1) << bits;
        let low: BigInt = value & (&modulus - 1);
        let is_negative = is_signed && low.bit(bits as u64 - 1);
        Ok(Self::Integer(if is_negative { low - modulus } else { low }))
    }

    pub fn arithmetic(self, operator: &str, right: Self) -> Evaluated<Self> {
        use Value::{Integer, Null, Pointer};
        Ok(match (self, operator, right) {
            (Integer(a), _, Integer(b)) => Integer(integer_arithmetic(a, operator, b)?),
            (Pointer(p, _), "+", Integer(n)) | (Integer(n), "+", Pointer(p, _)) => {
                Pointer(p.step(clamp(&n)), None)
            }
            (Pointer(p, _), "-", Integer(n)) => Pointer(p.step(-clamp(&n)), None),
            (Pointer(p, _), "-", Pointer(q, _)) if p.ty == q.ty => {
                Integer(((p.address - q.address) / p.ty.size() as i128).into())
            }
            (Null, ..) | (.., Null) => return Err(Stop::Undetermined),
            _ => return fault(format!("the operands of `{operator}` have the wrong types")),
        })
    }

    pub fn compare(&self, operator: &str, right: &Self) -> Evaluated<bool> {
        use Value::{Base, Integer, Null, Pointer};
        let order = match (self, right) {
            // A pointer may run off its object unnoticed, so only distant objects are told apart.
            (Base(p), Base(q)) if matches!(operator, "==" | "!=") => {
                let distance = (p.address - q.address).abs();
                let is_near = distance <= POINTER_REACH * p.ty.size() as i128;
                if is_near && operator == "!=" && distance != 0 {
                    return Err(Stop::Undetermined);
                }
                return Ok(is_near == (operator == "=="));
            }
            (Integer(a), Integer(b)) => a.cmp(b),
            (Pointer(p, _), Pointer(q, _)) if p.ty == q.ty => p.address.cmp(&q.address),
            (Pointer(p, _), Null) => p.address.cmp(&0),
            (Null, Pointer(q, _)) => 0.cmp(&q.address),
            (Null, Null) => Ordering::Equal,
            _ => return fault(format!("the operands of `{operator}` have different types")),
        };
        Ok(match operator {
            "==" => order.is_eq(),
            "!=" => order.is_ne(),
            "<" => order.is_lt(),
            "<=" => order.is_le(),
            ">" => order.is_gt(),
            _ => order.is_ge(),
        })
    }
}

fn integer_arithmetic(left: BigInt, operator: &str, right: BigInt) -> Evaluated<BigInt> {
    let count = || match right.to_u32() {
        _ if right.is_negative() => fault("it shifts by a negative count"),
        Some(count @ ..=MAX_SHIFT) => Ok(count),
        _ => Err(Stop::Undetermined),
    };
    Ok(match operator {
        "/" | "%" if right.is_zero() => return fault("it divides by zero"),
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,
        "/" => left / right,
        "%" => left % right,
        "&" => left & right,
        "|" => left | right,
        "^" => left ^ right,
        "<<" => left << count()?,
        ">>" => left >> count()?,
        _ => unreachable!("`{operator}` is no arithmetic operator"),
    })
}

/// Exact for every address and offset that 64 bits can reach, and far beyond them otherwise.
pub fn clamp(integer: &BigInt) -> i128 {
    const FAR: i128 = 1 << 100;
    let beyond = if integer.is_negative() { -FAR } else { FAR };
    integer.to_i128().unwrap_or(beyond).clamp(-FAR, FAR)
}
