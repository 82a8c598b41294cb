//! A value that each iteration divides by a number has fewer digits each time, which bounds the
//! counter by the digits of its type.

use super::{Example, Guess, Role, Rule, Stage};
use crate::algebra::Poly;
use crate::infer::contents::cuts::progress;
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::Sketch;
use crate::infer::limits;
use crate::ir::{Formula, Part, Sort};

pub const RULE: Rule = Rule {
    name: "digits-left",
    stage: Stage::Code,
    role: Role::Step,
    guess,
    example: Example {
        program: r"
            /*@ ensures \result <= 3; */
            int f(char *text, unsigned char value) {
                int length = 0;
                for (; value > 0; value /= 10) text[length++] = value % 10;
                return length;
            }",
        clause: r"2 <= length ==> value <= 2",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let Some(turns) = progress(names, sketch).into_iter().next() else {
        return Vec::new();
    };
    let mut guesses = Vec::new();
    for update in &sketch.updates {
        let (vars, own) = (&names.flow.vars, Poly::var(update.var));
        let Some((dividend, divisor, Part::Quotient)) =
            update.value.as_var().and_then(|var| vars.as_division(var))
        else {
            continue;
        };
        let (Some(base @ 2..), Sort::Integer(Some((bounds, _))), true) = (
            divisor.as_integer(),
            vars[update.var].sort,
            *dividend == own,
        ) else {
            continue;
        };
        let digits = bounds.max.ilog(base) + 1;
        if !names
            .vocabulary
            .cuts
            .has_room(&limits::DIGITS, digits as usize - 1)
        {
            continue;
        }
        guesses.push(vec![Formula::at_most(
            &turns,
            &Poly::constant(i128::from(digits)),
        )]);
        // A `do` loop comes back only while a digit is left.
        let has_run = Formula::at_most(&Poly::constant(1), &turns);
        guesses.push(vec![has_run.implies(Formula::non_zero(own.clone()))]);
        let mut largest = bounds.max;
        for done in 1..=i128::from(digits) {
            largest /= base;
            guesses.push(vec![
                Formula::at_most(&Poly::constant(done), &turns)
                    .implies(Formula::at_most(&own, &Poly::constant(largest))),
            ]);
        }
    }
    guesses
}
