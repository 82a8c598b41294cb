//! The functions that may get a contract: where it would go, and their bodies on demand.
//!
//! Most helpers are never asked about, so a body is parsed only when the analysis wants it.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::disputes::Differences;
use super::parse::{self, Extent};
use super::scan::Scanned;
use super::sites::{self, Sites};
use super::split::{Piece, Pieces};
use super::tag::Outline;
use super::{Item, Unit};
use crate::acsl::Form;
use crate::acsl::ast::{Applies, Content};

/// The words of a contract, other than names, that the preprocessor would expand.
const CONTRACT_WORDS: [&str; 3] = ["assigns", "ensures", "pilat"];

/// A function whose body is in the user's file or in one of the user's headers.
pub(crate) struct Definition {
    pub name: String,
    /// From its first token to past its last.
    pub range: Range<usize>,
    /// The offset of its first token in the user's file, or why no comment is to go there.
    pub site: Result<usize, String>,
    /// Whether a logic declaration above it can serve the whole file. In an `#if` group it may be
    /// hidden, and through an `#include` it may meet a copy of itself.
    pub may_share_declarations: bool,
    /// The marked clauses that stand above it now, such as `assigns a, b`.
    pub marked: Vec<String>,
    /// The offsets between the code before it and its first token.
    lead: Range<usize>,
    body: usize,
    differences: Differences,
}

#[derive(Default)]
pub(super) struct Definitions {
    /// In file order.
    list: Vec<Definition>,
    by_name: FxHashMap<String, usize>,
    /// Where each name first becomes a typedef.
    typedefs: FxHashMap<Box<str>, usize>,
}

/// What decides the site of a definition.
pub(super) struct Layout<'a> {
    pub scanned: &'a Scanned,
    pub sites: &'a Sites,
    pub outline: &'a Outline,
    /// Whether the file itself is one that others include.
    pub is_header: bool,
}

impl Definitions {
    /// `chosen` holds the number of each piece, with the reason to leave it alone if there is one.
    pub fn of(pieces: &Pieces, chosen: Vec<(usize, Option<&str>)>, layout: &Layout) -> Self {
        let mut all = Self::default();
        let mut annotations = layout.scanned.annotations.iter();
        // The file's own marks are blanked, so such a declaration is in a file that it includes.
        let may_meet_copy =
            layout.is_header || annotations.any(|it| it.text.contains("inductive pilat_"));
        for (number, exemption) in chosen {
            let piece = &pieces.list[number];
            let Some(body) = piece.body else { continue };
            let start = layout.sites.starts.get(&piece.range().start);
            let start = start.map(|&index| &layout.outline.starts[index]);
            all.by_name.insert(piece.name().to_owned(), all.list.len());
            all.list.push(Definition {
                name: piece.name().to_owned(),
                range: piece.range(),
                site: match exemption {
                    Some(reason) => Err(reason.to_owned()),
                    None => layout.site(piece.range().start),
                },
                may_share_declarations: !may_meet_copy
                    && start.is_some_and(|it| !it.is_conditional),
                marked: Vec::new(),
                lead: start.map_or(0..0, |it| it.lead..it.offset),
                body,
                differences: piece.differences.clone(),
            });
        }
        for piece in pieces.list.iter().filter(|piece| piece.is_typedef) {
            for &name in &piece.names {
                all.typedefs
                    .entry(name.into())
                    .or_insert(piece.range().start);
            }
        }
        all
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }
}

impl Layout<'_> {
    fn site(&self, position: usize) -> Result<usize, String> {
        if let Some(header) = self.scanned.origins.of(position).header {
            return Err(format!("it is defined in {header}, which is not edited"));
        }
        let Some(&index) = self.sites.starts.get(&position) else {
            return Err("a macro leaves no place for a comment before it".to_owned());
        };
        if let Some(word) = sites::redefined(&CONTRACT_WORDS, self.scanned, position) {
            return Err(format!(
                "the macro `{word}` would be expanded in its contract"
            ));
        }
        let start = &self.outline.starts[index];
        let annotations = self.scanned.annotations_before(position);
        let is_contract = |it: &&_| self.scanned.form(it) == Form::Clauses;
        let contracts = Vec::from_iter(annotations.iter().filter(is_contract));
        match (&contracts[..], &start.contract) {
            ([], None) => Ok(start.offset),
            ([contract], Some(_)) if !start.directive_follows_contract => {
                let Content::Clauses(clauses) = self.scanned.read(contract) else {
                    return Ok(start.offset);
                };
                // Our clauses must precede the behaviours, so the first of those must be in sight.
                let has_behavior = clauses.iter().any(|it| it.applies != Applies::Always);
                if has_behavior && !contract.text.contains("behavior") {
                    return Err("a macro holds the behaviours of its contract".to_owned());
                }
                Ok(start.offset)
            }
            _ => Err("a directive or a macro stands between it and its contract".to_owned()),
        }
    }
}

impl Unit {
    /// The definitions that the loops may lead to, in file order.
    pub fn definitions(&self) -> &[Definition] {
        &self.definitions.list
    }

    /// The index in [`Self::definitions`] of the function of this name.
    pub fn definition_named(&self, name: &str) -> Option<usize> {
        self.definitions.by_name.get(name).copied()
    }

    /// Tells each definition which of the marked clauses, given with their offsets, are its own.
    pub fn attach_marked_clauses(&mut self, clauses: &[(usize, String)]) {
        for definition in &mut self.definitions.list {
            let first = clauses.partition_point(|it| it.0 < definition.lead.start);
            let own = clauses[first..].iter();
            let own = own.take_while(|it| it.0 < definition.lead.end);
            definition.marked.extend(own.map(|it| it.1.clone()));
        }
    }

    /// Parses a definition whole, or says why it cannot be read.
    pub fn parse_body(&self, definition: &Definition) -> Result<Item, String> {
        let (tokens, range) = (self.scanned.all_tokens(), &definition.range);
        let [first, end] = [range.start, range.end]
            .map(|bound| tokens.list.partition_point(|token| token.start() < bound));
        let piece = Piece {
            tokens: tokens.slice(first..end),
            body: Some(definition.body),
            is_typedef: false,
            names: vec![&definition.name],
            enumerators: Vec::new(),
            differences: definition.differences.clone(),
        };
        let is_typedef = |name: &str| {
            let declared = self.definitions.typedefs.get(name);
            declared.is_some_and(|&position| position < range.start)
        };
        let parsed = parse::parse_piece(&piece, is_typedef, Extent::Whole);
        let parsed = parsed.map_err(|obstacle| obstacle.message)?;
        if parsed.affects_layout && !self.has_custom_layout {
            return Err("it changes the layout of a type".to_owned());
        }
        Ok(Item {
            kind: parsed.kind,
            range: range.clone(),
            in_system_header: false,
            lacks_initializer: false,
            positions: parsed.positions,
        })
    }
}
