//! Formulas and the definitions of symbols as trees of linear rows, with a column for each monomial.

use crate::algebra::integer::{AUXILIARY, Column, Model, Row};
use crate::algebra::{Monomial, Poly, Rational, Var};
use crate::infer::flow::{Definition, Flow};
use crate::ir::{Atom, Bounds, Formula, Relation, Rounding, Sort};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Symbols are their own columns. Products come after them.
const FIRST_PRODUCT: Column = 1 << 24;
/// Up to this divisor, each remainder is a case of its own, which keeps parity exact.
const MAX_LISTED_DIVISOR: i128 = 4;

#[derive(Debug)]
pub struct Constraint {
    pub atom: Atom,
    /// `None` if the atom is about reals, or its numbers are too long.
    pub row: Option<Row>,
    pub is_linear: bool,
}

#[derive(Clone, Debug)]
pub enum Node {
    Atom(Rc<Constraint>),
    All(Rc<[Node]>),
    Any(Rc<[Node]>),
}

#[derive(Debug)]
pub struct Compiled {
    pub node: Node,
    pub symbols: Vec<Var>,
}

/// The separately cached things that are known of one symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Aspect {
    Definition,
    BitMeaning,
    /// The bounds of its type that often matter: zero, and those of narrow types.
    NearBounds,
    FarBounds,
    Arm(usize),
}

#[derive(Debug, Default)]
pub struct Compiler {
    columns: FxHashMap<Monomial, Column>,
    products: Vec<Monomial>,
    aspects: FxHashMap<(Var, Aspect), Rc<Compiled>>,
}

impl Constraint {
    /// Whether it holds if each product has the value of its own column.
    fn is_satisfied(&self, model: &Model) -> bool {
        self.row
            .as_ref()
            .is_none_or(|row| match self.atom.relation {
                Relation::Zero => row.value(model) == 0,
                Relation::NonZero => row.value(model) != 0,
                Relation::NonNegative => row.value(model) >= 0,
            })
    }

    /// Whether it holds if products are multiplied out.
    pub fn is_true_at(&self, model: &Model) -> bool {
        if self.is_linear {
            return self.is_satisfied(model);
        }
        let value = |symbol: Var| Rational::from(model.get(&symbol).copied().unwrap_or(0));
        let term = |(monomial, factor): &(Monomial, Rational)| {
            monomial
                .powers()
                .fold(factor.clone(), |product, (symbol, exponent)| {
                    &product * &value(symbol).pow(exponent)
                })
        };
        let sum = self
            .atom
            .poly
            .terms()
            .iter()
            .fold(Rational::ZERO, |sum, each| &sum + &term(each));
        Atom {
            poly: Poly::constant(sum),
            relation: self.atom.relation,
        }
        .truth()
            == Some(true)
    }
}

impl Node {
    pub fn is_satisfied(&self, model: &Model) -> bool {
        self.holds(&|constraint| constraint.is_satisfied(model))
    }

    pub fn holds(&self, test: &impl Fn(&Constraint) -> bool) -> bool {
        match self {
            Self::All(parts) => parts.iter().all(|part| part.holds(test)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(test)),
            Self::Atom(constraint) => test(constraint),
        }
    }
}

impl Compiler {
    pub fn compile(&mut self, flow: &Flow, formula: &Formula) -> Compiled {
        let mut symbols = Vec::new();
        let node = self.node(flow, formula, &mut symbols);
        symbols.sort_unstable();
        symbols.dedup();
        Compiled { node, symbols }
    }

    pub fn aspect(&mut self, flow: &Flow, symbol: Var, aspect: Aspect) -> Rc<Compiled> {
        if let Some(known) = self.aspects.get(&(symbol, aspect)) {
            return known.clone();
        }
        let compiled = Rc::new(self.compile(flow, &knowledge(flow, symbol, aspect)));
        self.aspects.insert((symbol, aspect), compiled.clone());
        compiled
    }

