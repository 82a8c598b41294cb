//! Picks a small generating set from the equalities that were found.

use super::system::System;
use crate::algebra::factor::split;
use crate::algebra::ideal::Ideal;
use crate::algebra::{Poly, Var};
use crate::infer::limits::{Cuts, UNSOLVED_EQUALITIES};
use rustc_hash::FxHashSet;

const MAX_FACTORED_TERMS: usize = 30;
const MAX_RECHECKED: usize = 6;
/// Above this size, solving for variables would make the polynomials explode.
const MAX_SOLVED_TERMS: usize = 200;

/// Closed forms first, then whatever is not in the ideal of those before it.
pub fn minimal(system: &System, mut found: Vec<Poly>, cuts: &Cuts) -> Vec<Poly> {
    // Closed forms for all variables but a counter generate the whole ideal.
    let led: FxHashSet<Var> = found
        .iter()
        .filter_map(|poly| leading_variable(system, poly))
        .collect();
    let mut open = system.changing.clone().filter(|var| !led.contains(var));
    if open.next().is_some_and(|var| system.is_counter(var)) && open.next().is_none() {
        let mut seen = FxHashSet::default();
        found.retain(|poly| leading_variable(system, poly).is_some_and(|var| seen.insert(var)));
    }
    found.sort_by_cached_key(|poly| {
        let is_solved = system.subject(poly).is_some();
        (
            !is_solved,
            !is_solved && system.mentions_entry_term(poly),
            poly.degree(),
            system.mentions_entry_term(poly),
            system.subject(poly),
            poly.terms().len(),
        )
    });
    let (mut kept, mut subjects): (Vec<Poly>, FxHashSet<_>) = Default::default();
    let (mut ideal, mut inserted, mut unsolved) = (Ideal::default(), 0, 0);
    let solves = found.iter().map(|poly| poly.terms().len()).sum::<usize>() <= MAX_SOLVED_TERMS;

    for poly in found {
        if !leading_variable(system, &poly).is_some_and(|var| subjects.insert(var)) {
            for earlier in &kept[inserted..] {
                if solves {
                    ideal.insert(earlier, 0)
                } else {
                    ideal.insert_graded(earlier)
                }
            }
            inserted = kept.len();
            if !cuts.has_room(&UNSOLVED_EQUALITIES, unsolved) || ideal.contains(&poly) {
                continue;
            }
            unsolved += 1;
        }
        kept.push(poly);
    }
    if solves && unsolved > 1 {
        // A later equality may imply an earlier one. Those with more variables go first.
        let mut doubtful: Vec<Poly> = kept
            .iter()
            .filter(|poly| system.subject(poly).is_none())
            .cloned()
            .collect();
        doubtful.sort_by_key(|poly| std::cmp::Reverse(poly.vars().len()));
        for poly in doubtful.iter().take(MAX_RECHECKED) {
            let mut others = Ideal::default();
            for other in kept.iter().filter(|&other| other != poly) {
                others.insert(other, 0);
            }
            if others.reduce(poly).0.is_zero() {
                kept.retain(|other| other != poly);
            }
        }
    }
    kept.sort_by_key(Poly::degree);
    kept
}

/// Whether an equality only says that one of a few cases holds, or that a variable takes one of a
/// few values. The orbit of one invertible body counts as a whole, even if it lies on two curves.
pub fn lists_cases(system: &System, poly: &Poly) -> bool {
    let changing = poly
        .vars()
        .into_iter()
        .filter(|&var| system.is_changing(var))
        .collect::<Vec<_>>();
    let is_one_block = |block: &super::solvability::Block| {
        changing
            .iter()
            .all(|&var| block.vars.contains(&system.names[var as usize]))
    };
    let is_one_orbit = system.bodies.len() == 1 && system.blocks.iter().any(is_one_block);
    poly.degree() > 1
        && system.subject(poly).is_none()
        && (changing.len() == 1
            || (!is_one_orbit && poly.terms().len() <= MAX_FACTORED_TERMS && split(poly).is_some()))
}

/// The variable that an equation is solved for, if no other term outranks it.
fn leading_variable(system: &System, poly: &Poly) -> Option<Var> {
    poly.leading(&system.order)?
        .0
        .as_var()
        .filter(|&var| system.subject(poly) == Some(var))
}
