//! What is known of a symbol from its definition and its type. It is no more than WP knows.

use super::limits::{MAX_LISTED_DIVISOR, MAX_MASK_DEPTH, MAX_NEAR_BOUND};
use crate::algebra::factor::exact_quotient;
use crate::algebra::{Poly, Rational, Var};
use crate::infer::flow::{Definition, Flow};
use crate::ir::{Atom, Bounds, Formula, Rounding, Sort};
use crate::solver::Symbols;

/// The separately cached things that are known of one symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Aspect {
    Definition,
    BitMeaning,
    /// The bounds of its type that often matter: zero, and those of narrow types.
    NearBounds,
    FarBounds,
    /// For a quotient by a variable, the cases in which it is known without multiplying.
    Multiples,
    Arm(usize),
}

impl Symbols for Flow {
    fn is_real(&self, symbol: Var) -> bool {
        self.symbols[symbol as usize].sort == Sort::Real
    }

    fn expand(&self, poly: &Poly) -> Option<Poly> {
        let meaning = |symbol| match self.definition(symbol) {
            Definition::Alias { plain, .. } => Some(plain),
            _ => None,
        };
        if poly.occurrences().all(|symbol| meaning(symbol).is_none()) {
            return None;
        }
        poly.substitute(meaning)
    }
}

/// The range that WP assumes of a symbol. It assumes none of a signed sum, which may overflow.
pub fn type_bounds(flow: &Flow, symbol: Var) -> Option<Bounds> {
    let Sort::Integer(Some((bounds, _))) = flow.symbols[symbol as usize].sort else {
        return None;
    };
    match flow.definition(symbol) {
        Definition::Choice(..) | Definition::Alias { .. } => None,
        Definition::Bits { .. } if bounds.min < 0 => None,
        _ => Some(bounds),
    }
}

pub fn knowledge(flow: &Flow, symbol: Var, aspect: Aspect) -> Formula {
    let own = Poly::var(symbol);
    let limits = type_bounds(flow, symbol).map(|bounds| [bounds.min, bounds.max]);
    match (aspect, flow.definition(symbol)) {
        (Aspect::NearBounds | Aspect::FarBounds, _) => {
            let is_wanted =
                |limit: i128| (limit.abs() <= MAX_NEAR_BOUND) == (aspect == Aspect::NearBounds);
            let [min, max] = limits.map_or([None; 2], |limits| {
                limits.map(|limit| is_wanted(limit).then_some(limit))
            });
            let lower = min.map(|min| Formula::at_most(&Poly::constant(min), &own));
            Formula::all(
                lower
                    .into_iter()
                    .chain(max.map(|max| Formula::at_most(&own, &Poly::constant(max)))),
            )
        }
        (
            Aspect::Multiples,
            Definition::Quotient {
                dividend,
                divisor,
                rounding: Rounding::TowardZero,
            },
        ) => multiples(flow, symbol, &flow.plain(dividend), &flow.plain(divisor)),
        (Aspect::Multiples, _) => Formula::TRUE,
        (Aspect::Arm(arm), Definition::Choice(_, values)) => Formula::zero(&own - &values[arm]),
        (Aspect::Definition, Definition::Wrap(value, _)) => {
            let Some([min, max]) = limits.map(|limits| limits.map(Poly::constant)) else {
                return Formula::TRUE;
            };
            Formula::any([
                Formula::zero(&own - value),
                Formula::less(value, &min),
                Formula::less(&max, value),
            ])
        }
        (
            Aspect::Definition,
            Definition::Bits {
                mask: Some(mask), ..
            },
        ) => Formula::at_most(&own, mask),
        (Aspect::Definition, Definition::Slack(divisor)) => {
            Formula::any([Formula::zero(own), Formula::zero(divisor.clone())])
        }
        (Aspect::BitMeaning, Definition::Bits { meaning, .. }) => Formula::zero(&own - meaning),
        (
            _,
            Definition::Quotient {
                dividend,
                divisor,
                rounding,
            },
        ) => {
            let Some(multiple) = divisor.checked_mul(&own) else {
                return Formula::TRUE;
            };
            let remainder = dividend - &multiple;
            let floor = || Formula::between(&Poly::zero(), &remainder, &divisor.plus(-1));
            let is_negative = Formula::less(dividend, &Poly::zero());
            match (rounding, aspect) {
                (Rounding::TowardZero, Aspect::Definition) => {
                    truncation(dividend, divisor, &own, &remainder)
                }
                (Rounding::TowardZero, _) => Formula::TRUE,
                (Rounding::Down, Aspect::BitMeaning) => floor(),
                _ if divisor.as_integer() == Some(2) => Formula::any([is_negative, floor()]),
                _ => Formula::any([is_negative, shrinks(dividend, &own)]),
            }
        }
        _ => Formula::TRUE,
    }
}

