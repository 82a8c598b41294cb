//! Runs the C preprocessor on the tagged text, with the macros that Frama-C defines.

use std::ffi::OsString;
use std::fmt;
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, anyhow, bail};

use super::headers::Headers;
use super::limits::MAX_PREPROCESSED_BYTES;
use super::model::ModelFlags;
use crate::machine::Machine;

/// How to run the C preprocessor.
#[derive(Clone, Debug, Default)]
pub(crate) struct Preprocessor {
    /// The program and its first arguments, such as `["clang", "-E"]`. Empty means the system's.
    pub command: Vec<String>,
    /// Arguments such as `-Iinclude` or `-DN=4`, passed as they are.
    pub flags: Vec<OsString>,
    /// Where it runs, for flags with relative paths. `None` is the current directory.
    pub directory: Option<PathBuf>,
}

/// The preprocessor, set up for one file.
pub(super) struct Invocation<'a> {
    preprocessor: &'a Preprocessor,
    model: ModelFlags,
    name: String,
    /// The absolute path of the file's folder, which thus never reads as an option.
    folder: PathBuf,
    headers: Headers,
}

/// What the output keeps besides the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kept {
    Nothing,
    /// Line markers and the definitions of macros.
    Directives,
    DirectivesAndComments,
}

/// The preprocessor ran and reported this error.
#[derive(Debug)]
pub(super) struct Rejected(String);

/// The programs that are tried in turn when the user names none. Frama-C calls the first.
const SYSTEM_PREPROCESSORS: [&str; 3] = ["gcc", "clang", "cc"];

/// These spare GCC work that serves only its messages: tracing each token through the macros, which
/// takes much memory on large expansions, and resolving the links in each header's path.
const GCC_SHORTCUTS: [&str; 2] = ["-ftrack-macro-expansion=0", "-fno-canonical-system-headers"];

/// Given `-`, GCC would look for `#include "x.h"` in the current directory before the file's own.
const STANDARD_INPUT_AS_FILE: &str = "/dev/fd/0";

const MAX_DIAGNOSTIC_BYTES: u64 = 64 << 10;

/// An empty pipe takes this much without waiting for its reader.
const MIN_PIPE_BYTES: usize = 4 << 10;

impl Preprocessor {
    pub(super) fn is_default(&self) -> bool {
        self.command.is_empty() && self.flags.is_empty()
    }

    /// Whether it runs, and then fails on an empty file because of `flag`.
    pub fn rejects(&self, flag: &str) -> bool {
        let fails_with = |flags: &[&str]| {
            let probe = Self {
                command: self.command.clone(),
                flags: flags.iter().map(OsString::from).collect(),
                ..Self::default()
            };
            let invocation = Invocation::new(
                &probe,
                Machine::default(),
                None,
                String::new(),
                Headers::Unused,
            );
            let output = invocation.and_then(|invocation| invocation.run(b"", Kept::Directives));
            output.is_err_and(|error| error.is::<Rejected>())
        };
        fails_with(&[flag]) && !fails_with(&[])
    }
}

impl fmt::Display for Rejected {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl<'a> Invocation<'a> {
    pub fn new(
        preprocessor: &'a Preprocessor,
        machdep: Machine,
        path: Option<&Path>,
        name: String,
        headers: Headers,
    ) -> Result<Self> {
        let folder = path
            .and_then(Path::parent)
            .filter(|it| *it != Path::new(""));
        Ok(Self {
            preprocessor,
            model: ModelFlags::new(machdep, preprocessor.command.is_empty())
                .with_context(|| name.clone())?,
            folder: std::path::absolute(folder.unwrap_or(Path::new(".")))
                .with_context(|| format!("{name}: cannot find the file's folder"))?,
            headers,
            name,
        })
    }

    /// The preprocessed text.
    pub fn run(&self, input: &[u8], kept: Kept) -> Result<Vec<u8>> {
        let name = &self.name;
        let mut child = self.spawn(kept)?;
        let exchanged = exchange(&mut child, input);
        let status = child.wait();
        let cannot_run = || format!("{name}: cannot read from the preprocessor");
        let (output, diagnostics) = exchanged.with_context(cannot_run)?;
        if output.len() > MAX_PREPROCESSED_BYTES {
            let limit = MAX_PREPROCESSED_BYTES >> 20;
            bail!("{name}: the preprocessed text is larger than the limit of {limit} MiB");
        }
        let status = status.with_context(cannot_run)?;
        if !status.success() {
            let first_error = self.first_error(&String::from_utf8_lossy(&diagnostics));
            let failed = || format!("{name}: the preprocessor failed ({status})");
            bail!(Rejected(first_error.unwrap_or_else(failed)));
        }
        if output.is_empty() && !input.trim_ascii().is_empty() {
            bail!("{name}: the preprocessor wrote nothing to its standard output");
        }
        Ok(output)
    }

