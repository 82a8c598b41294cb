//! Reads in a run, each traced back through the stores to the last one that hit its place.

use super::Evaluator;
use super::control::Time;
use crate::algebra::Rational;
use crate::infer::flow::{INITIAL, PointId, Version, VersionId};
use crate::ir::{Access, Block, ObjectId, Sort, Step};
use smallvec::SmallVec;

/// A place in a run: its object, and then the index or the member at each step.
type Path = SmallVec<[i128; 4]>;

impl Evaluator<'_> {
    pub(super) fn read(
        &mut self,
        mut version: VersionId,
        access: &Access,
        sort: Sort,
        mut time: Time,
    ) -> Option<Rational> {
        let path = self.path(access, time)?;
        loop {
            self.step()?;
            version = match &*self.flow.memory.versions[version].clone() {
                Version::Initial if version == INITIAL => return self.run.cell(&path, sort),
                Version::Declare { object, .. } if path[0] == number_of(*object) => {
                    return self.run.cell(&path, sort);
                }
                Version::Store {
                    point,
                    target,
                    value,
                    ..
                } if self.covers(target, &path, time)? => {
                    return match value {
                        Some(value) if target.content == access.content => {
                            self.value(value.half(sort)?, time)
                        }
                        Some(_) => None,
                        None => self.promised_cell(*point, &path, sort, time),
                    };
                }
                Version::Store { before, .. }
                | Version::Declare { before, .. }
                | Version::ForgetAllocated { before } => *before,
                Version::Join { point, arms } => arms[self.arm_taken(*point, time)?],
                Version::Head { id, .. } => {
                    let (state, earlier) = self.before_head(*id, time)?;
                    time = earlier;
                    state.memory
                }
                Version::Initial | Version::Scatter { .. } | Version::Forget { .. } => return None,
            };
        }
    }

    /// Whether two regions lie in different objects. Within one, the run does not say.
    pub(super) fn are_separated(&mut self, a: &Access, b: &Access, time: Time) -> Option<bool> {
        (self.object(a, time)? != self.object(b, time)?).then_some(true)
    }

    /// What the `ensures` clause of the call at a point says that a cell holds.
    fn promised_cell(
        &mut self,
        call: PointId,
        path: &Path,
        sort: Sort,
        time: Time,
    ) -> Option<Rational> {
        for promise in self.promises.cells.get(&call)? {
            if promise.sort == sort && self.path(&promise.place, time)? == *path {
                return self.value(&promise.value, time);
            }
        }
        None
    }

    fn object(&mut self, access: &Access, time: Time) -> Option<i128> {
        match &access.block {
            Block::Named(object) => Some(number_of(*object)),
            Block::Pointee(base) => self.integer(base, time),
        }
    }

    fn path(&mut self, access: &Access, time: Time) -> Option<Path> {
        let mut path = Path::from_slice(&[self.object(access, time)?]);
        for step in &access.steps {
            path.push(match step {
                Step::Index { low, .. } => self.integer(low, time)?,
                Step::Field { position, .. } => *position as i128,
            });
        }
        Some(path)
    }

    /// Whether a store writes the place, or something that holds it.
    fn covers(&mut self, target: &Access, path: &Path, time: Time) -> Option<bool> {
        if self.object(target, time)? != path[0] {
            return Some(false);
        }
        for (step, &own) in target.steps.iter().zip(&path[1..]) {
            let is_shared = match step {
                Step::Index { low, high, .. } if low == high => self.integer(low, time)? == own,
                Step::Index { low, high, .. } => {
                    (self.integer(low, time)?..=self.integer(high, time)?).contains(&own)
                }
                Step::Field { position, .. } => *position as i128 == own,
            };
            if !is_shared {
                return Some(false);
            }
        }
        Some(true)
    }
}

/// Named objects have negative numbers, and the objects behind pointers positive ones.
fn number_of(object: ObjectId) -> i128 {
    -1 - object.index() as i128
}
