//! The equalities that hold only from the entry state, or only together.
//!
//! They are the polynomials that vanish on every state that the bodies reach. We run the bodies
//! modulo a prime from random parameters, take the ideal of those states, and lift it to the
//! rationals. It makes no difference here if an eigenvalue is irrational or a parameter.

use super::elevate::Level;
use super::system::System;
use crate::algebra::modular::{Field, Sparse, Stream, lift};
use crate::algebra::vanishing::{Ranked, Reach, evaluate, vanishing_ideal};
use crate::algebra::{Monomial, Poly, Var};

/// The most monomials that may be independent, without and with a degree that was asked for.
const MAX_AUTOMATIC: usize = 70;
const MAX_REQUESTED: usize = 500;
const MAX_PRIMES: usize = 3;
/// The states that are drawn for each one that is used. The others test the result.
const SPARE_STATES: usize = 3;

type Modular = Vec<(Monomial, u64)>;

pub fn vanishing(
    system: &System,
    vars: &[Var],
    level: Level,
    is_requested: bool,
    work: &mut usize,
) -> Vec<Poly> {
    let all = [&system.parameters(vars, true, level), vars].concat();
    let reach = Reach {
        max_weight: level.max_weight.unwrap_or(u32::MAX),
        max_degree: level.max_degree,
    };
    let limit = if is_requested {
        MAX_REQUESTED
    } else {
        MAX_AUTOMATIC
    };
    let Some(monomials) = system
        .order
        .monomials(&all, reach.max_weight, reach.max_degree, limit)
    else {
        return Vec::new();
    };
    let count = monomials.len();
    *work += count * count * (1 + count / 32);
    let image = |field: Field| {
        let states = reachable_states(
            system,
            field,
            SPARE_STATES * (count + 4),
            level.max_degree as usize,
        )?;
        let mut sample: Vec<Vec<u64>> = states.iter().step_by(SPARE_STATES).cloned().collect();
        for _ in 0..4 {
            let (basis, _) = vanishing_ideal(field, &sample, &all, &system.order, reach, count);
            let is_broken =
                |state: &&Vec<u64>| basis.iter().any(|poly| value_at(field, poly, state) != 0);
            let before = sample.len();
            sample.extend(states.iter().filter(is_broken).take(count).cloned());
            if sample.len() == before {
                return Some(basis);
            }
        }
        None
    };
    let basis = lift(MAX_PRIMES, image, |_| true).unwrap_or_default();
    basis
        .into_iter()
        .map(|terms| {
            Poly::from_terms(
                terms
                    .into_iter()
                    .map(|((_, monomial), value)| (monomial, value)),
            )
        })
        .collect()
}

fn value_at(field: Field, poly: &Sparse<Ranked, u64>, state: &[u64]) -> u64 {
    poly.iter().fold(0, |sum, ((_, monomial), factor)| {
        field.mul_add(*factor, evaluate(field, monomial, state), sum)
    })
}

/// States from many short runs and one long one. Each run draws its own parameters.
fn reachable_states(
    system: &System,
    field: Field,
    count: usize,
    degree: usize,
) -> Option<Vec<Vec<u64>>> {
    let embed = |poly: &Poly| {
        poly.terms()
            .iter()
            .map(|(m, c)| Some((m.clone(), field.embed(c)?)))
            .collect::<Option<Modular>>()
    };
    let embed_all = |value: &dyn Fn(Var) -> Option<Modular>| {
        system
            .live
            .iter()
            .map(|&var| value(var))
            .collect::<Option<Vec<_>>>()
    };
    let entry = embed_all(&|var| embed(system.entry(var)?))?;
    let bodies = system
        .bodies
        .iter()
        .map(|body| embed_all(&|var| embed(system.value(body, var)?)))
        .collect::<Option<Vec<_>>>()?;
    let mut stream = Stream::default();
    let mut state = vec![0; system.names.len()];
    let assign = |state: &mut Vec<u64>, values: &[Modular]| {
        let value = |poly: &Modular| {
            poly.iter().fold(0, |sum, (m, c)| {
                field.mul_add(*c, evaluate(field, m, state), sum)
            })
        };
        let values: Vec<u64> = values.iter().map(value).collect();
        system
            .live
            .iter()
            .zip(values)
            .for_each(|(&var, value)| state[var as usize] = value);
    };
    let is_one_orbit = system.changing.start == 0
        && system.changing.end as usize == state.len()
        && bodies.len() == 1;
    let mut states = Vec::with_capacity(count);
    while states.len() < count {
        state[..system.changing.start as usize].fill_with(|| stream.below(field.prime));
        assign(&mut state, &entry);
        let (steps, recorded) = match states.len() {
            _ if is_one_orbit => (count, count),
            0 => (count / 4, count / 4),
            _ => (stream.below(4 * degree as u64 + 10) as usize, 2),
        };
        states.extend((stream.below(3) == 0 || states.is_empty()).then(|| state.clone()));
        // A run favours one body, so that long stretches of each are seen too.
        let favourite = stream.below(bodies.len() as u64) as usize;
        for step in 0..steps {
            state[system.changing.end as usize..].fill_with(|| stream.below(field.prime));
            let drawn = stream.below(bodies.len() as u64 * 3 / 2) as usize;
            assign(&mut state, bodies.get(drawn).unwrap_or(&bodies[favourite]));
            states.extend((step + recorded >= steps).then(|| state.clone()));
        }
    }
    Some(states)
}
