//! Looks for a state that breaks a formula, splitting cases only where a trial solution needs it.
//!
//! Facts come in as their symbols do, so a proof costs what it touches. Each row carries the
//! premises and the splits that it rests on; a case that closes without its split closes them all.

use super::constraint::{Aspect, Compiled, Constraint, Node, type_bounds};
use super::{BIT_MEANING, Effort, FactId, Path, Prover, Support, nonlinear};
use crate::algebra::integer::{self, AUXILIARY, Feasible, Reasons, Row};
use crate::algebra::{Poly, Var};
use crate::infer::flow::{Definition, Kind, PointId};
use crate::ir::{Formula, Relation};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// The low bits of [`Reasons`] name premises, and the rest name splits.
const MAX_PREMISES: usize = 80;
const MAX_SPLITS: usize = 47;
const MAX_FACTS: usize = 400;
/// After this many facts, a premise comes in only when a trial solution breaks it.
const EAGER_FACTS: usize = 10;
/// A doubtful solution brings in premises until there are this many constraints.
const MAX_RELEASED: usize = 40;
const PREMISES_AT_ONCE: usize = 4;
/// How many points up from a goal or an arm give their facts unasked.
const NEARBY_POINTS: usize = 24;
/// The splits that may be made though the trial solution satisfies them.
const MAX_FORCED_SPLITS: usize = 7;
/// The facts about one symbol that are looked at, and how many of them may bring in other symbols.
const NEAREST_FACTS: usize = 160;
const FIRST_FACTS: usize = 16;
const MAX_WIDENINGS: usize = 8;
const MAX_SYMBOLS: usize = 24;
const MAX_WORK: u64 = 150_000;

pub fn prove(
    prover: &mut Prover,
    point: PointId,
    path: &[(PointId, usize)],
    formula: &Formula,
    effort: Effort,
) -> Result<Support, Path> {
    let denial = prover.compiler.compile(&prover.flow, &formula.negated());
    if matches!(&denial.node, Node::Any(cases) if cases.is_empty()) {
        return Ok(Support::new());
    }
    let may_use_bits =
        prover.is_active(BIT_MEANING) && formula.as_relation(Relation::Zero).is_some();
    let limit = MAX_WORK.min(prover.work_left);
    let mut search = Search {
        prover,
        point,
        effort,
        may_use_bits,
        case: Case::default(),
        premises: Vec::new(),
        work: 0,
        limit,
        counterexample: Vec::new(),
    };
    search.assert(&denial, 0);
    path.iter()
        .for_each(|&(join, arm)| search.choose_arm(join, arm, 0));
    search.take_in_symbols();
    if effort == Effort::Thorough || denial.symbols.is_empty() {
        search.assert_chain(point, 0, 0);
    }
    let outcome = search.refute(0, 0);
    let Search {
        prover,
        premises,
        work,
        counterexample,
        ..
    } = search;
    prover.spend(work as usize);
    let used = |reasons: Reasons| {
        (0..)
            .zip(premises)
            .filter(move |(bit, _)| reasons >> bit & 1 == 1)
            .map(|pair| pair.1)
    };
    outcome
        .map(|reasons| used(reasons).collect())
        .ok_or(counterexample)
}

struct Search<'p> {
    prover: &'p mut Prover,
    point: PointId,
    effort: Effort,
    /// Only an equation is worth a clause that WP's provers may fail on.
    may_use_bits: bool,
    case: Case,
    premises: Vec<FactId>,
    work: u64,
    limit: u64,
    counterexample: Path,
}

/// What is asserted on one branch of the search.
#[derive(Clone, Default)]
struct Case {
    atoms: Vec<(Rc<Constraint>, Reasons)>,
    /// Disjunctions and disequalities that are not yet split.
    open: Vec<(Node, Reasons)>,
    open_joins: Vec<(PointId, Reasons)>,
    chosen: Vec<(PointId, usize, Reasons)>,
    contradiction: Option<Reasons>,
    facts: FxHashSet<FactId>,
    held_back: Vec<(FactId, Rc<Compiled>, Reasons)>,
    symbols: Vec<Var>,
    /// How many of `symbols` have brought in what is known of them.
    taken_in: usize,
    /// Whether something may wrap, so that the limits of wide types matter.
    has_wrap: bool,
    splits: Reasons,
}

