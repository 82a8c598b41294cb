//! Objects that outlive a call: what may change them, for C and for WP, and what they start with.
//!
//! The answers depend on the calls of the whole function, so they are settled at its end.

use super::Lowerer;
use super::place::Place;
use crate::algebra::{Poly, Var};
use crate::ir::{Formula, ObjectId, ObjectKind, Operation, Root, Stmt};

#[derive(Debug, Default)]
pub(super) struct Statics {
    /// The `const` objects. C keeps their values, but WP forgets them at a call without `assigns`.
    constants: Vec<ObjectId>,
    /// The `static` scalars whose address is never taken. Only a callee can write one unseen.
    unaddressed: Vec<ObjectId>,
    /// What WP knows of the `const` integers as the function starts.
    values: Vec<(Var, i128)>,
    /// The function calls code that, for WP, may write all memory.
    pub meets_unknown_code: bool,
}

impl Lowerer<'_, '_> {
    /// `is_unaddressed` says that nothing in the program can point to the object.
    pub(super) fn note_static(&mut self, place: &Place, is_unaddressed: bool, value: Option<i128>) {
        let Root::Object(object) = place.location.root else {
            return;
        };
        if place.ty.is_const {
            self.statics.constants.push(object);
        } else if is_unaddressed && place.ty.sort().is_some() {
            self.statics.unaddressed.push(object);
        }
        if let Some(value) = value
            && let Some(var) = self.cell(place)
        {
            self.statics.values.push((var, value));
        }
    }

    pub(super) fn settle_storage(&mut self) {
        let statics = std::mem::take(&mut self.statics);
        let (objects, body) = (&mut self.function.objects, &mut self.function.body);
        if statics.meets_unknown_code {
            for (id, object) in objects.iter_mut_enumerated() {
                object.is_exposed |=
                    object.kind == ObjectKind::VariableLength || statics.constants.contains(&id);
            }
        }
        if !body
            .iter()
            .any(|statement| matches!(statement, Stmt::Forget(_)))
        {
            for id in statics.unaddressed {
                objects[id].is_exposed = objects[id].is_addressed;
            }
        }
        let mut start = Vec::new();
        for (var, value) in statics.values {
            // The fact is for the terms that name the entry state, and the assignment for the code.
            start.push(Stmt::Assume(Formula::zero(Poly::var(var).plus(-value))));
            start.push(Stmt::Assign(var, Operation::Exact(Poly::constant(value))));
        }
        body.splice(0..0, start);
    }
}
