//! One end of the range of an index, from a pool of guesses that the prover tests.

use super::ranges::Cover;
use super::writes::Write;
use super::{greatest_by_types, has_bit_result};
use crate::algebra::Poly;
use crate::infer::clauses::Obligation;
use crate::infer::flow::{Flow, PointId};
use crate::infer::limits::{Cuts, RANGE_FACTS, RANGE_GUESSES, RANGE_PATHS};
use crate::infer::prover::{Effort, Path, Prover};
use crate::infer::vocabulary::Vocabulary;
use crate::ir::{Formula, Relation, Step};

/// How far a guess is moved to make it tight.
const MAX_SHIFT: i32 = 4;
/// How many variables of an index are replaced by their bounds, one after the other.
const SUBSTITUTIONS: usize = 3;

/// An upper bound over variables, with its proofs.
pub type Bound = (Poly, Vec<Obligation>);

/// The indices at one step of some writes, each with its point, times `sign`. We seek an upper bound.
pub struct Ends {
    values: Vec<(PointId, Poly)>,
    sign: i32,
    /// Whether an inner loop may repeat one of the writes.
    is_repeated: bool,
}

impl Ends {
    pub fn of(writes: &[&Write], step: usize, sign: i32) -> Self {
        let mut values = Vec::new();
        for write in writes {
            if let Step::Index { low, high, .. } = &write.steps[step] {
                values.push((write.point, if sign < 0 { -low } else { high.clone() }));
            }
        }
        let is_repeated = writes.iter().any(|write| write.is_repeated);
        Self {
            values,
            sign,
            is_repeated,
        }
    }
}

