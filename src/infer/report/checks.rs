//! Verdicts on the user's own loop invariants.

use crate::acsl::print::Printer;
use crate::algebra::Poly;
use crate::algebra::ideal::Ideal;
use crate::findings::{Check, Verdict};
use crate::infer::clauses::{Clause, Status};
use crate::infer::flow::Kind;
use crate::infer::prover::{Path, Prover};
use crate::infer::search::Search;
use crate::infer::vocabulary::Vocabulary;
use crate::ir::{Formula, Relation, UserInvariant};

/// For each loop, the verdicts, if they were asked for.
pub fn checks(search: &mut Search<'_>) -> Vec<Vec<Check>> {
    let (function, is_wanted) = (search.function, search.settings.check);
    let of_loop = |(id, source): (usize, &crate::ir::Loop)| {
        let check = |invariant: &UserInvariant| Check {
            line: invariant.line,
            clause: invariant.text.clone(),
            verdict: verdict(search, id, invariant),
        };
        source
            .user
            .invariants
            .iter()
            .take_while(|_| is_wanted)
            .map(check)
            .collect()
    };
    function.loops.iter().enumerate().map(of_loop).collect()
}

fn verdict(search: &mut Search<'_>, id: usize, invariant: &UserInvariant) -> Verdict {
    let Some(words) = &search.vocabularies[id] else {
        return Verdict::Unsupported;
    };
    for part in invariant.formula.conjuncts() {
        match search.clauses.find(id, part) {
            Some(clause) if clause.status == Status::Proved => {}
            Some(clause) if !clause.obligations.is_empty() => {
                return not_shown(&mut search.prover, words, clause);
            }
            _ => return Verdict::Unsupported,
        }
    }
    if invariant.is_whole
        && !words.rests_on_allocation(&search.prover.flow.vars, &invariant.formula)
    {
        Verdict::Holds
    } else {
        Verdict::Unsupported
    }
}

fn not_shown(prover: &mut Prover, words: &Vocabulary<'_>, clause: &Clause) -> Verdict {
    clause
        .premise
        .inspect(|&premise| prover.set_active(premise, true));
    let failure = clause
        .obligations
        .iter()
        .enumerate()
        .find_map(|(phase, obligation)| {
            Some((
                phase,
                obligation,
                prover
                    .prove(obligation.point, &obligation.formula, obligation.effort)
                    .err()?,
            ))
        });
    clause
        .premise
        .inspect(|&premise| prover.set_active(premise, false));
    let Some((phase, obligation, path)) = failure else {
        return Verdict::NotShown {
            path: "together with the other clauses".to_owned(),
            leftover: None,
        };
    };
    let leftover = clause
        .formula
        .as_relation(Relation::Zero)
        .and_then(|poly| match phase {
            0 => words.at_entry(&mut prover.flow.vars, poly),
            _ => after_body(prover, words, poly, &path),
        });
    let leftover = leftover.and_then(|poly| {
        words.print(&mut prover.flow, [&poly].into_iter(), None, |printer| {
            printer.poly(&poly)
        })
    });
    let start = if phase == 0 {
        "on entry"
    } else {
        "through the body"
    };
    let stop = if phase == 0 {
        obligation.point
    } else {
        words.sites.head.point
    };
    Verdict::NotShown {
        path: [
            vec![start.to_owned()],
            conditions(prover, words, &path, stop),
        ]
        .concat()
        .join(", "),
        leftover,
    }
}

/// What the equation's polynomial becomes on a path, given that it was zero.
fn after_body(
    prover: &mut Prover,
    words: &Vocabulary<'_>,
    poly: &Poly,
    path: &Path,
) -> Option<Poly> {
    let flow = &mut prover.flow;
    let mut value = flow.evaluate(poly, &words.sites.back.as_ref()?.state, Some(words.id))?;
    while let Some(join) = flow.last_join(&value, words.sites.head.point) {
        value = flow.through_arm(
            &value,
            join,
            path.iter()
                .find(|choice| choice.0 == join)
                .map_or(0, |choice| choice.1),
        )?;
    }
    let mut assumed = Ideal::default();
    assumed.insert_graded(poly);
    Some(assumed.reduce(&words.name(flow, &value)?).0)
}

/// The branches of a path, in the order of the text.
fn conditions(
    prover: &mut Prover,
    words: &Vocabulary<'_>,
    path: &Path,
    stop: usize,
) -> Vec<String> {
    let flow = &mut prover.flow;
    let arms = path.iter().filter(|choice| choice.0 > stop);
    let mut points: Vec<usize> = arms
        .flat_map(|&(join, arm)| flow.chain(flow.arms(join)[arm], flow.points[join].parent))
        .collect();
    points.sort_unstable();
    let describe = |point: usize| {
        let Kind::Condition(formula, line) = &flow.points[point].kind else {
            return None;
        };
        let (formula, line): (Formula, usize) = (formula.clone(), *line);
        let named = words
            .name_formula(flow, &formula)
            .filter(|named| !named.is_true());
        Some(
            match named.and_then(|named| Printer::plain(&flow.vars).formula(&named)) {
                Some(text) => format!("where {text} at line {line}"),
                None => format!("on one side of the branch at line {line}"),
            },
        )
    };
    points.into_iter().filter_map(describe).collect()
}
