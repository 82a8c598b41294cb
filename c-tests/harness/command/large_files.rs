//! `verify` and `--proved-only` function by function, with the real Frama-C.

use std::time::{Duration, Instant};

use super::SUM;
use crate::support::{Finished, Project, entries};

/// WP aborts on its infinite range. Its loop still gets a variant.
const UNSUPPORTED: &str = "\
void clear(int *a, int n) {
  //@ loop assigns i, a[..];
  for (int i = 0; i < n; i++)
    a[i] = 0;
}
";

/// Makes a file too large to be proved in one run.
fn large(source: &str) -> String {
    format!("{source}/* {} */\n", "-".repeat(5000))
}

/// A project in which `frama-c` notes its arguments, and hangs if they match the shell pattern.
fn hanging_on(pattern: &str, source: &str) -> Project {
    let project = Project::with(&[("a.c", &large(source))]);
    let script = format!(
        "#!/bin/sh\necho \"$*\" >>calls\n\
         case \"$*\" in {pattern}) echo $$ >hanging; exec sleep 600 ;; esac\n\
         PATH=${{PATH#*:}} exec frama-c \"$@\"\n"
    );
    project.write_program("bin/frama-c", &script);
    project
}

fn run(project: &Project, arguments: &str) -> Finished {
    project.shell(&format!("PATH=$PWD/bin:$PATH pilat-c {arguments} a.c"))
}

fn two_functions() -> String {
    format!("{}{SUM}", SUM.replace("sum", "slow"))
}

#[test]
fn the_parts_together_hold_each_goal_once() {
    let header = "//@ ensures \\result == 1;\nstatic inline int one(void) { return 2; }\n";
    let source = format!(
        "#include \"a.h\"\n//@ lemma wrong: \\forall integer x; x*x > x;\n\
         static inline int unused(void) {{ return 0; }}\n\
         //@ ensures \\result == 1;\nint first(void) {{ return one(); }}\n{SUM}"
    );
    let project = Project::with(&[("a.h", header), ("a.c", &source)]);
    let at_once = project
        .pilat("verify a.c --provers none")
        .exits(1)
        .prints("  a.h:1: unproved, your goal: Post-condition in 'one'\n")
        .prints("a.c: lemmas: proved 0 of 0 generated goals and 0 of 1 goal of yours\n")
        .prints("a.c: first: ")
        .prints("a.c: sum: ");
    project.write("a.c", large(&source));
    for jobs in [1, 3] {
        project
            .pilat(&format!(
                "verify a.c --provers none --no-cache --jobs {jobs}"
            ))
            .exits(1)
            .prints_exactly(&at_once.stdout);
    }
    project
        .pilat("verify a.c --provers none --function sum")
        .prints("a.c: sum: ")
        .prints("a.c: lemmas: ")
        .does_not_print("first");
    assert_eq!(entries(&project.path("")).len(), 2);
}

#[test]
fn a_function_on_which_wp_aborts_does_not_hide_the_others() {
    let project = Project::with(&[("a.c", &format!("{UNSUPPORTED}{SUM}"))]);
    project
        .pilat("verify a.c")
        .exits(2)
        .prints("a.c: sum: proved ")
        .prints("a.c: clear: unproved, because Frama-C failed\n")
        .says("a.c: cannot prove `clear`")
        .says("Invalid infinite range");
    let finished = project
        .pilat("annotate --proved-only a.c")
        .exits(0)
        .says("a.c:3: all clauses of `clear` are left out, because Frama-C failed")
        .prints("loop variant");
    assert!(finished.stdout.starts_with(UNSUPPORTED), "{finished}");
}

#[test]
fn a_slow_function_gets_a_quicker_attempt_and_is_then_given_up() {
    let source = format!("//@ ensures \\result < 0;\n{}", two_functions());
    let options = "verify --provers none --function slow --function-timeout 8";
    run(&hanging_on("*-wp-split*-wp-fct=slow*", &source), options)
        .exits(1)
        .prints("  a.c:1: unproved, your goal: Post-condition in 'slow'\n")
        .prints("a.c: slow: WP ran out of time, and these results are from a quicker attempt");

    let project = hanging_on("*-wp-fct=slow*", &two_functions());
    run(&project, "verify --provers none --function-timeout 6")
        .exits(1)
        .prints("a.c: sum: proved ")
        .prints("a.c: slow: unproved, because WP ran out of time; raise --function-timeout\n")
        .says("WP did not finish 1 proof");
    project.shell("kill -0 $(cat hanging)").exits(1);
}

