//! The wide net, cast only for a goal that is still open: pairs, parities and conditions.

use super::Outline;
use super::goals::stronger_forms;
use crate::algebra::{Poly, Var};
use crate::infer::clauses::{Candidate, Tier};
use crate::ir::{Formula, Part};

const MAX_CHANGING: usize = 7;
const MAX_CONSTANT: usize = 4;

impl Outline<'_> {
    /// `related` holds further variables that the goals mention.
    pub fn offer_templates(&mut self, related: &[Var]) {
        let is_plain = |var: &Var| self.vars.is_integer(*var);
        let changing: Vec<Var> = self
            .ordered()
            .into_iter()
            .filter(is_plain)
            .take(MAX_CHANGING)
            .collect();
        let steady = related
            .iter()
            .chain(&self.words.constant)
            .copied()
            .filter(is_plain);
        let mut constant: Vec<Var> = Vec::new();
        for var in steady
            .filter(|&var| self.words.is_usable(self.vars, var) && self.is_steady(&Poly::var(var)))
        {
            if constant.len() < MAX_CONSTANT && !constant.contains(&var) {
                constant.push(var);
            }
        }
        for (at, &var) in changing.iter().enumerate() {
            let own = Poly::var(var);
            self.signs(&own);
            for other in changing[..at]
                .iter()
                .chain(&constant)
                .map(|&other| Poly::var(other))
            {
                self.signs(&(&own - &other));
                self.signs(&(&own + &other));
            }
        }
        for &var in constant.iter().filter(|_| !self.words.is_framed) {
            let start = self.vars.at_loop_entry(var);
            self.offer(
                Formula::zero(&Poly::var(var) - &Poly::var(start)),
                Tier::Optional,
            );
        }
        for guard in self.guards() {
            for formula in stronger_forms(&guard.into()) {
                self.offer(formula, Tier::Optional);
            }
        }
        self.divisions(&changing);
    }

    /// Compares a sum with its entry value, and with the numbers around zero.
    fn signs(&mut self, sum: &Poly) {
        let Some(start) = self.at_entry(sum) else {
            return;
        };
        for sign in [1, -1] {
            let (sum, start) = (sum.scaled(&sign.into()), start.scaled(&sign.into()));
            let at_least = |value: i128| {
                Candidate::new(Formula::non_negative(sum.plus(-value)), Tier::Optional)
            };
            let mut values = [1, 0, -1]
                .into_iter()
                .filter(|&value| start.as_integer().is_none_or(|start| value < start));
            let near_zero = values.next().map(|first| {
                values.fold(at_least(first), |chain, value| {
                    chain.or_else(at_least(value))
                })
            });
            self.found.extend(near_zero);
            self.offer(Formula::non_negative(&sum - &start), Tier::Optional);
        }
    }

    /// Remainders and quotients by the numbers that the loop's conditions divide by, and by 2.
    fn divisions(&mut self, changing: &[Var]) {
        let mut divisions: Vec<(Poly, Poly)> = Vec::new();
        for var in self.guards().iter().flat_map(|guard| guard.poly.vars()) {
            if let Some((dividend, divisor, _)) = self.vars.as_division(var)
                && divisor.is_constant()
                && !divisions.contains(&(dividend.clone(), divisor.clone()))
            {
                divisions.push((dividend.clone(), divisor.clone()));
            }
        }
        let Some(divisor) = divisions.first().map(|division| division.1.clone()) else {
            return;
        };
        let mut dividends: Vec<Poly> = divisions
            .iter()
            .map(|division| division.0.clone())
            .collect();
        for (at, &var) in changing.iter().enumerate() {
            dividends.push(Poly::var(var));
            dividends.extend(
                changing[..at]
                    .iter()
                    .map(|&other| &Poly::var(var) + &Poly::var(other)),
            );
        }
        for dividend in dividends {
            let remainder = self
                .vars
                .division(dividend, divisor.clone(), Part::Remainder);
            let zero = Formula::zero(remainder.clone());
            let is_one = Candidate::new(Formula::zero(remainder.plus(-1)), Tier::Optional);
            self.found.push(
                Candidate::new(zero.clone(), Tier::Optional)
                    .or_else(is_one)
                    .or_else(Candidate::new(zero.negated(), Tier::Optional)),
            );
        }
        let Some((counter, _)) = self.counter() else {
            return;
        };
        for (dividend, divisor) in divisions
            .into_iter()
            .filter(|division| division.0.mentions(counter))
            .take(2)
        {
            for (shift, &var) in [-1, 0, 1]
                .into_iter()
                .flat_map(|shift| changing.iter().map(move |var| (shift, var)))
            {
                let quotient =
                    self.vars
                        .division(dividend.plus(shift), divisor.clone(), Part::Quotient);
                let difference = &Poly::var(var) - &quotient;
                let start = self.at_entry(&difference).filter(|_| var != counter);
                self.found.extend(start.map(|start| {
                    Candidate::new(Formula::zero(&difference - &start), Tier::Optional)
                }));
            }
        }
    }
}
