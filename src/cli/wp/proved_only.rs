//! `--proved-only`: drops the clauses that WP does not prove, until the rest stand on their own.

use std::collections::BTreeSet;

use anyhow::{Result, anyhow};

use super::{Annotated, FramaC, Origin, Part, Proof, Scope, Setback, Task, clause_text};
use crate::cli::files::plan::Job;
use crate::cli::files::program::helpers_behind;
use crate::cli::summary::is_annotated;
use crate::findings::{Assumed, LoopFindings};
use crate::pipeline::{AnalysedFile, Clause, Loop, Owner};

/// A function, with the index of its file in the program.
type Function = (usize, String);

/// Texts with their lines.
type Messages = Vec<(usize, String)>;

/// A job's file with its proved clauses only, and a message for each clause that went.
pub(in crate::cli) fn analyse(frama_c: &FramaC, job: &Job) -> Result<(AnalysedFile, Vec<String>)> {
    let Some(membership) = &job.membership else {
        let jobs = std::slice::from_ref(job);
        return Ok(keep_proved(frama_c, jobs, vec![job.analyse()?])?.remove(0));
    };
    // A clause may rest on a contract in any file, so the whole program is proved, once.
    let (program, files) = (&membership.program, membership.files()?);
    let prove = || keep_proved(frama_c, &program.members, files.to_vec());
    match program
        .proved
        .get_or_init(|| prove().map_err(|error| format!("{error:#}")))
    {
        Ok(files) => Ok(files[membership.index].clone()),
        Err(message) => Err(anyhow!("{message}")),
    }
}

/// WP assumes the other clauses while it proves one, so each removal calls for another round.
/// Every round but the last removes a clause, so the rounds end.
fn keep_proved(
    frama_c: &FramaC,
    jobs: &[Job],
    mut files: Vec<AnalysedFile>,
) -> Result<Vec<(AnalysedFile, Vec<String>)>> {
    let mut messages = vec![Messages::new(); files.len()];
    // The functions whose clauses have all been proved as they now stand.
    let mut settled: BTreeSet<Function> = BTreeSet::new();
    loop {
        let pending = Vec::from_iter(functions_to_prove(&files).difference(&settled).cloned());
        if pending.is_empty() {
            break;
        }
        let rendered = Vec::from_iter(
            files
                .iter()
                .zip(jobs)
                .map(|(file, job)| file.render(job.comment_style)),
        );
        let mut kept = files.clone();
        for group in pending.chunk_by(|a, b| a.0 == b.0) {
            let own = group[0].0;
            let proof = frama_c.prove(Task {
                job: &jobs[own],
                file: &files[own],
                rendered: &rendered[own],
                companions: &Annotated::all_but(own, jobs, &files, &rendered),
                scope: Scope::Generated,
                steps: None,
                functions: &Vec::from_iter(group.iter().map(|it| it.1.clone())),
            })?;
            messages[own].extend(remove_unproved(&mut kept[own], &files[own], &proof));
            for (part, setback) in &proof.setbacks {
                messages[own].extend(remove_unfinished(&mut kept[own], part, setback));
            }
            for helper in doubtful_helpers(&files[own], &proof) {
                remove_dependents(&mut kept, &(own, helper), &mut messages);
            }
        }
        settled.extend(pending);
        remove_unused_contracts(&mut kept);
        for (index, (before, after)) in files.iter().zip(&mut kept).enumerate() {
            if before.loops != after.loops {
                remove_unused_support(&mut after.loops);
            }
            for (before, _) in before
                .loops
                .iter()
                .zip(&after.loops)
                .filter(|pair| pair.0 != pair.1)
            {
                settled.remove(&(index, before.findings.function.clone()));
            }
            for (before, _) in before
                .contracts
                .iter()
                .zip(&after.contracts)
                .filter(|pair| pair.0 != pair.1)
            {
                let helper = (index, before.findings.function.clone());
                for dependent in dependents(&files, &helper) {
                    settled.remove(&dependent);
                }
                settled.remove(&helper);
            }
        }
        files = kept;
    }
    let mut results = Vec::new();
    for ((mut file, job), mut messages) in files.into_iter().zip(jobs).zip(messages) {
        file.contracts
            .retain(|it| it.findings.assigns.is_some() || !it.findings.ensures.is_empty());
        messages.sort();
        let with_place = |(line, text)| format!("{}:{line}: {text}", job.name());
        results.push((file, messages.into_iter().map(with_place).collect()));
    }
    Ok(results)
}

