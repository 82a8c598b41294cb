//! Asks the real Frama-C for its verdict, without the help of `pilat-c verify`.

use std::path::Path;
use std::process::Command;

use super::Finished;

/// Many times what the slowest goal needs, so that a busy machine changes no verdict.
const SECONDS_PER_GOAL: &str = "60";

/// Selects the clauses that `pilat-c` writes. WP does not see the name on a variant.
pub const GENERATED_CLAUSES: &str = "-wp-prop=pilat,@variant";

/// The version of the installed Frama-C.
pub fn release() -> String {
    let finished =
        Finished::run(Command::new("frama-c").args(["-no-autoload-plugins", "-version"]));
    assert_eq!(finished.status, Some(0), "{finished}");
    finished.stdout.trim().to_owned()
}

/// Checks that Frama-C parses and types `file`.
pub fn accepts(file: &Path, options: &[String]) -> Result<(), String> {
    run(file, options, &["-no-autoload-plugins"]).map(drop)
}

/// The same as [`proves`], but first with CVC4 alone on whole goals, which settles most files in
/// less than half the time.
pub fn proves_cheaply_if_it_can(file: &Path, options: &[String]) -> Result<(), String> {
    let cheap = ["-wp-no-split", "-wp-prover=-z3", "-wp-timeout=1"].map(str::to_owned);
    proves(file, &[options, &cheap].concat()).or_else(|_| proves(file, options))
}

/// Checks that `file` has goals, and that WP proves all but the `pilat_assumed` assertions.
pub fn proves(file: &Path, options: &[String]) -> Result<(), String> {
    // Loading all the plug-ins would take a quarter of the time.
    let wp = [
        "-no-autoload-plugins",
        "-load-module=wp,variadic",
        "-wp",
        "-wp-split",
        "-wp-prover=z3,cvc4",
        "-wp-par=2",
        "-wp-timeout",
        SECONDS_PER_GOAL,
    ];
    // If WP meets an exclusion before any selection, it starts from all properties.
    let options = [options, &["-wp-prop=-pilat_assumed".to_owned()]].concat();
    let log = run(file, &options, &wp)?;
    let totals = log
        .lines()
        .find_map(|line| line.strip_prefix("[wp] Proved goals:"));
    match totals.and_then(|totals| totals.split_once('/')) {
        _ if log.contains("No goal generated") => Err(format!(
            "{} has no goal, so WP checks nothing",
            file.display()
        )),
        Some((proved, all)) if proved.trim() == all.trim() => Ok(()),
        _ => {
            let news: Vec<_> = log
                .lines()
                .filter(|line| !line.contains(": Valid"))
                .collect();
            Err(format!(
                "WP does not prove {}:\n{}",
                file.display(),
                news.join("\n")
            ))
        }
    }
}

fn run(file: &Path, options: &[String], action: &[&str]) -> Result<String, String> {
    let finished = Finished::run(Command::new("frama-c").arg(file).args(action).args(options));
    match finished.status {
        Some(0) => Ok(finished.stdout),
        _ => Err(format!("Frama-C rejects the file: {finished}")),
    }
}
