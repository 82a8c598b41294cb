//! The search for invariants: the order in which guesses are made and tried.
//!
//! [`among_scalars`] gives each loop its equalities and bounds. [`among_contents`] goes on to
//! memory and the user's logic, once the loops have their frames. Both widen the search in
//! [`stages`], and only while a goal is open.

mod contents;
mod nests;
mod scalar_goals;
mod scalings;
mod sketches;
mod stages;

use super::Task;
use super::bodies::Bodies;
use super::candidates::Guesser;
use super::clauses::{Clauses, Restrictions};
use super::equalities::{Equalities, Problem};
use super::goals::Goal;
use super::prover::Prover;
use super::scaling::Scaling;
use super::vocabulary::{Vocabularies, Vocabulary};
use crate::algebra::{Poly, Var};
use crate::ir::{Function, LoopId, Variables};
use crate::settings::Settings;
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// What the search has found for a function.
pub struct Invariants<'f> {
    pub clauses: Clauses,
    pub vocabularies: Vocabularies<'f>,
    pub summaries: IndexVec<LoopId, LoopSummary>,
    pub goals: Vec<Goal>,
    /// Whether the function's annotations speak of memory or of the user's logic.
    pub has_contents: bool,
    /// Whether the budget ran out before the core clauses were decided.
    pub is_cut_short: bool,
}

/// What has been learnt of one loop besides its clauses.
#[derive(Default)]
pub struct LoopSummary {
    /// Read as if nothing wraps.
    pub bodies: Bodies,
    pub equalities: Equalities,
    /// The equalities that were found as if nothing wraps, and then failed.
    pub lost_to_wraps: Vec<Poly>,
    /// The values that clauses about contents give some of its reads.
    pub known_reads: FxHashMap<Var, Poly>,
    /// The equalities that are too long to print unless a goal needs them.
    pub long_equalities: Vec<Poly>,
    posed: Vec<Problem>,
}

/// A search under way. No other phase sees it.
struct Search<'s, 'f> {
    function: &'f Function,
    settings: &'f Settings,
    prover: &'s mut Prover,
    clauses: &'s mut Clauses,
    vocabularies: &'s mut Vocabularies<'f>,
    summaries: &'s mut IndexVec<LoopId, LoopSummary>,
    goals: &'s mut Vec<Goal>,
    has_contents: bool,
}

/// Also returns the variables that one loop multiplies and a later one divides.
pub fn among_scalars<'f>(
    task: Task<'f>,
    prover: &mut Prover,
    vocabularies: Vocabularies<'f>,
) -> (Invariants<'f>, Vec<Scaling>) {
    let mut found = Invariants {
        clauses: Clauses::new(
            task.function,
            Restrictions::new(task.function, task.settings),
        ),
        summaries: vocabularies
            .iter()
            .map(|_| LoopSummary::default())
            .collect(),
        vocabularies,
        goals: Vec::new(),
        has_contents: false,
        is_cut_short: false,
    };
    let mut search = Search::new(task, prover, &mut found);
    for nest in search.nests() {
        search.nest(nest);
    }
    let is_cut_short = search.prover.work_left() == 0;
    let scalings = search.scalings();
    search.try_scalings(&scalings);
    search.pursue_scalar_goals();
    (found.has_contents, found.is_cut_short) = (search.has_contents, is_cut_short);
    (found, scalings)
}

/// Adds the clauses about contents that the goals need, or with no goal a summary.
pub fn among_contents<'f>(
    task: Task<'f>,
    prover: &mut Prover,
    mut found: Invariants<'f>,
) -> Invariants<'f> {
    Search::new(task, prover, &mut found).pursue_contents_goals();
    found
}

impl LoopSummary {
    /// Whether its equalities come from several searches, and so may imply each other.
    pub fn was_searched_twice(&self) -> bool {
        self.posed.len() > 1
    }

    /// What the guesses about the loop's scalars are made from.
    pub fn guesser<'g>(
        &'g self,
        vars: &'g mut Variables,
        vocabulary: &'g Vocabulary<'g>,
    ) -> Guesser<'g> {
        Guesser {
            vars,
            vocabulary,
            bodies: &self.bodies,
            equalities: &self.equalities,
            found: Vec::new(),
        }
    }

    /// The problem that another reading of the loop's bodies poses for the search for equalities.
    pub fn problem(
        &self,
        vars: &mut Variables,
        vocabulary: &Vocabulary<'_>,
        bodies: &Bodies,
        restrictions: &Restrictions,
    ) -> Option<Problem> {
        if bodies.all.is_empty() {
            return None;
        }
        let mut guesser = Guesser {
            bodies,
            ..self.guesser(vars, vocabulary)
        };
        Some(guesser.problem(&Vec::from_iter(&bodies.all), &restrictions.excluded))
    }
}

impl<'s, 'f> Search<'s, 'f> {
    fn new(task: Task<'f>, prover: &'s mut Prover, found: &'s mut Invariants<'f>) -> Self {
        Self {
            function: task.function,
            settings: task.settings,
            prover,
            clauses: &mut found.clauses,
            vocabularies: &mut found.vocabularies,
            summaries: &mut found.summaries,
            goals: &mut found.goals,
            has_contents: found.has_contents,
        }
    }

    /// The loops of each nest.
    fn nests(&self) -> Vec<Range<LoopId>> {
        let loops = &self.function.loops;
        let outermost = loops.indices().filter(|&id| loops[id].parent.is_none());
        let starts: Vec<LoopId> = outermost.chain([loops.next_idx()]).collect();
        starts.windows(2).map(|pair| pair[0]..pair[1]).collect()
    }

    /// Runs some rules about scalars on a loop, and proposes what they guess.
    fn guess(&mut self, id: LoopId, rules: impl FnOnce(&mut Guesser<'_>)) {
        let Some(vocabulary) = &self.vocabularies[id] else {
            return;
        };
        let mut guesser = self.summaries[id].guesser(&mut self.prover.flow.vars, vocabulary);
        rules(&mut guesser);
        for candidate in guesser.found {
            self.clauses.propose(self.prover, vocabulary, candidate);
        }
    }

    fn pose(&mut self, id: LoopId, bodies: &Bodies) -> Option<Problem> {
        let (vars, vocabulary) = (&mut self.prover.flow.vars, self.vocabularies[id].as_ref()?);
        self.summaries[id].problem(vars, vocabulary, bodies, &self.clauses.restrictions)
    }

    /// Decides the clauses that are being tried.
    fn settle(&mut self) {
        self.clauses.settle(self.prover, self.vocabularies);
    }
}

fn ids(
    loops: &Range<LoopId>,
) -> impl DoubleEndedIterator<Item = LoopId> + ExactSizeIterator + use<> {
    (loops.start.index()..loops.end.index()).map(LoopId::new)
}
