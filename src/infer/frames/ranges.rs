//! Tight ranges for the indices that a loop writes, from a pool of guesses that the prover tests.

use super::{Anchor, Frame, Ranges, Region, Write, cause, greatest_by_types, has_bit_result};
use crate::algebra::Poly;
use crate::infer::clauses::Obligation;
use crate::infer::flow::{Flow, PointId};
use crate::infer::prover::{Effort, Path, Prover};
use crate::infer::search::Search;
use crate::infer::vocabulary::Vocabulary;
use crate::ir::{Cause, Formula, LoopId, Relation, Root, Step};
use rustc_hash::{FxHashMap, FxHashSet};

const MAX_GUESSES: usize = 14;
/// How far a guess is moved to make it tight.
const MAX_SHIFT: i32 = 4;

/// The indices at one step of some writes, each with its point, times `sign`. We seek an upper bound.
struct Ends {
    within: LoopId,
    values: Vec<(PointId, Poly)>,
    sign: i32,
}

impl Search<'_> {
    pub(super) fn cover(
        &mut self,
        id: LoopId,
        writes: &[Write],
        ranges: Ranges,
    ) -> Result<Frame, Cause> {
        let mut groups: Vec<Vec<&Write>> = Vec::new();
        let mut by_shape: FxHashMap<Region, usize> = FxHashMap::default();
        for write in writes {
            let shape = write.steps.iter().map(|step| {
                self.steady_step(id, write.point, step)
                    .unwrap_or(Step::index(Poly::var(0), Some(-1)))
            });
            let at = *by_shape
                .entry(Region {
                    anchor: write.anchor,
                    steps: shape.collect(),
                    content: write.content,
                    indirection: write.indirection,
                })
                .or_insert(groups.len());
            groups.resize_with(groups.len().max(at + 1), Vec::new);
            groups[at].push(write);
        }
        let (mut frame, mut seen) = (Frame::default(), FxHashSet::default());
        for group in groups {
            let regions = match self.region(id, &group, ranges, &mut frame.proofs) {
                Some(region) => vec![region],
                None => {
                    let alone = |write: &&Write| {
                        let unbounded = || {
                            cause(
                                "unbounded-index",
                                "the store to an index with no known bounds",
                                write.line,
                            )
                        };
                        (group.len() > 1)
                            .then(|| self.region(id, &[write], ranges, &mut frame.proofs))
                            .flatten()
                            .ok_or_else(unbounded)
                    };
                    group.iter().map(alone).collect::<Result<_, _>>()?
                }
            };
            frame.regions.extend(
                regions
                    .into_iter()
                    .filter(|region| seen.insert((region.anchor, region.steps.clone()))),
            );
        }
        let wholes: FxHashSet<Anchor> = frame
            .regions
            .iter()
            .filter(|region| region.steps.is_empty())
            .map(|region| region.anchor)
            .collect();
        frame
            .regions
            .retain(|region| region.steps.is_empty() || !wholes.contains(&region.anchor));
        Ok(frame)
    }

    /// The step over variables, if it is the same in every iteration.
    fn steady_step(&mut self, id: LoopId, point: PointId, step: &Step) -> Option<Step> {
        let Step::Index { low, high, length } = step else {
            return Some(step.clone());
        };
        let words = self.vocabularies[id].as_ref()?;
        let mut steady = |value: &Poly| {
            let flow = &mut self.prover.flow;
            let simplest = Some(flow.plain(value))
                .filter(|plain| plain.is_constant() && value.as_var().is_none());
            let named = simplest
                .or_else(|| words.name(flow, value))
                .filter(|named| {
                    words.moving(&flow.vars, named).is_empty() && named.is_integral()
                })?;
            words.print(flow, [&named].into_iter(), None, |printer| {
                printer.poly(&named)
            })?;
            let is_same = Formula::zero(value - &words.value(flow, &named)?);
            words.is_defined(&mut self.prover, &named).then_some(())?;
            self.prover
                .prove(point, &is_same, Effort::Linear)
                .ok()
                .filter(Vec::is_empty)
                .map(|_| named)
        };
        Some(Step::Index {
            low: steady(low)?,
            high: steady(high)?,
            length: *length,
        })
    }

    fn region(
        &mut self,
        id: LoopId,
        writes: &[&Write],
        ranges: Ranges,
        proofs: &mut Vec<Obligation>,
    ) -> Option<Region> {
        let first = writes.first()?;
        // WP knows that a store to a named array stays inside it.
        let mut is_named_array = matches!(first.anchor, Anchor::Object(_));
        let is_exposed = matches!(first.anchor, Anchor::Object(object) if self.function.objects[object].is_exposed);
        let (mut steps, mut found) = (Vec::new(), Vec::new());
        for (at, step) in first.steps.iter().enumerate() {
            let Step::Index { length, .. } = step else {
                is_named_array &= !is_exposed;
                steps.push(step.clone());
                continue;
            };
            // A pointer or a block of bytes may run on into the next row.
            let is_element = |write: &&Write| {
                write.is_direct
                    && matches!(&write.steps[at], Step::Index { low, high, .. } if low == high)
            };
            let stays_inside = is_named_array
                && writes.iter().all(|write| {
                    is_element(write) || (at == 0 && (write.is_direct || write.is_scalar))
                });
            let ends = [-1, 1].map(|sign| {
                let end = |write: &&Write| match &write.steps[at] {
                    Step::Index { low, high, .. } => {
                        Some((write.point, if sign < 0 { -low } else { high.clone() }))
                    }
                    Step::Field { .. } => None,
                };
                Ends {
                    within: id,
                    values: writes.iter().filter_map(end).collect(),
                    sign,
                }
            });
            let whole = length.map(|length| [Poly::zero(), Poly::constant(length - 1)]);
            let limits = whole.clone().or_else(|| {
                (at == 0)
                    .then(|| self.contract_range(id, first.anchor))
                    .flatten()
            });
            let steady = self.steady_step(id, first.point, step);
            let mut range = Vec::new();
            for (side, ends) in ends.iter().enumerate() {
                let limit = limits
                    .as_ref()
                    .map(|limits| limits[side].scaled(&ends.sign.into()));
                let exact = match &steady {
                    Some(Step::Index { low, high, .. }) => {
                        Some(if side == 0 { -low } else { high.clone() })
                    }
                    _ => None,
                };
                let is_exact = exact.is_some();
                let tight = exact
                    .map(|bound| (bound, Vec::new()))
                    .or_else(|| self.tight_bound(ends));
                let is_nested = self.function.loops[id].parent.is_some();
                let fits = |search: &mut Self, bound: &Poly| {
                    limit
                        .as_ref()
                        .is_none_or(|limit| search.is_at_most(id, bound, limit))
                };
                let chosen = match tight {
                    Some(tight) if (is_exact && !is_nested) || fits(self, &tight.0) => Some(tight),
                    tight => {
                        let proved = limit.clone().filter(|_| !is_exact).and_then(|limit| {
                            Some((limit.clone(), self.bounds_all(ends, &limit)?))
                        });
                        let assumed = limit
                            .filter(|_| stays_inside && whole.is_some())
                            .map(|limit| (limit, Vec::new()));
                        proved
                            .or(assumed)
                            .or(tight)
                            .or_else(|| self.moving_bound(ends))
                    }
                };
                let (bound, needs) = match (chosen, ranges) {
                    (None, Ranges::Widest) => self.bound_by_types(ends)?,
                    (chosen, _) => chosen?,
                };
                found.extend(needs);
                range.push(bound.scaled(&ends.sign.into()));
            }
            steps.push(Step::Index {
                high: range.pop()?,
                low: range.pop()?,
                length: *length,
            });
        }
        proofs.extend(found);
        Some(Region {
            anchor: first.anchor,
            steps,
            content: first.content,
            indirection: first.indirection,
        })
    }

    fn is_at_most(&mut self, id: LoopId, low: &Poly, high: &Poly) -> bool {
        let Some(words) = &self.vocabularies[id] else {
            return false;
        };
        let gap = words.value(&mut self.prover.flow, &(high - low));
        gap.is_some_and(|gap| {
            self.prover.holds(
                words.sites.head.point,
                &Formula::non_negative(gap),
                Effort::Linear,
            )
        })
    }

    /// The range that the function's own `assigns` gives for the same object.
    fn contract_range(&mut self, id: LoopId, anchor: Anchor) -> Option<[Poly; 2]> {
        let (Anchor::Pointer(pointer), Some(words)) = (anchor, &self.vocabularies[id]) else {
            return None;
        };
        let flow = &mut self.prover.flow;
        let (own_base, own_offset) = (
            words.value(flow, &Poly::var(pointer - 1))?,
            words.value(flow, &Poly::var(pointer))?,
        );
        self.function.assigns.iter().find_map(|store| {
            let (Root::Pointer { base, offset, .. }, Some(Step::Index { low, high, .. })) =
                (&store.location.root, store.location.steps.first())
            else {
                return None;
            };
            (flow.at_start(base)? == own_base && low != high).then_some(())?;
            let [low, high] = [low, high].map(|end| {
                let end = &flow.at_start(&(offset + end))? - &own_offset;
                let end = flow.plain(&end);
                words
                    .name(flow, &end)
                    .filter(|end| words.moving(&flow.vars, end).is_empty())
            });
            Some([low?, high?])
        })
    }

    fn bounds_all(&mut self, ends: &Ends, bound: &Poly) -> Option<Vec<Obligation>> {
        // In a goal about a range, WP does not show that a masked index is not negative.
        if ends.sign < 0
            && ends
                .values
                .iter()
                .any(|it| has_bit_result(&self.prover.flow, &it.1))
        {
            return None;
        }
        let words = self.vocabularies[ends.within]
            .as_ref()
            .filter(|words| words.is_defined(&mut self.prover, bound))?;
        let flow = &mut self.prover.flow;
        words
            .print(flow, [bound].into_iter(), None, |printer| {
                printer.poly(bound)
            })
            .filter(|_| bound.is_integral())?;
        if !words.are_aligned(flow, bound) {
            return None;
        }
        let limit = words.value(flow, bound)?;
        let each = ends.values.iter().map(|(point, value)| {
            let formula = Formula::at_most(value, &limit);
            let effort = if formula.is_linear() {
                Effort::Linear
            } else {
                Effort::Algebraic
            };
            let mut obligation = Obligation::new(*point, formula, effort);
            obligation.prove(&mut self.prover).then_some(obligation)
        });
        each.collect()
    }

    fn bound_by_types(&mut self, ends: &Ends) -> Option<(Poly, Vec<Obligation>)> {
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
            if !obligation.prove(&mut self.prover) {
                return None;
            }
            proofs.push(obligation);
        }
        Some((bound, proofs))
    }

    fn tight_bound(&mut self, ends: &Ends) -> Option<(Poly, Vec<Obligation>)> {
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
        let guards = self
            .outline(ends.within, None, |outline| outline.guards())
            .unwrap_or_default();
        let Some(words) = &self.vocabularies[ends.within] else {
            return Vec::new();
        };
        let flow = &mut self.prover.flow;
        let stated = self
            .clauses
            .proved(ends.within)
            .flat_map(Formula::atoms)
            .chain(&guards);
        let facts: Vec<(Poly, Relation)> = stated
            .map(|atom| (atom.poly.clone(), atom.relation))
            .take(64)
            .collect();
        let mut guesses: Vec<Poly> = Vec::new();
        for (_, value) in ends.values.iter().take(4) {
            let Some(named) = words.name(flow, value) else {
                continue;
            };
            guesses.extend(extremes(flow, words, &facts, &named, 3));
        }
        let sign = ends.sign.into();
        for &var in words.changing.iter().take(6) {
            let own = Poly::var(var).scaled(&sign);
            guesses.extend(extremes(flow, words, &facts, &own, 1));
        }
        guesses.push(Poly::zero());
        let mut seen = FxHashSet::default();
        guesses.retain(|guess| seen.insert(guess.clone()));
        guesses.truncate(MAX_GUESSES);
        guesses
    }

    /// A bound that follows a counter, as in `d[0 .. i - 1]`. The counter only moves outward, and
    /// has passed each index by the end of the iteration that writes it.
    fn moving_bound(&mut self, ends: &Ends) -> Option<(Poly, Vec<Obligation>)> {
        let words = self.vocabularies[ends.within].as_ref()?;
        let back = words.sites.back.as_ref()?;
        let named = words
            .name(&mut self.prover.flow, &ends.values.first()?.1)
            .filter(|named| {
                named.is_linear()
                    && named.is_integral()
                    && words.is_defined(&mut self.prover, named)
            })?;
        words.print(
            &mut self.prover.flow,
            [&named].into_iter(),
            None,
            |printer| printer.poly(&named),
        )?;
        let flow = &mut self.prover.flow;
        let (before, after) = (
            words.value(flow, &named)?,
            flow.evaluate(&named, &back.state, Some(words.id))?,
        );
        let mut grows = Obligation::new(
            back.point,
            Formula::at_most(&before, &after),
            Effort::Linear,
        );
        grows.prove(&mut self.prover).then_some(())?;
        [-1, 0].into_iter().find_map(|shift| {
            let mut proofs = vec![grows.clone()];
            for (point, value) in &ends.values {
                let formula = Formula::at_most(value, &after.plus(shift));
                for path in paths_through(&self.prover, *point, back.point, words.sites.head.point)?
                {
                    let support = self.prover.prove_on(back.point, &path, &formula)?;
                    proofs.push(Obligation {
                        support: Some(support),
                        ..Obligation::new(back.point, formula.clone(), Effort::Linear)
                    });
                }
            }
            Some((named.plus(shift), proofs))
        })
    }
}

/// The values of a polynomial when its moving variables are at bounds that could make it greatest.
fn extremes(
    flow: &mut Flow,
    words: &Vocabulary<'_>,
    facts: &[(Poly, Relation)],
    poly: &Poly,
    depth: usize,
) -> Vec<Poly> {
    let Some(&var) = words.moving(&flow.vars, poly).last() else {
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
    values.extend(words.at_entry(&mut flow.vars, &Poly::var(var)));
    values.sort_by_key(|value| words.moving(&flow.vars, value).len());
    let replaced = values
        .iter()
        .take(5)
        .filter_map(|value| poly.replace(var, value));
    replaced
        .collect::<Vec<_>>()
        .iter()
        .flat_map(|next| extremes(flow, words, facts, next, depth))
        .take(MAX_GUESSES / 2)
        .collect()
}

/// The choices of arms on the way from `point` to `end`, if there are few.
fn paths_through(
    prover: &Prover,
    point: PointId,
    end: PointId,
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
            let rest = paths_through(prover, point, arm, prover.flow.points[join].parent)?;
            paths.extend(
                rest.into_iter()
                    .map(|rest| [&[(join, index)], &rest[..]].concat()),
            );
        }
    }
    (paths.len() <= MAX_GUESSES).then_some(paths)
}
