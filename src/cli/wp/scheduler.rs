//! Shares the cores between runs of Frama-C, over all files, so that time-outs stay fair.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, PoisonError};
use std::{panic, thread};

use anyhow::{Context, Result};

/// Provers race for a goal. If they took turns, one would use up its time before the next starts.
const MIN_PROVERS_AT_ONCE: usize = 2;

pub(super) struct Scheduler {
    cores: usize,
    files: usize,
    idle_cores: Mutex<usize>,
    core_was_freed: Condvar,
}

/// The use of one core.
struct Turn<'a>(&'a Scheduler);

impl Scheduler {
    pub fn new(cores: usize, files: usize) -> Self {
        Self {
            cores,
            files,
            idle_cores: Mutex::new(cores),
            core_was_freed: Condvar::new(),
        }
    }

    /// How many provers each run may start at once, when a file takes that many `runs`.
    pub fn provers_for(&self, runs: usize) -> usize {
        (self.cores / (runs * self.files).max(1)).max(MIN_PROVERS_AT_ONCE)
    }

    /// Waits for an idle core, and then does `work`.
    pub fn in_turn<T>(&self, work: impl FnOnce() -> T) -> T {
        let idle = self.idle_cores.lock();
        let idle = idle.and_then(|idle| self.core_was_freed.wait_while(idle, |idle| *idle == 0));
        *idle.unwrap_or_else(PoisonError::into_inner) -= 1;
        let _turn = Turn(self);
        work()
    }

    /// The results of `work` in the order of `items`. After an error, no further item is started.
    pub fn map<T: Sync, R: Send>(
        &self,
        items: &[T],
        work: impl Fn(usize, &T) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let next = AtomicUsize::new(0);
        let work_on_next = || {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let result = work(index, items.get(index)?);
            if result.is_err() {
                next.store(items.len(), Ordering::Relaxed);
            }
            Some((index, result))
        };
        let worker = || Vec::from_iter(std::iter::from_fn(|| self.in_turn(work_on_next)));
        thread::scope(|scope| {
            let mut workers = Vec::new();
            for _ in 0..self.cores.min(items.len()) {
                let started = thread::Builder::new().spawn_scoped(scope, worker);
                workers.push(started.context("cannot start threads; try a smaller --jobs")?);
            }
            let mut results = Vec::new();
            for worker in workers {
                let joined = worker.join();
                results.extend(joined.unwrap_or_else(|cause| panic::resume_unwind(cause)));
            }
            results.sort_by_key(|(index, _)| *index);
            results.into_iter().map(|(_, result)| result).collect()
        })
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        let idle = self.0.idle_cores.lock();
        *idle.unwrap_or_else(PoisonError::into_inner) += 1;
        self.0.core_was_freed.notify_one();
    }
}
