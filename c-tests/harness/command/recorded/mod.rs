//! `verify` and `--proved-only` on the recorded output of Frama-C 34~dev, with Z3 4.13 and CVC4 1.8.
//!
//! Each folder here has an `input.c`, the annotated copy that Frama-C was given, and what it then
//! printed. `SCRATCH` stands for the folder of the copy.

use std::fs;
use std::path::PathBuf;

use similar::TextDiff;

use crate::support::{Finished, Project, entries, repository};

const TRIPLE_IS_PROVED: &str =
    "a.c: triple: proved 7 of 7 generated goals and 1 of 1 goal of yours\n";
const CUBE_IS_PROVED: &str =
    "a.c: cube: proved 11 of 11 generated goals and 1 of 1 goal of yours\n";
const OPEN_POSTCONDITIONS: &str = "\
a.c: triple: proved 7 of 7 generated goals and 1 of 3 goals of yours
  a.c:3: unproved, your goal: Post-condition in 'triple'
  a.c:4: unproved, your goal: Post-condition 'big' in 'triple'
";

/// Each recording with the exit status of `verify`, and texts that it must print.
const CASES: [(&str, i32, &[&str]); 16] = [
    ("all_proved", 0, &[TRIPLE_IS_PROVED]),
    ("all_proved_by_provers", 0, &[CUBE_IS_PROVED]),
    ("all_proved_cached", 0, &[CUBE_IS_PROVED]),
    (
        "call_and_assert",
        1,
        &[
            "proved 7 of 7 generated goals and 0 of 2 goals of yours\n",
            "  a.c:7: unproved, your goal: Instance of 'Pre-condition in 'use'' in 'caller' at call 'use'\n",
            "  a.c:8: unproved, your goal: Assertion\n",
        ],
    ),
    (
        "generated_variant_provers_none",
        1,
        &[
            "proved 4 of 7 generated goals and 0 of 0 goals of yours\n",
            "  a.c:3: unproved, generated clause: loop variant b (Decreasing of Loop variant at loop)\n",
        ],
    ),
    (
        "missing_variant",
        1,
        &[
            "proved 5 of 5 generated goals and 0 of 0 goals of yours, but not 1 goal that Frama-C adds\n",
            "  a.c:2: unproved, termination: Frama-C adds `terminates \\true`, but this loop has no variant\n",
        ],
    ),
    (
        "non_natural_loop",
        2,
        &[
            "a.c: retry: unproved, because Frama-C failed\n",
            "[wp] a.c:8: User Error:\n    Non-natural loop detected in function 'retry'.",
        ],
    ),
    (
        "rte_overflow",
        1,
        &[
            "proved 7 of 7 generated goals and 2 of 3 goals of yours\n",
            "  a.c:6: unproved, your goal: Assertion 'rte,signed_overflow'\n",
        ],
    ),
    (
        "smoke_test",
        1,
        &["a.c: dead: ", "  a.c:2: unproved, your goal: Smoke test"],
    ),
    (
        "syntax_error",
        2,
        &["a.c:1: Failure:\n    unexpected token ';'"],
    ),
    (
        "unknown_prover",
        2,
        &["Why3 does not know the prover 'nosuch'", "opam install"],
    ),
    (
        "unproved_assigns",
        1,
        &[
            "proved 6 of 6 generated goals and 2 of 3 goals of yours\n",
            "  a.c:5: unproved, your goal: Loop assigns\n",
        ],
    ),
    ("unproved_ensures", 1, &[OPEN_POSTCONDITIONS]),
    ("unproved_ensures_json", 1, &[OPEN_POSTCONDITIONS]),
    (
        "unproved_invariant",
        1,
        &[
            "proved 7 of 7 generated goals and 2 of 3 goals of yours\n",
            "  a.c:5: unproved, your goal: Preservation of Invariant\n",
        ],
    ),
    (
        "unproved_variant",
        1,
        &[
            "proved 5 of 5 generated goals and 2 of 3 goals of yours\n",
            "  a.c:6: unproved, your goal: Decreasing of Loop variant at loop\n",
        ],
    ),
];

fn recordings() -> PathBuf {
    repository().join("c-tests/harness/command/recorded")
}

/// A project with the recording's input as `a.c`, and with a `frama-c` in `bin` that replays it.
fn replaying(name: &str) -> Project {
    let read = |file: &str| fs::read_to_string(recordings().join(name).join(file));
    let project = Project::with(&[("a.c", &read("input.c").unwrap())]);
    let recorded_copy = read("pilat-c-annotated.c").unwrap();
    let copy = project.pilat("annotate a.c").exits(0).stdout;
    for file in ["stdout.txt", "properties.csv", "exit-status.txt"] {
        let text = with_lines_of(&copy, &recorded_copy, &read(file).unwrap_or_default());
        project.write(format!("replay/{file}"), text);
    }
    project.write_program("bin/frama-c", include_str!("frama-c.sh"));
    project
}