    pub fn constraint(&mut self, flow: &Flow, atom: Atom) -> Constraint {
        let is_real = atom
            .poly
            .occurrences()
            .any(|symbol| flow.symbols[symbol as usize].sort == Sort::Real);
        let row = if is_real { None } else { self.row(&atom) };
        Constraint {
            is_linear: row.is_some() && atom.poly.is_linear(),
            row,
            atom,
        }
    }

    /// The polynomial of a row, unless it has a column that the solver made.
    pub fn poly(&self, row: &Row) -> Option<Poly> {
        let term = |&(column, factor): &(Column, i64)| match column {
            ..FIRST_PRODUCT => Some((Monomial::var(column), factor.into())),
            FIRST_PRODUCT..AUXILIARY => Some((
                self.products[(column - FIRST_PRODUCT) as usize].clone(),
                factor.into(),
            )),
            _ => None,
        };
        Some(
            Poly::from_terms(row.terms.iter().map(term).collect::<Option<Vec<_>>>()?)
                .plus(row.constant),
        )
    }

    fn node(&mut self, flow: &Flow, formula: &Formula, symbols: &mut Vec<Var>) -> Node {
        match formula {
            Formula::All(parts) => Node::All(
                parts
                    .iter()
                    .map(|part| self.node(flow, part, symbols))
                    .collect(),
            ),
            Formula::Any(parts) => Node::Any(
                parts
                    .iter()
                    .map(|part| self.node(flow, part, symbols))
                    .collect(),
            ),
            Formula::Atom(atom) => match Atom::new(flow.plain(&atom.poly), atom.relation).into() {
                Formula::Atom(atom) => {
                    symbols.extend(atom.poly.occurrences());
                    Node::Atom(Rc::new(self.constraint(flow, atom)))
                }
                constant => self.node(flow, &constant, symbols),
            },
        }
    }

    fn row(&mut self, atom: &Atom) -> Option<Row> {
        let mut row = Row {
            terms: Default::default(),
            constant: 0,
            is_equality: atom.relation == Relation::Zero,
            reasons: 0,
        };
        for (monomial, factor) in atom.poly.terms() {
            let factor = factor.to_integer()?;
            if monomial.is_one() {
                row.constant = Some(factor).filter(|&value| value != i128::MIN)?;
                continue;
            }
            let column = monomial
                .as_var()
                .or_else(|| self.columns.get(monomial).copied())
                .unwrap_or_else(|| {
                    let column = FIRST_PRODUCT + self.products.len() as Column;
                    self.products.push(monomial.clone());
                    self.columns.insert(monomial.clone(), column);
                    column
                });
            row.terms.push((
                column,
                i64::try_from(factor)
                    .ok()
                    .filter(|&value| value != i64::MIN)?,
            ));
        }
        row.terms.sort_unstable();
        Some(row)
    }
}

/// The range that WP assumes of a symbol. It assumes none of a signed sum, which may overflow.
pub fn type_bounds(flow: &Flow, symbol: Var) -> Option<Bounds> {
    let Sort::Integer(Some((bounds, _))) = flow.symbols[symbol as usize].sort else {
        return None;
    };
    match flow.definition(symbol) {
        Definition::Choice(..) | Definition::Alias { .. } => None,
        Definition::Bits { .. } if bounds.min < 0 => None,
        _ => Some(bounds),
    }
}

