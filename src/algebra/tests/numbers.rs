//! `Rational` and the prime fields against big integers.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::oracle::whole;
use super::random::{for_seeds, fraction, integer};
use crate::algebra::Rational;
use crate::algebra::modular::Field;

/// Equality is structural, so the second comparison checks the representation.
#[track_caller]
fn check(found: Rational, expected: BigRational) {
    assert_eq!(found.to_big().into_raw(), expected.clone().into_raw());
    assert_eq!(found, expected.into());
}

#[test]
fn operators_agree_with_big_rationals() {
    for_seeds(4000, |random| {
        let (a, b) = (fraction(random), fraction(random));
        let (x, y) = (Rational::from(a.clone()), Rational::from(b.clone()));
        check(&x + &y, &a + &b);
        check(&x - &y, &a - &b);
        check(&x * &y, &a * &b);
        if !b.is_zero() {
            check(&x / &y, &a / &b);
        }
        assert_eq!(x.cmp(&y), a.cmp(&b));

        let divisor = x.gcd(&y).to_big();
        if divisor.is_zero() {
            assert!(a.is_zero() && b.is_zero());
        } else {
            let (m, n) = (a / &divisor, b / &divisor);
            assert!(divisor.is_positive() && m.is_integer() && n.is_integer());
            assert!(m.numer().gcd(n.numer()).is_one());
        }
    });
}

#[test]
fn functions_of_one_number_agree_with_big_rationals() {
    for_seeds(2000, |random| {
        let a = fraction(random);
        let x = Rational::from(a.clone());
        check(-&x, -&a);
        check(x.abs(), a.abs());
        check(x.floor(), a.floor());
        check(x.pow(3), a.pow(3));
        check((&x * &x).square_root().unwrap(), a.abs());
        let twice_a_square = &(&x * &x) * &2.into();
        assert_eq!(twice_a_square.square_root().is_some(), a.is_zero());
        assert_eq!(x.bits(), a.numer().bits() + a.denom().bits());
        assert_eq!(x.to_string(), a.to_string());
        let as_integer = a.numer().to_i128().filter(|_| a.is_integer());
        assert_eq!(x.to_integer(), as_integer);
        assert_eq!(
            [x.is_zero(), x.is_one(), x.is_unit()],
            [a.is_zero(), a.is_one(), a.abs().is_one()]
        );
        assert_eq!(
            [x.is_integer(), x.is_negative(), x.is_positive()],
            [a.is_integer(), a.is_negative(), a.is_positive()]
        );
    });
}

#[test]
fn fractions_of_machine_integers_are_in_lowest_terms() {
    for_seeds(4000, |random| {
        let [n, d] = [(); 2].map(|()| integer(random).to_i128().unwrap_or(i128::MIN));
        if d != 0 {
            let expected = BigRational::new(n.into(), d.into());
            check(Rational::fraction(n, d), expected);
        }
    });
}

#[test]
fn the_fields_are_those_of_the_primes_below_two_to_the_62() {
    let gaps = Vec::from_iter(Field::all().take(10).map(|field| (1 << 62) - field.prime));
    assert_eq!(gaps, [57, 87, 117, 143, 153, 167, 171, 195, 203, 273]);
}

#[test]
fn field_arithmetic_agrees_with_wide_integers() {
    let fields = Vec::from_iter(Field::all().take(70));
    for_seeds(4000, |random| {
        let field = fields[random.usize(..fields.len())];
        let prime = field.prime;
        let [a, b, c] = [(); 3].map(|()| match random.u8(..3) {
            0 => random.u64(..3),
            1 => prime - random.u64(1..4),
            _ => random.u64(..prime),
        });
        let reduced = |value: BigInt| value.mod_floor(&prime.into()).to_u64().unwrap();
        let big = BigInt::from(a);
        assert_eq!(field.add(a, b), reduced(&big + b));
        assert_eq!(field.sub(a, b), reduced(&big - b));
        assert_eq!(field.mul_add(a, b, c), reduced(&big * b + c));
        let power = big.modpow(&b.into(), &prime.into());
        assert_eq!(field.pow(a, b), reduced(power));
        assert_eq!(field.mul(a, field.inverse(a)), u64::from(a != 0));

        let x = fraction(random);
        let image = field.embed(&x.clone().into()).unwrap();
        assert_eq!(reduced(x.denom() * image), reduced(x.numer().clone()));
        let no_image = Rational::fraction(1, i128::from(prime) * random.i128(1..9));
        assert_eq!(field.embed(&no_image), None);
    });
}

#[test]
fn small_fractions_come_back_from_their_residues() {
    let field = Field::FIRST;
    for_seeds(4000, |random| {
        let numerator = random.i64(-1 << 24..1 << 24) >> random.u8(..25);
        let x = Rational::from(whole(numerator) / whole(random.i64(1..1 << 12)));
        assert_eq!(field.small_fraction(field.embed(&x).unwrap()), Some(x));
    });
}
