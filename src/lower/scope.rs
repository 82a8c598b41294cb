//! What each name means: nested scopes over the file scope that all functions share.

use super::contract::Contract;
use super::types::{Record, Signature, Type};
use crate::ir::ObjectId;
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(super) enum Binding {
    Local(ObjectId, Type),
    /// A variable with linkage.
    Global(Type, Global),
    Typedef(Type),
    /// `None` if the value is unknown or does not fit an `int`.
    Enumerator(Option<i128>),
    Function(Arc<Callee>),
}

/// All that the declarations of a variable with linkage say, besides its type.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Global {
    /// Where it is first declared, if a clause may name it.
    pub position: Option<usize>,
    pub is_static: bool,
    pub has_unread_initializer: bool,
    /// The value of a `const` integer.
    pub value: Option<i128>,
}

/// All that the declarations of a function say about it.
#[derive(Clone, Debug)]
pub(super) struct Callee {
    pub signature: Arc<Signature>,
    pub has_body: bool,
    pub in_system_header: bool,
    pub is_undeclared: bool,
    /// The user's code gives it a body or a contract.
    pub is_users: bool,
    pub contracts: Vec<Arc<Contract>>,
    /// Those of `contracts` that system headers hold.
    pub library_contracts: Vec<Arc<Contract>>,
    pub is_static: bool,
    /// The names of the parameters of its definition, if that is also a prototype.
    pub defined_formals: Vec<Option<String>>,
    /// The marked clauses that headers hold. They may be stale, so they are no part of `contracts`.
    pub marked: Vec<String>,
}

impl Callee {
    pub fn new(signature: Arc<Signature>) -> Self {
        Self {
            signature,
            has_body: false,
            in_system_header: false,
            is_undeclared: false,
            is_users: false,
            contracts: Vec::new(),
            library_contracts: Vec::new(),
            is_static: false,
            defined_formals: Vec::new(),
            marked: Vec::new(),
        }
    }
}

#[derive(Debug, Default)]
struct Scope {
    names: FxHashMap<String, Binding>,
    /// What ghost code declares. Real code does not see it.
    ghosts: FxHashMap<String, Binding>,
    tags: FxHashMap<String, Type>,
}

impl Scope {
    fn get(&self, name: &str, sees_ghosts: bool) -> Option<&Binding> {
        match self.ghosts.get(name) {
            Some(ghost) if sees_ghosts => Some(ghost),
            _ => self.names.get(name),
        }
    }
}

#[derive(Debug, Default)]
pub struct Scopes<'g> {
    file: Option<&'g Scopes<'static>>,
    outermost: Scope,
    inner: Vec<Scope>,
    /// Those of `file` come first in the numbering.
    records: Vec<Record>,
    /// Whether the code being lowered is ghost code.
    pub(super) is_in_ghost: bool,
}

impl<'g> Scopes<'g> {
    pub(super) fn within(file: &'g Scopes<'static>) -> Self {
        Self {
            file: Some(file),
            ..Self::default()
        }
    }

    pub(super) fn at_file_scope(&self) -> bool {
        self.file.is_none() && self.inner.is_empty()
    }

    pub(super) fn enter(&mut self) {
        self.inner.push(Scope::default());
    }

    pub(super) fn leave(&mut self) {
        self.inner.pop();
    }

    pub(super) fn bind(&mut self, name: &str, binding: Binding) {
        let names = match self.is_in_ghost {
            true => &mut self.innermost().ghosts,
            false => &mut self.innermost().names,
        };
        names.insert(name.to_owned(), binding);
    }

    pub(super) fn bind_tag(&mut self, tag: &str, ty: Type) {
        self.innermost().tags.insert(tag.to_owned(), ty);
    }

    pub(super) fn lookup(&self, name: &str) -> Option<&Binding> {
        self.outward()
            .find_map(|scope| scope.get(name, self.is_in_ghost))
    }

    pub(super) fn lookup_at_file_scope(&self, name: &str) -> Option<&Binding> {
        self.file_scope().get(name, self.is_in_ghost)
    }

    /// An annotation sees ghosts too. A contract or a definition sees only the file scope.
    pub(super) fn lookup_in_annotation(&self, name: &str, at_file_scope: bool) -> Option<&Binding> {
        if at_file_scope {
            return self.file_scope().get(name, true);
        }
        self.outward().find_map(|scope| scope.get(name, true))
    }

    pub(super) fn is_type_in_annotation(&self, name: &str) -> bool {
        matches!(
            self.lookup_in_annotation(name, false),
            Some(Binding::Typedef(_))
        )
    }

    pub(super) fn lookup_tag_in_annotation(&self, tag: &str, at_file_scope: bool) -> Option<&Type> {
        if at_file_scope {
            return self.file_scope().tags.get(tag);
        }
        self.lookup_tag(tag, false)
    }

    /// The functions that real code declares at file scope, in no fixed order.
    pub(super) fn functions(&self) -> impl Iterator<Item = (&str, &Callee)> {
        let names = self.file_scope().names.iter();
        names.filter_map(|(name, binding)| match binding {
            Binding::Function(callee) => Some((name.as_str(), &**callee)),
            _ => None,
        })
    }

    fn file_scope(&self) -> &Scope {
        self.file.map_or(&self.outermost, |file| &file.outermost)
    }

    pub(super) fn lookup_tag(&self, tag: &str, this_scope_only: bool) -> Option<&Type> {
        let scopes = if this_scope_only { 1 } else { usize::MAX };
        self.outward()
            .take(scopes)
            .find_map(|scope| scope.tags.get(tag))
    }

    pub(super) fn add_record(&mut self, record: Record) -> usize {
        self.records.push(record);
        self.shared_records().len() + self.records.len() - 1
    }

    pub(super) fn complete_record(&mut self, id: usize, record: Record) {
        if let Some(own) = id.checked_sub(self.shared_records().len()) {
            self.records[own] = record;
        }
    }

    pub(super) fn record(&self, id: usize) -> &Record {
        let shared = self.shared_records();
        shared
            .get(id)
            .unwrap_or_else(|| &self.records[id - shared.len()])
    }

    fn shared_records(&self) -> &'g [Record] {
        self.file.map_or(&[], |file| &file.records)
    }

    fn innermost(&mut self) -> &mut Scope {
        self.inner.last_mut().unwrap_or(&mut self.outermost)
    }

    fn outward(&self) -> impl Iterator<Item = &Scope> {
        let file = self.file.map(|file| &file.outermost);
        self.inner.iter().rev().chain([&self.outermost]).chain(file)
    }
}
