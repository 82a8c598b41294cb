//! Finds the declarations that some functions need, so that no others are parsed.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Annotation;
use super::lexer::Kind;
use super::logic::FileLogic;
use super::parse::Extent;
use super::scan::Scanned;
use super::split::Pieces;

/// The pieces to start from.
#[derive(Default)]
pub(super) struct Roots {
    /// The functions whose loops are analysed.
    pub whole: Vec<usize>,
    /// Pieces that are needed even if no loop leads to them.
    pub named: Vec<usize>,
    /// The bodies of the user's functions may be parsed later, so what those name is needed too.
    pub follows_calls: bool,
}

/// The roots and all that they name, transitively. In file order.
pub(super) fn reach(
    scanned: &Scanned,
    pieces: &Pieces,
    logic: &FileLogic,
    roots: &Roots,
) -> Vec<(usize, Extent)> {
    let mut search = Search {
        scanned,
        logic,
        pieces,
        extents: vec![None; pieces.list.len()],
        pending: roots.whole.clone(),
        followed_names: FxHashSet::default(),
        has_followed_logic: false,
    };
    for &root in &roots.whole {
        search.extents[root] = Some(Extent::Whole);
    }
    for &root in &roots.named {
        search.include(root);
    }
    for &ghost in &logic.ghosts {
        search.annotation(&scanned.annotations[ghost]);
    }
    while let Some(number) = search.pending.pop() {
        let piece = &pieces.list[number];
        let is_users = !scanned.origins.of(piece.range().start).is_system_header;
        let tokens = match search.extents[number] {
            _ if roots.follows_calls && is_users => piece.tokens,
            Some(Extent::Whole) => piece.tokens,
            _ => piece.head(),
        };
        for index in (0..tokens.len()).filter(|&it| tokens.kind(it) == Some(Kind::Word)) {
            if !matches!(tokens.word(index.wrapping_sub(1)), "." | "->") {
                search.name(tokens.word(index));
            }
        }
        search.annotations(tokens.range());
    }
    let numbered = search.extents.into_iter().enumerate();
    numbered
        .filter_map(|(number, extent)| Some((number, extent?)))
        .collect()
}

struct Search<'a> {
    scanned: &'a Scanned,
    logic: &'a FileLogic,
    pieces: &'a Pieces<'a>,
    extents: Vec<Option<Extent>>,
    pending: Vec<usize>,
    followed_names: FxHashSet<&'a str>,
    has_followed_logic: bool,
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
            self.include(number);
        }
    }

    fn include(&mut self, number: usize) {
        if self.extents[number].is_none() {
            self.extents[number] = Some(Extent::Signature);
            self.pending.push(number);
        }
    }

    /// Follows the names in the annotations before and among some tokens, through macros.
    fn annotations(&mut self, tokens: Range<usize>) {
        let scanned = self.scanned;
        let first = scanned.annotated.partition_point(|&it| it < tokens.start);
        let end = scanned.annotated.partition_point(|&it| it < tokens.end);
        let logic = self.logic;
        for index in (first..end).filter(|&index| !logic.is_global(index)) {
            self.annotation(&scanned.annotations[index]);
        }
    }

    fn annotation(&mut self, annotation: &Annotation) {
        let library = &self.logic.library;
        for word in self.scanned.mentions(annotation).words() {
            self.name(word);
            // Lemmas lead from any definition to many others, so all of them are followed at once.
            if !self.has_followed_logic && !library.named(word).is_empty() {
                self.has_followed_logic = true;
                for entry in &library.entries {
                    entry.declaration.names(&mut |name| self.name(name));
                }
            }
        }
    }
}
