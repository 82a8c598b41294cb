//! The values at which a quantifier is instantiated: those that make one of its reads or
//! applications match a term in play.

use super::{InPlay, Round};
use crate::algebra::{Monomial, Poly, Rational, Var};
use crate::infer::flow::{Definition, Flow};
use crate::infer::prover::limits::{MAX_AXIOM_GENERATION, MAX_GENERATION, MAX_MATCHES};
use crate::ir::{Binder, Compound, Formula, Relation, Sort, Terms};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cell::RefCell;
use std::rc::Rc;

/// Values for binders. A whole one is in the order of the quantifier's binders.
pub type Binding = SmallVec<[(Binder, Poly); 2]>;

pub struct Triggers {
    binders: Vec<Binder>,
    /// The reads and applications in the body that use a binder.
    patterns: Vec<Var>,
    /// The binders that some application takes as they are. In an axiom, these are not solved for.
    direct: Vec<Binder>,
    /// The ends of each binder's range, which stand in if it has no pattern.
    ends: Vec<(Binder, Poly)>,
    is_axiom: bool,
    /// For a pattern and a ground term, the match that is the same in every model, and its cost.
    known_matches: RefCell<FxHashMap<(Var, Var), Match>>,
}

#[derive(Clone)]
struct Match {
    binding: Option<Binding>,
    work: usize,
}

impl Triggers {
    fn of(flow: &Flow, binders: &[Binder], body: &Formula, is_axiom: bool) -> Self {
        let own_levels = binders
            .iter()
            .fold(0, |levels, binder| levels | binder.levels().free);
        let mut triggers = Self {
            binders: binders.to_vec(),
            patterns: Vec::new(),
            direct: Vec::new(),
            ends: Vec::new(),
            is_axiom,
            known_matches: RefCell::default(),
        };
        for symbol in flow.atoms_in(body) {
            match flow.compound(symbol).map(|it| &**it) {
                _ if flow.levels(symbol).free & own_levels == 0 => {}
                // The base of a pointer that is only followed adds nothing to its offset.
                Some(Compound::Read(_, _, sort))
                    if *sort != Sort::Base || body.mentions(|it| it == symbol) =>
                {
                    triggers.patterns.push(symbol)
                }
                Some(Compound::Apply(call)) => {
                    triggers.patterns.push(symbol);
                    triggers.direct.extend(
                        call.arguments
                            .iter()
                            .filter_map(|argument| flow.binder(argument.as_var()?)),
                    );
                }
                _ => {}
            }
        }
        for case in body.disjuncts() {
            let Formula::Atom(atom) = case.negated() else {
                continue;
            };
            let mut open = atom
                .poly
                .occurrences()
                .filter(|&symbol| flow.levels(symbol).free != 0);
            if let (Some(symbol), None) = (open.next(), open.next())
                && let Some(binder) = flow.binder(symbol)
                && let Some(end) = atom.poly.solve_for(symbol).filter(Poly::is_integral)
                && atom.relation != Relation::NonZero
            {
                triggers.ends.push((binder, end));
            }
        }
        triggers
    }
}

impl<'r> Round<'r> {
    /// The bindings for a quantifier, each with its generation. No two are equal in the model.
    pub(super) fn matches(&mut self, quantifier: Var) -> Vec<(Binding, u8)> {
        let Some(triggers) = self.triggers(quantifier) else {
            return Vec::new();
        };
        let mut partial: Vec<(Binding, u8)> = vec![(Binding::new(), 0)];
        // Pointers are bound first, since only an application can bind them.
        let mut order = triggers.binders.clone();
        order.sort_by_key(|binder| binder.sort != Sort::Base);
        for binder in order {
            let mut longer = Vec::new();
            for (binding, generation) in partial {
                if binding.iter().any(|pair| pair.0 == binder) {
                    longer.push((binding, generation));
                } else {
                    self.extend(&triggers, binder, (&binding, generation), &mut longer);
                }
            }
            partial = self.distinct(&triggers, longer);
        }
        partial
    }

