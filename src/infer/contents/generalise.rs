//! Turns a statement that should hold when a loop ends into ones that may hold all along.

use super::cuts::{
    Cut, Quantified, Side, applications, closing_gaps, integer_arguments, landmarks, progress,
    with_argument,
};
use super::naming::Namer;
use super::needs::clauses;
use super::sketch::Sketch;
use crate::algebra::{Poly, Var};
use crate::ir::{Application, Compound, Formula, Moment, Sort, Terms};

/// The statement about the part that the loop has done.
pub fn so_far(names: &mut Namer<'_>, sketch: &Sketch, statement: &Formula) -> Vec<Formula> {
    let mut forms = to_do(names, sketch, statement, Side::Done);
    for reached in limits_reached(names, sketch) {
        let replaced = [reached];
        forms.extend(names.vars().replace_in(statement, &replaced));
        if let Some(mut quantified) = Quantified::of(names, statement) {
            quantified.claim = names
                .vars()
                .replace_in(&quantified.claim, &replaced)
                .unwrap_or(quantified.claim);
            forms.extend(quantified.closed(names));
        }
    }
    distinct(forms, statement)
}

/// Each variable that limits the loop, with the moving value that equals it when the loop ends.
pub fn limits_reached(names: &Namer<'_>, sketch: &Sketch) -> Vec<(Var, Poly)> {
    let mut found = Vec::new();
    for gap in sketch.gaps(names) {
        for limit in gap.vars() {
            let value = gap.solve_for(limit).filter(|value| {
                value.is_integral() && !names.vocabulary.moving(&names.flow.vars, value).is_empty()
            });
            let is_regular = sketch.cursor(limit).is_some_and(|cursor| cursor.is_regular);
            if !is_regular && !names.flow.vars.is_pointer(limit) {
                found.extend(value.map(|value| (limit, value)));
            }
        }
    }
    found
}

/// The statement about one side of where the loop stands.
pub fn to_do(
    names: &mut Namer<'_>,
    sketch: &Sketch,
    statement: &Formula,
    side: Side,
) -> Vec<Formula> {
    let mut forms = Vec::new();
    for (at, case) in statement.disjuncts().iter().enumerate() {
        for changed in quantifier_cuts(names, sketch, case, side) {
            let mut cases = statement.disjuncts().to_vec();
            cases[at] = changed;
            forms.push(Formula::any(cases));
        }
    }
    for call in applications(names, statement) {
        for at in integer_arguments(names, &call.1) {
            let argument = &call.1.arguments[at];
            let values = match side {
                Side::Done => closing_gaps(names, sketch, argument),
                Side::ToDo => moved_starts(names, sketch, argument),
            };
            forms.extend(
                values
                    .into_iter()
                    .filter_map(|value| with_argument(names, statement, &call, at, value)),
            );
        }
    }
    distinct(forms, statement)
}

/// The statement with a range that ends at one of the loop's indices, give or take one.
pub fn around_landmarks(
    names: &mut Namer<'_>,
    sketch: &Sketch,
    statement: &Formula,
) -> Vec<Formula> {
    let mut marks = landmarks(names, sketch);
    let mut forms = Vec::new();
    if let Some(whole) = Quantified::of(names, statement) {
        // Bubble sort fills the array from its end, by the number of passes.
        let tops: Vec<Cut> = whole
            .binders
            .iter()
            .flat_map(|&binder| whole.own_limits(names, binder))
            .map(|own| own.1)
            .filter(|cut| cut.is_below)
            .collect();
        for turns in progress(names, sketch).into_iter().take(1) {
            marks.extend(tops.iter().map(|top| (&top.limit - &turns).plus(-1)));
        }
        for &binder in &whole.binders {
            for limit in marks.iter().flat_map(|mark| [mark.clone(), mark.plus(1)]) {
                for is_below in [true, false] {
                    let cut = Cut {
                        limit: limit.clone(),
                        is_below,
                    };
                    forms.extend(whole.cut(names, binder, &cut, false).closed(names));
                }
            }
        }
    }
    for call in applications(names, statement) {
        for at in integer_arguments(names, &call.1) {
            if names.flow.logic.functions[call.1.function].parameters[at].sort
                == Sort::Integer(None)
            {
                let values = marks.iter().flat_map(|mark| [mark.clone(), mark.plus(1)]);
                forms.extend(
                    values.filter_map(|value| with_argument(names, statement, &call, at, value)),
                );
            }
        }
    }
    distinct(forms, statement)
}

/// The statement, and each conjunct of its quantifier as a statement of its own.
pub fn parts(names: &mut Namer<'_>, statement: &Formula) -> Vec<Formula> {
    let mut parts = vec![statement.clone()];
    if let Some(whole) = Quantified::of(names, statement).filter(|whole| whole.holds) {
        for claim in clauses(&whole.claim)
            .into_iter()
            .filter(|claim| *claim != whole.claim)
        {
            parts.extend(
                Quantified {
                    claim,
                    ..whole.clone()
                }
                .closed(names),
            );
        }
    }
    parts
}

