//! What a callee's `ensures` says of its result, which no clause at a loop's head can name.

use crate::algebra::{Poly, Var};
use crate::infer::flow::{Definition, Flow, Kind, LoopSites};
use crate::ir::{Atom, Formula, Relation, Terms};

/// The term that the result of a call in the loop's body is promised to equal.
pub fn promised_value(flow: &Flow, sites: &LoopSites, result: Var) -> Option<Poly> {
    let promises = promises_about(flow, sites, result);
    let equations = promises
        .iter()
        .filter_map(|promise| promise.as_relation(Relation::Zero));
    equations
        .filter_map(|equation| equation.solve_for(result))
        .find(|value| value.is_integral() && value.occurrences().all(|other| other != result))
}

/// The formula with each test of a call's result replaced by what the callee then promises.
pub fn with_tests_explained(flow: &mut Flow, sites: &LoopSites, formula: &Formula) -> Formula {
    let is_result = |symbol: Var| matches!(flow.definition(symbol), Definition::Unknown(_));
    if !formula.mentions(is_result) {
        return formula.clone();
    }
    let explained = formula.map(&mut |test| {
        Some(explanation(flow, sites, test).unwrap_or_else(|| test.clone().into()))
    });
    explained.unwrap_or_else(|| formula.clone())
}

/// The promises for the plainest result that passes the test. Most such functions return 0 or 1.
fn explanation(flow: &mut Flow, sites: &LoopSites, test: &Atom) -> Option<Formula> {
    let [result] = test.poly.vars()[..] else {
        return None;
    };
    let promises = promises_about(flow, sites, result);
    if promises.is_empty() || promised_value(flow, sites, result).is_some() {
        return None;
    }
    let passes = |value: &Poly| {
        let tested = test.poly.replace(result, value);
        tested.is_some_and(|poly| Atom::new(poly, test.relation).truth() == Some(true))
    };
    let value = [0, 1, -1].map(Poly::constant).into_iter().find(passes)?;
    let explained = flow.replace_in(&Formula::all(promises), &[(result, value)])?;
    (!explained.is_true() && !explained.is_false()).then_some(explained)
}

fn promises_about(flow: &Flow, sites: &LoopSites, result: Var) -> Vec<Formula> {
    let (Definition::Unknown(_), Some(back)) = (flow.definition(result), &sites.back) else {
        return Vec::new();
    };
    let mut promises = Vec::new();
    for point in sites.head.point.through(back.point) {
        if let Kind::Contract(promise) = &flow.points[point].kind {
            let parts = promise.conjuncts().iter();
            promises.extend(
                parts
                    .filter(|part| part.mentions(|it| it == result))
                    .cloned(),
            );
        }
    }
    promises
}
