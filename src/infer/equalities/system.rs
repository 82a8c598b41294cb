//! The bodies of one loop over densely numbered variables: parameters, then the changing
//! variables by rank, then unknowns. A higher variable is solved for before a lower one.

use super::elevate::Level;
use super::solvability::{self, Block};
use super::unknowns::{tracked, without_determined_unknowns};
use crate::algebra::ideal::Ideal;
use crate::algebra::{Order, Poly, Var};
use crate::infer::unknowns::is_unknown;
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

/// More variables than this are split into independent groups.
const MAX_GROUP: usize = 12;
const SHARED_COUNTERS: usize = 2;

/// A loop, over the function's variables and [`crate::infer::unknowns`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Problem {
    /// Ascending.
    pub changing: Vec<Var>,
    /// For each body: the new value of each changing variable, and what is zero on its path.
    pub bodies: Vec<(Vec<Poly>, Vec<Poly>)>,
    /// Stands in for the bodies where only linear forms matter.
    pub linear_summary: Option<Vec<Poly>>,
    pub entry: Vec<Poly>,
    /// The terms that stand for an unknown entry value.
    pub entry_terms: Vec<Var>,
    pub pointers: Vec<Var>,
    /// The variables of the loop's conditions, which others are best expressed in.
    pub tested: Vec<Var>,
    /// The variables that no equality may mention.
    pub excluded: Vec<Var>,
}

#[derive(Clone, Debug)]
pub struct Update {
    /// By variable, from the first changing one.
    pub values: Vec<Poly>,
    pub conditions: Vec<Poly>,
}

pub struct System {
    /// The variable of the function that each one is.
    pub names: Vec<Var>,
    pub changing: std::ops::Range<Var>,
    /// The changing variables that are not yet replaced by a closed form.
    pub live: Vec<Var>,
    pub bodies: Vec<Update>,
    pub linear_summary: Option<Update>,
    pub blocks: Vec<Block>,
    pub order: Order,
    /// Whether every eigenvalue is 1.
    pub is_unipotent: bool,
    is_solvable: bool,
    entry: Vec<Poly>,
    is_entry_term: Vec<bool>,
    is_pointer: Vec<bool>,
}

impl System {
    /// Also returns the variables that an unknown drives, each with that unknown.
    pub fn new(problem: &Problem) -> (Self, Vec<(Var, Var)>) {
        let mut bodies: Vec<Update> = problem
            .bodies
            .iter()
            .map(|(values, equations)| without_determined_unknowns(values, equations))
            .collect();
        let (kept, left_out) = tracked(problem, &bodies);
        let vars: Vec<Var> = kept.iter().map(|&at| problem.changing[at]).collect();
        let select = |values: &[Poly]| {
            kept.iter()
                .map(|&at| values[at].clone())
                .collect::<Vec<_>>()
        };
        for body in &mut bodies {
            body.values = select(&body.values);
        }
        let is_unknown = |var: Var| {
            is_unknown(var)
                || (problem.changing.binary_search(&var).is_ok()
                    && vars.binary_search(&var).is_err())
        };
        let blocks = solvability::blocks(&vars, &bodies);
        let weights = solvability::weights(&vars, &bodies, &blocks, &is_unknown);

        let reads = bodies.iter().flat_map(|body| vars.iter().zip(&body.values));
        let read: FxHashSet<Var> = reads
            .flat_map(|(&var, value)| value.occurrences().filter(move |&other| other != var))
            .collect();
        let mut ranked: Vec<usize> = (0..vars.len()).collect();
        ranked.sort_by_cached_key(|&at| {
            let steps = || {
                bodies
                    .iter()
                    .map(|body| body.values[at].excess_over(&Poly::var(vars[at])))
            };
            let is_steady = steps().all(|step| step.is_some() && step == steps().next().flatten());
            let is_unit =
                steps().all(|step| step.is_some_and(|step| step.is_unit() || step.is_zero()));
            let is_unknown_on_entry = problem.entry[kept[at]]
                .occurrences()
                .any(|var| problem.entry_terms.binary_search(&var).is_ok());
            (
                problem.pointers.contains(&vars[at]),
                weights[at],
                !is_steady,
                !is_unit,
                is_unknown_on_entry && !read.contains(&vars[at]),
                is_unknown_on_entry,
                !problem.tested.contains(&vars[at]),
            )
        });
        let (entry, summary) = (
            select(&problem.entry),
            problem.linear_summary.as_deref().map(select),
        );
        let polys = bodies
            .iter()
            .flat_map(|body| body.values.iter().chain(&body.conditions))
            .chain(&entry)
            .chain(summary.iter().flatten());
        let mut others: Vec<Var> = polys
            .flat_map(Poly::occurrences)
            .filter(|var| vars.binary_search(var).is_err())
            .collect();
        others.sort_unstable();
        others.dedup();
        let (unknowns, mut names): (Vec<Var>, Vec<Var>) =
            others.into_iter().partition(|&var| is_unknown(var));
        let changing = names.len() as Var..(names.len() + vars.len()) as Var;
        names.extend(ranked.iter().map(|&at| vars[at]).chain(unknowns));

        let number: FxHashMap<Var, Var> = names.iter().copied().zip(0..).collect();
        let inside = |poly: &Poly| poly.renamed(|var| number[&var]);
        let in_rank = |values: &[Poly]| {
            ranked
                .iter()
                .map(|&at| inside(&values[at]))
                .collect::<Vec<_>>()
        };
        let mut updates: Vec<Update> = Vec::new();
        for body in &bodies {
            let conditions = body.conditions.iter().map(inside).collect();
            let update = Update {
                values: in_rank(&body.values),
                conditions,
            };
            match updates.iter_mut().find(|other| {
                other.values == update.values
                    && (other.conditions.is_empty() || update.conditions.is_empty())
            }) {
                Some(other) => other.conditions.clear(),
                None => updates.push(update),
            }
        }
        let system = Self {
            live: changing.clone().collect(),
            bodies: updates,
            linear_summary: summary.map(|values| Update {
                values: in_rank(&values),
                conditions: Vec::new(),
            }),
            order: Order {
                weights: vars.iter().map(|var| number[var]).zip(weights).collect(),
            },
            is_unipotent: blocks.iter().all(|block| block.is_unipotent),
            is_solvable: blocks.iter().all(|block| block.is_solvable),
            blocks,
            entry: in_rank(&entry),
            is_entry_term: names
                .iter()
                .map(|var| problem.entry_terms.binary_search(var).is_ok())
                .collect(),
            is_pointer: names
                .iter()
                .map(|var| problem.pointers.contains(var))
                .collect(),
            changing,
            names,
        };
        (system, left_out)
    }