    fn triggers(&mut self, quantifier: Var) -> Option<Rc<Triggers>> {
        let Compound::Forall(binders, body) = &**self.flow.compound(quantifier)? else {
            return None;
        };
        let is_axiom = self.theory.axiom_symbols.contains(&quantifier);
        let known = self.theory.triggers.entry(quantifier);
        Some(
            known
                .or_insert_with(|| Rc::new(Triggers::of(self.flow, binders, body, is_axiom)))
                .clone(),
        )
    }

    /// Adds each way of giving one more binder a value.
    fn extend(
        &mut self,
        triggers: &Triggers,
        binder: Binder,
        (binding, generation): (&Binding, u8),
        longer: &mut Vec<(Binding, u8)>,
    ) {
        let limit = if triggers.is_axiom {
            MAX_AXIOM_GENERATION
        } else {
            MAX_GENERATION
        };
        let before = longer.len();
        let mut has_read = false;
        for &pattern in &triggers.patterns {
            if self.flow.levels(pattern).free & binder.levels().free == 0 {
                continue;
            }
            has_read |= self
                .flow
                .compound(pattern)
                .is_some_and(|it| matches!(**it, Compound::Read(..)));
            for ground in self.alike(pattern) {
                let Some(extended) = self.unify_once(triggers, pattern, ground, binding) else {
                    continue;
                };
                let Some((_, value)) = extended.iter().find(|pair| pair.0 == binder) else {
                    continue;
                };
                let mut own = self.generation(ground);
                if !triggers.is_axiom {
                    // An index that was met before is no older for being met in another array.
                    let known = self
                        .history
                        .value_generations
                        .entry(value.clone())
                        .or_insert(own);
                    *known = own.min(*known);
                    own = *known;
                }
                if own <= limit {
                    longer.push((extended, own.max(generation)));
                }
            }
        }
        if longer.len() > before
            || has_read
            || triggers.is_axiom
            || binder.sort != Sort::Integer(None)
        {
            return;
        }
        let witnesses = self.in_play.symbols.iter().filter(|&&symbol| {
            matches!(
                self.flow.definition(symbol),
                Definition::Witness | Definition::Head(_)
            ) && matches!(self.flow.symbols[symbol as usize].sort, Sort::Integer(_))
        });
        let ends = triggers
            .ends
            .iter()
            .filter(|pair| pair.0 == binder)
            .map(|pair| (pair.1.clone(), 1));
        for (value, own) in witnesses
            .map(|&symbol| (Poly::var(symbol), self.generation(symbol)))
            .chain(ends)
        {
            if own <= limit {
                let mut extended = binding.clone();
                extended.push((binder, value));
                longer.push((extended, own.max(generation)));
            }
        }
    }

    /// Whether two bases are read from one place in the model. That they merely have one value is
    /// not enough for WP's provers, which match by the pointer's term.
    fn is_same_load(&self, a: &Poly, b: &Poly) -> bool {
        let place = |base: &Poly| match &**self.flow.compound(base.as_var()?)? {
            Compound::Read(_, place, _) if self.flow.levels_of(base).free == 0 => Some(place),
            _ => None,
        };
        let (Some(a), Some(b)) = (place(a), place(b)) else {
            return false;
        };
        a.is_same_array(b)
            && self
                .model
                .satisfies(&self.flow.same_place(a, b), &*self.flow)
    }