/// The functions that have clauses, and the helpers whose earlier marks those rest on.
fn functions_to_prove(files: &[AnalysedFile]) -> BTreeSet<Function> {
    let mut functions = BTreeSet::new();
    for (index, file) in files.iter().enumerate() {
        for found in file.loops.iter().filter(|it| is_annotated(&it.findings)) {
            functions.insert((index, found.findings.function.clone()));
        }
        for found in file.contracts.iter().map(|it| &it.findings) {
            if found.assigns.is_some() || !found.ensures.is_empty() {
                functions.insert((index, found.function.clone()));
            }
        }
    }
    let start = functions.iter().map(|it| (it.0, it.1.as_str()));
    let mut behind = Vec::from_iter(
        helpers_behind(files, start)
            .into_iter()
            .map(|it| (it.0, it.1.to_owned())),
    );
    behind.retain(|it| !gets_contract(&files[it.0], &it.1));
    functions.extend(behind);
    functions
}

fn gets_contract(file: &AnalysedFile, function: &str) -> bool {
    file.contracts
        .iter()
        .any(|it| it.findings.function == function)
}

/// The functions whose clauses rest directly on a helper's contract.
fn dependents(files: &[AnalysedFile], helper: &Function) -> Vec<Function> {
    let mut dependents = Vec::new();
    for (index, file) in files.iter().enumerate() {
        let reliances = file
            .reliances
            .iter()
            .filter(|it| it.file == helper.0 && it.helper == helper.1);
        dependents.extend(reliances.map(|it| (index, it.function.clone())));
    }
    dependents
}

/// Takes the clauses of `before` with an open goal out of `kept`.
fn remove_unproved(kept: &mut AnalysedFile, before: &AnalysedFile, proof: &Proof) -> Messages {
    let mut messages = Vec::new();
    for goal in proof.goals.iter().filter(|goal| !goal.is_proved) {
        let Origin::Generated { owner, clause } = goal.origin else {
            continue;
        };
        let was_there = match (owner, clause) {
            (Owner::Loop(index), _) => remove(
                &mut kept.loops,
                index,
                &before.loops[index].findings,
                clause,
            ),
            (Owner::Contract(index), Clause::Ensures(position)) => {
                let text = &before.contracts[index].findings.ensures[position];
                take(&mut kept.contracts[index].findings.ensures, text)
            }
            (Owner::Contract(index), _) => kept.contracts[index].findings.assigns.take().is_some(),
        };
        if was_there {
            let text = clause_text(before, owner, clause);
            messages.push((
                goal.line.unwrap_or(before.place_of(owner).0),
                format!("a clause is left out, because WP does not prove it: {text}"),
            ));
        }
    }
    messages
}

/// Takes out all clauses of a part for which WP gave no verdicts. Returns a message with its line.
fn remove_unfinished(
    file: &mut AnalysedFile,
    part: &Part,
    setback: &Setback,
) -> Option<(usize, String)> {
    let line = match (part, setback) {
        (_, Setback::Hurried) | (Part::OtherFunctions, _) => None,
        (Part::File, _) => clear(file, |_| true),
        (Part::Function(name), _) => clear(file, |function| function == name),
        (Part::Lemmas, _) => {
            let with_lemmas = file
                .loops
                .iter()
                .filter(|it| !it.findings.definitions.is_empty());
            let names = Vec::from_iter(with_lemmas.map(|it| it.findings.function.clone()));
            clear(file, |function| names.iter().any(|it| it == function))
        }
    };
    Some((
        line?,
        format!("all clauses of {part} are left out, because {setback}"),
    ))
}

