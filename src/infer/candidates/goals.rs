//! Candidates from what the user wants proved: the goal as it looks from a loop's head.

use crate::algebra::{Poly, Var};
use crate::infer::flow::{Definition, Flow, Kind, PointId};
use crate::infer::limits::{
    CONDITIONS_OF_GOAL, Cuts, PATHS_TO_SCALAR_GOAL, POINTS_TO_SCALAR_GOAL, STRENGTHENED_PARTS,
};
use crate::infer::vocabulary::Vocabulary;
use crate::ir::{Atom, Formula, Relation, Storage};

/// On one path back from a goal: the goal, and the conditions under which it is reached.
#[derive(Clone)]
struct Demand {
    goal: Formula,
    conditions: Vec<Formula>,
}

/// The weakest precondition of a goal at the head of a loop before it, and stronger forms of that.
pub fn pulled_back(
    flow: &mut Flow,
    vocabulary: &Vocabulary<'_>,
    point: PointId,
    goal: &Formula,
) -> Vec<Formula> {
    let demand = Demand {
        goal: goal.clone(),
        conditions: Vec::new(),
    };
    let mut found = Vec::new();
    let mut fuel = POINTS_TO_SCALAR_GOAL.most;
    let demands = walk(
        flow,
        point,
        vocabulary.sites.head.point,
        demand,
        &mut fuel,
        &vocabulary.cuts,
    );
    if fuel == 0 {
        vocabulary.cuts.note(&POINTS_TO_SCALAR_GOAL);
    }
    for Demand { goal, conditions } in demands {
        let Some(goal) = weakest_nameable(flow, vocabulary, &goal) else {
            continue;
        };
        let named = conditions
            .iter()
            .filter_map(|condition| vocabulary.name_formula(flow, condition));
        let conditions: Vec<Formula> = vocabulary.cuts.first(&CONDITIONS_OF_GOAL, named);
        let under = |kept: &dyn Fn(usize) -> bool, goal: &Formula| {
            let premises = conditions
                .iter()
                .enumerate()
                .rev()
                .filter(|pair| kept(pair.0))
                .map(|pair| pair.1.negated());
            Formula::any(premises.chain([goal.clone()]))
        };
        let at_exit = conditions
            .last()
            .map(|exit| generalised(flow, vocabulary, &goal, exit))
            .unwrap_or_default();
        for part in at_exit.iter().flat_map(Formula::conjuncts) {
            found.extend(stronger_forms(part, &vocabulary.cuts));
            found.push(under(&|other| other + 1 != conditions.len(), part));
        }
        for part in goal.conjuncts() {
            found.extend(stronger_forms(part, &vocabulary.cuts));
            found.push(under(&|_| true, part));
            for at in 0..conditions.len() {
                found.extend([
                    under(&|other| other == at, part),
                    under(&|other| other != at, part),
                ]);
            }
        }
        for condition in &conditions {
            found.extend(stronger_forms(&condition.negated(), &vocabulary.cuts));
        }
    }
    found
}

/// The goal with the loop's limit replaced by its counter: after `i < n`, `s <= 9*n` gives `s <= 9*i`.
fn generalised(
    flow: &mut Flow,
    vocabulary: &Vocabulary<'_>,
    goal: &Formula,
    exit: &Formula,
) -> Vec<Formula> {
    let Formula::Atom(Atom { poly, .. }) = exit else {
        return Vec::new();
    };
    let vars = &mut flow.vars;
    let solved = |var: Var| Some((var, poly.solve_for(var)?));
    let mut limits: Vec<(Var, Poly)> = poly.vars().into_iter().filter_map(solved).collect();
    // A counter that runs down to its limit has used up its entry value.
    if let [counter] = vocabulary.moving(vars, poly)[..]
        && let (Some(start), Some(end)) = (
            vocabulary.at_entry(vars, &Poly::var(counter)),
            poly.solve_for(counter),
        )
        && let Some(var) = start.as_var()
    {
        limits.push((var, &(&start - &Poly::var(counter)) + &end));
    }
    let replaced = |(limit, value): &(Var, Poly)| {
        goal.map_polys(|poly| {
            vars.rewrite(poly, &mut |_, var| {
                Some(if var == *limit {
                    value.clone()
                } else {
                    Poly::var(var)
                })
            })
        })
    };
    limits.iter().filter_map(replaced).collect()
}

