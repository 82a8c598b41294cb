//! Declarations and definitions: binding names to objects, functions and types.

use super::place::Place;
use super::scope::{Binding, Callee, Global};
use super::type_names::Parameter;
use super::types::{Extent, Integer, Kind, Rank, Signature, Type};
use super::{Lowerer, declared_name};
use crate::ir::{ObjectKind, Root, Stmt};
use lang_c::ast::{
    self, DeclarationSpecifier, Declarator, DeclaratorKind, DerivedDeclarator, FunctionDefinition,
    Initializer, StorageClassSpecifier as Class,
};
use lang_c::span::{Node, Span};
use std::sync::Arc;

impl Lowerer<'_, '_> {
    pub(super) fn declaration(&mut self, declaration: &ast::Declaration) {
        if declaration.declarators.is_empty() {
            self.declare_tag(&declaration.specifiers);
        }
        let base = self.specified_type(&declaration.specifiers);
        let has = |class: Class| has_class(&declaration.specifiers, &class);
        for Node { node: one, .. } in &declaration.declarators {
            let Some(name) = declared_name(&one.declarator.node) else {
                continue;
            };
            let mut ty = self.declared_type(base.clone(), Some(&one.declarator));
            let initializer = one
                .initializer
                .as_ref()
                .map(|initializer| &initializer.node);
            if let (Extent::Absent, Some(initializer)) = (ty.extent, initializer) {
                ty = self.completed_array(name, ty, initializer);
            }
            if has(Class::Typedef) {
                self.note_typedef(name, &ty);
                self.scopes.bind(name, Binding::Typedef(ty));
            } else if let Kind::Function(signature) = ty.kind {
                self.declare_function(name, signature, has(Class::Static), None);
            } else if self.scopes.at_file_scope() || has(Class::Extern) {
                let initializer = initializer.filter(|_| !self.unit.is_weak(name));
                let value = self.constant_value(&ty, initializer);
                self.declare_global(name, ty, has(Class::Static), value);
            } else if has(Class::Static) {
                // Its initialiser ran once, long ago, and a recursive call may write it.
                let place = self.declare_local(name, ty, false);
                let value = self.constant_value(&place.ty, initializer);
                self.note_static(&place, !self.survey.addressed.contains(name), value);
            } else {
                let place = self.declare_local(name, ty, true);
                if let Some(initializer) = initializer {
                    self.initialize(&place, initializer);
                }
            }
        }
    }

    pub(super) fn define_function(&mut self, definition: &FunctionDefinition) {
        if let Some((name, signature)) = self.signature(definition) {
            let names = self
                .formals(definition, &signature)
                .into_iter()
                .map(|formal| formal.0);
            let is_static = has_class(&definition.specifiers, &Class::Static);
            self.declare_function(name, signature, is_static, Some(names.collect()));
        }
    }

    pub(super) fn function_body(&mut self, definition: &FunctionDefinition) {
        let Some((name, signature)) = self.signature(definition) else {
            return self.refuse(
                "unreadable-function",
                "declares the function in a form that is not understood",
            );
        };
        if let Some(offset) = self.survey.irregular_jump {
            self.move_to(Span::span(offset, offset));
            return self.refuse("jump-into-loop", "jumps into a loop, on which WP aborts");
        }
        // WP aborts on a `goto` that makes a loop.
        if let Some((label, offset)) = self.survey.revisited.take() {
            self.move_to(Span::span(offset, offset));
            return self.refuse("backward-goto", format!("has the label `{label}`, to which a later `goto` jumps back; WP aborts on such a loop"));
        }
        self.result_type = signature.result.clone();
        let mut formals = self.declare_formals(definition, &signature);
        let parameters = self.function.objects.len();
        formals.extend(self.declare_ghost_parameters());
        let writes = |statement: &Stmt| matches!(statement, Stmt::Store(_) | Stmt::Forget(_));
        let has_side_effect = self.function.body.iter().any(writes);
        self.function.body.clear();
        for formal in &formals {
            if let Root::Object(object) = formal.location.root {
                self.function.objects[object].kind = ObjectKind::Parameter;
            }
        }
        self.choose_set_variable();
        self.enter_contract(name, formals);
        if has_side_effect {
            self.forget_everything(
                self.cause("parameter-effect", "the side effect in a parameter list"),
                self.obstacle("parameter-effect", "has a side effect in a parameter list"),
            );
        }
        self.statement(&definition.statement, false);
        self.leave_function(None);
        self.settle_storage();
        self.drop_zeros_that_wp_loses();
        self.note_contract_scope(name, parameters);
    }

