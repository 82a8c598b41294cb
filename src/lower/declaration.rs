//! Declarations and definitions: binding names, and giving objects their first values.

use super::place::Place;
use super::scope::{Binding, Callee};
use super::types::{Integer, Kind, Signature, Type};
use super::value::Value;
use super::{Lowerer, declared_name};
use crate::ir::Stmt;
use lang_c::ast::{
    self, DeclarationSpecifier, DeclaratorKind, DerivedDeclarator, Designator, FunctionDefinition,
    Initializer, InitializerListItem, StorageClassSpecifier as Class,
};
use lang_c::span::Node;
use std::sync::Arc;

/// Longer arrays start with unknown contents.
const MAX_INITIALISED_ELEMENTS: i128 = 8;

impl Lowerer<'_, '_> {
    pub(super) fn declaration(&mut self, declaration: &ast::Declaration) {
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
        callee.contracts.extend(self.contract_here(formals));
        if signature.parameters.is_some() {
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
            self.function.body.push(Stmt::Declare(object));
        }
        let place = Place::of_object(object, ty);
        self.cell(&place);
        place
    }

    fn initialize(&mut self, place: &Place, initializer: &Initializer) {
        match initializer {
            Initializer::Expression(expression) => {
                let value = self.value(expression);
                self.write(place, value);
            }
            Initializer::List(items) => match self.flat_members(place, items) {
                Some(members) => self.initialize_members(members, items),
                None => self.evaluate_initializers(items),
            },
        }
    }

    /// For a small aggregate of scalars: its members, and which item sets each.
    fn flat_members(
        &self,
        place: &Place,
        items: &[Node<InitializerListItem>],
    ) -> Option<Vec<(Place, Option<usize>)>> {
        let mut members: Vec<(Option<&str>, Place)> = Vec::new();
        match &place.ty.kind {
            Kind::Record(id) if !self.scopes.record(*id).is_union => {
                for (position, field) in self.scopes.record(*id).fields.as_ref()?.iter().enumerate()
                {
                    members.push((
                        Some(field.name.as_deref()?),
                        self.nth_member(place, position)?,
                    ));
                }
            }
            Kind::Array(element, Some(length @ ..=MAX_INITIALISED_ELEMENTS)) if items.len() > 1 => {
                for index in 0..*length {
                    let mut location = place.location.clone();
                    location.steps.push(crate::ir::Step::index(
                        crate::algebra::Poly::constant(index),
                        Some(*length),
                    ));
                    members.push((
                        None,
                        Place {
                            ty: element.within(&place.ty),
                            location,
                            width: None,
                        },
                    ));
                }
            }
            _ => members.push((None, place.clone())),
        }
        let mut sources = vec![None; members.len()];
        let mut next = 0;
        for (index, Node { node: item, .. }) in items.iter().enumerate() {
            match &item.designation[..] {
                [] => {}
                [
                    Node {
                        node: Designator::Member(name),
                        ..
                    },
                ] => {
                    next = members
                        .iter()
                        .position(|member| member.0 == Some(&name.node.name))?;
                }
                _ => return None,
            }
            members.get(next)?.1.ty.sort()?;
            let is_first = sources[next].replace(index).is_none();
            (is_first && matches!(item.initializer.node, Initializer::Expression(_)))
                .then_some(())?;
            next += 1;
        }
        Some(
            members
                .into_iter()
                .map(|member| member.1)
                .zip(sources)
                .collect(),
        )
    }

    fn initialize_members(
        &mut self,
        members: Vec<(Place, Option<usize>)>,
        items: &[Node<InitializerListItem>],
    ) {
        let values = self.initializer_values(items);
        for (member, source) in members {
            let value = source.map_or_else(|| self.int(0), |index| values[index].clone());
            if member.ty.sort().is_some() {
                self.write(&member, value);
            }
        }
    }

    /// Runs the side effects of a list whose values we do not follow.
    pub(super) fn evaluate_initializers(&mut self, items: &[Node<InitializerListItem>]) {
        for value in self.initializer_values(items) {
            self.let_escape(&value);
        }
    }

    /// C does not fix the order of a list's expressions, so with side effects none is known.
    fn initializer_values(&mut self, items: &[Node<InitializerListItem>]) -> Vec<Value> {
        let mut expressions = Vec::new();
        let mut waiting: Vec<_> = items.iter().rev().collect();
        while let Some(item) = waiting.pop() {
            match &item.node.initializer.node {
                Initializer::Expression(expression) => expressions.push(&**expression),
                Initializer::List(inner) => waiting.extend(inner.iter().rev()),
            }
        }
        let start = self.function.body.len();
        let operands = self.unsequenced(&expressions, false);
        let values: Vec<Value> = operands
            .into_iter()
            .map(|operand| self.value_of(operand))
            .collect();
        let is_store = |statement: &&Stmt| matches!(statement, Stmt::Store(_));
        let stores: Vec<Stmt> = self.function.body[start..]
            .iter()
            .filter(is_store)
            .cloned()
            .collect();
        if stores.is_empty() || values.len() == 1 {
            return values;
        }
        self.function.body.extend(stores);
        let forget = |value: Value| {
            self.let_escape(&value);
            self.unknown_from(
                &value.ty(),
                "unspecified-order",
                "the unspecified order of a list",
            )
        };
        values.into_iter().map(forget).collect()
    }
}
