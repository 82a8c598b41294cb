//! Lvalues: naming them, reading and writing them, and taking their address.

use super::Lowerer;
use super::types::{Integer, Kind, Type};
use super::value::{Pointer, Value};
use crate::acsl::print::place_text;
use crate::algebra::{Poly, Var};
use crate::ir::{
    Access, Compound, Content, Formula, Location, Moment, ObjectId, Operation, Owner, Root, Scalar,
    Sort, Step, Stmt, Storage, Store, Terms,
};

#[derive(Clone, Debug)]
pub(super) struct Place {
    pub ty: Type,
    pub location: Location,
    /// For a bit-field, its width if that is known.
    pub width: Option<Option<i128>>,
}

impl Place {
    pub fn of_object(object: ObjectId, ty: Type) -> Self {
        Self {
            ty,
            location: Location {
                root: Root::Object(object),
                steps: Vec::new(),
            },
            width: None,
        }
    }

    pub fn content(&self) -> Content {
        if self.width.is_some() {
            Content::Unknown
        } else {
            self.ty.content()
        }
    }

    pub fn behind(pointer: Pointer) -> Self {
        Self {
            ty: pointer.pointee,
            location: pointer.target,
            width: None,
        }
    }
}

impl Lowerer<'_, '_> {
    /// Somewhere in memory, of this type.
    pub(super) fn unknown_place(&mut self, ty: &Type) -> Place {
        let cause = self.cause("computed-pointer", "the computed pointer");
        let base = self.temporary(Sort::Base, Operation::Unknown(cause.clone()));
        let offset = self.temporary(ty.offset_sort(), Operation::Unknown(cause));
        self.safety.lost_bases.extend(base.as_var());
        let root = Root::Pointer {
            base,
            offset,
            source: None,
        };
        let location = Location {
            root,
            steps: vec![Step::index(Poly::zero(), None)],
        };
        Place {
            ty: ty.clone(),
            location,
            width: None,
        }
    }

    /// The variable that follows a scalar's contents, if its place is fixed and plain.
    pub(super) fn cell(&mut self, place: &Place) -> Option<Var> {
        let sort = place
            .ty
            .sort()
            .filter(|_| !place.ty.is_volatile && place.width.is_none())?;
        let count = self.function.vars.ids().end;
        let var = self.variable_for(&place.location, sort, Some(place.ty.class()))?;
        if var >= count && place.ty.points_to_void() {
            // A clause can shift and read through such a pointer only as one to bytes.
            let name = format!("((char *){})", self.function.vars[var].name);
            self.function.vars.rename(var, name);
        }
        Some(var)
    }

    /// The value in a place, when reading it needs no statement.
    pub(super) fn fixed_value(&mut self, place: &Place) -> Option<Value> {
        if let Kind::Array(element, length) = &place.ty.kind {
            let mut target = place.location.clone();
            target.steps.push(Step::index(Poly::zero(), *length));
            return Some(Value::Pointer(Box::new(Pointer {
                pointee: element.within(&place.ty),
                target,
            })));
        }
        let var = self.cell(place)?;
        self.value_of_variable(var, &place.ty)
    }

    pub(super) fn value_of_variable(&self, var: Var, ty: &Type) -> Option<Value> {
        Some(match &ty.kind {
            Kind::Integer(integer) => Value::Integer(Poly::var(var), *integer),
            Kind::Float(bytes) => Value::Real(Poly::var(var), *bytes),
            Kind::Pointer(to) => Value::pointer(
                (**to).clone(),
                Poly::var(self.function.vars.base_of(var)),
                Poly::var(var),
                Some(var),
            ),
            _ => return None,
        })
    }

    /// The term for an integer or a pointer as the memory holds it at some moment.
    pub(super) fn value_in_memory(&mut self, place: &Place, moment: Moment) -> Option<Value> {
        let access = Access::for_reading(&place.location, place.content());
        let (Content::Scalar(sort, _), false) = (access.content, place.ty.is_volatile) else {
            return None;
        };
        let value = self
            .function
            .vars
            .intern(Compound::Read(moment, access, sort))?;
        match &place.ty.kind {
            Kind::Integer(integer) => Some(Value::Integer(value, *integer)),
            Kind::Pointer(to) => {
                let base = self.function.vars.base_of(value.as_var()?);
                Some(Value::pointer((**to).clone(), Poly::var(base), value, None))
            }
            _ => None,
        }
    }

