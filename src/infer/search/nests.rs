//! Gives each nest of loops its equalities and bounds, in rounds, since each kind can unlock the other.

use super::{LoopSummary, Search, ids};
use crate::acsl::print::Printer;
use crate::algebra::factor::split;
use crate::algebra::{Monomial, Poly, Var};
use crate::infer::bodies::{Bodies, Reading};
use crate::infer::clauses::{Candidate, Tier};
use crate::infer::equalities;
use crate::infer::flow::Definition;
use crate::infer::limits::ROUNDS;
use crate::infer::origin::Origin;
use crate::infer::unknowns::symbol_of;
use crate::infer::vocabulary::Vocabulary;
use crate::ir::{Formula, LoopId, Variables};
use std::ops::Range;

pub const EQUALITY: Origin = Origin::step("equality");

/// An equality with more factors than this is long. An entry value counts twice, as its text does.
const MAX_FACTORS: u32 = 30;
/// Above this degree, only a closed form is printed unasked.
const MAX_PLAIN_DEGREE: u32 = 4;

impl Search<'_, '_> {
    pub(super) fn nest(&mut self, nest: Range<LoopId>) {
        for id in ids(&nest).rev() {
            let Some(vocabulary) = &mut self.vocabularies[id] else {
                continue;
            };
            vocabulary.learn_entry(self.prover);
            for invariant in &self.function.loops[id].user.invariants {
                self.clauses.propose(
                    self.prover,
                    vocabulary,
                    Candidate::new(invariant.formula.clone(), Tier::User),
                );
            }
            let bodies = Bodies::of(
                self.prover,
                vocabulary,
                Reading::default(),
                &self.summaries[id].known_reads,
            );
            self.equalities(id, &bodies);
            self.summaries[id].bodies = bodies;
        }
        for id in ids(&nest) {
            self.bounds(id);
        }
        self.settle();
        self.refine(nest);
    }

    fn bounds(&mut self, id: LoopId) {
        if self.settings.kinds.bounds {
            let (excluded, splits) = (
                self.clauses.restrictions.excluded.clone(),
                self.settings.kinds.equalities,
            );
            self.guess(id, |guesser| {
                guesser.offer_bounds();
                if splits {
                    guesser.offer_cases(Tier::Core, &excluded);
                }
            });
        }
    }

    /// Looks for equalities again with what has been proved since, until none is new.
    pub(super) fn refine(&mut self, loops: Range<LoopId>) {
        let is_nested = ids(&loops).len() > 1;
        for _ in 0..ROUNDS.most {
            let tried = self.clauses.tried();
            for id in ids(&loops).rev() {
                if self.note_wraps(id) {
                    self.search_again(id, true);
                }
            }
            // An equality may hold only because of one around it, which needs it in turn.
            if is_nested {
                for vocabulary in self.vocabularies[loops.clone()].iter().flatten() {
                    for poly in &self.summaries[vocabulary.id].lost_to_wraps {
                        self.clauses
                            .retry(self.prover, vocabulary, &Formula::zero(poly.clone()));
                    }
                }
            }
            for id in ids(&loops).rev() {
                let LoopSummary {
                    equalities, bodies, ..
                } = &self.summaries[id];
                let may_gain = !equalities.is_complete
                    && (bodies.all.len() > 1 || bodies.has_division || self.clauses.is_eager);
                if is_nested && let Some(vocabulary) = &mut self.vocabularies[id] {
                    vocabulary.learn_entry(self.prover);
                }
                if (is_nested || may_gain) && self.may_have_equality(id) {
                    self.search_again(id, false);
                }
            }
            let has_news = self.clauses.tried() > tried;
            if has_news {
                for vocabulary in self.vocabularies[loops.clone()].iter().flatten() {
                    self.clauses.revive(self.prover, vocabulary);
                }
            }
            self.settle();
            if !has_news {
                return;
            }
        }
        for vocabulary in self.vocabularies[loops].iter().flatten() {
            vocabulary.cuts.note(&ROUNDS);
        }
    }

    /// Whether two variables, or one if a goal is open, are free of values that nothing could explain.
    fn may_have_equality(&self, id: LoopId) -> bool {
        let symbols = &self.prover.flow.symbols;
        let is_lost = |unknown: Var| {
            let symbol = symbol_of(unknown).and_then(|symbol| symbols.get(symbol as usize));
            symbol.is_some_and(|symbol| {
                matches!(
                    symbol.definition,
                    Definition::Unknown(_) | Definition::Compound(_)
                )
            })
        };
        let lost = self.summaries[id]
            .equalities
            .left_out
            .iter()
            .filter(|pair| is_lost(pair.1))
            .count();
        self.vocabularies[id]
            .as_ref()
            .is_some_and(|vocabulary| self.clauses.is_eager || vocabulary.changing.len() > lost + 1)
    }

