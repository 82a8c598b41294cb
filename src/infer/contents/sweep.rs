//! From a statement about one iteration to one about all the iterations so far.

use super::naming::Namer;
use super::sketch::{Sketch, read_place};
use crate::algebra::{Poly, Rational, Var};
use crate::ir::{
    Access, Binder, Block, Compound, Content, Formula, Moment, Part, Sort, Step, Terms,
};

/// The values that a moving index has had, as the range of a bound variable.
#[derive(Clone, Debug)]
pub struct Sweep {
    pub binder: Binder,
    /// The bound variable.
    pub bound: Poly,
    /// The index now, and when the loop started.
    pub index: Poly,
    pub start: Poly,
    pub step: i128,
    /// The value of each variable in the iteration that had the bound variable as its index.
    values: Vec<(Var, Poly)>,
    /// That the index took the value, if it skips some.
    pub stride: Formula,
}

impl Sweep {
    /// The sweep of an index, or of a counter that it follows if it moves by more than one.
    pub fn of(names: &mut Namer<'_>, sketch: &Sketch, index: &Poly) -> Option<Self> {
        let index = simplified(names, sketch, index);
        let moving = names.vocabulary.moving(&names.flow.vars, &index);
        let cursors: Option<Vec<_>> = moving.iter().map(|&var| sketch.cursor(var)).collect();
        let cursors = cursors.filter(|cursors| !cursors.is_empty())?;
        let next: Vec<(Var, Poly)> = cursors
            .iter()
            .map(|cursor| (cursor.var, Poly::var(cursor.var).plus(cursor.step)))
            .collect();
        let step = (&names.vars().replace(&index, &next)? - &index).as_integer();
        let is_regular = cursors.iter().all(|cursor| cursor.is_regular);
        match step {
            Some(step @ (1 | -1)) if is_regular || cursors.len() == 1 => {
                Self::by(names, sketch, index, step)
            }
            _ if !is_regular => Self::by(names, sketch, index, step?.signum()),
            _ => {
                let is_counter = |var: Var| {
                    sketch
                        .cursor(var)
                        .is_some_and(|it| it.is_regular && it.step.abs() == 1)
                        && names.flow.vars.is_integer(var)
                };
                match moving
                    .iter()
                    .chain(&names.vocabulary.changing)
                    .copied()
                    .find(|&var| is_counter(var))
                {
                    Some(counter) => Self::by(
                        names,
                        sketch,
                        Poly::var(counter),
                        sketch.cursor(counter)?.step,
                    ),
                    None => Self::by(names, sketch, index, step?),
                }
            }
        }
    }

    /// The sweep of the first index of a place that moves.
    pub fn of_place(names: &mut Namer<'_>, sketch: &Sketch, place: &Access) -> Option<Self> {
        positions(names, place)
            .iter()
            .find_map(|index| Self::of(names, sketch, index))
    }

    /// The sweep of the first cell in a formula that moves, or else of a counter in it.
    pub fn of_formula(names: &mut Namer<'_>, sketch: &Sketch, formula: &Formula) -> Option<Self> {
        let atoms = names.vars().atoms_in(formula);
        let places: Vec<Access> = atoms
            .iter()
            .filter_map(|&atom| read_place(names, atom))
            .collect();
        let is_regular = |sweep: &Self| {
            sweep
                .index
                .occurrences()
                .all(|var| sketch.cursor(var).is_none_or(|it| it.is_regular))
        };
        let mut sweeps: Vec<Self> = places
            .iter()
            .filter_map(|place| Self::of_place(names, sketch, place))
            .collect();
        for &atom in atoms.iter().filter(|&&atom| sketch.cursor(atom).is_some()) {
            if names.flow.vars.is_integer(atom) {
                sweeps.extend(Self::of(names, sketch, &Poly::var(atom)));
            }
        }
        sweeps
            .into_iter()
            .min_by_key(|sweep| (!is_regular(sweep), sweep.index.terms().len()))
    }

