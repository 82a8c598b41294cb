//! A variable still has its first value as long as the counter has, which a claim about the first
//! cell needs.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::contents::claims::is_first_turn;
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::Sketch;
use crate::ir::Formula;

pub const RULE: Rule = Rule {
    name: "first-turn",
    stage: Stage::Code,
    role: Role::Step,
    guess,
    example: Example {
        program: r"
            /*@ requires n >= 1; ensures out[0] == 7; */
            void f(long *out, int n) {
                long next = 7;
                for (int i = 0; i < n; i++) { out[i] = next; next = next*next + out[i]; }
            }",
        clause: r"i == 0 ==> next == 7",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let Some(is_first) = is_first_turn(names, sketch) else {
        return Vec::new();
    };
    let mut guesses = Vec::new();
    for update in sketch
        .updates
        .iter()
        .filter(|update| sketch.cursor(update.var).is_none())
    {
        let own = Poly::var(update.var);
        if let Some(start) = names.vocabulary.at_entry(&mut names.flow.vars, &own) {
            guesses.push(vec![is_first.implies(Formula::equal(&own, &start))]);
        }
    }
    guesses
}