/// Moves the line numbers in `output` to `copy`, in case today's comments take more or fewer lines.
fn with_lines_of(copy: &str, recorded_copy: &str, output: &str) -> String {
    let diff = TextDiff::from_lines(recorded_copy, copy);
    let moved = |line: usize| {
        let mut operations = diff.ops().iter();
        let holder = operations.find(|it| it.old_range().contains(&(line - 1)));
        let (_, old, new) = holder.unwrap().as_tag_tuple();
        new.start + (line - old.start).min(new.len()).max(1)
    };
    let mut text = output.to_owned();
    for marker in [" line ", " lines ", ".c:", ".c\t"] {
        let mut pieces: Vec<String> = text.split(marker).map(str::to_owned).collect();
        for piece in &mut pieces[1..] {
            let digits = piece.bytes().take_while(u8::is_ascii_digit).count();
            if let Ok(line) = piece[..digits].parse() {
                piece.replace_range(..digits, &moved(line).to_string());
            }
        }
        text = pieces.join(marker);
    }
    text
}

fn run(project: &Project, arguments: &str) -> Finished {
    project.shell(&format!("PATH=$PWD/bin:$PATH pilat-c {arguments} a.c 2>&1"))
}

#[test]
fn verify_reads_each_recording() {
    let mut folders = entries(&recordings());
    folders.retain(|path| path.is_dir());
    assert_eq!(folders, CASES.map(|(name, ..)| recordings().join(name)));
    for (name, status, texts) in CASES {
        let mut finished = run(&replaying(name), "verify").exits(status);
        for text in texts {
            finished = finished.prints(text);
        }
        finished
            .does_not_print("pilat-c-")
            .does_not_print("pilat_clause");
    }
}

#[test]
fn proved_only_drops_an_unproved_variant_and_says_so() {
    let project = replaying("generated_variant_provers_none");
    run(&project, "annotate --proved-only --in-place")
        .exits(0)
        .prints("a.c:3: a clause is left out, because WP does not prove it: loop variant b\n");
    let kept = project.read("a.c");
    assert!(
        !kept.contains("loop variant") && kept.contains("loop assigns"),
        "{kept}"
    );
}

#[test]
fn proved_only_minds_only_the_generated_clauses() {
    for name in [
        "all_proved",
        "missing_variant",
        "unproved_variant",
        "unproved_ensures",
    ] {
        let project = replaying(name);
        let everything = project.pilat("annotate a.c").stdout;
        run(&project, "annotate --proved-only --quiet")
            .exits(0)
            .prints_exactly(&everything);
        assert!(project.read("calls").contains("-@terminates,-@exits"));
    }
}

#[test]
fn output_that_cannot_be_read_is_an_error() {
    for (old, new) in [
        ("Goal ", "Obligation "),
        ("Proved goals:", "Discharged:"),
        ("returns Valid", "says Valid"),
        (", lines ", ", rows "),
        ("Loop variant at loop (\"", "Loop variant at loop [\""),
    ] {
        let project = replaying("all_proved");
        let log = project.read("replay/stdout.txt");
        project.write("replay/stdout.txt", log.replace(old, new));
        for command in ["verify", "annotate --proved-only"] {
            run(&project, command)
                .exits(2)
                .prints("a.c: cannot read the output of this version of Frama-C");
        }
    }
}

#[test]
fn wp_is_told_where_its_cache_is() {
    let project = replaying("all_proved");
    let in_folder = |folder: PathBuf| format!("-wp-cache-dir {}", folder.display());
    for (options, expected) in [
        ("", in_folder(project.cache_home().join("pilat-c/goals"))),
        ("--cache-dir kept", in_folder(project.path("kept/goals"))),
        ("--no-cache", "-wp-cache=none".to_owned()),
    ] {
        project.write("calls", "");
        run(&project, &format!("verify {options}")).exits(0);
        assert!(project.read("calls").contains(&expected), "{options}");
    }
    run(&project, "verify --cache-dir a.c")
        .exits(2)
        .prints("cannot write to the cache in a.c");
    project
        .shell("XDG_CACHE_HOME=$PWD/a.c PATH=$PWD/bin:$PATH pilat-c verify a.c")
        .exits(0)
        .says("this run uses no cache");
}

#[test]
fn the_provers_are_those_that_why3_has() {
    let project = replaying("all_proved");
    for (listing, provers) in [
        (
            "Alt-Ergo 2.6.0\nCVC5 1.2.0\nCoq 8.18\nZ3 4.13.3 (noBV)",
            "alt-ergo,cvc5 ",
        ),
        ("CVC4 1.8\nZ3 4.13.3", "z3,cvc4 "),
        // Without a configuration, those on the `PATH` count.
        ("", "z3,"),
    ] {
        project.write_program("bin/why3", &format!("#!/bin/sh\necho '{listing}'\n"));
        project.write("calls", "");
        run(&project, "verify").exits(0);
        assert!(project.read("calls").contains(provers), "{listing}");
    }
    project
        .shell("ln -s $(which pilat-c) bin && PATH=$PWD/bin pilat-c verify a.c")
        .exits(2)
        .says("none of Alt-Ergo, Z3, CVC5 and CVC4 is installed");
}
