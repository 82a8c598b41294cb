//! The values of expressions, and C's conversions between them.

use super::Lowerer;
use super::types::{Integer, Kind, Rank, Type};
use crate::algebra::{Poly, Var};
use crate::ir::{Atom, Cause, Location, Operation, Relation, Root, Sort, Step};

#[derive(Clone, Debug)]
pub(super) enum Value {
    Integer(Poly, Integer),
    /// With the size of its type.
    Real(Poly, Option<u32>),
    Pointer(Box<Pointer>),
    /// A structure, with those of its members that are followed.
    Record(Type, Vec<super::record_values::Member>),
    /// A record, a function, `void`, or a value of an opaque type.
    Other(Type),
}

#[derive(Clone, Debug)]
pub(super) struct Pointer {
    pub pointee: Type,
    /// What it points to. A pointer into an array ends in an index.
    pub target: Location,
}

impl Value {
    pub fn ty(&self) -> Type {
        match self {
            Self::Integer(_, integer) => (*integer).into(),
            Self::Real(_, bytes) => Kind::Float(*bytes).into(),
            Self::Pointer(pointer) => pointer.pointee.clone().pointer_to(),
            Self::Record(ty, _) | Self::Other(ty) => ty.clone(),
        }
    }

    /// Whether it is a null pointer constant.
    pub fn as_number(&self) -> Option<i128> {
        match self {
            Self::Integer(poly, _) => poly.as_integer(),
            _ => None,
        }
    }

    pub fn is_null(&self) -> bool {
        match self {
            Self::Integer(poly, _) => poly.is_zero(),
            Self::Pointer(pointer) => {
                pointer.target.steps.len() == 1
                    && matches!(pointer.target.root, Root::Pointer { .. })
                    && pointer.target.polys().all(Poly::is_zero)
            }
            _ => false,
        }
    }

    pub fn pointer(pointee: Type, base: Poly, offset: Poly, source: Option<u32>) -> Self {
        let root = Root::Pointer {
            base,
            offset,
            source,
        };
        let target = Location {
            root,
            steps: vec![Step::index(Poly::zero(), None)],
        };
        Self::Pointer(Box::new(Pointer { pointee, target }))
    }
}

impl Pointer {
    /// The variable that says into which object it points, if one does.
    pub fn base_variable(&self) -> Option<Var> {
        match &self.target.root {
            Root::Pointer { base, .. } => base.as_var(),
            Root::Object(_) => None,
        }
    }

