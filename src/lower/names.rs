//! The objects and members that names stand for, and which of those names a clause can use.

use super::Lowerer;
use super::place::Place;
use super::scope::Binding;
use super::types::{Extent, Kind};
use crate::ir::{Object, ObjectId, ObjectKind, Step};

/// Words of ACSL that no variable in a clause can be called. Only `boolean` is denied to members too.
const RESERVED: [&str; 3] = ["integer", "real", "boolean"];

/// The built-in types of ACSL whose names a variable can take over.
pub(super) const LOGIC_TYPES: [&str; 5] =
    ["set", "sign", "typetag", "float_format", "rounding_mode"];

impl Lowerer<'_, '_> {
    pub(super) fn add_object(&mut self, name: &str, is_exposed: bool) -> ObjectId {
        self.function.objects.push(Object {
            name: name.to_owned(),
            is_exposed,
            is_addressed: self.survey.addressed.contains(name),
            kind: ObjectKind::Static,
            is_local: false,
        })
    }

    /// What the address of a function points to. No generated clause names it.
    pub(super) fn function_object(&mut self, name: &str) -> ObjectId {
        if let Some(&object) = self.globals.get(name) {
            return object;
        }
        let object = self.add_object(name, false);
        self.globals.insert(name.to_owned(), object);
        object
    }

    /// The variable that a binding names.
    pub(super) fn place_of_binding(&mut self, name: &str, binding: Binding) -> Option<Place> {
        match binding {
            Binding::Local(object, ty) => Some(Place::of_object(object, ty)),
            Binding::Global(ty, global) => {
                if let Some(&object) = self.globals.get(name) {
                    return Some(Place::of_object(object, ty));
                }
                if global.has_unread_initializer {
                    let what =
                        format!("`{name}` is used, whose initialiser is too long to be read");
                    self.note_cut(what, Some(name.to_owned()));
                }
                let is_addressed = self.unit.usage().is_addressed(name);
                let object = self.add_object(name, !ty.is_const || is_addressed);
                self.function.objects[object].is_addressed |= is_addressed;
                self.globals.insert(name.to_owned(), object);
                let place = Place::of_object(object, ty);
                self.note_static(&place, global.is_static && !is_addressed, global.value);
                Some(place)
            }
            _ => None,
        }
    }

    /// Whether a clause at `position`, in the present scope, can name the object.
    pub(super) fn is_visible(&self, object: ObjectId, position: usize) -> bool {
        let name = &self.function.objects[object].name;
        let declared = match self.scopes.lookup_in_annotation(name, false) {
            Some(Binding::Local(id, _)) if *id == object => self.declared_at.get(id).copied(),
            // WP aborts on a `loop assigns` that lists part of an array without a length.
            Some(Binding::Global(ty, _)) if ty.extent == Extent::Absent && !ty.is_const => None,
            Some(Binding::Global(_, global)) if self.globals.get(name) == Some(&object) => {
                global.position.filter(|&at| at < position)
            }
            _ => None,
        };
        let is_nameable = |declared| {
            !RESERVED.contains(&name.as_str())
                && self.is_writable_name(name, position)
                && !self.reads_as_type(name, declared, position)
        };
        self.unscoped.contains(&object) || declared.is_some_and(is_nameable)
    }

    /// Frama-C takes a name in an annotation for whichever was declared last, a type or a variable.
    /// It reads the annotation of a `for` before the variables that the loop declares.
    fn reads_as_type(&self, name: &str, declared: usize, position: usize) -> bool {
        let usage = self.unit.usage();
        if declared < position {
            usage.declares_type(name, declared..position)
        } else {
            LOGIC_TYPES.contains(&name) || usage.declares_type(name, 0..position)
        }
    }

    fn is_writable_name(&self, name: &str, position: usize) -> bool {
        let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
        name.bytes().all(is_plain)
            && name != "boolean"
            && !name.starts_with("__pilat")
            && !self
                .unit
                .macro_at(name, position)
                .is_some_and(|it| it.replaces(name))
    }

    /// The parser took a variable for a type, or a type for a variable, so its tree is wrong.
    pub(super) fn refuse_misread_name(&mut self, name: &str) {
        self.refuse(
            "typedef-hidden",
            format!("uses `{name}`, which names both a type and a variable"),
        );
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
        // Frama-C's library has a member if the user's file names it, as it would reject the file otherwise.
        let is_nameable = |name: &String| {
            ends.iter().all(|&at| self.is_writable_name(name, at))
                && record.completed_at <= self.position
                && (!record.is_foreign || self.unit.usage().spells_member(name))
        };
        let name = field.name.clone().filter(is_nameable);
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
