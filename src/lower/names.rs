//! The objects and members that names stand for, and which of those names a clause can use.

use super::Lowerer;
use super::place::Place;
use super::scope::Binding;
use super::types::Kind;
use crate::ir::{Object, ObjectId, ObjectKind, Step};
use crate::source::Macro;

/// Words of ACSL that no variable in a clause can be called.
const RESERVED: [&str; 3] = ["integer", "real", "boolean"];

impl Lowerer<'_, '_> {
    pub(super) fn add_object(&mut self, name: &str, is_exposed: bool) -> ObjectId {
        self.function.objects.push(Object {
            name: name.to_owned(),
            is_exposed,
            is_addressed: self.survey.addressed.contains(name),
            kind: ObjectKind::Static,
        });
        self.function.objects.len() - 1
    }

    /// The variable that a binding names.
    pub(super) fn place_of_binding(&mut self, name: &str, binding: Binding) -> Option<Place> {
        match binding {
            Binding::Local(object, ty) => Some(Place::of_object(object, ty)),
            Binding::Global(ty, _) => {
                let object = self.globals.get(name).copied().unwrap_or_else(|| {
                    let exposed = !ty.is_const || self.survey.addressed.contains(name);
                    let object = self.add_object(name, exposed);
                    self.globals.insert(name.to_owned(), object);
                    object
                });
                Some(Place::of_object(object, ty))
            }
            _ => None,
        }
    }

    /// Whether a clause at `position`, in the present scope, can name the object.
    pub(super) fn is_visible(&self, object: ObjectId, position: usize) -> bool {
        let name = &self.function.objects[object].name;
        let in_scope = match self.scopes.lookup(name) {
            Some(Binding::Local(id, _)) => *id == object,
            Some(Binding::Global(_, declared)) => {
                self.globals.get(name) == Some(&object) && declared.is_some_and(|at| at < position)
            }
            _ => false,
        };
        self.unscoped.contains(&object) || (in_scope && self.is_writable_name(name, position))
    }

    fn is_writable_name(&self, name: &str, position: usize) -> bool {
        let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
        !RESERVED.contains(&name)
            && name.bytes().all(is_plain)
            && !name.starts_with("__pilat")
            && !matches!(self.unit.macro_at(name, position), Some(Macro::Object(_)))
    }

    /// A member of a record, looking inside anonymous members too.
    pub(super) fn member(&self, whole: &Place, name: &str) -> Option<Place> {
        let Kind::Record(id) = whole.ty.kind else {
            return None;
        };
        let fields = self.scopes.record(id).fields.as_ref()?;
        fields
            .iter()
            .enumerate()
            .find_map(|(position, field)| match &field.name {
                Some(own) if own == name => self.nth_member(whole, position),
                Some(_) => None,
                None => self.member(&self.nth_member(whole, position)?, name),
            })
    }

    pub(super) fn nth_member(&self, whole: &Place, position: usize) -> Option<Place> {
        let Kind::Record(id) = whole.ty.kind else {
            return None;
        };
        let record = self.scopes.record(id);
        let field = record.fields.as_ref()?.get(position)?;
        let ends = [
            self.item.range.start,
            self.position,
            self.item.range.end - 1,
        ];
        let name = field.name.clone();
        let name = name.filter(|name| ends.iter().all(|&at| self.is_writable_name(name, at)));
        let mut location = whole.location.clone();
        location.steps.push(Step::Field {
            record: id,
            position,
            name,
            in_union: record.is_union,
        });
        Some(Place {
            ty: field.ty.within(&whole.ty),
            location,
            width: field.width,
        })
    }
}
