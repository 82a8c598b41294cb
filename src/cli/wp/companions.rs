//! The other files of a program, which Frama-C reads beside the one that it proves.

use crate::cli::files::plan::Job;
use crate::pipeline::{AnalysedFile, Rendered};

/// How the name of a companion's annotated copy starts. Its index follows.
const COPY_PREFIX: &str = "pilat-c-companion-";

/// An annotated file.
#[derive(Clone, Copy)]
pub(in crate::cli) struct Annotated<'a> {
    pub job: &'a Job,
    pub file: &'a AnalysedFile,
    pub rendered: &'a Rendered,
}

impl<'a> Annotated<'a> {
    /// The files of a program, but for the one with the index `own`.
    pub fn all_but(
        own: usize,
        jobs: &'a [Job],
        files: &'a [AnalysedFile],
        rendered: &'a [Rendered],
    ) -> Vec<Self> {
        let annotated = |index: usize| Self {
            job: &jobs[index],
            file: &files[index],
            rendered: &rendered[index],
        };
        (0..jobs.len())
            .filter(|&index| index != own)
            .map(annotated)
            .collect()
    }
}

pub(super) fn copy_name(index: usize) -> String {
    format!("{COPY_PREFIX}{index}.c")
}

/// The index of the companion whose copy has this path.
pub(super) fn index_of_copy(path: &str) -> Option<usize> {
    path.rsplit_once(COPY_PREFIX)?
        .1
        .strip_suffix(".c")?
        .parse()
        .ok()
}

/// A message of Frama-C with the companions' own names in the place of their copies' paths.
pub(super) fn with_own_names(message: &str, companions: &[Annotated]) -> String {
    let mut named = String::new();
    for word in message.split_inclusive([' ', '\n', ':', ',', '"', '(']) {
        let path = word.trim_end_matches([' ', '\n', ':', ',', '"', '(']);
        match index_of_copy(path).and_then(|index| companions.get(index)) {
            Some(companion) => named += &word.replacen(path, &companion.job.name(), 1),
            None => named += word,
        }
    }
    named
}

/// Frama-C's name for a function of the first file. It renames a `static` one if another file has
/// an external function of that name.
pub(super) fn linked_name(name: &str, own: &AnalysedFile, companions: &[Annotated]) -> String {
    let exports = |file: &AnalysedFile| file.external_functions.iter().any(|it| it == name);
    if !exports(own) && companions.iter().any(|it| exports(it.file)) {
        format!("{name}_0")
    } else {
        name.to_owned()
    }
}

/// Every name that Frama-C may give to a function that one of the files defines.
pub(super) fn all_linked_names(own: &[String], companions: &[Annotated]) -> Vec<String> {
    let mut repeats = std::collections::HashMap::new();
    let mut names = Vec::new();
    for name in own
        .iter()
        .chain(companions.iter().flat_map(|it| &it.file.functions))
    {
        let count = repeats.entry(name).or_insert(0_usize);
        names.push(match count.checked_sub(1) {
            Some(suffix) => format!("{name}_{suffix}"),
            None => name.clone(),
        });
        *count += 1;
    }
    names
}