#[test]
fn a_function_that_is_slow_to_simplify_is_proved_unsimplified() {
    let project = hanging_on(
        "*-wp-no-init-const\\ -wp-print*-wp-fct=slow*",
        &two_functions(),
    );
    run(&project, "verify --function slow --function-timeout 15")
        .exits(0)
        .prints("a.c: slow: proved ");
    assert!(project.read("calls").contains("-wp-no-let"));
}

#[test]
fn the_parts_share_one_parse_and_a_proved_one_is_not_split() {
    let project = hanging_on("never", &two_functions());
    run(&project, "verify").exits(0);
    let calls = project.read("calls");
    let proofs = Vec::from_iter(calls.lines().filter(|call| call.contains(" -wp ")));
    assert_eq!(proofs.len(), 4, "{calls}");
    assert!(
        proofs.iter().all(|call| call.starts_with("-load ")),
        "{calls}"
    );
    assert_eq!(calls.matches(" -save ").count(), 1, "{calls}");
}

#[test]
fn preconditions_get_a_full_attempt_only_once_there_is_a_contract() {
    let function = "void clear(char *s) { memset(s, 0, 4); }\n";
    for (contract, is_split) in [("", false), ("//@ requires \\valid(s);\n", true)] {
        let project = hanging_on(
            "never",
            &format!("#include <string.h>\n{contract}{function}"),
        );
        run(&project, "verify --provers none --function clear")
            .exits(1)
            .prints("unproved, your goal: Instance of 'Pre-condition");
        assert_eq!(project.read("calls").contains("-wp-split"), is_split);
    }
}

#[test]
fn the_time_budget_ends_the_run_and_is_not_remembered() {
    let project = hanging_on("*-wp-fct=*", &two_functions());
    let started = Instant::now();
    run(&project, "verify --time-budget 3")
        .exits(1)
        .prints("a.c: slow: unproved, because the --time-budget was used up\n")
        .prints("a.c: sum: unproved, because the --time-budget was used up\n");
    assert!(started.elapsed() < Duration::from_secs(30));
    run(&project, "annotate --proved-only --time-budget 1")
        .exits(0)
        .does_not_print("pilat");
    let stored = "ls $XDG_CACHE_HOME/pilat-c/answers/*/*/* | xargs -r cat";
    project.shell(stored).does_not_print("OutOfTime");
}

#[test]
fn a_full_attempt_that_the_budget_ended_is_made_in_the_next_run() {
    let source = format!("//@ ensures \\result < 0;\n{SUM}");
    let project = hanging_on("*-wp-split*-wp-fct=sum*", &source);
    let verify = "verify --provers none --function sum";
    run(&project, &format!("{verify} --time-budget 10"))
        .exits(1)
        .prints("  a.c:1: unproved, your goal: Post-condition in 'sum'\n")
        .prints("a.c: sum: unproved, because the --time-budget was used up\n");
    project.write("calls", "");
    run(&project, &format!("{verify} --time-budget 10")).exits(1);
    let calls = project.read("calls");
    let is_full = |call: &str| call.contains("-wp-split") && call.contains("-wp-fct=sum");
    assert!(calls.lines().any(is_full), "{calls}");
}

#[test]
fn a_second_run_proves_nothing_until_a_header_changes() {
    let source = "#include \"a.h\"\n//@ ensures \\result == 1;\nint one(void) { return ONE; }\n";
    let project = hanging_on("never", source);
    project.write("a.h", "#define ONE 1\n");
    let first = run(&project, "verify --provers none").exits(0);
    project.write("calls", "");
    run(&project, "verify --provers none")
        .exits(0)
        .prints_exactly(&first.stdout);
    assert!(!project.read("calls").contains(" -wp "));

    project.write("a.h", "#define ONE 2\n");
    run(&project, "verify --provers none")
        .exits(1)
        .prints("a.c:2: unproved");
}

#[test]
fn a_signal_ends_frama_c_and_removes_the_copy() {
    let project = hanging_on("*-wp-fct=sum*", SUM);
    let script = "mkdir tmp; TMPDIR=$PWD/tmp PATH=$PWD/bin:$PATH pilat-c verify -j 1 a.c & \
                  while kill -0 $! && [ ! -s hanging ]; do sleep 0.1; done; kill $!; wait $!";
    project.shell(script).exits(143);
    project.shell("kill -0 $(cat hanging)").exits(1);
    assert_eq!(entries(&project.path("tmp")).len(), 0);
}
