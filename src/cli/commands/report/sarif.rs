//! The report as SARIF 2.1.0, for code review tools.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde_json::{Value, json};

use super::{FileReport, rules, state};
use crate::cli::batch::Results;
use crate::cli::files;
use crate::cli::summary::{clause_lines, contract_lines, gap_line, is_annotated};
use crate::pipeline::{AnalysedFile, ChangeKind, Owner, Rendered};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// The edits that `annotate` would make to one file, as SARIF's `replacement` objects.
#[derive(Default)]
pub(super) struct Fixes {
    /// By the line of their change, and its owner if it has one.
    by_change: BTreeMap<(usize, Option<Owner>), Vec<Value>>,
}

impl Fixes {
    pub fn new(file: &AnalysedFile, rendered: &Rendered) -> Self {
        let mut fixes = Self::default();
        for replacement in &rendered.replacements {
            let (start_line, start_column) = file.line_and_column(replacement.old.start);
            let (end_line, end_column) = file.line_and_column(replacement.old.end);
            let text = String::from_utf8_lossy(&rendered.bytes[replacement.new.clone()]);
            let change = (replacement.change.line, replacement.change.owner);
            fixes.by_change.entry(change).or_default().push(json!({
                "deletedRegion": {
                    "startLine": start_line,
                    "startColumn": start_column,
                    "endLine": end_line,
                    "endColumn": end_column,
                },
                "insertedContent": { "text": text },
            }));
        }
        fixes
    }

    fn attach(&self, result: &mut Value, uri: &str, line: usize, owner: Option<Owner>) {
        if let Some(replacements) = self.by_change.get(&(line, owner)) {
            result["fixes"] = json!([{
                "description": { "text": "Bring the generated annotations up to date." },
                "artifactChanges": [{
                    "artifactLocation": { "uri": uri },
                    "replacements": replacements,
                }],
            }]);
        }
    }
}

pub(super) fn document(results: &Results<FileReport>) -> Value {
    let mut log = Log::default();
    for (_, text) in &results.failures {
        log.notify("error", text);
    }
    for file in &results.values {
        log.add_file(file);
    }
    let rules = log.rules.iter().map(|id| rule(id));
    json!({
        "$schema": SCHEMA,
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": {
                "name": "pilat-c",
                "version": env!("CARGO_PKG_VERSION"),
                "rules": Value::from_iter(rules),
            }},
            "invocations": [{
                "executionSuccessful": results.failures.is_empty(),
                "toolExecutionNotifications": log.notifications,
            }],
            "columnKind": "unicodeCodePoints",
            "results": log.results,
        }],
    })
}

#[derive(Default)]
struct Log {
    rules: BTreeSet<String>,
    results: Vec<Value>,
    notifications: Vec<Value>,
}

impl Log {
    fn add_file(&mut self, file: &FileReport) {
        let uri = uri(&files::short_path(&file.path));
        for (index, (found, change)) in file.loops_with_changes().enumerate() {
            let place = location(&uri, found.line, found.column);
            if is_annotated(&found.findings) || change.is_some() {
                let subject = format!("a loop in {}", found.findings.function);
                let mut result =
                    self.state_of(&subject, clause_lines(&found.findings), change, &place);
                file.fixes
                    .attach(&mut result, &uri, found.line, Some(Owner::Loop(index)));
                self.results.push(result);
            }
            for gap in &found.findings.gaps {
                let result = self.result(gap.code, "note", &gap_line(gap), &place);
                self.results.push(result);
            }
        }
        for (index, (found, change)) in file.contracts_with_changes().enumerate() {
            let subject = format!("the contract of {}", found.findings.function);
            let place = location(&uri, found.line, found.column);
            let mut result =
                self.state_of(&subject, contract_lines(&found.findings), change, &place);
            file.fixes
                .attach(&mut result, &uri, found.line, Some(Owner::Contract(index)));
            self.results.push(result);
        }
        for change in file.changes.iter().filter(|it| it.owner.is_none()) {
            let text = "These generated annotations belong to no loop.";
            let place = location(&uri, change.line, 1);
            let mut result = self.result("stale-annotations", "warning", text, &place);
            file.fixes.attach(&mut result, &uri, change.line, None);
            self.results.push(result);
        }
        for warning in &file.warnings {
            let name = warning.header.as_ref().map_or(&*file.path, Path::new);
            let text = format!("{}:{}: {}", name.display(), warning.line, warning.message);
            self.notify("warning", &text);
        }
    }

    fn state_of(
        &mut self,
        subject: &str,
        clauses: Vec<String>,
        change: Option<ChangeKind>,
        place: &Value,
    ) -> Value {
        let state = state(change);
        let mut lines = vec![format!("The annotations of {subject} are {state}.")];
        lines.extend(clauses);
        let level = if change.is_some() { "warning" } else { "note" };
        self.result(
            &format!("{state}-annotations"),
            level,
            &lines.join("\n"),
            place,
        )
    }

    /// Also records that the rule is in use.
    fn result(&mut self, rule: &str, level: &str, text: &str, place: &Value) -> Value {
        self.rules.insert(rule.to_owned());
        json!({
            "ruleId": rule,
            "level": level,
            "message": message(text),
            "locations": [place],
        })
    }

    fn notify(&mut self, level: &str, text: &str) {
        self.notifications
            .push(json!({ "level": level, "message": message(text) }));
    }
}

fn rule(id: &str) -> Value {
    let rule = rules::rule(id);
    json!({
        "id": id,
        "shortDescription": { "text": id.replace('-', " ") },
        "fullDescription": { "text": rule.description },
        "help": { "text": rule.help, "markdown": rule.help },
    })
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
