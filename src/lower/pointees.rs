//! Stores that are known only by their type, and how a clause names that type.

use super::Lowerer;
use super::place::Place;
use super::scope::Binding;
use super::types::{Identity, Kind, RecordName, Type};
use crate::ir::{Cause, Obstacle, Pointees, Root, Sort, Step, Stmt};

impl Lowerer<'_, '_> {
    /// The set of all objects of the place's type, if the place is behind a pointer.
    pub(super) fn pointees_around(&self, place: &Place) -> Option<Pointees> {
        // Frama-C's library may give such a member another type, or write it through a function.
        let is_foreign = |step: &Step| matches!(step, Step::Field { record, .. } if self.scopes.record(*record).is_foreign);
        if matches!(place.location.root, Root::Object(_))
            || place.location.steps.iter().any(is_foreign)
        {
            return None;
        }
        let type_name = match (&place.ty.kind, place.ty.sort()) {
            (Kind::Integer(integer), _) if integer.identity == Identity::PlainChar => "char".into(),
            (_, Some(Sort::Integer(Some((_, name))))) => name.into(),
            (Kind::Float(Some(4)), _) => "float".into(),
            (Kind::Float(Some(8)), _) => "double".into(),
            (Kind::Pointer(_), _) => "void *".into(),
            (Kind::Record(id), _) => self.record_name(*id)?.into(),
            _ => return None,
        };
        Some(Pointees {
            type_name,
            class: place.ty.class(),
        })
    }

    /// Any objects of this type that a pointer can reach get values that we do not follow.
    pub(super) fn scatter(&mut self, ty: &Type, cause: &Cause) {
        let pointer = self.unknown(&ty.clone().pointer_to(), cause.clone());
        let super::value::Value::Pointer(pointer) = pointer else {
            unreachable!("an unknown value of a pointer type is a pointer");
        };
        let mut store = self.store_to(&Place::behind(*pointer));
        if store.pointees.is_none() {
            let what =
                "calls a function that writes objects of a type that a clause cannot name here";
            let obstacle = Obstacle::new("unnameable", cause.line, what);
            return self.unknown_effects(cause.clone(), obstacle);
        }
        store.is_scattered = true;
        self.accesses.writing_calls += 1;
        self.emit(Stmt::Store(Box::new(store)));
    }

    /// Such a variable may hide a local one, but no parameter, since a set may mention that.
    pub(super) fn choose_set_variable(&mut self) {
        let usual = ["q", "r", "u"].map(str::to_owned).into_iter();
        let mut names = usual.chain((1..).map(|number| format!("q{number}")));
        let is_free = |name: &String| {
            self.scopes.lookup_in_annotation(name, false).is_none()
                && self.is_free_of_macros(name)
                && !self
                    .unit
                    .usage()
                    .declares_type(name, 0..self.item.range.end)
        };
        self.function.set_variable = names.find(is_free).unwrap_or_default();
    }

    /// How both the function's contract and a clause at the present statement write a record's type.
    fn record_name(&self, id: usize) -> Option<String> {
        let record = self.scopes.record(id);
        if record.is_foreign
            || record.fields.is_none()
            || record.completed_at >= self.item.range.start
        {
            return None;
        }
        let (keyword, name, meaning) = match record.name.as_ref()? {
            RecordName::Tag(tag) => {
                let keyword = if record.is_union { "union " } else { "struct " };
                (keyword, tag, self.scopes.lookup_tag(tag, false)?)
            }
            RecordName::Typedef(name) => match self.scopes.lookup_in_annotation(name, false)? {
                Binding::Typedef(ty) => ("", name, ty),
                _ => return None,
            },
        };
        let is_acsl_word = matches!(name.as_str(), "integer" | "real" | "boolean");
        let is_usable =
            meaning.kind == Kind::Record(id) && !is_acsl_word && self.is_free_of_macros(name);
        is_usable.then(|| format!("{keyword}{name}"))
    }

    fn is_free_of_macros(&self, name: &str) -> bool {
        let range = &self.item.range;
        let positions = [range.start, self.position, range.end - 1];
        positions
            .iter()
            .all(|&at| self.unit.macro_at(name, at).is_none())
    }
}
