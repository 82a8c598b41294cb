//! Folds a lexicographic order into the one integer that ACSL takes as a variant.
//!
//! Each component gets a weight greater than all that the later ones can gain while it falls. C's
//! integers are bounded, so such weights exist, though they may be as large as the types. The prover
//! checks the order and those gains. That the weighted sum falls then follows by arithmetic, with no
//! number in the query larger than a type's range.

use super::limits::MAX_EXACT_WEIGHT;
use super::ranking::Component;
use super::slice::Slice;
use super::splits::Argument;
use super::transition::End;
use super::{Proved, Variant};
use crate::algebra::{Budget, Poly, Rational};
use crate::infer::clauses::Obligation;
use crate::infer::flow::{Flow, Site};
use crate::infer::prover::{Effort, Prover};
use crate::infer::vocabulary::Vocabulary;
use crate::ir::{Atom, Compound, Formula, Sort, Terms, Variables};

/// The variant for an argument, if a clause can state it and the prover confirms it.
pub fn fold(
    prover: &mut Prover,
    vocabulary: &Vocabulary<'_>,
    back: &Site,
    slice: &Slice,
    argument: &Argument,
    budget: &mut Budget,
) -> Option<Proved> {
    let flow = &mut prover.flow;
    let gains = gains(&argument.components, flow, budget)?;
    let mut name = |form: &Poly| vocabulary.without_addresses(&mut flow.vars, &slice.named(form));
    let mut comparison = |atom: &Atom| Formula::from(Atom::new(name(&atom.poly), atom.relation));
    let goes_on = Formula::all(argument.exit_tests.iter().map(&mut comparison));
    let splits: Vec<Formula> = argument.splits.iter().map(comparison).collect();
    let mut parts = Vec::new();
    for component in &argument.components {
        let named = component
            .forms
            .iter()
            .map(|form| vocabulary.without_addresses(&mut flow.vars, &slice.named(form)));
        let named: Vec<Poly> = named.collect();
        let part = by_cases(&mut flow.vars, &splits, &named)?;
        parts.push(if component.is_clamped {
            clamped(&mut flow.vars, &part)?
        } else {
            part
        });
    }
    let variant = Variant {
        goes_on: goes_on.clone(),
        parts: weights(&gains).into_iter().zip(parts.clone()).collect(),
    };
    vocabulary.print(flow, variant.polys().into_iter(), None, |printer| {
        variant.text(&printer)
    })?;

    let within = Some(vocabulary.id);
    let (mut before, mut after) = (Vec::new(), Vec::new());
    for part in &parts {
        before.push(vocabulary.value(flow, part)?);
        after.push(flow.evaluate(part, &back.state, within)?);
    }
    let mut claims = vec![flow.evaluate_formula(&goes_on, &vocabulary.sites.head.state, within)?];
    claims.extend(before.iter().cloned().map(Formula::non_negative));
    let goes_on_after = flow.evaluate_formula(&goes_on, &back.state, within)?;
    claims.extend(
        order_falls(&before, &after, &gains)
            .into_iter()
            .map(|claim| goes_on_after.implies(claim)),
    );
    let mut proofs = Vec::new();
    for claim in claims {
        let mut proof = Obligation::new(back.point, claim, Effort::Thorough);
        if !proof.prove(prover) {
            return None;
        }
        proofs.push(proof);
    }
    Some((variant, proofs))
}

/// For each component, the most that each later one gains on an iteration that it ranks.
fn gains(components: &[Component], flow: &Flow, budget: &mut Budget) -> Option<Vec<Vec<i128>>> {
    let mut table = Vec::new();
    for (index, component) in components.iter().enumerate() {
        let mut row = Vec::new();
        for later in &components[index + 1..] {
            let mut most = 0;
            for piece in &component.ranked {
                let after = piece.at(End::After, &later.forms[piece.target]);
                let rise = piece.maximum(&(&after - &later.forms[piece.source]), flow, budget);
                let height = if later.is_clamped {
                    piece.maximum(&after, flow, budget)
                } else {
                    None
                };
                most = most.max(rise.into_iter().chain(height).min()?);
            }
            if most > MAX_EXACT_WEIGHT {
                most = i128::try_from((most.unsigned_abs() + 1).checked_next_power_of_two()?)
                    .ok()?
                    - 1;
            }
            row.push(most);
        }
        table.push(row);
    }
    Some(table)
}

/// Each weight exceeds the weighted gains of the later components.
fn weights(gains: &[Vec<i128>]) -> Vec<Rational> {
    let mut weights: Vec<Rational> = Vec::new();
    for row in gains.iter().rev() {
        let mut weight = Rational::ONE;
        for (&gain, later) in row.iter().zip(&weights) {
            weight = &weight + &(&Rational::from(gain) * later);
        }
        if weight > Rational::from(MAX_EXACT_WEIGHT) {
            let mut power = Rational::from(MAX_EXACT_WEIGHT);
            while power < weight {
                power = &power + &power;
            }
            weight = power;
        }
        weights.insert(0, weight);
    }
    weights
}

/// Claims that together say: some part changes, the first that does falls, and each later one then
/// gains no more than its limit.
fn order_falls(before: &[Poly], after: &[Poly], gains: &[Vec<i128>]) -> Vec<Formula> {
    let mut claims = Vec::new();
    let mut earlier_falls: Vec<Formula> = Vec::new();
    for (index, limits) in gains.iter().enumerate() {
        let unless_earlier =
            |claim: Formula| Formula::any(earlier_falls.iter().cloned().chain([claim]));
        let falls = Formula::less(&after[index], &before[index]);
        claims.push(unless_earlier(Formula::at_most(
            &after[index],
            &before[index],
        )));
        for (later, &limit) in (index + 1..).zip(limits) {
            let is_limited = Formula::at_most(&after[later], &before[later].plus(limit));
            claims.push(unless_earlier(falls.implies(is_limited)));
        }
        earlier_falls.push(falls);
    }
    claims.push(Formula::any(earlier_falls));
    claims
}

/// One term that has the value for each case. What all cases share stands outside the conditional.
fn by_cases(vars: &mut Variables, splits: &[Formula], values: &[Poly]) -> Option<Poly> {
    let Some((split, earlier)) = splits.split_last() else {
        return values.first().cloned();
    };
    let (holds, fails) = values.split_at(values.len() / 2);
    let (first, second) = (
        by_cases(vars, earlier, holds)?,
        by_cases(vars, earlier, fails)?,
    );
    let has_pointer = first.occurrences().any(|var| vars.is_pointer(var));
    let shared = first.filtered(|monomial| {
        !has_pointer && first.coefficient(monomial) == second.coefficient(monomial)
    });
    Some(&shared + &conditional(vars, split.clone(), &first - &shared, &second - &shared)?)
}

fn clamped(vars: &mut Variables, value: &Poly) -> Option<Poly> {
    conditional(
        vars,
        Formula::non_negative(value.clone()),
        value.clone(),
        Poly::zero(),
    )
}

pub fn conditional(
    vars: &mut Variables,
    condition: Formula,
    first: Poly,
    second: Poly,
) -> Option<Poly> {
    vars.intern(Compound::Conditional(
        condition,
        first,
        second,
        Sort::Integer(None),
    ))
}
