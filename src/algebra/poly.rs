//! Sparse multivariate polynomials with rational coefficients.

use super::term_list::{Term, TermList};
use super::{Monomial, Order, Rational, Var};
use smallvec::SmallVec;
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

/// A polynomial: its non-zero terms, in ascending lexicographic order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Poly(TermList);

/// The limits past which a product is given up, so that `x = x*x + y` repeated stays cheap.
const MAX_DEGREE: u32 = 60;
const MAX_PRODUCT_TERMS: usize = 100_000;
const MAX_COEFFICIENT_BITS: u64 = 4096;

impl Poly {
    pub fn zero() -> Self {
        Self::default()
    }

    pub fn constant(value: impl Into<Rational>) -> Self {
        Self::term(Monomial::one(), value.into())
    }

    pub fn var(var: Var) -> Self {
        Self::term(Monomial::var(var), Rational::ONE)
    }

    pub fn term(monomial: Monomial, coefficient: Rational) -> Self {
        if coefficient.is_zero() {
            Self::zero()
        } else {
            Self(TermList::One((monomial, coefficient)))
        }
    }

    pub fn from_terms(terms: impl IntoIterator<Item = (Monomial, Rational)>) -> Self {
        Self(collected(terms.into_iter().collect()).into())
    }

    pub fn terms(&self) -> &[(Monomial, Rational)] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn as_constant(&self) -> Option<Rational> {
        match &self.0[..] {
            [] => Some(Rational::ZERO),
            [(monomial, value)] if monomial.is_one() => Some(value.clone()),
            _ => None,
        }
    }

    pub fn is_constant(&self) -> bool {
        self.0.last().is_none_or(|(monomial, _)| monomial.is_one())
    }

    pub fn as_integer(&self) -> Option<i128> {
        self.as_constant()?.to_integer()
    }

    pub fn as_var(&self) -> Option<Var> {
        match &self.0[..] {
            [(monomial, coefficient)] if coefficient.is_one() => monomial.as_var(),
            _ => None,
        }
    }

    pub fn degree(&self) -> u32 {
        self.0
            .iter()
            .map(|(monomial, _)| monomial.degree())
            .max()
            .unwrap_or(0)
    }

    pub fn is_integral(&self) -> bool {
        self.0.iter().all(|term| term.1.is_integer())
    }

    pub fn is_linear(&self) -> bool {
        self.0
            .iter()
            .all(|(monomial, _)| monomial.is_one() || monomial.as_var().is_some())
    }

    pub fn coefficient(&self, monomial: &Monomial) -> Rational {
        let found = self.0.binary_search_by(|term| term.0.cmp(monomial));
        found.map_or(Rational::ZERO, |index| self.0[index].1.clone())
    }

    pub fn constant_term(&self) -> Rational {
        match self.0.first() {
            Some((monomial, value)) if monomial.is_one() => value.clone(),
            _ => Rational::ZERO,
        }
    }

    /// `self - other`, if that is a constant.
    pub fn excess_over(&self, other: &Self) -> Option<Rational> {
        (self.varying_terms() == other.varying_terms())
            .then(|| &self.constant_term() - &other.constant_term())
    }

    fn varying_terms(&self) -> &[Term] {
        match &self.0[..] {
            [(first, _), rest @ ..] if first.is_one() => rest,
            all => all,
        }
    }

