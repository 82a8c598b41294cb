//! Structures, unions and enumerations, and the layout of types.

use super::scope::Binding;
use super::types::{Field, Identity, Integer, Kind, Record, RecordName, Type};
use super::{Lowerer, declared_name};
use crate::source::is_disputed_member;
use lang_c::ast::{self, DeclarationSpecifier, SpecifierQualifier, TypeSpecifier};
use lang_c::span::Node;

impl Lowerer<'_, '_> {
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

    pub(super) fn record_type(&mut self, record: &ast::StructType) -> Type {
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
            let is_foreign =
                self.item.in_system_header && self.settings.machdep.uses_system_library();
            let mut layout = None;
            if is_foreign {
                for field in &mut fields {
                    if field.name.as_deref().is_some_and(is_disputed_member) {
                        field.ty = Type::OPAQUE;
                    }
                }
            } else {
                layout = self.record_layout(&fields, is_union);
            }
            let mut name = None;
            if self.scopes.at_file_scope() {
                name = tag.map(|tag| RecordName::Tag(tag.to_owned()));
            }
            self.scopes.complete_record(
                id,
                Record {
                    name,
                    is_union,
                    is_foreign,
                    fields: Some(fields),
                    completed_at: self.position,
                    layout,
                },
            );
        }
        Kind::Record(id).into()
    }

    /// A record without a tag is known by its first typedef name.
    pub(super) fn note_typedef(&mut self, name: &str, ty: &Type) {
        if let Kind::Record(id) = ty.kind
            && self.scopes.at_file_scope()
            && self.scopes.record(id).name.is_none()
        {
            let named = Record {
                name: Some(RecordName::Typedef(name.to_owned())),
                ..self.scopes.record(id).clone()
            };
            self.scopes.complete_record(id, named);
        }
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
    pub(super) fn enum_type(&mut self, enumeration: &ast::EnumType) -> Type {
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
