//! The cells between two indices of the loop are all on one side of one of its tests.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::contents::cuts::{direction, landmarks};
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::{Sketch, read_place};
use crate::infer::contents::sweep::{cell, positions, with_position};
use crate::infer::limits;
use crate::ir::{Access, Binder, Formula, Relation, Sort, Terms};

pub const RULE: Rule = Rule {
    name: "partition",
    stage: Stage::Partitions,
    role: Role::Step,
    guess,
    example: Example {
        program: r"
            /*@ requires n >= 0; ensures \forall integer p, q; 0 <= p < \result <= q < n ==> a[p] < a[q]; */
            int f(int *a, int n) {
                int front = 0;
                for (int i = 0; i < n; i++)
                    if (a[i] < 0) { int t = a[i]; a[i] = a[front]; a[front++] = t; }
                return front;
            }",
        clause: r"\forall integer k; front <= k < i ==> 0 <= a[k]",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let Some(binder) = Binder::open(0, Sort::Integer(None)) else {
        return Vec::new();
    };
    let bound = names.vars().bound(binder);
    let ranges = ranges(names, sketch, &bound);
    let mut tests: Vec<&Formula> = Vec::new();
    for test in &sketch.tests {
        if !tests.contains(&&test.negated())
            && names
                .vocabulary
                .cuts
                .has_room(&limits::PARTITION_TESTS, tests.len())
        {
            tests.push(test);
        }
    }
    let mut guesses = Vec::new();
    for test in tests {
        for sides in sides(names, sketch, test, &bound) {
            for range in &ranges {
                guesses.push(
                    sides
                        .iter()
                        .filter_map(|side| {
                            names.vars().forall(&[binder], &range.implies(side.clone()))
                        })
                        .collect(),
                );
            }
        }
    }
    guesses
}

/// The test and its opposite, of the cell at the bound variable. A strict one may be loosened.
fn sides(
    names: &mut Namer<'_>,
    sketch: &Sketch,
    test: &Formula,
    bound: &Poly,
) -> Vec<Vec<Formula>> {
    let reads = names
        .flow
        .vars
        .atoms_in(test)
        .into_iter()
        .filter_map(|atom| Some((atom, read_place(names, atom)?)));
    let is_moving = |place: &Access| {
        positions(names, place).iter().any(|index| {
            index
                .occurrences()
                .any(|var| sketch.cursor(var).is_some() || names.vocabulary.effects.changes(var))
        })
    };
    let reads: Vec<_> = reads.filter(|pair| is_moving(&pair.1)).collect();
    let mut found = Vec::new();
    for (atom, place) in reads {
        let anywhere = with_position(names, &place, place.indices().count() - 1, bound);
        let Some(claim) =
            cell(names, &anywhere).and_then(|cell| names.vars().replace_in(test, &[(atom, cell)]))
        else {
            continue;
        };
        for side in [claim.negated(), claim] {
            let loose = side
                .as_relation(Relation::NonNegative)
                .filter(|poly| poly.constant_term().is_negative());
            let loose = loose.map(|poly| Formula::non_negative(poly.plus(1)));
            found.push([side].into_iter().chain(loose).collect());
        }
    }
    found
}

/// From the start of an index to where it is, and from one index to another.
fn ranges(names: &mut Namer<'_>, sketch: &Sketch, bound: &Poly) -> Vec<Formula> {
    let mut marks: Vec<Poly> = Vec::new();
    for mark in landmarks(names, sketch) {
        if !marks.iter().any(|known| known.excess_over(&mark).is_some())
            && names
                .vocabulary
                .cuts
                .has_room(&limits::PARTITION_INDICES, marks.len())
        {
            marks.push(mark.filtered(|term| !term.is_one()));
        }
    }
    let mut ranges = Vec::new();
    for mark in &marks {
        if let Some(start) = names.vocabulary.at_entry(&mut names.flow.vars, mark) {
            let rising = [
                (start.clone(), mark.plus(-1)),
                (start.plus(1), mark.clone()),
            ];
            let falling = [
                (mark.plus(1), start.clone()),
                (mark.clone(), start.plus(-1)),
            ];
            let sides = match direction(names, sketch, mark) {
                Some(1) => rising.to_vec(),
                Some(_) => falling.to_vec(),
                None => [rising, falling].concat(),
            };
            for (low, high) in sides {
                ranges.push(Formula::between(&low, bound, &high));
            }
        }
        for other in marks.iter().filter(|other| *other != mark) {
            ranges.push(Formula::between(mark, bound, &other.plus(-1)));
            ranges.push(Formula::between(&mark.plus(1), bound, &other.plus(-1)));
        }
    }
    ranges
}
