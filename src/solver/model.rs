//! The model of a query: the values of its symbols, and the atoms that satisfy its assertions.

use super::Symbols;
use super::search::{Assertion, Search};
use super::terms::{Node, Term, Terms};
use crate::algebra::{Monomial, Poly, Rational, Var};
use crate::ir::{Atom, Formula, Relation};
use fixedbitset::FixedBitSet;

/// Values that satisfy every assertion, if each product is taken as an unknown of its own.
/// A symbol or product that nothing constrains is zero.
#[derive(Clone, Copy)]
pub struct Model<'s> {
    pub(super) terms: &'s Terms,
    pub(super) search: &'s Search,
}

/// Comparisons that are true in the model, and suffice to make some assertions true.
pub(super) struct Needed {
    pub atoms: Vec<Term>,
    /// For each disequality among the atoms, the strict inequality that is true.
    pub sides: Vec<Term>,
    seen: FixedBitSet,
}

impl<'s> Model<'s> {
    /// The value of a polynomial. It is whole unless the search for integers gave up.
    pub fn value(self, poly: &Poly, symbols: &impl Symbols) -> Rational {
        let expanded = symbols.expand(poly);
        evaluate(expanded.as_ref().unwrap_or(poly), |monomial| {
            let column = self.terms.columns.find(monomial);
            column.map_or(Rational::ZERO, |column| self.search.simplex.value(column))
        })
    }

    /// Whether a formula is true. If it is not, asserting it makes the solver find another model.
    pub fn satisfies(self, formula: &Formula, symbols: &impl Symbols) -> bool {
        match formula {
            Formula::All(parts) => parts.iter().all(|part| self.satisfies(part, symbols)),
            Formula::Any(parts) => parts.iter().any(|part| self.satisfies(part, symbols)),
            Formula::Atom(atom) => {
                if let Some(poly) = symbols.expand(&atom.poly) {
                    return self.satisfies(&Atom::new(poly, atom.relation).into(), symbols);
                }
                match self.terms.find_opaque(atom) {
                    Some(term) => self.holds(term),
                    None if formula.mentions(|symbol| symbols.is_real(symbol)) => false,
                    None => is_related(&self.value(&atom.poly, symbols), atom.relation),
                }
            }
        }
    }

    /// A few atoms that are true in the model and make all assertions true, deferred ones included.
    pub fn needed_atoms(self) -> impl Iterator<Item = &'s Atom> {
        let mut needed = self.needed();
        self.justify_all(&self.search.deferred, &mut needed);
        let atoms = needed.atoms.into_iter();
        atoms.filter_map(move |term| self.terms.atom(term))
    }

    pub fn holds(self, term: Term) -> bool {
        self.search.holds(self.terms, term)
    }

    /// What the assertions that are not deferred need.
    pub(super) fn needed(self) -> Needed {
        let mut needed = Needed {
            atoms: Vec::with_capacity(2 * self.search.assertions.len()),
            sides: Vec::new(),
            seen: FixedBitSet::with_capacity(2 * self.terms.node_count()),
        };
        self.justify_all(&self.search.assertions, &mut needed);
        needed
    }

    /// Whether an atom is true when its products are multiplied out.
    pub(super) fn is_exactly_true(self, atom: &Atom) -> bool {
        let power =
            |(symbol, exponent): (Var, u32)| self.search.simplex.value(symbol).pow(exponent);
        let value = evaluate(&atom.poly, |monomial| {
            let powers = monomial.powers().map(power);
            powers.fold(Rational::ONE, |product, power| &product * &power)
        });
        is_related(&value, atom.relation)
    }

    fn justify_all(self, assertions: &[Assertion], needed: &mut Needed) {
        for assertion in assertions {
            self.justify(assertion.term, needed);
        }
    }

    /// Adds the atoms that make a true term true.
    pub(super) fn justify(self, term: Term, needed: &mut Needed) {
        if needed.seen.put(term.index()) {
            return;
        }
        match self.terms.node(term) {
            Node::Proposition => {}
            Node::AtLeast(..) | Node::Opaque(_) => needed.atoms.push(term),
            Node::Equal(..) => {
                needed.atoms.push(term);
                if term.is_negated() {
                    needed.sides.extend(self.best_case(term, needed));
                }
            }
            Node::All(_) if term.is_negated() => {
                if let Some(case) = self.best_case(term, needed) {
                    self.justify(case, needed);
                }
            }
            Node::All(_) => {
                for part in self.terms.parts(term) {
                    self.justify(part, needed);
                }
            }
        }
    }

    /// The true case of a disjunction that commits to the least.
    fn best_case(self, disjunction: Term, needed: &Needed) -> Option<Term> {
        let cases = self.terms.parts(disjunction);
        cases.filter(|&case| self.holds(case)).min_by_key(|&case| {
            let is_free = needed.seen.contains(case.index())
                || matches!(self.terms.node(case), Node::Proposition);
            (!is_free, self.search.truth(case).is_none())
        })
    }
}

fn evaluate(poly: &Poly, value: impl Fn(&Monomial) -> Rational) -> Rational {
    let mut sum = Rational::ZERO;
    for (monomial, factor) in poly.terms() {
        if monomial.is_one() {
            sum = &sum + factor;
        } else {
            sum = &sum + &(factor * &value(monomial));
        }
    }
    sum
}

fn is_related(value: &Rational, relation: Relation) -> bool {
    match relation {
        Relation::Zero => value.is_zero(),
        Relation::NonZero => !value.is_zero(),
        Relation::NonNegative => !value.is_negative(),
    }
}
