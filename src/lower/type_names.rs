//! Reads specifiers and declarators into types, and lays records out.

use super::Lowerer;
use super::scope::Binding;
use super::types::{Field, Identity, Integer, Kind, Rank, Record, Signature, Type};
use crate::ir::Stmt;
use lang_c::ast::{
    self, ArraySize, DeclarationSpecifier, Declarator, DeclaratorKind, DerivedDeclarator,
    PointerQualifier, SpecifierQualifier, TypeQualifier, TypeSpecifier,
};
use lang_c::span::Node;
use std::sync::Arc;

pub fn declared_name(declarator: &Declarator) -> Option<&str> {
    match &declarator.kind.node {
        DeclaratorKind::Abstract => None,
        DeclaratorKind::Identifier(name) => Some(&name.node.name),
        DeclaratorKind::Declarator(inner) => declared_name(&inner.node),
    }
}

/// Either kind of word that makes up a type.
enum Word<'a> {
    Specifier(&'a TypeSpecifier),
    Qualifier(&'a TypeQualifier),
}

impl Lowerer<'_, '_> {
    pub(super) fn specified_type(&mut self, specifiers: &[Node<DeclarationSpecifier>]) -> Type {
        self.type_of_words(
            specifiers
                .iter()
                .filter_map(|specifier| match &specifier.node {
                    DeclarationSpecifier::TypeSpecifier(word) => Some(Word::Specifier(&word.node)),
                    DeclarationSpecifier::TypeQualifier(word) => Some(Word::Qualifier(&word.node)),
                    _ => None,
                }),
        )
    }

    /// A lone `struct s;` starts a new type, which hides any of that tag in an outer scope.
    pub(super) fn declare_tag(&mut self, specifiers: &[Node<DeclarationSpecifier>]) {
        if let [only] = specifiers
            && let DeclarationSpecifier::TypeSpecifier(word) = &only.node
            && let TypeSpecifier::Struct(record) = &word.node
            && let Some(tag) = &record.node.identifier
            && self.scopes.lookup_tag(&tag.node.name, true).is_none()
        {
            let id = self.scopes.add_record(Record::default());
            self.scopes
                .bind_tag(&tag.node.name, Kind::Record(id).into());
        }
    }

    pub(super) fn named_type(&mut self, name: &ast::TypeName) -> Type {
        let base = self.member_type(&name.specifiers);
        self.declared_type(base, name.declarator.as_ref())
    }

    /// Stars apply from the left, then suffixes from the right, then what is in parentheses.
    pub(super) fn declared_type(&mut self, base: Type, node: Option<&Node<Declarator>>) -> Type {
        let Some(Node {
            node: declarator, ..
        }) = node
        else {
            return base;
        };
        let is_star = |part: &&Node<_>| matches!(part.node, DerivedDeclarator::Pointer(_));
        let stars = declarator.derived.iter().filter(is_star);
        let suffixes = declarator
            .derived
            .iter()
            .filter(|part| !is_star(part))
            .rev();
        let ty = stars
            .chain(suffixes)
            .fold(base, |ty, part| self.derive(ty, &part.node));
        match &declarator.kind.node {
            DeclaratorKind::Declarator(inner) => self.declared_type(ty, Some(inner)),
            _ => ty,
        }
    }

    /// The size and alignment, where they are certain.
    pub(super) fn layout(&self, ty: &Type) -> Option<(i128, i128)> {
        let machdep = self.settings.machdep;
        let scalar = match &ty.kind {
            Kind::Integer(integer) => machdep.integer(integer.rank),
            Kind::Float(Some(4)) => machdep.float,
            Kind::Float(Some(8)) => machdep.double,
            Kind::Pointer(_) => machdep.pointer,
            Kind::Array(element, length) => {
                let (size, alignment) = self.layout(element)?;
                return Some((size.checked_mul((*length)?)?, alignment));
            }
            Kind::Record(id) => return self.scopes.record(*id).layout,
            Kind::Float(_) | Kind::Void | Kind::Function(_) | Kind::Opaque => return None,
        };
        Some((scalar.size.into(), scalar.alignment.into()))
    }

    fn derive(&mut self, ty: Type, part: &DerivedDeclarator) -> Type {
        let function = |result, parameters, is_variadic| {
            Kind::Function(Arc::new(Signature {
                result,
                parameters,
                is_variadic,
            }))
            .into()
        };
        match part {
            DerivedDeclarator::Pointer(qualifiers) => {
                qualifiers
                    .iter()
                    .fold(ty.pointer_to(), |ty, qualifier| match &qualifier.node {
                        PointerQualifier::TypeQualifier(word) => qualified(ty, &word.node),
                        PointerQualifier::Extension(_) => ty,
                    })
            }
            DerivedDeclarator::Array(array) => {
                let length = match &array.node.size {
                    ArraySize::VariableExpression(size) | ArraySize::StaticExpression(size) => {
                        self.array_length(size)
                    }
                    ArraySize::Unknown | ArraySize::VariableUnknown => None,
                };
                Type::from(Kind::Array(Arc::new(ty.clone()), length)).within(&ty)
            }
            DerivedDeclarator::Function(list) => {
                let parameters = self.unevaluated(|this| this.parameters(&list.node.parameters));
                let known = !list.node.parameters.is_empty();
                function(
                    ty,
                    known.then_some(parameters),
                    list.node.ellipsis == ast::Ellipsis::Some,
                )
            }
            DerivedDeclarator::KRFunction(_) => function(ty, None, false),
            DerivedDeclarator::Block(_) => Type::OPAQUE,
        }
    }

    fn array_length(&mut self, size: &Node<ast::Expression>) -> Option<i128> {
        let length = self.constant(size);
        if length.is_none() {
            self.value(size);
            let cause = self.cause("variable-length-array", "the variable-length array");
            self.emit(Stmt::Unlisted(cause));
        }
        length
    }

    fn parameters(
        &mut self,
        list: &[Node<ast::ParameterDeclaration>],
    ) -> Vec<(Option<String>, Type)> {
        self.scopes.enter();
        let (start, mut parameters) = (self.function.body.len(), Vec::new());
        for Node {
            node: parameter, ..
        } in list
        {
            let base = self.specified_type(&parameter.specifiers);
            let mut ty = self
                .declared_type(base, parameter.declarator.as_ref())
                .adjusted();
            ty.is_volatile |= parameter
                .declarator
                .as_ref()
                .is_some_and(has_volatile_brackets);
            let name = parameter
                .declarator
                .as_ref()
                .and_then(|node| declared_name(&node.node));
            if let Some(name) = name {
                // Later parameters may use it as an array length, hiding a constant of that name.
                self.scopes.bind(name, Binding::Enumerator(None));
            }
            if ty.kind != Kind::Void {
                parameters.push((name.map(str::to_owned), ty));
            }
        }
        // In a definition, both would reach into the body.
        let writes = |statement: &Stmt| matches!(statement, Stmt::Store(_) | Stmt::Forget(_));
        if self.function.body[start..].iter().any(writes) {
            self.refuse("unreadable-function", "the side effect in a parameter list");
        } else if self.scopes.hides_type_or_constant() {
            self.refuse(
                "unreadable-function",
                "the type defined in a parameter list",
            );
        }
        self.scopes.leave();
        parameters
    }

    fn member_type(&mut self, specifiers: &[Node<SpecifierQualifier>]) -> Type {
        self.type_of_words(
            specifiers
                .iter()
                .filter_map(|specifier| match &specifier.node {
                    SpecifierQualifier::TypeSpecifier(word) => Some(Word::Specifier(&word.node)),
                    SpecifierQualifier::TypeQualifier(word) => Some(Word::Qualifier(&word.node)),
                    SpecifierQualifier::Extension(_) => None,
                }),
        )
    }

    fn type_of_words<'w>(&mut self, words: impl Iterator<Item = Word<'w>>) -> Type {
        let (mut rank, mut signed, mut complex) = (Rank::Int, None, false);
        let (mut named, mut qualifiers): (Option<Type>, Type) = (None, Type::OPAQUE);
        for word in words {
            let specifier = match word {
                Word::Specifier(specifier) => specifier,
                Word::Qualifier(qualifier) => {
                    qualifiers = qualified(qualifiers, qualifier);
                    continue;
                }
            };
            match specifier {
                TypeSpecifier::Int => {}
                TypeSpecifier::Signed => signed = Some(true),
                TypeSpecifier::Unsigned => signed = Some(false),
                TypeSpecifier::Bool => (rank, signed) = (Rank::Bool, Some(false)),
                TypeSpecifier::Char => rank = Rank::Char,
                TypeSpecifier::Short => rank = Rank::Short,
                TypeSpecifier::Long if rank == Rank::Long => rank = Rank::LongLong,
                TypeSpecifier::Long => rank = Rank::Long,
                TypeSpecifier::Complex => complex = true,
                other => named = Some(self.type_of_specifier(other)),
            }
        }
        let ty = match named {
            _ if complex => Type::OPAQUE,
            Some(Type {
                kind: Kind::Float(_),
                ..
            }) if rank == Rank::Long => Kind::Float(None).into(),
            Some(ty) => ty,
            None if (rank, signed) == (Rank::Char, None) => {
                Integer::char(self.settings.machdep).into()
            }
            None => Integer::new(rank, signed != Some(false), self.settings.machdep).into(),
        };
        ty.within(&qualifiers)
    }

    fn type_of_specifier(&mut self, specifier: &TypeSpecifier) -> Type {
        match specifier {
            TypeSpecifier::Void => Kind::Void.into(),
            TypeSpecifier::Float => Kind::Float(Some(4)).into(),
            TypeSpecifier::Double => Kind::Float(Some(8)).into(),
            TypeSpecifier::Struct(record) => self.record_type(&record.node),
            TypeSpecifier::Enum(enumeration) => self.enum_type(&enumeration.node),
            TypeSpecifier::TypedefName(name) => match self.scopes.lookup(&name.node.name) {
                Some(Binding::Typedef(ty)) => ty.clone(),
                _ => Type::OPAQUE,
            },
            TypeSpecifier::TypeOf(operand) => match &operand.node {
                ast::TypeOf::Expression(expression) => self.type_of(expression),
                ast::TypeOf::Type(name) => self.named_type(&name.node),
            },
            _ => Type::OPAQUE,
        }
    }

    fn record_type(&mut self, record: &ast::StructType) -> Type {
        let tag = record.identifier.as_ref().map(|tag| tag.node.name.as_str());
        let is_union = record.kind.node == ast::StructKind::Union;
        let known = tag.and_then(|tag| self.scopes.lookup_tag(tag, record.declarations.is_some()));
        let id = match known {
            Some(Type {
                kind: Kind::Record(id),
                ..
            }) => *id,
            _ => {
                let id = self.scopes.add_record(Record::default());
                if let Some(tag) = tag {
                    self.scopes.bind_tag(tag, Kind::Record(id).into());
                }
                id
            }
        };
        if let Some(declarations) = &record.declarations {
            let mut fields = Vec::new();
            for declaration in declarations {
                if let ast::StructDeclaration::Field(field) = &declaration.node {
                    self.fields(&field.node, &mut fields);
                }
            }
            let layout = self.record_layout(&fields, is_union);
            self.scopes.complete_record(
                id,
                Record {
                    is_union,
                    fields: Some(fields),
                    layout,
                },
            );
        }
        Kind::Record(id).into()
    }

    fn fields(&mut self, declaration: &ast::StructField, fields: &mut Vec<Field>) {
        let base = self.member_type(&declaration.specifiers);
        if declaration.declarators.is_empty() {
            // With a tag or a typedef name, it is a member only under a compiler's extension.
            let is_anonymous = declaration.specifiers.iter().any(|specifier| {
                matches!(&specifier.node, SpecifierQualifier::TypeSpecifier(word)
                    if matches!(&word.node, TypeSpecifier::Struct(record) if record.node.identifier.is_none()))
            });
            fields.push(Field {
                name: None,
                ty: if is_anonymous { base } else { Type::OPAQUE },
                width: None,
            });
            return;
        }
        for Node { node: member, .. } in &declaration.declarators {
            let name = member
                .declarator
                .as_ref()
                .and_then(|node| declared_name(&node.node));
            let ty = self.declared_type(base.clone(), member.declarator.as_ref());
            let width = member.bit_width.as_ref().map(|width| self.constant(width));
            fields.push(Field {
                name: name.map(str::to_owned),
                ty,
                width,
            });
        }
    }

    fn record_layout(&self, fields: &[Field], is_union: bool) -> Option<(i128, i128)> {
        if self.unit.has_custom_layout() {
            return None;
        }
        let round = |size: i128, to: i128| Some(size.checked_add(to - 1)? / to * to);
        let (mut size, mut alignment) = (0, 1);
        for field in fields {
            let (bytes, aligned) = self.layout(&field.ty).filter(|_| field.width.is_none())?;
            size = if is_union {
                bytes.max(size)
            } else {
                round(size, aligned)?.checked_add(bytes)?
            };
            alignment = alignment.max(aligned);
        }
        Some((round(size, alignment)?, alignment))
    }

    /// As in GCC and Frama-C, an enumeration with no negative member is unsigned.
    fn enum_type(&mut self, enumeration: &ast::EnumType) -> Type {
        let tag = enumeration
            .identifier
            .as_ref()
            .map(|tag| tag.node.name.as_str());
        if enumeration.enumerators.is_empty() {
            let known = tag.and_then(|tag| self.scopes.lookup_tag(tag, false));
            return known.cloned().unwrap_or(Type::OPAQUE);
        }
        let int = Integer::int(self.settings.machdep);
        let (mut next, mut signed, mut known) = (Some(0), false, !self.unit.has_custom_layout());
        for Node { node: member, .. } in &enumeration.enumerators {
            let value = member
                .expression
                .as_ref()
                .map_or(next, |value| self.constant(value));
            let value = value.filter(|&value| int.holds(value));
            self.scopes
                .bind(&member.identifier.node.name, Binding::Enumerator(value));
            known &= value.is_some();
            signed |= value.is_some_and(|value| value < 0);
            next = value.map(|value| value + 1);
        }
        let ty = if known && (signed || !self.settings.machdep.is_msvc) {
            let start = enumeration.enumerators[0].span.start;
            let identity = Identity::Enumeration(self.item.position(start));
            Integer {
                signed,
                identity,
                ..int
            }
            .into()
        } else {
            Type::OPAQUE
        };
        if let Some(tag) = tag {
            self.scopes.bind_tag(tag, ty.clone());
        }
        ty
    }
}

/// Whether a parameter is written as `a[volatile]`, which qualifies the pointer itself.
fn has_volatile_brackets(declarator: &Node<Declarator>) -> bool {
    declarator.node.derived.iter().any(|part| match &part.node {
        DerivedDeclarator::Array(array) => {
            let words = array.node.qualifiers.iter();
            words
                .fold(Type::OPAQUE, |ty, word| qualified(ty, &word.node))
                .is_volatile
        }
        _ => false,
    })
}

fn qualified(mut ty: Type, qualifier: &TypeQualifier) -> Type {
    ty.is_const |= *qualifier == TypeQualifier::Const;
    ty.is_volatile |= matches!(qualifier, TypeQualifier::Volatile | TypeQualifier::Atomic);
    ty
}
