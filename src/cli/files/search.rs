//! Searches folders for C files as git would see them.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use ignore::WalkBuilder;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

/// Patterns in the syntax of `.gitignore`, and the folder that they start from.
#[derive(Default)]
pub(in crate::cli) struct Exclusions {
    rooted_patterns: Option<(PathBuf, Gitignore)>,
}

impl Exclusions {
    pub fn new(real_root: PathBuf, patterns: &[String]) -> Result<Self> {
        if patterns.is_empty() {
            return Ok(Self::default());
        }
        let mut builder = GitignoreBuilder::new(".");
        for pattern in patterns {
            builder.add_line(None, pattern)?;
        }
        Ok(Self {
            rooted_patterns: Some((real_root, builder.build()?)),
        })
    }

    pub fn cover(&self, file: &Path) -> bool {
        let Some((root, patterns)) = &self.rooted_patterns else {
            return false;
        };
        let real = super::real_path(file);
        let below = real.strip_prefix(root).or(real.strip_prefix("/"));
        below.is_ok_and(|path| {
            patterns
                .matched_path_or_any_parents(path, false)
                .is_ignore()
        })
    }
}

/// The `*.c` files below `folder` in the order of their names. Hidden files, ignored files and
/// symbolic links are left out.
pub(in crate::cli) fn c_files(folder: &Path) -> Vec<Result<PathBuf>> {
    let walk = WalkBuilder::new(folder)
        .require_git(false)
        .sort_by_file_name(Ord::cmp)
        .build();
    let mut files = Vec::new();
    for entry in walk {
        match entry {
            Ok(entry) => {
                let is_file = entry.file_type().is_some_and(|kind| kind.is_file());
                let path = entry.path().strip_prefix(".").unwrap_or(entry.path());
                if is_file && is_c_file(path) {
                    files.push(Ok(path.to_owned()));
                }
            }
            Err(error) => files.push(Err(anyhow!(error).context("cannot search a folder"))),
        }
    }
    files
}

pub(super) fn is_c_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "c")
}
