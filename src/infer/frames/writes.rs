//! Each write of a loop, counted from an object or a pointer that a clause at its head can name.

use super::region::{Anchor, Indirection, Region};
use super::{Fallback, Frame, Listed, Scatter, listed_locations, with_linked_pointers};
use crate::algebra::{Poly, Var};
use crate::infer::flow::{Flow, PointId};
use crate::infer::vocabulary::Vocabulary;
use crate::ir::{
    Access, Block, Compound, Content, Elements, Function, Location, LoopId, Obstacle, Root, Sort,
    Step, Stmt, Storage, Terms,
};

/// A write, with its indices over symbols.
#[derive(Clone, Debug)]
pub struct Write {
    pub point: PointId,
    pub anchor: Anchor,
    pub steps: Vec<Step>,
    pub content: Content,
    pub indirection: Option<Indirection>,
    /// Whether the C names the object itself, rather than a pointer into it.
    pub is_direct: bool,
    /// Whether it goes through a pointer to scalars, which cannot straddle two elements.
    pub is_scalar: bool,
    pub fallback: Option<Fallback>,
    pub line: usize,
    /// Whether an inner loop may make it several times in one iteration of this one.
    pub is_repeated: bool,
    /// The same write, if the loop may be left after it without coming back to its head.
    pub last: Option<LastWrite>,
}

/// A write of the iteration that leaves a loop. A `loop assigns` speaks only of the loop's head, so
/// a range such as `a[0 .. i - 1]` need not hold it.
#[derive(Clone, Debug)]
pub struct LastWrite {
    pub point: PointId,
    /// Over symbols.
    pub listed: Listed,
    pub line: usize,
    is_repeated: bool,
}

/// When in an iteration a write happens.
#[derive(Clone, Copy)]
struct Timing {
    /// The loop may be left after it.
    is_last: bool,
    is_repeated: bool,
}

#[derive(Default)]
pub struct Writes {
    pub anchored: Vec<Write>,
    /// Those that no clause could name, whatever bounds are found.
    pub scattered: Vec<Scatter>,
}

/// All that a loop writes, in the order in which its clause lists it. `inner` holds the frames of the
/// loops directly inside: WP checks those, and of their stores only the ones on the way out.
pub fn all_writes(
    function: &Function,
    flow: &mut Flow,
    vocabulary: &Vocabulary<'_>,
    inner: &[(LoopId, Option<&Frame>)],
) -> Result<Writes, Obstacle> {
    let mut writes = own_writes(function, flow, vocabulary)?;
    for &(child, frame) in inner {
        let (source, head) = (&function.loops[child], flow.sites(child).head.clone());
        let timing = Timing {
            is_last: vocabulary.effects.last_loops.contains(&child),
            is_repeated: false,
        };
        writes
            .scattered
            .extend(frame.iter().flat_map(|it| it.scattered.iter().cloned()));
        for mut listed in listed_locations(source, frame, &mut flow.vars) {
            let mut is_known = true;
            listed.location = listed.location.map_polys(|poly| {
                let value = flow.evaluate(poly, &head.state, Some(child));
                is_known &= value.is_some();
                value.unwrap_or_default()
            });
            let write = anchored(function, flow, vocabulary, head.point, &listed, source.line);
            writes.add(flow, &listed, write, timing)?;
            if !is_known {
                let what = "starts an inner loop whose range this loop cannot name";
                return Err(Obstacle::new("unbounded-index", source.line, what));
            }
        }
        for last in frame.iter().flat_map(|it| &it.last_writes) {
            let write = anchored(
                function,
                flow,
                vocabulary,
                last.point,
                &last.listed,
                last.line,
            );
            let timing = Timing {
                is_repeated: last.is_repeated,
                ..timing
            };
            writes.add(flow, &last.listed, write, timing)?;
        }
    }
    let Writes {
        anchored,
        scattered,
    } = &mut writes;
    // A place behind a parameter stays, since the function's contract has to name it.
    anchored.retain(|write| {
        write.indirection.is_none()
            || !write
                .fallback
                .as_ref()
                .is_some_and(|it| it.is_among(scattered))
    });
    anchored.sort_by_key(|write| match write.anchor {
        Anchor::Object(object) => (!write.steps.is_empty(), false, object.raw()),
        Anchor::Pointer(var) => (true, true, var),
    });
    Ok(writes)
}

/// The stores that no inner loop accounts for. Fails on one that no clause can list.
pub fn own_writes(
    function: &Function,
    flow: &mut Flow,
    vocabulary: &Vocabulary<'_>,
) -> Result<Writes, Obstacle> {
    let mut writes = Writes::default();
    for at in &vocabulary.effects.stores {
        if let (Some((point, location)), Stmt::Store(store)) =
            (flow.stores.get(at).cloned(), &function.body[*at])
        {
            let listed = Listed {
                location,
                content: store.content,
                pointees: store.pointees.clone(),
            };
            let write = if store.is_scattered {
                let what = "calls a function whose writes are known only by their type";
                Err(Obstacle::new("call", store.line, what))
            } else {
                anchored(function, flow, vocabulary, point, &listed, store.line)
            };
            let timing = Timing {
                is_last: vocabulary.effects.last_stores.contains(at),
                is_repeated: vocabulary.effects.repeated_stores.contains(at),
            };
            writes.add(flow, &listed, write, timing)?;
        }
    }
    Ok(writes)
}

