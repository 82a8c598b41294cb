//! When two places of a run are one, and when they are apart both in C and in WP's typed model.
//!
//! Each answer is a sufficient condition. Where neither holds, nothing is known.

use super::memory::INITIAL;
use super::{Definition, Flow};
use crate::algebra::Poly;
use crate::ir::range::{ends_before, lies_within};
use crate::ir::{Access, Block, Compound, Content, Formula, ObjectId, ObjectKind, Step, Terms};

impl Flow {
    /// That two single places are the same.
    pub fn same_place(&self, a: &Access, b: &Access) -> Formula {
        if !a.has_shape_of(b) || a.is_range() || b.is_range() {
            return Formula::FALSE;
        }
        Formula::all(a.polys().zip(b.polys()).map(|(a, b)| Formula::equal(a, b)))
    }

    /// That two regions share no byte.
    pub fn apart(&self, a: &Access, b: &Access) -> Formula {
        let mut cases = vec![self.apart_by_position(a, b), is_empty(a), is_empty(b)];
        // Between plain arrays of one type, `\separated` is itself a fact about positions.
        let separations = if are_comparable(a, b) {
            &[][..]
        } else {
            &self.memory.separations
        };
        for &separation in separations {
            let Some(Compound::Separated(first, second)) =
                self.compound(separation).map(|compound| &**compound)
            else {
                continue;
            };
            for (a, b) in [(a, b), (b, a)] {
                if a.block == first.block && b.block == second.block {
                    cases.push(Formula::all([
                        Formula::holds(Poly::var(separation)),
                        self.inside(a, first),
                        self.inside(b, second),
                    ]));
                }
            }
        }
        Formula::any(cases)
    }

    /// What `\separated` means, if positions say all of it.
    pub fn separation_meaning(&self, a: &Access, b: &Access) -> Option<Formula> {
        are_comparable(a, b).then(|| self.apart(a, b))
    }

    pub fn is_plainly_apart(&self, a: &Access, b: &Access) -> bool {
        let is_ruled_out =
            a.block != b.block && a.area().object.is_none() && b.area().object.is_none();
        !is_ruled_out && self.apart_by_position(a, b).is_true()
    }

    /// That all of `inner` is part of `outer`.
    pub fn inside(&self, inner: &Access, outer: &Access) -> Formula {
        let same_block = match (&inner.block, &outer.block) {
            (Block::Named(a), Block::Named(b)) if a == b => Formula::TRUE,
            (Block::Pointee(a), Block::Pointee(b)) if have_one_element_type(inner, outer) => {
                Formula::equal(a, b)
            }
            _ => return Formula::FALSE,
        };
        let rest = inner.steps.get(outer.steps.len()..);
        let Some(rest) = rest.filter(|rest| !rest.iter().any(Step::is_open_ended)) else {
            return Formula::FALSE;
        };
        let mut conditions = vec![same_block, within_bounds(rest)];
        for pair in inner.steps.iter().zip(&outer.steps) {
            match pair {
                (
                    Step::Index { low, high, .. },
                    Step::Index {
                        low: first,
                        high: last,
                        ..
                    },
                ) => {
                    conditions.push(lies_within((low, high), (first, last)));
                }
                (a, b) if a == b => {}
                _ => return Formula::FALSE,
            }
        }
        Formula::all(conditions)
    }

    fn apart_by_position(&self, a: &Access, b: &Access) -> Formula {
        if !a.area().may_overlap(b.area(), &self.objects) {
            return Formula::TRUE;
        }
        match (&a.block, &b.block) {
            // WP keeps an object whose address is not taken as a value, in which no index can stray.
            (Block::Named(x), Block::Named(y)) if x == y => {
                paths_part(a, b, self.objects[*x].is_addressed)
            }
            (Block::Named(_), Block::Named(_)) => Formula::FALSE,
            (Block::Named(object), Block::Pointee(base))
            | (Block::Pointee(base), Block::Named(object)) => {
                if self.is_younger(*object, base) {
                    Formula::TRUE
                } else {
                    Formula::FALSE
                }
            }
            (Block::Pointee(x), Block::Pointee(y)) => {
                // WP's pointers to records may straddle each other, unless one is a shift of the other.
                let is_aligned = x == y
                    || (a.has_shape_of(b) && a.indices().count() == 1 && is_single_cell(a, b));
                let by_path = if is_aligned && have_one_element_type(a, b) {
                    paths_part(a, b, true)
                } else {
                    Formula::FALSE
                };
                Formula::any([Formula::non_zero(x - y), by_path])
            }
        }
    }

