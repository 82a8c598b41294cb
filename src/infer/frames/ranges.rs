//! Covers the writes of one loop with as few and as tight regions as the prover accepts.

use super::bounds::{Bound, Ends};
use super::contract_ranges::assigned_ranges;
use super::writes::{Write, Writes};
use super::{Anchor, Frame, Region};
use crate::algebra::Poly;
use crate::infer::clauses::Obligation;
use crate::infer::flow::PointId;
use crate::infer::prover::{Effort, Prover};
use crate::infer::search::Invariants;
use crate::infer::vocabulary::Vocabulary;
use crate::ir::{Class, Formula, Function, Obstacle, Step};
use rustc_hash::{FxHashMap, FxHashSet};

/// Which bounds the range of an index may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ranges {
    /// Those that the code, the array or the contract suggests.
    Tight,
    /// Failing those, the bounds of the index's type, or at last every object of the place's type.
    Widest,
}

/// The search for the frame of one loop.
pub struct Cover<'c> {
    pub function: &'c Function,
    pub prover: &'c mut Prover,
    pub invariants: &'c Invariants<'c>,
    pub vocabulary: &'c Vocabulary<'c>,
    pub ranges: Ranges,
    /// Whether an index that is read from memory may be taken to respect the function's `assigns`.
    pub trusts_contract: bool,
}

/// What is known of one end of a range before any is guessed. Both values are times the end's sign.
struct Known {
    /// The index, if it is the same in every iteration.
    exact: Option<Poly>,
    /// The end of the array, or of the range in the function's `assigns`.
    limit: Option<Poly>,
    /// Whether WP takes it for granted that the writes respect the limit.
    is_limit_assumed: bool,
    /// Whether the proof that they do may wait for the clauses about contents.
    is_limit_trusted: bool,
}

