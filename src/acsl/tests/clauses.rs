//! Which clauses an annotation gives, and under which conditions.

use super::show::show_all;
use super::{Macros, clauses};
use crate::acsl::ast::{Applies, ClauseKind, Content, Usage};
use crate::acsl::read;

#[track_caller]
fn check(text: &str, expected: &[&str]) {
    let shown = clauses(text).into_iter().map(|clause| {
        let applies = match &clause.applies {
            Applies::Always => String::new(),
            Applies::InBehavior(name) => format!("in {name}: "),
            Applies::ForBehaviors(names) => format!("for {}: ", names.join(", ")),
            Applies::Unknown => "in ?: ".to_owned(),
        };
        let usage = match clause.usage {
            Usage::Both => "",
            Usage::Check => "check ",
            Usage::Admit => "admit ",
        };
        let kind = match &clause.kind {
            ClauseKind::Other(keyword, _) => keyword.to_string(),
            kind => format!("{kind:?}")
                .split('(')
                .next()
                .unwrap()
                .to_lowercase(),
        };
        format!("{applies}{usage}{kind} [{}]", show_all(clause.terms()))
    });
    assert_eq!(Vec::from_iter(shown), expected);
}

#[test]
fn contracts() {
    check(
        "requires a; terminates t; decreases n for R; assigns *p, \\result \\from indirect: q, r;
         allocates \\nothing; frees p; ensures ok: b; exits e;",
        &[
            "requires [a]",
            "terminates [t]",
            "decreases [n]",
            "assigns [(*p), \\result]",
            "allocation []",
            "allocation [p]",
            "ensures [b]",
            "exits [e]",
        ],
    );
    check(
        "BOUNDED(a) PURE",
        &[
            "requires [(0 <= a)]",
            "requires [(a < (4 + 1))]",
            "assigns []",
        ],
    );
}

#[test]
fn a_clause_knows_its_behaviour() {
    check(
        "behavior one: assumes a; requires c; behavior two: ensures e; complete behaviors one, two;",
        &[
            "in one: assumes [a]",
            "in one: requires [c]",
            "in two: ensures [e]",
            "in two: complete [one, two]",
        ],
    );
    check("for one, two: assert a;", &["for one, two: assert [a]"]);
    check("for one: behavior b: ensures a;", &["for one: ensures [a]"]);
}

#[test]
fn check_and_admit_qualify_a_clause_or_are_assertions() {
    check(
        "check requires a; admit ensures b; check loop invariant c; check d; admit loop > 0;",
        &[
            "check requires [a]",
            "admit ensures [b]",
            "check loopinvariant [c]",
            "check assert [d]",
            "admit assert [(loop > 0)]",
        ],
    );
}

#[test]
fn clauses_of_loops_and_statements() {
    check(
        "loop invariant a; loop assigns i, t[0 .. n]; loop allocates p; loop unroll 3; loop variant n;",
        &[
            "loopinvariant [a]",
            "loopassigns [i, t[(0 .. n)]]",
            "allocation [p]",
            "unroll []",
            "loopvariant [n]",
        ],
    );
    check("calls f, g;", &["calls [f, g]"]);
    check(
        "loop pragma UNROLL \"completely\", 3; \\eva::slevel full;",
        &["pragma []", "\\eva []"],
    );
}

#[test]
fn a_clause_knows_where_its_body_is() {
    let text = "loop invariant 0 ≤ i\n @ < N ; check loop invariant F(a); loop variant v;";
    let bodies = clauses(text).into_iter().map(|it| &text[it.span]);
    assert_eq!(Vec::from_iter(bodies), ["0 ≤ i\n @ < N", "F(a)", "v"]);
}

#[test]
fn a_clause_that_does_not_parse_leaves_the_others_alone() {
    check(
        "requires \\forall int i; \\let j = i; p +; requires (a; assigns x; ensures {k | int k; +}; ensures r;",
        &[
            "requires [?]",
            "requires [?]",
            "assigns [x]",
            "ensures [?]",
            "ensures [r]",
        ],
    );
    check(
        "assigns x, ; assigns y; ensures a",
        &["assigns [?]", "assigns [y]", "ensures [?]"],
    );
}

/// What is skipped may open a behaviour, or name more locations.
#[test]
fn clauses_that_may_be_hidden_make_the_others_uncertain() {
    check(
        "requires a; assigns x; UNKNOWN(b) ensures c; ensures d;",
        &[
            "requires [a]",
            "assigns [x, ?]",
            "unknown []",
            "in ?: ensures [d]",
        ],
    );
    check(
        "assigns x; ensures a behavior b: assumes c; ensures d;",
        &["assigns [x, ?]", "ensures [?]", "in ?: ensures [d]"],
    );
    check(
        "loop assigns x; loop invariant F(y",
        &["loopassigns [x, ?]", "loopinvariant [?]"],
    );
}

#[test]
fn ghost_code_is_c_with_its_macros_expanded() {
    let text = "ghost int \\ghost *p; /@ loop assigns g; @/ while (g-->N) g+=ID(-)-1;";
    let Content::Ghost(Ok(code)) = read(text, &Macros) else {
        panic!();
    };
    assert_eq!(code.text, "int *p; while (g--> 4 + 1 ) g+= - -1; ");
    let [nested] = &code.annotations[..] else {
        panic!();
    };
    assert_eq!(&text[nested.span.clone()], " loop assigns g; ");
    assert!(code.text[nested.before..].starts_with("while"));
}
