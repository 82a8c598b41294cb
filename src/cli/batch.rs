//! Works on files in parallel and prints their results in order, whatever the number of threads.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};

use anyhow::{Context, Result, anyhow};

use super::Status;
use super::console::Console;
use super::files::plan::{Job, Plan};
use super::summary::unmatched_functions;
use crate::pipeline::{AnalysedFile, STACK_BYTES};

/// Each thread reserves a large stack, so more than this many must be asked for.
const MAX_DEFAULT_THREADS: NonZeroUsize = NonZeroUsize::new(8).unwrap();

/// For one file up to this size, starting threads costs more than it saves.
const SMALL_FILE_BYTES: u64 = 4 << 10;

/// What the work on one file gives.
pub(super) struct Outcome<T> {
    pub output: Vec<u8>,
    pub warnings: Vec<String>,
    /// What failed in this file without making the rest of the work on it worthless.
    pub errors: Vec<anyhow::Error>,
    pub status: Status,
    pub value: T,
    /// The functions that were asked for and have no loop in this file.
    pub unmatched_functions: Vec<String>,
}

/// What a whole run gives, once the output is printed.
pub(super) struct Results<T> {
    pub status: Status,
    /// The values of the files that succeeded.
    pub values: Vec<T>,
    /// The names and errors of those that did not.
    pub failures: Vec<(String, String)>,
}

/// Runs `work` on each file. A file that fails, even by a panic, does not stop the others.
pub(super) fn run<T: Send>(
    plan: &Plan,
    console: &Console,
    work: impl Fn(&Job) -> Result<Outcome<T>> + Sync,
) -> Result<Results<T>> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(thread_count(plan))
        .stack_size(STACK_BYTES)
        .build()
        .context("cannot start threads; try a smaller --jobs")?;
    let mut results = Results {
        status: Status::Success,
        values: Vec::new(),
        failures: Vec::new(),
    };
    for error in &plan.search_errors {
        results.fail(String::new(), error, console);
    }

    console.progress(0, plan.jobs.len());
    let mut programs = Vec::from_iter(
        plan.jobs
            .iter()
            .filter_map(|job| job.membership.as_ref())
            .map(|it| &it.program),
    );
    programs.dedup_by(|a, b| Arc::ptr_eq(a, b));
    for program in programs {
        // After a panic the program has no result, and each of its files says so.
        let _ = catch_unwind(AssertUnwindSafe(|| {
            pool.install(|| program.analyse(&plan.jobs))
        }));
    }
    let is_abandoned = AtomicBool::new(false);
    let (sender, receiver) = mpsc::channel();
    pool.in_place_scope_fifo(|scope| {
        for (index, job) in plan.jobs.iter().enumerate() {
            let (sender, work, is_abandoned) = (sender.clone(), &work, &is_abandoned);
            scope.spawn_fifo(move |_| {
                if !is_abandoned.load(Ordering::Relaxed) {
                    let _ = sender.send((index, without_panic(job, work)));
                }
            });
        }
        drop(sender);
        let printed = results.print_in_order(&plan.jobs, &receiver, console);
        is_abandoned.store(true, Ordering::Relaxed);
        console.end_progress();
        printed
    })?;
    Ok(results)
}

/// The number of threads or provers to run when the user does not say.
pub(super) fn default_parallelism() -> NonZeroUsize {
    let cores = std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
    cores.min(MAX_DEFAULT_THREADS)
}

impl<T> Outcome<T> {
    pub fn new(value: T) -> Self {
        Self {
            output: Vec::new(),
            warnings: Vec::new(),
            errors: Vec::new(),
            status: Status::Success,
            value,
            unmatched_functions: Vec::new(),
        }
    }

    /// A successful outcome that carries the warnings about `file`.
    pub fn of_file(job: &Job, file: &AnalysedFile, value: T) -> Self {
        let warnings = file.warnings.iter().map(|warning| {
            let name = warning.header.clone().unwrap_or_else(|| job.name());
            format!("{name}:{}: {}", warning.line, warning.message)
        });
        Self {
            warnings: warnings.collect(),
            unmatched_functions: unmatched_functions(job, file).cloned().collect(),
            ..Self::new(value)
        }
    }
}

impl<T> Results<T> {
    /// False when every file failed, so that its error stays the only message.
    pub fn deserve_summary(&self) -> bool {
        !self.values.is_empty() || self.failures.is_empty()
    }

    fn print_in_order(
        &mut self,
        jobs: &[Job],
        finished: &mpsc::Receiver<(usize, Result<Outcome<T>>)>,
        console: &Console,
    ) -> Result<()> {
        let mut waiting = BTreeMap::new();
        let mut next = 0;
        let mut unmatched: BTreeMap<String, usize> = BTreeMap::new();
        for (index, outcome) in finished {
            waiting.insert(index, outcome);
            while let Some(outcome) = waiting.remove(&next) {
                match outcome {
                    Ok(outcome) => {
                        for name in &outcome.unmatched_functions {
                            *unmatched.entry(name.clone()).or_default() += 1;
                        }
                        self.succeed(outcome, console)?;
                    }
                    Err(error) => self.fail(jobs[next].name(), &error, console),
                }
                next += 1;
            }
            console.progress(next + waiting.len(), jobs.len());
        }
        for (name, _) in unmatched.iter().filter(|(_, files)| **files >= jobs.len()) {
            console.warning(&format!("no loop was found in `{name}`"));
        }
        Ok(())
    }

    fn succeed(&mut self, outcome: Outcome<T>, console: &Console) -> Result<()> {
        for warning in &outcome.warnings {
            console.warning(warning);
        }
        for error in &outcome.errors {
            console.error(error);
            self.status = Status::Error;
        }
        self.status = self.status.max(outcome.status);
        self.values.push(outcome.value);
        console.output(&outcome.output)
    }

    fn fail(&mut self, name: String, error: &anyhow::Error, console: &Console) {
        console.error(error);
        self.status = Status::Error;
        self.failures.push((name, format!("{error:#}")));
    }
}

fn thread_count(plan: &Plan) -> usize {
    let is_small = |job: &Job| {
        let metadata = job.path.as_ref().and_then(|path| path.metadata().ok());
        metadata.is_some_and(|metadata| metadata.len() <= SMALL_FILE_BYTES)
    };
    match (plan.threads, &plan.jobs[..]) {
        (Some(threads), _) => threads.get(),
        (None, [job]) if is_small(job) && job.membership.is_none() => 1,
        (None, _) => default_parallelism().get(),
    }
}

fn without_panic<T>(job: &Job, work: impl Fn(&Job) -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(|| work(job))).unwrap_or_else(|_| {
        Err(anyhow!(
            "{}: an internal error occurred, which is a bug in pilat-c; the file is unchanged",
            job.name()
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cli::arguments::Color;

    #[test]
    fn a_panic_costs_only_its_own_file() {
        let job = |name: &str| Job {
            path: Some(name.into()),
            ..Job::default()
        };
        let plan = Plan {
            jobs: vec![job("a.c"), job("b.c"), job("c.c")],
            search_errors: Vec::new(),
            is_one_named_file: false,
            threads: NonZeroUsize::new(2),
        };
        let results = run(&plan, &Console::new(Color::Never, true), |job| {
            assert_ne!(job.name(), "b.c");
            Ok(Outcome::new(job.name()))
        });
        let results = results.unwrap();
        assert_eq!(results.values, ["a.c", "c.c"]);
        assert_eq!(results.status, Status::Error);
        assert!(results.failures[0].1.starts_with("b.c: an internal error"));
    }
}
