//! Elevation: which monomials to try next, within the budget or the degree that was asked for.

use super::Elevation;
use super::system::System;
use crate::algebra::{Monomial, Var};

/// The monomials of one level when no degree was asked for: by weight, at degree 2, and above it.
const MAX_WEIGHTED: usize = 400;
const MAX_QUADRATIC: usize = 140;
const MAX_HIGHER: usize = 60;
const MAX_AUTOMATIC_DEGREE: u32 = 4;
const MAX_AUTOMATIC_WORK: usize = 300_000;
const WORK_PER_VARIABLE: usize = 1000;
/// The monomials of one level when a degree was asked for.
const MAX_REQUESTED: usize = 20_000;
/// No exponent may outgrow the packing of monomials.
const MAX_DEGREE: u32 = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level {
    pub max_degree: u32,
    /// `None` if only the degree counts.
    pub max_weight: Option<u32>,
}

impl Level {
    pub const LINEAR: Self = Self::of_degree(1);

    const fn of_degree(max_degree: u32) -> Self {
        Self {
            max_degree,
            max_weight: None,
        }
    }
}

/// The level to try after those that are `done`, unless there is nothing left to find.
pub fn next(search: &Elevation, group: &[Var], done: &[Level]) -> Option<Level> {
    let system = &search.system;
    let has_conditions = system.bodies.iter().any(|body| !body.conditions.is_empty());
    let live: Vec<Var> = group
        .iter()
        .copied()
        .filter(|&var| !system.is_eliminated(var))
        .collect();
    if search.is_finished(group) || (system.only_translates(&live) && !has_conditions) {
        return None;
    }
    let degree = done
        .iter()
        .filter(|level| level.max_weight.is_none())
        .map(|level| level.max_degree)
        .max()?
        + 1;
    if let Some(limit) = search.degree {
        return (degree <= limit.min(MAX_DEGREE)
            && !search.images.is_exhausted()
            && search
                .unfinished_degree
                .is_none_or(|short| degree <= short + 2))
        .then_some(Level::of_degree(degree));
    }
    if search.images.work > MAX_AUTOMATIC_WORK + WORK_PER_VARIABLE * system.changing.len() {
        return None;
    }
    let reached = done
        .iter()
        .filter_map(|level| level.max_weight)
        .max()
        .unwrap_or(1);
    let open = live.iter().filter(|var| !search.solved.contains(var));
    match open
        .map(|&var| system.order.weight_of(var))
        .filter(|&weight| weight > reached)
        .min()
    {
        Some(weight) => Some(Level {
            max_degree: weight,
            max_weight: Some(weight),
        }),
        None if degree == 2
            || (degree <= MAX_AUTOMATIC_DEGREE && search.has_unexplained(group)) =>
        {
            Some(Level::of_degree(degree))
        }
        None => None,
    }
}

/// The monomials of a level, ascending. `None` if there are too many.
pub fn basis(
    system: &System,
    group: &[Var],
    level: Level,
    is_requested: bool,
) -> Option<Vec<Monomial>> {
    let limit = match (level.max_weight, level.max_degree) {
        (_, 1) => usize::MAX,
        _ if is_requested => MAX_REQUESTED,
        (Some(_), _) => MAX_WEIGHTED,
        (None, 2) => MAX_QUADRATIC,
        _ => MAX_HIGHER,
    };
    let live: Vec<Var> = group
        .iter()
        .copied()
        .filter(|&var| !system.is_eliminated(var))
        .collect();
    let (factors, pointers): (Vec<Var>, Vec<Var>) =
        live.iter().partition(|&&var| system.takes_part(var, level));
    let all = [system.parameters(&live, false, level), factors].concat();
    let mut basis = system.order.monomials(
        &all,
        level.max_weight.unwrap_or(u32::MAX),
        level.max_degree,
        limit,
    )?;
    basis.extend(pointers.into_iter().map(Monomial::var));
    Some(basis)
}