    /// The symbols in play that a pattern may match: reads, or applications of its function.
    fn alike(&self, pattern: Var) -> impl Iterator<Item = Var> + use<'r> {
        let in_play: &'r InPlay = self.in_play;
        let alike = match self.flow.compound(pattern).map(|it| &**it) {
            Some(Compound::Apply(call)) => in_play.applications.get(&call.function),
            _ => Some(&in_play.reads),
        };
        alike.into_iter().flatten().copied()
    }

    /// Keeps the youngest of the bindings that have the same values in the model.
    fn distinct(
        &mut self,
        triggers: &Triggers,
        mut bindings: Vec<(Binding, u8)>,
    ) -> Vec<(Binding, u8)> {
        bindings.sort_by_key(|pair| pair.1);
        self.work += bindings.len();
        let mut seen: Vec<SmallVec<[(Binder, Rational); 2]>> = Vec::new();
        let mut kept = Vec::new();
        for (mut binding, generation) in bindings {
            binding
                .sort_by_key(|pair| triggers.binders.iter().position(|&binder| binder == pair.0));
            // Unrelated objects often have one base in a model, so those are told apart by name.
            let key = |(binder, value): &(Binder, Poly)| match (binder.sort, value.as_var()) {
                (Sort::Base, Some(symbol)) => (*binder, Rational::from(i64::from(symbol))),
                _ => (*binder, self.model.value(value, &*self.flow)),
            };
            let values = binding.iter().map(key).collect();
            let is_new = match self.is_last_resort {
                true => kept.iter().all(|other: &(Binding, u8)| other.0 != binding),
                false => !seen.contains(&values),
            };
            if is_new && kept.len() < MAX_MATCHES {
                seen.push(values);
                kept.push((binding, generation));
            }
        }
        kept
    }

    /// The same as [`Self::unify`]. Each round meets the same pairs again, so where the pattern has
    /// none of the binding's binders, the answer is kept.
    fn unify_once(
        &mut self,
        triggers: &Triggers,
        pattern: Var,
        ground: Var,
        binding: &Binding,
    ) -> Option<Binding> {
        let free = self.flow.levels(pattern).free;
        if binding.iter().any(|pair| pair.0.levels().free & free != 0) {
            return self.unify(triggers, pattern, ground, binding, &mut false);
        }
        let known = triggers
            .known_matches
            .borrow()
            .get(&(pattern, ground))
            .cloned();
        let found = if let Some(known) = known {
            self.work += known.work;
            known.binding
        } else {
            let (start, mut asks_model) = (self.work, false);
            let binding = self.unify(triggers, pattern, ground, &Binding::new(), &mut asks_model);
            if !asks_model {
                let (binding, work) = (binding.clone(), self.work - start);
                let mut known = triggers.known_matches.borrow_mut();
                known.insert((pattern, ground), Match { binding, work });
            }
            binding
        }?;
        Some(binding.iter().cloned().chain(found).collect())
    }

    /// Extends a binding so that a pattern has the operands of a ground term. A read matches in
    /// any version of the memory.
    fn unify(
        &mut self,
        triggers: &Triggers,
        pattern: Var,
        ground: Var,
        binding: &Binding,
        asks_model: &mut bool,
    ) -> Option<Binding> {
        let (pattern, ground) = (self.flow.compound(pattern)?, self.flow.compound(ground)?);
        let is_read = match (&**pattern, &**ground) {
            (Compound::Read(_, a, x), Compound::Read(_, b, y)) if x == y && a.has_shape_of(b) => {
                let is_closed = |poly: &Poly| self.flow.levels_of(poly).free == 0;
                if a.block != b.block
                    && a.polys()
                        .next()
                        .is_some_and(|base| is_closed(base) && !is_loaded(self.flow, base))
                {
                    return None;
                }
                true
            }
            (Compound::Apply(a), Compound::Apply(b))
                if a.function == b.function && (a.memories == b.memories || !triggers.is_axiom) =>
            {
                false
            }
            _ => return None,
        };
        let has_base =
            matches!(&**pattern, Compound::Read(_, access, _) if access.area().object.is_none());
        let (pattern, ground) = (pattern.clone(), ground.clone());
        let (mut extended, mut is_other_load) = (binding.clone(), false);
        for (at, (open, value)) in pattern
            .children()
            .into_iter()
            .zip(ground.children())
            .enumerate()
        {
            if let Some(binder) = open.as_var().and_then(|symbol| self.flow.binder(symbol))
                && triggers.binders.contains(&binder)
                && extended.iter().all(|pair| pair.0 != binder)
                && !(has_base && at == 0)
            {
                self.work += 1;
                extended.push((binder, value.clone()));
                continue;
            }
            self.work += 4;
            let mut open = self.flow.instantiate(open, &extended)?;
            let mut value = value.clone();
            if is_other_load && at == 1 {
                // The two pointers are one, so their offsets cancel.
                let is_index = |term: &Monomial| {
                    !term
                        .vars()
                        .any(|symbol| self.flow.symbols[symbol as usize].sort.is_pointer())
                };
                (open, value) = (open.filtered(is_index), value.filtered(is_index));
            }
            let value = &value;
            if has_base && at == 0 {
                is_other_load = open != *value;
                *asks_model |= is_other_load;
                if is_other_load && !self.is_same_load(&open, value) {
                    return None;
                }
            } else if self.flow.levels_of(&open).free == 0 {
                *asks_model |= open != *value;
                if open != *value
                    && self.model.value(&open, &*self.flow) != self.model.value(value, &*self.flow)
                {
                    return None;
                }
            } else if let Some(solved) = solve(self.flow, &triggers.binders, &open, value) {
                let is_indirect = |pair: &(Binder, Poly)| {
                    triggers.direct.contains(&pair.0) && open.as_var().is_none()
                };
                if triggers.is_axiom && !is_read && solved.iter().any(is_indirect) {
                    return None;
                }
                extended.extend(solved);
            }
        }
        Some(extended)
    }
}

