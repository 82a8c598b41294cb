//! The order in which helpers are analysed.

use std::collections::BTreeMap;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

use super::helpers::Helper;
use crate::lower::FunctionId;

/// The groups of helpers that need each other's `assigns`, in layers that call only earlier ones.
/// A call that could only add an `ensures` is ignored where it would close a cycle.
pub(super) fn layers(pending: &BTreeMap<FunctionId, Helper<'_>>) -> Vec<Vec<Vec<FunctionId>>> {
    let groups_by = |calls: &dyn Fn(&Helper<'_>) -> Vec<FunctionId>| {
        let mut graph = DiGraph::<FunctionId, ()>::new();
        let nodes: FxHashMap<_, _> = pending.keys().map(|&id| (id, graph.add_node(id))).collect();
        for (id, helper) in pending {
            for callee in calls(helper).iter().filter_map(|it| nodes.get(it)) {
                graph.add_edge(nodes[id], *callee, ());
            }
        }
        let members = |group: Vec<_>| Vec::from_iter(group.into_iter().map(|node| graph[node]));
        Vec::from_iter(kosaraju_scc(&graph).into_iter().map(members))
    };
    let mut knots: FxHashMap<FunctionId, usize> = FxHashMap::default();
    for (index, knot) in groups_by(&|helper| helper.callees().collect())
        .into_iter()
        .enumerate()
    {
        knots.extend(knot.into_iter().map(|id| (id, index)));
    }
    let counted = |helper: &Helper<'_>| {
        let outside = helper
            .optional
            .iter()
            .filter(|&it| knots.get(it) != knots.get(&helper.id));
        Vec::from_iter(helper.required.iter().chain(outside).copied())
    };
    let (mut layers, mut heights) = (
        Vec::<Vec<_>>::new(),
        FxHashMap::<FunctionId, usize>::default(),
    );
    for mut group in groups_by(&counted) {
        group.sort();
        let callees = group.iter().flat_map(|id| counted(&pending[id]));
        let height = callees
            .filter_map(|id| Some(heights.get(&id)? + 1))
            .max()
            .unwrap_or(0);
        heights.extend(group.iter().map(|&id| (id, height)));
        layers.resize_with(layers.len().max(height + 1), Vec::new);
        layers[height].push(group);
    }
    layers
}
