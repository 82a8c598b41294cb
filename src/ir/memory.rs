//! Places in memory, and when a store to one may change another.

use super::Formula;
use crate::algebra::{Poly, Var};

pub type ObjectId = usize;

/// A declared C object.
#[derive(Clone, Debug)]
pub struct Object {
    pub name: String,
    /// Whether a pointer or a callee may reach it.
    pub is_exposed: bool,
}

#[derive(Clone, Debug)]
pub struct Location {
    pub root: Root,
    /// From a pointer, the first step is always an index.
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub enum Root {
    Object(ObjectId),
    Pointer {
        base: Poly,
        offset: Poly,
        /// The variable that the pointer was read from. It may have moved since.
        source: Option<Var>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// A member. It has no name if a clause cannot write it.
    Field {
        position: usize,
        name: Option<String>,
        in_union: bool,
    },
    /// The elements `low ..= high` of an array, whose length may be known.
    Index {
        low: Poly,
        high: Poly,
        length: Option<i128>,
    },
}

/// What the offsets of a location count from: an object, or the current value of a pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    Object(ObjectId),
    Pointer(Var),
}

/// The groups of types that C lets alias each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// Characters and aggregates, which may overlap anything.
    Any,
    Integer {
        bytes: u32,
    },
    Float,
    Pointer,
}

#[derive(Clone, Debug)]
pub struct Store {
    pub location: Location,
    pub class: Class,
    pub line: usize,
    /// Owners whose first element the contract separates from this store.
    pub separated_from: Vec<Owner>,
    /// What keeps the store inside its array or its separated region. Neighbouring members and
    /// separated owners are spared only if this is proved.
    pub confinement: Formula,
}

impl Step {
    pub fn index(index: Poly, length: Option<i128>) -> Self {
        Self::Index {
            low: index.clone(),
            high: index,
            length,
        }
    }

    pub fn fixed_index(&self) -> Option<i128> {
        match self {
            Self::Index { low, high, .. } if low == high => low.as_integer(),
            _ => None,
        }
    }
}

impl Location {
    pub fn owner(&self) -> Option<Owner> {
        match &self.root {
            Root::Object(object) => Some(Owner::Object(*object)),
            Root::Pointer { offset, source, .. } => source
                .filter(|&var| offset.as_var() == Some(var))
                .map(Owner::Pointer),
        }
    }

    /// Whether it is in a flexible array member, and so may lie beyond the size of its record.
    pub fn is_open_ended(&self) -> bool {
        let mut inner = self.steps.iter().skip(1);
        inner.any(|step| matches!(step, Step::Index { length: None, .. }))
    }

    /// The polynomials that say which place this is.
    pub fn polys(&self) -> impl Iterator<Item = &Poly> {
        let root = match &self.root {
            Root::Pointer { base, offset, .. } => Some([base, offset]),
            Root::Object(_) => None,
        };
        let indices = self.steps.iter().filter_map(|step| match step {
            Step::Index { low, high, .. } => Some([low, high]),
            Step::Field { .. } => None,
        });
        root.into_iter().chain(indices).flatten()
    }

    pub fn map_polys(&self, mut change: impl FnMut(&Poly) -> Poly) -> Self {
        let root = match &self.root {
            Root::Pointer {
                base,
                offset,
                source,
            } => Root::Pointer {
                base: change(base),
                offset: change(offset),
                source: *source,
            },
            Root::Object(object) => Root::Object(*object),
        };
        let steps = self.steps.iter().map(|step| match step {
            Step::Index { low, high, length } if low == high => Step::index(change(low), *length),
            Step::Index { low, high, length } => Step::Index {
                low: change(low),
                high: change(high),
                length: *length,
            },
            Step::Field { .. } => step.clone(),
        });
        Self {
            root,
            steps: steps.collect(),
        }
    }

    /// Whether two paths from one owner surely part ways.
    fn parts_from(&self, other: &Self) -> bool {
        for pair in self.steps.iter().zip(&other.steps) {
            match pair {
                (
                    Step::Field {
                        position: a,
                        in_union,
                        ..
                    },
                    Step::Field { position: b, .. },
                ) => {
                    if a != b {
                        return !in_union;
                    }
                }
                (a, b) => {
                    if a.fixed_index()
                        .zip(b.fixed_index())
                        .is_some_and(|(a, b)| a != b)
                    {
                        return true;
                    }
                }
            }
        }
        false
    }
}

impl Store {
    /// Whether this may change `cell`, given whether its confinement holds.
    pub fn may_change(
        &self,
        cell: &Location,
        class: Class,
        objects: &[Object],
        confined: bool,
    ) -> bool {
        let exposed = |owner| !matches!(owner, Some(Owner::Object(id)) if !objects[id].is_exposed);
        let (target, owner) = (self.location.owner(), cell.owner());
        let compatible = self.class == class || self.class == Class::Any || class == Class::Any;
        if target == owner {
            return !self.location.parts_from(cell) || (!confined && exposed(owner) && compatible);
        }
        let both_objects = matches!(
            (target, owner),
            (Some(Owner::Object(_)), Some(Owner::Object(_)))
        );
        let separated = confined
            && !self.location.is_open_ended()
            && !cell.is_open_ended()
            && owner.is_some_and(|owner| self.separated_from.contains(&owner))
            && (matches!(cell.root, Root::Object(_)) || cell.steps[0].fixed_index() == Some(0));
        // A member of a union may be read as any other, whatever its type.
        let punned = self
            .location
            .steps
            .iter()
            .any(|s| matches!(s, Step::Field { in_union: true, .. }));
        !both_objects && exposed(target) && exposed(owner) && (compatible || punned) && !separated
    }
}
