//! `verify`: proves an annotated copy of each file, and reports in the lines of the user's file.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use anyhow::{Result, anyhow};

use crate::cli::Status;
use crate::cli::arguments::Verify;
use crate::cli::batch::{self, Outcome};
use crate::cli::console::{Console, Lines, counted};
use crate::cli::files::plan::{Job, Plan};
use crate::cli::files::program::helpers_behind;
use crate::cli::wp::{
    Annotated, FramaC, Goal, Origin, Part, Proof, Scope, Setback, Task, clause_text,
};
use crate::pipeline::{AnalysedFile, Clause};

pub(in crate::cli) fn run(arguments: &Verify, console: &Console) -> Result<Status> {
    let mut plan = Plan::new(&arguments.inputs, &arguments.analysis, console)?;
    let named = plan.add_unnamed_members();
    let frama_c = FramaC::for_plan(&mut plan, &arguments.wp, &arguments.passed_through, console)?;
    let results = batch::run(&plan, console, |job| {
        verify_file(&frama_c, job, &plan.jobs[..named])
    })?;
    if results.deserve_summary() {
        let mut summary = Score::of(results.values.iter().flat_map(|it| &it.goals)).to_string();
        let setbacks = results.values.iter().flat_map(|proof| &proof.setbacks);
        let unfinished = setbacks.filter(|(_, it)| !matches!(it, Setback::Hurried));
        match unfinished.count() {
            0 => {}
            count => summary += &format!("; WP did not finish {}", counted(count, "proof")),
        }
        console.summary(&summary);
    }
    Ok(results.status)
}

/// `named` holds the jobs that the user asked for. Of any other file of their programs, only the
/// helpers are proved on which their clauses rest.
fn verify_file(frama_c: &FramaC, job: &Job, named: &[Job]) -> Result<Outcome<Proof>> {
    let file = job.analyse()?;
    let (files, members, own) = match &job.membership {
        Some(it) => (it.files()?, &it.program.members[..], it.index),
        None => (std::slice::from_ref(&file), std::slice::from_ref(job), 0),
    };
    let (mut functions, mut scope) = (file.functions.clone(), Scope::Everything);
    let is_named = named.as_ptr_range().contains(&std::ptr::from_ref(job));
    if !is_named || !job.settings.functions.is_empty() {
        let mut wanted = BTreeSet::new();
        for (index, asker) in named
            .iter()
            .filter_map(|it| Some((index_beside(it, job)?, it)))
        {
            let chosen = &asker.settings.functions;
            let selected = files[index]
                .functions
                .iter()
                .filter(|it| chosen.is_empty() || chosen.contains(it));
            wanted.extend(selected.map(|name| (index, name.as_str())));
        }
        wanted.extend(helpers_behind(files, wanted.clone()));
        functions.retain(|name| wanted.contains(&(own, name.as_str())));
        scope = Scope::Functions;
    }
    let rendered = Vec::from_iter(
        files
            .iter()
            .zip(members)
            .map(|(file, job)| file.render(job.comment_style)),
    );
    let mut proof = frama_c.prove(Task {
        steps: None,
        job,
        file: &file,
        rendered: &rendered[own],
        companions: &Annotated::all_but(own, members, files, &rendered),
        scope,
        functions: &functions,
    })?;
    // Nobody asked for these, so they are worth a word only while they are open.
    proof
        .goals
        .retain(|goal| !(is_implicit(goal) && goal.is_proved));

    let mut errors = Vec::new();
    for (part, setback) in &proof.setbacks {
        if let Setback::Aborted { .. } = setback {
            errors.push(anyhow!("{}: cannot prove {part}: {setback}", job.name()));
        }
    }
    let is_proved = proof.setbacks.is_empty() && proof.goals.iter().all(|goal| goal.is_proved);
    Ok(Outcome {
        output: describe(job, &file, &proof).into_bytes(),
        errors,
        status: Status::finding_if(!is_proved),
        ..Outcome::of_file(job, &file, proof)
    })
}