    /// The pointer to the elements `low ..= high` further on, if it points into an array.
    pub fn advanced(mut self: Box<Self>, by_low: &Poly, by_high: &Poly) -> Option<Box<Self>> {
        match self.target.steps.last_mut() {
            _ if by_low.is_zero() && by_high.is_zero() => {}
            Some(Step::Index { low, high, .. }) if self.pointee.has_elements() => {
                (*low, *high) = (&*low + by_low, &*high + by_high);
            }
            _ => return None,
        }
        Some(self)
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn int(&self, value: i128) -> Value {
        Value::Integer(Poly::constant(value), Integer::int(self.settings.machdep))
    }

    pub(super) fn unknown(&mut self, ty: &Type, cause: Cause) -> Value {
        let Some(sort) = ty.sort() else {
            return Value::Other(ty.clone());
        };
        let value = self.temporary(sort, Operation::Unknown(cause.clone()));
        match &ty.kind {
            Kind::Integer(integer) => Value::Integer(value, *integer),
            Kind::Float(bytes) => Value::Real(value, *bytes),
            Kind::Pointer(pointee) => {
                let base = self.temporary(Sort::Base, Operation::Unknown(cause));
                Value::pointer((**pointee).clone(), base, value, None)
            }
            _ => Value::Other(ty.clone()),
        }
    }

    pub(super) fn unknown_from(
        &mut self,
        ty: &Type,
        code: &'static str,
        what: &'static str,
    ) -> Value {
        self.unknown(ty, self.cause(code, what))
    }

    /// The value of `__LINE__`. Annotations move lines, so only its bounds are known. They show that
    /// an error code such as `-(1000 + __LINE__)` is negative and does not overflow.
    pub(super) fn line_number(&mut self) -> Value {
        let int = Integer::int(self.settings.machdep);
        let mut sort = int.sort();
        if let Sort::Integer(Some((bounds, _))) = &mut sort
            && let Some(lines) = self.unit.line_numbers(self.position)
        {
            bounds.min = *lines.start() as i128;
            bounds.max = bounds.max.min(*lines.end() as i128);
        }
        let cause = self.cause("line-number", "`__LINE__`");
        Value::Integer(self.temporary(sort, Operation::Unknown(cause)), int)
    }

    /// An unknown value that WP does not take to be within `ty`. It gives a volatile read no range
    /// at all, and a bit-field that of its declared type.
    pub(super) fn untyped_read(
        &mut self,
        ty: &Type,
        code: &'static str,
        what: &'static str,
    ) -> Value {
        let cause = self.cause(code, what);
        let Kind::Integer(integer) = ty.kind else {
            return self.unknown(ty, cause);
        };
        let value = self.temporary(Sort::Integer(None), Operation::Unknown(cause.clone()));
        self.untyped_reads
            .extend(value.as_var().map(|var| (var, cause)));
        Value::Integer(value, integer)
    }

    /// Once such a value is stored in a place of type `ty`, WP knows that it is within that type.
    pub(super) fn typed_by_store(&mut self, value: Value, ty: &Type) -> Value {
        let Value::Integer(poly, _) = &value else {
            return value;
        };
        match poly.as_var().and_then(|var| self.untyped_reads.get(&var)) {
            Some(cause) => self.unknown(ty, cause.clone()),
            None => value,
        }
    }

    /// The same value, safe from later assignments to the variables in it.
    pub(super) fn snapshot(&mut self, value: Value) -> Value {
        let mut copy = |sort, poly: Poly| match poly.is_constant() {
            true => poly,
            false => self.temporary(sort, Operation::Exact(poly)),
        };
        match value {
            Value::Integer(poly, integer) => Value::Integer(copy(integer.sort(), poly), integer),
            Value::Real(poly, bytes) => Value::Real(copy(Sort::Real, poly), bytes),
            Value::Pointer(mut pointer) => {
                pointer.target = self.snapshot_location(&pointer.target);
                Value::Pointer(pointer)
            }
            Value::Record(..) | Value::Other(_) => value,
        }
    }

    pub(super) fn convert(&mut self, value: Value, to: &Type) -> Value {
        match (value, &to.kind) {
            (Value::Integer(poly, from), Kind::Integer(to)) if to.holds_all_of(from) => {
                Value::Integer(poly, *to)
            }
            (value, Kind::Integer(to)) if to.rank == Rank::Bool => {
                let truth = self.truth(value);
                let flag = self.flag(|this, otherwise| this.branch(truth, false, otherwise));
                Value::Integer(flag, *to)
            }
            (Value::Integer(poly, _), Kind::Integer(to)) => self.wrap(poly, *to),
            (Value::Integer(poly, _), Kind::Float(bytes)) => self.round(poly, *bytes),
            (Value::Real(poly, from), Kind::Float(bytes)) if from == *bytes => {
                Value::Real(poly, from)
            }
            (Value::Real(poly, _), Kind::Float(bytes)) => self.round(poly, *bytes),
            (Value::Pointer(mut pointer), Kind::Pointer(to))
                if pointer.pointee.is_surely(to) || pointer.pointee.is_byte_view_of(to) =>
            {
                pointer.pointee = (**to).clone();
                Value::Pointer(pointer)
            }
            (Value::Record(ty, members), kind) if ty.kind == *kind => Value::Record(ty, members),
            (value, Kind::Pointer(to)) if value.is_null() => {
                Value::pointer((**to).clone(), Poly::zero(), Poly::zero(), None)
            }
            (value, _) => {
                self.let_escape(&value);
                let converted = self.unknown_from(to, "conversion", "the conversion");
                if let (Value::Pointer(from), Value::Pointer(made)) = (value, &converted)
                    && let Some(base) = made.base_variable()
                {
                    self.before_casts.insert(base, from);
                }
                converted
            }
        }
    }

    /// Brings a mathematical result into an integer type.
    pub(super) fn wrap(&mut self, poly: Poly, ty: Integer) -> Value {
        let wrapped = match poly.as_integer() {
            Some(value) => Poly::constant(ty.wrapped(value)),
            None => {
                self.assume_in_range(&poly, ty.bounds());
                self.temporary(ty.sort(), Operation::Wrap(poly))
            }
        };
        Value::Integer(wrapped, ty)
    }

    pub(super) fn round(&mut self, poly: Poly, bytes: Option<u32>) -> Value {
        if self.settings.assume.real_floats && poly.is_constant() {
            return Value::Real(poly, bytes);
        }
        Value::Real(self.temporary(Sort::Real, Operation::Round(poly)), bytes)
    }

    /// The condition that a value is not zero, if we can state it.
    pub(super) fn truth(&self, value: Value) -> Option<Atom> {
        match value {
            Value::Integer(poly, _) => Some(Atom::new(poly, Relation::NonZero)),
            Value::Pointer(pointer) => match (pointer.target.root, &pointer.target.steps[..]) {
                (Root::Pointer { base, .. }, [step]) if step.fixed_index() == Some(0) => {
                    Some(Atom::new(base, Relation::NonZero))
                }
                _ => None,
            },
            _ => None,
        }
    }
}
