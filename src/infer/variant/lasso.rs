//! Runs that never end: a path that can be taken again and again while the state moves along a
//! ray (the geometric nontermination arguments of Leike and Heizmann, 2018).
//!
//! The paths allow more than the loop does, so a lasso may be no real run. It still shows that no
//! ranking function of these paths exists, which spares the search for one.

use super::constraints::System;
use super::limits::MAX_PAIRED_PATHS;
use super::paths::Path;
use crate::algebra::{Budget, Poly, Var};
use crate::infer::flow::Flow;

/// The factors by which each step along the ray may be longer than the one before.
const GROWTH_FACTORS: [i64; 4] = [0, 1, 2, 3];
/// The symbols of the second iteration are numbered from here up.
const SECOND: Var = 1 << 22;

#[derive(Clone, Debug)]
pub struct Lasso {
    pub path: Path,
    /// The value of each coordinate when it starts.
    pub state: Vec<i128>,
    /// Whether the state changes, so that in C some value must overflow in the end.
    pub moves: bool,
}

/// A lasso on one of the paths. With `entry`, it starts where the coordinates have those values.
pub fn find(
    paths: &[Path],
    entry: Option<&[Poly]>,
    flow: &Flow,
    budget: &mut Budget,
) -> Option<Lasso> {
    for growth in GROWTH_FACTORS {
        for path in paths {
            if let Some(lasso) = on_path(path, entry, growth, flow, budget) {
                return Some(lasso);
            }
        }
    }
    None
}

pub fn on_path(
    path: &Path,
    entry: Option<&[Poly]>,
    growth: i64,
    flow: &Flow,
    budget: &mut Budget,
) -> Option<Lasso> {
    let mut system = System::of(path.conditions.iter().chain(&path.context));
    for (before, start) in path.before.iter().zip(entry.unwrap_or_default()) {
        system.add(&(before - start), true);
    }
    system.add_type_bounds(flow);
    repeat(&mut system, path, growth);
    let coordinates: Vec<&Poly> = path.before.iter().collect();
    Some(Lasso {
        state: system.solution(&coordinates, budget)?,
        path: path.clone(),
        moves: growth > 0,
    })
}

/// Each way to take two paths in a row, among those that the coordinates alone determine.
pub fn pairs(paths: &[Path]) -> Vec<Path> {
    let is_determined = |path: &&Path| {
        let is_given = |symbol: Var| path.before.iter().any(|before| before.mentions(symbol));
        let mut symbols = path
            .conditions
            .iter()
            .chain(&path.after)
            .flat_map(Poly::occurrences);
        path.opaque.is_none() && path.unread_line.is_none() && symbols.all(is_given)
    };
    let determined: Vec<&Path> = paths
        .iter()
        .filter(is_determined)
        .take(MAX_PAIRED_PATHS)
        .collect();
    let mut pairs = Vec::new();
    for first in &determined {
        pairs.extend(
            determined
                .iter()
                .filter_map(|second| in_a_row(first, second)),
        );
    }
    pairs
}

fn in_a_row(first: &Path, second: &Path) -> Option<Path> {
    let value_after_first = |symbol: Var| {
        let index = second
            .before
            .iter()
            .position(|before| before.as_var() == Some(symbol))?;
        first.after.get(index)
    };
    let later = |polys: &[Poly]| -> Option<Vec<Poly>> {
        polys
            .iter()
            .map(|poly| poly.substitute(value_after_first))
            .collect()
    };
    Some(Path {
        conditions: [first.conditions.clone(), later(&second.conditions)?].concat(),
        after: later(&second.after)?,
        ..first.clone()
    })
}

/// Requires a second iteration whose step is `growth` times the first, and in which no constraint
/// is nearer to failing. All further ones then follow by linearity. With 0, nothing changes.
fn repeat(system: &mut System, path: &Path, growth: i64) {
    let second = |poly: &Poly| poly.renamed(|symbol| SECOND + symbol);
    for (before, after) in path.before.iter().zip(&path.after) {
        let step = after - before;
        if growth == 0 {
            system.add(&step, true);
        } else {
            system.add(&(&second(before) - after), true);
            system.add(&(&second(&step) - &step.scaled(&growth.into())), true);
        }
    }
    if growth > 0 {
        for constraint in path.conditions.iter().chain(&path.context) {
            system.add(&(&second(constraint) - constraint), false);
        }
    }
}
