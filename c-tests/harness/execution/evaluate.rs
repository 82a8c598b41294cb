//! The exact value of an ACSL term in recorded states.
//!
//! The logic has three values. A predicate that reads outside every object is undetermined, unless
//! its other parts decide it.

use std::cell::Cell;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::acsl::{Definition, Term};
use super::memory::{Place, State, Type};
use super::value::{Evaluated, POINTER_REACH, Stop, Value, clamp, fault};

#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// The state whose objects the C names stand for.
    pub scope: &'a State<'a>,
    /// The state whose memory is read.
    pub now: &'a State<'a>,
    pub labels: &'a [(&'a str, &'a State<'a>)],
    /// A ghost hides a C variable of its name, so a clash shows up as a false clause.
    pub ghosts: &'a [(&'a str, Value)],
    /// The innermost bound variable or parameter of a definition.
    pub bound: Option<&'a Binding<'a>>,
    pub definitions: &'a [Definition],
    /// How many more instances and unfoldings this clause may take.
    pub fuel: &'a Cell<usize>,
    pub unfoldings: usize,
}

pub struct Binding<'a> {
    pub name: &'a str,
    pub value: Value,
    pub outer: Option<&'a Binding<'a>>,
}

impl Context<'_> {
    pub fn holds(self, predicate: &Term) -> Evaluated<bool> {
        match self.value(predicate)? {
            Value::Integer(integer) => Ok(!integer.is_zero()),
            pointer => pointer.compare("!=", &Value::Null),
        }
    }

    pub fn integer(self, term: &Term) -> Evaluated<BigInt> {
        match self.value(term)? {
            Value::Integer(integer) => Ok(integer),
            _ => fault("a pointer stands for an integer"),
        }
    }

    /// The locations that an lvalue names; several when it holds a range.
    pub fn places(self, term: &Term) -> Evaluated<Vec<Place>> {
        match term {
            Term::Name(name) => {
                let object = self.scope.object(name);
                match object.filter(|object| self.now.around(object.place).is_some()) {
                    Some(object) => Ok(vec![object.place]),
                    None => fault(format!("`{name}` is not in scope")),
                }
            }
            Term::Unary("*", pointers) => self.targets(pointers),
            Term::Field(structure, name) => {
                let structures = self.places(structure)?.into_iter();
                match structures.map(|place| place.field(name)).collect() {
                    Some(fields) => Ok(fields),
                    None => fault(format!("there is no field `{name}`")),
                }
            }
            Term::Index(base, index) => self.elements(base, index),
            _ => fault("a location is expected"),
        }
    }

    /// The locations that a pointer, or a set of pointers, points to.
    pub fn targets(self, pointers: &Term) -> Evaluated<Vec<Place>> {
        match pointers {
            Term::Unary("&", lvalue) => self.places(lvalue),
            Term::Binary(base, "+", range) if matches!(**range, Term::Interval(_)) => {
                self.elements(base, range)
            }
            _ => Ok(vec![self.value(pointers)?.target()?.0]),
        }
    }

    pub fn load(self, place: Place) -> Evaluated<Value> {
        let stored = match place.ty {
            Type::Array(&ty, length) => {
                return Ok(Value::Pointer(Place { ty, ..place }, Some(length)));
            }
            Type::Record(_) | Type::Other(_) => return fault("it reads no integer or pointer"),
            _ => self.now.read(place).ok_or(Stop::Undetermined)?,
        };
        let Type::Pointer(&ty) = place.ty else {
            return Ok(Value::Integer(stored));
        };
        let address = clamp(&stored);
        Ok(Value::Pointer(Place { address, ty }, None))
    }

    pub fn value(self, term: &Term) -> Evaluated<Value> {
        Ok(match term {
            Term::Number(number) => Value::Integer(number.clone()),
            Term::Name(name) => return self.named(name, term),
            Term::At(term, label) => {
                let now = self.state_at(label)?;
                Context { now, ..self }.value(term)?
            }
            Term::Unary("-", term) => Value::Integer(-self.integer(term)?),
            Term::Unary("~", term) => Value::Integer(!self.integer(term)?),
            Term::Unary("!", term) => Value::truth(!self.holds(term)?),
            Term::Unary("&", term) => match &**term {
                Term::Index(base, index) => self.binary(base, "+", index)?,
                _ => Value::Pointer(self.place(term)?, None),
            },
            Term::Binary(left, operator, right) => self.binary(left, operator, right)?,
            Term::Chain(first, links) => Value::truth(self.chain(first, links)?),
            Term::Conditional(parts) => {
                self.value(&parts[if self.holds(&parts[0])? { 1 } else { 2 }])?
            }
            Term::Cast(None, term) => Value::Integer(self.integer(term)?),
            Term::Cast(Some(ty), term) => self.value(term)?.cast(*ty)?,
            Term::Apply(name, labels, arguments) => self.apply(name, labels, arguments)?,
            Term::Forall(names, body) => Value::truth(!self.has_instance(names, body, false)?),
            Term::Exists(names, body) => Value::truth(self.has_instance(names, body, true)?),
            Term::Let(name, value, body) => {
                self.with(name, self.value(value)?, |inner| inner.value(body))?
            }
            _ => self.load(self.place(term)?)?,
        })
    }

    /// Calls `inside` where `name` stands for `value`.
    pub fn with<T>(self, name: &str, value: Value, inside: impl FnOnce(Context) -> T) -> T {
        let outer = self.bound;
        let bound = Some(&Binding { name, value, outer });
        inside(Context { bound, ..self })
    }

    fn named(self, name: &str, term: &Term) -> Evaluated<Value> {
        let mut bindings = std::iter::successors(self.bound, |binding| binding.outer);
        if let Some(binding) = bindings.find(|binding| binding.name == name) {
            return Ok(binding.value.clone());
        }
        if let Some((_, value)) = self.ghosts.iter().find(|(ghost, _)| *ghost == name) {
            return Ok(value.clone());
        }
        if name == "\\null" {
            return Ok(Value::Null);
        }
        if self.scope.object(name).is_none() && self.definition(name, 0).is_some() {
            return self.apply(name, &[], &[]);
        }
        self.load(self.place(term)?)
    }

    fn binary(self, left: &Term, operator: &str, right: &Term) -> Evaluated<Value> {
        let (is_left, is_right) = match operator {
            "&&" => (false, false),
            "||" => (true, true),
            "==>" => (false, true),
            "<==>" => return Ok(Value::truth(self.holds(left)? == self.holds(right)?)),
            "^^" => return Ok(Value::truth(self.holds(left)? != self.holds(right)?)),
            _ => return self.value(left)?.arithmetic(operator, self.value(right)?),
        };
        let sides = [(left, is_left), (right, is_right)].into_iter();
        let is_decided = any(sides.map(|(side, wanted)| Ok(self.holds(side)? == wanted)))?;
        Ok(Value::truth(is_decided != (operator == "&&")))
    }

    fn chain(self, first: &Term, links: &[(&str, Term)]) -> Evaluated<bool> {
        let lefts = std::iter::once(first).chain(links.iter().map(|(_, term)| term));
        let failures = lefts.zip(links).map(|(left, (operator, right))| {
            Ok(!self.value(left)?.compare(operator, &self.value(right)?)?)
        });
        Ok(!any(failures)?)
    }

    fn place(self, term: &Term) -> Evaluated<Place> {
        match self.places(term)?[..] {
            [place] => Ok(place),
            _ => fault("a range stands for one value"),
        }
    }

    fn elements(self, base: &Term, index: &Term) -> Evaluated<Vec<Place>> {
        let mut arrays = Vec::new();
        if base.any(&|term| matches!(term, Term::Interval(_))) {
            for row in self.places(base)? {
                match self.load(row) {
                    Err(Stop::Undetermined) => {}
                    row => arrays.push(row?.target()?),
                }
            }
        } else {
            arrays.push(self.value(base)?.target()?);
        }
        let mut places = Vec::new();
        for (first, length) in arrays {
            let (low, high) = match (index, length) {
                (Term::Interval(None), Some(length)) => (0, length as i128 - 1),
                (Term::Interval(None), None) => return fault("`[..]` on a pointer makes WP abort"),
                (Term::Interval(Some(bounds)), _) => {
                    let (low, high) = (self.integer(&bounds.0)?, self.integer(&bounds.1)?);
                    if (&high - &low).is_negative() {
                        continue;
                    }
                    let near = |bound| clamp(bound).clamp(-POINTER_REACH, POINTER_REACH);
                    (near(&low), near(&high))
                }
                _ => [clamp(&self.integer(index)?); 2].into(),
            };
            for index in low..=high {
                // An index past the end of a row must not name a cell of the next one.
                let is_inside = length.is_none_or(|length| (0..length as i128).contains(&index));
                places.push(first.step(if is_inside { index } else { 1 << 90 }));
            }
        }
        Ok(places)
    }
}

/// Whether one of the answers is true. It is undetermined if none is true and one is undetermined.
pub fn any(answers: impl Iterator<Item = Evaluated<bool>>) -> Evaluated<bool> {
    let mut verdict = Ok(false);
    for answer in answers {
        match answer {
            Ok(false) => {}
            Err(Stop::Undetermined) => verdict = answer,
            Ok(true) | Err(Stop::Fault(_)) => return answer,
        }
    }
    verdict
}
