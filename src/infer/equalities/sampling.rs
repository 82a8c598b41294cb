//! The equalities that hold only from the entry state, or only together.
//!
//! They are the polynomials that vanish on every state that the bodies reach. We run the bodies
//! modulo a prime from random parameters, take the ideal of those states, and lift it to the
//! rationals. It makes no difference here if an eigenvalue is irrational or a parameter.

use super::elevate::Level;
use super::system::System;
use crate::algebra::modular::{Field, Sparse, Stream, lift};
use crate::algebra::vanishing::{Ranked, Reach, evaluate, vanishing_ideal};
use crate::algebra::{Monomial, Order, Poly, Var};
use rustc_hash::FxHashMap;

/// The most monomials that may be independent, without and with a degree that was asked for.
const MAX_AUTOMATIC: usize = 70;
const MAX_REQUESTED: usize = 500;
const MAX_PRIMES: usize = 3;
const MAX_REQUESTED_PRIMES: usize = 12;
/// The states that are drawn for each one that is used. The others test the result.
const SPARE_STATES: usize = 3;

/// How often the states that break the result may join the sample.
const MAX_RESAMPLINGS: usize = 4;

type Modular = Vec<(Monomial, u64)>;

/// A group of variables as a small machine, numbered from zero: parameters, the group, and the rest.
struct Machine {
    names: Vec<Var>,
    parameters: usize,
    entry: Vec<Poly>,
    bodies: Vec<Vec<Poly>>,
}

/// `None` if the level has too many monomials, or the coefficients are too long.
pub fn vanishing(
    system: &System,
    vars: &[Var],
    level: Level,
    is_requested: bool,
    work: &mut usize,
) -> Option<Vec<Poly>> {
    let machine = Machine::new(system, vars, level);
    let all: Vec<Var> = (0..(machine.parameters + vars.len()) as Var).collect();
    // Under a bound on the degree, an order by weight would skip monomials that nothing replaces.
    let weighted = if level.max_weight.is_some() {
        &all[..]
    } else {
        &[]
    };
    let order = Order {
        weights: weighted
            .iter()
            .map(|&var| (var, system.order.weight_of(machine.names[var as usize])))
            .collect(),
    };
    let reach = Reach {
        max_weight: level.max_weight.unwrap_or(u32::MAX),
        max_degree: level.max_degree,
    };
    let limit = if is_requested {
        MAX_REQUESTED
    } else {
        MAX_AUTOMATIC
    };
    let count = order
        .monomials(&all, reach.max_weight, reach.max_degree, limit)?
        .len();
    *work += count * count * (1 + count / 32);
    let image = |field: Field| {
        let states =
            machine.states(field, SPARE_STATES * (count + 4), level.max_degree as usize)?;
        let mut sample: Vec<Vec<u64>> = states.iter().step_by(SPARE_STATES).cloned().collect();
        for _ in 0..MAX_RESAMPLINGS {
            let (basis, _) = vanishing_ideal(field, &sample, &all, &order, reach, count);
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
    let basis = lift(
        if is_requested {
            MAX_REQUESTED_PRIMES
        } else {
            MAX_PRIMES
        },
        image,
        |_| true,
    )?
    .into_iter();
    let polys = basis.map(|terms| {
        Poly::from_terms(
            terms
                .into_iter()
                .map(|((_, monomial), value)| (monomial, value)),
        )
    });
    Some(
        polys
            .map(|poly| poly.renamed(|var| machine.names[var as usize]))
            .collect(),
    )
}

fn value_at(field: Field, poly: &Sparse<Ranked, u64>, state: &[u64]) -> u64 {
    poly.iter().fold(0, |sum, ((_, monomial), factor)| {
        field.mul_add(*factor, evaluate(field, monomial, state), sum)
    })
}

impl Machine {
    fn new(system: &System, vars: &[Var], level: Level) -> Self {
        let mut names = system.parameters(vars, true, level);
        let parameters = names.len();
        names.extend(vars);
        let entry: Vec<&Poly> = vars.iter().filter_map(|&var| system.entry(var)).collect();
        let bodies: Vec<Vec<&Poly>> = system
            .bodies
            .iter()
            .map(|body| {
                vars.iter()
                    .filter_map(|&var| system.value(body, var))
                    .collect()
            })
            .collect();
        let mut number: FxHashMap<Var, Var> = names.iter().copied().zip(0..).collect();
        for var in bodies
            .iter()
            .flatten()
            .chain(&entry)
            .flat_map(|poly| poly.occurrences())
        {
            number.entry(var).or_insert_with(|| {
                names.push(var);
                names.len() as Var - 1
            });
        }
        let inside = |polys: &Vec<&Poly>| {
            polys
                .iter()
                .map(|poly| poly.renamed(|var| number[&var]))
                .collect()
        };
        Self {
            names,
            parameters,
            entry: inside(&entry),
            bodies: bodies.iter().map(inside).collect(),
        }
    }

    /// States from one long run and many short ones. Each run draws its own parameters.
    fn states(&self, field: Field, count: usize, degree: usize) -> Option<Vec<Vec<u64>>> {
        let embed = |poly: &Poly| {
            poly.terms()
                .iter()
                .map(|(m, c)| Some((m.clone(), field.embed(c)?)))
                .collect::<Option<Modular>>()
        };
        let embed_all = |polys: &Vec<Poly>| polys.iter().map(embed).collect::<Option<Vec<_>>>();
        let (entry, bodies) = (
            embed_all(&self.entry)?,
            self.bodies
                .iter()
                .map(embed_all)
                .collect::<Option<Vec<_>>>()?,
        );
        let own = self.parameters..self.parameters + entry.len();
        let (mut stream, mut state, mut next) =
            (Stream::default(), vec![0; self.names.len()], Vec::new());
        let mut assign = |state: &mut Vec<u64>, values: &[Modular]| {
            let value = |poly: &Modular| {
                poly.iter().fold(0, |sum, (m, c)| {
                    field.mul_add(*c, evaluate(field, m, state), sum)
                })
            };
            next.clear();
            next.extend(values.iter().map(value));
            state[own.clone()].copy_from_slice(&next);
        };
        let is_one_orbit = own.len() == state.len() && bodies.len() == 1;
        let mut states = Vec::with_capacity(count);
        while states.len() < count {
            state.fill_with(|| stream.below(field.prime));
            assign(&mut state, &entry);
            let (steps, recorded) = match states.len() {
                _ if is_one_orbit => (count, count),
                0 => (count / 4, count / 4),
                _ => (stream.below(4 * degree as u64 + 10) as usize, 2),
            };
            if stream.below(3) == 0 || states.is_empty() {
                states.push(state.clone());
            }
            // A run favours one body, so that long stretches of each are seen too.
            let favourite = stream.below(bodies.len() as u64) as usize;
            for step in 0..steps {
                state[own.end..].fill_with(|| stream.below(field.prime));
                let drawn = stream.below(bodies.len() as u64 * 3 / 2) as usize;
                assign(&mut state, bodies.get(drawn).unwrap_or(&bodies[favourite]));
                if step + recorded >= steps {
                    states.push(state.clone());
                }
            }
        }
        Some(states)
    }
}
