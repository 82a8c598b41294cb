//! The needs of a loop as statements about contents, each with the conditions it may be made under.

use super::cuts::Quantified;
use super::cuts::split_by_contents;
use super::generalise::limits_reached;
use super::naming::Namer;
use super::needs::{Need, clauses, unfoldings};
use super::sketch::{Sketch, Update, is_about_contents};
use super::sweep::positions;
use crate::algebra::{Poly, Var};
use crate::infer::limits;
use crate::ir::{Binder, Relation, Sort};
use crate::ir::{Compound, Formula, Terms};

/// One statement about contents from a need.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    pub statement: Formula,
    /// The cases in which the need does without the statement. Each list is a weaker guess than
    /// the one before, and the first is empty.
    pub excuses: Vec<Vec<Formula>>,
    /// Whether a predicate of the user's was unfolded down to a quantifier to get it.
    pub is_expanded: bool,
    /// Whether it is the opposite of one case of the need, or several cases at once.
    pub is_premise: bool,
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

/// They are worked out for the first rule that asks, and shared by the others.
pub fn claims<'s>(names: &mut Namer<'_>, sketch: &'s Sketch) -> &'s [Claim] {
    sketch.claims.get_or_init(|| from_needs(names, sketch))
}

fn from_needs(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Claim> {
    let mut found: Vec<Claim> = Vec::new();
    let phases = phases(names, sketch);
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
                excuses.extend(excuses_so_far(names, sketch, &others));
                excuses.extend(phases.iter().map(|phase| vec![phase.clone()]));
                let (mut own, count) = (statements.clone(), statements.len());
                let transitive: Vec<Formula> = statements
                    .iter()
                    .filter_map(|statement| between_all_cells(names, sketch, statement))
                    .collect();
                if statements.len() > 1 {
                    // A premise may be the very thing that the loop keeps true.
                    own.extend(statements.iter().map(Formula::negated));
                    own.push(Formula::any(statements.clone()));
                }
                let first_transitive = own.len();
                for (at, statement) in own.into_iter().chain(transitive).enumerate() {
                    let mut excuses = excuses.clone();
                    if at < count && count > 1 && is_searched_through(names, sketch, &statement) {
                        // The other cases may be a behaviour's `assumes`, which the loop relies on.
                        let rest = statements.iter().filter(|other| **other != statement);
                        excuses.push(rest.cloned().collect());
                    }
                    let is_universal = has_quantifier(names, &statement)
                        && Quantified::of(names, &statement).is_none_or(|whole| whole.holds);
                    if !is_universal || sketch.has_inner_loop {
                        excuses.extend(is_first_turn(names, sketch).map(|is_first| vec![is_first]));
                    }
                    let is_expanded =
                        (depth > 0 && has_quantifier(names, &statement)) || at >= first_transitive;
                    let claim = Claim {
                        statement,
                        excuses,
                        is_expanded,
                        is_premise: (count..first_transitive).contains(&at),
                    };
                    if !found.contains(&claim) && concerns(names, sketch, &claim.statement) {
                        found.push(claim);
                    }
                }
            }
        }
    }
    found.sort_by_key(|claim| (claim.is_expanded, claim.is_premise));
    names.vocabulary.cuts.first(&limits::CLAIMS, found)
}

/// The excuses with the loop's limit replaced by where it stands, as `count == n` by `count == i`.
fn excuses_so_far(
    names: &mut Namer<'_>,
    sketch: &Sketch,
    excuses: &[Formula],
) -> Option<Vec<Formula>> {
    let reached = limits_reached(names, sketch).into_iter().next()?;
    let is_about_progress = |excuse: &Formula| {
        excuse.mentions(|var| var == reached.0)
            && excuse.mentions(|var| names.vocabulary.effects.changes(var))
    };
    if !excuses.iter().any(is_about_progress) {
        return None;
    }
    let reached = [reached];
    excuses
        .iter()
        .map(|excuse| names.vars().replace_in(excuse, &reached))
        .collect()
}

/// Whether a statement is a `\forall` over an array that the loop only reads.
fn is_searched_through(names: &mut Namer<'_>, sketch: &Sketch, statement: &Formula) -> bool {
    sketch.writes.is_empty() && Quantified::of(names, statement).is_some_and(|whole| whole.holds)
}

