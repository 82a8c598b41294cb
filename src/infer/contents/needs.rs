//! What a goal, or a clause of another loop, needs at a loop's head.

use crate::algebra::{Poly, Var};
use crate::infer::flow::{Definition, Flow, Kind, PointId};
use crate::infer::limits;
use crate::ir::{Binder, Compound, Formula, LoopId, Relation, Sort, Terms};

/// The definitions within definitions that a goal is unfolded through.
const MAX_UNFOLDINGS: usize = 4;

/// A formula that must hold if control goes on from a head under some conditions, over symbols.
/// Its reads are still in the memory where it is needed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Need {
    pub goal: Formula,
    pub conditions: Vec<Formula>,
}

/// The needs at `head` of a formula that must hold at a later point.
pub fn pulled_back(flow: &mut Flow, point: PointId, goal: &Formula, head: PointId) -> Vec<Need> {
    let mut walk = Walk {
        flow,
        head,
        steps: 0,
        found: Vec::new(),
    };
    walk.follow(
        point,
        Need {
            goal: goal.clone(),
            conditions: Vec::new(),
        },
        &mut Vec::new(),
    );
    walk.found
}

/// The formula, and then the same with its predicates unfolded, one level at a time.
pub fn unfoldings(flow: &mut Flow, formula: &Formula) -> Vec<Formula> {
    let mut levels = vec![formula.clone()];
    for _ in 0..MAX_UNFOLDINGS {
        let last = levels[levels.len() - 1].clone();
        let next = last.map(&mut |atom| {
            let unfolded = flow.as_predicate(atom).and_then(|(truth, holds)| {
                let Compound::Apply(call) = &*flow.compound(truth)?.clone() else {
                    return None;
                };
                let body = if flow.is_recursive(call.function) {
                    None
                } else {
                    flow.unfolded_predicate(call)
                }?;
                Some(if holds { body } else { body.negated() })
            });
            Some(unfolded.unwrap_or_else(|| atom.clone().into()))
        });
        match next {
            Some(next) if next != last => levels.push(next),
            _ => break,
        }
    }
    levels
}

/// A formula as a list of disjunctions that all hold, as far as that stays short.
pub fn clauses(formula: &Formula) -> Vec<Formula> {
    const MAX_CLAUSES: usize = 12;
    match formula {
        Formula::Atom(_) => vec![formula.clone()],
        Formula::All(parts) => parts.iter().flat_map(clauses).collect(),
        Formula::Any(cases) => {
            let mut all = vec![Formula::FALSE];
            for case in cases {
                let mut own = clauses(case);
                if all.len() * own.len() > MAX_CLAUSES {
                    own = vec![case.clone()];
                }
                all = all
                    .iter()
                    .flat_map(|first| {
                        own.iter()
                            .map(|second| Formula::any([first.clone(), second.clone()]))
                    })
                    .collect();
            }
            all
        }
    }
}

struct Walk<'w> {
    flow: &'w mut Flow,
    head: PointId,
    steps: usize,
    found: Vec<Need>,
}

