//! The text of a loop's clauses. Nothing is decided here but how to write them.

use super::{Report, pointers};
use crate::acsl::print::Printer;
use crate::algebra::{Poly, Var};
use crate::infer::Task;
use crate::infer::flow::Definition;
use crate::infer::frames::{Anchor, Region, distinct_types};
use crate::ir::{Function, LoopId, Sort, Step, Storage};
use std::collections::BTreeSet;

/// Numbers the ghost constants of one function.
#[derive(Default)]
pub struct GhostNames {
    next: usize,
}

impl GhostNames {
    fn fresh(&mut self, task: Task<'_>, id: LoopId) -> String {
        loop {
            let name = match self.next {
                0 => task.settings.const_name.clone(),
                number => format!("{}{number}", task.settings.const_name),
            };
            self.next += 1;
            if !(task.is_taken)(&name, id) {
                return name;
            }
        }
    }
}

impl Report<'_> {
    pub(super) fn write_clauses(&mut self, ghosts: &mut GhostNames) {
        let (id, results, vocabulary) = (self.id, self.results, self.vocabulary);
        let (selection, frame) = (&results.selections[id], &results.frames.by_loop[id]);
        let variant = results.variants[id].as_ref().ok().map(|proved| &proved.0);
        let formulas = Vec::from_iter(selection.formulas.iter().map(|pair| &pair.0));

        let mut polys = Vec::from_iter(
            formulas
                .iter()
                .flat_map(|it| it.atoms())
                .map(|atom| &atom.poly),
        );
        for step in frame
            .iter()
            .flat_map(|frame| &frame.regions)
            .flat_map(|region| &region.steps)
        {
            if let Step::Index { low, high, .. } = step {
                polys.extend([low, high]);
            }
        }
        polys.extend(variant.iter().flat_map(|variant| variant.polys()));

        let vars = &self.prover.flow.vars;
        let has_contents = formulas
            .iter()
            .any(|it| it.mentions(|var| vars.is_beyond_arithmetic(var)));
        self.found.needs_real_model = formulas
            .iter()
            .any(|it| it.mentions(|var| vars[var].sort == Sort::Real));
        let mut ghost = None;
        if !has_contents && let Some((term, ty, held)) = self.ghost_constant(&polys) {
            let name = ghosts.fresh(self.task, id);
            self.found.constants.push(format!("{ty} {name} = {held}"));
            ghost = Some((term, name));
        }
        let flow = &mut self.prover.flow;
        let regions = frame.as_ref().map(|frame| {
            Vec::from_iter(
                frame
                    .regions
                    .iter()
                    .map(|region| region.frozen(&mut flow.vars, vocabulary)),
            )
        });

        let ghost = ghost.as_ref().map(|(term, name)| (*term, name.as_str()));
        let steppers = selection.stepping_pointers.iter();
        let steppers =
            Vec::from_iter(steppers.flat_map(|it| [it.pointer, it.array].map(Poly::var)));
        let printed = polys.iter().copied().chain(&steppers);
        vocabulary.print(flow, printed, ghost, |printer| {
            let printer = Printer {
                subjects: &results.invariants.summaries[id].equalities.solved,
                bound_names: &self.bound_names,
                ..printer
            };
            let mut invariants = Vec::new();
            for stepping in &selection.stepping_pointers {
                if !pointers::is_placed(&printer, vocabulary, &formulas, stepping.pointer) {
                    let is_mentioned = polys.iter().any(|poly| poly.mentions(stepping.pointer));
                    let texts = pointers::clauses(&printer, stepping, is_mentioned || has_contents);
                    invariants.extend(texts.into_iter().map(|it| (it, vec!["stepping-pointer"])));
                }
            }
            for (stated, text) in printer.clauses_with_origins(&formulas) {
                let rules = BTreeSet::from_iter(stated.iter().map(|&at| selection.formulas[at].1));
                invariants.push((text, Vec::from_iter(rules)));
            }
            let rules;
            (self.found.invariants, rules) = invariants.into_iter().unzip();
            if self.task.settings.explain {
                self.found.rules = rules;
            }
            self.found.variant = variant.and_then(|variant| variant.text(&printer));
            let text = |region: &Region| region_text(&printer, self.task.function, region);
            self.found.assigns = regions.and_then(|regions| regions.iter().map(text).collect());
        });
        if let (Some(frame), Some(locations)) = (frame, &mut self.found.assigns) {
            let bound = &self.task.function.set_variable;
            let sets = distinct_types(&frame.scattered).into_iter();
            locations.extend(sets.map(|set| set.pointees.text(bound, None)));
        }
    }

    /// The entry term, C type and variable of a `k` line, if the clauses need just one entry value and
    /// a plain copy above the loop can hold it.
    fn ghost_constant(&mut self, polys: &[&Poly]) -> Option<(Var, &'static str, String)> {
        let (source, flow) = (&self.task.function.loops[self.id], &mut self.prover.flow);
        let mut terms = BTreeSet::from_iter(polys.iter().flat_map(|poly| flow.vars.leaves(poly)));
        terms.retain(|&var| flow.vars.is_entry(var) && flow.vars.is_integer(var));
        let is_allowed =
            self.task.settings.ghost_constants && self.vocabulary.is_framed && source.in_block;
        if !is_allowed || terms.len() != 1 {
            return None;
        }
        let term = *terms.first()?;
        let (&Storage::At(_, var), Sort::Integer(Some((_, ty)))) =
            (&flow.vars[term].storage, flow.vars[term].sort)
        else {
            return None;
        };
        let is_plain = flow
            .vars
            .location(var)
            .is_some_and(|location| location.steps.is_empty());
        let is_set_above = source
            .initialised
            .as_ref()
            .is_some_and(|set| !set.contains(&var));
        let start = flow.read(&self.vocabulary.sites.entry.state, var);
        let is_unset = start
            .occurrences()
            .any(|symbol| matches!(flow.definition(symbol), Definition::Uninitialised));
        (is_plain && is_set_above && !is_unset).then(|| (term, ty, flow.vars[var].name.clone()))
    }
}

fn region_text(printer: &Printer<'_>, function: &Function, region: &Region) -> Option<String> {
    match region.anchor {
        Anchor::Object(object) => {
            printer.place(&function.objects[object].name, false, &region.steps)
        }
        Anchor::Pointer(var) => printer.place(&printer.variable(var)?, true, &region.steps),
    }
}
