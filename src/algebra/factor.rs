//! The few factorisations that decide how an equation is best written.

use super::{Poly, Rational};

/// Two non-constant factors, for a polynomial that is linear or quadratic in some variable and
/// splits there, or that has a variable as a factor.
pub fn split(poly: &Poly) -> Option<(Poly, Poly)> {
    let proper = |factor: Poly| {
        let other = exact_quotient(poly, &factor)?;
        (!factor.is_constant() && !other.is_constant()).then_some((factor, other))
    };
    poly.vars().into_iter().find_map(|var| {
        let part = |exponent| poly.coefficient_of_power(var, exponent);
        let degree = poly.terms().iter().map(|term| term.0.exponent(var)).max()?;
        match degree {
            _ if part(0).is_zero() => proper(Poly::var(var)),
            1 => proper(part(1)),
            2 => {
                let (a, b, c) = (part(2), part(1), part(0));
                let discriminant = &b.checked_mul(&b)? - &a.checked_mul(&c)?.scaled(&4.into());
                let slope = (&a * &Poly::var(var)).scaled(&2.into());
                proper(&(&slope + &b) - &square_root(&discriminant)?)
            }
            _ => None,
        }
    })
}

pub fn exact_quotient(dividend: &Poly, divisor: &Poly) -> Option<Poly> {
    let (leading, scale) = divisor.terms().last()?;
    let (mut rest, mut quotient) = (dividend.clone(), Vec::new());
    while let Some((monomial, coefficient)) = rest.terms().last() {
        let term = (monomial.divided_by(leading)?, coefficient / scale);
        if term.0.degree() + divisor.degree() > dividend.degree() {
            return None;
        }
        rest = &rest - &divisor.times_term(&term.0, &term.1);
        quotient.push(term);
    }
    Some(Poly::from_terms(quotient))
}

pub fn square_root(square: &Poly) -> Option<Poly> {
    let Some((monomial, coefficient)) = square.terms().last() else {
        return Some(Poly::zero());
    };
    let (leading, scale) = (monomial.square_root()?, coefficient.square_root()?);
    let twice = &scale * &Rational::from(2);
    let mut root = Poly::term(leading.clone(), scale);
    for _ in 0..=square.terms().len() {
        let rest = square - &root.checked_mul(&root)?;
        let Some((monomial, coefficient)) = rest.terms().last() else {
            return Some(root);
        };
        root = &root + &Poly::term(monomial.divided_by(&leading)?, coefficient / &twice);
    }
    None
}
