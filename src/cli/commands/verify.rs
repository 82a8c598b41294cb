//! `verify`: proves an annotated copy of each file, and reports in the lines of the user's file.

use anyhow::Result;

use crate::cli::Status;
use crate::cli::arguments::Verify;
use crate::cli::batch::{self, Outcome};
use crate::cli::console::{Console, Lines, counted};
use crate::cli::files::plan::{Job, Plan};
use crate::cli::wp::{FramaC, Goal, Origin, Scope, clause_text};
use crate::pipeline::{Clause, Loop};

pub(in crate::cli) fn run(arguments: &Verify, console: &mut Console) -> Result<Status> {
    let mut plan = Plan::new(&arguments.inputs, &arguments.analysis, console)?;
    let frama_c = FramaC::for_plan(&mut plan, &arguments.wp, &arguments.passed_through)?;
    let results = batch::run(&plan, console, |job| {
        let file = job.analyse()?;
        let rendered = file.render(&file.loops, job.comment_style);
        let goals = frama_c.prove(job, &file.loops, &rendered, Scope::Everything)?;
        Ok(Outcome {
            output: describe(job, &file.loops, &goals).into_bytes(),
            status: if goals.iter().all(|goal| goal.is_proved) {
                Status::Success
            } else {
                Status::Finding
            },
            ..Outcome::of_file(job, &file, goals)
        })
    })?;
    if results.deserve_summary() {
        let goals: Vec<&Goal> = results.values.iter().flatten().collect();
        console.summary(&score(&goals));
    }
    Ok(results.status)
}

/// A line for each function, followed by a line for each of its properties that is not proved.
fn describe(job: &Job, loops: &[Loop], goals: &[Goal]) -> Lines {
    let mut by_function: Vec<&Goal> = goals.iter().collect();
    by_function.sort_by_key(|goal| (&goal.function, goal.line));
    let mut functions: Vec<_> = by_function
        .chunk_by(|a, b| a.function == b.function)
        .collect();
    functions.sort_by_key(|goals| goals.iter().filter_map(|goal| goal.line).max());

    let mut lines = Lines::default();
    for goals in functions {
        let function = goals[0].function.as_deref().unwrap_or("lemmas");
        lines.push(format!("{}: {function}: {}", job.name(), score(goals)));
        let mut unproved: Vec<String> = Vec::new();
        for goal in goals.iter().filter(|goal| !goal.is_proved) {
            let text = describe_unproved(job, loops, goal);
            if !unproved.contains(&text) {
                unproved.push(text);
            }
        }
        for text in unproved {
            lines.push(text);
        }
    }
    lines
}

fn describe_unproved(job: &Job, loops: &[Loop], goal: &Goal) -> String {
    let file = goal.header.clone().unwrap_or_else(|| job.name());
    let line = goal.line.map(|line| format!(":{line}")).unwrap_or_default();
    let what = match goal.origin {
        Origin::User => format!("your goal: {}", goal.title),
        Origin::Generated { loop_index, clause } => {
            let text = clause_text(&loops[loop_index].findings, clause);
            match clause {
                Clause::Assumed(_) => format!("assumption: {text}"),
                _ => format!("generated clause: {text} ({})", goal.title),
            }
        }
    };
    format!("  {file}{line}: unproved, {what}")
}

fn score(goals: &[&Goal]) -> String {
    let share = |is_users: bool, noun: &str| {
        let side = goals
            .iter()
            .filter(|goal| (goal.origin == Origin::User) == is_users);
        let proved = side.clone().filter(|goal| goal.is_proved).count();
        format!("{proved} of {}", counted(side.count(), noun))
    };
    let (generated, own) = (share(false, "generated goal"), share(true, "goal"));
    format!("proved {generated} and {own} of yours")
}
