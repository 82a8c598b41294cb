//! One query: asks the solver for a state that breaks a formula, and feeds it what is relevant.
//!
//! Facts come in as their symbols do, and the facts of an arm only once a model takes that arm. So
//! a proof costs what it touches.

mod joins;
mod lemmas;
mod relevance;

use super::limits::{LINEAR_WORK_ON_MEMORY, MAX_NEAR_BOUND, MAX_WORK};
use super::theory::History;
use super::{BIT_MEANING, Effort, FactId, Path, Prover, Support};
use crate::algebra::Var;
use crate::infer::flow::PointId;
use crate::infer::flow::ROOT;
use crate::infer::limits::{PATIENT_PROOF_WORK, PROOF_WORK};
use crate::ir::{Formula, Relation, Terms};
use crate::solver::{Outcome, Term};
use joins::{Arm, Join, Progress};
use rustc_hash::FxHashSet;

/// What a query has taken in so far.
#[derive(Default)]
pub struct Scope {
    /// The symbols in the order in which they came, and for each symbol whether it has come.
    symbols: Vec<Var>,
    is_present: Vec<bool>,
    /// How many of `symbols` have brought in what is known of them.
    taken_in: usize,
    /// Each fact, with the condition under which it was asserted.
    facts: FxHashSet<(FactId, Term)>,
    joins: Vec<Join>,
    entered: Vec<Arm>,
    /// What came in with the arms that the model has left. It does not count toward the limits.
    dormant: Size,
    /// Whether the limits of wide types matter: something may wrap, or the formula comes near them.
    needs_far_bounds: bool,
}

#[derive(Clone, Copy, Default)]
struct Size {
    symbols: usize,
    facts: usize,
}

struct Query<'p> {
    prover: &'p mut Prover,
    scope: Scope,
    point: PointId,
    goal: &'p Formula,
    effort: Effort,
    /// Whether the formula to be proved is one equation.
    is_equation: bool,
    /// Only an equation is worth a clause that WP's provers may fail on.
    may_use_bits: bool,
    /// What the theory of memory has said so far, if the query consults it.
    history: Option<History>,
}

/// Which of the runs that reach its point a query is about.
#[derive(Clone, Copy)]
pub enum Runs<'a> {
    All,
    Along(&'a [(PointId, usize)]),
    /// Those that compute the formula's values, which were pulled back through some arms.
    Computing,
}

pub fn prove(
    prover: &mut Prover,
    point: PointId,
    runs: Runs<'_>,
    formula: &Formula,
    effort: Effort,
) -> Result<Support, Path> {
    let goal = prover.solver.compile(formula, &prover.flow);
    if goal.term == Term::TRUE {
        return Ok(Support::new());
    }
    let is_compound = |&symbol: &Var| prover.flow.compound(symbol).is_some();
    let is_logic = |symbol: &Var| is_compound(symbol) && !prover.flow.is_plain_read(*symbol);
    let reads_memory = prover.reads_memory
        || matches!(effort, Effort::Contents | Effort::Patient)
        || goal.symbols.iter().any(is_logic);
    let limit = match effort {
        Effort::Patient => PATIENT_PROOF_WORK.most as u64,
        Effort::Linear if reads_memory && !goal.symbols.iter().any(is_compound) => {
            prover.query_limit.min(LINEAR_WORK_ON_MEMORY)
        }
        _ if reads_memory => prover.query_limit.min(PROOF_WORK.most as u64),
        _ => MAX_WORK,
    };
    prover.solver.start(limit.min(prover.work_left));
    prover.solver.assert(!goal.term, None);
    let is_equation = formula.as_relation(Relation::Zero).is_some();
    let mut query = Query {
        is_equation,
        may_use_bits: is_equation && prover.is_active(BIT_MEANING),
        scope: std::mem::take(&mut prover.scope),
        history: reads_memory.then(History::default),
        prover,
        point,
        goal: formula,
        effort,
    };
    query.scope.needs_far_bounds = effort == Effort::Contents && has_far_constant(formula);
    query.note_symbols(&goal.symbols);
    if let Runs::Along(path) = runs {
        query.follow(path);
    }
    if reads_memory {
        query.assert_memory_facts();
    }
    query.take_in_symbols();
    if matches!(runs, Runs::Computing) {
        query.pass_noted_joins();
    }
    if effort == Effort::Thorough || goal.symbols.is_empty() {
        query.assert_chain(point, ROOT, Term::TRUE);
    }
    let result = query.refute().ok_or_else(|| query.path());
    query.scope.clear();
    prover.scope = query.scope;
    let work = prover.solver.work().done;
    prover.spend(work as usize);
    result
}

impl Query<'_> {
    /// The premises with which the assertions contradict each other, if that can be shown.
    /// Each model is met by the cheapest step that has something to say against it.
    fn refute(&mut self) -> Option<Support> {
        loop {
            self.take_in_symbols();
            match self.prover.solver.check() {
                Outcome::Refuted(core) => {
                    return Some(
                        core.iter()
                            .map(|premise| FactId::new(premise.index()))
                            .collect(),
                    );
                }
                Outcome::OutOfWork => break,
                Outcome::Satisfied => {}
            }
            let progress = self.enter_next_arm();
            let goes_on = progress == Progress::Made
                || self.prover.solver.refine_integers()
                || self.assert_lemmas(false)
                || (self.effort != Effort::Linear
                    && self.prover.solver.refine_products(&self.prover.flow))
                || (self.effort != Effort::Linear && self.assert_lemmas(true));
            let is_cut_short = self
                .history
                .as_ref()
                .is_some_and(|history| history.is_cut_short);
            if !goes_on && (progress == Progress::TooManyJoins || is_cut_short) {
                break;
            } else if !goes_on {
                return None;
            }
        }
        self.prover.stopped_at.push(self.point);
        None
    }
}

impl Scope {
    fn has(&self, symbol: Var) -> bool {
        self.is_present.get(symbol as usize) == Some(&true)
    }

    /// What has come in, without what is dormant.
    fn size(&self) -> Size {
        Size {
            symbols: self.symbols.len() - self.dormant.symbols,
            facts: self.facts.len() - self.dormant.facts,
        }
    }

    fn clear(&mut self) {
        for symbol in self.symbols.drain(..) {
            self.is_present[symbol as usize] = false;
        }
        self.facts.clear();
        self.joins.clear();
        self.entered.clear();
        (self.taken_in, self.dormant, self.needs_far_bounds) = (0, Size::default(), false);
    }
}

fn has_far_constant(formula: &Formula) -> bool {
    formula.atoms().iter().any(|atom| {
        let constant = atom.poly.constant_term().to_integer();
        constant.is_none_or(|it| it.unsigned_abs() > MAX_NEAR_BOUND.unsigned_abs())
    })
}
