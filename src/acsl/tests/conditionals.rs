//! Conditional directives inside an annotation.

use super::{Macros, clauses};
use crate::acsl::read;

/// `a`, `b` and so on each stand for a clause, and `|` for the end of a line.
fn annotation(lines: &str) -> String {
    let line = |line: &str| match line.len() {
        1 => format!("\n requires {line};"),
        _ => format!("\n {line}"),
    };
    lines.split(" | ").map(line).collect()
}

fn terms(text: &str) -> String {
    let terms = clauses(text)
        .into_iter()
        .map(|it| format!("{:?}", it.terms()));
    terms.collect()
}

#[test]
fn only_the_branch_that_is_taken_is_read() {
    for (lines, taken) in [
        ("a | #if 0 | b | c | #endif | d", "a | d"),
        ("#ifdef N | a | #else | b | #endif", "a"),
        ("#ifndef N | a | #else | b | #endif", "b"),
        (
            "#if OTHER | a | #elif !defined(OTHER) && defined N | b | #else | c | #endif",
            "b",
        ),
        ("#if 0 || 1 | a | #elif 1 | b | #endif", "a"),
        (
            "#if 0 | #if N > 2 | a | #else | b | #endif | c | #else | d | #endif",
            "d",
        ),
    ] {
        assert_eq!(
            terms(&annotation(lines)),
            terms(&annotation(taken)),
            "{lines}"
        );
    }
}

#[test]
fn nothing_is_read_after_a_directive_that_cannot_be_followed() {
    for directive in [
        "#if N > 2",
        "#if N",
        "#ifdef __GLIBC__",
        "#define a b",
        "#endif",
    ] {
        let text = annotation(&format!("a | {directive} | y | z | #endif"));
        assert_eq!(read(&text, &Macros).problems().len(), 1, "{directive}");
        assert!(!terms(&text).contains("\"z\""), "{directive}");
    }
}
