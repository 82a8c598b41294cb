//! Which clauses an annotation gives, and under which conditions.

use super::{macros, show, show_all};
use crate::acsl::clauses::{Kind, read};

#[track_caller]
fn check(text: &str, expected: &[&str]) {
    let shown = read(text, &macros).into_iter().map(|it| match it.kind {
        Kind::Requires(term) => format!("requires {}", show(&term)),
        Kind::Ensures { assumes, term } => format!("[{}] {}", show_all(&assumes), show(&term)),
        Kind::Assigns(terms) => format!("assigns [{}]", show_all(&terms)),
        Kind::PartialAssigns => "partial".to_owned(),
        Kind::Assert(term) => format!("assert {}", show(&term)),
        Kind::LoopInvariant(term) => format!("invariant {}", show(&term)),
        Kind::LoopAssigns(terms) => format!("loop assigns [{}]", show_all(&terms)),
        Kind::LoopVariant(term) => format!("variant {}", show(&term)),
        Kind::GhostDeclaration(name) => format!("declares {name}"),
        Kind::GhostAssignment(name) => format!("writes {name}"),
        Kind::GhostCode => "code".to_owned(),
    });
    assert_eq!(Vec::from_iter(shown), expected);
}

#[test]
fn contracts() {
    check(
        "requires a; terminates t; assigns *p, \\result \\from q, r; ensures ok: b;",
        &["requires a", "assigns [(*p)]", "[] b"],
    );
    check("PURE ensures b; ensures c", &["assigns []", "[] b"]);
    check(
        "requires \\forall int i; \\let j = i; p; requires (\\exists int i; q); requires r;",
        &["requires ?", "requires ?", "requires r"],
    );
    check("predicate p(integer a) = a > 0; requires b;", &[]);
}

#[test]
fn a_behaviour_holds_only_under_its_conditions() {
    check(
        "behavior one: assumes a; assumes b; requires c; assigns x; ensures d;
         behavior two: ensures e; complete behaviors;",
        &["partial", "[a, b] d", "[] e"],
    );
    check("for one, two: assert a;", &["assert ?"]);
    check("for one: requires a; ensures b;", &["[] ?"]);
}

#[test]
fn a_check_is_no_hypothesis() {
    check(
        "check requires a; admit requires b; check ensures c; check d;",
        &["requires b", "[?] c", "assert d"],
    );
}

#[test]
fn loop_clauses() {
    check(
        "loop invariant a; loop assigns i, t[0 .. n]; loop allocates p; loop variant n - i;",
        &[
            "invariant a",
            "loop assigns [i, t[(0 .. n)]]",
            "variant (n - i)",
        ],
    );
    check(
        "for one: loop invariant a; loop invariant b; loop assigns i;",
        &["invariant ?", "invariant ?", "loop assigns [?]"],
    );
}

#[test]
fn a_clause_knows_where_its_body_is() {
    let text = "loop invariant 0 ≤ i\n @ < N ; loop variant v;";
    let bodies = read(text, &macros).into_iter().map(|it| &text[it.span]);
    assert_eq!(Vec::from_iter(bodies), ["0 ≤ i\n @ < N", "v"]);
}

#[test]
fn ghost_code() {
    check(
        "ghost unsigned long g = x + 1; h += g; ++i; j--;",
        &["declares g", "writes h", "writes i", "writes j"],
    );
    for code in [
        "g = h++",
        "g = f(x)",
        "g = h = 1",
        "t[0] = 1",
        "int a, b",
        "if (a) { g++; }",
    ] {
        check(&format!("ghost {code};"), &["code"]);
    }
}

/// The macro may open a behaviour, or name more locations.
#[test]
fn clauses_that_a_macro_hides_make_the_others_uncertain() {
    check(
        "requires a; assigns x; F(b) ensures c; ensures d;",
        &["requires a", "assigns [x, ?]", "[?] d"],
    );
    check("loop assigns x; F(y)", &["loop assigns [x, ?]"]);
    check("requires F(a); assigns x;", &["requires ?", "assigns [x]"]);
}

#[test]
fn locations_past_the_limit_on_tokens_are_not_forgotten() {
    let text = format!("assigns x; {} assigns y;", "decreases n;".repeat(40_000));
    check(&text, &["assigns [x, ?]"]);
}
