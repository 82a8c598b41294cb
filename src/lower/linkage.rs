//! The files of one program, and what each knows of the functions that the others declare.
//!
//! Frama-C merges all contracts of an external function, from whichever file. We read such a
//! contract in the scope of the file that uses it, so each name in it must mean the same there, and
//! so must each name in the logic definitions that it uses.

use super::annotation::Stated;
use super::contract::Contract;
use super::helper::Offers;
use super::scope::{Binding, Callee};
use super::types::{Kind, Type};
use super::{Lowered, Lowerer, Scopes, Survey};
use crate::acsl::ast::{ClauseKind, Problem, Term};
use crate::ir::Obstacle;
use crate::settings::Settings;
use crate::source::{Definition, Item, Unit};
use lang_c::ast::FunctionDefinition;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// One file, or all files of a program.
pub struct Program<'a> {
    pub files: Vec<File<'a>>,
    externals: FxHashMap<String, External>,
}

pub struct File<'a> {
    pub unit: &'a Unit,
    pub settings: &'a Settings,
    scopes: Scopes<'static>,
}

/// A function with a body: its file, and its index in that file's [`Unit::definitions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunctionId {
    pub file: usize,
    pub index: usize,
}

/// What all files say of a function that is not `static`.
#[derive(Default)]
struct External {
    /// The files that give it a body.
    definers: Vec<usize>,
    /// Each different contract, with the first file that has it.
    contracts: Vec<(usize, Arc<Contract>)>,
}

/// Where in the program a function is lowered, and to what end.
#[derive(Clone, Copy)]
pub(super) struct Surroundings<'a> {
    pub program: &'a Program<'a>,
    pub file: usize,
    pub offers: &'a Offers,
    /// A contract is to be inferred for the function.
    pub is_helper: bool,
}

impl<'a> Program<'a> {
    pub fn new(files: &[(&'a Unit, &'a Settings)]) -> Self {
        let with_scopes = |&(unit, settings): &(&'a Unit, &'a Settings)| File {
            unit,
            settings,
            scopes: super::file_scope(unit, settings),
        };
        let mut program = Self {
            files: files.par_iter().map(with_scopes).collect(),
            externals: FxHashMap::default(),
        };
        if files.len() > 1 {
            program.link();
        }
        program
    }

    pub fn definition(&self, id: FunctionId) -> &'a Definition {
        &self.files[id.file].unit.definitions()[id.index]
    }

    /// The marked clauses that stand above a function now.
    pub fn marked_clauses(&self, id: FunctionId) -> Vec<&str> {
        let in_header = self.callee(id).map_or(&[][..], |callee| &callee.marked);
        let all = self.definition(id).marked.iter().chain(in_header);
        all.map(String::as_str).collect()
    }

    /// Lowers a function of a file. `is_helper` says that a contract is to be inferred for it.
    pub fn lower(
        &self,
        file: usize,
        (item, definition): (&Item, &FunctionDefinition),
        survey: Survey,
        offers: &Offers,
        is_helper: bool,
    ) -> Result<Lowered, Obstacle> {
        let own = &self.files[file];
        let scopes = Scopes::within(&own.scopes);
        let mut lowerer = Lowerer::new(own.unit, own.settings, item, scopes, survey);
        lowerer.surroundings = Some(Surroundings {
            program: self,
            file,
            offers,
            is_helper,
        });
        lowerer.lower(definition)
    }

    /// The function as its own file declares it.
    pub(super) fn callee(&self, id: FunctionId) -> Option<&Callee> {
        let scopes = &self.files[id.file].scopes;
        match scopes.lookup_at_file_scope(&self.definition(id).name)? {
            Binding::Function(callee) => Some(callee),
            _ => None,
        }
    }

    /// The body that a call in `file` runs. With several to choose from, none is known.
    pub(super) fn resolve(&self, file: usize, name: &str, callee: &Callee) -> Option<FunctionId> {
        if let Some(index) = self.files[file].unit.definition_named(name) {
            return Some(FunctionId { file, index });
        }
        match self.externals.get(name)?.definers[..] {
            [file] if !callee.is_static => {
                let index = self.files[file].unit.definition_named(name)?;
                Some(FunctionId { file, index })
            }
            _ => None,
        }
    }

    /// A contract of the file `from`, for the file `to`. What cannot be said there is left unread.
    pub(super) fn translated(&self, contract: &Contract, from: usize, to: usize) -> Contract {
        let (from, to) = (&self.files[from], &self.files[to]);
        let mut contract = contract.clone();
        let is_formal = |name: &str| contract.formals.iter().flatten().any(|it| it == name);
        for stated in &mut contract.clauses {
            let mut names = Vec::new();
            for term in stated.clause.terms() {
                term.names(&mut |name| names.extend((!is_formal(name)).then_some(name)));
            }
            let foreign = (from.unit.logic().with_names_behind(names).into_iter())
                .find(|name| !means_the_same(name, from, to))
                .map(str::to_owned);
            stated.horizon = to.unit.logic().horizon(usize::MAX);
            // The line is not one of this file, so no remark may name it.
            stated.line = 0;
            if let Some(name) = foreign {
                leave_unread(
                    stated,
                    format!("it is in another file, whose `{name}` this file cannot name"),
                );
            }
        }
        contract
    }

    fn link(&mut self) {
        for (index, file) in self.files.iter().enumerate() {
            for (name, callee) in file.scopes.functions() {
                if callee.is_static || !callee.is_users {
                    continue;
                }
                let external = self.externals.entry(name.to_owned()).or_default();
                if callee.has_body {
                    external.definers.push(index);
                }
                for contract in &callee.contracts {
                    let is_known = external.contracts.iter().any(|it| is_copy(&it.1, contract));
                    if !is_known
                        && !callee
                            .library_contracts
                            .iter()
                            .any(|it| Arc::ptr_eq(it, contract))
                    {
                        external.contracts.push((index, contract.clone()));
                    }
                }
            }
        }
    }
}

