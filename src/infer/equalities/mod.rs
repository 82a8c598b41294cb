//! Polynomial equalities by linear algebra (de Oliveira, Bensalem and Prevosto, 2016).
//!
//! The bodies are made [`solvability`] blocks, which give each variable a weight. Then, one level
//! of monomials at a time: [`linearize`] the bodies, take [`eigenspaces`], and fix the constants
//! from the entry state. [`sampling`] adds what holds only from that state. A variable that gets a
//! closed form leaves the system, which keeps the next [`elevate`]d level small.

mod eigenspaces;
mod elevate;
mod generators;
mod linearize;
mod sampling;
mod solvability;
mod steps;
mod system;
#[cfg(test)]
mod tests;
mod unknowns;

pub use system::Problem;

use crate::algebra::{Poly, Var};
use crate::infer::limits::Cuts;
use eigenspaces::Conserved;
use elevate::Level;
use linearize::Images;
use std::collections::BTreeSet;
use steps::Steps;
use system::System;

/// A new equality is compared with this many before it. An older copy goes with the implied ones.
const RECENT_EQUALITIES: usize = 64;

#[derive(Clone, Debug, Default)]
pub struct Equalities {
    /// Polynomials that are zero at every head, lowest degree first.
    pub found: Vec<Equality>,
    /// Polynomials that every body scales by a positive factor, all at least 1 or all at most 1.
    pub scaled: Vec<Poly>,
    /// The variables that have a closed form in the others, ascending.
    pub solved: Vec<Var>,
    /// The variables that an unknown value drives, each with that unknown.
    pub left_out: Vec<(Var, Var)>,
    /// Whether nothing more can hold.
    pub is_complete: bool,
    /// The degree that was too costly to finish.
    pub unfinished_degree: Option<u32>,
    pub cuts: Cuts,
    pub work: usize,
    pub steps: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Equality {
    pub poly: Poly,
    /// Whether it merely lists cases, as `x*(x - 1) == 0` does.
    pub lists_cases: bool,
}

/// The state of the search in one loop.
struct Elevation {
    system: System,
    images: Images,
    degree: Option<u32>,
    conserved: Conserved,
    found: Vec<Poly>,
    solved: BTreeSet<Var>,
    /// The variables that are in an equality.
    explained: BTreeSet<Var>,
    scaled: Vec<Poly>,
    unfinished_degree: Option<u32>,
    steps: Steps,
    cuts: Cuts,
}

/// `name` is given when the steps are wanted.
pub fn find(
    problem: &Problem,
    degree: Option<u32>,
    name: Option<&dyn Fn(Var) -> String>,
) -> Equalities {
    let (system, left_out) = System::new(problem);
    let steps = Steps::new(&system, name);
    let (conserved, found, solved, explained, scaled) = Default::default();
    let mut search = Elevation {
        images: Images::new(&system),
        system,
        degree,
        conserved,
        found,
        solved,
        explained,
        scaled,
        unfinished_degree: None,
        steps,
        cuts: Cuts::default(),
    };
    search.level(&search.system.live.clone(), Level::LINEAR);
    for group in search.system.groups() {
        let mut done = vec![Level::LINEAR];
        while let Some(level) = elevate::next(&search, &group, &done) {
            search.level(&group, level);
            done.push(level);
        }
    }
    let is_complete = search.is_finished(&search.system.live);
    let Elevation {
        system,
        found,
        solved,
        scaled,
        images,
        unfinished_degree,
        steps,
        cuts,
        ..
    } = search;
    let outside = |poly: &Poly| system.outside(poly);
    let equality = |poly: &Poly| Equality {
        lists_cases: generators::lists_cases(&system, poly),
        poly: outside(poly),
    };
    let found = generators::minimal(&system, found, &cuts);
    Equalities {
        found: found.iter().map(equality).collect(),
        scaled: scaled.iter().map(outside).collect(),
        solved: BTreeSet::from_iter(solved.iter().map(|&var| system.names[var as usize]))
            .into_iter()
            .collect(),
        left_out,
        is_complete,
        unfinished_degree: if is_complete { None } else { unfinished_degree },
        cuts,
        work: images.work,
        steps: steps.lines,
    }
}

impl Elevation {
    fn level(&mut self, group: &[Var], level: Level) {
        let vars: Vec<Var> = group
            .iter()
            .copied()
            .filter(|&var| self.system.takes_part(var, level))
            .collect();
        if vars.is_empty() {
            return;
        }
        let Some(basis) = elevate::basis(&self.system, group, level, self.degree.is_some()) else {
            // Unasked, the degrees above 2 are tried only while they are cheap.
            if level.max_degree <= 2 || level.max_weight.is_some() {
                self.unfinished_degree.get_or_insert(level.max_degree);
            }
            return self.fall_short(level);
        };
        self.steps
            .level(&self.system, &mut self.images, level, &basis);
        let before = self.found.len();
        let conserved = eigenspaces::conserved(
            &self.system,
            &mut self.images,
            &basis,
            level,
            &mut self.conserved,
        );
        let Some(conserved) = conserved else {
            return self.fall_short(level);
        };
        for poly in conserved {
            self.steps.eigenvector("1", &poly);
            if let Some(constant) = self.system.at_entry(&poly) {
                self.accept(&poly - &constant);
            }
        }
        let wants_more = |search: &Self| {
            search.degree.is_some() || level == Level::LINEAR || search.has_unexplained(group)
        };
        if !self.system.is_unipotent && !self.is_finished(group) && wants_more(self) {
            let (spaces, is_whole) = eigenspaces::scaled(
                &self.system,
                &mut self.images,
                &basis,
                self.degree.is_some(),
            );
            if !is_whole {
                self.fall_short(level);
            }
            for space in spaces {
                for poly in &space.basis {
                    self.steps.eigenvector(&space.label(), poly);
                }
                if space.is_monotone() && level.max_degree <= 2 {
                    self.scaled.extend_from_slice(&space.basis);
                }
                for poly in eigenspaces::equalities(&self.system, &space.basis, &self.cuts) {
                    self.accept(poly);
                }
            }
        }
        if !self.is_finished(group)
            && !self.system.has_generic_entry(&vars)
            && !self.system.only_translates(&vars)
        {
            let sampled = sampling::vanishing(
                &self.system,
                &vars,
                level,
                self.degree.is_some(),
                &mut self.images.work,
            );
            if sampled.is_none() {
                self.fall_short(level);
            }
            for poly in sampled.unwrap_or_default() {
                self.steps.sampled(&poly);
                self.accept(poly);
            }
        }
        let may_substitute = self.degree.is_none() || level == Level::LINEAR;
        if may_substitute && self.system.eliminate(group, &self.found[before..]) {
            self.images.forget(&self.system);
        }
    }