    /// Each occurrence of a variable; one may come several times.
    pub fn occurrences(&self) -> impl Iterator<Item = Var> + '_ {
        self.0.iter().flat_map(|(monomial, _)| monomial.vars())
    }

    /// The variables, ascending.
    pub fn vars(&self) -> SmallVec<[Var; 8]> {
        let mut vars: SmallVec<[Var; 8]> = self.occurrences().collect();
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    pub fn mentions(&self, var: Var) -> bool {
        self.occurrences().any(|other| other == var)
    }

    pub fn leading(&self, order: &Order) -> Option<&(Monomial, Rational)> {
        self.0
            .iter()
            .max_by_key(|(monomial, _)| order.weight(monomial))
    }

    /// The coefficient of `var`, if it occurs only in a term of its own.
    pub fn sole_coefficient(&self, var: Var) -> Option<&Rational> {
        let mut terms = self
            .0
            .iter()
            .filter(|(monomial, _)| monomial.exponent(var) > 0);
        let (monomial, coefficient) = terms.next()?;
        (monomial.as_var().is_some() && terms.next().is_none()).then_some(coefficient)
    }

    /// The value of `var` that makes this zero, if `var` occurs only in a term of its own.
    pub fn solve_for(&self, var: Var) -> Option<Self> {
        let factor = &Rational::from(-1) / self.sole_coefficient(var)?;
        Some(
            self.filtered(|monomial| monomial.as_var() != Some(var))
                .scaled(&factor),
        )
    }

    /// The coefficient of `var` to this power, as a polynomial in the other variables.
    pub fn coefficient_of_power(&self, var: Var, exponent: u32) -> Self {
        let terms = self
            .0
            .iter()
            .filter(|(monomial, _)| monomial.exponent(var) == exponent);
        Self::from_terms(terms.map(|(m, c)| (m.restricted(|other| other != var), c.clone())))
    }

    pub fn filtered(&self, keep: impl Fn(&Monomial) -> bool) -> Self {
        Self(
            self.0
                .iter()
                .filter(|(monomial, _)| keep(monomial))
                .cloned()
                .collect(),
        )
    }

    pub fn plus(&self, value: impl Into<Rational>) -> Self {
        self + &Self::constant(value)
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        if factor.is_zero() {
            return Self::zero();
        }
        Self(
            self.0
                .iter()
                .map(|(m, c)| (m.clone(), c * factor))
                .collect(),
        )
    }

    pub fn times_term(&self, monomial: &Monomial, factor: &Rational) -> Self {
        if factor.is_zero() {
            return Self::zero();
        }
        Self(
            self.0
                .iter()
                .map(|(m, c)| (m.times(monomial), c * factor))
                .collect(),
        )
    }

    /// The positive multiple that has coprime integer coefficients.
    pub fn primitive(self) -> Self {
        if self.0.iter().all(|term| term.1.is_integer()) && self.0.iter().any(|t| t.1.is_unit()) {
            return self;
        }
        let content = self.content();
        if content.is_zero() {
            self
        } else {
            self.scaled(&(&Rational::ONE / &content))
        }
    }

    pub fn content(&self) -> Rational {
        self.0
            .iter()
            .fold(Rational::ZERO, |content, (_, coefficient)| {
                content.gcd(coefficient)
            })
    }

    /// The primitive multiple whose last term is positive: one form for each equation.
    pub fn normalized(self) -> Self {
        let poly = self.primitive();
        if poly.0.last().is_some_and(|term| term.1.is_negative()) {
            -&poly
        } else {
            poly
        }
    }

    /// The product, unless it passes the limits on degree, terms or coefficients.
    pub fn checked_mul(&self, other: &Self) -> Option<Self> {
        let bits = |poly: &Self| poly.0.iter().map(|term| term.1.bits()).max().unwrap_or(0);
        let fits = self.0.len() * other.0.len() <= MAX_PRODUCT_TERMS
            && self.degree() + other.degree() <= MAX_DEGREE
            && bits(self) + bits(other) <= MAX_COEFFICIENT_BITS;
        fits.then(|| self * other)
    }

    /// Replaces, all at once, each variable for which `value` has an answer.
    /// `None` if a product passes the limits.
    pub fn substitute<'a>(&self, value: impl Fn(Var) -> Option<&'a Self>) -> Option<Self> {
        if let Some(var) = self.as_var() {
            return value(var).unwrap_or(self).clone().within_limits();
        }
        if self.occurrences().all(|var| value(var).is_none()) {
            return self.clone().within_limits();
        }
        let mut terms = Vec::with_capacity(self.0.len() + 2);
        for (monomial, coefficient) in self.terms() {
            if let Some(image) = monomial.as_var().and_then(&value) {
                terms.extend(image.0.iter().map(|(m, c)| (m.clone(), c * coefficient)));
            } else if monomial.vars().all(|var| value(var).is_none()) {
                terms.push((monomial.clone(), coefficient.clone()));
            } else {
                let kept = monomial.restricted(|var| value(var).is_none());
                let mut product = Self::term(kept, coefficient.clone());
                for (var, exponent) in monomial.powers() {
                    if let Some(image) = value(var) {
                        for _ in 0..exponent {
                            product = product.checked_mul(image)?;
                        }
                    }
                }
                terms.extend_from_slice(&product.0);
            }
            if terms.len() > 10 * MAX_PRODUCT_TERMS {
                return None;
            }
        }
        has_short_coefficients(&terms).then(|| Self(collected(terms).into()))
    }

    fn within_limits(self) -> Option<Self> {
        has_short_coefficients(&self.0).then_some(self)
    }

    pub fn replace(&self, var: Var, value: &Self) -> Option<Self> {
        self.substitute(|other| (other == var).then_some(value))
    }

    /// Replaces every variable. `None` if one has no value, or a product passes the limits.
    pub fn translate(&self, mut value: impl FnMut(Var) -> Option<Self>) -> Option<Self> {
        if let Some(var) = self.as_var() {
            return value(var);
        }
        if self.is_constant() {
            return self.clone().within_limits();
        }
        let vars = self.vars();
        let values: SmallVec<[Self; 8]> = vars.iter().map(|&v| value(v)).collect::<Option<_>>()?;
        self.substitute(|var| vars.binary_search(&var).ok().map(|index| &values[index]))
    }

    /// Renames the variables; no two may get the same name.
    pub fn renamed(&self, name: impl Fn(Var) -> Var) -> Self {
        let rename = |monomial: &Monomial| {
            let factors = monomial
                .powers()
                .flat_map(|(var, e)| (0..e).map(move |_| var));
            factors.fold(Monomial::one(), |product, var| {
                product.times(&Monomial::var(name(var)))
            })
        };
        Self::from_terms(self.0.iter().map(|(m, c)| (rename(m), c.clone())))
    }

    fn combine(&self, other: &Self, subtract: bool) -> Self {
        if other.is_zero() {
            return self.clone();
        }
        let signed = |value: &Rational| if subtract { -value } else { value.clone() };
        let mut terms = Vec::with_capacity(self.0.len() + other.0.len());
        let (mut left, mut right) = (&self.0[..], &other.0[..]);
        while let (Some(a), Some(b)) = (left.first(), right.first()) {
            let order = a.0.cmp(&b.0);
            let term = match order {
                Ordering::Less => a.clone(),
                Ordering::Greater => (b.0.clone(), signed(&b.1)),
                Ordering::Equal => (a.0.clone(), &a.1 + &signed(&b.1)),
            };
            if !term.1.is_zero() {
                terms.push(term);
            }
            left = &left[usize::from(order.is_le())..];
            right = &right[usize::from(order.is_ge())..];
        }
        terms.extend_from_slice(left);
        terms.extend(right.iter().map(|(m, c)| (m.clone(), signed(c))));
        Self(terms.into())
    }
}

