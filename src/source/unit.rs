//! A preprocessed file as the analysis reads it.
//!
//! A *position* indexes [`Unit::text`]. An *offset* indexes the user's file.

use std::ops::{Range, RangeInclusive};

use lang_c::ast::{Declaration, FunctionDefinition};
use lang_c::span::Node;
use rustc_hash::FxHashMap;

use super::repair::Positions;
use super::scan::Scanned;
use super::sites::Sites;
use super::usage::{self, Usage};
use super::{LoopSite, MAX_FILE_BYTES, Macro};

/// A typedef name that stands for every type which cannot be described truthfully, such as
/// `__int128`, a vector, or a typedef that does not parse. A cast to it gives an unknown value.
pub(crate) const OPAQUE_TYPE: &str = "__pilat_opaque";

/// The type of the declarations that repeat, at the start of a body, each parameter which hides a
/// typedef name. They are there for the parser alone.
pub(crate) const PARAMETER_TYPE: &str = "__pilat_parameter";

/// The macro that the preprocessor is told to leave alone, because annotations change its value.
pub(crate) const LINE_NUMBER: &str = "__LINE__";

pub(crate) struct Unit {
    pub(super) scanned: Scanned,
    pub(super) sites: Sites,
    pub(super) usage: Usage,
    pub(super) logic: super::logic::FileLogic,
    pub(super) items: Vec<Item>,
    pub(super) definitions: super::definitions::Definitions,
    pub(super) has_custom_layout: bool,
    pub(super) has_line_directive: bool,
    pub(super) weak_names: rustc_hash::FxHashSet<Box<str>>,
    /// Whether the file has invariants that WP has proved, whose fingerprints must be checked.
    pub has_confirmed_clause: bool,
    pub(super) reserved_names: FxHashMap<String, Vec<Range<usize>>>,
}

/// A declaration or definition at file scope.
pub(crate) struct Item {
    pub kind: ItemKind,
    /// From its first token to past its last.
    pub range: Range<usize>,
    pub in_system_header: bool,
    /// It declares a table whose initialiser is too long to be read.
    pub lacks_initializer: bool,
    pub(super) positions: Positions,
}

pub(crate) enum ItemKind {
    Declaration(Node<Declaration>),
    /// A definition with a loop of the user's file in it, parsed whole.
    Function(Node<FunctionDefinition>),
    /// Any other definition, also one whose body does not parse. Its body is left empty.
    Signature(Node<FunctionDefinition>),
}

/// An ACSL comment, in the user's file or a header.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Annotation {
    pub position: usize,
    pub line: usize,
    /// What follows the `@`, with macros unexpanded.
    pub text: String,
}

impl Unit {
    /// The preprocessed text, with comments, directives and line ends blanked.
    pub fn text(&self) -> &str {
        &self.scanned.text
    }

    /// In file order: each selected function that holds a loop of the user's file, and all
    /// declarations of the names that those reach, in code or in ACSL comments.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// For the position of a `for`, `while` or `do`.
    pub fn loop_site(&self, position: usize) -> LoopSite {
        let site = self.sites.loops.get(&position);
        site.map_or(LoopSite::Elsewhere, |(_, site)| site.clone())
    }

    /// The offset of the statement or declaration that starts at `position`, if an assertion can go
    /// before it. Known only when the settings assume exact division or no wrapping.
    pub fn statement_site(&self, position: usize) -> Option<usize> {
        self.sites.statements.get(&position).copied()
    }

    pub fn annotations_in(&self, range: Range<usize>) -> &[Annotation] {
        let all = &self.scanned.annotations;
        let first = all.partition_point(|it| it.position < range.start);
        let count = all[first..].partition_point(|it| it.position < range.end);
        &all[first..first + count]
    }

    /// Whether the user has written any ACSL comment, in the file or in a header.
    pub fn has_own_annotation(&self) -> bool {
        let origin = |it: &Annotation| self.scanned.origins.of(it.position);
        let mut annotations = self.scanned.annotations.iter();
        annotations.any(|it| !origin(it).is_system_header)
    }

    /// The ACSL comments between the token at `position` and the token before it.
    pub fn annotations_before(&self, position: usize) -> &[Annotation] {
        self.scanned.annotations_before(position)
    }

    /// The text of an annotation, and that of each macro which it may expand.
    pub fn texts_of<'u>(&'u self, annotation: &'u Annotation) -> Vec<&'u str> {
        usage::texts_of(&self.scanned, annotation)
    }

    pub fn usage(&self) -> &Usage {
        &self.usage
    }

    /// The macro of that name in force at `position`. A reserved name reads as one too.
    pub fn macro_at(&self, name: &str, position: usize) -> Option<Macro<'_>> {
        self.scanned.macros.at(name, position).or_else(|| {
            let (reserved, line) = (self.reserved_names.get(name)?, self.line(position));
            reserved
                .iter()
                .any(|lines| lines.contains(&line))
                .then_some(Macro::Function("()"))
        })
    }

    /// The 1-based line in the file as the user has it, or in the header that `position` is from.
    pub fn line(&self, position: usize) -> usize {
        self.scanned.origins.of(position).line
    }

    /// The values that [`LINE_NUMBER`] may have at `position`, however many annotations are added.
    /// `None` where a `#line` directive may have set it.
    pub fn line_numbers(&self, position: usize) -> Option<RangeInclusive<usize>> {
        let is_written = self.scanned.origins.of(position).header.is_none();
        (is_written && !self.has_line_directive).then_some(1..=2 * MAX_FILE_BYTES)
    }

    /// Whether a system header whose path ends so is included before `position`.
    pub fn includes(&self, header: &str, position: usize) -> bool {
        let origins = &self.scanned.origins;
        let first = origins.first_system_header(|path| path.ends_with(header));
        first.is_some_and(|included| included < position)
    }

    /// Whether `packed`, `aligned`, `_Alignas` or `#pragma pack` may affect one of the items.
    pub fn has_custom_layout(&self) -> bool {
        self.has_custom_layout
    }

    /// Whether a definition in another file may replace the one here.
    pub fn is_weak(&self, name: &str) -> bool {
        self.weak_names.contains(name)
    }

    /// Keeps new ghost constants from taking a name on these lines.
    pub fn reserve_name(&mut self, name: String, lines: Range<usize>) {
        self.reserved_names.entry(name).or_default().push(lines);
    }
}

impl Item {
    /// The position for an offset in one of lang-c's spans within this item.
    pub fn position(&self, span_offset: usize) -> usize {
        self.positions.of(span_offset).unwrap_or(self.range.start)
    }
}
