//! Reads `compile_commands.json`. Its commands never run: only listed preprocessor flags are kept.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use serde::Deserialize;

use super::{is_identifier, macro_of, path_flag};
use crate::cli::files;

const MAX_BYTES: usize = 512 << 20;

/// The preprocessor flags of each file of a build. The first entry for a file counts.
pub(in crate::cli) struct CompileCommands {
    flags_by_real_path: BTreeMap<PathBuf, Vec<OsString>>,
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

    pub fn flags_for(&self, file: &Path) -> Option<&[OsString]> {
        let flags = self.flags_by_real_path.get(&files::real_path(file))?;
        Some(flags)
    }

    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.flags_by_real_path.keys().map(PathBuf::as_path)
    }

    fn read_file(path: &Path) -> Result<Self> {
        let entries: Vec<Entry> = serde_json::from_str(&files::read_text(path, MAX_BYTES)?)?;
        let mut flags_by_real_path = BTreeMap::new();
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
            flags_by_real_path
                .entry(files::real_path(&directory.join(entry.file)))
                .or_insert_with(|| preprocessor_flags(&words, &directory));
        }
        Ok(Self { flags_by_real_path })
    }
}

#[derive(Deserialize)]
struct Entry {
    directory: PathBuf,
    file: PathBuf,
    arguments: Option<Vec<String>>,
    command: Option<String>,
}

const PLAIN_FLAGS: [&str; 4] = ["-ansi", "-nostdinc", "-pthread", "-undef"];
const MACRO_FLAGS: [&str; 2] = ["-D", "-U"];
const FOLDER_FLAGS: [&str; 5] = ["-I", "-iquote", "-isystem", "-idirafter", "-isysroot"];
const HEADER_FLAGS: [&str; 2] = ["-include", "-imacros"];
/// Flags that are dropped together with the next word, which may look like a flag itself.
const FLAGS_WITH_OTHER_VALUES: [&str; 9] = [
    "-o",
    "-MF",
    "-MT",
    "-MQ",
    "-Xassembler",
    "-Xclang",
    "-Xlinker",
    "-Xpreprocessor",
    "-include-pch",
];

/// The flags among `words` that affect preprocessing, each as one word with an absolute path.
fn preprocessor_flags(words: &[String], directory: &Path) -> Vec<OsString> {
    let mut words = words.iter().skip(1).flat_map(|word| {
        let passed_on = word.strip_prefix("-Wp,");
        let parts = passed_on.into_iter().flat_map(|list| list.split(','));
        parts.chain(passed_on.is_none().then_some(word.as_str()))
    });
    let mut flags = Vec::new();
    while let Some(word) = words.next() {
        let mut with_value = |known: &[&'static str]| {
            let flag = *known.iter().find(|flag| word.starts_with(*flag))?;
            let joined = Some(&word[flag.len()..]).filter(|value| !value.is_empty());
            Some((flag, joined.or_else(|| words.next())?))
        };
        if FLAGS_WITH_OTHER_VALUES.contains(&word) {
            words.next();
        } else if PLAIN_FLAGS.contains(&word) || is_c_standard(word) {
            flags.push(word.into());
        } else if let Some((flag, definition)) = with_value(&MACRO_FLAGS) {
            if is_identifier(macro_of(definition)) {
                flags.push(format!("{flag}{definition}").into());
            }
        } else if let Some((flag, folder)) = with_value(&FOLDER_FLAGS) {
            flags.push(path_flag(flag, &directory.join(folder)));
        } else if let Some((_, root)) = with_value(&["--sysroot=", "--sysroot"]) {
            flags.push(path_flag("-isysroot", &directory.join(root)));
        } else if let Some((flag, header)) = with_value(&HEADER_FLAGS) {
            // A header that is not in the build's folder is looked for along the include path.
            let path = directory.join(header);
            flags.push(if path.exists() || header.starts_with(['-', '@']) {
                path_flag(flag, &path)
            } else {
                format!("{flag}{header}").into()
            });
        }
    }
    flags
}

fn is_c_standard(word: &str) -> bool {
    word.strip_prefix("-std=")
        .is_some_and(|name| name.chars().all(|c| c.is_ascii_alphanumeric() || c == ':'))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(command: &str, expected: &str) {
        let flags = preprocessor_flags(&shlex::split(command).unwrap(), Path::new("/build"));
        assert_eq!(flags.join(" ".as_ref()), expected);
    }

    #[test]
    fn keeps_what_affects_preprocessing() {
        check(
            "cc -O2 -D N=4 -UX -I inc -isystem/opt/inc -std=gnu11 -Wp,-DY,-MD,y.d -c a.c",
            "-DN=4 -UX -I/build/inc -isystem/opt/inc -std=gnu11 -DY",
        );
        check(
            "cc --sysroot=sdk -include stdint.h a.c",
            "-isysroot/build/sdk -includestdint.h",
        );
    }

    #[test]
    fn drops_what_could_run_a_program_or_write_a_file() {
        check(
            "cc -fplugin=p.so -B tools -wrapper sh -specs=s @more -o -DA -MD -MF -DB \
             -Xclang -load -Wp,-fplugin=p.so -save-temps a.c",
            "",
        );
    }

    #[test]
    fn values_never_read_as_response_files() {
        check(
            "cc -D@more -U @more -I@more -include @more a.c",
            "-I/build/@more -include/build/@more",
        );
    }
}
