//! Puts the selected invariants of a loop in the order in which they are printed.

use super::pointers::{SteppingPointer, stepping_pointers};
use crate::algebra::{Poly, Var};
use crate::infer::clauses::Tier;
use crate::infer::prover::Prover;
use crate::infer::search::Invariants;
use crate::infer::vocabulary::Vocabulary;
use crate::ir::{Formula, LoopId, Relation, Sort, Variables};
use rustc_hash::FxHashSet;

/// The invariants that one loop gets. Each has been proved.
#[derive(Default)]
pub struct Selection {
    /// Each with the name of its rule.
    pub formulas: Vec<(Formula, &'static str)>,
    pub stepping_pointers: Vec<SteppingPointer>,
}

/// The kinds of invariant, in the order in which they are printed.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Equality { degree: u32, subject: Option<Var> },
    Bound { degree: u32 },
    Congruence { degree: u32 },
    Cases,
    Cells,
    Predicate,
}

impl Selection {
    pub(super) fn of(prover: &mut Prover, invariants: &Invariants<'_>, id: LoopId) -> Self {
        let Some(vocabulary) = &invariants.vocabularies[id] else {
            return Self::default();
        };
        let mut printed = Vec::from_iter(invariants.clauses.of_loop(id));
        printed.retain(|clause| clause.tier != Tier::User && clause.is_active(prover));
        let bounds = printed
            .iter()
            .filter_map(|clause| clause.formula.as_relation(Relation::NonNegative));
        let bounds: FxHashSet<&Poly> = bounds.collect();
        let mut formulas = Vec::new();
        for clause in printed {
            match clause.formula.as_relation(Relation::NonNegative) {
                // Two opposite bounds become one equation.
                Some(poly) if bounds.contains(&-poly) => {
                    if *poly < -poly {
                        formulas.push((Formula::zero(poly.clone()), "opposite-bounds"));
                    }
                }
                _ => formulas.push((clause.formula.clone(), clause.origin.rule)),
            }
        }
        formulas.sort_by_cached_key(|(formula, _)| place(&prover.flow.vars, vocabulary, formula));
        let stated = Vec::from_iter(formulas.iter().map(|pair| &pair.0));
        Self {
            stepping_pointers: stepping_pointers(&mut prover.flow, vocabulary, &stated),
            formulas,
        }
    }
}

fn place(vars: &Variables, vocabulary: &Vocabulary<'_>, formula: &Formula) -> Place {
    if formula.mentions(|var| vars[var].sort == Sort::Truth) {
        return Place::Predicate;
    }
    if formula.mentions(|var| vars.is_beyond_arithmetic(var)) {
        return Place::Cells;
    }
    let Formula::Atom(atom) = formula else {
        return Place::Cases;
    };
    let degree = atom.poly.degree();
    if formula.mentions(|var| vars.is_division(var)) {
        Place::Congruence { degree }
    } else if atom.relation == Relation::Zero {
        Place::Equality {
            degree,
            subject: vocabulary.moving(vars, &atom.poly).first().copied(),
        }
    } else {
        Place::Bound { degree }
    }
}
