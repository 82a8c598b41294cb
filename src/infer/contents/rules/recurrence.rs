//! A cell that is computed from its neighbour, or from itself, has a closed form.
//!
//! The cell that the write reads is one more variable of the loop, whose next value is what the
//! write stores. The search for equalities then solves for it.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::{Poly, Var};
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::{Cursor, Sketch, Write, read_place};
use crate::infer::contents::sweep::{Sweep, cell, term_with_old_cells};
use crate::infer::equalities::{self, Problem};
use crate::ir::{Formula, Terms};

pub const RULE: Rule = Rule {
    name: "recurrence",
    stage: Stage::Code,
    role: Role::Lead,
    guess,
    example: Example {
        program: r"
            /*@ requires 0 <= m < n; ensures a[m] == (m + 1)*(m + 1); */
            void f(int *a, int n, int m) {
                a[0] = 1;
                for (int i = 1; i < n; i++) a[i] = a[i - 1] + 2*i + 1;
            }",
        clause: r"\forall integer k; 0 <= k < i ==> a[k] == k*k + 2*k + 1",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let Some(counter) = sketch
        .cursors
        .iter()
        .find(|cursor| cursor.is_regular && names.flow.vars.is_integer(cursor.var))
    else {
        return Vec::new();
    };
    sketch
        .writes
        .iter()
        .filter_map(|write| guess_for(names, sketch, counter, write))
        .collect()
}

fn guess_for(
    names: &mut Namer<'_>,
    sketch: &Sketch,
    counter: &Cursor,
    write: &Write,
) -> Option<Guess> {
    let own = Poly::var(counter.var);
    let stepped = |by: i128| [(counter.var, own.plus(by * counter.step))];
    let behind = write
        .place
        .map_polys(|poly| names.vars().replace(poly, &stepped(-1)))?;
    let previous = cell(names, &behind)?.as_var()?;
    let forms: Vec<(Var, Poly)> = sketch
        .closed_forms
        .iter()
        .filter(|pair| pair.0 != counter.var)
        .cloned()
        .collect();
    let value = names.vars().replace(write.value.as_ref()?, &forms)?;
    let is_followed = |var: Var| {
        var == previous
            || var == counter.var
            || !names
                .flow
                .vars
                .any_inside(var, &|leaf| names.vocabulary.effects.changes(leaf))
    };
    if !value.mentions(previous) || !value.occurrences().all(is_followed) {
        return None;
    }
    let mut start = names.vocabulary.at_entry(&mut names.flow.vars, &own)?;
    let at_start = [(counter.var, start.clone())];
    // Another write to the same place may seed the sequence in the first iteration.
    let mut seed = None;
    for other in sketch
        .writes
        .iter()
        .filter(|other| !write.condition.is_true() && other.place.is_same_array(&write.place))
    {
        if names
            .vars()
            .replace_in(&other.condition, &at_start)?
            .is_true()
        {
            seed = Some(names.vars().replace(other.value.as_ref()?, &at_start)?);
        }
    }
    let has_seed = seed.is_some();
    let first = match seed {
        Some(seed) => {
            start = start.plus(counter.step);
            seed
        }
        None => first_value(names, previous)?,
    };
    let form = closed_form(names, (counter, start.clone()), (previous, first), value)?;
    if behind == write.place {
        let is_closed = Formula::equal(&Poly::var(previous), &form);
        return Some(vec![if has_seed {
            Formula::any([Formula::equal(&own, &start.plus(-counter.step)), is_closed])
        } else {
            is_closed
        }]);
    }
    let claim = Formula::equal(
        &cell(names, &write.place)?,
        &names.vars().replace(&form, &stepped(1))?,
    );
    let sweep = Sweep::of_place(names, sketch, &write.place)?;
    Some(
        [1, 0]
            .into_iter()
            .skip(usize::from(has_seed))
            .filter_map(|extra| sweep.always(names, &claim, extra))
            .collect(),
    )
}

/// What a cell holds when the loop starts: the value stored before it, or else a read at its entry.
fn first_value(names: &mut Namer<'_>, cell: Var) -> Option<Poly> {
    let vocabulary = names.vocabulary;
    let value = names.flow.evaluate(
        &Poly::var(cell),
        &vocabulary.sites.entry.state,
        Some(vocabulary.id),
    )?;
    let stored = value
        .as_var()
        .and_then(|read| crate::infer::contents::known_reads::last_stored(names.flow, read));
    let value = stored.unwrap_or(value);
    let is_stored = !value
        .occurrences()
        .any(|symbol| names.flow.compound(symbol).is_some());
    if is_stored && let Some(named) = names.term(&value) {
        return vocabulary.at_entry(&mut names.flow.vars, &named);
    }
    let place = read_place(names, cell)?;
    let place = place.map_polys(|poly| vocabulary.at_entry(&mut names.flow.vars, poly))?;
    let first = crate::infer::contents::sweep::cell(names, &place)?;
    term_with_old_cells(names, &first, |_| true)
}

/// The cell as a polynomial in the counter. Each comes with its first value.
fn closed_form(
    names: &Namer<'_>,
    (counter, start): (&Cursor, Poly),
    (cell, first): (Var, Poly),
    next: Poly,
) -> Option<Poly> {
    let mut variables = [
        (
            counter.var,
            start,
            Poly::var(counter.var).plus(counter.step),
        ),
        (cell, first, next),
    ];
    variables.sort_by_key(|variable| variable.0);
    let entry: Vec<Poly> = variables
        .iter()
        .map(|variable| variable.1.clone())
        .collect();
    let problem = Problem {
        changing: variables.iter().map(|variable| variable.0).collect(),
        bodies: vec![(
            variables
                .iter()
                .map(|variable| variable.2.clone())
                .collect(),
            Vec::new(),
        )],
        entry_terms: entry
            .iter()
            .flat_map(Poly::vars)
            .filter(|&var| names.flow.vars.is_entry(var))
            .collect(),
        entry,
        tested: vec![counter.var],
        ..Problem::default()
    };
    equalities::find(&problem, None, None)
        .found
        .iter()
        .find_map(|equality| equality.poly.solve_for(cell))
}
