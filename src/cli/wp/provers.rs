//! Chooses the provers: those that the user names, or else those that Why3 has.

use std::process::{Command, Stdio};

use anyhow::{Result, ensure};

use super::{INSTALL, find_program};

/// The provers that are used when they are there, in the order in which WP starts them.
const KNOWN: [&str; 4] = ["alt-ergo", "z3", "cvc5", "cvc4"];

/// With `none`, WP gives no verdicts at all. `qed` names its own simplifier, and starts no prover.
const SIMPLIFIER: &str = "qed";

pub(super) struct Provers {
    /// As WP's `-wp-prover` takes them.
    pub names: Vec<String>,
    /// Why3's list of provers, with their versions.
    pub listing: String,
}

impl Provers {
    pub fn choose(requested: Option<&str>) -> Result<Self> {
        let listing = why3_listing();
        let mut names = match requested {
            Some(list) => list.split(',').map(name_for_wp).collect(),
            None => listed(&listing),
        };
        if names.is_empty() {
            // The newest releases of Frama-C need no configuration of Why3, and search the `PATH`.
            names.extend(KNOWN.iter().filter(|name| find_program(name).is_some()));
        }
        ensure!(
            !names.is_empty(),
            "none of Alt-Ergo, Z3, CVC5 and CVC4 is installed; to get a prover, {INSTALL}"
        );
        Ok(Self {
            names: names.into_iter().map(str::to_owned).collect(),
            listing,
        })
    }

    /// False if one of them reads proofs from files, as `script` and `coq` do.
    pub fn are_automatic(&self) -> bool {
        self.names.iter().all(|name| {
            let family = name.split(':').next().unwrap_or(name).to_lowercase();
            family == SIMPLIFIER || KNOWN.contains(&family.as_str())
        })
    }
}

fn name_for_wp(name: &str) -> &str {
    let name = name.trim();
    if name.is_empty() || name.eq_ignore_ascii_case("none") {
        SIMPLIFIER
    } else {
        name
    }
}

/// Empty if Why3 is missing or has no configuration.
fn why3_listing() -> String {
    let mut command = Command::new("why3");
    command
        .args(["config", "list-provers"])
        .stdin(Stdio::null());
    match command.output() {
        Ok(ended) if ended.status.success() => String::from_utf8_lossy(&ended.stdout).into_owned(),
        _ => String::new(),
    }
}

/// The known provers in lines such as `Alt-Ergo 2.6.0`. A third word marks a variant of one.
fn listed(listing: &str) -> Vec<&'static str> {
    let is_listed = |known: &&str| {
        listing.lines().any(|line| {
            let words: Vec<&str> = line.split_whitespace().collect();
            matches!(words[..], [name, _version] if name.eq_ignore_ascii_case(known))
        })
    };
    KNOWN.into_iter().filter(is_listed).collect()
}
