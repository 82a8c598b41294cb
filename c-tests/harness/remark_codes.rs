//! Compares the remark codes and the names of rules in the source with the tables of the manual.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use crate::support::{entries, repository};

/// The modules that make remarks or name rules.
const MODULES: [&str; 6] = ["analysis", "confirmed.rs", "infer", "ir", "lower", "source"];

/// What stands before a code or a rule's name that is a single word.
const INTRODUCTIONS: [&str; 8] = [
    "Origin::step(",
    "code:",
    "cause(",
    "refuse(",
    "name:",
    ".by(",
    "Tier::Optional,",
    "SYNTAX: &str =",
];

#[test]
fn the_manual_lists_every_remark_code_and_rule() {
    let mut in_source = BTreeSet::new();
    for module in MODULES {
        scan(&repository().join("src").join(module), &mut in_source);
    }
    let mut in_manual = first_column("remarks.md", "Code");
    in_manual.extend(first_column("inference.md", "Rule"));
    let unlisted = Vec::from_iter(in_source.difference(&in_manual));
    let outdated = Vec::from_iter(in_manual.difference(&in_source));
    assert!(
        unlisted.is_empty() && outdated.is_empty(),
        "docs/remarks.md lists the codes, and docs/inference.md the rules.\n\
         Only in the source: {unlisted:?}\nOnly in the manual: {outdated:?}"
    );
}

#[test]
fn each_way_to_write_a_code_is_found() {
    let source = r#"
        skipped("not-a-loop", message);
        Cause { code: "call", line }
        Wrap => ("wrapping", "a value that may wrap"),
        matches!(word, "assert" | "check") && ["int", "long"].contains(&word)
    "#;
    assert_eq!(names_in(source), ["not-a-loop", "call", "wrapping"]);
}

fn scan(path: &Path, names: &mut BTreeSet<String>) {
    if path.file_stem().is_some_and(|stem| stem == "tests") {
        return;
    }
    if path.is_dir() {
        for entry in entries(path) {
            scan(&entry, names);
        }
    } else if path.extension().is_some_and(|extension| extension == "rs") {
        let source = fs::read_to_string(path).unwrap();
        let product = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
        names.extend(names_in(product).into_iter().map(str::to_owned));
    }
}

/// The string literals that are hyphenated words, and the single words that are introduced as a code
/// or a name, or are paired with a phrase.
fn names_in(source: &str) -> Vec<&str> {
    let pieces = Vec::from_iter(source.split('"').chain(["", ""]));
    let mut names = Vec::new();
    for window in pieces.windows(4) {
        let (before, text, after, next) = (window[0].trim_end(), window[1], window[2], window[3]);
        let is_word =
            |part: &str| !part.is_empty() && part.bytes().all(|it| it.is_ascii_lowercase());
        let is_introduced = INTRODUCTIONS.iter().any(|start| before.ends_with(start));
        let has_phrase =
            after.trim() == "," && ["a ", "an ", "the "].iter().any(|it| next.starts_with(it));
        if text.split('-').all(is_word) && (text.contains('-') || is_introduced || has_phrase) {
            names.push(text);
        }
    }
    names
}

/// The first cells of all tables on a page whose first column has this heading.
fn first_column(page: &str, heading: &str) -> BTreeSet<String> {
    let text = fs::read_to_string(repository().join("docs").join(page)).unwrap();
    let mut cells = BTreeSet::new();
    for table in text.split("\n\n") {
        if table.starts_with(&format!("| {heading} |")) {
            for row in table.lines().skip(2) {
                let cell = row.split('|').nth(1).unwrap();
                cells.insert(cell.trim().trim_matches('`').to_owned());
            }
        }
    }
    cells
}
