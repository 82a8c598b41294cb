//! Finds the invariants, frames and variants of a function's loops. It knows no C syntax.
//!
//! [`flow`] runs the function on symbols. [`equalities`] and [`candidates`] guess clauses, the
//! [`prover`] keeps those that are inductive, and [`selection`] those worth printing.

mod advice;
mod bodies;
mod candidates;
mod clauses;
mod contents;
mod contract_ranges;
mod contracts;
mod equalities;
mod flow;
mod frames;
mod goals;
mod limits;
mod prover;
mod report;
mod scaling;
mod search;
mod selection;
mod variant;
mod vocabulary;

pub use contracts::{obstacles, obstacles_in_loops};

use crate::findings::{GoalReport, LoopFindings};
use crate::ir::{Access, Cause, Content, Function, InferredContract, LoopId};
use crate::settings::Settings;
use clauses::{Clauses, Obligation};
use flow::{Effects, Flow};
use frames::Frame;
use prover::{Effort, Prover};
use rustc_hash::FxHashSet;
use search::Search;
use vocabulary::Vocabulary;

/// The work that each phase may spend on a function: a base, and a share for each statement.
const BASE_WORK: u64 = 2_000_000;
const WORK_PER_STATEMENT: u64 = 4_000;
/// After this many tries, no store is trusted and no doubtful loop keeps its `loop assigns`.
const MAX_ATTEMPTS: usize = 4;

/// What an attempt takes for granted, and the next may not.
struct Hopes {
    /// For each loop, why it has no `loop assigns`.
    unframed: Vec<Option<Cause>>,
    /// The stores that may leave their array.
    escaping: FxHashSet<usize>,
    /// Whether a frame may take a range from the function's `assigns` before that is proved.
    trusts_contract: bool,
}

/// What was decided for a loop besides its invariants.
#[derive(Default)]
struct Decisions {
    frame: Option<Frame>,
    /// What is left to prove of the ranges that the frame took from the contract.
    on_trust: Vec<Obligation>,
    variant: Option<variant::Variant>,
}

/// `is_taken` tells which names a ghost cannot have.
pub fn infer(
    function: &Function,
    settings: &Settings,
    is_taken: &dyn Fn(&str, LoopId) -> bool,
) -> Inference {
    let mut inference = analyse(function, settings, is_taken);
    if let Some(better) = scaling::with_definitions(function, settings, &inference, is_taken) {
        inference = better;
    }
    let mut work = inference.work;
    let Inference { loops, goals, .. } = &mut inference;
    if settings.explain && !loops.is_empty() {
        let quiet = Settings {
            explain: false,
            ..settings.clone()
        };
        advice::advise(function, goals, &mut |changed| {
            if work > limits::ADVICE_WORK.most as u64 {
                return None;
            }
            let inference = analyse(changed, &quiet, is_taken);
            work += inference.work;
            inference.reaches_its_goals.then_some(inference.goals)
        });
        for findings in loops {
            findings.goals.clone_from(goals);
        }
    }
    inference
}

/// What is found for one function.
pub struct Inference {
    /// One entry for each loop, without its place.
    pub loops: Vec<LoopFindings>,
    pub goals: Vec<GoalReport>,
    /// For a helper, its contract or why it has none.
    pub contract: Option<Result<InferredContract, Cause>>,
    /// Whether the last loop may be reached, which it cannot under contradictory preconditions.
    reaches_its_goals: bool,
    /// The variables that one loop multiplies and a later one divides.
    scalings: Vec<scaling::Scaling>,
    work: u64,
}

fn analyse(
    function: &Function,
    settings: &Settings,
    is_taken: &dyn Fn(&str, LoopId) -> bool,
) -> Inference {
    let mut hopes = Hopes {
        unframed: vec![None; function.loops.len()],
        escaping: FxHashSet::default(),
        trusts_contract: true,
    };
    let mut effects = Effects::of(function, &hopes.escaping);
    for (id, source) in function.loops.iter().enumerate() {
        let cause = |code, what: &'static str| {
            Some(Cause {
                code,
                what: what.into(),
                line: source.line,
            })
        };
        hopes.unframed[id] = match &source.user.assigns {
            Some(Some(_)) => None,
            Some(None) => cause(
                "unreadable-assigns",
                "the `loop assigns` clause that could not be read",
            ),
            None if !source.annotatable => {
                cause("unannotated-loop", "the loop that cannot be annotated")
            }
            None if !settings.kinds.assigns => cause("not-asked", "the choice of kinds"),
            None => effects.loops[id].unlisted.clone(),
        };
    }
    for attempt in 1.. {
        let escaping = hopes.escaping.len();
        if let Some(findings) = try_with(function, settings, &effects, &mut hopes, is_taken) {
            return findings;
        }
        if attempt >= MAX_ATTEMPTS {
            hopes.give_up(function, &effects);
        }
        if hopes.escaping.len() > escaping {
            effects = Effects::of(function, &hopes.escaping);
        }
    }
    unreachable!("each failed attempt gives up a hope")
}