impl Cover<'_> {
    /// Whether a range can be written with this term.
    pub(super) fn can_be_bound(&mut self, bound: &Poly) -> bool {
        bound.is_integral()
            && self.vocabulary.is_defined(self.prover, bound)
            && self
                .vocabulary
                .term_text(&mut self.prover.flow, bound)
                .is_some()
    }

    /// The proofs that no index passes the bound.
    pub(super) fn bounds_all(&mut self, ends: &Ends, bound: &Poly) -> Option<Vec<Obligation>> {
        // In a goal about a range, WP does not show that a masked index is not negative.
        let is_masked = ends.sign < 0
            && ends
                .values
                .iter()
                .any(|it| has_bit_result(&self.prover.flow, &it.1));
        if is_masked
            || !self.can_be_bound(bound)
            || !self.vocabulary.are_aligned(&mut self.prover.flow, bound)
        {
            return None;
        }
        let limit = self.vocabulary.value(&mut self.prover.flow, bound)?;
        self.holds_at_each(ends, &limit)
    }

    /// The proofs that each index is at most a limit over symbols, where it is written.
    fn holds_at_each(&mut self, ends: &Ends, limit: &Poly) -> Option<Vec<Obligation>> {
        let mut proofs = Vec::new();
        for (point, value) in &ends.values {
            let formula = Formula::at_most(value, limit);
            let effort = if formula.is_linear() {
                Effort::Linear
            } else {
                Effort::Algebraic
            };
            let mut obligation = Obligation::new(*point, formula, effort);
            if !obligation.prove(self.prover) {
                return None;
            }
            proofs.push(obligation);
        }
        Some(proofs)
    }

    /// What is left to prove of a bound on indices that are read from memory, as in `b[a[i]]`. What
    /// is known of `a` holds in the loop only once the frame spares it, so those proofs come later.
    pub(super) fn pending_proofs(&mut self, ends: &Ends, bound: &Poly) -> Option<Vec<Obligation>> {
        let flow = &self.prover.flow;
        let is_read = |index: &Poly| index.occurrences().any(|it| flow.says_contents(it));
        if !ends.values.iter().all(|it| is_read(&it.1)) || !self.can_be_bound(bound) {
            return None;
        }
        let limit = self.vocabulary.value(&mut self.prover.flow, bound)?;
        let pending = ends.values.iter().map(|(point, value)| {
            Obligation::new(*point, Formula::at_most(value, &limit), Effort::Contents)
        });
        Some(pending.collect())
    }

    pub(super) fn bound_by_types(&mut self, ends: &Ends) -> Option<Bound> {
        let flow = &self.prover.flow;
        // We spare the neighbours of a store that is confined, and WP would not under so wide a range.
        let is_confined = |point: PointId| flow.confinements.iter().any(|it| it.1 == point);
        if ends
            .values
            .iter()
            .any(|it| is_confined(it.0) || has_bit_result(flow, &it.1))
        {
            return None;
        }
        let each = ends
            .values
            .iter()
            .map(|it| greatest_by_types(flow, &it.1)?.as_constant());
        let bound = Poly::constant(each.collect::<Option<Vec<_>>>()?.into_iter().max()?);
        let mut proofs = Vec::new();
        for (point, value) in &ends.values {
            // The prover brings in the far ends of types only at this effort.
            let formula = Formula::at_most(value, &bound);
            let mut obligation = Obligation::new(*point, formula, Effort::Thorough);
            if !obligation.prove(self.prover) {
                return None;
            }
            proofs.push(obligation);
        }
        Some((bound, proofs))
    }

    pub(super) fn tight_bound(&mut self, ends: &Ends) -> Option<Bound> {
        for guess in self.guesses(ends) {
            let start = [0, 1].into_iter().find_map(|shift| {
                Some((
                    guess.plus(shift),
                    self.bounds_all(ends, &guess.plus(shift))?,
                ))
            });
            let Some(mut best) = start else { continue };
            for _ in 0..MAX_SHIFT {
                let lower = best.0.plus(-1);
                let Some(proofs) = self.bounds_all(ends, &lower) else {
                    break;
                };
                best = (lower, proofs);
            }
            return Some(best);
        }
        None
    }

    /// Steady bounds to try, likeliest first: the index with each variable at one of its own bounds.
    fn guesses(&mut self, ends: &Ends) -> Vec<Poly> {
        let (vocabulary, flow) = (self.vocabulary, &mut self.prover.flow);
        let guards = self.invariants.summaries[vocabulary.id]
            .guesser(&mut flow.vars, vocabulary)
            .guards();
        let stated = self
            .invariants
            .clauses
            .proved(vocabulary.id)
            .flat_map(Formula::atoms)
            .chain(&guards);
        let facts = vocabulary.cuts.first(
            &RANGE_FACTS,
            stated.map(|atom| (atom.poly.clone(), atom.relation)),
        );
        let mut subjects = Vec::new();
        for (_, value) in &ends.values {
            subjects.extend(
                vocabulary
                    .name(flow, value)
                    .map(|index| (index, SUBSTITUTIONS)),
            );
        }
        for &var in &vocabulary.changing {
            subjects.push((Poly::var(var).scaled(&ends.sign.into()), 1));
        }
        let mut guesses: Vec<Poly> = Vec::new();
        for (subject, depth) in subjects {
            for guess in extremes(flow, vocabulary, &facts, &subject, depth) {
                if !guesses.contains(&guess) {
                    guesses.push(guess);
                }
            }
            if guesses.len() > RANGE_GUESSES.most {
                break;
            }
        }
        if !guesses.contains(&Poly::zero()) {
            guesses.push(Poly::zero());
        }
        vocabulary.cuts.first(&RANGE_GUESSES, guesses)
    }

    /// A bound that follows a counter, as in `d[0 .. i - 1]`. The counter only moves outward, and
    /// has passed each index by the end of the iteration that writes it.
    pub(super) fn moving_bound(&mut self, ends: &Ends) -> Option<Bound> {
        let vocabulary = self.vocabulary;
        let back = vocabulary.sites.back.as_ref()?;
        let named = vocabulary.name(&mut self.prover.flow, &ends.values.first()?.1)?;
        if !named.is_linear() || !self.can_be_bound(&named) {
            return None;
        }
        let before = vocabulary.value(&mut self.prover.flow, &named)?;
        let after = self
            .prover
            .flow
            .evaluate(&named, &back.state, Some(vocabulary.id))?;
        let mut grows = Obligation::new(
            back.point,
            Formula::at_most(&before, &after),
            Effort::Linear,
        );
        if !grows.prove(self.prover) {
            return None;
        }
        // At the end of the iteration, an inner loop's symbols stand for its last round alone. So
        // a write that it repeats is judged where it happens, by a bound that is fixed by then.
        if ends.is_repeated && after.excess_over(&before).is_none() {
            return None;
        }
        for shift in [-1, 0] {
            let proofs = if ends.is_repeated {
                self.holds_at_each(ends, &after.plus(shift))
            } else {
                self.is_passed(ends, back.point, &after.plus(shift))
            };
            if let Some(mut proofs) = proofs {
                proofs.insert(0, grows);
                return Some((named.plus(shift), proofs));
            }
        }
        None
    }

    /// The proofs that each index is at most `bound`, on the paths from its write to `end`.
    fn is_passed(&mut self, ends: &Ends, end: PointId, bound: &Poly) -> Option<Vec<Obligation>> {
        let (cuts, head) = (&self.vocabulary.cuts, self.vocabulary.sites.head.point);
        let mut proofs = Vec::new();
        for (point, value) in &ends.values {
            let formula = Formula::at_most(value, bound);
            for path in paths_through(self.prover, *point, end, cuts, head)? {
                proofs.push(Obligation {
                    support: Some(self.prover.prove_on(end, &path, &formula)?),
                    ..Obligation::new(end, formula.clone(), Effort::Linear)
                });
            }
        }
        Some(proofs)
    }
}

