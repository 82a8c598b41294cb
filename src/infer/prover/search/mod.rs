//! Looks for a state that breaks a formula, splitting cases only where a trial solution needs it.
//!
//! Facts come in as their symbols do, so a proof costs what it touches. Each row carries the
//! premises and the splits that it rests on; a case that closes without its split closes them all.

mod relevance;

use super::constraint::{Compiled, Constraint, Node};
use super::{BIT_MEANING, Effort, FactId, Path, Prover, Support, nonlinear};
use crate::algebra::integer::{self, AUXILIARY, Feasible, Reasons, Row};
use crate::algebra::{Poly, Var};
use crate::infer::flow::PointId;
use crate::ir::{Formula, Relation};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// The low bits of [`Reasons`] name premises, and the rest name splits.
const MAX_PREMISES: usize = 80;
const MAX_SPLITS: usize = 47;
/// A doubtful solution brings in premises until there are this many constraints.
const MAX_RELEASED: usize = 40;
const PREMISES_AT_ONCE: usize = 4;
/// The splits that may be made though the trial solution satisfies them.
const MAX_FORCED_SPLITS: usize = 7;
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
}
