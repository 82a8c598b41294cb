//! Why a loop lacks a clause or a variable, and what `--assume` would add.

use crate::algebra::{Poly, Var};
use crate::findings::{Gap, LoopFindings, Missing};
use crate::infer::bodies::{Bodies, Reading};
use crate::infer::clauses::{Clause, Status};
use crate::infer::equalities;
use crate::infer::flow::{Definition, Flow};
use crate::infer::limits;
use crate::infer::prover::BIT_MEANING;
use crate::infer::prover::Effort;
use crate::infer::search::Search;
use crate::infer::vocabulary::{UNNAMED, Vocabulary};
use crate::ir::Terms;
use crate::ir::{Cause, Formula, LoopId, Sort};

/// The variables of one loop that are reported as left out.
const MAX_VARIABLES: usize = 12;

pub fn explain(
    search: &mut Search<'_>,
    id: LoopId,
    unframed: Option<&Cause>,
    found: &mut LoopFindings,
) {
    let (settings, source) = (search.settings, &search.function.loops[id]);
    let mut gap = |missing, code, message: String| {
        found.gaps.push(Gap {
            missing,
            code,
            message,
        })
    };
    let Some(words) = &search.vocabularies[id] else {
        return gap(
            Missing::Loop,
            "unreachable",
            "the loop is never reached".to_owned(),
        );
    };
    let (study, flow) = (&search.studies[id], &mut search.prover.flow);
    let mut lost: Vec<(Var, &'static str, String)> = Vec::new();
    for &(var, unknown) in study
        .equalities
        .left_out
        .iter()
        .filter(|pair| pair.1 >= UNNAMED)
    {
        let (code, what) = origin(flow, search.function, unknown - UNNAMED);
        lost.push((var, code, format!("depends on {what}")));
    }
    let changed = words
        .effects
        .mentioned
        .iter()
        .copied()
        .filter(|&var| words.effects.changes(var) && !words.changing.contains(&var));
    for var in changed
        .filter(|&var| {
            flow.vars
                .root_object(var)
                .is_some_and(|object| words.can_name(object))
        })
        .take(MAX_VARIABLES)
    {
        match flow.vars[var].sort {
            Sort::Real => lost.push((
                var,
                "floating-point",
                "is floating-point, so it rounds".to_owned(),
            )),
            Sort::Offset { .. } if words.is_framed => lost.push((
                var,
                "moving-pointer",
                "may move to another object".to_owned(),
            )),
            _ => {}
        }
    }
    let is_printed = |clause: &&Clause| {
        clause
            .premise
            .is_some_and(|premise| search.prover.is_active(premise))
    };
    let flow = &search.prover.flow;
    for clause in search.clauses.of_loop(id).filter(is_printed) {
        let stated = flow.vars.atoms_in(&clause.formula);
        lost.retain(|entry| !stated.contains(&entry.0));
    }
    for (var, code, why) in lost.into_iter().take(MAX_VARIABLES) {
        gap(
            Missing::Variable,
            code,
            format!("`{}` {why}", flow.vars[var].name),
        );
    }
    if let Some(degree) = study.equalities.unfinished_degree {
        gap(
            Missing::Invariant,
            "work-limit",
            format!("the search at degree {degree} passed the limit on monomials or work"),
        );
    }
    let is_printed = |poly: &Poly| {
        let clause = search.clauses.find(id, &Formula::zero(poly.clone()));
        clause
            .and_then(|clause| clause.premise)
            .is_some_and(|premise| search.prover.is_active(premise))
    };
    let withheld = study
        .long_equalities
        .iter()
        .filter(|poly| !is_printed(poly));
    if let Some(degree) = withheld.map(Poly::degree).max() {
        let message = format!(
            "long equalities that no goal needs are left out; `--degree {degree}` prints them"
        );
        gap(Missing::Invariant, "long-equality", message);
    }
    let is_first = search
        .vocabularies
        .iter()
        .flatten()
        .next()
        .is_some_and(|first| first.id == id);
    let has_undecided = |effort| {
        search.clauses.of_loop(id).any(|clause| {
            clause.status == Status::Failed
                && clause.is_undecided
                && clause.obligations[0].effort == effort
        })
    };
    if search.goals.iter().any(|goal| !goal.is_shown()) {
        for (effort, limit) in [
            (Effort::Contents, &limits::PROOF_WORK),
            (Effort::Patient, &limits::PATIENT_PROOF_WORK),
        ] {
            if has_undecided(effort) {
                words.cuts.note(limit);
            }
        }
    }
    for message in words.cuts.messages().into_iter().chain(if is_first {
        flow.cuts.messages()
    } else {
        Vec::new()
    }) {
        gap(Missing::Guess, "work-limit", message);
    }
    let repeats = words.sites.back.is_some();
    if search.is_cut_short {
        gap(
            Missing::Invariant,
            "work-limit",
            "the function passed the limit on work".to_owned(),
        );
    } else if found.invariants.is_empty()
        && source.user.invariants.is_empty()
        && (settings.kinds.bounds || settings.kinds.equalities)
    {
        let (code, message) = match words.changing.is_empty() {
            true => (
                "no-variable",
                "the loop changes no integer that a clause can follow",
            ),
            false => ("no-relation", "no equality or bound was shown to hold"),
        };
        gap(Missing::Invariant, code, message.to_owned());
    }
    if search.prover.is_active(BIT_MEANING) && !found.invariants.is_empty() {
        gap(
            Missing::Invariant,
            "bit-operation",
            "a goal needs the meaning of a shift or mask, which WP's provers may lack".to_owned(),
        );
    }
    if let Some(cause) =
        unframed.filter(|_| settings.kinds.assigns && source.user.assigns.is_none())
    {
        gap(
            Missing::Assigns,
            cause.code,
            format!("{cause} writes what cannot be listed"),
        );
    }
    if found.variant.is_none() && repeats && settings.kinds.variants && !source.user.has_variant {
        let source_of = |symbol| origin(&search.prover.flow, search.function, symbol).1;
        let (code, message) = study.doubt.remark(source_of);
        gap(Missing::Variant, code, message);
    }
    found.explanation = study.equalities.steps.clone();
    if settings.kinds.equalities {
        offer_assumptions(search, id, found);
    }
}

fn offer_assumptions(search: &mut Search<'_>, id: LoopId, found: &mut LoopFindings) {
    let (Some(words), study, assume) = (
        &search.vocabularies[id],
        &search.studies[id],
        search.settings.assume,
    ) else {
        return;
    };
    found.would_gain.no_wrap = !assume.no_wrap
        && study
            .lost_to_wraps
            .iter()
            .any(|poly| search.is_failed(id, poly));
    found.would_gain.real_floats =
        !assume.real_floats && has_exact_float(&mut search.prover.flow, words);
    if study.bodies.has_division && !assume.exact_division && !study.equalities.is_complete {
        let count = |result: &equalities::Equalities| {
            result
                .found
                .iter()
                .filter(|equality| !equality.lists_cases)
                .count()
        };
        let known = count(&study.equalities);
        let bodies = Bodies::of(
            &mut search.prover,
            words,
            Reading {
                exact_division: true,
                ..Reading::default()
            },
            &study.known_reads,
        );
        let problem = search
            .pose(id, &bodies)
            .filter(|_| search.prover.work_left() > 0);
        found.would_gain.exact_division =
            problem.is_some_and(|problem| count(&equalities::find(&problem, None, None)) > known);
    }
}

/// Whether a floating-point variable would be a polynomial of the others if nothing rounded.
fn has_exact_float(flow: &mut Flow, words: &Vocabulary<'_>) -> bool {
    let Some(back) = &words.sites.back else {
        return false;
    };
    let is_float = |var: &Var| flow.vars[*var].sort == Sort::Real && words.effects.changes(*var);
    let floats: Vec<Var> = words
        .effects
        .mentioned
        .iter()
        .copied()
        .filter(is_float)
        .take(MAX_VARIABLES)
        .collect();
    let has_company = floats.len() + words.changing.len() > 1;
    has_company
        && floats.into_iter().any(|var| {
            let value = flow.read(&back.state, var);
            is_exact(flow, &value, &mut 200)
        })
}

fn is_exact(flow: &Flow, value: &Poly, fuel: &mut usize) -> bool {
    value.occurrences().all(|symbol| {
        *fuel = fuel.saturating_sub(1);
        *fuel > 0
            && match flow.definition(symbol) {
                Definition::Round(inner) => is_exact(flow, inner, fuel),
                Definition::Choice(_, values) => {
                    values.iter().all(|inner| is_exact(flow, inner, fuel))
                }
                Definition::Head(_) | Definition::Start | Definition::Alias { .. } => true,
                _ => false,
            }
    })
}

/// A code and a phrase for where an unknown value comes from.
fn origin(flow: &Flow, function: &crate::ir::Function, symbol: Var) -> (&'static str, String) {
    let (code, what) = match flow
        .symbols
        .get(symbol as usize)
        .map(|symbol| &symbol.definition)
    {
        Some(Definition::Unknown(cause)) => return (cause.code, cause.to_string()),
        Some(Definition::Head(id)) => {
            return (
                "inner-loop",
                format!(
                    "the result of the loop on line {}",
                    function.loops[*id].line
                ),
            );
        }
        Some(Definition::Wrap(..)) => ("wrapping", "a value that may wrap"),
        Some(Definition::Compound(_)) => ("memory-read", "a read from memory"),
        Some(Definition::Round(_)) => ("floating-point", "a rounded value"),
        Some(Definition::Quotient { .. }) => {
            ("inexact-division", "a division that may not be exact")
        }
        Some(Definition::Bits { .. }) => (
            "bit-operation",
            "a shift or mask that WP's provers cannot read",
        ),
        Some(Definition::Uninitialised) => ("uninitialised", "an uninitialised value"),
        _ => ("unnameable", "a value that a clause cannot name"),
    };
    (code, what.to_owned())
}
