//! Pointers and places in annotations: reading them, stepping them, `\valid` and `\separated`.

use super::{Context, Datum, Read, Unread};
use crate::acsl::ast::Term;
use crate::algebra::{Poly, Var};
use crate::ir::range::FAR;
use crate::ir::{
    Access, Compound, Formula, Location, Moment, Owner, Root, Sort, Step, Storage, Validity,
};
use crate::lower::Lowerer;
use crate::lower::place::Place;
use crate::lower::types::Kind;
use crate::lower::value::{Pointer, Value};

pub(super) fn no_label() -> Unread {
    "it reads memory without saying at which label".to_owned()
}

impl Datum {
    pub(super) fn address(self) -> Read<Self> {
        match self {
            Self::Place(place, _) => Ok(Self::Pointer(Box::new(Pointer {
                pointee: place.ty,
                target: place.location,
            }))),
            Self::Pointer(ref to) if matches!(to.pointee.kind, Kind::Function(_)) => Ok(self),
            Self::Set(places) => Ok(Self::Set(
                places.into_iter().map(Self::address).collect::<Read<_>>()?,
            )),
            other => Err(other.instead_of("a place in memory")),
        }
    }
}

fn is_range(location: &Location) -> bool {
    let is_range = |step: &Step| matches!(step, Step::Index { low, high, .. } if low != high);
    location.steps.iter().any(is_range)
}

impl Place {
    pub(super) fn access(&self) -> Access {
        Access::new(&self.location, self.content())
    }
}

impl Lowerer<'_, '_> {
    /// The scalar in a place. An array or a structure stays a place.
    pub(super) fn loaded(&mut self, datum: Datum, context: Context<'_>) -> Read<Datum> {
        let (place, moment) = match datum {
            Datum::Place(place, moment) if place.ty.sort().is_some() => (place, moment),
            other => return other.checked(),
        };
        let moment = moment.ok_or_else(no_label)?;
        if is_range(&place.location) {
            return Err("it reads a range of cells as one value".to_owned());
        }
        let value = match self.value_in_cell(&place, moment, context) {
            Some(value) => value,
            None if matches!(place.ty.kind, Kind::Float(_)) => {
                return Err(super::datum::real_numbers());
            }
            None => (self.value_in_memory(&place, moment))
                .ok_or("it reads a volatile object or a bit-field")?,
        };
        match &value {
            Value::Integer(poly, _) => self.check_weight(poly)?,
            Value::Pointer(pointer) => pointer
                .target
                .polys()
                .try_for_each(|it| self.check_weight(it))?,
            _ => {}
        }
        Datum::from(value).checked()
    }

    /// The value of the variable that follows a fixed place, if there is one at that moment.
    fn value_in_cell(
        &mut self,
        place: &Place,
        moment: Moment,
        context: Context<'_>,
    ) -> Option<Value> {
        let mut place = place.clone();
        match (moment, &place.location.root) {
            (Moment::Formal(_), _) => return None,
            (Moment::Here, _) | (_, Root::Object(_)) => {}
            (_, Root::Pointer { base, offset, .. }) => {
                let (own_base, own) = (base.as_var()?, offset.as_var()?);
                let vars = &self.function.vars;
                if vars.pointer_of(own_base) != Some(own) {
                    return None;
                }
                // `\at(*p, L)` is behind what `p` was then.
                let pointer = match vars[own].storage {
                    Storage::At(then, pointer) if then == moment => pointer,
                    _ if is_formal(own, context) => own,
                    _ => return None,
                };
                place.location.root = Root::Pointer {
                    base: Poly::var(vars.base_of(pointer)),
                    offset: Poly::var(pointer),
                    source: Some(pointer),
                };
            }
        }
        let cell = self.cell(&place)?;
        let var = self.function.vars.at(&Poly::var(cell), moment)?.as_var()?;
        let mut value = self.value_of_variable(var, &place.ty)?;
        if let Value::Pointer(pointer) = &mut value
            && let Root::Pointer { source, .. } = &mut pointer.target.root
            && moment != Moment::Here
        {
            *source = None;
        }
        Some(value)
    }

    /// As [`Self::loaded`], but an array becomes a pointer to its first element.
    pub(super) fn decayed(&mut self, datum: Datum, context: Context<'_>) -> Read<Datum> {
        if let Datum::Place(place, _) = &datum
            && matches!(place.ty.kind, Kind::Array(..))
            && let Some(pointer) = self.fixed_value(place)
        {
            return Ok(pointer.into());
        }
        self.loaded(datum, context)
    }

