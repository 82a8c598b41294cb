//! Predicates: connectives, quantifiers and comparisons.

use super::context::Local;
use super::types::LogicType;
use super::{Context, Datum, Read};
use crate::acsl::ast::{Binary, Binder, Comparison, Parameter, Term, Unary};
use crate::algebra::Poly;
use crate::ir::{Elements, Formula, Sort, Terms};
use crate::lower::Lowerer;

/// On which side of a predicate its formula lies when the two differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    /// The predicate implies the formula.
    Weaker,
    Stronger,
}

impl Side {
    fn opposite(self) -> Self {
        match self {
            Self::Weaker => Self::Stronger,
            Self::Stronger => Self::Weaker,
        }
    }
}

/// The variables of directly nested quantifiers of one kind, and the body inside them all.
pub(super) fn prefix(kind: Binder, mut term: &Term) -> (Vec<&Parameter>, &Term) {
    let mut variables = Vec::new();
    while let Term::Bind(own, more, body) = term
        && *own == kind
    {
        variables.extend(more);
        term = body;
    }
    (variables, term)
}

impl Lowerer<'_, '_> {
    pub(super) fn predicate(&mut self, term: &Term, side: Side, context: Context<'_>) -> Formula {
        let formula = self.node(|this| this.connective(term, side, context));
        self.or_left_out(formula, side)
    }

    pub(super) fn exact_predicate(&mut self, term: &Term, context: Context<'_>) -> Read<Formula> {
        match self.watched(|this| this.predicate(term, Side::Weaker, context)) {
            (formula, None) => Ok(formula),
            (_, Some(reason)) => Err(reason),
        }
    }

    fn or_left_out(&mut self, formula: Read<Formula>, side: Side) -> Formula {
        formula.unwrap_or_else(|reason| {
            self.logic.unread.get_or_insert(reason);
            match side {
                Side::Weaker => Formula::TRUE,
                Side::Stronger => Formula::FALSE,
            }
        })
    }

    fn connective(&mut self, term: &Term, side: Side, context: Context<'_>) -> Read<Formula> {
        Ok(match term {
            Term::Unary(Unary::Not, inner) => {
                self.predicate(inner, side.opposite(), context).negated()
            }
            Term::All(parts) => Formula::all(self.predicates(parts, side, context)),
            Term::Any(parts) => Formula::any(self.predicates(parts, side, context)),
            Term::Binary(Binary::Implies, premise, conclusion) => {
                let premise = self.predicate(premise, side.opposite(), context);
                premise.implies(self.predicate(conclusion, side, context))
            }
            Term::Binary(Binary::Equivalent, a, b) => self.equivalence(a, b, side, context)?,
            Term::Binary(Binary::Xor, a, b) => {
                self.equivalence(a, b, side.opposite(), context)?.negated()
            }
            Term::Binary(Binary::In, element, set) => {
                let (element, set) = (self.rvalue(element, context)?, self.rvalue(set, context)?);
                self.membership(&element, set, context)?
            }
            Term::Conditional(parts) => {
                let [condition, first, second] = &**parts;
                let [fails, holds] = self.both_sides(condition, side, context)?;
                let first = holds.implies(self.predicate(first, side, context));
                Formula::all([
                    first,
                    Formula::any([fails, self.predicate(second, side, context)]),
                ])
            }
            Term::Chain(first, links) => self.chain(first, links, side, context),
            Term::Bind(kind @ (Binder::Forall | Binder::Exists), ..) => {
                self.quantified(*kind, term, side, context)?
            }
            Term::Let(name, value, body) => {
                let local = self.local_definition(name, value, context);
                self.predicate(body, side, context.with(&local, 0))
            }
            Term::At(inner, label) => {
                let moment = Some(self.moment(label, context)?);
                self.predicate(inner, side, Context { moment, ..context })
            }
            Term::Apply(application) if !application.name.starts_with('\\') => {
                self.applied_predicate(application, side, context)?
            }
            _ => {
                let datum = self.datum(term, context)?;
                self.as_truth(datum, context)?
            }
        })
    }

    fn predicates(&mut self, terms: &[Term], side: Side, context: Context<'_>) -> Vec<Formula> {
        Vec::from_iter(terms.iter().map(|term| self.predicate(term, side, context)))
    }

