//! Turns C into `ir`. All knowledge of C's types, conversions, aliasing and control flow is here.
//!
//! Whatever is not modelled exactly becomes an unknown value with a [`Cause`].

mod annotation;
mod arithmetic;
mod assembly;
mod assumption;
mod call;
mod contract;
mod declaration;
mod expression;
mod fresh;
mod ghost;
mod helper;
mod initializer;
mod lengths;
mod libc;
mod libc_contracts;
mod linkage;
mod logic;
mod names;
mod order;
mod place;
mod pointees;
mod prototype;
mod record_values;
mod records;
mod safety;
mod scope;
mod separation;
mod statement;
mod storage;
mod survey;
#[cfg(test)]
mod tests;
mod type_names;
mod types;
mod value;
mod variadic;

pub use fresh::{TakenNames, words};
pub use helper::{HelperCall, Offers};
pub use linkage::{FunctionId, Program};
pub use scope::Scopes;
pub use survey::Survey;

use crate::algebra::{Poly, Var};
use crate::ir::{
    self, Cause, Label, LoopId, ObjectId, Obstacle, Operation, Owner, Sort, Step, Stmt, Storage,
};
use crate::settings::Settings;
use crate::source::{Item, ItemKind, Unit};
use lang_c::ast::FunctionDefinition;
use lang_c::span::Span;
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use types::Type;

/// Variables and symbols must stay within the packing of monomials.
const MAX_STATEMENTS: usize = 400_000;

pub struct Lowered {
    pub function: ir::Function,
    pub cuts: Vec<Cut>,
    pub helper_calls: Vec<HelperCall>,
}

/// A place where a limit made the lowering say less than it could.
pub struct Cut {
    pub position: usize,
    /// It concerns the later loops that use this name, or without one, the loops around it.
    pub name: Option<String>,
    pub message: String,
}

/// Reads the declarations at file scope, which all functions share.
pub fn file_scope(unit: &Unit, settings: &Settings) -> Scopes<'static> {
    let (mut scopes, mut ghosts) = (Scopes::default(), unit.global_ghosts().peekable());
    for item in unit.items() {
        while let Some(annotation) = ghosts.next_if(|it| it.position < item.range.start) {
            scopes = ghost::declare_globals(unit, settings, annotation, scopes);
        }
        let mut lowerer = Lowerer::new(unit, settings, item, scopes, Survey::default());
        lowerer.file_scope_item();
        scopes = lowerer.scopes;
    }
    scopes
}

/// Lowers one function that stands alone, or says why none of its loops can be annotated.
#[cfg(test)]
pub fn function(
    unit: &Unit,
    settings: &Settings,
    file_scope: &Scopes<'static>,
    item: &Item,
    definition: &FunctionDefinition,
    survey: Survey,
) -> Result<Lowered, Obstacle> {
    Lowerer::new(unit, settings, item, Scopes::within(file_scope), survey).lower(definition)
}

pub use type_names::declared_name;

/// The state of lowering one top-level item. Its methods are spread over the modules above.
struct Lowerer<'a, 'g> {
    unit: &'a Unit,
    settings: &'a Settings,
    item: &'a Item,
    scopes: Scopes<'g>,
    survey: Survey,
    function: ir::Function,
    refusal: Option<Obstacle>,
    cuts: Vec<Cut>,
    /// The position and line of the statement being lowered.
    position: usize,
    line: usize,

    /// The objects that stand for file-scope variables, by name.
    globals: FxHashMap<String, ObjectId>,
    /// The position of the statement that declares each local.
    declared_at: FxHashMap<ObjectId, usize>,
    statics: storage::Statics,
    /// What initialisers say of arrays of structures whose members differ in type.
    mixed_zeros: Vec<(ObjectId, ir::Formula)>,
    /// Objects that every clause can name though C cannot: ghosts, and the C library's state.
    unscoped: Vec<ObjectId>,
    /// The variable for each fixed place; the flag marks its address rather than its contents.
    cells: FxHashMap<(Owner, Vec<Step>, bool), Var>,
    accesses: order::Accesses,

    reachable: bool,
    /// For each label, whether reachable code jumps to it.
    targeted: index_vec::IndexVec<Label, bool>,
    named_labels: FxHashMap<String, Label>,
    targets: statement::Targets,
    current_loop: Option<LoopId>,

    result_type: Type,
    own_contracts: contract::OwnContracts,
    logic: logic::State,
    /// Set while ghost code is being lowered.
    ghost: Option<ghost::Cursor>,
    /// The positions of the annotations that are the `else` of an `if`.
    ghost_branches: rustc_hash::FxHashSet<usize>,
    /// The functions that a `calls` clause on the present statement lists.
    reachable_callees: Option<Vec<crate::acsl::ast::Term>>,
    /// The groups of regions that `requires \separated(...)` keeps apart.
    separated: Vec<Vec<separation::Region>>,
    /// For each pointer that a cast has made, by its base, the pointer that it was made from.
    before_casts: FxHashMap<Var, Box<value::Pointer>>,
    /// The temporaries that hold an integer of which WP does not know the range.
    untyped_reads: FxHashMap<Var, Cause>,
    anchors: assumption::Anchors,
    safety: safety::Safety,
    /// `None` at file scope.
    surroundings: Option<linkage::Surroundings<'a>>,
    /// The callees so far, with what the other files of the program say of them.
    linked_callees: FxHashMap<String, std::sync::Arc<scope::Callee>>,
    helper_calls: Vec<HelperCall>,
}

