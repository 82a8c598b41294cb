//! What the rules about remainders and pairs of variables share.

use super::Guesser;
use super::rules::Hints;
use crate::algebra::{Poly, Rational, Var};
use crate::infer::bodies::Body;
use crate::infer::limits::{PAIRED_CONSTANTS, PAIRED_VARIABLES};
use crate::ir::{Formula, Part};

impl Guesser<'_> {
    /// The changing integers.
    pub(super) fn paired_variables(&self) -> Vec<Var> {
        let mut changing = self.ordered();
        changing.retain(|&var| self.vars.is_integer(var));
        self.vocabulary.cuts.first(&PAIRED_VARIABLES, changing)
    }

    /// The unchanged integers that the goals mention, and then those that the loop reads.
    pub(super) fn paired_constants(&self, hints: &Hints<'_>) -> Vec<Var> {
        let mut constant = Vec::new();
        for &var in hints.related.iter().chain(&self.vocabulary.constant) {
            let is_usable = self.vars.is_integer(var) && self.vocabulary.is_usable(self.vars, var);
            if is_usable && self.is_steady(&Poly::var(var)) && !constant.contains(&var) {
                constant.push(var);
            }
        }
        self.vocabulary.cuts.first(&PAIRED_CONSTANTS, constant)
    }

    /// The dividend and the divisor of each division by a number in the loop's conditions.
    pub(super) fn tested_divisions(&self, hints: &Hints<'_>) -> Vec<(Poly, Poly)> {
        let mut divisions = Vec::new();
        for var in hints.guards.iter().flat_map(|guard| guard.poly.vars()) {
            if let Some((dividend, divisor, _)) = self.vars.as_division(var) {
                let division = (dividend.clone(), divisor.clone());
                if divisor.is_constant() && !divisions.contains(&division) {
                    divisions.push(division);
                }
            }
        }
        divisions
    }

    /// Two ways to say that some bodies keep a variable's remainder: by its value, and by that of
    /// the distance from the variable's start.
    pub(super) fn congruences(&mut self, bodies: &[&Body], var: Var) -> Option<[Formula; 2]> {
        let (own, start) = (Poly::var(var), self.start(var));
        let mut modulus = Rational::ZERO;
        for value in bodies.iter().filter_map(|body| self.value(body, var)) {
            let [stepped, set] = [value - &own, value - &start].map(|change| change.content());
            let is_stepped = value.mentions(var) && !(set > stepped && start.is_constant());
            modulus = modulus.gcd(if is_stepped { &stepped } else { &set });
        }
        let modulus = modulus.to_integer()?;
        if modulus < 2 || !self.vars.is_integer(var) || !start.is_integral() {
            return None;
        }
        let mut residues = Vec::new();
        for (monomial, factor) in start.terms() {
            residues.push((
                monomial.clone(),
                Rational::from(factor.to_integer()? % modulus),
            ));
        }
        let start = Poly::from_terms(residues);
        let mut has_remainder = |dividend: Poly, value: i128| {
            let remainder = self
                .vars
                .division(dividend, Poly::constant(modulus), Part::Remainder);
            Formula::zero(remainder.plus(-value))
        };
        let relative = has_remainder(&own - &start, 0);
        let residue = start
            .as_integer()
            .map_or(0, |start| start.rem_euclid(modulus));
        Some([has_remainder(own, residue), relative])
    }
}
