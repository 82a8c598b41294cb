//! Lexicographic ranking functions, one component at a time.
//!
//! A component rises on no transition that is left, and falls on some. It counts only while it is
//! positive, so what is left of a transition afterwards is where it stays level or has run out.
//! That covers lexicographic orders (Alias, Darte, Feautrier and Gonnord, 2010) and phases (Leike
//! and Heizmann, 2014). The unknown coefficients are constrained at the transitions' vertices and
//! rays (Mesnard and Serebrenik, 2008), and a linear program picks the smallest.

use super::limits::{MAX_COMPONENTS, MAX_PHASES, MAX_TRANSITIONS};
use super::transition::{End, Transition};
use crate::algebra::linear_program::cheapest_solution;
use crate::algebra::{Budget, Monomial, Poly, Rational, Var};

/// In the linear program a variable costs as much as a constant of this size.
const COST_OF_VARIABLE: i64 = 64;

/// A form for each case of the state.
pub type Piecewise = Vec<Poly>;

pub struct Component {
    pub forms: Piecewise,
    /// Whether it may be negative when an iteration starts, so that it must be cut off at zero.
    pub is_clamped: bool,
    /// The pieces on which it is the first component to fall.
    pub ranked: Vec<Transition>,
}

pub struct Ranker<'r> {
    pub coordinates: usize,
    pub cases: usize,
    /// Every iteration, also those that need not be ranked.
    pub starts: &'r [Transition],
    pub budget: &'r mut Budget,
}