    /// `None` if the step is zero, as it is where the moves of two cursors cancel.
    fn by(names: &mut Namer<'_>, sketch: &Sketch, index: Poly, step: i128) -> Option<Self> {
        if step == 0 {
            return None;
        }
        let binder = Binder::open(0, Sort::Integer(None))?;
        let bound = names.vars().bound(binder);
        let start = names.vocabulary.at_entry(&mut names.flow.vars, &index)?;
        let turns = (&bound - &start).scaled(&Rational::fraction(1, step));
        let is_regular = index
            .occurrences()
            .all(|var| sketch.cursor(var).is_none_or(|it| it.is_regular));
        let mut values = Vec::new();
        for cursor in &sketch.cursors {
            if is_regular && cursor.is_regular {
                let first = names
                    .vocabulary
                    .at_entry(&mut names.flow.vars, &Poly::var(cursor.var))?;
                values.push((cursor.var, &first + &turns.scaled(&cursor.step.into())));
            } else if !is_regular
                && values.is_empty()
                && let Some(value) = (&index - &bound).solve_for(cursor.var)
            {
                values.push((cursor.var, value));
            }
        }
        for (var, form) in &sketch.closed_forms {
            if values.iter().all(|pair| pair.0 != *var)
                && let Some(value) = names.vars().replace(form, &values)
            {
                values.push((*var, value));
            }
        }
        let mut stride = Formula::TRUE;
        if step.abs() > 1 {
            let modulus = Poly::constant(step.abs());
            stride = match start.as_integer() {
                Some(first @ 0..) if step > 0 => Formula::zero(
                    names
                        .vars()
                        .division(bound.clone(), modulus, Part::Remainder)
                        .plus(-(first % step)),
                ),
                Some(first) => Formula::zero(names.vars().division(
                    bound.plus(-first.rem_euclid(step.abs())),
                    modulus,
                    Part::Remainder,
                )),
                None => Formula::zero(names.vars().division(
                    &bound - &start,
                    modulus,
                    Part::Remainder,
                )),
            };
        }
        Some(Self {
            binder,
            bound,
            index,
            start,
            step,
            values,
            stride,
        })
    }

    /// The formula as it was in the iteration of the bound variable.
    pub fn earlier(&self, names: &mut Namer<'_>, formula: &Formula) -> Option<Formula> {
        names.vars().replace_in(formula, &self.values)
    }

    pub fn earlier_place(&self, names: &mut Namer<'_>, place: &Access) -> Option<Access> {
        place.map_polys(|poly| names.vars().replace(poly, &self.values))
    }

    /// The values that the index has passed, and `extra` more before its start.
    pub fn passed(&self, extra: i128) -> Formula {
        let range = match self.step > 0 {
            true => [
                Formula::at_most(&self.start.plus(-extra), &self.bound),
                Formula::less(&self.bound, &self.index),
            ],
            false => [
                Formula::less(&self.index, &self.bound),
                Formula::at_most(&self.bound, &self.start.plus(extra)),
            ],
        };
        Formula::all(range.into_iter().chain([self.stride.clone()]))
    }

    /// The values that the index has now and may still get, if a guard on the counters limits them.
    pub fn ahead(&self, names: &mut Namer<'_>, sketch: &Sketch) -> Option<Formula> {
        let mut limits = Vec::new();
        for gap in sketch.gaps(names) {
            let gap = names.vars().replace(&gap, &self.values)?;
            let slope = gap.sole_coefficient(self.bound.as_var()?);
            if let Some(slope) = slope
                && names.vocabulary.moving(&names.flow.vars, &gap).is_empty()
            {
                let is_rising = slope.is_positive() == (self.step > 0);
                limits.push(Formula::non_negative(
                    if is_rising { -&gap } else { gap.clone() }.plus(-1),
                ));
            }
        }
        if limits.is_empty() {
            return None;
        }
        match self.step > 0 {
            true => limits.insert(0, Formula::at_most(&self.index, &self.bound)),
            false => limits.push(Formula::at_most(&self.bound, &self.index)),
        }
        Some(Formula::all(limits))
    }

