//! The conditions under which control reaches a point, and what a flag says about them.

use super::{Definition, Flow, Kind, PointId};
use crate::ir::{Atom, Formula};

/// The points from which the conditions of one path are gathered. Any further ones are left out.
const MAX_POINTS: usize = 400;

impl Flow {
    /// Conditions that hold whenever control gets from `from` to `point`, first to last.
    pub fn conditions(&self, from: PointId, point: PointId) -> Vec<Formula> {
        conditions(self, from, point, &mut { MAX_POINTS })
    }

    /// What a test of a flag implies, if a join has given that flag a number on each arm: control
    /// came by an arm whose number passes. C passes a condition to `assume(n > 0)` as such a flag.
    pub(super) fn implied_by_flag(&self, test: &Formula) -> Option<(PointId, Formula)> {
        let Formula::Atom(atom) = test else {
            return None;
        };
        let [flag] = atom.poly.vars()[..] else {
            return None;
        };
        let Definition::Choice(join, values) = self.definition(flag) else {
            return None;
        };
        let (fork, mut cases) = (self.points[*join].parent, Vec::new());
        for (&arm, value) in self.arms(*join).iter().zip(values.iter()) {
            if Atom::new(atom.poly.replace(flag, value)?, atom.relation).truth()? {
                cases.push(Formula::all(self.conditions(fork, arm)));
            }
        }
        Some((*join, simplified(cases)))
    }

    /// A goal that a test in the code decides, as that test at the point before it. `assert(x > 0)`
    /// asks that one branch is never taken, and `check(x > 0)` that a flag is set.
    pub(super) fn as_tested(&self, point: PointId, goal: &Formula) -> Option<(PointId, Formula)> {
        let fork = self.points[point].parent;
        let fails_if = match self.implied_by_flag(&goal.negated()) {
            Some((join, fails_if)) if join == point => fails_if,
            _ if goal.is_false() => Formula::all(self.conditions(fork, point)),
            _ => return None,
        };
        // A proof at the earlier point could not use what a call in the test has promised.
        let is_branching = |at: PointId| {
            matches!(
                self.points[at].kind,
                Kind::Condition(..) | Kind::Join { .. }
            )
        };
        let is_plain = fork.through(point).skip(1).all(is_branching);
        (is_plain && !fails_if.is_true()).then(|| (fork, fails_if.negated()))
    }
}

fn conditions(flow: &Flow, from: PointId, point: PointId, fuel: &mut usize) -> Vec<Formula> {
    let mut found = Vec::new();
    for at in flow.chain(point, from) {
        let Some(left) = fuel.checked_sub(1) else {
            break;
        };
        *fuel = left;
        match &flow.points[at].kind {
            Kind::Condition(condition, _) if !condition.is_true() => found.push(condition.clone()),
            Kind::Join {
                arms,
                is_exhaustive: false,
            } => {
                let through = |&arm: &PointId| {
                    Formula::all(conditions(flow, flow.points[at].parent, arm, fuel))
                };
                found.push(simplified(arms.iter().map(through).collect()));
            }
            _ => {}
        }
    }
    found.reverse();
    found
}

/// The disjunction of some paths' conditions. `a || (!a && b)` is `a || b`.
fn simplified(paths: Vec<Formula>) -> Formula {
    let mut cases = paths;
    for _ in 0..cases.len() {
        let whole: Vec<Formula> = cases
            .iter()
            .filter(|case| case.conjuncts().len() == 1)
            .map(Formula::negated)
            .collect();
        for case in &mut cases {
            if case.conjuncts().len() > 1 {
                *case = Formula::all(
                    case.conjuncts()
                        .iter()
                        .filter(|part| !whole.contains(part))
                        .cloned(),
                );
            }
        }
    }
    if cases.iter().any(|case| cases.contains(&case.negated())) {
        Formula::TRUE
    } else {
        Formula::any(cases)
    }
}
