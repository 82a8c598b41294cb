//! The integer assumptions that `--assume` offers, each tied to the statement it would precede.
//!
//! An assumption speaks of the variables as they are before that statement, and is printed as an
//! assertion if a clause rests on it. So a poorly chosen one is useless, but never unsound.

use super::Lowerer;
use crate::algebra::{Poly, Var};
use crate::ir::{Assumption, Bounds, Formula, Operation, Part, Stmt};
use rustc_hash::FxHashMap;

#[derive(Debug, Default)]
pub(super) struct Anchors {
    /// For each anchor, its offset in the analysed bytes and how many objects exist before it.
    all: Vec<(usize, usize)>,
    current: Option<usize>,
    /// What each temporary would be in idealised arithmetic.
    ideal: FxHashMap<Var, Poly>,
}

impl Anchors {
    pub fn suspend(&mut self) -> Option<usize> {
        self.current.take()
    }

    pub fn resume(&mut self, anchor: Option<usize>) {
        self.current = anchor;
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// A `for` loop's step has no statement of its own, so it uses the first of the body.
    pub fn return_to(&mut self, anchor: usize) {
        self.current = (anchor < self.all.len()).then_some(anchor);
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn anchor_here(&mut self) {
        self.anchors.current = None;
        if self.may_assume()
            && self.current_loop.is_some()
            && self.reachable
            && let Some(offset) = self.unit.statement_site(self.position)
        {
            self.anchors.current = Some(self.anchors.all.len());
            self.emit(Stmt::Anchor(self.anchors.all.len()));
            self.anchors.all.push((offset, self.function.objects.len()));
        }
    }

    pub(super) fn note_definition(&mut self, var: Var, operation: &Operation) {
        if !self.may_assume() {
            return;
        }
        let ideal = match operation {
            Operation::Exact(poly) | Operation::Wrap(poly) | Operation::Bitwise(poly) => {
                self.idealised(poly)
            }
            Operation::Divide {
                dividend,
                divisor,
                part,
                ..
            } => {
                let operands = self.idealised(dividend).zip(self.idealised(divisor));
                operands.map(|(a, b)| self.function.vars.division(a, b, *part))
            }
            _ => None,
        };
        self.anchors.ideal.extend(ideal.map(|poly| (var, poly)));
    }

    pub(super) fn assume_exact(&mut self, dividend: &Poly, divisor: &Poly, part: Part) {
        if self.settings.assume.exact_division
            && part == Part::Quotient
            && let (Some(a), Some(b)) = (self.idealised(dividend), self.idealised(divisor))
        {
            let remainder = self.function.vars.division(a, b, Part::Remainder);
            self.offer(Formula::zero(remainder));
        }
    }

    pub(super) fn assume_in_range(&mut self, poly: &Poly, bounds: Bounds) {
        if self.settings.assume.no_wrap
            && let Some(poly) = self.idealised(poly)
        {
            self.offer(Formula::at_most(&Poly::constant(bounds.min), &poly));
            self.offer(Formula::at_most(&poly, &Poly::constant(bounds.max)));
        }
    }

    fn may_assume(&self) -> bool {
        self.settings.assume.exact_division || self.settings.assume.no_wrap
    }

    /// The polynomial in terms of variables that an assertion at the anchor can name.
    fn idealised(&self, poly: &Poly) -> Option<Poly> {
        let (_, objects) = self.anchors.all[self.anchors.current?];
        poly.translate(|var| {
            if let Some(ideal) = self.anchors.ideal.get(&var) {
                return Some(ideal.clone());
            }
            let object = self.function.vars.root_object(var)?;
            let is_global = self.globals.get(&self.function.objects[object].name) == Some(&object);
            let nameable =
                (object < objects || is_global) && self.is_visible(object, self.position);
            (nameable && self.function.vars.is_integer(var)).then(|| Poly::var(var))
        })
    }

    fn offer(&mut self, formula: Formula) {
        if let (Some(anchor), Some(within), Formula::Atom(_)) =
            (self.anchors.current, self.current_loop, &formula)
        {
            let offset = self.anchors.all[anchor].0;
            self.function.assumptions.push(Assumption {
                anchor,
                within,
                offset,
                formula,
            });
        }
    }
}
