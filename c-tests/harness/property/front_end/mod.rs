//! The property test for the front end: on untidy but legal C, Frama-C accepts the output, WP
//! proves each generated clause, and execution agrees. A failing case is shrunk.

mod case;

use std::collections::BTreeSet;

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, TestCaseError, TestError, TestRng, TestRunner};

use self::case::{Case, Setting, Written};
use super::family::keep;
use crate::execution::{self, Kind};
use crate::support::{Project, check_all, frama_c, number_from_environment};

const DEFAULT_CASES: u64 = 80;
const CASES_PER_FILE: u64 = 40;
const RUNS_PER_CASE: usize = 12;

/// Stands before each case of a file.
const SEPARATOR: &str = "\n/* The next case. */\n";

#[test]
fn untidy_c_gets_clauses_that_are_accepted_proved_and_true() {
    let first = number_from_environment("PILAT_SEED").unwrap_or(0);
    let end = first + number_from_environment("PILAT_CASES").unwrap_or(DEFAULT_CASES);
    let files = Vec::from_iter(first / CASES_PER_FILE..end.div_ceil(CASES_PER_FILE));
    check_all(&files, |&file| {
        let seeds = first.max(file * CASES_PER_FILE)..end.min((file + 1) * CASES_PER_FILE);
        let setting = draw(case::settings(), !file).current();
        let write = |seed| draw(case::cases(), seed).current().write(&setting, seed);
        let complaint = match judge(
            &setting,
            &Vec::from_iter(seeds.clone().map(write)),
            seeds.start,
        ) {
            Ok(_) if seeds.end - seeds.start < CASES_PER_FILE => return Ok(()),
            Ok(invariants) if invariants >= CASES_PER_FILE as usize / 2 => return Ok(()),
            Ok(invariants) => return Err(format!("{seeds:?} gave only {invariants} invariants")),
            Err(complaint) => complaint,
        };
        let is_named = |seed: &u64| {
            ["_loop", "`", "’"]
                .iter()
                .any(|end| complaint.contains(&format!("case{seed}{end}")))
        };
        let mut suspects = Vec::from_iter(seeds.clone().filter(is_named));
        if suspects.is_empty() {
            suspects.extend(seeds);
        }
        let shrunk = Vec::from_iter(suspects.into_iter().filter_map(|seed| shrink(file, seed)));
        Err(if shrunk.is_empty() {
            complaint
        } else {
            shrunk.join("\n\n")
        })
    });
}

fn runner(seed: u64) -> TestRunner {
    let random = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4));
    TestRunner::new_with_rng(Config::with_cases(16), random)
}

fn draw<S: Strategy>(strategy: S, seed: u64) -> S::Tree {
    strategy.new_tree(&mut runner(seed)).unwrap()
}

/// If the case fails on its own: the smallest form of it that does, and why.
fn shrink(file: u64, seed: u64) -> Option<String> {
    let tree = proptest::tuple::TupleValueTree::new((
        draw(case::cases(), seed),
        draw(case::settings(), !file),
    ));
    let alone = |(case, setting): (Case, Setting)| {
        let verdict = judge(&setting, &[case.write(&setting, seed)], seed);
        verdict.map(drop).map_err(TestCaseError::fail)
    };
    let Err(TestError::Fail(reason, (case, setting))) = runner(seed).run_one(tree, alone) else {
        return None;
    };
    let (
        text,
        Setting {
            machine, options, ..
        },
    ) = (source(&setting, &[case.write(&setting, seed)]), &setting);
    Some(format!(
        "// options: --machdep {machine} {options}\n{text}\n{reason}"
    ))
}

fn source(setting: &Setting, cases: &[Written]) -> String {
    let texts = cases.iter().map(|case| format!("{SEPARATOR}{}", case.text));
    setting.prelude(cases) + &String::from_iter(texts)
}

