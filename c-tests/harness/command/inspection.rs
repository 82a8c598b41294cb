//! `explain`, `check`, and the help that follows from the arguments.

use super::{DIVIDE, HALVE, SUM};
use crate::support::Project;

#[test]
fn explain_shows_the_steps_and_the_clauses() {
    let project = Project::with(&[("a.c", &format!("{SUM}{DIVIDE}"))]);
    project
        .pilat("explain a.c")
        .exits(0)
        .prints("a.c:3: loop in sum")
        .prints("eigenvalue")
        .prints("loop invariant total == 3*i;")
        .prints("a.c:9: loop in divide");
    project
        .pilat("explain a.c:9")
        .exits(0)
        .prints("y*q")
        .does_not_print("total");
    project
        .pilat("explain a.c:10")
        .exits(2)
        .says("a.c:10: no loop starts on this line; the nearest starts on line 9");
}

#[test]
fn explain_says_what_is_missing_and_what_would_help() {
    let source = format!(
        "void (*hook)(void); void unknown(void) {{ hook(); }}\n{}",
        HALVE.replace("y *= 2;", "y *= 2; unknown();")
    );
    let finished = Project::with(&[("a.c", &source)])
        .pilat("explain a.c")
        .exits(0);
    finished
        .prints("no loop assigns: ")
        .prints("unknown")
        .prints("--assume exact-division would find more");
}

#[test]
fn a_value_that_rests_on_the_line_number_has_its_own_remark() {
    let source = "void f(int n) { while (n != 0) n = __LINE__ - n; }\n";
    Project::with(&[("a.c", source)])
        .pilat("report a.c")
        .prints("`n` depends on `__LINE__` on line 1 [line-number]");
}

#[test]
fn check_decides_the_users_invariants() {
    let check = |clause: &str| {
        let source = SUM.replace("  for", &format!("  //@ loop invariant {clause};\n  for"));
        Project::with(&[("a.c", &source)]).pilat("check a.c")
    };
    check("total == 3*i")
        .exits(0)
        .prints_exactly("a.c:3: holds: total == 3*i\n");
    check("total == 2*i")
        .exits(1)
        .prints("a.c:3: not shown: total == 2*i\n  path: ")
        .prints("\n  leftover: ")
        .says("1 invariant seen, 0 shown to hold, 1 not shown, 0 not judged");
    check("\\forall integer j; 0 <= j < i ==> j < total")
        .exits(0)
        .prints("a.c:3: holds");
    check("\\sqrt(total) >= 0")
        .exits(0)
        .prints("a.c:3: not judged");
}

#[test]
fn completions_and_the_man_page_know_the_flags() {
    let project = Project::new();
    for shell in ["bash", "zsh", "fish"] {
        project
            .pilat(&format!("completions {shell}"))
            .exits(0)
            .prints("proved-only");
    }
    project
        .shell(
            "source <(pilat-c completions bash); COMP_WORDS=(pilat-c ann); COMP_CWORD=1; \
                _pilat__c pilat-c ann pilat-c; echo $COMPREPLY",
        )
        .prints_exactly("annotate\n");
    project
        .pilat("man")
        .exits(0)
        .prints(".TH pilat-c 1")
        .prints("PILAT-C VERIFY")
        .prints("proved\\-only");
    project
        .pilat("--version")
        .exits(0)
        .prints(env!("CARGO_PKG_VERSION"));
    project.pilat("").exits(2).says("Usage: pilat-c");
}
