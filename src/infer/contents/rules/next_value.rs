//! A goal that relates the cells of an array to each other already relates those written to the
//! value that comes next, as in a merge.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::{Poly, Var};
use crate::infer::contents::claims::claims;
use crate::infer::contents::cuts::{Cut, Quantified};
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::{Sketch, Write, is_about_contents};
use crate::infer::contents::sweep::{Sweep, positions};
use crate::ir::{Compound, Formula, Moment, Terms};

pub const RULE: Rule = Rule {
    name: "next-value",
    stage: Stage::Code,
    role: Role::Step,
    guess,
    example: Example {
        program: r"
            /*@ requires \separated(a + (0 .. n - 1), c + (0 .. n - 1));
                requires \forall integer p, q; 0 <= p <= q < n ==> a[p] <= a[q];
                ensures \forall integer p, q; 0 <= p <= q < \result ==> c[p] <= c[q]; */
            int f(int *a, int n, int *c) {
                int count = 0;
                for (int i = 0; i < n; i++) if (a[i] != 7) c[count++] = a[i];
                return count;
            }",
        clause: r"i < n ==> \forall integer k; 0 <= k < count ==> c[k] <= a[i]",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut guesses = Vec::new();
    for claim in claims(names, sketch) {
        let Some(whole) = Quantified::of(names, &claim.statement).filter(|whole| whole.holds)
        else {
            continue;
        };
        for write in &sketch.writes {
            let is_in_array = |&atom: &Var| {
                let read = names.flow.vars.compound(atom).map(|it| &**it);
                matches!(read, Some(Compound::Read(Moment::Here, place, _)) if place.is_same_array(&write.place))
            };
            let cells: Vec<Var> = names
                .flow
                .vars
                .atoms_in(&whole.claim)
                .into_iter()
                .filter(is_in_array)
                .collect();
            if cells.len() > 1 {
                guesses.extend(
                    cells
                        .into_iter()
                        .filter_map(|cell| guess_for(names, sketch, &whole, write, cell)),
                );
            }
        }
    }
    guesses
}

/// The claim with one of its cells as the one that the write is about to fill.
fn guess_for(
    names: &mut Namer<'_>,
    sketch: &Sketch,
    whole: &Quantified,
    write: &Write,
    cell: Var,
) -> Option<Guess> {
    let (value, sweep) = (
        write.value.as_ref()?,
        Sweep::of_place(names, sketch, &write.place)?,
    );
    let Compound::Read(_, pattern, _) = &*names.flow.vars.compound(cell)?.clone() else {
        return None;
    };
    let (pattern, index) = (
        positions(names, pattern).pop()?,
        positions(names, &write.place).pop()?,
    );
    let (bound, binder) = pattern
        .occurrences()
        .find_map(|var| Some((var, names.flow.vars.binder(var)?)))?;
    let binding = [(binder, (&pattern - &index).solve_for(bound)?)];
    let claim = names
        .vars()
        .replace_in(&whole.claim, &[(cell, value.clone())])?;
    let claim = names.vars().instantiate_in(&claim, &binding)?;
    let limits: Vec<Poly> = whole
        .limits
        .iter()
        .filter_map(|limit| names.vars().instantiate(limit, &binding))
        .collect();
    let limits = limits
        .into_iter()
        .filter(|limit| names.flow.vars.levels_of(limit).free != 0)
        .collect();
    let mut written = Quantified {
        limits,
        claim,
        ..whole.clone()
    };
    let cut = Cut {
        limit: index.plus(i32::from(sweep.step < 0)),
        is_below: sweep.step > 0,
    };
    for &other in whole.binders.iter().filter(|&&other| other != binder) {
        written = written.cut(names, other, &cut, false);
    }
    let sources = names.flow.vars.leaves(value);
    let has_next = |guard: &&Formula| {
        !is_about_contents(names, guard) && guard.mentions(|var| sources.contains(&var))
    };
    let mut excuses: Vec<Formula> = sketch
        .guards
        .iter()
        .filter(has_next)
        .map(Formula::negated)
        .collect();
    if whole.binders.len() == 1 {
        excuses.push(Formula::equal(&sweep.index, &sweep.start));
    }
    Some(vec![Formula::any(
        excuses.into_iter().chain([written.closed(names)?]),
    )])
}
