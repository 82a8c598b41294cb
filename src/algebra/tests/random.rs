//! Random numbers and polynomials that favour the edges of each representation.

use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::oracle::whole;
use crate::algebra::{Monomial, Poly, Var};

/// Runs `check` once for each seed, and names the seed that fails.
pub fn for_seeds(count: u64, mut check: impl FnMut(&mut Rng)) {
    struct Seed(u64);
    impl Drop for Seed {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("the seed was {}", self.0);
            }
        }
    }
    for seed in (0..count).map(Seed) {
        check(&mut Rng::with_seed(seed.0));
    }
}

/// Small, next to a power of two where a machine type ends, or of any size up to 192 bits.
pub fn integer(random: &mut Rng) -> BigInt {
    let size = match random.u8(..4) {
        0 | 1 => BigInt::from(random.u8(..7)),
        2 => {
            let power = [31, 32, 62, 63, 63, 64, 127, 128][random.usize(..8)];
            (BigInt::from(1) << power) + random.i8(-1..=1)
        }
        _ => (BigInt::from(random.u128(..)) * random.u64(..)) >> random.u8(..192),
    };
    if random.bool() { size } else { -size }
}

pub fn fraction(random: &mut Rng) -> BigRational {
    let (numerator, denominator) = (integer(random), integer(random));
    if denominator.is_zero() || random.bool() {
        numerator.into()
    } else {
        BigRational::new(numerator, denominator)
    }
}

pub fn small_fraction(random: &mut Rng) -> BigRational {
    whole(random.i64(-4..=4)) / whole([1, 1, 1, 2, 3][random.usize(..5)])
}

pub fn point(random: &mut Rng, vars: Var) -> Vec<BigRational> {
    (0..vars).map(|_| whole(random.i64(-30..=30))).collect()
}

pub fn monomial(random: &mut Rng, vars: Var, max_degree: u32) -> Monomial {
    (0..random.u32(..=max_degree)).fold(Monomial::one(), |product, _| {
        product.times(&Monomial::var(random.u32(..vars)))
    })
}

/// Up to four terms with small coefficients, in the variables below `vars`.
pub fn poly(random: &mut Rng, vars: Var, max_degree: u32) -> Poly {
    Poly::from_terms((0..random.u8(1..=4)).map(|_| {
        let coefficient = small_fraction(random).into();
        (monomial(random, vars, max_degree), coefficient)
    }))
}
