//! Drops from a guess about contents what the clauses about scalars already decide: cases that
//! cannot arise, and guesses that have nothing left to say.

use super::tidy::Tidied;
use crate::infer::prover::Prover;
use crate::infer::vocabulary::Vocabulary;
use crate::ir::Formula;
use rustc_hash::FxHashMap;

/// The conditions that have been looked at for one loop, each with whether it holds at the head.
#[derive(Default)]
pub struct Excuses(FxHashMap<Formula, bool>);

impl Excuses {
    /// The guess without the cases that cannot arise. `None` if it holds for a trivial reason.
    pub fn pruned(
        &mut self,
        prover: &mut Prover,
        vocabulary: &Vocabulary<'_>,
        guess: Tidied,
    ) -> Option<Formula> {
        let is_scalar = |prover: &Prover, case: &Formula| {
            !case.mentions(|var| prover.flow.vars.is_beyond_arithmetic(var))
        };
        if is_scalar(prover, &guess.formula) {
            return Some(guess.formula);
        }
        let (mut cases, mut trivial_cases) = (Vec::new(), guess.empty_ranges);
        for case in guess.formula.disjuncts() {
            if !is_scalar(prover, case) {
                cases.push(case.clone());
            } else if !self.holds(prover, vocabulary, case.negated()) {
                cases.push(case.clone());
                trivial_cases.push(case.clone());
            }
        }
        if !trivial_cases.is_empty() && self.holds(prover, vocabulary, Formula::any(trivial_cases))
        {
            return None;
        }
        Some(Formula::any(cases))
    }

    fn holds(
        &mut self,
        prover: &mut Prover,
        vocabulary: &Vocabulary<'_>,
        condition: Formula,
    ) -> bool {
        *self.0.entry(condition).or_insert_with_key(|condition| {
            let head = &vocabulary.sites.head;
            let value = prover
                .flow
                .evaluate_formula(condition, &head.state, Some(vocabulary.id));
            value.is_some_and(|value| prover.holds_by_scalars(head.point, &value))
        })
    }
}
