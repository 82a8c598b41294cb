//! One file's way through the stages: strip, preprocess and parse, analyse, rewrite.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;

use crate::analysis::analyse;
use crate::findings::{Gap, LoopFindings, Missing};
pub use crate::rewrite::CommentStyle;
use crate::rewrite::{self, Document, Marks};
pub(crate) use crate::rewrite::{Change, ChangeKind, Clause, PlacedClause, Rendered};
use crate::settings::Settings;
use crate::source::lines::{Lines, character_count};
use crate::source::{self, Input, SkippedLoop, Unit};
pub(crate) use crate::source::{MAX_FILE_BYTES, Preprocessor, STACK_BYTES, Warning};

/// Freeing more syntax trees than this takes long enough to be left to an idle thread.
const ITEMS_WORTH_A_THREAD: usize = 2000;

/// A file and all that the analysis says about it.
pub(crate) struct AnalysedFile {
    /// Every loop of the selected functions in file order, skipped ones included.
    pub loops: Vec<Loop>,
    /// The functions that the file itself defines, with or without a loop, in file order.
    pub functions: Vec<String>,
    pub warnings: Vec<Warning>,
    document: Arc<Document>,
}

/// A loop's findings and its place in the file as the user has it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Loop {
    /// 1-based.
    pub line: usize,
    /// 1-based, in characters.
    pub column: usize,
    pub findings: LoopFindings,
}

/// Analyses `bytes`, the content of `path`, or of standard input when `path` is `None`.
///
/// The file itself is never opened. Errors name the file, and the line where there is one.
/// This thread and those of rayon's pool need [`STACK_BYTES`] of stack.
pub(crate) fn load(
    path: Option<&Path>,
    bytes: Vec<u8>,
    preprocessor: &Preprocessor,
    settings: &Settings,
) -> Result<AnalysedFile> {
    source::check_is_text(path, &bytes)?;
    let (marks, lines) = (Marks::find_replaceable(&bytes), Lines::new(&bytes));
    let input = Input {
        path,
        text: &marks.blank(&bytes),
        marks: marks.ranges(),
        lines: &lines,
    };
    let mut source = source::read(&input, preprocessor, settings)?;
    let document = Document {
        bytes,
        lines,
        marks,
        outline: source.outline,
    };
    reserve_kept_constants(&document, &mut source.unit);

    let mut findings = analyse(&source.unit, settings);
    findings.extend(source.skipped.into_iter().map(skipped_findings));
    findings.sort_by_key(|it| it.offset);
    // A macro that repeats its argument makes several loops of one.
    findings.dedup_by_key(|it| it.offset);
    if source.unit.items().len() > ITEMS_WORTH_A_THREAD {
        rayon::spawn(move || drop(source.unit));
    }
    Ok(AnalysedFile {
        loops: place(&document, findings),
        functions: source.functions,
        warnings: source.warnings,
        document: Arc::new(document),
    })
}

/// Removes all that `pilat-c` wrote.
pub(crate) fn strip(bytes: &[u8]) -> Vec<u8> {
    Marks::find(bytes).strip(bytes)
}

impl AnalysedFile {
    /// The file as the user has it.
    pub fn original(&self) -> &[u8] {
        &self.document.bytes
    }

    /// The 1-based line, and column in characters, of an offset in the file as the user has it.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let before = source::lines::line_before(&self.document.bytes, offset);
        (
            self.document.lines.line(offset),
            1 + character_count(before),
        )
    }

    /// Writes the clauses of `loops`: `self.loops`, or a copy of it with clauses taken out.
    pub fn render(&self, loops: &[Loop], style: CommentStyle) -> Rendered {
        let findings: Vec<_> = loops.iter().map(|it| &it.findings).collect();
        rewrite::render(&self.document, &findings, style)
    }
}

/// The analysis sees no marks, but must not declare again a ghost constant that stays.
fn reserve_kept_constants(document: &Document, unit: &mut Unit) {
    for (offset, name) in document.marks.constants() {
        if document.is_left_alone(*offset)
            && let Some(block) = document.outline.block_around(*offset)
        {
            let lines = document.lines.line(block.start)..document.lines.line(block.end) + 1;
            unit.reserve_name(name.clone(), lines);
        }
    }
}

fn skipped_findings(skipped: SkippedLoop) -> LoopFindings {
    LoopFindings {
        function: skipped.function,
        offset: skipped.offset,
        gaps: vec![Gap {
            missing: Missing::Loop,
            code: skipped.code,
            message: skipped.message,
        }],
        ..LoopFindings::default()
    }
}

/// `findings` are in file order, so a long line with many loops is counted only once.
fn place(document: &Document, findings: Vec<LoopFindings>) -> Vec<Loop> {
    let (mut counted_to, mut column) = (source::lexer::text_start(&document.bytes), 1);
    let with_place = |findings: LoopFindings| {
        let line = document.lines.line(findings.offset);
        if document.lines.start(line) > counted_to {
            (counted_to, column) = (document.lines.start(line), 1);
        }
        column += character_count(&document.bytes[counted_to..findings.offset]);
        counted_to = findings.offset;
        Loop {
            line,
            column,
            findings,
        }
    };
    findings.into_iter().map(with_place).collect()
}
