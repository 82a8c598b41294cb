//! Case splits: a loop in two phases, one that alternates, or one whose body a condition selects.

use super::Outline;
use crate::algebra::ideal::Ideal;
use crate::algebra::{Poly, Var};
use crate::infer::bodies::Body;
use crate::infer::clauses::{Candidate, Tier};
use crate::infer::equalities;
use crate::infer::vocabulary::UNNAMED;
use crate::ir::{Atom, Formula, Part, Relation};

const MAX_SPLITS: usize = 4;
/// A loop with more bodies is split only when a goal needs it.
const FEW_BODIES: usize = 3;

impl Outline<'_> {
    pub fn offer_cases(&mut self, tier: Tier, excluded: &[Var]) {
        if tier == Tier::Optional {
            self.alternation();
        }
        if self.equalities.is_complete
            || self.bodies.is_sample
            || (tier == Tier::Core && self.bodies.all.len() > FEW_BODIES)
        {
            return;
        }
        let guards = self.guards();
        let two_sided = guards
            .iter()
            .filter(|guard| guards.contains(&guard.negated()));
        let is_split = |guard: &&Atom| self.is_steady(&guard.poly) || self.only_rises(guard);
        let splits: Vec<Atom> = two_sided
            .filter(is_split)
            .take(MAX_SPLITS)
            .cloned()
            .collect();
        let others = guards.iter().filter(|guard| {
            tier == Tier::Optional && guards.contains(&guard.negated()) && !splits.contains(guard)
        });
        others
            .take(MAX_SPLITS)
            .for_each(|guard| self.sticky_branch(guard, excluded));
        for guard in &splits {
            let start = self.at_entry(&guard.poly);
            let when_true = self.equalities_where(guard, excluded, None);
            if self.is_steady(&guard.poly) {
                let case = Formula::from(guard.clone());
                for poly in when_true {
                    // That a variable merely stays as it was is seldom worth a clause.
                    let relates = self.moving(&poly).len() > 1;
                    self.offer(
                        case.implies(Formula::zero(poly)),
                        if relates { tier } else { Tier::Optional },
                    );
                }
            } else if let Some(start) = start {
                self.phases(guard, &start, when_true, tier, excluded);
            }
        }
    }

    /// The branch that is taken first may be the only one that is ever taken.
    fn sticky_branch(&mut self, guard: &Atom, excluded: &[Var]) {
        let Some(start) = self
            .at_entry(&guard.poly)
            .filter(|_| guard.relation == Relation::NonNegative)
        else {
            return;
        };
        let kept = self
            .equalities_where(guard, excluded, None)
            .into_iter()
            .map(Formula::zero);
        for fact in kept
            .chain([0, 1].map(|slack| Formula::non_negative(guard.poly.plus(slack))))
            .collect::<Vec<_>>()
        {
            for slack in [0, 1] {
                self.offer(
                    Formula::non_negative(start.plus(slack)).implies(fact.clone()),
                    Tier::Optional,
                );
            }
        }
    }

    /// A variable that two iterations restore has one value on even turns and one on odd.
    fn alternation(&mut self) {
        let ([body], Some((counter, -1 | 1))) = (&self.bodies.all[..], self.counter()) else {
            return;
        };
        let turns = &Poly::var(counter) - &self.start(counter);
        let is_even = Formula::zero(
            self.vars
                .division(turns, Poly::constant(2), Part::Remainder),
        );
        for (var, once) in self
            .words
            .changing
            .iter()
            .map(|&var| Poly::var(var))
            .zip(&body.values)
            .take(2 * MAX_SPLITS)
        {
            if *once != var && self.after(body, once).as_ref() == Some(&var) {
                for (case, value) in [(is_even.clone(), &var), (is_even.negated(), once)] {
                    let fact = self
                        .at_entry(value)
                        .map(|value| case.implies(Formula::zero(&var - &value)));
                    self.found
                        .extend(fact.map(|fact| Candidate::new(fact, Tier::Optional)));
                }
            }
        }
    }

    /// Whether a condition, once true, stays true.
    fn only_rises(&self, guard: &Atom) -> bool {
        guard.relation == Relation::NonNegative
            && self
                .steps(&guard.poly)
                .is_some_and(|steps| steps.iter().all(|&step| step >= 0))
    }

    /// The guard is false in the first phase, and true from the moment that it is zero.
    fn phases(
        &mut self,
        guard: &Atom,
        start: &Poly,
        from_entry: Vec<Poly>,
        tier: Tier,
        excluded: &[Var],
    ) {
        let (begun, at_most_begun) = (
            Formula::from(guard.clone()),
            Formula::non_negative(-&guard.poly),
        );
        let starts_before = Formula::non_negative(-start);
        let first = self.equalities_where(&guard.negated(), excluded, None);
        let mut switch = Ideal::default();
        first
            .iter()
            .chain([&guard.poly])
            .for_each(|poly| switch.insert(&self.lifted(poly), 0));
        for poly in first {
            let is_kept = Formula::zero(poly);
            let strictly = Candidate::new(begun.negated().implies(is_kept.clone()), Tier::Optional);
            self.found
                .push(Candidate::new(at_most_begun.implies(is_kept), tier).or_else(strictly));
        }
        let at_switch = |var: Var| {
            let value = switch.reduce(&self.lifted(&Poly::var(var))).0;
            Some(value).filter(|value| self.is_steady(value))
        };
        let entry: Vec<Option<Poly>> = self
            .words
            .changing
            .iter()
            .map(|&var| at_switch(var))
            .collect();
        let unknown = self
            .words
            .changing
            .iter()
            .zip(&entry)
            .filter(|pair| pair.1.is_none())
            .map(|pair| *pair.0);
        let excluded: Vec<Var> = unknown.chain(excluded.iter().copied()).collect();
        let entry = entry.into_iter().map(Option::unwrap_or_default).collect();
        for poly in self.equalities_where(guard, &excluded, Some(entry)) {
            let second = begun.implies(Formula::zero(poly));
            let if_reached = Candidate::new(starts_before.implies(second.clone()), Tier::Optional);
            self.found
                .push(Candidate::new(second, tier).or_else(if_reached));
        }
        let starts_after = Formula::non_negative(start.plus(-1));
        from_entry
            .into_iter()
            .for_each(|poly| self.offer(starts_after.implies(Formula::zero(poly)), Tier::Optional));
    }

    /// Numbers the changing variables above all others, so that equations are solved for them.
    fn lifted(&self, poly: &Poly) -> Poly {
        poly.renamed(|var| {
            if self.words.varies(self.vars, var) {
                UNNAMED + var
            } else {
                var
            }
        })
    }

    /// The equalities of the bodies that can run while a condition holds, less those of the whole loop.
    fn equalities_where(
        &mut self,
        guard: &Atom,
        excluded: &[Var],
        entry: Option<Vec<Poly>>,
    ) -> Vec<Poly> {
        let (all, opposite) = (self.bodies, guard.negated());
        let bodies: Vec<&Body> = all
            .all
            .iter()
            .filter(|body| !body.guards.contains(&opposite))
            .collect();
        let mut problem = self.problem(&bodies, excluded);
        problem.entry = entry.unwrap_or(problem.entry);
        let found = equalities::find(&problem, None, None)
            .found
            .into_iter()
            .filter(|equality| !equality.lists_cases);
        let is_new = |poly: &Poly| {
            self.equalities
                .found
                .iter()
                .all(|known| known.poly != *poly)
        };
        found
            .map(|equality| equality.poly)
            .filter(is_new)
            .take(2 * MAX_SPLITS)
            .collect()
    }
}
