//! `--ask-wp`: has WP decide the guesses that our checker could not.
//!
//! WP assumes all invariants while it proves one. So the guesses go in together, those that fail are
//! taken out, and the rest are tried again, until all that are left prove.

use std::ops::Range;

use anyhow::Result;

use super::{FramaC, Origin, Proof, Scope, Task};
use crate::cli::files::plan::Job;
use crate::confirmed;
use crate::pipeline::{AnalysedFile, Clause, Owner};

/// The second name of a guess while it is being tried, by which WP can be told to prove only those.
pub(super) const GUESS: &str = "pilat_guess";
const MAX_ROUNDS: usize = 5;

/// The steps that each prover gets for one goal, in its own unit. Each takes about a second.
const STEPS: [(&str, u64); 4] = [
    ("alt-ergo", 10_000),
    ("z3", 2_000_000),
    ("cvc5", 100_000),
    ("cvc4", 100_000),
];

/// The file with the guesses that WP proves, and a message for each function that gets none.
pub(in crate::cli) fn confirm(
    frama_c: &FramaC,
    job: &Job,
    mut file: AnalysedFile,
) -> Result<(AnalysedFile, Vec<String>)> {
    let mut messages = Vec::new();
    for loops in confirmed::functions(&file) {
        let own = &file.loops[loops.clone()];
        let is_settled = own
            .iter()
            .flat_map(|it| &it.findings.invariants)
            .any(|it| confirmed::is_confirmed(it));
        if is_settled || own.iter().all(|it| it.findings.unconfirmed.is_empty()) {
            continue;
        }
        let (line, function) = (own[0].line, own[0].findings.function.clone());
        let trial = Trial {
            frama_c,
            job,
            file: &file,
            loops: loops.clone(),
        };
        match trial.largest_proved_set()? {
            Ok(proved) => confirmed::record(&mut file, loops, &proved),
            Err(reason) => messages.push(format!(
                "{}:{line}: no guess for `{function}` is confirmed, because {reason}",
                job.name()
            )),
        }
    }
    Ok((file, messages))
}

/// The guesses, less those that only put another of them under a condition.
fn without_weaker_forms(guesses: &[String]) -> Vec<String> {
    let is_weaker = |guess: &String| {
        !guess.starts_with('\\')
            && guesses
                .iter()
                .any(|other| guess.ends_with(&format!(" ==> {other}")))
    };
    guesses
        .iter()
        .filter(|guess| !is_weaker(guess))
        .cloned()
        .collect()
}

/// The guesses for the loops of one function, a list for each.
type Guesses = Vec<Vec<String>>;

struct Trial<'t> {
    frama_c: &'t FramaC<'t>,
    job: &'t Job,
    file: &'t AnalysedFile,
    loops: Range<usize>,
}

impl Trial<'_> {
    fn largest_proved_set(&self) -> Result<Result<Guesses, String>> {
        let findings = || {
            self.file.loops[self.loops.clone()]
                .iter()
                .map(|it| &it.findings)
        };
        let mut guesses: Guesses = findings()
            .map(|it| [&it.supporting[..], &it.unconfirmed].concat())
            .collect();
        for _ in 0..MAX_ROUNDS {
            let Some(open) = self.open_origins(&guesses, Scope::Guesses)? else {
                return Ok(Err("WP did not finish".to_owned()));
            };
            let proved = self.without(&guesses, &open);
            if !findings()
                .zip(&proved)
                .any(|(own, proved)| own.unconfirmed.iter().any(|it| proved.contains(it)))
            {
                return Ok(Err("WP proves none of them".to_owned()));
            }
            if proved == guesses {
                // WP has also assumed the user's own invariants and assertions.
                return Ok(match self.open_origins(&guesses, Scope::Assumed)? {
                    Some(open) if !open.contains(&Origin::User) => Ok(guesses.iter().map(|own| without_weaker_forms(own)).collect()),
                    _ => Err("they would rest on an invariant or an assertion of yours that WP does not prove".to_owned()),
                });
            }
            guesses = proved;
        }
        Ok(Err(format!("some still failed after {MAX_ROUNDS} rounds")))
    }

    /// The origins of the goals that no prover proves in full. `None` if no run gave an answer.
    fn open_origins(&self, guesses: &Guesses, scope: Scope) -> Result<Option<Vec<Origin>>> {
        let mut file = self.file.clone();
        for (found, guesses) in file.loops[self.loops.clone()].iter_mut().zip(guesses) {
            found
                .findings
                .invariants
                .extend(guesses.iter().map(|guess| format!("{GUESS}: {guess}")));
        }
        let (rendered, function) = (
            file.render(self.job.comment_style),
            &file.loops[self.loops.start].findings.function,
        );
        let mut open: Option<Vec<(Origin, Option<usize>)>> = None;
        for name in &self.frama_c.provers.names {
            let Some(&(_, steps)) = STEPS
                .iter()
                .find(|pair| name.to_lowercase().starts_with(pair.0))
            else {
                continue;
            };
            let task = Task {
                job: self.job,
                file: &file,
                rendered: &rendered,
                companions: &[],
                scope,
                functions: std::slice::from_ref(function),
                steps: Some((name, steps)),
            };
            let Proof { goals, setbacks } = self.frama_c.prove(task)?;
            if !setbacks.is_empty() || (goals.is_empty() && scope == Scope::Guesses) {
                continue;
            }
            let failed = goals
                .iter()
                .filter(|goal| !goal.is_proved)
                .map(|goal| (goal.origin, goal.line));
            let still_open: Vec<_> = failed
                .filter(|goal| open.as_ref().is_none_or(|earlier| earlier.contains(goal)))
                .collect();
            if open.insert(still_open).is_empty() {
                break;
            }
        }
        Ok(open.map(|goals| goals.into_iter().map(|goal| goal.0).collect()))
    }

    fn without(&self, guesses: &Guesses, open: &[Origin]) -> Guesses {
        let mut kept = Guesses::new();
        for (index, own) in self.loops.clone().zip(guesses) {
            let first = self.file.loops[index].findings.invariants.len();
            let is_open = |at: usize| {
                open.contains(&Origin::Generated {
                    owner: Owner::Loop(index),
                    clause: Clause::Invariant(first + at),
                })
            };
            kept.push(
                (0..own.len())
                    .filter(|&at| !is_open(at))
                    .map(|at| own[at].clone())
                    .collect(),
            );
        }
        kept
    }
}
