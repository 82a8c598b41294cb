//! `assigns`: each write of a helper, as a location over the state in which it starts.

use super::limits::upper_guesses;
use super::names::{Names, Rooted};
use super::{LoopFrame, holds, obstacles, sets, union};
use crate::algebra::Poly;
use crate::infer::flow::{Definition, Flow, PointId};
use crate::infer::frames::{
    Fallback, LastWrite, Listed, Scatter, greatest_by_types, has_bit_result, listed_locations,
    with_linked_pointers,
};
use crate::infer::prover::{Effort, Prover};
use crate::ir::{
    Access, Block, Content, ContractScope, Formula, Function, Location, LoopId, ObjectKind,
    Obstacle, Pointees, Root, Step, Stmt,
};
use index_vec::IndexVec;
use rustc_hash::FxHashSet;

/// A longer list would help no reader, and each caller would repeat it.
const MAX_LOCATIONS: usize = 48;
/// The pointers that one store may go through, on different paths.
const MAX_TARGETS: usize = 16;

struct Write {
    point: PointId,
    /// Over symbols. Unlike other accesses, it keeps the members of unions.
    place: Access,
    /// Whether the C names the object itself, rather than a pointer into it.
    is_direct: bool,
    pointees: Option<Pointees>,
    line: usize,
}

impl From<&LastWrite> for Write {
    fn from(last: &LastWrite) -> Self {
        let listed = &last.listed;
        Self {
            point: last.point,
            place: whole_access(&listed.location, listed.content),
            is_direct: matches!(listed.location.root, Root::Object(_)),
            pointees: listed.pointees.clone(),
            line: last.line,
        }
    }
}

/// One place that a write may go to.
struct Target {
    region: Result<Rooted, Obstacle>,
    fallback: Option<Fallback>,
    /// Whether it is in a variable, or directly behind a parameter.
    is_near: bool,
    /// Whether it is also the same part of that in every call.
    is_fixed: bool,
    line: usize,
}

/// The text of each location.
pub fn locations(
    function: &Function,
    scope: &ContractScope,
    prover: &mut Prover,
    names: &mut Names<'_>,
    loops: &IndexVec<LoopId, LoopFrame<'_>>,
) -> Result<Vec<String>, Obstacle> {
    let unframed = loops.iter().find_map(|it| it.unframed.cloned());
    if let Some(obstacle) = obstacles(function).into_iter().next().or(unframed) {
        return Err(obstacle);
    }
    let mut all = Vec::new();
    for write in writes(function, &mut prover.flow, loops)? {
        let whole = || vec![write.place.clone()];
        for place in targets(&mut prover.flow, &write.place).unwrap_or_else(whole) {
            let is_local = matches!(place.block, Block::Named(object) if function.objects[object].kind != ObjectKind::Static);
            if !is_local {
                all.push(target(function, prover, names, &write, &place));
            }
        }
    }
    let frames = loops.iter().filter_map(|it| it.frame);
    let of_loops = Vec::from_iter(frames.flat_map(|it| it.scattered.iter().cloned()));
    let list = |is_coarse| list(function, &prover.flow, names, &all, &of_loops, is_coarse);
    match list(scope.is_coarse) {
        Err(obstacle) if obstacle.code == "work-limit" => list(true),
        list => list,
    }
}

fn target(
    function: &Function,
    prover: &mut Prover,
    names: &mut Names<'_>,
    write: &Write,
    place: &Access,
) -> Target {
    let region = region(function, prover, names, write, place);
    let flow = &prover.flow;
    let (base, is_near) = match &place.block {
        Block::Pointee(base) => (
            base.clone(),
            sets::parameter_with_base(function, flow, base).is_some(),
        ),
        Block::Named(_) => (Poly::zero(), true),
    };
    let is_fixed = |region: &Rooted| {
        let is_constant = |step: &Step| match step {
            Step::Index { low, high, .. } => low.is_constant() && high.is_constant(),
            Step::Field { .. } => true,
        };
        !region.through_pointer
            || (region.steps[0].fixed_index() == Some(0) && region.steps.iter().all(is_constant))
    };
    Target {
        is_fixed: is_near && region.as_ref().is_ok_and(is_fixed),
        region,
        fallback: Fallback::of(flow, &base, &write.place.steps, write.pointees.as_ref()),
        is_near,
        line: write.line,
    }
}

