//! The values of a loop's reads, where earlier clauses give the cells as a polynomial of their index.

use crate::algebra::ideal::Ideal;
use crate::algebra::{Poly, Var};
use crate::infer::flow::ROOT;
use crate::infer::flow::{Definition, Flow, Kind, LoopSites, PointId, Version, VersionId};
use crate::infer::limits;
use crate::infer::prover::{Effort, Prover};
use crate::ir::{Access, Binder, Compound, Formula, Relation, Terms};
use rustc_hash::FxHashMap;

/// For each read of the body that has one, its proved value.
pub fn known_reads(
    prover: &mut Prover,
    sites: &LoopSites,
    changing: &[Var],
    facts: &[Formula],
) -> FxHashMap<Var, Poly> {
    let mut known = FxHashMap::default();
    let settled = settled_values(prover, sites.entry.point);
    let facts = Vec::from_iter(facts.iter().flat_map(Formula::conjuncts));
    let reads = reads(&mut prover.flow, sites, changing);
    for (read, point) in prover.flow.cuts.first(&limits::KNOWN_READS, reads) {
        let Some(value) = value_of(prover, point, read, &facts, 0) else {
            continue;
        };
        let is_same_array =
            |symbol: Var| match (place_of(&prover.flow, symbol), place_of(&prover.flow, read)) {
                (Some((_, other)), Some((_, own))) => other.is_same_array(&own),
                _ => false,
            };
        // That a cell still holds its first value does not say what that is.
        if !value.occurrences().any(is_same_array) {
            known.insert(read, settled.reduce(&value).0);
        }
    }
    known
}

/// The value that was last stored to a place before a read, if no other array overlaps it.
pub fn last_stored(flow: &Flow, read: Var) -> Option<Poly> {
    let (mut version, place) = place_of(flow, read)?;
    loop {
        version = match &*flow.memory.versions[version] {
            Version::Store { target, value, .. } if *target == place => {
                return Some(value.as_ref()?.value.clone());
            }
            Version::Store { before, target, .. }
                if target.block != place.block || flow.is_plainly_apart(target, &place) =>
            {
                *before
            }
            Version::Head { before, id, .. }
                if flow
                    .memory
                    .frames
                    .get(id)?
                    .iter()
                    .all(|region| region.block != place.block) =>
            {
                *before
            }
            Version::Declare { before, .. } => *before,
            _ => return None,
        };
    }
}

/// A proved value for a read, from facts that are listed nearest first. The reads in that value
/// are replaced in turn.
fn value_of(
    prover: &mut Prover,
    point: PointId,
    read: Var,
    facts: &[&Formula],
    depth: usize,
) -> Option<Poly> {
    let (version, place) = place_of(&prover.flow, read)?;
    let mut guesses: Vec<(Poly, usize)> = Vec::new();
    for (at, fact) in facts.iter().enumerate() {
        let Some(value) = value_by(&mut prover.flow, fact, &place) else {
            continue;
        };
        let is_circular = |symbol: Var| {
            place_of(&prover.flow, symbol)
                .is_some_and(|(own, other)| own >= version && other.is_same_array(&place))
        };
        if !value.occurrences().any(is_circular) && guesses.iter().all(|it| it.0 != value) {
            guesses.push((value, at));
        }
    }
    // The value that reads the oldest memory leaves the least to be traced.
    guesses.sort_by_key(|(value, _)| {
        let reads = value
            .occurrences()
            .filter_map(|it| place_of(&prover.flow, it));
        reads.map(|(version, _)| version).max()
    });
    let guesses = prover.flow.cuts.first(&limits::VALUES_OF_READ, guesses);
    let is_proved = |(value, _): &(Poly, usize)| {
        prover.holds(
            point,
            &Formula::equal(&Poly::var(read), value),
            Effort::Contents,
        )
    };
    let (mut value, used) = guesses.into_iter().find(is_proved)?;
    // Any later fact could lead from an original back to its copy.
    let older = &facts[used + 1..];
    for inner in value.vars() {
        if prover.flow.cuts.has_room(&limits::READ_CHAIN, depth)
            && let Some(earlier) = value_of(prover, point, inner, older, depth + 1)
        {
            value = value.replace(inner, &earlier)?;
        }
    }
    Some(value)
}

fn place_of(flow: &Flow, symbol: Var) -> Option<(VersionId, Access)> {
    match &**flow.compound(symbol)? {
        Compound::Read(version, place, _) => Some((*version, place.clone())),
        _ => None,
    }
}

