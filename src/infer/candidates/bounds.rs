//! Bounds and congruences that the shape of a loop suggests.

use super::Outline;
use crate::algebra::{Poly, Rational, Var};
use crate::infer::clauses::{Candidate, Tier};
use crate::infer::vocabulary::UNNAMED;
use crate::ir::{Atom, Formula, Part, Relation};
use num_integer::Integer;

/// In a loop with more variables, those that no condition tests get only their direction.
const MAX_STUDIED: usize = 16;
const INVERSE_DEPTH: usize = 6;

impl Outline<'_> {
    pub fn offer_bounds(&mut self) {
        let (guards, shared, counter) = (self.guards(), self.shared_guards(), self.counter());
        let is_tested =
            |var: Var, among: &[Atom]| among.iter().any(|guard| guard.poly.mentions(var));
        let ordered = self.ordered();
        for &var in &ordered {
            let is_index = is_tested(var, &shared) && self.steps(&Poly::var(var)).is_some();
            let tier = if is_index {
                Tier::Core
            } else {
                self.tier_of(var)
            };
            self.direction(var, tier, is_tested(var, &guards));
            if ordered.len() <= MAX_STUDIED || is_tested(var, &guards) {
                self.congruence(var, &shared);
                self.assigned_values(var, &shared, counter);
                self.remainder_range(var);
                counter.inspect(|&counter| self.rate(var, counter));
            }
        }
        for guard in &guards {
            self.overshoot(guard, shared.contains(guard));
        }
        for poly in self.equalities.scaled.iter().take(MAX_STUDIED) {
            self.growth(poly, poly.occurrences().any(|var| is_tested(var, &shared)));
        }
    }

    /// A variable stays on one side of its entry value, or of zero.
    fn direction(&mut self, var: Var, tier: Tier, is_tested: bool) {
        let (own, start) = (Poly::var(var), self.start(var));
        let steps = self.steps(&own).filter(|_| !self.bodies.is_sample);
        let is_open = start.occurrences().any(|term| self.vars.is_entry(term));
        let is_pointer = self.vars.is_pointer(var);
        for sign in [1, -1] {
            let signed = |poly: &Poly| Formula::non_negative(poly.scaled(&sign.into()));
            let is_possible = steps
                .as_ref()
                .is_none_or(|steps| steps.iter().all(|step| step * sign >= 0));
            if is_possible {
                let is_telling = !is_open || is_tested || is_pointer || steps.is_some();
                self.offer(
                    signed(&(&own - &start)),
                    if is_telling && start.is_linear() {
                        tier
                    } else {
                        Tier::Optional
                    },
                );
            }
            let is_settled = start
                .as_integer()
                .is_some_and(|start| start * sign < 0 || (is_possible && steps.is_some()));
            if !is_pointer && !is_settled && self.is_computed(var) {
                let tier = if sign > 0 && (is_open || steps.is_none()) {
                    tier
                } else {
                    Tier::Optional
                };
                self.offer(signed(&own), tier);
                self.offer(
                    signed(&own.plus(-sign)),
                    if steps.is_none() {
                        tier
                    } else {
                        Tier::Optional
                    },
                );
            }
        }
    }

    /// Whether some body gives the variable more than a value from outside.
    fn is_computed(&self, var: Var) -> bool {
        self.bodies.all.iter().any(|body| {
            self.value(body, var)
                .is_some_and(|value| value.as_var() != Some(var))
        })
    }

    /// A condition that was true before a body ran is at most one step from true after it.
    fn overshoot(&mut self, guard: &Atom, is_shared: bool) {
        let moving = self.moving(&guard.poly);
        let Some(&first) = moving.first() else { return };
        let is_stepped = |var: &&Var| {
            self.steps(&Poly::var(**var))
                .is_some_and(|steps| steps.iter().all(|&step| step != 0))
        };
        let witness = *moving.iter().find(is_stepped).unwrap_or(&first);
        let sides = match guard.relation {
            Relation::NonNegative => vec![guard.poly.clone()],
            Relation::NonZero => vec![guard.poly.plus(-1), (-&guard.poly).plus(-1)],
            Relation::Zero => return,
        };
        for side in sides {
            let mut bounds: Vec<Poly> = Vec::new();
            for body in self
                .bodies
                .all
                .iter()
                .filter(|body| body.guards.contains(guard))
            {
                let earlier = self.before(body, &side, INVERSE_DEPTH);
                let change = earlier
                    .as_ref()
                    .and_then(|earlier| (earlier - &side).as_constant());
                match earlier {
                    _ if change.is_some_and(|change| !change.is_positive()) => {}
                    Some(bound) => bounds.push(bound),
                    None => bounds.extend([side.plus(1), side.plus(2)]),
                }
            }
            bounds.extend(
                (guard.relation == Relation::NonZero && !bounds.is_empty()).then(|| side.plus(1)),
            );
            bounds.sort();
            bounds.dedup();
            for bound in bounds.into_iter().take(4) {
                let tier = if bound.degree() <= guard.poly.degree() {
                    Tier::Core
                } else {
                    Tier::Optional
                };
                let is_plain_step = (&bound - &side).is_constant() && self.steps(&side).is_some();
                let formula = Formula::non_negative(bound);
                let mut candidate = Candidate::new(formula.clone(), tier);
                if self.words.changing.contains(&witness) {
                    let is_usual =
                        is_shared && is_plain_step && guard.relation == Relation::NonNegative;
                    let or_untouched = Formula::any([formula, self.is_at_start(witness)]);
                    candidate = candidate.or_else(Candidate::new(
                        or_untouched,
                        if is_usual { tier } else { Tier::Optional },
                    ));
                }
                self.found.push(candidate);
            }
        }
    }

    /// A variable that some body sets outright: to a fixed value, or to another variable.
    fn assigned_values(&mut self, var: Var, shared: &[Atom], counter: Option<(Var, i128)>) {
        let (own, tier) = (Poly::var(var), self.tier_of(var));
        let is_set = |value: &Poly| {
            value
                .occurrences()
                .all(|other| other != var && other < UNNAMED)
        };
        let mut values: Vec<Option<Poly>> = Vec::new();
        for body in &self.bodies.all {
            let value = self
                .value(body, var)
                .filter(|value| is_set(value))
                .and_then(|value| self.before(body, value, INVERSE_DEPTH));
            if !values.contains(&value) && values.len() < 4 {
                values.push(value);
            }
        }
        if let ([Some(value)], Some((counter, _))) = (&values[..], counter) {
            let once_run = Formula::any([self.is_at_start(counter), Formula::zero(&own - value)]);
            self.offer(
                once_run,
                if value.is_constant() {
                    tier
                } else {
                    Tier::Optional
                },
            );
        }
        for value in values
            .into_iter()
            .flatten()
            .filter(|value| value.is_linear())
        {
            let untouched = self.is_at_start(var);
            let or_untouched = |bound: Poly, is_usual: bool| {
                let formula = Formula::non_negative(bound);
                let weaker = Formula::any([formula.clone(), untouched.clone()]);
                Candidate::new(formula, tier).or_else(Candidate::new(
                    weaker,
                    if is_usual { tier } else { Tier::Optional },
                ))
            };
            let mut found = Vec::new();
            for bound in [&own - &value, &value - &own] {
                let loose = (!value.is_constant() && bound.constant_term().is_negative())
                    .then(|| bound.filtered(|monomial| !monomial.is_one()));
                found.extend(
                    [Some(bound), loose]
                        .into_iter()
                        .flatten()
                        .map(|bound| or_untouched(bound, false)),
                );
            }
            if let [source] = self.moving(&value)[..]
                && value.sole_coefficient(source).is_some_and(Rational::is_one)
                && value.vars().len() == 1
            {
                let copied = shared.iter().filter(|guard| {
                    guard.relation == Relation::NonNegative && guard.poly.mentions(source)
                });
                found.extend(
                    copied
                        .filter_map(|guard| guard.poly.replace(source, &own))
                        .map(|bound| or_untouched(bound, true)),
                );
            }
            self.found.extend(found);
            let either = Formula::any([untouched, Formula::zero(&own - &value)]);
            self.offer(either, Tier::Optional);
        }
    }

    /// A variable whose steps vary keeps between the slowest and the fastest, measured by the counter.
    fn rate(&mut self, var: Var, (counter, stride): (Var, i128)) {
        let own = Poly::var(var);
        let Some(mut steps) = self.steps(&own).filter(|_| var != counter) else {
            return;
        };
        if self.bodies.is_sample {
            steps.clear();
        }
        let (Some(&slowest), Some(&fastest)) = (steps.iter().min(), steps.iter().max()) else {
            return;
        };
        let moved = &own - &self.start(var);
        let turns =
            (&Poly::var(counter) - &self.start(counter)).scaled(&Rational::fraction(1, stride));
        for (speed, sign) in [(slowest, 1), (fastest, -1)] {
            if speed != 0 && slowest != fastest {
                let bound = (&moved - &turns.scaled(&speed.into())).scaled(&sign.into());
                let is_long = bound
                    .vars()
                    .iter()
                    .filter(|&&term| self.vars.is_entry(term))
                    .count()
                    > 1;
                self.offer(
                    Formula::non_negative(bound),
                    if is_long {
                        Tier::Optional
                    } else {
                        self.tier_of(var)
                    },
                );
            }
        }
    }

    /// A variable that gets a remainder or a masked value stays below the modulus.
    fn remainder_range(&mut self, var: Var) {
        for (_, modulus) in self.bodies.moduli.iter().filter(|pair| pair.0 == var) {
            if self.is_steady(modulus) {
                self.offer(
                    Formula::between(&Poly::zero(), &Poly::var(var), &modulus.plus(-1)),
                    Tier::Core,
                );
            }
        }
    }

    /// Steps and assigned values that share a factor.
    fn congruence(&mut self, var: Var, shared: &[Atom]) {
        let (own, start) = (Poly::var(var), self.start(var));
        let mut modulus = Rational::ZERO;
        for value in self
            .bodies
            .all
            .iter()
            .filter_map(|body| self.value(body, var))
        {
            let [stepped, set] = [value - &own, value - &start].map(|change| change.content());
            modulus = modulus.gcd(
                &if value.mentions(var) && !(set > stepped && start.is_constant()) {
                    stepped
                } else {
                    set
                },
            );
        }
        let Some(modulus @ 2..) = modulus
            .to_integer()
            .filter(|_| self.vars.is_integer(var) && start.is_integral())
        else {
            return;
        };
        let mut has_remainder = |dividend: Poly, value: i128| {
            Formula::zero(
                self.vars
                    .division(dividend, Poly::constant(modulus), Part::Remainder)
                    .plus(-value),
            )
        };
        let residues = start.terms().iter().filter_map(|(monomial, factor)| {
            Some((
                monomial.clone(),
                Rational::from(factor.to_integer()? % modulus),
            ))
        });
        let start = Poly::from_terms(residues);
        let relative = has_remainder(&own - &start, 0);
        let plain = start
            .as_integer()
            .map_or(0, |start| start.mod_floor(&modulus));
        let plain = has_remainder(own, plain);
        let tier = if self.steps(&Poly::var(var)).is_some() {
            self.tier_of(var)
        } else {
            Tier::Optional
        };
        let ends_loop = shared
            .iter()
            .any(|guard| guard.relation == Relation::NonZero && guard.poly.mentions(var));
        let relative = Candidate::new(
            relative,
            if start.is_constant() || ends_loop {
                tier
            } else {
                Tier::Optional
            },
        );
        self.found
            .push(Candidate::new(plain, tier).or_else(relative));
    }

    /// An eigenvector moves away from zero if its eigenvalues are above 1, and towards it if below.
    fn growth(&mut self, poly: &Poly, is_tested: bool) {
        let Some(start) = self.at_entry(poly).filter(|start| !start.is_zero()) else {
            return;
        };
        let tier = if self
            .moving(poly)
            .iter()
            .all(|&var| self.tier_of(var) == Tier::Core)
            && poly.is_linear()
        {
            Tier::Core
        } else {
            Tier::Optional
        };
        for sign in [1, -1] {
            let signed = |poly: &Poly| Formula::non_negative(poly.scaled(&sign.into()));
            let starts_so = signed(&start);
            let grows = signed(&(poly - &start));
            let shrinks = Formula::all([signed(poly), signed(&(&start - poly))]);
            for bound in [grows, shrinks]
                .into_iter()
                .filter(|_| !starts_so.is_false())
            {
                let conditional = Candidate::new(
                    starts_so.implies(bound.clone()),
                    if sign > 0 && is_tested {
                        tier
                    } else {
                        Tier::Optional
                    },
                );
                bound.conjuncts().iter().for_each(|part| {
                    self.found
                        .push(Candidate::new(part.clone(), tier).or_else(conditional.clone()))
                });
            }
        }
    }
}
