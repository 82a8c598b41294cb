//! Small structures as values: those that are copied, passed and returned whole.
//!
//! Only their integers and pointers are followed. A copy is one store of unknown contents, as in WP's
//! `assigns`, followed by the fact that each member has its value.

use super::Lowerer;
use super::place::Place;
use super::types::{Kind, Type};
use super::value::Value;
use crate::ir::{Cause, Formula, Moment};

/// The members of a structure with more are not followed through a copy.
const MAX_MEMBERS: usize = 6;

#[derive(Clone, Debug)]
pub(super) struct Member {
    pub name: String,
    position: usize,
    pub value: Value,
}

impl Lowerer<'_, '_> {
    /// The structure in a place.
    pub(super) fn read_record(&mut self, whole: &Place) -> Value {
        let mut members = Vec::new();
        for (position, name, _) in self.followed_members(&whole.ty) {
            if let Some(value) = self.member_value(whole, position) {
                members.push(Member {
                    name,
                    position,
                    value: self.snapshot(value),
                });
            }
        }
        Value::Record(whole.ty.clone(), members)
    }

    /// The result of a call, of which a postcondition may say more.
    pub(super) fn unknown_result(&mut self, ty: &Type, cause: Cause) -> Value {
        let mut members = Vec::new();
        for (position, name, member_type) in self.followed_members(ty) {
            members.push(Member {
                name,
                position,
                value: self.unknown(&member_type, cause.clone()),
            });
        }
        if members.is_empty() {
            self.unknown(ty, cause)
        } else {
            Value::Record(ty.clone(), members)
        }
    }

    pub(super) fn write_record(&mut self, whole: &Place, members: &[Member]) {
        self.overwrite(whole);
        // The store may have changed the very cells that say where it went.
        if !self.is_private_location(&whole.location) {
            return;
        }
        for member in members {
            match (self.member_value(whole, member.position), &member.value) {
                (Some(Value::Integer(now, _)), Value::Integer(stored, _)) => {
                    self.assume(Formula::equal(&now, stored));
                }
                (Some(Value::Pointer(now)), Value::Pointer(stored)) => {
                    let (now, stored) = (self.coordinates(&now), self.coordinates(stored));
                    self.assume(Formula::equal(&now.0, &stored.0));
                    self.assume(Formula::equal(&now.1, &stored.1));
                }
                _ => {}
            }
        }
    }

    fn member_value(&mut self, whole: &Place, position: usize) -> Option<Value> {
        let member = self
            .nth_member(whole, position)
            .filter(|member| !member.ty.is_volatile)?;
        self.fixed_value(&member)
            .or_else(|| self.value_in_memory(&member, Moment::Here))
    }

    /// The names of all members, if the type is a structure of the user's in which each has one.
    pub(super) fn member_names(&self, ty: &Type) -> Option<Vec<String>> {
        let Kind::Record(id) = ty.kind else {
            return None;
        };
        let record = self.scopes.record(id);
        if record.is_union || record.is_foreign {
            return None;
        }
        let fields = record.fields.as_deref()?;
        fields.iter().map(|field| field.name.clone()).collect()
    }

    /// The position, name and type of each member that is followed, if the type is a small structure.
    pub(super) fn followed_members(&self, ty: &Type) -> Vec<(usize, String, Type)> {
        let Kind::Record(id) = ty.kind else {
            return Vec::new();
        };
        let record = self.scopes.record(id);
        let fields = record.fields.as_deref().unwrap_or_default();
        if record.is_union || record.is_foreign || ty.is_volatile || fields.len() > MAX_MEMBERS {
            return Vec::new();
        }
        let mut members = Vec::new();
        for (position, field) in fields.iter().enumerate() {
            let is_followed = match &field.ty.kind {
                Kind::Pointer(pointee) => pointee.has_elements(),
                kind => matches!(kind, Kind::Integer(_)),
            };
            if let (Some(name), true, None) = (&field.name, is_followed, field.width)
                && !field.ty.is_volatile
            {
                members.push((position, name.to_string(), field.ty.clone()));
            }
        }
        members
    }
}