/// `None` if a hope failed, which is then given up.
fn try_with(
    function: &Function,
    settings: &Settings,
    effects: &Effects,
    hopes: &mut Hopes,
    is_taken: &dyn Fn(&str, LoopId) -> bool,
) -> Option<Inference> {
    let mut search = loop {
        hopes.spread_outward(function, effects);
        let mut search = prepare(function, settings, effects, hopes);
        let mut is_clear = true;
        for words in search
            .vocabularies
            .iter()
            .flatten()
            .filter(|words| words.is_framed && function.loops[words.id].user.assigns.is_none())
        {
            hopes.unframed[words.id] =
                frames::unnameable_write(function, &mut search.prover.flow, words);
            is_clear &= hopes.unframed[words.id].is_none();
        }
        for words in search.vocabularies.iter().flatten() {
            if !words.keeps_its_bases(&mut search.prover) {
                let what = "the step of a pointer that may leave its object".into();
                hopes.unframed[words.id] = Some(Cause {
                    code: "moving-pointer",
                    what,
                    line: function.loops[words.id].line,
                });
                is_clear = false;
            }
        }
        if is_clear {
            break search;
        }
    };
    search.find_scalar_clauses();
    let scalings = search.scalings();
    search.try_scalings(&scalings);
    search.pursue_scalar_goals();
    let mut decisions: Vec<Decisions> = function
        .loops
        .iter()
        .map(|_| Decisions::default())
        .collect();
    let mut failures = find_frames(&mut search, hopes, &mut decisions);
    if settings.kinds.contents && (failures.is_empty() || search.has_contents) {
        search.pursue_contents_goals();
        // A bound that rests on contents, such as a string's length, may give a range after all.
        if !failures.is_empty() {
            failures = find_frames(&mut search, hopes, &mut decisions);
        }
    }
    search.prover.renew_budget();
    let (mut needs, mut is_confirmed) = (Vec::new(), true);
    for (store, point, formula) in search.prover.flow.confinements.clone() {
        let mut obligation = Obligation::new(point, formula, Effort::Linear);
        if !obligation.prove(&mut search.prover) {
            hopes.escaping.insert(store);
            is_confirmed = false;
        }
        needs.push(obligation);
    }
    for mut obligation in decisions
        .iter_mut()
        .flat_map(|decided| decided.on_trust.drain(..))
    {
        if !obligation.prove(&mut search.prover) {
            (hopes.trusts_contract, is_confirmed) = (false, false);
        }
        needs.push(obligation);
    }
    if !is_confirmed {
        return None;
    }
    if !failures.is_empty() {
        for (id, cause) in failures {
            hopes.unframed[id] = Some(cause);
        }
        return None;
    }
    for (id, decided) in decisions.iter_mut().enumerate() {
        needs.extend(
            decided
                .frame
                .iter_mut()
                .flat_map(|frame| frame.proofs.drain(..)),
        );
        let is_wanted = settings.kinds.variants && !function.loops[id].user.has_variant;
        if let Some((variant, proofs)) = is_wanted.then(|| search.variant(id)).flatten() {
            decided.variant = Some(variant);
            needs.extend(proofs);
        }
    }
    let checks = report::checks(&mut search);
    search.prover.renew_budget();
    search.select(needs);
    let last_loop = search
        .prover
        .flow
        .loops
        .iter()
        .flatten()
        .last()
        .map_or(0, |sites| sites.entry.point);
    Some(Inference {
        scalings,
        loops: report::findings(&mut search, &decisions, &hopes.unframed, checks, is_taken),
        goals: report::goals::reports(function, &search.goals),
        contract: function.contract_scope.as_ref().map(|scope| {
            let frame = |id: LoopId| contracts::LoopFrame {
                frame: decisions[id].frame.as_ref(),
                stores: &effects.loops[id].stores,
                unframed: hopes.unframed[id].as_ref(),
            };
            let loops = Vec::from_iter((0..function.loops.len()).map(frame));
            contracts::infer(function, scope, &mut search.prover, &loops)
        }),
        work: search.prover.work_done(),
        reaches_its_goals: search.goals.is_empty()
            || !search
                .prover
                .holds(last_loop, &crate::ir::Formula::FALSE, Effort::Linear),
    })
}

