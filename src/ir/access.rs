//! Places in memory in the one form in which two of them can be compared.

use super::{Class, Location, ObjectId, ObjectKind, Objects, Root, Sort, Step};
use crate::algebra::Poly;

/// A place, or a region if one of its indices is a range.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    pub block: Block,
    /// Behind a pointer, the first step is an index that includes the pointer's own offset.
    pub steps: Vec<Step>,
    pub content: Content,
}

/// The object that a place is part of.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Block {
    Named(ObjectId),
    /// The object that a pointer with this base points into.
    Pointee(Poly),
}

/// What a place holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Content {
    Scalar(Sort, Class),
    /// A structure, by the number of its type.
    Record(usize),
    Unknown,
}

/// A part of the memory that is told from the others by names and types alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Area {
    /// `None` is all that a pointer can reach.
    pub object: Option<ObjectId>,
    pub class: Class,
}

impl Content {
    pub fn class(self) -> Class {
        match self {
            Self::Scalar(_, class) => class,
            Self::Record(_) | Self::Unknown => Class::Any,
        }
    }
}

impl Access {
    /// A member of a union stands for the whole union, since its members overlap.
    pub fn new(location: &Location, content: Content) -> Self {
        match location.steps.iter().position(Step::is_in_union) {
            Some(at) => Self::along(location, location.steps[..at].to_vec(), Content::Unknown),
            None => Self::along(location, location.steps.clone(), content),
        }
    }

    /// A place that is only read, which may be a member of a union. No store is ever known to hit
    /// such a member, and a store of any type may change it.
    pub fn for_reading(location: &Location, mut content: Content) -> Self {
        if let Content::Scalar(_, class) = &mut content
            && location.steps.iter().any(Step::is_in_union)
        {
            *class = Class::Any;
        }
        Self::along(location, location.steps.clone(), content)
    }

    fn along(location: &Location, mut steps: Vec<Step>, content: Content) -> Self {
        let block = match &location.root {
            Root::Object(object) => Block::Named(*object),
            Root::Pointer { base, offset, .. } => {
                if let Some(Step::Index { low, high, .. }) = steps.first_mut() {
                    (*low, *high) = (&*low + offset, &*high + offset);
                }
                Block::Pointee(base.clone())
            }
        };
        Self {
            block,
            steps,
            content,
        }
    }

    pub fn area(&self) -> Area {
        let object = match self.block {
            Block::Named(object) => Some(object),
            Block::Pointee(_) => None,
        };
        Area {
            object,
            class: self.content.class(),
        }
    }

    /// The first index of each step that has one.
    pub fn indices(&self) -> impl Iterator<Item = &Poly> {
        self.steps.iter().filter_map(|step| match step {
            Step::Index { low, .. } => Some(low),
            Step::Field { .. } => None,
        })
    }

    pub fn is_range(&self) -> bool {
        self.steps
            .iter()
            .any(|step| matches!(step, Step::Index { low, high, .. } if low != high))
    }

    /// Whether both take the same members on the way to the same kind of content.
    pub fn has_shape_of(&self, other: &Self) -> bool {
        let same_step = |pair: (&Step, &Step)| match pair {
            (Step::Index { length: a, .. }, Step::Index { length: b, .. }) => a == b,
            (a, b) => a == b,
        };
        self.area() == other.area()
            && self.content == other.content
            && self.steps.len() == other.steps.len()
            && self.steps.iter().zip(&other.steps).all(same_step)
    }

    /// Whether both are elements of one array, or the same member of such elements.
    pub fn is_same_array(&self, other: &Self) -> bool {
        self.block == other.block && self.has_shape_of(other)
    }

    /// The polynomials that say which place this is.
    pub fn polys(&self) -> impl Iterator<Item = &Poly> {
        let base = match &self.block {
            Block::Pointee(base) => Some(base),
            Block::Named(_) => None,
        };
        let ends = self.steps.iter().flat_map(|step| match step {
            Step::Index { low, high, .. } => [Some(low), (low != high).then_some(high)],
            Step::Field { .. } => [None, None],
        });
        base.into_iter().chain(ends.flatten())
    }

    pub fn map_polys(&self, mut change: impl FnMut(&Poly) -> Option<Poly>) -> Option<Self> {
        let block = match &self.block {
            Block::Pointee(base) => Block::Pointee(change(base)?),
            named => named.clone(),
        };
        let mut steps = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            steps.push(match step {
                Step::Index { low, high, length } if low == high => {
                    Step::index(change(low)?, *length)
                }
                Step::Index { low, high, length } => Step::Index {
                    low: change(low)?,
                    high: change(high)?,
                    length: *length,
                },
                Step::Field { .. } => step.clone(),
            });
        }
        Some(Self {
            block,
            steps,
            content: self.content,
        })
    }
}

impl Area {
    /// All that a pointer or a callee can reach.
    pub const EXPOSED: Self = Self {
        object: None,
        class: Class::Any,
    };

    /// Whether C, or else WP's typed model, lets the two overlap.
    pub fn may_overlap(self, other: Self, objects: &Objects) -> bool {
        let compatible = self.class.may_alias(other.class);
        match (self.object, other.object) {
            (Some(a), Some(b)) if a == b => compatible,
            (Some(a), Some(b)) => compatible && objects[a].is_confused_with(&objects[b]),
            (Some(object), None) | (None, Some(object)) => {
                let object = &objects[object];
                compatible && (object.is_exposed || object.kind == ObjectKind::VariableLength)
            }
            (None, None) => compatible,
        }
    }
}
