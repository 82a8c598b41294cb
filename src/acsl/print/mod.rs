//! Writes polynomials, conditions and locations as ACSL, the way a person would.

mod logic;
mod pointers;
mod terms;

use crate::algebra::{Monomial, Poly, Rational, Var};
use crate::ir::{
    Atom, Binder, Compound, Formula, Logic, Moment, Object, Relation, Sort, Step, Terms, Variables,
};

/// What is needed to write the clauses of one loop.
#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub vars: &'a Variables,
    /// Whether the loop changes a variable.
    pub changes: &'a dyn Fn(Var) -> bool,
    /// Whether two pointers surely point into one object.
    pub same_object: &'a dyn Fn(Var, Var) -> bool,
    /// Whether WP knows that the other variables keep their entry values.
    pub is_framed: bool,
    /// The variables that are best written in terms of the others, ascending.
    pub subjects: &'a [Var],
    /// The entry value that a ghost constant holds, with the constant's name.
    pub ghost: Option<(Var, &'a str)>,
    pub objects: &'a [Object],
    pub logic: Option<&'a Logic>,
    /// Whether WP knows that a variable has one value at two moments.
    pub same_value: &'a dyn Fn(Var, Moment, Moment) -> bool,
    /// Whether to write `Pre` where it is the same as `LoopEntry`, as the contract's cells have it.
    pub prefers_start: bool,
    /// Names for bound variables that capture nothing, outermost first.
    pub bound_names: &'a [String],
    /// The moment of the `\at` around the text being written.
    pub moment: Moment,
    /// For each level, the place in `bound_names` of the binder around the text that has it.
    pub binder_depths: [Option<u8>; Binder::FIRST_OPEN as usize],
    pub depth: u8,
}

/// One comparison, in parts so that it can join a chain.
struct Comparison {
    left: String,
    relation: &'static str,
    right: String,
}

impl Comparison {
    fn text(&self) -> String {
        format!("{} {} {}", self.left, self.relation, self.right)
    }
}

/// The text of a fixed place.
pub fn place_text(
    root: &str,
    through_pointer: bool,
    steps: &[Step],
    vars: &Variables,
) -> Option<String> {
    Printer::plain(vars).place(root, through_pointer, steps)
}

impl<'a> Printer<'a> {
    /// For text that belongs to no loop.
    pub fn plain(vars: &'a Variables) -> Self {
        Self {
            vars,
            changes: &|_| false,
            same_object: &|_, _| false,
            is_framed: false,
            subjects: &[],
            ghost: None,
            objects: &[],
            logic: None,
            same_value: &|_, _, _| false,
            prefers_start: false,
            bound_names: &[],
            moment: Moment::Here,
            binder_depths: Default::default(),
            depth: 0,
        }
    }

    /// One predicate for each formula, except that bounds which meet are chained: `0 <= i <= n`.
    fn clauses(&self, formulas: &[&Formula]) -> Vec<String> {
        self.clauses_with_origins(formulas)
            .into_iter()
            .map(|pair| pair.1)
            .collect()
    }

    /// The same, each with the places in `formulas` of the formulas that it states.
    pub fn clauses_with_origins(&self, formulas: &[&Formula]) -> Vec<(Vec<usize>, String)> {
        let bound = |formula: &&Formula| match formula {
            Formula::Atom(atom)
                if atom.relation == Relation::NonNegative
                    && self.vars.as_predicate(atom).is_none() =>
            {
                self.compared(atom)
            }
            _ => None,
        };
        let mut bounds: Vec<Option<Comparison>> = formulas.iter().map(bound).collect();
        let is_bound: Vec<bool> = bounds.iter().map(Option::is_some).collect();
        let mut texts = Vec::new();
        for (at, formula) in formulas.iter().enumerate() {
            if !is_bound[at] {
                texts.extend(self.formula(formula).map(|text| (vec![at], text)));
            } else if let Some(first) = bounds[at].take() {
                let mut stated =
                    Vec::from_iter((at..bounds.len()).filter(|&it| bounds[it].is_some()));
                let text = chain(first, &mut bounds[at..]);
                stated.retain(|&it| bounds[it].is_none());
                stated.insert(0, at);
                texts.push((stated, text));
            }
        }
        texts
    }

