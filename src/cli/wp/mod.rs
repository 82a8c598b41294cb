//! Runs Frama-C WP on an annotated copy of a file.
//!
//! A small file is proved in one run. A large one, or one on which that run fails, is proved in
//! [parts](part), so that a slow or unsupported function does not hide the others.

pub(super) mod ask;
mod attribution;
mod cache;
mod companions;
mod complaint;
mod heading;
mod output;
mod part;
pub(super) mod proved_only;
mod provers;
mod scheduler;
mod session;
mod table;

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitStatus;
use std::time::{Duration, Instant};
use std::{env, fmt};

use anyhow::{Context, Result};

pub(super) use self::attribution::{Goal, Origin, clause_text};
use self::cache::Cache;
pub(super) use self::companions::Annotated;
pub(super) use self::part::Part;
use self::provers::Provers;
use self::scheduler::Scheduler;
use self::session::{Answer, Session};
use super::arguments::Wp;
use super::batch::default_parallelism;
use super::console::Console;
use super::files::plan::{Job, Plan};
use crate::pipeline::{AnalysedFile, Rendered};

const PROGRAM: &str = "frama-c";
const INSTALL: &str = "run `opam install frama-c alt-ergo && why3 config detect`, or, on Debian 12 \
    but not 13, `sudo apt-get install --no-install-recommends frama-c-base why3 z3 cvc4 && why3 \
    config detect`";

/// The name of the annotated copy, by which Frama-C's messages about it are recognised.
const COPY_NAME: &str = "pilat-c-annotated.c";

/// Up to this size, starting Frama-C for each function costs more than it saves.
const SMALL_FILE_BYTES: usize = 4 << 10;

/// By default a function has as much time as this many goals, and at least two minutes.
const GOALS_PER_FUNCTION: u64 = 12;

/// The way to run Frama-C for all files of a run.
pub(super) struct FramaC<'a> {
    program: PathBuf,
    provers: Provers,
    goal_timeout: u32,
    function_timeout: Duration,
    /// When the time budget of the whole run ends.
    deadline: Option<Instant>,
    further_options: Vec<OsString>,
    cache: Option<Cache>,
    scheduler: Scheduler,
    console: &'a Console,
}

/// An annotated file, and which of its goals to prove.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub job: &'a Job,
    pub file: &'a AnalysedFile,
    /// The file with its clauses.
    pub rendered: &'a Rendered,
    /// The other files of its program.
    pub companions: &'a [Annotated<'a>],
    pub scope: Scope,
    /// With [`Scope::Everything`], all that the file defines. Otherwise, those to prove.
    pub functions: &'a [String],
    /// The one prover to use and its budget for a goal, in place of all provers and a time limit.
    pub steps: Option<(&'a str, u64)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    /// Also the lemmas and the functions of headers.
    Everything,
    /// All goals of some functions, and the lemmas.
    Functions,
    /// At least the generated clauses of some functions.
    Generated,
    /// Only the guesses of some functions.
    Guesses,
    /// The invariants and assertions of some functions, which WP assumes in each other's proofs.
    Assumed,
}

/// What WP says about a file.
#[derive(Default)]
pub(super) struct Proof {
    pub goals: Vec<Goal>,
    pub setbacks: Vec<(Part, Setback)>,
}

/// Why a part of a file did not get a full attempt.
pub(super) enum Setback {
    /// The time ran out, and its goals are those of a quicker attempt.
    Hurried,
    /// The time ran out, and it has no goals.
    OutOfTime,
    /// The time budget of the whole run ended, and it has no goals.
    OutOfBudget,
    /// WP stopped with this message, and it has no goals.
    Aborted { status: ExitStatus, message: String },
}

