//! Eigenspaces of the dual of the linearised bodies, intersected over all bodies.

use super::elevate::Level;
use super::linearize::{Images, Rows, apply};
use super::system::{System, Update};
use crate::algebra::eigen::eigenvalue_candidates;
use crate::algebra::kernel::{Vector, combine, kernel, relations};
use crate::algebra::{Monomial, Poly, Rational, Var};
use crate::infer::limits::{Cuts, RATIO_VECTORS};
use rustc_hash::FxHashMap;

/// The limits on the search for eigenvalues other than 1, when no degree was asked for.
const MAX_AUTOMATIC_MONOMIALS: usize = 45;
const MAX_AUTOMATIC_BODIES: usize = 4;
/// A bound on the eigenvalues tried, times the entries and the columns of the matrix.
const MAX_WORK: usize = 3_000_000_000;
/// A product that this many factors do not explain is searched again, which only costs work.
const MAX_TRIED_FACTORS: usize = 4;

/// The polynomials that each body multiplies by its eigenvalue.
pub struct Eigenspace {
    pub eigenvalues: Vec<Rational>,
    pub basis: Vec<Poly>,
}

/// The leading monomial and the degree of each conserved polynomial so far, by highest variable.
#[derive(Default)]
pub struct Conserved(FxHashMap<Option<Var>, Vec<(Monomial, u32)>>);

impl Conserved {
    fn add(&mut self, leading: &Monomial, degree: u32) {
        self.0
            .entry(leading.vars().next())
            .or_default()
            .push((leading.clone(), degree));
    }

    /// Whether the monomial leads a product, within `degree`, of these polynomials and parameters.
    fn has_product(&self, system: &System, monomial: &Monomial, degree: u32) -> bool {
        let Some(highest) = monomial
            .vars()
            .next()
            .filter(|&var| system.is_changing(var))
        else {
            return monomial.degree() <= degree;
        };
        let factors = self.0.get(&Some(highest)).into_iter().flatten();
        let rests = factors.filter_map(|(factor, used)| {
            Some((monomial.divided_by(factor)?, degree.checked_sub(*used)?))
        });
        rests
            .take(MAX_TRIED_FACTORS)
            .any(|(rest, degree)| self.has_product(system, &rest, degree))
    }
}

impl Eigenspace {
    pub fn label(&self) -> String {
        self.eigenvalues
            .iter()
            .map(Rational::to_string)
            .collect::<Vec<_>>()
            .join(", ")
    }

    pub fn is_monotone(&self) -> bool {
        let values = || self.eigenvalues.iter();
        values().all(|value| *value >= Rational::ONE)
            || values().all(|value| value.is_positive() && *value <= Rational::ONE)
    }
}

/// The eigenspace of 1: the polynomials that no body changes, given the conditions of its path.
/// An image may leave the basis, so this needs no solvability. Products of the polynomials that
/// `known` records are left out, and the new ones are recorded. `None` past the limits on work.
pub fn conserved(
    system: &System,
    images: &mut Images,
    basis: &[Monomial],
    level: Level,
    known: &mut Conserved,
) -> Option<Vec<Poly>> {
    let summary = if level == Level::LINEAR {
        system.linear_summary.as_ref()
    } else {
        None
    };
    let ideals: Vec<_> = system.bodies.iter().map(Update::ideal).collect();
    let mut rows = Rows::default();
    let mut column = |monomial: &Monomial| {
        let (own, mut column) = (Poly::term(monomial.clone(), Rational::ONE), Vector::new());
        if let Some(summary) = summary {
            rows.append(&mut column, 0, &(&apply(system, summary, &own)? - &own));
            return Some((own, column));
        }
        for (body, ideal) in ideals.iter().enumerate() {
            let change = &*images.of(system, body, monomial)? - &own;
            rows.append(
                &mut column,
                body,
                &ideal
                    .as_ref()
                    .map(|ideal| ideal.reduce(&change).0)
                    .unwrap_or(change),
            );
        }
        Some((own, column))
    };
    let is_new = |monomial: &&Monomial| !known.has_product(system, monomial, level.max_degree);
    let (polys, columns): (Vec<Poly>, Vec<Vector>) =
        basis.iter().filter(is_new).filter_map(&mut column).unzip();
    if images.is_exhausted() {
        return None;
    }
    let mut found = Vec::new();
    for vector in kernel(&columns)? {
        let Some((top, _)) = vector
            .last()
            .and_then(|entry| polys[entry.0 as usize].terms().first())
        else {
            continue;
        };
        if level == Level::LINEAR || !known.has_product(system, top, level.max_degree) {
            let poly = combine(&polys, &vector).primitive();
            known.add(top, poly.degree());
            found.push(poly);
        }
    }
    Some(found)
}

