//! What assignments and stores do to the variables and the memory of the run.

use super::effects::loses_its_name;
use super::execute::Executor;
use super::{Definition, Link, Site, State, Value, Version, VersionId};
use crate::algebra::{Poly, Var};
use crate::ir::{
    Access, BitOperator, Block, Cause, Compound, Content, Formula, Operation, Part, Rounding,
    Scalar, Sort, Storage, Store, Terms,
};
use std::rc::Rc;

/// A larger value becomes unknown.
const MAX_TERMS: usize = 200;
const MAX_DEGREE: u32 = 24;
const MAX_COEFFICIENT_BITS: u64 = 512;

/// With more variables than this, a scalar that a store may have changed is not tied to memory.
const MAX_LINKED_SLOTS: usize = 400;

impl Executor<'_> {
    pub(super) fn assign(&mut self, site: &mut Site, var: Var, operation: &Operation) {
        let sort = self.flow.vars[var].sort;
        let is_small = |value: &Poly| {
            let is_short =
                |term: &(_, crate::algebra::Rational)| term.1.bits() <= MAX_COEFFICIENT_BITS;
            value.terms().len() <= MAX_TERMS
                && value.degree() <= MAX_DEGREE
                && value.terms().iter().all(is_short)
        };
        let value = self.operation(site, operation, sort).filter(is_small);
        let value = value.unwrap_or_else(|| self.oversized(sort));
        if matches!(self.flow.vars[var].storage, Storage::Temporary) {
            self.flow.temporaries.insert(var, value);
            return;
        }
        let overwritten = self
            .last_store
            .map_or(&[][..], |at| self.effects.overwritten(self.function, at));
        if loses_its_name(self.function, var, overwritten) {
            return;
        }
        if let (Some(symbol), Storage::Cell(..)) = (value.as_var(), &self.flow.vars[var].storage) {
            self.flow.symbols[symbol as usize].origin.get_or_insert(var);
        }
        let value = self.value(Value::Known(value));
        Rc::make_mut(&mut site.state.slots)[self.flow.slots[var as usize] as usize] = value;
    }

    fn operation(&mut self, site: &Site, operation: &Operation, sort: Sort) -> Option<Poly> {
        let mut value_of = |poly: &Poly| self.flow.evaluate(poly, &site.state, None);
        let definition = match operation {
            Operation::Exact(poly) => return value_of(poly),
            Operation::Round(poly) if self.real_floats => return value_of(poly),
            Operation::Round(poly) => Definition::Round(value_of(poly)?),
            Operation::Unknown(cause) => Definition::Unknown(cause.clone()),
            Operation::Wrap(poly) => match (value_of(poly)?, sort) {
                (value, Sort::Integer(Some((bounds, _))))
                    if value
                        .as_integer()
                        .is_some_and(|value| (bounds.min..=bounds.max).contains(&value)) =>
                {
                    return Some(value);
                }
                (value, _) => Definition::Wrap(value, site.point),
            },
            Operation::Bitwise(poly) => match value_of(poly)? {
                meaning if meaning.is_constant() => return Some(meaning),
                meaning => Definition::Bits {
                    meaning,
                    mask: None,
                },
            },
            Operation::Divide {
                dividend,
                divisor,
                rounding,
                part,
            } => {
                let (dividend, divisor) = (value_of(dividend)?, value_of(divisor)?);
                let meaning = self.flow.divide(&dividend, &divisor, *rounding, *part)?;
                if (*rounding, *part) != (Rounding::Down, Part::Remainder) || meaning.is_constant()
                {
                    return Some(meaning);
                }
                Definition::Bits {
                    meaning,
                    mask: Some(divisor.plus(-1)),
                }
            }
            Operation::Distance {
                bases,
                offsets,
                is_test,
                line,
            } => {
                let (bases, offsets) = (value_of(bases)?, value_of(offsets)?);
                self.line = *line;
                return self.distance(bases, offsets, *is_test, sort);
            }
        };
        Some(self.flow.symbol(definition, sort, None))
    }

    /// The distance between pointers that may be in different objects is unknown. For a test of
    /// equality it counts as 1 if they are, which only a proof about contents finds out.
    fn distance(&mut self, bases: Poly, offsets: Poly, is_test: bool, sort: Sort) -> Option<Poly> {
        if bases.is_zero() {
            return Some(offsets);
        }
        let cause = self.cause("computed-pointer", "the pointer difference");
        let distance = self.flow.symbol(Definition::Unknown(cause), sort, None);
        if is_test {
            let same_object = Formula::zero(bases);
            let meaning = Compound::Conditional(same_object, offsets, Poly::constant(1), sort);
            let meaning = Link::Value(self.flow.intern(meaning)?);
            self.flow.links.insert(distance.as_var()?, meaning);
        }
        Some(distance)
    }

    /// The memory after a store. If its place cannot be worked out, all of its area is lost.
    pub(super) fn store(&mut self, store: &Store, site: &Site) -> VersionId {
        let (state, point, before) = (&site.state, site.point, site.state.memory);
        if store.is_scattered {
            let area = store.area();
            return self.flow.memory.add(Version::Scatter { before, area });
        }
        let Some(target) = self.flow.evaluate_access(&store.access(), state, None) else {
            let block = match store.area().object {
                Some(object) => Block::Named(object),
                None => Block::Pointee(self.oversized(Sort::Base)),
            };
            let target = Access {
                block,
                steps: Vec::new(),
                content: Content::Unknown,
            };
            return self.flow.memory.add(Version::Store {
                before,
                point,
                target,
                value: None,
            });
        };
        let value = store.value.as_ref().and_then(|stored| {
            let base = stored
                .base
                .as_ref()
                .and_then(|base| self.flow.evaluate(base, state, None));
            Some(Scalar {
                value: self.flow.evaluate(&stored.value, state, None)?,
                base,
            })
        });
        self.flow.memory.add(Version::Store {
            before,
            point,
            target,
            value,
        })
    }

    pub(super) fn note_store(&mut self, at: usize, store: &Store, site: &Site) {
        if self.effects.hopeful_stores.contains(&at) {
            let formula = self
                .flow
                .evaluate_formula(&store.confinement, &site.state, None);
            self.flow
                .confinements
                .push((at, site.point, formula.unwrap_or(Formula::FALSE)));
        }
        if !self.open_loops.is_empty() || self.function.contract_scope.is_some() {
            let location = store.location.map_polys(|poly| {
                let value = self.flow.evaluate(poly, &site.state, None);
                value.unwrap_or_else(|| self.oversized(Sort::Integer(None)))
            });
            self.flow.stores.insert(at, (site.point, location));
        }
    }

    pub(super) fn overwrite(&mut self, at: usize, state: &mut State, definition: Definition) {
        let vars = self.effects.overwritten(self.function, at);
        self.last_overwrite = None;
        if !vars.is_empty() {
            let value = self.value(Value::Fresh(definition, None));
            self.last_overwrite = Some(value);
            let values = Rc::make_mut(&mut state.slots);
            for &var in vars {
                values[self.flow.slots[var as usize] as usize] = value;
            }
            if self.slot_count <= MAX_LINKED_SLOTS
                && vars.iter().any(|&var| self.flow.is_in_memory(var))
                && let Value::Fresh(_, first_state) = &mut self.flow.values[value]
            {
                *first_state = Some(state.clone());
            }
        }
    }

    /// The cells behind a pointer that was just assigned are those at its new value.
    pub(super) fn relink(&mut self, state: &State) {
        if let Some(value) = self.last_overwrite
            && let Value::Fresh(_, Some(first_state)) = &mut self.flow.values[value]
        {
            *first_state = state.clone();
        }
    }

    pub(super) fn link(&mut self, value: &Poly, term: &Poly, state: &State) {
        let symbol = self
            .flow
            .evaluate(value, state, None)
            .and_then(|value| value.as_var());
        if let (Some(symbol), Some(term)) = (symbol, self.flow.evaluate(term, state, None))
            && !self.may_swap_operands(&term)
        {
            self.flow.links.entry(symbol).or_insert(Link::Value(term));
        }
    }

    /// WP sorts the operands of `&`, `|` and `^` by their size, and its provers do not know that
    /// the order is free. A number always comes first, and so does a parameter beside a cell.
    fn may_swap_operands(&self, term: &Poly) -> bool {
        let compound = term.as_var().and_then(|symbol| self.flow.compound(symbol));
        let Some(Compound::Bits(operator, left, right)) = compound.map(|it| &**it) else {
            return false;
        };
        let is_read = |operand: &Poly| {
            let symbol = operand.as_var();
            symbol.is_some_and(|symbol| self.flow.is_about_memory(symbol))
        };
        let is_argument = |operand: &Poly| {
            let definition = operand.as_var().map(|symbol| self.flow.definition(symbol));
            matches!(definition, Some(Definition::Start)) && !is_read(operand)
        };
        let comes_first =
            |one: &Poly, other: &Poly| one.is_constant() || (is_argument(one) && is_read(other));
        *operator != BitOperator::ShiftRight
            && !comes_first(left, right)
            && !comes_first(right, left)
    }

    fn oversized(&mut self, sort: Sort) -> Poly {
        let cause = self.cause("too-large", "the oversized expression");
        self.flow.symbol(Definition::Unknown(cause), sort, None)
    }

    pub(super) fn cause(&self, code: &'static str, what: &'static str) -> Cause {
        Cause {
            code,
            what: what.into(),
            line: self.line,
        }
    }
}
