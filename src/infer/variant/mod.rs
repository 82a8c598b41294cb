//! Variants: a term that is at least zero when an iteration starts that comes back, and that the
//! iteration decreases.
//!
//! Most loops get theirs from a cheap [`guess`]. For the others, the [`slice`] that decides when the
//! loop ends is cut into [`paths`], and a [`ranking`] of those is synthesised, if need be with case
//! [`splits`] and [`support`]ing invariants. [`fold`] makes one term of it and has it proved. If a
//! path has a [`lasso`] there is no ranking, and the [`remark`] says so.

mod constraints;
mod fold;
mod guess;
mod lasso;
mod limits;
mod paths;
mod ranking;
mod remark;
mod slice;
mod splits;
mod support;
mod term;
#[cfg(test)]
mod tests;
mod transition;

pub use remark::Doubt;
pub use term::Variant;

use super::clauses::Obligation;
use super::flow::{Kind, Site};
use super::prover::Effort;
use super::search::Search;
use crate::algebra::{Budget, Poly};
use crate::ir::{Atom, Formula, LoopId, Relation};
use limits::{MAX_WORK, MAX_WORK_FOR_REMARK, MAX_WORK_ON_CONTEXT};
use paths::{Explorer, Path};
use remark::Reason;
use slice::Slice;
use splits::Splitter;
use transition::Transition;

/// A variant, with the proofs that it rests on.
pub type Proved = (Variant, Vec<Obligation>);

/// The synthesis for one loop.
struct Synthesis<'s, 'f> {
    search: &'s mut Search<'f>,
    id: LoopId,
    back: Site,
    slice: Slice,
    /// The comparisons of forms that every iteration passes.
    exit_tests: Vec<Atom>,
    paths: Vec<Path>,
    transitions: Vec<Transition>,
    /// Whether the branches before the loop were too many, so that its entry state is too wide.
    is_context_cut: bool,
    budget: Budget,
}

impl Search<'_> {
    /// A loop that can repeat and gets no variant is left with a [`Doubt`].
    pub fn variant(&mut self, id: LoopId) -> Option<Proved> {
        let back = self.vocabularies[id].as_ref()?.sites.back.clone()?;
        if let Some(variant) = self.guess_variant(id) {
            return Some(variant);
        }
        let slice = Slice::of(&mut self.prover, self.vocabularies[id].as_ref()?, &back);
        let mut synthesis = Synthesis {
            search: self,
            id,
            back,
            slice,
            exit_tests: Vec::new(),
            paths: Vec::new(),
            transitions: Vec::new(),
            is_context_cut: false,
            budget: Budget::new(MAX_WORK),
        };
        let mut reason = match synthesis.run() {
            Ok(variant) => return Some(variant),
            Err(reason) => reason,
        };
        synthesis.budget = Budget::new(MAX_WORK_FOR_REMARK);
        if !matches!(
            reason,
            Reason::Repeats { is_entry: true, .. }
                | Reason::DependsOn(_)
                | Reason::DependsOnText(_)
        ) {
            reason = synthesis.alternating_lasso().unwrap_or(reason);
        }
        // Most loops that depend on unknown values have no such condition, so only `explain` looks.
        let is_hopeful = matches!(reason, Reason::Repeats { .. } | Reason::NoOrder);
        let mut ends_if = None;
        if is_hopeful || synthesis.search.settings.explain {
            ends_if = synthesis.ending_condition();
        }
        self.studies[id].doubt = Doubt { reason, ends_if };
        None
    }
}

impl Synthesis<'_, '_> {
    fn run(&mut self) -> Result<Proved, Reason> {
        if self.slice.coordinates.is_empty() && self.slice.is_cut_short {
            return Err(Reason::WorkLimit);
        }
        self.find_exit_tests();
        self.find_paths(true).ok_or(Reason::WorkLimit)?;
        if let Some(reason) = self.lasso(true) {
            return Err(reason);
        }
        self.find_transitions().ok_or(Reason::WorkLimit)?;
        if let Some(variant) = self.rank_without_splits() {
            return Ok(variant);
        }
        if self
            .search
            .prove_support(self.id, &self.slice, &self.transitions)
        {
            self.find_paths(false).ok_or(Reason::WorkLimit)?;
            self.find_transitions().ok_or(Reason::WorkLimit)?;
            if let Some(variant) = self.rank_without_splits() {
                return Ok(variant);
            }
        }
        if let Some(reason) = self.lasso(false) {
            return Err(reason);
        }
        match self.distance().or_else(|| self.synthesise(true)) {
            Some(variant) => Ok(variant),
            None if self.budget.is_spent() || self.slice.is_cut_short => Err(Reason::WorkLimit),
            None => Err(Reason::NoOrder),
        }
    }

    fn rank_without_splits(&mut self) -> Option<Proved> {
        if self.lasso(false).is_some() {
            return None;
        }
        self.synthesise(false)
    }

    fn find_exit_tests(&mut self) {
        let flow = &self.search.prover.flow;
        for point in flow.chain(self.back.point, flow.sites(self.id).head.point) {
            if let Kind::Condition(Formula::Atom(atom), _) = &flow.points[point].kind
                && let Some(form) = self.slice.as_form(&flow.plain(&atom.poly))
                && form
                    .occurrences()
                    .any(|index| self.slice.coordinates[index as usize].changes)
            {
                self.exit_tests.insert(0, Atom::new(form, atom.relation));
            }
        }
    }

