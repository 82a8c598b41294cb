//! The rewriter, fed with fixed clauses in place of the analysis's.

mod layout;
mod reruns;
mod round_trips;

use crate::findings::LoopFindings;
use crate::pipeline::{self, CommentStyle, Loop, Preprocessor, Rendered};
use crate::settings::Settings;

/// Gives each loop that is not skipped the clauses that `fill` sets.
fn render_with(
    text: &[u8],
    settings: &Settings,
    style: CommentStyle,
    fill: &dyn Fn(&mut LoopFindings),
) -> Rendered {
    let mut file = pipeline::load(None, text.to_vec(), &Preprocessor::default(), settings).unwrap();
    let refill = |it: &Loop| {
        let mut findings = LoopFindings {
            offset: it.findings.offset,
            function_offset: it.findings.function_offset,
            ..LoopFindings::default()
        };
        if !it
            .findings
            .gaps
            .iter()
            .any(|gap| gap.code == "skip-comment")
        {
            fill(&mut findings);
        }
        Loop {
            findings,
            ..it.clone()
        }
    };
    file.loops = file.loops.iter().map(refill).collect();
    file.render(style)
}

fn render(text: &str, fill: fn(&mut LoopFindings)) -> Rendered {
    render_with(
        text.as_bytes(),
        &Settings::default(),
        CommentStyle::Auto,
        &fill,
    )
}

/// Annotates, and checks that a second run changes nothing and that `strip` undoes it.
#[track_caller]
fn round_trip(text: &[u8], style: CommentStyle, fill: &dyn Fn(&mut LoopFindings)) -> Vec<u8> {
    let shown = |bytes: &[u8]| bytes.escape_ascii().to_string();
    let once = render_with(text, &Settings::default(), style, fill);
    assert_eq!(once.changes.is_empty(), once.bytes == text);
    assert_eq!(
        shown(&pipeline::strip(&once.bytes)),
        shown(text),
        "from {}",
        shown(&once.bytes)
    );
    let twice = render_with(&once.bytes, &Settings::default(), style, fill);
    assert_eq!(shown(&twice.bytes), shown(&once.bytes));
    assert_eq!(twice.changes, []);
    once.bytes
}

fn function(body: &str) -> String {
    format!("void f(int n) {{\n{body}\n}}\n")
}

fn short(findings: &mut LoopFindings) {
    findings.invariants = vec!["n >= 0".to_owned()];
    findings.variant = Some("n".to_owned());
}

fn with_constant(findings: &mut LoopFindings) {
    findings.constants = vec!["int k = n".to_owned()];
    findings.invariants = vec!["n <= k".to_owned()];
}
