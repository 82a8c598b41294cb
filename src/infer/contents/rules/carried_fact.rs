//! What is known when the loop starts stays true: of everything, of the cells ahead, or of where a
//! cursor is now.

use super::{Example, Guess, Role, Rule, Stage};
use crate::infer::contents::cuts::{Quantified, Side, applications};
use crate::infer::contents::generalise::{to_do, with_current_values};
use crate::infer::contents::naming::Namer;
use crate::infer::contents::needs::{clauses, unfoldings};
use crate::infer::contents::sketch::{Sketch, is_about_contents};
use crate::ir::{Compound, Formula, Terms};

pub const RULE: Rule = Rule {
    name: "carried-fact",
    stage: Stage::Code,
    role: Role::Step,
    guess,
    example: Example {
        program: r"
            /*@ requires 0 <= m < n && \forall integer k; 0 <= k < n ==> a[k] >= 0;
                ensures a[m] >= 0; */
            void f(int *a, int n, int m) { for (int i = 0; i < n; i++) a[i] += a[n - 1 - i]; }",
        clause: r"\forall integer k; 0 <= k < n ==> 0 <= a[k]",
    },
};

fn guess(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Guess> {
    let mut guesses = Vec::new();
    for fact in &sketch.entry_facts {
        let levels = unfoldings(names.flow, fact);
        let is_at_risk = levels
            .last()
            .is_some_and(|plain| may_change(names, sketch, plain));
        for clause in levels.iter().flat_map(clauses) {
            let Some(stated) = names
                .formula_in_present(&clause)
                .filter(|stated| is_about_contents(names, stated))
            else {
                continue;
            };

            let is_existential =
                Quantified::of(names, &stated).is_some_and(|quantified| !quantified.holds);
            let mut forms: Vec<Formula> = Vec::new();
            if is_at_risk {
                forms.push(stated.clone());
            }
            if is_at_risk || is_existential {
                forms.extend(to_do(names, sketch, &stated, Side::ToDo));
            }
            for (atom, call) in applications(names, &stated) {
                for moved in with_current_values(names, &call) {
                    forms.extend(names.vars().replace_in(&stated, &[(atom, moved)]));
                }
            }
            guesses.extend(forms.into_iter().map(|form| vec![form]));
        }
    }
    guesses
}

/// Whether a fact speaks of an array that the loop writes, or of a function whose reads are not known.
fn may_change(names: &mut Namer<'_>, sketch: &Sketch, fact: &Formula) -> bool {
    let Some(fact) = names.formula_in_present(fact) else {
        return false;
    };
    let vars = &names.flow.vars;
    vars.atoms_in(&fact)
        .into_iter()
        .any(|atom| match vars.compound(atom).map(|it| &**it) {
            Some(Compound::Read(_, place, _)) => sketch.is_written(place),
            Some(Compound::Apply(_)) => names.vocabulary.varies(vars, atom),
            _ => false,
        })
}
