//! Which guesses are worth a try: those that ACSL can say, that WP can use, and that
//! `loop assigns` does not say already.

use crate::algebra::{Poly, Var};
use crate::infer::prover::Prover;
use crate::infer::unknowns::is_unknown;
use crate::infer::vocabulary::Vocabulary;
use crate::ir::{Compound, Formula, Function, Moment, Relation, Sort, Terms, Variables};
use crate::settings::Settings;

/// What the options rule out.
#[derive(Debug, Default)]
pub struct Restrictions {
    /// The changing variables that no clause may mention.
    pub excluded: Vec<Var>,
    /// The highest degree of an equality in the changing variables.
    max_degree: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Worth {
    Nothing,
    /// It is printed only for a proof that needs it. It says no more than what a loop without
    /// `loop assigns` leaves alone, or WP's provers may fail on it.
    IfNeeded,
    Full,
}

impl Restrictions {
    pub fn new(function: &Function, settings: &Settings) -> Self {
        let is_excluded = |&var: &Var| {
            !settings.vars.is_empty() && !settings.vars.contains(&function.vars[var].name)
        };
        Self {
            excluded: function.vars.ids().filter(is_excluded).collect(),
            max_degree: if settings.kinds.equalities {
                settings.degree.unwrap_or(u32::MAX)
            } else {
                0
            },
        }
    }

    pub fn worth(
        &self,
        prover: &mut Prover,
        vocabulary: &Vocabulary<'_>,
        formula: &Formula,
    ) -> Worth {
        let vars = &prover.flow.vars;
        if formula.mentions(|var| is_unknown(var) || !vocabulary.can_state(vars, var))
            || !self.allow(vars, vocabulary, formula)
            || formula.mentions(|var| is_quantified_cubic(vars, var))
            || formula.mentions(|var| needs_a_witness_for_each(vars, vocabulary, var))
        {
            return Worth::Nothing;
        }
        let atoms = formula.atoms();
        if !atoms
            .iter()
            .all(|atom| vocabulary.is_defined(prover, &atom.poly))
        {
            return Worth::Nothing;
        }
        let vars = &prover.flow.vars;
        let is_about_contents = formula.mentions(|var| vars.is_beyond_arithmetic(var));
        let has_pointer = formula.mentions(|var| vars.is_pointer(var));
        if !formula.mentions(|var| vocabulary.varies(vars, var)) {
            let is_useless =
                vocabulary.is_framed || is_about_contents || has_pointer || atoms.is_empty();
            return if is_useless {
                Worth::Nothing
            } else {
                Worth::IfNeeded
            };
        }
        let is_plain = !is_about_contents
            && !has_pointer
            && !formula.mentions(|var| vars[var].sort == Sort::Base);
        for atom in atoms {
            let vars = &prover.flow.vars;
            let pointers = atom
                .poly
                .vars()
                .into_iter()
                .filter(|&var| vars.is_pointer(var));
            let needs_order = atom.relation != Relation::Zero || pointers.count() > 2;
            let is_real = atom
                .poly
                .occurrences()
                .any(|var| vars[var].sort == Sort::Real);
            if needs_order && (is_real || !vocabulary.are_aligned(&mut prover.flow, &atom.poly)) {
                return Worth::Nothing;
            }
        }
        if !is_plain && vocabulary.text(&mut prover.flow, formula).is_none() {
            return Worth::Nothing;
        }
        if formula.mentions(|var| has_only_scaled_indices(&prover.flow.vars, var))
            || (is_about_contents
                && vocabulary.ranges_over_shifted_pointer(&mut prover.flow, formula))
        {
            return Worth::IfNeeded;
        }
        Worth::Full
    }

    fn allow(&self, vars: &Variables, vocabulary: &Vocabulary<'_>, formula: &Formula) -> bool {
        let changes = |var: Var| vocabulary.effects.changes(var);
        let is_excluded = |var: Var| changes(var) && self.excluded.contains(&var);
        if !self.excluded.is_empty() && formula.mentions(|var| vars.any_inside(var, &is_excluded)) {
            return false;
        }
        let degree = |poly: &Poly| {
            poly.terms()
                .iter()
                .map(|term| term.0.restricted(changes).degree())
                .max()
        };
        formula.as_relation(Relation::Zero).and_then(degree) <= Some(self.max_degree)
            || formula.mentions(|var| vars.is_beyond_arithmetic(var))
    }
}

/// WP's provers fail on a cubic in a bound variable, even where it is plainly kept.
fn is_quantified_cubic(vars: &Variables, var: Var) -> bool {
    let Some(Compound::Forall(_, body)) = vars.compound(var).map(|it| &**it) else {
        return false;
    };
    let is_bound = |inner: Var| vars.binder(inner).is_some();
    let mut terms = body.atoms().into_iter().flat_map(|atom| atom.poly.terms());
    terms.any(|term| term.0.restricted(is_bound).degree() > 2)
}

/// Whether an atom is a `\forall` whose cells all multiply its variable, as `a[2*k]` does. WP's
/// provers cannot match such a cell, and find the instances only in a small goal.
fn has_only_scaled_indices(vars: &Variables, var: Var) -> bool {
    let Some(Compound::Forall(_, body)) = vars.compound(var).map(|it| &**it) else {
        return false;
    };
    let mut is_scaled = false;
    for atom in vars.atoms_in(body) {
        let Some(Compound::Read(_, place, _)) = vars.compound(atom).map(|it| &**it) else {
            continue;
        };
        for (monomial, factor) in place.indices().flat_map(Poly::terms) {
            if monomial.vars().any(|inner| vars.binder(inner).is_some()) {
                if monomial.as_var().is_some() && factor.is_one() {
                    return false;
                }
                is_scaled = true;
            }
        }
    }
    is_scaled
}

/// Whether an atom is a `\forall` around an `\exists` that reads memory which the loop writes. After
/// a store, WP's provers find no term from which to get the witnesses of the earlier cells again.
fn needs_a_witness_for_each(vars: &Variables, vocabulary: &Vocabulary<'_>, var: Var) -> bool {
    let body_of = |var: Var| match &**vars.compound(var)? {
        Compound::Forall(_, body) => Some(body),
        _ => None,
    };
    let is_written = |var: Var| match vars.compound(var).map(|it| &**it) {
        Some(Compound::Read(Moment::Here, place, _)) => vocabulary.changes_area(place.area()),
        _ => false,
    };
    let atoms = body_of(var).map(Formula::atoms).unwrap_or_default();
    let mut inner = atoms.into_iter().filter_map(|atom| vars.as_predicate(atom));
    inner.any(|(truth, holds)| {
        !holds && body_of(truth).is_some() && vars.contains(truth, &is_written)
    })
}