    /// `None` if ACSL cannot say it, as when it compares pointers into different objects.
    pub fn formula(&self, formula: &Formula) -> Option<String> {
        if let Some(comparison) = self.pointer_comparison(formula) {
            return Some(comparison.text());
        }
        let parts = &self.grouped_parts(formula);
        match formula {
            _ if formula.is_true() => Some("\\true".to_owned()),
            _ if formula.is_false() => Some("\\false".to_owned()),
            Formula::Atom(atom) => self.atom(atom),
            Formula::All(_) if parts.iter().all(|part| self.is_tight(part)) => {
                parts
                    .iter()
                    .try_for_each(|part| self.formula(part).map(drop))?;
                Some(self.clauses(&parts.iter().collect::<Vec<_>>()).join(" && "))
            }
            Formula::All(_) => self.joined(parts, " && "),
            Formula::Any(_) => {
                // A first case that is not an equation reads better as a premise.
                let (last, rest) = parts.split_last()?;
                let is_equation = |part: &Formula| part.as_relation(Relation::Zero).is_some();
                let ends_in_start = is_equation(last)
                    && self.fixes_one_variable(last)
                    && rest.len() == 1
                    && rest[0].mentions(|var| last.mentions(|other| other == var));
                let is_arithmetic = !last.mentions(|var| self.vars.is_beyond_arithmetic(var));
                if is_arithmetic && (rest.iter().any(is_equation) || ends_in_start) {
                    return self.joined(parts, " || ");
                }
                let premise = Formula::all(rest.iter().map(Formula::negated));
                let premise = match &premise {
                    Formula::Any(_) => self.joined(&self.grouped_parts(&premise), " || ")?,
                    Formula::All(_) => self.formula(&premise)?,
                    Formula::Atom(_) => self.bracketed(&premise)?,
                };
                Some(format!("{premise} ==> {}", self.formula(last)?))
            }
        }
    }

    /// The two pointers that the equation `p == q + e` would be written with.
    pub fn equated_pointers(&self, poly: &Poly) -> Option<(Var, Var)> {
        let pointers: Vec<Var> = poly
            .vars()
            .into_iter()
            .filter(|&var| self.vars.is_pointer(var))
            .collect();
        let unit = |var: Var| poly.sole_coefficient(var).filter(|value| value.is_unit());
        let subjects = pointers.iter().rev().filter(|&&var| self.varies(var));
        subjects.chain(&pointers).find_map(|&subject| {
            let opposite = -unit(subject)?;
            let is_partner = |&&other: &&Var| {
                unit(other) == Some(&opposite) && (self.same_object)(subject, other)
            };
            Some((subject, *pointers.iter().find(is_partner)?))
        })
    }

    fn atom(&self, atom: &Atom) -> Option<String> {
        if let Some((truth, holds)) = self.vars.as_predicate(atom) {
            return self.predicate(truth, holds);
        }
        Some(self.compared(atom)?.text())
    }

    fn compared(&self, atom: &Atom) -> Option<Comparison> {
        let relation = if atom.relation == Relation::Zero {
            "=="
        } else {
            "!="
        };
        let poly = &atom.poly;
        if poly
            .occurrences()
            .any(|var| self.vars[var].sort == Sort::Base)
        {
            if atom.relation == Relation::NonNegative {
                return None;
            }
            return self.comparison_of_bases(poly, relation);
        }
        match atom.relation {
            _ if poly
                .occurrences()
                .any(|var| self.vars.is_beyond_arithmetic(var)) =>
            {
                self.comparison_of_contents(atom)
            }
            Relation::NonNegative => self.inequality(poly),
            Relation::Zero | Relation::NonZero => self.equation(poly, relation),
        }
    }