/// The index of `other` among the files that are analysed together with `job`, if it is one of them.
fn index_beside(other: &Job, job: &Job) -> Option<usize> {
    match (&other.membership, &job.membership) {
        (Some(other), Some(own)) if Arc::ptr_eq(&other.program, &own.program) => Some(other.index),
        _ => std::ptr::eq(other, job).then_some(0),
    }
}

/// A line for each function, followed by a line for each of its properties that is not proved.
fn describe(job: &Job, file: &AnalysedFile, proof: &Proof) -> Lines {
    let mut by_function: Vec<&Goal> = proof.goals.iter().collect();
    by_function.sort_by_key(|goal| (&goal.function, goal.line));
    let mut functions: Vec<_> = by_function
        .chunk_by(|a, b| a.function == b.function)
        .collect();
    functions.sort_by_key(|goals| goals.iter().filter_map(|goal| goal.line).max());

    let (mut lines, name) = (Lines::default(), job.name());
    for goals in functions {
        let function = goals[0].function.as_deref().unwrap_or("lemmas");
        let score = Score::of(goals.iter().copied());
        lines.push(format!("{name}: {function}: {score}"));
        let mut unproved: Vec<String> = Vec::new();
        for goal in goals.iter().filter(|goal| !goal.is_proved) {
            let text = describe_unproved(job, file, goal);
            if !unproved.contains(&text) {
                lines.push(&text);
                unproved.push(text);
            }
        }
    }
    for (part, setback) in &proof.setbacks {
        let subject = match part {
            Part::Function(function) => function.clone(),
            other => other.to_string(),
        };
        lines.push(match setback {
            Setback::Hurried => format!("{name}: {subject}: {setback}"),
            Setback::Aborted { .. } => {
                format!("{name}: {subject}: unproved, because Frama-C failed")
            }
            _ => format!("{name}: {subject}: unproved, because {setback}"),
        });
    }
    lines
}

fn describe_unproved(job: &Job, analysed: &AnalysedFile, goal: &Goal) -> String {
    let file = goal.header.clone().unwrap_or_else(|| job.name());
    let line = goal.line.map(|line| format!(":{line}")).unwrap_or_default();
    let what = match goal.origin {
        Origin::User => format!("your goal: {}", goal.title),
        Origin::LoopWithoutVariant => "termination: Frama-C adds `terminates \\true`, but this \
                                       loop has no variant"
            .to_owned(),
        Origin::Implicit => format!("a goal that Frama-C adds: {}", goal.title),
        Origin::Generated { owner, clause } => {
            let text = clause_text(analysed, owner, clause);
            match clause {
                Clause::Assumed(_) => format!("assumption: {text}"),
                _ => format!("generated clause: {text} ({})", goal.title),
            }
        }
    };
    format!("  {file}{line}: unproved, {what}")
}

fn is_implicit(goal: &Goal) -> bool {
    matches!(goal.origin, Origin::LoopWithoutVariant | Origin::Implicit)
}

/// Counts of goals, by who wrote their properties.
#[derive(Default)]
struct Score {
    generated: Share,
    own: Share,
    implicit: Share,
}

#[derive(Default)]
struct Share {
    proved: usize,
    all: usize,
}

impl Score {
    fn of<'a>(goals: impl Iterator<Item = &'a Goal>) -> Self {
        let mut score = Self::default();
        for goal in goals {
            let share = match goal.origin {
                Origin::User => &mut score.own,
                Origin::Generated { .. } => &mut score.generated,
                Origin::LoopWithoutVariant | Origin::Implicit => &mut score.implicit,
            };
            share.proved += usize::from(goal.is_proved);
            share.all += 1;
        }
        score
    }
}

impl fmt::Display for Score {
    fn fmt(&self, line: &mut fmt::Formatter<'_>) -> fmt::Result {
        let share =
            |share: &Share, noun| format!("{} of {}", share.proved, counted(share.all, noun));
        let (generated, own) = (
            share(&self.generated, "generated goal"),
            share(&self.own, "goal"),
        );
        write!(line, "proved {generated} and {own} of yours")?;
        match self.implicit.all - self.implicit.proved {
            0 => Ok(()),
            open => write!(
                line,
                ", but not {} that Frama-C adds",
                counted(open, "goal")
            ),
        }
    }
}