impl Writes {
    fn add(
        &mut self,
        flow: &Flow,
        listed: &Listed,
        write: Result<Option<Write>, Obstacle>,
        Timing {
            is_last,
            is_repeated,
        }: Timing,
    ) -> Result<(), Obstacle> {
        match write {
            Ok(None) => {}
            Ok(Some(write)) => {
                let last = is_last.then(|| LastWrite {
                    point: write.point,
                    listed: listed.clone(),
                    line: write.line,
                    is_repeated,
                });
                self.anchored.push(Write {
                    is_repeated,
                    last,
                    ..write
                });
            }
            Err(obstacle) => match fallback(flow, listed) {
                Some(fallback) => fallback.add_to(&mut self.scattered, &obstacle),
                None => return Err(obstacle),
            },
        }
        Ok(())
    }
}

fn fallback(flow: &Flow, listed: &Listed) -> Option<Fallback> {
    let Location { root, steps } = &listed.location;
    match root {
        Root::Pointer { base, .. } => Fallback::of(flow, base, steps, listed.pointees.as_ref()),
        Root::Object(_) => None,
    }
}

/// `None` for an object that lives only within one iteration.
fn anchored(
    function: &Function,
    flow: &mut Flow,
    vocabulary: &Vocabulary<'_>,
    point: PointId,
    listed: &Listed,
    line: usize,
) -> Result<Option<Write>, Obstacle> {
    let (location, content) = (&listed.location, listed.content);
    let mut fallback = fallback(flow, listed);
    let mut indirection = None;
    let to_scalars =
        |symbol: Var| flow.symbols[symbol as usize].sort == Sort::Offset(Elements::Scalars);
    let is_scalar = matches!(&location.root, Root::Pointer { offset, .. } if offset.occurrences().any(to_scalars));
    let (anchor, steps) = match &location.root {
        Root::Object(object) => (Anchor::Object(*object), location.steps.clone()),
        Root::Pointer {
            base,
            offset,
            source,
        } => {
            let mut behind =
                behind_pointer(flow, vocabulary, base, offset, *source, &location.steps);
            let target = Access::new(location, content);
            if behind.is_none()
                && let Some(found) =
                    through_memory(flow, vocabulary, target.clone()).or_else(|| {
                        let linked = with_linked_pointers(flow, &target);
                        through_memory(flow, vocabulary, linked)
                    })
            {
                (behind, indirection) = (Some((found.anchor, found.steps)), found.indirection);
                // The region is all of a union, which is no object of the member's type.
                if target.steps.len() < location.steps.len() {
                    fallback = None;
                }
            }
            behind.ok_or_else(|| {
                Obstacle::new(
                    "moving-pointer",
                    line,
                    "writes through a pointer that may point into another object each time",
                )
            })?
        }
    };
    match anchor {
        Anchor::Object(object) if vocabulary.effects.declared.contains(&object) => return Ok(None),
        Anchor::Object(object) if !vocabulary.can_name(object) => {
            let what = format!(
                "writes `{}`, which a clause on the loop cannot name",
                function.objects[object].name
            );
            return Err(Obstacle::new("unnameable", line, what));
        }
        _ => {}
    }
    match steps
        .iter()
        .any(|step| matches!(step, Step::Field { name: None, .. }))
    {
        true => Err(Obstacle::new(
            "unnameable",
            line,
            "writes a member that a clause cannot name",
        )),
        false => Ok(Some(Write {
            point,
            anchor,
            steps,
            content,
            indirection,
            is_direct: matches!(location.root, Root::Object(_)),
            is_scalar,
            fallback,
            line,
            is_repeated: false,
            last: None,
        })),
    }
}

