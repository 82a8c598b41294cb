//! The remarks on loops that get no variant. Those that get one are the golden set `termination`.

use crate::findings::Missing;
use crate::pipeline::{self, Preprocessor};
use crate::settings::Settings;

/// The program's only loop must get no variant, and a remark with this code and these phrases.
#[track_caller]
fn check(program: &str, code: &str, phrases: &[&str]) {
    let settings = Settings {
        explain: true,
        ..Settings::default()
    };
    let file = pipeline::load(None, program.into(), &Preprocessor::default(), &settings).unwrap();
    let findings = &file.loops[0].findings;
    assert_eq!(findings.variant, None);
    let remark = findings
        .gaps
        .iter()
        .find(|gap| gap.missing == Missing::Variant)
        .unwrap();
    assert_eq!(remark.code, code, "{}", remark.message);
    for phrase in phrases {
        assert!(remark.message.contains(phrase), "{}", remark.message);
    }
}

#[test]
fn a_counter_that_can_miss_its_limit_gets_a_state_and_a_condition() {
    check(
        "void f(int n) { for (int i = 0; i != n; i++); }",
        "may-not-terminate",
        &[
            "starts with `n == -1 && i == 0`",
            "until a value overflows",
            "`terminates 0 <= n;`",
        ],
    );
}

#[test]
fn a_step_of_zero_is_shown() {
    check(
        "void f(int n, int step) { for (int i = 0; i < n; i += step); }",
        "may-not-terminate",
        &["step == 0`;", "`terminates 1 <= step;`"],
    );
}

#[test]
fn a_cycle_of_two_states_is_shown() {
    check(
        "void f(void) { int a = 1, b = 2; while (a + b < 5) { int t = a; a = b; b = t; } }",
        "may-not-terminate",
        &["starts with `a == 1 && b == 2`", "`terminates \\false;`"],
    );
}

#[test]
fn an_unsigned_limit_must_leave_room() {
    check(
        "void f(unsigned n) { for (unsigned i = 0; i <= n; i++); }",
        "no-variant",
        &["a value that may wrap", "`terminates n <= 4294967294;`"],
    );
}

#[test]
fn an_unknown_value_is_named_and_gives_no_state() {
    check(
        "int g(void); void f(void) { while (g()); }",
        "no-variant",
        &["the call to `g` on line 1"],
    );
    check(
        "void f(char *s) { while (*s) s++; }",
        "no-variant",
        &["the values that `*s` takes"],
    );
    check(
        "void f(double x) { while (x < 1) x += 0.1; }",
        "no-variant",
        &["depends on"],
    );
}

#[test]
fn a_loop_that_only_overflow_would_end_gets_no_variant() {
    check(
        "void f(int x) { while (x > 0) x++; }",
        "may-not-terminate",
        &["`x == 1`"],
    );
}

#[test]
fn an_inner_counter_that_refills_the_outer_one_is_no_order() {
    let program = "int g(void);
        void f(int a, int b) { while (a > 0 && b > 0) if (g()) { a--; b++; } else { b--; a++; } }";
    check(
        program,
        "no-variant",
        &["no quantity was shown to decrease"],
    );
}
