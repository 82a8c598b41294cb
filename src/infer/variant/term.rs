//! A variant as it is printed.

use crate::acsl::print::Printer;
use crate::algebra::{Poly, Rational};
use crate::ir::{Formula, Terms};

/// A weighted sum while a condition holds, and -1 once it fails.
#[derive(Clone, Debug)]
pub struct Variant {
    pub goes_on: Formula,
    /// The components of a lexicographic order with their weights, the most significant first.
    pub parts: Vec<(Rational, Poly)>,
}

impl From<Poly> for Variant {
    fn from(measure: Poly) -> Self {
        Self {
            goes_on: Formula::TRUE,
            parts: vec![(Rational::ONE, measure)],
        }
    }
}

impl Variant {
    pub fn polys(&self) -> Vec<&Poly> {
        let tests = self.goes_on.atoms().into_iter().map(|atom| &atom.poly);
        tests.chain(self.parts.iter().map(|part| &part.1)).collect()
    }

    /// `None` if ACSL cannot say it.
    pub fn text(&self, printer: &Printer<'_>) -> Option<String> {
        let mut sum = String::new();
        for (weight, part) in &self.parts {
            let text = if weight.is_one() || part.terms().len() == 1 {
                printer.poly(&part.scaled(weight))?
            } else {
                format!("{weight}*({})", printer.poly(part)?)
            };
            sum = match text.strip_prefix('-') {
                _ if sum.is_empty() => text,
                None if sum.starts_with('-') => format!("{text} - {}", &sum[1..]),
                Some(rest) => format!("{sum} - {rest}"),
                None => format!("{sum} + {text}"),
            };
        }
        if self.parts.is_empty() {
            sum.push('0');
        }
        if !self.goes_on.is_true() {
            return Some(format!("{} ? {sum} : -1", printer.formula(&self.goes_on)?));
        }
        // A lone conditional needs no brackets.
        if let [(_, part)] = &self.parts[..]
            && part
                .as_var()
                .is_some_and(|var| printer.vars.compound(var).is_some())
            && let Some(inside) = sum
                .strip_prefix('(')
                .and_then(|rest| rest.strip_suffix(')'))
            && inside.contains('?')
        {
            return Some(inside.to_owned());
        }
        Some(sum)
    }
}
