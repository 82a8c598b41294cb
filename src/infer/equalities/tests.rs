//! The search against an oracle: all polynomials that vanish on the first states of a loop.

use super::{Problem, find};
use crate::algebra::ideal::Ideal;
use crate::algebra::kernel::{Vector, combine, kernel};
use crate::algebra::{Order, Poly, Rational, Var};
use fastrand::Rng;

const DEGREE: u32 = 3;

/// Two variables under a random matrix, and a third that sums a polynomial of them.
fn solvable_loop(random: &mut Rng) -> Problem {
    let [x, y, z] = [0, 1, 2].map(Poly::var);
    let mut sum = |parts: &[&Poly]| {
        let constant = Poly::constant(random.i32(0..2));
        let scaled = parts
            .iter()
            .map(|part| part.scaled(&[0, 0, 1, 1, -1, 2][random.usize(..6)].into()));
        scaled.fold(constant, |sum, part| &sum + &part)
    };
    let values = vec![sum(&[&x, &y]), sum(&[&x, &y]), sum(&[&z, &x, &(&x * &y)])];
    let entry = (0..3).map(|_| Poly::constant(random.i32(-2..3))).collect();
    Problem {
        changing: vec![0, 1, 2],
        bodies: vec![(values, Vec::new())],
        entry,
        ..Problem::default()
    }
}

fn states(problem: &Problem, count: usize) -> Vec<Vec<Poly>> {
    let step = |state: &Vec<Poly>| {
        problem.bodies[0]
            .0
            .iter()
            .map(|value| at(value, state))
            .collect()
    };
    std::iter::successors(Some(problem.entry.clone()), step)
        .take(count)
        .collect()
}

fn at(poly: &Poly, state: &[Poly]) -> Option<Poly> {
    poly.substitute(|var| state.get(var as usize))
}

fn oracle(problem: &Problem) -> Vec<Poly> {
    let monomials = Order::default()
        .monomials(&[0, 1, 2], DEGREE, DEGREE, 100)
        .unwrap();
    let polys: Vec<Poly> = monomials
        .into_iter()
        .map(|it| Poly::term(it, Rational::ONE))
        .collect();
    let states = states(problem, 60);
    let column = |poly: &Poly| -> Vector {
        let values = states
            .iter()
            .map(|state| at(poly, state).unwrap().constant_term());
        (0..)
            .zip(values)
            .filter(|entry| !entry.1.is_zero())
            .collect()
    };
    let relations = kernel(&polys.iter().map(column).collect::<Vec<_>>()).unwrap();
    relations
        .iter()
        .map(|vector| combine(&polys, vector))
        .collect()
}

#[test]
fn a_requested_degree_is_sound_and_complete_for_solvable_loops() {
    let mut with_nonlinear = 0;
    for seed in 0..150 {
        let problem = solvable_loop(&mut Rng::with_seed(seed));
        let found = find(&problem, Some(DEGREE), None).found;
        let mut ideal = Ideal::default();
        for equality in &found {
            let is_true = states(&problem, 40)
                .iter()
                .all(|state| at(&equality.poly, state).unwrap().is_zero());
            assert!(
                is_true && equality.poly.degree() <= DEGREE,
                "seed {seed}: {equality:?}"
            );
            ideal.insert(&equality.poly, 0);
        }
        for poly in oracle(&problem) {
            assert!(
                ideal.contains(&poly),
                "seed {seed}: {poly:?} is missing from {found:?} after {:#?}",
                find(&problem, Some(DEGREE), Some(&|var| format!("x{var}"))).steps
            );
        }
        with_nonlinear += usize::from(found.iter().any(|it| it.poly.degree() > 1));
    }
    assert!(
        with_nonlinear > 50,
        "only {with_nonlinear} loops had a nonlinear equality"
    );
}

#[test]
fn an_unknown_costs_only_the_variables_that_it_drives() {
    let unknown: Var = crate::infer::unknowns::unknown(0);
    let [i, twice, noisy, follower] = [0, 1, 2, 3].map(Poly::var);
    let values = vec![
        i.plus(1),
        twice.plus(2),
        &noisy + &Poly::var(unknown),
        &follower + &noisy,
    ];
    let problem = Problem {
        changing: vec![0, 1, 2, 3],
        bodies: vec![(values, Vec::new())],
        entry: vec![Poly::zero(); 4],
        ..Problem::default()
    };
    let result = find(&problem, None, None);
    assert_eq!(result.left_out, [(2, unknown), (3, unknown)]);
    let polys: Vec<&Poly> = result.found.iter().map(|it| &it.poly).collect();
    assert_eq!(polys, [&(&twice - &i.scaled(&2.into()))]);
}
