//! Rational numbers: machine words while they fit, `num-rational` beyond.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};
use std::cmp::Ordering;
use std::fmt;
use std::num::NonZeroI64;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// An exact rational. A value has one representation, so equality is structural.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational(Repr);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    /// In lowest terms, with a positive denominator.
    Small(i64, NonZeroI64),
    Big(Box<BigRational>),
}

const UNIT: NonZeroI64 = NonZeroI64::new(1).unwrap();

impl Rational {
    pub const ZERO: Self = Self(Repr::Small(0, UNIT));
    pub const ONE: Self = Self(Repr::Small(1, UNIT));

    /// The denominator must not be zero.
    #[inline]
    pub fn fraction(numerator: i128, denominator: i128) -> Self {
        match (i64::try_from(numerator), denominator) {
            (Ok(integer), 1) => integer.into(),
            _ => Self::in_lowest_terms(numerator, denominator),
        }
    }

    fn in_lowest_terms(numerator: i128, denominator: i128) -> Self {
        let (mut n, mut d) = (numerator, denominator);
        if d != 1 {
            match (i64::try_from(n), i64::try_from(d)) {
                (Ok(a), Ok(b)) if a != i64::MIN && b != i64::MIN => {
                    let divisor = a.gcd(&b) * b.signum();
                    (n, d) = ((a / divisor).into(), (b / divisor).into());
                }
                _ => return BigRational::new(n.into(), d.into()).into(),
            }
        }
        match (i64::try_from(n), NonZeroI64::new(d as i64)) {
            (Ok(n), Some(d)) => Self(Repr::Small(n, d)),
            _ => Self(Repr::Big(Box::new(BigRational::new_raw(
                n.into(),
                d.into(),
            )))),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0, _))
    }

    pub fn is_one(&self) -> bool {
        matches!(self.0, Repr::Small(1, UNIT))
    }

    /// Whether this is 1 or -1.
    pub fn is_unit(&self) -> bool {
        matches!(self.0, Repr::Small(1 | -1, UNIT))
    }

    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small(n, _) => *n < 0,
            Repr::Big(value) => value.is_negative(),
        }
    }

    pub fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }

    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_, d) => *d == UNIT,
            Repr::Big(value) => value.is_integer(),
        }
    }

    pub fn to_integer(&self) -> Option<i128> {
        match &self.0 {
            Repr::Small(n, d) => (*d == UNIT).then_some((*n).into()),
            Repr::Big(value) => value.denom().is_one().then(|| value.numer().to_i128())?,
        }
    }

    /// The numerator and denominator, when both fit a word.
    pub fn to_words(&self) -> Option<(i64, i64)> {
        match self.0 {
            Repr::Small(n, d) => Some((n, d.get())),
            Repr::Big(_) => None,
        }
    }

    pub fn to_big(&self) -> BigRational {
        match &self.0 {
            Repr::Small(n, d) => BigRational::new_raw((*n).into(), d.get().into()),
            Repr::Big(value) => (**value).clone(),
        }
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() {
            -self
        } else {
            self.clone()
        }
    }

    pub fn floor(&self) -> Self {
        match &self.0 {
            Repr::Small(n, d) => n.div_euclid(d.get()).into(),
            Repr::Big(value) => value.floor().into(),
        }
    }

    pub fn pow(&self, exponent: u32) -> Self {
        (0..exponent).fold(Self::ONE, |power, _| &power * self)
    }

    /// The size of the numerator and denominator together.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(n, d) => {
                (128 - n.unsigned_abs().leading_zeros() - d.leading_zeros()).into()
            }
            Repr::Big(value) => value.numer().bits() + value.denom().bits(),
        }
    }

    /// The largest rational of which both are integer multiples.
    pub fn gcd(&self, other: &Self) -> Self {
        if let (Some((a, b)), Some((c, d))) = (self.to_words(), other.to_words()) {
            let numerator = a.unsigned_abs().gcd(&c.unsigned_abs());
            let denominator = if b == d {
                b.into()
            } else {
                i128::from(b).lcm(&d.into())
            };
            return Self::fraction(numerator.into(), denominator);
        }
        let (a, b) = (self.to_big(), other.to_big());
        BigRational::new(a.numer().gcd(b.numer()), a.denom().lcm(b.denom())).into()
    }

    pub fn square_root(&self) -> Option<Self> {
        let value = Some(self.to_big()).filter(|value| !value.is_negative())?;
        let root = Self::from(BigRational::new(value.numer().sqrt(), value.denom().sqrt()));
        (&root * &root == *self).then_some(root)
    }
}

impl From<i64> for Rational {
    fn from(value: i64) -> Self {
        Self(Repr::Small(value, UNIT))
    }
}

impl From<i32> for Rational {
    fn from(value: i32) -> Self {
        i64::from(value).into()
    }
}

impl From<i128> for Rational {
    fn from(value: i128) -> Self {
        Self::fraction(value, 1)
    }
}

impl From<BigInt> for Rational {
    fn from(value: BigInt) -> Self {
        BigRational::from(value).into()
    }
}

impl From<BigRational> for Rational {
    fn from(value: BigRational) -> Self {
        match (
            value.numer().to_i64(),
            value.denom().to_i64().and_then(NonZeroI64::new),
        ) {
            (Some(n), Some(d)) => Self(Repr::Small(n, d)),
            _ => Self(Repr::Big(Box::new(value))),
        }
    }
}

/// Implements an operator from its formula on `a/b` and `c/d`, which cannot overflow 128 bits.
macro_rules! operator {
    ($name:ident, $method:ident, |$a:ident, $b:ident, $c:ident, $d:ident| $fraction:expr) => {
        impl $name for &Rational {
            type Output = Rational;
            #[inline]
            fn $method(self, other: Self) -> Rational {
                match (&self.0, &other.0) {
                    (Repr::Small(a, b), Repr::Small(c, d)) => {
                        let [$a, $b, $c, $d] = [*a, b.get(), *c, d.get()].map(i128::from);
                        let (numerator, denominator) = $fraction;
                        Rational::fraction(numerator, denominator)
                    }
                    _ => in_big_numbers(self, other, BigRational::$method),
                }
            }
        }
    };
}

#[cold]
fn in_big_numbers(
    a: &Rational,
    b: &Rational,
    operation: fn(BigRational, BigRational) -> BigRational,
) -> Rational {
    operation(a.to_big(), b.to_big()).into()
}

operator!(Add, add, |a, b, c, d| (a * d + c * b, b * d));
operator!(Sub, sub, |a, b, c, d| (a * d - c * b, b * d));
operator!(Mul, mul, |a, b, c, d| (a * c, b * d));
operator!(Div, div, |a, b, c, d| (a * d, b * c));

impl Neg for &Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        match self.0 {
            Repr::Small(n, d) if n != i64::MIN => Rational(Repr::Small(-n, d)),
            _ => (-self.to_big()).into(),
        }
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.to_words(), other.to_words()) {
            (Some((a, b)), Some((c, d))) => {
                (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)))
            }
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_words() {
            Some((n, 1)) => write!(f, "{n}"),
            _ => write!(f, "{}", self.to_big()),
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
