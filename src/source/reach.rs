//! Finds the declarations that some functions need, so that no others are parsed.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::lexer::Kind;
use super::parse::Extent;
use super::scan::Scanned;
use super::split::Pieces;
use super::{Macro, comment};

/// The pieces numbered `roots`, whole, and all that they name, transitively. In file order.
pub(super) fn reach(scanned: &Scanned, pieces: &Pieces, roots: &[usize]) -> Vec<(usize, Extent)> {
    let mut search = Search {
        pieces,
        extents: vec![None; pieces.list.len()],
        pending: roots.to_vec(),
        followed_names: FxHashSet::default(),
        expanded_macros: FxHashSet::default(),
    };
    for &root in roots {
        search.extents[root] = Some(Extent::Whole);
    }
    while let Some(number) = search.pending.pop() {
        let piece = &pieces.list[number];
        let tokens = match search.extents[number] {
            Some(Extent::Whole) => piece.tokens,
            _ => piece.head(),
        };
        for index in (0..tokens.len()).filter(|&it| tokens.kind(it) == Some(Kind::Word)) {
            if !matches!(tokens.word(index.wrapping_sub(1)), "." | "->") {
                search.name(tokens.word(index));
            }
        }
        search.annotations(scanned, tokens.range());
    }
    let numbered = search.extents.into_iter().enumerate();
    numbered
        .filter_map(|(number, extent)| Some((number, extent?)))
        .collect()
}

struct Search<'a> {
    pieces: &'a Pieces<'a>,
    extents: Vec<Option<Extent>>,
    pending: Vec<usize>,
    followed_names: FxHashSet<&'a str>,
    /// The addresses of the replacement texts that have been read.
    expanded_macros: FxHashSet<*const u8>,
}

impl Search<'_> {
    fn name(&mut self, name: &str) {
        let Some((name, declaring)) = self.pieces.declaring.get_key_value(name) else {
            return;
        };
        if !self.followed_names.insert(name) {
            return;
        }
        for &number in declaring {
            if self.extents[number].is_none() {
                self.extents[number] = Some(Extent::Signature);
                self.pending.push(number);
            }
        }
    }

    /// Follows the names in the annotations before and among some tokens, through macros.
    fn annotations(&mut self, scanned: &Scanned, tokens: Range<usize>) {
        let first = scanned.annotated.partition_point(|&it| it < tokens.start);
        let end = scanned.annotated.partition_point(|&it| it < tokens.end);
        for annotation in &scanned.annotations[first..end] {
            let mut texts = vec![annotation.text.as_str()];
            while let Some(text) = texts.pop() {
                let words = comment::acsl_tokens(text.as_bytes(), 0..text.len())
                    .filter(|token| token.kind == Kind::Word)
                    .filter_map(|token| text.get(token.range()));
                for word in words {
                    self.name(word);
                    if let Some(Macro::Object(body)) = scanned.macros.at(word, annotation.position)
                        && self.expanded_macros.insert(body.as_ptr())
                    {
                        texts.push(body);
                    }
                }
            }
        }
    }
}
