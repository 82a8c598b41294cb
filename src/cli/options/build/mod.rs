//! Reads `compile_commands.json`. Its commands never run: only listed preprocessor flags are kept.

mod flags;
mod response_file;
pub(in crate::cli) mod standard;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use serde::Deserialize;

pub(in crate::cli) use self::flags::BuildFlags;
use crate::cli::files;
use crate::machine::Machine;

const MAX_BYTES: usize = 512 << 20;

/// The command that compiles each file of a build. The first entry for a file counts.
pub(in crate::cli) struct CompileCommands {
    by_real_path: BTreeMap<PathBuf, CompileCommand>,
}

struct CompileCommand {
    /// The compiler and its arguments.
    words: Vec<String>,
    directory: PathBuf,
}

#[derive(Deserialize)]
struct Entry {
    directory: PathBuf,
    file: PathBuf,
    arguments: Option<Vec<String>>,
    command: Option<String>,
}

impl CompileCommands {
    /// Reads the database at `path`, or in the folder `path`.
    pub fn read(path: &Path) -> Result<Self> {
        let path = if path.is_dir() {
            path.join("compile_commands.json")
        } else {
            path.to_owned()
        };
        Self::read_file(&path).with_context(|| path.display().to_string())
    }

    /// `None` if the build does not compile `file`.
    pub fn flags_for(&self, file: &Path, machine: Machine) -> Option<BuildFlags> {
        let command = self.by_real_path.get(&files::real_path(file))?;
        Some(flags::select(&command.words, &command.directory, machine))
    }

    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.by_real_path.keys().map(PathBuf::as_path)
    }

    fn read_file(path: &Path) -> Result<Self> {
        let entries: Vec<Entry> = serde_json::from_str(&files::read_text(path, MAX_BYTES)?)?;
        let mut by_real_path = BTreeMap::new();
        for entry in entries {
            let words = entry
                .arguments
                .or_else(|| shlex::split(entry.command.as_deref()?));
            let Some(words) = words else {
                bail!(
                    "the entry for {} has neither `arguments` nor a well-quoted `command`",
                    entry.file.display()
                );
            };
            let directory = files::folder_of(path).join(entry.directory);
            by_real_path
                .entry(files::real_path(&directory.join(entry.file)))
                .or_insert(CompileCommand { words, directory });
        }
        Ok(Self { by_real_path })
    }
}
