//! `--proved-only`: drops the clauses that WP does not prove, until the rest stand on their own.

use std::collections::HashSet;

use anyhow::Result;

use super::{FramaC, Goal, Origin, Part, Scope, Setback, Task, clause_text};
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
    // The functions whose clauses have all been proved as they now stand.
    let mut settled: HashSet<String> = HashSet::new();
    loop {
        let rendered = file.render(&loops, job.comment_style);
        let owners = rendered.clauses.iter().map(|it| &loops[it.loop_index]);
        let mut functions: Vec<String> = owners.map(|it| it.findings.function.clone()).collect();
        functions.dedup();
        functions.retain(|name| !settled.contains(name));
        if functions.is_empty() {
            break;
        }
        let proof = frama_c.prove(Task {
            job,
            loops: &loops,
            rendered: &rendered,
            scope: Scope::Generated,
            functions: &functions,
        })?;
        let mut kept = loops.clone();
        messages.extend(remove_unproved(&mut kept, &loops, &proof.goals));
        for (part, setback) in &proof.setbacks {
            messages.extend(remove_unfinished(&mut kept, part, setback));
        }
        if kept != loops {
            remove_unused_support(&mut kept);
        }
        settled.extend(functions);
        for (before, after) in loops.iter().zip(&kept) {
            if before != after {
                settled.remove(&before.findings.function);
            }
        }
        loops = kept;
    }
    messages.sort();
    let with_place = |(line, text)| format!("{}:{line}: {text}", job.name());
    Ok((loops, messages.into_iter().map(with_place).collect()))
}

/// Takes the clauses of `before` with an open goal out of `kept`. Returns messages with their lines.
fn remove_unproved(kept: &mut [Loop], before: &[Loop], goals: &[Goal]) -> Vec<(usize, String)> {
    let mut messages = Vec::new();
    for goal in goals.iter().filter(|goal| !goal.is_proved) {
        if let Origin::Generated { loop_index, clause } = goal.origin
            && remove(kept, loop_index, &before[loop_index].findings, clause)
        {
            let text = clause_text(&before[loop_index].findings, clause);
            let line = goal.line.unwrap_or(before[loop_index].line);
            messages.push((
                line,
                format!("a clause is left out, because WP does not prove it: {text}"),
            ));
        }
    }
    messages
}

/// Takes out all clauses of a part for which WP gave no verdicts. Returns a message with its line.
fn remove_unfinished(
    loops: &mut [Loop],
    part: &Part,
    setback: &Setback,
) -> Option<(usize, String)> {
    if let Setback::Hurried = setback {
        return None;
    }
    let mut first_line = None;
    for Loop { line, findings, .. } in loops {
        if *part == Part::File || *part == Part::Function(findings.function.clone()) {
            first_line.get_or_insert(*line);
            findings.invariants.clear();
            findings.assigns = None;
            findings.variant = None;
        }
    }
    let message = format!("all clauses of {part} are left out, because {setback}");
    Some((first_line?, message))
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
            let mut was_there = false;
            for found in loops {
                was_there |= take(&mut found.findings.assumed, assumed);
            }
            was_there
        }
        Clause::Constant(position) => {
            let declaration = &before.constants[position];
            let name = constant_name(declaration);
            let was_there = take(&mut findings.constants, declaration);
            for Loop { findings, .. } in loops {
                if findings.function == before.function {
                    findings.invariants.retain(|text| !mentions(text, name));
                    if findings
                        .assigns
                        .iter()
                        .flatten()
                        .any(|text| mentions(text, name))
                    {
                        findings.assigns = None;
                    }
                    if findings.variant.iter().any(|text| mentions(text, name)) {
                        findings.variant = None;
                    }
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