/// Whether a symbol is a masked value whose bound WP would miss in a proof of `goal`. WP knows that
/// `x & 1` is 0 or 1, but it finds `x & 15 <= 15` only by simplifying that very comparison.
pub fn hides_mask(flow: &Flow, goal: &Formula, symbol: Var) -> bool {
    let Definition::Bits {
        mask: Some(mask), ..
    } = flow.definition(symbol)
    else {
        return false;
    };
    let is_compared = |atom: &&Atom| may_be_just(flow, &atom.poly, symbol, MAX_MASK_DEPTH);
    mask.as_integer() != Some(1) && !goal.atoms().iter().any(is_compared)
}

/// Whether on some path a value has no other variable than `wanted`, perhaps converted.
fn may_be_just(flow: &Flow, value: &Poly, wanted: Var, depth: usize) -> bool {
    let [symbol] = flow.plain(value).vars()[..] else {
        return false;
    };
    let leads_there = |inner: &Poly| depth > 0 && may_be_just(flow, inner, wanted, depth - 1);
    match flow.definition(symbol) {
        Definition::Wrap(inner, _) => leads_there(inner),
        Definition::Choice(_, values) => values.iter().any(leads_there),
        _ => symbol == wanted,
    }
}

/// What a quotient of a dividend that is not negative, by two or more, satisfies.
fn shrinks(dividend: &Poly, quotient: &Poly) -> Formula {
    let is_smaller = Formula::any([
        Formula::less(quotient, dividend),
        Formula::zero(dividend.clone()),
    ]);
    Formula::all([
        Formula::between(&Poly::zero(), quotient, dividend),
        is_smaller,
    ])
}

/// A dividend below the divisor has the quotient 0, and one that equals it 1. Adding multiples of
/// the divisor to a dividend adds as much to the quotient.
fn multiples(flow: &Flow, symbol: Var, dividend: &Poly, divisor: &Poly) -> Formula {
    if divisor.is_constant() {
        return Formula::TRUE;
    }
    let (own, zero) = (Poly::var(symbol), Poly::zero());
    let has_value = |value: &Poly| {
        let excess = &own - value;
        let product = divisor.checked_mul(&excess).unwrap_or_default();
        Formula::all([Formula::zero(excess), Formula::zero(product)])
    };
    let mut cases = vec![
        Formula::less(dividend, divisor).implies(has_value(&zero)),
        Formula::equal(dividend, divisor).implies(has_value(&Poly::constant(1))),
    ];
    let earlier = flow
        .quotients_by(divisor)
        .into_iter()
        .filter(|pair| pair.1 < symbol);
    let earlier = earlier.map(|(other, quotient)| (other, Poly::var(quotient)));
    for (other, quotient) in [(&zero, Poly::zero())].into_iter().chain(earlier) {
        if let Some(times) = exact_quotient(&(dividend - other), divisor)
            && times.is_integral()
        {
            cases.push(Formula::at_most(&zero, other).implies(has_value(&(&quotient + &times))));
        }
    }
    let is_natural = Formula::all([
        Formula::at_most(&zero, dividend),
        Formula::less(&zero, divisor),
    ]);
    is_natural.implies(Formula::all(cases))
}

/// C's division: the remainder is smaller than the divisor and takes the sign of the dividend.
fn truncation(dividend: &Poly, divisor: &Poly, quotient: &Poly, remainder: &Poly) -> Formula {
    let zero = Poly::zero();
    let signs = Formula::any([
        Formula::all([
            Formula::at_most(&zero, dividend),
            Formula::at_most(&zero, remainder),
        ]),
        Formula::all([
            Formula::less(dividend, &zero),
            Formula::at_most(remainder, &zero),
        ]),
    ]);
    let below = |size: &Poly| Formula::between(&(-size).plus(1), remainder, &size.plus(-1));
    match divisor.as_integer().and_then(i128::checked_abs) {
        Some(0) => Formula::TRUE,
        Some(size) => {
            let values =
                (1 - size..size).map(|value| Formula::zero(remainder.plus(Rational::from(-value))));
            let listed = if size <= MAX_LISTED_DIVISOR {
                Formula::any(values)
            } else {
                Formula::TRUE
            };
            Formula::all([below(&Poly::constant(size)), signs, listed])
        }
        None => {
            let is_small = Formula::any([
                Formula::less(dividend, &zero),
                Formula::between(&zero, quotient, dividend),
            ]);
            let is_smaller = Formula::any([
                Formula::less(dividend, &zero),
                Formula::zero(divisor.plus(-1)),
                shrinks(dividend, quotient),
            ]);
            Formula::any([
                Formula::all([
                    Formula::less(&zero, divisor),
                    below(divisor),
                    signs.clone(),
                    is_small,
                    is_smaller,
                ]),
                Formula::all([Formula::less(divisor, &zero), below(&-divisor), signs]),
                Formula::zero(divisor.clone()),
            ])
        }
    }
}
