//! `annotate` and `strip`: edit files, and print, write, diff or check the result.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::cli::Status;
use crate::cli::arguments::{Analysis, Annotate, Destination, Strip};
use crate::cli::batch::{self, Outcome};
use crate::cli::console::{Console, Lines, counted};
use crate::cli::files::plan::{Job, Plan};
use crate::cli::files::{self, diff, write};
use crate::cli::summary::Tally;
use crate::cli::wp::{FramaC, ask, proved_only};
use crate::pipeline::{self, AnalysedFile, Change, ChangeKind, Owner};

pub(in crate::cli) fn annotate(arguments: &Annotate, console: &Console) -> Result<Status> {
    let mut plan = Plan::new(&arguments.inputs, &arguments.analysis, console)?;
    let editor = Editor::new(&arguments.destination, &plan, console)?;
    let frama_c = if arguments.proved_only || arguments.ask_wp {
        Some(FramaC::for_plan(&mut plan, &arguments.wp, &[], console)?)
    } else {
        ensure!(
            arguments.wp.frama_c_option.is_empty(),
            "annotate takes options for Frama-C only with --proved-only or --ask-wp"
        );
        None
    };

    let results = batch::run(&plan, console, |job| {
        let (mut file, mut dropped) = match &frama_c {
            Some(frama_c) if arguments.proved_only => proved_only::analyse(frama_c, job)?,
            _ => (job.analyse()?, Vec::new()),
        };
        if let Some(frama_c) = &frama_c
            && arguments.ask_wp
        {
            let (confirmed, messages) = ask::confirm(frama_c, job, file)?;
            file = confirmed;
            dropped.extend(messages);
        }
        let rendered = file.render(job.comment_style);
        let is_changed = rendered.bytes != file.original();
        let mut outcome = Outcome::of_file(
            job,
            &file,
            (Tally::of(&file.loops).with(&file.contracts), is_changed),
        );
        outcome.warnings.extend(dropped);
        let name_changes = || describe_changes(job, &rendered.changes, &file);
        outcome.output = editor.deliver(job, file.original(), rendered.bytes, name_changes)?;
        outcome.status = editor.status(is_changed);
        Ok(outcome)
    })?;

    if results.deserve_summary() {
        let tally = Tally::sum(results.values.iter().map(|(tally, _)| *tally));
        let changed = results.values.iter().filter(|(_, is_changed)| *is_changed);
        let mut summary = tally.to_string();
        if let Some(files) = editor.changed_files(changed.count(), plan.jobs.len()) {
            summary += &format!("; {files}");
        }
        console.summary(&summary);
    }
    Ok(results.status)
}

pub(in crate::cli) fn strip(arguments: &Strip, console: &Console) -> Result<Status> {
    let analysis = Analysis {
        config: arguments.config.clone(),
        ..Analysis::default()
    };
    let plan = Plan::without_programs(&arguments.inputs, &analysis, console)?;
    let editor = Editor::new(&arguments.destination, &plan, console)?;
    let results = batch::run(&plan, console, |job| {
        let original = job.read()?;
        let stripped = pipeline::strip(&original);
        let is_changed = stripped != original;
        let name_changes = || {
            let mut lines = Lines::default();
            lines.push(format!(
                "{}: the file has generated annotations",
                job.name()
            ));
            lines
        };
        Ok(Outcome {
            output: editor.deliver(job, &original, stripped, name_changes)?,
            status: editor.status(is_changed),
            ..Outcome::new(is_changed)
        })
    })?;

    let changed = results.values.iter().filter(|is_changed| **is_changed);
    if results.deserve_summary()
        && let Some(files) = editor.changed_files(changed.count(), plan.jobs.len())
    {
        console.summary(&files);
    }
    Ok(results.status)
}

/// Takes each edited file where the user wants it.
enum Editor<'a> {
    Print,
    WriteTo(&'a Path),
    InPlace,
    Diff { colored: bool },
    Check,
}

impl<'a> Editor<'a> {
    fn new(destination: &'a Destination, plan: &Plan, console: &Console) -> Result<Self> {
        if destination.in_place {
            ensure!(
                plan.jobs.iter().all(|job| job.path.is_some()),
                "--in-place cannot change standard input"
            );
            return Ok(Self::InPlace);
        }
        if destination.diff {
            let colored = console.output_is_colored();
            return Ok(Self::Diff { colored });
        }
        if destination.check {
            return Ok(Self::Check);
        }
        ensure!(
            plan.is_one_named_file,
            "the results for a folder or several files need --in-place, --diff or --check"
        );
        Ok(match &destination.output {
            Some(path) if path != Path::new("-") => Self::WriteTo(path),
            _ => Self::Print,
        })
    }

    /// Writes what is to be written, and returns what is to be printed.
    fn deliver(
        &self,
        job: &Job,
        original: &[u8],
        edited: Vec<u8>,
        name_changes: impl FnOnce() -> Lines,
    ) -> Result<Vec<u8>> {
        let path = job.path.as_deref().unwrap_or(Path::new("<stdin>"));
        match *self {
            Self::Print => return Ok(edited),
            Self::WriteTo(output) => write::output(output, &edited)?,
            _ if edited == original => {}
            Self::InPlace => write::in_place(path, original, &edited)?,
            Self::Diff { colored } => {
                let path = files::short_path(path);
                return Ok(diff::unified(&path, original, &edited, colored));
            }
            Self::Check => return Ok(name_changes().into_bytes()),
        }
        Ok(Vec::new())
    }

    fn status(&self, is_changed: bool) -> Status {
        match self {
            Self::Diff { .. } | Self::Check if is_changed => Status::Finding,
            _ => Status::Success,
        }
    }

    fn changed_files(&self, changed: usize, total: usize) -> Option<String> {
        let verb = match self {
            Self::Print | Self::WriteTo(_) => return None,
            Self::InPlace => "changed",
            Self::Diff { .. } | Self::Check => "would change",
        };
        Some(format!("{changed} of {} {verb}", counted(total, "file")))
    }
}

fn describe_changes(job: &Job, changes: &[Change], file: &AnalysedFile) -> Lines {
    let mut lines = Lines::default();
    for change in changes {
        let state = match change.kind {
            ChangeKind::Missing => "missing",
            ChangeKind::Stale => "stale",
        };
        let subject = match change.owner {
            Some(owner @ Owner::Loop(_)) => format!("for a loop in {}", file.place_of(owner).1),
            Some(owner @ Owner::Contract(_)) => {
                format!("for the contract of {}", file.place_of(owner).1)
            }
            None => "that belong to no loop".to_owned(),
        };
        let name = job.name();
        lines.push(format!(
            "{name}:{}: {state} annotations {subject}",
            change.line
        ));
    }
    lines
}
