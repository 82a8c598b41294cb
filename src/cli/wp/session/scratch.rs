//! A temporary folder whose path Frama-C can take.

use std::env;
use std::path::{self, Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::cli::files::temporary::Temporary;

const FALLBACK: &str = "/tmp";

/// Creates the folder in `TMPDIR`, or in [`FALLBACK`] if Frama-C would misread that path.
pub(super) fn create() -> Result<Temporary<TempDir>> {
    let parent = path::absolute(env::temp_dir())
        .ok()
        .filter(|folder| suits_frama_c(folder))
        .unwrap_or_else(|| PathBuf::from(FALLBACK));
    Temporary::new(|| {
        tempfile::Builder::new()
            .prefix("pilat-c-")
            .tempdir_in(&parent)
    })
    .with_context(|| format!("cannot create a temporary folder in {}", parent.display()))
}

/// Frama-C splits a file argument at commas, even escaped ones, reads `\` as `/`, and writes `"`
/// into line markers as it is. Other paths reach a shell, so only plain ones are taken.
fn suits_frama_c(folder: &Path) -> bool {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "/._-+".contains(c);
    folder
        .to_str()
        .is_some_and(|text| text.chars().all(is_plain))
}
