//! A function whose loops call helpers: which of their contracts it needs.

use super::function::{Body, Lowering, Outcome};
use super::helpers::Helpers;
use super::uses::Uses;
use crate::findings::{Gap, Missing};
use crate::infer::limits::REANALYSED_OPERATIONS;
use crate::infer::obstacles_in_loops;
use crate::ir::{LoopId, Obstacle};
use crate::lower::{FunctionId, Lowered, Offers};
use index_vec::IndexVec;

pub(super) struct Caller<'a> {
    body: Body<'a>,
    is_large: bool,
    /// For each loop, what stands in the way of its `loop assigns`.
    obstacles: IndexVec<LoopId, Vec<Blocker>>,
    /// The loops on which the user has written a `loop assigns`.
    has_own_assigns: IndexVec<LoopId, bool>,
    /// The helpers that a loop calls, and to which only an `ensures` could be added.
    inside: Vec<FunctionId>,
    /// The helpers that are called before a loop ends.
    earlier: Vec<FunctionId>,
    /// The function as it reads without any inferred contract, until it is first analysed.
    plain: Option<Lowering>,
    /// The result so far.
    outcome: Option<Outcome>,
}

struct Blocker {
    obstacle: Obstacle,
    /// The helper whose `assigns` would remove it.
    helper: Option<FunctionId>,
}

impl<'a> Caller<'a> {
    /// Finds out what the function calls.
    pub fn start(body: Body<'a>) -> Self {
        let mut caller = Self {
            body,
            is_large: false,
            obstacles: IndexVec::new(),
            has_own_assigns: IndexVec::new(),
            inside: Vec::new(),
            earlier: Vec::new(),
            plain: None,
            outcome: None,
        };
        let lowering = body.lower(&Offers::default(), false);
        if let Ok(lowered) = &lowering.result
            && body.settings().kinds.assigns
        {
            caller.note_calls(lowered);
        }
        caller.plain = Some(lowering);
        caller
    }

    /// Analyses the function now, unless its loops are waiting for the contract of a helper.
    pub fn analyse_if_independent(&mut self) {
        if self.wanted_helpers().is_empty() {
            self.analyse_plainly();
        }
    }

    /// The helpers without which some loop cannot have a `loop assigns`.
    pub fn wanted_helpers(&self) -> Vec<FunctionId> {
        let mut wanted = Vec::new();
        for obstacles in &self.obstacles {
            let helpers: Option<Vec<_>> = obstacles.iter().map(|it| it.helper).collect();
            wanted.extend(helpers.unwrap_or_default());
        }
        wanted
    }

    /// Analyses the function with the `assigns` clauses that were found for those helpers.
    pub fn use_assigns(&mut self, helpers: &Helpers) {
        if self.outcome.is_some() {
            return;
        }
        let uses = self.needed_by(|id| self.blocker(id, helpers).is_none());
        if uses == Uses::default() {
            return self.analyse_plainly();
        }
        self.plain = None;
        self.outcome = Some(self.body.analyse(helpers, uses, false));
    }

    /// The helpers whose contracts might give the function more than it has.
    pub fn further_helpers(&self) -> Vec<FunctionId> {
        match &self.outcome {
            Some(outcome) if outcome.has_open_goal => [&self.inside[..], &self.earlier].concat(),
            _ => self.inside.clone(),
        }
    }

