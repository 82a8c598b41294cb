//! The loop takes the steps of a recursive definition: what is left to do is the same application,
//! with its arguments moved as one unfolding moves them, once for each iteration.

use super::accumulator::with_accumulator;
use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::{Poly, Var};
use crate::infer::contents::claims::claims;
use crate::infer::contents::cuts::{applications, progress};
use crate::infer::contents::generalise::with_current_values;
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::Sketch;
use crate::ir::{Application, Compound, Formula, Moment, Sort, Terms};

pub const RULE: Rule = Rule {
    name: "rest-of-recursion",
    stage: Stage::Variations,
    role: Role::Lead,
    guess,
    example: Example {
        program: r"
            /*@ logic integer sum(int *a, integer n) = n <= 0 ? 0 : a[0] + sum(a + 1, n - 1); */
            /*@ requires n >= 0; ensures \result == sum(a, n); */
            long f(int *a, int n) { long s = 0; for (int i = 0; i < n; i++) s += a[i]; return s; }",
        clause: r"s == sum(a, n) - sum(a + i, n - i)",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut calls = Vec::new();
    for claim in claims(names, sketch) {
        for call in applications(names, &claim.statement) {
            let is_offset = call.1.sort.is_pointer();
            if names.flow.is_recursive(call.1.function) && !is_offset && !calls.contains(&call) {
                calls.push(call);
            }
        }
    }
    let mut guesses = Vec::new();
    for (atom, call) in calls {
        let whole = Poly::var(atom);
        let turns = progress(names, sketch).into_iter().next();
        let stepped = turns
            .as_ref()
            .and_then(|turns| after_steps(names, &call, turns));
        if call.sort == Sort::Truth {
            for rest in stepped.into_iter().chain(with_current_values(names, &call)) {
                let [rest, whole] = [rest, whole.clone()].map(Formula::holds);
                guesses.extend([vec![whole.implies(rest.clone())], vec![rest.implies(whole)]]);
            }
        } else if call.sort == Sort::Base {
            for rest in with_current_values(names, &call).into_iter().chain(stepped) {
                guesses.extend(same_pointer(names, &rest, atom).map(|claim| vec![claim]));
            }
        } else if let (Some(rest), Some(turns)) = (stepped, turns) {
            guesses.push(vec![Formula::equal(&rest, &whole)]);
            guesses.push(vec![Formula::equal(&(&turns + &rest), &whole)]);
            for update in sketch
                .updates
                .iter()
                .filter(|update| names.flow.vars.is_integer(update.var))
                .collect::<Vec<_>>()
            {
                guesses.extend(with_accumulator(names, sketch, update.var, &rest, &whole));
            }
        }
    }
    guesses
}

/// That two applications give one pointer. Each is given by its base.
fn same_pointer(names: &Namer<'_>, rest: &Poly, whole: Var) -> Option<Formula> {
    let offset = |base: Var| names.flow.vars.pointer_of(base).map(Poly::var);
    Some(Formula::all([
        Formula::equal(rest, &Poly::var(whole)),
        Formula::equal(&offset(rest.as_var()?)?, &offset(whole)?),
    ]))
}

/// The application after some unfoldings, if each adds fixed numbers to the arguments.
fn after_steps(names: &mut Namer<'_>, call: &Application<Moment>, turns: &Poly) -> Option<Poly> {
    let logic = names.flow.logic.clone();
    let function = &logic.functions[call.function];
    let mut atoms = Vec::new();
    for poly in function.meaning.polys() {
        names.flow.vars.collect_atoms(poly, &mut atoms);
    }
    let inner = atoms
        .into_iter()
        .find_map(|atom| match &**names.flow.vars.compound(atom)? {
            Compound::Apply(inner) if inner.function == call.function => Some(inner.clone()),
            _ => None,
        })?;
    let mut moved = call.clone();
    for (at, &parameter) in function.parameters.iter().enumerate() {
        let step = inner.arguments[at].excess_over(&names.vars().bound(parameter))?;
        moved.arguments[at] = &call.arguments[at] + &turns.scaled(&step);
    }
    names.vars().intern(Compound::Apply(moved))
}
