//! Turns a path over symbols into a body over variables, with the equations that hold on it.

use super::{Body, Walk, Walker};
use crate::algebra::{Poly, Var};
use crate::infer::flow::{Definition, Flow, PointId};
use crate::infer::limits::PATH_FACTS;
use crate::infer::prover::Path;
use crate::infer::unknowns::{anonymous_unknown, unknown};
use crate::ir::{Atom, Relation};
use rustc_hash::FxHashMap;

/// A condition is named on a path only if it has so few parts.
const MAX_REBUILT: usize = 24;

impl Walker<'_, '_> {
    /// Adds the equations that follow from inequalities.
    pub(super) fn refine(&mut self, back: PointId, walk: &mut Walk) {
        let mut guesses = Vec::new();
        for (remainder, divisor) in &walk.divisions {
            let values: &[i32] = if divisor.as_integer() == Some(2) {
                &[0, 1, -1]
            } else {
                &[0]
            };
            guesses.extend(
                values
                    .iter()
                    .filter(|&&value| value == 0 || !self.reading.exact_division)
                    .map(|&value| remainder.plus(-value)),
            );
        }
        let flow = &self.prover.flow;
        let is_stepped = |symbol: Var| walk.values.iter().any(|value| value.mentions(symbol));
        let may_be_met = |symbol: Var| match flow.definition(symbol) {
            Definition::Head(id) if *id != self.vocabulary.id => true,
            Definition::Head(_) => {
                flow.symbols[symbol as usize]
                    .origin
                    .is_some_and(|var| self.vocabulary.effects.changes(var))
                    && !is_stepped(symbol)
            }
            _ => false,
        };
        let bounds = walk.facts.iter().filter(|(atom, _)| {
            atom.relation == Relation::NonNegative && !self.reading.exact_division
        });
        guesses.extend(
            bounds
                .map(|fact| fact.0.poly.clone())
                .filter(|poly| poly.occurrences().any(may_be_met)),
        );
        for guess in self.vocabulary.cuts.first(&PATH_FACTS, guesses) {
            let atom = Atom::new(guess, Relation::Zero);
            if self.reading.exact_division
                || self
                    .prover
                    .prove_on(back, &walk.path, &atom.clone().into())
                    .is_some()
            {
                walk.facts.push((atom, false));
            }
        }
    }

    fn note_moduli(&mut self, walk: &Walk) {
        for (&var, value) in self.vocabulary.changing.iter().zip(&walk.values) {
            let flow = &mut self.prover.flow;
            for symbol in value.occurrences() {
                if let Definition::Bits {
                    mask: Some(mask), ..
                } = flow.definition(symbol)
                    && let Some(mask) = mask.as_integer()
                    && self.result.mask_of(unknown(symbol)).is_none()
                {
                    self.result.masks.push((unknown(symbol), mask));
                }
            }
            let modulus = match value.as_var().map(|symbol| flow.definition(symbol)) {
                Some(Definition::Bits {
                    mask: Some(mask), ..
                }) => Some(mask.plus(1)),
                _ => {
                    let is_value = |division: &&(Poly, Poly)| division.0 == flow.plain(value);
                    walk.divisions
                        .iter()
                        .find(is_value)
                        .map(|division| division.1.clone())
                }
            };
            if let Some(modulus) = modulus.and_then(|modulus| self.vocabulary.name(flow, &modulus))
                && !self.result.moduli.contains(&(var, modulus.clone()))
            {
                self.result.moduli.push((var, modulus));
            }
        }
    }

    pub(super) fn finish(&mut self, walk: Walk) -> Body {
        self.note_moduli(&walk);
        let equations = walk
            .facts
            .iter()
            .filter(|fact| fact.0.relation == Relation::Zero);
        let equations = equations
            .map(|fact| self.over_variables(&fact.0.poly))
            .collect();
        let mut guards = Vec::new();
        for (atom, _) in walk.facts.iter().filter(|fact| fact.1) {
            if let Some(poly) = self.name_on_path(&atom.poly, &walk.path) {
                let named = Atom::new(poly, atom.relation);
                if named.truth().is_none() {
                    guards.push(named);
                }
            }
        }
        Body {
            values: walk
                .values
                .iter()
                .map(|value| self.over_variables(value))
                .collect(),
            equations,
            guards,
        }
    }

    /// How a clause would write a value, even if it divides what a branch of the path has chosen.
    fn name_on_path(&mut self, value: &Poly, path: &Path) -> Option<Poly> {
        let flow = &mut self.prover.flow;
        if let Some(named) = self.vocabulary.name(flow, value) {
            return Some(named);
        }
        let divides = |symbol: Var| matches!(flow.definition(symbol), Definition::Quotient { .. });
        if !value.occurrences().any(divides) {
            return None;
        }
        let chosen = |flow: &mut Flow, symbol: Var| match flow.definition(symbol) {
            Definition::Choice(join, values) => {
                Some(values[path.iter().find(|choice| choice.0 == *join)?.1].clone())
            }
            _ => None,
        };
        let on_path = flow.rebuild(value, &mut { MAX_REBUILT }, &chosen)?;
        self.vocabulary.name(flow, &on_path)
    }

    fn over_variables(&mut self, poly: &Poly) -> Poly {
        let flow = &mut self.prover.flow;
        let named = poly.translate(|symbol| match self.vocabulary.holder(flow, symbol) {
            Some(var) => Some(
                self.vocabulary
                    .known_value(flow, var)
                    .unwrap_or_else(|| Poly::var(var)),
            ),
            None => Some(Poly::var(unknown(symbol))),
        });
        named.unwrap_or_else(|| poly.renamed(unknown))
    }

    /// Each value on the path of first arms, plus an unknown multiple of what each other arm
    /// changes. A linear form is kept by this one body only if it is kept by every path.
    pub(super) fn linear_summary(&mut self, finals: &[Poly]) -> Option<Vec<Poly>> {
        let head = self.vocabulary.sites.head.point;
        let mut tags: FxHashMap<(Option<Var>, PointId, usize), Var> = FxHashMap::default();

        let mut fuel = 16 * (self.prover.flow.symbols.len() + finals.len());
        let mut summarise = |value: &Poly| {
            let (mut terms, mut waiting) = (Vec::new(), vec![(None, value.clone())]);
            while let Some((tag, poly)) = waiting.pop() {
                fuel = fuel.checked_sub(1)?;
                let opened = poly.translate(|symbol| {
                    Some(self.meaning(symbol).unwrap_or_else(|| Poly::var(symbol)))
                })?;
                if opened != poly {
                    waiting.push((tag, opened));
                } else if let Some(join) = self.prover.flow.last_join(&poly, head) {
                    let first = self.prover.flow.through_arm(&poly, join, 0)?;
                    for arm in 1..self.prover.flow.arms(join).len() {
                        let next = anonymous_unknown(tags.len())?;
                        let change = &self.prover.flow.through_arm(&poly, join, arm)? - &first;
                        waiting.push((Some(*tags.entry((tag, join, arm)).or_insert(next)), change));
                    }
                    waiting.push((tag, first));
                } else {
                    let scale = tag.map_or(Poly::constant(1), Poly::var);
                    terms
                        .extend_from_slice(self.over_variables(&poly).checked_mul(&scale)?.terms());
                }
            }
            Some(Poly::from_terms(terms))
        };
        finals.iter().map(&mut summarise).collect()
    }
}
