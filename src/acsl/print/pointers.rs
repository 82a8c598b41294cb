//! Comparisons of whole pointers. A formula compares the object and the offset of a pointer apart,
//! and ACSL says both at once.

use super::{Comparison, Printer};
use crate::algebra::{Poly, Var};
use crate::ir::{Atom, Compound, Formula, Relation, Sort, Terms};
use std::cmp::Reverse;

impl Printer<'_> {
    /// The parts of a conjunction or a disjunction, with the two halves of each comparison of
    /// pointers nested as one part.
    pub(super) fn grouped_parts(&self, formula: &Formula) -> Vec<Formula> {
        let (parts, nest): (_, fn(Vec<Formula>) -> Formula) = match formula {
            Formula::Atom(_) => return vec![formula.clone()],
            Formula::All(parts) => (parts, Formula::All),
            Formula::Any(parts) => (parts, Formula::Any),
        };
        let mut grouped: Vec<Formula> = Vec::new();
        for part in parts {
            let with_part = |earlier: &Formula| nest(vec![earlier.clone(), part.clone()]);
            let is_other_half = |earlier: &Formula| {
                self.compares_objects(earlier) != self.compares_objects(part)
                    && self.pointer_comparison(&with_part(earlier)).is_some()
            };
            match grouped.iter().position(is_other_half) {
                Some(at) => grouped[at] = with_part(&grouped[at]),
                None => grouped.push(part.clone()),
            }
        }
        grouped
    }

    /// `p == q + e` or `p != q + e`, if the formula is just the two halves of that.
    pub(super) fn pointer_comparison(&self, formula: &Formula) -> Option<Comparison> {
        let (halves, wanted, relation) = match formula {
            Formula::Atom(_) => return None,
            Formula::All(halves) => (halves, Relation::Zero, "=="),
            Formula::Any(halves) => (halves, Relation::NonZero, "!="),
        };
        let (objects, offsets) = match &halves[..] {
            [first, second] if self.compares_objects(first) => (first, second),
            [first, second] if self.compares_objects(second) => (second, first),
            _ => return None,
        };
        let (subject, anchor) = self.pointers_into(objects.as_relation(wanted)?)?;
        let place = offsets.as_relation(wanted)?.solve_for(subject)?;
        let distance = &place - &Poly::var(anchor);
        if distance.mentions(anchor) || !distance.is_integral() {
            return None;
        }
        Some(Comparison {
            left: self.variable(subject)?,
            relation,
            right: self.displaced(anchor, &distance)?,
        })
    }

    /// A base is compared with that of the null pointer, or with another.
    pub(super) fn comparison_of_bases(
        &self,
        poly: &Poly,
        relation: &'static str,
    ) -> Option<Comparison> {
        let (left, right) = match poly.as_var() {
            Some(base) => (
                self.variable(self.vars.pointer_of(base)?)?,
                "\\null".to_owned(),
            ),
            None => {
                let (subject, anchor) = self.pointers_into(poly)?;
                (
                    self.variable(self.vars.base_of(subject))?,
                    self.variable(self.vars.base_of(anchor))?,
                )
            }
        };
        Some(Comparison {
            left,
            relation,
            right,
        })
    }

    fn compares_objects(&self, formula: &Formula) -> bool {
        let is_base = |var: Var| self.vars[var].sort == Sort::Base;
        matches!(formula, Formula::Atom(Atom { poly, .. }) if poly.occurrences().any(is_base))
    }

    /// The two pointers whose objects a difference compares. The one that changes comes first, or
    /// else the one in a cell.
    fn pointers_into(&self, difference: &Poly) -> Option<(Var, Var)> {
        let [first, second] = difference.vars()[..] else {
            return None;
        };
        if *difference != &Poly::var(second) - &Poly::var(first) {
            return None;
        }
        let mut pointers = [self.vars.pointer_of(second)?, self.vars.pointer_of(first)?];
        pointers.sort_by_key(|&var| {
            let compound = self.vars.compound(var).map(|it| &**it);
            let moment = match compound {
                Some(Compound::Read(moment, ..)) => Some(*moment == self.moment),
                _ => None,
            };
            Reverse(((self.changes)(var), moment))
        });
        Some(pointers.into())
    }
}