impl Cover<'_> {
    pub fn frame(mut self, writes: &Writes) -> Result<Frame, Obstacle> {
        let mut frame = Frame {
            scattered: writes.scattered.clone(),
            ..Frame::default()
        };
        let mut covered = Vec::new();
        for group in self.groups(&writes.anchored) {
            if group.len() > 1
                && let Some(region) = self.region(&group, &mut frame.proofs)
            {
                covered.push((region, group));
                continue;
            }
            for write in group {
                if let Some(region) = self.region(&[write], &mut frame.proofs) {
                    covered.push((region, vec![write]));
                    continue;
                }
                let what = "writes at an index for which no bounds were found";
                let obstacle = Obstacle::new("unbounded-index", write.line, what);
                match (&write.fallback, self.ranges) {
                    (Some(fallback), Ranges::Widest) => {
                        fallback.add_to(&mut frame.scattered, &obstacle)
                    }
                    _ => return Err(obstacle),
                }
            }
        }
        let wholes = covered.iter().filter(|(region, _)| region.steps.is_empty());
        let wholes: FxHashSet<Anchor> = wholes.map(|(region, _)| region.anchor).collect();
        for (region, group) in &covered {
            if !wholes.contains(&region.anchor) && self.follows_counter(region) {
                let last = group.iter().filter_map(|write| write.last.clone());
                frame.last_writes.extend(last);
            }
        }
        frame.regions = self.with_first_cells_joined(covered, &mut frame.proofs);
        (frame.proofs, frame.on_trust) = std::mem::take(&mut frame.proofs)
            .into_iter()
            .partition(|proof| proof.support.is_some());
        let mut seen = FxHashSet::default();
        frame.regions.retain(|region| {
            let is_inside_whole = !region.steps.is_empty() && wholes.contains(&region.anchor);
            !is_inside_whole && seen.insert((region.anchor, region.steps.clone()))
        });
        Ok(frame)
    }

    fn follows_counter(&self, region: &Region) -> bool {
        let vars = &self.prover.flow.vars;
        let moves = |end: &Poly| !self.vocabulary.moving(vars, end).is_empty();
        region.steps.iter().any(|step| match step {
            Step::Index { low, high, .. } => moves(low) || moves(high),
            Step::Field { .. } => false,
        })
    }

    /// The writes that differ only in the indices that move.
    fn groups<'w>(&mut self, writes: &'w [Write]) -> Vec<Vec<&'w Write>> {
        let mut groups: Vec<Vec<&Write>> = Vec::new();
        let mut by_shape = FxHashMap::default();
        for write in writes {
            let steps = Vec::from_iter(
                write
                    .steps
                    .iter()
                    .map(|step| self.steady_step(write.point, step)),
            );
            let at = *by_shape
                .entry((write.anchor, steps, write.content, write.indirection))
                .or_insert(groups.len());
            if at == groups.len() {
                groups.push(Vec::new());
            }
            groups[at].push(write);
        }
        groups
    }

    /// The step over variables, if it is the same in every iteration.
    fn steady_step(&mut self, point: PointId, step: &Step) -> Option<Step> {
        let Step::Index { low, high, length } = step else {
            return Some(step.clone());
        };
        let first = self.steady_index(point, low)?;
        let last = if low == high {
            first.clone()
        } else {
            self.steady_index(point, high)?
        };
        Some(Step::Index {
            low: first,
            high: last,
            length: *length,
        })
    }

    fn steady_index(&mut self, point: PointId, index: &Poly) -> Option<Poly> {
        let (vocabulary, flow) = (self.vocabulary, &mut self.prover.flow);
        let plain = flow.plain(index);
        let named = if plain.is_constant() && index.as_var().is_none() {
            plain
        } else {
            vocabulary.name(flow, index)?
        };
        if !vocabulary.moving(&flow.vars, &named).is_empty() || !self.can_be_bound(&named) {
            return None;
        }
        let is_same = Formula::zero(index - &vocabulary.value(&mut self.prover.flow, &named)?);
        let premises = self.prover.prove(point, &is_same, Effort::Linear).ok()?;
        premises.is_empty().then_some(named)
    }

    fn region(&mut self, writes: &[&Write], proofs: &mut Vec<Obligation>) -> Option<Region> {
        let first = writes.first()?;
        // WP knows that a store to a named array stays inside it.
        let mut is_named_array = matches!(first.anchor, Anchor::Object(_));
        let is_exposed = matches!(first.anchor, Anchor::Object(object) if self.function.objects[object].is_exposed);
        let (mut steps, mut found) = (Vec::new(), Vec::new());
        for (at, step) in first.steps.iter().enumerate() {
            let &Step::Index { length, .. } = step else {
                is_named_array &= !is_exposed;
                steps.push(step.clone());
                continue;
            };
            let limits = match length {
                Some(length) => Some([Poly::zero(), Poly::constant(length - 1)]),
                None if at == 0 => self.contract_range(first.anchor),
                None => None,
            };
            let exact = match self.steady_step(first.point, step) {
                Some(Step::Index { low, high, .. }) => Some([low, high]),
                _ => None,
            };
            let is_limit_assumed = is_named_array
                && length.is_some()
                && writes.iter().all(|write| stays_in_its_row(write, at));
            // That the other cells keep their values would bring floats into every goal, and CVC4
            // aborts on those. No function's `assigns` mentions a private array.
            if is_limit_assumed
                && !is_exposed
                && first.content.class() == Class::Float
                && let Some([low, high]) = limits
            {
                steps.push(Step::Index { low, high, length });
                continue;
            }
            let mut end = |side: usize, sign: i32| {
                let signed = |ends: &[Poly; 2]| ends[side].scaled(&sign.into());
                let known = Known {
                    exact: exact.as_ref().map(signed),
                    limit: limits.as_ref().map(signed),
                    is_limit_assumed,
                    is_limit_trusted: self.trusts_contract && length.is_none(),
                };
                let (bound, needs) = self.best_bound(&Ends::of(writes, at, sign), known)?;
                found.extend(needs);
                Some(bound.scaled(&sign.into()))
            };
            steps.push(Step::Index {
                low: end(0, -1)?,
                high: end(1, 1)?,
                length,
            });
        }
        proofs.extend(found);
        Some(Region {
            anchor: first.anchor,
            steps,
            content: first.content,
            indirection: first.indirection,
            pointees: first.fallback.as_ref().map(|it| it.pointees.clone()),
        })
    }

    /// A tight bound within the limit, or else the limit, or else any bound.
    fn best_bound(&mut self, ends: &Ends, known: Known) -> Option<Bound> {
        let is_exact = known.exact.is_some();
        let tight = match known.exact {
            Some(index) => Some((index, Vec::new())),
            None => self.tight_bound(ends),
        };
        if let Some(limit) = known.limit {
            let is_nested = self.function.loops[self.vocabulary.id].parent.is_some();
            if let Some((bound, _)) = &tight
                && ((is_exact && !is_nested) || self.is_at_most(bound, &limit))
            {
                return tight;
            }
            if !is_exact && let Some(proofs) = self.bounds_all(ends, &limit) {
                return Some((limit, proofs));
            }
            if known.is_limit_assumed {
                return Some((limit, Vec::new()));
            }
            if known.is_limit_trusted
                && tight.is_none()
                && let Some(pending) = self.pending_proofs(ends, &limit)
            {
                return Some((limit, pending));
            }
        }
        match tight.or_else(|| self.moving_bound(ends)) {
            None if self.ranges == Ranges::Widest => self.bound_by_types(ends),
            bound => bound,
        }
    }

    fn is_at_most(&mut self, low: &Poly, high: &Poly) -> bool {
        let Some(gap) = self.vocabulary.value(&mut self.prover.flow, &(high - low)) else {
            return false;
        };
        self.prover.holds(
            self.vocabulary.sites.head.point,
            &Formula::non_negative(gap),
            Effort::Linear,
        )
    }

    /// The range that the function's own `assigns` gives for the same object.
    fn contract_range(&mut self, anchor: Anchor) -> Option<[Poly; 2]> {
        let Anchor::Pointer(pointer) = anchor else {
            return None;
        };
        let (vocabulary, flow) = (self.vocabulary, &mut self.prover.flow);
        for range in assigned_ranges(self.function, flow, vocabulary, pointer) {
            let named = range.map(|end| {
                vocabulary
                    .name(flow, &end)
                    .filter(|end| vocabulary.moving(&flow.vars, end).is_empty())
            });
            if let [Some(low), Some(high)] = named {
                return Some([low, high]);
            }
        }
        None
    }
}

/// A pointer or a block of bytes may run on into the next row.
fn stays_in_its_row(write: &Write, step: usize) -> bool {
    let is_one_index = matches!(&write.steps[step], Step::Index { low, high, .. } if low == high);
    (write.is_direct && is_one_index) || (step == 0 && (write.is_direct || write.is_scalar))
}
