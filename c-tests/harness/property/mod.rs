//! The seeded property test: no clause that is printed for a generated function is ever false.
//!
//! `PILAT_CASES` is the number of functions, and `PILAT_SEED` the seed of the first.

mod generator;
mod planted;
mod templates;

use rayon::prelude::*;

use crate::execution::{self, Evidence, Kind};
use crate::support::{Finished, Project};

const DEFAULT_CASES: u64 = 600;
const CASES_PER_FILE: u64 = 50;
const RUNS_PER_CASE: usize = 20;
const FAILURES_SHOWN: usize = 10;

/// Consecutive files take these options in turn.
const OPTIONS: [&str; 6] = [
    "",
    "--constants at",
    "",
    "--assume exact-division,no-wrap",
    "--comment-style block",
    "--degree 2",
];

/// The fewest clauses of each kind that 1,000 functions must give. Each is about half the yield.
const EXPECTED_PER_THOUSAND: [(Kind, u64); 11] = [
    (Kind::Equality, 550),
    (Kind::Bound, 1150),
    (Kind::Congruence, 40),
    (Kind::CaseSplit, 250),
    (Kind::EntryValue, 380),
    (Kind::GhostConstant, 160),
    (Kind::PointerInvariant, 110),
    (Kind::Variant, 440),
    (Kind::Assigns, 700),
    (Kind::AssignsRange, 100),
    (Kind::Assumption, 30),
];

#[test]
fn no_generated_loop_gets_a_false_clause() {
    let first = number_from_environment("PILAT_SEED").unwrap_or(0);
    let cases = number_from_environment("PILAT_CASES").unwrap_or(DEFAULT_CASES);
    let mut total = Evidence::default();
    let files = Vec::from_iter((first..first + cases).step_by(CASES_PER_FILE as usize));
    let per_file = files.par_iter().with_max_len(1).map(|&start| {
        let seeds = start..(start + CASES_PER_FILE).min(first + cases);
        let options = OPTIONS[(start / CASES_PER_FILE) as usize % OPTIONS.len()];
        check_file(seeds.map(generator::function).collect(), options, start)
    });
    for evidence in per_file.collect::<Vec<_>>() {
        total.add(evidence);
    }

    println!(
        "{cases} functions, {} loop heads, {:?}",
        total.loop_heads, total.exercised
    );
    for violation in total.violations.iter().take(FAILURES_SHOWN) {
        println!("\n{}", violation.message);
    }
    let failed = Vec::from_iter(total.violations.iter().map(|violation| &violation.function));
    assert!(
        failed.is_empty(),
        "{} functions fail: {failed:?}",
        failed.len()
    );
    // A few cases, as when one failure is run again, need not hold every kind.
    if cases >= DEFAULT_CASES {
        for (kind, per_thousand) in EXPECTED_PER_THOUSAND {
            let count = total.count(kind) as u64;
            assert!(
                1000 * count >= per_thousand * cases,
                "only {count} of {kind:?} were evaluated"
            );
        }
    }
}

fn check_file(functions: Vec<String>, options: &str, seed: u64) -> Evidence {
    let annotated = annotate(&generator::file(&functions), options).unwrap_or_else(|whole_file| {
        for alone in functions.chunks(1).map(generator::file) {
            if let Err(finished) = annotate(&alone, options) {
                panic!("{finished}\n{alone}");
            }
        }
        panic!("{whole_file}")
    });
    let evidence = execution::run(&annotated, RUNS_PER_CASE);
    let mut evidence = evidence.unwrap_or_else(|error| panic!("from seed {seed}: {error}"));
    for violation in &mut evidence.violations {
        let heading = format!("int {}(", violation.function);
        let function = annotated
            .split("\n\n")
            .find(|text| text.contains(&heading))
            .unwrap();
        violation.message = format!("// options: {options}\n{function}\n{}", violation.message);
    }
    evidence
}

/// A warning counts as a failure, for it means that a function was passed over.
fn annotate(source: &str, options: &str) -> Result<String, Finished> {
    let project = Project::with(&[("cases.c", source)]);
    let finished = project.pilat(&format!("annotate --no-config --jobs 1 {options} cases.c"));
    if finished.status == Some(0) && !finished.stderr.contains("warning:") {
        Ok(finished.stdout)
    } else {
        Err(finished)
    }
}

fn number_from_environment(name: &str) -> Option<u64> {
    let text = std::env::var(name).ok()?;
    Some(
        text.parse()
            .unwrap_or_else(|_| panic!("{name} is not a number")),
    )
}
