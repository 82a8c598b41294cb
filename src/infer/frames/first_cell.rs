//! Joins a single cell to the range that follows it: `a[0], a[1 .. n - 1]` becomes `a[0 .. n - 1]`.
//! That reads better, and WP's provers then have one change of the array to see through, not two.

use super::Region;
use super::bounds::Ends;
use super::ranges::Cover;
use super::writes::Write;
use crate::algebra::Poly;
use crate::infer::clauses::Obligation;
use crate::ir::Step;

impl Cover<'_> {
    /// `covered` holds each region with the writes that it covers.
    pub(super) fn with_first_cells_joined(
        &mut self,
        mut covered: Vec<(Region, Vec<&Write>)>,
        proofs: &mut Vec<Obligation>,
    ) -> Vec<Region> {
        let mut at = 0;
        while at < covered.len() {
            let (cell, writes) = &covered[at];
            let joined = covered.iter().enumerate().find_map(|(other, (range, _))| {
                let (both, last) = joined(cell, range)?;
                if !self
                    .vocabulary
                    .moving(&self.prover.flow.vars, last)
                    .is_empty()
                {
                    return None;
                }
                // The joined range must not be empty when the cell is written.
                let ends = Ends::of(writes, cell.steps.len() - 1, 1);
                Some((other, both, self.bounds_all(&ends, last)?))
            });
            let Some((other, both, needs)) = joined else {
                at += 1;
                continue;
            };
            proofs.extend(needs);
            covered[other].0 = both;
            covered.remove(at);
        }
        covered.into_iter().map(|(region, _)| region).collect()
    }
}

/// The region from a cell to the end of a range that starts right after it, and that end.
fn joined<'r>(cell: &Region, range: &'r Region) -> Option<(Region, &'r Poly)> {
    let (
        Step::Index {
            low: first,
            high: end_of_cell,
            ..
        },
        path,
    ) = cell.steps.split_last()?
    else {
        return None;
    };
    let (Step::Index { low, high, length }, path_of_range) = range.steps.split_last()? else {
        return None;
    };
    let is_same_array = (cell.anchor, path, cell.content, cell.indirection)
        == (
            range.anchor,
            path_of_range,
            range.content,
            range.indirection,
        );
    if !is_same_array || first != end_of_cell || low == high || *low != first.plus(1) {
        return None;
    }
    let mut both = range.clone();
    *both.steps.last_mut()? = Step::Index {
        low: first.clone(),
        high: high.clone(),
        length: *length,
    };
    Some((both, high))
}
