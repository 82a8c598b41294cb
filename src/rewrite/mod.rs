//! Writes annotations into the user's bytes and takes them out again.
//!
//! A run only ever inserts text into the file less its old marks, and [`Marks`] finds exactly
//! that text again. Idempotence and `strip` both follow from this.

mod format;
mod marks;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::format::{Insertion, Writer};
pub(crate) use self::marks::Marks;
use crate::findings::{ContractFindings, LoopFindings};
use crate::source::Outline;
use crate::source::lines::Lines;

/// The shape of the comment that holds a loop's clauses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CommentStyle {
    /// One `//@` line where it fits in 100 columns, else a block.
    #[default]
    Auto,
    /// One `//@` line wherever the loop has a line of its own.
    Line,
    /// A `/*@ */` block with a clause on each line, wherever the loop has a line of its own.
    Block,
}

/// The file as the user has it.
pub(crate) struct Document {
    pub bytes: Vec<u8>,
    pub lines: Lines,
    pub marks: Marks,
    pub outline: Outline,
}

/// What is to be written.
#[derive(Clone, Copy)]
pub(crate) struct Findings<'a> {
    pub loops: &'a [&'a LoopFindings],
    pub contracts: &'a [&'a ContractFindings],
}

/// What a clause belongs to, by its index in the [`Findings`] that were rendered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Owner {
    Loop(usize),
    Contract(usize),
}

/// An annotated file.
pub(crate) struct Rendered {
    pub bytes: Vec<u8>,
    /// How `bytes` differs from the user's file, in file order. Empty exactly when they are equal.
    pub changes: Vec<Change>,
    /// The edits that turn the user's file into `bytes`, in file order.
    pub replacements: Vec<Replacement>,
    /// Where each generated clause starts, in file order.
    pub clauses: Vec<PlacedClause>,
    lines: Lines,
    /// The range of each insertion in `bytes`, and its offset in the stripped file.
    inserted: Vec<(Range<usize>, usize)>,
    document: Arc<Document>,
}

/// A place where the user's file lacks what a run would write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Change {
    /// The line in the user's file: the owner's, or that of marks which have no owner.
    pub line: usize,
    pub owner: Option<Owner>,
    pub kind: ChangeKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ChangeKind {
    Missing,
    Stale,
}

/// One edit of the user's file, and the change that it is part of.
#[derive(Clone, Debug)]
pub(crate) struct Replacement {
    pub change: Change,
    pub old: Range<usize>,
    /// The range of the new text in [`Rendered::bytes`].
    pub new: Range<usize>,
}

/// A generated clause and its 1-based line in the output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PlacedClause {
    pub line: usize,
    pub owner: Owner,
    pub clause: Clause,
}

/// A part of a [`LoopFindings`] or a [`ContractFindings`], with its index there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clause {
    Constant(usize),
    Invariant(usize),
    Assigns,
    Variant,
    Assumed(usize),
    Definition(usize),
    Ensures(usize),
}

/// What belongs at one offset of the stripped file.
#[derive(Default)]
struct Edit<'a> {
    /// The marks that stand there now.
    old: Vec<Range<usize>>,
    /// Those of them that stay.
    kept: Vec<&'a [u8]>,
    new: Vec<(Owner, Insertion)>,
}