    /// Whether a formula can stand next to `&&` without brackets.
    fn is_tight(&self, formula: &Formula) -> bool {
        let is_quantifier = |var: Var| {
            self.vars
                .compound(var)
                .is_some_and(|it| matches!(**it, Compound::Forall(..)))
        };
        matches!(formula, Formula::Atom(atom) if !atom.poly.occurrences().any(is_quantifier))
            || self.pointer_comparison(formula).is_some()
    }

    fn bracketed(&self, formula: &Formula) -> Option<String> {
        let text = self.formula(formula)?;
        let is_chain = matches!(formula, Formula::All(parts) if parts.iter().all(|part| self.is_tight(part)))
            && self.depth > 0;
        Some(if self.is_tight(formula) || is_chain {
            text
        } else {
            format!("({text})")
        })
    }

    fn equation(&self, poly: &Poly, relation: &'static str) -> Option<Comparison> {
        if let Some((subject, anchor)) = self.equated_pointers(poly) {
            let distance = &poly.solve_for(subject)? - &Poly::var(anchor);
            let (left, right) = (self.variable(subject)?, self.displaced(anchor, &distance)?);
            return Some(Comparison {
                left,
                relation,
                right,
            });
        }
        let moving = poly.filtered(|monomial| self.moves(monomial));
        let has_sign = |negative: bool| {
            moving
                .terms()
                .iter()
                .any(|term| term.1.is_negative() == negative)
        };
        let alone = moving.vars().into_iter().filter(|&var| self.varies(var));
        let alone = alone.filter_map(|var| Some((poly.sole_coefficient(var)?, var)));
        let subject = alone.min_by_key(|&(factor, var)| {
            let subtracted = poly
                .terms()
                .iter()
                .filter(|term| !term.0.is_one() && term.1.is_negative() == factor.is_negative());
            let (subtracted, is_other) = (
                subtracted.count(),
                self.subjects.binary_search(&var).is_err(),
            );
            (
                poly.degree() == 1 && !factor.is_unit(),
                subtracted > 1,
                is_other,
                subtracted,
                factor.abs(),
                var,
            )
        });
        let mut left = match subject {
            _ if moving.is_zero()
                && poly.terms().len() == 2
                && poly.is_linear()
                && poly.constant_term().is_zero() =>
            {
                Poly::from_terms(poly.terms().first().cloned())
            }
            _ if poly.occurrences().any(|var| self.vars.is_pointer(var)) => {
                poly.filtered(|monomial| monomial.vars().any(|var| self.vars.is_pointer(var)))
            }
            _ if has_sign(true) != has_sign(false) => moving,
            _ if self.is_entry_value(&(poly - &moving)) => moving,
            Some((factor, var)) => Poly::var(var).scaled(factor),
            None if poly.terms().len() > 2 && poly.terms().len() == moving.terms().len() + 1 => {
                moving
            }
            None => poly.filtered(|monomial| {
                !monomial.is_one() && poly.coefficient(monomial).is_positive()
            }),
        };
        let mut right = &left - poly;
        let is_negative = |side: &Poly| side.terms().iter().all(|term| term.1.is_negative());
        let highest = left
            .terms()
            .iter()
            .max_by_key(|term| (term.0.degree(), std::cmp::Reverse(&term.0)));
        let is_upside_down = match right.as_constant() {
            Some(number) if !number.is_zero() => {
                number.is_negative() && left.terms().iter().any(|term| term.1.is_negative())
            }
            _ => highest.is_some_and(|term| term.1.is_negative()),
        };
        if is_negative(&left) || is_upside_down {
            (left, right) = (-&left, -&right);
        }
        Some(Comparison {
            left: self.poly(&left)?,
            relation,
            right: self.poly(&right)?,
        })
    }

