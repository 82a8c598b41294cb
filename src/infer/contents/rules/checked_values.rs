//! What the body has tested, or been promised, of the values that it stores holds of the cells that
//! it has passed. Such a value often has no other name, as when a call returns it.

use super::{Example, Guess, Role, Rule, Stage};
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::{Sketch, Write, read_place};
use crate::infer::contents::sweep::{Sweep, cell};
use crate::infer::flow::{Definition, Kind};
use crate::ir::{Formula, Terms};

pub const RULE: Rule = Rule {
    name: "checked-values",
    stage: Stage::Code,
    role: Role::Step,
    guess,
    example: Example {
        program: r"
            /*@ assigns \nothing; */ int next(void);
            /*@ ensures \result >= 0; */
            int f(void) {
                int starts[9], ends[9], total = 0;
                for (int i = 0; i < 9; i++) {
                    int start = next(), end = next();
                    if (end < start) return 0;
                    starts[i] = start;
                    ends[i] = end;
                }
                for (int i = 0; i < 9; i++) total += ends[i] - starts[i];
                return total;
            }",
        clause: r"\forall integer k; 0 <= k < i ==> starts[k] <= ends[k]",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut facts = Vec::new();
    for write in &sketch.writes {
        facts.extend(name_by_cell(names, write));
    }
    let mut guesses = Vec::new();
    for write in &sketch.writes {
        let Some(sweep) = Sweep::of_place(names, sketch, &write.place) else {
            continue;
        };
        for fact in facts.iter().chain(&learned(names, write)) {
            let atoms = names.flow.vars.atoms_in(fact);
            let is_written = |atom| read_place(names, atom).is_some_and(|it| it == write.place);
            if atoms.into_iter().any(is_written) {
                guesses.extend(sweep.always(names, fact, 0).map(|claim| vec![claim]));
            }
        }
    }
    names.stored_values.clear();
    guesses
}

/// Lets the cell stand for the unknown value that a write stores. If an earlier cell already does,
/// gives the equation between the two.
fn name_by_cell(names: &mut Namer<'_>, write: &Write) -> Option<Formula> {
    let (None, Some((_, Some(stored)))) = (&write.value, &write.store) else {
        return None;
    };
    let cell = cell(names, &write.place)?;
    if let Some(value) = names.term(stored) {
        return Some(Formula::equal(&cell, &value));
    }
    let mut symbol = stored.as_var()?;
    if let Definition::Wrap(value, _) = names.flow.definition(symbol) {
        names.stored_values.push((symbol, cell.clone()));
        symbol = value.as_var()?;
    }
    names.stored_values.push((symbol, cell));
    None
}

/// The promises on the way to a write or to the end of the iteration, and the tests there that only
/// a stored value lets a clause state.
fn learned(names: &mut Namer<'_>, write: &Write) -> Vec<Formula> {
    let sites = &names.vocabulary.sites;
    let ends = write.store.iter().map(|store| store.0);
    let mut stated = Vec::new();
    for end in ends.chain(sites.back.iter().map(|back| back.point)) {
        if !names.stored_values.is_empty() {
            stated.extend(names.conditions(sites.head.point, end));
        }
        for point in names.flow.chain(end, sites.head.point) {
            if let Kind::Contract(promise) = &names.flow.points[point].kind {
                stated.push(promise.clone());
            }
        }
    }
    let mut facts = Vec::new();
    for part in stated.iter().flat_map(Formula::conjuncts) {
        facts.extend(names.formula(part).filter(|fact| !facts.contains(fact)));
    }
    facts
}