/// Replaces the marks of `document` by the clauses of `findings`.
pub(crate) fn render(
    document: &Arc<Document>,
    findings: Findings,
    style: CommentStyle,
) -> Rendered {
    let stripped = document.marks.strip(&document.bytes);
    let mut edits = BTreeMap::<usize, Edit>::new();
    for mark in document.marks.ranges() {
        let edit = edits
            .entry(document.marks.stripped_offset(mark.start))
            .or_default();
        edit.old.push(mark.clone());
        edit.kept.extend(
            document
                .is_left_alone(mark.start)
                .then(|| &document.bytes[mark.clone()]),
        );
    }
    for (owner, insertion) in insertions(document, &stripped, findings, style) {
        let edit = edits.entry(insertion.offset).or_default();
        if !edit.kept.contains(&insertion.text.as_bytes()) {
            edit.new.push((owner, insertion));
        }
    }
    let is_conditional = |offset| {
        let start = (document.outline).start_after(document.marks.original_offset(offset));
        start.is_some_and(|it| it.is_conditional)
    };
    drop_repeated_declarations(&mut edits, is_conditional);

    let new_texts = edits.values().flat_map(|edit| &edit.new);
    let added: usize = new_texts.map(|(_, insertion)| insertion.text.len()).sum();
    let mut bytes = Vec::with_capacity(document.bytes.len() + added);
    let (mut copied, mut inserted, mut clauses) = (0, Vec::new(), Vec::new());
    let mut changed = Vec::new();
    for (&offset, edit) in &edits {
        bytes.extend_from_slice(&stripped[copied..offset]);
        copied = offset;
        let start = bytes.len();
        // New text at a kept mark can only be an assertion, which must precede a loop's annotation.
        for (owner, insertion) in &edit.new {
            clauses.extend(
                insertion
                    .clauses
                    .iter()
                    .map(|(at, it)| (bytes.len() + at, *owner, *it)),
            );
            bytes.extend_from_slice(insertion.text.as_bytes());
        }
        bytes.extend(edit.kept.concat());
        if !edit
            .old
            .iter()
            .flat_map(|it| &document.bytes[it.clone()])
            .eq(&bytes[start..])
        {
            let end = document.marks.original_offset(offset);
            let old = edit.old.first().map_or(end, |mark| mark.start)..end;
            changed.push((edit, old, start..bytes.len()));
        }
        inserted.push((start..bytes.len(), offset));
    }
    bytes.extend_from_slice(&stripped[copied..]);
    if bytes == document.bytes {
        changed.clear();
    }

    let lines = Lines::new(&bytes);
    let place = |(offset, owner, clause)| PlacedClause {
        line: lines.line(offset),
        owner,
        clause,
    };
    let (changes, replacements) = changes(document, findings, changed);
    Rendered {
        changes,
        replacements,
        clauses: clauses.into_iter().map(place).collect(),
        bytes,
        lines,
        inserted,
        document: Arc::clone(document),
    }
}

impl Rendered {
    /// The line of the user's file for a line of the output. A generated line gives the line that
    /// it stands before.
    pub fn user_line(&self, output_line: usize) -> usize {
        let offset = self.lines.start(output_line);
        let started = self
            .inserted
            .partition_point(|(range, _)| range.start <= offset);
        let stripped = self.inserted[..started]
            .last()
            .map_or(offset, |(range, at)| at + offset.saturating_sub(range.end));
        self.document
            .lines
            .line(self.document.marks.original_offset(stripped))
    }
}

impl Document {
    /// Whether the mark at `offset` belongs to a loop or a function that this run has no say over.
    pub fn is_left_alone(&self, offset: usize) -> bool {
        if let Some(start) = self.outline.start_after(offset) {
            return start.left_alone;
        }
        let (loops, conditionals) = (&self.outline.loops, &self.outline.conditionals);
        let next = loops.partition_point(|it| it.offset < offset);
        if let Some(keyword) = loops.get(next).filter(|it| it.lead <= offset) {
            return keyword.left_alone;
        }
        // An assertion goes with the nearest loop of its function, unless an `#if` parts them.
        let block = self.outline.block_around(offset).unwrap_or_default();
        let group = |offset| conditionals.partition_point(|&it| it < offset);
        let neighbours = loops[..next].last().into_iter().chain(loops.get(next));
        let neighbours: Vec<_> = neighbours.filter(|it| block.contains(&it.offset)).collect();
        match neighbours
            .iter()
            .find(|it| group(it.offset) == group(offset))
        {
            Some(keyword) => keyword.left_alone,
            None => !neighbours.is_empty() && neighbours.iter().all(|it| it.left_alone),
        }
    }

    /// The offset of the loop or the item that the mark at `offset` stands directly before.
    fn code_after(&self, offset: usize) -> Option<usize> {
        if let Some(start) = self.outline.start_after(offset) {
            return Some(start.offset);
        }
        let loops = &self.outline.loops;
        let keyword = loops.get(loops.partition_point(|it| it.offset < offset))?;
        (keyword.lead <= offset).then_some(keyword.offset)
    }
}

