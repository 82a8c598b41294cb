//! Guesses at how large a value can be, in terms that a contract can name.

use super::names::Names;
use super::type_bounds;
use crate::algebra::{Poly, Var};
use crate::infer::flow::ROOT;
use crate::infer::flow::{Definition, PointId};
use crate::infer::prover::Prover;
use crate::ir::{Formula, Relation};

/// The symbols that one guess may replace in turn.
const MAX_REPLACEMENTS: usize = 5;
/// The replacements that one search may try in all.
const MAX_STEPS: usize = 120;
const MAX_GUESSES: usize = 10;
/// The range of a type that is wider than this says too little to be a guess.
const MAX_TELLING_TYPE_BOUND: i128 = 65_535;
/// How far up from a point its facts are sought.
const MAX_POINTS: usize = 64;

/// Guesses at an upper bound of `value` at `point`, likeliest first, over symbols.
pub fn upper_guesses(
    prover: &mut Prover,
    names: &mut Names<'_>,
    point: PointId,
    value: &Poly,
) -> Vec<Poly> {
    let mut guesses = Vec::new();
    let mut waiting = vec![(point, value.clone(), Vec::new())];
    for _ in 0..MAX_STEPS {
        let Some((point, value, replaced)) = waiting.pop() else {
            break;
        };
        let value = prover.flow.plain(&value);
        let mut unnamed = value.vars();
        unnamed.retain(|symbol| !names.can_name(&mut prover.flow, *symbol));
        if unnamed.is_empty() {
            if value.is_integral() && !guesses.contains(&value) {
                guesses.push(value.clone());
            }
            // A caller seldom knows what a cell holds, so a bound without it may serve better.
            unnamed = value.vars();
            unnamed.retain(|symbol| names.is_in_memory(&mut prover.flow, *symbol));
        } else {
            // The offset of a pointer on entry goes only when a later one cancels it.
            unnamed.retain(|symbol| !matches!(prover.flow.definition(*symbol), Definition::Start));
        }
        let Some(&symbol) = unnamed.last() else {
            continue;
        };
        if replaced.len() == MAX_REPLACEMENTS
            || replaced.contains(&symbol)
            || guesses.len() == MAX_GUESSES
        {
            continue;
        }
        let rises = value
            .terms()
            .iter()
            .any(|term| term.0.exponent(symbol) > 0 && term.1.is_positive());
        for (point, limit) in limits_of(prover, point, symbol, rises).into_iter().rev() {
            let replaced = [&replaced[..], &[symbol]].concat();
            waiting.extend(
                value
                    .replace(symbol, &limit)
                    .map(|next| (point, next, replaced)),
            );
        }
    }
    // A remainder is its dividend less a multiple of a quotient, which hides its range.
    for symbol in prover.flow.plain(value).vars() {
        if let Definition::Quotient { divisor, .. } = prover.flow.definition(symbol)
            && let Some(divisor) = prover.flow.plain(divisor).as_integer()
        {
            guesses.extend([Poly::zero(), Poly::constant(divisor - 1)]);
        }
    }
    guesses
}

/// What may bound a symbol from above, or else from below, each with the point to go on from.
fn limits_of(prover: &Prover, point: PointId, symbol: Var, is_upper: bool) -> Vec<(PointId, Poly)> {
    let flow = &prover.flow;
    let mut limits = Vec::new();
    let facts = flow
        .chain(point, ROOT)
        .take(MAX_POINTS)
        .flat_map(|at| prover.facts_at(at));
    for atom in facts.flat_map(Formula::atoms) {
        let poly = flow.plain(&atom.poly);
        let bounds_it = poly.sole_coefficient(symbol).is_some_and(|factor| {
            atom.relation != Relation::NonNegative || factor.is_negative() == is_upper
        });
        if bounds_it {
            limits.extend(poly.solve_for(symbol).map(|limit| (point, limit)));
        }
    }
    match flow.definition(symbol) {
        Definition::Choice(join, values) => {
            limits.extend(flow.arms(*join).iter().copied().zip(values.iter().cloned()));
        }
        Definition::Wrap(value, _) => limits.push((point, value.clone())),
        Definition::Bits {
            mask: Some(mask), ..
        } if is_upper => limits.push((point, mask.clone())),
        Definition::Quotient { dividend, .. } if is_upper => limits.push((point, dividend.clone())),
        Definition::Bits { mask: Some(_), .. } | Definition::Quotient { .. } => {
            limits.push((point, Poly::zero()))
        }
        _ => {}
    }
    if let Some(bounds) = type_bounds(flow, symbol) {
        let end = if is_upper { bounds.max } else { bounds.min };
        if end.abs() <= MAX_TELLING_TYPE_BOUND {
            limits.push((point, Poly::constant(end)));
        }
    }
    limits
}