    fn fall_short(&mut self, level: Level) {
        if self.degree.is_some() {
            self.unfinished_degree.get_or_insert(level.max_degree);
        }
    }

    fn accept(&mut self, poly: Poly) {
        let poly = poly.normalized();
        if poly.occurrences().any(|var| self.system.is_changing(var))
            && !self
                .found
                .iter()
                .rev()
                .take(RECENT_EQUALITIES)
                .any(|known| *known == poly)
        {
            let subject = self
                .system
                .subject(&poly)
                .filter(|var| !self.solved.contains(var));
            self.solved.extend(subject);
            if !generators::lists_cases(&self.system, &poly) {
                self.explained.extend(poly.occurrences());
            }
            self.found.push(poly);
        }
    }

    /// Whether all variables of the group have closed forms in one that never repeats a value.
    fn is_finished(&self, group: &[Var]) -> bool {
        let mut open = group.iter().filter(|var| !self.solved.contains(var));
        match (open.next(), open.next()) {
            (None, _) => true,
            (Some(&var), None) => self.system.is_counter(var),
            _ => false,
        }
    }

    /// Whether some variable that is no plain counter is in no equality yet.
    fn has_unexplained(&self, group: &[Var]) -> bool {
        group
            .iter()
            .any(|&var| !self.system.only_translates(&[var]) && !self.explained.contains(&var))
    }
}
