//! Ways to restrict a statement about a whole array to the part that a loop has done, or has to do.

use super::naming::Namer;
use super::sketch::{Sketch, is_about_contents};
use super::sweep::{Sweep, extents, positions, simplified};
use crate::algebra::{Poly, Rational, Var};
use crate::ir::{Application, Binder, Binders, Compound, Formula, Moment, Relation, Sort, Terms};

/// The side of a cut that a statement is restricted to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Done,
    ToDo,
}

/// The limit of a bound variable: it is below `limit`, or else at least `limit`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cut {
    pub limit: Poly,
    pub is_below: bool,
}

/// A quantified formula, opened so that its range can be changed.
#[derive(Clone, Debug)]
pub struct Quantified {
    pub binders: Binders,
    /// Each is at least zero.
    pub limits: Vec<Poly>,
    pub claim: Formula,
    /// If not, the formula says that the claim fails somewhere in the range.
    pub holds: bool,
}

impl Quantified {
    pub fn of(names: &mut Namer<'_>, literal: &Formula) -> Option<Self> {
        let Formula::Atom(atom) = literal else {
            return None;
        };
        let (truth, holds) = names.flow.vars.as_predicate(atom)?;
        let Compound::Forall(binders, body) = &*names.flow.vars.compound(truth)?.clone() else {
            return None;
        };
        let (mut binders, mut body) = names.vars().open_up(binders, body, 0)?;
        // `\forall r; range ==> \forall c; ...` is one quantifier over both.
        while let Some((last, others)) = body.clone().disjuncts().split_last()
            && let Formula::Atom(atom) = last
            && let Some((inner, true)) = names.flow.vars.as_predicate(atom)
            && let Compound::Forall(more, inside) = &*names.flow.vars.compound(inner)?.clone()
        {
            let (more, inside) = names.vars().open_up(more, inside, binders.len())?;
            binders.extend(more);
            body = Formula::any(others.iter().cloned().chain([inside]));
        }
        let (mut limits, mut claims) = (Vec::new(), Vec::new());
        for case in body.disjuncts() {
            let vars = &names.flow.vars;
            let is_limit = |poly: &&Poly| {
                let is_binder = |var: Var| vars.binder(var).is_some();
                poly.occurrences().any(is_binder)
                    && poly
                        .occurrences()
                        .all(|var| is_binder(var) || vars.levels(var).free == 0)
            };
            match case
                .negated()
                .as_relation(Relation::NonNegative)
                .filter(is_limit)
            {
                Some(limit) => limits.push(limit.clone()),
                None => claims.push(case.clone()),
            }
        }
        // The user's `int k` ranges over the same indices as `integer k`.
        let mut renaming = Vec::new();
        for binder in &mut binders {
            let Sort::Integer(Some(_)) = binder.sort else {
                continue;
            };
            let plain = Binder {
                sort: Sort::Integer(None),
                ..*binder
            };
            let bound = names.vars().bound(plain);
            let has_lower = limits.iter().any(|limit| {
                limit.occurrences().any(|var| {
                    names.flow.vars.binder(var) == Some(*binder)
                        && limit
                            .sole_coefficient(var)
                            .is_some_and(Rational::is_positive)
                })
            });
            if let (Sort::Integer(Some((bounds, _))), false) = (binder.sort, has_lower) {
                limits.insert(0, bound.plus(-bounds.min));
            }
            renaming.push((std::mem::replace(binder, plain), bound));
        }
        renaming.extend(
            binders
                .clone()
                .into_iter()
                .map(|binder| (binder, names.vars().bound(binder))),
        );
        let limits = limits
            .iter()
            .map(|limit| names.vars().instantiate(limit, &renaming))
            .collect::<Option<_>>()?;
        let claim = names
            .vars()
            .instantiate_in(&Formula::any(claims), &renaming)?;
        Some(Self {
            binders,
            limits,
            claim,
            holds,
        })
    }

    pub fn closed(&self, names: &mut Namer<'_>) -> Option<Formula> {
        let mut limits: Vec<Formula> = Vec::new();
        for limit in self.limits.iter().cloned().map(Formula::non_negative) {
            if !limits.contains(&limit) {
                limits.push(limit);
            }
        }
        let range = Formula::all(limits);
        let formula = names
            .vars()
            .forall(&self.binders, &range.implies(self.claim.clone()))?;
        Some(if self.holds {
            formula
        } else {
            formula.negated()
        })
    }

    /// With one more limit on a binder. Unless `keeps_old`, it replaces the binder's own on that side.
    pub fn cut(&self, names: &mut Namer<'_>, binder: Binder, cut: &Cut, keeps_old: bool) -> Self {
        let bound = names.vars().bound(binder);
        let limit = if cut.is_below {
            (&cut.limit - &bound).plus(-1)
        } else {
            &bound - &cut.limit
        };
        let mut limited = self.clone();
        let old = self
            .own_limits(names, binder)
            .into_iter()
            .find(|own| own.1.is_below == cut.is_below);
        match old {
            Some((at, _)) if !keeps_old => limited.limits[at] = limit,
            _ => limited.limits.push(limit),
        }
        limited
    }