/// Whether a base is that of a pointer which was read from memory, as the rows of a table are.
fn is_loaded(flow: &Flow, base: &Poly) -> bool {
    let compound = base.as_var().and_then(|base| flow.compound(base));
    compound.is_some_and(|it| matches!(**it, Compound::Read(..)))
}

/// Values of its binders for which a polynomial is `value`: `k + d` gives `value - d`, and the
/// position `w*r + c` in a flattened grid gives the multiples of `w` to `r` and the rest to `c`.
fn solve(flow: &Flow, binders: &[Binder], open: &Poly, value: &Poly) -> Option<Binding> {
    let is_open = |term: &Monomial| term.vars().any(|symbol| flow.levels(symbol).free != 0);
    let mut rest = value - &open.filtered(|term| !is_open(term));
    // WP's provers match a sum by its text, so `d + k` meets only an index that has `d` in it.
    let is_unmatched = |term: &Monomial| {
        let is_number =
            |symbol: Var| matches!(flow.symbols[symbol as usize].sort, Sort::Integer(_));
        !is_open(term) && term.vars().any(is_number) && value.coefficient(term).is_zero()
    };
    if open.terms().iter().any(|term| is_unmatched(&term.0)) {
        return None;
    }
    let mut unknowns = Vec::new();
    for (term, factor) in open.terms().iter().filter(|term| is_open(&term.0)) {
        let symbol = term.vars().find(|&symbol| {
            flow.binder(symbol)
                .is_some_and(|binder| binders.contains(&binder))
        })?;
        let stride = term
            .divided_by(&Monomial::var(symbol))
            .filter(|stride| !is_open(stride))?;
        unknowns.push((flow.binder(symbol)?, stride, factor));
    }
    unknowns.sort_by_key(|(_, stride, factor)| std::cmp::Reverse((stride.degree(), factor.abs())));
    let mut binding = Binding::new();
    for (binder, stride, factor) in unknowns {
        if binding.iter().any(|pair| pair.0 == binder) {
            return None;
        }
        let quotients = rest
            .terms()
            .iter()
            .filter_map(|(term, size)| Some((term.divided_by(&stride)?, size / factor)));
        let share = Poly::from_terms(quotients.filter(|term| term.1.is_integer()));
        rest = &rest - &share.times_term(&stride, factor);
        binding.push((binder, share));
    }
    rest.is_zero().then_some(binding)
}
