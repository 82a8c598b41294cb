//! The runs of Frama-C on one annotated copy.

mod effort;
mod process;
mod scratch;

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitStatus;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use serde::{Deserialize, Serialize};
use tempfile::TempDir;

use self::effort::Effort;
use self::process::{Ending, Table};
use super::cache::Answers;
use super::output::{self, PrintedGoal};
use super::{
    COPY_NAME, FramaC, INSTALL, Part, Scope, Setback, Task, attribution, companions, complaint,
};
use crate::cli::files;
use crate::cli::files::plan::Job;
use crate::cli::files::temporary::Temporary;
use crate::cli::options::path_flag;

const FLAGS_NAME: &str = "flags";
const STATE_NAME: &str = "parsed.sav";

pub(super) struct Session<'a> {
    frama_c: &'a FramaC<'a>,
    task: Task<'a>,
    scratch: Temporary<TempDir>,
    earlier_answers: Option<Answers>,
    /// Whether Frama-C has saved the parsed program, once a part has asked for it.
    is_parsed: OnceLock<bool>,
}

/// What WP says about one part of the file.
pub(super) struct Answer {
    pub goals: Vec<PrintedGoal>,
    pub setback: Option<Setback>,
}

/// An [`Answer`] that another run with the same limits would give too.
#[derive(Serialize, Deserialize)]
enum KeptAnswer {
    Full(Vec<PrintedGoal>),
    Hurried(Vec<PrintedGoal>),
    OutOfTime,
}

impl<'a> Session<'a> {
    pub fn new(frama_c: &'a FramaC, task: Task<'a>) -> Result<Self> {
        let session = Self {
            frama_c,
            task,
            scratch: scratch::create()?,
            earlier_answers: None,
            is_parsed: OnceLock::new(),
        };
        let copy = attribution::with_numbered_marks(task.rendered);
        fs::write(session.path(COPY_NAME), copy)
            .and_then(|()| fs::write(session.path(FLAGS_NAME), response_file(task.job)))
            .context("cannot write a temporary copy")?;
        for (index, other) in task.companions.iter().enumerate() {
            fs::write(
                session.path(&companions::copy_name(index)),
                &other.rendered.bytes,
            )
            .and_then(|()| fs::write(session.path(&flags_name(index)), response_file(other.job)))
            .context("cannot write a temporary copy")?;
        }
        Ok(session)
    }

    /// Makes [`Self::answer`] use the cache, unless an answer may depend on more than we can see.
    pub fn recall_earlier_answers(&mut self) -> Result<()> {
        let (frama_c, job) = (self.frama_c, self.task.job);
        let (Some(cache), Some(path)) = (&frama_c.cache, &job.path) else {
            return Ok(());
        };
        if !frama_c.further_options.is_empty() || !frama_c.provers.are_automatic() {
            return Ok(());
        }
        // The program as Frama-C reads it, with all its headers, and the place of each property.
        let mut options = self.file_options();
        options.extend(["-print", "-print-libc"].map(OsString::from));
        let ending = self.run(&options, self.deadline(frama_c.function_timeout))?;
        let Ending::Succeeded { log, table } = ending else {
            return Ok(());
        };
        let program = log.lines().filter(|line| !line.starts_with("[report]"));
        let program = Vec::from_iter(program).join("\n") + &table;
        let folder = self.scratch.inner.path().file_name().unwrap_or_default();
        let program = program.replace(&*folder.to_string_lossy(), "");

        let machine = job.settings.machdep;
        let method = format!(
            "{:?} {:?} {machine:?}",
            self.proof_options(Effort::Full),
            frama_c.function_timeout,
        );
        let installed = fs::metadata(&frama_c.program).and_then(|it| it.modified());
        let tools = format!(
            "{} {:?} {installed:?} {}",
            env!("CARGO_PKG_VERSION"),
            frama_c.program,
            frama_c.provers.listing
        );
        let path = files::real_path(path);
        self.earlier_answers = Some(cache.answers(
            &[path.as_os_str().as_encoded_bytes(), method.as_bytes()],
            &[
                tools.as_bytes(),
                program.as_bytes(),
                &self.task.rendered.bytes,
            ],
        ));
        Ok(())
    }

    /// Proves `part` with that many provers at once, in as many attempts as that takes.
    pub fn answer(&self, part: &Part, provers: usize) -> Result<Answer> {
        let question = part.options(self.task).join(" ");
        let answers = self.earlier_answers.as_ref();
        if let Some(kept) = answers.and_then(|it| it.get::<KeptAnswer>(&question)) {
            return Ok(kept.into());
        }
        let mut limit = self.frama_c.function_timeout;
        if *part == Part::File {
            let functions = u32::try_from(self.task.functions.len()).unwrap_or(u32::MAX);
            limit = limit.saturating_mul(functions.max(1));
        }
        let attempt = |effort, limit| self.attempt(part, provers, effort, limit);
        // A smoke test passes when no proof is found, so it must have the full time.
        let is_smoke = |option: &OsString| option.as_encoded_bytes().starts_with(b"-wp-smoke");
        let answer = if *part == Part::File || self.frama_c.further_options.iter().any(is_smoke) {
            effort::full_first(attempt, limit)?
        } else {
            effort::quick_first(attempt, |goal| self.is_hopeless(goal), limit)?
        };
        if let (Some(answers), Some(kept)) = (answers, KeptAnswer::of(&answer)) {
            answers.put(&question, &kept);
        }
        Ok(answer)
    }

