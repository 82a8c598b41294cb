//! Arithmetic modulo word-sized primes, and the way back to the rationals.

use super::Rational;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::collections::BTreeMap;

/// The integers modulo a prime just below 2^62.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub prime: u64,
}

const TOP: u64 = 1 << 62;

impl Field {
    pub const FIRST: Self = Self { prime: TOP - 57 };

    /// The fields of all such primes, largest first.
    pub fn all() -> impl Iterator<Item = Self> {
        let smaller = (1..).map(|step| Self {
            prime: Self::FIRST.prime - 2 * step,
        });
        std::iter::once(Self::FIRST).chain(smaller.filter(|field| field.is_prime()))
    }

    pub fn add(self, a: u64, b: u64) -> u64 {
        let sum = a + b;
        sum.min(sum.wrapping_sub(self.prime))
    }

    pub fn sub(self, a: u64, b: u64) -> u64 {
        self.add(a, self.prime - b)
    }

    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.mul_add(a, b, 0)
    }

    /// `a*b + c`. The high bits fold down because 2^62 is small modulo the prime.
    pub fn mul_add(self, a: u64, b: u64, c: u64) -> u64 {
        let gap = TOP - self.prime;
        let wide = u128::from(a) * u128::from(b) + u128::from(c);
        let once =
            u128::from((wide >> 62) as u64) * u128::from(gap) + u128::from(wide as u64 & (TOP - 1));
        let twice = (once >> 62) as u64 * gap + (once as u64 & (TOP - 1));
        twice.min(twice.wrapping_sub(self.prime))
    }

    pub fn pow(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros())
            .rev()
            .fold(1, |power, bit| {
                let square = self.mul(power, power);
                if exponent >> bit & 1 == 1 {
                    self.mul(square, base)
                } else {
                    square
                }
            })
    }

    pub fn inverse(self, value: u64) -> u64 {
        let (mut a, mut b, mut x, mut y) = (self.prime as i64, value as i64, 0_i64, 1_i64);
        while b != 0 {
            let quotient = a / b;
            (a, b, x, y) = (b, a - quotient * b, y, x - quotient * y);
        }
        x.rem_euclid(self.prime as i64) as u64
    }

    /// `None` if the prime divides the denominator.
    pub fn embed(self, value: &Rational) -> Option<u64> {
        let prime = self.prime as i64;
        let (numerator, denominator) = match value.to_words() {
            Some((n @ 0.., 1)) if n < prime => return Some(n as u64),
            Some((n, d)) => (n.rem_euclid(prime) as u64, (d % prime) as u64),
            None => {
                let (value, prime) = (value.to_big(), BigInt::from(prime));
                (
                    value.numer().mod_floor(&prime).to_u64()?,
                    (value.denom() % &prime).to_u64()?,
                )
            }
        };
        match denominator {
            0 => None,
            1 => Some(numerator),
            _ => Some(self.mul(numerator, self.inverse(denominator))),
        }
    }

    /// The fraction with this residue whose size is far below the prime's, if there is one.
    pub fn small_fraction(self, residue: u64) -> Option<Rational> {
        let (mut a, mut b, mut x, mut y) = (self.prime as i64, residue as i64, 0_i64, 1_i64);
        while b != 0 {
            let quotient = a / b;
            if quotient >> MARGIN_BITS != 0 {
                return Some(Rational::fraction(b.into(), y.into()));
            }
            (a, b, x, y) = (b, a - quotient * b, y, x - quotient * y);
        }
        (residue == 0).then_some(Rational::ZERO)
    }

    /// Miller and Rabin's test, with bases that decide every 64-bit number.
    fn is_prime(self) -> bool {
        let last = self.prime - 1;
        let twos = last.trailing_zeros();
        [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37]
            .into_iter()
            .all(|base| {
                let start = self.pow(base, last >> twos);
                let squares = std::iter::successors(Some(start), |&x| Some(self.mul(x, x)));
                start == 1 || squares.take(twos as usize).any(|x| x == last)
            })
    }
}

