//! Solvability: the strongly connected components of the dependency graph, and how fast each grows.

use super::system::Update;
use crate::algebra::{Monomial, Poly, Var};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

/// A larger block is not tested for being unipotent.
const MAX_POWERED: usize = 24;
const MAX_WEIGHT: u32 = 24;

/// Variables that depend on each other.
#[derive(Clone, Debug)]
pub struct Block {
    pub vars: Vec<Var>,
    /// Whether the block's own variables occur only linearly, with constant coefficients.
    pub is_solvable: bool,
    /// Whether all its eigenvalues are 1, in each body.
    pub is_unipotent: bool,
}

/// The blocks, each after those that it reads. `vars` ascend, and index the bodies' values.
pub fn blocks(vars: &[Var], bodies: &[Update]) -> Vec<Block> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<_> = vars.iter().map(|_| graph.add_node(())).collect();
    for (at, value) in bodies
        .iter()
        .flat_map(|body| body.values.iter().enumerate())
    {
        for read in value
            .vars()
            .iter()
            .filter_map(|var| vars.binary_search(var).ok())
        {
            graph.add_edge(nodes[at], nodes[read], ());
        }
    }
    let block = |component: Vec<petgraph::graph::NodeIndex>| {
        let mut own: Vec<Var> = component.iter().map(|node| vars[node.index()]).collect();
        own.sort_unstable();
        let is_own =
            |monomial: &Monomial| monomial.vars().any(|var| own.binary_search(&var).is_ok());
        let parts = || {
            bodies.iter().flat_map(|body| {
                component
                    .iter()
                    .map(|node| body.values[node.index()].filtered(is_own))
            })
        };
        let is_solvable = parts().all(|part| part.is_linear());
        let is_nilpotent = |body: &Update| {
            let change = |at: usize| &body.values[at].filtered(is_own) - &Poly::var(vars[at]);
            let changes: Vec<Poly> = own
                .iter()
                .filter_map(|var| vars.binary_search(var).ok())
                .map(change)
                .collect();
            let step =
                |poly: Poly, _| poly.substitute(|var| changes.get(own.binary_search(&var).ok()?));
            changes.iter().all(|change| {
                (1..own.len())
                    .try_fold(change.clone(), step)
                    .is_some_and(|rest| rest.is_zero())
            })
        };
        let is_unipotent =
            is_solvable && own.len() <= MAX_POWERED && bodies.iter().all(is_nilpotent);
        Block {
            is_solvable,
            is_unipotent,
            vars: own,
        }
    };
    kosaraju_scc(&graph).into_iter().map(block).collect()
}

/// The degree that each variable's closed form would have: `sum += i*i` gives `sum` the weight 3.
pub fn weights(
    vars: &[Var],
    bodies: &[Update],
    blocks: &[Block],
    is_unknown: &dyn Fn(Var) -> bool,
) -> Vec<u32> {
    let mut weights = vec![1; vars.len()];
    for block in blocks {
        let places: Vec<usize> = block
            .vars
            .iter()
            .filter_map(|var| vars.binary_search(var).ok())
            .collect();
        let terms = || {
            bodies
                .iter()
                .flat_map(|body| places.iter().flat_map(|&at| body.values[at].terms()))
        };
        let is_own = |monomial: &Monomial| {
            monomial
                .vars()
                .any(|var| block.vars.binary_search(&var).is_ok())
        };
        let weight = |var: Var| {
            vars.binary_search(&var)
                .map_or(u32::from(!is_unknown(var)), |at| weights[at])
        };
        let inputs = terms().filter(|term| !is_own(&term.0));
        let input = inputs
            .map(|term| {
                term.0
                    .powers()
                    .map(|(var, exponent)| weight(var) * exponent)
                    .sum()
            })
            .max()
            .unwrap_or(0);
        let accumulates = input > 0 && terms().any(|term| is_own(&term.0));
        let total: u32 = input + if accumulates { places.len() as u32 } else { 0 };
        for &at in &places {
            weights[at] = total.clamp(1, MAX_WEIGHT);
        }
    }
    weights
}