/// What `next` says beyond `now`, where a limit of its range has moved on by one.
pub fn next_instances(names: &mut Namer<'_>, now: &Formula, next: &Formula) -> Vec<Formula> {
    let (Some(now), Some(later)) = (Quantified::of(names, now), Quantified::of(names, next)) else {
        return vec![next.clone()];
    };
    let mut found = Vec::new();
    for &binder in &later.binders {
        let old = now.own_limits(names, binder);
        for (_, cut) in later
            .own_limits(names, binder)
            .into_iter()
            .filter(|own| old.iter().all(|other| other.1 != own.1))
        {
            let value = [(binder, cut.limit.plus(-i32::from(cut.is_below)))];
            let limits = later
                .limits
                .iter()
                .filter_map(|limit| names.vars().instantiate(limit, &value))
                .collect::<Vec<_>>();
            let limits = limits
                .into_iter()
                .filter(|limit| names.flow.vars.levels_of(limit).free != 0)
                .collect();
            let Some(claim) = names.vars().instantiate_in(&later.claim, &value) else {
                continue;
            };
            found.extend(
                Quantified {
                    limits,
                    claim,
                    ..later.clone()
                }
                .closed(names),
            );
        }
    }
    if found.is_empty() {
        vec![next.clone()]
    } else {
        found
    }
}

/// The application with the entry values among its arguments replaced by the variables that had them.
pub fn with_current_values(names: &mut Namer<'_>, call: &Application<Moment>) -> Vec<Poly> {
    let vocabulary = names.vocabulary;
    let is_roaming = |var: &Var| {
        names.flow.vars.is_pointer(*var)
            && vocabulary.effects.changes(*var)
            && vocabulary.can_write(&names.flow.vars, *var)
    };
    let roaming = vocabulary
        .effects
        .mentioned
        .iter()
        .copied()
        .filter(is_roaming)
        .filter(|var| !vocabulary.changing.contains(var));
    let variables: Vec<Var> = vocabulary.changing.iter().copied().chain(roaming).collect();
    let (mut all, mut calls) = (call.clone(), Vec::new());
    for (at, argument) in call.arguments.iter().enumerate() {
        let Some(value) = vocabulary
            .value(names.flow, argument)
            .map(|value| names.flow.plain(&value))
        else {
            continue;
        };
        let is_pointer = names.flow.logic.functions[call.function].parameters[at]
            .sort
            .is_pointer();
        for &var in variables
            .iter()
            .filter(|&&var| names.flow.vars.is_pointer(var) == is_pointer)
            .collect::<Vec<_>>()
        {
            let start = names.flow.read(&vocabulary.sites.entry.state, var);
            if names.flow.plain(&start) != value
                || names.flow.logic.functions[call.function].parameters[at].sort == Sort::Base
            {
                continue;
            }
            let mut one = call.clone();
            for changed in [&mut one, &mut all] {
                changed.arguments[at] = Poly::var(var);
                if is_pointer {
                    changed.arguments[at - 1] = Poly::var(names.flow.vars.base_of(var));
                }
            }
            calls.push(one);
        }
    }
    if all != *call && !calls.contains(&all) {
        calls.insert(0, all);
    }
    calls
        .into_iter()
        .filter_map(|call| names.vars().intern(Compound::Apply(call)))
        .collect()
}

fn quantifier_cuts(
    names: &mut Namer<'_>,
    sketch: &Sketch,
    literal: &Formula,
    side: Side,
) -> Vec<Formula> {
    let Some(whole) = Quantified::of(names, literal) else {
        return Vec::new();
    };
    let mut forms = Vec::new();
    for &binder in &whole.binders {
        let at_limits = if side == Side::Done {
            whole.cuts_at_limits(names, sketch, binder)
        } else {
            Vec::new()
        };
        for cut in whole
            .cuts_at_cells(names, sketch, binder, side)
            .iter()
            .chain(&at_limits)
        {
            forms.extend(whole.cut(names, binder, cut, false).closed(names));
            // A range that ends before the loop does has to keep its own limit.
            let has_own_limit = whole
                .own_limits(names, binder)
                .iter()
                .any(|own| own.1.is_below == cut.is_below);
            if has_own_limit
                && side == Side::Done
                && !at_limits
                    .iter()
                    .any(|other| other.limit.excess_over(&cut.limit).is_some())
            {
                forms.extend(whole.cut(names, binder, cut, true).closed(names));
            }
        }
    }
    if side == Side::Done && sketch.has_inner_loop && whole.binders.len() > 1 {
        forms.extend(square_so_far(names, sketch, whole));
    }
    forms
}

/// A statement about pairs of indices, with each of them below the loop's limit so far. A nest that
/// runs over a triangle has then done all those pairs.
fn square_so_far(names: &mut Namer<'_>, sketch: &Sketch, mut whole: Quantified) -> Option<Formula> {
    for binder in whole.binders.clone() {
        let cuts = whole.cuts_at_limits(names, sketch, binder);
        let cut = cuts.iter().find(|cut| cut.is_below)?;
        whole = whole.cut(names, binder, cut, false);
    }
    whole.closed(names)
}

/// Values that start as `value` and move with a cursor, if one starts within a step of it.
fn moved_starts(names: &mut Namer<'_>, sketch: &Sketch, value: &Poly) -> Vec<Poly> {
    let mut found = Vec::new();
    for cursor in sketch
        .cursors
        .iter()
        .filter(|cursor| names.flow.vars.is_integer(cursor.var))
        .collect::<Vec<_>>()
    {
        let own = Poly::var(cursor.var);
        let Some(start) = names.vocabulary.at_entry(&mut names.flow.vars, &own) else {
            continue;
        };
        if (value - &start)
            .as_integer()
            .is_some_and(|distance| distance.abs() <= 1)
        {
            found.extend([&own + &(value - &start), own]);
        }
    }
    found
}

fn distinct(forms: Vec<Formula>, original: &Formula) -> Vec<Formula> {
    let mut kept = Vec::new();
    for form in forms {
        if form != *original && !kept.contains(&form) {
            kept.push(form);
        }
    }
    kept
}