    /// The formulas on this side of a predicate, and on the opposite one.
    fn both_sides(&mut self, term: &Term, side: Side, context: Context<'_>) -> Read<[Formula; 2]> {
        let (own, unread) = self.watched(|this| this.predicate(term, side, context));
        self.charge(own.atoms().len())?;
        let opposite = match unread {
            None => own.clone(),
            Some(_) => self.predicate(term, side.opposite(), context),
        };
        Ok([own, opposite])
    }

    fn equivalence(
        &mut self,
        a: &Term,
        b: &Term,
        side: Side,
        context: Context<'_>,
    ) -> Read<Formula> {
        let [a, a_opposite] = self.both_sides(a, side, context)?;
        let [b, b_opposite] = self.both_sides(b, side, context)?;
        Ok(Formula::all([a_opposite.implies(b), b_opposite.implies(a)]))
    }

    fn quantified(
        &mut self,
        kind: Binder,
        term: &Term,
        side: Side,
        context: Context<'_>,
    ) -> Read<Formula> {
        let (variables, body) = prefix(kind, term);
        let opened = self.open_binders(&variables, context);
        let local = Local {
            values: opened.values,
            outer: context.local,
        };
        let body = self.predicate(body, side, context.with(&local, opened.levels));
        let mut weight = 0;
        for atom in body.atoms() {
            weight += self.weight(&atom.poly);
        }
        self.charge(weight)?;
        let formula = match kind {
            Binder::Exists => self.function.vars.exists(&opened.binders, &body),
            _ => self.function.vars.forall(&opened.binders, &body),
        };
        formula.ok_or_else(|| "it binds too many variables".to_owned())
    }

    fn chain(
        &mut self,
        first: &Term,
        links: &[(Comparison, Term)],
        side: Side,
        context: Context<'_>,
    ) -> Formula {
        let (mut left, mut parts) = (self.rvalue(first, context), Vec::new());
        for (comparison, right) in links {
            let right = self.rvalue(right, context);
            let formula = match (left, right.clone()) {
                (Ok(a), Ok(b)) => self.compared([a, b], *comparison, side, context),
                (Err(reason), _) | (_, Err(reason)) => Err(reason),
            };
            parts.push(self.or_left_out(formula, side));
            left = right;
        }
        Formula::all(parts)
    }

    fn compared(
        &mut self,
        [a, b]: [Datum; 2],
        comparison: Comparison,
        side: Side,
        context: Context<'_>,
    ) -> Read<Formula> {
        match (comparison, &a, &b) {
            (Comparison::Equal, ..) => self.equality(a, b, context),
            (Comparison::NotEqual, ..) => Ok(self.equality(a, b, context)?.negated()),
            (_, Datum::Integer(a, _), Datum::Integer(b, _)) => Ok(ordered(a, comparison, b)),
            (_, Datum::Pointer(_), Datum::Pointer(_)) => {
                let [(a_base, a), (b_base, b)] = self.comparable_halves([a, b], context)?;
                let (same_object, order) = (
                    Formula::equal(&a_base, &b_base),
                    ordered(&a, comparison, &b),
                );
                // WP orders only pointers into one object, so a proof has to show that they are.
                if same_object.is_true() || (context.is_goal && side == Side::Weaker) {
                    return Ok(Formula::all([same_object, order]));
                }
                if context.is_goal {
                    return Ok(same_object.implies(order));
                }
                let reason = "it orders pointers that may point into different objects";
                self.logic.unread.get_or_insert(reason.to_owned());
                Ok(match side {
                    Side::Weaker => same_object.implies(order),
                    Side::Stronger => Formula::all([same_object, order]),
                })
            }
            (_, Datum::Integer(..), other) | (_, other, _) => Err(other.instead_of("an integer")),
        }
    }

