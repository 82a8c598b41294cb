//! What is kept between runs, outside the user's tree.
//!
//! WP's own cache has the provers' verdict for each goal. WP still builds and simplifies the goals
//! on each run, which is most of its time on large functions. So whole answers are kept as well,
//! for as long as the file, as Frama-C reads it, and the way to prove it stay the same.

use std::io::Write;
use std::path::{self, Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

use crate::cli::arguments::Wp;
use crate::cli::console::Console;
use crate::cli::files::temporary::Temporary;

pub(super) struct Cache {
    folder: PathBuf,
}

/// The answers for one state of one file.
pub(super) struct Answers {
    folder: PathBuf,
}

impl Cache {
    /// `None` under `--no-cache`, and if the default folder cannot be created.
    pub fn open(wp: &Wp, console: &Console) -> Result<Option<Self>> {
        if wp.no_cache {
            return Ok(None);
        }
        if let Some(folder) = &wp.cache_dir {
            return Self::create(folder).map(Some);
        }
        match default_folder().and_then(|folder| Self::create(&folder)) {
            Ok(cache) => Ok(Some(cache)),
            Err(error) => {
                console.warning(&format!("{error:#}; this run uses no cache"));
                Ok(None)
            }
        }
    }

    /// The folder for WP's `-wp-cache-dir`.
    pub fn goals(&self) -> PathBuf {
        self.folder.join("goals")
    }

    /// `subject` names a file and the way to prove it. The answers for its other states are removed.
    pub fn answers(&self, subject: &[&[u8]], state: &[&[u8]]) -> Answers {
        let parent = self.folder.join("answers").join(digest(subject));
        let folder = parent.join(digest(state));
        for entry in fs::read_dir(&parent).into_iter().flatten().flatten() {
            if entry.path() != folder {
                let _ = fs::remove_dir_all(entry.path());
            }
        }
        Answers { folder }
    }

    fn create(folder: &Path) -> Result<Self> {
        let created = path::absolute(folder).and_then(|folder| {
            let cache = Self { folder };
            fs::create_dir_all(cache.goals())?;
            // WP stops if it cannot store a verdict.
            tempfile::tempfile_in(cache.goals())?;
            Ok(cache)
        });
        created.with_context(|| format!("cannot write to the cache in {}", folder.display()))
    }
}

impl Answers {
    /// A damaged entry counts as a missing one.
    pub fn get<T: DeserializeOwned>(&self, question: &str) -> Option<T> {
        serde_json::from_slice(&fs::read(self.path_of(question)).ok()?).ok()
    }

    /// A failure to store an answer only costs time later, so it is passed over.
    pub fn put(&self, question: &str, answer: &impl Serialize) {
        let store = || -> Result<()> {
            fs::create_dir_all(&self.folder)?;
            let mut file = Temporary::new(|| tempfile::NamedTempFile::new_in(&self.folder))?;
            file.inner.write_all(&serde_json::to_vec(answer)?)?;
            file.inner.persist(self.path_of(question))?;
            Ok(())
        };
        let _ = store();
    }

    fn path_of(&self, question: &str) -> PathBuf {
        self.folder.join(digest(&[question.as_bytes()]))
    }
}

fn default_folder() -> Result<PathBuf> {
    let named = env::var_os("XDG_CACHE_HOME").map(PathBuf::from);
    let in_home = env::home_dir().map(|home| home.join(".cache"));
    let mut candidates = named.into_iter().chain(in_home);
    let base = candidates.find(|folder| folder.is_absolute());
    let base = base.context("neither XDG_CACHE_HOME nor HOME names a folder")?;
    Ok(base.join("pilat-c"))
}

fn digest(pieces: &[&[u8]]) -> String {
    let mut hasher = Sha256::new();
    for piece in pieces {
        hasher.update(piece.len().to_le_bytes());
        hasher.update(piece);
    }
    format!("{:x}", hasher.finalize())
}
