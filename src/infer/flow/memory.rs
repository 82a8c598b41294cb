//! The versions of memory in a run, and which of them a read really depends on.

use super::{Flow, PointId};
use crate::algebra::{Poly, Var};
use crate::ir::{
    Access, Area, Block, Compound, LogicId, LoopId, ObjectId, ObjectKind, Scalar, Sort, Step, Terms,
};
use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;
use std::rc::Rc;

define_index_type! { pub struct VersionId = u32; }
define_index_type! { struct FootprintId = u32; }

/// The memory as the function starts.
pub const INITIAL: VersionId = VersionId::from_raw_unchecked(0);

/// The whole memory at one moment.
#[derive(Debug)]
pub enum Version {
    Initial,
    /// The place gets the value, or unknown contents if there is none.
    Store {
        before: VersionId,
        point: PointId,
        target: Access,
        value: Option<Scalar>,
    },
    /// Any number of places in the area get unknown contents.
    Scatter {
        before: VersionId,
        area: Area,
    },
    /// An object starts its life.
    Declare {
        before: VersionId,
        object: ObjectId,
    },
    /// Unknown code has run, which may write all that it can reach.
    Forget {
        before: VersionId,
    },
    /// WP forgets the heap here, and with it the variable-length arrays, which no callee can reach.
    ForgetAllocated {
        before: VersionId,
    },
    Join {
        point: PointId,
        arms: Vec<VersionId>,
    },
    /// At the head of a loop, which writes these areas. With no list it may write any.
    Head {
        before: VersionId,
        id: LoopId,
        written: Option<Rc<[Area]>>,
    },
}

#[derive(Debug, Default)]
pub struct Memory {
    pub versions: IndexVec<VersionId, Rc<Version>>,
    /// For each loop that has a `loop assigns`, the regions outside which it changes nothing.
    pub frames: FxHashMap<LoopId, Rc<[Access]>>,
    /// The `\separated` atoms that have been made so far.
    pub(super) separations: Vec<Var>,
    footprints: IndexVec<FootprintId, Rc<[Area]>>,

    views: FxHashMap<(VersionId, FootprintId), VersionId>,
}

impl Memory {
    pub fn add(&mut self, version: Version) -> VersionId {
        self.versions.push(Rc::new(version))
    }

    fn footprint(&mut self, areas: &[Area]) -> FootprintId {
        let known = self.footprints.position(|footprint| **footprint == *areas);
        known.unwrap_or_else(|| self.footprints.push(areas.into()))
    }
}

impl Flow {
    /// The earliest version that surely holds the same in this area.
    pub fn view(&mut self, version: VersionId, area: Area) -> VersionId {
        let footprint = self.memory.footprint(&[area]);
        self.view_of(version, footprint)
    }

    /// The earliest version in which a logic function surely has the same values.
    pub fn view_for(&mut self, version: VersionId, function: LogicId) -> VersionId {
        let footprint = self.memory.footprint(&self.dependencies[function].areas);
        self.view_of(version, footprint)
    }

    /// The value of a read. Stores that plainly hit or miss the place are followed at once; the
    /// prover's lemmas follow the others.
    pub(super) fn load(&mut self, mut version: VersionId, access: Access, sort: Sort) -> Poly {
        /// The stores that one read may pass here, which keeps a long function linear.
        const MAX_STORES_PASSED: usize = 16;
        let access = self.resolved_access(access);
        version = self.view(version, access.area());
        for _ in 0..MAX_STORES_PASSED {
            let Version::Store {
                before,
                target,
                value,
                ..
            } = &*self.memory.versions[version].clone()
            else {
                break;
            };
            if *target == access
                && let Some(value) = value.as_ref().and_then(|value| value.half(sort))
            {
                return value.clone();
            }
            if !self.is_plainly_apart(target, &access) {
                break;
            }
            version = self.view(*before, access.area());
        }
        self.atom(Compound::Read(version, access, sort))
    }