    /// The limits that speak of one binder alone, each with its place in `limits`.
    pub fn own_limits(&self, names: &mut Namer<'_>, binder: Binder) -> Vec<(usize, Cut)> {
        let Some(bound) = names.vars().bound(binder).as_var() else {
            return Vec::new();
        };
        let mut found = Vec::new();
        for (at, limit) in self.limits.iter().enumerate() {
            if let Some(factor) = limit
                .sole_coefficient(bound)
                .filter(|factor| factor.is_unit())
                && let Some(end) = limit
                    .solve_for(bound)
                    .filter(|end| names.flow.vars.levels_of(end).free == 0)
            {
                let is_below = factor.is_negative();
                found.push((
                    at,
                    Cut {
                        limit: end.plus(i32::from(is_below)),
                        is_below,
                    },
                ));
            }
        }
        found
    }

    /// The cuts at which a cell of the claim is the cell that the loop is at.
    pub fn cuts_at_cells(
        &self,
        names: &mut Namer<'_>,
        sketch: &Sketch,
        binder: Binder,
        side: Side,
    ) -> Vec<Cut> {
        let Some(bound) = names.vars().bound(binder).as_var() else {
            return Vec::new();
        };
        let mut cuts = Vec::new();
        for atom in names.vars().atoms_in(&self.claim) {
            let Some(Compound::Read(_, own, _)) =
                names.flow.vars.compound(atom).map(|it| (**it).clone())
            else {
                continue;
            };
            for place in sketch.places.iter().filter(|place| {
                place.block == own.block || !sketch.places.iter().any(|it| it.block == own.block)
            }) {
                // An inner loop writes a range, either end of which may move.
                let ends = positions(names, &own)
                    .into_iter()
                    .zip(extents(names, place));
                for (pattern, index) in ends
                    .flat_map(|(pattern, (low, high))| [(pattern.clone(), low), (pattern, high)])
                {
                    let pattern = &pattern;
                    let index = simplified(names, sketch, &index);
                    let (Some(factor), Some(direction)) = (
                        pattern.sole_coefficient(bound),
                        direction(names, sketch, &index),
                    ) else {
                        continue;
                    };
                    let Some(current) = (pattern - &index).solve_for(bound) else {
                        continue;
                    };
                    if !current.is_integral() || names.flow.vars.levels_of(&current).free != 0 {
                        continue;
                    }
                    let rises = (direction > 0) == factor.is_positive();
                    let cut = Cut {
                        limit: current.plus(i32::from(!rises)),
                        is_below: rises == (side == Side::Done),
                    };
                    if !cuts.contains(&cut) {
                        cuts.push(cut);
                    }
                }
            }
        }
        cuts
    }

    /// The cuts at which a limit of the binder has moved with the loop.
    pub fn cuts_at_limits(
        &self,
        names: &mut Namer<'_>,
        sketch: &Sketch,
        binder: Binder,
    ) -> Vec<Cut> {
        let mut cuts = Vec::new();
        for (_, own) in self.own_limits(names, binder) {
            for limit in closing_gaps(names, sketch, &own.limit) {
                cuts.push(Cut {
                    limit,
                    is_below: own.is_below,
                });
            }
        }
        cuts
    }
}

/// Whether an index rises or falls.
pub fn direction(names: &mut Namer<'_>, sketch: &Sketch, index: &Poly) -> Option<i128> {
    let moving = names.vocabulary.moving(&names.flow.vars, index);
    let cursor = sketch.cursor(*moving.first()?)?;
    let is_negative = index
        .terms()
        .iter()
        .any(|term| term.0.exponent(cursor.var) > 0 && term.1.is_negative());
    Some(if is_negative {
        -cursor.step.signum()
    } else {
        cursor.step.signum()
    })
}

