//! Where control may go from each statement of a loop: back to its head, or out of it.

use crate::ir::{Label, LoopId, Stmt};
use rustc_hash::FxHashSet;

/// For each statement of a loop, whether the loop may repeat after it.
pub fn repeating(statements: &[Stmt]) -> Vec<bool> {
    if statements
        .iter()
        .any(|statement| matches!(statement, Stmt::Reentry(_)))
    {
        return vec![true; statements.len()];
    }
    let mut repeats = vec![false; statements.len()];
    let (mut live, mut live_labels) = (false, FxHashSet::default());
    for (at, statement) in statements.iter().enumerate().rev() {
        match statement {
            Stmt::LoopEnd(_) => live = true,
            Stmt::Stop => live = false,
            Stmt::Jump(target) => live = live_labels.contains(target),
            Stmt::Branch { target, .. } => live |= live_labels.contains(target),
            Stmt::Label(label) if live => drop(live_labels.insert(*label)),
            _ => {}
        }
        repeats[at] = live;
    }
    repeats
}

/// For each statement of a loop's body, whether the loop may be left after it before it repeats.
/// With it come the inner loops from whose head it may.
pub fn leaving(body: &[Stmt]) -> (Vec<bool>, FxHashSet<LoopId>) {
    let mut leaves = vec![false; body.len()];
    let mut inner_loops = FxHashSet::default();
    loop {
        let known = inner_loops.len();
        // Jumps go forward, so a target that is not among these is outside the loop or leads there.
        let (mut live, mut staying) = (false, FxHashSet::<Label>::default());
        for (at, statement) in body.iter().enumerate().rev() {
            match statement {
                Stmt::LoopEnd(id) => live = inner_loops.contains(id),
                Stmt::LoopStart(id) if live => drop(inner_loops.insert(*id)),
                Stmt::Stop => live = true,
                Stmt::Jump(target) => live = !staying.contains(target),
                Stmt::Branch { target, .. } => live |= !staying.contains(target),
                Stmt::Label(label) if !live => drop(staying.insert(*label)),
                _ => {}
            }
            leaves[at] = live;
        }
        // The end of an inner loop leads to its head, about which this pass may have learnt.
        if inner_loops.len() == known {
            return (leaves, inner_loops);
        }
    }
}
