//! Lowers each function of a unit, infers its clauses, and ties them to the loops' places.

use std::ops::Range;

use lang_c::ast::FunctionDefinition;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::findings::{Gap, LoopFindings, Missing};
use crate::infer::infer;
use crate::lower::{self, Cut, Lowered, Scopes, Survey, TakenNames};
use crate::settings::Settings;
use crate::source::{Item, ItemKind, LoopSite, Unit};

/// With less text than this, starting threads costs more than they save.
const BYTES_WORTH_THREADS: usize = 8000;

/// One entry for each loop that is written in the user's file.
pub(crate) fn analyse(unit: &Unit, settings: &Settings) -> Vec<LoopFindings> {
    let functions: Vec<(&Item, &FunctionDefinition)> = unit
        .items()
        .iter()
        .filter_map(|item| match &item.kind {
            ItemKind::Function(definition) => Some((item, &definition.node)),
            _ => None,
        })
        .collect();
    let scopes = lower::file_scope(unit, settings);
    let of_function = |&(item, definition): &(&Item, &FunctionDefinition)| {
        function(unit, settings, &scopes, item, definition)
    };
    if functions.len() > 1
        && functions
            .iter()
            .map(|pair| pair.0.range.len())
            .sum::<usize>()
            > BYTES_WORTH_THREADS
    {
        functions
            .par_iter()
            .with_max_len(1)
            .flat_map_iter(of_function)
            .collect()
    } else {
        functions.iter().flat_map(of_function).collect()
    }
}

fn function(
    unit: &Unit,
    settings: &Settings,
    scopes: &Scopes<'static>,
    item: &Item,
    definition: &FunctionDefinition,
) -> Vec<LoopFindings> {
    let survey = Survey::of(&definition.statement);
    let ranges: Vec<Range<usize>> = (survey.loops.iter())
        .map(|span| item.position(span.start)..item.position(span.end))
        .collect();
    let lowered = lower::function(unit, settings, scopes, item, definition, survey);
    let mut inferred: FxHashMap<usize, LoopFindings> = FxHashMap::default();
    if let Ok(Lowered { function, .. }) = &lowered {
        let taken = TakenNames::new(unit, item, function);
        let findings = infer(function, settings, &|name, id| taken.for_ghost(name, id));
        inferred.extend(
            function
                .loops
                .iter()
                .map(|source| source.position)
                .zip(findings),
        );
    }
    let name = lower::declared_name(&definition.declarator.node).unwrap_or_default();
    let mut placed = Vec::new();
    for range in ranges {
        let (offset, findings) = match (unit.loop_site(range.start), &lowered) {
            (LoopSite::Elsewhere, _) => continue,
            (
                LoopSite::Refused {
                    offset,
                    code,
                    message,
                },
                _,
            ) => (offset, skipped(code, message)),
            (LoopSite::Written { offset, .. }, Err(cause)) => {
                let message = format!("{cause} puts the function out of reach");
                (offset, skipped(cause.code, message))
            }
            (LoopSite::Written { offset, .. }, Ok(lowered)) => {
                match inferred.remove(&range.start) {
                    Some(mut findings) => {
                        findings.gaps.extend(remarks(&lowered.cuts, unit, range));
                        (offset, findings)
                    }
                    None => {
                        let message = "the statement never repeats, and needs no clause";
                        (offset, skipped("not-a-loop", message.to_owned()))
                    }
                }
            }
        };
        placed.push(LoopFindings {
            function: name.to_owned(),
            offset,
            ..findings
        });
    }
    placed
}

fn skipped(code: &'static str, message: String) -> LoopFindings {
    LoopFindings {
        gaps: vec![Gap {
            missing: Missing::Loop,
            code,
            message,
        }],
        ..LoopFindings::default()
    }
}

/// The limits of the lowering that may have cost the loop in `range` a clause.
fn remarks(cuts: &[Cut], unit: &Unit, range: Range<usize>) -> Vec<Gap> {
    let mut gaps = Vec::new();
    for cut in cuts.iter().filter(|cut| cut.position < range.end) {
        let is_concerned = match &cut.name {
            Some(name) => lower::words(&unit.text()[range.clone()]).any(|word| word == name),
            None => range.contains(&cut.position),
        };
        if is_concerned {
            gaps.push(Gap {
                missing: Missing::Invariant,
                code: "work-limit",
                message: cut.message.clone(),
            });
        }
    }
    gaps
}