/// The regions, and then the sets for the targets that have none or are to be listed coarsely.
fn list(
    function: &Function,
    flow: &Flow,
    names: &Names<'_>,
    targets: &[Target],
    of_loops: &[Scatter],
    is_coarse: bool,
) -> Result<Vec<String>, Obstacle> {
    let (mut named, mut own) = (Vec::new(), Vec::new());
    for target in targets {
        match (&target.region, &target.fallback) {
            (Ok(_), Some(fallback)) if is_coarse && !target.is_fixed => {
                fallback.add_to(&mut own, &unfollowed(target.line));
            }
            (Ok(region), _) => named.push((region, target)),
            (Err(obstacle), Some(fallback)) => fallback.add_to(&mut own, obstacle),
            (Err(obstacle), None) => return Err(obstacle.clone()),
        }
    }
    let sets = sets::texts(function, flow, names, of_loops, &own)?;
    own.retain(|set| sets::fixed_parameter(function, flow, &set.base).is_none());
    own.extend_from_slice(of_loops);
    let mut regions: Vec<Rooted> = Vec::new();
    for (region, target) in named {
        if target.is_near || !target.fallback.as_ref().is_some_and(|it| it.is_among(&own)) {
            union::add(&mut regions, region.clone());
        }
        if regions.len() > MAX_LOCATIONS {
            let what = format!("takes the list of what it writes past {MAX_LOCATIONS} locations");
            return Err(Obstacle::new("work-limit", target.line, what));
        }
    }
    regions.sort_by_key(|region| (region.through_pointer, !region.steps.is_empty()));
    let regions = regions.iter().filter_map(|it| names.place_text(it));
    Ok(regions.chain(sets).collect())
}

/// WP takes a loop to write all that its `loop assigns` lists, so those regions count as writes,
/// beside the stores on the way out of the loop.
fn writes(
    function: &Function,
    flow: &mut Flow,
    loops: &IndexVec<LoopId, LoopFrame<'_>>,
) -> Result<Vec<Write>, Obstacle> {
    let (mut writes, mut accounted) = (Vec::new(), FxHashSet::<usize>::default());
    for (at, statement) in function.body.iter().enumerate() {
        match statement {
            Stmt::LoopStart(id) => {
                let (source, own) = (&function.loops[*id], &loops[*id]);
                if own.frame.is_some() {
                    accounted.extend(own.stores);
                }
                let is_covered = source.parent.is_some_and(|it| loops[it].frame.is_some());
                let (Some(sites), false) = (flow.loops[*id].clone(), is_covered) else {
                    continue;
                };
                for Listed {
                    location,
                    content,
                    pointees,
                } in listed_locations(source, own.frame, &mut flow.vars)
                {
                    let place = whole_access(&location, content)
                        .map_polys(|poly| flow.evaluate(poly, &sites.head.state, Some(*id)));
                    writes.push(Write {
                        point: sites.head.point,
                        place: place.ok_or_else(|| unfollowed(source.line))?,
                        is_direct: matches!(location.root, Root::Object(_)),
                        pointees,
                        line: source.line,
                    });
                }
                let last_writes = own.frame.iter().flat_map(|it| &it.last_writes);
                writes.extend(last_writes.map(Write::from));
            }
            Stmt::Store(store) if !accounted.contains(&at) => {
                if let Some((point, location)) = flow.stores.get(&at) {
                    writes.push(Write {
                        point: *point,
                        place: whole_access(location, store.content),
                        is_direct: matches!(location.root, Root::Object(_)),
                        pointees: store.pointees.clone(),
                        line: store.line,
                    });
                }
            }
            _ => {}
        }
    }
    Ok(writes)
}

fn whole_access(location: &Location, content: Content) -> Access {
    let mut access = Access::new(location, content);
    access
        .steps
        .extend_from_slice(&location.steps[access.steps.len()..]);
    access
}