    /// Whether a branch before the loop chooses the value of an unchanged coordinate.
    fn depends_on_earlier_branch(&self) -> bool {
        let flow = &self.search.prover.flow;
        self.slice
            .coordinates
            .iter()
            .any(|coordinate| flow.last_join(&coordinate.before, 0).is_some())
    }

    /// `None` if a limit is reached. With `stops_early`, a path that leaves the entry state as it is
    /// ends the search, since it settles that there is no ranking function.
    fn find_paths(&mut self, stops_early: bool) -> Option<()> {
        let entry = self.entry_state()?;
        let prover = &self.search.prover;
        let is_last = |path: &Path, budget: &mut Budget| {
            stops_early && lasso::on_path(path, Some(&entry), 0, &prover.flow, budget).is_some()
        };
        let mut explorer = Explorer {
            prover,
            slice: &self.slice,
            head: prover.flow.sites(self.id).head.point,
            splits_context: self.depends_on_earlier_branch(),
        };
        let mut paths = None;
        if explorer.splits_context {
            paths = explorer.paths(
                self.back.point,
                is_last,
                &mut Budget::new(MAX_WORK_ON_CONTEXT),
            );
            explorer.splits_context = false;
            self.is_context_cut = paths.is_none();
        }
        self.paths =
            paths.or_else(|| explorer.paths(self.back.point, is_last, &mut self.budget))?;
        Some(())
    }

    /// `None` if a number is too large.
    fn find_transitions(&mut self) -> Option<()> {
        self.transitions.clear();
        for path in &self.paths {
            let transition = Transition::of(path.clone(), &mut self.budget)?;
            if !transition.is_empty() {
                self.transitions.push(transition);
            }
        }
        Some(())
    }

    /// The value of each coordinate when the loop starts.
    fn entry_state(&mut self) -> Option<Vec<Poly>> {
        let flow = &mut self.search.prover.flow;
        let state = flow.sites(self.id).entry.state.clone();
        let mut values = Vec::new();
        for coordinate in &self.slice.coordinates {
            let value = flow.evaluate(&Poly::var(coordinate.name), &state, Some(self.id))?;
            values.push(flow.plain(&value));
        }
        Some(values)
    }

    /// What a lasso says of the loop, if there is one: from its entry, or from any state.
    fn lasso(&mut self, is_entry: bool) -> Option<Reason> {
        let entry = if is_entry {
            Some(self.entry_state()?)
        } else {
            None
        };
        let words = self.search.vocabularies[self.id].as_ref()?;
        let flow = &mut self.search.prover.flow;
        let lasso = lasso::find(&self.paths, entry.as_deref(), flow, &mut self.budget)?;
        if self.is_context_cut {
            return Some(Reason::WorkLimit);
        }
        Some(remark::reason_for(
            &lasso,
            is_entry,
            &self.slice,
            words,
            flow,
        ))
    }

    /// What a lasso from the entry says whose every turn is two iterations.
    fn alternating_lasso(&mut self) -> Option<Reason> {
        self.paths = lasso::pairs(&self.paths);
        self.lasso(true)
            .filter(|reason| matches!(reason, Reason::Repeats { .. }))
    }

    /// The distance between the sides of a test `a != b`, which reads better than any case split.
    fn distance(&mut self) -> Option<Proved> {
        for test in self
            .exit_tests
            .iter()
            .filter(|test| test.relation == Relation::NonZero)
        {
            let gap = self.slice.named(&test.poly);
            let distance = fold::conditional(
                &mut self.search.prover.flow.vars,
                Formula::non_negative(gap.clone()),
                gap.clone(),
                -&gap,
            )?;
            if let Some(variant) = self
                .search
                .try_measure(self.id, &distance, Effort::Algebraic)
            {
                return Some(variant);
            }
        }
        None
    }

    fn splitter(&mut self) -> Splitter<'_> {
        Splitter {
            slice: &self.slice,
            transitions: &self.transitions,
            exit_tests: &self.exit_tests,
            budget: &mut self.budget,
        }
    }

    fn synthesise(&mut self, may_split: bool) -> Option<Proved> {
        let mut splitter = self.splitter();
        let argument = if may_split {
            splitter.argument()?
        } else {
            splitter.attempt(&[], &[])?
        };
        let words = self.search.vocabularies[self.id].as_ref()?;
        fold::fold(
            &mut self.search.prover,
            words,
            &self.back,
            &self.slice,
            &argument,
            &mut self.budget,
        )
    }

    fn ending_condition(&mut self) -> Option<String> {
        self.find_paths(false)?;
        self.find_transitions()?;
        let words = self.search.vocabularies[self.id].as_ref()?;
        let mut splitter = Splitter {
            slice: &self.slice,
            transitions: &self.transitions,
            exit_tests: &self.exit_tests,
            budget: &mut self.budget,
        };
        remark::ending_condition(
            &mut splitter,
            words,
            self.search.function,
            &mut self.search.prover.flow,
        )
    }
}