/// Whether a variable that some iterations set outright has been set yet, and the opposite.
fn phases(names: &mut Namer<'_>, sketch: &Sketch) -> Vec<Formula> {
    let is_recorded = |update: &&Update| {
        sketch.may_keep.contains(&update.var)
            && !names.flow.vars.leaves(&update.value).contains(&update.var)
            && !update
                .value
                .occurrences()
                .any(|var| names.flow.vars.is_beyond_arithmetic(var))
    };
    let Some(own) = sketch
        .updates
        .iter()
        .find(is_recorded)
        .map(|update| Poly::var(update.var))
    else {
        return Vec::new();
    };
    let Some(start) = names.vocabulary.at_entry(&mut names.flow.vars, &own) else {
        return Vec::new();
    };
    let is_unset = Formula::equal(&own, &start);
    vec![is_unset.negated(), is_unset]
}

pub fn is_first_turn(names: &mut Namer<'_>, sketch: &Sketch) -> Option<Formula> {
    let counter = Poly::var(sketch.cursors.iter().find(|cursor| cursor.is_regular)?.var);
    Some(Formula::equal(
        &counter,
        &names.vocabulary.at_entry(&mut names.flow.vars, &counter)?,
    ))
}

/// An order between neighbours as the order between any two cells, which a sort needs to keep.
fn between_all_cells(
    names: &mut Namer<'_>,
    sketch: &Sketch,
    statement: &Formula,
) -> Option<Formula> {
    let whole =
        Quantified::of(names, statement).filter(|whole| whole.holds && sketch.has_inner_loop)?;
    let ([binder], order) = (
        &whole.binders[..],
        whole.claim.as_relation(Relation::NonNegative)?,
    ) else {
        return None;
    };
    let bound = names.vars().bound(*binder);
    let offset_of = |cell: Var| match &**names.flow.vars.compound(cell)? {
        Compound::Read(_, place, _) => Some((
            (&positions(names, place).pop()? - &bound).as_integer()?,
            cell,
        )),
        _ => None,
    };
    let mut cells: Vec<(i128, Var)> = order
        .vars()
        .into_iter()
        .map(offset_of)
        .collect::<Option<_>>()?;
    cells.sort_unstable();
    let [(low, _), (high, later)] = cells[..] else {
        return None;
    };
    if high != low + 1 {
        return None;
    }
    let second = Binder::open(1, Sort::Integer(None))?;
    let other = names.vars().bound(second);
    let [first_at, second_at] =
        [bound.plus(-low), other.plus(-high)].map(|value| [(*binder, value)]);
    let later_cell = names.vars().instantiate(&Poly::var(later), &second_at)?;
    let rest = order.filtered(|term| term.as_var() != Some(later));
    let claim = &names.vars().instantiate(&rest, &first_at)?
        + &later_cell.scaled(order.sole_coefficient(later)?);
    let mut limits = vec![(&other - &bound).plus(-1)];
    for limit in &whole.limits {
        let is_lower = limit.sole_coefficient(bound.as_var()?)?.is_positive();
        limits.push(
            names
                .vars()
                .instantiate(limit, if is_lower { &first_at } else { &second_at })?,
        );
    }
    Quantified {
        binders: [*binder, second].into_iter().collect(),
        limits,
        claim: Formula::non_negative(claim),
        holds: true,
    }
    .closed(names)
}

/// Whether the loop has anything to do with a statement.
fn concerns(names: &Namer<'_>, sketch: &Sketch, statement: &Formula) -> bool {
    let vars = &names.flow.vars;
    let atoms = vars.atoms_in(statement);
    let is_read = |&atom: &Var| {
        vars.compound(atom)
            .is_some_and(|it| matches!(**it, Compound::Read(..)))
    };
    !atoms.iter().any(is_read)
        || atoms
            .into_iter()
            .any(|atom| match vars.compound(atom).map(|it| &**it) {
                Some(Compound::Read(_, own, _)) => {
                    let is_indirect = own.polys().next().is_some_and(|base| {
                        base.occurrences().any(|var| vars.compound(var).is_some())
                    });
                    is_indirect
                        || sketch.has_inner_loop
                        || sketch
                            .places
                            .iter()
                            .chain(&sketch.regions)
                            .any(|place| place.block == own.block)
                }
                Some(Compound::Apply(_)) => true,
                Some(_) => false,
                None => {
                    names.vocabulary.effects.changes(atom)
                        && sketch.cursor(atom).is_none_or(|cursor| !cursor.is_regular)
                }
            })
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
