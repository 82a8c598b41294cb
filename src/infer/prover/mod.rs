//! The exact checker: decides whether a formula holds at a point of a [`Flow`].
//!
//! Every printed clause passes through here, whatever found it. "Holds" is always right, and comes
//! with the premises that it used. "Not shown" may only mean that a budget ran out.

mod definitions;
mod limits;
mod query;
#[cfg(test)]
mod tests;
mod theory;

pub use definitions::{Aspect, knowledge, type_bounds};

use super::flow::{Flow, Kind, PointId, ROOT};
use crate::algebra::{Poly, Rational, Var};
use crate::ir::{Atom, Compound, Formula, Relation, Terms};
use crate::solver::{Compiled, Solver, Term};
use index_vec::{IndexVec, define_index_type, index_vec};
use limits::{FEW_JOINS, JOIN_REACH, MAX_PULLED_BACK};
use query::Runs;
use rustc_hash::FxHashMap;
use std::rc::Rc;

define_index_type! { pub struct FactId = u32; }

/// The premises on which a proof rests.
pub type Support = Vec<FactId>;

/// The premise that gives shifts and masks their full meaning, which WP's provers lack.
pub const BIT_MEANING: FactId = FactId::from_raw_unchecked(0);

/// How hard to try.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Products are treated as unrelated unknowns.
    Linear,
    /// Also reduces modulo the equalities, and multiplies bounds.
    Algebraic,
    /// Also brings in the nearby facts that share no symbol with the formula.
    Thorough,
    /// As `Algebraic`, with all that is known of memory.
    Contents,
    /// The same with a larger budget.
    Patient,
}

/// The arm taken at each of some joins.
pub type Path = Vec<(PointId, usize)>;

struct Fact {
    point: PointId,
    /// `None` for a join, whose arms are the fact.
    formula: Option<Formula>,
    /// A premise can be withdrawn, and is named in the support of a proof.
    is_premise: bool,
    is_active: bool,
    symbols: Vec<Var>,
    compiled: Option<Rc<Compiled>>,
}

pub struct Prover {
    pub flow: Flow,
    /// For each assumption of the function that is reached: its index, and its premise.
    pub assumptions: Vec<(usize, FactId)>,
    /// The point of each query that stopped at a limit before it had an answer.
    pub stopped_at: Vec<PointId>,
    /// Whether a formula about scalars alone may be proved from what is known of memory.
    pub reads_memory: bool,
    theory: theory::Theory,
    /// The facts that speak of memory.
    memory_facts: Vec<FactId>,
    facts: IndexVec<FactId, Fact>,
    facts_at: IndexVec<PointId, Vec<FactId>>,
    /// For each symbol, the facts about it in the order of their points.
    mentions: FxHashMap<Var, Vec<FactId>>,
    /// For each point, the span of its subtree in a depth-first numbering.
    spans: IndexVec<PointId, std::ops::Range<usize>>,
    solver: Solver,
    aspects: FxHashMap<(Var, Aspect), Rc<Compiled>>,
    /// For each join, the propositions that say through which arm the run came.
    arms: FxHashMap<PointId, Rc<[Term]>>,
    /// The memory of the last query, for the next one to use.
    scope: query::Scope,
    budget: u64,
    work_left: u64,
    work_done: u64,
    query_limit: u64,
}

impl Prover {
    pub fn new(flow: Flow, budget: u64) -> Self {
        let count = flow.points.len();
        let below_root = flow.points.indices().skip(1);
        let mut sizes = index_vec![1; count];
        for point in below_root.clone().rev() {
            sizes[flow.points[point].parent] += sizes[point];
        }
        let (mut spans, mut next_child) = (index_vec![0..count; count], index_vec![1; count]);
        for point in below_root.clone() {
            let start = next_child[flow.points[point].parent];
            next_child[flow.points[point].parent] += sizes[point];
            (spans[point], next_child[point]) = (start..start + sizes[point], start + 1);
        }
        let mut prover = Self {
            flow,
            assumptions: Vec::new(),
            reads_memory: false,
            theory: theory::Theory::default(),
            memory_facts: Vec::new(),
            facts: IndexVec::new(),
            facts_at: index_vec![Vec::new(); count],
            stopped_at: Vec::new(),
            mentions: FxHashMap::default(),
            spans,
            solver: Solver::default(),
            aspects: FxHashMap::default(),
            arms: FxHashMap::default(),
            scope: query::Scope::default(),
            budget,
            work_left: budget,
            work_done: 0,
            query_limit: u64::MAX,
        };
        prover.add_premise(ROOT, Formula::TRUE);
        prover.set_active(BIT_MEANING, false);
        for point in below_root {
            match &prover.flow.points[point].kind {
                Kind::Condition(formula, _) | Kind::Contract(formula) if !formula.is_true() => {
                    prover.add_fact(point, Some(formula.clone()), false);
                }
                Kind::Assumption(formula, index) => {
                    let index = *index;
                    let premise = prover.add_premise(point, formula.clone());
                    prover.assumptions.push((index, premise));
                }
                Kind::Join {
                    is_exhaustive: false,
                    ..
                } => drop(prover.add_fact(point, None, false)),
                _ => {}
            }
        }
        prover
    }