    pub(super) fn equality(&mut self, a: Datum, b: Datum, context: Context<'_>) -> Read<Formula> {
        Ok(match (&a, &b) {
            (Datum::Integer(a, _), Datum::Integer(b, _)) | (Datum::Block(a), Datum::Block(b)) => {
                Formula::equal(a, b)
            }
            // Beside a predicate, a number counts as whether it is not zero.
            (Datum::Truth(_), _) | (_, Datum::Truth(_)) => {
                self.charge(a.size() + b.size())?;
                let (a, b) = (self.as_truth(a, context)?, self.as_truth(b, context)?);
                Formula::all([a.implies(b.clone()), b.implies(a)])
            }
            (Datum::Null, other) | (other, Datum::Null) => self.is_null_pointer(other, context)?,
            (Datum::Pointer(_), _) | (_, Datum::Pointer(_)) => {
                let [a, b] = self.comparable_halves([a, b], context)?;
                Formula::all([Formula::equal(&a.0, &b.0), Formula::equal(&a.1, &b.1)])
            }
            (Datum::Place(one, _), Datum::Place(other, _))
                if one.ty.is_same_unqualified(&other.ty) =>
            {
                self.equal_members([a, b], context)?
            }
            (Datum::Integer(..), other) | (other, _) => {
                return Err(other.instead_of("a number or a pointer"));
            }
        })
    }

    /// Two structures are equal if all their members are.
    fn equal_members(&mut self, pair: [Datum; 2], context: Context<'_>) -> Read<Formula> {
        let names = match &pair[0] {
            Datum::Place(whole, _) => self.member_names(&whole.ty),
            _ => None,
        };
        let names = names.ok_or_else(|| pair[0].instead_of("a number or a pointer"))?;
        self.charge(names.len())?;
        let mut equations = Vec::new();
        for name in names {
            let [a, b] = pair.clone().map(|whole| {
                let member = self.named_member(whole, &name)?;
                self.loaded(member, context)
            });
            equations.push(self.equality(a?, b?, context)?);
        }
        Ok(Formula::all(equations))
    }

    /// The bases and offsets of two pointers of one type.
    fn comparable_halves(
        &mut self,
        pair: [Datum; 2],
        context: Context<'_>,
    ) -> Read<[(Poly, Poly); 2]> {
        let ([Datum::Pointer(one), _] | [_, Datum::Pointer(one)]) = &pair else {
            return Err(pair[0].instead_of("a pointer"));
        };
        let (ty, [a, b]) = (LogicType::Pointer(one.pointee.clone()), pair);
        let (a, b) = (
            self.converted(a, &ty, context)?,
            self.converted(b, &ty, context)?,
        );
        Ok([self.halves(&a, context)?, self.halves(&b, context)?])
    }

    /// `a - b`, for two pointers.
    pub(super) fn pointer_difference(
        &mut self,
        pair: [Datum; 2],
        context: Context<'_>,
    ) -> Read<Poly> {
        let scalars = Sort::Offset(Elements::Scalars);
        let has_scalars =
            matches!(&pair[0], Datum::Pointer(it) if it.pointee.offset_sort() == scalars);
        let [a, b] = self.comparable_halves(pair, context)?;
        // WP divides by the size of an element, which is exact only within one array.
        if has_scalars || context.is_goal || a.0 == b.0 {
            return Ok(&a.1 - &b.1);
        }
        Err("it subtracts pointers to structures that may lie in different arrays".to_owned())
    }

    fn membership(&mut self, element: &Datum, set: Datum, context: Context<'_>) -> Read<Formula> {
        match (element, set) {
            (_, Datum::Set(members)) => {
                let mut cases = Vec::new();
                for member in members {
                    let member = self.loaded(member, context)?;
                    cases.push(self.membership(element, member, context)?);
                }
                Ok(Formula::any(cases))
            }
            (Datum::Integer(value, _), Datum::Range(low, high)) => {
                let above = low.map(|low| Formula::at_most(&low, value));
                let below = high.map(|high| Formula::at_most(value, &high));
                Ok(Formula::all(above.into_iter().chain(below)))
            }
            (_, member) => self.equality(element.clone(), member, context),
        }
    }
}

fn ordered(a: &Poly, comparison: Comparison, b: &Poly) -> Formula {
    match comparison {
        Comparison::Equal => Formula::equal(a, b),
        Comparison::NotEqual => Formula::equal(a, b).negated(),
        Comparison::Less => Formula::less(a, b),
        Comparison::AtMost => Formula::at_most(a, b),
        Comparison::Greater => Formula::less(b, a),
        Comparison::AtLeast => Formula::at_most(b, a),
    }
}
