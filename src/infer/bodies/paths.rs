//! Follows the paths of a loop one by one, and works out the values and facts on each.

use super::{Walk, Walker};
use crate::algebra::{Poly, Var};
use crate::infer::flow::{Definition, Kind, PointId};
use crate::infer::limits::PATH_FACTS;
use crate::infer::prover::{BIT_MEANING, Effort};
use crate::ir::{Atom, Formula, Relation};

impl Walker<'_, '_> {
    pub(super) fn facts(&self, from: PointId, stop: PointId) -> Vec<(Atom, bool)> {
        let at_point = |point: PointId| {
            let is_guard = matches!(self.prover.flow.points[point].kind, Kind::Condition(..));
            self.prover
                .facts_at(point)
                .flat_map(Formula::conjuncts)
                .filter_map(move |fact| match fact {
                    Formula::Atom(atom) if is_guard || atom.relation == Relation::Zero => {
                        Some((atom.clone(), is_guard))
                    }
                    _ => None,
                })
        };
        let mut points: Vec<PointId> = self.prover.flow.chain(from, stop).collect();
        points.reverse();
        self.vocabulary
            .cuts
            .first(&PATH_FACTS, points.into_iter().flat_map(at_point))
    }

    pub(super) fn walk(&mut self, finals: &[Poly], shared: &[(Atom, bool)]) -> Walk {
        self.path.clear();
        self.arm_at.clear();
        self.expanded.clear();
        let values: Vec<Poly> = finals.iter().map(|value| self.expand(value)).collect();
        let (mut facts, mut waiting, mut next) = (Vec::new(), shared.to_vec(), 0);
        while self.vocabulary.cuts.has_room(&PATH_FACTS, facts.len()) {
            for (atom, is_guard) in waiting {
                facts.push((Atom::new(self.expand(&atom.poly), atom.relation), is_guard));
            }
            let Some(&(join, arm)) = self.path.get(next) else {
                break;
            };
            waiting = self.facts(
                self.prover.flow.arms(join)[arm],
                self.prover.flow.points[join].parent,
            );
            next += 1;
        }
        let mut symbols: Vec<Var> = values.iter().flat_map(Poly::occurrences).collect();
        symbols.sort_unstable();
        symbols.dedup();
        let mut divisions = Vec::new();
        for symbol in symbols {
            if let Definition::Quotient {
                dividend, divisor, ..
            } = self.prover.flow.definition(symbol).clone()
            {
                let (dividend, divisor) =
                    (self.expand(&dividend), self.prover.flow.plain(&divisor));
                divisions.extend(
                    divisor
                        .checked_mul(&Poly::var(symbol))
                        .map(|multiple| (&dividend - &multiple, divisor)),
                );
            }
        }
        self.result.has_division |= !divisions.is_empty();
        Walk {
            path: self.path.clone(),
            values,
            facts,
            divisions,
        }
    }

    /// Moves to the next path, as an odometer does.
    pub(super) fn advance(&mut self) {
        let has_more =
            |&(join, arm): &(PointId, usize)| arm + 1 < self.prover.flow.arms(join).len();
        self.plan = self.path.iter().rposition(has_more).map(|last| {
            let mut plan: Vec<usize> = self.path[..=last].iter().map(|choice| choice.1).collect();
            plan[last] += 1;
            plan
        });
    }

    fn expand(&mut self, poly: &Poly) -> Poly {
        const MAX_TERMS: usize = 400;
        self.prover.spend(poly.terms().len());
        let expanded = poly.translate(|symbol| {
            if let Some(known) = self.expanded.get(&symbol) {
                return Some(known.clone());
            }
            let meaning = match self.prover.flow.definition(symbol) {
                Definition::Choice(join, values) if *join > self.vocabulary.sites.head.point => {
                    let (join, values) = (*join, values.clone());
                    Some(values[self.choose(join, values.len())].clone())
                }
                _ => self.meaning(symbol),
            };
            let Some(meaning) = meaning else {
                return Some(Poly::var(symbol));
            };
            // A read may be known to equal another that is known to equal it.
            self.expanded.insert(symbol, Poly::var(symbol));
            let value = self.expand(&meaning);
            self.expanded.insert(symbol, value.clone());
            Some(value)
        });
        expanded
            .filter(|value| value.terms().len() <= MAX_TERMS)
            .unwrap_or_else(|| poly.clone())
    }

    fn choose(&mut self, join: PointId, arms: usize) -> usize {
        *self.arm_at.entry(join).or_insert_with(|| {
            let arm = match &self.plan {
                Some(plan) => plan.get(self.path.len()).copied().unwrap_or(0),
                None => self.stream.below(arms as u64) as usize,
            };
            self.path.push((join, arm));
            arm
        })
    }

    /// What a symbol that is computed in the loop is taken to equal.
    pub(super) fn meaning(&mut self, symbol: Var) -> Option<Poly> {
        let is_held = self
            .vocabulary
            .holder(&mut self.prover.flow, symbol)
            .is_some();
        match self.prover.flow.definition(symbol) {
            Definition::Compound(_) => self.known_reads.get(&symbol).cloned(),
            Definition::Alias { value, .. } if !is_held => Some(value.clone()),
            Definition::Bits { meaning, .. } if self.prover.is_active(BIT_MEANING) => {
                Some(meaning.clone())
            }
            Definition::Wrap(value, point) if *point >= self.vocabulary.sites.head.point => {
                let (value, point) = (value.clone(), *point);
                self.result.has_wrap = true;
                let is_safe = || {
                    self.prover.holds(
                        point,
                        &Formula::zero(&value - &Poly::var(symbol)),
                        Effort::Algebraic,
                    )
                };
                (!self.reading.checks_wraps
                    || *self.safe_wraps.entry(symbol).or_insert_with(is_safe))
                .then_some(value)
            }
            _ => None,
        }
    }
}
