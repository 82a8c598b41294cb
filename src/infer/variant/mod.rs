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
mod transition;

pub use remark::Doubt;
pub use term::Variant;

use super::clauses::Obligation;
use super::flow::{Kind, Site};
use super::prover::Effort;
use super::search::Search;
use crate::algebra::{Budget, Poly};
use crate::ir::{Atom, Formula, LoopId, Relation};
use limits::MAX_WORK;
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
            budget: Budget::new(MAX_WORK),
        };
        match synthesis.run() {
            Ok(variant) => Some(variant),
            Err(reason) => {
                let ends_if = synthesis.ending_condition();
                self.studies[id].doubt = Doubt { reason, ends_if };
                None
            }
        }
    }
}

impl Synthesis<'_, '_> {
    fn run(&mut self) -> Result<Proved, Reason> {
        if self.slice.coordinates.is_empty() && self.slice.is_cut_short {
            return Err(Reason::WorkLimit);
        }
        self.find_exit_tests();
        if !self.find_paths(false) {
            return Err(Reason::WorkLimit);
        }
        if self.depends_on_earlier_branch() {
            self.find_paths(true);
        }
        if let Some(reason) = self.lasso(true) {
            return Err(reason);
        }
        let mut lasso = self.lasso(false);
        if lasso.is_none()
            && let Some(variant) = self.synthesise(false)
        {
            return Ok(variant);
        }
        if self
            .search
            .prove_support(self.id, &self.slice, &self.transitions)
            && self.find_paths(self.depends_on_earlier_branch())
        {
            lasso = self.lasso(false);
            if lasso.is_none()
                && let Some(variant) = self.synthesise(false)
            {
                return Ok(variant);
            }
        }
        if let Some(reason) = lasso {
            return Err(reason);
        }
        if let Some(variant) = self.distance() {
            return Ok(variant);
        }
        match self.synthesise(true) {
            Some(variant) => Ok(variant),
            None if self.budget.is_spent() || self.slice.is_cut_short => Err(Reason::WorkLimit),
            None => Err(Reason::NoOrder),
        }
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

    /// Tells whether the paths were found within the limits. If not, the earlier ones stay.
    fn find_paths(&mut self, splits_context: bool) -> bool {
        let prover = &self.search.prover;
        let explorer = Explorer {
            prover,
            slice: &self.slice,
            head: prover.flow.sites(self.id).head.point,
            splits_context,
        };
        let Some(paths) = explorer.paths(self.back.point, &mut self.budget) else {
            return false;
        };
        let transitions = paths
            .iter()
            .map(|path| Transition::of(path.clone(), &mut self.budget));
        let Some(mut transitions) = transitions.collect::<Option<Vec<_>>>() else {
            return false;
        };
        transitions.retain(|transition| !transition.is_empty());
        (self.paths, self.transitions) = (paths, transitions);
        true
    }

    /// What a lasso says of the loop, if there is one: from its entry, or from any state.
    fn lasso(&mut self, is_entry: bool) -> Option<Reason> {
        let words = self.search.vocabularies[self.id].as_ref()?;
        let flow = &mut self.search.prover.flow;
        let mut entry = Vec::new();
        for coordinate in &self.slice.coordinates {
            let value = flow.evaluate(
                &Poly::var(coordinate.name),
                &words.sites.entry.state,
                Some(self.id),
            )?;
            entry.push(flow.plain(&value));
        }
        let lasso = lasso::find(
            &self.paths,
            is_entry.then_some(&entry),
            flow,
            &mut self.budget,
        )?;
        Some(remark::reason_for(
            &lasso,
            is_entry,
            &self.slice,
            words,
            flow,
        ))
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
