//! `\initialized`, as a statement about each cell of a region.

use super::memory::no_label;
use super::{Context, Datum, Read};
use crate::acsl::ast::Term;
use crate::ir::{Access, Binder, Compound, Formula, Moment, Sort, Step, Terms};
use crate::lower::Lowerer;
use crate::lower::place::Place;

impl Lowerer<'_, '_> {
    pub(super) fn initialisation(
        &mut self,
        term: &Term,
        moment: Option<Moment>,
        context: Context<'_>,
    ) -> Read<Datum> {
        let (moment, mut parts) = (moment.ok_or_else(no_label)?, Vec::new());
        for place in self.regions(term, context)? {
            parts.push(self.is_initialised(place, moment, context)?);
        }
        Ok(Datum::Truth(Formula::all(parts)))
    }

    fn is_initialised(
        &mut self,
        mut place: Place,
        moment: Moment,
        context: Context<'_>,
    ) -> Read<Formula> {
        let is_index = |step: &Step| matches!(step, Step::Index { .. });
        let is_cell = place.ty.sort().is_some() && place.location.steps.iter().any(is_index);
        if !is_cell || place.ty.is_volatile {
            return Err("it uses `\\initialized` of what is not a scalar in an array".to_owned());
        }
        let too_many = || "it binds too many variables".to_owned();
        let (mut binders, mut ranges) = (Vec::new(), Vec::new());
        for step in &mut place.location.steps {
            if let Step::Index { low, high, .. } = step
                && low != high
            {
                let level = context.binders + binders.len();
                let binder = Binder::open(level, Sort::Integer(None)).ok_or_else(too_many)?;
                let index = self.function.vars.bound(binder);
                ranges.push(Formula::between(low, &index, high));
                binders.push(binder);
                (*low, *high) = (index.clone(), index);
            }
        }
        let access = Access::for_reading(&place.location, place.content());
        let cell = self.compound(Compound::Read(moment, access, Sort::Truth))?;
        let claim = Formula::all(ranges).implies(Formula::holds(cell));
        let vars = &mut self.function.vars;
        vars.forall(&binders, &claim).ok_or_else(too_many)
    }
}
