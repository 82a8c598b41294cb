//! `assigns`: each write of a helper, as a location over the state in which it starts.

use super::limits::upper_guesses;
use super::names::{Names, Rooted};
use super::{LoopFrame, holds, obstacles};
use crate::algebra::Poly;
use crate::infer::flow::{Definition, Flow, PointId};
use crate::infer::frames::{
    greatest_by_types, has_bit_result, listed_locations, with_linked_pointers,
};
use crate::infer::prover::{Effort, Prover};
use crate::ir::{
    Access, Block, Cause, Content, Formula, Function, Location, LoopId, ObjectKind, Root, Step,
    Stmt,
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
    line: usize,
}

/// The text of each location.
pub fn locations(
    function: &Function,
    prover: &mut Prover,
    names: &mut Names<'_>,
    loops: &IndexVec<LoopId, LoopFrame<'_>>,
) -> Result<Vec<String>, Cause> {
    let unframed = loops.iter().find_map(|it| it.unframed.cloned());
    if let Some(cause) = obstacles(function).into_iter().next().or(unframed) {
        return Err(cause);
    }
    let mut regions: Vec<Rooted> = Vec::new();
    for write in writes(function, &mut prover.flow, loops)? {
        let places =
            targets(&mut prover.flow, &write.place).ok_or_else(|| unfollowed(write.line))?;
        for place in places {
            if let Block::Named(object) = place.block
                && function.objects[object].kind != ObjectKind::Static
            {
                continue;
            }
            add(
                &mut regions,
                region(function, prover, names, &write, &place)?,
            );
        }
        if regions.len() > MAX_LOCATIONS {
            let what = format!("the store that takes the list past {MAX_LOCATIONS} locations");
            return Err(cause("work-limit", what, write.line));
        }
    }
    regions.sort_by_key(|region| (region.through_pointer, !region.steps.is_empty()));
    Ok(regions
        .iter()
        .filter_map(|it| names.place_text(it))
        .collect())
}

/// WP takes a loop to write all that its `loop assigns` lists, so those regions count as writes.
fn writes(
    function: &Function,
    flow: &mut Flow,
    loops: &IndexVec<LoopId, LoopFrame<'_>>,
) -> Result<Vec<Write>, Cause> {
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
                for (location, content) in listed_locations(source, own.frame, &mut flow.vars) {
                    let place = whole_access(&location, content)
                        .map_polys(|poly| flow.evaluate(poly, &sites.head.state, Some(*id)));
                    writes.push(Write {
                        point: sites.head.point,
                        place: place.ok_or_else(|| unfollowed(source.line))?,
                        is_direct: matches!(location.root, Root::Object(_)),
                        line: source.line,
                    });
                }
            }
            Stmt::Store(store) if !accounted.contains(&at) => {
                if let Some((point, location)) = flow.stores.get(&at) {
                    writes.push(Write {
                        point: *point,
                        place: whole_access(location, store.content),
                        is_direct: matches!(location.root, Root::Object(_)),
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
) -> Result<Rooted, Cause> {
    let Some(mut region) = names.rooted(&mut prover.flow, place) else {
        let Block::Named(object) = place.block else {
            return Err(unfollowed(write.line));
        };
        let name = &function.objects[object].name;
        let what = format!("the store to `{name}`, which a contract cannot name,");
        return Err(cause("unnameable", what, write.line));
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
            let what = "the store to an index with no known bounds";
            return Err(cause("unbounded-index", what.to_owned(), write.line));
        };
        (*low, *high) = (-&first, last);
    }
    if names.place_text(&region).is_none() {
        let what = "the store to a member that a contract cannot name";
        return Err(cause("unnameable", what.to_owned(), write.line));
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

/// Adds a region, and joins it with one that it covers, is covered by, or continues.
fn add(regions: &mut Vec<Rooted>, mut new: Rooted) {
    let mut position = None;
    while let Some((at, joined)) = regions
        .iter()
        .enumerate()
        .find_map(|(at, old)| Some((at, join(old, &new)?)))
    {
        regions.remove(at);
        position = Some(position.map_or(at, |earlier: usize| earlier.min(at)));
        new = joined;
    }
    regions.insert(position.unwrap_or(regions.len()), new);
}

/// The union of two regions, if one location can name it.
fn join(a: &Rooted, b: &Rooted) -> Option<Rooted> {
    if (&a.root, a.through_pointer) != (&b.root, b.through_pointer) {
        return None;
    }
    let shared = a
        .steps
        .iter()
        .zip(&b.steps)
        .take_while(|pair| pair.0 == pair.1)
        .count();
    for (whole, part) in [(a, b), (b, a)] {
        if whole.steps.len() == shared && part.steps[shared..].iter().all(is_surely_inside) {
            return Some(whole.clone());
        }
    }
    let (
        Step::Index { low, high, length },
        Step::Index {
            low: first,
            high: last,
            ..
        },
    ) = (a.steps.get(shared)?, b.steps.get(shared)?)
    else {
        return None;
    };
    if !a.through_pointer && shared == 0 && a.steps[1..] == b.steps[1..] {
        // A store to a named array stays inside it.
        let whole = length.map(|length| (Poly::zero(), Poly::constant(length - 1)));
        for (region, ends) in [(a, (low, high)), (b, (first, last))] {
            if whole.as_ref().is_some_and(|it| (&it.0, &it.1) == ends) {
                return Some(region.clone());
            }
        }
    }
    let exceeds = |x: &Poly, y: &Poly| (x - y).as_integer();
    let (below, above) = (exceeds(low, first)?, exceeds(last, high)?);
    let is_nested = below.signum() * above.signum() >= 0;
    let meet = exceeds(first, high)
        .zip(exceeds(low, last))
        .is_some_and(|gaps| gaps.0 <= 1 && gaps.1 <= 1);
    if a.steps[shared + 1..] != b.steps[shared + 1..] || !(is_nested || meet) {
        return None;
    }
    let mut joined = a.clone();
    joined.steps[shared] = Step::Index {
        low: if below > 0 { first } else { low }.clone(),
        high: if above > 0 { last } else { high }.clone(),
        length: *length,
    };
    Some(joined)
}

/// Whether WP sees at once that the step stays inside what it starts from.
fn is_surely_inside(step: &Step) -> bool {
    let Step::Index { low, high, length } = step else {
        return true;
    };
    match (low.as_integer(), high.as_integer(), length) {
        (Some(low), Some(high), Some(length)) => 0 <= low && high < *length,
        _ => false,
    }
}

fn unfollowed(line: usize) -> Cause {
    let what = "the store through a pointer that no contract can follow";
    cause("moving-pointer", what.to_owned(), line)
}

fn cause(code: &'static str, what: String, line: usize) -> Cause {
    Cause {
        code,
        what: what.into(),
        line,
    }
}
