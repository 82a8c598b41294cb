//! Temporary files, folders and processes that go away even when the run is interrupted.

use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::{fs, io, thread};

use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;

static IN_USE: Mutex<InUse> = Mutex::new(InUse {
    paths: Vec::new(),
    children: Vec::new(),
});

struct InUse {
    paths: Vec<PathBuf>,
    children: Vec<Child>,
}

/// A file or folder of `tempfile` that is also removed when a signal ends the process.
pub(in crate::cli) struct Temporary<T> {
    pub inner: T,
    _registration: Registration,
}

struct Registration(PathBuf);

/// A child process that is killed when this value is dropped, or when a signal ends the process.
pub(in crate::cli) struct Process {
    id: u32,
}

impl<T: AsRef<Path>> Temporary<T> {
    pub fn new(create: impl FnOnce() -> io::Result<T>) -> io::Result<Self> {
        let mut in_use = in_use();
        let inner = create()?;
        in_use.paths.push(inner.as_ref().to_owned());
        Ok(Self {
            _registration: Registration(inner.as_ref().to_owned()),
            inner,
        })
    }
}

impl Drop for Registration {
    fn drop(&mut self) {
        in_use().paths.retain(|path| *path != self.0);
    }
}

impl Process {
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        let mut in_use = in_use();
        let child = command.spawn()?;
        let id = child.id();
        in_use.children.push(child);
        Ok(Self { id })
    }

    pub fn try_wait(&self) -> io::Result<Option<ExitStatus>> {
        let children = &mut in_use().children;
        let child = children.iter_mut().find(|child| child.id() == self.id);
        child.ok_or(io::ErrorKind::NotFound)?.try_wait()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let children = &mut in_use().children;
        for mut child in children.extract_if(.., |child| child.id() == self.id) {
            end(&mut child);
        }
    }
}

/// Does nothing to a child that has ended.
fn end(child: &mut Child) {
    let _ = child.kill().and_then(|()| child.wait());
}

fn in_use() -> MutexGuard<'static, InUse> {
    static WATCH: Once = Once::new();
    WATCH.call_once(watch_signals);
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
            let mut in_use = in_use();
            for child in &mut in_use.children {
                end(child);
            }
            for path in &in_use.paths {
                let _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
            }
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    let _ = wait_for_start.recv();
}
