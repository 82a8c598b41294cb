//! The commands and their flags, from which the help, the completions and the man page follow.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};

use super::options::Options;

/// Writes the ACSL loop annotations that Frama-C WP needs to prove C programs
#[derive(Debug, Parser)]
#[command(name = "pilat-c", version, after_help = EXIT_STATUS)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// When to use colour; auto means on a terminal, unless NO_COLOR is set
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    #[arg(help_heading = "Messages")]
    pub color: Color,
    /// Leave out the summary, warnings and the progress bar
    #[arg(short, long, global = true, help_heading = "Messages")]
    pub quiet: bool,
}

const EXIT_STATUS: &str = "Exit status: 0 on success; 1 when a file would change (--check, --diff) \
    or something is not proved (check, verify); 2 on an error.";

// The flags are defined only for the command that is run, which shortens the start. They are thus
// added last, and a doc comment on a group of flags would replace the command's own description.
#[derive(Debug, Subcommand)]
#[command(defer = true)]
pub(super) enum Command {
    /// Add loop invariants, loop assigns and loop variants to C files
    Annotate(Annotate),
    /// Remove everything that pilat-c wrote
    Strip(Strip),
    /// Show how the clauses of each loop were found, and why any are missing
    Explain(Explain),
    /// Check whether your own loop invariants hold, without running a prover
    Check(Check),
    /// List each loop with its clauses and what is missing
    Report(Report),
    /// Annotate a temporary copy of each file and prove it with Frama-C WP
    Verify(Verify),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Man,
}

#[derive(Debug, Args)]
pub(super) struct Annotate {
    #[command(flatten)]
    pub inputs: Inputs,
    #[command(flatten)]
    pub destination: Destination,
    #[command(flatten)]
    pub analysis: Analysis,
    /// Keep only the clauses that Frama-C WP proves
    #[arg(long, help_heading = "WP")]
    pub proved_only: bool,
    /// Let Frama-C WP decide the guesses that pilat-c cannot, and keep those that it proves
    #[arg(long, help_heading = "WP")]
    pub ask_wp: bool,
    #[command(flatten)]
    pub wp: Wp,
}

#[derive(Debug, Args)]
pub(super) struct Strip {
    #[command(flatten)]
    pub inputs: Inputs,
    #[command(flatten)]
    pub destination: Destination,
    #[command(flatten)]
    pub config: ConfigChoice,
}

#[derive(Debug, Args)]
pub(super) struct Explain {
    /// A C file, and the line of one loop's keyword
    #[arg(value_name = "FILE[:LINE]", value_hint = clap::ValueHint::FilePath)]
    pub place: PathBuf,
    #[command(flatten)]
    pub analysis: Analysis,
}

#[derive(Debug, Args)]
pub(super) struct Check {
    #[command(flatten)]
    pub inputs: Inputs,
    #[command(flatten)]
    pub analysis: Analysis,
}

#[derive(Debug, Args)]
pub(super) struct Report {
    #[command(flatten)]
    pub inputs: Inputs,
    /// The form of the report
    #[arg(long, default_value = "text")]
    pub format: Format,
    #[command(flatten)]
    pub analysis: Analysis,
}

#[derive(Debug, Args)]
pub(super) struct Verify {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Further options for Frama-C, such as -warn-unsigned-overflow
    #[arg(last = true, value_name = "FRAMA_C_OPTION")]
    pub passed_through: Vec<OsString>,
    #[command(flatten)]
    pub analysis: Analysis,
    #[command(flatten)]
    pub wp: Wp,
}

// Which files to work on.
#[derive(Debug, Default, Args)]
pub(super) struct Inputs {
    /// C files, folders to search for *.c, or - for standard input
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Leave out what matches this .gitignore pattern when searching folders
    #[arg(long, value_name = "PATTERN")]
    pub exclude: Vec<String>,
    /// The number of threads [default: one for each core, up to 8]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
}

// Where an edited file goes; standard output when nothing is chosen.
#[derive(Debug, Args)]
#[group(multiple = false)]
#[command(next_help_heading = "Output")]
pub(super) struct Destination {
    /// Write the result to FILE instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Replace each file that changes
    #[arg(short, long)]
    pub in_place: bool,
    /// Print a unified diff; exit 1 if there is a change
    #[arg(long)]
    pub diff: bool,
    /// Write nothing, and name each place that would change; exit 1 if there is one
    #[arg(long)]
    pub check: bool,
}

// The options that decide what is found in a file.
#[derive(Debug, Default, Args)]
pub(super) struct Analysis {
    #[command(flatten)]
    pub options: Options,
    /// Analyse the files as one program, so that a contract in one counts in the others
    #[arg(long, help_heading = "Inference")]
    pub whole_program: bool,
    /// The preprocessor to run, such as "clang -E"
    #[arg(long, value_name = "COMMAND", help_heading = "Preprocessing")]
    pub cpp: Option<String>,
    #[command(flatten)]
    pub config: ConfigChoice,
}