    /// `poly >= 0`, with the variables that move alone on their side where they can be.
    fn inequality(&self, poly: &Poly) -> Option<Comparison> {
        let is_strict = poly.constant_term() == Rational::from(-1);
        if let Some((subject, anchor)) = self.equated_pointers(poly) {
            let whole = if is_strict {
                poly.plus(1)
            } else {
                poly.clone()
            };
            let distance = &whole.solve_for(subject)? - &Poly::var(anchor);
            let mut sides = [self.variable(subject)?, self.displaced(anchor, &distance)?];
            if poly.sole_coefficient(subject)?.is_positive() {
                sides.reverse();
            }
            let [left, right] = sides;
            return Some(Comparison {
                left,
                relation: if is_strict { "<" } else { "<=" },
                right,
            });
        }
        let part = |negative: bool, moving: bool| {
            poly.filtered(|m| {
                !m.is_one()
                    && poly.coefficient(m).is_negative() == negative
                    && (!moving || self.moves(m))
            })
        };
        let mut low = match (part(true, true), part(false, true)) {
            (below, above) if below.is_zero() && above.is_zero() => match part(true, false) {
                below if below.is_zero() => Poly::constant(-&poly.constant_term()),
                below => -&below,
            },
            (below, above) if below.is_zero() => &above - poly,
            (below, _) => -&below,
        };
        let mut high = poly + &low;
        let mut relation = "<=";
        if is_strict && !low.is_constant() && !high.is_constant() {
            let plain = |side: &Poly| side.filtered(|monomial| !monomial.is_one());
            (low, high, relation) = (plain(&low), plain(&high), "<");
        }
        Some(Comparison {
            left: self.poly(&low)?,
            relation,
            right: self.poly(&high)?,
        })
    }

    fn joined(&self, parts: &[Formula], separator: &str) -> Option<String> {
        let mut texts = Vec::new();
        for part in parts {
            let text = self.bracketed(part)?;
            if !texts.contains(&text) {
                texts.push(text);
            }
        }
        Some(texts.join(separator))
    }

    fn fixes_one_variable(&self, formula: &Formula) -> bool {
        let moving = |atom: &&Atom| {
            atom.poly
                .vars()
                .iter()
                .filter(|&&var| self.varies(var))
                .count()
        };
        formula.atoms().iter().map(moving).sum::<usize>() == 1
    }

    fn varies(&self, var: Var) -> bool {
        self.vars.any_inside(var, &self.changes)
    }

    fn moves(&self, monomial: &Monomial) -> bool {
        monomial.vars().any(|var| self.varies(var))
    }

    fn is_entry_value(&self, poly: &Poly) -> bool {
        poly.vars()
            .iter()
            .filter(|&&var| self.vars.is_entry(var))
            .count()
            > 1
    }
}

/// The comparisons, with those that meet joined in chains.
fn chain_all(comparisons: Vec<Comparison>) -> Vec<String> {
    let mut waiting: Vec<Option<Comparison>> = comparisons.into_iter().map(Some).collect();
    let mut texts = Vec::new();
    for at in 0..waiting.len() {
        if let Some(first) = waiting[at].take() {
            texts.push(chain(first, &mut waiting[at..]));
        }
    }
    texts
}

/// Extends a comparison at both ends with those of `others` that meet it there.
fn chain(first: Comparison, others: &mut [Option<Comparison>]) -> String {
    const MAX_SEARCHED: usize = 64;
    let count = others.len().min(MAX_SEARCHED);
    let mut take = |meets: &dyn Fn(&Comparison) -> bool| {
        others[..count]
            .iter_mut()
            .find_map(|other| other.take_if(|other| meets(other)))
    };
    let is_number = |text: &str| text.parse::<i128>().is_ok();
    let mut text = first.text();
    let (mut low, mut high) = (first.left, first.right);
    while let Some(next) = take(&|other| other.left == high && !is_number(&high)) {
        text = format!("{text} {} {}", next.relation, next.right);
        high = next.right;
    }
    while let Some(previous) = take(&|other| other.right == low && !is_number(&low)) {
        text = format!("{} {} {text}", previous.left, previous.relation);
        low = previous.left;
    }
    text
}
