//! From the terms of the program and its clauses to the symbols of a run.

use super::memory::{INITIAL, VersionId};
use super::{Definition, Flow, Link, State};
use crate::algebra::{Poly, Var};
use crate::ir::{
    Access, Binder, Compound, Content, Elements, Formula, Levels, LoopId, Moment, Part, Rounding,
    Sort, Storage, Terms,
};
use std::sync::Arc;

/// What the names and labels of a term stand for.
#[derive(Clone, Copy, Default)]
pub struct Environment<'e> {
    /// `None` in a definition or an axiom.
    pub state: Option<&'e State>,
    /// The loop whose entry `LoopEntry` is.
    pub within: Option<LoopId>,
    pub labels: &'e [VersionId],
    pub arguments: &'e [(Binder, Poly)],
}

impl Flow {
    /// A polynomial over variables as one over symbols. `LoopEntry` refers to the loop `within`.
    pub fn evaluate(&mut self, poly: &Poly, state: &State, within: Option<LoopId>) -> Option<Poly> {
        self.evaluate_in(
            poly,
            Environment {
                state: Some(state),
                within,
                ..Environment::default()
            },
        )
    }

    pub fn evaluate_formula(
        &mut self,
        formula: &Formula,
        state: &State,
        within: Option<LoopId>,
    ) -> Option<Formula> {
        formula.map_polys(|poly| self.evaluate(poly, state, within))
    }

    /// A place over symbols, through its object where that is known.
    pub fn evaluate_access(
        &mut self,
        access: &Access,
        state: &State,
        within: Option<LoopId>,
    ) -> Option<Access> {
        let evaluated = access.map_polys(|poly| {
            let value = self.evaluate(poly, state, within)?;
            Some(self.plain(&value))
        })?;
        Some(self.resolved_access(evaluated))
    }

    /// The value of a polynomial over variables as the function starts.
    pub fn at_start(&mut self, poly: &Poly) -> Option<Poly> {
        self.evaluate(poly, &self.start.clone(), None)
    }

    pub fn evaluate_in(&mut self, poly: &Poly, environment: Environment<'_>) -> Option<Poly> {
        poly.translate(|var| match &self.vars[var].storage {
            Storage::Temporary => self.temporaries.get(&var).cloned(),
            Storage::Merged | Storage::Cell(..) | Storage::Address(_) => {
                Some(self.read(environment.state?, var))
            }
            &Storage::At(moment, of) => {
                let state = self.state_at(moment, environment)?.clone();
                Some(self.read(&state, of))
            }
            &Storage::Bound(binder) => {
                match environment.arguments.iter().find(|pair| pair.0 == binder) {
                    Some((_, value)) => Some(value.clone()),
                    None => Some(self.bound(binder)),
                }
            }
            Storage::Compound(compound) => {
                let inside = compound
                    .clone()
                    .map_children(|child| self.evaluate_in(child, environment))?;
                let compound = inside.map_memories(|moment| match moment {
                    Moment::Formal(label) => environment.labels.get(usize::from(label)).copied(),
                    _ => Some(self.state_at(moment, environment)?.memory),
                })?;
                self.intern(compound)
            }
        })
    }

    /// The compound that a symbol equals, though it is followed on its own: the read for a scalar
    /// that lives in memory, the cast for a value that may wrap, or a bit operation.
    pub fn linked(&mut self, symbol: Var) -> Option<Poly> {
        let sort = self.symbols[symbol as usize].sort;
        let value = match (self.links.get(&symbol).cloned(), self.definition(symbol)) {
            (Some(Link::Value(value)), _) => return Some(value),
            (Some(Link::Cell(state)), _) => {
                let var = self.symbols[symbol as usize].origin?;
                let Storage::Cell(location, class) = &self.vars[var].storage else {
                    return None;
                };
                let scalar = self.vars[self.vars.pointer_of(var).unwrap_or(var)].sort;
                let access = Access::new(location, Content::Scalar(scalar, *class));
                let access = self.evaluate_access(&access, &state, None)?;
                self.load(state.memory, access, sort)
            }
            (None, Definition::Wrap(value, _)) => {
                self.intern(Compound::Cast(value.clone(), sort))?
            }
            (None, _) => return None,
        };
        self.links.insert(symbol, Link::Value(value.clone()));
        Some(value)
    }

    /// The value of an address variable.
    pub(super) fn address(&mut self, state: &State, var: Var) -> Option<Poly> {
        let access = Access::new(self.vars.location(var)?, Content::Unknown);
        let access = self.evaluate_access(&access, state, None)?;
        let value = self.intern(Compound::Address(access, self.vars[var].sort))?;
        self.symbols[value.as_var()? as usize]
            .origin
            .get_or_insert(var);
        Some(value)
    }

