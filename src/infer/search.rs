//! The order in which the candidates of a function are made and tried.
//!
//! Each nest of loops gets its equalities and bounds, in rounds, since each kind can unlock the
//! other. Only if a goal is then still open does the search go on to [`super::goals`].

use super::bodies::{Bodies, Body, Reading};
use super::candidates::Outline;
use super::clauses::{Candidate, Clauses, Status, Tier};
use super::equalities::{self, Equalities, Problem};
use super::flow::Definition;
use super::limits::ROUNDS;
use super::prover::Prover;
use super::variant::Doubt;
use super::vocabulary::{UNNAMED, Vocabulary};
use crate::acsl::print::Printer;
use crate::algebra::factor::split;
use crate::algebra::{Monomial, Poly, Var};
use crate::ir::{Formula, Function, LoopId, Variables};
use crate::settings::Settings;
use std::ops::Range;

/// An equality with more factors than this is long. An entry value counts twice, as its text does.
const MAX_FACTORS: u32 = 30;
/// Above this degree, only a closed form is printed unasked.
const MAX_PLAIN_DEGREE: u32 = 4;

/// What has been learnt of one loop besides its clauses.
#[derive(Default)]
pub struct Study {
    /// Read as if nothing wraps.
    pub bodies: Bodies,
    pub equalities: Equalities,
    /// The equalities that were found as if nothing wraps, and then failed.
    pub lost_to_wraps: Vec<Poly>,
    /// The values that clauses about contents give some of its reads.
    pub known_reads: rustc_hash::FxHashMap<Var, Poly>,
    /// Why it has no variant, if it has none.
    pub doubt: Doubt,
    /// The equalities that are too long to print unless a goal needs them.
    pub long_equalities: Vec<Poly>,
    posed: Vec<Problem>,
}

pub struct Search<'f> {
    pub function: &'f Function,
    pub settings: &'f Settings,
    pub prover: Prover,
    pub clauses: Clauses,
    /// `None` for a loop that is never reached or cannot be annotated.
    pub vocabularies: Vec<Option<Vocabulary<'f>>>,
    pub studies: Vec<Study>,
    pub goals: Vec<super::goals::Goal>,
    /// Whether the function's annotations speak of memory or of the user's logic.
    pub has_contents: bool,
    /// Whether the budget ran out before the core clauses were decided.
    pub is_cut_short: bool,
}

impl Study {
    /// Whether its equalities come from several searches, and so may imply each other.
    pub fn was_searched_twice(&self) -> bool {
        self.posed.len() > 1
    }
}

