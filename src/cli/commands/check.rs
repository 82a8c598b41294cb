//! `check`: the verdicts on the user's own loop invariants.

use anyhow::Result;

use crate::cli::Status;
use crate::cli::arguments;
use crate::cli::batch::{self, Outcome};
use crate::cli::console::{Console, Lines, counted};
use crate::cli::files::plan::{Job, Plan};
use crate::findings::{Check, Verdict};

pub(in crate::cli) fn run(arguments: &arguments::Check, console: &Console) -> Result<Status> {
    let mut plan = Plan::new(&arguments.inputs, &arguments.analysis, console)?;
    for job in &mut plan.jobs {
        job.settings.check = true;
    }
    let results = batch::run(&plan, console, |job| {
        let file = job.analyse()?;
        let checks = file.loops.iter().flat_map(|found| &found.findings.checks);
        let checks: Vec<Check> = checks.cloned().collect();
        let is_shown = |check: &Check| !matches!(check.verdict, Verdict::NotShown { .. });
        Ok(Outcome {
            output: describe(job, &checks).into_bytes(),
            status: Status::finding_if(!checks.iter().all(is_shown)),
            ..Outcome::of_file(job, &file, checks)
        })
    })?;

    if results.deserve_summary() {
        let checks = results.values.concat();
        let count = |verdict| {
            checks
                .iter()
                .filter(|check| check.verdict == verdict)
                .count()
        };
        let (shown, not_judged) = (count(Verdict::Holds), count(Verdict::Unsupported));
        console.summary(&format!(
            "{} seen, {shown} shown to hold, {} not shown, {not_judged} not judged",
            counted(checks.len(), "invariant"),
            checks.len() - shown - not_judged
        ));
    }
    Ok(results.status)
}

fn describe(job: &Job, checks: &[Check]) -> Lines {
    let mut lines = Lines::default();
    for check in checks {
        let (place, clause) = (format!("{}:{}", job.name(), check.line), &check.clause);
        match &check.verdict {
            Verdict::Holds => lines.push(format!("{place}: holds: {clause}")),
            Verdict::Unsupported => {
                lines.push(format!(
                    "{place}: not judged, as it is beyond what pilat-c reads: {clause}"
                ));
            }
            Verdict::NotShown { path, leftover } => {
                lines.push(format!("{place}: not shown: {clause}"));
                lines.push(format!("  path: {path}"));
                if let Some(leftover) = leftover {
                    lines.push(format!("  leftover: {leftover}"));
                }
            }
        }
    }
    lines
}
