//! Guesses at invariants other than plain equalities. Only those that are proved are kept.

mod cases;
pub mod goals;
pub mod rules;
mod templates;

use super::bodies::{Bodies, Body};
use super::clauses::{Candidate, Tier};
use super::equalities::{Equalities, Problem};
use super::limits::CONDITIONS;
use super::unknowns::is_unknown;
use super::vocabulary::Vocabulary;
use crate::algebra::{Poly, Rational, Var};
use crate::ir::{Atom, Formula, Sort, Variables};

/// How many variables deep a body is inverted.
const INVERSE_DEPTH: usize = 6;

/// What the guesses for one loop are made from.
pub struct Guesser<'o> {
    pub vars: &'o mut Variables,
    pub vocabulary: &'o Vocabulary<'o>,
    pub bodies: &'o Bodies,
    pub equalities: &'o Equalities,
    pub found: Vec<Candidate>,
}

impl Guesser<'_> {
    /// The problem that some of the bodies pose for the search for equalities.
    pub fn problem(&mut self, bodies: &[&Body], excluded: &[Var]) -> Problem {
        let changing = self.vocabulary.changing.clone();
        let entry: Vec<Poly> = changing.iter().map(|&var| self.start(var)).collect();
        let values = bodies.iter().flat_map(|body| &body.values);
        let mut mentioned: Vec<Var> = entry
            .iter()
            .chain(values)
            .flat_map(Poly::occurrences)
            .chain(changing.iter().copied())
            .collect();
        mentioned.retain(|&var| !is_unknown(var));
        mentioned.sort_unstable();
        mentioned.dedup();
        let is_whole = bodies.len() == self.bodies.all.len();
        Problem {
            bodies: bodies
                .iter()
                .map(|body| (body.values.clone(), body.equations.clone()))
                .collect(),
            linear_summary: if is_whole {
                self.bodies.linear_summary.clone()
            } else {
                None
            },
            entry_terms: mentioned
                .iter()
                .copied()
                .filter(|&var| self.vars.is_entry(var))
                .collect(),
            pointers: mentioned
                .iter()
                .copied()
                .filter(|&var| self.vars.is_pointer(var))
                .collect(),
            tested: self
                .shared_guards()
                .iter()
                .flat_map(|guard| guard.poly.vars())
                .collect(),
            excluded: excluded.to_vec(),
            changing,
            entry,
        }
    }

    /// The conditions that hold on every path.
    pub fn shared_guards(&self) -> Vec<Atom> {
        let mut shared = self.guards();
        shared.retain(|guard| {
            self.bodies
                .all
                .iter()
                .all(|body| body.guards.contains(guard))
        });
        shared
    }

    pub fn guards(&self) -> Vec<Atom> {
        let mut guards: Vec<Atom> = Vec::new();
        for guard in self.bodies.all.iter().flat_map(|body| &body.guards) {
            if guards.len() <= CONDITIONS.most && !guards.contains(guard) {
                guards.push(guard.clone());
            }
        }
        self.vocabulary.cuts.first(&CONDITIONS, guards)
    }

    /// The changing variables in what the bodies add to the shared conditions.
    pub fn guard_steps(&self) -> Vec<Var> {
        let guards = self.shared_guards();
        let mut steps = Vec::new();
        for body in &self.bodies.all {
            for guard in &guards {
                if let Some(after) = self.after(body, &guard.poly) {
                    steps.extend(self.moving(&(&after - &guard.poly)));
                }
            }
        }
        steps
    }

    fn offer(&mut self, formula: Formula, tier: Tier) {
        self.found.push(Candidate::new(formula, tier));
    }

    /// The changing variables that can be compared.
    fn ordered(&self) -> Vec<Var> {
        self.vocabulary
            .changing
            .iter()
            .copied()
            .filter(|&var| self.vars[var].sort != Sort::Real)
            .collect()
    }

    fn moving(&self, poly: &Poly) -> Vec<Var> {
        self.vocabulary.moving(self.vars, poly)
    }

    /// Whether the loop leaves the value alone, and a clause can state it.
    fn is_steady(&self, poly: &Poly) -> bool {
        poly.occurrences()
            .all(|var| !is_unknown(var) && !self.vocabulary.varies(self.vars, var))
    }

    fn start(&mut self, var: Var) -> Poly {
        self.at_entry(&Poly::var(var))
            .unwrap_or_else(|| Poly::var(self.vars.at_loop_entry(var)))
    }

    fn at_entry(&mut self, poly: &Poly) -> Option<Poly> {
        self.vocabulary.at_entry(self.vars, poly)
    }

    fn value<'b>(&self, body: &'b Body, var: Var) -> Option<&'b Poly> {
        body.values
            .get(self.vocabulary.changing.binary_search(&var).ok()?)
    }

    fn after(&self, body: &Body, poly: &Poly) -> Option<Poly> {
        poly.substitute(|var| self.value(body, var))
    }

    /// The value that a polynomial had before a body ran, in terms of the values after it.
    fn before(&self, body: &Body, poly: &Poly) -> Option<Poly> {
        self.inverted(body, poly, INVERSE_DEPTH)
    }

    fn inverted(&self, body: &Body, poly: &Poly, depth: usize) -> Option<Poly> {
        poly.translate(|var| {
            if self.is_steady(&Poly::var(var)) {
                return Some(Poly::var(var));
            }
            let value = self.value(body, var)?;
            let factor = value.sole_coefficient(var)?;
            let rest = self.inverted(
                body,
                &value.filtered(|monomial| monomial.as_var() != Some(var)),
                depth.checked_sub(1)?,
            )?;
            Some((&Poly::var(var) - &rest).scaled(&(&Rational::ONE / factor)))
        })
    }

    /// What each body adds to a polynomial, if that is always a number.
    pub fn steps(&self, poly: &Poly) -> Option<Vec<i128>> {
        let small = |step: Option<Rational>| step?.to_integer().filter(|it| it.abs() < 1 << 60);
        self.constant_steps(poly)?.map(small).collect()
    }

    /// Whether some body leaves a polynomial as it is, or adds a positive number to it.
    pub fn may_fail_to_lower(&self, poly: &Poly) -> bool {
        self.constant_steps(poly)
            .is_some_and(|steps| steps.flatten().any(|step| !step.is_negative()))
    }

    /// For each body, the constant that it adds to a polynomial, if it adds one. There are none if
    /// the polynomial has a variable whose changes are not followed.
    fn constant_steps(&self, poly: &Poly) -> Option<impl Iterator<Item = Option<Rational>>> {
        let is_followed = |var: &Var| self.vocabulary.changing.binary_search(var).is_ok();
        let step = |body: &Body| self.after(body, poly)?.excess_over(poly);
        let are_all_followed = self.moving(poly).iter().all(is_followed);
        are_all_followed.then(|| self.bodies.all.iter().map(step))
    }

    /// A variable that every body moves by the same number, with that number.
    fn counter(&self) -> Option<(Var, i128)> {
        let tested = self
            .shared_guards()
            .into_iter()
            .flat_map(|guard| guard.poly.vars());
        tested.chain(self.ordered()).find_map(|var| {
            let steps = self.steps(&Poly::var(var))?;
            steps
                .first()
                .filter(|&&first| first != 0 && steps.iter().all(|&step| step == first))
                .map(|&step| (var, step))
        })
    }

    fn is_at_start(&mut self, var: Var) -> Formula {
        Formula::zero(&Poly::var(var) - &self.start(var))
    }

    /// A closed form says all that a bound on its variable could.
    fn tier_of(&self, var: Var) -> Tier {
        if self.equalities.solved.binary_search(&var).is_ok() {
            Tier::Optional
        } else {
            Tier::Core
        }
    }
}
