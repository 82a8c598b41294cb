//! Finds and reads `pilat-c.toml`. A pull request can edit it, so it cannot name a program to run.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Context, Result, anyhow, ensure};

use super::Options;
use super::model::Model;
use crate::cli::arguments::ConfigChoice;
use crate::cli::files::{self, Exclusions};

const FILE_NAME: &str = "pilat-c.toml";
const MAX_BYTES: usize = 1 << 20;

/// One `pilat-c.toml`, with its paths resolved against its folder.
#[derive(Default)]
pub(in crate::cli) struct Config {
    pub options: Options,
    pub exclusions: Exclusions,
    /// The file's own name, for messages.
    pub name: String,
    folder: PathBuf,
}

/// The configuration of each folder, read once.
pub(in crate::cli) struct Configs {
    /// Set when the command line chooses for all files.
    chosen: Option<Rc<Config>>,
    by_folder: HashMap<PathBuf, Rc<Config>>,
}

impl Configs {
    pub fn new(choice: &ConfigChoice) -> Result<Self> {
        let chosen = match &choice.config {
            Some(path) => Some(Rc::new(Config::read(path)?)),
            None if choice.no_config => Some(Rc::default()),
            None => None,
        };
        Ok(Self {
            chosen,
            by_folder: HashMap::new(),
        })
    }

    /// The nearest configuration in or above `folder`.
    pub fn for_folder(&mut self, folder: &Path) -> Result<Rc<Config>> {
        if let Some(config) = self.chosen.as_ref().or(self.by_folder.get(folder)) {
            return Ok(config.clone());
        }
        let real_folder = files::real_path(folder);
        let mut candidates = real_folder.ancestors().map(|above| above.join(FILE_NAME));
        let config = match candidates.find(|candidate| candidate.is_file()) {
            Some(path) => Rc::new(Config::read(&path)?),
            None => Rc::default(),
        };
        self.by_folder.insert(folder.to_owned(), config.clone());
        Ok(config)
    }
}

impl Config {
    /// The real paths of the files that its `program` key lists, in order.
    pub fn program(&self) -> Result<BTreeSet<PathBuf>> {
        let mut members = BTreeSet::new();
        for entry in &self.options.program {
            let mut found = self
                .files_named_by(entry)
                .with_context(|| self.name.clone())?;
            found.retain(|file| *file == self.folder.join(entry) || !self.exclusions.cover(file));
            ensure!(
                !found.is_empty(),
                "{}: `{entry}` in `program` names no C file",
                self.name
            );
            members.extend(found.iter().map(|file| files::real_path(file)));
        }
        Ok(members)
    }

    fn files_named_by(&self, entry: &str) -> Result<Vec<PathBuf>> {
        let path = self.folder.join(entry);
        if path.is_file() {
            return Ok(vec![path]);
        }
        if path.is_dir() {
            return files::c_files(&path).into_iter().collect();
        }
        let pattern = format!("/{}", entry.trim_start_matches("./"));
        let pattern = Exclusions::new(self.folder.clone(), &[pattern])?;
        let mut found = files::c_files(&self.folder)
            .into_iter()
            .collect::<Result<Vec<_>>>()?;
        found.retain(|file| pattern.cover(file));
        Ok(found)
    }

    fn read(path: &Path) -> Result<Self> {
        let name = files::short_path(path).display().to_string();
        let text = files::read_text(path, MAX_BYTES).with_context(|| name.clone())?;
        let mut options: Options = toml::from_str(&text).map_err(|error| {
            let before = text.bytes().take(error.span().map_or(0, |span| span.start));
            let line = 1 + before.filter(|&byte| byte == b'\n').count();
            if error.message().starts_with("unknown field `cpp`") {
                anyhow!("{name}:{line}: {FILE_NAME} cannot name a program to run; pass --cpp on the command line")
            } else {
                anyhow!("{name}:{line}: {}", error.message())
            }
        })?;
        options.validate().with_context(|| name.clone())?;

        let folder = files::real_path(files::folder_of(path));
        for path in options
            .include
            .iter_mut()
            .chain(&mut options.compile_commands)
        {
            *path = folder.join(&path);
        }
        if let Some(Model::File(path)) = &mut options.machdep {
            *path = folder.join(&path);
        }
        let exclusions = Exclusions::new(folder.clone(), &options.excluded_patterns)
            .with_context(|| name.clone())?;
        Ok(Self {
            options,
            exclusions,
            name,
            folder,
        })
    }
}