/// The common eigenspaces in which some eigenvalue is neither 1 nor 0, and whether all were tried.
pub fn scaled(
    system: &System,
    images: &mut Images,
    basis: &[Monomial],
    is_requested: bool,
) -> (Vec<Eigenspace>, bool) {
    if !is_requested
        && (basis.len() > MAX_AUTOMATIC_MONOMIALS || system.bodies.len() > MAX_AUTOMATIC_BODIES)
    {
        return (Vec::new(), false);
    }
    let whole: Vec<Poly> = basis
        .iter()
        .map(|monomial| Poly::term(monomial.clone(), Rational::ONE))
        .collect();
    let mut matrices = Vec::new();
    for body in 0..system.bodies.len() {
        let mut rows = Rows::starting_with(basis);
        let column = |monomial| {
            let mut column = Vector::new();
            rows.append(&mut column, 0, &*images.of(system, body, monomial)?);
            Some(column)
        };
        let Some(matrix) = basis.iter().map(column).collect::<Option<Vec<Vector>>>() else {
            return (Vec::new(), false);
        };
        let mut values = eigenvalue_candidates(&matrix);
        values.retain(|value| !value.is_zero());
        matrices.push((matrix, values));
    }
    let (mut work, mut spaces) = (
        0,
        vec![Eigenspace {
            eigenvalues: Vec::new(),
            basis: whole.clone(),
        }],
    );
    for (body, (matrix, values)) in matrices.iter().enumerate() {
        let can_differ_later = matrices[body + 1..]
            .iter()
            .any(|later| later.1.iter().any(|value| !value.is_one()));
        let mut narrower = Vec::new();
        for (space, value) in spaces
            .iter()
            .flat_map(|space| values.iter().map(move |value| (space, value)))
        {
            let eigenvalues = [&space.eigenvalues[..], std::slice::from_ref(value)].concat();
            if !can_differ_later && eigenvalues.iter().all(Rational::is_one) {
                continue;
            }
            work += matrix.iter().map(Vec::len).sum::<usize>() * space.basis.len();
            let vectors = match body {
                _ if work > MAX_WORK => None,
                0 => kernel(&shifted(matrix, value)),
                _ => {
                    let change = |poly: &Poly| {
                        Some(&apply(system, &system.bodies[body], poly)? - &poly.scaled(value))
                    };
                    space
                        .basis
                        .iter()
                        .map(change)
                        .collect::<Option<Vec<_>>>()
                        .and_then(|changes| relations(&changes))
                }
            };
            let basis: Vec<Poly> = vectors
                .iter()
                .flatten()
                .map(|vector| combine(&space.basis, vector).primitive())
                .collect();
            if !basis.is_empty() {
                narrower.push(Eigenspace { eigenvalues, basis });
            }
        }
        spaces = narrower;
    }
    (spaces, work <= MAX_WORK && !images.is_exhausted())
}

fn shifted(matrix: &[Vector], eigenvalue: &Rational) -> Vec<Vector> {
    let shift = |(index, column): (u32, &Vector)| {
        let mut column = column.clone();
        match column.iter_mut().find(|entry| entry.0 == index) {
            Some(entry) => entry.1 = &entry.1 - eigenvalue,
            None => column.push((index, -eigenvalue)),
        }
        column.retain(|entry| !entry.1.is_zero());
        column
    };
    (0..).zip(matrix).map(shift).collect()
}

/// What an eigenspace keeps: a vector that starts at zero stays there, and two others keep their ratio.
pub fn equalities(system: &System, basis: &[Poly], cuts: &Cuts) -> Vec<Poly> {
    let Some(starts) = basis
        .iter()
        .map(|poly| system.at_entry(poly))
        .collect::<Option<Vec<_>>>()
    else {
        return Vec::new();
    };
    let vanishing = relations(&starts).unwrap_or_default();
    let mut found: Vec<Poly> = vanishing
        .iter()
        .map(|vector| combine(basis, vector))
        .collect();
    let is_dependent = |at: usize| {
        vanishing
            .iter()
            .any(|vector| vector.last().is_some_and(|entry| entry.0 as usize == at))
    };
    let free = cuts.first(
        &RATIO_VECTORS,
        (0..basis.len()).filter(|&at| !is_dependent(at)),
    );
    for (count, &b) in free.iter().enumerate() {
        let ratio = |&a: &usize| {
            Some(&basis[b].checked_mul(&starts[a])? - &basis[a].checked_mul(&starts[b])?)
        };
        found.extend(free[..count].iter().filter_map(ratio));
    }
    found
}
