//! Declarations and definitions: binding names to objects, functions and types.

use super::place::Place;
use super::scope::{Binding, Callee};
use super::types::{Integer, Kind, Signature, Type};
use super::{Lowerer, declared_name};
use crate::ir::{ObjectKind, Root, Stmt};
use lang_c::ast::{
    self, DeclarationSpecifier, DeclaratorKind, DerivedDeclarator, FunctionDefinition, Initializer,
    InitializerListItem, StorageClassSpecifier as Class,
};
use lang_c::span::Node;
use std::sync::Arc;

impl Lowerer<'_, '_> {
    pub(super) fn declaration(&mut self, declaration: &ast::Declaration) {
        if declaration.declarators.is_empty() {
            self.declare_tag(&declaration.specifiers);
        }
        let base = self.specified_type(&declaration.specifiers);
        let has = |class: Class| {
            declaration.specifiers.iter().any(|specifier| {
                matches!(&specifier.node, DeclarationSpecifier::StorageClass(own) if own.node == class)
            })
        };
        for Node { node: one, .. } in &declaration.declarators {
            let Some(name) = declared_name(&one.declarator.node) else {
                continue;
            };
            let mut ty = self.declared_type(base.clone(), Some(&one.declarator));
            let initializer = one
                .initializer
                .as_ref()
                .map(|initializer| &initializer.node);
            if let (Kind::Array(element, length @ None), Some(Initializer::List(items))) =
                (&mut ty.kind, initializer)
            {
                let is_plain = |item: &Node<InitializerListItem>| item.node.designation.is_empty();
                let counted =
                    matches!(element.kind, Kind::Integer(_) | Kind::Float(_)) && items.len() > 1;
                *length = (counted && items.iter().all(is_plain)).then_some(items.len() as i128);
            }
            if has(Class::Typedef) {
                self.scopes.bind(name, Binding::Typedef(ty));
            } else if let Kind::Function(signature) = ty.kind {
                self.declare_function(name, signature, None);
            } else if self.scopes.at_file_scope() || has(Class::Extern) {
                self.declare_global(name, ty);
            } else if has(Class::Static) {
                // Its initialiser ran once, long ago, and a recursive call may write it.
                self.declare_local(name, ty, false);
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
            self.declare_function(name, signature, Some(names.collect()));
        }
    }

    pub(super) fn function_body(&mut self, definition: &FunctionDefinition) {
        let Some((name, signature)) = self.signature(definition) else {
            return self.refuse("unreadable-function", "the function's declarator");
        };
        if let Some(offset) = self.survey.irregular_jump {
            self.move_to(lang_c::span::Span::span(offset, offset));
            return self.refuse("jump-into-loop", "the jump into a loop");
        }
        self.result_type = signature.result.clone();
        let mut formals = Vec::new();
        for (name, ty) in self.formals(definition, &signature) {
            let place = self.declare_local(name.as_deref().unwrap_or("?"), ty, true);
            self.cell(&place);
            formals.push(place);
        }
        self.function.body.clear();
        for formal in &formals {
            if let Root::Object(object) = formal.location.root {
                self.function.objects[object].kind = ObjectKind::Parameter;
            }
        }
        self.enter_contract(name, formals);
        self.statement(&definition.statement, false);
        self.leave_function(None);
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
        let mut next = Some(&definition.declarator.node);
        while let Some(declarator) = next {
            for part in &declarator.derived {
                if let DerivedDeclarator::KRFunction(names) = &part.node {
                    formals = names
                        .iter()
                        .map(|n| (Some(n.node.name.clone()), int.clone()))
                        .collect();
                }
            }
            next = match &declarator.kind.node {
                DeclaratorKind::Declarator(inner) => Some(&inner.node),
                _ => None,
            };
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
        defined_with: Option<Vec<Option<String>>>,
    ) {
        let mut callee = match self.scopes.lookup_at_file_scope(name) {
            Some(Binding::Function(earlier)) => (**earlier).clone(),
            _ => Callee {
                signature: signature.clone(),
                has_body: false,
                in_system_header: false,
                contracts: Vec::new(),
            },
        };
        callee.has_body |= defined_with.is_some();
        callee.in_system_header |= self.item.in_system_header;
        let declared = signature
            .parameters
            .iter()
            .flatten()
            .map(|formal| formal.0.clone());
        let formals = defined_with.unwrap_or_else(|| declared.collect());
        let has_prototype = signature.parameters.is_some();
        callee
            .contracts
            .extend(self.contract_here(formals, has_prototype));
        if has_prototype {
            callee.signature = signature;
        }
        self.scopes.bind(name, Binding::Function(Arc::new(callee)));
    }

    /// Frama-C has its own C library, so a clause names nothing from the system's.
    fn declare_global(&mut self, name: &str, ty: Type) {
        let declared = match self.scopes.lookup(name) {
            Some(Binding::Global(_, declared)) => *declared,
            _ if self.item.in_system_header && !name.starts_with("Frama_C_") => None,
            _ if self.scopes.at_file_scope() => Some(self.position),
            // Frama-C moves a block's `extern` out, where a clause may not find it.
            _ => None,
        };
        let ty = match (self.scopes.lookup(name), &ty.kind) {
            (Some(Binding::Global(earlier, _)), Kind::Array(_, None)) => earlier.clone(),
            _ => ty,
        };
        self.scopes.bind(name, Binding::Global(ty, declared));
    }

    pub(super) fn declare_local(&mut self, name: &str, ty: Type, is_automatic: bool) -> Place {
        if matches!(self.scopes.lookup(name), Some(Binding::Typedef(_))) {
            self.refuse(
                "typedef-hidden",
                format!("the variable that hides the type `{name}`"),
            );
        }
        let is_exposed = self.survey.addressed.contains(name)
            || !(is_automatic || ty.is_const)
            || matches!(ty.kind, Kind::Array(_, None));
        let object = self.add_object(name, is_exposed);
        self.scopes.bind(name, Binding::Local(object, ty.clone()));
        // Even in dead code, as a `case` or a `goto` may jump past the declaration.
        if is_automatic {
            self.function.objects[object].kind = match ty.kind {
                Kind::Array(_, None) => ObjectKind::VariableLength,
                _ => ObjectKind::Automatic,
            };
            self.function.body.push(Stmt::Declare(object));
        }
        let place = Place::of_object(object, ty);
        self.cell(&place);
        place
    }
}
