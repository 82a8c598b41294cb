//! The exact text that is written.

use super::{function, render, round_trip, short, with_constant};
use crate::findings::{Assumed, LoopFindings};
use crate::pipeline::{Clause, CommentStyle, Owner};

/// `expected` is a function's body with what should be inserted between `«` and `»`.
#[track_caller]
fn check(style: CommentStyle, fill: fn(&mut LoopFindings), expected: &str) {
    let expected = function(expected);
    let input: String = expected.split(['«', '»']).step_by(2).collect();
    for line_end in ["\n", "\r\n", "\r"] {
        let output = round_trip(input.replace('\n', line_end).as_bytes(), style, &fill);
        let expected = expected.replace(['«', '»'], "").replace('\n', line_end);
        assert_eq!(String::from_utf8(output).unwrap(), expected);
    }
}

#[test]
fn a_loop_on_its_own_line() {
    let line = "«\t//@ loop invariant pilat: n >= 0; loop variant pilat: n;\n»\twhile (n) n--;";
    check(CommentStyle::Auto, short, line);
    check(
        CommentStyle::Block,
        short,
        "«\t/*@ loop invariant pilat: n >= 0;\n\t    loop variant pilat: n; */\n»\twhile (n) n--;",
    );
    check(
        CommentStyle::Auto,
        with_constant,
        "«  //@ ghost int k = n; // pilat\n  //@ loop invariant pilat: n <= k;\n»  do n--; while (n);",
    );
}

#[test]
fn a_block_starts_past_100_columns() {
    let line = |indentation: usize| {
        let blanks = " ".repeat(indentation);
        format!(
            "«{blanks}//@ loop invariant pilat: n >= 0; loop variant pilat: n;\n»{blanks}for (;;);"
        )
    };
    check(CommentStyle::Auto, short, &line(44));
    check(CommentStyle::Line, short, &line(45));
    let blanks = " ".repeat(45);
    let block = "«_/*@ loop invariant pilat: n >= 0;\n_    loop variant pilat: n; */\n»_for (;;);";
    check(CommentStyle::Auto, short, &block.replace('_', &blanks));
}

#[test]
fn a_loop_that_shares_its_line() {
    let expected =
        "if (n)«/*@ loop invariant pilat: n >= 0; loop variant pilat: n; */ »while (n) n--;";
    check(CommentStyle::Auto, short, expected);
    check(CommentStyle::Block, short, expected);
}

#[test]
fn long_clauses_break_at_their_outer_operators() {
    let fill = |findings: &mut LoopFindings| {
        findings.invariants = vec![format!(
            "{} == 0",
            ["(first + second)*third"; 5].join(" - ")
        )];
    };
    check(
        CommentStyle::Auto,
        fill,
        "«/*@ loop invariant pilat: (first + second)*third - (first + second)*third\n      \
         - (first + second)*third - (first + second)*third - (first + second)*third == 0; */\n»for (;;);",
    );
}

#[test]
fn special_clauses() {
    let fill = |findings: &mut LoopFindings| {
        findings.invariants = vec!["\\forall integer j; n/*p > j".to_owned()];
        findings.assigns = Some(Vec::new());
        findings.needs_real_model = true;
    };
    check(
        CommentStyle::Auto,
        fill,
        "«// pilat: these clauses need -wp-model real\n\
         //@ loop invariant pilat: \\forall integer j; n/ *p > j; loop assigns pilat: \\empty;\n»for (;;);",
    );
}