    /// The base and the offset of one pointer.
    pub(super) fn halves(&mut self, datum: &Datum, context: Context<'_>) -> Read<(Poly, Poly)> {
        let pointer = match datum {
            Datum::Null => return Ok((Poly::zero(), Poly::zero())),
            Datum::Integer(poly, _) if poly.is_zero() => return Ok((Poly::zero(), Poly::zero())),
            Datum::Pointer(pointer) if !is_range(&pointer.target) => pointer,
            Datum::Pointer(_) => return Err("it uses a range of pointers as one value".to_owned()),
            other => return Err(other.instead_of("a pointer")),
        };
        // A definition has no variables, not even those that stand for addresses.
        if context.is_closed && matches!(pointer.target.root, Root::Object(_)) {
            return self.address_halves(pointer);
        }
        let halves = self.fixed_coordinates(pointer);
        halves.ok_or_else(|| "it takes an address inside a union".to_owned())
    }

    fn address_halves(&mut self, pointer: &Pointer) -> Read<(Poly, Poly)> {
        let (mut start, mut index) = (Place::behind(pointer.clone()), Poly::zero());
        if start.location.steps.iter().any(Step::is_in_union) {
            return Err("it takes an address inside a union".to_owned());
        }
        if let Some(Step::Index { low, high, .. }) = start.location.steps.last_mut() {
            (index, *high) = (std::mem::take(low), Poly::zero());
        }
        self.expose(&start.location);
        let offset = self.compound(Compound::Address(start.access(), start.ty.offset_sort()))?;
        let base = self.compound(Compound::Address(start.access(), Sort::Base))?;
        Ok((base, &offset + &index))
    }

    pub(super) fn dereferenced(&mut self, pointer: Datum, context: Context<'_>) -> Read<Datum> {
        match self.decayed(pointer, context)? {
            Datum::Pointer(pointer) => {
                Ok(Datum::Place(Place::behind(*pointer).into(), context.moment))
            }
            Datum::Set(all) => self.each(all, |this, one| this.dereferenced(one, context)),
            other => Err(other.instead_of("a pointer")),
        }
    }

    /// `array[index]`. An array is a value, so that `\at(array, L)[i]` is read at `L`.
    pub(super) fn element(
        &mut self,
        array: Datum,
        index: Datum,
        mut context: Context<'_>,
    ) -> Read<Datum> {
        let own_moment = match &array {
            Datum::Place(place, moment) if matches!(place.ty.kind, Kind::Array(..)) => *moment,
            Datum::Set(all) => {
                return self.each(all.clone(), |this, one| {
                    this.element(one, index.clone(), context)
                });
            }
            _ => context.moment,
        };
        let pointer = self.displaced(array, index, context)?;
        context.moment = own_moment;
        self.dereferenced(pointer, context)
    }

    pub(super) fn named_member(&mut self, whole: Datum, name: &str) -> Read<Datum> {
        match whole {
            Datum::Place(whole, moment) => match self.member(&whole, name) {
                Some(member) => Ok(Datum::Place(member.into(), moment)),
                None => Err(format!("the member `{name}` is not known")),
            },
            Datum::Record(members) => match members.into_iter().find(|member| member.0 == name) {
                Some((_, value)) => Ok(value),
                None => Err(format!(
                    "the member `{name}` is not followed through a copy"
                )),
            },
            Datum::Set(all) => self.each(all, |this, one| this.named_member(one, name)),
            other => Err(other.instead_of("a structure in memory")),
        }
    }

    /// `pointer + by`, either of which may be a set.
    pub(super) fn displaced(
        &mut self,
        pointer: Datum,
        by: Datum,
        context: Context<'_>,
    ) -> Read<Datum> {
        let (pointer, low, high) =
            match (self.decayed(pointer, context)?, self.loaded(by, context)?) {
                (Datum::Set(all), by) => {
                    return self.each(all, |this, one| this.displaced(one, by.clone(), context));
                }
                (pointer, Datum::Set(all)) => {
                    return self.each(all, |this, by| this.displaced(pointer.clone(), by, context));
                }
                (Datum::Pointer(pointer), Datum::Integer(by, _)) => (pointer, by.clone(), by),
                (Datum::Pointer(pointer), Datum::Range(low, high)) => {
                    let (low, high) = ends(&pointer, low, high, context)?;
                    (pointer, low, high)
                }
                (Datum::Pointer(_), other) => return Err(other.instead_of("an integer")),
                (other, _) => return Err(other.instead_of("a pointer")),
            };
        let moved = pointer.advanced(&low, &high);
        Ok(Datum::Pointer(
            moved.ok_or("it steps a pointer that is not into an array")?,
        ))
    }

    fn each(
        &mut self,
        all: Vec<Datum>,
        mut change: impl FnMut(&mut Self, Datum) -> Read<Datum>,
    ) -> Read<Datum> {
        self.charge(all.len())?;
        let changed = all.into_iter().map(|one| change(self, one));
        Ok(Datum::Set(changed.collect::<Read<_>>()?))
    }