impl Search<'_> {
    /// The loops of each nest.
    pub fn nests(&self) -> Vec<Range<LoopId>> {
        let loops = &self.function.loops;
        let starts: Vec<LoopId> = (0..loops.len())
            .filter(|&id| loops[id].parent.is_none())
            .chain([loops.len()])
            .collect();
        starts.windows(2).map(|pair| pair[0]..pair[1]).collect()
    }

    /// Finds the equalities and bounds of each loop.
    pub fn find_scalar_clauses(&mut self) {
        for nest in self.nests() {
            self.nest(nest);
        }
        self.is_cut_short = self.prover.work_left() == 0;
    }

    /// Lends what the guesses for a loop are made from.
    pub fn outline<T>(
        &mut self,
        id: LoopId,
        bodies: Option<&Bodies>,
        work: impl FnOnce(&mut Outline<'_>) -> T,
    ) -> Option<T> {
        let (words, study) = (self.vocabularies[id].as_ref()?, &self.studies[id]);
        let bodies = bodies.unwrap_or(&study.bodies);
        let mut outline = Outline {
            vars: &mut self.prover.flow.vars,
            words,
            bodies,
            equalities: &study.equalities,
            found: Vec::new(),
        };
        let result = work(&mut outline);
        for candidate in outline.found {
            self.clauses.propose(&mut self.prover, words, candidate);
        }
        Some(result)
    }

    pub fn pose(&mut self, id: LoopId, bodies: &Bodies) -> Option<Problem> {
        if bodies.all.is_empty() {
            return None;
        }
        let all: Vec<&Body> = bodies.all.iter().collect();
        let excluded = self.clauses.excluded.clone();
        self.outline(id, Some(bodies), |outline| outline.problem(&all, &excluded))
    }

    fn nest(&mut self, nest: Range<LoopId>) {
        for id in nest.clone().rev() {
            let Some(words) = &mut self.vocabularies[id] else {
                continue;
            };
            words.learn_entry(&mut self.prover);
            for invariant in &self.function.loops[id].user.invariants {
                self.clauses.propose(
                    &mut self.prover,
                    words,
                    Candidate::new(invariant.formula.clone(), Tier::User),
                );
            }
            let bodies = Bodies::of(
                &mut self.prover,
                words,
                Reading::default(),
                &self.studies[id].known_reads,
            );
            self.equalities(id, &bodies);
            self.studies[id].bodies = bodies;
        }
        for id in nest.clone() {
            self.bounds(id);
        }
        self.clauses.settle(&mut self.prover, &self.vocabularies);
        self.refine(nest);
    }

    fn bounds(&mut self, id: LoopId) {
        if self.settings.kinds.bounds {
            let (excluded, splits) = (
                self.clauses.excluded.clone(),
                self.settings.kinds.equalities,
            );
            self.outline(id, None, |outline| {
                outline.offer_bounds();
                if splits {
                    outline.offer_cases(Tier::Core, &excluded);
                }
            });
        }
    }

    /// Looks for equalities again with what has been proved since, until none is new.
    pub(super) fn refine(&mut self, loops: Range<LoopId>) {
        let is_nested = loops.len() > 1;
        for _ in 0..ROUNDS.most {
            let tried = self.clauses.tried();
            for id in loops.clone().rev() {
                if self.note_wraps(id) {
                    self.search_again(id, true);
                }
            }
            // An equality may hold only because of one around it, which needs it in turn.
            if is_nested {
                for words in self.vocabularies[loops.clone()].iter().flatten() {
                    for poly in &self.studies[words.id].lost_to_wraps {
                        self.clauses
                            .retry(&mut self.prover, words, &Formula::zero(poly.clone()));
                    }
                }
            }
            for id in loops.clone().rev() {
                let Study {
                    equalities, bodies, ..
                } = &self.studies[id];
                let may_gain = !equalities.is_complete
                    && (bodies.all.len() > 1 || bodies.has_division || self.clauses.is_eager);
                if is_nested && let Some(words) = &mut self.vocabularies[id] {
                    words.learn_entry(&mut self.prover);
                }
                if (is_nested || may_gain) && self.may_have_equality(id) {
                    self.search_again(id, false);
                }
            }
            let has_news = self.clauses.tried() > tried;
            if has_news {
                for words in self.vocabularies[loops.clone()].iter().flatten() {
                    self.clauses.revive(&mut self.prover, words);
                }
            }
            self.clauses.settle(&mut self.prover, &self.vocabularies);
            if !has_news {
                return;
            }
        }
        for words in self.vocabularies[loops].iter().flatten() {
            words.cuts.note(&ROUNDS);
        }
    }

    /// Whether two variables, or one if a goal is open, are free of values that nothing could explain.
    fn may_have_equality(&self, id: LoopId) -> bool {
        let symbols = &self.prover.flow.symbols;
        let is_lost = |unknown: Var| {
            let symbol = unknown
                .checked_sub(UNNAMED)
                .and_then(|symbol| symbols.get(symbol as usize));
            symbol.is_some_and(|symbol| {
                matches!(
                    symbol.definition,
                    Definition::Unknown(_) | Definition::Compound(_)
                )
            })
        };
        let lost = self.studies[id]
            .equalities
            .left_out
            .iter()
            .filter(|pair| is_lost(pair.1))
            .count();
        self.vocabularies[id]
            .as_ref()
            .is_some_and(|words| self.clauses.is_eager || words.changing.len() > lost + 1)
    }

    /// Whether one of the loop's latest equalities failed and something in it may wrap.
    fn note_wraps(&mut self, id: LoopId) -> bool {
        let study = &self.studies[id];
        let found = study.equalities.found.iter().map(|equality| &equality.poly);
        let lost: Vec<Poly> = found
            .filter(|poly| study.bodies.has_wrap && self.is_failed(id, poly))
            .cloned()
            .collect();
        self.studies[id].lost_to_wraps.extend_from_slice(&lost);
        !lost.is_empty()
    }

    pub(super) fn search_again(&mut self, id: LoopId, checks_wraps: bool) {
        let Some(words) = &self.vocabularies[id] else {
            return;
        };
        let bodies = Bodies::of(
            &mut self.prover,
            words,
            Reading {
                refines: true,
                checks_wraps,
                ..Reading::default()
            },
            &self.studies[id].known_reads,
        );
        if self.equalities(id, &bodies) {
            self.bounds(id);
        }
    }

    pub fn is_failed(&self, id: LoopId, equation: &Poly) -> bool {
        self.clauses
            .find(id, &Formula::zero(equation.clone()))
            .is_some_and(|clause| clause.status == Status::Failed)
    }

    /// Proposes the equalities of some bodies, unless they were searched before.
    fn equalities(&mut self, id: LoopId, bodies: &Bodies) -> bool {
        if !self.settings.kinds.equalities || self.prover.work_left() == 0 {
            return false;
        }
        let (Some(problem), Some(words)) = (self.pose(id, bodies), &self.vocabularies[id]) else {
            return false;
        };
        if self.studies[id].posed.contains(&problem) {
            return false;
        }
        let (vars, is_requested) = (&self.prover.flow.vars, self.settings.degree.is_some());
        let name = |var: Var| Printer::plain(vars).variable(var).unwrap_or_default();
        let mut result = equalities::find(
            &problem,
            self.settings.degree,
            self.settings.explain.then_some(&name),
        );
        let mut candidates = Vec::new();
        for equality in &mut result.found {
            equality.poly = words.without_entry_terms(vars, std::mem::take(&mut equality.poly));
            let poly = &equality.poly;
            let is_withheld = !is_requested && !equality.lists_cases && is_long(poly, words, vars);
            if is_withheld {
                self.studies[id].long_equalities.push(poly.clone());
            }
            let is_optional = is_withheld || (equality.lists_cases && !is_requested);
            let formula = if equality.lists_cases {
                cases(poly)
            } else {
                Formula::zero(poly.clone())
            };
            let tier = if is_optional {
                Tier::Optional
            } else {
                Tier::Core
            };
            candidates.push(Candidate::new(formula, tier).by("equality"));
        }
        // A variable whose closed form is withheld needs its bounds after all.
        let long = &self.studies[id].long_equalities;
        if !long.is_empty() {
            let short = || {
                result
                    .found
                    .iter()
                    .filter(|equality| !long.contains(&equality.poly))
            };
            result
                .solved
                .retain(|&var| short().any(|equality| equality.poly.mentions(var)));
        }
        if !is_requested {
            self.prover.spend(result.work);
        }
        for candidate in candidates {
            self.clauses.propose(&mut self.prover, words, candidate);
        }
        self.studies[id].posed.push(problem);
        self.studies[id].equalities = result;
        true
    }
}

/// Whether an equality is more than a reader would care to check.
fn is_long(poly: &Poly, words: &Vocabulary<'_>, vars: &Variables) -> bool {
    if poly.is_linear() {
        return false;
    }
    let entry_degree = |monomial: &Monomial| monomial.restricted(|var| vars.is_entry(var)).degree();
    let factors: u32 = poly
        .terms()
        .iter()
        .map(|term| term.0.degree() + entry_degree(&term.0))
        .sum();
    let is_closed_form = words
        .moving(vars, poly)
        .iter()
        .any(|&var| poly.sole_coefficient(var).is_some());
    factors > MAX_FACTORS || (poly.degree() > MAX_PLAIN_DEGREE && !is_closed_form)
}

/// An equation as the cases of its factors.
fn cases(poly: &Poly) -> Formula {
    match split(poly) {
        Some((a, b)) => Formula::any([cases(&a), cases(&b)]),
        None => Formula::zero(poly.clone()),
    }
}
