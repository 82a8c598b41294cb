//! Files that are analysed together, because they form one program.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use anyhow::{Result, anyhow};
use rayon::prelude::*;

use super::plan::Job;
use crate::pipeline::{self, AnalysedFile};

pub(in crate::cli) struct Program {
    /// In the order of their real paths, whichever of them were named.
    pub members: Vec<Job>,
    files: OnceLock<Result<Vec<AnalysedFile>, Failure>>,
    /// The files with the clauses that WP proves, each with its messages about the others.
    pub proved: OnceLock<Result<Vec<ProvedFile>, String>>,
}

pub(in crate::cli) type ProvedFile = (AnalysedFile, Vec<String>);

/// A file's place in a program.
#[derive(Clone)]
pub(in crate::cli) struct Membership {
    pub program: Arc<Program>,
    pub index: usize,
}

/// For each member that cannot be read, its index and its error.
type Failure = Vec<(usize, String)>;

impl Program {
    pub fn new(members: Vec<Job>) -> Self {
        Self {
            members,
            files: OnceLock::new(),
            proved: OnceLock::new(),
        }
    }

    /// Analyses all members, once. One that is among `jobs` gets the settings that it has there.
    ///
    /// This must run before the work on any member, in a pool whose other threads are free.
    pub fn analyse(self: &Arc<Self>, jobs: &[Job]) {
        self.files.get_or_init(|| {
            let mut members = Vec::from_iter(&self.members);
            for job in jobs {
                if let Some(own) = job
                    .membership
                    .as_ref()
                    .filter(|it| Arc::ptr_eq(&it.program, self))
                {
                    members[own.index] = job;
                }
            }
            let read = |job: &&Job| {
                pipeline::read(
                    job.path.as_deref(),
                    job.read()?,
                    &job.preprocessor,
                    &job.settings,
                )
            };
            let results: Vec<_> = members.par_iter().with_max_len(1).map(read).collect();
            let (mut files, mut failure) = (Vec::new(), Failure::new());
            for (index, result) in results.into_iter().enumerate() {
                match result {
                    Ok(file) => files.push((file, &members[index].settings)),
                    Err(error) => failure.push((index, format!("{error:#}"))),
                }
            }
            if failure.is_empty() {
                Ok(pipeline::analyse(files))
            } else {
                Err(failure)
            }
        });
    }
}

impl Membership {
    /// All files of the program. Without one of them, the clauses of the others could be wrong.
    pub fn files(&self) -> Result<&[AnalysedFile]> {
        let name = self.program.members[self.index].name();
        match self.program.files.get() {
            Some(Ok(files)) => Ok(files),
            Some(Err(failure)) => Err(match failure.iter().find(|it| it.0 == self.index) {
                Some((_, own)) => anyhow!("{own}"),
                None => anyhow!(
                    "{name}: another file of its program cannot be read: {}",
                    failure[0].1
                ),
            }),
            None => Err(anyhow!(
                "{name}: an internal error occurred, which is a bug in pilat-c; the file is unchanged"
            )),
        }
    }
}

/// The functions on whose contracts those of `start` rest, directly or not, each with its file.
pub(in crate::cli) fn helpers_behind<'a>(
    files: &'a [AnalysedFile],
    start: impl IntoIterator<Item = (usize, &'a str)>,
) -> BTreeSet<(usize, &'a str)> {
    let (mut helpers, mut waiting) = (BTreeSet::new(), Vec::from_iter(start));
    while let Some((file, function)) = waiting.pop() {
        for reliance in files[file]
            .reliances
            .iter()
            .filter(|it| it.function == function)
        {
            let helper = (reliance.file, reliance.helper.as_str());
            if helpers.insert(helper) {
                waiting.push(helper);
            }
        }
    }
    helpers
}
