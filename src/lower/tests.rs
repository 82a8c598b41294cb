//! C that Frama-C rejects or WP cannot prove, and that has no place in `c-tests/semantics`.

use crate::ir::{Function, UserGoal};
use crate::settings::Settings;
use crate::source::{self, Input, ItemKind, Preprocessor, lines::Lines};
use crate::{Options, annotate};

/// `HOLE` in `source` is filled twice: `clause` is true with `harmless`, and false with `harmful`.
#[track_caller]
fn only_when_true(source: &str, clause: &str, harmless: &str, harmful: &str) {
    for (filling, is_true) in [(harmless, true), (harmful, false)] {
        let source = source.replace("HOLE", filling);
        let output = annotate(source.as_bytes(), &Options::default()).unwrap();
        let output = String::from_utf8(output).unwrap();
        let is_printed = output.contains(&format!("pilat: {clause};"));
        assert_eq!(is_printed, is_true, "{output}");
    }
}

#[test]
fn a_generic_selection_may_be_written() {
    only_when_true(
        "void f(void) { int s = 0, t; for (int i = 0; i < 9; i++) { s++; _Generic(0, int: HOLE) = 7; } }",
        "s == i",
        "t",
        "s",
    );
}

#[test]
fn a_precondition_on_volatile_cells_does_not_last() {
    only_when_true(
        r"/*@ requires n >= 0 && \forall integer k; 0 <= k < n ==> v[k] == 1;
              requires \separated(v + (0 .. n), a + (0 .. n));
              ensures \forall integer k; 0 <= k < n ==> a[k] == v[k]; */
          void f(HOLE int *v, int *a, int n) { for (int i = 0; i < n; i++) a[i] = 1; }",
        r"\forall integer k; 0 <= k < i ==> a[k] == v[k]",
        "",
        "volatile",
    );
}

#[test]
fn a_tagged_record_without_a_declarator_is_no_member() {
    only_when_true(
        "struct outer { struct HOLE { int a; }; int b; };
         void f(void) { int s = 0; for (int i = 0; i < 9; i++) s += (int)sizeof(struct outer); }",
        "s == 8*i",
        "",
        "inner",
    );
}

#[test]
fn a_record_that_contains_itself_is_not_searched_forever() {
    only_when_true(
        "struct r { int a; }; struct r { HOLE; };
         void f(struct r *p) { p->b = 0; for (int i = 0; i < 9; i++) p->b++; }",
        "p->b == i",
        "int b",
        "struct r",
    );
}

#[test]
fn a_lone_tag_starts_a_new_type() {
    only_when_true(
        "struct r { int a; };
         void f(void) {
           HOLE; struct r *p; struct r { char c; }; int s = 0;
           for (int i = 0; i < 9; i++) s += (int)sizeof *p;
         }",
        "s == 4*i",
        "",
        "struct r",
    );
}

#[test]
fn an_enumerator_stays_in_its_statement() {
    only_when_true(
        "enum { A = 1 }; void f(void) { int s = 0; HOLE; for (int i = 0; i < 9; i++) s += A; }",
        "s == 2*i",
        "(void)sizeof(enum { A = 2 })",
        "if (sizeof(enum { A = 2 }))",
    );
}

#[test]
fn a_parameter_list_may_reach_into_the_body() {
    let source = "enum { A = 1 }; /*@ requires n == 0; */
        void f(int n, HOLE) { for (int i = 0; i < 9; i++) n += A; }";
    only_when_true(source, "n == i", "int a[n + 1]", "int a[++n]");
    only_when_true(source, "n == i", "enum { B = 2 } e", "enum { A = 2 } e");
    only_when_true(source, "n == 2*i", "enum { A = 2 } e", "enum { B = 2 } e");
}

#[test]
fn brackets_qualify_an_array_parameter() {
    only_when_true(
        "void f(int a[HOLE]) { int *p = a; for (int i = 0; i < 9; i++) p++; }",
        "p == a + i",
        "const",
        "volatile",
    );
}

