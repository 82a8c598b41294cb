//! C that Frama-C rejects or WP cannot prove, and that has no place in `c-tests/semantics`.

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