/// Takes out all clauses of the chosen functions, and returns the first line that this concerns.
fn clear(file: &mut AnalysedFile, is_chosen: impl Fn(&str) -> bool) -> Option<usize> {
    let mut lines = Vec::new();
    for Loop { line, findings, .. } in file
        .loops
        .iter_mut()
        .filter(|it| is_chosen(&it.findings.function))
    {
        lines.push(*line);
        findings.invariants.clear();
        findings.assigns = None;
        findings.variant = None;
    }
    for found in file
        .contracts
        .iter_mut()
        .filter(|it| is_chosen(&it.findings.function))
    {
        lines.push(found.line);
        found.findings.assigns = None;
        found.findings.ensures.clear();
    }
    lines.into_iter().min()
}

/// The functions that are not edited, and whose earlier marks WP did not prove.
fn doubtful_helpers(file: &AnalysedFile, proof: &Proof) -> BTreeSet<String> {
    let open = proof
        .goals
        .iter()
        .filter(|goal| !goal.is_proved && goal.title.contains("'pilat'"));
    let mut helpers = BTreeSet::from_iter(open.filter_map(|goal| goal.function.clone()));
    for (part, setback) in &proof.setbacks {
        if let (Part::Function(name), false) = (part, matches!(setback, Setback::Hurried)) {
            helpers.insert(name.clone());
        }
    }
    helpers.retain(|name| !gets_contract(file, name));
    helpers
}

/// Such marks stay in the file, where WP would go on trusting them. So what rests on them goes.
fn remove_dependents(files: &mut [AnalysedFile], helper: &Function, messages: &mut [Messages]) {
    let (mut waiting, mut seen) = (dependents(files, helper), BTreeSet::new());
    while let Some(function) = waiting.pop() {
        if !seen.insert(function.clone()) {
            continue;
        }
        let (index, name) = &function;
        if !gets_contract(&files[*index], name) {
            waiting.extend(dependents(files, &function));
        }
        if let Some(line) = clear(&mut files[*index], |it| it == name) {
            let reason = format!("WP does not prove the marked contract of `{}`", helper.1);
            messages[*index].push((
                line,
                format!("all clauses of `{name}` are left out, because {reason}"),
            ));
        }
    }
}

/// Removes each contract whose callers have lost all clauses that could need it.
fn remove_unused_contracts(files: &mut [AnalysedFile]) {
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        let alive = functions_to_prove(files);
        for helper in alive
            .iter()
            .filter(|it| gets_contract(&files[it.0], &it.1))
            .cloned()
            .collect::<Vec<_>>()
        {
            let callers = dependents(files, &helper);
            if callers.is_empty() || callers.iter().any(|it| alive.contains(it)) {
                continue;
            }
            for found in files[helper.0]
                .contracts
                .iter_mut()
                .filter(|it| it.findings.function == helper.1)
            {
                has_changed |=
                    found.findings.assigns.take().is_some() || !found.findings.ensures.is_empty();
                found.findings.ensures.clear();
            }
        }
    }
}

/// Takes `clause` of `before` out of the loop at `index`; false if it is gone already.
fn remove(loops: &mut [Loop], index: usize, before: &LoopFindings, clause: Clause) -> bool {
    let findings = &mut loops[index].findings;
    match clause {
        Clause::Invariant(position) => take(&mut findings.invariants, &before.invariants[position]),
        Clause::Assigns => findings.assigns.take().is_some(),
        Clause::Ensures(_) => false,
        Clause::Definition(position) => {
            let mut was_there = false;
            for found in loops {
                was_there |= take(
                    &mut found.findings.definitions,
                    &before.definitions[position],
                );
            }
            was_there
        }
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
                findings.definitions.clear();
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
