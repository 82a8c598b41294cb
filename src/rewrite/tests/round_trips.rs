//! Seeded random layouts: a second run changes nothing, and `strip` restores every byte.

use fastrand::Rng;

use super::round_trip;
use crate::findings::LoopFindings;
use crate::pipeline::{CommentStyle, strip};

const SPACING: &[&str] = &[
    "", " ", "  ", "\t", "\n", "\n  ", " \n\n\t", "\r\n", "\r", "\x0C",
];
const MARGINS: &[&str] = &[
    "",
    " ",
    "  ",
    "\n",
    "\n  @ ",
    "\r\n\t",
    " // why\n",
    "@",
    " // a; b \n@@ ",
];
const CLAUSES: &[&str] = &[
    "loop invariant n > 0;",
    "for b: loop invariant \\forall integer j;\n j > 0;",
    "check loop invariant pilat < 1;",
    "loop pragma UNROLL 2;",
];
const BETWEEN: &[&str] = &["", "", "/* é */", "// while (n)\n", "/*@{*/"];
const PREFIXES: &[&str] = &["", "", "n++;", "if (n)", "{}", "//@ assert n > 0;\n"];
const LOOPS: &[&str] = &["while (n) n--;", "for (;;) {}", "do n--; while (n);"];

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

fn users_annotation(random: &mut Rng) -> String {
    let mut body = pick(random, MARGINS).to_owned();
    for _ in 0..random.usize(1..3) {
        body.extend([pick(random, CLAUSES), pick(random, MARGINS)]);
    }
    body.push_str(pick(random, &["", "", "// last ", "@"]));
    match random.u8(..4) {
        0 => format!("/*@{body}*/"),
        1 => format!("//@{}\n", body.replace(['\r', '\n'], "")),
        _ => String::new(),
    }
}

fn program(random: &mut Rng) -> Vec<u8> {
    let mut text = pick(random, &["", "\u{FEFF}"]).to_owned() + "void f(int n) {";
    for _ in 0..random.usize(1..4) {
        text.extend([SPACING, PREFIXES, SPACING].map(|it| pick(random, it)));
        text.push_str(&users_annotation(random));
        text.extend([SPACING, BETWEEN, SPACING, LOOPS].map(|it| pick(random, it)));
    }
    let mut bytes = text.into_bytes();
    bytes.extend_from_slice(b"/* Latin-1: \xE9 */ }");
    bytes
}

#[test]
fn any_layout_survives() {
    let mut random = Rng::with_seed(3);
    for _ in 0..1500 {
        let style =
            [CommentStyle::Auto, CommentStyle::Line, CommentStyle::Block][random.usize(..3)];
        let (kinds, terms) = (random.u8(..), random.usize(1..30));
        let fill = |findings: &mut LoopFindings| {
            let has = |bit: u8| kinds >> bit & 1 == 1;
            findings
                .constants
                .extend(has(0).then(|| "int k = n".to_owned()));
            findings
                .invariants
                .extend(has(1).then(|| vec!["n*k"; terms].join(" + ") + " == 0"));
            findings.assigns = has(2).then(|| vec!["a[0 .. n]".to_owned(); terms - 1]);
            findings.variant = has(3).then(|| "n".to_owned());
            findings.needs_real_model = has(4);
        };
        round_trip(&program(&mut random), style, &fill);
    }
}

#[test]
fn strip_only_removes_whatever_the_text() {
    const FRAGMENTS: &[&str] = &[
        "/*@",
        "//@",
        "*/",
        "//",
        "\n",
        "\r\n",
        " ",
        "@",
        ";",
        "{",
        "}",
        "\"",
        "\\",
        "=",
        "x",
        "loop invariant pilat: a;",
        "loop variant pilat:",
        "assert pilat_assumed: a;",
        "\\forall",
        "ghost int k = 1;",
        "// pilat",
        "pilat: these clauses need -wp-model real",
    ];
    let (mut random, mut shortened) = (Rng::with_seed(4), 0);
    for _ in 0..100_000 {
        let text: String = (0..random.usize(..12))
            .map(|_| pick(&mut random, FRAGMENTS))
            .collect();
        let stripped = strip(text.as_bytes());
        let mut rest = text.bytes();
        assert!(
            stripped.iter().all(|byte| rest.any(|it| it == *byte)),
            "{text:?}"
        );
        shortened += usize::from(stripped.len() < text.len());
    }
    assert!(shortened > 1000, "{shortened}");
}