/// A goal as written, with `\at(x, Pre)` in the loop's own terms.
pub fn restated(
    flow: &mut Flow,
    vocabulary: &Vocabulary<'_>,
    written: &Formula,
) -> Option<Formula> {
    let terms = written
        .atoms()
        .into_iter()
        .flat_map(|atom| flow.vars.leaves(&atom.poly));
    let terms: Vec<Var> = terms
        .filter(|&var| {
            matches!(
                flow.vars[var].storage,
                Storage::At(crate::ir::Moment::Pre, _)
            )
        })
        .collect();
    let name = |term: Var| {
        let value = vocabulary.value(flow, &Poly::var(term))?;
        Some((term, vocabulary.name(flow, &value)?))
    };
    let names: Vec<(Var, Poly)> = terms.into_iter().filter_map(name).collect();
    let named = |var: Var| {
        names
            .iter()
            .find(|pair| pair.0 == var)
            .map_or(Poly::var(var), |pair| pair.1.clone())
    };
    written.map_polys(|poly| flow.vars.rewrite(poly, &mut |_, var| Some(named(var))))
}

/// The formula, and each comparison in it in the forms that could be easier to keep.
pub fn stronger_forms(formula: &Formula, cuts: &Cuts) -> Vec<Formula> {
    let mut forms = vec![formula.clone()];
    for atom in cuts.first(&STRENGTHENED_PARTS, formula.atoms()) {
        forms.push(atom.clone().into());
        let shifts: &[i32] = match atom.relation {
            Relation::Zero => &[0],
            Relation::NonZero => &[-1],
            Relation::NonNegative => &[],
        };
        let sides = shifts
            .iter()
            .flat_map(|&shift| [atom.poly.plus(shift), (-&atom.poly).plus(shift)]);
        forms.extend(sides.map(Formula::non_negative));
    }
    forms
}

/// Cases that no clause can state are left out, which makes the formula stronger.
fn weakest_nameable(
    flow: &mut Flow,
    vocabulary: &Vocabulary<'_>,
    goal: &Formula,
) -> Option<Formula> {
    goal.map(&mut |atom| {
        Some(
            vocabulary
                .name_formula(flow, &atom.clone().into())
                .unwrap_or(Formula::FALSE),
        )
    })
}

fn walk(
    flow: &mut Flow,
    mut point: PointId,
    stop: PointId,
    mut demand: Demand,
    fuel: &mut usize,
    cuts: &Cuts,
) -> Vec<Demand> {
    while point > stop && *fuel > 0 {
        *fuel -= 1;
        let parent = flow.points[point].parent;
        match &flow.points[point].kind {
            Kind::Condition(condition, _) if !condition.is_true() => {
                demand.conditions.push(condition.clone())
            }
            Kind::Join {
                arms,
                is_exhaustive,
            } => {
                let (arms, is_exhaustive) = (arms.clone(), *is_exhaustive);
                let through = |flow: &mut Flow, arm: usize| {
                    demand.changed(flow, &|flow, symbol| match flow.definition(symbol) {
                        Definition::Choice(join, values) if *join == point => {
                            Some(values[arm].clone())
                        }
                        _ => None,
                    })
                };
                let is_needed = !is_exhaustive
                    || through(flow, 0).map(|first| first.goal)
                        != through(flow, 1).map(|second| second.goal);
                if is_needed {
                    let mut all = Vec::new();
                    for (index, &arm) in cuts
                        .first(&PATHS_TO_SCALAR_GOAL, &arms)
                        .into_iter()
                        .enumerate()
                    {
                        let on_arm = through(flow, index);
                        all.extend(
                            on_arm
                                .into_iter()
                                .flat_map(|demand| walk(flow, arm, stop, demand, fuel, cuts)),
                        );
                    }
                    return cuts.first(&PATHS_TO_SCALAR_GOAL, all);
                }
            }
            // Another loop is taken to run no iteration.
            &Kind::Head(id) => {
                let entry = flow.sites(id).entry.state.clone();
                let on_entry = |flow: &mut Flow, symbol: Var| match (
                    flow.definition(symbol),
                    flow.symbols[symbol as usize].origin,
                ) {
                    (Definition::Head(own), Some(var)) if *own == id => {
                        Some(flow.read(&entry, var))
                    }
                    _ => None,
                };
                demand = demand.changed(flow, &on_entry).unwrap_or(demand);
            }
            _ => {}
        }
        point = parent;
    }
    if point == stop {
        vec![demand]
    } else {
        Vec::new()
    }
}

impl Demand {
    fn changed(
        &self,
        flow: &mut Flow,
        value: &dyn Fn(&mut Flow, Var) -> Option<Poly>,
    ) -> Option<Self> {
        let mut change =
            |poly: &Poly| flow.rebuild(poly, &mut { POINTS_TO_SCALAR_GOAL.most }, value);
        let conditions = self
            .conditions
            .iter()
            .filter_map(|condition| condition.map_polys(&mut change))
            .collect();
        Some(Self {
            goal: self.goal.map_polys(change)?,
            conditions,
        })
    }
}
