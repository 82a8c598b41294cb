//! The phases of inference for one function, in order, under one set of hypotheses.

use super::clauses::Obligation;
use super::flow::{Flow, ROOT};
use super::frames::{self, Frames};
use super::hypotheses::{Hypotheses, Retraction};
use super::prover::{Effort, Prover};
use super::report::{self, Results};
use super::vocabulary::{Vocabularies, Vocabulary};
use super::{Inference, Task, contracts, search, selection, variant};
use crate::ir::{Formula, InferredContract, LoopId, Obstacle};
use index_vec::IndexVec;

/// The work that each phase may spend on a function: a base, and a share for each statement.
const BASE_WORK: u64 = 2_000_000;
const WORK_PER_STATEMENT: u64 = 4_000;

pub fn run(task: Task<'_>, hypotheses: &Hypotheses) -> Result<Inference, Retraction> {
    let (mut prover, vocabularies) = prepare(task, hypotheses);
    let prover = &mut prover;
    check_borrowed_bases(prover, &vocabularies)?;
    check_names(task, prover, &vocabularies, hypotheses)?;

    let (mut invariants, scalings) = search::among_scalars(task, prover, vocabularies);
    let mut frames =
        Frames::new(task.function).completed(task.function, prover, &invariants, hypotheses);
    if task.settings.kinds.contents && (frames.failures.is_empty() || invariants.has_contents) {
        invariants = search::among_contents(task, prover, invariants);
        // A bound that rests on contents, such as a string's length, may give a range after all.
        if !frames.failures.is_empty() {
            frames = frames.completed(task.function, prover, &invariants, hypotheses);
        }
    }
    let mut needs = confirm(prover, &frames)?;
    check_sets(task, &frames, hypotheses)?;

    let variants = variant::find(task, prover, &mut invariants);
    for (frame, variant) in frames.by_loop.iter().zip(&variants) {
        if let Some(frame) = frame {
            needs.extend_from_slice(&frame.proofs);
        }
        if let Ok((_, proofs)) = variant {
            needs.extend_from_slice(proofs);
        }
    }
    let checks = report::checks(task, prover, &invariants);
    let selections = selection::select(task.function, prover, &invariants, needs);

    let results = Results {
        invariants: &invariants,
        selections: &selections,
        frames: &frames,
        variants: &variants,
        unframed: &hypotheses.unframed,
    };
    Ok(Inference {
        scalings,
        loops: report::findings(task, prover, results, checks),
        goals: report::goals::reports(task.function, &invariants.goals),
        contract: contract(task, prover, &frames, hypotheses),
        work: prover.work_done(),
        reaches_its_goals: invariants.goals.is_empty() || may_reach_last_loop(prover),
    })
}

/// Runs the function on symbols, and works out what a clause on each loop can speak of.
fn prepare<'f>(task: Task<'f>, hypotheses: &'f Hypotheses) -> (Prover, Vocabularies<'f>) {
    let (function, effects, real_floats) = (
        task.function,
        &hypotheses.effects,
        task.settings.assume.real_floats,
    );
    let is_framed: IndexVec<LoopId, bool> =
        hypotheses.unframed.iter().map(Option::is_none).collect();
    let flow = Flow::of(function, effects, &is_framed, real_floats);
    let mut prover = Prover::new(
        flow,
        BASE_WORK + WORK_PER_STATEMENT * function.body.len() as u64,
    );
    let mut vocabularies = Vocabularies::new();
    for (id, source) in function.loops.iter_enumerated() {
        let is_analysed = source.annotatable && prover.flow.loops[id].is_some();
        vocabularies.push(is_analysed.then(|| {
            Vocabulary::new(
                &mut prover,
                id,
                function,
                &effects.loops[id],
                is_framed[id],
                real_floats,
            )
        }));
    }
    (prover, vocabularies)
}

/// Fails if a pointer that a loop sets from others may end an iteration in another object.
fn check_borrowed_bases(
    prover: &mut Prover,
    vocabularies: &Vocabularies<'_>,
) -> Result<(), Retraction> {
    let mut roaming = Vec::new();
    for vocabulary in vocabularies.iter().flatten() {
        let effects = vocabulary.effects;
        let mut kept = effects.borrowed.iter().filter(|&&it| !effects.changes(it));
        let is_stated = |prover: &Prover, base| {
            let pointer = prover.flow.vars.offset_of(base);
            vocabulary.changing.contains(&pointer)
        };
        if vocabulary.is_framed
            && !kept.all(|&base| is_stated(prover, base) && vocabulary.keeps_base(prover, base))
        {
            roaming.push(vocabulary.id);
        }
    }
    if roaming.is_empty() {
        return Ok(());
    }
    Err(Retraction::Roaming(roaming))
}

