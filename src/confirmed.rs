//! Invariants that WP has proved where our checker could not.
//!
//! Each bears a fingerprint as a second name, as in `loop invariant pilat: wp_3f9a61c2: P;`. A later
//! run has no prover to ask, so it keeps them only while that fingerprint still matches.

use crate::analysis::fingerprint::digest;
use crate::findings::{Gap, Missing};
use crate::pipeline::{AnalysedFile, Loop};

const PREFIX: &str = "wp_";
const FINGERPRINT_BYTES: usize = 4;

/// An invariant with a fingerprint, as the file has it.
#[derive(Clone, Debug)]
pub(crate) struct Marked {
    /// That of the first token after its comment, which is the keyword of its loop.
    pub offset: usize,
    fingerprint: String,
    predicate: String,
}

impl Marked {
    /// Reads what follows `loop invariant pilat:`, if that starts with a fingerprint.
    pub fn read(offset: usize, text: &str) -> Option<Self> {
        let (name, predicate) = text.split_once(':')?;
        let digits = name.trim().strip_prefix(PREFIX)?;
        let words = predicate.split_whitespace().filter(|&word| word != "@");
        digits
            .bytes()
            .all(|byte| byte.is_ascii_hexdigit())
            .then(|| Self {
                offset,
                fingerprint: name.trim().to_owned(),
                predicate: Vec::from_iter(words).join(" "),
            })
    }
}

pub(crate) fn is_confirmed(invariant: &str) -> bool {
    Marked::read(0, invariant).is_some()
}

/// The indices of the loops of each function.
pub(crate) fn functions(file: &AnalysedFile) -> Vec<std::ops::Range<usize>> {
    let (mut ranges, mut start) = (Vec::new(), 0);
    for loops in file
        .loops
        .chunk_by(|a, b| a.findings.function == b.findings.function)
    {
        ranges.push(start..start + loops.len());
        start += loops.len();
    }
    ranges
}

/// Adds what WP has proved for the loops of one function, a list of predicates for each.
pub(crate) fn record(
    file: &mut AnalysedFile,
    loops: std::ops::Range<usize>,
    proved: &[Vec<String>],
) {
    let Some(fingerprint) = fingerprint(file, &file.loops[loops.clone()], proved) else {
        return;
    };
    for (found, predicates) in file.loops[loops].iter_mut().zip(proved) {
        let findings = &mut found.findings;
        findings.unconfirmed.clear();
        findings.supporting.clear();
        for predicate in predicates {
            findings.rules.resize(findings.invariants.len(), Vec::new());
            findings.rules.push(vec!["confirmed-by-wp"]);
            findings
                .invariants
                .push(format!("{fingerprint}: {predicate}"));
        }
    }
}

/// Keeps the file's confirmed invariants where nothing that their proof rested on has changed.
pub(crate) fn keep_current(file: &mut AnalysedFile, marked: &[Marked]) {
    if marked.is_empty() {
        return;
    }
    for loops in functions(file) {
        let mut by_loop: Vec<Vec<&Marked>> = Vec::new();
        for index in loops.clone() {
            let findings = &file.loops[index].findings;
            by_loop.push(
                marked
                    .iter()
                    .filter(|it| it.offset == findings.offset)
                    .collect(),
            );
        }
        let Some(first) = by_loop.iter().position(|own| !own.is_empty()) else {
            continue;
        };
        let predicates: Vec<Vec<String>> = by_loop
            .iter()
            .map(|own| own.iter().map(|it| it.predicate.clone()).collect())
            .collect();
        let current = fingerprint(file, &file.loops[loops.clone()], &predicates);
        if by_loop
            .iter()
            .flatten()
            .all(|it| Some(&it.fingerprint) == current.as_ref())
        {
            record(file, loops, &predicates);
        } else if file.loops[loops.start + first]
            .findings
            .gaps
            .iter()
            .all(|gap| gap.missing != Missing::Loop)
        {
            file.loops[loops.start + first].findings.gaps.push(Gap {
                missing: Missing::Invariant,
                code: "stale-confirmation",
                message: "the function, or something that it uses, has changed since WP proved its clauses; run with --ask-wp again".to_owned(),
            });
        }
    }
}

/// It covers our other clauses and the confirmed ones themselves, since WP proved them together.
fn fingerprint(file: &AnalysedFile, loops: &[Loop], confirmed: &[Vec<String>]) -> Option<String> {
    let context = loops
        .iter()
        .find_map(|found| found.findings.context.as_ref())?;
    let own = hex(&context.digest);
    let mut texts = vec![own.as_str()];
    for (Loop { findings, .. }, predicates) in loops.iter().zip(confirmed) {
        let clauses = findings
            .constants
            .iter()
            .chain(&findings.definitions)
            .chain(&findings.invariants)
            .chain(findings.assigns.iter().flatten());
        texts.extend(clauses.chain(predicates).map(String::as_str));
        texts.extend(findings.assumed.iter().map(|it| it.predicate.as_str()));
        texts.push(";");
    }
    for contract in file
        .contracts
        .iter()
        .map(|it| &it.findings)
        .filter(|it| context.callees.contains(&it.function))
    {
        texts.extend(
            contract
                .assigns
                .iter()
                .flatten()
                .chain(&contract.ensures)
                .map(String::as_str),
        );
    }
    Some(format!(
        "{PREFIX}{}",
        hex(&digest(texts)[..FINGERPRINT_BYTES])
    ))
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
