//! The polynomials that vanish on a set of points (Buchberger and Möller, 1982), modulo a prime.

use super::modular::{Field, Sparse};
use super::{Monomial, Order, Var};
use std::collections::BTreeMap;

/// Which monomials to try.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    pub max_weight: u32,
    pub max_degree: u32,
}

/// A monomial behind its weight, so that keys sort as the order does.
pub type Ranked = (u32, Monomial);

/// The reduced Gröbner basis of the points' ideal, as far as `reach`. A point has one coordinate
/// for each of the variables `0, 1, ...`.
///
/// The search stops at `max_independent` monomials, which must be fewer than the points: any
/// further relation would be an accident of the sample. The flag tells whether it got to the end.
pub fn vanishing_ideal(
    field: Field,
    points: &[Vec<u64>],
    vars: &[Var],
    order: &Order,
    reach: Reach,
    max_independent: usize,
) -> (Vec<Sparse<Ranked, u64>>, bool) {
    let count = points.len();
    let mut basis: Vec<Sparse<Ranked, u64>> = Vec::new();
    let mut independent: Vec<Ranked> = Vec::new();
    // Each row is reduced values at the points, followed by its combination of `independent`.
    let mut rows: Vec<(usize, Vec<u64>)> = Vec::new();
    let mut queue = BTreeMap::from([((0, Monomial::one()), vec![1; count])]);
    while let Some((key, values)) = queue.pop_first() {
        if basis
            .iter()
            .filter_map(|p| p.last())
            .any(|leading| leading.0.1.divides(&key.1))
        {
            continue;
        }
        let mut row = values.clone();
        row.resize(count + rows.len() + 1, 0);
        row[count + rows.len()] = 1;
        for (pivot, earlier) in &rows {
            let factor = row[*pivot];
            if factor != 0 {
                for (slot, &value) in row[*pivot..].iter_mut().zip(&earlier[*pivot..]) {
                    *slot = field.mul_add(factor, value, *slot);
                }
            }
        }
        let Some(pivot) = row[..count].iter().position(|&value| value != 0) else {
            let keys = independent.iter().chain([&key]);
            let terms = keys.zip(&row[count..]).filter(|term| *term.1 != 0);
            basis.push(terms.map(|(key, &value)| (key.clone(), value)).collect());
            continue;
        };
        if independent.len() >= max_independent {
            return (basis, false);
        }
        let scale = field.sub(0, field.inverse(row[pivot]));
        for value in &mut row[pivot..] {
            *value = field.mul(*value, scale);
        }
        rows.push((pivot, row));
        for &var in vars {
            let weight = key.0 + order.weight_of(var);
            if weight <= reach.max_weight && key.1.degree() < reach.max_degree {
                queue
                    .entry((weight, key.1.times(&Monomial::var(var))))
                    .or_insert_with(|| {
                        let pairs = values.iter().zip(points);
                        pairs
                            .map(|(&value, point)| field.mul(value, point[var as usize]))
                            .collect()
                    });
            }
        }
        independent.push(key);
    }
    (basis, true)
}

/// The value of a monomial at a point.
pub fn evaluate(field: Field, monomial: &Monomial, point: &[u64]) -> u64 {
    monomial.powers().fold(1, |product, (var, exponent)| {
        (0..exponent).fold(product, |product, _| {
            field.mul(product, point[var as usize])
        })
    })
}
