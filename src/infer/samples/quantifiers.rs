//! A `\forall` in a run, checked at each value that its range allows.

use super::control::Time;
use super::{Evaluator, limits};
use crate::algebra::{Poly, Rational};
use crate::ir::{Binder, Formula, Relation, Terms};

/// `constant + factors[0] * binders[0] + ...` is at least zero.
struct Limit {
    constant: i128,
    factors: Vec<i128>,
}

/// The least and the greatest value of a binder, as far as they are known.
type Range = [Option<i128>; 2];

impl Evaluator<'_> {
    pub(super) fn holds_for_all(
        &mut self,
        binders: &[Binder],
        body: &Formula,
        time: Time,
    ) -> Option<bool> {
        let Some((&first, rest)) = binders.split_first() else {
            return self.truth(body, time);
        };
        let mut limits = Vec::new();
        for case in body.disjuncts() {
            if let Formula::Atom(atom) = case
                && atom.relation == Relation::NonNegative
            {
                limits.extend(self.limit(binders, &atom.poly, time));
            }
        }
        let [low, high] = ranges(&limits, binders.len())[0];
        let (low, high) = (low?, high?);
        if high - low > limits::RANGE {
            return None;
        }
        let mut answer = Some(true);
        for value in low..=high {
            self.bindings.push((first, Rational::from(value)));
            let instance = self.holds_for_all(rest, body, time);
            self.bindings.pop();
            match instance {
                Some(true) => {}
                Some(false) => return instance,
                None => answer = None,
            }
        }
        answer
    }

    /// The limit that the binders respect where `excuse >= 0` fails, if that is linear in them.
    fn limit(&mut self, binders: &[Binder], excuse: &Poly, time: Time) -> Option<Limit> {
        let open = binders.iter().fold(0, |all, it| all | it.levels().free);
        let (mut factors, mut rest) = (vec![0; binders.len()], Rational::ZERO);
        for (term, factor) in excuse.terms() {
            if term.vars().all(|it| self.flow.levels(it).free & open == 0) {
                rest = &rest + &self.product(term, factor, time)?;
            } else {
                let binder = self.flow.binder(term.as_var()?)?;
                factors[binders.iter().position(|&it| it == binder)?] = -small(factor)?;
            }
        }
        let constant = -small(&rest)? - 1;
        Some(Limit { constant, factors })
    }
}

/// A number so small that sums and products of a few cannot overflow.
fn small(number: &Rational) -> Option<i128> {
    number.to_integer().filter(|it| it.abs() < 1 << 20)
}

/// Passes bounds along the limits, as from `j < n` to `k` through `k <= j`.
fn ranges(limits: &[Limit], count: usize) -> Vec<Range> {
    let mut ranges: Vec<Range> = vec![[None; 2]; count];
    for limit in limits.iter().cycle().take(count.min(4) * limits.len()) {
        for (own, &factor) in limit.factors.iter().enumerate() {
            let others = limit.factors.iter().zip(&ranges).enumerate();
            let greatest_rest: Option<i128> = others
                .filter(|&(at, (&factor, _))| at != own && factor != 0)
                .map(|(_, (&factor, range))| Some(factor * range[usize::from(factor > 0)]?))
                .sum();
            let Some(room) = greatest_rest.filter(|it| factor != 0 && it.abs() < 1 << 40) else {
                continue;
            };
            let end = (room + limit.constant).div_euclid(factor.abs());
            let [low, high] = &mut ranges[own];
            if factor > 0 {
                *low = Some(low.map_or(-end, |low| low.max(-end)));
            } else {
                *high = Some(high.map_or(end, |high| high.min(end)));
            }
        }
    }
    ranges
}

#[cfg(test)]
mod tests {
    use super::{Limit, ranges};

    #[test]
    fn a_bound_passes_from_one_variable_to_another() {
        // `1 <= 2*k`, `k < j` and `j < 5`.
        let limits = [(-1, [2, 0]), (-1, [-1, 1]), (4, [0, -1])].map(|(constant, factors)| Limit {
            constant,
            factors: factors.to_vec(),
        });
        assert_eq!(ranges(&limits, 2), [[Some(1), Some(3)], [Some(2), Some(4)]]);
    }
}
