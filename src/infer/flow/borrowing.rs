//! The pointers that a loop sets only from each other, as a binary search sets `high = middle`.
//!
//! If they all start in one object, they stay in it, and can be followed like pointers that only
//! step. This module guesses which they are, and each attempt proves the guess before it searches.

use super::LoopEffects;
use crate::algebra::Var;
use crate::ir::{Elements, Function, Operation, Sort, Stmt, Storage};
use rustc_hash::FxHashMap;

/// The bases that the statements of a loop change, but perhaps only to the value that they have.
pub(super) fn borrowed_bases(
    function: &Function,
    body: &[Stmt],
    effects: &LoopEffects,
) -> Vec<Var> {
    let copies = copied_bases(function, body);
    let mut bases = Vec::from_iter(copies.iter().map(|copy| copy.0));
    bases.retain(|&base| effects.changes(base) && is_private_cursor(function, base));
    bases.sort_unstable();
    bases.dedup();
    loop {
        let is_steady = |source: Var| !effects.changes(source) || bases.contains(&source);
        let strays =
            |copy: &&(Var, Option<Var>)| bases.contains(&copy.0) && !copy.1.is_some_and(is_steady);
        let Some(&(stray, _)) = copies.iter().find(strays) else {
            break;
        };
        bases.retain(|&base| base != stray);
    }
    bases.retain(|&base| {
        let object = function.vars.root_object(base);
        object.is_some_and(|object| !effects.declared.contains(&object))
    });
    bases
}

/// Each assignment to the base of a pointer variable, with the variable that it copies, if any.
fn copied_bases(function: &Function, body: &[Stmt]) -> Vec<(Var, Option<Var>)> {
    let (vars, mut copies) = (&function.vars, Vec::new());
    let mut held: FxHashMap<Var, Var> = FxHashMap::default();
    for statement in body {
        let Stmt::Assign(var, Operation::Exact(value)) = statement else {
            continue;
        };
        let source = value.as_var().map(|it| *held.get(&it).unwrap_or(&it));
        if matches!(vars[*var].storage, Storage::Temporary) {
            held.extend(source.map(|source| (*var, source)));
        } else if vars[*var].sort == Sort::Base {
            copies.push((*var, source.filter(|&it| vars.location(it).is_some())));
        }
    }
    copies
}

/// WP cannot show that a pointer to structures which is set from another stays aligned with its
/// own start. One that lives in memory has other ways to change.
fn is_private_cursor(function: &Function, base: Var) -> bool {
    let vars = &function.vars;
    let location = vars.location(base);
    vars[vars.offset_of(base)].sort == Sort::Offset(Elements::Scalars)
        && location.is_some_and(|it| !it.is_in_memory(&function.objects))
}
