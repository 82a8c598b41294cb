//! A loop as the paper sees it: a choice of bodies, each a simultaneous polynomial assignment.
//!
//! The bodies only guide the search for clauses, so they may be optimistic or incomplete.

mod equations;
mod paths;

use super::flow::PointId;
use super::limits::BODY_PATHS;
use super::prover::{Path, Prover};
use super::vocabulary::Vocabulary;
use crate::algebra::modular::Stream;
use crate::algebra::{Poly, Var};
use crate::ir::{Atom, Formula, Relation};
use rustc_hash::FxHashMap;

/// The size of the sample that stands for too many paths.
const SAMPLED_PATHS: usize = 16;

/// How to read the operations that are not polynomial.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reading {
    /// Ask the prover which paths are dead, which bounds are met and which divisions are exact.
    pub refines: bool,
    /// Follow only the values that are proved not to wrap.
    pub checks_wraps: bool,
    /// Pretend, to learn what `--assume` would gain.
    pub exact_division: bool,
}

/// Polynomials are over the loop's variables at its head, and over [`super::unknowns`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Body {
    /// The new value of each of [`Vocabulary::changing`].
    pub values: Vec<Poly>,
    /// What is zero on this path.
    pub equations: Vec<Poly>,
    /// The conditions of the path that a clause could state.
    pub guards: Vec<Atom>,
}

#[derive(Clone, Debug, Default)]
pub struct Bodies {
    pub all: Vec<Body>,
    /// If `all` is only a sample: values that cover every path, but only for linear forms.
    pub linear_summary: Option<Vec<Poly>>,
    pub is_sample: bool,
    pub has_wrap: bool,
    pub has_division: bool,
    /// The variables that some path sets to a remainder, each with the divisor.
    pub moduli: Vec<(Var, Poly)>,
    /// The unknowns that are masked values, each with its mask.
    masks: Vec<(Var, i128)>,
}

struct Walker<'w, 'f> {
    prover: &'w mut Prover,
    vocabulary: &'w Vocabulary<'f>,
    reading: Reading,
    known_reads: &'w FxHashMap<Var, Poly>,
    result: Bodies,
    safe_wraps: FxHashMap<Var, bool>,
    /// The arm to take at each join in the order met, or `None` to draw them.
    plan: Option<Vec<usize>>,
    stream: Stream,
    path: Path,
    arm_at: FxHashMap<PointId, usize>,
    expanded: FxHashMap<Var, Poly>,
}

impl Bodies {
    pub fn mask_of(&self, unknown: Var) -> Option<i128> {
        Some(self.masks.iter().find(|pair| pair.0 == unknown)?.1)
    }

    /// `known_reads` holds the values that are proved for some reads from memory.
    pub fn of(
        prover: &mut Prover,
        vocabulary: &Vocabulary<'_>,
        reading: Reading,
        known_reads: &FxHashMap<Var, Poly>,
    ) -> Self {
        let Some(back) = &vocabulary.sites.back else {
            return Self::default();
        };
        let finals: Vec<Poly> = vocabulary
            .changing
            .iter()
            .map(|&var| prover.flow.read(&back.state, var))
            .collect();
        let (safe_wraps, arm_at, expanded) = Default::default();
        let mut walker = Walker {
            prover,
            vocabulary,
            reading,
            known_reads,
            result: Self::default(),
            safe_wraps,
            plan: Some(Vec::new()),
            stream: Stream::default(),
            path: Vec::new(),
            arm_at,
            expanded,
        };
        let shared = walker.facts(back.point, vocabulary.sites.head.point);
        let mut paths = Vec::new();
        while walker.plan.is_some() {
            paths.push(walker.walk(&finals, &shared));
            walker.advance();
            if walker.path.len() >= BODY_PATHS.most
                || (paths.len() == BODY_PATHS.most && walker.plan.is_some())
            {
                vocabulary.cuts.note(&BODY_PATHS);
                walker.plan = None;
                walker.result.is_sample = true;
                paths = (0..SAMPLED_PATHS)
                    .map(|_| walker.walk(&finals, &shared))
                    .collect();
                walker.result.linear_summary = walker.linear_summary(&finals);
            }
        }
        let has_choice = paths.len() > 1;
        let mut general: Vec<Vec<Poly>> = Vec::new();
        for mut walk in paths {
            // A path adds nothing to one with the same values and no equation.
            if reading.refines && general.contains(&walk.values) {
                continue;
            }
            let refines = reading.refines && !walker.result.is_sample;
            if refines
                && has_choice
                && walker
                    .prover
                    .prove_on(back.point, &walk.path, &Formula::FALSE)
                    .is_some()
            {
                continue;
            }
            if refines || reading.exact_division {
                walker.refine(back.point, &mut walk);
            }
            if walk
                .facts
                .iter()
                .all(|fact| fact.0.relation != Relation::Zero)
            {
                general.push(walk.values.clone());
            }
            let body = walker.finish(walk);
            if !walker.result.all.contains(&body) {
                walker.result.all.push(body);
            }
        }
        walker.result
    }
}

/// One path, over symbols.
struct Walk {
    path: Path,
    values: Vec<Poly>,
    /// Each with whether it is a branch's condition.
    facts: Vec<(Atom, bool)>,
    /// The remainder and the divisor of each division that the values use.
    divisions: Vec<(Poly, Poly)>,
}
