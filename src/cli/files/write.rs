//! Writes a file in one step, so that a failure or an interrupt leaves the old content whole.

use std::collections::BTreeSet;
use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};
use std::process;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, ensure};

use super::folder_of;
use super::temporary::Temporary;

/// A temporary file is named like `.pilat-c-1234-x7Qk2b.tmp`, with the id of its process.
const TEMPORARY_PREFIX: &str = ".pilat-c-";
const TEMPORARY_SUFFIX: &str = ".tmp";

/// Replaces a source file, unless it no longer holds `original`.
pub(in crate::cli) fn in_place(path: &Path, original: &[u8], edited: &[u8]) -> Result<()> {
    replace(path, Some(original), edited).with_context(|| cannot_write(path))
}

/// Creates or replaces `path`. A device or a pipe is written directly.
pub(in crate::cli) fn output(path: &Path, bytes: &[u8]) -> Result<()> {
    let written = if path.metadata().is_ok_and(|target| !target.is_file()) {
        fs::write(path, bytes).map_err(Into::into)
    } else {
        replace(path, None, bytes)
    };
    written.with_context(|| cannot_write(path))
}

fn cannot_write(path: &Path) -> String {
    format!("{}: cannot write the file", path.display())
}

fn replace(path: &Path, expected: Option<&[u8]>, bytes: &[u8]) -> Result<()> {
    let target = follow_links(path);
    let existing = writable_file(&target)?;
    remove_leftovers(folder_of(&target));
    // A new file gets the usual mode less the umask; a copy of an old one starts private.
    let mode = if existing.is_some() { 0o600 } else { 0o666 };
    let temporary = Temporary::new(|| {
        tempfile::Builder::new()
            .prefix(&format!("{TEMPORARY_PREFIX}{}-", process::id()))
            .suffix(TEMPORARY_SUFFIX)
            .permissions(Permissions::from_mode(mode))
            .tempfile_in(folder_of(&target))
    })?;
    let mut file = temporary.inner.as_file();
    file.write_all(bytes)?;
    if let Some(existing) = existing {
        // Only root may give a file away, but a member of its group can keep that.
        let _ = fchown(file, Some(existing.uid()), Some(existing.gid()))
            .or_else(|_| fchown(file, None, Some(existing.gid())));
        file.set_permissions(existing.permissions())?;
    }
    file.sync_all()?;
    if let Some(expected) = expected {
        ensure!(
            fs::read(&target)? == expected,
            "it changed while pilat-c was running"
        );
    }
    temporary.inner.persist(&target).map_err(io::Error::from)?;
    Ok(())
}

/// Removes, once for each folder, the temporary files of runs that were killed or lost power.
///
/// Only `/proc` tells that a run is over, so on other systems they stay.
fn remove_leftovers(folder: &Path) {
    static TIDIED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    let mut tidied = TIDIED.lock().unwrap_or_else(PoisonError::into_inner);
    let is_running = |process: u32| Path::new(&format!("/proc/{process}")).exists();
    if !tidied.insert(folder.to_owned()) || !is_running(process::id()) {
        return;
    }
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if let Some(process) = entry.file_name().to_str().and_then(writer_of)
            && !is_running(process)
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}

/// The process that made the temporary file `name`.
fn writer_of(name: &str) -> Option<u32> {
    let middle = name
        .strip_prefix(TEMPORARY_PREFIX)?
        .strip_suffix(TEMPORARY_SUFFIX)?;
    middle.split_once('-')?.0.parse().ok()
}

/// The metadata of the file to be replaced, if there is one. A rename would ignore its mode.
fn writable_file(path: &Path) -> Result<Option<Metadata>> {
    let metadata = match path.metadata() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        other => other?,
    };
    ensure!(metadata.is_file(), "it is not a regular file");
    ensure!(!metadata.permissions().readonly(), "it is read-only");
    File::options().write(true).open(path)?;
    Ok(Some(metadata))
}

/// The end of a chain of symbolic links, which need not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    const MAX_LINKS: usize = 64;
    let mut target = path.to_owned();
    for _ in 0..MAX_LINKS {
        match target.read_link() {
            Ok(next) => target = folder_of(&target).join(next),
            Err(_) => break,
        }
    }
    target
}
