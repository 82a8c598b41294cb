//! The ideal of a set of points against the kernel of its dense evaluation matrix.

use super::oracle::{self, Matrix, monomial_value, sparse, value, whole};
use super::random::{for_seeds, poly};
use crate::algebra::modular::Field;
use crate::algebra::vanishing::{Reach, evaluate, vanishing_ideal};
use crate::algebra::{Monomial, Order, Rational};

const FIELD: Field = Field::FIRST;

fn residue(value: impl Into<Rational>) -> u64 {
    FIELD.embed(&value.into()).unwrap()
}

#[test]
fn the_basis_is_the_minimal_part_of_the_dense_kernel() {
    let mut generators_seen = 0;
    for_seeds(100, |random| {
        let surface = poly(random, 2, 2);
        let points = Vec::from_iter((0..random.usize(1..12)).map(|_| {
            let mut point = Vec::from([(); 2].map(|()| whole(random.i64(-3..=3))));
            point.push(value(&surface, &point));
            point
        }));
        let residues = Vec::from_iter(
            points
                .iter()
                .map(|point| Vec::from_iter(point.iter().cloned().map(residue))),
        );
        let vars = [0, 1, 2];
        let weight = random.u32(1..3);
        let order = Order {
            weights: [(2, weight)].into_iter().collect(),
        };
        let (max_weight, max_degree) = (random.u32(1..4), 3);

        let monomials = order.monomials(&vars, max_weight, max_degree, 100).unwrap();
        let column = |it| Vec::from_iter(points.iter().map(|point| monomial_value(it, point)));
        let matrix = Matrix::from_iter(monomials.iter().map(column));
        let (mut expected, mut leading) = (Vec::new(), Vec::<&Monomial>::new());
        for relation in sparse(&oracle::kernel(&matrix)) {
            let last = &monomials[relation.last().unwrap().0 as usize];
            if !leading.iter().any(|it| it.divides(last)) {
                leading.push(last);
                expected.push(Vec::from_iter(relation.into_iter().map(|(at, x)| {
                    let monomial = &monomials[at as usize];
                    ((order.weight(monomial), monomial.clone()), residue(x))
                })));
            }
        }
        generators_seen += expected.len();

        let reach = Reach {
            max_weight,
            max_degree,
        };
        let found = vanishing_ideal(FIELD, &residues, &vars, &order, reach, usize::MAX);
        assert_eq!(found, (expected, true));
        for (monomial, column) in monomials.iter().zip(matrix) {
            let expected = residue(column[0].clone());
            assert_eq!(evaluate(FIELD, monomial, &residues[0]), expected);
        }
    });
    assert!(generators_seen > 100, "{generators_seen}");
}

#[test]
fn the_search_stops_before_relations_become_accidents() {
    let points = Vec::from_iter((0..6).map(|x| vec![x, 2 * x]));
    let reach = Reach {
        max_weight: 9,
        max_degree: 9,
    };
    let (basis, finished) = vanishing_ideal(FIELD, &points, &[0, 1], &Order::default(), reach, 5);
    let line = vec![
        ((1, Monomial::var(0)), residue(-2)),
        ((1, Monomial::var(1)), 1),
    ];
    assert_eq!((basis, finished), (vec![line], false));
}
