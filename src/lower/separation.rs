//! What `requires \separated(...)` keeps a store away from.

use super::Lowerer;
use super::logic::Context;
use crate::acsl::ast::Term;
use crate::algebra::Poly;
use crate::ir::{Formula, Location, Moment, Owner, Root, Step, range};

/// An object, or the elements `low ..= high` behind a pointer, as the function starts.
#[derive(Clone, Debug)]
pub(super) struct Region {
    owner: Owner,
    low: Poly,
    high: Poly,
}

impl Lowerer<'_, '_> {
    /// The owners that the contract separates from a store, and the condition for that to apply.
    pub(super) fn separation(&mut self, location: &Location) -> (Vec<Owner>, Formula) {
        let own = match &location.root {
            Root::Object(object) => Some(Owner::Object(*object)),
            Root::Pointer { source, .. } => source.map(Owner::Pointer),
        };
        let (mut owners, mut conditions) = (Vec::new(), Vec::new());
        for group in self.separated.clone() {
            let Some(at) = group.iter().position(|region| Some(region.owner) == own) else {
                continue;
            };
            if let (
                Root::Pointer {
                    base,
                    offset,
                    source: Some(var),
                },
                Step::Index { low, high, .. },
            ) = (
                &location.root,
                location
                    .steps
                    .first()
                    .unwrap_or(&Step::index(Poly::zero(), None)),
            ) {
                let start = self.function.vars.at_function_entry(*var);
                let moved = offset - &Poly::var(start);
                conditions.push(Formula::zero(
                    base - &Poly::var(self.function.vars.base_of(start)),
                ));
                conditions.push(range::lies_within(
                    (&(&moved + low), &(&moved + high)),
                    (&group[at].low, &group[at].high),
                ));
            }
            for other in group.iter().filter(|region| Some(region.owner) != own) {
                let covers_first = Formula::between(&other.low, &Poly::zero(), &other.high);
                if !covers_first.is_true() {
                    continue;
                }
                owners.push(other.owner);
                if let Owner::Pointer(var) = other.owner {
                    let start = self.function.vars.at_function_entry(var);
                    let same =
                        |shift| Formula::zero(&Poly::var(var - shift) - &Poly::var(start - shift));
                    conditions.extend([same(0), same(1)]);
                }
            }
        }
        let condition = if owners.is_empty() {
            Formula::TRUE
        } else {
            Formula::all(conditions)
        };
        (owners, condition)
    }

    /// Notes the groups of regions that the conjuncts of a precondition keep apart.
    pub(super) fn note_separation(&mut self, term: &Term, context: Context<'_>) {
        match term {
            Term::All(parts) => parts
                .iter()
                .for_each(|part| self.note_separation(part, context)),
            Term::Apply(call) if &*call.name == "\\separated" => {
                let regions = call
                    .arguments
                    .iter()
                    .filter_map(|term| self.region(term, context.with_open_ranges()));
                let group = regions.collect();
                self.separated.push(group);
            }
            _ => {}
        }
    }

    fn region(&mut self, term: &Term, context: Context<'_>) -> Option<Region> {
        // The members of one set need not be apart from each other.
        let [place] = <[_; 1]>::try_from(self.pointees(term, context).ok()?).ok()?;
        let (target, vars) = (place.location, &mut self.function.vars);
        let (low, high) = match (&target.root, &target.steps[..]) {
            (Root::Object(_), []) => (Poly::zero(), Poly::zero()),
            (Root::Pointer { .. }, [Step::Index { low, high, .. }]) => {
                (vars.at(low, Moment::Pre)?, vars.at(high, Moment::Pre)?)
            }
            _ => return None,
        };
        Some(Region {
            owner: target.owner()?,
            low,
            high,
        })
    }
}
