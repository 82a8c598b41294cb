//! A counter passes several thresholds in turn. Each phase between two of them starts in the state
//! in which the one before it ends.

use super::{Example, Guess, Hints, Rule, Stage};
use crate::infer::candidates::Guesser;
use crate::ir::{Atom, Formula};

pub const RULE: Rule = Rule {
    name: "many-phases",
    stage: Stage::Cases,
    guess: Guess::Loop(guess),
    example: Example {
        program: r"
            int f(void) {
              int y = 0;
              for (int t = 0; t < 90; t++) if (t < 30) y += 2; else if (t < 60) y++; else y -= 3;
              return y;
            }",
        clause: r"30 <= t <= 60 ==> y == t + 30",
    },
};

fn guess(guesser: &mut Guesser<'_>, hints: &Hints<'_>) {
    let mut thresholds = guesser.splits(hints);
    thresholds.retain(|guard| !guesser.is_steady(&guard.poly));
    if thresholds.len() < 2 {
        return;
    }
    // Where numbers do not order the thresholds, they are taken in the order of the text.
    let first = thresholds[0].poly.clone();
    if thresholds
        .iter()
        .all(|guard| guard.poly.excess_over(&first).is_some())
    {
        thresholds.sort_by_key(|guard| -&guard.poly.constant_term());
    }
    let mut entry = None;
    for phase in 0..=thresholds.len() {
        let (passed, ahead) = thresholds.split_at(phase);
        let conditions: Vec<Atom> = passed
            .iter()
            .cloned()
            .chain(ahead.iter().map(Atom::negated))
            .collect();
        let mut equalities = guesser.equalities_where(&conditions, hints, entry.take());
        let has_begun = passed.last().map(|guard| Formula::from(guard.clone()));
        let is_not_over = ahead
            .first()
            .map(|guard| Formula::non_negative(-&guard.poly));
        let during = Formula::all(has_begun.into_iter().chain(is_not_over));
        for poly in &equalities {
            guesser.offer(during.implies(Formula::zero(poly.clone())), hints.tier);
        }
        if let Some(next) = ahead.first() {
            equalities.extend(
                guesser
                    .equalities
                    .found
                    .iter()
                    .map(|equality| equality.poly.clone()),
            );
            entry = Some(guesser.switch(&equalities, next));
        }
    }
}