enum Split {
    Join(usize),
    Open(usize),
    Cases(Vec<Node>),
}

impl Search<'_> {
    /// The reasons why the case is impossible, if that can be shown.
    fn refute(&mut self, depth: usize, forced: usize) -> Option<Reasons> {
        self.take_in_symbols();
        if self.case.contradiction.is_some() {
            return self.case.contradiction;
        }
        let rows = self.case.atoms.iter().filter_map(|(atom, reasons)| {
            Some(Row {
                reasons: *reasons,
                ..atom.row.clone()?
            })
        });
        let feasible = match integer::solve(rows.collect(), &mut self.work) {
            Ok(feasible) => feasible,
            Err(reasons) => return Some(reasons),
        };
        self.work += 8 + self.case.held_back.len() as u64 / 4;
        if self.work <= self.limit
            && self.release(PREMISES_AT_ONCE, |node| !node.is_satisfied(&feasible.model))
        {
            return self.refute(depth, forced);
        }
        let (split, forced) = match self.needed_split(&feasible) {
            _ if self.work > self.limit || depth == MAX_SPLITS => (None, forced),
            Some(split) => (Some(split), forced),
            None if self.is_doubtful(&feasible)
                && self.release(
                    MAX_RELEASED.saturating_sub(self.case.atoms.len() + self.case.open.len()),
                    |_| true,
                ) =>
            {
                return self.refute(depth, forced);
            }
            None => match self.algebraic_refutation(&feasible) {
                Some(reasons) => return Some(reasons),
                None => (
                    self.forced_split(&feasible)
                        .filter(|_| forced < MAX_FORCED_SPLITS),
                    forced + 1,
                ),
            },
        };
        match split {
            Some(split) => self.try_cases(split, depth, forced),
            None => {
                self.counterexample = self
                    .case
                    .chosen
                    .iter()
                    .map(|choice| (choice.0, choice.1))
                    .collect();
                None
            }
        }
    }

    fn needed_split(&self, feasible: &Feasible) -> Option<Split> {
        let joins = || self.case.open_joins.iter().enumerate();
        let decides_value = |join: PointId| {
            self.case
                .symbols
                .iter()
                .any(|&symbol| self.join_of(symbol) == Some(join))
        };
        let latest = joins()
            .filter(|(_, join)| decides_value(join.0))
            .max_by_key(|(_, join)| join.0);
        let is_violated = |(node, _): &(Node, Reasons)| {
            let waits = self.effort != Effort::Linear
                && matches!(node, Node::Atom(atom) if !atom.is_linear);
            !waits && !node.is_satisfied(&feasible.model)
        };
        let violated = || self.case.open.iter().position(is_violated).map(Split::Open);
        let other_join = || {
            joins()
                .max_by_key(|(_, join)| join.0)
                .map(|(at, _)| Split::Join(at))
        };
        latest
            .map(|(at, _)| Split::Join(at))
            .or_else(violated)
            .or_else(other_join)
    }

    fn is_algebraic(&self) -> bool {
        let is_hard = |node: &Node| matches!(node, Node::Atom(atom) if !atom.is_linear);
        self.effort != Effort::Linear
            && (self.case.atoms.iter().any(|atom| !atom.0.is_linear)
                || self.case.open.iter().any(|open| is_hard(&open.0)))
    }

    fn algebraic_refutation(&mut self, feasible: &Feasible) -> Option<Reasons> {
        if !self.is_algebraic() || self.is_real(feasible) {
            return None;
        }
        let distinct = self
            .case
            .open
            .iter()
            .filter_map(|(node, reasons)| match node {
                Node::Atom(constraint) => Some((constraint.clone(), *reasons)),
                _ => None,
            });
        let atoms: Vec<_> = self.case.atoms.iter().cloned().chain(distinct).collect();
        nonlinear::refute(
            &self.prover.flow,
            &mut self.prover.compiler,
            &atoms,
            &mut self.work,
        )
    }

    /// Whether a trial solution is no real counterexample: it has a fraction, or a wrong product.
    fn is_doubtful(&self, feasible: &Feasible) -> bool {
        feasible.gap.is_some() || (self.is_algebraic() && !self.is_real(feasible))
    }

    fn forced_split(&mut self, feasible: &Feasible) -> Option<Split> {
        if !self.is_doubtful(feasible) {
            return None;
        }
        let open = &self.case.open;
        let cost = |node: &Node| match node {
            Node::Atom(atom) if atom.row.is_none() => None,
            Node::Atom(atom) => Some(if atom.is_linear { 1 } else { 2 }),
            _ => Some(0),
        };
        let cheapest = (0..open.len())
            .filter_map(|at| Some((cost(&open[at].0)?, at)))
            .min();
        cheapest.map(|(_, at)| Split::Open(at)).or_else(|| {
            let (column, value) = feasible.gap.filter(|gap| gap.0 < AUXILIARY)?;
            let row = Row {
                terms: [(column, 1)].into_iter().collect(),
                constant: value.checked_neg()?,
                is_equality: false,
                reasons: 0,
            };
            let excess = self.prover.compiler.poly(&row)?;
            Some(Split::Cases(self.sides([-&excess, excess.plus(-1)])))
        })
    }

    fn is_real(&self, feasible: &Feasible) -> bool {
        feasible.gap.is_none()
            && self
                .case
                .atoms
                .iter()
                .all(|(constraint, _)| constraint.is_true_at(&feasible.model))
            && self
                .case
                .open
                .iter()
                .all(|(node, _)| node.holds(&|constraint| constraint.is_true_at(&feasible.model)))
    }

    fn try_cases(&mut self, split: Split, depth: usize, forced: usize) -> Option<Reasons> {
        let bit: Reasons = 1 << (MAX_PREMISES + depth);
        self.case.splits |= bit;
        let (join, nodes, mut reasons) = match split {
            Split::Join(at) => {
                let (join, reasons) = self.case.open_joins.remove(at);
                (Some(join), Vec::new(), reasons)
            }
            Split::Cases(nodes) => (None, nodes, 0),
            Split::Open(at) => match self.case.open.remove(at) {
                (Node::Atom(distinct), reasons) => {
                    let poly = &distinct.atom.poly;
                    (None, self.sides([poly.plus(-1), (-poly).plus(-1)]), reasons)
                }
                (Node::Any(cases) | Node::All(cases), reasons) => (None, cases.to_vec(), reasons),
            },
        };
        let count = join.map_or(nodes.len(), |join| self.prover.flow.arms(join).len());
        let before = self.case.clone();
        for index in 0..count {
            if index > 0 {
                self.case.clone_from(&before);
            }
            join.inspect(|&join| self.choose_arm(join, index, bit));
            nodes.get(index).inspect(|node| self.assert_node(node, bit));
            let closed = self.refute(depth + 1, forced)?;
            if closed & bit == 0 {
                return Some(closed);
            }
            reasons |= closed & !bit;
        }
        Some(reasons)
    }

    fn sides(&mut self, polys: [Poly; 2]) -> Vec<Node> {
        let side = |poly| {
            self.prover
                .compiler
                .compile(&self.prover.flow, &Formula::non_negative(poly))
                .node
        };
        polys.map(side).to_vec()
    }

    fn choose_arm(&mut self, join: PointId, arm: usize, reasons: Reasons) {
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

    fn assert_chain(&mut self, from: PointId, stop: PointId, reasons: Reasons) {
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
    fn release(&mut self, count: usize, is_wanted: impl Fn(&Node) -> bool) -> bool {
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

    fn assert(&mut self, compiled: &Compiled, reasons: Reasons) {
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

    fn assert_node(&mut self, node: &Node, reasons: Reasons) {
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
    fn take_in_symbols(&mut self) {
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

    fn join_of(&self, symbol: Var) -> Option<PointId> {
        match self.prover.flow.definition(symbol) {
            Definition::Choice(join, _) => Some(*join),
            _ => None,
        }
    }
}
