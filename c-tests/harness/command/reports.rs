//! `report` in its three formats.

use serde_json::{Value, json};

use super::{DIVIDE, SUM, annotated, sum_project};
use crate::support::Project;

/// Its loop has no provable `loop assigns`.
const CALLS: &str = "void (*hook)(void); void f(void) { hook(); }\nvoid g(int n) {\n  while (n > 0) { n--; f(); }\n}\n";

fn document(project: &Project, arguments: &str, status: i32) -> Value {
    let finished = project.pilat(&format!("report {arguments}")).exits(status);
    serde_json::from_str(&finished.stdout).unwrap()
}

#[test]
fn text_lists_places_clauses_and_gaps() {
    Project::with(&[("calls.c", CALLS), ("sum.c", SUM)])
        .pilat("report .")
        .exits(0)
        .prints("sum.c:3:3: loop in sum (annotations missing)\n  loop invariant total == 3*i;\n")
        .prints("calls.c:3:3: loop in g")
        .prints("  no loop assigns: ");
}

#[test]
fn json_has_the_documented_fields() {
    let project = Project::with(&[("calls.c", CALLS), ("sum.c", SUM)]);
    let report = document(
        &project,
        "--format json --infer equalities,assigns sum.c calls.c absent.c",
        2,
    );
    assert_eq!(report["version"], 1);
    assert_eq!(report["summary"]["loops"], 2);
    assert_eq!(report["errors"][0]["path"], "absent.c");
    let expected = json!({
        "path": "sum.c",
        "warnings": [],
        "contracts": [],
        "loops": [{
            "function": "sum", "line": 3, "column": 3, "state": "missing",
            "constants": [], "definitions": [],
            "invariants": ["total == 3*i"], "assigns": ["total", "i"],
            "variant": null, "assumed": [], "needs_real_model": false, "would_gain": [], "gaps": [],
        }],
    });
    assert_eq!(report["files"][0], expected);

    let calls = &report["files"][1]["loops"][0];
    assert_eq!(calls["assigns"], Value::Null);
    let gaps = calls["gaps"].as_array().unwrap();
    let gap = gaps.iter().find(|gap| gap["missing"] == "assigns").unwrap();
    assert!(
        gap["code"].is_string() && gap["message"].as_str().unwrap().contains("`f`"),
        "{gap}"
    );
}

#[test]
fn sarif_warns_of_what_is_out_of_date() {
    let project = sum_project();
    let first_result = || {
        let log = document(&project, "--format sarif sum.c", 0);
        assert_eq!(log["version"], "2.1.0");
        let run = &log["runs"][0];
        assert_eq!(
            run["tool"]["driver"]["rules"][0]["id"],
            run["results"][0]["ruleId"]
        );
        run["results"][0].clone()
    };
    let result = first_result();
    assert_eq!(
        [&result["ruleId"], &result["level"]],
        ["missing-annotations", "warning"]
    );
    assert_eq!(
        result["locations"][0]["physicalLocation"],
        json!({ "artifactLocation": { "uri": "sum.c" }, "region": { "startLine": 3, "startColumn": 3 } })
    );
    project.pilat("annotate --in-place sum.c").exits(0);
    let result = first_result();
    assert_eq!(
        [&result["ruleId"], &result["level"]],
        ["current-annotations", "note"]
    );

    let failed = document(&project, "--format sarif absent.c", 2);
    assert_eq!(
        failed["runs"][0]["invocations"][0]["executionSuccessful"],
        false
    );
}

#[test]
fn sarif_names_its_schema_and_describes_each_rule() {
    let log = document(&Project::with(&[("calls.c", CALLS)]), "--format sarif .", 0);
    assert!(
        log["$schema"]
            .as_str()
            .unwrap()
            .ends_with("sarif-schema-2.1.0.json")
    );
    let run = &log["runs"][0];
    let rules = run["tool"]["driver"]["rules"].as_array().unwrap();
    assert!(rules.len() >= 2);
    for result in run["results"].as_array().unwrap() {
        let rule = rules
            .iter()
            .find(|it| it["id"] == result["ruleId"])
            .unwrap();
        for field in ["fullDescription", "help"] {
            assert!(
                rule[field]["text"].as_str().unwrap().ends_with('.'),
                "{rule}"
            );
        }
    }
}

/// Applies all fixes of a SARIF log to `source`, the only file in it.
fn with_fixes(source: &str, log: &Value) -> String {
    let offset = |region: &Value, side: &str| {
        let [line, column] = ["Line", "Column"]
            .map(|name| region[format!("{side}{name}")].as_u64().unwrap() as usize - 1);
        let start: usize = source.split_inclusive('\n').take(line).map(str::len).sum();
        start
            + source[start..]
                .chars()
                .take(column)
                .map(char::len_utf8)
                .sum::<usize>()
    };
    let mut edits = Vec::new();
    for result in log["runs"][0]["results"].as_array().unwrap() {
        let replacements = &result["fixes"][0]["artifactChanges"][0]["replacements"];
        assert_eq!(replacements.is_array(), result["level"] == "warning");
        for replacement in replacements.as_array().into_iter().flatten() {
            let region = &replacement["deletedRegion"];
            let text = replacement["insertedContent"]["text"].as_str().unwrap();
            edits.push((offset(region, "start"), offset(region, "end"), text));
        }
    }
    edits.sort();
    let mut fixed = source.to_owned();
    for (start, end, text) in edits.into_iter().rev() {
        fixed.replace_range(start..end, text);
    }
    fixed
}

#[test]
fn the_fixes_of_sarif_give_what_annotate_writes() {
    let current = annotated(SUM, "").stdout;
    let sources = [
        format!("{SUM}{DIVIDE}"),
        SUM.replace('\n', "\r\n"),
        SUM.replace('\n', " /* é */ "),
        SUM.replace("  for", "  /*@ loop invariant i >= 0; */\n  for"),
        current.replace("+= 3", "+= 4"),
        current.replace("for (int i = 0; i < n; i++)", ""),
    ];
    for source in sources {
        let log = document(&Project::with(&[("a.c", &source)]), "--format sarif a.c", 0);
        let expected = annotated(&source, "").stdout;
        assert_ne!(expected, source);
        assert_eq!(with_fixes(&source, &log), expected);
    }
}

#[test]
fn text_from_the_user_stays_text() {
    let name = "a \x1b[31m\"#\n.c";
    let project = Project::with(&[(name, SUM), ("b.c", "#error \x1b[2J [click](target) {0}\n")]);
    let text = project
        .pilat("report .")
        .exits(2)
        .prints("a \\u{1b}[31m\"#\\n.c:3:3: loop");
    assert!(
        !text.stdout.contains('\x1b') && !text.stderr.contains('\x1b'),
        "{text}"
    );
    assert_eq!(
        document(&project, "--format json .", 2)["files"][0]["path"],
        name
    );

    let run = &document(&project, "--format sarif .", 2)["runs"][0];
    let location = &run["results"][0]["locations"][0]["physicalLocation"];
    assert_eq!(
        location["artifactLocation"]["uri"],
        "a%20%1B%5B31m%22%23%0A.c"
    );
    let error = run["invocations"][0]["toolExecutionNotifications"][0]["message"].to_string();
    assert!(error.contains("[click] (target) {{0}}"), "{error}");
}
