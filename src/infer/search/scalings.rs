//! Finds the variables that one loop multiplies and a later one divides, and guesses what
//! [`crate::infer::scaling`] says of them.

use super::nests::EQUALITY;
use super::{Search, ids};
use crate::algebra::{Poly, Var};
use crate::infer::bodies::{Bodies, Reading};
use crate::infer::clauses::{Candidate, Tier};
use crate::infer::equalities;
use crate::infer::flow::Definition;
use crate::infer::origin::{Origin, Role};
use crate::infer::scaling::{Scaling, is_base_or_multiple, is_scaled, predicate};
use crate::infer::unknowns::symbol_of;
use crate::ir::{Formula, LoopId, Relation};

const SCALED: Origin = Origin::step("scaled");
const HAS_FACTOR: Origin = Origin::step("has-factor").with_role(Role::Lemma);

impl Search<'_, '_> {
    pub(super) fn scalings(&self) -> Vec<Scaling> {
        let mut scalings = Vec::new();
        for down in self.summaries.indices() {
            let (divided, mut found) = (self.divided_variables(down), Vec::new());
            for &(var, factor) in &divided {
                let multiplies = |&up: &LoopId| {
                    let scaled = Poly::var(var).scaled(&factor.into());
                    self.new_values(up).any(|pair| pair == (var, &scaled))
                };
                if let Some(up) = ids(&(LoopId::new(0)..down)).rfind(multiplies) {
                    found.push(Scaling {
                        var,
                        factor,
                        up,
                        down,
                    });
                }
            }
            // WP's provers cannot show that a variable which was never multiplied divides exactly.
            if found.len() < divided.len() {
                continue;
            }
            // The others follow from their equalities with the one that ends the loop.
            let guards = || {
                self.summaries[down]
                    .bodies
                    .all
                    .iter()
                    .flat_map(|body| &body.guards)
            };
            let ends_loop = |scaling: &Scaling| {
                guards().any(|guard| {
                    guard.relation == Relation::NonZero && guard.poly.mentions(scaling.var)
                })
            };
            if found.iter().any(ends_loop) {
                found.retain(ends_loop);
            }
            scalings.extend(found);
        }
        scalings
    }

    /// Tries the predicates that the function has, and the equalities of exact division.
    pub(super) fn try_scalings(&mut self, scalings: &[Scaling]) {
        for &scaling in scalings {
            let Some(predicate) = predicate(self.function, scaling.factor) else {
                continue;
            };
            self.prover.reads_memory = true;
            for base in self.bases(scaling) {
                let (vars, value) = (&mut self.prover.flow.vars, Poly::var(scaling.var));
                let has_factor = is_base_or_multiple(vars, &value, &base, scaling.factor);
                let formula = is_scaled(vars, predicate, value, base);
                for id in ids(&(scaling.up..scaling.down + 1)) {
                    self.try_now(id, formula.clone(), Tier::Optional, SCALED);
                }
                self.try_now(scaling.down, has_factor, Tier::Core, HAS_FACTOR);
            }
            let bodies = self.vocabularies[scaling.down].as_ref().map(|vocabulary| {
                let reading = Reading {
                    exact_division: true,
                    ..Reading::default()
                };
                Bodies::of(
                    self.prover,
                    vocabulary,
                    reading,
                    &self.summaries[scaling.down].known_reads,
                )
            });
            if let Some(problem) = bodies.and_then(|bodies| self.pose(scaling.down, &bodies)) {
                let found = equalities::find(&problem, None, None).found;
                let formulas = found
                    .into_iter()
                    .filter(|it| !it.lists_cases)
                    .map(|it| Formula::zero(it.poly));
                self.try_now(scaling.down, formulas, Tier::Optional, EQUALITY);
            }
        }
        self.settle();
    }

    fn try_now(
        &mut self,
        id: LoopId,
        formulas: impl IntoIterator<Item = Formula>,
        tier: Tier,
        origin: Origin,
    ) {
        let Some(vocabulary) = &self.vocabularies[id] else {
            return;
        };
        for formula in formulas {
            self.clauses.insist(
                self.prover,
                vocabulary,
                Candidate::new(formula, tier).by(origin),
            );
        }
    }

    /// The value at which the multiplying starts, and those at which the dividing stops.
    fn bases(&mut self, scaling: Scaling) -> Vec<Poly> {
        let vars = &mut self.prover.flow.vars;
        let mut bases = Vec::new();
        if let Some(vocabulary) = &self.vocabularies[scaling.up] {
            bases.extend(vocabulary.at_entry(vars, &Poly::var(scaling.var)));
        }
        for guard in self.summaries[scaling.down]
            .bodies
            .all
            .iter()
            .flat_map(|body| &body.guards)
        {
            if guard.relation == Relation::NonZero {
                bases.extend(guard.poly.solve_for(scaling.var));
            }
        }
        bases
            .retain(|base| base.is_integral() && !base.occurrences().any(|var| vars.is_entry(var)));
        bases.sort();
        bases.dedup();
        bases
    }

    /// Each changing variable with its value after a body, for each body.
    fn new_values(&self, id: LoopId) -> impl Iterator<Item = (Var, &Poly)> {
        let changing = self.vocabularies[id]
            .as_ref()
            .map_or(&[][..], |vocabulary| &vocabulary.changing);
        let bodies = self.summaries[id].bodies.all.iter();
        bodies.flat_map(move |body| changing.iter().copied().zip(&body.values))
    }

    /// The variables that a body divides by a number, each with that number.
    fn divided_variables(&self, id: LoopId) -> Vec<(Var, i128)> {
        let (flow, mut divided) = (&self.prover.flow, Vec::new());
        for (var, value) in self.new_values(id) {
            if let Some(symbol) = value.as_var().and_then(symbol_of)
                && let Definition::Quotient {
                    dividend, divisor, ..
                } = flow.definition(symbol)
                && let (Some(source), Some(factor @ 2..)) =
                    (dividend.as_var(), divisor.as_integer())
                && flow.symbols[source as usize].origin == Some(var)
                && !divided.contains(&(var, factor))
            {
                divided.push((var, factor));
            }
        }
        divided
    }
}
