//! One file's way through the stages: strip, preprocess and parse, analyse, rewrite.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;

use crate::analysis;
use crate::findings::{ContractFindings, Gap, LoopFindings, Missing, Reliance};
pub use crate::rewrite::CommentStyle;
use crate::rewrite::{self, Document, Marks};
pub(crate) use crate::rewrite::{Change, ChangeKind, Clause, Owner, PlacedClause, Rendered};
use crate::settings::Settings;
use crate::source::lines::{Lines, character_count};
use crate::source::{self, Input, SkippedLoop, Source, Unit};
pub(crate) use crate::source::{MAX_FILE_BYTES, Preprocessor, STACK_BYTES, Warning};

/// Freeing more syntax trees than this takes long enough to be left to an idle thread.
const ITEMS_WORTH_A_THREAD: usize = 2000;

/// A file that is preprocessed and parsed.
pub(crate) struct ReadFile {
    document: Document,
    source: Source,
}

/// A file and all that the analysis says about it.
#[derive(Clone)]
pub(crate) struct AnalysedFile {
    /// Every loop of the selected functions in file order, skipped ones included.
    pub loops: Vec<Loop>,
    /// The helpers that get a contract, in file order.
    pub contracts: Vec<Contract>,
    pub reliances: Vec<Reliance>,
    /// The functions that the file itself defines, with or without a loop, in file order.
    pub functions: Vec<String>,
    /// Those of them that other files can call.
    pub external_functions: Vec<String>,
    /// Whether the user has written any ACSL comment, in the file or in a header.
    pub has_own_annotation: bool,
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

/// A helper's clauses, and the place of its first token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Contract {
    pub line: usize,
    pub column: usize,
    pub findings: ContractFindings,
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
    let file = read(path, bytes, preprocessor, settings)?;
    Ok(analyse(vec![(file, settings)]).remove(0))
}

/// The first half of [`load`], for a file that is to be analysed with others.
pub(crate) fn read(
    path: Option<&Path>,
    bytes: Vec<u8>,
    preprocessor: &Preprocessor,
    settings: &Settings,
) -> Result<ReadFile> {
    source::check_is_text(path, &bytes)?;
    let (marks, lines) = rayon::join(|| Marks::find_replaceable(&bytes), || Lines::new(&bytes));
    let mut source = {
        let input = Input {
            path,
            text: &marks.blank(&bytes),
            marks: marks.ranges(),
            lines: &lines,
        };
        source::read(&input, preprocessor, settings)?
    };
    let document = Document {
        bytes,
        lines,
        marks,
        outline: std::mem::take(&mut source.outline),
    };
    reserve_kept_constants(&document, &mut source.unit);
    source
        .unit
        .attach_marked_clauses(document.marks.contract_clauses());
    source.unit.has_confirmed_clause = !document.marks.confirmed().is_empty();
    Ok(ReadFile { document, source })
}

/// Analyses the files of one program together.
pub(crate) fn analyse(files: Vec<(ReadFile, &Settings)>) -> Vec<AnalysedFile> {
    let units = Vec::from_iter(
        files
            .iter()
            .map(|(file, settings)| (&file.source.unit, *settings)),
    );
    let findings = analysis::analyse(&units);
    let mut analysed = Vec::new();
    for ((ReadFile { document, source }, _), mut found) in files.into_iter().zip(findings) {
        found
            .loops
            .extend(source.skipped.into_iter().map(skipped_findings));
        found.loops.sort_by_key(|it| it.offset);
        // A macro that repeats its argument makes several loops of one.
        found.loops.dedup_by_key(|it| it.offset);
        let has_own_annotation = source.unit.has_own_annotation();
        if source.unit.items().len() > ITEMS_WORTH_A_THREAD {
            rayon::spawn(move || drop(source.unit));
        }
        let with_place = |findings: ContractFindings| {
            let (line, column) = line_and_column(&document, findings.offset);
            Contract {
                line,
                column,
                findings,
            }
        };
        let contracts = found.contracts.into_iter().map(with_place).collect();
        let document = Arc::new(document);
        let mut file = AnalysedFile {
            loops: place(&document, found.loops),
            contracts,
            reliances: found.reliances,
            functions: source.functions,
            external_functions: source.external_functions,
            has_own_annotation,
            warnings: source.warnings,
            document: document.clone(),
        };
        crate::confirmed::keep_current(&mut file, document.marks.confirmed());
        analysed.push(file);
    }
    analysed
}

/// Removes all that `pilat-c` wrote.
pub(crate) fn strip(bytes: &[u8]) -> Vec<u8> {
    Marks::find(bytes).strip(bytes).into_owned()
}

impl AnalysedFile {
    /// The file as the user has it.
    pub fn original(&self) -> &[u8] {
        &self.document.bytes
    }

    /// The 1-based line, and column in characters, of an offset in the file as the user has it.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        line_and_column(&self.document, offset)
    }

    /// Writes the clauses of the loops and the contracts.
    pub fn render(&self, style: CommentStyle) -> Rendered {
        let findings = rewrite::Findings {
            loops: &Vec::from_iter(self.loops.iter().map(|it| &it.findings)),
            contracts: &Vec::from_iter(self.contracts.iter().map(|it| &it.findings)),
        };
        rewrite::render(&self.document, findings, style)
    }

    /// The line of a loop or a contract, and the name of its function.
    pub fn place_of(&self, owner: Owner) -> (usize, &str) {
        match owner {
            Owner::Loop(index) => (self.loops[index].line, &self.loops[index].findings.function),
            Owner::Contract(index) => (
                self.contracts[index].line,
                &self.contracts[index].findings.function,
            ),
        }
    }
}

fn line_and_column(document: &Document, offset: usize) -> (usize, usize) {
    let before = source::lines::line_before(&document.bytes, offset);
    (document.lines.line(offset), 1 + character_count(before))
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
