//! The lengths of arrays that come from an initialiser, a string or a quotient of sizes.

use super::Lowerer;
use super::scope::Binding;
use super::types::{Extent, Integer, Kind, Type};
use super::value::Value;
use crate::algebra::Poly;
use lang_c::ast::{
    BinaryOperator, BinaryOperatorExpression, Designator, Expression, Initializer,
    InitializerListItem,
};
use lang_c::span::Node;

type Items<'i> = &'i [Node<InitializerListItem>];

/// Bounds the search through records, which in invalid C may contain themselves.
const MAX_NESTING: usize = 32;

impl Lowerer<'_, '_> {
    /// The type of an array that is declared without a length and has an initialiser.
    pub(super) fn completed_array(
        &mut self,
        name: &str,
        ty: Type,
        initializer: &Initializer,
    ) -> Type {
        if self.scopes.at_file_scope()
            && let Some(Binding::Global(earlier, _)) = self.scopes.lookup(name)
            && earlier.extent != Extent::Absent
        {
            return earlier.clone();
        }
        let Kind::Array(element, _) = &ty.kind else {
            return ty;
        };
        let length = match initializer {
            Initializer::Expression(expression) => narrow_string_size(expression),
            Initializer::List(items) => self.list_length(element, items),
        };
        Type {
            kind: Kind::Array(element.clone(), length),
            extent: Extent::Constant,
            ..ty
        }
    }

    /// The value of `sizeof table / sizeof table[0]`, which is known even where the sizes are not.
    pub(super) fn element_count(&mut self, quotient: &BinaryOperatorExpression) -> Option<Value> {
        let (BinaryOperator::Divide, Expression::SizeOfVal(whole)) =
            (&quotient.operator.node, &quotient.lhs.node)
        else {
            return None;
        };
        let part = match &quotient.rhs.node {
            Expression::SizeOfVal(operand) => self.type_of(&operand.node.0),
            Expression::SizeOfTy(name) => {
                self.unevaluated(|this| this.named_type(&name.node.0.node))
            }
            _ => return None,
        };
        let Kind::Array(element, Some(length)) = self.type_of(&whole.node.0).kind else {
            return None;
        };
        let size_t = Integer::size_t(self.settings.machdep);
        let is_count = element.is_surely(&part) && size_t.holds(length);
        is_count.then(|| Value::Integer(Poly::constant(length), size_t))
    }

    fn list_length(&mut self, element: &Type, mut items: Items) -> Option<i128> {
        // A string may stand in braces, and one that could not be read has no type.
        if let [only] = items
            && let Initializer::Expression(expression) = &only.node.initializer.node
            && matches!(element.kind, Kind::Integer(_))
            && (is_string(expression) || self.type_of(expression).kind == Kind::Opaque)
        {
            return narrow_string_size(expression);
        }
        let (mut next, mut length) = (0_i128, 0);
        while let Some(Node { node: item, .. }) = items.first() {
            next = match item.designation.first().map(|it| &it.node) {
                None => next,
                Some(Designator::Index(index)) => self.constant(index)?,
                Some(Designator::Range(range)) => self.constant(&range.node.to)?,
                Some(Designator::Member(_)) => return None,
            };
            if item.designation.len() > 1 {
                // A plain item after it would go on inside the same element.
                items = &items[1..];
                if items
                    .first()
                    .is_some_and(|it| it.node.designation.is_empty())
                {
                    return None;
                }
            } else {
                items = self.past_object(element, items, 0)?;
            }
            next = next.checked_add(1)?;
            length = length.max(next);
        }
        Some(length)
    }

    /// The items that are left once the first ones have filled an object, with or without braces.
    fn past_object<'i>(&mut self, ty: &Type, items: Items<'i>, depth: usize) -> Option<Items<'i>> {
        let (first, rest) = items.split_first()?;
        let Initializer::Expression(expression) = &first.node.initializer.node else {
            return Some(rest);
        };
        let (members, repetitions) = match &ty.kind {
            _ if ty.sort().is_some() => return Some(rest),
            _ if depth == MAX_NESTING => return None,
            Kind::Array(element, _)
                if is_string(expression) && matches!(element.kind, Kind::Integer(_)) =>
            {
                return Some(rest);
            }
            _ if self.type_of(expression).kind == Kind::Opaque => return None,
            Kind::Array(element, Some(length @ 1..)) => (vec![(**element).clone()], *length),
            Kind::Record(_) if self.type_of(expression).kind == ty.kind => return Some(rest),
            Kind::Record(id) => (self.initialised_members(*id)?, 1),
            _ => return None,
        };
        let mut left = items;
        for _ in 0..repetitions {
            for member in &members {
                left = self.past_object(member, left, depth + 1)?;
                if left
                    .first()
                    .is_none_or(|it| !it.node.designation.is_empty())
                {
                    return Some(left);
                }
            }
        }
        Some(left)
    }

    /// The types of the members that a list without designators sets. There is at least one.
    fn initialised_members(&self, id: usize) -> Option<Vec<Type>> {
        let record = self.scopes.record(id);
        let mut members = Vec::new();
        for field in record.fields.as_ref()? {
            if field.name.is_some() || field.width.is_none() {
                members.push(field.ty.clone());
            }
        }
        if record.is_union {
            members.truncate(1);
        }
        (!record.is_foreign && !members.is_empty()).then_some(members)
    }
}

/// The number of characters in a string literal that is not wide, with its terminator.
pub(super) fn narrow_string_size(expression: &Node<Expression>) -> Option<i128> {
    let Expression::StringLiteral(parts) = &expression.node else {
        return None;
    };
    let mut size = 1;
    for part in &parts.node {
        let text = part.strip_prefix('"')?.strip_suffix('"')?;
        let mut bytes = text.bytes().peekable();
        while let Some(byte) = bytes.next() {
            size += 1;
            if byte != b'\\' {
                continue;
            }
            let (radix, most_digits) = match bytes.next()? {
                b'x' => (16, usize::MAX),
                b'0'..=b'7' => (8, 2),
                _ => continue,
            };
            for _ in 0..most_digits {
                if bytes
                    .next_if(|&it| char::from(it).is_digit(radix))
                    .is_none()
                {
                    break;
                }
            }
        }
    }
    Some(size)
}

fn is_string(expression: &Node<Expression>) -> bool {
    matches!(expression.node, Expression::StringLiteral(_))
}
