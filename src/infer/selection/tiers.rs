//! Revises the tier of each clause, now that the search is over.

use crate::algebra::{Poly, Var};
use crate::infer::clauses::{ClauseId, Status, Tier};
use crate::infer::search::Invariants;
use crate::ir::{
    Access, Compound, Formula, Function, GoalKind, LoopId, Moment, Relation, Terms, UserGoal,
    Variables,
};
use index_vec::IndexVec;

pub fn final_tiers(
    function: &Function,
    vars: &Variables,
    invariants: &Invariants<'_>,
) -> IndexVec<ClauseId, Tier> {
    let clauses = &invariants.clauses;
    let mut tiers: IndexVec<ClauseId, Tier> =
        clauses.all.iter().map(|clause| clause.tier).collect();
    // A closed form that came in a later round makes earlier bounds on its variable needless.
    for vocabulary in invariants.vocabularies.iter().flatten() {
        let closed = late_closed_forms(invariants, vocabulary.id);
        for &id in &clauses.by_loop[vocabulary.id] {
            if tiers[id] == Tier::Core
                && let Some(bound) = clauses.all[id].formula.as_relation(Relation::NonNegative)
                && closed
                    .iter()
                    .any(|&var| bound.mentions(var) && vocabulary.varies(vars, var))
            {
                tiers[id] = Tier::Optional;
            }
        }
    }
    // WP may prove a goal that our checker does not. It then gets what a person would write: the
    // goal so far, and what each loop has done.
    let is_unread = |goal: &UserGoal| goal.unread.is_some() && goal.kind != GoalKind::Safety;
    if function.goals.iter().any(is_unread) || invariants.goals.iter().any(|goal| !goal.is_shown())
    {
        for (id, clause) in clauses.all.iter_enumerated() {
            let is_unannotated = function.loops[clause.within].user.invariants.is_empty();
            let is_telling =
                clause.origin.role.is_telling() && !is_recurrence(vars, &clause.formula);
            if is_unannotated && clause.status == Status::Proved && is_telling {
                tiers[id] = tiers[id].min(Tier::Core);
            }
        }
    }
    tiers
}

/// Whether a clause sums each cell up from its neighbour and other cells or a product, as
/// `c[k] == c[k - 1] + b[k]` does. Each instance of it leads WP's provers to a further one, so it
/// harms more proofs than it helps.
fn is_recurrence(vars: &Variables, formula: &Formula) -> bool {
    let cell = |var: Var| match &**vars.compound(var)? {
        Compound::Read(moment, place, _) if vars.levels(var).free != 0 => Some((moment, place)),
        _ => None,
    };
    let links_cells = |equation: &Poly| {
        let cells = Vec::from_iter(equation.vars().into_iter().filter_map(cell));
        let is_neighbour = |at: usize, other: &(&Moment, &Access)| {
            other.0 == cells[at].0 && other.1.is_same_array(cells[at].1)
        };
        (cells.len() > 2 || !equation.is_linear())
            && (1..cells.len()).any(|at| cells[..at].iter().any(|it| is_neighbour(at, it)))
    };
    vars.atoms_in(formula).into_iter().any(|atom| {
        let Some(Compound::Forall(_, body)) = vars.compound(atom).map(|it| &**it) else {
            return false;
        };
        let mut equations = body
            .disjuncts()
            .iter()
            .filter_map(|it| it.as_relation(Relation::Zero));
        equations.any(links_cells)
    })
}

/// The variables that no condition tests and that have a closed form, in a loop that was searched
/// more than once.
fn late_closed_forms(invariants: &Invariants<'_>, id: LoopId) -> Vec<Var> {
    let summary = &invariants.summaries[id];
    if !summary.was_searched_twice() {
        return Vec::new();
    }
    let is_tested = |var: Var| {
        let mut guards = summary.bodies.all.iter().flat_map(|body| &body.guards);
        guards.any(|guard| guard.poly.mentions(var))
    };
    let is_equated = |var: Var| {
        let mut equations = invariants
            .clauses
            .proved(id)
            .filter_map(|it| it.as_relation(Relation::Zero));
        equations.any(|poly| poly.mentions(var))
    };
    let mut closed = summary.equalities.solved.clone();
    closed.retain(|&var| !is_tested(var) && is_equated(var));
    closed
}