/// The place of a store through the address of a part of an object, or through a pointer that is
/// read from memory which the loop leaves alone. Its indices are over symbols.
fn through_memory(flow: &mut Flow, vocabulary: &Vocabulary<'_>, target: Access) -> Option<Region> {
    let target = target.map_polys(|poly| Some(flow.plain(poly)))?;
    let Access {
        block,
        steps,
        content,
    } = flow.resolved_access(target);
    let base = match block {
        Block::Named(object) => {
            return Some(Region {
                anchor: Anchor::Object(object),
                steps,
                content,
                indirection: None,
                pointees: None,
            });
        }
        Block::Pointee(base) => base,
    };
    if let Some((anchor, steps)) =
        behind_pointer(flow, vocabulary, &base, &Poly::zero(), None, &steps)
    {
        return Some(Region {
            anchor,
            steps,
            content,
            indirection: None,
            pointees: None,
        });
    }
    let Compound::Read(version, holder, _) = &*flow.compound(base.as_var()?)?.clone() else {
        return None;
    };
    let Content::Scalar(sort, _) = holder.content else {
        return None;
    };
    let is_steady = *version == flow.view(vocabulary.sites.entry.state.memory, holder.area())
        && *version == flow.view(vocabulary.sites.head.state.memory, holder.area());
    let mut region = through_memory(flow, vocabulary, holder.clone())
        .filter(|region| is_steady && region.indirection.is_none())?;
    let offset = flow.intern(Compound::Read(*version, holder.clone(), sort))?;
    let (Step::Index { low, high, .. }, rest) = steps.split_first()? else {
        return None;
    };
    region.indirection = Some(Indirection {
        steps: region.steps.len(),
        content: holder.content,
    });
    region.steps.push(Step::Index {
        low: low - &offset,
        high: high - &offset,
        length: None,
    });
    region.steps.extend_from_slice(rest);
    Some(Region { content, ..region })
}

/// Counts the steps from a pointer that stays put, or from the object that it is known to be in.
fn behind_pointer(
    flow: &mut Flow,
    vocabulary: &Vocabulary<'_>,
    base: &Poly,
    offset: &Poly,
    source: Option<Var>,
    steps: &[Step],
) -> Option<(Anchor, Vec<Step>)> {
    let (Step::Index { low, high, .. }, rest) = steps.split_first()? else {
        return None;
    };
    let origin = flow.symbols[base.as_var()? as usize]
        .origin
        .filter(|&var| flow.vars[var].sort == Sort::Base)
        .map(|var| flow.vars.offset_of(var));
    let from = |flow: &mut Flow, pointer: Var| {
        let shift = offset - &vocabulary.value(flow, &Poly::var(pointer))?;
        Some((low + &shift, high + &shift))
    };
    let address = origin.and_then(|var| match &flow.vars[var].storage {
        Storage::Address(Location {
            root: Root::Object(object),
            steps,
        }) => Some((var, *object, steps.clone())),
        _ => None,
    });
    if let Some((var, object, mut path)) = address.filter(|address| {
        vocabulary.can_name(address.1) || vocabulary.effects.declared.contains(&address.1)
    }) {
        let (low, high) = from(flow, var)?;
        match path.last_mut() {
            Some(Step::Index { length, .. }) => {
                *path.last_mut()? = Step::Index {
                    low,
                    high,
                    length: *length,
                }
            }
            _ if flow.plain(&low).is_zero() && flow.plain(&high).is_zero() => {}
            _ => return None,
        }
        return Some((Anchor::Object(object), [&path, rest].concat()));
    }
    let mut pointers: Vec<Var> = source
        .into_iter()
        .chain(origin)
        .chain(
            vocabulary
                .constant
                .iter()
                .chain(&vocabulary.changing)
                .copied(),
        )
        .collect();
    pointers.retain(|&var| {
        flow.vars.is_pointer(var)
            && matches!(flow.vars[var].storage, Storage::Cell(..))
            && vocabulary.is_usable(&flow.vars, var)
            && flow.read(&vocabulary.sites.head.state, flow.vars.base_of(var)) == *base
    });
    let pointer = match *pointers.first()? {
        first if !vocabulary.effects.changes(first) => first,
        first => start_of(flow, vocabulary, first, &pointers, origin)?,
    };
    let (low, high) = from(flow, pointer)?;
    Some((
        Anchor::Pointer(pointer),
        [
            &[Step::Index {
                low,
                high,
                length: None,
            }],
            rest,
        ]
        .concat(),
    ))
}

/// The pointer from which the places of a moving one are counted: one of `pointers` that the loop
/// leaves alone and that it was set from, or else its own entry value. `origin` is the pointer that
/// first held the object. From any other, WP may fail to find the index of a structure's member.
fn start_of(
    flow: &mut Flow,
    vocabulary: &Vocabulary<'_>,
    moving: Var,
    pointers: &[Var],
    origin: Option<Var>,
) -> Option<Var> {
    let start = vocabulary.at_entry(&mut flow.vars, &Poly::var(moving))?;
    let mut entry_value = |pointer: Var| {
        let value = flow.read(&vocabulary.sites.entry.state, pointer);
        flow.plain(&value)
    };
    let first_place = entry_value(moving);
    let is_start = |&pointer: &Var| {
        if vocabulary.effects.changes(pointer) {
            return false;
        }
        if Some(pointer) != origin {
            return start.as_var() == Some(pointer);
        }
        let own_place = entry_value(pointer).as_var();
        start.mentions(pointer) || own_place.is_some_and(|it| first_place.mentions(it))
    };
    let unchanged = pointers.iter().copied().find(is_start);
    Some(unchanged.unwrap_or_else(|| flow.vars.at_loop_entry(moving)))
}
