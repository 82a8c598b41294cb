//! All declarations of the logic in one file and its headers, in order and by name.

use super::ast::{Body, Content, Declaration, DeclarationKind, Name};
use super::{Environment, Macro};
use index_vec::{IndexVec, define_index_type};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

define_index_type! { pub struct EntryId = u32; }

#[derive(Debug, Default)]
pub struct Library {
    pub entries: IndexVec<EntryId, Entry>,
    by_name: FxHashMap<Name, SmallVec<[EntryId; 2]>>,
}

#[derive(Debug)]
pub struct Entry {
    pub declaration: Declaration,
    /// The position of its annotation in the preprocessed text.
    pub position: usize,
    /// It is 0 for what Frama-C's C library declares.
    pub line: usize,
}

impl Entry {
    fn of_user(&self) -> Option<&Declaration> {
        (self.line != 0).then_some(&self.declaration)
    }
}

impl Library {
    /// Adds the declarations of an annotation that starts on `line`.
    pub fn add(
        &mut self,
        declarations: Vec<Declaration>,
        text: &str,
        position: usize,
        line: usize,
    ) {
        let mut lines = super::LineCounter::new(text, line);
        for declaration in declarations {
            let line = lines.at(declaration.offset);
            self.entries.push(Entry {
                declaration,
                position,
                line,
            });
        }
    }

    /// Adds what Frama-C's headers say of strings, unless the user's logic has the same names.
    pub fn add_strings(&mut self, position: usize) {
        let declares = |name: &str| {
            let mut own = self.entries.iter().map(|entry| &entry.declaration);
            own.any(|it| *it.name == *name && !it.is_property())
        };
        let Content::Declarations(mut strings) = super::read(include_str!("strings.acsl"), &Bare)
        else {
            return;
        };
        let taken = strings.iter().filter(|it| declares(&it.name));
        let taken = Vec::from_iter(taken.map(|it| it.name.clone()));
        // Frama-C's own versions are then out of reach, and so is all that rests on them.
        let mut lost = taken;
        strings.retain(|declaration| {
            let mut is_lost = lost.contains(&declaration.name);
            declaration.names(&mut |name| is_lost |= lost.iter().any(|it| **it == *name));
            if is_lost {
                lost.push(declaration.name.clone());
            }
            !is_lost
        });
        let entries = strings.into_iter().map(|declaration| Entry {
            declaration,
            position,
            line: 0,
        });
        self.entries.extend(entries);
    }

    /// Puts the entries in the order of the text, and indexes them.
    pub fn finish(&mut self) {
        self.entries.sort_by_key(|entry| entry.position);
        for (id, entry) in self.entries.iter_enumerated() {
            if !entry.declaration.is_property() {
                let name = entry.declaration.name.clone();
                self.by_name.entry(name).or_default().push(id);
            }
        }
    }

    /// The functions, predicates and types of this name, and unreadable declarations of it.
    pub fn named(&self, name: &str) -> &[EntryId] {
        self.by_name.get(name).map_or(&[], |ids| ids)
    }

    /// The names, followed by all those that their definitions and axioms in the user's logic use.
    pub fn with_names_behind<'n>(&'n self, mut names: Vec<&'n str>) -> Vec<&'n str> {
        let mut seen = FxHashSet::from_iter(names.iter().copied());
        let mut next = 0;
        while let Some(&name) = names.get(next) {
            next += 1;
            for declaration in self.describing(name) {
                let parameters = match &declaration.kind {
                    DeclarationKind::Function(function) => &function.parameters[..],
                    _ => &[],
                };
                declaration.names(&mut |used| {
                    if parameters.iter().all(|it| *it.name != *used) && seen.insert(used) {
                        names.push(used);
                    }
                });
            }
        }
        names
    }

    /// The user's declarations of a name, with the axioms about it if one of them has no body.
    fn describing(&self, name: &str) -> Vec<&Declaration> {
        let entries = self.named(name).iter().map(|&id| &self.entries[id]);
        let mut found = Vec::from_iter(entries.filter_map(Entry::of_user));
        let is_abstract = |it: &&Declaration| match &it.kind {
            DeclarationKind::Function(function) => matches!(function.body, Body::Abstract(_)),
            _ => false,
        };
        if found.iter().any(is_abstract) {
            let is_axiom_about_it = |it: &&Declaration| {
                let mut is_mentioned = false;
                if matches!(it.kind, DeclarationKind::Axiom(_)) {
                    it.names(&mut |used| is_mentioned |= used == name);
                }
                is_mentioned
            };
            let all = self.entries.iter().filter_map(Entry::of_user);
            found.extend(all.filter(is_axiom_about_it));
        }
        found
    }

    /// The first entry that an annotation at `position` cannot see.
    pub fn horizon(&self, position: usize) -> EntryId {
        EntryId::new(
            self.entries
                .raw
                .partition_point(|it| it.position < position),
        )
    }
}

impl Declaration {
    pub fn is_property(&self) -> bool {
        matches!(
            self.kind,
            DeclarationKind::Axiom(_) | DeclarationKind::Lemma(..)
        )
    }
}

/// The surroundings of text that is our own: no macros and no typedefs.
pub struct Bare;

impl<'a> Environment<'a> for Bare {
    fn macro_named(&self, _: &str) -> Option<Macro<'a>> {
        None
    }

    fn is_type_name(&self, _: &str) -> bool {
        false
    }
}
