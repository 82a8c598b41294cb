//! What each name means: nested scopes over the file scope that all functions share.

use super::contract::Contract;
use super::types::{Record, Signature, Type};
use crate::acsl::definitions::Definitions;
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
        }
    }
}

#[derive(Debug, Default)]
struct Scope {
    names: FxHashMap<String, Binding>,
    tags: FxHashMap<String, Type>,
}

#[derive(Debug, Default)]
pub struct Scopes<'g> {
    file: Option<&'g Scopes<'static>>,
    outermost: Scope,
    inner: Vec<Scope>,
    /// Those of `file` come first in the numbering.
    records: Vec<Record>,
    definitions: Definitions,
}

impl<'g> Scopes<'g> {
    pub(super) fn new(definitions: Definitions) -> Self {
        Self {
            definitions,
            ..Self::default()
        }
    }

    pub(super) fn definitions(&self) -> &Definitions {
        self.file
            .map_or(&self.definitions, |file| &file.definitions)
    }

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
        self.innermost().names.insert(name.to_owned(), binding);
    }

    pub(super) fn bind_tag(&mut self, tag: &str, ty: Type) {
        self.innermost().tags.insert(tag.to_owned(), ty);
    }

    pub(super) fn lookup(&self, name: &str) -> Option<&Binding> {
        self.outward().find_map(|scope| scope.names.get(name))
    }

    pub(super) fn lookup_at_file_scope(&self, name: &str) -> Option<&Binding> {
        self.file
            .map_or(&self.outermost, |file| &file.outermost)
            .names
            .get(name)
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
