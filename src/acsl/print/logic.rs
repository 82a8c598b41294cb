//! Reads from memory, labels, applications and quantifiers.

use super::{Comparison, Printer, chain_all};
use crate::algebra::{Poly, Rational, Var};
use crate::ir::{
    Access, Application, Atom, Binder, BitOperator, Block, Compound, Formula, Moment, Part,
    Relation, Sort, Step, Terms,
};

impl Printer<'_> {
    /// A compound that is a term, in brackets unless it binds as tightly as a name.
    pub(super) fn compound(&self, compound: &Compound<Moment>) -> Option<String> {
        Some(match compound {
            Compound::Division(dividend, divisor, part) => {
                format!("({})", self.division(dividend, divisor, *part)?)
            }
            Compound::Conditional(condition, first, second, Sort::Integer(_)) => {
                if let Some(text) = self.extremum(condition, first, second) {
                    return Some(text);
                }
                // A person tests for the special case.
                if condition.as_relation(Relation::NonZero).is_some() {
                    return self.compound(&Compound::Conditional(
                        condition.negated(),
                        second.clone(),
                        first.clone(),
                        compound.sort(),
                    ));
                }
                format!(
                    "({} ? {} : {})",
                    self.condition(condition)?,
                    self.poly(first)?,
                    self.poly(second)?
                )
            }
            Compound::Bits(operator, left, right) => {
                let operator = match operator {
                    BitOperator::And => "&",
                    BitOperator::Or => "|",
                    BitOperator::Xor => "^",
                    BitOperator::ShiftLeft => "<<",
                    BitOperator::ShiftRight => ">>",
                };
                format!(
                    "({} {operator} {})",
                    self.operand(left)?,
                    self.operand(right)?
                )
            }
            Compound::Cast(value, Sort::Integer(Some((_, ty)))) => {
                format!("({ty}){}", self.operand(value)?)
            }
            Compound::Read(moment, access, sort) if *sort != Sort::Truth => {
                self.labelled(*moment, |printer| printer.access(access))?
            }
            Compound::Address(access, _) => format!("&{}", self.access(access)?),
            Compound::Apply(call) if call.sort != Sort::Truth => self.application(call)?,
            _ => return None,
        })
    }

    /// The condition of a conditional term. It is a term itself, so Frama-C allows neither `==>`
    /// nor a predicate in it.
    fn condition(&self, formula: &Formula) -> Option<String> {
        let (parts, separator) = match formula {
            Formula::Atom(atom) if self.vars.as_predicate(atom).is_some() => return None,
            Formula::Atom(atom) => return self.atom(atom),
            Formula::All(parts) => (parts, " && "),
            Formula::Any(parts) => (parts, " || "),
        };
        let texts: Option<Vec<String>> = parts.iter().map(|part| self.condition(part)).collect();
        Some(format!("({})", texts?.join(separator)))
    }

    /// A conditional that picks the greater or the lesser of its values, as `\max`, `\min` or `\abs`.
    fn extremum(&self, condition: &Formula, first: &Poly, second: &Poly) -> Option<String> {
        let orders = |low: &Poly, high: &Poly| {
            *condition == Formula::at_most(low, high) || *condition == Formula::less(low, high)
        };
        if *first == -second {
            // Under a quantifier, WP's provers fail on the `\abs` of a sum, and not on its cases.
            let is_easy = self.depth == 0 || first.terms().len() == 1;
            let text = format!("\\abs({})", self.poly(first)?);
            return (orders(second, first) && is_easy).then_some(text);
        }
        let name = match (orders(second, first), orders(first, second)) {
            (true, _) => "max",
            (_, true) => "min",
            _ => return None,
        };
        Some(format!(
            "\\{name}({}, {})",
            self.poly(first)?,
            self.poly(second)?
        ))
    }

    pub(super) fn division(&self, dividend: &Poly, divisor: &Poly, part: Part) -> Option<String> {
        let operator = if part == Part::Quotient { '/' } else { '%' };
        Some(format!(
            "{} {operator} {}",
            self.operand(dividend)?,
            self.operand(divisor)?
        ))
    }

    /// What `write` gives at a moment, inside `\at` unless that moment is the present one.
    pub(super) fn labelled(
        &self,
        moment: Moment,
        write: impl FnOnce(&Self) -> Option<String>,
    ) -> Option<String> {
        if moment == self.moment {
            return write(self);
        }
        Some(format!(
            "\\at({}, {})",
            write(&Self { moment, ..*self })?,
            label(moment)?
        ))
    }

    /// A predicate, or its negation.
    pub(super) fn predicate(&self, truth: Var, holds: bool) -> Option<String> {
        match &**self.vars.compound(truth)? {
            Compound::Apply(call) => Some(format!(
                "{}{}",
                if holds { "" } else { "!" },
                self.application(call)?
            )),
            Compound::Forall(binders, body) => self.quantifier(binders, body, holds),
            Compound::Read(moment, access, _) if holds => self.labelled(*moment, |printer| {
                Some(format!("\\initialized(&{})", printer.access(access)?))
            }),
            Compound::Separated(a, b) if holds => Some(format!(
                "\\separated({}, {})",
                self.region(a)?,
                self.region(b)?
            )),
            _ => None,
        }
    }

    pub(super) fn bound_name(&self, binder: Binder) -> Option<String> {
        let depth = (*self.binder_depths.get(usize::from(binder.level))?)?;
        self.bound_names.get(usize::from(depth)).cloned()
    }

    /// An equation or a comparison in which a cell or a logic function takes part.
    pub(super) fn comparison_of_contents(&self, atom: &Atom) -> Option<Comparison> {
        let poly = &atom.poly;
        let distance =
            poly.filtered(|term| term.as_var().is_some_and(|var| self.vars.is_pointer(var)));
        if let Some((subject, _)) = self.equated_pointers(&distance)
            && !distance.is_zero()
        {
            // Pointers can stand only in a difference, so that stays together on one side.
            let is_upper_limit = distance.sole_coefficient(subject)?.is_negative();
            let (distance, rest) = if is_upper_limit {
                (-&distance, poly - &distance)
            } else {
                (distance.clone(), &distance - poly)
            };
            return match atom.relation {
                Relation::Zero => self.comparison(&distance, "==", &rest),
                Relation::NonZero => self.comparison(&distance, "!=", &rest),
                Relation::NonNegative if is_upper_limit => self.comparison(&distance, "<=", &rest),
                Relation::NonNegative => self.comparison(&rest, "<=", &distance),
            };
        }
        if atom.relation == Relation::NonNegative {
            let low =
                -&poly.filtered(|term| !term.is_one() && poly.coefficient(term).is_negative());
            let is_strict = poly.constant_term() == Rational::from(-1);
            let poly = if is_strict {
                poly.plus(1)
            } else {
                poly.clone()
            };
            let low = if low.is_zero() {
                Poly::constant(-&poly.constant_term())
            } else {
                low
            };
            return self.comparison(&low, if is_strict { "<" } else { "<=" }, &(&poly + &low));
        }
        let rank = |&var: &Var| match self.vars.compound(var).map(|compound| &**compound) {
            Some(Compound::Read(Moment::Here, ..)) => {
                (3 + u8::from((self.changes)(var)), std::cmp::Reverse(var))
            }
            None if (self.changes)(var) => (2, std::cmp::Reverse(var)),
            Some(Compound::Read(..) | Compound::Apply(_)) => (1, std::cmp::Reverse(var)),
            _ => (0, std::cmp::Reverse(var)),
        };
        let alone = poly
            .vars()
            .into_iter()
            .filter(|&var| poly.sole_coefficient(var).is_some());
        let moving = poly.filtered(|term| self.moves(term));
        let left = match alone.max_by_key(rank) {
            Some(subject) if rank(&subject).0 < 2 && moving.terms().len() == 1 => moving,
            Some(subject) => poly.filtered(|term| term.as_var() == Some(subject)),
            None => poly.filtered(|term| poly.coefficient(term).is_positive()),
        };
        let (left, right) = match left.terms().first() {
            Some((_, factor)) if factor.is_negative() => (-&left, poly - &left),
            _ => (left.clone(), &left - poly),
        };
        self.comparison(
            &left,
            if atom.relation == Relation::Zero {
                "=="
            } else {
                "!="
            },
            &right,
        )
    }

    fn comparison(&self, left: &Poly, relation: &'static str, right: &Poly) -> Option<Comparison> {
        Some(Comparison {
            left: self.side(left, right)?,
            relation,
            right: self.side(right, left)?,
        })
    }

    /// One side of a comparison. A number that a `char` is compared with is written as a character.
    fn side(&self, side: &Poly, other: &Poly) -> Option<String> {
        let is_text = other.as_var().is_some_and(|var| {
            matches!(self.vars[var].sort, Sort::Integer(Some((_, "signed char"))))
        });
        let byte = side
            .as_integer()
            .and_then(|number| u8::try_from(number).ok());
        // A quote or a backslash would need an escape, and ACSL reads `@` as a space.
        match byte
            .filter(|byte| is_text && (b' '..=b'~').contains(byte) && !b"'\"\\@".contains(byte))
        {
            Some(byte) => Some(format!("'{}'", char::from(byte))),
            None => self.poly(side),
        }
    }

    fn access(&self, access: &Access) -> Option<String> {
        let base = match &access.block {
            Block::Named(object) => {
                return self.place(
                    &self.objects.get(object.index())?.name,
                    false,
                    &access.steps,
                );
            }
            Block::Pointee(base) => base.as_var()?,
        };
        let pointer = self.vars.pointer_of(base)?;
        let mut steps = access.steps.clone();
        let Some(Step::Index { low, high, .. }) = steps.first_mut() else {
            return None;
        };
        (*low, *high) = (&*low - &Poly::var(pointer), &*high - &Poly::var(pointer));
        self.place(&self.variable(pointer)?, true, &steps)
    }

    /// The addresses of a region: `p + (0 .. n - 1)`, or `&t[0 .. 7]`.
    fn region(&self, region: &Access) -> Option<String> {
        if let (Block::Pointee(base), [Step::Index { low, high, .. }]) =
            (&region.block, &region.steps[..])
        {
            let pointer = self.vars.pointer_of(base.as_var()?)?;
            let [low, high] = [low, high].map(|end| end - &Poly::var(pointer));
            if low == high {
                return self.displaced(pointer, &low);
            }
            return Some(format!(
                "{} + ({} .. {})",
                self.variable(pointer)?,
                self.poly(&low)?,
                self.poly(&high)?
            ));
        }
        Some(format!("&{}", self.access(region)?))
    }

    fn application(&self, call: &Application<Moment>) -> Option<String> {
        let function = self.logic?.functions.get(call.function)?;
        let mut text = function.name.clone();
        if call.memories.len() > 1 || call.memories.iter().any(|&moment| moment != self.moment) {
            let labels: Option<Vec<&str>> =
                call.memories.iter().map(|&moment| label(moment)).collect();
            text = format!("{text}{{{}}}", labels?.join(", "));
        }
        let mut arguments = Vec::new();
        let mut values = call.arguments.iter().zip(&function.parameters);
        while let Some((value, parameter)) = values.next() {
            arguments.push(match parameter.sort {
                Sort::Base => self.pointer(value, values.next()?.0)?,
                Sort::Integer(Some((bounds, _))) => {
                    // ACSL converts no mathematical integer to a C type unasked.
                    let fits = match (
                        value.as_integer(),
                        value.as_var().map(|var| self.vars[var].sort),
                    ) {
                        (Some(number), _) => bounds.wrapped(number) == number,
                        (_, Some(Sort::Integer(Some((own, _))))) => {
                            bounds.min <= own.min && own.max <= bounds.max
                        }
                        _ => false,
                    };
                    if !fits {
                        return None;
                    }
                    self.poly(value)?
                }
                Sort::Integer(None) => self.poly(value)?,
                _ => return None,
            });
        }
        Some(if arguments.is_empty() {
            text
        } else {
            format!("{text}({})", arguments.join(", "))
        })
    }

    fn pointer(&self, base: &Poly, offset: &Poly) -> Option<String> {
        if base.is_zero() && offset.is_zero() {
            return Some("\\null".to_owned());
        }
        let pointer = self.vars.pointer_of(base.as_var()?)?;
        self.displaced(pointer, &(offset - &Poly::var(pointer)))
    }

    /// `\forall k; range ==> claim`, or if it does not hold `\exists k; range && !claim`.
    fn quantifier(&self, binders: &[Binder], body: &Formula, holds: bool) -> Option<String> {
        let mut inside = *self;
        let mut names = Vec::new();
        for binder in binders {
            if binder.sort != Sort::Integer(None) {
                return None;
            }
            *inside.binder_depths.get_mut(usize::from(binder.level))? = Some(inside.depth);
            inside.depth += 1;
            names.push(inside.bound_name(*binder)?);
        }
        let cases = match body {
            Formula::Any(_) => inside.grouped_parts(body),
            _ => vec![body.clone()],
        };
        let (mut range, mut claims): (Vec<&Formula>, Vec<&Formula>) =
            cases.iter().partition(|case| inside.is_range_limit(case));
        if claims.is_empty() {
            claims.extend(range.pop());
        }
        let limits = range
            .iter()
            .map(|case| inside.range_limit(case.negated().as_relation(Relation::NonNegative)?));
        let mut premises = chain_all(limits.collect::<Option<Vec<_>>>()?);
        let (conclusion, others) = claims.split_last()?;
        for case in others {
            premises.push(inside.bracketed(&case.negated())?);
        }
        let names = names.join(", ");
        if !holds {
            premises.push(inside.bracketed(&conclusion.negated())?);
            return Some(format!(
                "\\exists integer {names}; {}",
                premises.join(" && ")
            ));
        }
        let premises = if premises.is_empty() {
            String::new()
        } else {
            format!("{} ==> ", premises.join(" && "))
        };
        Some(format!(
            "\\forall integer {names}; {premises}{}",
            inside.formula(conclusion)?
        ))
    }

    fn is_range_limit(&self, case: &Formula) -> bool {
        case.as_relation(Relation::NonNegative).is_some_and(|poly| {
            let is_binder = |var: Var| self.vars.binder(var).is_some();
            poly.occurrences().any(is_binder)
                && poly
                    .occurrences()
                    .all(|var| is_binder(var) || self.vars.levels(var).free == 0)
        })
    }

    /// `poly >= 0`, with the bound variables alone on their sides.
    fn range_limit(&self, poly: &Poly) -> Option<Comparison> {
        let bound = poly.filtered(|term| term.vars().any(|var| self.vars.binder(var).is_some()));
        let above = bound.filtered(|term| poly.coefficient(term).is_positive());
        let (below, rest) = (&above - &bound, poly - &bound);
        let is_short = rest.constant_term().is_negative();
        match (below.is_zero(), above.is_zero()) {
            (true, _) if is_short && !rest.is_constant() => {
                self.comparison(&(-&rest).plus(-1), "<", &above)
            }
            (true, _) => self.comparison(&-&rest, "<=", &above),
            (_, true) if rest.is_constant() => self.comparison(&below, "<", &rest.plus(1)),
            _ if is_short => self.comparison(&below, "<", &(&above + &rest).plus(1)),
            _ => self.comparison(&below, "<=", &(&above + &rest)),
        }
    }
}

fn label(moment: Moment) -> Option<&'static str> {
    match moment {
        Moment::Here => Some("Here"),
        Moment::Pre => Some("Pre"),
        Moment::LoopEntry => Some("LoopEntry"),
        Moment::Saved(_) | Moment::Formal(_) => None,
    }
}
