//! The modular kernel against dense rational elimination.

use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;

use super::oracle::{self, Matrix, sparse, whole};
use super::random::{for_seeds, fraction, poly, small_fraction};
use crate::algebra::kernel::{combine, kernel, relations};
use crate::algebra::modular::Field;
use crate::algebra::{Poly, Rational};

/// Compares the two on sparse matrices in which some columns combine earlier ones.
fn check(cases: u64, max_size: usize, entry: impl Fn(&mut Rng) -> BigRational) {
    let mut relations_seen = 0;
    for_seeds(cases, |random| {
        let height = random.usize(..=max_size);
        let mut matrix = Matrix::new();
        for _ in 0..random.usize(..=max_size + 1) {
            let mut column = vec![whole(0); height];
            if !matrix.is_empty() && random.u8(..4) == 0 {
                for _ in 0..2 {
                    let (other, factor) = (&matrix[random.usize(..matrix.len())], entry(random));
                    for (slot, x) in column.iter_mut().zip(other) {
                        *slot += x * &factor;
                    }
                }
            } else {
                for slot in &mut column {
                    if random.u8(..3) > 0 {
                        *slot = entry(random);
                    }
                }
            }
            matrix.push(column);
        }
        let expected = sparse(&oracle::kernel(&matrix));
        relations_seen += expected.len() as u64;
        assert_eq!(kernel(&sparse(&matrix)), Some(expected));
    });
    assert!(relations_seen > cases, "{relations_seen}");
}

#[test]
fn small_entries() {
    check(400, 9, small_fraction);
}

#[test]
fn entries_past_128_bits() {
    check(150, 4, fraction);
}

/// Such a prime loses rank, moves a pivot, hides an entry, or divides a denominator.
#[test]
fn unlucky_primes() {
    let primes = Vec::from_iter(Field::all().take(3).map(|it| whole(it.prime as i64)));
    check(300, 4, |random| {
        let (small, prime) = (small_fraction(random), &primes[random.usize(..3)]);
        match random.u8(..8) {
            0 | 1 => small * prime,
            2 => small + prime,
            3 => small * primes.iter().product::<BigRational>(),
            4 => small / prime,
            _ => small,
        }
    });
}

#[test]
fn a_relation_past_the_limit_on_coefficients_is_given_up() {
    let columns = |power| {
        let entry = Rational::from(BigInt::from(3).pow(power));
        [vec![(0, Rational::from(-1))], vec![(0, entry)]]
    };
    let [_, within] = columns(2500);
    let relation = vec![within[0].clone(), (1, Rational::ONE)];
    assert_eq!(kernel(&columns(2500)), Some(vec![relation]));
    assert_eq!(kernel(&columns(3000)), None);
}

#[test]
fn relations_among_polynomials_combine_to_zero() {
    for_seeds(200, |random| {
        // Two variables have six monomials up to degree 2.
        let polys = [(); 8].map(|()| poly(random, 2, 2));
        let found = relations(&polys).unwrap();
        assert!(found.len() >= 2);
        for relation in &found {
            assert_eq!(combine(&polys, relation), Poly::zero());
        }
    });
}
