//! One run of Frama-C, which is stopped at a deadline.

use std::ffi::OsString;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{io, thread};

use crate::cli::files;
use crate::cli::files::temporary::Process;

const POLLING_INTERVAL: Duration = Duration::from_millis(20);

pub(super) enum Ending {
    /// With its table of properties.
    Succeeded {
        log: String,
        table: String,
    },
    Failed {
        log: String,
        status: ExitStatus,
    },
    /// The deadline came. Why3 ends the provers once Frama-C is gone.
    Stopped,
}

/// Whether a run ends by listing the properties. A saved state would keep the options for that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Table {
    Wanted,
    Unwanted,
}

/// All files of the run are in a folder of its own below `scratch`.
pub(super) fn run(
    program: &Path,
    options: &[OsString],
    listing: Table,
    scratch: &Path,
    deadline: Option<Instant>,
) -> io::Result<Ending> {
    let is_late = || deadline.is_some_and(|deadline| Instant::now() >= deadline);
    if is_late() {
        return Ok(Ending::Stopped);
    }
    let folder = tempfile::Builder::new().prefix("run").tempdir_in(scratch)?;
    let [log, table] = ["log", "properties.csv"].map(|name| folder.path().join(name));
    // Unlike a pipe, a file has an end even while a prover that inherited it is still running.
    let log_file = File::create(&log)?;
    let mut command = Command::new(program);
    command.args(options);
    if listing == Table::Wanted {
        command
            .args(["-then", "-report-untried", "-report-csv"])
            .arg(&table);
    }
    command
        // Frama-C trusts $PWD, which a caller that changed folder may have left stale.
        .env("PWD", files::real_path(Path::new(".")))
        .env("TMPDIR", folder.path())
        .stdin(Stdio::null())
        .stdout(log_file.try_clone()?)
        .stderr(log_file);

    let process = Process::spawn(&mut command)?;
    let status = loop {
        match process.try_wait()? {
            Some(status) => break status,
            None if is_late() => return Ok(Ending::Stopped),
            None => thread::sleep(POLLING_INTERVAL),
        }
    };
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let log = text(&fs::read(log)?);
    if !status.success() {
        return Ok(Ending::Failed { log, status });
    }
    let table = text(&fs::read(table).unwrap_or_default());
    Ok(Ending::Succeeded { log, table })
}
