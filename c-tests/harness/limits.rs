//! Input past each limit, and just within it, under caps of 4 GB and 20 seconds.

use crate::support::{Finished, Project};

/// A function that must be annotated whatever stands before it.
const NEIGHBOUR: &str = "int twice(int n) {
  int sum = 0;
  for (int i = 0; i < n; i++)
    sum += 2;
  return sum;
}
";

/// The cap is on processor time, so that a busy machine changes no verdict.
fn run_with_caps(command: &str, source: impl AsRef<[u8]>) -> Finished {
    let project = Project::new();
    project.write("a.c", source);
    project.shell(&format!(
        "ulimit -v 4000000 -t 20 && pilat-c {command} --jobs 2 a.c"
    ))
}

fn annotate_with_caps(source: impl AsRef<[u8]>) -> Finished {
    run_with_caps("annotate", source)
}

fn before_neighbour(body: &str) -> String {
    format!("void f(int x, int y) {{\n  while (x > 0) {{ {body} }}\n}}\n{NEIGHBOUR}")
}

/// Reports on a loop with this body, and checks that the next function does not suffer.
#[track_caller]
fn report(body: &str) -> Finished {
    let finished = run_with_caps("report", before_neighbour(body));
    finished.exits(0).prints("sum == 2*i")
}

/// Annotates a loop with this body, and checks that the next function does not suffer.
#[track_caller]
fn survives(body: &str) -> Finished {
    annotate_with_caps(before_neighbour(body))
        .exits(0)
        .prints("sum == 2*i")
}

#[track_caller]
fn is_read(body: &str) {
    let finished = survives(body);
    assert!(
        !finished.stderr.contains("skipping the function"),
        "{}",
        finished.stderr
    );
}

#[track_caller]
fn is_skipped(body: &str, cause: &str) {
    survives(body)
        .says("a.c:2: skipping the function `f`")
        .says(cause);
}

fn nested(opening: &str, core: &str, closing: &str, depth: usize) -> String {
    format!("{}{core}{}", opening.repeat(depth), closing.repeat(depth))
}

fn else_ifs(count: usize) -> String {
    let branches: Vec<_> = (0..count)
        .map(|it| format!("if (x == {it}) y++;"))
        .collect();
    branches.join(" else ")
}

#[test]
fn nested_parentheses() {
    is_read(&format!("y = {};", nested("(", "x", ")", 250)));
    is_skipped(
        &format!("y = {};", nested("(", "x", ")", 100_000)),
        "the limit of 256",
    );
}

#[test]
fn chains_of_else_if() {
    is_read(&else_ifs(3900));
    is_skipped(&else_ifs(50_000), "the limit of 4000");
}

#[test]
fn chains_of_operators() {
    for link in ["x + ", "- ", "y = ", "x ? 1 : ", "x && "] {
        is_read(&format!("y = {}1;", link.repeat(3900)));
        is_skipped(
            &format!("y = {}1;", link.repeat(100_000)),
            "the limit of 4000",
        );
    }
}

#[test]
fn nested_sizeof() {
    is_read(&format!("y = {};", nested("sizeof(char[", "1", "])", 6)));
    is_skipped(
        &format!("y = {};", nested("sizeof(char[", "1", "])", 64)),
        "limit of work",
    );
}

#[test]
fn repeated_squaring() {
    is_read(&"x = x*x + y;".repeat(64));
}

#[test]
fn huge_coefficients() {
    is_read(&format!("x--; {}", "y = 1000003*y + x;".repeat(3000)));
    is_read(&format!("y = 3; {}", "y *= y;".repeat(64)));
    is_read(&format!("x--; y += {};", "9".repeat(100_000)));
}

#[test]
fn an_expression_with_too_many_monomials() {
    let power = ["(x + y + 1)"; 50].join(" * ");
    report(&format!("x--; y = {power};")).prints("[too-large]");
}

/// There are over 10^15 monomials of that degree.
#[test]
fn a_degree_with_too_many_monomials() {
    let parameters = Vec::from_iter((0..40).map(|it| format!("int x{it}"))).join(", ");
    let chain = String::from_iter((1..40).map(|it| format!("x{it} += x{};", it - 1)));
    let source = format!("void f({parameters}) {{ while (x0++ < 9) {{ {chain} }} }}\n{NEIGHBOUR}");
    let finished = run_with_caps("report --degree 20", source);
    finished
        .exits(0)
        .prints("[work-limit]")
        .prints("sum == 2*i");
}

#[test]
fn huge_annotations() {
    for predicate in [
        nested("(", "x", ")", 100_000),
        nested("", "x", " && x", 100_000),
    ] {
        is_read(&format!(
            "/*@ loop invariant {predicate}; */ while (y > 0) y--;"
        ));
    }
}

#[test]
fn nested_loops() {
    is_read(&nested("while (y > 0) {", "y--;", "}", 250));
    report(&nested("while (y > 0) ", "y--;", "", 500)).prints("[too-deep]");
    is_skipped(
        &nested("while (y > 0) {", "y--;", "}", 500),
        "the limit of 256",
    );
}

#[test]
fn a_huge_function() {
    survives(&";".repeat(1_000_000))
        .says("a.c:1: skipping the function `f`")
        .says("the limit of 1000000 tokens");
}

#[test]
fn unbalanced_brackets() {
    is_skipped(&") {}".repeat(100_000), "has no partner");
}

#[test]
fn a_binary_file() {
    let program = std::fs::read("/bin/sh").unwrap();
    let finished = annotate_with_caps(program).exits(2).prints_exactly("");
    finished.says("a.c:1: this is not C");
}

#[test]
fn a_huge_file() {
    let finished = annotate_with_caps(vec![b' '; (64 << 20) + 1]);
    finished.exits(2).says("64 MiB");
    let finished = annotate_with_caps(vec![b';'; 8_000_001]);
    finished.exits(2).says("the limit of 8000000 tokens");
}

#[test]
fn a_macro_that_expands_without_end() {
    let mut source = format!("#define M0 {}\n", "x".repeat(1000));
    for level in 0..40 {
        source += &format!("#define M{} M{level} M{level}\n", level + 1);
    }
    let finished = annotate_with_caps(source + "M40\n");
    finished.exits(2).says("the limit of 128 MiB");
}

#[test]
fn each_limit_of_the_lowering_leaves_a_remark() {
    let cases: String = (0..13).map(|it| format!("case {it}: break; ")).collect();
    let source = format!(
        "const int table[] = {{{}}};\n\
         void f(int n, int s) {{\n  int wide[9] = {{1, 2, 3, 4, 5, 6, 7, 8, 9}};\n\
           for (int i = 0; i < n; i++) s += table[i];\n\
           for (int i = 0; i < n; i++) s += wide[i];\n\
           for (int i = 0; i < n; i++) switch (i) {{ {cases} }}\n\
           for (int i = 0; i < n; i++) s++;\n}}\n",
        "1,".repeat(10_001)
    );
    let report = Project::with(&[("a.c", &source)])
        .pilat("report a.c")
        .prints("on line 4, `table` is used, whose initialiser is too long")
        .prints("on line 3, the first values of `wide` are unknown")
        .prints("on line 6, a `switch` of more than 12 cases");
    assert_eq!(report.stdout.matches("[work-limit]").count(), 3, "{report}");
}
