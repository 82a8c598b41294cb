//! Annotates the functions of one generator, a file at a time, and judges the clauses.

use std::path::Path;

use rayon::prelude::*;

use crate::execution::{self, Evidence, Kind, RECORD_DEFINITIONS};
use crate::support::{Finished, Project, frama_c, number_from_environment};

pub const CASES_PER_FILE: u64 = 50;
pub const RUNS_PER_CASE: usize = 20;

/// What follows this line in a generated text goes into a second file of the same program.
pub const SECOND_FILE: &str = "/* The second file. */\n";

/// A generator of functions, with what its files need and what they must yield.
pub struct Family {
    pub prelude: &'static [&'static str],
    pub second_prelude: &'static str,
    /// Definitions, for the evaluator alone, of what the prelude gives by axioms.
    pub models: &'static str,
    /// The function `case<seed>`, which depends on the seed alone.
    pub function: fn(u64) -> String,
    pub default_cases: u64,
    /// Consecutive files take these options in turn.
    pub options: &'static [&'static str],
    /// The fewest clauses of each kind that 1,000 functions must give. Each is about half the yield.
    pub expected_per_thousand: &'static [(Kind, u64)],
}

impl Family {
    pub fn check(&self) {
        let first = number_from_environment("PILAT_SEED").unwrap_or(0);
        let cases = number_from_environment("PILAT_CASES").unwrap_or(self.default_cases);
        let files = Vec::from_iter((first..first + cases).step_by(CASES_PER_FILE as usize));
        let per_file = files.par_iter().with_max_len(1).map(|&start| {
            let seeds = start..(start + CASES_PER_FILE).min(first + cases);
            let options = self.options[(start / CASES_PER_FILE) as usize % self.options.len()];
            let evidence = self.check_file(seeds.map(self.function).collect(), options, start);
            for violation in &evidence.violations {
                println!("\n{}", violation.message);
            }
            evidence
        });
        let mut total = Evidence::default();
        for evidence in per_file.collect::<Vec<_>>() {
            total.add(evidence);
        }

        let (heads, exercised) = (total.loop_heads, &total.exercised);
        println!("{cases} functions, {heads} loop heads, {exercised:?}");
        let failed = Vec::from_iter(total.violations.iter().map(|violation| &violation.function));
        assert!(failed.is_empty(), "{} fail: {failed:?}", failed.len());
        // A few cases, as when one failure is run again, need not hold every kind.
        if cases >= self.default_cases {
            for &(kind, per_thousand) in self.expected_per_thousand {
                let count = total.count(kind) as u64;
                let is_enough = 1000 * count >= per_thousand * cases;
                assert!(is_enough, "only {count} of {kind:?} were evaluated");
            }
        }
    }

    /// A whole program that holds `functions`.
    pub fn file(&self, functions: &[String]) -> String {
        let records = RECORD_DEFINITIONS.join("\n");
        let mut first = format!("{records}\n{}", self.prelude.concat());
        let mut second = String::new();
        for function in functions {
            let (own, other) = function.split_once(SECOND_FILE).unwrap_or((function, ""));
            first += &format!("\n{own}");
            second += other;
        }
        if second.is_empty() {
            return first;
        }
        format!(
            "{first}\n{SECOND_FILE}{records}\n{}\n{second}",
            self.second_prelude
        )
    }

    fn check_file(&self, functions: Vec<String>, options: &str, seed: u64) -> Evidence {
        let annotated = annotate(&self.file(&functions), options).unwrap_or_else(|whole_file| {
            for alone in functions.chunks(1) {
                if let Err(finished) = annotate(&self.file(alone), options) {
                    panic!("{finished}\n{}", alone[0]);
                }
            }
            panic!("{whole_file}")
        });
        keep(seed, &annotated);
        let evidence = execution::run(&format!("{annotated}{}", self.models), RUNS_PER_CASE);
        let mut evidence = evidence.unwrap_or_else(|error| panic!("from seed {seed}: {error}"));
        for violation in &mut evidence.violations {
            let heading = format!(" {}(", violation.function);
            let mut paragraphs = annotated.split("\n\n");
            let is_definition = |line: &str| {
                line.contains(&heading) && line.ends_with(") {") && !line.starts_with(' ')
            };
            let function = paragraphs
                .find(|text| text.lines().any(is_definition))
                .unwrap();
            violation.message = format!("// options: {options}\n{function}\n{}", violation.message);
        }
        let project = project_with(&annotated);
        let second = project.path("second.c").display().to_string();
        if let Err(complaint) = frama_c::accepts(&project.path("cases.c"), &[second]) {
            evidence.violations.push(execution::Violation {
                function: format!("the file from seed {seed}"),
                message: format!("from seed {seed}: {complaint}"),
            });
        }
        evidence
    }
}

/// A warning counts as a failure, for it means that a function was passed over.
pub fn annotate(source: &str, options: &str) -> Result<String, Finished> {
    let project = project_with(source);
    let files = "--in-place cases.c second.c";
    let finished = project.pilat(&format!("annotate --no-config --jobs 1 {options} {files}"));
    if finished.status == Some(0) && !finished.stderr.contains("warning:") {
        Ok(project.read("cases.c") + SECOND_FILE + &project.read("second.c"))
    } else {
        Err(finished)
    }
}

fn project_with(source: &str) -> Project {
    let (first, second) = source.split_once(SECOND_FILE).unwrap_or((source, ""));
    Project::with(&[("cases.c", first), ("second.c", second)])
}

/// Saves an annotated file in the folder that `PILAT_KEEP` names, if it names one.
pub fn keep(seed: u64, annotated: &str) {
    if let Some(folder) = std::env::var_os("PILAT_KEEP") {
        std::fs::write(Path::new(&folder).join(format!("{seed}.c")), annotated).unwrap();
    }
}
