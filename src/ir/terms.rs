//! What can be done with any table of interned terms: walking, substituting and quantifying.

use super::{Atom, Binder, Binders, Compound, Formula, Levels, Sort};
use crate::algebra::{Poly, Var};
use std::sync::Arc;

/// A table of atoms. [`super::Variables`] holds those of clauses, and a run has its own.
pub trait Terms: Sized {
    type Memory: Copy + PartialEq;

    fn compound(&self, var: Var) -> Option<&Arc<Compound<Self::Memory>>>;

    fn binder(&self, var: Var) -> Option<Binder>;

    fn levels(&self, var: Var) -> Levels;

    /// The atom for a binder.
    fn bound(&mut self, binder: Binder) -> Poly;

    /// The value of a compound: its atom, or something simpler. `None` if there can be no such term.
    fn intern(&mut self, compound: Compound<Self::Memory>) -> Option<Poly>;

    fn levels_of(&self, poly: &Poly) -> Levels {
        poly.occurrences().fold(Levels::default(), |levels, var| {
            levels.union(self.levels(var))
        })
    }

    fn levels_inside(&self, compound: &Compound<Self::Memory>) -> Levels {
        let mut levels = Levels::default();
        for child in compound.children() {
            levels = levels.union(self.levels_of(child));
        }
        if let Compound::Forall(binders, _) = compound {
            for binder in binders {
                levels.free &= !binder.levels().free;
                levels.used |= binder.levels().used;
            }
        }
        levels
    }

    /// If the comparison states a predicate: its atom, and whether it is said to hold.
    fn as_predicate(&self, atom: &Atom) -> Option<(Var, bool)> {
        let (monomial, factor) = atom.poly.terms().last()?;
        let truth = monomial.as_var()?;
        (self.compound(truth)?.sort() == Sort::Truth).then_some((truth, factor.is_positive()))
    }

    /// Whether `test` holds for the atom or for one at any depth inside it.
    fn contains(&self, var: Var, test: &impl Fn(Var) -> bool) -> bool {
        if test(var) {
            return true;
        }
        let Some(compound) = self.compound(var) else {
            return false;
        };
        compound
            .children()
            .iter()
            .flat_map(|child| child.occurrences())
            .any(|inner| self.contains(inner, test))
    }

    /// Adds the atoms of a polynomial at all depths, each once, and inner ones first.
    fn collect_atoms(&self, poly: &Poly, atoms: &mut Vec<Var>) {
        for var in poly.occurrences() {
            if atoms.contains(&var) {
                continue;
            }
            if let Some(compound) = self.compound(var) {
                for child in compound.children() {
                    self.collect_atoms(child, atoms);
                }
            }
            atoms.push(var);
        }
    }

    /// The atoms of a formula at all depths.
    fn atoms_in(&self, formula: &Formula) -> Vec<Var> {
        let mut atoms = Vec::new();
        formula.for_each_atom(&mut |atom| self.collect_atoms(&atom.poly, &mut atoms));
        atoms
    }

    /// Replaces atoms at any depth, all at once. The replacements may use open binders.
    fn replace(&mut self, poly: &Poly, values: &[(Var, Poly)]) -> Option<Poly> {
        poly.translate(|var| {
            if let Some((_, value)) = values.iter().find(|pair| pair.0 == var) {
                return Some(value.clone());
            }
            let Some(compound) = self.compound(var).cloned() else {
                return Some(Poly::var(var));
            };
            let rebuilt = compound.map_children(|child| self.replace(child, values))?;
            if rebuilt == *compound {
                Some(Poly::var(var))
            } else {
                self.intern(rebuilt)
            }
        })
    }

    fn replace_in(&mut self, formula: &Formula, values: &[(Var, Poly)]) -> Option<Formula> {
        formula.map_polys(|poly| self.replace(poly, values))
    }

    /// Gives the free binders their values. A value must be closed, or use only open binders.
    fn instantiate(&mut self, poly: &Poly, values: &[(Binder, Poly)]) -> Option<Poly> {
        let levels = values
            .iter()
            .fold(0, |levels, pair| levels | pair.0.levels().free);
        instantiate_levels(self, poly, values, levels)
    }

    fn instantiate_in(&mut self, formula: &Formula, values: &[(Binder, Poly)]) -> Option<Formula> {
        formula.map_polys(|poly| self.instantiate(poly, values))
    }

    /// The formula that `body` holds for all values of some open binders.
    ///
    /// They are renamed to the lowest levels that the body does not use. That way nothing is
    /// captured, and two formulas that differ only in their bound names are one atom.
    fn forall(&mut self, open: &[Binder], body: &Formula) -> Option<Formula> {
        let mut levels = Levels::default();
        body.for_each_atom(&mut |atom| levels = levels.union(self.levels_of(&atom.poly)));
        let mut binders = Binders::new();
        let mut renaming: Vec<(Binder, Poly)> = Vec::new();
        for &binder in open
            .iter()
            .filter(|binder| levels.free & binder.levels().free != 0)
        {
            let level = match renaming
                .iter()
                .position(|pair| pair.0.level == binder.level)
            {
                Some(other_half) => binders[other_half].level,
                None => levels.used.trailing_ones() as u8,
            };
            if level >= Binder::FIRST_OPEN {
                return None;
            }
            levels.used |= 1 << level;
            let renamed = Binder { level, ..binder };
            binders.push(renamed);
            renaming.push((binder, self.bound(renamed)));
        }
        if binders.is_empty() {
            return Some(body.clone());
        }
        let body = self.instantiate_in(body, &renaming)?;
        Some(Formula::holds(
            self.intern(Compound::Forall(binders, body))?,
        ))
    }

    fn exists(&mut self, open: &[Binder], body: &Formula) -> Option<Formula> {
        Some(self.forall(open, &body.negated())?.negated())
    }

    /// The body of a quantifier over open binders, of which the first has the index `first`.
    fn open_up(
        &mut self,
        binders: &[Binder],
        body: &Formula,
        first: usize,
    ) -> Option<(Binders, Formula)> {
        let mut open = Binders::new();
        let mut values = Vec::new();
        for binder in binders {
            let index = binders
                .iter()
                .position(|other| other.level == binder.level)?;
            let opened = Binder::open(first + index, binder.sort)?;
            open.push(opened);
            values.push((*binder, self.bound(opened)));
        }
        Some((open, self.instantiate_in(body, &values)?))
    }
}

/// `levels` holds those of `values` that no quantifier on the way here has bound again.
fn instantiate_levels<T: Terms>(
    terms: &mut T,
    poly: &Poly,
    values: &[(Binder, Poly)],
    levels: u64,
) -> Option<Poly> {
    if terms.levels_of(poly).free & levels == 0 {
        return Some(poly.clone());
    }
    poly.translate(|var| {
        let free = terms.levels(var).free & levels;
        if free == 0 {
            return Some(Poly::var(var));
        }
        if let Some(binder) = terms.binder(var) {
            // The two halves of a pointer share a level, and may get their values one at a time.
            let value = values.iter().find(|pair| pair.0 == binder);
            return Some(value.map_or(Poly::var(var), |pair| pair.1.clone()));
        }
        let compound = terms.compound(var)?.clone();
        let rebuilt =
            compound.map_children(|child| instantiate_levels(terms, child, values, free))?;
        terms.intern(rebuilt)
    })
}
