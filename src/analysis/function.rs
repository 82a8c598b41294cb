//! Lowers one function, infers its clauses, and ties them to the loops' places.

use index_vec::IndexVec;
use std::ops::Range;

use lang_c::ast::FunctionDefinition;

use super::helpers::Helpers;
use super::uses::Uses;
use crate::findings::{Gap, GoalStatus, LoopFindings, Missing};
use crate::infer::{Inference, infer};
use crate::ir::{InferredContract, LoopId, Obstacle};
use crate::lower::{self, Cut, Lowered, Offers, Program, Survey, TakenNames};
use crate::settings::Settings;
use crate::source::{Item, ItemKind, LoopSite, Unit};

/// A definition that is parsed whole.
#[derive(Clone, Copy)]
pub(super) struct Body<'a> {
    program: &'a Program<'a>,
    pub file: usize,
    pub item: &'a Item,
    definition: &'a FunctionDefinition,
}

pub(super) struct Lowering {
    pub result: Result<Lowered, Obstacle>,
    /// The positions of each loop of the text.
    loops: Vec<Range<usize>>,
}

/// What one analysis of a function gives.
#[derive(Clone, Default)]
pub(super) struct Outcome {
    /// One entry for each loop that is written in the user's file.
    pub loops: Vec<LoopFindings>,
    /// For each of those, its number in the `ir` if it has one.
    pub loop_ids: Vec<Option<LoopId>>,
    /// For each loop of the `ir`, whether it gets a `loop assigns`.
    pub is_framed: IndexVec<LoopId, bool>,
    /// For a helper, its contract or why it has none.
    pub contract: Option<Result<InferredContract, Obstacle>>,
    /// The clauses of other functions that it was given.
    pub uses: Uses,
    pub merit: Merit,
    pub has_open_goal: bool,
}

/// The counts of what makes a helper's clause worth writing. A bound that no goal needs is not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Merit {
    pub goals: usize,
    pub assigns: usize,
    variants: usize,
    equalities: usize,
}

impl<'a> Body<'a> {
    pub fn new(program: &'a Program<'a>, file: usize, item: &'a Item) -> Option<Self> {
        let ItemKind::Function(definition) = &item.kind else {
            return None;
        };
        Some(Self {
            program,
            file,
            item,
            definition: &definition.node,
        })
    }