/// The equations that hold at a point, with those of the counters that have reached their limits.
fn settled_values(prover: &Prover, point: PointId) -> Ideal {
    let flow = &prover.flow;
    let facts = flow
        .chain(point, ROOT)
        .flat_map(|at| prover.facts_at(at))
        .flat_map(Formula::conjuncts);
    let (mut ideal, mut bounds) = (Ideal::default(), Vec::new());
    for fact in flow.cuts.first(&limits::SETTLED_FACTS, facts) {
        let Formula::Atom(atom) = fact else { continue };
        let poly = flow.plain(&atom.poly);
        if poly
            .occurrences()
            .any(|symbol| flow.compound(symbol).is_some())
        {
            continue;
        }
        match atom.relation {
            Relation::Zero => ideal.insert(&poly, 0),
            Relation::NonNegative if bounds.contains(&-&poly) => ideal.insert(&poly, 0),
            Relation::NonNegative => bounds.push(poly),
            Relation::NonZero => {}
        }
    }
    ideal
}

/// The reads in the body's conditions, stores and new values, each with a point where it is used.
fn reads(flow: &mut Flow, sites: &LoopSites, changing: &[Var]) -> Vec<(Var, PointId)> {
    let Some(back) = &sites.back else {
        return Vec::new();
    };
    let mut waiting: Vec<(Poly, PointId)> = changing
        .iter()
        .map(|&var| (flow.read(&back.state, var), back.point))
        .collect();
    for point in &flow.points[sites.head.point..=back.point] {
        if let Kind::Condition(test, _) = &point.kind {
            waiting.extend(
                test.atoms()
                    .into_iter()
                    .map(|atom| (atom.poly.clone(), point.parent)),
            );
        }
    }
    for version in (sites.head.state.memory.index()..=back.state.memory.index()).map(VersionId::new)
    {
        if let Version::Store {
            value: Some(stored),
            point,
            ..
        } = &*flow.memory.versions[version]
        {
            waiting.push((stored.value.clone(), *point));
        }
    }
    let mut seen: Vec<(Var, PointId)> = Vec::new();
    while let Some((value, point)) = waiting.pop() {
        for symbol in value.vars() {
            if seen.iter().any(|pair| pair.0 == symbol) {
                continue;
            }
            seen.push((symbol, point));
            match flow.definition(symbol) {
                Definition::Choice(join, values) if *join > sites.head.point => {
                    waiting.extend(values.iter().cloned().zip(flow.arms(*join).iter().copied()));
                }
                Definition::Wrap(value, _)
                | Definition::Quotient {
                    dividend: value, ..
                } => waiting.push((value.clone(), point)),
                _ => {}
            }
        }
    }
    seen.retain(|pair| place_of(flow, pair.0).is_some());
    seen
}

/// What a fact of the form `\forall k; ... ==> a[k] == P(k)` would make of a cell of `a`.
fn value_by(flow: &mut Flow, fact: &Formula, place: &Access) -> Option<Poly> {
    let Formula::Atom(atom) = fact else {
        return None;
    };
    let (truth, true) = flow.as_predicate(atom)? else {
        return None;
    };
    let Compound::Forall(_, body) = &*flow.compound(truth)?.clone() else {
        return None;
    };
    let equation = body.disjuncts().last()?.as_relation(Relation::Zero)?;
    let is_read = |symbol: Var| {
        flow.compound(symbol)
            .is_some_and(|it| matches!(**it, Compound::Read(..)))
            && flow.levels(symbol).free != 0
    };
    // Of several cells, the clause describes the one in the latest memory.
    let cells = equation
        .vars()
        .into_iter()
        .filter(|&symbol| is_read(symbol));
    let cell = cells.max_by_key(|&symbol| {
        place_of(flow, symbol).map(|(version, own)| (own.is_same_array(place), version))
    })?;
    let Compound::Read(_, pattern, _) = &**flow.compound(cell)? else {
        return None;
    };
    if !pattern.is_same_array(place) {
        return None;
    }
    let mut binding: Vec<(Binder, Poly)> = Vec::new();
    for (open, index) in pattern.indices().zip(place.indices()) {
        if let Some((symbol, binder)) = open
            .occurrences()
            .find_map(|symbol| Some((symbol, flow.binder(symbol)?)))
        {
            binding.push((binder, (open - index).solve_for(symbol)?));
        }
    }
    let value = flow.instantiate(&equation.solve_for(cell)?, &binding)?;
    (flow.levels_of(&value).free == 0).then_some(value)
}