    /// One attempt, in the time of one function.
    pub fn attempt_in_full(&self, part: &Part, provers: usize) -> Result<Answer> {
        self.attempt(part, provers, Effort::Full, self.frama_c.function_timeout)
    }

    fn attempt(
        &self,
        part: &Part,
        provers: usize,
        effort: Effort,
        limit: Duration,
    ) -> Result<Answer> {
        let mut options = self.program_options(part);
        options.extend(self.proof_options(effort).into_iter().map(OsString::from));
        options.extend(part.options(self.task).into_iter().map(OsString::from));
        options.push(format!("-wp-par={provers}").into());
        // Current releases would otherwise put a cache into the user's folder.
        match &self.frama_c.cache {
            Some(cache) => {
                options.extend(["-wp-cache=update".into(), "-wp-cache-dir".into()]);
                options.push(cache.goals().into());
            }
            None => options.push("-wp-cache=none".into()),
        }
        options.extend_from_slice(&self.frama_c.further_options);

        let deadline = self.deadline(limit);
        let setback = match self.run(&options, deadline)? {
            Ending::Succeeded { log, table } => {
                check_provers(&log)?;
                let goals = output::goals(&log, &table)?;
                return Ok(Answer {
                    goals,
                    setback: None,
                });
            }
            Ending::Failed { log, status } => self.failure(part, &log, status)?,
            Ending::Stopped if deadline == self.frama_c.deadline => Some(Setback::OutOfBudget),
            Ending::Stopped => Some(Setback::OutOfTime),
        };
        Ok(Answer {
            goals: Vec::new(),
            setback,
        })
    }

    /// Whether a goal is a precondition of the C library, in a program that has no contract yet from
    /// which it could follow. Frama-C makes one of C's `assert` too, but that the user means to prove.
    fn is_hopeless(&self, goal: &PrintedGoal) -> bool {
        let others = self.task.companions.iter().map(|it| it.file);
        let mut files = others.chain([self.task.file]);
        goal.title.contains("Pre-condition")
            && !goal.title.contains("__FC_assert")
            && !files.any(|file| file.has_own_annotation)
    }

    /// A failure of WP on one part is a setback. Any other concerns the whole file.
    fn failure(&self, part: &Part, log: &str, status: ExitStatus) -> Result<Option<Setback>> {
        check_provers(log)?;
        if let Part::Function(name) = part
            && complaint::lacks_function(log, name)
        {
            // Frama-C dropped it as an unused inline function, so it has no goal.
            return Ok(None);
        }
        let user_line = |line| self.task.rendered.user_line(line);
        let message = complaint::describe(log, &self.task.job.name(), user_line);
        let message = companions::with_own_names(&message, self.task.companions);
        if !complaint::comes_from_wp(log) {
            bail!("Frama-C failed ({status}):\n{message}");
        }
        Ok(Some(Setback::Aborted { status, message }))
    }

    /// The options that give Frama-C the program. It loads a saved one much faster than it parses,
    /// so the parts of a file share one, unless a further option might change how it is read.
    fn program_options(&self, part: &Part) -> Vec<OsString> {
        let state = self.path(STATE_NAME);
        let save = || {
            let mut options = self.file_options();
            options.extend(["-save".into(), state.clone().into()]);
            let deadline = self.deadline(self.frama_c.function_timeout);
            let ending = self.run_with(&options, Table::Unwanted, deadline);
            matches!(ending, Ok(Ending::Succeeded { .. })) && state.exists()
        };
        let may_share = *part != Part::File && self.frama_c.further_options.is_empty();
        if may_share && *self.is_parsed.get_or_init(save) {
            return vec!["-load".into(), state.into()];
        }
        self.file_options()
    }

    fn file_options(&self) -> Vec<OsString> {
        let mut files = vec![(self.path(COPY_NAME), self.path(FLAGS_NAME))];
        for index in 0..self.task.companions.len() {
            files.push((
                self.path(&companions::copy_name(index)),
                self.path(&flags_name(index)),
            ));
        }
        let mut options = Vec::from_iter(files.iter().map(|it| OsString::from(&it.0)));
        options.push("-machdep".into());
        options.push(self.task.job.settings.machdep.frama_c_argument().into());
        for (copy, flags) in &files {
            let (copy, flags) = (copy.display(), flags.display());
            options.push(match files.len() {
                1 => format!("-cpp-extra-args=@{flags}").into(),
                _ => format!("-cpp-extra-args-per-file={copy}:@{flags}").into(),
            });
        }
        options
    }