    pub fn outside(&self, poly: &Poly) -> Poly {
        poly.renamed(|var| self.names[var as usize])
    }

    pub fn is_changing(&self, var: Var) -> bool {
        self.changing.contains(&var)
    }

    pub fn is_eliminated(&self, var: Var) -> bool {
        self.is_changing(var) && self.live.binary_search(&var).is_err()
    }

    pub fn mentions_entry_term(&self, poly: &Poly) -> bool {
        poly.occurrences()
            .any(|var| self.is_entry_term[var as usize])
    }

    /// Pointers are never multiplied.
    pub fn takes_part(&self, var: Var, level: Level) -> bool {
        !self.is_eliminated(var) && (level == Level::LINEAR || !self.is_pointer[var as usize])
    }

    pub fn value<'u>(&self, body: &'u Update, var: Var) -> Option<&'u Poly> {
        body.values
            .get(var.checked_sub(self.changing.start)? as usize)
    }

    pub fn entry(&self, var: Var) -> Option<&Poly> {
        self.entry
            .get(var.checked_sub(self.changing.start)? as usize)
    }

    pub fn at_entry(&self, poly: &Poly) -> Option<Poly> {
        poly.substitute(|var| self.entry(var))
    }

    /// The unchanged variables that the updates of `vars` read, or also their entry values.
    pub fn parameters(&self, vars: &[Var], with_entry: bool, level: Level) -> Vec<Var> {
        let values = self.bodies.iter().flat_map(|body| {
            vars.iter()
                .filter_map(|&var| self.value(body, var))
                .chain(&body.conditions)
        });
        let mut found: Vec<Var> = values.flat_map(Poly::occurrences).collect();
        if with_entry {
            let entries = vars.iter().filter_map(|&var| self.entry(var));
            found.extend(entries.flat_map(Poly::occurrences));
        }
        found.retain(|&var| var < self.changing.start && self.takes_part(var, level));
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The highest changing variable that the equation gives a closed form for.
    pub fn subject(&self, poly: &Poly) -> Option<Var> {
        let is_free = |&var: &Var| self.is_changing(var) && poly.sole_coefficient(var).is_some();
        let var = poly.vars().into_iter().rev().find(is_free)?;
        let outweighs = |other: Var| {
            !self.is_changing(other) || self.order.weight_of(other) <= self.order.weight_of(var)
        };
        poly.occurrences().all(outweighs).then_some(var)
    }

    /// Whether a body can step the variable by a constant without end.
    pub fn is_counter(&self, var: Var) -> bool {
        let steps = |body: &Update| {
            self.step(body, var)
                .and_then(|step| step.as_integer())
                .is_some_and(|step| step != 0)
        };
        self.bodies
            .iter()
            .any(|body| body.conditions.is_empty() && steps(body))
    }

    /// Whether each body only adds numbers to these variables.
    pub fn only_translates(&self, vars: &[Var]) -> bool {
        self.bodies.iter().all(|body| {
            vars.iter()
                .all(|&var| self.step(body, var).is_some_and(|step| step.is_constant()))
        })
    }

    /// Whether the eigenspaces give all that holds: the bodies are solvable, and the entry values
    /// are unrelated unknowns.
    pub fn has_generic_entry(&self, vars: &[Var]) -> bool {
        let mut seen = FxHashSet::default();
        let term = |var: Var| {
            self.entry(var)?
                .as_var()
                .filter(|&term| self.is_entry_term[term as usize])
        };
        let is_bystander = |var: Var| {
            self.bodies.len() == 1 && self.is_counter(var) && !self.is_read_by(var, vars)
        };
        self.is_solvable
            && vars
                .iter()
                .all(|&var| term(var).is_some_and(|term| seen.insert(term)) || is_bystander(var))
    }

    /// Replaces, in the updates of a group, the variables to which the equations give a closed form without entry terms.
    pub fn eliminate(&mut self, group: &[Var], equations: &[Poly]) -> bool {
        let mut closed: FxHashMap<Var, Poly> = FxHashMap::default();
        let mut used: FxHashSet<Var> = FxHashSet::default();
        for equation in equations
            .iter()
            .filter(|poly| !self.mentions_entry_term(poly))
        {
            let Some(equation) = equation.substitute(|var| closed.get(&var)) else {
                continue;
            };
            let subject = self
                .subject(&equation)
                .filter(|&var| !used.contains(&var) && !self.is_eliminated(var));
            if let Some((var, value)) =
                subject.and_then(|var| Some((var, equation.solve_for(var)?)))
            {
                used.extend(value.occurrences());
                closed.insert(var, value);
            }
        }
        if closed.is_empty() {
            return false;
        }
        for body in &mut self.bodies {
            let replace = |poly: &mut Poly| {
                *poly = poly
                    .substitute(|var| closed.get(&var))
                    .unwrap_or_else(|| poly.clone())
            };
            for &var in group {
                replace(&mut body.values[(var - self.changing.start) as usize]);
            }
            for condition in &mut body.conditions {
                replace(condition);
            }
        }
        for var in closed.keys() {
            if let Ok(at) = self.live.binary_search(var) {
                self.live.remove(at);
            }
        }
        true
    }

    /// The live variables in sets that can be searched apart. Each set also gets the first counters.
    pub fn groups(&self) -> Vec<Vec<Var>> {
        if self.live.len() <= MAX_GROUP {
            return vec![self.live.clone()];
        }
        let shared: Vec<Var> = self
            .live
            .iter()
            .copied()
            .filter(|&var| self.only_translates(&[var]))
            .take(SHARED_COUNTERS)
            .collect();
        let mut linked = UnionFind::<Var>::new(self.names.len());
        for (body, &var) in self
            .bodies
            .iter()
            .flat_map(|body| self.live.iter().map(move |var| (body, var)))
        {
            for other in self
                .value(body, var)
                .into_iter()
                .flat_map(Poly::occurrences)
            {
                if other >= self.changing.start && !shared.contains(&other) {
                    linked.union(var, other);
                }
            }
        }
        let mut groups: std::collections::BTreeMap<Var, Vec<Var>> = Default::default();
        for &var in self.live.iter().filter(|var| !shared.contains(var)) {
            groups
                .entry(linked.find_mut(var))
                .or_insert_with(|| shared.clone())
                .push(var);
        }
        for group in groups.values_mut() {
            group.sort_unstable();
        }
        groups.into_values().collect()
    }

    fn step(&self, body: &Update, var: Var) -> Option<Poly> {
        Some(self.value(body, var)? - &Poly::var(var))
    }

    fn is_read_by(&self, var: Var, others: &[Var]) -> bool {
        let reads = |body: &Update, other: Var| {
            self.value(body, other)
                .is_some_and(|value| value.mentions(var))
        };
        self.bodies.iter().any(|body| {
            others
                .iter()
                .any(|&other| other != var && reads(body, other))
        })
    }
}

impl Update {
    pub fn ideal(&self) -> Option<Ideal> {
        if self.conditions.is_empty() {
            return None;
        }
        let mut ideal = Ideal::default();
        for condition in &self.conditions {
            ideal.insert(condition, 0);
        }
        Some(ideal)
    }
}
