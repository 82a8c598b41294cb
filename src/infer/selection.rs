//! Restraint: of all that was proved, keeps the core clauses that no others imply, and whatever
//! those and the user's goals rest on. The prover's active premises are then what gets printed.

use super::clauses::{Clause, ClauseId, LEAST_SHARE, Obligation, Status, Tier};
use super::prover::{BIT_MEANING, Effort, FactId, Prover};
use super::search::Search;
use crate::algebra::Var;
use crate::ir::{Formula, LoopId, Relation};

/// A loop with more clauses keeps its equalities without asking whether they imply each other.
const MAX_COMPARED_EQUALITIES: usize = 10;

impl Search<'_> {
    /// `needs` holds the proofs of variants and ranges.
    pub fn select(&mut self, needs: Vec<Obligation>) {
        self.demote_bounds_on_closed_forms();
        self.promote_for_open_goals();
        let is_proved = |clause: &&Clause| clause.status == Status::Proved;
        let optional = self
            .clauses
            .all
            .iter()
            .filter(is_proved)
            .filter(|clause| clause.tier >= Tier::Support);
        let assumed = self
            .prover
            .assumptions
            .iter()
            .map(|assumption| assumption.1);
        let mut reserve: Vec<FactId> = optional
            .filter_map(|clause| clause.premise)
            .chain(assumed)
            .chain([BIT_MEANING])
            .collect();
        reserve.retain(|&premise| self.prover.is_active(premise));
        reserve
            .iter()
            .for_each(|&premise| self.prover.set_active(premise, false));
        self.drop_implied(|_| true);
        if reserve.is_empty() {
            return;
        }
        let cost = |premise: &FactId| {
            self.clauses
                .by_premise
                .get(premise)
                .map(|&id| self.awkwardness(id))
        };
        let mut ranked: Vec<_> = reserve
            .iter()
            .map(|premise| (cost(premise).is_none(), cost(premise), *premise))
            .collect();
        ranked.sort_unstable_by(|a, b| b.cmp(a));
        let reserve: Vec<FactId> = ranked.into_iter().map(|entry| entry.2).collect();

        let is_printed = |clause: &&Clause| {
            clause
                .premise
                .is_some_and(|premise| self.prover.is_active(premise))
        };
        let mut waiting: Vec<Obligation> = self
            .clauses
            .all
            .iter()
            .filter(is_printed)
            .flat_map(|clause| clause.obligations.clone())
            .collect();
        waiting.extend(
            needs.into_iter().chain(
                self.goals
                    .iter()
                    .filter(|goal| goal.is_shown() && !goal.is_hint())
                    .map(|goal| goal.obligation.clone()),
            ),
        );
        let granted = self
            .clauses
            .hints
            .iter()
            .filter(|hint| self.prover.is_active(hint.1));
        waiting.extend(granted.map(|hint| hint.0.clone()));
        // Nothing but a goal comes after these assertions, so no clause can rest on them.
        let granted = super::goals::granted_assertions(&self.goals);
        granted
            .iter()
            .for_each(|&premise| self.prover.set_active(premise, true));
        let mut has_grown = vec![false; self.function.loops.len()];
        while let Some(obligation) = waiting.pop() {
            for premise in self.least_support(obligation, &reserve) {
                self.prover.set_active(premise, true);
                if let Some(clause) = self
                    .clauses
                    .by_premise
                    .get(&premise)
                    .map(|&id| &self.clauses.all[id])
                {
                    waiting.extend(clause.obligations.iter().cloned());
                    has_grown[clause.within] = true;
                }
            }
        }
        granted
            .iter()
            .for_each(|&premise| self.prover.set_active(premise, false));
        self.drop_implied(|id| has_grown[id]);
    }

    /// WP may prove a goal that our checker does not. It then gets what a person would write: the
    /// goal so far, and what each loop has done.
    fn promote_for_open_goals(&mut self) {
        let is_unread = self
            .function
            .goals
            .iter()
            .any(|goal| goal.unread.is_some() && goal.kind != crate::ir::GoalKind::Safety);
        if !is_unread && self.goals.iter().all(|goal| goal.is_shown()) {
            return;
        }
        for clause in &mut self.clauses.all {
            let is_telling =
                super::contents::rules::named(clause.rule).is_some_and(|rule| rule.is_telling());
            let is_unannotated = self.function.loops[clause.within]
                .user
                .invariants
                .is_empty();
            if is_telling && is_unannotated && clause.status == Status::Proved {
                clause.tier = clause.tier.min(Tier::Core);
            }
        }
    }

    /// A closed form that came in a later round makes earlier bounds on its variable needless.
    fn demote_bounds_on_closed_forms(&mut self) {
        for words in self
            .vocabularies
            .iter()
            .flatten()
            .filter(|words| self.studies[words.id].was_searched_twice())
        {
            let (study, vars) = (&self.studies[words.id], &self.prover.flow.vars);
            let is_tested = |var: Var| {
                study
                    .bodies
                    .all
                    .iter()
                    .any(|body| body.guards.iter().any(|guard| guard.poly.mentions(var)))
            };
            let is_equated = |var: Var| {
                self.clauses.proved(words.id).any(|formula| {
                    formula
                        .as_relation(Relation::Zero)
                        .is_some_and(|poly| poly.mentions(var))
                })
            };
            let closed: Vec<Var> = study
                .equalities
                .solved
                .iter()
                .copied()
                .filter(|&var| !is_tested(var) && is_equated(var))
                .collect();
            for &id in &self.clauses.by_loop[words.id] {
                let clause = &mut self.clauses.all[id];
                let bound = clause
                    .formula
                    .as_relation(Relation::NonNegative)
                    .filter(|_| clause.tier == Tier::Core);
                if bound.is_some_and(|poly| {
                    words
                        .moving(vars, poly)
                        .iter()
                        .any(|var| closed.contains(var))
                }) {
                    clause.tier = Tier::Optional;
                }
            }
        }
    }

    /// The inactive premises that a proof needs. `reserve` lists the least welcome first.
    fn least_support(&mut self, mut obligation: Obligation, reserve: &[FactId]) -> Vec<FactId> {
        let missing = |obligation: &Obligation, prover: &Prover| {
            let mut missing: Vec<FactId> = obligation
                .support
                .iter()
                .flatten()
                .copied()
                .filter(|&premise| !prover.is_active(premise))
                .collect();
            missing.sort_unstable();
            missing.dedup();
            missing
        };
        if obligation.is_met(&self.prover) || obligation.prove_again(&mut self.prover) {
            return Vec::new();
        }
        let spare: Vec<FactId> = reserve
            .iter()
            .copied()
            .filter(|&premise| !self.prover.is_active(premise))
            .collect();
        let mut best = obligation.clone();
        spare
            .iter()
            .for_each(|&premise| self.prover.set_active(premise, true));
        for &premise in &spare {
            self.prover.set_active(premise, false);
            if best.support.iter().flatten().any(|&used| used == premise) {
                match obligation.prove_again(&mut self.prover) {
                    true => best = obligation.clone(),
                    false => self.prover.set_active(premise, true),
                }
            }
        }
        spare
            .iter()
            .for_each(|&premise| self.prover.set_active(premise, false));
        missing(&best, &self.prover)
    }

    /// Withdraws each clause that the others imply at its loop's head, least readable first.
    fn drop_implied(&mut self, is_chosen: impl Fn(LoopId) -> bool) {
        for within in (0..self.function.loops.len())
            .rev()
            .filter(|&id| is_chosen(id))
        {
            let Some(words) = &self.vocabularies[within] else {
                continue;
            };
            let is_ours = |clause: &Clause| {
                clause.tier != Tier::User
                    && clause
                        .premise
                        .is_some_and(|premise| self.prover.is_active(premise))
            };
            let mut ids: Vec<ClauseId> = self.clauses.by_loop[within]
                .iter()
                .copied()
                .filter(|&id| is_ours(&self.clauses.all[id]))
                .collect();
            ids.sort_by_cached_key(|&id| std::cmp::Reverse(self.awkwardness(id)));
            let is_equation = |id: ClauseId| {
                self.clauses.all[id]
                    .formula
                    .as_relation(Relation::Zero)
                    .is_some()
            };
            let equations = ids.iter().filter(|&&id| is_equation(id)).count();
            let is_minimal = !self.studies[within].was_searched_twice()
                && self.function.loops[within].user.invariants.is_empty();
            // All holds of a loop that is never entered, and none of it is worth saying.
            let has_optional = ids
                .iter()
                .any(|&id| self.clauses.all[id].tier == Tier::Optional);
            let is_dead = has_optional
                && self
                    .prover
                    .holds(words.sites.entry.point, &Formula::FALSE, Effort::Linear);
            for id in ids {
                let Clause {
                    formula,
                    premise: Some(premise),
                    tier,
                    ..
                } = &self.clauses.all[id]
                else {
                    continue;
                };
                // WP's provers need these stated, though the others imply them.
                if [
                    super::candidates::rules::SHARE_OF_TOTAL,
                    super::scaling::HAS_FACTOR,
                ]
                .contains(&self.clauses.all[id].rule)
                {
                    continue;
                }
                let divides = formula.mentions(|var| self.prover.flow.vars.is_division(var));
                if is_equation(id)
                    && !divides
                    && *tier == Tier::Core
                    && (equations > MAX_COMPARED_EQUALITIES || is_minimal)
                {
                    continue;
                }
                let Some(at_head) = self.prover.flow.evaluate_formula(
                    formula,
                    &words.sites.head.state,
                    Some(within),
                ) else {
                    continue;
                };
                self.prover.set_active(*premise, false);
                let effort = if self.clauses.all[id].is_about_contents {
                    Effort::Contents
                } else if is_equation(id) {
                    Effort::Algebraic
                } else {
                    Effort::Linear
                };
                let is_implied = is_dead
                    || self.prover.within(LEAST_SHARE, |prover| match effort {
                        // A person writes a bound down even if it follows from the contents.
                        Effort::Linear => prover.holds_by_scalars(words.sites.head.point, &at_head),
                        _ => prover.holds(words.sites.head.point, &at_head, effort),
                    });
                self.prover.set_active(*premise, !is_implied);
            }
        }
    }

    /// Orders clauses from the one that a person would write first.
    fn awkwardness(&self, id: ClauseId) -> impl Ord + Clone + use<> {
        let (
            Clause {
                formula, within, ..
            },
            vars,
        ) = (&self.clauses.all[id], &self.prover.flow.vars);
        let atoms = formula.atoms();
        let divides = formula.mentions(|var| vars.is_division(var));
        let is_equation =
            matches!(formula, Formula::Atom(atom) if atom.relation == Relation::Zero) && !divides;
        let guards = self.studies[*within]
            .bodies
            .all
            .first()
            .map_or(&[][..], |body| &body.guards);
        let is_moving = |var: Var| {
            self.vocabularies[*within]
                .as_ref()
                .is_some_and(|words| words.varies(vars, var))
        };
        let is_untested = formula
            .mentions(|var| is_moving(var) && !guards.iter().any(|guard| guard.poly.mentions(var)));
        let degree = atoms.iter().map(|atom| atom.poly.degree()).max();
        let terms: usize = atoms.iter().map(|atom| atom.poly.terms().len()).sum();
        let has_entry = formula.mentions(|var| vars.is_entry(var));
        let rule = super::contents::rules::RULES
            .iter()
            .position(|rule| rule.name == self.clauses.all[id].rule);
        (
            (self.clauses.all[id].is_about_contents, rule),
            !is_equation,
            atoms.len(),
            divides,
            is_equation && has_entry,
            degree,
            !is_equation && is_untested,
            has_entry,
            terms,
            id,
        )
    }
}
