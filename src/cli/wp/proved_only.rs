//! `--proved-only`: drops the clauses that WP does not prove, until the rest stand on their own.

use anyhow::Result;

use super::{FramaC, Origin, Scope, clause_text};
use crate::cli::files::plan::Job;
use crate::findings::{Assumed, LoopFindings};
use crate::pipeline::{AnalysedFile, Clause, Loop};

/// The file's loops with their proved clauses only, and a message for each clause that went.
///
/// WP assumes the other clauses while it proves one, so each removal calls for another round.
/// Every round but the last removes a clause, so the rounds end.
pub(in crate::cli) fn keep_proved(
    frama_c: &FramaC,
    job: &Job,
    file: &AnalysedFile,
) -> Result<(Vec<Loop>, Vec<String>)> {
    let mut loops = file.loops.clone();
    let mut messages = Vec::new();
    loop {
        let rendered = file.render(&loops, job.comment_style);
        if rendered.clauses.is_empty() {
            break;
        }
        let mut kept = loops.clone();
        for goal in frama_c.prove(job, &loops, &rendered, Scope::Generated)? {
            if let Origin::Generated { loop_index, clause } = goal.origin
                && !goal.is_proved
                && remove(&mut kept, loop_index, &loops[loop_index].findings, clause)
            {
                let text = clause_text(&loops[loop_index].findings, clause);
                let line = goal.line.unwrap_or(loops[loop_index].line);
                let message = format!(
                    "{}:{line}: left out, as WP does not prove it: {text}",
                    job.name()
                );
                messages.push((line, message));
            }
        }
        if kept == loops {
            break;
        }
        remove_unused_support(&mut kept);
        loops = kept;
    }
    messages.sort();
    Ok((loops, messages.into_iter().map(|(_, text)| text).collect()))
}

/// Takes `clause` of `before` out of the loop at `index`; false if it is gone already.
fn remove(loops: &mut [Loop], index: usize, before: &LoopFindings, clause: Clause) -> bool {
    let findings = &mut loops[index].findings;
    match clause {
        Clause::Invariant(position) => take(&mut findings.invariants, &before.invariants[position]),
        Clause::Assigns => findings.assigns.take().is_some(),
        Clause::Variant => findings.variant.take().is_some(),
        Clause::Assumed(position) => {
            let assumed: &Assumed = &before.assumed[position];
            let sharers = loops
                .iter_mut()
                .map(|found| take(&mut found.findings.assumed, assumed));
            sharers.filter(|had_it| *had_it).count() > 0
        }
        Clause::Constant(position) => {
            let declaration = &before.constants[position];
            let name = constant_name(declaration);
            let was_there = take(&mut findings.constants, declaration);
            for Loop { findings, .. } in loops {
                if findings.function == before.function {
                    findings.invariants.retain(|text| !mentions(text, name));
                    findings
                        .assigns
                        .take_if(|all| all.iter().any(|text| mentions(text, name)));
                    findings.variant.take_if(|text| mentions(text, name));
                }
            }
            was_there
        }
    }
}

/// Removes the ghost constants and the assumptions that no clause of their function can need.
fn remove_unused_support(loops: &mut [Loop]) {
    for function in loops.chunk_by_mut(|a, b| a.findings.function == b.findings.function) {
        let mut clauses = Vec::new();
        for Loop { findings, .. } in function.iter() {
            clauses.extend(findings.invariants.iter().cloned());
            clauses.extend(findings.assigns.iter().flatten().cloned());
            clauses.extend(findings.variant.clone());
        }
        for Loop { findings, .. } in function {
            let is_used = |name| clauses.iter().any(|text| mentions(text, name));
            let constants = findings.constants.clone();
            let used = constants.iter().filter(|text| is_used(constant_name(text)));
            findings.constants = used.cloned().collect();
            if findings.invariants.is_empty() && findings.variant.is_none() {
                findings.assumed.clear();
                findings.needs_real_model = false;
            }
        }
    }
}

fn take<T: PartialEq>(items: &mut Vec<T>, unwanted: &T) -> bool {
    let count = items.len();
    items.retain(|item| item != unwanted);
    items.len() < count
}

/// `k` for `int k = x`.
fn constant_name(declaration: &str) -> &str {
    let declarator = declaration.split('=').next().unwrap_or(declaration);
    words(declarator).last().unwrap_or(declarator)
}

fn mentions(text: &str, name: &str) -> bool {
    words(text).any(|word| word == name)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let parts = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    parts.filter(|word| !word.is_empty())
}
