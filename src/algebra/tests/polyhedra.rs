//! Polyhedra and linear programs against enumeration on a grid.

use fastrand::Rng;

use super::random::for_seeds;
use crate::algebra::linear_program::cheapest_solution;
use crate::algebra::polyhedron::Polyhedron;
use crate::algebra::{Budget, Poly, Rational, Var};

const DIMENSIONS: Var = 3;

fn form(random: &mut Rng) -> Poly {
    let mut sum = Poly::constant(random.i64(-4..=6));
    for var in 0..DIMENSIONS {
        sum = &sum + &Poly::var(var).scaled(&random.i64(-2..=2).into());
    }
    sum
}

fn value(poly: &Poly, point: &[Rational]) -> Rational {
    let constant = poly.translate(|var| Some(Poly::constant(point[var as usize].clone())));
    constant.and_then(|poly| poly.as_constant()).unwrap()
}

fn holds(rows: &[Poly], point: &[Rational]) -> bool {
    rows.iter().all(|row| !value(row, point).is_negative())
}

fn grid() -> Vec<Vec<Rational>> {
    let point = |number: i64| {
        vec![
            (number % 7 - 3).into(),
            (number / 7 % 7 - 3).into(),
            (number / 49 - 3).into(),
        ]
    };
    (0..343).map(point).collect()
}

#[test]
fn generators_span_exactly_the_points_that_meet_the_constraints() {
    let (grid, mut budget) = (grid(), Budget::new(usize::MAX));
    for_seeds(150, |random| {
        let rows: Vec<Poly> = (0..random.usize(1..7)).map(|_| form(random)).collect();
        let mut shape = Polyhedron::everything();
        for row in &rows {
            shape.constrain(row, usize::MAX, &mut budget);
        }
        let objective = form(random);
        let polys: Vec<&Poly> = [&objective].into_iter().chain(&rows).collect();
        let images = shape.images(&polys, &mut budget).unwrap();
        assert!(
            images
                .iter()
                .all(|image| image[2..].iter().all(|&value| value >= 0))
        );
        let is_unbounded = images.iter().any(|image| image[0] == 0 && image[1] < 0);
        let vertices = images.iter().filter(|image| image[0] > 0);
        let least = vertices
            .map(|image| Rational::fraction(image[1], image[0]))
            .min();
        for point in grid.iter().filter(|point| holds(&rows, point)) {
            assert!(!shape.is_empty());
            assert!(is_unbounded || least.clone().unwrap() <= value(&objective, point));
        }
        let solution = cheapest_solution(&rows, &[1; DIMENSIONS as usize], &mut budget);
        assert_eq!(solution.is_none(), shape.is_empty());
    });
}

#[test]
fn no_point_of_the_grid_is_cheaper_than_the_solution() {
    let (grid, mut budget) = (grid(), Budget::new(usize::MAX));
    for_seeds(150, |random| {
        let rows: Vec<Poly> = (0..random.usize(1..7)).map(|_| form(random)).collect();
        let costs: Vec<i64> = (0..DIMENSIONS).map(|_| random.i64(1..5)).collect();
        let cost = |point: &[Rational]| {
            let prices = point
                .iter()
                .zip(&costs)
                .map(|(value, &cost)| &value.abs() * &cost.into());
            prices.fold(Rational::ZERO, |sum, price| &sum + &price)
        };
        let solution = cheapest_solution(&rows, &costs, &mut budget);
        assert!(solution.iter().all(|solution| holds(&rows, solution)));
        for point in grid.iter().filter(|point| holds(&rows, point)) {
            assert!(cost(solution.as_ref().unwrap()) <= cost(point));
        }
    });
}