/// Values that move with the loop and equal `value` when a guard just fails.
pub fn closing_gaps(names: &mut Namer<'_>, sketch: &Sketch, value: &Poly) -> Vec<Poly> {
    let mut found = Vec::new();
    for gap in sketch.gaps(names) {
        let cancelled = gap.vars().into_iter().filter_map(|var| {
            let ratio = value.sole_coefficient(var)? / gap.sole_coefficient(var)?;
            ratio.is_integer().then(|| value - &gap.scaled(&ratio))
        });
        let mut moved: Vec<Poly> = cancelled.collect();
        // A countdown to a number has no limit to cancel. It has used up its entry value.
        if let [counter] = gap.vars()[..]
            && let Some(rest) = gap.solve_for(counter).map(|end| &Poly::var(counter) - &end)
            && let Some(total) = names.vocabulary.at_entry(&mut names.flow.vars, &rest)
        {
            let sizes = [&total, value].map(|poly| {
                names
                    .vocabulary
                    .value(names.flow, poly)
                    .map(|it| names.flow.plain(&it))
            });
            if let [Some(total), Some(value)] = &sizes
                && let Some((term, factor)) = total.terms().last().filter(|term| !term.0.is_one())
                && let ratio = &value.coefficient(term) / factor
                && !ratio.is_zero()
            {
                moved.push(&names.term(value).unwrap_or_default() - &rest.scaled(&ratio));
            } else if value.is_constant() {
                moved.push(value + &rest);
                moved.extend(total.is_constant().then(|| value - &rest));
            }
        }
        for value in moved {
            let value = simplified(names, sketch, &value);
            if value.is_integral()
                && !names.vocabulary.moving(&names.flow.vars, &value).is_empty()
                && !found.contains(&value)
            {
                found.push(value);
            }
        }
    }
    found
}

/// How far each cursor has come, as a number that starts at zero and rises.
pub fn progress(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Poly> {
    let mut found = Vec::new();
    for cursor in &sketch.cursors {
        let own = Poly::var(cursor.var);
        let Some(start) = names.vocabulary.at_entry(&mut names.flow.vars, &own) else {
            continue;
        };
        let moved = simplified(
            names,
            sketch,
            &(&own - &start).scaled(&cursor.step.signum().into()),
        );
        if !found.contains(&moved) {
            found.push(moved);
        }
    }
    found
}

/// The indices that the loop is at: those of its cells that move, and its integer variables that
/// a guard or an index depends on.
pub fn landmarks(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Poly> {
    let mut found: Vec<Poly> = Vec::new();
    let mut related = Vec::new();
    for place in &sketch.places {
        for index in positions(names, place) {
            related.extend(names.flow.vars.leaves(&index));
            found.extend(Sweep::of(names, sketch, &index).map(|sweep| sweep.index));
        }
    }
    related.extend(sketch.gaps(names).iter().flat_map(Poly::vars));
    related.extend(sketch.cursors.iter().map(|cursor| cursor.var));
    if sketch.has_inner_loop && sketch.cursors.is_empty() {
        // Only the inner loops move its indices.
        related.extend(&names.vocabulary.changing);
    }
    found.extend(
        names
            .vocabulary
            .changing
            .iter()
            .filter(|var| related.contains(var) && names.flow.vars.is_integer(**var))
            .map(|&var| Poly::var(var)),
    );
    // A window that is kept as a start and a length ends at their sum.
    for bound in &sketch.bounds {
        let moving = bound.filtered(|term| {
            term.as_var()
                .is_some_and(|var| names.vocabulary.effects.changes(var))
        });
        if moving.terms().len() == 2
            && moving
                .terms()
                .iter()
                .all(|term| term.1.is_negative() && term.1.is_unit())
        {
            found.push(-&moving);
        }
    }
    let mut distinct: Vec<Poly> = Vec::new();
    for landmark in found {
        if !distinct.contains(&landmark) {
            distinct.push(landmark);
        }
    }
    distinct
}

/// The applications in a formula that no quantifier is around.
pub fn applications(names: &Namer<'_>, formula: &Formula) -> Vec<(Var, Application<Moment>)> {
    let vars = &names.flow.vars;
    let call = |atom: Var| match &**vars.compound(atom)? {
        Compound::Apply(call) if vars.levels(atom).free == 0 => Some((atom, call.clone())),
        _ => None,
    };
    vars.atoms_in(formula)
        .into_iter()
        .filter_map(call)
        .collect()
}

/// The places of the arguments that are mathematical integers, or integers of C.
pub fn integer_arguments(names: &Namer<'_>, call: &Application<Moment>) -> Vec<usize> {
    let parameters = &names.flow.logic.functions[call.function].parameters;
    (0..parameters.len())
        .filter(|&at| matches!(parameters[at].sort, Sort::Integer(_)))
        .collect()
}

/// The formula with one argument of one of its applications changed.
pub fn with_argument(
    names: &mut Namer<'_>,
    formula: &Formula,
    (atom, call): &(Var, Application<Moment>),
    at: usize,
    value: Poly,
) -> Option<Formula> {
    let mut changed = call.clone();
    changed.arguments[at] = value;
    let changed = names.vars().intern(Compound::Apply(changed))?;
    names.vars().replace_in(formula, &[(*atom, changed)])
}

/// A disjunction as its cases about contents, and the rest.
pub fn split_by_contents(names: &Namer<'_>, clause: &Formula) -> (Vec<Formula>, Vec<Formula>) {
    clause
        .disjuncts()
        .iter()
        .cloned()
        .partition(|case| is_about_contents(names, case))
}
