//! The one line that sums up the loops of a run, and the clauses of a loop as text.

use std::fmt;

use super::console::counted;
use super::files::plan::Job;
use crate::findings::{ContractFindings, Gap, LoopFindings, Missing};
use crate::pipeline::{AnalysedFile, Contract, Loop};
use crate::settings::Assumptions;

/// Counts of loops, over one file or many.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub seen: usize,
    pub annotated: usize,
    pub contracts: usize,
    needing_real_model: usize,
    gaining: usize,
    would_gain: Assumptions,
}

impl Tally {
    pub fn of(loops: &[Loop]) -> Self {
        Self::sum(loops.iter().map(|Loop { findings, .. }| Self {
            seen: 1,
            annotated: is_annotated(findings).into(),
            contracts: 0,
            needing_real_model: findings.needs_real_model.into(),
            gaining: (findings.would_gain != Assumptions::default()).into(),
            would_gain: findings.would_gain,
        }))
    }

    pub fn with(self, contracts: &[Contract]) -> Self {
        Self {
            contracts: contracts.len(),
            ..self
        }
    }

    pub fn sum(tallies: impl IntoIterator<Item = Self>) -> Self {
        let mut total = Self::default();
        for tally in tallies {
            total.seen += tally.seen;
            total.annotated += tally.annotated;
            total.needing_real_model += tally.needing_real_model;
            total.contracts += tally.contracts;
            total.gaining += tally.gaining;
            total.would_gain.exact_division |= tally.would_gain.exact_division;
            total.would_gain.no_wrap |= tally.would_gain.no_wrap;
            total.would_gain.real_floats |= tally.would_gain.real_floats;
        }
        total
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, line: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (seen, skipped) = (counted(self.seen, "loop"), self.seen - self.annotated);
        write!(
            line,
            "{seen} seen, {} annotated, {skipped} skipped",
            self.annotated
        )?;
        if self.contracts > 0 {
            write!(line, "; {} inferred", counted(self.contracts, "contract"))?;
        }
        if self.needing_real_model > 0 {
            let loops = counted(self.needing_real_model, "loop");
            write!(line, "; {loops} can be proved only with -wp-model real")?;
        }
        if let Some(hint) = assume_hint(self.would_gain) {
            write!(line, "; {hint} in {}", counted(self.gaining, "loop"))?;
        }
        Ok(())
    }
}

/// The names given with `--function` in which no loop was found: most likely they are misspelt.
pub(super) fn unmatched_functions<'a>(
    job: &'a Job,
    file: &'a AnalysedFile,
) -> impl Iterator<Item = &'a String> {
    let names = job.settings.functions.iter();
    names.filter(|&name| {
        file.loops.iter().all(|it| it.findings.function != *name)
            && file
                .contracts
                .iter()
                .all(|it| it.findings.function != *name)
    })
}

pub(super) fn is_annotated(findings: &LoopFindings) -> bool {
    !findings.invariants.is_empty() || findings.assigns.is_some() || findings.variant.is_some()
}

/// The assumptions as `--assume` spells them.
pub(super) fn assumption_names(assumptions: Assumptions) -> Vec<&'static str> {
    let all = [
        (assumptions.exact_division, "exact-division"),
        (assumptions.no_wrap, "no-wrap"),
        (assumptions.real_floats, "real-floats"),
    ];
    let chosen = all.into_iter().filter(|(is_chosen, _)| *is_chosen);
    chosen.map(|(_, name)| name).collect()
}

/// A loop's clauses as ACSL, without their `pilat` marks.
pub(super) fn clause_lines(findings: &LoopFindings) -> Vec<String> {
    let constants = findings.constants.iter().map(|c| format!("ghost {c};"));
    let invariants = findings
        .invariants
        .iter()
        .map(|p| format!("loop invariant {p};"));
    let assigns = findings
        .assigns
        .iter()
        .map(|l| format!("loop assigns {};", locations(l)));
    let variant = findings
        .variant
        .iter()
        .map(|v| format!("loop variant {v};"));
    let assumed = findings
        .assumed
        .iter()
        .map(|a| format!("assert pilat_assumed: {};", a.predicate));
    constants
        .chain(invariants)
        .chain(assigns)
        .chain(variant)
        .chain(assumed)
        .chain(findings.definitions.iter().map(|it| format!("{it};")))
        .collect()
}

/// A contract's clauses as ACSL, without their `pilat` marks.
pub(super) fn contract_lines(findings: &ContractFindings) -> Vec<String> {
    let assigns = findings
        .assigns
        .iter()
        .map(|it| format!("assigns {};", locations(it)));
    assigns
        .chain(findings.ensures.iter().map(|it| format!("ensures {it};")))
        .collect()
}

/// What a loop's annotation lacks or rests on, a sentence each.
pub(super) fn remark_lines(findings: &LoopFindings) -> Vec<String> {
    let mut lines: Vec<_> = findings.gaps.iter().map(gap_line).collect();
    if findings.needs_real_model {
        lines.push("the clauses hold only under -wp-model real".to_owned());
    }
    lines.extend(assume_hint(findings.would_gain));
    lines
}

pub(super) fn gap_line(gap: &Gap) -> String {
    let missing = match gap.missing {
        Missing::Loop => "skipped",
        Missing::Invariant => "no loop invariant",
        Missing::Variable => "variable left out",
        Missing::Assigns => "no loop assigns",
        Missing::Places => "wide loop assigns",
        Missing::Variant => "no loop variant",
        Missing::Guess => "search cut short",
        Missing::Fact => "annotation left out",
    };
    format!("{missing}: {} [{}]", gap.message, gap.code)
}

/// The list of a `loop assigns` clause.
pub(super) fn locations(assigns: &[String]) -> String {
    match assigns {
        [] => "\\nothing".to_owned(),
        _ => assigns.join(", "),
    }
}

fn assume_hint(would_gain: Assumptions) -> Option<String> {
    let names = assumption_names(would_gain);
    if names.is_empty() {
        return None;
    }
    Some(format!("--assume {} would find more", names.join(",")))
}
