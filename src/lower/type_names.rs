//! Reads specifiers and declarators into types.

use super::Lowerer;
use super::scope::Binding;
use super::survey::names_in;
use super::types::{Extent, Integer, Kind, Rank, Signature, Type};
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

pub(super) struct Parameter<'d> {
    pub name: Option<&'d str>,
    /// Its type before an array is adjusted to a pointer.
    pub written: Type,
    pub ty: Type,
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

    fn derive(&mut self, ty: Type, part: &DerivedDeclarator) -> Type {
        match part {
            DerivedDeclarator::Pointer(qualifiers) => {
                let mut pointer = ty.into_element().pointer_to();
                for qualifier in qualifiers {
                    if let PointerQualifier::TypeQualifier(word) = &qualifier.node {
                        pointer = qualified(pointer, &word.node);
                    }
                }
                pointer
            }
            DerivedDeclarator::Array(array) => {
                let (length, extent) = match &array.node.size {
                    ArraySize::VariableExpression(size) | ArraySize::StaticExpression(size) => {
                        self.array_length(size)
                    }
                    ArraySize::VariableUnknown => (None, Extent::Variable),
                    ArraySize::Unknown => (None, Extent::Absent),
                };
                let element = ty.into_element();
                Type {
                    extent,
                    ..Type::from(Kind::Array(Arc::new(element.clone()), length)).within(&element)
                }
            }
            DerivedDeclarator::Function(list) if !list.node.parameters.is_empty() => {
                let signature = self.unevaluated(|this| this.prototype(ty, &list.node));
                Kind::Function(Arc::new(signature)).into()
            }
            DerivedDeclarator::Function(_) | DerivedDeclarator::KRFunction(_) => {
                Kind::Function(Arc::new(Signature::without_prototype(ty))).into()
            }
            DerivedDeclarator::Block(_) => Type::OPAQUE,
        }
    }

    fn array_length(&mut self, size: &Node<ast::Expression>) -> (Option<i128>, Extent) {
        let length = self.constant(size);
        if length.is_some() || names_in(size).is_empty() {
            return (length, Extent::Constant);
        }
        self.value(size);
        let what = "declares a variable-length array, which WP treats as an allocation";
        self.emit(Stmt::Unlisted(self.obstacle("variable-length-array", what)));
        (None, Extent::Variable)
    }

    fn prototype(&mut self, result: Type, list: &ast::FunctionDeclarator) -> Signature {
        self.scopes.enter();
        let (mut parameters, mut declared) = (Vec::new(), Vec::new());
        for parameter in &list.parameters {
            let Some(Parameter { name, written, ty }) = self.parameter(&parameter.node) else {
                continue;
            };
            if let Some(name) = name {
                // Later parameters may use it as an array length, hiding a constant of that name.
                self.scopes.bind(name, Binding::Enumerator(None));
            }
            parameters.push((name.map(str::to_owned), ty));
            declared.push(written);
        }
        self.scopes.leave();
        Signature {
            result,
            parameters: Some(parameters),
            declared,
            is_variadic: list.ellipsis == ast::Ellipsis::Some,
        }
    }

    /// `None` for the `void` of an empty list.
    pub(super) fn parameter<'d>(
        &mut self,
        parameter: &'d ast::ParameterDeclaration,
    ) -> Option<Parameter<'d>> {
        let declarator = parameter.declarator.as_ref();
        let base = self.specified_type(&parameter.specifiers);
        let written = self.declared_type(base, declarator);
        if written.kind == Kind::Void {
            return None;
        }
        let mut ty = written.clone().adjusted();
        ty.is_volatile |= declarator.is_some_and(has_volatile_brackets);
        let name = declarator.and_then(|node| declared_name(&node.node));
        Some(Parameter { name, written, ty })
    }

    pub(super) fn member_type(&mut self, specifiers: &[Node<SpecifierQualifier>]) -> Type {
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
                Some(Binding::Local(..)) => {
                    self.refuse_misread_name(&name.node.name);
                    Type::OPAQUE
                }
                _ => Type::OPAQUE,
            },
            TypeSpecifier::TypeOf(operand) => match &operand.node {
                ast::TypeOf::Expression(expression) => self.type_of(expression),
                ast::TypeOf::Type(name) => self.named_type(&name.node),
            },
            _ => Type::OPAQUE,
        }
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
