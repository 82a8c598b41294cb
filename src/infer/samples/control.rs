//! Which way a run goes: the arm that it takes at each join, and the iterations of each loop.

use super::{Evaluator, limits};
use crate::infer::flow::{Kind, PointId, ROOT, State};
use crate::ir::LoopId;
use index_vec::define_index_type;

define_index_type! { pub struct IterationId = u32; }

/// The innermost iteration that is under way, or `None` outside all loops.
pub type Time = Option<IterationId>;

pub struct Iteration {
    id: LoopId,
    /// The iteration of the enclosing loop.
    outer: Time,
    /// The iteration before it, unless it is the first.
    previous: Option<IterationId>,
}

impl Evaluator<'_> {
    /// Each time at which the run is at the head of a loop.
    pub(super) fn times_at_head(&mut self, id: LoopId) -> Vec<Time> {
        let starts = match self.parents[id] {
            Some(parent) => self.times_at_head(parent),
            None => vec![None],
        };
        let mut times = Vec::new();
        for start in starts {
            self.run_loop(id, start);
            times.extend(self.run.loops[&(id, start)].0.iter().copied().map(Some));
        }
        times
    }

    /// The state, and its time, from which control came to a loop's head. Once the loop has ended,
    /// that is its last visit.
    pub(super) fn before_head(&mut self, id: LoopId, time: Time) -> Option<(State, Time)> {
        let current = self.iteration(id, time)?;
        let (iteration, sites) = (&self.run.iterations[current], self.flow.sites(id));
        Some(match iteration.previous {
            Some(previous) => (sites.back.as_ref()?.state.clone(), Some(previous)),
            None => (sites.entry.state.clone(), iteration.outer),
        })
    }

    /// The arm through which the run comes to a join, given that it does.
    pub(super) fn arm_taken(&mut self, join: PointId, time: Time) -> Option<usize> {
        self.first_arm(join, time)?
    }

    /// The inner `None` says that the run takes no arm.
    fn first_arm(&mut self, join: PointId, time: Time) -> Option<Option<usize>> {
        if let Some(&arm) = self.run.arms.get(&(join, time)) {
            return Some(Some(arm));
        }
        let fork = self.flow.points[join].parent;
        for arm in 0..self.flow.arms(join).len() {
            if self.gets_to(self.flow.arms(join)[arm], fork, time)? {
                self.run.arms.insert((join, time), arm);
                return Some(Some(arm));
            }
        }
        Some(None)
    }

    /// Whether the run goes on from `start` to a point that `start` dominates.
    fn gets_to(&mut self, point: PointId, start: PointId, time: Time) -> Option<bool> {
        let way: Vec<PointId> = self.flow.chain(point, start).collect();
        for &at in way.iter().rev() {
            self.step()?;
            let goes_on = match &self.flow.points[at].kind {
                Kind::Start => true,
                Kind::Condition(fact, _) | Kind::Contract(fact) | Kind::Assumption(fact, _) => {
                    self.truth(&fact.clone(), time)?
                }
                Kind::Join { .. } => self.deeper(|this| this.first_arm(at, time))?.is_some(),
                &Kind::Head(id) => self.iteration(id, time).map(|_| true)?,
            };
            if !goes_on {
                return Some(false);
            }
        }
        Some(true)
    }

    /// The iteration of a loop that is under way at a time, or else the last of those before it.
    fn iteration(&mut self, id: LoopId, time: Time) -> Option<IterationId> {
        let iterations = &self.run.iterations;
        let mut under_way = std::iter::successors(time, |&it| iterations[it].outer);
        if let Some(own) = under_way.find(|&it| iterations[it].id == id) {
            return Some(own);
        }
        let start = match self.parents[id] {
            Some(parent) => Some(self.iteration(parent, time)?),
            None => None,
        };
        self.deeper(|this| {
            this.run_loop(id, start);
            let (iterations, has_ended) = &this.run.loops[&(id, start)];
            iterations.last().copied().filter(|_| *has_ended)
        })
    }

    fn run_loop(&mut self, id: LoopId, outer: Time) {
        if self.run.loops.contains_key(&(id, outer)) {
            return;
        }
        self.run.loops.insert((id, outer), (Vec::new(), false));
        let Some(sites) = self.flow.loops[id].clone() else {
            return;
        };
        let parent = self.parents[id];
        let start = parent.map_or(ROOT, |parent| self.flow.sites(parent).head.point);
        let mut iterations: Vec<IterationId> = Vec::new();
        let mut repeats = self.gets_to(sites.entry.point, start, outer);
        while repeats == Some(true) && iterations.len() < limits::ITERATIONS {
            let previous = iterations.last().copied();
            let current = self.run.iterations.push(Iteration {
                id,
                outer,
                previous,
            });
            iterations.push(current);
            repeats = match &sites.back {
                Some(back) => self.gets_to(back.point, sites.head.point, Some(current)),
                None => Some(false),
            };
        }
        let has_ended = repeats == Some(false);
        self.run.loops.insert((id, outer), (iterations, has_ended));
    }
}
