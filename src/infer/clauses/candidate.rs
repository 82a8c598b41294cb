//! A guess at an invariant, before it is tried.

use crate::infer::origin::Origin;
use crate::ir::Formula;

/// Why a clause would be printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tier {
    /// The user has written it already.
    User,
    /// A careful person would write it anyway.
    Core,
    /// Tried at once, and printed if a core clause rests on it.
    Support,
    /// Only if a goal, or another printed clause, rests on it.
    Optional,
}

#[derive(Clone, Debug)]
pub struct Candidate {
    pub formula: Formula,
    pub tier: Tier,
    pub origin: Origin,
    /// Whether its proof may need what is known of memory, even if it speaks of scalars alone.
    pub needs_memory: bool,
    /// What to try if this fails.
    pub fallback: Option<Box<Candidate>>,
}

impl Candidate {
    pub fn new(formula: Formula, tier: Tier) -> Self {
        Self {
            formula,
            tier,
            origin: Origin::step(""),
            needs_memory: false,
            fallback: None,
        }
    }

    pub fn by(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }

    pub fn or_else(mut self, weaker: Self) -> Self {
        self.fallback = Some(Box::new(match self.fallback.take() {
            Some(earlier) => earlier.or_else(weaker),
            None => weaker,
        }));
        self
    }
}
