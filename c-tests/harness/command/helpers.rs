//! The contracts that are inferred for helpers: when they are written, and how they are kept.

use super::annotated;
use crate::support::Project;

/// Its loop is on line 5, and needs [`CONTRACT`].
const COUNT: &str = "\
int sent;
static void send(void) { sent++; }
/*@ requires n >= 0; ensures sent == \\old(sent) + n; */
void send_all(int n) {
  for (int i = 0; i < n; i++)
    send();
}
";
const CONTRACT: &str = "//@ assigns pilat: sent; ensures pilat: sent == \\old(sent) + 1;\n";

fn annotated_project() -> Project {
    let project = Project::with(&[("a.c", COUNT)]);
    project
        .pilat("annotate -i a.c")
        .exits(0)
        .says("1 contract inferred");
    project
}

fn replace(project: &Project, old: &str, new: &str) {
    let text = project.read("a.c");
    assert!(text.contains(old), "{text}");
    project.write("a.c", text.replace(old, new));
}

#[test]
fn a_contract_is_written_checked_and_stripped() {
    let project = Project::with(&[("a.c", COUNT)]);
    project
        .pilat("annotate --check a.c")
        .exits(1)
        .prints("a.c:2: missing annotations for the contract of send\n");
    project
        .pilat("annotate --diff a.c")
        .exits(1)
        .prints(&format!("+{CONTRACT}"));
    project.pilat("annotate -i a.c").exits(0);
    project.pilat("annotate --check a.c").exits(0);
    project.pilat("strip a.c").exits(0).prints_exactly(COUNT);
}

#[test]
fn only_what_a_loop_needs_is_written() {
    let cases = [
        "int f(int x) { return x; }\nint g(int n) { while (n > 0) n--; return f(n); }",
        "void f(void) {}\nvoid g(int n) { while (n--) if (n == 3) { f(); return; } }",
        "void f(void) {}\nvoid g(int n, void (*h)(void)) { while (n--) { f(); h(); } }",
        "void f(void);\nvoid g(int n) { while (n--) f(); }",
    ];
    for source in cases {
        annotated(source, "")
            .does_not_print("@ assigns")
            .does_not_print("ensures");
    }
    annotated(
        "int f(int x) { return x + 1; }\nvoid g(int n) { while (n--) f(n); }",
        "",
    )
    .prints("//@ assigns pilat: \\empty;\nint f");
}

#[test]
fn a_list_of_kinds_keeps_its_meaning() {
    let earlier_kinds = "--infer equalities,bounds,assigns,variants";
    annotated(COUNT, earlier_kinds).does_not_print("assigns pilat");
    annotated(COUNT, &format!("{earlier_kinds},contracts")).prints(CONTRACT);
}

#[test]
fn a_stale_contract_is_replaced_and_an_idle_one_removed() {
    let project = annotated_project();
    replace(&project, "sent++;", "sent = 0;");
    project
        .pilat("annotate --check a.c")
        .exits(1)
        .prints("a.c:3: stale annotations for the contract of send\n");
    project
        .pilat("annotate a.c")
        .exits(0)
        .does_not_print("+ 1;");
    replace(&project, "    send();", "    ;");
    project
        .pilat("annotate a.c")
        .exits(0)
        .does_not_print("@ assigns");
}

#[test]
fn a_helper_that_is_left_alone_is_not_edited() {
    let skipped = COUNT.replace("static void", "// pilat: skip\nstatic void");
    for (source, options, reason) in [
        (
            COUNT,
            "--function send_all",
            "--function does not select it",
        ),
        (&skipped, "", "a `pilat: skip` comment precedes it"),
    ] {
        annotated(source, options).does_not_print("assigns pilat");
        Project::with(&[("a.c", source)])
            .pilat(&format!("report a.c {options}"))
            .exits(0)
            .prints(&format!(
                "no contract is inferred for `send`, because {reason}"
            ));
    }
}

#[test]
fn the_marks_of_such_a_helper_count_only_if_they_still_hold() {
    let project = annotated_project();
    for function in ["send_all", "send"] {
        project
            .pilat(&format!("annotate --check --function {function} a.c"))
            .exits(0);
    }
    replace(&project, "sent++;", "sent += 2;");
    project
        .pilat("annotate --function send_all a.c")
        .exits(0)
        .prints(CONTRACT)
        .prints("loop assigns")
        .does_not_print("loop invariant pilat: sent");
    replace(&project, "int sent;", "int sent, lost;");
    replace(&project, "sent += 2;", "lost++;");
    project
        .pilat("report --function send_all a.c")
        .exits(0)
        .prints("its marked `assigns` is stale");
}

