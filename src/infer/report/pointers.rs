//! The clauses that tell WP where a stepping pointer is.

use crate::acsl::print::Printer;
use crate::algebra::{Poly, Var};
use crate::infer::selection::{Reach, SteppingPointer};
use crate::infer::vocabulary::Vocabulary;
use crate::ir::{Elements, Formula, Relation, Sort, Step};

/// `is_mentioned` tells whether any clause of the loop speaks of the pointer.
pub fn clauses(
    printer: &Printer<'_>,
    stepping: &SteppingPointer,
    is_mentioned: bool,
) -> Vec<String> {
    let mut texts = Vec::from_iter(same_object(printer, stepping, is_mentioned));
    match &stepping.reach {
        Reach::Distances(distances) => {
            let same = |&distance: &i128| same_cell(printer, stepping, &Poly::constant(distance));
            texts.extend(distances.iter().filter_map(same));
        }
        Reach::Anywhere => texts.extend(same_cells(printer, stepping)),
    }
    texts
}

/// Whether an equation already says where a pointer is, counted from one that stays put.
pub fn is_placed(
    printer: &Printer<'_>,
    vocabulary: &Vocabulary<'_>,
    formulas: &[&Formula],
    pointer: Var,
) -> bool {
    let mut equations = formulas
        .iter()
        .filter_map(|formula| formula.as_relation(Relation::Zero));
    equations.any(|equation| {
        // Beside a cell or a length, the two are written as a difference, which places neither.
        !equation
            .occurrences()
            .any(|var| printer.vars.is_beyond_arithmetic(var))
            && printer
                .equated_pointers(equation)
                .is_some_and(|(subject, anchor)| {
                    subject == pointer && !vocabulary.varies(printer.vars, anchor)
                })
    })
}

/// Says that a pointer is in the object in which it started.
fn same_object(
    printer: &Printer<'_>,
    &SteppingPointer { pointer, start, .. }: &SteppingPointer,
    is_mentioned: bool,
) -> Option<String> {
    // WP does not know otherwise that a pointer to structures moves by whole elements.
    if is_mentioned && printer.vars[pointer].sort == Sort::Offset(Elements::Aggregates) {
        let own = printer.variable(pointer)?;
        // Nor can it subtract the address of a named object.
        let start = match printer.vars.is_named_address(start) {
            true => format!("\\at({own}, LoopEntry)"),
            false => printer.variable(start)?,
        };
        return Some(format!("{own} == {start} + ({own} - {start})"));
    }
    let [own, first] = [pointer, start].map(|var| printer.variable(printer.vars.base_of(var)));
    Some(format!("{} == {}", own?, first?))
}

/// `*p == s[p - s]`, or the same of a neighbour.
fn same_cell(printer: &Printer<'_>, stepping: &SteppingPointer, distance: &Poly) -> Option<String> {
    let cell = |pointer: Var, index: Poly| {
        printer.place(
            &printer.variable(pointer)?,
            true,
            &[Step::index(index, None)],
        )
    };
    let own = cell(stepping.pointer, distance.clone())?;
    let indexed = cell(stepping.array, &position(stepping) + distance)?;
    Some(format!("{own} == {indexed}"))
}

fn same_cells(printer: &Printer<'_>, stepping: &SteppingPointer) -> Option<String> {
    let bound = printer.bound_names.first()?;
    let [own, array] = [stepping.pointer, stepping.array].map(|pointer| {
        let name = printer.variable(pointer)?;
        Some(match name.starts_with(['*', '&']) {
            true => format!("({name})"),
            false => name,
        })
    });
    let position = printer.poly(&position(stepping))?;
    Some(format!(
        "\\forall integer {bound}; {}[{bound}] == {}[{position} + {bound}]",
        own?, array?
    ))
}

fn position(stepping: &SteppingPointer) -> Poly {
    &Poly::var(stepping.pointer) - &Poly::var(stepping.array)
}
