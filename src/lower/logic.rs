//! The meaning of ACSL terms and predicates. Their arithmetic is unbounded.

use super::Lowerer;
use super::expression::Operand;
use super::place::Place;
use super::scope::Binding;
use super::types::{Integer, Kind, Type};
use super::value::{Pointer, Value};
use crate::acsl::terms::Term;
use crate::algebra::{Poly, Var};
use crate::ir::{Formula, Part, Root, Sort, Step, Storage};
use rustc_hash::FxHashMap;

/// What the names in an annotation refer to.
#[derive(Clone, Copy, Default)]
pub(super) struct Context<'c> {
    /// In a contract: the formals, beyond which only the file scope is seen.
    pub formals: Option<(&'c [Option<String>], &'c [Value])>,
    pub result: Option<&'c Value>,
    /// In a callee's contract: the copy of each variable from before the call.
    pub before_call: Option<&'c FxHashMap<Var, Var>>,
    pub in_loop_annotation: bool,
    pub moment: Moment,
}

/// The state in which a term is read.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Moment {
    #[default]
    Now,
    /// In `requires` and `assigns`, where `Pre` is the present state and `Post` is yet to come.
    Start,
    /// Inside `\old` or `\at`, from where there is no way back to the present.
    Earlier,
}

/// Bounds the formula that nested `<==>` could double again and again.
const MAX_EQUIVALENCE_ATOMS: usize = 32;

impl Lowerer<'_, '_> {
    /// A formula that the predicate (or, without `positive`, its negation) implies.
    /// `is_whole` is cleared if something had to be left out.
    pub(super) fn predicate(
        &mut self,
        term: &Term,
        positive: bool,
        context: Context<'_>,
        is_whole: &mut bool,
    ) -> Formula {
        let join = |conjunction: bool, parts: Vec<Formula>| {
            if conjunction == positive {
                Formula::all(parts)
            } else {
                Formula::any(parts)
            }
        };
        let signed = |formula: Option<Formula>, is_whole: &mut bool| {
            *is_whole &= formula.is_some();
            formula.map_or(Formula::TRUE, |formula| {
                if positive { formula } else { formula.negated() }
            })
        };
        match term {
            Term::Unary("!", inner) => self.predicate(inner, !positive, context, is_whole),
            Term::Binary(operator @ ("&&" | "||" | "==>"), left, right) => {
                let left =
                    self.predicate(left, positive != (*operator == "==>"), context, is_whole);
                join(
                    *operator == "&&",
                    vec![left, self.predicate(right, positive, context, is_whole)],
                )
            }
            Term::Binary("<==>", left, right) => {
                let mut exact = true;
                let [a, b] =
                    [left, right].map(|side| self.predicate(side, true, context, &mut exact));
                exact &= a.atoms().len() + b.atoms().len() <= MAX_EQUIVALENCE_ATOMS;
                signed(
                    exact.then(|| Formula::all([a.implies(b.clone()), b.implies(a)])),
                    is_whole,
                )
            }
            Term::Chain(first, rest) => {
                let lefts = std::iter::once(&**first).chain(rest.iter().map(|link| &link.1));
                let links = lefts.zip(rest).map(|(left, (relation, right))| {
                    signed(self.relation(left, relation, right, context), is_whole)
                });
                join(true, links.collect())
            }
            Term::Name(name) if name == "\\true" => signed(Some(Formula::TRUE), is_whole),
            Term::Name(name) if name == "\\false" => signed(Some(Formula::FALSE), is_whole),
            _ => signed(
                self.integer_term(term, context).map(Formula::non_zero),
                is_whole,
            ),
        }
    }

    pub(super) fn integer_term(&mut self, term: &Term, context: Context<'_>) -> Option<Poly> {
        match self.term_value(term, context)? {
            Value::Integer(poly, _) => Some(poly),
            _ => None,
        }
    }

    /// The place that a term names, such as `a[0 .. n - 1]`.
    pub(super) fn term_place(&mut self, term: &Term, context: Context<'_>) -> Option<Place> {
        match self.term(term, context)? {
            Operand::Place(place) => Some(place),
            Operand::Value(_) => None,
        }
    }