impl Walk<'_> {
    /// `passed` holds the points of the need's conditions.
    fn follow(&mut self, mut point: PointId, mut need: Need, passed: &mut Vec<PointId>) {
        while point > self.head
            && self.flow.cuts.has_room(&limits::POINTS_TO_GOAL, self.steps)
            && self
                .flow
                .cuts
                .has_room(&limits::PATHS_TO_GOAL, self.found.len())
        {
            self.steps += 1;
            match &self.flow.points[point].kind {
                Kind::Condition(condition, _) if !condition.is_true() => {
                    need.conditions.push(condition.clone());
                    passed.push(point);
                }
                Kind::Join {
                    arms,
                    is_exhaustive,
                } => {
                    let (arms, is_exhaustive) = (arms.clone(), *is_exhaustive);
                    if !is_exhaustive
                        || self.flow.points[point].parent < self.head
                        || self.depends_on(&need, point)
                    {
                        return self.split(point, &arms, &need, passed);
                    }
                }
                Kind::Contract(promise) => {
                    let promise = promise.clone();
                    need.goal =
                        with_promised_results(self.flow, &promise, &need.goal).unwrap_or(need.goal);
                }
                &Kind::Head(id) => match self.before_loop(id, &need, passed) {
                    Some(earlier) => need = earlier,
                    None => return,
                },
                _ => {}
            }
            point = self.flow.points[point].parent;
        }
        if point == self.head && !need.goal.is_true() && !self.found.contains(&need) {
            self.found.push(need);
        }
    }

    fn depends_on(&self, need: &Need, join: PointId) -> bool {
        let is_chosen = |symbol: Var| matches!(self.flow.definition(symbol), Definition::Choice(own, _) if *own == join);
        let mut formulas = need.conditions.iter().chain([&need.goal]);
        formulas.any(|formula| formula.mentions(|symbol| self.flow.contains(symbol, &is_chosen)))
    }

    fn split(&mut self, join: PointId, arms: &[PointId], need: &Need, passed: &[PointId]) {
        for (index, &arm) in arms.iter().enumerate() {
            let through_arm = |flow: &mut Flow, symbol: Var| match flow.definition(symbol) {
                Definition::Choice(own, values) if *own == join => Some(values[index].clone()),
                _ => None,
            };
            let goal = changed(self.flow, &need.goal, &through_arm);
            let conditions: Vec<Formula> = need
                .conditions
                .iter()
                .filter_map(|it| changed(self.flow, it, &through_arm))
                .collect();
            if let Some(goal) = goal
                && !conditions.iter().any(Formula::is_false)
            {
                self.follow(arm, Need { goal, conditions }, &mut passed.to_vec());
            }
        }
    }

    /// A need inside another loop must hold for each value of that loop's counter. Of its other
    /// variables, the loop is taken to change nothing.
    fn before_loop(&mut self, id: LoopId, need: &Need, passed: &[PointId]) -> Option<Need> {
        let sites = self.flow.sites(id).clone();
        let is_own = |flow: &Flow, symbol: Var| matches!(flow.definition(symbol), Definition::Head(own) if *own == id);
        let (inside, outside): (Vec<Formula>, Vec<Formula>) =
            need.conditions.iter().cloned().partition(|condition| {
                let is_own_or_wraps = |symbol: Var| {
                    let value = self
                        .flow
                        .rebuild(
                            &Poly::var(symbol),
                            &mut { limits::POINTS_TO_GOAL.most },
                            &|_, _| None,
                        )
                        .unwrap_or_default();
                    value
                        .occurrences()
                        .any(|inner| self.flow.contains(inner, &|leaf| is_own(self.flow, leaf)))
                };
                condition
                    .atoms()
                    .iter()
                    .flat_map(|atom| atom.poly.occurrences())
                    .any(is_own_or_wraps)
            });
        let first_condition = passed
            .iter()
            .copied()
            .filter(|&point| point > sites.head.point)
            .min();
        let is_in_body = sites.back.as_ref().is_some_and(|back| {
            self.flow
                .chain(back.point, sites.head.point)
                .any(|at| Some(at) == first_condition)
        });
        let mut goal = changed(self.flow, &need.goal, &|_, _| None)?;
        let counters: Vec<Var> = self
            .flow
            .atoms_in(&goal)
            .into_iter()
            .filter(|&symbol| is_own(self.flow, symbol))
            .collect();
        let counters = if is_in_body { counters } else { Vec::new() };
        for symbol in counters {
            let var = self.flow.symbols[symbol as usize].origin?;
            let next = self.flow.read(&sites.back.as_ref()?.state, var);
            let next =
                self.flow
                    .rebuild(&next, &mut { limits::POINTS_TO_GOAL.most }, &|_, _| None)?;
            if !self.flow.vars.is_integer(var) {
                continue;
            }
            let Some(step) = (&next - &Poly::var(symbol)).as_integer() else {
                continue;
            };
            let start = self.flow.read(&sites.entry.state, var);
            let has_started =
                Formula::non_negative((&Poly::var(symbol) - &start).scaled(&step.into()));
            let claim = Formula::all(
                [has_started]
                    .into_iter()
                    .chain(inside.iter().rev().cloned()),
            )
            .implies(goal);
            let binder = Binder::open(0, Sort::Integer(None))?;
            let bound = self.flow.bound(binder);
            let claim = changed(self.flow, &claim, &|_, other| {
                (other == symbol).then(|| bound.clone())
            })?;
            goal = self.flow.forall(&[binder], &claim)?;
            break;
        }
        let on_entry = |flow: &mut Flow, symbol: Var| {
            let var = flow.symbols[symbol as usize].origin?;
            is_own(flow, symbol).then(|| flow.read(&sites.entry.state, var))
        };
        Some(Need {
            goal: changed(self.flow, &goal, &on_entry)?,
            conditions: outside,
        })
    }
}

/// The goal with each unknown result of a call replaced by what the callee's `ensures` equates it to.
fn with_promised_results(flow: &mut Flow, promise: &Formula, goal: &Formula) -> Option<Formula> {
    let mut goal = goal.clone();
    for equation in promise
        .conjuncts()
        .iter()
        .filter_map(|part| part.as_relation(Relation::Zero))
    {
        let is_result = |&symbol: &Var| {
            matches!(flow.definition(symbol), Definition::Unknown(_))
                && !flow.is_about_memory(symbol)
        };
        let Some(result) = equation.vars().into_iter().rfind(is_result) else {
            continue;
        };
        if let Some(value) = equation.solve_for(result).filter(Poly::is_integral) {
            goal = changed(flow, &goal, &|_, symbol| {
                (symbol == result).then(|| value.clone())
            })?;
        }
    }
    Some(goal)
}

fn changed(
    flow: &mut Flow,
    formula: &Formula,
    value: &dyn Fn(&mut Flow, Var) -> Option<Poly>,
) -> Option<Formula> {
    formula.map_polys(|poly| flow.rebuild(poly, &mut { limits::POINTS_TO_GOAL.most }, value))
}
