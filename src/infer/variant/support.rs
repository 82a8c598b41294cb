//! The invariants that a ranking function may need, though nothing else in the function does.

use super::Finder;
use super::slice::Slice;
use super::splits::steps;
use super::transition::Transition;
use crate::algebra::{Poly, Var};
use crate::infer::clauses::{Candidate, Status, Tier};
use crate::infer::origin::Origin;
use crate::ir::{Formula, Relation};

impl Finder<'_, '_> {
    /// Tries bounds on the slice's coordinates, their sums, their differences and their steps, and
    /// the waiting clauses about them. Tells whether one was proved.
    pub(super) fn prove_support(&mut self, slice: &Slice, transitions: &[Transition]) -> bool {
        let vocabulary = self.vocabulary;
        if !self.task.settings.kinds.bounds {
            return false;
        }
        let proved = self.clauses.proved(self.vocabulary.id).count();
        let vars = &mut self.prover.flow.vars;
        let is_in_slice = |var: Var| {
            slice
                .coordinates
                .iter()
                .any(|coordinate| coordinate.name == var)
        };
        let mut guesses: Vec<Formula> = Vec::new();
        for clause in self.clauses.of_loop(self.vocabulary.id) {
            let is_comparison =
                matches!(clause.formula, Formula::Atom(_)) && !clause.is_about_contents;
            let is_elsewhere = clause
                .formula
                .mentions(|var| vocabulary.varies(vars, var) && !is_in_slice(var));
            if clause.status != Status::Proved
                && clause.tier != Tier::User
                && is_comparison
                && !is_elsewhere
            {
                guesses.push(clause.formula.clone());
            }
        }
        for form in directions(slice, transitions) {
            let named = slice.named(&form);
            let start = vocabulary
                .at_entry(vars, &named)
                .and_then(|start| start.as_integer());
            let bounds = match start {
                Some(start) => vec![start, start.saturating_sub(1), 1, 0],
                None => vec![1, 0],
            };
            for bound in bounds {
                let is_known = transitions
                    .iter()
                    .all(|transition| transition.is_at_least(&form, bound));
                if !is_known && start.is_none_or(|start| bound <= start) {
                    guesses.push(Formula::non_negative(named.plus(-bound)));
                }
            }
        }
        for guess in guesses {
            if guess.as_relation(Relation::NonZero).is_none() {
                let candidate =
                    Candidate::new(guess, Tier::Optional).by(Origin::step("variant-support"));
                self.clauses.insist(self.prover, vocabulary, candidate);
            }
        }
        self.clauses.settle(self.prover, self.vocabularies);
        self.clauses.proved(self.vocabulary.id).count() > proved
    }
}

/// The forms whose bounds are tried, each with both signs.
fn directions(slice: &Slice, transitions: &[Transition]) -> Vec<Poly> {
    let mut forms = Vec::new();
    for (index, coordinate) in slice.coordinates.iter().enumerate() {
        let own = Poly::var(index as Var);
        if coordinate.changes {
            forms.push(own.clone());
        }
        for (earlier, other) in slice.coordinates[..index].iter().enumerate() {
            if coordinate.changes || other.changes {
                let other = Poly::var(earlier as Var);
                forms.extend([&own - &other, &own + &other]);
            }
        }
    }
    for step in steps(slice, transitions) {
        let step = step.filtered(|monomial| !monomial.is_one()).primitive();
        if !forms.contains(&step) && !forms.contains(&-&step) {
            forms.push(step);
        }
    }
    forms.into_iter().flat_map(|form| [-&form, form]).collect()
}
