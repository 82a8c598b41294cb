//! Withdraws the clauses of a loop that its other clauses imply, least readable first.

use super::Selector;
use crate::algebra::Var;
use crate::infer::clauses::{Clause, ClauseId, LEAST_SHARE, Tier};
use crate::infer::origin::Role;
use crate::infer::prover::{Effort, Prover};
use crate::infer::vocabulary::Vocabulary;
use crate::ir::{Compound, Formula, LoopId, Relation, Terms, Variables};

/// A loop with more clauses keeps its equalities without asking whether they imply each other.
const MAX_COMPARED_EQUALITIES: usize = 10;

/// Orders clauses from the one that a person would write first. Earlier fields weigh more.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Awkwardness {
    is_about_contents: bool,
    rank_of_rule: Option<usize>,
    is_no_equation: bool,
    comparisons: usize,
    divides: bool,
    equates_entry_value: bool,
    degree: Option<u32>,
    bounds_untested_variable: bool,
    has_entry_value: bool,
    terms: usize,
    quantified_comparisons: usize,
    id: ClauseId,
}

impl Selector<'_> {
    pub(super) fn drop_implied(&mut self, within: LoopId) {
        let Some(vocabulary) = &self.invariants.vocabularies[within] else {
            return;
        };
        let clauses = &self.invariants.clauses;
        let mut ids = clauses.by_loop[within].clone();
        ids.retain(|&id| self.tiers[id] != Tier::User && clauses.all[id].is_active(self.prover));
        ids.sort_by_cached_key(|&id| std::cmp::Reverse(self.awkwardness(id)));
        let equations = ids
            .iter()
            .filter(|&&id| is_equation(&clauses.all[id]))
            .count();
        let is_minimal = !self.invariants.summaries[within].was_searched_twice()
            && self.function.loops[within].user.invariants.is_empty();
        let keeps_equalities = is_minimal || equations > MAX_COMPARED_EQUALITIES;
        // All holds of a loop that is never entered, and none of it is worth saying.
        let is_dead = ids.iter().any(|&id| self.tiers[id] == Tier::Optional)
            && self.prover.holds(
                vocabulary.sites.entry.point,
                &Formula::FALSE,
                Effort::Linear,
            );
        for id in ids {
            let clause = &clauses.all[id];
            let divides = clause
                .formula
                .mentions(|var| self.prover.flow.vars.is_division(var));
            let is_core_equality = is_equation(clause) && !divides && self.tiers[id] == Tier::Core;
            if let Some(premise) = clause.premise
                && clause.origin.role != Role::Lemma
                && !(is_core_equality && keeps_equalities)
            {
                self.prover.set_active(premise, false);
                let is_implied = is_dead || self.follows_at_head(vocabulary, clause);
                self.prover.set_active(premise, !is_implied);
            }
        }
    }

    fn follows_at_head(&mut self, vocabulary: &Vocabulary<'_>, clause: &Clause) -> bool {
        let head = &vocabulary.sites.head;
        let Some(formula) =
            self.prover
                .flow
                .evaluate_formula(&clause.formula, &head.state, Some(vocabulary.id))
        else {
            return false;
        };
        // WP's provers do not find the bound that ends a loop in a statement about all cells.
        let mut hidden = Vec::new();
        if clause.origin.role == Role::Termination {
            let others = self.invariants.clauses.of_loop(vocabulary.id);
            let others = others.filter(|it| it.is_about_contents && it.is_active(self.prover));
            let others =
                others.filter(|it| quantified_comparisons(&self.prover.flow.vars, &it.formula) > 0);
            hidden.extend(others.filter_map(|it| it.premise));
        }
        let follows = |prover: &mut Prover| {
            if clause.is_about_contents {
                prover.holds(head.point, &formula, Effort::Contents)
            } else if is_equation(clause) || !clause.formula.is_linear() {
                prover.holds(head.point, &formula, Effort::Algebraic)
            } else {
                // A person writes a bound down even if it follows from the contents.
                prover.holds_by_scalars(head.point, &formula)
            }
        };
        self.prover
            .without_premises(&hidden, |prover| prover.within(LEAST_SHARE, follows))
    }

    pub(super) fn awkwardness(&self, id: ClauseId) -> Awkwardness {
        let (clause, vars) = (&self.invariants.clauses.all[id], &self.prover.flow.vars);
        let (formula, atoms) = (&clause.formula, clause.formula.atoms());
        let divides = formula.mentions(|var| vars.is_division(var));
        let is_plain_equation = is_equation(clause) && !divides;
        let has_entry_value = formula.mentions(|var| vars.is_entry(var));
        let bodies = &self.invariants.summaries[clause.within].bodies.all;
        let guards = bodies.first().map_or(&[][..], |body| &body.guards);
        let vocabulary = self.invariants.vocabularies[clause.within].as_ref();
        let is_untested = |var: Var| {
            vocabulary.is_some_and(|it| it.varies(vars, var))
                && !guards.iter().any(|guard| guard.poly.mentions(var))
        };
        Awkwardness {
            is_about_contents: clause.is_about_contents,
            rank_of_rule: clause.origin.rank,
            is_no_equation: !is_plain_equation,
            comparisons: atoms.len(),
            divides,
            equates_entry_value: is_plain_equation && has_entry_value,
            degree: atoms.iter().map(|atom| atom.poly.degree()).max(),
            bounds_untested_variable: !is_plain_equation && formula.mentions(is_untested),
            has_entry_value,
            terms: atoms.iter().map(|atom| atom.poly.terms().len()).sum(),
            quantified_comparisons: quantified_comparisons(vars, formula),
            id,
        }
    }
}

fn is_equation(clause: &Clause) -> bool {
    clause.formula.as_relation(Relation::Zero).is_some()
}

/// The comparisons that a formula has under its quantifiers.
fn quantified_comparisons(vars: &Variables, formula: &Formula) -> usize {
    let count = |var: Var| match vars.compound(var).map(|it| &**it) {
        Some(Compound::Forall(_, body)) => body.atoms().len(),
        _ => 0,
    };
    vars.atoms_in(formula).into_iter().map(count).sum()
}
