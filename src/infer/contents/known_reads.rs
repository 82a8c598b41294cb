//! The values of a loop's reads, where an earlier clause gives the cells as a polynomial of their index.

use crate::algebra::{Poly, Var};
use crate::infer::flow::{Definition, Flow, Kind, LoopSites, Version, VersionId};
use crate::infer::prover::{Effort, Prover};
use crate::ir::{Access, Binder, Compound, Formula, Relation, Terms};
use rustc_hash::FxHashMap;

/// The reads of one loop that are looked at, and the values that are tried for each.
const MAX_READS: usize = 8;
const MAX_VALUES: usize = 5;

/// For each read of the body that has one, its proved value.
pub fn known_reads(
    prover: &mut Prover,
    sites: &LoopSites,
    changing: &[Var],
    facts: &[Formula],
) -> FxHashMap<Var, Poly> {
    let mut known = FxHashMap::default();
    let Some(back) = &sites.back else {
        return known;
    };
    for read in reads(&mut prover.flow, sites, changing)
        .into_iter()
        .take(MAX_READS)
    {
        let Some(Compound::Read(_, place, _)) = prover.flow.compound(read).map(|it| (**it).clone())
        else {
            continue;
        };
        let mut values: Vec<Poly> = Vec::new();
        for fact in facts.iter().flat_map(Formula::conjuncts) {
            values.extend(
                value_by(&mut prover.flow, fact, &place).filter(|value| !values.contains(value)),
            );
        }
        let mut likeliest = values.into_iter().take(MAX_VALUES);
        let proved = likeliest.find(|value| {
            prover.holds(
                back.point,
                &Formula::equal(&Poly::var(read), value),
                Effort::Algebraic,
            )
        });
        known.extend(proved.map(|value| (read, value)));
    }
    known
}

/// The reads in the body's conditions, stores and new values.
fn reads(flow: &mut Flow, sites: &LoopSites, changing: &[Var]) -> Vec<Var> {
    let Some(back) = &sites.back else {
        return Vec::new();
    };
    let mut waiting: Vec<Poly> = changing
        .iter()
        .map(|&var| flow.read(&back.state, var))
        .collect();
    for point in &flow.points[sites.head.point..=back.point] {
        if let Kind::Condition(test, _) = &point.kind {
            waiting.extend(test.atoms().into_iter().map(|atom| atom.poly.clone()));
        }
    }
    for version in (sites.head.state.memory.index()..=back.state.memory.index()).map(VersionId::new)
    {
        if let Version::Store {
            value: Some(stored),
            ..
        } = &*flow.memory.versions[version]
        {
            waiting.push(stored.value.clone());
        }
    }
    let mut seen = Vec::new();
    while let Some(value) = waiting.pop() {
        for symbol in value.vars() {
            if seen.contains(&symbol) {
                continue;
            }
            seen.push(symbol);
            match flow.definition(symbol) {
                Definition::Choice(join, values) if *join > sites.head.point => {
                    waiting.extend(values.iter().cloned())
                }
                Definition::Wrap(value, _)
                | Definition::Quotient {
                    dividend: value, ..
                } => waiting.push(value.clone()),
                _ => {}
            }
        }
    }
    seen.retain(|&symbol| {
        flow.compound(symbol)
            .is_some_and(|it| matches!(**it, Compound::Read(..)))
    });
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
    let [cell] = equation
        .vars()
        .into_iter()
        .filter(|&symbol| is_read(symbol))
        .collect::<Vec<_>>()[..]
    else {
        return None;
    };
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
