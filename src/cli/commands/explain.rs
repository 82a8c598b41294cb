//! `explain`: the steps of the method for the loops of one file.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};

use crate::cli::Status;
use crate::cli::arguments::{Explain, Inputs};
use crate::cli::batch::{self, Outcome};
use crate::cli::console::{Console, Lines};
use crate::cli::files::plan::{Job, Plan};
use crate::cli::summary::{Tally, clause_lines, remark_lines};
use crate::findings::{GoalReport, GoalStatus, LoopFindings};
use crate::pipeline::Loop;

pub(in crate::cli) fn run(arguments: &Explain, console: &Console) -> Result<Status> {
    let (path, line) = split_place(&arguments.place);
    ensure!(
        !path.is_dir(),
        "{}: this is a folder, but explain takes one file",
        path.display()
    );
    let inputs = Inputs {
        paths: vec![path],
        ..Inputs::default()
    };
    let mut plan = Plan::new(&inputs, &arguments.analysis, console)?;
    for job in &mut plan.jobs {
        job.settings.explain = true;
    }
    let results = batch::run(&plan, console, |job| {
        let file = job.analyse()?;
        let mut loops = file.loops.clone();
        if let Some(line) = line {
            loops.retain(|found| found.line == line);
            ensure!(!loops.is_empty(), no_loop_at(job, line, &file.loops));
        }
        Ok(Outcome {
            output: explain(job, &loops).into_bytes(),
            ..Outcome::of_file(job, &file, Tally::of(&loops))
        })
    })?;
    if results.deserve_summary() {
        console.summary(&Tally::sum(results.values).to_string());
    }
    Ok(results.status)
}

/// Splits `FILE:LINE`, unless a file has that very name.
fn split_place(place: &Path) -> (PathBuf, Option<usize>) {
    let bytes = place.as_os_str().as_bytes();
    if let Some(colon) = bytes.iter().rposition(|&byte| byte == b':')
        && let Ok(line) = String::from_utf8_lossy(&bytes[colon + 1..]).parse()
        && !place.exists()
    {
        return (OsStr::from_bytes(&bytes[..colon]).into(), Some(line));
    }
    (place.to_owned(), None)
}

fn no_loop_at(job: &Job, line: usize, loops: &[Loop]) -> anyhow::Error {
    let lines = loops.iter().map(|found| found.line);
    let hint = match lines.min_by_key(|other| other.abs_diff(line)) {
        Some(nearest) => format!("; the nearest starts on line {nearest}"),
        None => String::new(),
    };
    anyhow!("{}:{line}: no loop starts on this line{hint}", job.name())
}

fn explain(job: &Job, loops: &[Loop]) -> Lines {
    let mut lines = Lines::default();
    for (index, Loop { line, findings, .. }) in loops.iter().enumerate() {
        if index > 0 {
            lines.push("");
        }
        lines.push(format!(
            "{}:{line}: loop in {}",
            job.name(),
            findings.function
        ));
        for step in findings.explanation.iter().flat_map(|step| step.lines()) {
            lines.push(format!("  {step}"));
        }
        for (heading, section) in [
            ("clauses", clauses_with_rules(findings)),
            (
                "unconfirmed guesses, which --ask-wp would try",
                findings.unconfirmed.clone(),
            ),
            ("remarks", remark_lines(findings)),
        ] {
            if !section.is_empty() {
                lines.push(format!("  {heading}:"));
            }
            for text in section {
                lines.push(format!("    {text}"));
            }
        }
        let is_last_of_function = loops
            .get(index + 1)
            .is_none_or(|next| next.findings.function != findings.function);
        if is_last_of_function && !findings.goals.is_empty() {
            lines.push("");
            lines.push(format!("goals of {}:", findings.function));
            for goal in &findings.goals {
                lines.push(format!(
                    "  {}:{}: {} {}",
                    job.name(),
                    goal.line,
                    goal.kind,
                    goal.text
                ));
                lines.push(format!("    {}", outcome(goal)));
            }
        }
    }
    lines
}

/// The clauses, each invariant with the names of the rules that guessed it.
fn clauses_with_rules(findings: &LoopFindings) -> Vec<String> {
    let mut lines = clause_lines(findings);
    for (line, rules) in lines[findings.constants.len()..]
        .iter_mut()
        .zip(&findings.rules)
    {
        if !rules.is_empty() {
            line.push_str(&format!("  [{}]", rules.join(", ")));
        }
    }
    lines
}

fn outcome(goal: &GoalReport) -> String {
    match &goal.status {
        GoalStatus::Follows => "follows from the clauses".to_owned(),
        GoalStatus::Open { mended_by: None } => "is still open: it may be false, or beyond pilat-c's checker and still within WP's reach".to_owned(),
        GoalStatus::Open { mended_by: Some(precondition) } => format!("is still open, and would follow from `requires {precondition};`"),
        GoalStatus::Unread(reason) => format!("was not read in full, because {reason}"),
    }
}
