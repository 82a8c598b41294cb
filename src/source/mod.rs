//! From a file's bytes to syntax trees, with a way back from each loop to the bytes.
//!
//! [`read`] tags the loops, runs the preprocessor, scans its output, splits that into items, and
//! parses those that the loops reach, one by one. What cannot be read costs only its own item.

pub(crate) mod comment;
mod definitions;
mod disputes;
mod ghost;
mod headers;
mod items;
pub(crate) mod lexer;
mod limits;
pub(crate) mod lines;
mod logic;
mod macros;
mod model;
mod parse;
mod preprocess;
mod reach;
mod repair;
mod scan;
mod sites;
mod split;
mod syntax;
mod tag;
#[cfg(test)]
mod tests;
mod unit;
mod usage;
mod views;

use std::ops::Range;
use std::path::Path;

use anyhow::{Result, anyhow, bail};

pub(crate) use self::definitions::Definition;
pub(crate) use self::ghost::{GhostSyntax, Setting};
pub(crate) use self::headers::is_disputed_member;
pub(crate) use self::limits::{MAX_FILE_BYTES, STACK_BYTES};
use self::lines::Lines;
pub(crate) use self::macros::Macro;
pub(crate) use self::preprocess::Preprocessor;
pub(crate) use self::sites::LoopSite;
pub(crate) use self::tag::Outline;
pub(crate) use self::unit::{
    Annotation, Item, ItemKind, LINE_NUMBER, OPAQUE_TYPE, PARAMETER_TYPE, Unit,
};
use crate::settings::Settings;

/// The user's file.
pub(crate) struct Input<'a> {
    /// `None` is standard input. The file is never opened.
    pub path: Option<&'a Path>,
    /// Its bytes, with blanks for all in `marks` but line ends.
    pub text: &'a [u8],
    /// Where generated text stood, in order.
    pub marks: &'a [Range<usize>],
    pub lines: &'a Lines,
}

pub(crate) struct Source {
    pub unit: Unit,
    pub outline: Outline,
    /// The loops of the selected functions that are not among the unit's items.
    pub skipped: Vec<SkippedLoop>,
    /// The names of all functions that the file itself defines.
    pub functions: Vec<String>,
    /// Those of them that other files can call.
    pub external_functions: Vec<String>,
    pub warnings: Vec<Warning>,
}

pub(crate) struct SkippedLoop {
    pub function: String,
    pub offset: usize,
    pub code: &'static str,
    pub message: String,
}

/// Something that was passed over, such as a declaration that does not parse.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Warning {
    /// The header that it concerns; `None` is the user's file.
    pub header: Option<String>,
    pub line: usize,
    pub message: String,
}

/// Why an item cannot be read.
#[derive(Debug)]
struct Obstacle {
    position: usize,
    code: &'static str,
    message: String,
}

/// Refuses what is too large or is not text, before any other work.
pub(crate) fn check_is_text(path: Option<&Path>, bytes: &[u8]) -> Result<()> {
    let name = display_name(path);
    if bytes.len() > MAX_FILE_BYTES {
        bail!(
            "{name}: the file is larger than the limit of {} MiB",
            MAX_FILE_BYTES >> 20
        );
    }
    if bytes.starts_with(b"\xFF\xFE") || bytes.starts_with(b"\xFE\xFF") {
        bail!(
            "{name}: the file is in UTF-16 or UTF-32, which C compilers do not read: save it as UTF-8"
        );
    }
    if let Some(offset) = memchr::memchr(0, bytes) {
        let line = lines::line_ends(&bytes[..offset]).count() + 1;
        bail!(
            "{name}:{line}: this is not C: a NUL byte shows that the file is binary or in UTF-16"
        );
    }
    Ok(())
}

pub(crate) fn read(
    input: &Input,
    preprocessor: &Preprocessor,
    settings: &Settings,
) -> Result<Source> {
    let name = display_name(input.path);
    let may_assert = settings.assume.exact_division || settings.assume.no_wrap;
    let (tagged, conditions) = rayon::join(
        || tag::tag(input.text, input.marks, may_assert),
        || disputes::Conditions::of(input.text),
    );
    let file = views::File {
        input,
        tagged: &tagged,
        preprocessor,
        settings,
    };
    let (mut scanned, compiled) = file.read(conditions)?;
    let mut outline = tagged.outline;
    let sites = sites::find(&scanned, &outline, input.text);

    let place = |position| {
        let origin = scanned.origins.of(position);
        match origin.header {
            Some(header) => format!("{name}: {header}:{}", origin.line),
            None => format!("{name}:{}", origin.line),
        }
    };
    let pieces = disputes::split_and_compare(&scanned, compiled);
    let pieces = pieces.map_err(|split::UnmatchedBrace(position)| {
        anyhow!(
            "{}: this is not valid C: a brace has no partner",
            place(position)
        )
    })?;
    let mut logic = logic::FileLogic::of(&scanned, &pieces);
    let reader = items::Reader {
        logic: &logic,
        scanned: &scanned,
        pieces: &pieces,
        sites: &sites,
        lines: input.lines,
        settings,
    };
    let (items, usage) = rayon::join(
        || reader.read(&mut outline),
        || usage::Usage::of(&scanned, &pieces, tagged.members),
    );
    let has_function = items
        .list
        .iter()
        .any(|it| matches!(it.kind, ItemKind::Function(_)));
    if !has_function && let Some(obstacle) = reader.evidence_against_c() {
        bail!(
            "{}: this is not C: {}",
            place(obstacle.position),
            obstacle.message
        );
    }

    let functions = reader.defined_functions();
    let external_functions = reader.external_functions(&functions);
    let layout = definitions::Layout {
        scanned: &scanned,
        sites: &sites,
        outline: &outline,
        is_header: (input.path.and_then(Path::extension)).is_some_and(|it| it != "c"),
    };
    let definitions = definitions::Definitions::of(&pieces, items.definitions, &layout);
    drop(pieces);
    let warnings = [items.warnings, std::mem::take(&mut logic.warnings)].concat();
    if definitions.is_empty() {
        scanned.tokens = Vec::new();
    }
    Ok(Source {
        unit: Unit {
            has_custom_layout: items.affects_layout || scanned.has_pack_pragma,
            has_line_directive: tagged.has_line_directive,
            weak_names: items.weak_names,
            items: items.list,
            definitions,
            scanned,
            sites,
            usage,
            logic,
            has_confirmed_clause: false,
            reserved_names: Default::default(),
        },
        outline,
        skipped: items.skipped,
        functions,
        external_functions,
        warnings,
    })
}

fn display_name(path: Option<&Path>) -> String {
    path.map_or_else(|| "<stdin>".to_owned(), |path| path.display().to_string())
}