fn knowledge(flow: &Flow, symbol: Var, aspect: Aspect) -> Formula {
    const NEAR: i128 = 1 << 16;
    let own = Poly::var(symbol);
    let limits = type_bounds(flow, symbol).map(|bounds| [bounds.min, bounds.max]);
    match (aspect, flow.definition(symbol)) {
        (Aspect::NearBounds | Aspect::FarBounds, _) => {
            let is_wanted = |limit: i128| (limit.abs() <= NEAR) == (aspect == Aspect::NearBounds);
            let [min, max] = limits.map_or([None; 2], |limits| {
                limits.map(|limit| is_wanted(limit).then_some(limit))
            });
            let lower = min.map(|min| Formula::at_most(&Poly::constant(min), &own));
            Formula::all(
                lower
                    .into_iter()
                    .chain(max.map(|max| Formula::at_most(&own, &Poly::constant(max)))),
            )
        }
        (Aspect::Arm(arm), Definition::Choice(_, values)) => Formula::zero(&own - &values[arm]),
        (Aspect::Definition, Definition::Wrap(value, _)) => {
            let Some([min, max]) = limits.map(|limits| limits.map(Poly::constant)) else {
                return Formula::TRUE;
            };
            Formula::any([
                Formula::zero(&own - value),
                Formula::less(value, &min),
                Formula::less(&max, value),
            ])
        }
        (
            Aspect::Definition,
            Definition::Bits {
                mask: Some(mask), ..
            },
        ) => Formula::at_most(&own, mask),
        (Aspect::Definition, Definition::Slack(divisor)) => {
            Formula::any([Formula::zero(own), Formula::zero(divisor.clone())])
        }
        (Aspect::BitMeaning, Definition::Bits { meaning, .. }) => Formula::zero(&own - meaning),
        (
            _,
            Definition::Quotient {
                dividend,
                divisor,
                rounding,
            },
        ) => {
            let Some(multiple) = divisor.checked_mul(&own) else {
                return Formula::TRUE;
            };
            let remainder = dividend - &multiple;
            let floor = || Formula::between(&Poly::zero(), &remainder, &divisor.plus(-1));
            let is_negative = Formula::less(dividend, &Poly::zero());
            match (rounding, aspect) {
                (Rounding::TowardZero, Aspect::Definition) => {
                    truncation(dividend, divisor, &own, &remainder)
                }
                (Rounding::TowardZero, _) => Formula::TRUE,
                (Rounding::Down, Aspect::BitMeaning) => floor(),
                _ if divisor.as_integer() == Some(2) => Formula::any([is_negative, floor()]),
                _ => Formula::any([is_negative, shrinks(dividend, &own)]),
            }
        }
        _ => Formula::TRUE,
    }
}

/// What a quotient of a dividend that is not negative, by two or more, satisfies.
fn shrinks(dividend: &Poly, quotient: &Poly) -> Formula {
    let is_smaller = Formula::any([
        Formula::less(quotient, dividend),
        Formula::zero(dividend.clone()),
    ]);
    Formula::all([
        Formula::between(&Poly::zero(), quotient, dividend),
        is_smaller,
    ])
}

/// C's division: the remainder is smaller than the divisor and takes the sign of the dividend.
fn truncation(dividend: &Poly, divisor: &Poly, quotient: &Poly, remainder: &Poly) -> Formula {
    let zero = Poly::zero();
    let signs = Formula::any([
        Formula::all([
            Formula::at_most(&zero, dividend),
            Formula::at_most(&zero, remainder),
        ]),
        Formula::all([
            Formula::less(dividend, &zero),
            Formula::at_most(remainder, &zero),
        ]),
    ]);
    let below = |size: &Poly| Formula::between(&(-size).plus(1), remainder, &size.plus(-1));
    match divisor.as_integer().and_then(i128::checked_abs) {
        Some(0) => Formula::TRUE,
        Some(size) => {
            let values =
                (1 - size..size).map(|value| Formula::zero(remainder.plus(Rational::from(-value))));
            let listed = if size <= MAX_LISTED_DIVISOR {
                Formula::any(values)
            } else {
                Formula::TRUE
            };
            Formula::all([below(&Poly::constant(size)), signs, listed])
        }
        None => {
            let is_small = Formula::any([
                Formula::less(dividend, &zero),
                Formula::between(&zero, quotient, dividend),
            ]);
            let is_smaller = Formula::any([
                Formula::less(dividend, &zero),
                Formula::zero(divisor.plus(-1)),
                shrinks(dividend, quotient),
            ]);
            Formula::any([
                Formula::all([
                    Formula::less(&zero, divisor),
                    below(divisor),
                    signs.clone(),
                    is_small,
                    is_smaller,
                ]),
                Formula::all([Formula::less(divisor, &zero), below(&-divisor), signs]),
                Formula::zero(divisor.clone()),
            ])
        }
    }
}