/// The place on each path that gives its pointer another object. The null pointer is left out.
fn targets(flow: &mut Flow, place: &Access) -> Option<Vec<Access>> {
    let (mut targets, mut waiting) = (Vec::new(), vec![place.clone()]);
    let mut seen = FxHashSet::default();
    while let Some(place) = waiting.pop() {
        let place = with_linked_pointers(flow, &place);
        if !seen.insert(place.clone()) {
            continue;
        }
        if seen.len() > MAX_TARGETS {
            return None;
        }
        match &place.block {
            Block::Pointee(base) if base.is_zero() => {}
            Block::Pointee(base) => match *flow.definition(base.as_var()?) {
                Definition::Choice(join, _) => {
                    for arm in (0..flow.arms(join).len()).rev() {
                        waiting.push(place.map_polys(|poly| flow.through_arm(poly, join, arm))?);
                    }
                }
                _ => targets.push(place),
            },
            Block::Named(_) => targets.push(place),
        }
    }
    Some(targets)
}

/// A region around the place, with its steps over the terms of `names`.
fn region(
    function: &Function,
    prover: &mut Prover,
    names: &mut Names<'_>,
    write: &Write,
    place: &Access,
) -> Result<Rooted, Obstacle> {
    let Some(mut region) = names.rooted(&mut prover.flow, place) else {
        let Block::Named(object) = place.block else {
            return Err(unfollowed(write.line));
        };
        let name = &function.objects[object].name;
        let what = format!("writes `{name}`, which a contract cannot name");
        return Err(Obstacle::new("unnameable", write.line, what));
    };
    // WP knows that a store to a named array stays inside it, unless a pointer may reach its record.
    let is_exposed =
        matches!(place.block, Block::Named(object) if function.objects[object].is_exposed);
    let mut is_named_array = !region.through_pointer;
    for (at, step) in region.steps.iter_mut().enumerate() {
        let Step::Index { low, high, length } = step else {
            is_named_array &= !is_exposed;
            continue;
        };
        let stays_inside = is_named_array && (at == 0 || (write.is_direct && low == high));
        let mut end = |value: Poly, limit: Option<i128>| {
            upper_bound(prover, names, write.point, &value, limit, stays_inside)
        };
        let first = end(-&*low, length.map(|_| 0));
        let last = end(high.clone(), length.map(|length| length - 1));
        let (Some(first), Some(last)) = (first, last) else {
            let what = "writes at an index for which no bounds were found";
            return Err(Obstacle::new("unbounded-index", write.line, what));
        };
        (*low, *high) = (-&first, last);
    }
    if names.place_text(&region).is_none() {
        let what = "writes a member that a contract cannot name";
        return Err(Obstacle::new("unnameable", write.line, what));
    }
    Ok(region)
}

/// The best upper bound of an index, over terms. `limit` is the one that its array gives.
fn upper_bound(
    prover: &mut Prover,
    names: &mut Names<'_>,
    point: PointId,
    value: &Poly,
    limit: Option<i128>,
    stays_inside: bool,
) -> Option<Poly> {
    if let Some(exact) = names.value(&mut prover.flow, value) {
        return Some(exact);
    }
    let is_bound =
        |prover: &mut Prover, bound: &Poly| holds(prover, point, &Formula::at_most(value, bound));
    let limit = limit.map(Poly::constant);
    if has_bit_result(&prover.flow, value) {
        return if stays_inside { limit } else { None };
    }
    if let Some(limit) = &limit
        && (stays_inside || is_bound(prover, limit))
    {
        return Some(limit.clone());
    }
    for guess in upper_guesses(prover, names, point, value) {
        if is_bound(prover, &guess) {
            let tighter = guess.plus(-1);
            let best = if is_bound(prover, &tighter) {
                tighter
            } else {
                guess
            };
            return names.value(&mut prover.flow, &best);
        }
    }
    let widest = greatest_by_types(&prover.flow, value)?;
    let fits = prover.holds(point, &Formula::at_most(value, &widest), Effort::Thorough);
    fits.then_some(widest)
}

fn unfollowed(line: usize) -> Obstacle {
    let what = "writes through a pointer that a contract cannot name";
    Obstacle::new("moving-pointer", line, what)
}