    /// The index of each integer that the function reads from a plain array.
    pub fn indices_read(&mut self) -> Vec<Poly> {
        let mut indices = Vec::new();
        for symbol in 0..self.symbols_of_run as Var {
            if !self.is_about_memory(symbol) {
                continue;
            }
            let read = self.linked(symbol).and_then(|read| read.as_var());
            if let Some(Compound::Read(_, place, Sort::Integer(_))) =
                self.compound(read.unwrap_or(symbol)).map(|it| &**it)
                && let Some(Step::Index { low, .. }) = place.steps.last()
            {
                indices.push(low.clone());
            }
        }
        indices
    }

    /// The same place through its object or record, if the pointer is known to be into that.
    pub fn resolved_access(&self, access: Access) -> Access {
        let Block::Pointee(base) = &access.block else {
            return access;
        };
        let Some((Compound::Address(start, _), offset)) = base
            .as_var()
            .and_then(|base| Some((&**self.compound(base)?, base + 1)))
        else {
            return access;
        };
        let Some((Step::Index { low, high, .. }, rest)) = access.steps.split_first() else {
            return access;
        };
        let [low, high] = [low, high].map(|end| end - &Poly::var(offset));
        let mut steps = start.steps.clone();
        match steps.last_mut() {
            Some(Step::Index {
                low: first,
                high: last,
                ..
            }) => (*first, *last) = (&*first + &low, &*last + &high),
            _ if low.is_zero() && high.is_zero() => {}
            _ => return access,
        }
        steps.extend_from_slice(rest);
        Access {
            block: start.block.clone(),
            steps,
            content: access.content,
        }
    }

    fn view_of(&mut self, version: VersionId, footprint: FootprintId) -> VersionId {
        let mut passed = Vec::new();
        let mut current = version;
        let view = loop {
            if let Some(&known) = self.memory.views.get(&(current, footprint)) {
                break known;
            }
            passed.push(current);
            match self.equal_earlier_version(current, footprint) {
                Some(earlier) => current = earlier,
                None => break current,
            }
        };
        self.memory.views.extend(
            passed
                .into_iter()
                .map(|version| ((version, footprint), view)),
        );
        view
    }

    fn equal_earlier_version(
        &mut self,
        version: VersionId,
        footprint: FootprintId,
    ) -> Option<VersionId> {
        let areas = &self.memory.footprints[footprint];
        let touches = |written: Area| {
            areas
                .iter()
                .any(|area| area.may_overlap(written, &self.objects))
        };
        let any_object =
            |test: &dyn Fn(Option<ObjectId>) -> bool| areas.iter().any(|area| test(area.object));
        let (before, is_changed) = match &*self.memory.versions[version].clone() {
            Version::Initial => return None,
            Version::Store { before, target, .. } => (*before, touches(target.area())),
            Version::Scatter { before, area } => (*before, touches(*area)),
            Version::Declare { before, object } => {
                (*before, any_object(&|own| own == Some(*object)))
            }
            Version::Forget { before } => (
                *before,
                any_object(&|own| own.is_none_or(|own| self.objects[own].is_exposed)),
            ),
            Version::ForgetAllocated { before } => (
                *before,
                any_object(&|own| {
                    own.is_some_and(|own| self.objects[own].kind == ObjectKind::VariableLength)
                }),
            ),
            Version::Head {
                before,
                written: Some(written),
                ..
            } => (*before, written.iter().copied().any(touches)),
            Version::Head {
                before,
                written: None,
                ..
            } => (*before, !areas.is_empty()),
            Version::Join { arms, .. } => {
                let first = self.view_of(arms[0], footprint);
                (
                    first,
                    arms[1..]
                        .iter()
                        .any(|&arm| self.view_of(arm, footprint) != first),
                )
            }
        };
        if is_changed { None } else { Some(before) }
    }
}
