//! Places in memory, and when a store to one may change another.

use super::{Access, Content, Formula, Pointees, Sort};
use crate::algebra::{Poly, Var};
use std::sync::LazyLock;

index_vec::define_index_type! { pub struct ObjectId = u32; }

pub type Objects = index_vec::IndexVec<ObjectId, Object>;

/// A declared C object.
#[derive(Clone, Debug)]
pub struct Object {
    pub name: String,
    /// Whether a pointer or a callee may reach it.
    pub is_exposed: bool,
    /// Whether the function takes its address, which makes WP keep it with what pointers reach.
    pub is_addressed: bool,
    pub kind: ObjectKind,
    /// Whether the function declares it, even if as `static`.
    pub is_local: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ObjectKind {
    /// It exists before the function starts.
    Static,
    Parameter,
    Automatic,
    /// An array that Frama-C allocates. WP does not know that it is apart from other memory.
    VariableLength,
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
        /// The number of the record's type.
        record: usize,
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    pub content: Content,
    /// What is stored, if it is followed.
    pub value: Option<Scalar>,
    pub line: usize,
    /// Owners whose first element the contract separates from this store.
    pub separated_from: Vec<Owner>,
    /// What keeps the store inside its array or its separated region. Neighbouring members and
    /// separated owners are spared only if this is proved.
    pub confinement: Formula,
    /// The set that holds the place, if it is behind a pointer and a clause can name its type.
    pub pointees: Option<Pointees>,
    /// Whether it stands for stores to any number of those, at places that are not known.
    pub is_scattered: bool,
}

/// A number, or the offset of a pointer with its base.
#[derive(Clone, Debug)]
pub struct Scalar {
    pub value: Poly,
    pub base: Option<Poly>,
}

impl Scalar {
    /// What a read of this sort gives once the scalar is stored: its base, its value, or the truth
    /// that the place is initialised.
    pub fn half(&self, sort: Sort) -> Option<&Poly> {
        static TRUE: LazyLock<Poly> = LazyLock::new(|| Poly::constant(1));
        match sort {
            Sort::Base => self.base.as_ref(),
            Sort::Truth => Some(&TRUE),
            _ => Some(&self.value),
        }
    }
}

impl Object {
    /// Whether a clause can name it at the label `Pre`.
    pub fn is_known_at_start(&self) -> bool {
        self.kind == ObjectKind::Parameter || (self.kind == ObjectKind::Static && !self.is_local)
    }
    /// Whether WP takes it that the two may overlap, though they are different objects.
    pub fn is_confused_with(&self, other: &Self) -> bool {
        let is_allocated = |object: &Self| object.kind == ObjectKind::VariableLength;
        let is_in_heap = |object: &Self| is_allocated(object) || object.is_addressed;
        (is_allocated(self) || is_allocated(other)) && is_in_heap(self) && is_in_heap(other)
    }
}

impl Class {
    pub fn may_alias(self, other: Self) -> bool {
        self == other || self == Self::Any || other == Self::Any
    }
}

impl Step {
    /// Whether it indexes an array of unknown length.
    pub fn is_open_ended(&self) -> bool {
        matches!(self, Self::Index { length: None, .. })
    }

    pub fn is_in_union(&self) -> bool {
        matches!(self, Self::Field { in_union: true, .. })
    }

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

    /// Whether it is anything but a scalar variable that nothing else can reach.
    pub fn is_in_memory(&self, objects: &Objects) -> bool {
        !self.steps.is_empty()
            || !matches!(self.root, Root::Object(object) if !objects[object].is_exposed)
    }

    /// Whether it is in a flexible array member, and so may lie beyond the size of its record.
    pub fn is_open_ended(&self) -> bool {
        let mut inner = self.steps.iter().skip(1);
        inner.any(Step::is_open_ended)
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
    /// Whether it changes the memory, and not just a private scalar variable.
    pub fn is_in_memory(&self, objects: &Objects) -> bool {
        self.location.is_in_memory(objects) || !matches!(self.content, Content::Scalar(..))
    }

    pub fn area(&self) -> super::Area {
        let is_punned = self.location.steps.iter().any(Step::is_in_union);
        let object = match self.location.root {
            Root::Object(object) => Some(object),
            Root::Pointer { .. } => None,
        };
        super::Area {
            object,
            class: if is_punned {
                Class::Any
            } else {
                self.content.class()
            },
        }
    }

    pub fn access(&self) -> Access {
        Access::new(&self.location, self.content)
    }

    /// Whether this may change `cell`, given whether its confinement holds.
    pub fn may_change(
        &self,
        cell: &Location,
        class: Class,
        objects: &Objects,
        confined: bool,
    ) -> bool {
        let exposed = |owner| match owner {
            Some(Owner::Object(id)) => {
                objects[id].is_exposed || objects[id].kind == ObjectKind::VariableLength
            }
            _ => true,
        };
        let (target, owner) = (self.location.owner(), cell.owner());
        let compatible = self.content.class().may_alias(class);
        if target == owner {
            return !self.location.parts_from(cell) || (!confined && exposed(owner) && compatible);
        }
        if let (Some(Owner::Object(a)), Some(Owner::Object(b))) = (target, owner) {
            return compatible && objects[a].is_confused_with(&objects[b]);
        }
        let separated = confined
            && !self.location.is_open_ended()
            && !cell.is_open_ended()
            && owner.is_some_and(|owner| self.separated_from.contains(&owner))
            && (matches!(cell.root, Root::Object(_)) || cell.steps[0].fixed_index() == Some(0));
        // A member of a union may be read as any other, whatever its type.
        let punned = self.location.steps.iter().any(Step::is_in_union);
        exposed(target) && exposed(owner) && (compatible || punned) && !separated
    }
}
