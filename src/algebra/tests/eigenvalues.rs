//! Eigenvalue candidates on matrices whose spectrum is planted, or found by trial.

use fastrand::Rng;
use num_rational::BigRational;

use super::oracle::{self, Matrix, sparse, whole};
use super::random::{for_seeds, small_fraction};
use crate::algebra::Rational;
use crate::algebra::eigen::eigenvalue_candidates;
use crate::algebra::modular::Field;

/// A triangular matrix with this diagonal, after a random change of basis.
fn disguised(random: &mut Rng, diagonal: &[BigRational], shear: &BigRational) -> Matrix {
    let size = diagonal.len();
    let mut matrix = vec![vec![whole(0); size]; size];
    for (at, column) in matrix.iter_mut().enumerate() {
        column[..at].fill_with(|| whole(random.i64(-1..=1)));
        column[at] = diagonal[at].clone();
    }
    for _ in 0..random.usize(..2 * size) {
        let (from, to) = (random.usize(..size), random.usize(..size));
        if from != to {
            let source = matrix[from].clone();
            for (slot, x) in matrix[to].iter_mut().zip(source) {
                *slot += x * shear;
            }
            for column in &mut matrix {
                column[from] = &column[from] - &column[to] * shear;
            }
        }
    }
    matrix
}

#[test]
fn planted_eigenvalues_are_found() {
    let prime = whole(Field::FIRST.prime as i64);
    let shears = [whole(1), whole(-2) / whole(3), prime.recip(), prime];
    for_seeds(300, |random| {
        let diagonal = Vec::from_iter((0..random.usize(1..7)).map(|_| match random.u8(..5) {
            0 => whole(random.i64(-1 << 38..1 << 38)),
            _ => small_fraction(random),
        }));
        let shear = &shears[random.usize(..shears.len())];
        let matrix = disguised(random, &diagonal, shear);
        let mut expected = Vec::from_iter(diagonal.into_iter().map(Rational::from));
        expected.sort();
        expected.dedup();
        assert_eq!(eigenvalue_candidates(&sparse(&matrix)), expected);
    });
}

/// The rational eigenvalues of an integer matrix are integers, no larger than a column's sum.
#[test]
fn no_eigenvalue_hides_among_irrational_ones() {
    let mut eigenvalues_seen = 0;
    for_seeds(300, |random| {
        let size = random.usize(1..5);
        let mut column = || Vec::from_iter((0..size).map(|_| whole(random.i64(-1..=1))));
        let matrix = Matrix::from_iter((0..size).map(|_| column()));
        let mut columns = sparse(&matrix);
        // Rows beyond the square part do not count.
        columns[0].push((size as u32, Rational::ONE));
        let candidates = eigenvalue_candidates(&columns);
        for trial in -4..=4 {
            let mut shifted = matrix.clone();
            for (at, column) in shifted.iter_mut().enumerate() {
                column[at] -= whole(trial);
            }
            let is_eigenvalue = !oracle::kernel(&shifted).is_empty();
            assert_eq!(candidates.contains(&trial.into()), is_eigenvalue);
            eigenvalues_seen += usize::from(is_eigenvalue);
        }
    });
    assert!(eigenvalues_seen > 200, "{eigenvalues_seen}");
}
