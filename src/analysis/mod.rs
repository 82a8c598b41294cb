//! Takes the functions of a program through `lower` and `infer`, callees before their callers.
//!
//! A function whose loops call no helper is analysed once, beside step 1. For the others:
//!
//! 1. [`helpers`] infers the contracts of the helpers that their loops call, bottom-up.
//! 2. [`callers`] analyses each with those contracts, and keeps the clauses that do it some good.
//! 3. The same is done for each helper that is now needed, top-down. Only those get a comment.
//!
//! Each step works in parallel on what the steps before it have fixed, so the result depends neither
//! on the threads nor on the order of the files.

mod callers;
pub(crate) mod fingerprint;
mod function;
mod helpers;
mod layers;
mod uses;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rayon::prelude::*;

use self::callers::Caller;
use self::function::{Body, Outcome};
use self::helpers::Helpers;
use self::uses::Uses;
use crate::findings::{ContractFindings, LoopFindings, Reliance};
use crate::lower::{FunctionId, Program};
use crate::settings::Settings;
use crate::source::Unit;

/// All that is found for one file.
#[derive(Default)]
pub(crate) struct FileFindings {
    /// One entry for each loop that is written in the user's file.
    pub loops: Vec<LoopFindings>,
    /// In file order.
    pub contracts: Vec<ContractFindings>,
    pub reliances: Vec<Reliance>,
}

/// The findings for each file of a program. A file that stands alone is a program of its own.
pub(crate) fn analyse(files: &[(&Unit, &Settings)]) -> Vec<FileFindings> {
    let program = Program::new(files);
    let mut bodies = Vec::new();
    for (file, (unit, _)) in files.iter().enumerate() {
        bodies.extend(
            unit.items()
                .iter()
                .filter_map(|item| Body::new(&program, file, item)),
        );
    }
    // With the longest functions first, no thread is left alone with one of them at the end.
    bodies.sort_by_key(|body| Reverse(body.item.range.len()));
    let mut callers = in_parallel(&bodies, |body| Caller::start(*body));

    let mut helpers = Helpers::new(&program);
    let kept = selected_with_marks(&program);
    let wanted = callers.iter().flat_map(Caller::wanted_helpers);
    let wanted = wanted.chain(kept.iter().copied()).collect();
    rayon::join(
        || helpers.study(wanted),
        || in_parallel(&mut callers, Caller::analyse_if_independent),
    );
    in_parallel(&mut callers, |it| it.use_assigns(&helpers));
    helpers.study(callers.iter().flat_map(Caller::further_helpers).collect());
    let outcomes = in_parallel(callers, |it| it.finish(&helpers));

    let mut needs = Uses::default();
    for id in kept {
        needs.extend(&helpers.marked_uses(id));
    }
    // A function's outcome as a helper replaces the one that it has as a caller.
    let mut by_function: BTreeMap<(usize, usize), (&str, Outcome)> = BTreeMap::new();
    for (body, outcome) in bodies.iter().zip(outcomes) {
        needs.extend(&outcome.uses);
        by_function.insert((body.file, body.item.range.start), (body.name(), outcome));
    }
    let mut findings = Vec::from_iter(files.iter().map(|_| FileFindings::default()));
    for (id, contract, mut outcome) in helpers.settle(needs) {
        let definition = program.definition(id);
        match definition.site {
            Ok(offset) => findings[id.file].contracts.push(ContractFindings {
                function: definition.name.clone(),
                offset,
                assigns: contract.assigns,
                ensures: contract.ensures,
            }),
            Err(_) if by_function.contains_key(&(id.file, definition.range.start)) => {}
            Err(_) => outcome.loops.clear(),
        }
        by_function.insert(
            (id.file, definition.range.start),
            (&definition.name, outcome),
        );
    }
    for ((file, _), (name, outcome)) in by_function {
        findings[file].loops.extend(outcome.loops);
        findings[file]
            .reliances
            .extend(outcome.uses.helpers().map(|id| Reliance {
                function: name.to_owned(),
                file: id.file,
                helper: program.definition(id).name.clone(),
            }));
    }
    for found in &mut findings {
        found.contracts.sort_by_key(|it| it.offset);
    }
    findings
}

/// The helpers that `--function` selects and that have marks. The loops which need those may be
/// outside the selection, so their contracts are brought up to date but not removed.
fn selected_with_marks(program: &Program) -> Vec<FunctionId> {
    let mut selected = Vec::new();
    for (file, own) in program.files.iter().enumerate() {
        for name in &own.settings.functions {
            if let Some(index) = own.unit.definition_named(name)
                && own.settings.kinds.contracts
                && !own.unit.definitions()[index].marked.is_empty()
            {
                selected.push(FunctionId { file, index });
            }
        }
    }
    selected
}

/// Functions differ so much in size that each is a task of its own. They are started in order.
fn in_parallel<T: Send, U: Send>(
    items: impl IntoIterator<Item = T, IntoIter: Send>,
    work: impl Fn(T) -> U + Sync + Send,
) -> Vec<U> {
    let numbered = items.into_iter().enumerate().par_bridge();
    let mut results: Vec<_> = numbered.map(|(at, item)| (at, work(item))).collect();
    results.sort_unstable_by_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
}
