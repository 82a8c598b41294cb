//! Asks one Z3 process many questions.

use std::io::Write;
use std::process::Command;

/// Z3's own measure of work for one question, which is the same on each run.
const RESOURCE_LIMIT: u32 = 200_000;
/// Some of Z3's nonlinear routines count no work, and are stopped after this many milliseconds.
const TIMEOUT: u32 = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Satisfiable,
    Unsatisfiable,
    Unknown,
}

/// Whether each list of SMT-LIB commands is satisfiable after the prelude.
pub fn ask(prelude: &str, questions: &[String]) -> Vec<Answer> {
    let mut script = format!("(set-option :timeout {TIMEOUT})\n{prelude}");
    for question in questions {
        script += &format!(
            "(push)\n{question}(set-option :rlimit {RESOURCE_LIMIT})\n\
             (check-sat)\n(set-option :rlimit 0)\n(pop)\n"
        );
    }
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(script.as_bytes()).unwrap();
    let output = Command::new("z3").arg("-smt2").arg(file.path()).output();
    let output = output.expect("this test needs z3, which scripts/test installs");
    let answer = |line| match line {
        "sat" => Answer::Satisfiable,
        "unsat" => Answer::Unsatisfiable,
        "unknown" => Answer::Unknown,
        _ => panic!("Z3 said: {line}"),
    };
    let text = String::from_utf8(output.stdout).unwrap();
    let answers: Vec<Answer> = text.lines().map(answer).collect();
    assert_eq!(answers.len(), questions.len(), "Z3 ended early");
    answers
}
