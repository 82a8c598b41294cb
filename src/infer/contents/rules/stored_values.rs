//! What was known of each value as it was stored holds of the cells that a write has passed.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::{Sketch, Write};
use crate::infer::contents::sweep::{Sweep, cell, positions};
use crate::ir::{Formula, Terms};

pub const RULE: Rule = Rule {
    name: "stored-values",
    stage: Stage::Code,
    role: Role::Step,
    guess,
    example: Example {
        program: r"
            /*@ ensures \result >= 0; */
            int f(int *a, int n) {
                int kept[100], count = 0, sum = 0;
                for (int i = 0; i < n && count < 100; i++) if (a[i] > 9) kept[count++] = a[i];
                for (int j = 0; j < count; j++) sum += kept[j];
                return sum;
            }",
        clause: r"\forall integer k; 0 <= k < count ==> 10 <= kept[k]",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut guesses = Vec::new();
    for write in &sketch.writes {
        guesses.extend(guess_for(names, sketch, write).unwrap_or_default());
    }
    guesses
}

fn guess_for(names: &mut Namer<'_>, sketch: &Sketch, write: &Write) -> Option<Vec<Guess>> {
    let sweep = Sweep::of_place(names, sketch, &write.place)?;
    let value = write.value.as_ref()?;
    let place = sweep.earlier_place(names, &write.place)?;
    let stored = cell(names, &place)?;
    let bounds = sketch.bounds.iter().cloned().map(Formula::non_negative);
    let known: Vec<Formula> = write
        .condition
        .conjuncts()
        .iter()
        .chain(&sketch.guards)
        .cloned()
        .chain(bounds)
        .collect();
    let mut claims = Vec::new();
    let varying = value
        .vars()
        .into_iter()
        .filter(|&var| names.vocabulary.varies(&names.flow.vars, var));
    for source in varying.collect::<Vec<_>>() {
        let Some(in_terms_of_cell) = (value - &stored)
            .solve_for(source)
            .filter(Poly::is_integral)
        else {
            continue;
        };
        for fact in known
            .iter()
            .filter(|fact| fact.mentions(|var| var == source))
        {
            claims.extend(fact.map_polys(|poly| poly.replace(source, &in_terms_of_cell)));
        }
    }
    if value
        .vars()
        .iter()
        .all(|&var| !names.flow.vars.is_beyond_arithmetic(var))
    {
        claims.extend([
            Formula::less(&stored, value),
            Formula::at_most(&stored, value),
            Formula::at_most(value, &stored),
        ]);
    }
    let mut guesses: Vec<Guess> = claims
        .iter()
        .map(|claim| {
            sweep
                .for_all(names, &sweep.passed(0), claim)
                .into_iter()
                .collect()
        })
        .collect();
    guesses.extend(last_stored(names, sketch, write, &sweep));
    Some(guesses)
}

/// A variable that is stored in each iteration equals the cell behind the index.
fn last_stored(
    names: &mut Namer<'_>,
    sketch: &Sketch,
    write: &Write,
    sweep: &Sweep,
) -> Option<Guess> {
    let holder = sketch
        .updates
        .iter()
        .find(|update| Some(&update.value) == write.value.as_ref())?;
    let counter = positions(names, &write.place)
        .iter()
        .flat_map(Poly::vars)
        .find_map(|var| sketch.cursor(var))?;
    let one_back = [(counter.var, Poly::var(counter.var).plus(-counter.step))];
    let behind = write
        .place
        .map_polys(|poly| names.vars().replace(poly, &one_back))?;
    let is_equal = Formula::equal(&Poly::var(holder.var), &cell(names, &behind)?);
    Some(vec![
        is_equal.clone(),
        Formula::any([Formula::equal(&sweep.index, &sweep.start), is_equal]),
    ])
}