    fn spawn(&self, kept: Kept) -> Result<Child> {
        let name = &self.name;
        if let Some(directory) = self
            .preprocessor
            .directory
            .as_ref()
            .filter(|it| !it.is_dir())
        {
            bail!(
                "{name}: its build directory {} does not exist",
                directory.display()
            );
        }
        let cannot_run = |program: &str, error| {
            anyhow!("{name}: cannot run the preprocessor `{program}`: {error}")
        };
        if let Some((program, arguments)) = self.preprocessor.command.split_first() {
            let spawned = self.command(program, arguments, kept).spawn();
            return spawned.map_err(|error| cannot_run(program, error));
        }
        for program in SYSTEM_PREPROCESSORS {
            // Newer compilers default to C23, whose keywords neither lang-c nor Frama-C reads.
            let mut dialect = vec!["-std=gnu17".to_owned()];
            if program == "gcc" && cfg!(target_os = "linux") {
                // Elsewhere `gcc` may be Clang.
                dialect.extend(GCC_SHORTCUTS.map(str::to_owned));
            }
            match self.command(program, &dialect, kept).spawn() {
                Err(error) if error.kind() == ErrorKind::NotFound => {}
                spawned => return spawned.map_err(|error| cannot_run(program, error)),
            }
        }
        bail!("{name}: cannot find a C preprocessor; install gcc, or name one with --cpp")
    }

    fn command(&self, program: &str, arguments: &[String], kept: Kept) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).args(["-E", "-w", "-Wfatal-errors"]);
        command.args(match kept {
            Kept::Nothing => &["-P"][..],
            Kept::Directives => &["-dD"],
            Kept::DirectivesAndComments => &["-dD", "-C"],
        });
        command.args(&self.model.flags);
        // Annotations move lines, so no clause may rest on the value of `__LINE__`.
        command.arg("-U__LINE__");
        command.arg("-iquote").arg(&self.folder);
        command
            .args(&self.preprocessor.flags)
            .args(self.headers.flags());
        command.args(["-x", "c", input_name()]);
        if let Some(directory) = &self.preprocessor.directory {
            command.current_dir(directory);
        }
        command.env("LC_ALL", "C");
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    /// The preprocessor's first error, as one line that names the user's file.
    fn first_error(&self, diagnostics: &str) -> Option<String> {
        let mut lines = diagnostics.lines().filter(|line| !line.trim().is_empty());
        let line = lines.clone().find(|line| line.contains("error"));
        let line = line.or_else(|| lines.next())?;
        let line = line
            .replacen(" fatal error:", "", 1)
            .replacen(" error:", "", 1);
        let in_input = [STANDARD_INPUT_AS_FILE, "<stdin>"]
            .iter()
            .find_map(|input| line.strip_prefix(input));
        let mut message = match in_input {
            Some(rest) => format!("{}{rest}", self.name),
            None => format!("{}: {line}", self.name),
        };
        if line.contains("No such file") || line.contains("file not found") {
            message.push_str(self.headers.advice_on_missing_header());
        }
        Some(message)
    }
}

fn input_name() -> &'static str {
    if Path::new(STANDARD_INPUT_AS_FILE).exists() {
        STANDARD_INPUT_AS_FILE
    } else {
        "-"
    }
}

/// Feeds the child and returns its output and diagnostics. Past the output limit it is killed.
fn exchange(child: &mut Child, input: &[u8]) -> io::Result<(Vec<u8>, Vec<u8>)> {
    let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    let (Some(mut stdin), Some(stdout), Some(mut stderr)) = pipes else {
        return Err(ErrorKind::BrokenPipe.into());
    };
    std::thread::scope(|scope| {
        let helper = || std::thread::Builder::new().stack_size(128 << 10);
        // A child that stops reading has failed, and its exit status says so.
        if input.len() <= MIN_PIPE_BYTES {
            let _ = stdin.write_all(input);
            drop(stdin);
        } else {
            helper().spawn_scoped(scope, move || stdin.write_all(input))?;
        }
        let diagnostics = helper().spawn_scoped(scope, move || {
            let mut kept = Vec::new();
            (&mut stderr)
                .take(MAX_DIAGNOSTIC_BYTES)
                .read_to_end(&mut kept)?;
            io::copy(&mut stderr, &mut io::sink()).map(|_| kept)
        })?;
        let mut output = Vec::with_capacity(input.len() + (64 << 10));
        let read = stdout
            .take(MAX_PREPROCESSED_BYTES as u64 + 1)
            .read_to_end(&mut output);
        if read.is_err() || output.len() > MAX_PREPROCESSED_BYTES {
            child.kill()?;
        }
        read?;
        let diagnostics = diagnostics.join().map_err(|_| ErrorKind::Other)??;
        Ok((output, diagnostics))
    })
}
