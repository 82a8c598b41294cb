//! Definitions, axiomatics and lemmas.

use super::Macros;
use super::show::{show, show_parameters, show_type};
use crate::acsl::ast::{Content, DeclarationKind, TypeDefinition};
use crate::acsl::library::Library;
use crate::acsl::read;

#[track_caller]
fn check(text: &str, expected: &[&str]) {
    let Content::Declarations(declarations) = read(text, &Macros) else {
        panic!("{text}");
    };
    let shown = declarations.iter().map(|declaration| {
        let heading = match &declaration.kind {
            DeclarationKind::Function(it) => {
                let result = it.result.as_ref().map_or("predicate".to_owned(), show_type);
                let parameters = show_parameters(&it.parameters);
                format!("{{{}}}({parameters}) {result}", it.labels.join(", "))
            }
            DeclarationKind::Axiom(it) => format!("{{{}}} axiom", it.labels.join(", ")),
            DeclarationKind::Lemma(_, usage) => format!(" lemma {usage:?}"),
            DeclarationKind::Type(TypeDefinition::Abstract) => " type".to_owned(),
            DeclarationKind::Type(TypeDefinition::Synonym(ty)) => format!(" = {}", show_type(ty)),
            DeclarationKind::Type(TypeDefinition::Sum(cases)) => format!(" of {}", cases.len()),
            DeclarationKind::Other(_) => "other".to_owned(),
            DeclarationKind::Unknown(_) => " unknown".to_owned(),
        };
        let terms = declaration
            .terms()
            .into_iter()
            .map(|it| format!(": {}", show(it)));
        let block = if declaration.axiomatic.is_some() {
            "| "
        } else {
            ""
        };
        format!(
            "{block}{}{heading}{}",
            declaration.name,
            String::from_iter(terms)
        )
    });
    assert_eq!(Vec::from_iter(shown), expected);
}

#[test]
fn definitions() {
    check(
        "predicate P{K, L}(T *a, integer m, n) = m < n; logic char *f(char *s) = s + 1;
         logic ℤ LIMIT = N; logic A first<A>(\\list<A> l) = \\nth(l, 0);
         inductive R{L}(int *p) { case none{L}: R(\\null); case more: \\forall int *p; R(p); }",
        &[
            "P{K, L}(T* a, integer m, integer n) predicate: (m < n)",
            "f{}(char* s) char*: (s + 1)",
            "LIMIT{}() integer: (4 + 1)",
            "first{}(\\list<A> l) A: \\nth(l, 0)",
            "R{L}(int* p) predicate: R(\\null): (\\forall int* p; R(p))",
        ],
    );
}

#[test]
fn axiomatics() {
    check(
        "axiomatic A { type t; logic t g{L}(int *a) reads a[0 ..], b; axiom x{L}: p; } check lemma y: q;",
        &[
            "| t type",
            "| g{L}(int* a) t: a[(0 .. )]: b",
            "| x{L} axiom: p",
            "y lemma Check: q",
        ],
    );
}

#[test]
fn types_and_what_wp_ignores() {
    check(
        "type index = integer; type tree<A> = Leaf | Node(tree<A>, A); type one = | Only;
         global invariant g: a; type invariant t(T x) = b; model T { integer size; };
         volatile v reads get writes set;",
        &[
            "index = integer",
            "tree of 2",
            "one of 1",
            "other: a",
            "other: b",
            "other",
            "other: v: get: set",
        ],
    );
}

#[test]
fn a_declaration_that_does_not_parse_keeps_its_name() {
    check(
        "axiomatic A { predicate P(int) = a; predicate Q = +; lemma l: (a } predicate R = b;",
        &[
            "| P unknown",
            "| Q{}() predicate: ?",
            "| l lemma Both: ?",
            "R{}() predicate: b",
        ],
    );
}

#[test]
fn the_logic_of_strings_gives_way_to_the_users() {
    let library = |text: &str| {
        let mut library = Library::default();
        if let Content::Declarations(declarations) = read(text, &Macros) {
            library.add(declarations, text, 9, 1);
        }
        library.add_strings(0);
        library.finish();
        assert!(
            library
                .entries
                .iter()
                .all(|it| it.declaration.problem().is_none())
        );
        ["strlen", "valid_string", "memset"].map(|name| library.named(name).len())
    };
    assert_eq!(library("predicate other = \\true;"), [1, 1, 1]);
    assert_eq!(library("logic integer strlen(char *s) = 0;"), [1, 0, 1]);
}