#[test]
fn clauses_merge_into_the_users_comment() {
    for expected in [
        "  //@ «I »loop assigns n;« V»\n  while (n) n--;",
        "  //@ «I »loop assigns n;   «V »// why\n  while (n) n--;",
        "  /*@ «I\n      »loop assigns n;«\n      V» */\n  while (n) n--;",
        "  /*@ «I\n    @ »for b: loop invariant n > 0;\n    @ loop assigns n; // why«\n    @ V»\n    @*/\n  while (n) n--;",
        "  /*@ // why\n\t«I\n\t»loop pragma UNROLL 2;«\n\tV»\n  */\n  while (n) n--;",
        "  n++; /*@ check loop invariant n > 0;«\n           I\n           V»*/ while (n) n--;",
        "  //@ loop invariant \\forall integer k; loop > k; «I »loop assigns n;« V»\n  while (n) n--;",
        "  //@ loop assigns n; loop invariant n > 0; «I V »// why\n  while (n) n--;",
        "  //@ loop invariant n > 0; «I »for b: loop invariant n > 1;« V»\n  while (n) n--;",
        "  n++; \\\n  /*@ «I »loop assigns n;« V» */ while (n) n--;",
        "  n++; \\\n  «/*@ I V */ »while (n) n--;",
    ] {
        let expected = expected.replace('I', "loop invariant pilat: n >= 0;");
        check(
            CommentStyle::Auto,
            short,
            &expected.replace('V', "loop variant pilat: n;"),
        );
    }
    check(
        CommentStyle::Line,
        with_constant,
        "« //@ ghost int k = n; // pilat\n» /*@ «loop invariant pilat: n <= k; »loop variant n; */\n while (n) n--;",
    );
}

#[test]
fn assertions_precede_their_statements_and_are_not_repeated() {
    let text = function("  //@ loop assigns n;\n  while (n /= 2)\n    for (;;) n /= 3;");
    let rendered = super::render_with(
        text.as_bytes(),
        &Default::default(),
        CommentStyle::Auto,
        &|it| {
            let assumed = |before, predicate: &str| Assumed {
                offset: text.find(before).unwrap(),
                predicate: predicate.to_owned(),
            };
            it.assumed = vec![
                assumed("while", "n % 2 == 0"),
                assumed("n /= 3", "n % 3 == 0"),
            ];
        },
    );
    let expected = "  //@ assert pilat_assumed: n % 2 == 0;\n  //@ loop assigns n;\n  while (n /= 2)\n    \
                    for (;;) /*@ assert pilat_assumed: n % 3 == 0; */ n /= 3;";
    assert_eq!(String::from_utf8_lossy(&rendered.bytes), function(expected));
    assert_eq!(crate::pipeline::strip(&rendered.bytes), text.as_bytes());
}

#[test]
fn output_lines_lead_back_to_the_users_lines() {
    let text = function(
        "//@ loop assigns pilat: n;\nwhile (n) n--;\n/*@ loop assigns n; */\nwhile (n) n--;",
    );
    let rendered = render(&text, with_constant);
    let clauses: Vec<_> = rendered
        .clauses
        .iter()
        .map(|it| (it.line, it.owner, it.clause))
        .collect();
    let (constant, invariant) = (Clause::Constant(0), Clause::Invariant(0));
    assert_eq!(
        clauses,
        [
            (2, Owner::Loop(0), constant),
            (3, Owner::Loop(0), invariant),
            (5, Owner::Loop(1), constant),
            (6, Owner::Loop(1), invariant)
        ]
    );
    let lines: Vec<_> = (1..=9).map(|line| rendered.user_line(line)).collect();
    assert_eq!(lines, [1, 3, 3, 3, 4, 4, 4, 5, 6]);
}

#[test]
fn a_definition_is_written_once_above_the_first_function_that_needs_it() {
    let source = "int g;\n//@ requires n > 0;\nvoid f(int n) { while (n) n--; }\nvoid h(int n) { while (n) n--; }\n";
    let fill = |findings: &mut LoopFindings| {
        findings.definitions = vec![
            "logic integer one = 1".to_owned(),
            "lemma is_one: one == 1".to_owned(),
        ];
    };
    let written = round_trip(source.as_bytes(), CommentStyle::Auto, &fill);
    let above =
        "int g;\n//@ logic integer one = 1; // pilat\n//@ lemma is_one: one == 1; // pilat\n";
    assert_eq!(
        String::from_utf8_lossy(&written),
        source.replace("int g;\n", above)
    );
}
