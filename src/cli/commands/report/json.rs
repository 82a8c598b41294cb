//! The JSON report, which `docs/reports.md` describes.

use serde_json::{Value, json};

use super::{FileReport, state};
use crate::cli::batch::Results;
use crate::cli::summary::{Tally, assumption_names};
use crate::findings::{Gap, Missing};
use crate::pipeline::{ChangeKind, Contract, Loop};

/// Rises when a field goes away or changes its meaning.
const VERSION: u32 = 1;

pub(super) fn document(results: &Results<FileReport>, tally: Tally) -> Value {
    let errors = results.failures.iter();
    let errors = errors.map(|(path, message)| json!({ "path": path, "message": message }));
    json!({
        "version": VERSION,
        "files": Value::from_iter(results.values.iter().map(file)),
        "errors": Value::from_iter(errors),
        "summary": {
            "loops": tally.seen,
            "annotated": tally.annotated,
            "skipped": tally.seen - tally.annotated,
        },
    })
}

fn file(report: &FileReport) -> Value {
    let path = report.path.to_string_lossy();
    let warnings = report.warnings.iter().map(|warning| {
        json!({
            "path": warning.header.as_deref().unwrap_or(&path),
            "line": warning.line,
            "message": warning.message,
        })
    });
    json!({
        "path": path,
        "loops": Value::from_iter(report.loops_with_changes().map(one_loop)),
        "contracts": Value::from_iter(report.contracts_with_changes().map(contract)),
        "warnings": Value::from_iter(warnings),
    })
}

fn one_loop((found, change): (&Loop, Option<ChangeKind>)) -> Value {
    let findings = &found.findings;
    let assumed = findings.assumed.iter().map(|assumed| &*assumed.predicate);
    json!({
        "function": findings.function,
        "line": found.line,
        "column": found.column,
        "state": state(change),
        "constants": findings.constants,
        "definitions": findings.definitions,
        "invariants": findings.invariants,
        "assigns": findings.assigns,
        "variant": findings.variant,
        "assumed": Value::from_iter(assumed),
        "needs_real_model": findings.needs_real_model,
        "would_gain": assumption_names(findings.would_gain),
        "gaps": Value::from_iter(findings.gaps.iter().map(gap)),
    })
}

fn contract((found, change): (&Contract, Option<ChangeKind>)) -> Value {
    json!({
        "function": found.findings.function,
        "line": found.line,
        "column": found.column,
        "state": state(change),
        "assigns": found.findings.assigns,
        "ensures": found.findings.ensures,
    })
}

fn gap(gap: &Gap) -> Value {
    let missing = match gap.missing {
        Missing::Loop => "loop",
        Missing::Invariant | Missing::Guess => "invariant",
        Missing::Variable => "variable",
        Missing::Assigns => "assigns",
        Missing::Places => "places",
        Missing::Variant => "variant",
        Missing::Fact => "annotation",
    };
    json!({ "missing": missing, "code": gap.code, "message": gap.message })
}
