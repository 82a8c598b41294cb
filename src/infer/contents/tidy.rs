//! Brings a guess into the one form in which it is checked and printed, whichever rule made it.

use super::cuts::Quantified;
use super::naming::Namer;
use super::sweep::positions;
use crate::algebra::Poly;
use crate::ir::{Compound, Formula, Moment, Storage, Terms};

pub struct Tidied {
    pub formula: Formula,
    /// Conditions on the scalars under which one of its `\forall` cases has an empty range.
    pub empty_ranges: Vec<Formula>,
}

pub fn tidied(names: &mut Namer<'_>, guess: Formula) -> Tidied {
    let guess = with_one_label(names, &guess).unwrap_or(guess);
    let (mut cases, mut empty_ranges) = (Vec::new(), Vec::new());
    for case in guess.disjuncts() {
        let Some(whole) = Quantified::of(names, case) else {
            cases.push(case.clone());
            continue;
        };
        let whole = with_plain_index(names, &whole).unwrap_or(whole);
        if whole.holds {
            empty_ranges.extend(emptiness(names, &whole));
        }
        cases.push(whole.closed(names).unwrap_or_else(|| case.clone()));
    }
    Tidied {
        formula: Formula::any(cases),
        empty_ranges,
    }
}

/// Writes `\at(x, Pre)` for `\at(x, LoopEntry)` where they are one value, so that the two cancel.
fn with_one_label(names: &mut Namer<'_>, guess: &Formula) -> Option<Formula> {
    let mut renaming = Vec::new();
    for atom in names.flow.vars.atoms_in(guess) {
        let Storage::At(Moment::LoopEntry, var) = names.flow.vars[atom].storage else {
            continue;
        };
        let object = names.flow.vars.root_object(var)?;
        if !names.flow.objects[object].is_known_at_start() {
            continue;
        }
        // Both halves of a pointer must keep to one label.
        let pointer = names.flow.vars.pointer_of(var).unwrap_or(var);
        let base = if names.flow.vars.is_pointer(pointer) {
            names.flow.vars.base_of(pointer)
        } else {
            pointer
        };
        let start = names.flow.start.clone();
        let is_unmoved = [base, pointer].into_iter().all(|half| {
            let entry = names.flow.read(&names.vocabulary.sites.entry.state, half);
            names.flow.plain(&entry) == names.flow.read(&start, half)
        });
        if is_unmoved {
            renaming.push((atom, Poly::var(names.vars().at_function_entry(var))));
        }
    }
    names.vars().replace_in(guess, &renaming)
}

/// Shifts or mirrors a bound variable that no cell has as its plain index, so that `a[k - 1]` and
/// `a[n - k]` become `a[k]`. WP's provers find the instances of a quantifier by its cells, and cannot
/// match through a sum.
fn with_plain_index(names: &mut Namer<'_>, whole: &Quantified) -> Option<Quantified> {
    let [binder] = whole.binders[..] else {
        return None;
    };
    let bound = names.vars().bound(binder);
    let mut indices = Vec::new();
    for atom in names.flow.vars.atoms_in(&whole.claim) {
        if let Some(Compound::Read(_, place, _)) = names.flow.vars.compound(atom).map(|it| &**it) {
            indices.extend(positions(names, place));
        }
    }
    let vars = &names.flow.vars;
    let is_steady = |distance: &Poly| {
        vars.levels_of(distance).free == 0 && names.vocabulary.moving(vars, distance).is_empty()
    };
    let size = |distance: &Poly| {
        (
            !distance.is_constant(),
            distance.as_integer().map(i128::abs),
        )
    };
    let shifts = indices.iter().map(|index| index - &bound);
    let mut mirrors = indices.iter().map(|index| index + &bound);
    let renamed = match shifts.filter(is_steady).min_by_key(size) {
        Some(distance) => &bound - &distance,
        None => &mirrors.find(is_steady)? - &bound,
    };
    let binding = [(binder, renamed)];
    let limits = whole
        .limits
        .iter()
        .map(|limit| names.vars().instantiate(limit, &binding))
        .collect::<Option<_>>()?;
    let claim = names.vars().instantiate_in(&whole.claim, &binding)?;
    Some(Quantified {
        limits,
        claim,
        ..whole.clone()
    })
}

/// For each pair of limits that enclose a bound variable, that they leave no value between them.
fn emptiness(names: &Namer<'_>, whole: &Quantified) -> Vec<Formula> {
    let mut conditions = Vec::new();
    for (at, first) in whole.limits.iter().enumerate() {
        for second in &whole.limits[..at] {
            let room = first + second;
            if names.flow.vars.levels_of(&room).free == 0
                && !room
                    .occurrences()
                    .any(|var| names.flow.vars.is_beyond_arithmetic(var))
            {
                conditions.push(Formula::non_negative(room).negated());
            }
        }
    }
    conditions
}