    pub(super) fn term_pointer(
        &mut self,
        term: &Term,
        context: Context<'_>,
    ) -> Option<Box<Pointer>> {
        match self.term_value(term, context)? {
            Value::Pointer(pointer) => Some(pointer),
            _ => None,
        }
    }

    /// The coordinates of a term that is one pointer rather than a range of them.
    pub(super) fn term_coordinates(
        &mut self,
        term: &Term,
        context: Context<'_>,
    ) -> Option<(Poly, Poly, Type)> {
        // ACSL compares arrays by their contents.
        let place = self.term_place(term, context);
        if place.is_some_and(|place| matches!(place.ty.kind, Kind::Array(..))) {
            return None;
        }
        let pointer = self.term_pointer(term, context)?;
        let is_range = |step: &Step| matches!(step, Step::Index { low, high, .. } if low != high);
        let is_single =
            pointer.pointee.has_elements() && !pointer.target.steps.iter().any(is_range);
        let (base, offset) = self.fixed_coordinates(&pointer).filter(|_| is_single)?;
        Some((base, offset, pointer.pointee))
    }

    fn relation(
        &mut self,
        left: &Term,
        relation: &str,
        right: &Term,
        context: Context<'_>,
    ) -> Option<Formula> {
        let (same_object, difference) = match self.integer_term(left, context) {
            Some(left) => (Formula::TRUE, &left - &self.integer_term(right, context)?),
            None => {
                let (a, b) = (
                    self.term_coordinates(left, context)?,
                    self.term_coordinates(right, context)?,
                );
                // Only equality says anything about pointers into different objects.
                let comparable = a.2.is_surely(&b.2) && relation == "==";
                (comparable.then(|| Formula::zero(&a.0 - &b.0))?, &a.1 - &b.1)
            }
        };
        let zero = Poly::zero();
        let comparison = match relation {
            "==" => Formula::zero(difference),
            "!=" => Formula::non_zero(difference),
            "<" => Formula::less(&difference, &zero),
            "<=" => Formula::at_most(&difference, &zero),
            ">" => Formula::less(&zero, &difference),
            _ => Formula::at_most(&zero, &difference),
        };
        Some(Formula::all([same_object, comparison]))
    }

    fn term_value(&mut self, term: &Term, context: Context<'_>) -> Option<Value> {
        match self.term(term, context)? {
            Operand::Value(value) => Some(value),
            Operand::Place(place) => self.fixed_value(&place),
        }
    }

    fn term(&mut self, term: &Term, context: Context<'_>) -> Option<Operand> {
        let int = Integer::int(self.settings.machdep);
        let integer = |poly: Poly| Operand::Value(Value::Integer(poly, int));
        Some(match term {
            Term::Integer(value) => integer(Poly::constant(*value)),
            Term::Name(name) => self.named_term(name, context)?,
            Term::Unary("-", inner) => integer(-&self.integer_term(inner, context)?),
            Term::Unary("+", inner) => integer(self.integer_term(inner, context)?),
            Term::Unary("*", inner) => {
                Operand::Place(Place::behind(*self.term_pointer(inner, context)?))
            }
            Term::Unary("&", inner) => {
                let place = self.term_place(inner, context)?;
                Operand::Value(Value::Pointer(Box::new(Pointer {
                    pointee: place.ty,
                    target: place.location,
                })))
            }
            Term::Member(whole, name) => {
                let whole = self.term_place(whole, context)?;
                Operand::Place(self.member(&whole, name)?)
            }
            Term::Binary("[", array, index) => {
                let pointer = self.term_pointer(array, context)?;
                Operand::Place(Place::behind(*self.displaced(pointer, index, context)?))
            }
            Term::Binary(operator, left, right) => {
                match (self.term_value(left, context)?, *operator) {
                    (Value::Pointer(pointer), "+") => {
                        Operand::Value(Value::Pointer(self.displaced(pointer, right, context)?))
                    }
                    (Value::Pointer(pointer), "-") => {
                        let back = -&self.integer_term(right, context)?;
                        Operand::Value(Value::Pointer(pointer.advanced(&back, &back)?))
                    }
                    (Value::Integer(a, _), _) => {
                        let b = self.integer_term(right, context)?;
                        integer(match *operator {
                            "+" => &a + &b,
                            "-" => &a - &b,
                            "*" => a.checked_mul(&b)?,
                            "/" => self.function.vars.division(a, b, Part::Quotient),
                            "%" => self.function.vars.division(a, b, Part::Remainder),
                            "<<" => a.scaled(
                                &(1_i128 << b.as_integer().filter(|n| (0..100).contains(n))?)
                                    .into(),
                            ),
                            _ => return None,
                        })
                    }
                    _ => return None,
                }
            }
            Term::Call(name, arguments) => Operand::Value(match (name.as_str(), &arguments[..]) {
                ("\\old", [inner]) => self.labelled(inner, "Old", context)?,
                ("\\at", [inner, Term::Name(label)]) => self.labelled(inner, label, context)?,
                _ => return None,
            }),
            Term::Unary(..) | Term::Chain(..) | Term::Other => return None,
        })
    }

