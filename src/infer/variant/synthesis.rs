//! The steps by which a ranking function is synthesised for a loop, or shown not to exist.

use super::limits::{MAX_WORK_FOR_REMARK, MAX_WORK_ON_CONTEXT};
use super::paths::{Explorer, Path};
use super::remark::{self, Doubt, Reason};
use super::slice::Slice;
use super::splits::Splitter;
use super::transition::Transition;
use super::{Finder, Proved, fold, lasso};
use crate::algebra::{Budget, Poly};
use crate::infer::flow::{Kind, ROOT, Site};
use crate::infer::prover::Effort;
use crate::ir::{Atom, Formula, Relation};

/// The synthesis for one loop.
struct Synthesis<'s, 'f> {
    finder: Finder<'s, 'f>,
    back: &'s Site,
    slice: Slice,
    /// The comparisons of forms that every iteration passes.
    exit_tests: Vec<Atom>,
    paths: Vec<Path>,
    transitions: Vec<Transition>,
    /// Whether the branches before the loop were too many, so that its entry state is too wide.
    is_context_cut: bool,
    budget: Budget,
    /// The budget that it started with.
    work: usize,
}

/// `back` is where an iteration ends, and `work` the steps that the synthesis may take.
pub(super) fn synthesise<'s>(
    finder: Finder<'s, '_>,
    back: &'s Site,
    work: usize,
) -> Result<Proved, Doubt> {
    let mut synthesis = Synthesis {
        slice: Slice::of(finder.prover, finder.vocabulary, back),
        finder,
        back,
        exit_tests: Vec::new(),
        paths: Vec::new(),
        transitions: Vec::new(),
        is_context_cut: false,
        budget: Budget::new(work),
        work,
    };
    synthesis.run().map_err(|reason| synthesis.doubt(reason))
}

impl Synthesis<'_, '_> {
    /// Finds out what more can be said of a loop that gets no variant.
    fn doubt(&mut self, mut reason: Reason) -> Doubt {
        self.budget = Budget::new(MAX_WORK_FOR_REMARK.min(self.work / 4));
        if !matches!(
            reason,
            Reason::Repeats { is_entry: true, .. }
                | Reason::DependsOn(_)
                | Reason::DependsOnText(_)
        ) {
            reason = self.alternating_lasso().unwrap_or(reason);
        }
        // Most loops that depend on unknown values have no such condition, so only `explain` looks.
        let is_hopeful = matches!(reason, Reason::Repeats { .. } | Reason::NoOrder);
        let mut ends_if = None;
        if is_hopeful || self.finder.task.settings.explain {
            ends_if = self.ending_condition();
        }
        Doubt { reason, ends_if }
    }

    fn run(&mut self) -> Result<Proved, Reason> {
        if self.slice.coordinates.is_empty() && self.slice.is_cut_short {
            return Err(Reason::WorkLimit);
        }
        self.find_exit_tests();
        if let Some(cause) = &self.finder.vocabulary.effects.reentry
            && self.exit_tests.is_empty()
        {
            return Err(Reason::DependsOnText(cause.to_string()));
        }
        self.find_paths(true).ok_or(Reason::WorkLimit)?;
        if let Some(reason) = self.lasso(true) {
            return Err(reason);
        }
        self.find_transitions().ok_or(Reason::WorkLimit)?;
        if let Some(variant) = self.rank_without_splits() {
            return Ok(variant);
        }
        if self.finder.prove_support(&self.slice, &self.transitions) {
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
        let flow = &self.finder.prover.flow;
        for point in flow.chain(
            self.back.point,
            flow.sites(self.finder.vocabulary.id).head.point,
        ) {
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
        let flow = &self.finder.prover.flow;
        self.slice
            .coordinates
            .iter()
            .any(|coordinate| flow.last_join(&coordinate.before, ROOT).is_some())
    }

    /// `None` if a limit is reached. With `stops_early`, a path that leaves the entry state as it is
    /// ends the search, since it settles that there is no ranking function.
    fn find_paths(&mut self, stops_early: bool) -> Option<()> {
        let entry = self.entry_state()?;
        let prover = &*self.finder.prover;
        let is_last = |path: &Path, budget: &mut Budget| {
            stops_early && lasso::on_path(path, Some(&entry), 0, &prover.flow, budget).is_some()
        };
        let mut explorer = Explorer {
            prover,
            slice: &self.slice,
            head: prover.flow.sites(self.finder.vocabulary.id).head.point,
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
        let flow = &mut self.finder.prover.flow;
        let state = flow.sites(self.finder.vocabulary.id).entry.state.clone();
        let mut values = Vec::new();
        for coordinate in &self.slice.coordinates {
            let value = flow.evaluate(
                &Poly::var(coordinate.name),
                &state,
                Some(self.finder.vocabulary.id),
            )?;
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
        let vocabulary = self.finder.vocabulary;
        let flow = &mut self.finder.prover.flow;
        let lasso = lasso::find(&self.paths, entry.as_deref(), flow, &mut self.budget)?;
        if self.is_context_cut {
            return Some(Reason::WorkLimit);
        }
        Some(remark::reason_for(
            &lasso,
            is_entry,
            &self.slice,
            vocabulary,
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
                &mut self.finder.prover.flow.vars,
                Formula::non_negative(gap.clone()),
                gap.clone(),
                -&gap,
            )?;
            if let Some(variant) = self.finder.try_measure(&distance, Effort::Algebraic) {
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
        let vocabulary = self.finder.vocabulary;
        fold::fold(
            self.finder.prover,
            vocabulary,
            self.back,
            &self.slice,
            &argument,
            &mut self.budget,
        )
    }

    fn ending_condition(&mut self) -> Option<String> {
        self.find_paths(false)?;
        self.find_transitions()?;
        let vocabulary = self.finder.vocabulary;
        let mut splitter = Splitter {
            slice: &self.slice,
            transitions: &self.transitions,
            exit_tests: &self.exit_tests,
            budget: &mut self.budget,
        };
        remark::ending_condition(
            &mut splitter,
            vocabulary,
            self.finder.task.function,
            &mut self.finder.prover.flow,
        )
    }
}
