//! What each compound means, one step at a time: a read through the store before it, a predicate
//! by its definition, a quantifier that fails by a witness.

use super::{Lemma, Round, fits_sort};
use crate::algebra::{Poly, Var};
use crate::infer::flow::{Definition, Flow, Version, VersionId, is_empty, within_bounds};
use crate::infer::prover::limits::MAX_UNFOLDINGS;
use crate::ir::{Access, Block, Compound, Formula, Meaning, Sort, Terms, Validity};
use std::rc::Rc;

impl Round<'_> {
    /// States the meaning of each symbol in play, once in a query.
    pub(super) fn explain_symbols(&mut self) {
        let in_play = self.in_play;
        let compound_of = |flow: &Flow, symbol: Var| flow.compound(symbol).cloned();
        let has_cast = in_play.symbols.iter().any(|&symbol| {
            matches!(
                compound_of(self.flow, symbol).as_deref(),
                Some(Compound::Cast(..))
            )
        });
        for &symbol in &in_play.symbols {
            let is_due = match self.flow.definition(symbol) {
                Definition::Wrap(..) => has_cast,
                Definition::Compound(compound) if matches!(**compound, Compound::Read(..)) => true,
                Definition::Compound(compound) => {
                    compound.sort() != Sort::Truth && !self.is_recursive(symbol)
                }
                _ => self.flow.is_about_memory(symbol),
            };
            if is_due {
                self.explain(symbol, true, 0);
            }
        }
        for &(truth, holds) in &in_play.predicates {
            match compound_of(self.flow, truth).as_deref() {
                Some(Compound::Forall(..)) if holds => {}
                Some(Compound::Separated(a, b))
                    if holds && !(self.is_in_play(a) && self.is_in_play(b)) => {}
                Some(Compound::Valid(_, region, validity)) if !holds => {
                    self.validity(truth, region, *validity)
                }
                Some(Compound::Valid(_, region, _)) if !self.is_in_play(region) => {}
                _ if self.is_recursive(truth) => {}
                _ => self.explain(truth, holds, 0),
            }
        }
    }

    /// Unfolds the applications of recursive definitions, as far as the limit allows.
    pub(super) fn unfold_recursion(&mut self) {
        let in_play = self.in_play;
        let values = in_play
            .symbols
            .iter()
            .filter(|&&symbol| self.flow.symbols[symbol as usize].sort != Sort::Truth);
        let applications: Vec<(Var, bool)> = values
            .map(|&symbol| (symbol, true))
            .chain(in_play.predicates.iter().copied())
            .collect();
        for (symbol, holds) in applications {
            if self.is_recursive(symbol) && self.generation(symbol) < MAX_UNFOLDINGS {
                self.explain(symbol, holds, 1);
            }
        }
    }

    /// An application in the memory after a join equals one in the memory of the arm taken. A plain
    /// definition needs no such lemma, since its reads have theirs.
    pub(super) fn split_applications(&mut self) {
        for &symbol in &self.in_play.symbols {
            let Some(Compound::Apply(call)) = self.flow.compound(symbol).map(|it| &**it) else {
                continue;
            };
            let is_abstract = matches!(
                self.flow.logic.functions[call.function].meaning,
                Meaning::Abstract(_)
            );
            if call.sort == Sort::Base
                || !(is_abstract
                    || self.is_recursive(symbol)
                    || self.flow.is_in_axiom(call.function))
            {
                continue;
            }
            if !self.theory.splits.contains_key(&symbol) {
                let lemma = by_arms(self.flow, symbol).map(Lemma::new);
                self.theory.splits.insert(symbol, lemma);
            }
            if let Some(lemma) = self.theory.splits[&symbol].clone() {
                self.add(lemma, self.generation(symbol));
            }
        }
    }

    fn is_recursive(&self, symbol: Var) -> bool {
        matches!(self.flow.compound(symbol).map(|it| &**it), Some(Compound::Apply(call)) if self.flow.is_recursive(call.function))
    }

    fn is_in_play(&self, region: &Access) -> bool {
        match &region.block {
            Block::Pointee(base) => base.occurrences().all(|symbol| self.in_play.has(symbol)),
            Block::Named(_) => true,
        }
    }

    /// `ageing` is added to the symbol's generation to give that of the new symbols.
    fn explain(&mut self, symbol: Var, holds: bool, ageing: u8) {
        if !self.history.explained.insert((symbol, holds)) {
            return;
        }
        if !self.theory.meanings.contains_key(&(symbol, holds)) {
            self.work += 20;
            let formula = meaning(self.flow, symbol, holds).unwrap_or(Formula::TRUE);
            self.theory
                .meanings
                .insert((symbol, holds), Lemma::new(formula));
        }
        let lemma = self.theory.meanings[&(symbol, holds)].clone();
        if !lemma.formula.is_true() {
            self.add(lemma, self.generation(symbol) + ageing);
        }
    }

    /// A region is valid if it is empty, inside its named object, or inside a valid one.
    fn validity(&mut self, truth: Var, region: &Access, wanted: Validity) {
        let mut reasons = vec![is_empty(region)];
        if matches!(region.block, Block::Named(_))
            && region.steps.iter().all(|step| !step.is_open_ended())
        {
            reasons.push(within_bounds(&region.steps));
        }
        for &(other, holds) in &self.in_play.predicates {
            if let Some(Compound::Valid(_, outer, given)) =
                self.flow.compound(other).map(|it| &**it)
                && holds
                && (*given == wanted
                    || (*given, wanted) == (Validity::Writable, Validity::Readable))
            {
                reasons.push(Formula::all([
                    Formula::holds(Poly::var(other)),
                    self.flow.inside(region, outer),
                ]));
            }
        }
        let lemma = Formula::any(reasons).implies(Formula::holds(Poly::var(truth)));
        if !self.is_settled(&lemma) {
            self.lemmas.push(Lemma::new(lemma));
        }
    }
}

