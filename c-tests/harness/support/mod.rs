//! What the tests share: scratch folders, finished commands and work in parallel.

pub mod frama_c;

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use rayon::prelude::*;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_pilat-c");

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A scratch folder in which commands run.
pub struct Project {
    folder: TempDir,
    cache_home: TempDir,
}

impl Project {
    pub fn new() -> Self {
        Self {
            folder: TempDir::new().unwrap(),
            cache_home: TempDir::new().unwrap(),
        }
    }

    pub fn with(files: &[(&str, &str)]) -> Self {
        let project = Self::new();
        for (name, content) in files {
            project.write(name, content);
        }
        project
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    /// A child makes the file executable. Had we written it, a child of another test could still
    /// hold it open, and then it could not be run.
    pub fn write_program(&self, name: &str, script: &str) {
        self.write(format!("{name}.txt"), script);
        self.shell(&format!("install {name}.txt {name} && rm {name}.txt"))
            .exits(0);
    }

    /// The `XDG_CACHE_HOME` of its commands, so that no test sees the verdicts of another.
    pub fn cache_home(&self) -> &Path {
        self.cache_home.path()
    }

    pub fn read(&self, name: impl AsRef<Path>) -> String {
        String::from_utf8_lossy(&self.read_bytes(name)).into_owned()
    }

    pub fn read_bytes(&self, name: impl AsRef<Path>) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// A command that runs in the folder, with the `pilat-c` under test first on its path.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut folders = vec![Path::new(BINARY).parent().unwrap().to_owned()];
        folders.extend(std::env::split_paths(&std::env::var_os("PATH").unwrap()));
        let mut command = Command::new(program);
        command
            .current_dir(self.folder.path())
            .env("PWD", self.folder.path())
            .env("PATH", std::env::join_paths(folders).unwrap())
            .env("XDG_CACHE_HOME", self.cache_home())
            .env("TERM", "xterm")
            .env_remove("NO_COLOR")
            .stdin(Stdio::null());
        // A git hook that runs the tests must not lend them its repository.
        for name in ["GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE"] {
            command.env_remove(name);
        }
        command
    }

    /// Runs `pilat-c` with `arguments`, which are split as a shell would.
    pub fn pilat(&self, arguments: &str) -> Finished {
        Finished::run(self.command(BINARY).args(shlex::split(arguments).unwrap()))
    }

    pub fn shell(&self, script: &str) -> Finished {
        Finished::run(self.command("bash").args(["-c", script]))
    }
}

/// A command that has ended. Its checks print all of its output when they fail.
pub struct Finished {
    pub status: Option<i32>,
    pub stdout_bytes: Vec<u8>,
    pub stdout: String,
    pub stderr: String,
    command: String,
}

impl Finished {
    pub fn run(command: &mut Command) -> Self {
        let program = command.get_program().display().to_string();
        let arguments = Vec::from_iter(command.get_args()).join(" ".as_ref());
        let Output {
            status,
            stdout,
            stderr,
        } = command.output().unwrap_or_else(|error| {
            panic!("cannot run {program}: {error}; scripts/test installs what the tests need")
        });
        Self {
            status: status.code(),
            stdout: String::from_utf8_lossy(&stdout).into_owned(),
            stdout_bytes: stdout,
            stderr: String::from_utf8_lossy(&stderr).into_owned(),
            command: format!("{program} {}", arguments.display()),
        }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{self}");
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(
            self.stdout.contains(text),
            "no `{text}` on stdout of {self}"
        );
        self
    }

    #[track_caller]
    pub fn does_not_print(self, text: &str) -> Self {
        assert!(!self.stdout.contains(text), "`{text}` on stdout of {self}");
        self
    }

    #[track_caller]
    pub fn prints_exactly(self, text: &str) -> Self {
        assert_eq!(self.stdout, text, "{self}");
        self
    }

    /// Checks standard error.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(
            self.stderr.contains(text),
            "no `{text}` on stderr of {self}"
        );
        self
    }
}

impl std::fmt::Display for Finished {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self {
            command,
            status,
            stdout,
            stderr,
            ..
        } = self;
        write!(
            formatter,
            "`{command}` (exit {status:?})\n--- stdout\n{stdout}--- stderr\n{stderr}"
        )
    }
}

/// Checks all cases in parallel, and fails once with every complaint.
#[track_caller]
pub fn check_all<T: Sync>(cases: &[T], check: impl Fn(&T) -> Result<(), String> + Sync) {
    assert!(!cases.is_empty(), "there is no case to check");
    let verdicts = cases.par_iter().with_max_len(1).map(&check);
    let complaints: Vec<String> = verdicts.filter_map(Result::err).collect();
    assert!(
        complaints.is_empty(),
        "{}\n\n{} of {} cases failed",
        complaints.join("\n\n"),
        complaints.len(),
        cases.len()
    );
}

/// The entries of a folder, sorted.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap_or_else(|e| panic!("{}: {e}", folder.display()));
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

pub fn number_from_environment(name: &str) -> Option<u64> {
    let number = std::env::var(name).ok()?.parse();
    Some(number.unwrap_or_else(|_| panic!("{name} is not a number")))
}
