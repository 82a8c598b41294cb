//! Lifts conditionals of plain arithmetic out of comparisons, where the scalar rules can use them.

use crate::algebra::Var;
use crate::ir::{Atom, Compound, Formula, Terms};
use crate::lower::Lowerer;

/// How often one clause may be split. If that is not enough, it stays as it is.
const MAX_SPLITS: usize = 64;

impl Lowerer<'_, '_> {
    /// An equivalent formula, in which `x == (c ? a : b)` is `(c ==> x == a) && (!c ==> x == b)`.
    pub(super) fn as_cases(&mut self, formula: &Formula) -> Formula {
        let parts = formula.conjuncts().iter();
        let split = parts.map(|part| {
            self.split(part, &mut MAX_SPLITS.clone())
                .unwrap_or_else(|| part.clone())
        });
        Formula::all(split)
    }

    fn split(&mut self, formula: &Formula, splits: &mut usize) -> Option<Formula> {
        formula.map(&mut |atom| {
            let Some(var) = self.arithmetic_conditional(atom) else {
                return Some(atom.clone().into());
            };
            *splits = splits.checked_sub(1)?;
            let compound = self.function.vars.compound(var)?.clone();
            let Compound::Conditional(condition, first, second, _) = &*compound else {
                return None;
            };
            let mut cases = Vec::new();
            for (condition, value) in [(condition.clone(), first), (condition.negated(), second)] {
                let poly = self
                    .function
                    .vars
                    .replace(&atom.poly, &[(var, value.clone())])?;
                cases.push(condition.implies(Atom::new(poly, atom.relation).into()));
            }
            self.split(&Formula::all(cases), splits)
        })
    }

    /// The outermost conditional in a comparison that holds nothing but arithmetic.
    fn arithmetic_conditional(&self, atom: &Atom) -> Option<Var> {
        let vars = &self.function.vars;
        let (mut atoms, mut outermost) = (Vec::new(), None);
        vars.collect_atoms(&atom.poly, &mut atoms);
        for var in atoms {
            match vars.compound(var).map(|compound| &**compound) {
                Some(Compound::Conditional(..)) => outermost = Some(var),
                Some(compound) if !is_arithmetic(compound) => return None,
                _ => {}
            }
        }
        outermost
    }
}

pub(super) fn is_arithmetic<M>(compound: &Compound<M>) -> bool {
    matches!(
        compound,
        Compound::Conditional(..)
            | Compound::Division(..)
            | Compound::Cast(..)
            | Compound::Bits(..)
    )
}
