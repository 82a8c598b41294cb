//! The needs of a loop as statements about contents, each with the conditions it may be made under.

use super::cuts::split_by_contents;
use super::naming::Namer;
use super::needs::{Need, clauses, unfoldings};
use super::sketch::{Sketch, is_about_contents};
use crate::ir::{Compound, Formula, Terms};

/// The claims of one loop that are generalised.
const MAX_CLAIMS: usize = 24;

/// One statement about contents from a need.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    pub statement: Formula,
    /// The cases in which the need does without the statement. Each list is a weaker guess than
    /// the one before, and the first is empty.
    pub excuses: Vec<Vec<Formula>>,
    /// Whether a predicate of the user's was unfolded down to a quantifier to get it.
    pub is_expanded: bool,
}

impl Claim {
    /// A generalisation of the statement, and then the same under more and more conditions.
    pub fn guess(&self, generalised: &Formula) -> Vec<Formula> {
        let under = |excuses: &Vec<Formula>| {
            Formula::any(excuses.iter().cloned().chain([generalised.clone()]))
        };
        self.excuses.iter().map(under).collect()
    }
}

pub fn claims(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Claim> {
    let mut found: Vec<Claim> = Vec::new();
    for Need { goal, conditions } in &sketch.needs {
        let path = flag_conditions(names, sketch, conditions);
        for (depth, goal) in unfoldings(names.flow, goal).iter().enumerate() {
            for clause in clauses(goal) {
                let named = Formula::any(
                    clause
                        .disjuncts()
                        .iter()
                        .filter_map(|case| names.formula(case)),
                );
                let (statements, others) = split_by_contents(names, &named);
                let others: Vec<Formula> = others
                    .into_iter()
                    .filter(|case| !is_exit(names, sketch, &case.negated()))
                    .collect();
                let mut excuses = vec![Vec::new(), others.clone(), [&path[..], &others].concat()];
                excuses.dedup();
                let mut own = statements.clone();
                if statements.len() > 1 {
                    // A premise may be the very thing that the loop keeps true.
                    own.extend(statements.iter().map(Formula::negated));
                    own.push(Formula::any(statements));
                }
                for statement in own {
                    let is_expanded = depth > 0 && has_quantifier(names, &statement);
                    let claim = Claim {
                        statement,
                        excuses: excuses.clone(),
                        is_expanded,
                    };
                    if !found.contains(&claim) {
                        found.push(claim);
                    }
                }
            }
        }
    }
    found.sort_by_key(|claim| claim.is_expanded);
    found.truncate(MAX_CLAIMS);
    found
}

fn has_quantifier(names: &Namer<'_>, formula: &Formula) -> bool {
    formula.mentions(|var| {
        names
            .flow
            .vars
            .compound(var)
            .is_some_and(|it| matches!(**it, Compound::Forall(..)))
    })
}

/// The negations of the conditions on a path that say more than how far the loop has come.
fn flag_conditions(names: &mut Namer<'_>, sketch: &Sketch, conditions: &[Formula]) -> Vec<Formula> {
    let mut found = Vec::new();
    for condition in conditions.iter().rev() {
        let Some(condition) = names.formula(condition) else {
            continue;
        };
        let is_about_counter =
            condition.mentions(|var| sketch.cursor(var).is_some_and(|cursor| cursor.is_regular));
        if !is_about_counter
            && !is_about_contents(names, &condition)
            && !found.contains(&condition.negated())
        {
            found.push(condition.negated());
        }
    }
    found
}

/// Whether a condition says that a counter has reached its limit.
fn is_exit(names: &Namer<'_>, sketch: &Sketch, condition: &Formula) -> bool {
    let is_counter = |var| sketch.cursor(var).is_some_and(|cursor| cursor.is_regular);
    condition.mentions(is_counter)
        && !is_about_contents(names, condition)
        && sketch.guards.contains(&condition.negated())
}