    /// The symbol for a compound that is already in its simplest form.
    pub(super) fn atom(&mut self, compound: Compound<VersionId>) -> Poly {
        if let Some(&symbol) = self.compounds.get(&compound) {
            return Poly::var(symbol);
        }
        let (symbol, levels) = (self.symbols.len() as Var, self.levels_inside(&compound));
        if levels.free == 0 && matches!(compound, Compound::Separated(..)) {
            self.memory.separations.push(symbol);
        }
        let compound = Arc::new(compound);
        self.symbol(
            Definition::Compound(compound.clone()),
            compound.sort(),
            None,
        );
        self.symbols[symbol as usize].levels = levels;
        self.compounds.insert(compound, symbol);
        Poly::var(symbol)
    }

    fn state_at<'s>(&'s self, moment: Moment, environment: Environment<'s>) -> Option<&'s State> {
        match moment {
            Moment::Here => environment.state,
            Moment::Pre => Some(&self.start),
            Moment::LoopEntry => Some(&self.loops[environment.within?].as_ref()?.entry.state),
            Moment::Saved(id) => self.saved.get(&id),
            Moment::Formal(_) => None,
        }
    }

    /// A division in a clause. Its remainder by zero is unspecified.
    fn logic_division(&mut self, dividend: &Poly, divisor: Poly, part: Part) -> Option<Poly> {
        let value = self.divide(dividend, &divisor, Rounding::TowardZero, part)?;
        let key = (self.plain(dividend), self.plain(&divisor));
        if part == Part::Quotient || key.1.as_constant().is_some_and(|size| !size.is_zero()) {
            return Some(value);
        }
        if !self.slacks.contains_key(&key) {
            let slack = self.symbol(Definition::Slack(divisor), Sort::Integer(None), None);
            self.slacks.insert(key.clone(), slack);
        }
        Some(&value + &self.slacks[&key])
    }

    /// The base of an address directly precedes its offset.
    fn address_atom(&mut self, access: Access, sort: Sort) -> Option<Poly> {
        let access = Access {
            content: Content::Unknown,
            ..self.resolved_access(access)
        };
        let base = self.atom(Compound::Address(access.clone(), Sort::Base));
        let offset = self.atom(Compound::Address(
            access,
            Sort::Offset(Elements::Aggregates),
        ));
        if sort == Sort::Base {
            return Some(base);
        }
        self.symbols[offset.as_var()? as usize].sort = sort;
        Some(offset)
    }
}

impl Terms for Flow {
    type Memory = VersionId;

    fn compound(&self, symbol: Var) -> Option<&Arc<Compound<VersionId>>> {
        match self.definition(symbol) {
            Definition::Compound(compound) => Some(compound),
            _ => None,
        }
    }

    fn binder(&self, symbol: Var) -> Option<Binder> {
        match self.definition(symbol) {
            Definition::Bound(binder) => Some(*binder),
            _ => None,
        }
    }

    fn levels(&self, symbol: Var) -> Levels {
        self.symbols[symbol as usize].levels
    }

    fn bound(&mut self, binder: Binder) -> Poly {
        if let Some(&symbol) = self.binders.get(&binder) {
            return Poly::var(symbol);
        }
        let symbol = self.symbols.len() as Var;
        self.symbol(Definition::Bound(binder), binder.sort, None);
        self.symbols[symbol as usize].levels = binder.levels();
        self.binders.insert(binder, symbol);
        Poly::var(symbol)
    }

    /// Aliases are taken out and memories are reduced to their views, so that terms which are
    /// plainly equal get one symbol.
    fn intern(&mut self, compound: Compound<VersionId>) -> Option<Poly> {
        if let Compound::Division(dividend, divisor, part) = &compound
            && self.levels_inside(&compound).free == 0
        {
            return self.logic_division(dividend, divisor.clone(), *part);
        }
        let has_alias = compound
            .children()
            .iter()
            .any(|child| self.has_alias(child));
        let compound = if has_alias {
            compound.map_children(|child| Some(self.plain(child)))?
        } else {
            compound
        };
        if let Some(value) = compound.folded() {
            return Some(value);
        }
        let compound = match compound {
            Compound::Read(version, access, sort) => return Some(self.load(version, access, sort)),
            Compound::Address(access, sort) => return self.address_atom(access, sort),
            Compound::Apply(mut call) => {
                for version in &mut call.memories {
                    *version = self.view_for(*version, call.function);
                }
                Compound::Apply(call)
            }
            // No clause that we write says what is valid, so this only has to guide the search.
            Compound::Valid(_, region, validity) => {
                Compound::Valid(INITIAL, self.resolved_access(region), validity)
            }
            Compound::Separated(a, b) => {
                Compound::Separated(self.resolved_access(a), self.resolved_access(b))
            }
            other => other,
        };
        Some(self.atom(compound))
    }
}
