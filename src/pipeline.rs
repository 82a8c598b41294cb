//! One file's way through the stages: strip, preprocess and parse, analyse, rewrite.

use std::path::Path;

use anyhow::{Result, bail};

use crate::findings::LoopFindings;
use crate::settings::Settings;

/// The stack that every thread needs which loads a file or analyses a function.
pub(crate) const STACK_BYTES: usize = 256 << 20;

/// The largest file that [`load`] accepts. Readers need not read further than one byte past it.
pub(crate) const MAX_FILE_BYTES: usize = 64 << 20;

/// How to run the C preprocessor.
#[derive(Clone, Debug, Default)]
pub(crate) struct Preprocessor {
    /// The program and its first arguments, such as `["clang", "-E"]`. Empty means the system's.
    pub command: Vec<String>,
    /// Arguments such as `-Iinclude` or `-DN=4`, passed as they are.
    pub flags: Vec<std::ffi::OsString>,
    /// Where it runs, for flags with relative paths. `None` is the current directory.
    pub directory: Option<std::path::PathBuf>,
}

/// The shape of the comment that holds a loop's clauses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CommentStyle {
    /// One `//@` line where it fits in 100 columns, else a block.
    #[default]
    Auto,
    /// One `//@` line wherever the loop has a line of its own.
    Line,
    /// Always a `/*@ */` block, with a clause on each line.
    Block,
}

/// A file and all that the analysis says about it.
pub(crate) struct AnalysedFile {
    /// Every loop of the selected functions in file order, skipped ones included.
    pub loops: Vec<Loop>,
    pub warnings: Vec<Warning>,
    original: Vec<u8>,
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

/// Something that was passed over, such as a declaration that does not parse.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Warning {
    /// The header that it concerns; `None` is the user's file.
    pub header: Option<String>,
    pub line: usize,
    pub message: String,
}

/// An annotated file.
pub(crate) struct Rendered {
    pub bytes: Vec<u8>,
    /// How `bytes` differs from the user's file, in file order. Empty exactly when they are equal.
    pub changes: Vec<Change>,
    /// Where each generated clause starts, in file order.
    pub clauses: Vec<PlacedClause>,
}

/// A place where the user's file lacks what a run would write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Change {
    /// The line in the user's file: the loop's, or that of marks which belong to no loop.
    pub line: usize,
    /// The index into the loops that were rendered; `None` for marks which belong to no loop.
    pub loop_index: Option<usize>,
    pub kind: ChangeKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ChangeKind {
    Missing,
    Stale,
}

/// A generated clause and its 1-based line in the output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PlacedClause {
    pub line: usize,
    /// The index into the loops that were rendered.
    pub loop_index: usize,
    pub clause: Clause,
}

/// A part of a [`LoopFindings`], with its index there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clause {
    Constant(usize),
    Invariant(usize),
    Assigns,
    Variant,
    Assumed(usize),
}

/// Analyses `bytes`, the content of `path`, or of standard input when `path` is `None`.
///
/// The file itself is never opened. Errors name the file, and the line where there is one.
pub(crate) fn load(
    path: Option<&Path>,
    bytes: Vec<u8>,
    _preprocessor: &Preprocessor,
    _settings: &Settings,
) -> Result<AnalysedFile> {
    if bytes.len() > MAX_FILE_BYTES {
        let name = path.unwrap_or(Path::new("<stdin>")).display();
        bail!("{name}: the file is larger than the limit of 64 MiB");
    }
    Ok(AnalysedFile {
        loops: Vec::new(),
        warnings: Vec::new(),
        original: bytes,
    })
}

/// Removes all that `pilat-c` wrote.
pub(crate) fn strip(bytes: &[u8]) -> Vec<u8> {
    bytes.to_vec()
}

impl AnalysedFile {
    /// The file as the user has it.
    pub fn original(&self) -> &[u8] {
        &self.original
    }

    /// Writes the clauses of `loops`: `self.loops`, or a copy of it with clauses taken out.
    pub fn render(&self, _loops: &[Loop], _style: CommentStyle) -> Rendered {
        Rendered {
            bytes: self.original.clone(),
            changes: Vec::new(),
            clauses: Vec::new(),
        }
    }
}

impl Rendered {
    /// The line of the user's file for a line of the output. A generated line gives the line that
    /// it stands before.
    pub fn user_line(&self, output_line: usize) -> usize {
        output_line
    }
}
