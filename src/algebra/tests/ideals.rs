//! Reduction modulo equations, checked at points where the equations are known to hold.

use fastrand::Rng;
use num_rational::BigRational;

use super::oracle::{value, whole};
use super::random::{for_seeds, point, poly};
use crate::algebra::Poly;
use crate::algebra::ideal::Ideal;

const VARS: u32 = 4;

fn vanishing_at(random: &mut Rng, point: &[BigRational]) -> Poly {
    let poly = poly(random, VARS, 2);
    poly.plus(-value(&poly, point))
}

/// Some equations are false at the point. A result whose reasons omit those must be true there.
#[test]
fn a_remainder_equals_its_polynomial_wherever_its_reasons_hold() {
    let mut reductions_seen = 0;
    for_seeds(600, |random| {
        let point = point(random, VARS);
        let (mut ideal, mut false_ones) = (Ideal::default(), 0);
        for index in 0..random.u8(1..5) {
            let is_false = random.u8(..4) == 0;
            false_ones |= u128::from(is_false) << index;
            let equation = vanishing_at(random, &point).plus(i32::from(is_false));
            ideal.insert(&equation, 1 << index);
            if random.bool() {
                ideal.complete(3);
            }
        }
        for _ in 0..5 {
            let query = poly(random, VARS, 3);
            let (rest, reasons) = ideal.reduce(&query);
            if reasons & false_ones == 0 {
                assert_eq!(value(&rest, &point), value(&query, &point));
                reductions_seen += usize::from(rest != query);
            }
        }
    });
    assert!(reductions_seen > 500, "{reductions_seen}");
}

#[test]
fn only_members_are_contained_and_nearly_all_of_them() {
    let mut missed = 0;
    for_seeds(600, |random| {
        let (point, is_graded) = (point(random, VARS), random.bool());
        let (mut ideal, mut member) = (Ideal::default(), Poly::zero());
        for _ in 0..random.u8(1..4) {
            let equation = vanishing_at(random, &point);
            if is_graded {
                ideal.insert_graded(&equation);
            } else {
                ideal.insert(&equation, 1);
            }
            member = &member + &(&equation * &poly(random, VARS, 1));
        }
        missed += usize::from(!ideal.contains(&member));
        let stranger = &member + &vanishing_at(random, &point).plus(1);
        assert!(!ideal.contains(&stranger));
        assert!(!is_graded || ideal.reduce(&stranger).0.degree() <= stranger.degree());
    });
    println!("{missed} of 600 members were not shown");
    assert!(missed <= 6);
}

#[test]
fn a_question_of_low_degree_does_not_spoil_a_later_one() {
    let [x, y, z] = [0, 1, 2].map(Poly::var);
    let mut ideal = Ideal::default();
    ideal.insert_graded(&(&x * &y).plus(-1));
    ideal.insert_graded(&(&(&y * &z) - &x));
    assert!(!ideal.contains(&x));
    assert!(ideal.contains(&(&(&x * &x) - &z)));
}

/// Each equation doubles the degree of the solved form, until substitution is given up.
#[test]
fn equations_past_the_limits_stay_sound() {
    let point = Vec::from_iter((0..13).map(|at| whole(-(at % 2))));
    for is_reversed in [false, true] {
        let mut ideal = Ideal::default();
        for step in 0..12 {
            let var = if is_reversed { 11 - step } else { step };
            let square = &Poly::var(var) * &Poly::var(var);
            ideal.insert(&(&square.plus(-1) - &Poly::var(var + 1)), 1);
        }
        for var in 0..13 {
            let rest = ideal.reduce(&Poly::var(var)).0;
            assert_eq!(value(&rest, &point), point[var as usize]);
        }
    }
}
