//! Refutes constraints with products in them: by reduction modulo the equalities, and then by
//! adding squares and products of bounds as further linear rows.

use super::Symbols;
use super::columns::Columns;
use super::limits::{IMPLIED_EQUALITY_ROUNDS, MAX_FACTORS, MAX_PRODUCTS, MAX_USEFUL_BOUND};
use crate::algebra::ideal::Ideal;
use crate::algebra::integer::{self, Reasons, Row};
use crate::algebra::{Monomial, Poly, Rational, Var};
use crate::ir::{Atom, Relation};
use std::collections::BTreeSet;

pub struct Constraint {
    pub atom: Atom,
    /// `None` for a disequality, and for an atom about reals or with long numbers.
    pub row: Option<Row>,
    pub reasons: Reasons,
}

type Known = (Poly, Reasons);

/// The reasons why the constraints contradict each other, if that can be shown.
pub fn refute(
    constraints: &[Constraint],
    columns: &mut Columns,
    symbols: &impl Symbols,
    work: &mut u64,
) -> Option<Reasons> {
    let rows = |linear_only: bool| -> Vec<Row> {
        let usable = constraints
            .iter()
            .filter(|constraint| !linear_only || constraint.atom.poly.is_linear());
        usable
            .filter_map(|constraint| constraint.row.clone())
            .collect()
    };
    let with = |relation: Relation| {
        let matching = constraints
            .iter()
            .filter(move |constraint| constraint.atom.relation == relation);
        matching.map(|constraint| (constraint.atom.poly.clone(), constraint.reasons))
    };
    for constraint in constraints {
        *work += 10 * constraint.atom.poly.terms().len() as u64;
    }

    let mut equalities: Vec<Known> = with(Relation::Zero).collect();
    equalities.extend(implied_equalities(columns, rows(true), work));
    equalities.sort_by_key(|(poly, _)| poly.degree());
    let mut ideal = Ideal::default();
    for (poly, reasons) in &equalities {
        ideal.insert(poly, *reasons);
    }
    for (poly, reasons) in with(Relation::NonZero).chain([(Poly::constant(1), 0)]) {
        let (mut rest, mut used) = ideal.reduce(&poly);
        if !rest.is_constant() {
            ideal.complete(rest.degree() + 1);
            (rest, used) = ideal.reduce(&poly);
        }
        if rest.is_zero() {
            return Some(reasons | used);
        }
    }

    let mut products: BTreeSet<Monomial> = BTreeSet::new();
    let products_of = |poly: &Poly| {
        poly.terms()
            .iter()
            .map(|term| term.0.clone())
            .filter(|m| m.degree() > 1)
            .collect::<Vec<_>>()
    };
    products.extend(
        constraints
            .iter()
            .flat_map(|constraint| products_of(&constraint.atom.poly)),
    );
    if products.len() > MAX_PRODUCTS {
        return None;
    }
    let mut lemmas: Vec<(Atom, Reasons)> = Vec::new();
    for product in products.clone() {
        let product = Poly::term(product, Rational::ONE);
        let (rest, reasons) = ideal.reduce(&product);
        if rest != product && rest.degree() <= product.degree() {
            products.extend(products_of(&rest));
            lemmas.push((Atom::new(&product - &rest, Relation::Zero), reasons));
        }
    }
    let factors = linear_factors(&products, with(Relation::NonNegative), &rows(true), work);
    let bounds = product_bounds(&products, &factors).into_iter();
    lemmas.extend(bounds.map(|(poly, reasons)| (Atom::new(poly, Relation::NonNegative), reasons)));
    let mut all = rows(false);
    let integral = |(atom, reasons)| {
        Some(Row {
            reasons,
            ..columns.row(&atom, symbols)?
        })
    };
    all.extend(lemmas.into_iter().filter_map(integral));
    integer::solve(all, work).err()
}

/// The equalities that opposite inequalities give.
fn implied_equalities(columns: &Columns, mut rows: Vec<Row>, work: &mut u64) -> Vec<Known> {
    let mut found = Vec::new();
    for _ in 0..IMPLIED_EQUALITY_ROUNDS {
        let implied = integer::solve(rows.clone(), work)
            .map(|feasible| feasible.implied)
            .unwrap_or_default();
        let before = found.len();
        for row in implied {
            if let Some(poly) = columns
                .poly(&row)
                .filter(|poly| found.iter().all(|known: &Known| known.0 != *poly))
            {
                found.push((poly, row.reasons));
                rows.push(row);
            }
        }
        if found.len() == before {
            break;
        }
    }
    found
}

/// Linear polynomials, in the variables of the products, that are at least zero.
fn linear_factors(
    products: &BTreeSet<Monomial>,
    stated: impl Iterator<Item = Known>,
    rows: &[Row],
    work: &mut u64,
) -> Vec<Known> {
    let vars: BTreeSet<Var> = products.iter().flat_map(Monomial::vars).collect();
    let mut factors = Vec::new();
    for (&var, sign) in vars.iter().flat_map(|var| [(var, -1), (var, 1)]) {
        let mut flipped = rows.to_vec();
        for term in flipped
            .iter_mut()
            .flat_map(|row| &mut row.terms)
            .filter(|term| term.0 == var)
        {
            term.1 *= sign;
        }
        let Some(bound) = integer::upper_bound(flipped.clone(), var, work)
            .filter(|&bound| bound < MAX_USEFUL_BOUND)
        else {
            continue;
        };
        // A bound that is too tight to be useful still gives the sign.
        let bound = if bound > -MAX_USEFUL_BOUND { bound } else { -1 };
        flipped.push(Row {
            terms: [(var, 1)].into_iter().collect(),
            constant: -bound - 1,
            is_equality: false,
            reasons: 0,
        });
        if let Err(reasons) = integer::solve(flipped, work) {
            factors.push((Poly::var(var).scaled(&(-sign).into()).plus(bound), reasons));
        }
    }
    let relates_factors = |(poly, _): &Known| {
        poly.is_linear()
            && poly.vars().len() > 1
            && poly.occurrences().all(|var| vars.contains(&var))
    };
    factors.extend(stated.filter(relates_factors));
    factors.truncate(MAX_FACTORS);
    factors
}

/// Polynomials that are at least zero, and have no product beyond the given ones.
fn product_bounds(products: &BTreeSet<Monomial>, factors: &[Known]) -> Vec<Known> {
    let mut bounds = Vec::new();
    for product in products {
        let own = Poly::term(product.clone(), Rational::ONE);
        if let Some(root) = product.square_root() {
            let root = Poly::term(root, Rational::ONE);
            bounds.extend([(&own - &root, 0), (&own + &root, 0)]);
        } else if product.degree() > 2 {
            let sign = |var: Var| {
                factors.iter().find(|(poly, _)| {
                    poly.vars()[..] == [var]
                        && poly
                            .sole_coefficient(var)
                            .is_some_and(Rational::is_positive)
                        && !poly.constant_term().is_positive()
                })
            };
            let reasons = product
                .vars()
                .try_fold(0, |all, var| Some(all | sign(var)?.1));
            bounds.extend(reasons.map(|reasons| (own, reasons)));
        }
    }
    for (at, (a, a_reasons)) in factors.iter().enumerate() {
        for (b, b_reasons) in &factors[..=at] {
            let product = a * b;
            if product
                .terms()
                .iter()
                .all(|term| term.0.degree() < 2 || products.contains(&term.0))
            {
                bounds.push((product, a_reasons | b_reasons));
            }
        }
    }
    bounds
}
