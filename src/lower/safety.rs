//! The goals of `--rte`: the assertions that Frama-C's `-wp-rte` puts in front of each operation.
//!
//! WP assumes each assertion once it has passed it. Of those facts we keep the bounds of indices and
//! the divisors. The others add nothing to what the types and the contract already say.

use super::Lowerer;
use super::place::Place;
use super::types::{Integer, Kind};
use crate::algebra::{Poly, Rational, Var};
use crate::ir::{
    Access, Compound, Formula, GoalKind, Moment, Part, Root, Sort, Step, Stmt, Terms, UserGoal,
    Validity,
};
use lang_c::span::Span;
use rustc_hash::FxHashSet;

/// A longer expression is cut short in the text of its goal.
const MAX_QUOTED_CHARACTERS: usize = 60;

#[derive(Debug, Default)]
pub(super) struct Safety {
    /// The innermost expression that is being lowered.
    pub operation: Option<Span>,
    /// The expression that was lowered last.
    pub operand: Option<Span>,
    /// The bases of the pointers of which nothing is known.
    pub lost_bases: FxHashSet<Var>,
}

impl Lowerer<'_, '_> {
    /// `written` is the expression that names the place.
    pub(super) fn check_access(&mut self, place: &Place, wanted: Validity, written: Option<Span>) {
        let is_accessed = !matches!(
            place.ty.kind,
            Kind::Array(..) | Kind::Function(_) | Kind::Void | Kind::Opaque
        );
        if !self.checks_safety() || !is_accessed {
            return;
        }
        let text = self.quoted(written);
        let mut bounds = Vec::new();
        for step in &place.location.steps {
            if let Step::Index {
                low: index,
                length: Some(length),
                ..
            } = step
            {
                bounds.extend(self.limits(index, 0, length - 1));
            }
        }
        let bounds = Formula::all(bounds);
        self.safety_goal(format!("`{text}` is within its array"), &bounds);
        self.assume_checked(bounds);

        let claim = match wanted {
            Validity::Readable => format!("`{text}` can be read"),
            Validity::Writable => format!("`{text}` can be written"),
            Validity::Callable => format!("`{text}` can be called"),
        };
        match &place.location.root {
            Root::Object(_) if place.location.steps.iter().any(Step::is_open_ended) => {
                self.unread_safety_goal(claim, "the length of the array is not known");
            }
            Root::Object(_) => {}
            Root::Pointer { base, .. }
                if base
                    .as_var()
                    .is_some_and(|it| self.safety.lost_bases.contains(&it)) =>
            {
                self.unread_safety_goal(claim, "its address is not followed");
            }
            Root::Pointer { .. } => {
                let region = Access::new(&place.location, place.content());
                let valid = Compound::Valid(Moment::Here, region, wanted);
                if let Some(truth) = self.function.vars.intern(valid) {
                    self.safety_goal(claim, &Formula::holds(truth));
                }
            }
        }
    }

    pub(super) fn check_overflow(&mut self, result: &Poly, ty: Integer) {
        if self.checks_safety() && ty.signed {
            let limits = self.limits(result, ty.bounds().min, ty.bounds().max);
            self.operation_goal("does not overflow", &Formula::all(limits));
        }
    }

    pub(super) fn check_division(&mut self, a: &Poly, b: &Poly, ty: Integer, part: Part) {
        if !self.checks_safety() {
            return;
        }
        let has_divisor = Formula::non_zero(b.clone());
        self.operation_goal("does not divide by zero", &has_divisor);
        self.assume_checked(has_divisor);
        if ty.signed && part == Part::Quotient {
            let above_least = Formula::all(self.limits(a, ty.bounds().min + 1, ty.bounds().max));
            let fits = Formula::any([above_least, Formula::non_zero(b.plus(1))]);
            self.operation_goal("does not overflow", &fits);
        }
    }

