//! Standard output and standard error: colour, the progress bar, and writes that may fail.

use std::fmt;
use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use anstyle::{AnsiColor, Style};
use anyhow::{Result, anyhow};
use indicatif::{ProgressBar, ProgressStyle};

use super::arguments::Color;

/// A run that ends sooner shows no progress bar.
const PROGRESS_DELAY: Duration = Duration::from_millis(300);

/// Where no bar can be shown, as in the log of a CI job, a line tells of progress this often.
const ACTIVITY_INTERVAL: Duration = Duration::from_secs(30);

pub(super) struct Console {
    color: Color,
    quiet: bool,
    started: Instant,
    progress: Mutex<Progress>,
}

#[derive(Default)]
struct Progress {
    files_done: usize,
    files: usize,
    bar: Option<ProgressBar>,
    last_activity_line: Option<Instant>,
}

/// The reader of standard output has gone, as `head` does. That ends the run without a message.
#[derive(Debug)]
pub(super) struct ClosedPipe;

impl Console {
    pub fn new(color: Color, quiet: bool) -> Self {
        Self {
            color,
            quiet,
            started: Instant::now(),
            progress: Mutex::default(),
        }
    }

    pub fn output(&self, bytes: &[u8]) -> Result<()> {
        if bytes.is_empty() {
            return Ok(());
        }
        let written = self.without_progress_bar(|| {
            let mut stdout = io::stdout().lock();
            stdout.write_all(bytes).and_then(|()| stdout.flush())
        });
        written.map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => anyhow!(ClosedPipe),
            _ => anyhow!(error).context("cannot write to standard output"),
        })
    }

    pub fn output_is_colored(&self) -> bool {
        self.colors(&io::stdout())
    }

    pub fn error(&self, error: &anyhow::Error) {
        let style = AnsiColor::Red.on_default().bold();
        self.message(style, "error", &format!("{error:#}"));
    }

    pub fn warning(&self, text: &str) {
        if !self.quiet {
            self.message(AnsiColor::Yellow.on_default().bold(), "warning", text);
        }
    }

    pub fn summary(&self, text: &str) {
        if !self.quiet {
            self.message(Style::new().bold(), "pilat-c", text);
        }
    }

    /// Shows a bar on a terminal once the run has lasted a while.
    pub fn progress(&self, files_done: usize, files: usize) {
        let mut progress = self.lock_progress();
        (progress.files_done, progress.files) = (files_done, files);
        self.update_bar(&mut progress);
    }

    /// Says what a long run is working on.
    pub fn activity(&self, text: &str) {
        let mut progress = self.lock_progress();
        self.update_bar(&mut progress);
        if let Some(bar) = &progress.bar {
            bar.set_message(printable(text));
        } else if progress
            .last_activity_line
            .unwrap_or(self.started)
            .elapsed()
            > ACTIVITY_INTERVAL
        {
            progress.last_activity_line = Some(Instant::now());
            drop(progress);
            self.summary(text);
        }
    }

    pub fn end_progress(&self) {
        if let Some(bar) = std::mem::take(&mut *self.lock_progress()).bar {
            bar.finish_and_clear();
        }
    }

    fn update_bar(&self, progress: &mut Progress) {
        const TEMPLATE: &str = "{bar:24} {pos}/{len} files  {wide_msg}";
        if progress.bar.is_none()
            && progress.files_done < progress.files
            && !self.quiet
            && self.started.elapsed() > PROGRESS_DELAY
            && io::stderr().is_terminal()
            && let Ok(style) = ProgressStyle::with_template(TEMPLATE)
        {
            progress.bar = Some(ProgressBar::new(progress.files as u64).with_style(style));
        }
        if let Some(bar) = &progress.bar {
            bar.set_position(progress.files_done as u64);
        }
    }

    fn lock_progress(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn message(&self, style: Style, label: &str, text: &str) {
        let is_colored = self.colors(&io::stderr());
        let style = if is_colored { style } else { Style::new() };
        let lines: Vec<_> = text.lines().map(printable).collect();
        let message = format!("{style}{label}:{style:#} {}\n", lines.join("\n  "));
        // There is nowhere left to report a failure of standard error.
        let _ = self.without_progress_bar(|| io::stderr().write_all(message.as_bytes()));
    }

    fn colors(&self, stream: &impl IsTerminal) -> bool {
        match self.color {
            Color::Always => true,
            Color::Never => false,
            Color::Auto => {
                stream.is_terminal()
                    && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
                    && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
            }
        }
    }

    fn without_progress_bar<T>(&self, write: impl FnOnce() -> T) -> T {
        let bar = self.lock_progress().bar.clone();
        match bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

/// Lines for standard output, in which text from the user's files cannot steer the terminal.
#[derive(Default)]
pub(super) struct Lines(String);

impl Lines {
    pub fn push(&mut self, line: impl AsRef<str>) {
        self.0 += &printable(line.as_ref());
        self.0.push('\n');
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.0.into_bytes()
    }
}

/// A number with its noun, such as `1 loop` or `3 loops`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl fmt::Display for ClosedPipe {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("standard output is closed")
    }
}

/// Escapes control characters, and those that change the direction of text.
fn printable(line: &str) -> String {
    let mut escaped = String::with_capacity(line.len());
    for c in line.chars() {
        let reorders = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if (c.is_control() && c != '\t') || reorders {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    escaped
}
