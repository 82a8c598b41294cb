//! The library's functions: one file's bytes in, one file's bytes out.

use std::ffi::OsString;
use std::fmt;

use crate::machine::Machdep;
use crate::pipeline::{self, CommentStyle, Preprocessor, STACK_BYTES};
use crate::settings::Settings;

/// The choices for [`annotate`]. Start from [`Options::default`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The highest degree of an equality. `None` picks it for each loop.
    pub degree: Option<u32>,
    /// The sizes of C's types.
    pub machdep: Machdep,
    /// The comment that holds a loop's clauses.
    pub comment_style: CommentStyle,
    /// Arguments for the system's C preprocessor, such as `-Iinclude`, passed as they are.
    pub preprocessor_flags: Vec<OsString>,
}

/// Why a file could not be annotated. Its text names the line where there is one.
#[derive(Debug)]
pub struct Error(anyhow::Error);

/// Returns `source`, the content of a C file, with annotations on its loops and on the helpers
/// that those need.
///
/// A loop that cannot be analysed is left as it is.
///
/// # Errors
///
/// Fails when the preprocessor is missing or rejects `source`, or when `source` is not C.
pub fn annotate(source: &[u8], options: &Options) -> Result<Vec<u8>, Error> {
    let settings = Settings {
        degree: options.degree,
        machdep: options.machdep.into(),
        ..Settings::default()
    };
    let preprocessor = Preprocessor {
        flags: options.preprocessor_flags.clone(),
        ..Preprocessor::default()
    };
    // The analysis recurses more deeply than the caller's stack may allow.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1);
    let pool = pool.stack_size(STACK_BYTES).build();
    pool.map_err(|error| Error(error.into()))?.install(|| {
        let file =
            pipeline::load(None, source.to_vec(), &preprocessor, &settings).map_err(Error)?;
        Ok(file.render(options.comment_style).bytes)
    })
}

/// Returns `source` without anything that [`annotate`] wrote.
#[must_use]
pub fn strip(source: &[u8]) -> Vec<u8> {
    pipeline::strip(source)
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:#}", self.0)
    }
}

impl std::error::Error for Error {}
