//! A cursor that stops at some content cannot pass a cell that is known to hold it, such as a
//! sentinel or the end of a string.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::{Poly, Var};
use crate::infer::contents::cuts::{applications, direction};
use crate::infer::contents::naming::Namer;
use crate::infer::contents::needs::unfoldings;
use crate::infer::contents::sketch::{Sketch, read_place};
use crate::infer::contents::sweep::{positions, simplified};
use crate::ir::{Access, Block, Compound, Formula, Terms};

pub const RULE: Rule = Rule {
    name: "terminator",
    stage: Stage::Goals,
    role: Role::Termination,
    guess,
    example: Example {
        program: r"
            /*@ requires s[last] == 0; */
            int f(char *s, unsigned last) { unsigned i = 0; while (s[i]) i++; return i; }",
        clause: r"i <= last",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let tested = tested_places(names, sketch);
    let mut guesses = Vec::new();
    for place in tested {
        let Some(index) = positions(names, &place).pop() else {
            continue;
        };
        let index = simplified(names, sketch, &index);
        let Some(direction) = direction(names, sketch, &index) else {
            continue;
        };
        for end in known_ends(names, sketch, &place) {
            let bound = |slack: i32| {
                Formula::non_negative((&end - &index).scaled(&direction.into()).plus(slack))
            };
            guesses.push(vec![bound(0), bound(1)]);
        }
    }
    guesses
}

/// The cells whose contents stop the loop, or stop the cursor that is at them.
fn tested_places(names: &Namer<'_>, sketch: &Sketch) -> Vec<Access> {
    let vars = &names.flow.vars;
    let mut atoms = Vec::from_iter(sketch.guards.iter().flat_map(|it| vars.atoms_in(it)));
    for update in &sketch.updates {
        let is_at_cursor = |&atom: &Var| vars.any_inside(atom, &|var| var == update.var);
        if sketch.cursor(update.var).is_some() {
            atoms.extend(
                vars.atoms_in(&update.condition)
                    .into_iter()
                    .filter(is_at_cursor),
            );
        }
    }
    let places = atoms.into_iter().filter_map(|atom| read_place(names, atom));
    places.collect()
}

/// The indices at which the facts before the loop say something of an array, and the lengths that
/// logic functions give it.
fn known_ends(names: &mut Namer<'_>, sketch: &Sketch, array: &Access) -> Vec<Poly> {
    let mut ends = Vec::new();
    for fact in &sketch.entry_facts {
        let Some(unfolded) = unfoldings(names.flow, fact).pop() else {
            continue;
        };
        for part in unfolded.conjuncts() {
            let Some(part) = names.formula(part) else {
                continue;
            };
            for atom in names.flow.vars.atoms_in(&part) {
                if let Some(Compound::Read(_, place, _)) =
                    names.flow.vars.compound(atom).map(|it| &**it)
                    && place.is_same_array(array)
                    && names.flow.vars.levels(atom).free == 0
                {
                    ends.extend(positions(names, place).pop());
                }
            }
            for (atom, call) in applications(names, &part) {
                let is_length = call.arguments.len() == 2 && names.flow.vars.is_integer(atom);
                if is_length && array.block == Block::Pointee(call.arguments[0].clone()) {
                    ends.push(Poly::var(atom));
                }
            }
        }
    }
    ends.extend(last_store(names, array));
    ends.sort();
    ends.dedup();
    ends
}

/// The index of the last store to the array before the loop, which may have planted a sentinel.
fn last_store(names: &mut Namer<'_>, array: &Access) -> Option<Poly> {
    let version = names
        .flow
        .view(names.vocabulary.sites.entry.state.memory, array.area());
    let crate::infer::flow::Version::Store { target, .. } =
        &*names.flow.memory.versions[version].clone()
    else {
        return None;
    };
    let place = names
        .place(target)
        .filter(|place| place.is_same_array(array))?;
    positions(names, &place).pop()
}
