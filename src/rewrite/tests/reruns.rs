//! Files that already hold marks, and that the user has edited since.

use super::{function, render, render_with, short, with_constant};
use crate::pipeline::{ChangeKind, CommentStyle, Owner, strip};
use crate::settings::Settings;

const STALE: &str = "//@ loop invariant pilat: n == 1;\n";
const FRESH: &str = "//@ loop invariant pilat: n >= 0; loop variant pilat: n;\n";

/// The stored format. Add cases here, and never change one.
#[test]
fn strip_takes_the_marks_and_leaves_the_users_edits() {
    for marked in [
        "«  //@ ghost unsigned long k = n; // pilat\n»«\t// pilat: these clauses need -wp-model real\n»x",
        "«/*@ loop invariant pilat: a\n      + b == 0;\n    loop assigns pilat: a[0 .. n], b; */  \r\n»x",
        "«//@ assert pilat_assumed: n % 2 == 0;\n»x «/*@ assert pilat_assumed: n > 0; */ »y",
        "x «/* pilat: these clauses need -wp-model real */ /*@ ghost int k = n; // pilat */ »y",
        "//@ «loop invariant pilat: a; loop assigns pilat: b; »loop variant n;\n",
        "//@ loop invariant mine;« loop invariant pilat: a; loop assigns pilat: b;»\n",
        "/*@ «loop invariant pilat: a;\n  @ »loop invariant mine;«\n  @ loop assigns pilat: b;» @*/",
        "/*@ loop invariant \\forall integer j; a[j];\n «loop invariant pilat: \\let j = 1; j;\n »loop assigns a; */",
        "«//@ loop invariant pilat: a; »// my remark\n",
        "/*«@» «loop invariant pilat: a; »// my remark«\n loop assigns pilat: b;» */",
        "if (n) {« //@ loop invariant pilat: a;»\n",
    ] {
        let expected: String = marked.split(['«', '»']).step_by(2).collect();
        let stripped = strip(marked.replace(['«', '»'], "").as_bytes());
        assert_eq!(String::from_utf8(stripped).unwrap(), expected);
    }
}

#[test]
fn strip_leaves_what_only_resembles_a_mark() {
    for text in [
        "char *s = \"//@ loop invariant pilat: a;\";",
        "// loop invariant pilat: a;\n/* //@ ghost int k = n; // pilat */",
        "#define M /*@ loop invariant pilat: a; */\n",
        "//@ loop invariant pilat == 0; loop assigns pilat; loop invariant pilates: a;\n",
        "//@ for b: loop invariant pilat: a; // loop invariant pilat: a;\n",
        "//@ loop invariant pilat: a loop assigns a;\n",
        "//@ ghost int k = n; // pilates\n//@ ghost int k = n; int j; // pilat\n// pilat: skip\n",
    ] {
        assert_eq!(String::from_utf8(strip(text.as_bytes())).unwrap(), text);
    }
}

#[test]
fn stale_and_orphaned_marks_are_replaced_and_reported() {
    let text = function(&format!(
        "{STALE}while (n);\n{FRESH}while (n);\nwhile (n);\n{STALE}n++;"
    ));
    let rendered = render(&text, short);
    let expected = function(&format!(
        "{FRESH}while (n);\n{FRESH}while (n);\n{FRESH}while (n);\nn++;"
    ));
    assert_eq!(String::from_utf8_lossy(&rendered.bytes), expected);
    let changes: Vec<_> = rendered
        .changes
        .iter()
        .map(|it| (it.line, it.owner, it.kind))
        .collect();
    let (stale, missing) = (ChangeKind::Stale, ChangeKind::Missing);
    assert_eq!(
        changes,
        [
            (3, Some(Owner::Loop(0)), stale),
            (6, Some(Owner::Loop(2)), missing),
            (7, None, stale)
        ]
    );
}

#[test]
fn marks_stay_on_loops_that_the_run_does_not_cover() {
    let marked = format!("{STALE}while (n)\n//@ assert pilat_assumed: n;\nn--;\n");
    let text = |own: &str| {
        format!(
            "void unselected(int n) {{\n{marked}}}\n// pilat: skip\nvoid skipped(int n) {{\n{marked}}}\n\
             void f(int n) {{\n// pilat: skip\n{marked}#if 0\n{marked}#endif\n{own}}}\n"
        )
    };
    let settings = Settings {
        functions: vec!["f".into(), "skipped".into()],
        ..Settings::default()
    };
    let rendered = render_with(
        text(&marked).as_bytes(),
        &settings,
        CommentStyle::Auto,
        &short,
    );
    assert_eq!(
        String::from_utf8_lossy(&rendered.bytes),
        text(&format!("{FRESH}while (n)\nn--;\n"))
    );
}

#[test]
fn a_constant_stays_while_the_users_clause_needs_it() {
    let ghost = "//@ ghost int k = 1; // pilat\n";
    let keeps_ghost = |after| {
        let rendered = render(&function(&format!("{ghost}{after}")), short);
        String::from_utf8_lossy(&rendered.bytes).contains(ghost)
    };
    assert!(keeps_ghost("//@ loop invariant n < k;\nwhile (n);"));
    assert!(keeps_ghost("while (n);\n//@ assert n < k;"));
    assert!(!keeps_ghost("//@ loop invariant pilat: n < k;\nwhile (n);"));
    assert!(!keeps_ghost(
        "//@ loop invariant \\forall integer j, k; j < k;\nwhile (n);"
    ));
    assert!(!keeps_ghost("while (n);\nint k;\n//@ assert n < k;"));
}

#[test]
fn a_loop_that_loses_all_clauses_is_stale() {
    let original = function("while (n);");
    let annotated = String::from_utf8(render(&original, with_constant).bytes).unwrap();
    let rendered = render(&annotated, |_| {});
    assert_eq!(rendered.bytes, original.as_bytes());
    let changes: Vec<_> = rendered
        .changes
        .iter()
        .map(|it| (it.line, it.kind))
        .collect();
    assert_eq!(changes, [(4, ChangeKind::Stale)]);
}