#[test]
fn a_marked_contract_in_a_header_is_checked_before_use() {
    let caller = "#include \"h.h\"\nvoid f(int n) { while (n > 0) { n--; tick(); } }\n";
    let report = |header: &str| {
        let header = format!("int a, b;\n{header}");
        let project = Project::with(&[("a.c", caller), ("h.h", &header)]);
        project.pilat("report a.c").exits(0)
    };
    report("static inline void tick(void) { a++; }").prints("h.h, which is not edited");
    report("//@ assigns pilat: a;\nstatic inline void tick(void) { a++; }")
        .prints("loop assigns n, a;");
    report("//@ assigns pilat: a;\nstatic inline void tick(void) { b++; }")
        .prints("its marked `assigns` is stale");
}

#[test]
fn what_no_contract_can_list_gets_a_remark() {
    let cases = [
        (
            "void h(int *p) { free(p); }",
            "line 2 calls `free` to release memory",
        ),
        (
            "void h(int *p) { static int calls; calls++; }",
            "`calls`, which a contract cannot name",
        ),
        (
            "void h(int *p) { again: if (--*p) goto again; }",
            "the label `again`, to which a later `goto` jumps back",
        ),
        ("#define ensures\nvoid h(int *p) {}", "the macro `ensures`"),
    ];
    for (helper, reason) in cases {
        let source = format!(
            "#include <stdlib.h>\n{helper}\nvoid f(int *p, int n) {{ while (n--) h(p); }}\n"
        );
        let project = Project::with(&[("a.c", &source)]);
        project.pilat("report a.c").exits(0).prints(reason);
        project
            .pilat("annotate a.c")
            .exits(0)
            .does_not_print("assigns pilat");
    }
}

#[test]
fn a_long_chain_of_helpers_is_followed() {
    let mut source = "int total;\nvoid f0(void) { total++; }\n".to_owned();
    for depth in 1..=400 {
        source += &format!("void f{depth}(void) {{ f{}(); }}\n", depth - 1);
    }
    source += "void run(int n) { for (int i = 0; i < n; i++) f400(); }\n";
    annotated(&source, "").says("401 contracts inferred");
}

#[test]
fn the_reports_list_contracts() {
    let project = Project::with(&[("a.c", COUNT)]);
    project
        .pilat("report a.c")
        .exits(0)
        .prints("a.c:2:1: contract of send (annotations missing)\n  assigns sent;\n");
    let json = |format: &str| -> serde_json::Value {
        let report = project.pilat(&format!("report --format {format} a.c"));
        serde_json::from_str(&report.exits(0).stdout).unwrap()
    };
    let expected = serde_json::json!([{
        "function": "send", "line": 2, "column": 1, "state": "missing",
        "assigns": ["sent"], "ensures": ["sent == \\old(sent) + 1"],
    }]);
    assert_eq!(json("json")["files"][0]["contracts"], expected);
    let fix = &json("sarif")["runs"][0]["results"][1]["fixes"][0]["artifactChanges"][0];
    assert_eq!(fix["replacements"][0]["insertedContent"]["text"], CONTRACT);
}

#[test]
fn verify_proves_the_contracts_that_a_function_rests_on() {
    let project = annotated_project();
    project
        .pilat("verify a.c")
        .exits(0)
        .prints("a.c: send: proved 2 of 2 generated goals");
    project
        .pilat("verify --function send_all a.c")
        .exits(0)
        .prints("a.c: send: proved ");
}

/// WP's simplifier alone cannot prove the postcondition of `larger`.
#[test]
fn proved_only_drops_an_unproved_contract_and_what_rests_on_it() {
    let source = "\
static int larger(int a, int b) { if (b < 0 || a < 0) return a; return a + b*b; }
/*@ ensures \\result >= 0; */
int peak(const int *values, int n) {
  int most = 0;
  for (int i = 0; i < n; i++)
    most = larger(most, values[i]);
  return most;
}
";
    annotated(source, "--proved-only")
        .prints("ensures pilat: a <= \\result")
        .prints("0 <= most");
    annotated(source, "--proved-only --provers none")
        .says("a.c:1: a clause is left out, because WP does not prove it: ensures a <= \\result")
        .prints("//@ assigns pilat: \\empty;\n")
        .does_not_print("0 <= most");
}

#[test]
fn a_helper_whose_writes_no_range_covers_gets_a_set_and_a_remark() {
    for helper in [
        "void h(int *p) { if (*p) { *p = 0; h(p + 1); } }",
        "void h(int *p) { p[(unsigned)*p & 7] = 0; }",
    ] {
        let source = format!("{helper}\nvoid f(int *p, int n) {{ while (n--) h(p); }}\n");
        let project = Project::with(&[("a.c", &source)]);
        project.pilat("report a.c").exits(0).prints(
            "wide loop assigns: line 2 calls a function whose writes are known only by their type",
        );
        project
            .pilat("annotate a.c")
            .exits(0)
            .prints("{ *q | int *q; \\base_addr(q) == \\base_addr(p) }");
    }
}
