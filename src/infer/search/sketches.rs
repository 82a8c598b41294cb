//! Gathers what the search knows of a loop into the [`Sketch`] that the rules about contents read.

use super::Search;
use crate::algebra::{Poly, Var};
use crate::infer::clauses::{Phase, Status};
use crate::infer::contents::needs;
use crate::infer::contents::sketch::{Cursor, OuterClaim, Sketch};
use crate::infer::flow::{Kind, PointId, ROOT};
use crate::infer::goals::OpenGoal;
use crate::infer::limits;
use crate::ir::{Formula, GoalKind, LoopId, Relation, Terms};

impl Search<'_, '_> {
    /// What the earlier phases know of a loop. `None` if it has no frame, without which WP keeps nothing.
    pub(super) fn sketch(&mut self, id: LoopId, goals: &[OpenGoal]) -> Option<Sketch> {
        let vocabulary = self.vocabularies[id]
            .as_ref()
            .filter(|vocabulary| vocabulary.is_framed)?;
        let (entry, head) = (vocabulary.sites.entry.point, vocabulary.sites.head.point);
        let guesser = self.summaries[id].guesser(&mut self.prover.flow.vars, vocabulary);
        let cursor = |&var: &Var| {
            let steps = guesser.steps(&Poly::var(var))?;
            let step = *steps
                .iter()
                .max_by_key(|step| step.abs())
                .filter(|&&step| step != 0)?;
            let is_regular = steps.iter().all(|&other| other == step);
            steps
                .iter()
                .all(|other| other.signum() != -step.signum())
                .then_some(Cursor {
                    var,
                    step,
                    is_regular,
                })
        };
        let cursors: Vec<Cursor> = vocabulary.changing.iter().filter_map(cursor).collect();
        let is_scalar = |formula: &&Formula| {
            !formula.mentions(|var| self.prover.flow.vars.is_beyond_arithmetic(var))
        };
        let proved: Vec<&Formula> = self.clauses.proved(id).filter(is_scalar).collect();
        let mut sketch = Sketch {
            closed_forms: self.closed_forms(id, &cursors, &proved),
            bounds: proved
                .iter()
                .filter_map(|formula| formula.as_relation(Relation::NonNegative))
                .cloned()
                .collect(),
            entry_facts: self.memory_facts(entry),
            has_inner_loop: self
                .function
                .loops
                .get(id + 1)
                .is_some_and(|next| next.parent == Some(id)),
            cursors,
            ..Sketch::default()
        };
        for OpenGoal {
            point,
            formula: goal,
            ..
        } in goals.iter().filter(|goal| goal.point >= head)
        {
            sketch.needs.extend(needs::pulled_back(
                &mut self.prover.flow,
                *point,
                goal,
                head,
            ));
        }
        let next_loop = self
            .prover
            .flow
            .loops
            .iter()
            .flatten()
            .map(|sites| sites.entry.point)
            .find(|&point| point > head);
        for goal in self.goals.iter().filter(|goal| !goal.is_shown()) {
            let is_near = goal.obligation.point >= head
                && next_loop.is_none_or(|next| goal.obligation.point <= next);
            if is_near && self.function.goals[goal.id].kind == GoalKind::Assertion {
                sketch.assertions.push(goal.written.clone());
            }
        }
        if let Some(parent) = self.function.loops[id].parent {
            sketch.outer_claims = self.outer_claims(parent, head);
        }
        Some(sketch)
    }

    /// Solves the proved equalities for the variables that follow a counter.
    fn closed_forms(
        &self,
        id: LoopId,
        cursors: &[Cursor],
        proved: &[&Formula],
    ) -> Vec<(Var, Poly)> {
        let (Some(vocabulary), vars) = (&self.vocabularies[id], &self.prover.flow.vars) else {
            return Vec::new();
        };
        let is_regular = |var: Var| {
            cursors
                .iter()
                .any(|cursor| cursor.var == var && cursor.is_regular)
        };
        let mut forms: Vec<(Var, Poly)> = Vec::new();
        for equation in proved
            .iter()
            .filter_map(|formula| formula.as_relation(Relation::Zero))
        {
            let moving = vocabulary.moving(vars, equation);
            let subject = moving
                .iter()
                .copied()
                .max_by_key(|&var| (!is_regular(var), vars.is_pointer(var), var));
            let Some(subject) = subject
                .filter(|&subject| moving.iter().all(|&var| var == subject || is_regular(var)))
            else {
                continue;
            };
            if forms.iter().all(|form| form.0 != subject) && vars.location(subject).is_some() {
                forms.extend(equation.solve_for(subject).map(|form| (subject, form)));
            }
        }
        forms
    }

    /// The facts about memory that hold at a point, nearest first.
    pub(super) fn memory_facts(&self, point: PointId) -> Vec<Formula> {
        let flow = &self.prover.flow;
        let stated = flow
            .chain(point, ROOT)
            .filter(|&at| !matches!(flow.points[at].kind, Kind::Assumption(..)));
        let facts = stated
            .flat_map(|at| self.prover.facts_at(at))
            .flat_map(Formula::conjuncts);
        let says_contents = |fact: &&Formula| fact.mentions(|symbol| flow.says_contents(symbol));
        let mut facts = Vec::from_iter(facts.filter(says_contents));
        // The many bounds on a fixed cell, such as `*total`, must not crowd out a claim about an array.
        if facts.len() > limits::ENTRY_FACTS.most {
            facts.sort_by_key(|fact| !fact.mentions(|symbol| flow.compound(symbol).is_some()));
        }
        flow.cuts
            .first(&limits::ENTRY_FACTS, facts.into_iter().cloned())
    }

    fn outer_claims(&mut self, outer: LoopId, inner_head: PointId) -> Vec<OuterClaim> {
        let mut claims = Vec::new();
        let Some(back) = &self.prover.flow.sites(outer).back else {
            return claims;
        };
        let last_memory = back.state.memory;
        for clause in self.clauses.of_loop(outer).filter(|clause| {
            clause.is_about_contents && matches!(clause.status, Status::Trying | Status::Proved)
        }) {
            let (Some(premise), Some(preserved)) = (clause.premise, clause.obligation(Phase::Body))
            else {
                continue;
            };
            let next = needs::pulled_back(
                &mut self.prover.flow,
                preserved.point,
                &preserved.formula,
                inner_head,
            );
            claims.extend(self.prover.premise(premise).map(|now| OuterClaim {
                now: now.clone(),
                next,
                last_memory,
            }));
        }
        // The clauses of the latest stage have not been tried on the inner loop yet.
        self.prover.flow.cuts.last(&limits::OUTER_CLAIMS, claims)
    }
}