#[test]
fn a_goto_back_costs_the_function_its_clauses() {
    only_when_true(
        "void f(int c) {
           int s = 0;
           again: for (int i = 0; i < 9; i++) s++;
           if (c--) HOLE;
         }",
        "s == i",
        "return",
        "goto again",
    );
}

#[test]
fn a_conversion_to_bool_tests_for_zero() {
    only_when_true(
        "void f(void) { int s = 0; for (int i = 0; i < 9; i++) s += (HOLE)256; }",
        "s == i",
        "_Bool",
        "unsigned char",
    );
}

#[test]
fn printf_may_store_a_count() {
    only_when_true(
        "#include <stdio.h>
         void f(void) { int s = 0; for (int i = 0; i < 9; i++) { s++; printf(HOLE); } }",
        "s == i",
        r#""%d %p", s, (void *)&s"#,
        r#""abc%n", &s"#,
    );
}

#[test]
fn equal_arrays_are_not_one_object() {
    only_when_true(
        "int HOLE; /*@ requires a == b; */
         void f(void) { int s = 0; for (int i = 0; i < 9; i++) if (a == b) s++; }",
        "s == i",
        "*a, *b",
        "a[2], b[2]",
    );
}

fn lowered(text: &str, settings: &Settings) -> Function {
    let input = Input {
        path: None,
        text: text.as_bytes(),
        marks: &[],
        lines: &Lines::new(text.as_bytes()),
    };
    let unit = source::read(&input, &Preprocessor::default(), settings)
        .unwrap()
        .unit;
    let item = unit.items().last().unwrap();
    let ItemKind::Function(definition) = &item.kind else {
        panic!("the source must end with a function that has a loop");
    };
    let (scopes, survey) = (
        super::file_scope(&unit, settings),
        super::Survey::of(&definition.node.statement),
    );
    super::function(&unit, settings, &scopes, item, &definition.node, survey)
        .unwrap()
        .function
}

/// The text of each safety goal of the last function, and a `?` after one that is not read.
fn safety_goals(source: &str, rte: bool) -> Vec<String> {
    let settings = Settings {
        rte,
        ..Default::default()
    };
    let function = lowered(source, &settings);
    let text = |goal: &UserGoal| match goal.unread {
        Some(_) => format!("{}?", goal.text),
        None => goal.text.clone(),
    };
    function.goals.iter().map(text).collect()
}

#[test]
fn each_operation_that_can_fail_is_a_goal_of_rte() {
    let cases: [(&str, &[&str]); 14] = [
        ("i = p[i]", &["`p[i]` can be read"]),
        ("g[i] = 0", &["`g[i]` is within its array"]),
        (
            "q->a[u] = 0",
            &["`q->a[u]` is within its array", "`q->a[u]` can be written"],
        ),
        (
            "(*p)++",
            &["`(*p)` can be written", "`(*p)++` does not overflow"],
        ),
        ("i = 9 / i", &["`9 / i` does not divide by zero"]),
        (
            "i = i / h",
            &[
                "`i / h` does not divide by zero",
                "`i / h` does not overflow",
            ],
        ),
        ("u = u >> i", &["`u >> i` shifts by less than its width"]),
        (
            "i = h << 2",
            &["`h << 2` shifts no negative value and does not overflow"],
        ),
        ("i = -i", &["`-i` does not overflow"]),
        ("i = open[i]", &["`open[i]` can be read?"]),
        ("p = &g[i]", &[]),
        ("u = sizeof(p[i] / i)", &[]),
        ("u = u*u + g[3]", &[]),
        ("i = h + h", &[]),
    ];
    for (statement, expected) in cases {
        let source = format!(
            "struct s {{ int a[4]; }}; int g[10]; extern int open[];
             void f(int *p, struct s *q, int i, unsigned u, short h) {{ for (;;) {statement}; }}"
        );
        assert_eq!(safety_goals(&source, true), expected, "{statement}");
        assert!(safety_goals(&source, false).is_empty());
    }
}
