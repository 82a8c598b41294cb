//! Lowers each function of a unit, infers its clauses, and ties them to the loops' places.

use lang_c::ast::FunctionDefinition;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::findings::{Gap, LoopFindings, Missing};
use crate::infer::infer;
use crate::ir::{Cause, Function, Stmt};
use crate::lower::{self, Scopes, Survey};
use crate::settings::Settings;
use crate::source::{Item, ItemKind, LoopSite, Unit};

/// With less text than this, starting threads costs more than they save.
const BYTES_WORTH_THREADS: usize = 8000;
/// Variables and symbols must stay within the packing of monomials.
const MAX_STATEMENTS: usize = 400_000;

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
    let positions: Vec<usize> = survey
        .loops
        .iter()
        .map(|&offset| item.position(offset))
        .collect();
    let lowered = lower::function(unit, settings, scopes, item, definition, survey);
    let lowered = lowered.and_then(|function| obstacle(&function).map_or(Ok(function), Err));
    let mut inferred: FxHashMap<usize, LoopFindings> = FxHashMap::default();
    if let Ok(function) = &lowered {
        let used = names_like(unit, item, &settings.const_name);
        let is_taken = |name: &str, id: usize| {
            used.contains(name)
                || scopes.is_type_name(name)
                || [function.loops[id].position, item.range.end - 1]
                    .iter()
                    .any(|&at| unit.macro_at(name, at).is_some())
        };
        inferred.extend(
            function
                .loops
                .iter()
                .map(|source| source.position)
                .zip(infer(function, settings, &is_taken)),
        );
    }
    let skipped = |code, message| LoopFindings {
        gaps: vec![Gap {
            missing: Missing::Loop,
            code,
            message,
        }],
        ..LoopFindings::default()
    };
    let name = lower::declared_name(&definition.declarator.node).unwrap_or_default();
    let placed = |position: usize| {
        let (offset, findings) = match (unit.loop_site(position), &lowered) {
            (LoopSite::Elsewhere, _) => return None,
            (
                LoopSite::Refused {
                    offset,
                    code,
                    message,
                },
                _,
            ) => (offset, skipped(code, message)),
            (LoopSite::Written { offset, .. }, Err(cause)) => (
                offset,
                skipped(
                    cause.code,
                    format!("{cause} puts the function out of reach"),
                ),
            ),
            (LoopSite::Written { offset, .. }, Ok(_)) => {
                let never_repeats = || {
                    skipped(
                        "not-a-loop",
                        "the statement never repeats, and needs no clause".to_owned(),
                    )
                };
                (
                    offset,
                    inferred.remove(&position).unwrap_or_else(never_repeats),
                )
            }
        };
        Some(LoopFindings {
            function: name.to_owned(),
            offset,
            ..findings
        })
    };
    positions.into_iter().filter_map(placed).collect()
}

/// Why no clause of a function could be used. WP aborts on a `goto` that makes a loop.
fn obstacle(function: &Function) -> Option<Cause> {
    if function.body.len() > MAX_STATEMENTS {
        let line = function.loops.first()?.line;
        return Some(Cause {
            code: "too-large",
            what: "the size of the code around the loop".into(),
            line,
        });
    }
    function.body.iter().find_map(|statement| match statement {
        Stmt::Reentry(cause) if cause.code == "backward-goto" => Some(cause.clone()),
        _ => None,
    })
}

/// The words with this prefix in a function's code and annotations.
fn names_like<'u>(unit: &'u Unit, item: &Item, prefix: &str) -> FxHashSet<&'u str> {
    let annotations = unit
        .annotations_in(item.range.clone())
        .iter()
        .map(|annotation| annotation.text.as_str());
    let texts = annotations.chain([&unit.text()[item.range.clone()]]);
    let words = texts.flat_map(|text| text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_'));
    words.filter(|word| word.starts_with(prefix)).collect()
}
