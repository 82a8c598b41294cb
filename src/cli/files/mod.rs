//! Finding, reading and safely writing files.

pub(super) mod diff;
pub(super) mod plan;
pub(super) mod program;
mod search;
pub(super) mod temporary;
pub(super) mod write;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};

pub(super) use self::search::{Exclusions, c_files};

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// Reads to the end, or to one byte past `limit`, so that an endless file ends too.
/// `None` is standard input.
pub(super) fn read_bounded(path: Option<&Path>, limit: usize) -> io::Result<Vec<u8>> {
    let (most, mut bytes) = (limit as u64 + 1, Vec::new());
    match path {
        Some(path) => {
            let file = File::open(path)?;
            bytes.reserve(file.metadata()?.len().min(most) as usize);
            file.take(most).read_to_end(&mut bytes)?
        }
        None => io::stdin().lock().take(most).read_to_end(&mut bytes)?,
    };
    Ok(bytes)
}

/// Reads UTF-8, as TOML and JSON demand, with or without a byte-order mark.
pub(super) fn read_text(path: &Path, limit: usize) -> Result<String> {
    let mut bytes = read_bounded(Some(path), limit)?;
    ensure!(
        bytes.len() <= limit,
        "the file is larger than the limit of {} MiB",
        limit >> 20
    );
    ensure!(
        !matches!(
            bytes[..],
            [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, ..] | [_, 0, ..]
        ),
        "the file is in UTF-16 or UTF-32: save it as UTF-8"
    );
    if bytes.starts_with(BYTE_ORDER_MARK) {
        bytes.drain(..BYTE_ORDER_MARK.len());
    }
    String::from_utf8(bytes).map_err(|error| {
        let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
        let line = 1 + memchr::memchr_iter(b'\n', valid).count();
        anyhow!("line {line} is in another encoding: save the file as UTF-8")
    })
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