    pub(super) fn read(&mut self, place: &Place) -> Value {
        if !matches!(place.ty.kind, Kind::Array(..)) {
            self.accesses.exposed += usize::from(self.is_exposed(&place.location));
        }
        if let Some(value) = self.fixed_value(place) {
            return value;
        }
        let int = Integer::int(self.settings.machdep);
        match (&place.ty.kind, place.width) {
            (Kind::Function(_), _) => {
                self.unknown_from(&place.ty.clone().pointer_to(), "pointer", "the function")
            }
            (Kind::Record(_), _) => self.read_record(place),
            (Kind::Opaque, _) => {
                // It may be an array, which has just decayed to a pointer.
                self.expose(&place.location);
                Value::Other(Type::OPAQUE)
            }
            (Kind::Integer(declared), Some(width)) => {
                let ty = match width {
                    Some(bits) if bits < i128::from(8 * int.bytes) && declared.rank <= int.rank => {
                        int.into()
                    }
                    Some(bits) if bits == i128::from(8 * declared.bytes) => place.ty.clone(),
                    _ => Type::OPAQUE,
                };
                self.untyped_read(&ty, "bit-field", "the bit-field")
            }
            _ if place.ty.is_volatile => {
                self.untyped_read(&place.ty, "volatile", "the volatile read")
            }
            // Only a variable has the cast in its name that a clause needs to use such a pointer.
            _ if place.ty.points_to_void() => {
                self.unknown_from(&place.ty, "memory-read", "the read from memory")
            }
            _ => match self.value_in_memory(place, Moment::Here) {
                Some(value) => self.snapshot(value),
                None => self.unknown_from(&place.ty, "memory-read", "the read from memory"),
            },
        }
    }

    /// Stores a value, and returns the value of the assignment.
    pub(super) fn write(&mut self, place: &Place, value: Value) -> Value {
        let value = self.convert(value, &place.ty);
        let value = self.typed_by_store(value, &place.ty);
        // A pointer into a member array is named through its record, which a snapshot would hide.
        let coordinates = match &value {
            Value::Pointer(pointer) => Some(self.coordinates(pointer)),
            _ => None,
        };
        let value = self.snapshot(value);
        let parts = match &value {
            Value::Integer(poly, _) | Value::Real(poly, _) => Some((None, poly.clone())),
            Value::Pointer(_) => coordinates.map(|(base, offset)| (Some(base), offset)),
            Value::Record(_, members) => {
                self.write_record(place, members);
                return value;
            }
            Value::Other(_) => None,
        };
        let cell = self.cell(place);
        // The coordinates may mention variables that the store is about to make unknown.
        let parts = parts.map(|(base, poly)| match base {
            Some(base) => {
                let base = self.temporary(Sort::Base, Operation::Exact(base));
                (
                    Some(base),
                    self.temporary(Sort::Integer(None), Operation::Exact(poly)),
                )
            }
            None => (None, poly),
        });
        let stored = parts.clone().map(|(base, value)| Scalar { value, base });
        self.store(place, stored);
        if let (Some(var), Some((base, poly))) = (cell, parts) {
            if let Some(base) = base {
                self.emit(Stmt::Assign(
                    self.function.vars.base_of(var),
                    Operation::Exact(base),
                ));
            }
            self.emit(Stmt::Assign(var, Operation::Exact(poly)));
        }
        if place.width.is_some() {
            self.read(place)
        } else {
            value
        }
    }

    /// Records that a place gets a value that we do not follow.
    pub(super) fn overwrite(&mut self, place: &Place) {
        self.store(place, None);
    }

    fn store(&mut self, place: &Place, value: Option<Scalar>) {
        if place.location.steps.is_empty() {
            // What a `for` loop's initialiser sets is listed by variable, so it must exist by now.
            self.cell(place);
        }
        let is_exposed = usize::from(self.is_exposed(&place.location));
        self.accesses.exposed += is_exposed;
        self.accesses.stores += is_exposed;
        let mut store = self.store_to(place);
        if !place.ty.is_volatile {
            store.value = value;
        }
        self.emit(Stmt::Store(Box::new(store)));
    }

    pub(super) fn store_to(&mut self, place: &Place) -> Store {
        let (separated_from, region) = self.separation(&place.location);
        let inside_arrays = place.location.steps.iter().skip(1).filter_map(|step| {
            let Step::Index { low, high, length } = step else {
                return None;
            };
            let end = length.map_or(Formula::TRUE, |n| Formula::less(high, &Poly::constant(n)));
            let inside = Formula::all([Formula::non_negative(low.clone()), end]);
            Some(Formula::any([Formula::less(high, low), inside]))
        });
        let confinement = Formula::all(inside_arrays.chain([region]));
        Store {
            location: place.location.clone(),
            content: place.content(),
            value: None,
            line: self.line,
            separated_from,
            confinement,
            pointees: self.pointees_around(place),
            is_scattered: false,
        }
    }

