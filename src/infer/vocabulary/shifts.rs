//! The pointers that WP sees as another one shifted by some amount.
//!
//! After `s += m`, WP reads `s[k]` as the cell `m + k` of the old `s`. Its provers cannot match a
//! bound variable through that sum, so they find no instances of a `\forall` about `s[k]`.
//! If `m` is a number they find them by search, but only in a small goal.

use super::Vocabulary;
use crate::algebra::{Poly, Var};
use crate::infer::flow::{Definition, Flow};
use crate::infer::prover::Prover;
use crate::ir::{Compound, Formula, Relation, Storage, Terms};

/// A shift is looked for behind this many joins in a row.
const MAX_JOINS: usize = 2;

impl Vocabulary<'_> {
    /// Whether a pointer is shifted on some path to the loop.
    pub fn is_shifted(&self, flow: &mut Flow, pointer: Var) -> bool {
        let value = flow.read(&self.sites.entry.state, pointer);
        self.has_shift(flow, &value, MAX_JOINS)
    }

    /// Whether a formula quantifies over the cells of a shifted pointer that the loop leaves alone.
    pub fn ranges_over_shifted_pointer(&self, flow: &mut Flow, formula: &Formula) -> bool {
        let (vars, mut pointers) = (&flow.vars, Vec::new());
        for atom in vars.atoms_in(formula) {
            if let Some(Compound::Read(_, place, _)) = vars.compound(atom).map(|it| &**it)
                && let Some(index) = place.indices().next()
                && vars.levels_of(index).free != 0
            {
                pointers.extend(index.occurrences().filter(|&var| vars.is_pointer(var)));
            }
        }
        pointers.retain(|&var| {
            matches!(vars[var].storage, Storage::Cell(..)) && !self.effects.changes(var)
        });
        pointers.into_iter().any(|var| self.is_shifted(flow, var))
    }

    /// The pointers of earlier loops, as symbols, for which an invariant such as `p == s + i` has a
    /// closed form. WP replaces them by it.
    pub(super) fn offsets_tied_to_counters(&self, prover: &Prover) -> Vec<Var> {
        let (flow, mut tied) = (&prover.flow, Vec::new());
        let heads = flow.loops.iter().flatten().map(|sites| sites.head.point);
        for head in heads.filter(|&head| prover.dominates(head, self.sites.entry.point)) {
            let invariants = prover.facts_at(head);
            for equality in invariants.filter_map(|fact| fact.as_relation(Relation::Zero)) {
                let mut moving = flow.plain(equality).vars();
                moving.retain(|symbol| matches!(flow.definition(*symbol), Definition::Head(_)));
                let is_pointer = |symbol: &Var| flow.symbols[*symbol as usize].sort.is_pointer();
                let (pointers, counters): (Vec<Var>, Vec<Var>) =
                    moving.into_iter().partition(is_pointer);
                if pointers.len() == 1 && !counters.is_empty() {
                    tied.extend(pointers);
                }
            }
        }
        tied
    }

    fn has_shift(&self, flow: &Flow, offset: &Poly, joins: usize) -> bool {
        let offset = flow.plain(offset);
        let Some(symbol) = offset.as_var() else {
            return !offset.is_constant();
        };
        match flow.definition(symbol) {
            Definition::Choice(_, arms) if joins > 0 => {
                arms.iter().any(|arm| self.has_shift(flow, arm, joins - 1))
            }
            _ => self.counted_offsets.contains(&symbol),
        }
    }
}