/// Fails if a loop writes something that no clause could name, whatever bounds are found.
fn check_names(
    task: Task<'_>,
    prover: &mut Prover,
    vocabularies: &Vocabularies<'_>,
    hypotheses: &Hypotheses,
) -> Result<(), Retraction> {
    let (mut unnameable, mut loops) = (Vec::new(), Vec::new());
    for vocabulary in vocabularies.iter().flatten() {
        let source = &task.function.loops[vocabulary.id];
        let mut obstacle = None;
        if vocabulary.is_framed && source.user.assigns.is_none() {
            match frames::own_writes(task.function, &mut prover.flow, vocabulary) {
                Ok(writes) => loops.extend(hypotheses.too_narrow(
                    task.function,
                    vocabulary.id,
                    &writes.scattered,
                )),
                Err(found) => obstacle = Some(found),
            }
        }
        if !vocabulary.keeps_its_bases(prover) {
            obstacle = Some(Obstacle::new(
                "moving-pointer",
                source.line,
                "starts a loop that may step a pointer out of its object",
            ));
        }
        unnameable.extend(obstacle.map(|obstacle| (vocabulary.id, obstacle)));
    }
    if !unnameable.is_empty() {
        return Err(Retraction::Unnameable(unnameable));
    }
    if !loops.is_empty() {
        let was_searched = false;
        return Err(Retraction::Wide {
            loops,
            was_searched,
        });
    }
    Ok(())
}

/// Fails if a frame lists every object of a type, and the search took the loop to keep one of them.
fn check_sets(task: Task<'_>, frames: &Frames, hypotheses: &Hypotheses) -> Result<(), Retraction> {
    let mut loops = Vec::new();
    for (id, frame) in frames.by_loop.iter_enumerated() {
        if let Some(frame) = frame {
            loops.extend(hypotheses.too_narrow(task.function, id, &frame.scattered));
        }
    }
    if loops.is_empty() {
        return Ok(());
    }
    let was_searched = true;
    Err(Retraction::Wide {
        loops,
        was_searched,
    })
}

/// Proves what the attempt has taken for granted, and returns those proofs.
fn confirm(prover: &mut Prover, frames: &Frames) -> Result<Vec<Obligation>, Retraction> {
    prover.renew_budget();
    let (mut proofs, mut escaping, mut exceeds_contract) = (Vec::new(), Vec::new(), false);
    for (store, point, formula) in prover.flow.confinements.clone() {
        let mut obligation = Obligation::new(point, formula, Effort::Linear);
        if !obligation.prove(prover) {
            escaping.push(store);
        }
        proofs.push(obligation);
    }
    for frame in frames.by_loop.iter().flatten() {
        for mut obligation in frame.on_trust.iter().cloned() {
            exceeds_contract |= !obligation.prove(prover);
            proofs.push(obligation);
        }
    }
    if exceeds_contract || !escaping.is_empty() {
        return Err(Retraction::Unconfirmed {
            escaping,
            exceeds_contract,
        });
    }
    if !frames.failures.is_empty() {
        return Err(Retraction::Unbounded(frames.failures.clone()));
    }
    Ok(proofs)
}

/// For a helper, its contract or why it has none.
fn contract(
    task: Task<'_>,
    prover: &mut Prover,
    frames: &Frames,
    hypotheses: &Hypotheses,
) -> Option<Result<InferredContract, Obstacle>> {
    let scope = task.function.contract_scope.as_ref()?;
    let frame = |id: LoopId| contracts::LoopFrame {
        frame: frames.by_loop[id].as_ref(),
        stores: &hypotheses.effects.loops[id].stores,
        unframed: hypotheses.unframed[id].as_ref(),
    };
    let loops = IndexVec::from_iter(task.function.loops.indices().map(frame));
    Some(contracts::infer(task.function, scope, prover, &loops))
}

fn may_reach_last_loop(prover: &mut Prover) -> bool {
    let last = prover.flow.loops.iter().flatten().last();
    let point = last.map_or(ROOT, |sites| sites.entry.point);
    !prover.holds(point, &Formula::FALSE, Effort::Linear)
}