    /// The places that a term names.
    pub(super) fn places(&mut self, term: &Term, context: Context<'_>) -> Read<Vec<Place>> {
        let mut places = Vec::new();
        flatten(self.datum(term, context)?, &mut places)?;
        Ok(places)
    }

    /// The places that a term points to. WP keeps them with all else that pointers reach.
    pub(super) fn regions(&mut self, term: &Term, context: Context<'_>) -> Read<Vec<Place>> {
        let (pointers, mut places) = (self.datum(term, context)?, Vec::new());
        flatten(self.dereferenced(pointers, context)?, &mut places)?;
        for place in &places {
            self.expose(&place.location);
        }
        Ok(places.into_iter().map(all_elements).collect())
    }

    pub(super) fn validity(
        &mut self,
        term: &Term,
        validity: Validity,
        moment: Option<Moment>,
        context: Context<'_>,
    ) -> Read<Datum> {
        let (moment, mut parts) = (moment.ok_or_else(no_label)?, Vec::new());
        for place in self.regions(term, context)? {
            parts.push(Formula::holds(self.compound(Compound::Valid(
                moment,
                Access::for_reading(&place.location, place.content()),
                validity,
            ))?));
        }
        Ok(Datum::Truth(Formula::all(parts)))
    }

    pub(super) fn separatedness(&mut self, sets: &[Term], context: Context<'_>) -> Read<Datum> {
        let (mut earlier, mut parts) = (Vec::<Access>::new(), Vec::new());
        for set in sets {
            let regions = self.regions(set, context.with_open_ranges())?;
            // An access into a union stands for all of it, which is more than the clause names.
            let mut steps = regions.iter().flat_map(|it| &it.location.steps);
            if steps.any(Step::is_in_union) {
                return Err("it takes an address inside a union".to_owned());
            }
            let own = Vec::from_iter(regions.iter().map(|it| with_fixed_open_ends(it.access())));
            self.charge(own.len() * earlier.len())?;
            for first in &earlier {
                for second in &own {
                    parts.push(Formula::holds(
                        self.compound(Compound::Separated(first.clone(), second.clone()))?,
                    ));
                }
            }
            earlier.extend(own);
        }
        Ok(Datum::Truth(Formula::all(parts)))
    }
}

/// Whether a pointer variable stands for a formal, which is the same throughout its contract.
fn is_formal(pointer: Var, context: Context<'_>) -> bool {
    let is_it = |value: &Datum| matches!(value, Datum::Pointer(it) if it.target.owner() == Some(Owner::Pointer(pointer)));
    context
        .formals
        .is_some_and(|it| it.values.iter().any(is_it))
}

/// The ends of a range of indices. A missing one is that of the array, if that is known.
fn ends(
    pointer: &Pointer,
    low: Option<Poly>,
    high: Option<Poly>,
    context: Context<'_>,
) -> Read<(Poly, Poly)> {
    let (first, last) = match pointer.target.steps.last() {
        Some(Step::Index { low, high, .. }) if low != high => {
            return Err("it adds one range to another".to_owned());
        }
        Some(Step::Index {
            low,
            length: Some(length),
            ..
        }) if low.is_zero() => (Some(0), Some(length - 1)),
        _ if context.allows_open_range => (Some(-FAR), Some(FAR)),
        _ => (None, None),
    };
    let ends = low
        .or(first.map(Poly::constant))
        .zip(high.or(last.map(Poly::constant)));
    ends.ok_or_else(|| "it has a range without an end".to_owned())
}

/// A region of whole arrays, such as the rows of a matrix, as the region of their elements.
fn all_elements(mut region: Place) -> Place {
    while let Kind::Array(element, Some(length)) = region.ty.kind.clone() {
        region.location.steps.push(Step::Index {
            low: Poly::zero(),
            high: Poly::constant(length - 1),
            length: Some(length),
        });
        region.ty = element.within(&region.ty);
    }
    region
}

/// A range without an end is the same from wherever in its object the pointer starts.
fn with_fixed_open_ends(mut access: Access) -> Access {
    for step in &mut access.steps {
        if let Step::Index { low, high, .. } = step {
            for end in [low, high] {
                let constant = end.constant_term().to_integer().unwrap_or(0);
                if constant.unsigned_abs().abs_diff(FAR.unsigned_abs()) <= u128::from(u64::MAX) {
                    *end = Poly::constant(constant.signum() * FAR);
                }
            }
        }
    }
    access
}

fn flatten(datum: Datum, places: &mut Vec<Place>) -> Read<()> {
    match datum {
        Datum::Place(place, _) => places.push(*place),
        Datum::Set(all) => all.into_iter().try_for_each(|one| flatten(one, places))?,
        other => return Err(other.instead_of("a place in memory")),
    }
    Ok(())
}
