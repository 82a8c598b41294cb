//! What `requires \separated(...)` keeps a store away from.

use super::Lowerer;
use super::logic::Context;
use crate::acsl::terms::Term;
use crate::algebra::Poly;
use crate::ir::{Formula, Location, Owner, Root, Step};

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
                conditions.push(Formula::zero(base - &Poly::var(start - 1)));
                conditions.push(Formula::at_most(&group[at].low, &(&moved + low)));
                conditions.push(Formula::at_most(&(&moved + high), &group[at].high));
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

    pub(super) fn region(&mut self, term: &Term, context: Context<'_>) -> Option<Region> {
        let target = self.term_pointer(term, context)?.target;
        let (low, high) = match (&target.root, &target.steps[..]) {
            (Root::Object(_), []) => (Poly::zero(), Poly::zero()),
            (Root::Pointer { .. }, [Step::Index { low, high, .. }]) => (
                self.earlier(low, false, context)?,
                self.earlier(high, false, context)?,
            ),
            _ => return None,
        };
        Some(Region {
            owner: target.owner()?,
            low,
            high,
        })
    }
}