    pub(super) fn check_shift(&mut self, value: &Poly, count: &Poly, ty: Integer, is_left: bool) {
        if !self.checks_safety() {
            return;
        }
        let width = i128::from(8 * ty.bytes);
        let limits = self.limits(count, 0, width - 1);
        self.operation_goal("shifts by less than its width", &Formula::all(limits));
        if !is_left || !ty.signed {
            return;
        }
        let known = count.as_integer().filter(|it| (0..width).contains(it));
        let limits = self.limits(value, 0, ty.bounds().max >> known.unwrap_or(0));
        let claim = "shifts no negative value and does not overflow";
        if known.is_some() {
            return self.operation_goal(claim, &Formula::all(limits));
        }
        self.operation_goal("shifts no negative value", &Formula::all(limits));
        let text = self.quoted(self.safety.operation);
        self.unread_safety_goal(
            format!("`{text}` does not overflow"),
            "it shifts by a variable count",
        );
    }

    fn checks_safety(&self) -> bool {
        self.settings.rte && self.reachable && !self.scopes.at_file_scope()
    }

    /// The parts of `least <= value <= greatest` that the types of its variables do not ensure.
    fn limits(&self, value: &Poly, least: i128, greatest: i128) -> Vec<Formula> {
        let range = self.range_by_types(value);
        let mut limits = Vec::new();
        if range.as_ref().is_none_or(|it| it.0 < least.into()) {
            limits.push(Formula::at_most(&Poly::constant(least), value));
        }
        if range.as_ref().is_none_or(|it| it.1 > greatest.into()) {
            limits.push(Formula::at_most(value, &Poly::constant(greatest)));
        }
        limits
    }

    fn range_by_types(&self, value: &Poly) -> Option<(Rational, Rational)> {
        let (mut least, mut greatest) = (value.constant_term(), value.constant_term());
        for (monomial, factor) in value.terms().iter().filter(|term| !term.0.is_one()) {
            let Sort::Integer(Some((bounds, _))) = self.function.vars[monomial.as_var()?].sort
            else {
                return None;
            };
            let mut ends = [bounds.min, bounds.max].map(|end| factor * &Rational::from(end));
            ends.sort();
            (least, greatest) = (&least + &ends[0], &greatest + &ends[1]);
        }
        Some((least, greatest))
    }

    fn operation_goal(&mut self, claim: &str, formula: &Formula) {
        if !formula.is_true() {
            let text = self.quoted(self.safety.operation);
            self.safety_goal(format!("`{text}` {claim}"), formula);
        }
    }

    fn safety_goal(&mut self, text: String, formula: &Formula) {
        if formula.is_true() {
            return;
        }
        let id = self.function.goals.push(UserGoal {
            kind: GoalKind::Safety,
            line: self.line,
            text,
            unread: None,
        });
        for part in formula.conjuncts() {
            self.emit(Stmt::Goal(id, part.clone()));
        }
    }

    fn unread_safety_goal(&mut self, text: String, reason: &str) {
        self.function.goals.push(UserGoal {
            kind: GoalKind::Safety,
            line: self.line,
            text,
            unread: Some(reason.to_owned()),
        });
    }

    /// An operation that always fails gives no fact, since any clause would follow from it.
    fn assume_checked(&mut self, formula: Formula) {
        if !formula.is_false() {
            self.assume(formula);
        }
    }

    /// The text of an expression, with its macros expanded, on one line.
    fn quoted(&self, span: Option<Span>) -> String {
        let (Some(span), None) = (span, &self.ghost) else {
            return "ghost code".to_owned();
        };
        let range = self.item.position(span.start)..self.item.position(span.end);
        let text = self.unit.text().get(range).unwrap_or_default();
        let code = text.lines().filter(|line| !line.starts_with('#'));
        let mut quoted = String::new();
        for word in code.flat_map(str::split_whitespace) {
            if quoted.len() > MAX_QUOTED_CHARACTERS {
                return quoted + "...";
            }
            quoted.push_str(word);
            quoted.push(' ');
        }
        quoted.trim_end().to_owned()
    }
}
