//! Temporary files and folders that go away even when the run is interrupted.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::{fs, io, thread};

use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;

static IN_USE: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// A file or folder of `tempfile` that is also removed when a signal ends the process.
pub(in crate::cli) struct Temporary<T> {
    pub inner: T,
    _registration: Registration,
}

impl<T: AsRef<Path>> Temporary<T> {
    pub fn new(create: impl FnOnce() -> io::Result<T>) -> io::Result<Self> {
        static WATCH: Once = Once::new();
        WATCH.call_once(watch_signals);
        let mut paths = in_use();
        let inner = create()?;
        paths.push(inner.as_ref().to_owned());
        Ok(Self {
            _registration: Registration(inner.as_ref().to_owned()),
            inner,
        })
    }
}

struct Registration(PathBuf);

impl Drop for Registration {
    fn drop(&mut self) {
        in_use().retain(|path| *path != self.0);
    }
}

fn in_use() -> MutexGuard<'static, Vec<PathBuf>> {
    IN_USE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// If the watcher cannot start, signals keep their usual effect and only litter is at stake.
fn watch_signals() {
    let (started, wait_for_start) = std::sync::mpsc::channel::<()>();
    let _ = thread::Builder::new().spawn(move || {
        let Ok(mut signals) = Signals::new([SIGINT, SIGTERM, SIGXFSZ]) else {
            return;
        };
        drop(started);
        // With SIGXFSZ caught, a write past the size limit fails like one to a full disk.
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            let paths = in_use();
            for path in paths.iter() {
                let _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
            }
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    let _ = wait_for_start.recv();
}
