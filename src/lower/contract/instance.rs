//! A function's contracts applied to values for its formals, and the conditions of their behaviours.

use super::Contract;
use crate::acsl::ast::{Applies, ClauseKind, Term};
use crate::ir::{Formula, Moment};
use crate::lower::Lowerer;
use crate::lower::annotation::Stated;
use crate::lower::logic::{Context, Datum, Formals, Labels, Reading};
use std::sync::Arc;

/// The `assumes` clauses that are read again for one clause of a behaviour.
const MAX_CONDITIONS: usize = 64;

/// The contracts of one function, applied to values for its formals.
#[derive(Clone, Copy)]
pub(super) struct Instance<'c> {
    pub contracts: &'c [Arc<Contract>],
    pub values: &'c [Datum],
    pub result: Option<&'c Datum>,
    /// The moment at which the function starts.
    pub start: Moment,
    pub is_call: bool,
}

impl<'c> Instance<'c> {
    pub fn at_start(contracts: &'c [Arc<Contract>], values: &'c [Datum], is_call: bool) -> Self {
        Self {
            contracts,
            values,
            result: None,
            start: Moment::Here,
            is_call,
        }
    }

    /// Each clause, with the context in which to read it.
    pub fn clauses(self) -> impl Iterator<Item = (&'c Stated, Context<'c>)> {
        self.contracts.iter().flat_map(move |contract| {
            contract
                .clauses
                .iter()
                .map(move |it| (it, self.context(contract, it)))
        })
    }

    fn context(self, contract: &'c Contract, stated: &Stated) -> Context<'c> {
        let (labels, result) = match stated.clause.kind {
            ClauseKind::Ensures(_) => (Labels::End(self.start), self.result),
            _ => (Labels::Start(self.start), None),
        };
        let values = if contract.has_prototype || !self.is_call {
            self.values
        } else {
            &[]
        };
        let formals = Formals {
            names: &contract.formals,
            values,
            result,
        };
        Context::new(Some(formals), labels, stated.horizon)
    }

    /// The `assumes` clauses of a behaviour. Frama-C merges those of one name across contracts.
    fn conditions(self, behavior: &str) -> impl Iterator<Item = (&'c Term, Context<'c>)> {
        self.contracts.iter().flat_map(move |contract| {
            let indices = contract.conditions.get(behavior).into_iter().flatten();
            indices
                .map(move |&at| &contract.clauses[at])
                .map(move |it| (&it.clause.terms()[0], self.context(contract, it)))
        })
    }

    /// Whether text that was not read may have held a clause.
    fn is_uncertain(self) -> bool {
        let is_uncertain = |it: &Stated| {
            matches!(it.clause.kind, ClauseKind::Unknown(_))
                || it.clause.applies == Applies::Unknown
        };
        self.clauses().any(|(stated, _)| is_uncertain(stated))
    }
}

impl Lowerer<'_, '_> {
    /// What a clause says, under the conditions of the behaviours that it applies to.
    pub(super) fn in_behaviors(
        &mut self,
        instance: Instance<'_>,
        stated: &Stated,
        term: &Term,
        context: Context<'_>,
    ) -> Reading {
        let unread = |reason: &str| Reading {
            formula: Formula::TRUE,
            unread: Some(reason.to_owned()),
        };
        let behaviors = match &stated.clause.applies {
            Applies::Always => return self.implication(&[], term, context),
            Applies::InBehavior(name) if !instance.is_uncertain() => std::slice::from_ref(name),
            Applies::ForBehaviors(names) if !instance.is_uncertain() => names,
            _ => {
                return unread(
                    "a clause that does not parse may hold the conditions of its behaviour",
                );
            }
        };
        let (mut parts, mut reason, mut count) = (Vec::new(), None, 0);
        for behavior in behaviors {
            let mut conditions =
                Vec::from_iter(instance.conditions(behavior).take(MAX_CONDITIONS + 1));
            count += conditions.len().max(1);
            if count > MAX_CONDITIONS {
                return unread("its behaviours have too many conditions");
            }
            for (_, inner) in &mut conditions {
                inner.is_goal = context.is_goal;
            }
            let reading = self.implication(&conditions, term, context);
            parts.push(reading.formula);
            reason = reason.or(reading.unread);
        }
        Reading {
            formula: Formula::all(parts),
            unread: reason,
        }
    }
}
