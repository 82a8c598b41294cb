//! Which facts a case takes in: those that its symbols lead to, nearest first.

use super::{MAX_PREMISES, MAX_RELEASED, Search};
use crate::algebra::Var;
use crate::algebra::integer::Reasons;
use crate::infer::flow::{Definition, Kind, PointId};
use crate::infer::prover::constraint::{Aspect, Compiled, Node, type_bounds};
use crate::infer::prover::{BIT_MEANING, Effort, FactId};
use crate::ir::Relation;
use std::rc::Rc;

const MAX_FACTS: usize = 400;
/// After this many facts, a premise comes in only when a trial solution breaks it.
const EAGER_FACTS: usize = 10;

/// How many points up from a goal or an arm give their facts unasked.
const NEARBY_POINTS: usize = 24;

/// The facts about one symbol that are looked at, and how many of them may bring in other symbols.
const NEAREST_FACTS: usize = 160;
const FIRST_FACTS: usize = 16;
const MAX_WIDENINGS: usize = 8;
const MAX_SYMBOLS: usize = 24;

impl Search<'_> {
    pub(super) fn choose_arm(&mut self, join: PointId, arm: usize, reasons: Reasons) {
        self.case.chosen.push((join, arm, reasons));
        for at in 0..self.case.taken_in {
            let symbol = self.case.symbols[at];
            if self.join_of(symbol) == Some(join) {
                self.assert_aspect(symbol, Aspect::Arm(arm), reasons);
            }
        }
        let flow = &self.prover.flow;
        self.assert_chain(flow.arms(join)[arm], flow.points[join].parent, reasons);
    }

    pub(super) fn assert_chain(&mut self, from: PointId, stop: PointId, reasons: Reasons) {
        let points = self.prover.flow.chain(from, stop).take(NEARBY_POINTS);
        let facts: Vec<FactId> = points
            .flat_map(|point| self.prover.facts_at[point].iter().copied())
            .collect();
        facts
            .into_iter()
            .for_each(|fact| self.assert_fact(fact, reasons));
    }

    fn assert_fact(&mut self, id: FactId, reasons: Reasons) {
        let fact = &mut self.prover.facts[id];
        if !fact.is_active || self.case.facts.len() >= MAX_FACTS || !self.case.facts.insert(id) {
            return;
        }
        let (point, is_premise) = (fact.point, fact.is_premise);
        let Some(formula) = &fact.formula else {
            return self.open_join(point, reasons);
        };
        let compile = || Rc::new(self.prover.compiler.compile(&self.prover.flow, formula));
        let compiled = fact.compiled.get_or_insert_with(compile).clone();
        let is_equation = formula.as_relation(Relation::Zero).is_some();
        self.note_symbols(&compiled);
        if !is_premise {
            self.assert_node(&compiled.node, reasons);
        } else if self.case.facts.len() > EAGER_FACTS
            && !(is_equation && self.case.atoms.len() < MAX_RELEASED)
        {
            self.case.held_back.push((id, compiled, reasons));
        } else if let Some(bit) = self.premise_bit(id) {
            self.assert_node(&compiled.node, reasons | bit);
        }
    }

    /// Asserts up to `count` of the premises that were held back, and tells whether there were any.
    pub(super) fn release(&mut self, count: usize, is_wanted: impl Fn(&Node) -> bool) -> bool {
        let released: Vec<_> = self
            .case
            .held_back
            .extract_if(.., |held| is_wanted(&held.1.node))
            .take(count)
            .collect();
        for (id, compiled, reasons) in &released {
            if let Some(bit) = self.premise_bit(*id) {
                self.assert_node(&compiled.node, reasons | bit);
            }
        }
        !released.is_empty()
    }

    fn premise_bit(&mut self, premise: FactId) -> Option<Reasons> {
        let at = self
            .premises
            .iter()
            .position(|&other| other == premise)
            .unwrap_or(self.premises.len());
        if at == self.premises.len() && at < MAX_PREMISES {
            self.premises.push(premise);
        }
        (at < MAX_PREMISES).then(|| 1 << at)
    }

    fn open_join(&mut self, join: PointId, reasons: Reasons) {
        let case = &mut self.case;
        if case.open_joins.iter().all(|open| open.0 != join)
            && case.chosen.iter().all(|choice| choice.0 != join)
        {
            case.open_joins.push((join, reasons));
        }
    }

    fn assert_aspect(&mut self, symbol: Var, aspect: Aspect, reasons: Reasons) {
        let compiled = self
            .prover
            .compiler
            .aspect(&self.prover.flow, symbol, aspect);
        self.assert(&compiled, reasons);
    }

    pub(super) fn assert(&mut self, compiled: &Compiled, reasons: Reasons) {
        self.assert_node(&compiled.node, reasons);
        self.note_symbols(compiled);
    }

    fn note_symbols(&mut self, compiled: &Compiled) {
        for symbol in &compiled.symbols {
            if !self.case.symbols.contains(symbol) {
                self.case.symbols.push(*symbol);
            }
        }
    }

    pub(super) fn assert_node(&mut self, node: &Node, reasons: Reasons) {
        match node {
            Node::All(parts) => parts
                .iter()
                .for_each(|part| self.assert_node(part, reasons)),
            Node::Any(cases) if cases.is_empty() => self.case.contradiction = Some(reasons),
            Node::Atom(constraint) if constraint.atom.relation != Relation::NonZero => {
                self.case.atoms.push((constraint.clone(), reasons));
            }
            _ => self.case.open.push((node.clone(), reasons)),
        }
    }

    /// Asserts what is known of each new symbol, nearest first.
    pub(super) fn take_in_symbols(&mut self) {
        while let Some(&symbol) = self
            .case
            .symbols
            .get(self.case.taken_in)
            .filter(|_| self.work <= self.limit)
        {
            self.case.taken_in += 1;
            self.work += 1 + self.case.taken_in as u64 / 8;
            self.take_in_definition(symbol);
            self.take_in_facts(symbol);
        }
    }

    /// The nearest facts about a symbol, and the function's first. Only a few may bring in others.
    fn take_in_facts(&mut self, symbol: Var) {
        let Some(all) = self.prover.mentions.get(&symbol) else {
            return;
        };
        let above = all.partition_point(|&id| self.prover.facts[id].point <= self.point);
        let nearest = above.saturating_sub(NEAREST_FACTS)..above;
        let scale = if self.effort == Effort::Thorough {
            2
        } else {
            1
        };
        let mut widenings = scale * MAX_WIDENINGS;
        self.work += nearest.len() as u64 / 16;
        for at in (0..nearest.start.min(FIRST_FACTS)).chain(nearest).rev() {
            let id = self.prover.mentions[&symbol][at];
            let fact = &self.prover.facts[id];
            if !fact.is_active || !self.prover.dominates(fact.point, self.point) {
                continue;
            }
            let is_wide = fact
                .symbols
                .iter()
                .any(|other| !self.case.symbols.contains(other));
            let is_contract = matches!(self.prover.flow.points[fact.point].kind, Kind::Contract(_))
                && at < FIRST_FACTS;
            if !is_wide
                || is_contract
                || (widenings > 0 && self.case.symbols.len() < scale * MAX_SYMBOLS)
            {
                widenings = widenings.saturating_sub(usize::from(is_wide));
                self.assert_fact(id, 0);
            }
        }
    }

    fn take_in_definition(&mut self, symbol: Var) {
        let flow = &self.prover.flow;
        let is_bounded = type_bounds(flow, symbol).is_some();
        match flow.definition(symbol) {
            &Definition::Choice(join, _) => {
                match self.case.chosen.iter().find(|choice| choice.0 == join) {
                    Some(&(_, arm, reasons)) => {
                        self.assert_aspect(symbol, Aspect::Arm(arm), reasons)
                    }
                    // A join inside an arm is passed only if that arm is.
                    None if self.prover.dominates(join, self.point) => self.open_join(join, 0),
                    None => self.open_join(join, self.case.splits),
                }
            }
            Definition::Wrap(..) => {
                self.assert_aspect(symbol, Aspect::Definition, 0);
                if !std::mem::replace(&mut self.case.has_wrap, true) {
                    for at in 0..self.case.taken_in - 1 {
                        self.assert_aspect(self.case.symbols[at], Aspect::FarBounds, 0);
                    }
                }
            }
            Definition::Quotient { .. } | Definition::Bits { .. } | Definition::Slack(_) => {
                self.assert_aspect(symbol, Aspect::Definition, 0);
                if self.may_use_bits
                    && let Some(bit) = self.premise_bit(BIT_MEANING)
                {
                    self.assert_aspect(symbol, Aspect::BitMeaning, bit);
                }
            }
            _ => {}
        }
        if is_bounded {
            self.assert_aspect(symbol, Aspect::NearBounds, 0);
            if self.case.has_wrap || self.effort == Effort::Thorough {
                self.assert_aspect(symbol, Aspect::FarBounds, 0);
            }
        }
    }

    pub(super) fn join_of(&self, symbol: Var) -> Option<PointId> {
        match self.prover.flow.definition(symbol) {
            Definition::Choice(join, _) => Some(*join),
            _ => None,
        }
    }
}
