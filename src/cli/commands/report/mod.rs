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
use crate::cli::summary::{Tally, clause_lines, contract_lines, remark_lines};
use crate::pipeline::{Change, ChangeKind, Contract, Loop, Owner, Warning};

pub(in crate::cli) fn run(arguments: &Report, console: &Console) -> Result<Status> {
    let plan = Plan::new(&arguments.inputs, &arguments.analysis, console)?;
    let results = batch::run(&plan, console, |job| {
        let file = job.analyse()?;
        let rendered = file.render(job.comment_style);
        let report = FileReport {
            path: job.path.clone().unwrap_or_else(|| job.name().into()),
            fixes: match arguments.format {
                Format::Sarif => sarif::Fixes::new(&file, &rendered),
                Format::Text | Format::Json => sarif::Fixes::default(),
            },
            changes: rendered.changes,
            loops: file.loops.clone(),
            contracts: file.contracts.clone(),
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

    let tally = Tally::sum(
        results
            .values
            .iter()
            .map(|file| Tally::of(&file.loops).with(&file.contracts)),
    );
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
    contracts: Vec<Contract>,
    changes: Vec<Change>,
    fixes: sarif::Fixes,
    warnings: Vec<Warning>,
}

impl FileReport {
    /// Each loop, and how its annotation in the file differs from what `annotate` would write.
    fn loops_with_changes(&self) -> impl Iterator<Item = (&Loop, Option<ChangeKind>)> {
        let mut kinds = vec![None; self.loops.len()];
        for change in &self.changes {
            if let Some(Owner::Loop(index)) = change.owner {
                kinds[index] = Some(change.kind);
            }
        }
        self.loops.iter().zip(kinds)
    }

    fn contracts_with_changes(&self) -> impl Iterator<Item = (&Contract, Option<ChangeKind>)> {
        let mut kinds = vec![None; self.contracts.len()];
        for change in &self.changes {
            if let Some(Owner::Contract(index)) = change.owner {
                kinds[index] = Some(change.kind);
            }
        }
        self.contracts.iter().zip(kinds)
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
        for (found, change) in self.contracts_with_changes() {
            lines.push(format!(
                "{}:{}:{}: contract of {} (annotations {})",
                self.path.display(),
                found.line,
                found.column,
                found.findings.function,
                state(change)
            ));
            for text in contract_lines(&found.findings) {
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
