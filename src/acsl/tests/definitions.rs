//! Unfolding definitions and conditionals.

use crate::acsl::Expansion;
use crate::acsl::definitions::Definitions;
use crate::acsl::lexer::tokens;
use crate::acsl::terms::parse;

#[track_caller]
fn check(definitions: &str, predicate: &str, expected: &str) {
    let read = |text| parse(&tokens(text, &|_| Expansion::None));
    let mut known = Definitions::default();
    known.read(definitions, &|_| Expansion::None);
    assert_eq!(known.simplified(&read(predicate)), read(expected));
}

#[test]
fn definitions_are_unfolded() {
    let text = "logic integer twice(integer n) = 2*n; predicate small{L}(int *a, integer n) = *a < twice(n);";
    check(text, "small(p, n + 1)", "*p < 2*(n + 1)");
}

#[test]
fn what_could_change_its_meaning_stays_unknown() {
    check("predicate p(integer n) = n < limit;", "p(1)", "1 < (int)0");
    check("predicate p(real x) = x/2 > 0;", "p(1)", "p(1)");
    check("logic int f(integer n) = n;", "f(1) > 0", "f(1) > 0");
    check(
        "predicate p(integer n) = n > 0; axiomatic A { predicate p(int *a); }",
        "p(1)",
        "p(1)",
    );
    check(
        "logic integer f(integer n) = f(n - 1);",
        "f(1) > 0",
        "((int)0) > 0",
    );
}

#[test]
fn conditionals_become_cases() {
    check(
        "",
        "x == \\min(a, b)",
        "(a <= b ==> x == a) && (!(a <= b) ==> x == b)",
    );
    check(
        "",
        "c ? d ? x : y : z",
        "(c ==> (d ==> x) && (!d ==> y)) && (!c ==> z)",
    );
    check("", "x == \\old(c ? a : b)", "x == \\old(c ? a : b)");
}

#[test]
fn an_explosion_is_left_as_it_is() {
    let sum = ["\\abs(x)"; 40].join(" + ") + " > 0";
    check("", &sum, &sum);
}