    /// Adds the clauses that do some good, and drops the contracts of the loops that failed anyway.
    pub fn finish(mut self, helpers: &Helpers) -> Outcome {
        let further = self.further_helpers();
        let mut outcome = self.outcome.take().unwrap_or_default();
        let first_uses = outcome.uses.clone();
        let all = helpers.every_use(first_uses.helpers().chain(further));
        if all != first_uses && self.is_large && !outcome.has_open_goal {
            note_skipped_postconditions(&mut outcome);
        } else if all != first_uses {
            let best = self.body.analyse(helpers, all, false);
            if best.merit > outcome.merit {
                outcome = self
                    .body
                    .with_fewest_uses(helpers, best, &first_uses, false, |_| true);
            }
        }
        let needed = self.needed_by(|id| {
            self.blocker(id, helpers).is_none()
                && (outcome.is_framed.get(id) == Some(&true) || self.has_own_assigns[id])
        });
        let idle = first_uses.helpers().map(|id| (id, None));
        let idle = Vec::from_iter(idle.filter(|it| !needed.contains(it)));
        if !idle.is_empty() {
            let mut plain = self
                .body
                .analyse(helpers, outcome.uses.without(&idle), false);
            if plain.merit.assigns >= outcome.merit.assigns
                && plain.merit.goals >= outcome.merit.goals
            {
                plain.take_reasons_from(&outcome);
                outcome = plain;
            }
        }
        self.explain_missing_assigns(&mut outcome, helpers);
        outcome
    }

    fn analyse_plainly(&mut self) {
        if let Some(lowering) = self.plain.take() {
            self.outcome = Some(self.body.infer(lowering, Uses::default()));
        }
    }

    fn note_calls(&mut self, lowered: &Lowered) {
        let Lowered {
            function,
            helper_calls,
            ..
        } = lowered;
        self.is_large = function.body.len() > REANALYSED_OPERATIONS.most;
        if helper_calls.is_empty() {
            return;
        }
        for (source, found) in function.loops.iter().zip(obstacles_in_loops(function)) {
            let with_helper = |obstacle: Obstacle| Blocker {
                helper: helper_calls
                    .iter()
                    .find(|it| it.unlisted.as_ref() == Some(&obstacle))
                    .map(|it| it.helper),
                obstacle,
            };
            self.obstacles
                .push(found.into_iter().map(with_helper).collect());
            self.has_own_assigns.push(source.user.assigns.is_some());
        }
        for call in helper_calls {
            if call.within.is_some() && call.unlisted.is_none() {
                self.inside.push(call.helper);
            } else if call.within.is_some() || call.earlier_loops < function.loops.len() {
                self.earlier.push(call.helper);
            }
        }
    }

    /// The `assigns` clauses that the chosen loops need.
    fn needed_by(&self, is_chosen: impl Fn(LoopId) -> bool) -> Uses {
        let mut uses = Uses::default();
        for id in self.obstacles.indices().filter(|&id| is_chosen(id)) {
            for helper in self.obstacles[id].iter().filter_map(|it| it.helper) {
                uses.insert((helper, None));
            }
        }
        uses
    }

    /// An obstacle of a loop that no inferred contract removes.
    fn blocker(&self, id: LoopId, helpers: &Helpers) -> Option<&Blocker> {
        let obstacles = &self.obstacles[id];
        let lacks_contract =
            |it: &&Blocker| it.helper.is_some_and(|id| helpers.contract(id).is_none());
        let is_no_helper = |it: &&Blocker| it.helper.is_none();
        obstacles
            .iter()
            .find(is_no_helper)
            .or_else(|| obstacles.iter().find(lacks_contract))
    }

    /// The first call without `assigns` may be one that could have had it, so this names the culprit.
    fn explain_missing_assigns(&self, outcome: &mut Outcome, helpers: &Helpers) {
        for (findings, id) in outcome.loops.iter_mut().zip(&outcome.loop_ids) {
            let Some(blocker) = id
                .filter(|&id| id < self.obstacles.len())
                .and_then(|id| self.blocker(id, helpers))
            else {
                continue;
            };
            for gap in findings
                .gaps
                .iter_mut()
                .filter(|it| it.missing == Missing::Assigns)
            {
                gap.code = blocker.obstacle.code;
                gap.message = blocker.obstacle.to_string();
                if let Some(refusal) = blocker.helper.and_then(|id| helpers.refusal(id)) {
                    gap.message += &format!("; {refusal}");
                }
            }
        }
    }
}

fn note_skipped_postconditions(outcome: &mut Outcome) {
    if let Some(first) = outcome.loops.first_mut() {
        first.gaps.push(Gap {
            missing: Missing::Guess,
            code: "work-limit",
            message: REANALYSED_OPERATIONS.message(),
        });
    }
}
