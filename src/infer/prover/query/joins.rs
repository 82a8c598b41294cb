//! Joins as choices between propositions, one for each arm.
//!
//! An arm's proposition says that the run came through it. It implies the facts along the arm and
//! the values that the join gives, which are asserted when a model first takes the arm. A run
//! passes a join if the join dominates the query's point, or the end of an arm that the run takes.

use super::{Query, Size};
use crate::algebra::Var;
use crate::infer::flow::{Definition, PointId};
use crate::infer::prover::Path;
use crate::infer::prover::definitions::Aspect;
use crate::infer::prover::limits::MAX_JOINS;
use crate::solver::Term;
use std::rc::Rc;

/// A join that is relevant to the query.
pub struct Join {
    point: PointId,
    /// Whether a symbol of the query takes its value from it.
    gives_value: bool,
    /// Whether the goal's own values come from it.
    is_in_goal: bool,
}

/// An arm whose facts have been asserted.
#[derive(Clone, Copy)]
pub struct Arm {
    join: PointId,
    index: usize,
    is_taken: Term,
    /// What came in with it.
    size: Size,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    Made,
    /// The model takes an arm, whose facts it satisfies, at each relevant join that it passes.
    Complete,
    TooManyJoins,
}

impl Query<'_> {
    /// Restricts the query to the runs that take some arms.
    pub(super) fn follow(&mut self, path: &[(PointId, usize)]) {
        for &(join, index) in path {
            let is_taken = self.arms(join)[index];
            self.prover.solver.assert(is_taken, None);
            self.enter(join, index, is_taken);
        }
    }

    /// Restricts the query to the runs that pass the joins which have given values so far.
    pub(super) fn pass_noted_joins(&mut self) {
        for join in &mut self.scope.joins {
            join.is_in_goal = join.gives_value;
        }
    }

    /// The arms that the model takes.
    pub(super) fn path(&self) -> Path {
        self.taken().map(|arm| (arm.join, arm.index)).collect()
    }

    pub(super) fn note_join(&mut self, point: PointId, gives_value: bool) {
        match self.scope.joins.iter_mut().find(|join| join.point == point) {
            Some(known) => known.gives_value |= gives_value,
            None => self.scope.joins.push(Join {
                point,
                gives_value,
                is_in_goal: false,
            }),
        }
    }

    /// Takes in a symbol that has one value for each arm of a join.
    pub(super) fn take_in_choice(&mut self, symbol: Var, join: PointId) {
        self.note_join(join, true);
        for at in 0..self.scope.entered.len() {
            let arm = self.scope.entered[at];
            if arm.join == join {
                self.assert_aspect(symbol, Aspect::Arm(arm.index), arm.is_taken, None);
            }
        }
    }

    /// Brings in one arm of a join that the model passes without satisfying the facts of any.
    /// The joins that give values come first, and of those the latest.
    pub(super) fn enter_next_arm(&mut self) -> Progress {
        if self.scope.joins.is_empty() {
            return Progress::Complete;
        }
        let taken: Vec<Arm> = self.taken().collect();
        let work = self.scope.entered.len() + self.scope.joins.len() * (4 + taken.len());
        self.prover.solver.work().spend(work / 8);
        let open = (self.scope.joins.iter())
            .filter(|join| taken.iter().all(|arm| arm.join != join.point))
            .filter_map(|join| Some((join.gives_value, join.point, self.passes(join, &taken)?)));
        let Some((_, join, is_passed)) = open.max() else {
            return Progress::Complete;
        };
        if taken.len() >= MAX_JOINS {
            return Progress::TooManyJoins;
        }
        let (arms, solver) = (self.arms(join), &mut self.prover.solver);
        let chosen = arms.iter().position(|&arm| solver.model().holds(arm));
        let choice = solver.any(arms.iter().copied().chain([!is_passed]));
        solver.assert(choice, None);
        // Where the solver has not chosen yet, it will try the first arm.
        let index = chosen.unwrap_or(0);
        if self
            .scope
            .entered
            .iter()
            .any(|arm| arm.is_taken == arms[index])
        {
            return Progress::Made;
        }
        self.scope.dormant = Size::default();
        for arm in &self.scope.entered {
            if taken.iter().all(|other| other.is_taken != arm.is_taken) {
                self.scope.dormant.symbols += arm.size.symbols;
                self.scope.dormant.facts += arm.size.facts;
            }
        }
        let before = self.scope.size();
        self.enter(join, index, arms[index]);
        self.take_in_symbols();
        let after = self.scope.size();
        if let Some(arm) = self.scope.entered.last_mut() {
            arm.size.symbols = after.symbols - before.symbols;
            arm.size.facts = after.facts - before.facts;
        }
        Progress::Made
    }

    fn taken(&self) -> impl Iterator<Item = Arm> {
        let model = self.prover.solver.model();
        let entered = self.scope.entered.iter().copied();
        entered.filter(move |arm| model.holds(arm.is_taken))
    }

    /// A term that is true in the model and implies that the run passes a join.
    fn passes(&self, join: &Join, taken: &[Arm]) -> Option<Term> {
        if join.is_in_goal || self.prover.dominates(join.point, self.point) {
            return Some(Term::TRUE);
        }
        let leads_here = |arm: &&Arm| {
            let end = self.prover.flow.arms(arm.join)[arm.index];
            self.prover.dominates(join.point, end)
        };
        Some(taken.iter().find(leads_here)?.is_taken)
    }

    fn arms(&mut self, join: PointId) -> Rc<[Term]> {
        let (count, solver) = (self.prover.flow.arms(join).len(), &mut self.prover.solver);
        let known = self.prover.arms.entry(join);
        let propositions = || (0..count).map(|_| solver.proposition()).collect();
        known.or_insert_with(propositions).clone()
    }

    fn enter(&mut self, join: PointId, index: usize, is_taken: Term) {
        self.scope.entered.push(Arm {
            join,
            index,
            is_taken,
            size: Size::default(),
        });
        for at in 0..self.scope.taken_in {
            let symbol = self.scope.symbols[at];
            let definition = self.prover.flow.definition(symbol);
            if matches!(definition, Definition::Choice(own, _) if *own == join) {
                self.assert_aspect(symbol, Aspect::Arm(index), is_taken, None);
            }
        }
        let flow = &self.prover.flow;
        self.assert_chain(flow.arms(join)[index], flow.points[join].parent, is_taken);
    }
}
