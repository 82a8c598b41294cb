//! Restraint: of all that was proved, keeps the core clauses that no others imply, and whatever
//! those and the user's goals rest on. The prover's active premises are then what gets printed.

mod arrange;
mod implied;
mod pointers;
mod tiers;

pub use arrange::Selection;
pub use pointers::{Reach, SteppingPointer};

use super::clauses::{ClauseId, Obligation, Status, Tier};
use super::goals::granted_assertions;
use super::prover::{BIT_MEANING, FactId, Prover};
use super::search::Invariants;
use crate::ir::{Function, LoopId};
use index_vec::{IndexVec, index_vec};

struct Selector<'s> {
    function: &'s Function,
    prover: &'s mut Prover,
    invariants: &'s Invariants<'s>,
    tiers: IndexVec<ClauseId, Tier>,
}

/// `needs` holds the proofs of variants and ranges.
pub fn select(
    function: &Function,
    prover: &mut Prover,
    invariants: &Invariants<'_>,
    needs: Vec<Obligation>,
) -> IndexVec<LoopId, Selection> {
    prover.renew_budget();
    let tiers = tiers::final_tiers(function, &prover.flow.vars, invariants);
    let mut selector = Selector {
        function,
        prover,
        invariants,
        tiers,
    };
    let reserve = selector.withdraw_optional_premises();
    for id in function.loops.indices().rev() {
        selector.drop_implied(id);
    }
    if !reserve.is_empty() {
        let has_grown = selector.restore_needed_premises(&reserve, needs);
        for id in function.loops.indices().rev().filter(|&id| has_grown[id]) {
            selector.drop_implied(id);
        }
    }
    let of_loop = |id| Selection::of(prover, invariants, id);
    function.loops.indices().map(of_loop).collect()
}

impl Selector<'_> {
    /// Withdraws what is printed only if a proof needs it, and lists it with the least welcome first.
    fn withdraw_optional_premises(&mut self) -> Vec<FactId> {
        let clauses = &self.invariants.clauses;
        let mut reserve = vec![BIT_MEANING];
        reserve.extend(
            self.prover
                .assumptions
                .iter()
                .map(|assumption| assumption.1),
        );
        for (id, clause) in clauses.all.iter_enumerated() {
            if clause.status == Status::Proved && self.tiers[id] >= Tier::Support {
                reserve.extend(clause.premise);
            }
        }
        reserve.retain(|&premise| self.prover.is_active(premise));
        for &premise in &reserve {
            self.prover.set_active(premise, false);
        }
        reserve.sort_by_cached_key(|premise| {
            let cost = clauses
                .by_premise
                .get(premise)
                .map(|&id| self.awkwardness(id));
            std::cmp::Reverse((cost.is_none(), cost, *premise))
        });
        reserve
    }

    /// Proves again all that is printed, and restores the premises that those proofs cannot do
    /// without. Tells for each loop whether it has gained a clause.
    fn restore_needed_premises(
        &mut self,
        reserve: &[FactId],
        needs: Vec<Obligation>,
    ) -> IndexVec<LoopId, bool> {
        let Invariants { clauses, goals, .. } = self.invariants;
        let printed = clauses
            .all
            .iter()
            .filter(|clause| clause.is_active(self.prover));
        let mut waiting = Vec::from_iter(printed.flat_map(|clause| clause.obligations.clone()));
        waiting.extend(needs);
        let shown = goals
            .iter()
            .filter(|goal| goal.is_shown() && !goal.is_hint());
        waiting.extend(shown.map(|goal| goal.obligation.clone()));
        let hints = clauses
            .hints
            .iter()
            .filter(|hint| self.prover.is_active(hint.1));
        waiting.extend(hints.map(|hint| hint.0.clone()));

        let mut has_grown = index_vec![false; self.function.loops.len()];
        self.prover
            .with_premises(&granted_assertions(goals), |prover| {
                while let Some(obligation) = waiting.pop() {
                    for premise in least_support(prover, obligation, reserve) {
                        prover.set_active(premise, true);
                        if let Some(&id) = clauses.by_premise.get(&premise) {
                            waiting.extend_from_slice(&clauses.all[id].obligations);
                            has_grown[clauses.all[id].within] = true;
                        }
                    }
                }
            });
        has_grown
    }
}

/// The inactive premises that a proof needs. `reserve` lists the least welcome first.
fn least_support(
    prover: &mut Prover,
    mut obligation: Obligation,
    reserve: &[FactId],
) -> Vec<FactId> {
    if obligation.is_met(prover) || obligation.prove_again(prover) {
        return Vec::new();
    }
    let mut spare = reserve.to_vec();
    spare.retain(|&premise| !prover.is_active(premise));
    prover.with_premises(&spare, |prover| {
        for &premise in &spare {
            prover.set_active(premise, false);
            let is_used = obligation
                .support
                .iter()
                .flatten()
                .any(|&used| used == premise);
            if is_used && !obligation.prove_again(prover) {
                prover.set_active(premise, true);
            }
        }
    });
    let mut missing = obligation.support.unwrap_or_default();
    missing.retain(|&premise| !prover.is_active(premise));
    missing.sort_unstable();
    missing.dedup();
    missing
}