    fn named_term(&mut self, name: &str, context: Context<'_>) -> Option<Operand> {
        if name == "\\result" {
            return context.result.cloned().map(Operand::Value);
        }
        let binding = match context.formals {
            Some((names, values)) => {
                match names.iter().position(|own| own.as_deref() == Some(name)) {
                    Some(at) => return values.get(at).cloned().map(Operand::Value),
                    None => self.scopes.lookup_at_file_scope(name),
                }
            }
            None => self.scopes.lookup(name),
        };
        match binding?.clone() {
            Binding::Enumerator(value) => Some(Operand::Value(self.int(value?))),
            binding => self.place_of_binding(name, binding).map(Operand::Place),
        }
    }

    fn displaced(
        &mut self,
        pointer: Box<Pointer>,
        by: &Term,
        context: Context<'_>,
    ) -> Option<Box<Pointer>> {
        if let Term::Binary("..", low, high) = by {
            return pointer.advanced(
                &self.integer_term(low, context)?,
                &self.integer_term(high, context)?,
            );
        }
        let by = self.integer_term(by, context)?;
        pointer.advanced(&by, &by)
    }

    fn labelled(&mut self, term: &Term, label: &str, context: Context<'_>) -> Option<Value> {
        let at_entry = match (label, context.moment) {
            ("Here" | "Post", Moment::Now) | ("Here" | "Pre" | "Old", Moment::Start) => {
                return self.term_value(term, context);
            }
            ("Pre" | "Old", _) => false,
            ("LoopEntry", _) if context.in_loop_annotation => true,
            _ => return None,
        };
        let inside = Context {
            moment: Moment::Earlier,
            ..context
        };
        match self.term_value(term, inside)? {
            Value::Integer(poly, ty) => {
                Some(Value::Integer(self.earlier(&poly, at_entry, context)?, ty))
            }
            Value::Pointer(pointer) if !matches!(pointer.pointee.kind, Kind::Void) => {
                let (Root::Pointer { base, offset, .. }, [step]) =
                    (&pointer.target.root, &pointer.target.steps[..])
                else {
                    return None;
                };
                let Step::Index { low, high, .. } = step else {
                    return None;
                };
                let [base, offset, low, high] =
                    [base, offset, low, high].map(|poly| self.earlier(poly, at_entry, context));
                match Value::pointer(pointer.pointee, base?, offset?, None) {
                    Value::Pointer(moved) => moved.advanced(&low?, &high?).map(Value::Pointer),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// A polynomial's value at the start of the loop, or else of the function or the call.
    pub(super) fn earlier(
        &mut self,
        poly: &Poly,
        at_entry: bool,
        context: Context<'_>,
    ) -> Option<Poly> {
        poly.translate(|var| {
            let vars = &mut self.function.vars;
            Some(Poly::var(match (&vars[var].storage, context.before_call) {
                (Storage::Compound(_), _) => {
                    let (a, b, part) = vars.as_division(var)?;
                    let (a, b) = (a.clone(), b.clone());
                    let (a, b) = (
                        self.earlier(&a, at_entry, context)?,
                        self.earlier(&b, at_entry, context)?,
                    );
                    return Some(self.function.vars.division(a, b, part));
                }
                (Storage::At(..) | Storage::Temporary, _) => var,
                (Storage::Merged, _) => return None,
                (_, Some(copies)) => *copies.get(&var).filter(|_| vars[var].sort != Sort::Base)?,
                _ if at_entry => vars.at_loop_entry(var),
                _ => vars.at_function_entry(var),
            }))
        })
    }
}