    /// Whether a local object began its life after a pointer got its value.
    fn is_younger(&self, object: ObjectId, base: &Poly) -> bool {
        let is_local = matches!(
            self.objects[object].kind,
            ObjectKind::Automatic | ObjectKind::Parameter
        );
        let is_from_caller = base
            .as_var()
            .is_some_and(|base| match self.definition(base) {
                Definition::Start => true,
                Definition::Compound(compound) => matches!(**compound, Compound::Read(INITIAL, ..)),
                _ => false,
            });
        is_local && is_from_caller
    }
}

/// Whether both are runs of scalars of one type behind pointers.
fn are_comparable(a: &Access, b: &Access) -> bool {
    a.area().object.is_none()
        && a.steps.len() == 1
        && a.has_shape_of(b)
        && matches!(a.content, Content::Scalar(..))
}

/// Whether each element holds one scalar of the place, so that a different element is a different cell.
fn is_single_cell(a: &Access, b: &Access) -> bool {
    are_comparable(a, b)
        || (matches!(a.content, Content::Scalar(..)) && !a.is_range() && !b.is_range())
}

/// Whether two paths behind pointers count their first index in the same type.
fn have_one_element_type(a: &Access, b: &Access) -> bool {
    let element = |access: &Access| {
        let mut lengths = Vec::new();
        for step in access.steps.iter().skip(1) {
            match step {
                Step::Index { length, .. } => lengths.push(*length),
                Step::Field { record, .. } => return (lengths, Content::Record(*record)),
            }
        }
        (lengths, access.content)
    };
    let (a, b) = (element(a), element(b));
    a == b && a.1 != Content::Unknown && !a.0.contains(&None)
}

/// That two paths from one start part ways. In flat memory that takes each inner index to stay in
/// its array.
fn paths_part(a: &Access, b: &Access, is_flat: bool) -> Formula {
    let inner = [a, b].map(|access| access.steps.get(1..).unwrap_or_default());
    let runs_on = inner
        .iter()
        .any(|steps| steps.iter().any(Step::is_open_ended));
    let mut cases = Vec::new();
    for (at, pair) in a.steps.iter().zip(&b.steps).enumerate() {
        match pair {
            (Step::Index { .. }, Step::Index { .. }) if runs_on && at == 0 => {}
            (
                Step::Index { low, high, .. },
                Step::Index {
                    low: first,
                    high: last,
                    ..
                },
            ) => {
                cases.extend([ends_before(high, first), ends_before(last, low)]);
            }
            (Step::Field { position: x, .. }, Step::Field { position: y, .. }) if x == y => {}
            (Step::Field { .. }, Step::Field { .. }) => {
                let same_record = || {
                    a.indices()
                        .zip(b.indices())
                        .take(1)
                        .map(|(x, y)| Formula::equal(x, y))
                };
                cases.push(if runs_on {
                    Formula::all(same_record())
                } else {
                    Formula::TRUE
                });
                break;
            }
            _ => break,
        }
    }
    let in_bounds = if is_flat {
        Formula::all(inner.map(within_bounds))
    } else {
        Formula::TRUE
    };
    Formula::all([Formula::any(cases), in_bounds])
}

/// That each index of some steps is inside its array.
pub fn within_bounds(steps: &[Step]) -> Formula {
    let mut conditions = Vec::new();
    for step in steps {
        if let Step::Index { low, high, length } = step {
            conditions.push(Formula::non_negative(low.clone()));
            conditions.extend(length.map(|length| Formula::less(high, &Poly::constant(length))));
        }
    }
    Formula::all(conditions)
}

pub fn is_empty(region: &Access) -> Formula {
    Formula::any(region.steps.iter().map(|step| match step {
        Step::Index { low, high, .. } if low != high => ends_before(high, low),
        _ => Formula::FALSE,
    }))
}
