//! Runs a function on small inputs, to throw out false guesses before the checker sees them.
//!
//! While a false `\forall` is being tried, it is a premise of every other proof, and makes each one
//! dearer. A run refutes most such guesses at a small part of that cost. It proves nothing, so a
//! fault here can lose a clause but never make one false.

mod control;
mod inputs;
mod limits;
mod memory;
mod promises;
mod quantifiers;
mod values;

use super::flow::{Flow, PointId, VersionId};

use crate::algebra::{Poly, Rational, Var};
use crate::ir::{Application, Binder, Formula, Function, LoopId};
use control::{Iteration, IterationId, Time};
use index_vec::IndexVec;
use promises::Promises;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The runs of one function, each made when a loop first needs it.
#[derive(Default)]
pub struct Samples {
    parents: IndexVec<LoopId, Option<LoopId>>,
    runs: Vec<Run>,
    /// For each loop, the runs and the times at which its head is reached.
    heads: FxHashMap<LoopId, Vec<(usize, Time)>>,
    promises: Option<Promises>,
    unfoldings: Unfoldings,
}

/// One run, of which each part is worked out when it is first asked for.
#[derive(Default)]
struct Run {
    seed: u64,
    iterations: IndexVec<IterationId, Iteration>,
    /// The iterations of a loop that starts at a time, and whether the loop was seen to end.
    loops: FxHashMap<(LoopId, Time), (Vec<IterationId>, bool)>,
    values: FxHashMap<(Var, Time), Rational>,
    arms: FxHashMap<(PointId, Time), usize>,
}

/// What the applications of logic functions unfold to.
type Unfoldings = FxHashMap<Application<VersionId>, Option<Unfolding>>;

#[derive(Clone)]
enum Unfolding {
    Predicate(Rc<Formula>),
    Value(Rc<Poly>),
}

/// Works out values in one run. An answer of `None` means that the run does not decide the question.
struct Evaluator<'e> {
    parents: &'e IndexVec<LoopId, Option<LoopId>>,
    flow: &'e mut Flow,
    run: &'e mut Run,
    promises: &'e Promises,
    unfoldings: &'e mut Unfoldings,
    /// The values of the bound variables, innermost last.
    bindings: Vec<(Binder, Rational)>,
    steps_left: &'e mut usize,
    depth: usize,
}

impl Samples {
    pub fn new(function: &Function) -> Self {
        Self {
            parents: function.loops.iter().map(|it| it.parent).collect(),
            ..Self::default()
        }
    }

    /// Whether a formula over variables is false at the head of a loop in some run.
    pub fn refutes(&mut self, flow: &mut Flow, id: LoopId, guess: &Formula) -> bool {
        if !self.heads.contains_key(&id) {
            let heads = self.gather_heads(flow, id);
            self.heads.insert(id, heads);
        }
        if self.heads[&id].is_empty() {
            return false;
        }
        let head = flow.sites(id).head.state.clone();
        let Some(formula) = flow.evaluate_formula(guess, &head, Some(id)) else {
            return false;
        };
        let mut steps_left = limits::STEPS_PER_GUESS;
        (0..self.heads[&id].len()).any(|at| {
            let (run, time) = self.heads[&id][at];
            let mut evaluator = self.evaluator(flow, run, &mut steps_left);
            evaluator.truth(&formula, time) == Some(false)
        })
    }

    fn gather_heads(&mut self, flow: &mut Flow, id: LoopId) -> Vec<(usize, Time)> {
        let (mut heads, mut steps_left) = (Vec::new(), limits::STEPS_PER_LOOP);
        for run in 0..limits::RUNS {
            if heads.len() >= limits::HEADS || steps_left == 0 {
                break;
            }
            if run == self.runs.len() {
                self.runs.push(Run {
                    seed: run as u64,
                    ..Run::default()
                });
            }
            let times = self.evaluator(flow, run, &mut steps_left).times_at_head(id);
            // A loop that ends at once shows little that the proof on entry would not.
            if times.len() > 2 {
                heads.extend(times.into_iter().rev().map(|time| (run, time)));
            }
        }
        heads
    }

    fn evaluator<'e>(
        &'e mut self,
        flow: &'e mut Flow,
        run: usize,
        steps_left: &'e mut usize,
    ) -> Evaluator<'e> {
        Evaluator {
            parents: &self.parents,
            promises: self.promises.get_or_insert_with(|| Promises::of(flow)),
            flow,
            run: &mut self.runs[run],
            unfoldings: &mut self.unfoldings,
            bindings: Vec::new(),
            steps_left,
            depth: 0,
        }
    }
}

impl Evaluator<'_> {
    fn step(&mut self) -> Option<()> {
        *self.steps_left = self.steps_left.checked_sub(1)?;
        Some(())
    }
}
