//! Sums, variables and places.

use super::Printer;
use crate::algebra::{Monomial, Poly, Rational, Var};
use crate::ir::{Elements, Moment, Sort, Step, Storage};

impl Printer<'_> {
    /// An integer or real term. Pointers must pair up as differences.
    pub fn poly(&self, poly: &Poly) -> Option<String> {
        let mut terms = self.summands(poly)?;
        let lead = terms.iter().position(|term| !term.0).unwrap_or(0);
        if lead > 0 {
            terms[..=lead].rotate_right(1);
        }
        let mut text = String::new();
        for (negative, term) in &terms {
            text.push_str(match (text.is_empty(), negative) {
                (true, true) => "-",
                (true, false) => "",
                (false, true) => " - ",
                (false, false) => " + ",
            });
            // A difference of pointers needs no brackets at the start of a sum.
            let is_difference =
                text.is_empty() && poly.occurrences().any(|var| self.vars.is_pointer(var));
            let bare = term
                .strip_prefix('(')
                .and_then(|rest| rest.strip_suffix(')'));
            let is_first_difference = is_difference && lead == 0 && bare.is_some_and(is_balanced);
            text.push_str(if is_first_difference { bare? } else { term });
        }
        Some(if text.is_empty() {
            "0".to_owned()
        } else {
            text
        })
    }

    /// A path from an object, or from the pointer `root`.
    pub fn place(&self, root: &str, through_pointer: bool, steps: &[Step]) -> Option<String> {
        let mut text = root.to_owned();
        let mut is_pointee = false;
        for (at, step) in steps.iter().enumerate() {
            if at == 0 && through_pointer && step.fixed_index() == Some(0) {
                is_pointee = true;
                continue;
            }
            if text.starts_with(['*', '&']) {
                text = format!("({text})");
            }
            match (step, std::mem::take(&mut is_pointee)) {
                (Step::Field { name, .. }, true) => text = format!("{text}->{}", name.as_ref()?),
                (Step::Field { name, .. }, false) => text = format!("{text}.{}", name.as_ref()?),
                (Step::Index { low, high, .. }, is_pointee) => {
                    let array = if is_pointee {
                        format!("(*{text})")
                    } else {
                        text
                    };
                    text = match low == high {
                        true => format!("{array}[{}]", self.poly(low)?),
                        false => format!("{array}[{} .. {}]", self.poly(low)?, self.poly(high)?),
                    };
                }
            }
        }
        Some(if is_pointee { format!("*{text}") } else { text })
    }

    pub fn variable(&self, var: Var) -> Option<String> {
        match &self.vars[var].storage {
            _ if self.vars[var].sort == Sort::Offset(Elements::Function) => None,
            _ if self.vars[var].sort == Sort::Base => Some(format!(
                "\\base_addr({})",
                self.variable(self.vars.pointer_of(var)?)?
            )),
            Storage::Cell(..) | Storage::Address(_) => self.variable_at(var, Moment::Here),
            Storage::At(moment, of) => match self.ghost {
                Some((held, name)) if held == var && self.moment == Moment::Here => {
                    Some(name.to_owned())
                }
                _ => self.variable_at(*of, *moment),
            },
            Storage::Compound(compound) => self.compound(compound),
            Storage::Bound(binder) => self.bound_name(*binder),
            Storage::Temporary | Storage::Merged => None,
        }
    }

    fn variable_at(&self, var: Var, moment: Moment) -> Option<String> {
        let name = self.vars[var].name.clone();
        if self.moment != Moment::Here && (self.same_value)(var, moment, self.moment) {
            return Some(name);
        }
        let is_as_at_start = self.prefers_start
            && moment == Moment::LoopEntry
            && (self.same_value)(var, moment, Moment::Pre);
        self.labelled(if is_as_at_start { Moment::Pre } else { moment }, |_| {
            Some(name)
        })
    }

    pub(super) fn displaced(&self, pointer: Var, distance: &Poly) -> Option<String> {
        let pointer = self.variable(pointer)?;
        Some(match distance.terms() {
            [] => pointer,
            [(_, factor)] if factor.is_negative() => {
                format!("{pointer} - {}", self.poly(&-distance)?)
            }
            [_] => format!("{pointer} + {}", self.poly(distance)?),
            _ => format!("{pointer} + ({})", self.poly(distance)?),
        })
    }

    /// The signed terms of a sum in reading order.
    fn summands(&self, poly: &Poly) -> Option<Vec<(bool, String)>> {
        let mut texts = Vec::new();
        let mut rest = poly.clone();
        for pointer in poly
            .vars()
            .into_iter()
            .filter(|&var| self.vars.is_pointer(var))
        {
            if !rest.mentions(pointer) {
                continue;
            }
            let factor = rest.sole_coefficient(pointer)?.clone();
            let is_partner = |&other: &Var| {
                self.vars.is_pointer(other)
                    && rest.sole_coefficient(other) == Some(&-&factor)
                    && (self.same_object)(pointer, other)
            };
            let partner = rest.vars().into_iter().find(is_partner)?;
            // WP cannot subtract the address of a named object.
            if self.vars.is_named_address(pointer) || self.vars.is_named_address(partner) {
                return None;
            }
            rest = rest.filtered(|monomial| !matches!(monomial.as_var(), Some(var) if var == pointer || var == partner));
            let (high, low) = if factor.is_negative() {
                (partner, pointer)
            } else {
                (pointer, partner)
            };
            // A person takes the distance covered from a length: `n - (p - a)`, and not `a - p + n`.
            let has_length = rest.terms().iter().any(|(monomial, factor)| {
                let is_number = monomial.vars().all(|var| !self.vars.is_pointer(var));
                factor.is_positive() && !monomial.is_one() && is_number
            });
            let is_covered = has_length && self.varies(low) && !self.varies(high);
            let (high, low) = if is_covered { (low, high) } else { (high, low) };
            let difference = format!("({} - {})", self.variable(high)?, self.variable(low)?);
            texts.push((is_covered, scaled_text(&factor.abs(), vec![difference])));
        }
        let earlier = rest.filtered(|monomial| self.is_fixed_at_entry(monomial));
        let mut grouped = None;
        if earlier.terms().len() > 1 || earlier.degree() > 1 {
            rest = &rest - &earlier;
            let negative = earlier.terms().iter().all(|term| term.1.is_negative());
            let inner = if negative { -&earlier } else { earlier }.translate(|var| {
                match self.vars[var].storage {
                    Storage::At(Moment::LoopEntry, of) => Some(Poly::var(of)),
                    _ => Some(Poly::var(var)),
                }
            })?;
            grouped = Some((negative, format!("\\at({}, LoopEntry)", self.poly(&inner)?)));
        }
        let mut terms: Vec<&(Monomial, Rational)> = rest.terms().iter().collect();
        terms.sort_by_key(|(monomial, _)| {
            let first = monomial
                .vars()
                .filter(|&var| self.varies(var))
                .last()
                .or(monomial.vars().last());
            (
                monomial.is_one(),
                !self.moves(monomial),
                first,
                std::cmp::Reverse(monomial.degree()),
            )
        });
        for (monomial, factor) in terms {
            texts.extend(grouped.take_if(|_| monomial.is_one()));
            if let Some((dividend, divisor, part)) =
                monomial.as_var().and_then(|var| self.vars.as_division(var))
                && factor.is_unit()
                && poly.terms().iter().any(|term| term.1.is_positive())
            {
                texts.push((
                    factor.is_negative(),
                    self.division(dividend, divisor, part)?,
                ));
                continue;
            }
            let factors = monomial
                .powers()
                .rev()
                .flat_map(|(var, exponent)| (0..exponent).map(move |_| var));
            let factors = factors
                .map(|var| self.variable(var))
                .collect::<Option<Vec<_>>>()?;
            texts.push((factor.is_negative(), scaled_text(&factor.abs(), factors)));
        }
        texts.extend(grouped);
        Some(texts)
    }

    pub(super) fn operand(&self, poly: &Poly) -> Option<String> {
        match (poly.as_var(), poly.as_integer()) {
            (Some(var), _) => self.variable(var),
            (_, Some(0..)) => self.poly(poly),
            _ => Some(format!("({})", self.poly(poly)?)),
        }
    }

    /// Whether the term may go inside one `\at(..., LoopEntry)` with others.
    fn is_fixed_at_entry(&self, monomial: &Monomial) -> bool {
        let is_entry =
            |var: Var| self.vars.is_entry(var) && self.ghost.is_none_or(|ghost| ghost.0 != var);
        let is_kept = |var: Var| {
            self.is_framed
                && !self.varies(var)
                && matches!(self.vars[var].storage, Storage::Cell(..))
        };
        self.moment == Moment::Here
            && !self.prefers_start
            && monomial.vars().any(is_entry)
            && monomial
                .vars()
                .all(|var| !self.vars.is_pointer(var) && (is_entry(var) || is_kept(var)))
    }
}

/// Whether no bracket closes before it opens.
fn is_balanced(text: &str) -> bool {
    let depth = |depth: usize, byte: u8| {
        if byte == b')' {
            depth.checked_sub(1)
        } else {
            Some(depth + usize::from(byte == b'('))
        }
    };
    text.bytes().try_fold(0, depth).is_some()
}

fn scaled_text(factor: &Rational, mut factors: Vec<String>) -> String {
    if !factor.is_one() || factors.is_empty() {
        factors.insert(0, factor.to_string());
    }
    if factors.len() > 1 {
        for text in factors.iter_mut().filter(|text| text.starts_with('*')) {
            *text = format!("({text})");
        }
    }
    factors.join("*")
}