    /// Reads the parameter list again in the scope of the body, into which all that it declares reaches.
    fn declare_formals(
        &mut self,
        definition: &FunctionDefinition,
        signature: &Signature,
    ) -> Vec<Place> {
        let mut places = Vec::new();
        if let Some(DerivedDeclarator::Function(list)) = own_parameters(&definition.declarator.node)
        {
            for parameter in &list.node.parameters {
                if let Some(Parameter { name, ty, .. }) = self.parameter(&parameter.node) {
                    places.push(self.declare_local(name.unwrap_or("?"), ty, true));
                }
            }
        } else {
            for (name, ty) in self.formals(definition, signature) {
                places.push(self.declare_local(name.as_deref().unwrap_or("?"), ty, true));
            }
        }
        places
    }

    fn signature<'d>(
        &mut self,
        definition: &'d FunctionDefinition,
    ) -> Option<(&'d str, Arc<Signature>)> {
        let base = self.specified_type(&definition.specifiers);
        match self.declared_type(base, Some(&definition.declarator)).kind {
            Kind::Function(signature) => {
                Some((declared_name(&definition.declarator.node)?, signature))
            }
            _ => None,
        }
    }

    /// The parameters, whether declared in the prototype or in the old style.
    fn formals(
        &mut self,
        definition: &FunctionDefinition,
        signature: &Signature,
    ) -> Vec<(Option<String>, Type)> {
        if let Some(parameters) = &signature.parameters {
            return parameters.clone();
        }
        let int = Type::from(Integer::int(self.settings.machdep));
        let mut formals = Vec::new();
        if let Some(DerivedDeclarator::KRFunction(names)) =
            own_parameters(&definition.declarator.node)
        {
            for name in names {
                formals.push((Some(name.node.name.clone()), int.clone()));
            }
        }
        for Node {
            node: declaration, ..
        } in &definition.declarations
        {
            let base = self.specified_type(&declaration.specifiers);
            for Node { node: one, .. } in &declaration.declarators {
                let name = declared_name(&one.declarator.node);
                if let Some(formal) = formals.iter_mut().find(|f| f.0.as_deref() == name) {
                    formal.1 = self
                        .declared_type(base.clone(), Some(&one.declarator))
                        .adjusted();
                }
            }
        }
        formals
    }

    /// `defined_with` holds the parameters' names if this is the definition.
    fn declare_function(
        &mut self,
        name: &str,
        signature: Arc<Signature>,
        is_static: bool,
        defined_with: Option<Vec<Option<String>>>,
    ) {
        let mut callee = match self.scopes.lookup_at_file_scope(name) {
            Some(Binding::Function(earlier)) => (**earlier).clone(),
            _ => Callee::new(signature.clone()),
        };
        let (is_library, is_definition) = (self.item.in_system_header, defined_with.is_some());
        callee.has_body |= is_definition;
        callee.in_system_header |= is_library;
        let declared = signature
            .parameters
            .iter()
            .flatten()
            .map(|formal| formal.0.clone());
        let formals = defined_with.unwrap_or_else(|| declared.collect());
        let has_prototype = signature.parameters.is_some();
        callee.is_static |= is_static;
        if is_definition && has_prototype {
            callee.defined_formals.clone_from(&formals);
        }
        let (contract, marked) = self.contract_here(formals, has_prototype, is_definition);
        if is_definition {
            callee.marked = marked;
        }
        callee.contracts.extend(contract.clone());
        if is_library {
            callee.library_contracts.extend(contract);
        } else if is_definition {
            // The library's contract does not describe the user's body.
            let library = std::mem::take(&mut callee.library_contracts);
            callee
                .contracts
                .retain(|own| !library.iter().any(|it| Arc::ptr_eq(it, own)));
            callee.is_users = true;
        } else {
            callee.is_users |= contract.is_some();
        }
        if has_prototype {
            callee.signature = signature;
        }
        self.scopes.bind(name, Binding::Function(Arc::new(callee)));
    }

    /// Merges a declaration with the earlier ones of the same variable.
    fn declare_global(&mut self, name: &str, mut ty: Type, is_static: bool, value: Option<i128>) {
        let mut global = Global::default();
        let is_global = |binding: &&Binding| matches!(binding, Binding::Global(..));
        let earlier = self.scopes.lookup(name).filter(is_global);
        if let Some(Binding::Global(earlier_type, earlier)) =
            earlier.or(self.scopes.lookup_at_file_scope(name))
        {
            global = *earlier;
            if ty.extent == Extent::Absent {
                ty = earlier_type.clone();
            }
        }
        // Frama-C has its own C library, so a clause names nothing from the system's.
        if !self.item.in_system_header || name.starts_with("Frama_C_") {
            let first = global.position.unwrap_or(self.position);
            global.position = Some(first.min(self.position));
        }
        global.is_static |= is_static;
        global.has_unread_initializer |= self.item.lacks_initializer;
        global.value = global.value.or(value);
        self.scopes.bind(name, Binding::Global(ty, global));
    }

    /// The value that an initialiser gives a `const` integer for good.
    fn constant_value(&mut self, ty: &Type, initializer: Option<&Initializer>) -> Option<i128> {
        let (Kind::Integer(integer), true, false) = (&ty.kind, ty.is_const, ty.is_volatile) else {
            return None;
        };
        match initializer? {
            Initializer::Expression(expression) => {
                let value = self.constant(expression)?;
                Some(if integer.rank == Rank::Bool {
                    i128::from(value != 0)
                } else {
                    integer.wrapped(value)
                })
            }
            Initializer::List(items) => {
                self.constant_value(ty, Some(&items.first()?.node.initializer.node))
            }
        }
    }

    pub(super) fn declare_local(&mut self, name: &str, ty: Type, is_automatic: bool) -> Place {
        let is_exposed = self.survey.addressed.contains(name) || !(is_automatic || ty.is_const);
        let object = self.add_object(name, is_exposed);
        self.function.objects[object].is_local = true;
        self.declared_at.insert(object, self.position);
        self.scopes.bind(name, Binding::Local(object, ty.clone()));
        // Even in dead code, as a `case` or a `goto` may jump past the declaration.
        if is_automatic {
            self.function.objects[object].kind = match ty.extent {
                Extent::Variable => ObjectKind::VariableLength,
                Extent::Constant | Extent::Absent => ObjectKind::Automatic,
            };
            self.function.body.push(Stmt::Declare(object));
        }
        let place = Place::of_object(object, ty);
        self.cell(&place);
        place
    }
}

fn has_class(specifiers: &[Node<DeclarationSpecifier>], class: &Class) -> bool {
    specifiers.iter().any(|specifier| {
        matches!(&specifier.node, DeclarationSpecifier::StorageClass(own) if own.node == *class)
    })
}

/// The parameter list of the function that a declarator names, and not that of its result.
fn own_parameters(declarator: &Declarator) -> Option<&DerivedDeclarator> {
    if let DeclaratorKind::Declarator(inner) = &declarator.kind.node
        && let Some(list) = own_parameters(&inner.node)
    {
        return Some(list);
    }
    let mut parts = declarator.derived.iter().map(|part| &part.node);
    parts.find(|part| {
        matches!(
            part,
            DerivedDeclarator::Function(_) | DerivedDeclarator::KRFunction(_)
        )
    })
}
