//! Kernels of sparse rational matrices: eliminate modulo primes, lift, and confirm exactly.

use super::modular::{Field, Sparse, lift};
use super::{Monomial, Poly, Rational};
use rustc_hash::FxHashMap;
use std::collections::BinaryHeap;

/// A sparse column or combination of columns.
pub type Vector = Sparse<u32, Rational>;

/// Enough primes for entries of about 4000 bits.
const MAX_PRIMES: usize = 70;
/// The multiplications that one kernel may spend.
const MAX_WORK: u64 = 600_000_000;

/// The linear relations among `columns`, in reduced echelon form: each one writes a column, its
/// last entry, in terms of the independent columns before it. `None` past the limits.
pub fn kernel(columns: &[Vector]) -> Option<Vec<Vector>> {
    let rows = columns
        .iter()
        .flatten()
        .map(|entry| entry.0 as usize + 1)
        .max()
        .unwrap_or(0);
    let mut work = 0;
    lift(
        MAX_PRIMES,
        |field| kernel_modulo(field, columns, rows, &mut work),
        |basis| {
            basis
                .iter()
                .all(|relation| is_relation(columns, rows, relation))
        },
    )
}

/// The linear relations among polynomials.
pub fn relations(polys: &[Poly]) -> Option<Vec<Vector>> {
    let mut rows: FxHashMap<&Monomial, u32> = FxHashMap::default();
    let mut columns = Vec::with_capacity(polys.len());
    for poly in polys {
        let entries = poly.terms().iter().map(|(monomial, coefficient)| {
            let next = rows.len() as u32;
            (*rows.entry(monomial).or_insert(next), coefficient.clone())
        });
        columns.push(entries.collect());
    }
    kernel(&columns)
}

/// The sum of `polys` with the coefficients of `vector`.
pub fn combine(polys: &[Poly], vector: &Vector) -> Poly {
    Poly::from_terms(vector.iter().flat_map(|(index, factor)| {
        polys[*index as usize]
            .terms()
            .iter()
            .map(move |(m, c)| (m.clone(), c * factor))
    }))
}

fn is_relation(columns: &[Vector], rows: usize, relation: &Vector) -> bool {
    // Clearing denominators first keeps the sums in machine integers.
    let content = relation
        .iter()
        .fold(Rational::ZERO, |content, entry| content.gcd(&entry.1));
    let mut sums: FxHashMap<u32, Rational> = FxHashMap::default();
    sums.reserve(rows.min(relation.len() * 4));
    for (column, factor) in relation {
        let factor = factor / &content;
        for (row, value) in &columns[*column as usize] {
            let sum = sums.entry(*row).or_insert(Rational::ZERO);
            *sum = &*sum + &(value * &factor);
        }
    }
    sums.values().all(Rational::is_zero)
}

/// Reduces each column by the earlier ones, from its highest row down: a triangular matrix then
/// fills in little. Indices below `columns.len()` record which combination a vector is.
fn kernel_modulo(
    field: Field,
    columns: &[Vector],
    rows: usize,
    work: &mut u64,
) -> Option<Vec<Sparse<u32, u64>>> {
    let shift = columns.len() as u32;
    let mut pivots: Vec<Option<Sparse<u32, u64>>> = vec![None; rows];
    let mut sum = Accumulator::new(rows + columns.len());
    let mut basis = Vec::new();
    for (index, column) in (0..).zip(columns) {
        sum.add(field, index, 1, 1);
        for (row, value) in column {
            sum.add(field, row + shift, field.embed(value)?, 1);
        }
        while let Some((top, value)) = sum.pop() {
            let Some(row) = top.checked_sub(shift) else {
                let mut relation = vec![(top, value)];
                relation.extend(std::iter::from_fn(|| sum.pop()));
                relation.reverse();
                basis.push(relation);
                break;
            };
            if let Some(pivot) = &pivots[row as usize] {
                *work += pivot.len() as u64;
                for &(at, factor) in pivot {
                    sum.add(field, at, factor, value);
                }
            } else {
                let scale = field.sub(0, field.inverse(value));
                let rest = std::iter::from_fn(|| sum.pop());
                pivots[row as usize] = Some(rest.map(|(i, x)| (i, field.mul(x, scale))).collect());
            }
        }
        if *work > MAX_WORK {
            return None;
        }
    }
    Some(basis)
}

/// A dense vector that gives up its non-zero entries from the highest index down.
struct Accumulator {
    values: Vec<u64>,
    queued: Vec<bool>,
    queue: BinaryHeap<u32>,
}

impl Accumulator {
    fn new(size: usize) -> Self {
        Self {
            values: vec![0; size],
            queued: vec![false; size],
            queue: BinaryHeap::new(),
        }
    }

    fn add(&mut self, field: Field, index: u32, a: u64, b: u64) {
        let at = index as usize;
        self.values[at] = field.mul_add(a, b, self.values[at]);
        if !std::mem::replace(&mut self.queued[at], true) {
            self.queue.push(index);
        }
    }

    fn pop(&mut self) -> Option<(u32, u64)> {
        loop {
            let index = self.queue.pop()?;
            self.queued[index as usize] = false;
            match std::mem::take(&mut self.values[index as usize]) {
                0 => {}
                value => return Some((index, value)),
            }
        }
    }
}