#[derive(Clone, Debug, Default, Args)]
#[group(multiple = false)]
#[command(next_help_heading = "Configuration")]
pub(super) struct ConfigChoice {
    /// Read options from FILE instead of the nearest pilat-c.toml
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Read no pilat-c.toml
    #[arg(long)]
    pub no_config: bool,
}

// How Frama-C is run.
#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "WP")]
pub(super) struct Wp {
    /// The provers, as Why3 names them; `none` leaves only WP's own simplifier
    /// [default: those of Alt-Ergo, Z3, CVC5 and CVC4 that Why3 has]
    #[arg(long, value_name = "LIST")]
    pub provers: Option<String>,
    /// The time that a prover has for one goal
    #[arg(long, value_name = "SECONDS", default_value_t = 10)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    pub timeout: u32,
    /// The time that WP has for one function [default: 12 times --timeout, and at least 120]
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u32).range(1..))]
    pub function_timeout: Option<u32>,
    /// The time for the whole run, after which the remaining functions count as unproved
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u32).range(1..))]
    pub time_budget: Option<u32>,
    /// Keep verdicts for later runs in DIR [default: ~/.cache/pilat-c]
    #[arg(long, value_name = "DIR")]
    pub cache_dir: Option<PathBuf>,
    /// Neither use nor keep the verdicts of other runs
    #[arg(long, conflicts_with = "cache_dir")]
    pub no_cache: bool,
    /// A further option for Frama-C; one that starts with -wp- can also stand alone
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true)]
    pub frama_c_option: Vec<OsString>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Color {
    Auto,
    Always,
    Never,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
    Sarif,
}

impl Arguments {
    /// Parses the arguments of this process. On a mistake or `--help`, prints and exits.
    pub fn from_process() -> Self {
        let matches = Self::command().get_matches_from(wrap_wp_options(std::env::args_os()));
        let mut arguments = Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        if let Some(analysis) = arguments.command.analysis()
            && let Some((_, matches)) = matches.subcommand()
        {
            analysis.options.drop_cancelled_definitions(matches);
        }
        arguments
    }
}

impl Command {
    fn analysis(&mut self) -> Option<&mut Analysis> {
        match self {
            Self::Annotate(Annotate { analysis, .. })
            | Self::Explain(Explain { analysis, .. })
            | Self::Check(Check { analysis, .. })
            | Self::Report(Report { analysis, .. })
            | Self::Verify(Verify { analysis, .. }) => Some(analysis),
            Self::Strip(_) | Self::Completions { .. } | Self::Man => None,
        }
    }
}

/// Turns a bare `-wp-rte` or `-wp-timeout 5` into `--frama-c-option`, which clap can read.
fn wrap_wp_options(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    const FLAG: &str = "--frama-c-option";
    let mut arguments = arguments.peekable();
    let mut wrapped: Vec<OsString> = Vec::new();
    while let Some(argument) = arguments.next_if(|argument| argument != "--") {
        let is_wrapped = wrapped.last().is_some_and(|last| last == FLAG);
        if is_wrapped || !argument.as_encoded_bytes().starts_with(b"-wp-") {
            wrapped.push(argument);
            continue;
        }
        wrapped.extend([FLAG.into(), argument]);
        let is_value = |next: &OsString| {
            let bytes = next.as_encoded_bytes();
            !(bytes.starts_with(b"-") || bytes.ends_with(b".c") || Path::new(next).is_dir())
        };
        if let Some(value) = arguments.next_if(is_value) {
            wrapped.extend([FLAG.into(), value]);
        }
    }
    wrapped.extend(arguments);
    wrapped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_definition_is_consistent() {
        Arguments::command().debug_assert();
    }

    #[test]
    fn no_group_of_flags_replaces_the_description_of_a_command() {
        let description = |command: &clap::Command| command.get_about().map(ToString::to_string);
        for listed in Arguments::command().get_subcommands() {
            let mut with_flags = listed.clone();
            with_flags.build();
            assert_eq!(description(&with_flags), description(listed));
        }
    }

    #[test]
    fn bare_wp_options_are_wrapped_with_their_values() {
        let given = "verify -wp-rte a.c -wp-steps 9 -- -wp-print".split(' ');
        let wrapped = wrap_wp_options(given.map(OsString::from)).join(" ".as_ref());
        assert_eq!(
            wrapped,
            "verify --frama-c-option -wp-rte a.c --frama-c-option -wp-steps \
             --frama-c-option 9 -- -wp-print"
        );
    }
}