/// Finds the frames that are still missing, inner loops first, and tells the prover of each.
/// Returns the loops that need one of ours and get none.
fn find_frames(
    search: &mut Search<'_>,
    hopes: &Hopes,
    decisions: &mut [Decisions],
) -> Vec<(LoopId, Cause)> {
    search.prover.renew_budget();
    let (loops, mut failures) = (&search.function.loops, Vec::new());
    let mut children: Vec<Vec<LoopId>> = vec![Vec::new(); loops.len()];
    for (id, source) in loops.iter().enumerate().rev() {
        let Some(head) = search.prover.flow.loops[id]
            .as_ref()
            .map(|sites| sites.head.state.clone())
        else {
            continue;
        };
        if let Some(parent) = source.parent {
            children[parent].insert(0, id);
        }
        let is_ours = source.user.assigns.is_none();
        if hopes.unframed[id].is_some()
            || decisions[id].frame.is_some()
            || search.prover.flow.memory.frames.contains_key(&id)
        {
            continue;
        }
        let inner: Vec<_> = children[id]
            .iter()
            .map(|&child| (child, decisions[child].frame.as_ref()))
            .collect();
        let mut frame = match search.frame(id, &inner) {
            Ok(frame) => frame,
            Err(cause) => {
                failures.extend(is_ours.then_some((id, cause)));
                continue;
            }
        };
        if let (Some(words), true) = (
            &search.vocabularies[id],
            is_ours && hopes.trusts_contract && search.has_contents,
        ) {
            decisions[id].on_trust =
                contract_ranges::adopt(search.function, &mut search.prover.flow, words, &mut frame);
        }
        // The user's list is not trusted, so ours counts beside it.
        let is_complete = children[id]
            .iter()
            .all(|child| failures.iter().all(|failure| failure.0 != *child));
        let is_listed = search.vocabularies[id]
            .as_ref()
            .is_some_and(|words| words.effects.unlisted.is_none());
        let flow = &mut search.prover.flow;
        let mut locations = frames::listed_locations(source, Some(&frame), &mut flow.vars);
        locations.retain(|(location, content)| {
            location.is_in_memory(&flow.objects) || !matches!(content, Content::Scalar(..))
        });
        let regions = locations.iter().map(|(location, content)| {
            flow.evaluate_access(&Access::new(location, *content), &head, Some(id))
        });
        if !is_complete {
            continue;
        }
        if let Some(regions) = regions.collect::<Option<Vec<_>>>().filter(|_| is_listed) {
            search.prover.set_frame(id, regions);
        }
        if is_ours {
            decisions[id].frame = Some(frame);
        }
    }
    failures
}

fn prepare<'f>(
    function: &'f Function,
    settings: &'f Settings,
    effects: &'f Effects,
    hopes: &Hopes,
) -> Search<'f> {
    let is_framed: Vec<bool> = hopes.unframed.iter().map(Option::is_none).collect();
    let flow = Flow::of(function, effects, &is_framed, settings.assume.real_floats);
    let mut prover = Prover::new(
        flow,
        BASE_WORK + WORK_PER_STATEMENT * function.body.len() as u64,
    );
    let vocabulary = |(id, source): (LoopId, &'f crate::ir::Loop)| {
        let is_analysed = source.annotatable && prover.flow.loops[id].is_some();
        is_analysed.then(|| {
            Vocabulary::new(
                &mut prover,
                id,
                function,
                &effects.loops[id],
                is_framed[id],
                settings.assume.real_floats,
            )
        })
    };
    let vocabularies = function.loops.iter().enumerate().map(vocabulary).collect();
    let is_excluded =
        |&var: &u32| !settings.vars.is_empty() && !settings.vars.contains(&function.vars[var].name);
    let clauses = Clauses::new(
        function.loops.len(),
        function.vars.ids().filter(is_excluded).collect(),
        if settings.kinds.equalities {
            settings.degree.unwrap_or(u32::MAX)
        } else {
            0
        },
    );
    let studies = function.loops.iter().map(|_| Default::default()).collect();
    Search {
        function,
        settings,
        prover,
        clauses,
        vocabularies,
        studies,
        goals: Vec::new(),
        has_contents: false,
        is_cut_short: false,
    }
}

impl Hopes {
    /// A loop around one that has no `loop assigns` can have none either.
    fn spread_outward(&mut self, function: &Function, effects: &Effects) {
        for (id, source) in function.loops.iter().enumerate().rev() {
            if let (Some(parent), Some(inner)) = (source.parent, self.unframed[id].clone())
                && function.loops[parent].user.assigns.is_none()
            {
                let own = effects.loops[parent].unlisted.clone();
                self.unframed[parent].get_or_insert(own.unwrap_or(inner));
            }
        }
    }

    fn give_up(&mut self, function: &Function, effects: &Effects) {
        self.escaping.extend(&effects.hopeful_stores);
        for (id, source) in function
            .loops
            .iter()
            .enumerate()
            .filter(|(_, source)| source.user.assigns.is_none())
        {
            let is_indexed = |&at: &usize| matches!(&function.body[at], crate::ir::Stmt::Store(store) if store.location.polys().next().is_some());
            if effects.loops[id].stores.iter().any(is_indexed) {
                let cause = Cause {
                    code: "work-limit",
                    what: "the limit on the work for the function of the loop".into(),
                    line: source.line,
                };
                self.unframed[id].get_or_insert(cause);
            }
        }
    }
}
