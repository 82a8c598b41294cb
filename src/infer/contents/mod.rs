//! Guesses about the contents of memory, and in the user's own logic.
//!
//! A loop's [`sketch`] says what one iteration does, and the [`rules`] make guesses from it. The same
//! checker as for all other clauses keeps those that are inductive.

mod claims;
mod cuts;
mod excuses;
mod extent;
mod generalise;
pub mod known_reads;
pub mod naming;
pub mod needs;
mod promises;
pub mod rules;
pub mod sketch;
mod sweep;
mod tidy;

use super::clauses::{Candidate, Tier};
use super::limits;
use super::origin::Origin;
use super::prover::Prover;
use super::vocabulary::Vocabulary;
use crate::ir::Formula;
use naming::Namer;
use rules::{RULES, Rule};
use sketch::Sketch;
use tidy::Tidied;

/// What the chosen rules guess for one loop.
pub fn guesses(
    names: &mut Namer<'_>,
    mut sketch: Sketch,
    is_chosen: &dyn Fn(&Rule) -> bool,
) -> Vec<(Origin, Vec<Tidied>)> {
    let mut found = Vec::new();
    if sketch.read_body(names).is_none() {
        return found;
    }
    for (rank, rule) in RULES.iter().enumerate().filter(|pair| is_chosen(pair.1)) {
        let origin = Origin {
            rule: rule.name,
            role: rule.role,
            rank: Some(rank),
        };
        let guesses = (rule.guess)(names, &sketch);
        for guess in names.vocabulary.cuts.first(&limits::RULE_GUESSES, guesses) {
            let tidy = guess
                .into_iter()
                .map(|formula| tidy::tidied(names, formula));
            found.push((origin, tidy.collect()));
        }
    }
    found
}

/// One candidate for each guess, without the conditions that the loop's bounds already decide.
pub fn candidates(
    prover: &mut Prover,
    vocabulary: &Vocabulary<'_>,
    guesses: Vec<(Origin, Vec<Tidied>)>,
    tier: Tier,
) -> Vec<Candidate> {
    let mut excuses = excuses::Excuses::default();
    let mut candidates = Vec::new();
    for (origin, guess) in guesses {
        let mut alternatives: Vec<Formula> = Vec::new();
        for formula in guess {
            let useful = excuses.pruned(prover, vocabulary, formula);
            alternatives.extend(useful.filter(|formula| !alternatives.contains(formula)));
        }
        let candidate = |formula| Candidate {
            needs_memory: true,
            ..Candidate::new(formula, tier).by(origin)
        };
        candidates.extend(
            alternatives
                .into_iter()
                .map(candidate)
                .reduce(Candidate::or_else),
        );
    }
    candidates
}
