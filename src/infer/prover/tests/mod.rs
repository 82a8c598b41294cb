//! The checker against Z3, on random functions whose checks serve as premises and as a goal.
//!
//! `PILAT_CASES` is the number of functions, and `PILAT_SEED` the seed of the first.

mod generator;
mod read_back;
mod z3;

use super::limits::MAX_WORK;
use super::{Effort, Prover};
use crate::algebra::Var;
use crate::infer::flow::{Effects, Flow, PointId};
use crate::ir::{Formula, Function};
use crate::lower::{self, Survey};
use crate::settings::Settings;
use crate::source::lines::Lines;
use crate::source::{self, Input, ItemKind, Preprocessor};
use generator::{Case, DECLARATIONS, MARKER, PRELUDE, Theory};
use z3::Answer;

const DEFAULT_CASES: u64 = 2000;
const CASES_AT_ONCE: usize = 2500;

/// For each theory, the percentage of Z3's proofs that the checker must find too. It passes over
/// some joins as irrelevant, and knows nothing of a value that has wrapped.
const FLOORS: [(Theory, usize); 8] = [
    (Theory::Linear, 99),
    (Theory::Branches, 95),
    (Theory::Divisions, 90),
    (Theory::Products, 70),
    (Theory::Unsigned, 80),
    (Theory::Cells, 80),
    (Theory::Quantifiers, 75),
    (Theory::Logic, 80),
];

#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    cases: usize,
    proved_by_both: usize,
    proved_by_z3_alone: usize,
    proved_by_us_alone: usize,
    broken: usize,
}

#[test]
fn the_checker_agrees_with_z3() {
    let seeds = seeds(DEFAULT_CASES);
    let theory_of = |seed: u64| seed as usize % FLOORS.len();
    let mut tallies = [Tally::default(); FLOORS.len()];
    for seeds in seeds.chunks(CASES_AT_ONCE) {
        let draw = |&seed: &u64| generator::case(seed, FLOORS[theory_of(seed)].0);
        let cases: Vec<Case> = seeds.iter().map(draw).collect();
        for (at, verdicts) in compare(&cases).into_iter().enumerate() {
            let (case, tally) = (&cases[at], &mut tallies[theory_of(seeds[at])]);
            tally.cases += 1;
            match verdicts {
                (Some(core), Answer::Satisfiable) => panic!(
                    "Z3 breaks a goal that was proved from the premises {core:?}:\n{}",
                    case.function
                ),
                (Some(_), Answer::Unsatisfiable) => tally.proved_by_both += 1,
                (Some(_), Answer::Unknown) => tally.proved_by_us_alone += 1,
                (None, Answer::Unsatisfiable) => {
                    println!("not shown ({:?}):\n{}", case.theory, case.function);
                    tally.proved_by_z3_alone += 1;
                }
                (None, Answer::Satisfiable) => tally.broken += 1,
                (None, Answer::Unknown) => {}
            }
        }
    }
    for ((theory, _), tally) in FLOORS.iter().zip(tallies) {
        println!("{theory:?}: {tally:?}");
    }
    if seeds.len() < DEFAULT_CASES as usize {
        return;
    }
    for ((theory, floor), tally) in FLOORS.iter().zip(tallies) {
        let valid = tally.proved_by_both + tally.proved_by_z3_alone;
        let is_varied = 10 * valid.min(tally.broken) >= tally.cases;
        assert!(is_varied, "{theory:?} needs both true and false goals");
        let is_enough = 100 * tally.proved_by_both >= floor * valid;
        assert!(is_enough, "{theory:?} is under its floor of {floor}%");
    }
}

fn seeds(default_count: u64) -> Vec<u64> {
    let number = |name| Some(std::env::var(name).ok()?.parse::<u64>().expect(name));
    let first = number("PILAT_SEED").unwrap_or(0);
    (first..first + number("PILAT_CASES").unwrap_or(default_count)).collect()
}

/// For each case, the premises of the checker's proof, and whether Z3 can break the goal.
/// Where there is a proof, Z3 gets only the premises that it names.
fn compare(cases: &[Case]) -> Vec<(Option<Vec<usize>>, Answer)> {
    let text: String = cases.iter().map(|case| case.function.as_str()).collect();
    let functions = lowered(&format!("{DECLARATIONS}{text}"));
    assert_eq!(functions.len(), cases.len());
    let (mut cores, mut questions) = (Vec::new(), Vec::new());
    for (case, function) in cases.iter().zip(&functions) {
        let core = prove(function, case);
        let mut question = format!("{}(assert (not {}))\n", case.program, case.goal);
        for (index, premise) in case.premises.iter().enumerate() {
            if core.as_ref().is_none_or(|core| core.contains(&index)) {
                question += &format!("(assert {premise})\n");
            }
        }
        cores.push(core);
        questions.push(question);
    }
    cores
        .into_iter()
        .zip(z3::ask(PRELUDE, &questions))
        .collect()
}

fn lowered(text: &str) -> Vec<Function> {
    let settings = Settings::default();
    let input = Input {
        path: None,
        text: text.as_bytes(),
        marks: &[],
        lines: &Lines::new(text.as_bytes()),
    };
    let source = source::read(&input, &Preprocessor::default(), &settings).unwrap();
    let (unit, mut functions) = (&source.unit, Vec::new());
    let scopes = lower::file_scope(unit, &settings);
    for item in unit.items() {
        if let ItemKind::Function(definition) = &item.kind {
            let survey = Survey::of(&definition.node.statement);
            let function =
                lower::function(unit, &settings, &scopes, item, &definition.node, survey);
            functions.push(function.unwrap().function);
        }
    }
    functions
}

/// Proves the case's last check from those before it, and names the ones that it used.
fn prove(function: &Function, case: &Case) -> Option<Vec<usize>> {
    let effects = Effects::of(function, &Default::default());
    let flow = Flow::of(function, &effects, &index_vec::index_vec![true], false);
    let checks = numbered_checks(&flow);
    let mut prover = Prover::new(flow, 100 * MAX_WORK);
    prover.reads_memory = case.theory.has_memory();
    let (mut premises, mut support) = (Vec::new(), Vec::new());
    for (index, point, formula) in checks {
        if index < case.premises.len() {
            premises.push((prover.add_premise(point, formula), index));
        } else {
            support.extend(prover.prove(point, &formula, Effort::Thorough).ok()?);
        }
    }
    premises.retain(|premise| support.contains(&premise.0));
    Some(premises.iter().map(|premise| premise.1).collect())
}

/// The conjuncts of the checks that can be reached, each with the index that its marker gives.
fn numbered_checks(flow: &Flow) -> Vec<(usize, PointId, Formula)> {
    let (mut checks, mut index) = (Vec::new(), 0);
    let is_marker = |var: Var| flow.vars[var].name == MARKER;
    for goal in &flow.goals {
        match &goal.written {
            Formula::Atom(atom) if goal.written.mentions(is_marker) => {
                index = atom.poly.constant_term().abs().to_integer().unwrap() as usize;
            }
            _ => checks.push((index, goal.point, goal.formula.clone())),
        }
    }
    checks
}
