//! `Poly` against the laws of a ring and against evaluation, and the listing of monomials.

use num_rational::BigRational;

use super::oracle::value;
use super::random::{for_seeds, fraction, monomial, point, poly};
use crate::algebra::{Monomial, Order, Poly, Rational};

const VARS: u32 = 6;

#[track_caller]
fn canonical(poly: Poly) -> Poly {
    assert!(poly.terms().is_sorted_by(|a, b| a.0 < b.0), "{poly:?}");
    assert!(poly.terms().iter().all(|it| !it.1.is_zero()), "{poly:?}");
    poly
}

#[test]
fn polynomials_form_a_ring_and_evaluation_respects_it() {
    for_seeds(500, |random| {
        let [a, b, c] = [(); 3].map(|()| poly(random, VARS, 5));
        let a = canonical(a.scaled(&fraction(random).into()));
        assert_eq!(&a + &b, &b + &a);
        assert_eq!(&a * &b, &b * &a);
        assert_eq!(&(&a + &b) + &c, &a + &(&b + &c));
        assert_eq!(&(&a * &b) * &c, &a * &(&b * &c));
        assert_eq!(&a * &(&b - &c), &(&a * &b) - &(&a * &c));
        assert_eq!(&a + &-&a, Poly::zero());
        assert_eq!(a.checked_mul(&Poly::constant(1)).as_ref(), Some(&a));

        let point = point(random, VARS);
        let at = |poly: Poly| value(&canonical(poly), &point);
        let (x, y) = (at(a.clone()), at(b.clone()));
        assert_eq!(at(&a + &b), &x + &y);
        assert_eq!(at(&a - &b), &x - &y);
        assert_eq!(at(&a * &b), &x * &y);
    });
}

#[test]
fn an_excess_is_a_constant_difference() {
    for_seeds(500, |random| {
        let (a, b) = (poly(random, 2, 1), poly(random, 2, 1));
        assert_eq!(a.excess_over(&b), (&a - &b).as_constant());
        let step = Rational::from(fraction(random));
        assert_eq!(a.plus(step.clone()).excess_over(&a), Some(step));
    });
}

#[test]
fn short_and_long_monomials_share_one_lexicographic_order() {
    let exponents = |it: &Monomial| Vec::from_iter((0..VARS).rev().map(|var| it.exponent(var)));
    for_seeds(2000, |random| {
        let (a, b) = (monomial(random, VARS, 8), monomial(random, VARS, 8));
        assert_eq!(a.cmp(&b), exponents(&a).cmp(&exponents(&b)));
        assert_eq!(a.times(&b).divided_by(&b), Some(a));
    });
}

#[test]
fn a_product_with_a_zero_term_is_zero() {
    let product = Poly::var(0).times_term(&Monomial::var(1), &Rational::ZERO);
    assert_eq!(product, Poly::zero());
}

#[test]
fn substitution_is_simultaneous() {
    for_seeds(500, |random| {
        let (outer, point) = (poly(random, VARS, 3), point(random, VARS));
        let images =
            Vec::from_iter((0..VARS).map(|_| random.bool().then(|| poly(random, VARS, 2))));
        let total = |var: u32| images[var as usize].clone().unwrap_or(Poly::var(var));
        let moved = Vec::from_iter((0..VARS).map(|var| value(&total(var), &point)));

        let result = outer.substitute(|var| images[var as usize].as_ref());
        let result = canonical(result.unwrap());
        assert_eq!(value(&result, &point), value(&outer, &moved));
        assert_eq!(outer.translate(|var| Some(total(var))), Some(result));

        let mirrored = Vec::from_iter(point.iter().rev().cloned());
        let renamed = canonical(outer.renamed(|var| VARS - 1 - var));
        assert_eq!(value(&renamed, &mirrored), value(&outer, &point));
    });
}

#[test]
fn a_polynomial_is_rebuilt_from_its_parts() {
    for_seeds(500, |random| {
        let (whole, var) = (poly(random, 3, 3), random.u32(..3));
        let horner = (0..=3).rev().fold(Poly::zero(), |sum, exponent| {
            let part = canonical(whole.coefficient_of_power(var, exponent));
            assert!(!part.mentions(var));
            &(&sum * &Poly::var(var)) + &part
        });
        assert_eq!(horner, whole);
        assert_eq!(whole.clone().primitive().scaled(&whole.content()), whole);

        let factor: BigRational = fraction(random);
        let multiple = whole.scaled(&factor.into());
        if !multiple.is_zero() {
            assert_eq!(multiple.normalized(), whole.clone().normalized());
        }
        let is_solvable = whole.coefficient_of_power(var, 1).as_constant() > Some(Rational::ZERO)
            && (2..=3).all(|exponent| whole.coefficient_of_power(var, exponent).is_zero());
        match whole.solve_for(var) {
            Some(solution) => assert_eq!(whole.replace(var, &solution), Some(Poly::zero())),
            None => assert!(!is_solvable, "{whole:?}"),
        }
    });
}

#[test]
fn repeated_squaring_is_given_up() {
    let starts = [&Poly::var(0) + &Poly::var(1), Poly::constant(3)];
    for start in starts {
        let squares = std::iter::successors(Some(start), |it| it.checked_mul(it));
        assert!((5..14).contains(&squares.take(64).count()));
    }
}

#[test]
fn the_order_of_monomials_survives_multiplication() {
    for_seeds(2000, |random| {
        let weights = (0..VARS).map(|var| (var, random.u32(..4))).collect();
        let order = Order { weights };
        let [a, b, c] = [(); 3].map(|()| monomial(random, VARS, 6));
        let (ac, bc) = (a.times(&c), b.times(&c));
        assert_eq!(order.compare(&ac, &bc), order.compare(&a, &b));
        assert_eq!(ac.divided_by(&c).as_ref(), Some(&a));
        assert_eq!(a.divides(&b), a.lcm(&b) == b);
        assert_eq!(a.times(&a).square_root().as_ref(), Some(&a));

        let sum = Poly::from_terms([a, b, c].map(|it| (it, Rational::ONE)));
        let leading = &sum.leading(&order).unwrap().0;
        assert!(
            sum.terms()
                .iter()
                .all(|it| order.compare(&it.0, leading).is_le())
        );
    });
}

#[test]
fn every_monomial_within_the_bounds_is_listed() {
    for_seeds(300, |random| {
        let mut vars = [0, 2, 3, 7];
        random.shuffle(&mut vars);
        let weights = vars.iter().map(|&var| (var, random.u32(..4))).collect();
        let order = Order { weights };
        let (max_weight, max_degree) = (random.u32(..6), random.u32(..4));

        let mut expected = vec![Monomial::one()];
        for _ in 0..max_degree {
            for lower in expected.clone() {
                expected.extend(vars.map(|var| lower.times(&Monomial::var(var))));
            }
        }
        expected.retain(|it| order.weight(it) <= max_weight);
        expected.sort_by(|a, b| order.compare(a, b));
        expected.dedup();

        let (count, list) = (expected.len(), |limit| {
            order.monomials(&vars, max_weight, max_degree, limit)
        });
        assert_eq!(list(count), Some(expected));
        assert_eq!(list(count - 1), None);
    });
}
