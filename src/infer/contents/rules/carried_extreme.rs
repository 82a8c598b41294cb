//! A pass that swaps neighbours which are out of order carries the extreme of the cells passed
//! along with its index, as in bubble sort.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::{Sketch, Write};
use crate::infer::contents::sweep::{Sweep, cell};
use crate::ir::{Formula, Relation, Terms};

pub const RULE: Rule = Rule {
    name: "carried-extreme",
    stage: Stage::Goals,
    role: Role::Summary,
    guess,
    example: Example {
        program: r"
            void f(int *a, int n) {
                for (int j = 0; j < n; j++)
                    if (a[j] > a[j + 1]) { int t = a[j]; a[j] = a[j + 1]; a[j + 1] = t; }
            }",
        clause: r"\forall integer k; 0 <= k < j ==> a[k] <= a[j]",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    sketch
        .writes
        .iter()
        .filter_map(|write| guess_for(names, sketch, write))
        .collect()
}

/// The guess, if the write is the half of a swap that the index leaves behind.
fn guess_for(names: &mut Namer<'_>, sketch: &Sketch, write: &Write) -> Option<Guess> {
    let sweep = Sweep::of_place(names, sketch, &write.place)?;
    let here = cell(names, &write.place)?;
    let stepped: Vec<_> = sketch
        .cursors
        .iter()
        .map(|cursor| (cursor.var, Poly::var(cursor.var).plus(cursor.step)))
        .collect();
    let next = write
        .place
        .map_polys(|poly| names.vars().replace(poly, &stepped))?;
    let ahead = cell(names, &next)?;
    let behind = sweep.earlier_place(names, &write.place)?;
    let behind = cell(names, &behind)?;
    // The swap moves this cell on when `sign*(here - ahead)` is positive.
    let is_test = |poly: &&Poly| {
        poly.vars().len() == 2
            && poly.filtered(|term| !term.is_one()).normalized() == (&here - &ahead).normalized()
    };
    let test = write
        .condition
        .conjuncts()
        .iter()
        .filter_map(|test| test.as_relation(Relation::NonNegative))
        .find(is_test)?;
    let sign = test.sole_coefficient(here.as_var()?)?;
    let is_beaten = Formula::non_negative((&here - &behind).scaled(sign));
    Some(vec![sweep.for_all(names, &sweep.passed(0), &is_beaten)?])
}