    /// The options that decide which goals there are, and how hard WP tries.
    fn proof_options(&self, effort: Effort) -> Vec<String> {
        let Task {
            job, file, scope, ..
        } = self.task;
        let mut options = vec!["-wp"];
        let timeout = effort.goal_timeout(self.frama_c.goal_timeout);
        options.extend(effort.options());
        options.push("-wp-print");
        if file
            .loops
            .iter()
            .any(|found| found.findings.needs_real_model)
        {
            options.push("-wp-model=real");
        }
        if job.settings.rte {
            options.push("-wp-rte");
        }
        // A filter cannot tell our postconditions and lemmas from the user's.
        let mut filter = "-wp-prop=".to_owned();
        if memchr::memmem::find(&self.task.rendered.bytes, b"ensures pilat").is_none() {
            filter += "-@ensures,";
        }
        filter += "-@requires,";
        if !self.task.has_generated_lemma() {
            filter += "-@lemma,";
        }
        filter += "-@terminates,-@exits";
        let only_guesses = format!("-wp-prop={}", super::ask::GUESS);
        let all_but_guesses = format!("-wp-prop=@invariant,@assert,-{}", super::ask::GUESS);
        match scope {
            Scope::Generated => options.push(&filter),
            Scope::Guesses => options.push(&only_guesses),
            Scope::Assumed => options.push(&all_but_guesses),
            Scope::Everything | Scope::Functions => {}
        }
        let mut provers = self.frama_c.provers.names.join(",");
        let steps;
        if let Some((prover, count)) = self.task.steps {
            (provers, steps) = (prover.to_owned(), format!("-wp-steps={count}"));
            options.push(&steps);
        }
        let provers = format!("-wp-prover={provers}");
        let timeout = format!("-wp-timeout={timeout}");
        options.extend([provers.as_str(), timeout.as_str()]);
        options.into_iter().map(str::to_owned).collect()
    }

    /// The end of `limit` from now, or of the time budget if that comes first.
    fn deadline(&self, limit: Duration) -> Option<Instant> {
        let own = Instant::now().checked_add(limit);
        own.into_iter().chain(self.frama_c.deadline).min()
    }

    fn run(&self, options: &[OsString], deadline: Option<Instant>) -> Result<Ending> {
        self.run_with(options, Table::Wanted, deadline)
    }

    fn run_with(
        &self,
        options: &[OsString],
        table: Table,
        deadline: Option<Instant>,
    ) -> Result<Ending> {
        let program = &self.frama_c.program;
        process::run(program, options, table, self.scratch.inner.path(), deadline)
            .with_context(|| format!("cannot run {}", program.display()))
    }

    fn path(&self, name: &str) -> PathBuf {
        self.scratch.inner.path().join(name)
    }
}

impl KeptAnswer {
    fn of(answer: &Answer) -> Option<Self> {
        match answer.setback {
            None => Some(Self::Full(answer.goals.clone())),
            Some(Setback::Hurried) => Some(Self::Hurried(answer.goals.clone())),
            Some(Setback::OutOfTime) => Some(Self::OutOfTime),
            Some(Setback::OutOfBudget | Setback::Aborted { .. }) => None,
        }
    }
}

impl From<KeptAnswer> for Answer {
    fn from(kept: KeptAnswer) -> Self {
        let (goals, setback) = match kept {
            KeptAnswer::Full(goals) => (goals, None),
            KeptAnswer::Hurried(goals) => (goals, Some(Setback::Hurried)),
            KeptAnswer::OutOfTime => (Vec::new(), Some(Setback::OutOfTime)),
        };
        Self { goals, setback }
    }
}

fn flags_name(companion: usize) -> String {
    format!("{FLAGS_NAME}-{companion}")
}

fn check_provers(log: &str) -> Result<()> {
    if let Some(prover) = complaint::missing_prover(log) {
        bail!(
            "Why3 does not know the prover '{prover}'; if it is installed, run `why3 config \
             detect`; otherwise {INSTALL}"
        );
    }
    Ok(())
}

/// The preprocessor's flags as a GCC response file. Frama-C hands its own arguments to a shell,
/// and flags may come from a `compile_commands.json` that anyone has edited.
fn response_file(job: &Job) -> Vec<u8> {
    let folder = job.path.as_deref().map_or(Path::new("."), files::folder_of);
    let own_folder = path_flag("-iquote", folder);
    let mut bytes = Vec::new();
    for flag in [&own_folder].into_iter().chain(&job.preprocessor.flags) {
        for &byte in flag.as_encoded_bytes() {
            bytes.extend([b'\\', byte]);
        }
        bytes.push(b'\n');
    }
    bytes
}
