//! Takes the unknown values out of a loop's bodies, and the variables that they drive.

use super::system::{Problem, Update};
use crate::algebra::{Poly, Var};
use crate::infer::unknowns::is_unknown;
use rustc_hash::FxHashMap;

/// Solves the path's equations for unknowns where it can. The rest remain as conditions.
pub fn without_determined_unknowns(values: &[Poly], equations: &[Poly]) -> Update {
    let mut update = Update {
        values: values.to_vec(),
        conditions: equations.to_vec(),
    };
    loop {
        let solve = |(at, equation): (usize, &Poly)| {
            let unknowns = equation
                .vars()
                .into_iter()
                .rev()
                .filter(|&var| is_unknown(var));
            unknowns
                .into_iter()
                .find_map(|var| Some((equation.degree(), at, var, equation.solve_for(var)?)))
        };
        let Some((_, at, var, value)) =
            update.conditions.iter().enumerate().filter_map(solve).min()
        else {
            break;
        };
        update.conditions.remove(at);
        for poly in update
            .values
            .iter_mut()
            .chain(&mut update.conditions)
            .filter(|poly| poly.mentions(var))
        {
            if let Some(replaced) = poly.replace(var, &value) {
                *poly = replaced;
            }
        }
    }
    update
        .conditions
        .retain(|condition| !condition.is_constant());
    update
}

/// The positions of the variables to follow. One whose new value has an unknown that occurs
/// nowhere else can become anything, and is then an unknown to the others.
pub fn tracked(problem: &Problem, bodies: &[Update]) -> (Vec<usize>, Vec<(Var, Var)>) {
    let mut lost: FxHashMap<Var, Var> = problem.excluded.iter().map(|&var| (var, var)).collect();
    let mut kept: Vec<usize> = (0..problem.changing.len())
        .filter(|&at| !lost.contains_key(&problem.changing[at]))
        .collect();
    let mut left_out = Vec::new();
    loop {
        let before = kept.len();
        for body in bodies {
            let mut users: FxHashMap<Var, usize> = FxHashMap::default();
            for poly in kept
                .iter()
                .map(|&at| &body.values[at])
                .chain(&body.conditions)
            {
                for var in poly.vars() {
                    *users.entry(var).or_default() += 1;
                }
            }
            kept.retain(|&at| {
                let is_own_unknown =
                    |var: &Var| (is_unknown(*var) || lost.contains_key(var)) && users[var] == 1;
                let Some(unknown) = body.values[at].vars().into_iter().find(is_own_unknown) else {
                    return true;
                };
                let cause = lost.get(&unknown).copied().unwrap_or(unknown);
                lost.insert(problem.changing[at], cause);
                left_out.push((problem.changing[at], cause));
                false
            });
        }
        if kept.len() == before {
            left_out.sort_unstable();
            return (kept, left_out);
        }
    }
}
