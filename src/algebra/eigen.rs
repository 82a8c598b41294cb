//! The rational eigenvalues of a sparse matrix, read off its block-triangular shape.

use super::Rational;
use super::kernel::Vector;
use super::modular::{Field, Stream};
use super::roots::{recurrence, roots};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

/// Candidates that include every rational eigenvalue of the square part of `columns`, ascending.
/// A candidate may be spurious; its eigenspace is then empty.
///
/// A block of size one gives its eigenvalue exactly. A larger block gives the roots of its minimal
/// polynomial modulo a prime, so only eigenvalues of up to about 40 bits are found there.
pub fn eigenvalue_candidates(columns: &[Vector]) -> Vec<Rational> {
    let size = columns.len() as u32;
    let diagonal = |index: usize| {
        let entry = columns[index]
            .iter()
            .find(|entry| entry.0 as usize == index);
        entry.map_or(Rational::ZERO, |entry| entry.1.clone())
    };
    let edges = || {
        let all = (0..)
            .zip(columns)
            .flat_map(|(j, column)| column.iter().map(move |e| (j, e.0)));
        all.filter(|&(j, i)| i < size && i != j)
    };
    let mut values: Vec<Rational> = Vec::new();
    if edges().all(|(column, row)| row < column) {
        values.extend((0..columns.len()).map(diagonal));
    } else {
        let mut graph = DiGraph::<(), ()>::with_capacity(columns.len(), 0);
        for _ in columns {
            graph.add_node(());
        }
        graph.extend_with_edges(edges());
        for block in kosaraju_scc(&graph) {
            let block: Vec<usize> = block.iter().map(|node| node.index()).collect();
            match block[..] {
                [index] => values.push(diagonal(index)),
                _ => values.extend(block_eigenvalues(columns, &block).into_iter().flatten()),
            }
        }
    }
    values.sort();
    values.dedup();
    values
}

/// Wiedemann's method: the sequence `u . A^k v` has the minimal polynomial as its recurrence.
fn block_eigenvalues(columns: &[Vector], block: &[usize]) -> Option<Vec<Rational>> {
    let place: FxHashMap<u32, usize> = (0..).zip(block).map(|(at, &i)| (i as u32, at)).collect();
    let embed = |field: Field| {
        let column = |&index: &usize| {
            let inside = columns[index]
                .iter()
                .filter_map(|(row, x)| Some((*place.get(row)?, x)));
            inside
                .map(|(at, x)| Some((at, field.embed(x)?)))
                .collect::<Option<Vec<_>>>()
        };
        Some((field, block.iter().map(column).collect::<Option<Vec<_>>>()?))
    };
    // A prime is unfit only if it divides a denominator.
    const MAX_PRIMES: usize = 8;
    let (field, matrix) = Field::all().take(MAX_PRIMES).find_map(embed)?;
    let mut stream = Stream::default();
    let mut random = || {
        block
            .iter()
            .map(|_| stream.below(field.prime))
            .collect::<Vec<_>>()
    };
    let (probe, mut vector) = (random(), random());
    let mut sequence = Vec::with_capacity(2 * block.len());
    for _ in 0..2 * block.len() {
        sequence.push(
            probe
                .iter()
                .zip(&vector)
                .fold(0, |sum, (&a, &b)| field.mul_add(a, b, sum)),
        );
        let dot = |column: &Vec<(usize, u64)>| {
            column
                .iter()
                .fold(0, |sum, &(at, value)| field.mul_add(value, vector[at], sum))
        };
        vector = matrix.iter().map(dot).collect();
    }
    let found = roots(field, &recurrence(field, &sequence));
    Some(
        found
            .into_iter()
            .filter_map(|root| field.small_fraction(root))
            .collect(),
    )
}
