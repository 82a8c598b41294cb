//! Equal operands give equal results.

use super::{Lemma, Round};
use crate::algebra::{Poly, Rational, Var};
use crate::infer::flow::{Definition, Flow};
use crate::ir::{Compound, Formula, Terms};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

impl Round<'_> {
    /// Finds the symbols that have equal operands in the model, and yet different values.
    pub(super) fn congruences(&mut self) {
        let mut by_operands: FxHashMap<SmallVec<[Rational; 4]>, Vec<Var>> = FxHashMap::default();
        for &symbol in &self.in_play.symbols {
            let Some(own) = operands(self.flow, symbol) else {
                continue;
            };
            self.work += 2;
            let values = own
                .iter()
                .map(|operand| self.model.value(operand, &*self.flow))
                .collect();
            let alike = by_operands.entry(values).or_default();
            let Some(&other) = alike
                .iter()
                .find(|&&other| is_same_function(self.flow, symbol, other))
            else {
                alike.push(symbol);
                continue;
            };
            let [a, b] = [symbol, other].map(Poly::var);
            let same_result =
                super::meanings::same_value(&a, &b, self.flow.symbols[symbol as usize].sort);
            let is_due = self.is_last_resort && self.history.congruent.insert((symbol, other));
            if is_due || !self.model.satisfies(&same_result, &*self.flow) {
                let others = operands(self.flow, other).unwrap_or_default();
                let same_operands =
                    Formula::all(own.iter().zip(others).map(|(a, b)| Formula::equal(a, b)));
                self.lemmas
                    .push(Lemma::new(same_operands.implies(same_result)));
            }
        }
    }
}

fn operands(flow: &Flow, symbol: Var) -> Option<SmallVec<[&Poly; 4]>> {
    match flow.definition(symbol) {
        Definition::Quotient {
            dividend, divisor, ..
        } => Some([dividend, divisor].into_iter().collect()),
        Definition::Compound(compound) => match &**compound {
            Compound::Read(_, access, _) if access.is_range() => None,
            Compound::Address(access, _) if access.indices().all(Poly::is_constant) => None,
            Compound::Read(..)
            | Compound::Address(..)
            | Compound::Apply(_)
            | Compound::Bits(..)
            | Compound::Cast(..) => Some(compound.children()),
            _ => None,
        },
        _ => None,
    }
}

fn is_same_function(flow: &Flow, a: Var, b: Var) -> bool {
    if let (Definition::Quotient { rounding: a, .. }, Definition::Quotient { rounding: b, .. }) =
        (flow.definition(a), flow.definition(b))
    {
        return a == b;
    }
    let (Some(a), Some(b)) = (flow.compound(a), flow.compound(b)) else {
        return false;
    };
    let is_alike = match (&**a, &**b) {
        (Compound::Read(_, a, _), Compound::Read(_, b, _))
        | (Compound::Address(a, _), Compound::Address(b, _)) => a.has_shape_of(b),
        (Compound::Apply(a), Compound::Apply(b)) => a.function == b.function,
        (Compound::Bits(a, ..), Compound::Bits(b, ..)) => a == b,
        (Compound::Cast(..), Compound::Cast(..)) => true,
        _ => false,
    };
    is_alike && a.sort() == b.sort() && a.memories() == b.memories()
}
