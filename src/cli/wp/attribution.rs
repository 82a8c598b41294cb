//! Tells which generated clause, if any, a goal of WP comes from.

use super::COPY_NAME;
use super::output::PrintedGoal;
use crate::cli::summary::locations;
use crate::pipeline::{AnalysedFile, Clause, Loop, Owner, PlacedClause, Rendered};

/// In the copy that WP sees, the clause with index 7 in [`Rendered::clauses`] is `pilat_clause_7`.
const NUMBERED_MARK: &str = "pilat_clause_";

/// A goal, placed in the file as the user has it.
#[derive(Clone, Debug)]
pub(in crate::cli) struct Goal {
    pub function: Option<String>,
    pub title: String,
    /// The header that holds it; `None` is the user's file.
    pub header: Option<String>,
    pub line: Option<usize>,
    pub origin: Origin,
    pub is_proved: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::cli) enum Origin {
    User,
    Generated {
        owner: Owner,
        clause: Clause,
    },
    /// Frama-C's own demand that a function ends, at a loop that has no variant.
    LoopWithoutVariant,
    /// Any other property that Frama-C added by itself.
    Implicit,
}

pub(in crate::cli) fn clause_text(file: &AnalysedFile, owner: Owner, clause: Clause) -> String {
    let findings = match owner {
        Owner::Loop(index) => &file.loops[index].findings,
        Owner::Contract(index) => {
            let findings = &file.contracts[index].findings;
            return match clause {
                Clause::Ensures(index) => format!("ensures {}", findings.ensures[index]),
                _ => format!(
                    "assigns {}",
                    locations(findings.assigns.as_deref().unwrap_or_default())
                ),
            };
        }
    };
    match clause {
        Clause::Constant(index) => format!("ghost {}", findings.constants[index]),
        Clause::Invariant(index) => format!("loop invariant {}", findings.invariants[index]),
        Clause::Assigns | Clause::Ensures(_) => {
            let assigns = findings.assigns.as_deref().unwrap_or_default();
            format!("loop assigns {}", locations(assigns))
        }
        Clause::Variant => format!("loop variant {}", findings.variant.as_deref().unwrap_or("")),
        Clause::Assumed(index) => findings.assumed[index].predicate.clone(),
        Clause::Definition(index) => findings.definitions[index].clone(),
    }
}

/// The rendered file with a name of its own on each clause that WP reports by name.
pub(super) fn with_numbered_marks(rendered: &Rendered) -> Vec<u8> {
    let lines = rendered.bytes.split_inclusive(|&byte| byte == b'\n');
    let mut lines: Vec<Vec<u8>> = lines.map(<[u8]>::to_vec).collect();
    for (number, placed) in rendered.clauses.iter().enumerate() {
        let (keyword, mark) = match placed.clause {
            Clause::Invariant(_) => ("invariant", "pilat"),
            Clause::Assigns => ("assigns", "pilat"),
            Clause::Assumed(_) => ("assert", "pilat_assumed"),
            Clause::Ensures(_) => ("ensures", "pilat"),
            Clause::Constant(_) | Clause::Variant | Clause::Definition(_) => continue,
        };
        let marked = format!("{keyword} {mark}:").into_bytes();
        if let Some(line) = lines.get_mut(placed.line - 1)
            && let Some(start) = line.windows(marked.len()).position(|text| text == marked)
        {
            let numbered = format!("{keyword} {NUMBERED_MARK}{number}:");
            line.splice(start..start + marked.len(), numbered.bytes());
        }
    }
    lines.concat()
}

pub(super) fn attribute(printed: PrintedGoal, file: &AnalysedFile, rendered: &Rendered) -> Goal {
    let loops = &file.loops;
    let (header, copy_line) = match printed.place.clone() {
        Some((file, line)) if file.ends_with(COPY_NAME) => (None, Some(line)),
        Some((file, _)) => (Some(file), None),
        None => (None, None),
    };
    let source = named_clause(&printed.title, rendered)
        .or_else(|| generated_lemma(&printed.title, file, rendered))
        .or_else(|| unnamed_clause(&printed, copy_line?, loops, rendered));
    let line = match (source, copy_line) {
        (Some(placed), _) if !matches!(placed.clause, Clause::Assumed(_)) => {
            Some(file.place_of(placed.owner).0)
        }
        (_, Some(line)) => Some(rendered.user_line(line)),
        (_, None) => printed.place.map(|(_, line)| line),
    };
    let origin = match source {
        Some(placed) => Origin::Generated {
            owner: placed.owner,
            clause: placed.clause,
        },
        None if !printed.is_implicit => Origin::User,
        None if printed.role.as_deref() == Some("Loop termination") => Origin::LoopWithoutVariant,
        None => Origin::Implicit,
    };
    let function_of_loop = || {
        if let Some(placed) = source {
            return Some(file.place_of(placed.owner).1.to_owned());
        }
        let found = loops
            .iter()
            .find(|it| header.is_none() && Some(it.line) == line)?;
        Some(found.findings.function.clone())
    };
    Goal {
        function: printed.function.or_else(function_of_loop),
        title: match printed.title.split_once(&format!(" '{NUMBERED_MARK}")) {
            Some((without_mark, _)) => without_mark.to_owned(),
            None => printed.title,
        },
        header,
        line,
        origin,
        is_proved: printed.is_proved,
    }
}

fn named_clause<'a>(title: &str, rendered: &'a Rendered) -> Option<&'a PlacedClause> {
    let (_, rest) = title.split_once(NUMBERED_MARK)?;
    let number: usize = rest.split(['\'', ',']).next()?.parse().ok()?;
    rendered.clauses.get(number)
}

/// The declaration that holds the lemma with this title.
fn generated_lemma<'a>(
    title: &str,
    file: &AnalysedFile,
    rendered: &'a Rendered,
) -> Option<&'a PlacedClause> {
    let name = title.strip_prefix("Lemma ")?.trim_matches(['\'', ' ']);
    rendered.clauses.iter().find(|placed| {
        matches!(placed.clause, Clause::Definition(_))
            && clause_text(file, placed.owner, placed.clause).contains(&format!("lemma {name}:"))
    })
}

/// WP names neither variants nor the overflow checks on a ghost line.
fn unnamed_clause<'a>(
    printed: &PrintedGoal,
    copy_line: usize,
    loops: &[Loop],
    rendered: &'a Rendered,
) -> Option<&'a PlacedClause> {
    let is_in_function = |found: &Loop| {
        let function = printed.function.as_ref();
        function.is_none_or(|name| *name == found.findings.function)
    };
    // A release may place a variant at any line of its loop's head, or in the comment above it.
    let user_line = rendered.user_line(copy_line);
    let lines_of_loops = loops
        .iter()
        .filter(|it| is_in_function(it))
        .map(|it| it.line);
    let nearest_loop = lines_of_loops.min_by_key(|line| line.abs_diff(user_line));
    rendered.clauses.iter().find(|placed| {
        let Owner::Loop(index) = placed.owner else {
            return false;
        };
        let found = &loops[index];
        is_in_function(found)
            && match placed.clause {
                Clause::Variant => {
                    printed.title.contains("Loop variant") && Some(found.line) == nearest_loop
                }
                Clause::Constant(_) => printed.title.contains("'rte") && placed.line == copy_line,
                _ => false,
            }
    })
}
