//! The values of symbols and the truth of formulas in a run.

use super::control::Time;
use super::{Evaluator, Unfolding, limits};
use crate::algebra::{Monomial, Poly, Rational, Var};
use crate::infer::flow::{Definition, VersionId};
use crate::ir::{
    Application, BitOperator, Compound, Formula, Part, Relation, Rounding, Sort, Terms,
};
use std::rc::Rc;

impl Evaluator<'_> {
    pub(super) fn truth(&mut self, formula: &Formula, time: Time) -> Option<bool> {
        let (parts, decisive) = match formula {
            Formula::All(parts) => (parts, false),
            Formula::Any(parts) => (parts, true),
            Formula::Atom(atom) => {
                let value = self.value(&atom.poly, time)?;
                return Some(match atom.relation {
                    Relation::Zero => value.is_zero(),
                    Relation::NonZero => !value.is_zero(),
                    Relation::NonNegative => !value.is_negative(),
                });
            }
        };
        let mut answer = Some(!decisive);
        for part in parts {
            match self.truth(part, time) {
                Some(own) if own == decisive => return Some(decisive),
                Some(_) => {}
                None => answer = None,
            }
        }
        answer
    }

    pub(super) fn value(&mut self, poly: &Poly, time: Time) -> Option<Rational> {
        let mut sum = Rational::ZERO;
        for (term, factor) in poly.terms() {
            sum = &sum + &self.product(term, factor, time)?;
        }
        (sum.bits() <= limits::BITS).then_some(sum)
    }

    pub(super) fn integer(&mut self, poly: &Poly, time: Time) -> Option<i128> {
        self.value(poly, time)?.to_integer()
    }

    pub(super) fn product(
        &mut self,
        term: &Monomial,
        factor: &Rational,
        time: Time,
    ) -> Option<Rational> {
        let mut product = factor.clone();
        for (symbol, exponent) in term.powers() {
            let value = self.symbol(symbol, time)?;
            for _ in 0..exponent {
                product = &product * &value;
            }
        }
        Some(product)
    }

    /// Works something out one level further down the stack, if there is room.
    pub(super) fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if self.depth == limits::DEPTH {
            return None;
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    fn symbol(&mut self, symbol: Var, time: Time) -> Option<Rational> {
        self.step()?;
        if let Some(binder) = self.flow.binder(symbol) {
            let binding = self.bindings.iter().rfind(|it| it.0 == binder)?;
            return Some(binding.1.clone());
        }
        let is_closed = self.flow.levels(symbol).free == 0;
        if is_closed && let Some(known) = self.run.values.get(&(symbol, time)) {
            return Some(known.clone());
        }
        let value = self.deeper(|this| this.defined_value(symbol, time))?;
        if is_closed {
            self.run.values.insert((symbol, time), value.clone());
        }
        Some(value)
    }

    fn defined_value(&mut self, symbol: Var, time: Time) -> Option<Rational> {
        let own = &self.flow.symbols[symbol as usize];
        let (sort, origin) = (own.sort, own.origin);
        if let Some(compound) = self.flow.compound(symbol).cloned() {
            return self.compound(&compound, time);
        }
        match self.flow.definition(symbol).clone() {
            Definition::Start | Definition::Uninitialised | Definition::Unknown(_) => {
                if let Some(term) = self.flow.linked(symbol) {
                    self.value(&term, time)
                } else if let Some(promised) = self.promises.results.get(&symbol) {
                    self.value(promised, time)
                } else {
                    self.run.scalar(symbol.into(), sort)
                }
            }
            Definition::Head(id) => {
                let (state, earlier) = self.before_head(id, time)?;
                let before = self.flow.read(&state, origin?);
                // A run in which a signed variable overflows is no run of the program.
                let value = self.integer(&before, earlier)?;
                (wrapped(value, sort) == value).then(|| value.into())
            }
            Definition::Choice(join, values) => {
                let arm = self.arm_taken(join, time)?;
                self.value(&values[arm], time)
            }
            Definition::Alias { value, .. } | Definition::Bits { meaning: value, .. } => {
                self.value(&value, time)
            }
            Definition::Wrap(value, _) => Some(wrapped(self.integer(&value, time)?, sort).into()),
            Definition::Quotient {
                dividend,
                divisor,
                rounding,
            } => {
                let (a, b) = (
                    self.integer(&dividend, time)?,
                    self.integer(&divisor, time)?,
                );
                let quotient = match rounding {
                    Rounding::TowardZero => a.checked_div(b),
                    Rounding::Down => a.checked_div_euclid(b),
                };
                quotient.map(Rational::from)
            }
            Definition::Slack(divisor) => {
                (!self.value(&divisor, time)?.is_zero()).then_some(Rational::ZERO)
            }
            _ => None,
        }
    }

    fn compound(&mut self, compound: &Compound<VersionId>, time: Time) -> Option<Rational> {
        let number = match compound {
            Compound::Read(version, access, sort) => {
                return self.read(*version, access, *sort, time);
            }
            Compound::Apply(call) => return self.application(call, time),
            Compound::Conditional(condition, first, second, _) => {
                let is_first = self.truth(condition, time)?;
                return self.value(if is_first { first } else { second }, time);
            }
            Compound::Division(a, b, part) => {
                let (a, b) = (self.integer(a, time)?, self.integer(b, time)?);
                match part {
                    Part::Quotient => a.checked_div(b)?,
                    Part::Remainder => a.checked_rem(b)?,
                }
            }
            Compound::Bits(operator, a, b) => {
                let (a, b) = (self.integer(a, time)?, self.integer(b, time)?);
                match operator {
                    BitOperator::And => a & b,
                    BitOperator::Or => a | b,
                    BitOperator::Xor => a ^ b,
                    BitOperator::ShiftRight => a.checked_shr(b.try_into().ok()?)?,
                    BitOperator::ShiftLeft => {
                        a.checked_mul(2_i128.checked_pow(b.try_into().ok()?)?)?
                    }
                }
            }
            Compound::Cast(value, sort) => wrapped(self.integer(value, time)?, *sort),
            Compound::Forall(binders, body) => self.holds_for_all(binders, body, time)?.into(),
            Compound::Separated(a, b) => self.are_separated(a, b, time)?.into(),
            // The objects of a run have no ends.
            Compound::Valid(..) => 1,
            Compound::Address(..) => return None,
        };
        Some(number.into())
    }

    fn application(&mut self, call: &Application<VersionId>, time: Time) -> Option<Rational> {
        let mut call = call.clone();
        // A quantifier in the definition could capture a bound variable of the arguments.
        for argument in &mut call.arguments {
            if self.flow.levels_of(argument).free != 0 {
                *argument = Poly::constant(self.value(argument, time)?);
            }
        }
        let flow = &mut *self.flow;
        let unfolding = self.unfoldings.entry(call).or_insert_with_key(|call| {
            Some(match call.sort {
                Sort::Truth => Unfolding::Predicate(Rc::new(flow.unfolded_predicate(call)?)),
                _ => Unfolding::Value(Rc::new(flow.unfolded_value(call)?)),
            })
        });
        match unfolding.clone()? {
            Unfolding::Predicate(body) => Some(i128::from(self.truth(&body, time)?).into()),
            Unfolding::Value(body) => self.value(&body, time),
        }
    }
}

fn wrapped(value: i128, sort: Sort) -> i128 {
    match sort {
        Sort::Integer(Some((bounds, _))) => bounds.wrapped(value),
        _ => value,
    }
}
