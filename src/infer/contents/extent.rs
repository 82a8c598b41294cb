//! Guesses at how large and how small a value can be, from the types and the facts about its cells.

use super::naming::Namer;
use super::needs::unfoldings;
use super::sketch::{Sketch, read_place};
use crate::algebra::{Poly, Var};
use crate::ir::{Compound, Formula, Part, Relation, Sort, Terms};

/// The limits of a wider type make bounds that no proof needs.
const MAX_TYPE_LIMIT: i128 = 1 << 32;

/// Steady limits for a value, each with whether it is an upper one.
pub fn extents_of(names: &mut Namer<'_>, sketch: &Sketch, value: &Poly) -> Vec<(Poly, bool)> {
    let varying: Vec<Var> = value
        .vars()
        .into_iter()
        .filter(|&var| names.vocabulary.varies(&names.flow.vars, var))
        .collect();
    let mut corners = vec![value.clone()];
    for var in varying {
        let Some([low, high]) = range_of(names, sketch, var) else {
            return Vec::new();
        };
        corners = corners
            .iter()
            .flat_map(|corner| {
                [&low, &high].map(|end| end.as_ref().and_then(|end| corner.replace(var, end)))
            })
            .flatten()
            .collect();
        corners.truncate(16);
    }
    let numbers: Option<Vec<_>> = corners.iter().map(Poly::as_constant).collect();
    match numbers {
        Some(numbers) => {
            let ends = numbers
                .iter()
                .min()
                .map(|low| (low, false))
                .into_iter()
                .chain(numbers.iter().max().map(|high| (high, true)));
            ends.map(|(end, is_upper)| (Poly::constant(end.clone()), is_upper))
                .collect()
        }
        None => corners
            .into_iter()
            .flat_map(|corner| [(corner.clone(), false), (corner, true)])
            .collect(),
    }
}

/// The least and the greatest value of an atom, as far as they are known.
fn range_of(names: &mut Namer<'_>, sketch: &Sketch, atom: Var) -> Option<[Option<Poly>; 2]> {
    let mut range = match names.flow.vars[atom].sort {
        Sort::Integer(Some((bounds, _))) => [bounds.min, bounds.max]
            .map(|end| (end.abs() <= MAX_TYPE_LIMIT).then(|| Poly::constant(end))),
        _ => [None, None],
    };
    let mut limits: Vec<(Var, Poly)> = Vec::new();
    match names.flow.vars.compound(atom).map(|it| (**it).clone()) {
        Some(Compound::Read(..)) => limits = cell_limits(names, sketch, atom),
        Some(Compound::Division(_, divisor, Part::Remainder)) => {
            range = [Some(Poly::zero()), Some(divisor.plus(-1))]
        }
        Some(Compound::Bits(_, _, mask)) if mask.is_constant() => {
            range = [Some(Poly::zero()), Some(mask)]
        }
        Some(Compound::Conditional(_, first, second, _)) => {
            let ends = [first.as_constant()?, second.as_constant()?];
            range =
                [ends.iter().min(), ends.iter().max()].map(|end| end.cloned().map(Poly::constant));
        }
        Some(_) => {}
        None => {
            let guards = sketch
                .guards
                .iter()
                .filter_map(|guard| guard.as_relation(Relation::NonNegative));
            limits.extend(
                sketch
                    .bounds
                    .iter()
                    .chain(guards)
                    .map(|bound| (atom, bound.clone())),
            );
        }
    }
    for (own, limit) in limits {
        let end = limit
            .solve_for(own)
            .filter(|end| end.is_integral() && names.flow.vars.levels_of(end).free == 0);
        if let Some(end) =
            end.filter(|end| names.vocabulary.moving(&names.flow.vars, end).is_empty())
        {
            range[usize::from(limit.sole_coefficient(own)?.is_negative())] = Some(end);
        }
    }
    Some(range)
}

/// The comparisons that the facts before the loop make of the cells of the same array.
fn cell_limits(names: &mut Namer<'_>, sketch: &Sketch, cell: Var) -> Vec<(Var, Poly)> {
    let Some(array) = read_place(names, cell) else {
        return Vec::new();
    };
    let mut limits = Vec::new();
    for fact in sketch.entry_facts.iter().rev() {
        let Some(unfolded) = unfoldings(names.flow, fact).pop() else {
            continue;
        };
        for part in unfolded.conjuncts() {
            let Some(part) = names.formula_in_present(part) else {
                continue;
            };
            let vars = &names.flow.vars;
            let bodies = vars.atoms_in(&part).into_iter().filter_map(|atom| {
                match &**vars.compound(atom)? {
                    Compound::Forall(_, body) => body.disjuncts().last(),
                    _ => None,
                }
            });
            for atom in bodies
                .flat_map(Formula::atoms)
                .filter(|atom| atom.relation != Relation::NonZero)
            {
                let is_cell = |&var: &Var| matches!(vars.compound(var).map(|it| &**it), Some(Compound::Read(_, place, _)) if place.is_same_array(&array));
                for own in atom.poly.vars().into_iter().filter(is_cell) {
                    limits.push((own, atom.poly.clone()));
                    limits.extend((atom.relation == Relation::Zero).then(|| (own, -&atom.poly)));
                }
            }
        }
    }
    limits
}