    /// Whether one of the loop's latest equalities failed and something in it may wrap.
    fn note_wraps(&mut self, id: LoopId) -> bool {
        let summary = &self.summaries[id];
        let found = summary
            .equalities
            .found
            .iter()
            .map(|equality| &equality.poly);
        let lost: Vec<Poly> = found
            .filter(|poly| summary.bodies.has_wrap && self.clauses.is_failed_equation(id, poly))
            .cloned()
            .collect();
        self.summaries[id].lost_to_wraps.extend_from_slice(&lost);
        !lost.is_empty()
    }

    pub(super) fn search_again(&mut self, id: LoopId, checks_wraps: bool) {
        let Some(vocabulary) = &self.vocabularies[id] else {
            return;
        };
        let bodies = Bodies::of(
            self.prover,
            vocabulary,
            Reading {
                refines: true,
                checks_wraps,
                ..Reading::default()
            },
            &self.summaries[id].known_reads,
        );
        if self.equalities(id, &bodies) {
            self.bounds(id);
        }
    }

    /// Proposes the equalities of some bodies, unless they were searched before.
    fn equalities(&mut self, id: LoopId, bodies: &Bodies) -> bool {
        if !self.settings.kinds.equalities || self.prover.work_left() == 0 {
            return false;
        }
        let (Some(problem), Some(vocabulary)) = (self.pose(id, bodies), &self.vocabularies[id])
        else {
            return false;
        };
        if self.summaries[id].posed.contains(&problem) {
            return false;
        }
        let (vars, is_requested) = (&self.prover.flow.vars, self.settings.degree.is_some());
        let name = |var: Var| Printer::plain(vars).variable(var).unwrap_or_default();
        let mut result = equalities::find(
            &problem,
            self.settings.degree,
            self.settings.explain.then_some(&name),
        );
        vocabulary.cuts.include(&result.cuts);
        let mut candidates = Vec::new();
        for equality in &mut result.found {
            equality.poly =
                vocabulary.without_entry_terms(vars, std::mem::take(&mut equality.poly));
            let poly = &equality.poly;
            let is_withheld =
                !is_requested && !equality.lists_cases && is_long(poly, vocabulary, vars);
            if is_withheld {
                self.summaries[id].long_equalities.push(poly.clone());
            }
            let is_optional = is_withheld || (equality.lists_cases && !is_requested);
            let formula = if equality.lists_cases {
                cases(poly)
            } else {
                Formula::zero(poly.clone())
            };
            let tier = if is_optional {
                Tier::Optional
            } else {
                Tier::Core
            };
            candidates.push(Candidate::new(formula, tier).by(EQUALITY));
        }
        // A variable whose closed form is withheld needs its bounds after all.
        let long = &self.summaries[id].long_equalities;
        if !long.is_empty() {
            let short = || {
                result
                    .found
                    .iter()
                    .filter(|equality| !long.contains(&equality.poly))
            };
            result
                .solved
                .retain(|&var| short().any(|equality| equality.poly.mentions(var)));
        }
        if !is_requested {
            self.prover.spend(result.work);
        }
        for candidate in candidates {
            self.clauses.propose(self.prover, vocabulary, candidate);
        }
        self.summaries[id].posed.push(problem);
        self.summaries[id].equalities = result;
        true
    }
}

/// Whether an equality is more than a reader would care to check.
fn is_long(poly: &Poly, vocabulary: &Vocabulary<'_>, vars: &Variables) -> bool {
    if poly.is_linear() {
        return false;
    }
    let entry_degree = |monomial: &Monomial| monomial.restricted(|var| vars.is_entry(var)).degree();
    let factors: u32 = poly
        .terms()
        .iter()
        .map(|term| term.0.degree() + entry_degree(&term.0))
        .sum();
    let is_closed_form = vocabulary
        .moving(vars, poly)
        .iter()
        .any(|&var| poly.sole_coefficient(var).is_some());
    factors > MAX_FACTORS || (poly.degree() > MAX_PLAIN_DEGREE && !is_closed_form)
}

/// An equation as the cases of its factors.
fn cases(poly: &Poly) -> Formula {
    match split(poly) {
        Some((a, b)) => Formula::any([cases(&a), cases(&b)]),
        None => Formula::zero(poly.clone()),
    }
}
