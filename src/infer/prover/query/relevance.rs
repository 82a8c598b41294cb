//! Which facts a query takes in: those that its symbols lead to, nearest first.

use super::Query;
use crate::algebra::{Poly, Var};
use crate::infer::flow::{Definition, Kind, PointId};
use crate::infer::prover::definitions::{Aspect, hides_mask, knowledge, type_bounds};
use crate::infer::prover::limits::{
    EAGER_EQUATIONS, EAGER_FACTS, FIRST_FACTS, MAX_FACTS, MAX_MEMORY_FACTS, MAX_SIFTED_FACTS,
    MAX_SYMBOLS, MAX_WIDENINGS, NEARBY_POINTS, NEAREST_FACTS,
};
use crate::infer::prover::{BIT_MEANING, Effort, FactId, Prover};
use crate::ir::{Formula, Relation, Terms};
use crate::solver::{Premise, Term};
use smallvec::SmallVec;
use std::rc::Rc;

impl Query<'_> {
    /// Asserts that `condition` implies the nearest facts from `from` up to, but without, `stop`.
    pub(super) fn assert_chain(&mut self, from: PointId, stop: PointId, condition: Term) {
        let points = self.prover.flow.chain(from, stop).take(NEARBY_POINTS);
        let facts: SmallVec<[FactId; 16]> = points
            .flat_map(|point| self.prover.facts_at[point].iter().copied())
            .collect();
        for fact in facts {
            self.assert_fact(fact, condition);
        }
    }

    /// Asserts that `condition` implies one aspect of a symbol.
    pub(super) fn assert_aspect(
        &mut self,
        symbol: Var,
        aspect: Aspect,
        condition: Term,
        premise: Option<FactId>,
    ) {
        let Prover { flow, solver, .. } = self.prover;
        let compile = || Rc::new(solver.compile(&knowledge(flow, symbol, aspect), flow));
        let known = self.prover.aspects.entry((symbol, aspect));
        let compiled = known.or_insert_with(compile).clone();
        let term = self.implication(condition, compiled.term);
        self.prover
            .solver
            .assert(term, premise.map(|id| Premise::new(id.index())));
        self.note_symbols(&compiled.symbols);
    }

    pub(super) fn note_symbols(&mut self, symbols: &[Var]) {
        let scope = &mut self.scope;
        for &symbol in symbols {
            if scope.is_present.len() <= symbol as usize {
                scope.is_present.resize(symbol as usize + 1, false);
            }
            if !std::mem::replace(&mut scope.is_present[symbol as usize], true) {
                scope.symbols.push(symbol);
            }
        }
    }

    /// Asserts what is known of each new symbol, nearest first.
    pub(super) fn take_in_symbols(&mut self) {
        while let Some(&symbol) = self.scope.symbols.get(self.scope.taken_in)
            && !self.prover.solver.work().is_exhausted()
        {
            self.scope.taken_in += 1;
            self.prover.solver.work().spend(2);
            self.take_in_definition(symbol);
            self.take_in_facts(symbol);
        }
    }

    fn implication(&mut self, condition: Term, conclusion: Term) -> Term {
        if condition == Term::TRUE {
            return conclusion;
        }
        self.prover.solver.any([!condition, conclusion])
    }

    /// Asserts the nearest facts about memory. Their reads share no symbol with those of the query,
    /// and are related to them only by lemmas.
    pub(super) fn assert_memory_facts(&mut self) {
        let prover = &*self.prover;
        let above = prover
            .memory_facts
            .partition_point(|&id| prover.facts[id].point <= self.point);
        let holds_here = |id: &FactId| {
            prover.facts[*id].is_active && prover.dominates(prover.facts[*id].point, self.point)
        };
        let mut facts: Vec<FactId> = prover.memory_facts[..above]
            .iter()
            .rev()
            .copied()
            .filter(holds_here)
            .take(MAX_SIFTED_FACTS)
            .collect();
        if facts.len() > MAX_MEMORY_FACTS {
            // A fact about a fixed cell, such as `*total`, also comes in with the cell's symbol.
            let is_compound = |&symbol: &Var| prover.flow.compound(symbol).is_some();
            facts.sort_by_key(|&id| !prover.facts[id].symbols.iter().any(is_compound));
            facts.truncate(MAX_MEMORY_FACTS);
        }
        for fact in facts {
            self.assert_fact(fact, Term::TRUE);
        }
    }

    fn assert_fact(&mut self, id: FactId, condition: Term) {
        let (fact, count) = (&mut self.prover.facts[id], self.scope.size().facts);
        if !fact.is_active || count >= MAX_FACTS || !self.scope.facts.insert((id, condition)) {
            return;
        }
        let Some(formula) = &fact.formula else {
            let join = fact.point;
            return self.note_join(join, false);
        };
        let compile = || Rc::new(self.prover.solver.compile(formula, &self.prover.flow));
        let compiled = fact.compiled.get_or_insert_with(compile).clone();
        let eager = match formula.as_relation(Relation::Zero) {
            Some(_) => EAGER_EQUATIONS,
            None => EAGER_FACTS,
        };
        let premise = fact.is_premise.then(|| Premise::new(id.index()));
        let term = self.implication(condition, compiled.term);
        if premise.is_some() && count >= eager {
            self.prover.solver.defer(term, premise);
        } else {
            self.prover.solver.assert(term, premise);
        }
        self.note_symbols(&compiled.symbols);
    }

    /// The nearest facts about a symbol, and the function's first. Only a few may bring in others.
    fn take_in_facts(&mut self, symbol: Var) {
        let Some(all) = self.prover.mentions.get(&symbol) else {
            return;
        };
        let above = all.partition_point(|&id| self.prover.facts[id].point <= self.point);
        let nearest = above.saturating_sub(NEAREST_FACTS)..above;
        // Each read and each quantifier is a symbol, so a query about memory has many.
        let scale = match self.effort {
            _ if self.history.is_some() => 16,
            Effort::Thorough => 2,
            _ => 1,
        };
        let mut widenings = scale * MAX_WIDENINGS;
        self.prover.solver.work().spend(nearest.len() / 16);
        for at in (0..nearest.start.min(FIRST_FACTS)).chain(nearest).rev() {
            let id = self.prover.mentions[&symbol][at];
            let fact = &self.prover.facts[id];
            if !fact.is_active || !self.prover.dominates(fact.point, self.point) {
                continue;
            }
            if self.is_idle_separation(id) {
                continue;
            }
            let is_wide = fact.symbols.iter().any(|&other| !self.scope.has(other));
            let is_contract = matches!(self.prover.flow.points[fact.point].kind, Kind::Contract(_))
                && at < FIRST_FACTS;
            if !is_wide
                || is_contract
                || (widenings > 0 && self.scope.size().symbols < scale * MAX_SYMBOLS)
            {
                widenings = widenings.saturating_sub(usize::from(is_wide));
                self.assert_fact(id, Term::TRUE);
            }
        }
    }

    /// Whether a fact only separates regions, one of which the query does not speak of.
    fn is_idle_separation(&self, id: FactId) -> bool {
        let (fact, flow) = (&self.prover.facts[id], &self.prover.flow);
        let Some(Formula::Atom(atom)) = &fact.formula else {
            return false;
        };
        let Some((truth, true)) = flow
            .as_predicate(atom)
            .filter(|predicate| !flow.says_contents(predicate.0))
        else {
            return false;
        };
        let has_bases = fact
            .symbols
            .iter()
            .all(|&symbol| symbol == truth || self.scope.has(symbol));
        !self.scope.has(truth) && (self.history.is_none() || !has_bases)
    }

    fn take_in_definition(&mut self, symbol: Var) {
        let flow = &self.prover.flow;
        let is_bounded = type_bounds(flow, symbol).is_some();
        match flow.definition(symbol) {
            &Definition::Choice(join, _) => self.take_in_choice(symbol, join),
            Definition::Wrap(..) => {
                self.assert_always(symbol, Aspect::Definition);
                if self.is_equation {
                    self.relate_wraps(symbol);
                }
                if !std::mem::replace(&mut self.scope.needs_far_bounds, true) {
                    for at in 0..self.scope.taken_in - 1 {
                        self.assert_always(self.scope.symbols[at], Aspect::FarBounds);
                    }
                }
            }
            Definition::Quotient { .. } | Definition::Bits { .. } | Definition::Slack(_) => {
                // The user's goal is judged by what is true, and a clause by what WP can prove.
                if self.effort == Effort::Thorough || !hides_mask(flow, self.goal, symbol) {
                    self.assert_always(symbol, Aspect::Definition);
                }
                if self.effort != Effort::Linear {
                    self.assert_always(symbol, Aspect::Multiples);
                }
                if self.may_use_bits {
                    self.assert_aspect(symbol, Aspect::BitMeaning, Term::TRUE, Some(BIT_MEANING));
                }
            }
            _ => {}
        }
        if is_bounded {
            self.assert_always(symbol, Aspect::NearBounds);
            if self.scope.needs_far_bounds || self.effort == Effort::Thorough {
                self.assert_always(symbol, Aspect::FarBounds);
            }
        }
    }

    /// Equal values wrap to equal values of one type.
    fn relate_wraps(&mut self, symbol: Var) {
        let Prover { flow, solver, .. } = &mut *self.prover;
        for &other in &self.scope.symbols[..self.scope.taken_in - 1] {
            if let (Definition::Wrap(first, _), Definition::Wrap(second, _)) =
                (flow.definition(symbol), flow.definition(other))
                && flow.symbols[symbol as usize].sort == flow.symbols[other as usize].sort
            {
                let alike = Formula::equal(&Poly::var(symbol), &Poly::var(other));
                let lemma = solver.compile(&Formula::equal(first, second).implies(alike), flow);
                solver.assert(lemma.term, None);
            }
        }
    }

    fn assert_always(&mut self, symbol: Var, aspect: Aspect) {
        self.assert_aspect(symbol, aspect, Term::TRUE, None);
    }
}