/// All new text with its owner. At one offset, assertions come before a loop's comments, and
/// declarations before a contract.
fn insertions(
    document: &Document,
    stripped: &[u8],
    findings: Findings,
    style: CommentStyle,
) -> Vec<(Owner, Insertion)> {
    let in_stripped = |offset| document.marks.stripped_offset(offset);
    let annotation = |offset| {
        let range = match document.outline.loop_at(offset) {
            Some(keyword) => keyword.annotation.clone()?,
            None => document.outline.start_after(offset)?.contract.clone()?,
        };
        Some(in_stripped(range.start)..in_stripped(range.end))
    };
    let writer = |offset| {
        Writer::before(
            stripped,
            annotation(offset).map_or(in_stripped(offset), |it| it.start),
        )
    };
    let (mut all, mut asserted, mut declared) =
        (Vec::new(), FxHashSet::default(), FxHashSet::default());
    for (index, found) in findings.loops.iter().enumerate() {
        for (number, it) in found.assumed.iter().enumerate() {
            if asserted.insert((it.offset, &it.predicate)) {
                all.push((
                    Owner::Loop(index),
                    writer(it.offset).assertion(number, &it.predicate),
                ));
            }
        }
        for (number, text) in found.definitions.iter().enumerate() {
            if declared.insert(text) {
                let insertion = writer(found.function_offset).declaration(number, text);
                all.push((Owner::Loop(index), insertion));
            }
        }
    }
    for (index, found) in findings.loops.iter().enumerate() {
        let written = writer(found.offset).annotate(found, annotation(found.offset), style);
        all.extend(written.into_iter().map(|it| (Owner::Loop(index), it)));
    }
    for (index, found) in findings.contracts.iter().enumerate() {
        let written = writer(found.offset).contract(found, annotation(found.offset), style);
        all.extend(written.into_iter().map(|it| (Owner::Contract(index), it)));
    }
    all.retain(|(_, insertion)| !insertion.text.is_empty());
    all
}

/// Frama-C rejects a second declaration of one name. So a new one that stands above an item which
/// is left alone is not written again below, and takes the place of the one there if it is above.
/// Those in `#if` groups serve one function each, which may be defined in several of them.
fn drop_repeated_declarations(
    edits: &mut BTreeMap<usize, Edit>,
    is_conditional: impl Fn(usize) -> bool,
) {
    let is_declaration = |it: &Insertion| matches!(it.clauses[..], [(_, Clause::Definition(_))]);
    let mut seen: FxHashSet<Vec<u8>> = FxHashSet::default();
    let bare =
        |text: &[u8]| Vec::from_iter(text.iter().copied().filter(|it| !it.is_ascii_whitespace()));
    let mut written = FxHashSet::default();
    for (_, edit) in edits.iter_mut().filter(|it| !is_conditional(*it.0)) {
        edit.kept.retain(|text| !written.contains(&bare(text)));
        edit.new
            .retain(|(_, it)| !is_declaration(it) || !seen.contains(&bare(it.text.as_bytes())));
        for (_, insertion) in edit.new.iter().filter(|it| is_declaration(&it.1)) {
            written.insert(bare(insertion.text.as_bytes()));
        }
        seen.extend(edit.kept.iter().map(|text| bare(text)));
    }
}

/// One change for each loop or contract that an edit concerns, and one for each place where marks
/// only go.
fn changes(
    document: &Document,
    findings: Findings,
    changed: Vec<(&Edit, Range<usize>, Range<usize>)>,
) -> (Vec<Change>, Vec<Replacement>) {
    let mut owners: FxHashMap<usize, Owner> = FxHashMap::default();
    for (index, found) in findings.loops.iter().enumerate() {
        owners.insert(found.offset, Owner::Loop(index));
    }
    for (index, found) in findings.contracts.iter().enumerate() {
        owners.insert(found.offset, Owner::Contract(index));
    }
    let owner = |mark: &Range<usize>| owners.get(&document.code_after(mark.start)?).copied();
    let marked: FxHashSet<Owner> = document.marks.ranges().iter().filter_map(owner).collect();
    let of_owner = |owner: Owner| Change {
        line: document.lines.line(match owner {
            Owner::Loop(index) => findings.loops[index].offset,
            Owner::Contract(index) => findings.contracts[index].offset,
        }),
        owner: Some(owner),
        kind: if marked.contains(&owner) {
            ChangeKind::Stale
        } else {
            ChangeKind::Missing
        },
    };
    let (mut changes, mut replacements) = (Vec::new(), Vec::new());
    for (edit, old, new) in changed {
        changes.extend(edit.new.iter().map(|(owner, _)| of_owner(*owner)));
        if let (Some(mark), []) = (edit.old.first(), edit.new.as_slice()) {
            changes.push(owner(mark).map_or(
                Change {
                    line: document.lines.line(mark.start),
                    owner: None,
                    kind: ChangeKind::Stale,
                },
                of_owner,
            ));
        }
        if let Some(change) = changes.last().cloned() {
            replacements.push(Replacement { change, old, new });
        }
    }
    changes.sort_by_key(|change| (change.line, change.owner));
    changes.dedup();
    (changes, replacements)
}