/// The terms in order, with like terms added up and zeros left out.
fn collected(mut terms: Vec<Term>) -> Vec<Term> {
    // The stable sort merges the sorted runs that products and substitutions leave.
    terms.sort_by(|a, b| a.0.cmp(&b.0));
    terms.dedup_by(|next, kept| {
        let same = next.0 == kept.0;
        if same {
            kept.1 = &kept.1 + &next.1;
        }
        same
    });
    terms.retain(|(_, coefficient)| !coefficient.is_zero());
    terms
}

fn has_short_coefficients(terms: &[Term]) -> bool {
    let is_short =
        |value: &Rational| value.to_words().is_some() || value.bits() <= MAX_COEFFICIENT_BITS;
    terms.iter().all(|term| is_short(&term.1))
}

impl Add for &Poly {
    type Output = Poly;
    fn add(self, other: Self) -> Poly {
        self.combine(other, false)
    }
}

impl Sub for &Poly {
    type Output = Poly;
    fn sub(self, other: Self) -> Poly {
        self.combine(other, true)
    }
}

impl Neg for &Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        Poly(self.0.iter().map(|(m, c)| (m.clone(), -c)).collect())
    }
}

impl Mul for &Poly {
    type Output = Poly;
    fn mul(self, other: Self) -> Poly {
        match (&self.0[..], &other.0[..]) {
            ([(monomial, factor)], _) => other.times_term(monomial, factor),
            (_, [(monomial, factor)]) => self.times_term(monomial, factor),
            (left, right) if left.len() > right.len() => other * self,
            ([(m, c), (n, d)], _) => &other.times_term(m, c) + &other.times_term(n, d),
            (left, right) => {
                let mut terms = Vec::with_capacity(left.len() * right.len());
                for (m, c) in left {
                    terms.extend(right.iter().map(|(n, d)| (m.times(n), c * d)));
                }
                let mut terms = collected(terms);
                // Many terms have merged, and a product may be kept for long.
                terms.shrink_to_fit();
                Poly(terms.into())
            }
        }
    }
}
