//! Finding, reading and safely writing files.

pub(super) mod diff;
pub(super) mod plan;
mod search;
pub(super) mod temporary;
pub(super) mod write;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

pub(super) use self::search::Exclusions;

/// Reads to the end, or to one byte past `limit`, so that an endless file ends too.
pub(super) fn read_bounded(source: impl Read, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(8 << 10);
    source.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(super) fn read_text(path: &Path, limit: usize) -> Result<String> {
    let bytes = read_bounded(File::open(path)?, limit)?;
    ensure!(
        bytes.len() <= limit,
        "the file is larger than the limit of {} MiB",
        limit >> 20
    );
    Ok(String::from_utf8(bytes)?)
}

/// The folder that holds `path`; `.` for a bare name.
pub(super) fn folder_of(path: &Path) -> &Path {
    let parent = path.parent().filter(|parent| *parent != Path::new(""));
    parent.unwrap_or(Path::new("."))
}

/// The absolute path without links, or `path` itself where it does not exist.
pub(super) fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// The real path from the current folder where it lies below that, else `path` itself.
pub(super) fn short_path(path: &Path) -> PathBuf {
    let real = real_path(path);
    let below = real.strip_prefix(real_path(Path::new(".")));
    below.unwrap_or(path).to_owned()
}