impl<'a, 'g> Lowerer<'a, 'g> {
    fn new(
        unit: &'a Unit,
        settings: &'a Settings,
        item: &'a Item,
        scopes: Scopes<'g>,
        survey: Survey,
    ) -> Self {
        Self {
            unit,
            settings,
            item,
            scopes,
            survey,
            function: ir::Function::default(),
            refusal: None,
            cuts: Vec::new(),
            position: item.range.start,
            line: unit.line(item.range.start),
            globals: FxHashMap::default(),
            declared_at: FxHashMap::default(),
            statics: storage::Statics::default(),
            mixed_zeros: Vec::new(),
            unscoped: Vec::new(),
            cells: FxHashMap::default(),
            accesses: order::Accesses::default(),
            reachable: true,
            targeted: index_vec::IndexVec::new(),
            named_labels: FxHashMap::default(),
            targets: statement::Targets::default(),
            current_loop: None,
            result_type: Type::OPAQUE,
            own_contracts: contract::OwnContracts::default(),
            logic: logic::State::default(),
            ghost: None,
            ghost_branches: Default::default(),
            reachable_callees: None,
            separated: Vec::new(),
            before_casts: FxHashMap::default(),
            untyped_reads: FxHashMap::default(),
            anchors: assumption::Anchors::default(),
            safety: safety::Safety::default(),
            surroundings: None,
            linked_callees: FxHashMap::default(),
            helper_calls: Vec::new(),
        }
    }

    /// Lowers the function, or says why none of its loops can be annotated.
    fn lower(mut self, definition: &FunctionDefinition) -> Result<Lowered, Obstacle> {
        self.survey_annotations();
        self.function_body(definition);
        self.add_properties();
        if self.function.loops.is_empty() {
            // Goals only guide the search for the clauses of loops.
            self.function
                .body
                .retain(|it| !matches!(it, Stmt::Goal(..)));
            self.function.goals.clear();
        }
        if self.function.body.len() > MAX_STATEMENTS {
            self.line = self.unit.line(self.item.range.start);
            self.refuse(
                "too-large",
                format!("starts a function of more than {MAX_STATEMENTS} steps"),
            );
        }
        match self.refusal {
            Some(obstacle) => Err(obstacle),
            None => Ok(Lowered {
                function: self.function,
                cuts: self.cuts,
                helper_calls: self.helper_calls,
            }),
        }
    }

    /// Declares the names of the item.
    fn file_scope_item(&mut self) {
        match &self.item.kind {
            ItemKind::Declaration(declaration) => self.declaration(&declaration.node),
            ItemKind::Function(function) | ItemKind::Signature(function) => {
                self.define_function(&function.node);
            }
        }
    }

    fn move_to(&mut self, span: Span) {
        if let Some(cursor) = &mut self.ghost {
            return cursor.move_to(span);
        }
        self.position = self.item.position(span.start);
        self.line = self.unit.line(self.position);
    }

    fn emit(&mut self, statement: Stmt) {
        if self.reachable {
            self.function.body.push(statement);
        }
    }

    fn cause(&self, code: &'static str, what: impl Into<Cow<'static, str>>) -> Cause {
        Cause {
            code,
            what: what.into(),
            line: self.line,
        }
    }

    fn obstacle(&self, code: &'static str, what: impl Into<Cow<'static, str>>) -> Obstacle {
        Obstacle::new(code, self.line, what)
    }

    fn refuse(&mut self, code: &'static str, what: impl Into<Cow<'static, str>>) {
        let obstacle = self.obstacle(code, what);
        self.refusal.get_or_insert(obstacle);
    }

    fn note_cut(&mut self, what: String, name: Option<String>) {
        self.cuts.push(Cut {
            position: self.position,
            name,
            message: format!("on line {}, {what}", self.line),
        });
    }

    /// Computes a value into a new temporary.
    fn temporary(&mut self, sort: Sort, operation: Operation) -> Poly {
        let var = self
            .function
            .vars
            .add(String::new(), sort, Storage::Temporary);
        self.note_definition(var, &operation);
        self.emit(Stmt::Assign(var, operation));
        Poly::var(var)
    }

    /// Runs `lower` for its answer alone, as for the operand of `sizeof`.
    fn unevaluated<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let function = &self.function;
        let sizes = (
            function.body.len(),
            function.loops.len(),
            function.assumptions.len(),
            function.goals.len(),
            self.helper_calls.len(),
        );
        let (reachable, accesses) = (std::mem::replace(&mut self.reachable, true), self.accesses);
        let answer = lower(self);
        self.function.body.truncate(sizes.0);
        self.function.loops.truncate(sizes.1);
        self.function.assumptions.truncate(sizes.2);
        self.function.goals.truncate(sizes.3);
        self.helper_calls.truncate(sizes.4);
        (self.reachable, self.accesses) = (reachable, accesses);
        answer
    }
}
