//! Case splits, for a loop that no one order of linear forms ranks.
//!
//! A split gives each side of a comparison its own ranking function. An exit test frees the last
//! iteration from having to make the function fall.

use super::limits::{MAX_PAIRED_SPLITS, MAX_SPLITS, MAX_TRANSITIONS};
use super::ranking::{Component, Ranker};
use super::slice::Slice;
use super::transition::{End, Transition, all_where};
use crate::algebra::{Budget, Poly, Var};
use crate::ir::{Atom, Relation};

/// A termination argument. Its comparisons are of forms.
pub struct Argument {
    /// Conditions that hold when an iteration starts. The components rank only the iterations after
    /// which all of them hold again.
    pub exit_tests: Vec<Atom>,
    /// Bit `i` of the number of a case is set where split `i` is false.
    pub splits: Vec<Atom>,
    pub components: Vec<Component>,
}

pub struct Splitter<'s> {
    pub slice: &'s Slice,
    pub transitions: &'s [Transition],
    /// The conditions that every iteration passes.
    pub exit_tests: &'s [Atom],
    pub budget: &'s mut Budget,
}

impl Splitter<'_> {
    /// The argument with the fewest splits, and then the fewest exit tests.
    pub fn argument(&mut self) -> Option<Argument> {
        if let Some(argument) = self.attempt(&[], &[]) {
            return Some(argument);
        }
        let candidates = split_candidates(self.slice, self.transitions);
        let mut choices: Vec<Vec<Atom>> =
            candidates.iter().map(|split| vec![split.clone()]).collect();
        if !self.exit_tests.is_empty() {
            choices.insert(0, Vec::new());
        }
        for (index, second) in candidates.iter().enumerate().take(MAX_PAIRED_SPLITS) {
            choices.extend(
                candidates[..index]
                    .iter()
                    .map(|first| vec![first.clone(), second.clone()]),
            );
        }
        for splits in choices {
            if self.budget.is_spent() {
                break;
            }
            if let Some(argument) = self.attempt(self.exit_tests, &splits) {
                return Some(self.with_fewest_tests(argument));
            }
        }
        None
    }

    fn with_fewest_tests(&mut self, mut best: Argument) -> Argument {
        for index in (0..best.exit_tests.len()).rev() {
            let mut fewer = best.exit_tests.clone();
            fewer.remove(index);
            if let Some(simpler) = self.attempt(&fewer, &best.splits)
                && simpler.components.len() <= best.components.len() + 1
            {
                best = simpler;
            }
        }
        best
    }

    pub fn attempt(&mut self, exit_tests: &[Atom], splits: &[Atom]) -> Option<Argument> {
        let mut pieces = self.transitions.to_vec();
        for test in exit_tests {
            pieces = all_where(&pieces, End::After, test, self.budget);
        }
        let pieces = self.divided(pieces, End::Before, splits);
        let pieces = self.divided(pieces, End::After, splits);
        if pieces.len() > 2 * MAX_TRANSITIONS {
            return None;
        }
        let starts = self.divided(self.transitions.to_vec(), End::Before, splits);
        let mut ranker = Ranker {
            coordinates: self.slice.coordinates.len(),
            cases: 1 << splits.len(),
            starts: &starts,
            budget: self.budget,
        };
        Some(Argument {
            components: ranker.rank(&pieces)?,
            exit_tests: exit_tests.to_vec(),
            splits: splits.to_vec(),
        })
    }

    /// Divides transitions by the case of the state at one end.
    fn divided(
        &mut self,
        mut pieces: Vec<Transition>,
        end: End,
        splits: &[Atom],
    ) -> Vec<Transition> {
        for (bit, split) in splits.iter().enumerate() {
            let mut failing = all_where(&pieces, end, &split.negated(), self.budget);
            for piece in &mut failing {
                match end {
                    End::Before => piece.source |= 1 << bit,
                    End::After => piece.target |= 1 << bit,
                }
            }
            pieces = all_where(&pieces, end, split, self.budget);
            pieces.extend(failing);
        }
        pieces
    }
}

/// The comparisons that tell some iterations from others: the body's own conditions, the signs of
/// the steps, the signs of the coordinates, and their order.
pub fn split_candidates(slice: &Slice, transitions: &[Transition]) -> Vec<Atom> {
    let mut atoms = Vec::new();
    for transition in transitions {
        let forms = transition
            .path
            .conditions
            .iter()
            .filter_map(|condition| slice.as_form(condition));
        let forms: Vec<Poly> = forms.collect();
        for form in &forms {
            let relation = if forms.contains(&-form) {
                Relation::Zero
            } else {
                Relation::NonNegative
            };
            atoms.push(Atom::new(form.clone(), relation));
        }
    }
    let coordinates: Vec<Poly> = (0..slice.coordinates.len() as Var).map(Poly::var).collect();
    for step in steps(slice, transitions)
        .into_iter()
        .chain(coordinates.clone())
    {
        atoms.push(Atom::new(step.plus(-1), Relation::NonNegative));
        atoms.push(Atom::new(step, Relation::NonNegative));
    }
    for (index, first) in coordinates.iter().enumerate() {
        atoms.extend(
            coordinates[..index]
                .iter()
                .map(|second| Atom::new(first - second, Relation::NonNegative)),
        );
    }
    let mut candidates: Vec<Atom> = Vec::new();
    for atom in atoms {
        let is_always = |atom: &Atom| {
            let holds = |transition: &Transition| match atom.relation {
                Relation::NonNegative => transition.is_at_least(&atom.poly, 0),
                Relation::Zero => {
                    transition.is_at_least(&atom.poly, 0) && transition.is_at_least(&-&atom.poly, 0)
                }
                Relation::NonZero => {
                    transition.is_at_least(&atom.poly, 1) || transition.is_at_least(&-&atom.poly, 1)
                }
            };
            transitions.iter().all(holds)
        };
        let opposite = atom.negated();
        let is_new = !candidates.contains(&atom) && !candidates.contains(&opposite);
        if is_new && candidates.len() < MAX_SPLITS && !is_always(&atom) && !is_always(&opposite) {
            candidates.push(atom);
        }
    }
    candidates
}

/// What each path adds to each coordinate, where that is a form and not a number.
pub fn steps(slice: &Slice, transitions: &[Transition]) -> Vec<Poly> {
    let mut steps = Vec::new();
    for transition in transitions {
        for (before, after) in transition.path.before.iter().zip(&transition.path.after) {
            if let Some(step) = slice.as_form(&(after - before))
                && !step.is_constant()
                && !steps.contains(&step)
            {
                steps.push(step);
            }
        }
    }
    steps
}
