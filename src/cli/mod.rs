//! The command line: arguments, files, diffs, reports and running Frama-C.

mod arguments;
mod batch;
mod commands;
mod console;
mod files;
mod options;
mod summary;
mod wp;

use std::process::ExitCode;

use anyhow::Result;

use self::arguments::{Arguments, Command};
use self::console::{ClosedPipe, Console};

/// Runs the `pilat-c` command on the arguments of this process.
pub fn run_command_line() -> ExitCode {
    let arguments = Arguments::from_process();
    let console = Console::new(arguments.color, arguments.quiet);
    let status = dispatch(&arguments.command, &console).unwrap_or_else(|error| {
        if !error.is::<ClosedPipe>() {
            console.error(&error);
        }
        Status::Error
    });
    ExitCode::from(status as u8)
}

/// How a run ended. The worst of its files decides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    #[default]
    Success = 0,
    /// A file would change, or something is not proved.
    Finding = 1,
    Error = 2,
}

impl Status {
    fn finding_if(has_finding: bool) -> Self {
        if has_finding {
            Self::Finding
        } else {
            Self::Success
        }
    }
}

fn dispatch(command: &Command, console: &Console) -> Result<Status> {
    match command {
        Command::Annotate(arguments) => commands::edit::annotate(arguments, console),
        Command::Strip(arguments) => commands::edit::strip(arguments, console),
        Command::Explain(arguments) => commands::explain::run(arguments, console),
        Command::Check(arguments) => commands::check::run(arguments, console),
        Command::Report(arguments) => commands::report::run(arguments, console),
        Command::Verify(arguments) => commands::verify::run(arguments, console),
        Command::Completions { shell } => commands::manual::completions(*shell, console),
        Command::Man => commands::manual::page(console),
    }
}
