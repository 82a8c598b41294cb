//! Code that differs for the compiler and for Frama-C, because an `#if` tests the C library.
//!
//! Such a file is preprocessed once for each library. A number that differs becomes unknown, and
//! an item that differs in any other way is not read.

use std::fs;
use std::path::Path;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::headers::{is_disputed_macro, is_extra_macro, is_standard_header};
use super::lexer::{Kind, Lexer, open_directive};
use super::scan::Scanned;
use super::split::{Piece, Pieces, UnmatchedBrace, split};

/// How an item differs from the one that the compiler sees, by the indices of its tokens.
#[derive(Clone, Default)]
pub(super) struct Differences {
    pub numbers: FxHashSet<usize>,
    /// The first difference that is not one of numbers.
    pub first_other: Option<usize>,
}

/// The pieces that Frama-C sees, each with how it differs from what the compiler sees.
pub(super) fn split_and_compare(
    scanned: &Scanned,
    compiled: Option<Scanned>,
) -> Result<Pieces<'_>, UnmatchedBrace> {
    let Some(compiled) = compiled else {
        return split(scanned.all_tokens());
    };
    let (pieces, counterparts) = rayon::join(
        || split(scanned.all_tokens()),
        || split(compiled.all_tokens()),
    );
    let mut pieces = pieces?;
    // If the compiler could not read the file, there is no compiled program to be true of.
    if let Ok(counterparts) = counterparts {
        mark(&mut pieces, scanned, &counterparts);
    }
    Ok(pieces)
}

/// Notes in each piece of the user's code how it differs from its counterpart in `compiled`.
fn mark(pieces: &mut Pieces, scanned: &Scanned, compiled: &Pieces) {
    let mut counterparts: FxHashMap<&str, Vec<&Piece>> = FxHashMap::default();
    for piece in &compiled.list {
        counterparts.entry(key(piece)).or_default().push(piece);
    }
    pieces.list.par_iter_mut().for_each(|piece| {
        if scanned.origins.of(piece.range().start).is_system_header {
            return;
        }
        let candidates = counterparts.get(key(piece)).into_iter().flatten();
        let candidates = candidates.filter(|it| it.body.is_some() == piece.body.is_some());
        let closest = candidates
            .map(|other| differences(piece, other))
            .min_by_key(|it| (it.first_other.is_some(), it.numbers.len()));
        // A clause cannot be false of a function that the compiler does not see.
        piece.differences = closest.unwrap_or_else(|| Differences {
            first_other: piece.body.is_none().then_some(0),
            ..Differences::default()
        });
    });
}

/// The first name, enumerator or tag that a piece declares.
fn key<'a>(piece: &Piece<'a>) -> &'a str {
    let name = piece.names.first().or(piece.enumerators.first());
    name.copied().unwrap_or(piece.tokens.word(1))
}

fn differences(piece: &Piece, other: &Piece) -> Differences {
    let (own, other) = (piece.tokens, other.tokens);
    let mut found = Differences::default();
    for index in (0..own.len()).filter(|&it| own.word(it) != other.word(it)) {
        if own.kind(index) == Some(Kind::Number) && other.kind(index) == Some(Kind::Number) {
            found.numbers.insert(index);
        } else {
            found.first_other = Some(index);
            break;
        }
    }
    found
}

/// The names on which the `#if` lines of the user's file and headers depend.
#[derive(Default)]
pub(super) struct Conditions {
    tested: FxHashSet<String>,
    /// For each macro, the words of all its definitions.
    replacements: FxHashMap<String, Vec<String>>,
    /// Whether the text includes anything but the headers of ISO C.
    pub includes_other_header: bool,
}

impl Conditions {
    pub fn of(text: &[u8]) -> Self {
        let mut conditions = Self::default();
        conditions.read(text);
        conditions
    }

    /// `directory` is where the preprocessor ran.
    pub fn add_headers(&mut self, scanned: &Scanned, directory: Option<&Path>) {
        for header in scanned.origins.user_headers() {
            // One that cannot be read is not a file, such as `<command-line>`.
            if let Ok(text) = fs::read(directory.unwrap_or(Path::new("")).join(header)) {
                self.read(&text);
            }
        }
    }

    /// Whether a condition may go different ways for the two libraries.
    pub fn may_differ(&self) -> bool {
        if self.tested.iter().any(|name| is_extra_macro(name)) {
            return true;
        }
        let mut pending = Vec::from_iter(&self.tested);
        let mut seen = FxHashSet::default();
        while let Some(name) = pending.pop() {
            if is_disputed_macro(name) {
                return true;
            }
            if seen.insert(name) {
                pending.extend(self.replacements.get(name).into_iter().flatten());
            }
        }
        false
    }

    fn read(&mut self, text: &[u8]) {
        for directive in Lexer::new(text).filter(|token| token.kind == Kind::Directive) {
            let Some((keyword, rest)) = open_directive(text, directive) else {
                continue;
            };
            if matches!(keyword.text(text), b"include" | b"include_next" | b"import") {
                let parts = rest.filter(|token| token.kind != Kind::Comment);
                let operand = Vec::from_iter(parts.flat_map(|token| token.text(text)).copied());
                self.includes_other_header |=
                    !is_standard_header(&String::from_utf8_lossy(&operand));
                continue;
            }
            let mut words = rest
                .filter(|token| token.kind == Kind::Word)
                .map(|token| String::from_utf8_lossy(token.text(text)).into_owned());
            match keyword.text(text) {
                b"if" | b"ifdef" | b"ifndef" | b"elif" | b"elifdef" | b"elifndef" => {
                    self.tested.extend(words)
                }
                b"define" => {
                    if let Some(name) = words.next() {
                        self.replacements.entry(name).or_default().extend(words);
                    }
                }
                _ => {}
            }
        }
    }
}
