//! Dense linear algebra and evaluation, in `num-rational` alone.

use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::algebra::kernel::Vector;
use crate::algebra::{Monomial, Poly};

/// A list of columns, all of one length.
pub type Matrix = Vec<Vec<BigRational>>;

pub fn whole(value: i64) -> BigRational {
    BigRational::from_integer(value.into())
}

pub fn sparse(matrix: &Matrix) -> Vec<Vector> {
    let column = |column: &Vec<BigRational>| {
        let entries = (0..).zip(column).filter(|entry| !entry.1.is_zero());
        entries.map(|(row, x)| (row, x.clone().into())).collect()
    };
    matrix.iter().map(column).collect()
}

/// Gauss-Jordan elimination: one relation for each column that depends on those before it.
pub fn kernel(matrix: &Matrix) -> Matrix {
    let row = |at: usize| Vec::from_iter(matrix.iter().map(|column| column[at].clone()));
    let mut rows = Vec::from_iter((0..matrix.first().map_or(0, Vec::len)).map(row));
    let (mut pivots, mut relations) = (Vec::new(), Vec::new());
    for column in 0..matrix.len() {
        let rank = pivots.len();
        let Some(found) = (rank..rows.len()).find(|&at| !rows[at][column].is_zero()) else {
            let mut relation = vec![whole(0); matrix.len()];
            relation[column] = whole(1);
            for (row, &pivot) in rows.iter().zip(&pivots) {
                relation[pivot] = -&row[column];
            }
            relations.push(relation);
            continue;
        };
        rows.swap(rank, found);
        let unit = Vec::from_iter(rows[rank].iter().map(|x| x / &rows[rank][column]));
        for row in &mut rows {
            let factor = row[column].clone();
            for (slot, x) in row.iter_mut().zip(&unit) {
                *slot -= x * &factor;
            }
        }
        rows[rank] = unit;
        pivots.push(column);
    }
    relations
}

pub fn monomial_value(monomial: &Monomial, point: &[BigRational]) -> BigRational {
    let powers = monomial.powers();
    powers.fold(BigRational::one(), |product, (var, exponent)| {
        product * point[var as usize].pow(exponent as i32)
    })
}

pub fn value(poly: &Poly, point: &[BigRational]) -> BigRational {
    let terms = poly.terms().iter();
    terms
        .map(|(monomial, coefficient)| coefficient.to_big() * monomial_value(monomial, point))
        .sum()
}
