//! Reduction modulo polynomial equations, within a budget.
//!
//! An equation that can be solved for a variable eliminates it. The others form a partial Gröbner
//! basis. A remainder of zero proves membership; any other remainder proves nothing.

use super::integer::Reasons;
use super::{Monomial, Order, Poly, Rational, Var};
use rustc_hash::FxHashMap;

/// A set of equations `p == 0`, each with the reasons that it rests on.
#[derive(Clone, Debug, Default)]
pub struct Ideal {
    /// No value mentions a solved variable.
    solved: FxHashMap<Var, (Poly, Reasons)>,
    basis: Vec<Generator>,
    /// How many generators have had their S-polynomials formed.
    paired: usize,
    /// The pairs among those whose S-polynomial was of too high a degree so far, with that degree.
    postponed: Vec<(usize, usize, u32)>,
}

#[derive(Clone, Debug)]
struct Generator {
    leading: Monomial,
    /// What the leading monomial equals.
    tail: Poly,
    reasons: Reasons,
}

impl Generator {
    fn poly(&self) -> Poly {
        &Poly::term(self.leading.clone(), Rational::ONE) - &self.tail
    }
}

const MAX_STEPS: usize = 400;
const MAX_TERMS: usize = 2000;
const MAX_GENERATORS: usize = 40;
const MAX_COEFFICIENT_BITS: u64 = 1024;

impl Ideal {
    /// Adds an equation, solving it for the highest variable that allows it.
    pub fn insert(&mut self, poly: &Poly, reasons: Reasons) {
        let mut waiting = vec![(poly.clone(), reasons)];
        while let Some((poly, reasons)) = waiting.pop() {
            let (poly, used) = self.reduce(&poly);
            let reasons = reasons | used;
            let solution = poly
                .vars()
                .iter()
                .rev()
                .find_map(|&v| Some((v, poly.solve_for(v)?)));
            if solution.is_some_and(|(var, value)| self.eliminate(var, value, reasons)) {
                waiting.extend(self.basis.drain(..).rev().map(|g| (g.poly(), g.reasons)));
                self.paired = 0;
                self.postponed.clear();
            } else {
                self.push(&poly, reasons);
            }
        }
    }

    /// Adds an equation without solving it, so that reduction never raises a degree.
    pub fn insert_graded(&mut self, poly: &Poly) {
        self.push(&self.reduce(poly).0, 0);
    }

    /// Forms S-polynomials up to a degree, as in Buchberger's algorithm.
    pub fn complete(&mut self, max_degree: u32) {
        for (older, newer, degree) in std::mem::take(&mut self.postponed) {
            if degree <= max_degree && self.basis.len() < MAX_GENERATORS {
                self.pair(older, newer, max_degree);
            } else {
                self.postponed.push((older, newer, degree));
            }
        }
        while self.paired < self.basis.len() && self.basis.len() < MAX_GENERATORS {
            let newest = self.paired;
            self.paired += 1;
            for older in 0..newest {
                self.pair(older, newest, max_degree);
            }
        }
    }

    /// A polynomial that equals `poly` wherever the equations hold, and the reasons used.
    pub fn reduce(&self, poly: &Poly) -> (Poly, Reasons) {
        let substituted = poly.substitute(|var| self.solved.get(&var).map(|entry| &entry.0));
        let solved = poly.occurrences().filter_map(|var| self.solved.get(&var));
        let mut reasons = solved.fold(0, |all, entry| all | entry.1);
        let mut rest = substituted.unwrap_or_else(|| poly.clone());
        for _ in 0..MAX_STEPS {
            let reducible = rest.terms().iter().filter_map(|term| {
                Some((
                    term,
                    self.basis.iter().find(|g| g.leading.divides(&term.0))?,
                ))
            });
            let Some(((monomial, coefficient), generator)) =
                reducible.max_by_key(|(term, _)| term.0.degree())
            else {
                break;
            };
            if rest.terms().len() > MAX_TERMS || coefficient.bits() > MAX_COEFFICIENT_BITS {
                break;
            }
            let factor = monomial.divided_by(&generator.leading).unwrap_or_default();
            reasons |= generator.reasons;
            rest = &rest - &generator.poly().times_term(&factor, coefficient);
        }
        (rest, reasons)
    }

    /// Whether `poly` is shown to vanish wherever the equations hold.
    pub fn contains(&mut self, poly: &Poly) -> bool {
        let rest = self.reduce(poly).0;
        rest.is_zero() || {
            self.complete(poly.degree().max(rest.degree()) + 1);
            self.reduce(&rest).0.is_zero()
        }
    }

    /// Adds the remainder of the S-polynomial of two generators, or postpones it.
    fn pair(&mut self, older: usize, newer: usize, max_degree: u32) {
        let (a, b) = (&self.basis[older], &self.basis[newer]);
        let lcm = a.leading.lcm(&b.leading);
        if lcm.degree() == a.leading.degree() + b.leading.degree() {
            return;
        }
        if lcm.degree() > max_degree {
            self.postponed.push((older, newer, lcm.degree()));
            return;
        }
        let lifted = |generator: &Generator| {
            let factor = lcm.divided_by(&generator.leading).unwrap_or_default();
            generator.tail.times_term(&factor, &Rational::ONE)
        };
        let (rest, used) = self.reduce(&(&lifted(a) - &lifted(b)));
        let reasons = a.reasons | b.reasons | used;
        self.push(&rest, reasons);
    }

    fn push(&mut self, poly: &Poly, reasons: Reasons) {
        if let Some((leading, coefficient)) = poly.leading(&Order::default()) {
            let factor = &Rational::from(-1) / coefficient;
            let tail = poly
                .filtered(|monomial| monomial != leading)
                .scaled(&factor);
            self.basis.push(Generator {
                leading: leading.clone(),
                tail,
                reasons,
            });
        }
    }

    fn eliminate(&mut self, var: Var, value: Poly, reasons: Reasons) -> bool {
        let users = self
            .solved
            .iter()
            .filter(|(_, entry)| entry.0.mentions(var));
        let updated: Option<Vec<_>> = users
            .map(|(&user, (poly, old))| Some((user, (poly.replace(var, &value)?, old | reasons))))
            .collect();
        let (Some(updated), false) = (updated, self.solved.contains_key(&var)) else {
            return false;
        };
        self.solved.extend(updated);
        self.solved.insert(var, (value, reasons));
        true
    }
}
