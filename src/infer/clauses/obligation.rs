//! A formula that must hold at a point, with its proof once it has one.

use crate::infer::flow::PointId;
use crate::infer::prover::{Effort, Prover, Support};
use crate::ir::Formula;

/// The steps that a query about memory gets even when many others wait.
pub const LEAST_SHARE: u64 = 5_000;

#[derive(Clone, Debug)]
pub struct Obligation {
    pub point: PointId,
    pub formula: Formula,
    pub effort: Effort,
    pub support: Option<Support>,
    /// The work that its last proof took.
    pub cost: u64,
}

impl Obligation {
    pub fn new(point: PointId, formula: Formula, effort: Effort) -> Self {
        Self {
            point,
            formula,
            effort,
            support: None,
            cost: 0,
        }
    }

    /// Whether it was proved from premises that are all still active.
    pub fn is_met(&self, prover: &Prover) -> bool {
        self.support
            .as_ref()
            .is_some_and(|support| support.iter().all(|&premise| prover.is_active(premise)))
    }

    /// Keeps the earlier proof if there is no new one.
    pub fn prove(&mut self, prover: &mut Prover) -> bool {
        let start = prover.work_done();
        let Ok(support) = prover.prove(self.point, &self.formula, self.effort) else {
            return false;
        };
        (self.support, self.cost) = (Some(support), prover.work_done() - start);
        true
    }

    /// Looks for another proof, but not for much longer than the last one took.
    pub fn prove_again(&mut self, prover: &mut Prover) -> bool {
        if self.effort == Effort::Patient {
            return false;
        }
        prover.within(2 * self.cost + LEAST_SHARE, |prover| self.prove(prover))
    }
}