fn meaning(flow: &mut Flow, symbol: Var, holds: bool) -> Option<Formula> {
    let own = Poly::var(symbol);
    let Some(compound) = flow.compound(symbol).cloned() else {
        return Some(Formula::equal(&own, &flow.linked(symbol)?));
    };
    let as_needed = |body: Formula| match holds {
        true => Formula::holds(own.clone()).implies(body),
        false => Formula::any([Formula::holds(own.clone()), body.negated()]),
    };
    Some(match &*compound {
        Compound::Read(version, access, sort) => read_through(flow, &own, *version, access, *sort)?,
        Compound::Conditional(condition, first, second, _) => Formula::all([
            condition.implies(Formula::equal(&own, first)),
            condition.negated().implies(Formula::equal(&own, second)),
        ]),
        Compound::Cast(value, sort) => {
            fits_sort(flow, value, *sort).implies(Formula::equal(&own, value))
        }
        Compound::Apply(call) if call.sort == Sort::Truth => {
            as_needed(flow.unfolded_predicate(call)?)
        }
        Compound::Apply(call) => Formula::equal(&own, &flow.unfolded_value(call)?),
        Compound::Forall(binders, body) => {
            let witnesses: Vec<_> = binders
                .iter()
                .map(|&binder| (binder, flow.symbol(Definition::Witness, binder.sort, None)))
                .collect();
            as_needed(flow.instantiate_in(body, &witnesses)?)
        }
        Compound::Separated(a, b) if holds => as_needed(flow.separation_meaning(a, b)?),
        Compound::Separated(a, b) => as_needed(flow.apart(a, b)),
        Compound::Valid(
            _,
            region @ Access {
                block: Block::Pointee(base),
                ..
            },
            _,
        ) if holds => as_needed(Formula::any([
            is_empty(region),
            Formula::non_zero(base.clone()),
        ])),
        Compound::Division(..)
        | Compound::Bits(..)
        | Compound::Address(..)
        | Compound::Valid(..) => return None,
    })
}

/// An application, by the arms of the latest join among its memories.
fn by_arms(flow: &mut Flow, symbol: Var) -> Option<Formula> {
    let compound = flow.compound(symbol)?.clone();
    let is_join =
        |version: &VersionId| matches!(*flow.memory.versions[*version], Version::Join { .. });
    let joined = compound.memories().iter().copied().filter(is_join).max()?;
    let Version::Join { point, arms } = &*flow.memory.versions[joined].clone() else {
        return None;
    };
    let numbers = (0..arms.len()).map(|number| Poly::constant(number as i128));
    let taken = flow.symbol(
        Definition::Choice(*point, numbers.collect()),
        Sort::Integer(None),
        None,
    );
    let mut cases = Vec::new();
    for (number, &arm) in arms.iter().enumerate() {
        let in_arm = (*compound)
            .clone()
            .map_memories(|version| Some(if version == joined { arm } else { version }))?;
        let in_arm = flow.intern(in_arm)?;
        let is_taken = Formula::equal(&taken, &Poly::constant(number as i128));
        cases.push(is_taken.implies(same_value(&Poly::var(symbol), &in_arm, compound.sort())));
    }
    Some(Formula::all(cases))
}

/// That two terms are equal, or that two predicates are equivalent.
pub fn same_value(a: &Poly, b: &Poly, sort: Sort) -> Formula {
    if sort != Sort::Truth {
        return Formula::equal(a, b);
    }
    let [a, b] = [a, b].map(|truth| Formula::holds(truth.clone()));
    Formula::all([a.implies(b.clone()), b.implies(a)])
}

/// Relates a read to the version before: read over write, over a join, and over a loop's frame.
fn read_through(
    flow: &mut Flow,
    own: &Poly,
    version: VersionId,
    access: &Access,
    sort: Sort,
) -> Option<Formula> {
    let read_in = |flow: &mut Flow, version: VersionId| {
        flow.intern(Compound::Read(version, access.clone(), sort))
    };
    let unchanged_if =
        |flow: &mut Flow, condition: Formula, before: VersionId| match condition.is_false() {
            true => Some(Formula::TRUE),
            false => Some(condition.implies(Formula::equal(own, &read_in(flow, before)?))),
        };
    match &*flow.memory.versions[version].clone() {
        Version::Store {
            before,
            target,
            value,
            ..
        } => {
            let hit = match value.as_ref().and_then(|value| value.half(sort)) {
                Some(value) => flow
                    .same_place(target, access)
                    .implies(Formula::equal(own, value)),
                None => Formula::TRUE,
            };
            let is_missed = flow.apart(target, access);
            Some(Formula::all([hit, unchanged_if(flow, is_missed, *before)?]))
        }
        Version::Join { point, arms } => {
            let values: Option<Rc<[Poly]>> = arms.iter().map(|&arm| read_in(flow, arm)).collect();
            Some(Formula::equal(
                own,
                &flow.symbol(Definition::Choice(*point, values?), sort, None),
            ))
        }
        Version::Head {
            before,
            id,
            written: Some(_),
        } => {
            let is_spared = Formula::all(
                flow.memory
                    .frames
                    .get(id)?
                    .iter()
                    .map(|region| flow.apart(region, access)),
            );
            // Of an object that it keeps as a value, WP frames only the cells within the arrays.
            let is_value = access
                .area()
                .object
                .is_some_and(|it| !flow.objects[it].is_addressed);
            let is_framed = if is_value {
                within_bounds(&access.steps)
            } else {
                Formula::TRUE
            };
            unchanged_if(flow, Formula::all([is_spared, is_framed]), *before)
        }
        _ => None,
    }
}