    /// A pointer as the object that it points into and its position there.
    pub(super) fn coordinates(&mut self, pointer: &Pointer) -> (Poly, Poly) {
        self.fixed_coordinates(pointer).unwrap_or_else(|| {
            self.expose(&pointer.target);
            match self.unknown_place(&pointer.pointee).location.root {
                Root::Pointer { base, offset, .. } => (base, offset),
                Root::Object(_) => unreachable!("an unknown place is behind a pointer"),
            }
        })
    }

    /// The coordinates, when finding them needs no statement.
    pub(super) fn fixed_coordinates(&mut self, pointer: &Pointer) -> Option<(Poly, Poly)> {
        let mut start = pointer.target.clone();
        let mut index = Poly::zero();
        if let Some(Step::Index { low, high, .. }) = start.steps.last_mut() {
            index = std::mem::take(low);
            *high = Poly::zero();
        }
        if let (Root::Pointer { base, offset, .. }, [_]) = (&start.root, &start.steps[..]) {
            return Some((base.clone(), offset + &index));
        }
        self.expose(&start);
        let sort = pointer.pointee.offset_sort();
        let var = match self.variable_for(&start, sort, None) {
            Some(var) => var,
            None if start.steps.iter().any(Step::is_in_union) => return None,
            None => {
                let address =
                    Compound::Address(Access::new(&start, pointer.pointee.content()), sort);
                self.function.vars.intern(address)?.as_var()?
            }
        };
        Some((
            Poly::var(self.function.vars.base_of(var)),
            &Poly::var(var) + &index,
        ))
    }

    /// Notes that a value goes where we cannot follow it.
    pub(super) fn let_escape(&mut self, value: &Value) {
        if let Value::Pointer(pointer) = value {
            self.expose(&pointer.target);
        }
    }

    pub(super) fn expose(&mut self, location: &Location) {
        if let Root::Object(object) = location.root {
            self.function.objects[object].is_exposed = true;
            self.function.objects[object].is_addressed = true;
        }
    }

    /// Whether no call can change the variable.
    pub(super) fn is_private(&self, var: Var) -> bool {
        match &self.function.vars[var].storage {
            Storage::Cell(location, _) => !self.is_exposed(location),
            Storage::Address(location) => self.is_private_location(location),
            Storage::Compound(_) => false,
            _ => true,
        }
    }

    /// Whether no call can change which place this is.
    pub(super) fn is_private_location(&self, location: &Location) -> bool {
        location
            .polys()
            .flat_map(Poly::occurrences)
            .all(|var| self.is_private(var))
    }

    /// The same location, safe from later assignments to the variables in it.
    pub(super) fn snapshot_location(&mut self, location: &Location) -> Location {
        location.map_polys(|poly| match poly.is_constant() {
            true => poly.clone(),
            false => self.temporary(Sort::Integer(None), Operation::Exact(poly.clone())),
        })
    }

    /// A part of an object counts as exposed, since its array may yet decay to a pointer.
    fn is_exposed(&self, location: &Location) -> bool {
        match location.root {
            Root::Object(object) => {
                self.function.objects[object].is_exposed || !location.steps.is_empty()
            }
            Root::Pointer { .. } => true,
        }
    }

    /// The variable for the contents (with their class) or the address of a fixed place.
    fn variable_for(
        &mut self,
        location: &Location,
        sort: Sort,
        class: Option<crate::ir::Class>,
    ) -> Option<Var> {
        let is_fixed = |step: &Step| match step {
            Step::Field { name, in_union, .. } => name.is_some() && !in_union,
            Step::Index { .. } => step.fixed_index().is_some(),
        };
        let owner = location
            .owner()
            .filter(|_| location.steps.iter().all(is_fixed))?;
        let key = (owner, location.steps.clone(), class.is_none());
        if let Some(&var) = self.cells.get(&key) {
            return Some(var);
        }
        let root = match owner {
            Owner::Object(object) => &self.function.objects[object].name,
            Owner::Pointer(var) => &self.function.vars[var].name,
        };
        if root.is_empty() {
            return None;
        }
        let through_pointer = matches!(owner, Owner::Pointer(_));
        let text = place_text(root, through_pointer, &location.steps, &self.function.vars)?;
        let (name, storage) = match class {
            Some(class) => (text, Storage::Cell(location.clone(), class)),
            None => (format!("&{text}"), Storage::Address(location.clone())),
        };
        if matches!(sort, Sort::Offset(_)) {
            self.function
                .vars
                .add(String::new(), Sort::Base, storage.clone());
        }
        let var = self.function.vars.add(name, sort, storage);
        self.cells.insert(key, var);
        Some(var)
    }
}