    /// That a formula about one iteration held in each so far.
    pub fn always(&self, names: &mut Namer<'_>, formula: &Formula, extra: i128) -> Option<Formula> {
        let claim = self.earlier(names, formula)?;
        self.for_all(names, &self.passed(extra), &claim)
    }

    /// That it held in one of them.
    pub fn once(&self, names: &mut Namer<'_>, formula: &Formula, extra: i128) -> Option<Formula> {
        Some(self.always(names, &formula.negated(), extra)?.negated())
    }

    /// `\forall k; range ==> claim`, if the claim uses `k`.
    pub fn for_all(
        &self,
        names: &mut Namer<'_>,
        range: &Formula,
        claim: &Formula,
    ) -> Option<Formula> {
        if !claim.mentions(|var| names.flow.vars.levels(var).free & self.binder.levels().free != 0)
        {
            return None;
        }
        names
            .vars()
            .forall(&[self.binder], &range.implies(claim.clone()))
    }
}

/// An index with its pointers and followers in terms of the counters, where equalities allow.
pub fn simplified(names: &mut Namer<'_>, sketch: &Sketch, index: &Poly) -> Poly {
    let is_wanted = |pair: &&(Var, Poly)| {
        pair.1.is_linear()
            && pair.1.is_integral()
            && (names.flow.vars.is_pointer(pair.0) || sketch.cursor(pair.0).is_none())
    };
    let forms: Vec<(Var, Poly)> = sketch
        .closed_forms
        .iter()
        .filter(is_wanted)
        .cloned()
        .collect();
    let index = names
        .vars()
        .replace(index, &forms)
        .unwrap_or_else(|| index.clone());
    let index = with_one_start(names, &index);
    names
        .vocabulary
        .without_addresses(&mut names.flow.vars, &index)
}

/// Cancels `\at(p, LoopEntry) - \at(p, Pre)` and its like, where WP knows the distance.
fn with_one_start(names: &mut Namer<'_>, index: &Poly) -> Poly {
    let is_start = |var: Var| {
        names.flow.vars.is_pointer(var) && !names.vocabulary.varies(&names.flow.vars, var)
    };
    let starts = index.filtered(|term| term.as_var().is_some_and(is_start));
    let distance = names
        .vocabulary
        .value(names.flow, &starts)
        .map(|value| names.flow.plain(&value));
    match distance.filter(Poly::is_constant) {
        Some(distance) => &(index - &starts) + &distance,
        None => index.clone(),
    }
}

/// The indices of a place as a clause writes them, without the offset of its pointer.
pub fn positions(names: &Namer<'_>, place: &Access) -> Vec<Poly> {
    let mut indices: Vec<Poly> = place.indices().cloned().collect();
    if let (Some(first), Some(anchor)) = (indices.first_mut(), anchor(names, place)) {
        *first = &*first - &anchor;
    }
    indices
}

/// The same array at another index in one of its dimensions.
pub fn with_position(names: &Namer<'_>, place: &Access, dimension: usize, index: &Poly) -> Access {
    let index = match anchor(names, place) {
        Some(anchor) if dimension == 0 => index + &anchor,
        _ => index.clone(),
    };
    let mut moved = place.clone();
    if let Some(Step::Index { low, high, .. }) = moved
        .steps
        .iter_mut()
        .filter(|step| matches!(step, Step::Index { .. }))
        .nth(dimension)
    {
        (*low, *high) = (index.clone(), index);
    }
    moved
}

/// The first and last index in each dimension of a region.
pub fn extents(names: &Namer<'_>, region: &Access) -> Vec<(Poly, Poly)> {
    let widths = region.steps.iter().filter_map(|step| match step {
        Step::Index { low, high, .. } => Some(high - low),
        Step::Field { .. } => None,
    });
    positions(names, region)
        .into_iter()
        .zip(widths)
        .map(|(low, width)| (low.clone(), &low + &width))
        .collect()
}

