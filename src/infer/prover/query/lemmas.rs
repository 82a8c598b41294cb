//! Where a query consults the theory of memory.

use super::Query;
use crate::algebra::Var;
use crate::infer::prover::Prover;
use crate::infer::prover::theory::{InPlay, Round};

impl Query<'_> {
    /// Asserts the lemmas for the model, and tells whether any of them or of their symbols is new.
    /// A search for lemmas that ran out of work counts as news, so that the query ends as undecided.
    pub(super) fn assert_lemmas(&mut self, is_last_resort: bool) -> bool {
        let Some(history) = &mut self.history else {
            return false;
        };
        let Prover {
            flow,
            solver,
            theory,
            ..
        } = &mut *self.prover;
        let in_play = InPlay::of(flow, solver.model());
        if is_last_resort && !in_play.has_product {
            return false;
        }
        // The operands of a read or an application have no values until their facts are in.
        if in_play
            .symbols
            .iter()
            .any(|&symbol| !self.scope.has(symbol))
        {
            self.note_symbols(&in_play.symbols);
            return true;
        }
        let is_known = |symbol: Var| self.scope.has(symbol);
        let work_limit = solver.work().left() as usize;
        let model = solver.model();
        let mut round = Round {
            theory,
            history,
            flow,
            model,
            in_play: &in_play,
            is_known: &is_known,
            is_last_resort,
            lemmas: Vec::new(),
            work: 0,
            work_limit,
        };
        round.find_lemmas();
        let Round { lemmas, work, .. } = round;
        solver.work().spend(work);
        for lemma in &lemmas {
            let Prover { flow, solver, .. } = &mut *self.prover;
            let compiled = lemma
                .compiled
                .get_or_init(|| solver.compile(&lemma.formula, flow));
            solver.work().spend(4 + compiled.symbols.len());
            solver.assert(compiled.term, None);
            self.note_symbols(&compiled.symbols);
        }
        !lemmas.is_empty() || work > work_limit
    }
}