    pub fn add_premise(&mut self, point: PointId, formula: Formula) -> FactId {
        self.add_fact(point, Some(formula), true)
    }

    pub fn premise(&self, premise: FactId) -> Option<&Formula> {
        self.facts[premise].formula.as_ref()
    }

    /// From now on, a loop is known to change nothing outside these regions.
    pub fn set_frame(&mut self, id: crate::ir::LoopId, regions: Vec<crate::ir::Access>) {
        self.flow.memory.frames.insert(id, regions.into());
        self.theory.forget_meanings();
    }

    pub fn set_active(&mut self, premise: FactId, is_active: bool) {
        self.facts[premise].is_active = is_active;
    }

    /// Runs some queries with premises that are inactive before and after.
    pub fn with_premises<T>(
        &mut self,
        premises: &[FactId],
        queries: impl FnOnce(&mut Self) -> T,
    ) -> T {
        for &premise in premises {
            self.set_active(premise, true);
        }
        let result = queries(self);
        for &premise in premises {
            self.set_active(premise, false);
        }
        result
    }

    /// Runs some queries without some of the active premises.
    pub fn without_premises<T>(
        &mut self,
        premises: &[FactId],
        queries: impl FnOnce(&mut Self) -> T,
    ) -> T {
        for &premise in premises {
            self.set_active(premise, false);
        }
        let result = queries(self);
        for &premise in premises {
            self.set_active(premise, true);
        }
        result
    }

    pub fn is_active(&self, premise: FactId) -> bool {
        self.facts[premise].is_active
    }

    pub fn work_left(&self) -> u64 {
        self.work_left
    }

    /// Starts a new phase, which the one before cannot starve.
    pub fn renew_budget(&mut self) {
        self.limit_budget(self.budget);
    }

    /// Starts a new phase with a budget of its own.
    pub fn limit_budget(&mut self, budget: u64) {
        self.work_left = budget;
    }

