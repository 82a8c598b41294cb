//! The contract of a helper: what it writes, and simple facts about what it leaves behind.
//!
//! This runs after the clauses of the helper's loops are selected, so each proof here rests only on
//! what is printed.

mod assigns;
mod ensures;
mod limits;
mod names;
mod sets;
mod union;

use super::flow::{Flow, PointId, repeating};
use super::frames::Frame;
use super::prover::{BIT_MEANING, Effort, Prover};
use crate::ir::{ContractScope, Formula, Function, InferredContract, LoopId, Obstacle, Stmt};
use index_vec::{IndexVec, index_vec};
use names::Names;

/// What the search has decided for one loop.
pub struct LoopFrame<'a> {
    /// The regions of our `loop assigns`, if we write one.
    pub frame: Option<&'a Frame>,
    /// The stores that those regions account for.
    pub stores: &'a [usize],
    /// Why the loop has no `loop assigns`, not even the user's.
    pub unframed: Option<&'a Obstacle>,
}

/// Fails if the helper needs an `assigns` clause and gets none.
pub fn infer(
    function: &Function,
    scope: &ContractScope,
    prover: &mut Prover,
    loops: &IndexVec<LoopId, LoopFrame<'_>>,
) -> Result<InferredContract, Obstacle> {
    prover.renew_budget();
    let knows_bits = prover.is_active(BIT_MEANING);
    prover.set_active(BIT_MEANING, false);
    let mut names = Names::new(function, scope);
    let mut contract = InferredContract::default();
    let mut outcome = Ok(());
    if scope.needs_assigns {
        contract.runs_unknown_code = function.body.iter().any(|it| matches!(it, Stmt::Forget(_)));
        outcome = assigns::locations(function, scope, prover, &mut names, loops)
            .map(|locations| contract.assigns = Some(locations));
    }
    if outcome.is_ok() {
        prover.renew_budget();
        let writes_nothing = contract.assigns.as_ref().is_some_and(Vec::is_empty);
        contract.ensures = ensures::predicates(function, scope, prover, &mut names, writes_nothing);
    }
    prover.set_active(BIT_MEANING, knows_bits);
    outcome.map(|()| contract)
}

/// All that keeps the function from having an `assigns` clause, whatever its stores are.
pub fn obstacles(function: &Function) -> Vec<Obstacle> {
    let statements = function.body.iter();
    statements.filter_map(|it| obstacle(function, it)).collect()
}

/// For each loop, the same for its `loop assigns`.
pub fn obstacles_in_loops(function: &Function) -> IndexVec<LoopId, Vec<Obstacle>> {
    let (mut found, mut starts) = (index_vec![Vec::new(); function.loops.len()], Vec::new());
    for (at, statement) in function.body.iter().enumerate() {
        match statement {
            Stmt::LoopStart(_) => starts.push(at),
            Stmt::LoopEnd(id) => {
                let statements = &function.body[starts.pop().unwrap_or(at)..=at];
                for (inner, repeats) in statements.iter().zip(repeating(statements)) {
                    if repeats {
                        found[*id].extend(obstacle(function, inner));
                    }
                }
            }
            _ => {}
        }
    }
    found
}

fn obstacle(function: &Function, statement: &Stmt) -> Option<Obstacle> {
    match statement {
        Stmt::Unlisted(obstacle) => Some(obstacle.clone()),
        Stmt::LoopStart(id) => {
            let source = &function.loops[*id];
            (!source.annotatable && source.user.assigns.is_none()).then(|| source.lacks_place())
        }
        _ => None,
    }
}

fn holds(prover: &mut Prover, point: PointId, formula: &Formula) -> bool {
    let effort = if formula.is_linear() {
        Effort::Linear
    } else {
        Effort::Algebraic
    };
    formula.is_true() || prover.holds(point, formula, effort)
}

/// The range of a symbol's C type.
fn type_bounds(flow: &Flow, symbol: crate::algebra::Var) -> Option<crate::ir::Bounds> {
    match flow.symbols[symbol as usize].sort {
        crate::ir::Sort::Integer(Some((bounds, _))) => Some(bounds),
        _ => None,
    }
}