impl Ranker<'_> {
    /// Components whose lexicographic order falls on every transition.
    pub fn rank(&mut self, transitions: &[Transition]) -> Option<Vec<Component>> {
        let mut left = transitions.to_vec();
        let mut components = Vec::new();
        while !left.is_empty() {
            for forms in self.next_functions(&left)? {
                let component = self.apply(forms, &mut left);
                if !component.ranked.is_empty() {
                    components.push(component);
                }
            }
            self.budget.spend(100);
            if components.len() > MAX_COMPONENTS
                || left.len() > 2 * MAX_TRANSITIONS
                || self.budget.is_spent()
            {
                return None;
            }
        }
        for index in (0..components.len()).rev() {
            let mut fewer: Vec<Piecewise> = components.iter().map(|it| it.forms.clone()).collect();
            if fewer.len() > 1 && index < fewer.len() {
                fewer.remove(index);
                components = self.replay(fewer, transitions).unwrap_or(components);
            }
        }
        Some(components)
    }

    /// The components for some functions, if those alone rank the transitions.
    fn replay(
        &mut self,
        functions: Vec<Piecewise>,
        transitions: &[Transition],
    ) -> Option<Vec<Component>> {
        let mut left = transitions.to_vec();
        let mut components = Vec::new();
        for forms in functions {
            if !left
                .iter()
                .all(|transition| transition.is_at_least(&fall(&forms, transition), 0))
            {
                return None;
            }
            components.push(self.apply(forms, &mut left));
        }
        components.retain(|component| !component.ranked.is_empty());
        left.is_empty().then_some(components)
    }

    /// The fewest nested phases that rank some transitions, and as many of those as they can.
    fn next_functions(&mut self, left: &[Transition]) -> Option<Vec<Piecewise>> {
        let max_phases = if self.cases == 1 { MAX_PHASES } else { 2 };
        for phases in 1..=max_phases.min(self.coordinates + 1) {
            if let Some(found) = self.solve(left, &vec![true; left.len()], phases) {
                return Some(found);
            }
            if left.len() == 1 {
                continue;
            }
            let (mut is_ranked, mut best) = (vec![false; left.len()], None);
            for index in 0..left.len() {
                is_ranked[index] = true;
                match self.solve(left, &is_ranked, phases) {
                    Some(found) => best = Some(found),
                    None => is_ranked[index] = false,
                }
            }
            if best.is_some() {
                return best;
            }
        }
        None
    }

    /// On a ranked transition each phase falls once the one before it has run out, and the last is
    /// positive. On the others no phase rises.
    fn solve(
        &mut self,
        left: &[Transition],
        is_ranked: &[bool],
        phases: usize,
    ) -> Option<Vec<Piecewise>> {
        if self.budget.is_spent() {
            return None;
        }
        let mut rows = Vec::new();
        for (transition, &is_ranked) in left.iter().zip(is_ranked) {
            for generator in &transition.generators {
                let (divisor, ends) = (generator[0], &generator[1..]);
                let (start, end) = ends.split_at(self.coordinates);
                let mut earlier = Poly::zero();
                for phase in 0..phases {
                    let before = self.template(phase, transition.source, divisor, start);
                    let fall = &before - &self.template(phase, transition.target, divisor, end);
                    rows.push(if is_ranked {
                        (&fall + &earlier).plus(-divisor)
                    } else {
                        fall
                    });
                    earlier = before;
                }
                if is_ranked {
                    rows.push(earlier.plus(-divisor));
                }
            }
        }
        self.budget.spend(8 * rows.len() * (self.coordinates + 1));
        rows.sort_unstable();
        rows.dedup();
        let mut costs = vec![COST_OF_VARIABLE; phases * self.blocks() * (self.coordinates + 1)];
        for cost in costs.iter_mut().step_by(self.coordinates + 1) {
            *cost = 1;
        }
        let solution = cheapest_solution(&rows, &costs, self.budget)?;
        Some(
            (0..phases)
                .map(|phase| self.integral_forms(phase, &solution))
                .collect(),
        )
    }

    /// Each phase has a block of unknowns that all cases share, and with several cases one more for
    /// each. So the cheapest solution tells the cases apart only where it must.
    fn blocks(&self) -> usize {
        if self.cases == 1 { 1 } else { self.cases + 1 }
    }

    /// The unknowns whose sum is one coefficient. Place 0 is the constant's.
    fn unknowns(&self, phase: usize, case: usize, place: usize) -> impl Iterator<Item = Var> {
        let blocks = [0, case + 1].into_iter().take(self.cases.min(2));
        blocks.map(move |block| {
            ((phase * self.blocks() + block) * (self.coordinates + 1) + place) as Var
        })
    }

    /// The value of a phase at a vertex or along a ray, in terms of the unknowns.
    fn template(&self, phase: usize, case: usize, divisor: i128, values: &[i128]) -> Poly {
        let mut terms = Vec::new();
        for (place, &value) in [divisor].iter().chain(values).enumerate() {
            if value != 0 {
                terms.extend(
                    self.unknowns(phase, case, place)
                        .map(|unknown| (Monomial::var(unknown), value.into())),
                );
            }
        }
        Poly::from_terms(terms)
    }

    /// One phase of a solution, scaled to the smallest integers.
    fn integral_forms(&self, phase: usize, solution: &[Rational]) -> Piecewise {
        let form = |case: usize| {
            let mut terms = Vec::new();
            for place in 0..=self.coordinates {
                let monomial = place
                    .checked_sub(1)
                    .map_or(Monomial::one(), |index| Monomial::var(index as Var));
                for unknown in self.unknowns(phase, case, place) {
                    terms.push((monomial.clone(), solution[unknown as usize].clone()));
                }
            }
            Poly::from_terms(terms)
        };
        let forms: Piecewise = (0..self.cases).map(form).collect();
        // A constant that all cases share may be rounded up, since that keeps each value's sign.
        let shared = forms[0].constant_term();
        let mut unit = Rational::ZERO;
        for form in &forms {
            unit = unit.gcd(&form.plus(-&shared).content());
        }
        if unit.is_zero() {
            return forms;
        }
        let scale = &Rational::ONE / &unit;
        let rounded = -&(-&(&shared * &scale)).floor();
        forms
            .iter()
            .map(|form| form.plus(-&shared).scaled(&scale).plus(rounded.clone()))
            .collect()
    }

    /// Takes from `left` the pieces on which the function falls.
    fn apply(&mut self, forms: Piecewise, left: &mut Vec<Transition>) -> Component {
        let (forms, is_clamped) = match self.lift(&forms) {
            Some(lift) => (forms.iter().map(|form| form.plus(lift)).collect(), false),
            None => (forms, true),
        };
        let mut ranked = Vec::new();
        for transition in std::mem::take(left) {
            let before = &forms[transition.source];
            let fall = fall(&forms, &transition);
            let mut falls = vec![fall.plus(-1)];
            if is_clamped {
                falls.push(before.plus(-1));
            }
            let Some(piece) = transition.restricted(&falls, self.budget) else {
                left.push(transition);
                continue;
            };
            ranked.push(piece);
            left.extend(transition.restricted(&[-&fall], self.budget));
            if is_clamped {
                left.extend(transition.restricted(&[fall.plus(-1), -before], self.budget));
            }
        }
        Component {
            forms,
            is_clamped,
            ranked,
        }
    }

    /// What to add so that a function is never negative when an iteration starts, if anything does.
    /// A constant that is not needed for that is taken away.
    fn lift(&self, forms: &Piecewise) -> Option<i128> {
        let mut least = i128::MAX;
        for transition in self.starts {
            least = least.min(transition.minimum(&forms[transition.source])?);
        }
        let constants = forms
            .iter()
            .filter_map(|form| form.constant_term().to_integer());
        let smallest = constants.min_by_key(|constant| constant.abs())?;
        Some(if smallest <= least {
            -smallest
        } else {
            (-least).max(0)
        })
    }
}

/// By how much a function falls on a transition, over both of its ends.
fn fall(forms: &Piecewise, transition: &Transition) -> Poly {
    &forms[transition.source] - &transition.at(End::After, &forms[transition.target])
}