impl Lowerer<'_, '_> {
    /// The callee with the body and the contracts that other files give it.
    pub(super) fn linked_callee(&mut self, name: &str, callee: Arc<Callee>) -> Arc<Callee> {
        let Some(Surroundings { program, file, .. }) = self.surroundings else {
            return callee;
        };
        let (Some(external), false) = (program.externals.get(name), callee.is_static) else {
            return callee;
        };
        if let Some(known) = self.linked_callees.get(name)
            && Arc::ptr_eq(&known.signature, &callee.signature)
        {
            return known.clone();
        }
        let mut linked = (*callee).clone();
        linked.is_users = true;
        if !external.definers.is_empty() {
            linked.has_body = true;
            // The library's contract does not describe the user's body.
            let library = std::mem::take(&mut linked.library_contracts);
            linked
                .contracts
                .retain(|own| !library.iter().any(|it| Arc::ptr_eq(it, own)));
        }
        // Without a prototype, the arguments need not have the types that the contract expects.
        let has_prototype = callee.signature.parameters.is_some();
        for (from, contract) in &external.contracts {
            let is_own = callee.contracts.iter().any(|it| is_copy(it, contract));
            let is_of_rival = contract.is_on_definition && external.definers.len() > 1;
            if has_prototype && !is_own && !is_of_rival {
                linked
                    .contracts
                    .push(Arc::new(program.translated(contract, *from, file)));
            }
        }
        let linked = Arc::new(linked);
        self.linked_callees.insert(name.to_owned(), linked.clone());
        linked
    }
}

/// Whether two contracts have the same text, as those do that come from one header.
fn is_copy(a: &Contract, b: &Contract) -> bool {
    let is_same = |(a, b): (&Stated, &Stated)| a.clause == b.clause;
    a.formals == b.formals
        && a.clauses.len() == b.clauses.len()
        && a.clauses.iter().zip(&b.clauses).all(is_same)
}

fn leave_unread(stated: &mut Stated, message: String) {
    let unread = Term::Opaque(Problem { message, offset: 0 }.into());
    match &mut stated.clause.kind {
        ClauseKind::Requires(term) | ClauseKind::Assumes(term) | ClauseKind::Ensures(term) => {
            *term = unread;
        }
        ClauseKind::Assigns(terms) => *terms = vec![unread],
        _ => {}
    }
}

fn means_the_same(name: &str, from: &File, to: &File) -> bool {
    // Frama-C links two files only if their logic agrees on each name that both define.
    let is_logic = |file: &File| !file.unit.logic().named(name).is_empty();
    let same =
        |a: &Type, b: &Type| is_same_type((a, &from.scopes), (b, &to.scopes), MAX_COMPARED_DEPTH);
    let [first, second] = [from, to].map(|file| file.scopes.lookup_in_annotation(name, true));
    let is_same_binding = match (first, second) {
        (None, None) => true,
        (Some(Binding::Global(a, first)), Some(Binding::Global(b, second))) => {
            !first.is_static && !second.is_static && same(a, b)
        }
        (Some(Binding::Enumerator(a)), Some(Binding::Enumerator(b))) => a == b,
        (Some(Binding::Typedef(a)), Some(Binding::Typedef(b))) => same(a, b),
        _ => false,
    };
    let [first, second] = [from, to].map(|file| file.scopes.lookup_tag_in_annotation(name, true));
    let is_same_tag = first.zip(second).is_none_or(|(a, b)| same(a, b));
    is_same_binding && is_same_tag && is_logic(from) == is_logic(to)
}

/// How many structures deep, through pointers, two types are compared.
const MAX_COMPARED_DEPTH: usize = 1;

fn is_same_type(a: (&Type, &Scopes), b: (&Type, &Scopes), depth: usize) -> bool {
    let inside = |x: &Type, y: &Type, depth| is_same_type((x, a.1), (y, b.1), depth);
    match (&a.0.kind, &b.0.kind) {
        (Kind::Integer(x), Kind::Integer(y)) => (x.rank, x.signed) == (y.rank, y.signed),
        (Kind::Pointer(x), Kind::Pointer(y)) => depth == 0 || inside(x, y, depth - 1),
        (Kind::Array(x, m), Kind::Array(y, n)) => {
            m.zip(*n).is_none_or(|(m, n)| m == n) && inside(x, y, depth)
        }
        (Kind::Record(x), Kind::Record(y)) => {
            let (x, y) = (a.1.record(*x), b.1.record(*y));
            let (Some(first), Some(second)) = (&x.fields, &y.fields) else {
                return true;
            };
            x.is_union == y.is_union
                && first.len() == second.len()
                && first.iter().zip(second).all(|(x, y)| {
                    x.name == y.name && x.width == y.width && inside(&x.ty, &y.ty, depth)
                })
        }
        (Kind::Function(_), Kind::Function(_)) => true,
        (x, y) => x == y,
    }
}