impl<'a> FramaC<'a> {
    /// Fails if Frama-C or a prover is missing. The plan gets a thread for each run of Frama-C.
    pub fn for_plan(
        plan: &mut Plan,
        wp: &Wp,
        further_options: &[OsString],
        console: &'a Console,
    ) -> Result<Self> {
        let program = find_program(PROGRAM)
            .with_context(|| format!("{PROGRAM} is not installed; to install it, {INSTALL}"))?;
        let threads = plan.threads.unwrap_or_else(default_parallelism);
        plan.threads = NonZeroUsize::new(threads.get().min(plan.jobs.len()));
        let default_timeout = (GOALS_PER_FUNCTION * u64::from(wp.timeout)).max(120);
        let function_timeout = wp.function_timeout.map_or(default_timeout, u64::from);
        let budget = wp.time_budget.map(u64::from).map(Duration::from_secs);
        Ok(Self {
            program,
            provers: Provers::choose(wp.provers.as_deref())?,
            goal_timeout: wp.timeout,
            function_timeout: Duration::from_secs(function_timeout),
            deadline: budget.map(|budget| Instant::now() + budget),
            further_options: [&wp.frama_c_option, further_options].concat(),
            cache: Cache::open(wp, console)?,
            scheduler: Scheduler::new(threads.get(), plan.jobs.len()),
            console,
        })
    }

    /// Fails if Frama-C rejects the file, or if its output cannot be read.
    pub fn prove(&self, task: Task) -> Result<Proof> {
        let answers = self.answers(task).with_context(|| task.job.name())?;
        let mut proof = Proof::default();
        for (part, Answer { goals, setback }) in answers {
            for mut goal in goals {
                let companion = goal
                    .place
                    .as_ref()
                    .and_then(|it| companions::index_of_copy(&it.0));
                match &part {
                    Part::Function(name) => {
                        // Frama-C also selects the `static` functions of that name in other files.
                        let own = companions::linked_name(name, task.file, task.companions);
                        let is_namesake = |it: &String| {
                            *it != own
                                && it
                                    .strip_prefix(name)
                                    .is_some_and(|rest| rest.starts_with('_'))
                        };
                        if !task.companions.is_empty()
                            && goal.function.as_ref().is_some_and(is_namesake)
                        {
                            continue;
                        }
                        goal.function = Some(name.clone());
                    }
                    // The goals of another file are reported with that file.
                    _ if companion.is_some() => continue,
                    _ => {}
                }
                if let (Some(other), Some(place)) = (
                    companion.and_then(|it| task.companions.get(it)),
                    &mut goal.place,
                ) {
                    *place = (other.job.name(), other.rendered.user_line(place.1));
                }
                proof
                    .goals
                    .push(attribution::attribute(goal, task.file, task.rendered));
            }
            if let Some(setback) = setback {
                proof.setbacks.push((part, setback));
            }
        }
        Ok(proof)
    }

    fn answers(&self, task: Task) -> Result<Vec<(Part, Answer)>> {
        let mut session = Session::new(self, task)?;
        let parts = Part::split(task, &self.further_options);
        let is_small = task.rendered.bytes.len() <= SMALL_FILE_BYTES && task.companions.is_empty();
        if is_small
            && matches!(task.scope, Scope::Everything | Scope::Generated)
            && parts != [Part::File]
        {
            let attempt = || session.attempt_in_full(&Part::File, self.scheduler.provers_for(1));
            let answer = self.scheduler.in_turn(attempt)?;
            if answer.setback.is_none() {
                return Ok(vec![(Part::File, answer)]);
            }
        }
        self.scheduler
            .in_turn(|| session.recall_earlier_answers())?;
        let provers = self.scheduler.provers_for(parts.len());
        let answers = self.scheduler.map(&parts, |index, part| {
            let (name, number, count) = (task.job.name(), index + 1, parts.len());
            let activity = format!("{name}: proving {part} ({number} of {count})");
            self.console.activity(&activity);
            session.answer(part, provers)
        })?;
        Ok(parts.into_iter().zip(answers).collect())
    }
}

impl fmt::Display for Setback {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Hurried => formatter.write_str(
                "WP ran out of time, and these results are from a quicker attempt; raise \
                 --function-timeout",
            ),
            Self::OutOfTime => formatter.write_str("WP ran out of time; raise --function-timeout"),
            Self::OutOfBudget => formatter.write_str("the --time-budget was used up"),
            Self::Aborted { status, message } => {
                write!(formatter, "Frama-C failed ({status}):\n{message}")
            }
        }
    }
}

fn find_program(name: &str) -> Option<PathBuf> {
    let search_path = env::var_os("PATH").unwrap_or_default();
    let mut candidates = env::split_paths(&search_path).map(|folder| folder.join(name));
    candidates.find(|candidate| candidate.is_file())
}