    pub fn name(self) -> &'a str {
        lower::declared_name(&self.definition.declarator.node).unwrap_or_default()
    }

    pub fn settings(self) -> &'a Settings {
        self.program.files[self.file].settings
    }

    pub fn analyse(self, helpers: &Helpers, uses: Uses, is_helper: bool) -> Outcome {
        self.infer(self.lower(&helpers.offers(&uses), is_helper), uses)
    }

    /// An outcome as good as `best`, that passes the test, from as few clauses as can be found.
    pub fn with_fewest_uses(
        self,
        helpers: &Helpers,
        mut best: Outcome,
        fixed: &Uses,
        is_helper: bool,
        is_enough: impl Fn(&Outcome) -> bool,
    ) -> Outcome {
        let (all, merit) = (best.uses.clone(), best.merit);
        all.minimise(fixed, |fewer| {
            let outcome = self.analyse(helpers, fewer.clone(), is_helper);
            let suffices = outcome.merit >= merit && is_enough(&outcome);
            if suffices {
                best = outcome;
            }
            suffices
        });
        best
    }

    pub fn lower(self, offers: &Offers, is_helper: bool) -> Lowering {
        let (item, survey) = (self.item, Survey::of(&self.definition.statement));
        Lowering {
            loops: Vec::from_iter(
                survey
                    .loops
                    .iter()
                    .map(|it| item.position(it.start)..item.position(it.end)),
            ),
            result: self.program.lower(
                self.file,
                (item, self.definition),
                survey,
                offers,
                is_helper,
            ),
        }
    }

    pub fn infer(self, lowering: Lowering, uses: Uses) -> Outcome {
        let unit = self.program.files[self.file].unit;
        let mut outcome = Outcome {
            uses,
            ..Outcome::default()
        };
        let mut inferred = IndexVec::new();
        if let Ok(Lowered { function, .. }) = &lowering.result {
            let taken = TakenNames::new(unit, self.item, function);
            let inference = infer(function, self.settings(), &|name, id| {
                taken.for_ghost(name, id)
            });
            outcome.merit = Merit::of(&inference);
            outcome.has_open_goal = inference
                .goals
                .iter()
                .any(|it| matches!(it.status, GoalStatus::Open { .. }));
            outcome.is_framed = inference
                .loops
                .iter()
                .map(|it| it.assigns.is_some())
                .collect();
            (outcome.contract, inferred) = (inference.contract, inference.loops);
        }
        let own = unit
            .definition_named(self.name())
            .map(|at| &unit.definitions()[at].site);
        let function_offset = own.and_then(|site| site.clone().ok()).unwrap_or_default();
        let may_be_confirmed =
            unit.has_confirmed_clause || inferred.iter().any(|it| !it.unconfirmed.is_empty());
        let context =
            may_be_confirmed.then(|| super::fingerprint::context(unit, self.item, self.settings()));
        let mut ids = rustc_hash::FxHashMap::default();
        if let Ok(lowered) = &lowering.result {
            ids.extend(
                lowered
                    .function
                    .loops
                    .iter_enumerated()
                    .map(|(id, it)| (it.position, id)),
            );
        }
        for range in lowering.loops {
            let id: Option<LoopId> = ids.remove(&range.start);
            let (offset, findings) = match (unit.loop_site(range.start), &lowering.result, id) {
                (LoopSite::Elsewhere, ..) => continue,
                (
                    LoopSite::Refused {
                        offset,
                        code,
                        message,
                    },
                    ..,
                ) => (offset, skipped(code, message)),
                (LoopSite::Written { offset, .. }, Err(obstacle), _) => {
                    (offset, skipped(obstacle.code, obstacle.to_string()))
                }
                (LoopSite::Written { offset, .. }, Ok(lowered), Some(id)) => {
                    let mut findings = std::mem::take(&mut inferred[id]);
                    findings.gaps.extend(remarks(&lowered.cuts, unit, range));
                    (offset, findings)
                }
                (LoopSite::Written { offset, .. }, Ok(_), None) => {
                    let message = "the statement never repeats, and needs no clause";
                    (offset, skipped("not-a-loop", message.to_owned()))
                }
            };
            outcome.loop_ids.push(id);
            outcome.loops.push(LoopFindings {
                function: self.name().to_owned(),
                offset,
                function_offset,
                context: context.clone(),
                ..findings
            });
        }
        outcome
    }
}

impl Outcome {
    /// Says why each `loop assigns` is missing as an analysis does that had more contracts.
    pub fn take_reasons_from(&mut self, fuller: &Self) {
        for (own, other) in self.loops.iter_mut().zip(&fuller.loops) {
            let is_reason = |gap: &Gap| gap.missing == Missing::Assigns;
            if let Some(gap) = own.gaps.iter_mut().find(|it| is_reason(it))
                && let Some(better) = other.gaps.iter().find(|it| is_reason(it))
            {
                gap.clone_from(better);
            }
        }
    }
}

impl Merit {
    fn of(inference: &Inference) -> Self {
        let loops = || inference.loops.iter();
        let is_equality =
            |text: &&String| text.contains(" == ") && !text.contains("==>") && !text.contains("||");
        Self {
            goals: inference
                .goals
                .iter()
                .filter(|it| it.status == GoalStatus::Follows)
                .count(),
            assigns: loops().filter(|it| it.assigns.is_some()).count(),
            variants: loops().filter(|it| it.variant.is_some()).count(),
            equalities: loops()
                .flat_map(|it| &it.invariants)
                .filter(is_equality)
                .count(),
        }
    }
}

fn skipped(code: &'static str, message: String) -> LoopFindings {
    LoopFindings {
        gaps: vec![Gap {
            missing: Missing::Loop,
            code,
            message,
        }],
        ..LoopFindings::default()
    }
}

/// The limits of the lowering that may have cost the loop in `range` a clause.
fn remarks(cuts: &[Cut], unit: &Unit, range: Range<usize>) -> Vec<Gap> {
    let mut gaps = Vec::new();
    for cut in cuts.iter().filter(|cut| cut.position < range.end) {
        let is_concerned = match &cut.name {
            Some(name) => lower::words(&unit.text()[range.clone()]).any(|word| word == name),
            None => range.contains(&cut.position),
        };
        if is_concerned {
            gaps.push(Gap {
                missing: Missing::Invariant,
                code: "work-limit",
                message: cut.message.clone(),
            });
        }
    }
    gaps
}
