//! Guesses how a clause would write a value about scalars. A wrong guess only costs a clause.

use super::Vocabulary;
use crate::algebra::{Poly, Rational, Var};
use crate::infer::flow::{Definition, Flow};
use crate::infer::limits::NAMING_STEPS;
use crate::ir::{Formula, Part, Variables};

impl Vocabulary<'_> {
    /// The variable that holds a symbol at the loop's head.
    pub fn holder(&self, flow: &mut Flow, symbol: Var) -> Option<Var> {
        let var = flow.symbols[symbol as usize]
            .origin
            .filter(|&var| self.is_usable(&flow.vars, var))?;
        (flow.read(&self.sites.head.state, var).as_var() == Some(symbol)).then_some(var)
    }

    /// A guess at how a clause would write a value. It takes it that nothing wraps.
    pub fn name(&self, flow: &mut Flow, value: &Poly) -> Option<Poly> {
        let named = self.name_within(flow, value, &mut 0)?;
        Some(with_remainders(&mut flow.vars, named))
    }

    pub fn name_formula(&self, flow: &mut Flow, formula: &Formula) -> Option<Formula> {
        formula.map_polys(|poly| self.name(flow, poly))
    }

    fn name_within(&self, flow: &mut Flow, value: &Poly, steps: &mut usize) -> Option<Poly> {
        value.translate(|symbol| {
            if let Some(var) = self.holder(flow, symbol) {
                return Some(Poly::var(var));
            }
            if !self.cuts.has_room(&NAMING_STEPS, *steps) {
                return None;
            }
            *steps += 1;
            let holds_on_entry = |flow: &mut Flow, var: Var| {
                self.is_usable(&flow.vars, var)
                    && flow.read(&self.sites.entry.state, var).as_var() == Some(symbol)
            };
            let origin = flow.symbols[symbol as usize].origin;
            if let Some(var) = origin
                .into_iter()
                .chain(self.constant.iter().copied())
                .find(|&var| holds_on_entry(flow, var))
            {
                return self.at_entry(&mut flow.vars, &Poly::var(var));
            }
            match flow.definition(symbol).clone() {
                Definition::Alias { value, .. }
                | Definition::Wrap(value, _)
                | Definition::Bits { meaning: value, .. } => self.name_within(flow, &value, steps),
                Definition::Slack(_) => Some(Poly::zero()),
                Definition::Quotient {
                    dividend, divisor, ..
                } => {
                    let (a, b) = (
                        self.name_within(flow, &dividend, steps)?,
                        self.name_within(flow, &divisor, steps)?,
                    );
                    (a.is_integral() && b.is_integral())
                        .then(|| flow.vars.division(a, b, Part::Quotient))
                }
                Definition::Start => {
                    let term = flow.vars.known_at_function_entry(origin?)?;
                    self.is_usable(&flow.vars, term).then(|| Poly::var(term))
                }
                _ => None,
            }
        })
    }
}

/// Writes `a - b*(a / b)` as `a % b`.
pub fn with_remainders(vars: &mut Variables, mut poly: Poly) -> Poly {
    for var in poly.vars() {
        let Some((dividend, divisor, Part::Quotient)) = vars.as_division(var) else {
            continue;
        };
        let (dividend, divisor) = (dividend.clone(), divisor.clone());
        let Some(multiple) = divisor
            .checked_mul(&Poly::var(var))
            .filter(|multiple| !multiple.is_zero())
        else {
            continue;
        };
        let (monomial, size) = &multiple.terms()[0];
        let times: Rational = &poly.coefficient(monomial) / size;
        let remainder = vars.division(dividend.clone(), divisor, Part::Remainder);
        let shorter = &poly + &(&(&dividend - &multiple) - &remainder).scaled(&times);
        if times.is_integer() && shorter.terms().len() < poly.terms().len() {
            poly = shorter;
        }
    }
    poly
}
