//! The steps of the method in words, for `explain`.

use super::elevate::Level;
use super::linearize::Images;
use super::system::System;
use crate::algebra::{Monomial, Poly, Rational};
use crate::infer::unknowns::is_unknown;

/// A longer system is summarised by its size.
const MAX_SHOWN: usize = 12;

/// Records nothing unless it was given names.
pub struct Steps {
    names: Option<Vec<String>>,
    pub lines: Vec<String>,
}

impl Steps {
    pub fn new(system: &System, name: Option<&dyn Fn(u32) -> String>) -> Self {
        let mut steps = Self {
            names: None,
            lines: Vec::new(),
        };
        let Some(name) = name else { return steps };
        let label = |(at, &var): (u32, &u32)| match at.checked_sub(system.changing.end) {
            Some(unknown) if is_unknown(var) => {
                format!("?{}", unknown + 1)
            }
            _ => name(var),
        };
        steps.names = Some((0..).zip(&system.names).map(label).collect());
        if system.live.is_empty() {
            return steps;
        }
        for (number, body) in (1..).zip(&system.bodies) {
            let conditions: Vec<String> = body
                .conditions
                .iter()
                .map(|poly| format!(", where {} == 0", steps.text(poly)))
                .collect();
            let changes = system
                .changing
                .clone()
                .zip(&body.values)
                .filter(|(var, value)| value.as_var() != Some(*var));
            let changes: Vec<String> = changes
                .map(|(var, value)| {
                    format!("{} := {}", steps.text(&Poly::var(var)), steps.text(value))
                })
                .collect();
            let changes = if changes.is_empty() {
                "no change".to_owned()
            } else {
                changes.join("; ")
            };
            steps
                .lines
                .push(format!("body {number}: {changes}{}", conditions.concat()));
        }
        let block = |block: &super::solvability::Block| {
            let vars: Vec<String> = block.vars.iter().map(|&var| name(var)).collect();
            format!(
                "{{{}}}{}",
                vars.join(", "),
                if block.is_solvable {
                    ""
                } else {
                    " (not solvable)"
                }
            )
        };
        steps.lines.push(format!(
            "solvable blocks: {}",
            system
                .blocks
                .iter()
                .map(block)
                .collect::<Vec<_>>()
                .join(", ")
        ));
        let start = |var: u32| {
            Some(format!(
                "{} == {}",
                steps.text(&Poly::var(var)),
                steps.text(system.entry(var)?)
            ))
        };
        let entry = format!(
            "entry state: {}",
            system
                .changing
                .clone()
                .filter_map(start)
                .collect::<Vec<_>>()
                .join(", ")
        );
        steps.lines.push(entry);
        steps
    }

    pub fn level(
        &mut self,
        system: &System,
        images: &mut Images,
        level: Level,
        basis: &[Monomial],
    ) {
        if self.names.is_none() {
            return;
        }
        let reach = level
            .max_weight
            .map_or(format!("degree {}", level.max_degree), |weight| {
                format!("weight {weight}")
            });
        self.lines.push(format!(
            "linearised system up to {reach}: {} monomials",
            basis.len()
        ));
        if basis.len() > MAX_SHOWN {
            return;
        }
        let shown = basis
            .iter()
            .filter(|monomial| monomial.vars().any(|var| system.is_changing(var)));
        for monomial in shown {
            let image = |body| Some(self.text(&*images.of(system, body, monomial)?));
            let all: Vec<String> = (0..system.bodies.len()).filter_map(image).collect();
            self.lines.push(format!(
                "  {} -> {}",
                self.text(&Poly::term(monomial.clone(), Rational::ONE)),
                all.join(" | ")
            ));
        }
    }

    pub fn eigenvector(&mut self, eigenvalue: &str, poly: &Poly) {
        if self.names.is_some() {
            self.lines
                .push(format!("  eigenvalue {eigenvalue}: {}", self.text(poly)));
        }
    }

    pub fn sampled(&mut self, poly: &Poly) {
        if self.names.is_some() {
            self.lines.push(format!(
                "  zero from the entry state on: {}",
                self.text(&poly.clone().normalized())
            ));
        }
    }

    fn text(&self, poly: &Poly) -> String {
        let names = self.names.as_deref().unwrap_or_default();
        let mut text = String::new();
        for (monomial, factor) in poly.terms().iter().rev() {
            let power = |(var, exponent): (u32, u32)| match exponent {
                1 => names[var as usize].clone(),
                _ => format!("{}^{exponent}", names[var as usize]),
            };
            let number = (!factor.is_unit() || monomial.is_one()).then(|| factor.abs().to_string());
            text += ["", "-", " + ", " - "]
                [2 * usize::from(!text.is_empty()) + usize::from(factor.is_negative())];
            text += &number
                .into_iter()
                .chain(monomial.powers().rev().map(power))
                .collect::<Vec<_>>()
                .join("*");
        }
        if text.is_empty() {
            "0".to_owned()
        } else {
            text
        }
    }
}
