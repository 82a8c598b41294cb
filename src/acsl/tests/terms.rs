//! Precedence, and the edge of the subset that is read.

use super::{show, term};

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(show(&term(text)), *expected, "{text}");
    }
}

#[test]
fn operators_bind_as_in_frama_c() {
    check(&[
        ("a - b - c * d % e", "((a - b) - ((c * d) % e))"),
        ("a << b + c < d", "((a << (b + c)) < d)"),
        ("a | b ^ c & d == e", "(a | (b ^ (c & (d == e))))"),
        ("a || b ^^ c && !d", "(a || (b ^^ (c && (!d))))"),
        ("a ==> b ==> c <==> d", "((a ==> (b ==> c)) <==> d)"),
        ("0 <= i < n + 1 == m", "(0 <= i < (n + 1) == m)"),
        ("(a < b) == c", "((a < b) == c)"),
        ("-*p->next.a[i + 1]", "(-(*(*p).next.a[(i + 1)]))"),
        ("\\valid(a + (0 .. n - 1))", "\\valid((a + (0 .. (n - 1))))"),
        ("f(g(a, b), c)", "f(g(a, b), c)"),
        ("(a) - b", "(a - b)"),
        ("name: \"other\": a", "a"),
        ("a && (b ? c : d)", "(a && ?:(b, c, d))"),
        ("a && b ? c : d", "?:((a && b), c, d)"),
        ("x == TWICE_N", "(x == ((2 * 4) + 1))"),
    ]);
}

#[test]
fn what_is_outside_the_subset_spoils_as_little_as_is_safe() {
    check(&[
        ("a && (b ? c)", "(a && ?)"),
        ("a && \\forall integer i; b ==> c", "(a && ?)"),
        ("(\\exists integer i; b) && c", "(? && c)"),
        ("(unsigned char) -a + b", "(? + b)"),
        ("(size_t) a + b", "(? + b)"),
        ("(size_t) (a) + b", "(? + b)"),
        ("sorted{Pre, Here}(a, n) && b", "(? && b)"),
        ("a < 1e+5 * b", "(a < (? * b))"),
        ("a[..]", "a[?]"),
        ("a && F(b)", "?"),
        ("a && b --> c", "?"),
        ("a && b \\in c", "?"),
        ("a +", "?"),
        ("(a", "?"),
        ("a)", "?"),
        ("", "?"),
    ]);
}