/// A fraction is believed when it is this many bits smaller than the modulus.
const MARGIN_BITS: u32 = 20;

/// A sparse vector, by ascending index.
pub type Sparse<K, T> = Vec<(K, T)>;

/// Finds rational vectors from their images in several fields.
///
/// `image` gives, for a field, a basis in reduced echelon form: each vector ends in its pivot,
/// and the pivots ascend. An unlucky prime has extra or earlier pivots, and is passed over.
/// The first reconstruction that `accept` confirms is the result.
pub fn lift<K: Ord + Clone>(
    primes: usize,
    mut image: impl FnMut(Field) -> Option<Vec<Sparse<K, u64>>>,
    mut accept: impl FnMut(&[Sparse<K, Rational>]) -> bool,
) -> Option<Vec<Sparse<K, Rational>>> {
    let mut images: Vec<(Field, Vec<Sparse<K, u64>>)> = Vec::new();
    let luck = |basis: &[Sparse<K, u64>]| {
        let pivots: Vec<_> = basis
            .iter()
            .map(|v| v.last().map(|entry| entry.0.clone()))
            .collect();
        (std::cmp::Reverse(basis.len()), pivots)
    };
    for field in Field::all().take(primes) {
        let Some(basis) = image(field) else { continue };
        match images
            .first()
            .map(|(_, best)| luck(&basis).cmp(&luck(best)))
        {
            Some(std::cmp::Ordering::Less) => continue,
            Some(std::cmp::Ordering::Greater) => images.clear(),
            _ => {}
        }
        let count = basis.len();
        images.push((field, basis));
        let vectors: Option<Vec<_>> = (0..count).map(|at| reconstruct(&images, at)).collect();
        if let Some(vectors) = vectors.filter(|vectors| accept(vectors)) {
            return Some(vectors);
        }
    }
    None
}

fn reconstruct<K: Ord + Clone>(
    images: &[(Field, Vec<Sparse<K, u64>>)],
    at: usize,
) -> Option<Sparse<K, Rational>> {
    if let [(field, basis)] = images {
        let entries = basis[at].iter();
        return entries
            .map(|(key, x)| Some((key.clone(), field.small_fraction(*x)?)))
            .collect();
    }
    let modulus: BigInt = images
        .iter()
        .map(|(field, _)| BigInt::from(field.prime))
        .product();
    let mut residues: BTreeMap<K, BigInt> = BTreeMap::new();
    for (field, basis) in images {
        let others = &modulus / field.prime;
        let unit = &others * field.inverse((&others % field.prime).to_u64()?);
        for (key, value) in &basis[at] {
            *residues.entry(key.clone()).or_default() += &unit * value;
        }
    }
    let entries = residues.into_iter();
    entries
        .map(|(key, x)| Some((key, big_fraction(x % &modulus, &modulus)?)))
        .collect()
}

/// Rational reconstruction at the largest quotient of Euclid's algorithm (Monagan, 2004).
fn big_fraction(residue: BigInt, modulus: &BigInt) -> Option<Rational> {
    let (mut a, mut b, mut x, mut y) = (modulus.clone(), residue, BigInt::zero(), BigInt::one());
    let (mut largest, mut best) = (BigInt::one() << MARGIN_BITS, None);
    while b.is_positive() {
        let (quotient, rest) = a.div_rem(&b);
        let next = &x - &quotient * &y;
        if quotient > largest {
            (largest, best) = (quotient, Some((b.clone(), y.clone())));
        }
        (a, b, x, y) = (b, rest, y, next);
    }
    best.map(|(numerator, denominator)| BigRational::new(numerator, denominator).into())
}

/// A fixed stream of well-mixed words (SplitMix64), so that every run samples the same points.
#[derive(Clone, Debug, Default)]
pub struct Stream(pub u64);

impl Stream {
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((u128::from(mixed ^ (mixed >> 31)) * u128::from(bound)) >> 64) as u64
    }
}
