//! `loop assigns`: each write of a loop, as a location that a clause at its head can name.
//!
//! [`writes`] finds what each store counts from, [`ranges`] covers the stores with regions, and
//! [`bounds`] finds the ends of each range. What no region covers is left to [`scatter`].

mod bounds;
mod by_types;
mod contract_ranges;
mod first_cell;
mod links;
mod ranges;
mod region;
mod scatter;
mod writes;

pub use by_types::{greatest_by_types, has_bit_result};
pub use links::with_linked_pointers;
pub use region::{Anchor, Region};
pub use scatter::{Fallback, Scatter, distinct_types};
pub use writes::{LastWrite, own_writes};

use super::clauses::Obligation;
use super::hypotheses::Hypotheses;
use super::prover::Prover;
use super::search::Invariants;
use crate::ir::{Access, Content, Function, Location, Loop, LoopId, Obstacle, Pointees, Variables};
use index_vec::{IndexVec, index_vec};
use ranges::{Cover, Ranges};

/// A loop's regions, and the proofs that its writes stay in them.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    pub regions: Vec<Region>,
    /// The writes that no region covers.
    pub scattered: Vec<Scatter>,
    /// What a list of all that the loop writes, up to its exit, must hold beside these two.
    pub last_writes: Vec<LastWrite>,
    pub proofs: Vec<Obligation>,
    /// What is left to prove of the ranges that were taken from the function's contract.
    pub on_trust: Vec<Obligation>,
}

pub struct Frames {
    /// `None` for a loop that gets no `loop assigns` from us.
    pub by_loop: IndexVec<LoopId, Option<Frame>>,
    /// The loops that need one of ours and get none.
    pub failures: Vec<(LoopId, Obstacle)>,
}

impl Frames {
    pub fn new(function: &Function) -> Self {
        Self {
            by_loop: index_vec![None; function.loops.len()],
            failures: Vec::new(),
        }
    }

    /// Finds the frames that are still missing, inner loops first, and tells the prover of each.
    pub fn completed(
        mut self,
        function: &Function,
        prover: &mut Prover,
        invariants: &Invariants<'_>,
        hypotheses: &Hypotheses,
    ) -> Self {
        prover.renew_budget();
        self.failures.clear();
        let mut children: IndexVec<LoopId, Vec<LoopId>> =
            index_vec![Vec::new(); function.loops.len()];
        for (id, source) in function.loops.iter_enumerated().rev() {
            if prover.flow.loops[id].is_none() {
                continue;
            }
            if let Some(parent) = source.parent {
                children[parent].insert(0, id);
            }
            let is_done = self.by_loop[id].is_some() || prover.flow.memory.frames.contains_key(&id);
            if is_done || hypotheses.unframed[id].is_some() {
                continue;
            }
            let is_ours = source.user.assigns.is_none();
            let trusts_contract = is_ours && hypotheses.trusts_contract && invariants.has_contents;
            let inner = &children[id];
            let found = self.find(function, prover, invariants, (id, inner), trusts_contract);
            let mut frame = match found {
                Ok(frame) => frame,
                Err(obstacle) if is_ours => {
                    self.failures.push((id, obstacle));
                    continue;
                }
                Err(_) => continue,
            };
            if self
                .failures
                .iter()
                .any(|failure| children[id].contains(&failure.0))
            {
                continue;
            }
            if let Some(vocabulary) = &invariants.vocabularies[id] {
                if trusts_contract {
                    contract_ranges::adopt(function, &mut prover.flow, vocabulary, &mut frame);
                }
                if vocabulary.effects.unlisted.is_none() && frame.scattered.is_empty() {
                    tell_prover(prover, id, source, &frame);
                }
            }
            if is_ours {
                self.by_loop[id] = Some(frame);
            }
        }
        self
    }

    fn find(
        &self,
        function: &Function,
        prover: &mut Prover,
        invariants: &Invariants<'_>,
        (id, children): (LoopId, &[LoopId]),
        trusts_contract: bool,
    ) -> Result<Frame, Obstacle> {
        let Some(vocabulary) = &invariants.vocabularies[id] else {
            return Ok(Frame::default());
        };
        let inner = Vec::from_iter(
            children
                .iter()
                .map(|&child| (child, self.by_loop[child].as_ref())),
        );
        let writes = writes::all_writes(function, &mut prover.flow, vocabulary, &inner)?;
        // Until the clauses about contents are known, one of them may yet give a tight range.
        let awaits_contents = invariants.has_contents && !prover.reads_memory;
        let ranges = if awaits_contents {
            Ranges::Tight
        } else {
            Ranges::Widest
        };
        Cover {
            function,
            prover,
            invariants,
            vocabulary,
            ranges,
            trusts_contract,
        }
        .frame(&writes)
    }
}

/// From now on the prover knows what the loop leaves alone. The user's list is not trusted, so ours
/// counts beside it.
fn tell_prover(prover: &mut Prover, id: LoopId, source: &Loop, frame: &Frame) {
    let flow = &mut prover.flow;
    let head = flow.sites(id).head.state.clone();
    let mut regions = Vec::new();
    for Listed {
        location, content, ..
    } in listed_locations(source, Some(frame), &mut flow.vars)
    {
        if location.is_in_memory(&flow.objects) || !matches!(content, Content::Scalar(..)) {
            let Some(region) =
                flow.evaluate_access(&Access::new(&location, content), &head, Some(id))
            else {
                return;
            };
            regions.push(region);
        }
    }
    prover.set_frame(id, regions);
}

/// A location of a `loop assigns`, over variables, or that of a write, over symbols.
#[derive(Clone, Debug)]
pub struct Listed {
    pub location: Location,
    pub content: Content,
    /// The set that holds it, if it is reached through a pointer.
    pub pointees: Option<Pointees>,
}

/// What the user's `loop assigns` lists, and the regions of ours.
pub fn listed_locations(source: &Loop, frame: Option<&Frame>, vars: &mut Variables) -> Vec<Listed> {
    let mut locations = Vec::new();
    for store in source.user.assigns.iter().flatten().flatten() {
        locations.push(Listed {
            location: store.location.clone(),
            content: store.content,
            pointees: store.pointees.clone(),
        });
    }
    for region in frame.into_iter().flat_map(|frame| &frame.regions) {
        locations.push(Listed {
            location: region.location(vars),
            content: region.content,
            pointees: region.pointees.clone(),
        });
    }
    locations
}