fn anchor(names: &Namer<'_>, place: &Access) -> Option<Poly> {
    let Block::Pointee(base) = &place.block else {
        return None;
    };
    Some(Poly::var(names.flow.vars.pointer_of(base.as_var()?)?))
}

/// The number that a place holds now.
pub fn cell(names: &mut Namer<'_>, place: &Access) -> Option<Poly> {
    cell_at(names, place, Moment::Here)
}

/// The number that it held when the loop started.
pub fn old_cell(names: &mut Namer<'_>, place: &Access) -> Option<Poly> {
    let (place, moment) = old_place(names, place)?;
    cell_at(names, &place, moment)
}

/// That a place still holds the number or the pointer that it held when the loop started.
pub fn is_unchanged(names: &mut Namer<'_>, place: &Access) -> Option<Formula> {
    let halves = match place.content {
        _ if place.is_range() => return None,
        Content::Scalar(sort @ Sort::Integer(_), _) => vec![sort],
        Content::Scalar(sort @ Sort::Offset(_), _) => vec![Sort::Base, sort],
        _ => return None,
    };
    let (old, moment) = old_place(names, place)?;
    let (vars, mut equations) = (names.vars(), Vec::new());
    for sort in halves {
        let now = vars.intern(Compound::Read(Moment::Here, place.clone(), sort))?;
        let before = vars.intern(Compound::Read(moment, old.clone(), sort))?;
        equations.push(Formula::equal(&now, &before));
    }
    Some(Formula::all(equations))
}

/// The place as a clause writes it inside the label of the loop's start, and that label.
fn old_place(names: &mut Namer<'_>, place: &Access) -> Option<(Access, Moment)> {
    let moment = names.entry_moment(place);
    // The pointers and indices that are read on the way may as well be read then, if they stay put.
    let (mut atoms, mut earlier) = (Vec::new(), Vec::new());
    place
        .polys()
        .for_each(|poly| names.flow.vars.collect_atoms(poly, &mut atoms));
    for atom in atoms {
        if let Some(Compound::Read(Moment::Here, inner, sort)) =
            names.flow.vars.compound(atom).map(|it| (**it).clone())
            && !names.vocabulary.changes_area(inner.area())
            && names.entry_moment(&inner) == moment
        {
            earlier.push((
                atom,
                names.vars().intern(Compound::Read(moment, inner, sort))?,
            ));
        }
    }
    let place = place.map_polys(|poly| names.vars().replace(poly, &earlier))?;
    Some((place, moment))
}

fn cell_at(names: &mut Namer<'_>, place: &Access, moment: Moment) -> Option<Poly> {
    let (Content::Scalar(sort @ Sort::Integer(_), _), false) = (place.content, place.is_range())
    else {
        return None;
    };
    names
        .vars()
        .intern(Compound::Read(moment, place.clone(), sort))
}

/// The formula with the cells that `is_old` picks read as the loop started.
pub fn with_old_cells(
    names: &mut Namer<'_>,
    formula: &Formula,
    is_old: impl Fn(&Access) -> bool,
) -> Option<Formula> {
    formula.map_polys(|poly| term_with_old_cells(names, poly, &is_old))
}

pub fn term_with_old_cells(
    names: &mut Namer<'_>,
    term: &Poly,
    is_old: impl Fn(&Access) -> bool,
) -> Option<Poly> {
    let (mut atoms, mut values) = (Vec::new(), Vec::new());
    names.vars().collect_atoms(term, &mut atoms);
    for atom in atoms {
        if let Some(place) = read_place(names, atom).filter(&is_old) {
            let place = place.map_polys(|poly| names.vars().replace(poly, &values))?;
            values.push((atom, old_cell(names, &place)?));
        }
    }
    names.vars().replace(term, &values)
}