/// The number of invariants that were written, if all is well.
fn judge(setting: &Setting, cases: &[Written], first_seed: u64) -> Result<usize, String> {
    let Setting {
        machine, options, ..
    } = setting;
    let project = Project::with(&[("cases.c", &source(setting, cases))]);
    let finished = project.pilat(&format!(
        "annotate --no-config --jobs 1 --machdep {machine} {options} cases.c"
    ));
    if finished.status != Some(0) {
        return Err(blame(finished.stderr, &project.read("cases.c"), first_seed));
    }
    let annotated = finished.stdout;
    keep(first_seed, &annotated);
    project.write("annotated.c", &annotated);
    let (file, model) = (project.path("annotated.c"), [format!("-machdep={machine}")]);
    if let Err(complaint) = frama_c::accepts(&file, &model) {
        let input = frama_c::accepts(&project.path("cases.c"), &model);
        if let Err(cause) = input {
            let cause = format!("the generator wrote bad input: {cause}");
            return Err(blame(cause, &project.read("cases.c"), first_seed));
        }
        return Err(blame(complaint, &annotated, first_seed));
    }

    let mut sections = annotated.split(SEPARATOR);
    let mut runnable = sections.next().unwrap().to_owned();
    runnable.extend(sections.zip(cases).filter(|it| it.1.can_run).map(|it| it.0));
    if cases.iter().any(|case| case.can_run) {
        let evidence = execution::run(&runnable, RUNS_PER_CASE)?;
        let lines = evidence
            .violations
            .iter()
            .map(|it| format!("in `{}`: {}\n", it.function, it.message));
        if !evidence.violations.is_empty() {
            return Err(lines.collect());
        }
        if cases.len() as u64 == CASES_PER_FILE && evidence.count(Kind::Invariant) == 0 {
            return Err("no invariant ran".to_owned());
        }
    }
    if annotated.contains(" pilat:") {
        prove(&project, setting)?;
    }
    Ok(annotated.matches("loop invariant pilat:").count())
}

/// Z3 alone, on whole goals, settles most functions for a fraction of the cost. The others get the
/// usual two provers and split goals.
fn prove(project: &Project, setting: &Setting) -> Result<(), String> {
    let mut options = vec![
        format!("-machdep={}", setting.machine),
        frama_c::GENERATED_CLAUSES.to_owned(),
    ];
    if setting.options.contains("--rte") {
        options.push("-wp-rte".to_owned());
    }
    let quick = "frama-c annotated.c -wp -wp-prover=z3 -wp-par=2 -wp-timeout=1";
    let log = project
        .shell(&format!("{quick} {}", options.join(" ")))
        .stdout;
    let goals = log
        .lines()
        .filter(|line| line.contains(" Goal ") && !line.contains(": Valid"));
    let names = goals.filter_map(|line| line.split_once("Goal typed_")?.1.split('_').next());
    let open = BTreeSet::from_iter(names);
    let totals = log
        .lines()
        .find_map(|line| line.strip_prefix("[wp] Proved goals:")?.split_once('/'));
    if totals.is_some_and(|(proved, all)| proved.trim() == all.trim() && all.trim() != "0") {
        return Ok(());
    }
    if !open.is_empty() && open.iter().all(|name| name.starts_with("case")) {
        options.push(format!("-wp-fct={}", Vec::from_iter(open).join(",")));
    }
    options.push("-wp-timeout=20".to_owned());
    frama_c::proves(&project.path("annotated.c"), &options)
}

/// Adds the name of each case at whose lines a complaint about `text` points.
fn blame(mut complaint: String, text: &str, first_seed: u64) -> String {
    let places = complaint.split(".c:").skip(1);
    let lines = places.filter_map(|rest| rest.split(':').next()?.parse().ok());
    for line in Vec::from_iter(lines) {
        let separators = text.lines().take(line).filter(|it| *it == SEPARATOR.trim());
        if let Some(index) = separators.count().checked_sub(1) {
            complaint += &format!("\nThat is in `case{}`.", first_seed + index as u64);
        }
    }
    complaint
}
