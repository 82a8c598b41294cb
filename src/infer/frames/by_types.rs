//! The range that an index has by the C types of its parts: the bound of last resort.

use crate::algebra::{Poly, Rational, Var};
use crate::infer::flow::{Definition, Flow};
use crate::ir::{Rounding, Sort};

/// How many divisions and joins deep a range is worked out, and the arms that such a join may have.
const MAX_DEPTH: usize = 4;
const MAX_ARMS: usize = 6;

type Range = [Rational; 2];

/// A guess at the greatest value of a polynomial over symbols, from their types and masks alone.
pub fn greatest_by_types(flow: &Flow, value: &Poly) -> Option<Poly> {
    let [_, greatest] = range_of(flow, value, MAX_DEPTH)?;
    Some(Poly::constant(greatest.floor()))
}

/// Whether a value holds the result of a bit operation. In an `assigns` goal, WP's provers do not
/// even know that such a result is at least zero.
pub fn has_bit_result(flow: &Flow, value: &Poly) -> bool {
    holds_bits(flow, value, MAX_DEPTH)
}

fn holds_bits(flow: &Flow, value: &Poly, depth: usize) -> bool {
    flow.plain(value)
        .occurrences()
        .any(|symbol| match flow.definition(symbol) {
            Definition::Bits { .. } => true,
            Definition::Quotient {
                divisor,
                rounding: Rounding::Down,
                ..
            } => divisor.as_integer() != Some(2),
            Definition::Wrap(inner, _) if depth > 0 => holds_bits(flow, inner, depth - 1),
            Definition::Unknown(cause) => cause.code == "bit-operation",
            Definition::Choice(_, values) if depth > 0 && values.len() <= MAX_ARMS => {
                values.iter().any(|it| holds_bits(flow, it, depth - 1))
            }
            _ => false,
        })
}

fn range_of(flow: &Flow, value: &Poly, depth: usize) -> Option<Range> {
    let mut total = [Rational::ZERO, Rational::ZERO];
    for (monomial, factor) in flow.plain(value).terms() {
        let mut range = [factor.clone(), factor.clone()];
        for (symbol, exponent) in monomial.powers() {
            for _ in 0..exponent {
                range = product(&range, &range_of_symbol(flow, symbol, depth)?);
            }
        }
        total = [&total[0] + &range[0], &total[1] + &range[1]];
    }
    Some(total)
}

fn range_of_symbol(flow: &Flow, symbol: Var, depth: usize) -> Option<Range> {
    match (flow.definition(symbol), flow.symbols[symbol as usize].sort) {
        (
            Definition::Bits {
                mask: Some(mask), ..
            },
            _,
        ) => Some([Rational::ZERO, flow.plain(mask).as_constant()?]),
        (
            Definition::Quotient {
                dividend, divisor, ..
            },
            _,
        ) => {
            let divisor = flow
                .plain(divisor)
                .as_constant()
                .filter(Rational::is_positive)?;
            let range = range_of(flow, dividend, depth.checked_sub(1)?)?;
            Some(range.map(|end| (&end / &divisor).floor()))
        }
        (Definition::Choice(_, values), _) if depth > 0 && values.len() <= MAX_ARMS => {
            let mut ends = Vec::new();
            for value in values.iter() {
                ends.extend(range_of(flow, value, depth - 1)?);
            }
            Some([ends.iter().min()?.clone(), ends.iter().max()?.clone()])
        }
        (_, Sort::Integer(Some((bounds, _)))) => Some([bounds.min.into(), bounds.max.into()]),
        _ => None,
    }
}

fn product(a: &Range, b: &Range) -> Range {
    let mut corners = [&a[0] * &b[0], &a[0] * &b[1], &a[1] * &b[0], &a[1] * &b[1]];
    corners.sort();
    let [least, _, _, greatest] = corners;
    [least, greatest]
}
