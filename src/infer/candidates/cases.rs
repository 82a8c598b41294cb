//! What the rules about cases share: the equalities that hold while some conditions do.

use super::Guesser;
use super::rules::Hints;
use crate::algebra::ideal::Ideal;
use crate::algebra::{Poly, Var};
use crate::infer::bodies::Body;
use crate::infer::clauses::Tier;
use crate::infer::equalities;
use crate::infer::limits::{EQUALITIES_OF_A_CASE, SPLITS};
use crate::infer::unknowns::unknown;
use crate::ir::{Atom, Relation};

/// A loop with more bodies is split only when a goal needs it.
const FEW_BODIES: usize = 3;

/// The state in which a phase starts.
pub struct PhaseEntry {
    /// The value of each changing variable, or zero if it is unknown.
    values: Vec<Poly>,
    unknown: Vec<Var>,
}

impl<'o> Guesser<'o> {
    /// The conditions that go both ways, if splitting the loop at them may give new equalities.
    pub(super) fn branches(&self, hints: &Hints<'_>) -> Vec<Atom> {
        let is_costly = hints.tier == Tier::Core && self.bodies.all.len() > FEW_BODIES;
        if self.equalities.is_complete || self.bodies.is_sample || is_costly {
            return Vec::new();
        }
        hints.two_sided_guards()
    }

    /// The branches that go one way throughout, or that change once.
    pub(super) fn splits(&self, hints: &Hints<'_>) -> Vec<Atom> {
        let mut splits = self.branches(hints);
        splits.retain(|guard| self.is_steady(&guard.poly) || self.only_rises(guard));
        self.vocabulary.cuts.first(&SPLITS, splits)
    }

    /// Whether a condition, once true, stays true.
    pub(super) fn only_rises(&self, guard: &Atom) -> bool {
        let never_falls = |steps: Vec<i128>| steps.iter().all(|&step| step >= 0);
        guard.relation == Relation::NonNegative && self.steps(&guard.poly).is_some_and(never_falls)
    }

    /// The bodies that can run while some conditions hold.
    pub(super) fn bodies_where(&self, conditions: &[Atom]) -> Vec<&'o Body> {
        let opposites: Vec<Atom> = conditions.iter().map(Atom::negated).collect();
        let can_run = |body: &&Body| !opposites.iter().any(|guard| body.guards.contains(guard));
        self.bodies.all.iter().filter(can_run).collect()
    }

    /// The equalities of the bodies that can run while some conditions hold, less those of the
    /// whole loop. They start from `entry`, or else from the loop's own entry.
    pub(super) fn equalities_where(
        &mut self,
        conditions: &[Atom],
        hints: &Hints<'_>,
        entry: Option<PhaseEntry>,
    ) -> Vec<Poly> {
        let mut problem = self.problem(&self.bodies_where(conditions), hints.excluded);
        if let Some(entry) = entry {
            problem.entry = entry.values;
            problem.excluded.splice(0..0, entry.unknown);
        }
        let mut found = Vec::new();
        for equality in equalities::find(&problem, None, None).found {
            let is_known = self
                .equalities
                .found
                .iter()
                .any(|known| known.poly == equality.poly);
            if !equality.lists_cases && !is_known {
                found.push(equality.poly);
            }
        }
        self.vocabulary.cuts.first(&EQUALITIES_OF_A_CASE, found)
    }

    /// The state in which the equalities of one phase hold and a condition just becomes true.
    pub(super) fn switch(&self, equalities: &[Poly], guard: &Atom) -> PhaseEntry {
        let mut ideal = Ideal::default();
        for poly in equalities.iter().chain([&guard.poly]) {
            ideal.insert(&self.lifted(poly), 0);
        }
        let (mut values, mut unknown) = (Vec::new(), Vec::new());
        for &var in &self.vocabulary.changing {
            let value = ideal.reduce(&self.lifted(&Poly::var(var))).0;
            if self.is_steady(&value) {
                values.push(value);
            } else {
                values.push(Poly::zero());
                unknown.push(var);
            }
        }
        PhaseEntry { values, unknown }
    }

    /// Numbers the changing variables above all others, so that equations are solved for them.
    fn lifted(&self, poly: &Poly) -> Poly {
        poly.renamed(|var| {
            if self.vocabulary.varies(self.vars, var) {
                unknown(var)
            } else {
                var
            }
        })
    }
}
