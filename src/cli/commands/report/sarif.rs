//! The report as SARIF 2.1.0, for code review tools.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::{Value, json};

use super::{FileReport, state};
use crate::cli::batch::Results;
use crate::cli::files;
use crate::cli::summary::{clause_lines, gap_line, is_annotated};

pub(super) fn document(results: &Results<FileReport>) -> Value {
    let mut log = Log::default();
    for file in &results.values {
        log.add_file(file);
    }
    let errors = results.failures.iter();
    let errors = errors.map(|(_, text)| json!({ "level": "error", "message": message(text) }));
    let rules = log.rules.iter();
    let rules = rules.map(|(id, text)| json!({ "id": id, "shortDescription": { "text": text } }));
    json!({
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": {
                "name": "pilat-c",
                "version": env!("CARGO_PKG_VERSION"),
                "rules": Value::from_iter(rules),
            }},
            "invocations": [{
                "executionSuccessful": results.failures.is_empty(),
                "toolExecutionNotifications": Value::from_iter(errors.chain(log.warnings)),
            }],
            "columnKind": "unicodeCodePoints",
            "results": log.results,
        }],
    })
}

#[derive(Default)]
struct Log {
    rules: BTreeMap<String, String>,
    results: Vec<Value>,
    warnings: Vec<Value>,
}

impl Log {
    fn add_file(&mut self, file: &FileReport) {
        let uri = uri(&files::short_path(&file.path));
        for (found, change) in file.loops_with_changes() {
            let place = location(&uri, found.line, found.column);
            if is_annotated(&found.findings) || change.is_some() {
                let state = state(change);
                let function = &found.findings.function;
                let mut lines = vec![format!(
                    "The annotations of a loop in {function} are {state}."
                )];
                lines.extend(clause_lines(&found.findings));
                let level = if change.is_some() { "warning" } else { "note" };
                self.add(
                    &format!("{state}-annotations"),
                    level,
                    &lines.join("\n"),
                    &place,
                );
            }
            for gap in &found.findings.gaps {
                self.add(gap.code, "note", &gap_line(gap), &place);
            }
        }
        for change in file
            .changes
            .iter()
            .filter(|change| change.loop_index.is_none())
        {
            let text = "These generated annotations belong to no loop.";
            self.add(
                "stale-annotations",
                "warning",
                text,
                &location(&uri, change.line, 1),
            );
        }
        for warning in &file.warnings {
            let name = warning.header.as_ref().map_or(&*file.path, Path::new);
            let text = format!("{}:{}: {}", name.display(), warning.line, warning.message);
            self.warnings
                .push(json!({ "level": "warning", "message": message(&text) }));
        }
    }

    fn add(&mut self, rule: &str, level: &str, text: &str, place: &Value) {
        self.rules.insert(rule.to_owned(), rule.replace('-', " "));
        self.results.push(json!({
            "ruleId": rule,
            "level": level,
            "message": message(text),
            "locations": [place],
        }));
    }
}

fn location(uri: &str, line: usize, column: usize) -> Value {
    json!({ "physicalLocation": {
        "artifactLocation": { "uri": uri },
        "region": { "startLine": line, "startColumn": column },
    }})
}

/// SARIF reads `{0}` as a placeholder and `[text](target)` as a link, even in plain text.
fn message(text: &str) -> Value {
    json!({ "text": text.replace('{', "{{").replace('}', "}}").replace("](", "] (") })
}

fn uri(path: &Path) -> String {
    let mut uri = String::from(if path.is_absolute() { "file://" } else { "" });
    for &byte in path.as_os_str().as_encoded_bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
            uri.push(byte.into());
        } else {
            uri += &format!("%{byte:02X}");
        }
    }
    uri
}
