//! Replaces each `@file` in a compiler's arguments by the words of that file, as GCC does.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::cli::files;

const MAX_BYTES: usize = 1 << 20;

/// For one command. It also ends a file that names itself.
const MAX_FILES: usize = 64;

/// A file that cannot be read is left out, with a sentence in `warnings`.
pub(super) fn expand(
    words: &[String],
    directory: &Path,
    warnings: &mut Vec<String>,
) -> Vec<String> {
    let mut pending: Vec<String> = words.iter().rev().cloned().collect();
    let (mut expanded, mut files_read) = (Vec::new(), 0);
    while let Some(word) = pending.pop() {
        let Some(name) = word.strip_prefix('@') else {
            expanded.push(word);
            continue;
        };
        files_read += 1;
        match read(&directory.join(name), files_read) {
            Ok(text) => pending.extend(split(&text).into_iter().rev()),
            Err(error) => warnings.push(format!(
                "the build's options in `{word}` are ignored, because that file cannot be read: \
                 {error}"
            )),
        }
    }
    expanded
}

fn read(path: &Path, files_read: usize) -> Result<String> {
    ensure!(
        files_read <= MAX_FILES,
        "the command names more than {MAX_FILES} response files"
    );
    // Opening a pipe could wait for ever.
    ensure!(path.metadata()?.is_file(), "it is not a regular file");
    files::read_text(path, MAX_BYTES)
}

/// Unlike in a shell, `#` starts no comment, and a backslash works within both kinds of quote.
fn split(text: &str) -> Vec<String> {
    let (mut words, mut word, mut open_quote) = (Vec::new(), None::<String>, None);
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        if open_quote.is_none() && character.is_ascii_whitespace() {
            words.extend(word.take());
            continue;
        }
        let word = word.get_or_insert_default();
        match character {
            '\\' => word.extend(characters.next()),
            '"' | '\'' if open_quote.is_none() => open_quote = Some(character),
            _ if open_quote == Some(character) => open_quote = None,
            _ => word.push(character),
        }
    }
    words.extend(word);
    words
}

#[cfg(test)]
mod tests {
    #[test]
    fn words_are_split_as_gcc_splits_them() {
        let words = super::split("-DA=\"b 'c\"\r\n #x '\\'' a\\ b \"\"");
        assert_eq!(words, ["-DA=b 'c", "#x", "'", "a b", ""]);
    }
}
