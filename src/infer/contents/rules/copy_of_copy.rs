//! A copy of a copy equals the original. With that said at each loop, no proof has to follow the
//! whole chain of copies, which WP's provers fail to do after a few of them.

use super::{Example, Guess, Role, Rule, Stage};
use crate::infer::contents::naming::Namer;
use crate::infer::contents::sketch::{Sketch, Write};
use crate::infer::contents::sweep::{Sweep, cell};
use crate::ir::{Compound, Formula, Moment, Terms};

pub const RULE: Rule = Rule {
    name: "copy-of-copy",
    stage: Stage::Code,
    role: Role::Step,
    guess,
    example: Example {
        program: r"
            /*@ requires n >= 0 && \separated(a + (0 .. n), b + (0 .. n), c + (0 .. n), d + (0 .. n));
                ensures \forall integer k; 0 <= k < n ==> d[k] == a[k]; */
            void f(int *a, int *b, int *c, int *d, int n) {
                for (int i = 0; i < n; i++) b[i] = a[i];
                for (int i = 0; i < n; i++) c[i] = b[i];
                for (int i = 0; i < n; i++) d[i] = c[i];
            }",
        clause: r"\forall integer k; 0 <= k < i ==> c[k] == a[k]",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut guesses = Vec::new();
    for write in &sketch.writes {
        guesses.extend(equals_original(names, sketch, write).map(|claim| vec![claim]));
    }
    guesses
}

fn equals_original(names: &mut Namer<'_>, sketch: &Sketch, write: &Write) -> Option<Formula> {
    // The sketch names a read of an earlier copy by its value: a cell of an older memory.
    let source = names.flow.vars.compound(write.value.as_ref()?.as_var()?)?;
    let Compound::Read(Moment::LoopEntry | Moment::Pre, original, _) = (**source).clone() else {
        return None;
    };
    let is_equal = Formula::equal(&cell(names, &write.place)?, &cell(names, &original)?);
    let sweep = Sweep::of_place(names, sketch, &write.place)?;
    sweep.always(names, &write.condition.clone().implies(is_equal), 0)
}
