//! The meaning of ACSL: from syntax trees to formulas. Arithmetic here is unbounded.
//!
//! A term is lowered exactly or not at all. A predicate is lowered to a formula on one known side
//! of it, so that a part which is not read costs only that part, and its reason is kept.

mod application;
mod cases;
mod context;
mod datum;
mod definitions;
mod initialisation;
mod labels;
mod memory;
mod predicate;
mod term;
mod types;

pub(super) use context::{Context, Formals, Labels};
pub(super) use datum::Datum;

use super::Lowerer;
use super::place::Place;
use super::types::Type;
use crate::acsl::ast::Term;
use crate::acsl::library::EntryId;
use crate::algebra::{Poly, Var};
use crate::ir::{Compound, Formula, Moment, Omission, Root, Step, Terms};
use predicate::Side;
use rustc_hash::FxHashMap;

/// The nodes that lowering one clause or definition may visit or copy.
const MAX_WORK: usize = 50_000;
/// How deep terms may nest, with the definitions that they lead to.
const MAX_DEPTH: usize = 1000;
/// The size of one compound, written out. Later passes walk it as a tree.
const MAX_WEIGHT: usize = 4000;

/// Why something was not read, as a clause that can follow "because".
pub(super) type Unread = String;
type Read<T> = Result<T, Unread>;

/// A formula, and why it is not all of the predicate that it comes from.
pub(super) struct Reading {
    pub formula: Formula,
    pub unread: Option<Unread>,
}

/// What lowering the annotations of one function keeps.
#[derive(Debug, Default)]
pub(super) struct State {
    functions: FxHashMap<EntryId, definitions::Treatment>,
    weights: FxHashMap<Var, usize>,
    pub labels: labels::Saved,
    /// The first reason for leaving out a part of the present clause.
    unread: Option<Unread>,
    work: usize,
    depth: usize,
}

impl Lowerer<'_, '_> {
    /// What follows from `term` if all `conditions` hold. Each has its own context.
    pub(super) fn implication(
        &mut self,
        conditions: &[(&Term, Context<'_>)],
        term: &Term,
        context: Context<'_>,
    ) -> Reading {
        let (formula, unread) = self.apart(|this| {
            let mut cases = Vec::new();
            for &(condition, context) in conditions {
                cases.push(this.predicate(condition, Side::Stronger, context).negated());
            }
            cases.push(this.predicate(term, Side::Weaker, context));
            this.as_cases(&Formula::any(cases))
        });
        Reading { formula, unread }
    }

    pub(super) fn integer_term(&mut self, term: &Term, context: Context<'_>) -> Read<Poly> {
        self.apart(|this| this.integer(term, context)).0
    }

    /// The places that the locations of an `assigns` clause name, such as `a[0 .. n - 1]`.
    pub(super) fn locations(&mut self, terms: &[Term], context: Context<'_>) -> Read<Vec<Place>> {
        let mut places = Vec::new();
        for term in terms.iter().filter(|term| !is_part_of_result(term)) {
            places.extend(self.apart(|this| this.places(term, context)).0?);
        }
        Ok(places)
    }

    /// The type of the elements of a set such as `{ p->next | struct node *p; reachable(list, p) }`,
    /// whose places lie behind its own variable.
    pub(super) fn type_of_pointees(&mut self, term: &Term, context: Context<'_>) -> Option<Type> {
        let Term::Comprehension(element, variables, _) = term else {
            return None;
        };
        let opened = self.open_binders(&Vec::from_iter(variables), context);
        let local = context::Local {
            values: opened.values,
            outer: context.local,
        };
        let inside = context.with(&local, opened.levels);
        let Ok(Datum::Place(place, _)) = self.apart(|this| this.datum(element, inside)).0 else {
            return None;
        };
        let Root::Pointer { base, .. } = &place.location.root else {
            return None;
        };
        let is_bound = self.function.vars.levels_of(base).free != 0;
        (is_bound && !place.location.steps.iter().any(Step::is_in_union)).then_some(place.ty)
    }

    /// The places that a pointer, or a set of them, points to.
    pub(super) fn pointees(&mut self, term: &Term, context: Context<'_>) -> Read<Vec<Place>> {
        self.apart(|this| this.regions(term, context)).0
    }

    /// Notes that a fact of the user's was not read in full.
    pub(super) fn omit(&mut self, line: usize, what: String, unread: Option<Unread>) {
        let omissions = &mut self.function.logic.omissions;
        if let Some(reason) = unread
            && line > 0
            && !omissions
                .iter()
                .any(|it| it.line == line && it.what == what)
        {
            omissions.push(Omission { line, what, reason });
        }
    }

    /// Lowers one clause or definition with its own budget, and tells what was left out of it.
    fn apart<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> (T, Option<Unread>) {
        let work = std::mem::take(&mut self.logic.work);
        let outcome = self.watched(lower);
        self.logic.work = work;
        outcome
    }

    fn watched<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> (T, Option<Unread>) {
        let outer = self.logic.unread.take();
        let value = lower(self);
        (value, std::mem::replace(&mut self.logic.unread, outer))
    }

    fn charge(&mut self, work: usize) -> Read<()> {
        self.logic.work += work;
        if self.logic.work > MAX_WORK {
            return Err(too_large());
        }
        Ok(())
    }

    /// Lowers one node, within the limits on work and depth.
    fn node<T>(&mut self, lower: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        self.charge(1)?;
        if self.logic.depth == MAX_DEPTH {
            return Err("its definitions are nested too deep".to_owned());
        }
        self.logic.depth += 1;
        let result = lower(self);
        self.logic.depth -= 1;
        result
    }

    fn compound(&mut self, compound: Compound<Moment>) -> Read<Poly> {
        let poly = self.function.vars.intern(compound).ok_or_else(too_large)?;
        self.check_weight(&poly)?;
        Ok(poly)
    }

    fn check_weight(&mut self, poly: &Poly) -> Read<()> {
        if self.weight(poly) > MAX_WEIGHT {
            return Err(too_large());
        }
        Ok(())
    }

    fn weight(&mut self, poly: &Poly) -> usize {
        let mut total = 1;
        for var in poly.occurrences() {
            total += match (
                self.logic.weights.get(&var),
                self.function.vars.compound(var),
            ) {
                (Some(&known), _) => known,
                (None, None) => 1,
                (None, Some(compound)) => {
                    let compound = compound.clone();
                    let weight = compound.children().iter().map(|it| self.weight(it)).sum();
                    self.logic.weights.insert(var, weight);
                    weight
                }
            };
        }
        total
    }
}

fn too_large() -> Unread {
    "it is too large".to_owned()
}

fn is_part_of_result(term: &Term) -> bool {
    match term {
        Term::Member(whole, _) => is_part_of_result(whole),
        _ => matches!(term, Term::Name(name) if &**name == "\\result"),
    }
}
