//! Judges annotated C by running it: each printed clause is evaluated exactly at each loop head.
//!
//! Nothing here shares code with the product. A run counts up to its first undefined behaviour,
//! its first false precondition or `pilat_assumed` assertion, or the end of its fuel.

mod accesses;
mod acsl;
mod annotations;
mod driver;
mod evaluate;
mod instrument;
mod judge;
mod logic;
mod memory;
mod value;

use std::collections::BTreeMap;

pub use self::annotations::Kind;
pub use self::memory::RECORD_DEFINITIONS;
use crate::support::{Finished, Project};

/// What the runs of one file showed.
#[derive(Default)]
pub struct Evidence {
    /// At most one for each function.
    pub violations: Vec<Violation>,
    /// The clauses of each kind that were evaluated after at least one iteration.
    pub exercised: BTreeMap<Kind, usize>,
    pub loop_heads: usize,
}

/// A clause that is false, or that cannot be read or evaluated.
pub struct Violation {
    pub function: String,
    pub message: String,
}

/// Calls each function of `annotated` that has a loop, `runs` times, on arguments that are
/// random but follow from its name.
pub fn run(annotated: &str, runs: usize) -> Result<Evidence, String> {
    let exposed = annotations::expose(&format!("{annotated}{}", logic::LIBRARY));
    let project = Project::with(&[("annotated.c", &exposed)]);
    let source = succeed(&project, "gcc -E -P annotated.c")?.stdout;
    let program = instrument::instrument(&source)?;
    project.write("probed.c", driver::complete(&program, runs));
    succeed(
        &project,
        "gcc -std=gnu11 -O0 -w -fstack-reuse=none -fsanitize=signed-integer-overflow,integer-divide-by-zero,shift \
         -fsanitize-undefined-trap-on-error -ftrack-macro-expansion=0 probed.c -o probed",
    )?;
    succeed(&project, "./probed >trace")?;
    Ok(judge::judge(&program, &project.read_bytes("trace")))
}

impl Evidence {
    pub fn add(&mut self, other: Self) {
        self.violations.extend(other.violations);
        self.loop_heads += other.loop_heads;
        for (kind, count) in other.exercised {
            *self.exercised.entry(kind).or_default() += count;
        }
    }

    pub fn count(&self, kind: Kind) -> usize {
        self.exercised.get(&kind).copied().unwrap_or(0)
    }
}

fn succeed(project: &Project, script: &str) -> Result<Finished, String> {
    let finished = project.shell(script);
    match finished.status {
        Some(0) => Ok(finished),
        _ => Err(finished.to_string()),
    }
}