/// The values of a polynomial when its moving variables are at bounds that could make it greatest.
fn extremes(
    flow: &mut Flow,
    vocabulary: &Vocabulary<'_>,
    facts: &[(Poly, Relation)],
    poly: &Poly,
    depth: usize,
) -> Vec<Poly> {
    let Some(&var) = vocabulary.moving(&flow.vars, poly).last() else {
        return vec![poly.clone()];
    };
    let Some(depth) = depth.checked_sub(1) else {
        return Vec::new();
    };
    let rises = poly
        .terms()
        .iter()
        .any(|term| term.0.exponent(var) > 0 && term.1.is_positive());
    let limits = facts.iter().filter(|(fact, relation)| {
        fact.sole_coefficient(var).is_some_and(|factor| {
            factor.is_unit()
                && (*relation != Relation::NonNegative || factor.is_negative() == rises)
        })
    });
    let mut values: Vec<Poly> = limits.filter_map(|fact| fact.0.solve_for(var)).collect();
    values.extend(vocabulary.at_entry(&mut flow.vars, &Poly::var(var)));
    values.sort_by_key(|value| vocabulary.moving(&flow.vars, value).len());
    values
        .iter()
        .filter_map(|value| poly.replace(var, value))
        .flat_map(|next| extremes(flow, vocabulary, facts, &next, depth))
        .take(RANGE_GUESSES.most / 2)
        .collect()
}

/// The choices of arms on the way from `point` to `end`, if there are few.
fn paths_through(
    prover: &Prover,
    point: PointId,
    end: PointId,
    cuts: &Cuts,
    head: PointId,
) -> Option<Vec<Path>> {
    if prover.dominates(point, end) {
        return Some(vec![Path::new()]);
    }
    let mut paths = Vec::new();
    for join in prover.flow.chain(end, head).filter(|&join| join > point) {
        for (index, &arm) in prover
            .flow
            .arms(join)
            .iter()
            .enumerate()
            .filter(|pair| *pair.1 >= point)
        {
            let rest = paths_through(prover, point, arm, cuts, prover.flow.points[join].parent)?;
            paths.extend(
                rest.into_iter()
                    .map(|rest| [&[(join, index)], &rest[..]].concat()),
            );
        }
    }
    cuts.has_room(&RANGE_PATHS, paths.len().saturating_sub(1))
        .then_some(paths)
}
