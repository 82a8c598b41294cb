//! Verdicts on the user's own loop invariants.

use crate::acsl::print::Printer;
use crate::algebra::Poly;
use crate::algebra::ideal::Ideal;
use crate::findings::{Check, Verdict};
use crate::infer::Task;
use crate::infer::clauses::{Clause, Phase, Status};
use crate::infer::flow::{Kind, PointId};
use crate::infer::prover::{Path, Prover};
use crate::infer::search::Invariants;
use crate::infer::vocabulary::Vocabulary;
use crate::ir::{Formula, LoopId, Relation, UserInvariant};
use index_vec::{IndexVec, index_vec};

/// For each loop, the verdicts, if they were asked for.
pub fn checks(
    task: Task<'_>,
    prover: &mut Prover,
    invariants: &Invariants<'_>,
) -> IndexVec<LoopId, Vec<Check>> {
    let mut checks = index_vec![Vec::new(); task.function.loops.len()];
    if !task.settings.check {
        return checks;
    }
    for (id, source) in task.function.loops.iter_enumerated() {
        for invariant in &source.user.invariants {
            checks[id].push(Check {
                line: invariant.line,
                clause: invariant.text.clone(),
                verdict: verdict(prover, invariants, id, invariant),
            });
        }
    }
    checks
}

fn verdict(
    prover: &mut Prover,
    invariants: &Invariants<'_>,
    id: LoopId,
    invariant: &UserInvariant,
) -> Verdict {
    let Some(vocabulary) = &invariants.vocabularies[id] else {
        return Verdict::Unsupported;
    };
    for part in invariant.formula.conjuncts() {
        match invariants.clauses.find(id, part) {
            Some(clause) if clause.status == Status::Proved => {}
            Some(clause) if !clause.obligations.is_empty() => {
                return not_shown(prover, vocabulary, clause);
            }
            _ => return Verdict::Unsupported,
        }
    }
    if invariant.is_whole && !vocabulary.rests_on_allocation(&prover.flow.vars, &invariant.formula)
    {
        Verdict::Holds
    } else {
        Verdict::Unsupported
    }
}

fn not_shown(prover: &mut Prover, vocabulary: &Vocabulary<'_>, clause: &Clause) -> Verdict {
    let failure = prover.with_premises(clause.premise.as_slice(), |prover| {
        [Phase::Entry, Phase::Body].into_iter().find_map(|phase| {
            let obligation = clause.obligation(phase)?;
            let proof = prover.prove(obligation.point, &obligation.formula, obligation.effort);
            Some((phase, obligation, proof.err()?))
        })
    });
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
            Phase::Entry => vocabulary.at_entry(&mut prover.flow.vars, poly),
            Phase::Body => after_body(prover, vocabulary, poly, &path),
        });
    let leftover = leftover.and_then(|poly| vocabulary.term_text(&mut prover.flow, &poly));
    let (start, stop) = match phase {
        Phase::Entry => ("on entry", obligation.point),
        Phase::Body => ("through the body", vocabulary.sites.head.point),
    };
    Verdict::NotShown {
        path: [
            vec![start.to_owned()],
            conditions(prover, vocabulary, &path, stop),
        ]
        .concat()
        .join(", "),
        leftover,
    }
}

/// What the equation's polynomial becomes on a path, given that it was zero.
fn after_body(
    prover: &mut Prover,
    vocabulary: &Vocabulary<'_>,
    poly: &Poly,
    path: &Path,
) -> Option<Poly> {
    let flow = &mut prover.flow;
    let mut value = flow.evaluate(
        poly,
        &vocabulary.sites.back.as_ref()?.state,
        Some(vocabulary.id),
    )?;
    while let Some(join) = flow.last_join(&value, vocabulary.sites.head.point) {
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
    Some(assumed.reduce(&vocabulary.name(flow, &value)?).0)
}

/// The branches of a path, in the order of the text.
fn conditions(
    prover: &mut Prover,
    vocabulary: &Vocabulary<'_>,
    path: &Path,
    stop: PointId,
) -> Vec<String> {
    let flow = &mut prover.flow;
    let arms = path.iter().filter(|choice| choice.0 > stop);
    let mut points: Vec<PointId> = arms
        .flat_map(|&(join, arm)| flow.chain(flow.arms(join)[arm], flow.points[join].parent))
        .collect();
    points.sort_unstable();
    let describe = |point: PointId| {
        let Kind::Condition(formula, line) = &flow.points[point].kind else {
            return None;
        };
        let (formula, line): (Formula, usize) = (formula.clone(), *line);
        let named = vocabulary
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
