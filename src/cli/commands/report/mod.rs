//! `report`: each loop's place, its clauses and the reasons for what is missing.

mod json;
mod rules;
mod sarif;

use std::path::PathBuf;

use anyhow::Result;

use crate::cli::Status;
use crate::cli::arguments::{Format, Report};
use crate::cli::batch::{self, Outcome};
use crate::cli::console::{Console, Lines};
use crate::cli::files::plan::Plan;
use crate::cli::summary::{Tally, clause_lines, remark_lines};
use crate::pipeline::{Change, ChangeKind, Loop, Warning};

pub(in crate::cli) fn run(arguments: &Report, console: &Console) -> Result<Status> {
    let plan = Plan::new(&arguments.inputs, &arguments.analysis, console)?;
    let results = batch::run(&plan, console, |job| {
        let file = job.analyse()?;
        let rendered = file.render(&file.loops, job.comment_style);
        let report = FileReport {
            path: job.path.clone().unwrap_or_else(|| job.name().into()),
            fixes: match arguments.format {
                Format::Sarif => sarif::Fixes::new(&file, &rendered),
                Format::Text | Format::Json => sarif::Fixes::default(),
            },
            changes: rendered.changes,
            loops: file.loops.clone(),
            warnings: file.warnings.clone(),
        };
        Ok(Outcome {
            output: match arguments.format {
                Format::Text => report.text().into_bytes(),
                Format::Json | Format::Sarif => Vec::new(),
            },
            ..Outcome::of_file(job, &file, report)
        })
    })?;

    let tally = Tally::sum(results.values.iter().map(|file| Tally::of(&file.loops)));
    let document = match arguments.format {
        Format::Text => None,
        Format::Json => Some(json::document(&results, tally)),
        Format::Sarif => Some(sarif::document(&results)),
    };
    if let Some(document) = document {
        console.output(format!("{document:#}\n").as_bytes())?;
    }
    if results.deserve_summary() {
        console.summary(&tally.to_string());
    }
    Ok(results.status)
}

/// What all formats say about one file.
struct FileReport {
    path: PathBuf,
    loops: Vec<Loop>,
    changes: Vec<Change>,
    fixes: sarif::Fixes,
    warnings: Vec<Warning>,
}

impl FileReport {
    /// Each loop, and how its annotation in the file differs from what `annotate` would write.
    fn loops_with_changes(&self) -> impl Iterator<Item = (&Loop, Option<ChangeKind>)> {
        let mut kinds = vec![None; self.loops.len()];
        for change in &self.changes {
            if let Some(index) = change.loop_index {
                kinds[index] = Some(change.kind);
            }
        }
        self.loops.iter().zip(kinds)
    }

    fn text(&self) -> Lines {
        let mut lines = Lines::default();
        for (found, change) in self.loops_with_changes() {
            lines.push(format!(
                "{}:{}:{}: loop in {} (annotations {})",
                self.path.display(),
                found.line,
                found.column,
                found.findings.function,
                state(change)
            ));
            for text in [clause_lines(&found.findings), remark_lines(&found.findings)].concat() {
                lines.push(format!("  {text}"));
            }
        }
        lines
    }
}

fn state(change: Option<ChangeKind>) -> &'static str {
    match change {
        None => "current",
        Some(ChangeKind::Missing) => "missing",
        Some(ChangeKind::Stale) => "stale",
    }
}