    /// Runs some queries, each of which may do at most `limit` steps if it reads memory.
    pub fn within<T>(&mut self, limit: u64, queries: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.query_limit, limit);
        let result = queries(self);
        self.query_limit = outer;
        result
    }

    pub fn work_done(&self) -> u64 {
        self.work_done
    }

    /// Charges work that was done elsewhere to the same budget.
    pub fn spend(&mut self, work: usize) {
        self.work_left = self.work_left.saturating_sub(work as u64);
        self.work_done += work as u64;
    }

    /// The active facts that a point adds.
    pub fn facts_at(&self, point: PointId) -> impl Iterator<Item = &Formula> {
        let facts = self.facts_at[point].iter().map(|&fact| &self.facts[fact]);
        facts
            .filter(|fact| fact.is_active)
            .filter_map(|fact| fact.formula.as_ref())
    }

    pub fn dominates(&self, above: PointId, point: PointId) -> bool {
        self.spans[above].contains(&self.spans[point].start)
    }

    pub fn holds(&mut self, point: PointId, formula: &Formula, effort: Effort) -> bool {
        self.prove(point, formula, effort).is_ok()
    }

    /// Whether a formula follows from the facts about scalars alone, which is quick to find out.
    pub fn holds_by_scalars(&mut self, point: PointId, formula: &Formula) -> bool {
        let reads_memory = std::mem::take(&mut self.reads_memory);
        let holds = self.holds(point, formula, Effort::Linear);
        self.reads_memory = reads_memory;
        holds
    }

    /// Proves a formula for the runs that take a path.
    pub fn prove_on(
        &mut self,
        point: PointId,
        path: &[(PointId, usize)],
        formula: &Formula,
    ) -> Option<Support> {
        query::prove(self, point, Runs::Along(path), formula, Effort::Linear).ok()
    }

    /// `Err` holds a path on which the formula was not shown.
    pub fn prove(
        &mut self,
        point: PointId,
        formula: &Formula,
        effort: Effort,
    ) -> Result<Support, Path> {
        if let Formula::All(parts) = formula {
            let mut support = Support::new();
            for part in parts {
                support.extend(self.prove(point, part, effort)?);
            }
            return Ok(support);
        }
        if let Formula::Atom(Atom { poly, relation }) = formula
            && let Some((values, joins)) = self.pull_back(poly, *relation, ROOT)
            && joins > FEW_JOINS
        {
            let each = values.into_iter().map(|value| {
                query::prove(
                    self,
                    point,
                    Runs::Computing,
                    &Atom::new(value, *relation).into(),
                    effort,
                )
            });
            if let Ok(supports) = each.collect::<Result<Vec<_>, _>>() {
                return Ok(supports.concat());
            }
        }
        query::prove(self, point, Runs::All, formula, effort)
    }

    /// Whether `change` is zero, or for an inequality at least zero, on every path after `start`.
    pub fn is_harmless(&mut self, change: &Poly, relation: Relation, start: PointId) -> bool {
        let relation = if relation == Relation::NonNegative {
            relation
        } else {
            Relation::Zero
        };
        let is_true =
            |value: &Poly| Atom::new(self.flow.plain(value), relation).truth() == Some(true);
        if change.is_constant() {
            return is_true(change);
        }
        let Some((values, _)) = self.pull_back(change, relation, start) else {
            return false;
        };
        values
            .iter()
            .all(|value| Atom::new(self.flow.plain(value), relation).truth() == Some(true))
    }

    /// The values that a polynomial takes over all paths after `start`, whatever their conditions,
    /// and the number of joins passed. The cost follows the text, since equal values merge; for an
    /// inequality, so do those that differ by a constant.
    pub fn pull_back(
        &mut self,
        poly: &Poly,
        relation: Relation,
        start: PointId,
    ) -> Option<(Vec<Poly>, usize)> {
        let (mut values, mut joins) = (vec![poly.clone()], 0);
        while let Some(join) = values
            .iter()
            .filter_map(|value| self.flow.last_join(value, start))
            .max()
        {
            let mut earlier: Vec<Poly> = Vec::new();
            for (value, arm) in values
                .iter()
                .flat_map(|v| (0..self.flow.arms(join).len()).map(move |arm| (v, arm)))
            {
                let value = self.flow.through_arm(value, join, arm)?;
                self.work_left = self.work_left.checked_sub(value.terms().len() as u64)?;
                let excess = |other: &Poly| match relation {
                    Relation::NonNegative => other.excess_over(&value),
                    _ => (*other == value).then_some(Rational::ZERO),
                };
                match earlier
                    .iter()
                    .enumerate()
                    .find_map(|(at, other)| Some((at, excess(other)?)))
                {
                    Some((at, excess)) if excess.is_positive() => earlier[at] = value,
                    Some(_) => {}
                    None if earlier.len() == MAX_PULLED_BACK => return None,
                    None => earlier.push(value),
                }
            }
            (values, joins) = (earlier, joins + 1);
        }
        Some((values, joins))
    }

    fn add_fact(&mut self, point: PointId, formula: Option<Formula>, is_premise: bool) -> FactId {
        let id = self.facts.next_idx();
        let mut symbols = Vec::new();
        let mut note = |formula: &Formula| {
            formula.for_each_atom(&mut |atom| symbols.extend(self.flow.plain(&atom.poly).vars()))
        };
        formula.iter().for_each(&mut note);
        let arms = if formula.is_none() {
            self.flow.arms(point)
        } else {
            &[]
        };
        for &arm in arms.iter().take(JOIN_REACH) {
            let chain = self
                .flow
                .chain(arm, self.flow.points[point].parent)
                .take(JOIN_REACH);
            chain.flat_map(|at| self.facts_at(at)).for_each(&mut note);
        }
        // A separation comes in with the bases of its regions.
        for at in 0..symbols.len() {
            if let Some(Compound::Separated(a, b)) = self.flow.compound(symbols[at]).map(|it| &**it)
            {
                let bases = [a, b]
                    .into_iter()
                    .filter(|region| region.area().object.is_none());
                symbols.extend(bases.filter_map(|region| region.polys().next()?.as_var()));
            }
        }
        symbols.sort_unstable();
        symbols.dedup();
        for &symbol in &symbols {
            let others = self.mentions.entry(symbol).or_default();
            others.insert(
                others.partition_point(|&other| self.facts[other].point <= point),
                id,
            );
        }
        if symbols
            .iter()
            .any(|&symbol| self.flow.says_contents(symbol) || self.flow.is_validity(symbol))
        {
            let at = self
                .memory_facts
                .partition_point(|&other| self.facts[other].point <= point);
            self.memory_facts.insert(at, id);
        }
        self.facts_at[point].push(id);
        self.facts.push(Fact {
            point,
            formula,
            is_premise,
            is_active: true,
            symbols,
            compiled: None,
        });
        id
    }
}
