//! The exact value of an ACSL term in a recorded state.

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use super::acsl::Term;
use super::memory::{Place, State, Type};

/// No valid access of a run lies further than this many elements from a pointer.
const POINTER_REACH: i128 = 512;

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub now: &'a State<'a>,
    pub entry: &'a State<'a>,
    pub ghosts: &'a [(&'a str, Value)],
}

/// Predicates are the integers 0 and 1.
#[derive(Clone, Debug)]
pub enum Value {
    Integer(BigInt),
    /// What it points to, and the length when it is a true array.
    Pointer(Place, Option<usize>),
    /// The object around a place.
    Base(Place),
}

type Evaluated<T> = Result<T, String>;

impl Context<'_> {
    pub fn holds(self, predicate: &Term) -> Evaluated<bool> {
        Ok(!self.integer(predicate)?.is_zero())
    }

    pub fn integer(self, term: &Term) -> Evaluated<BigInt> {
        match self.value(term)? {
            Value::Integer(integer) => Ok(integer),
            _ => Err("a pointer stands for an integer".to_owned()),
        }
    }

    /// The locations that an lvalue names; several when it holds a range.
    pub fn places(self, term: &Term) -> Evaluated<Vec<Place>> {
        match term {
            Term::Name(name) => {
                let object = self
                    .now
                    .object(name)
                    .ok_or_else(|| format!("`{name}` is not in scope"))?;
                Ok(vec![object.place])
            }
            Term::Unary("*", pointer) => Ok(vec![target(self.value(pointer)?)?.0]),
            Term::Field(structure, name) => {
                let fields = self
                    .places(structure)?
                    .into_iter()
                    .map(|place| place.field(name));
                fields
                    .collect::<Option<_>>()
                    .ok_or_else(|| format!("there is no field `{name}`"))
            }
            Term::Index(base, index) => {
                let index = clamp(&self.integer(index)?);
                Ok(self
                    .bases(base)?
                    .iter()
                    .map(|(first, _)| first.step(index))
                    .collect())
            }
            Term::Range(base, bounds) => self.range(base, bounds.as_deref()),
            _ => Err("a location is expected".to_owned()),
        }
    }

    pub fn load(self, place: Place) -> Evaluated<Value> {
        if let Type::Array(&ty, length) = place.ty {
            return Ok(Value::Pointer(Place { ty, ..place }, Some(length)));
        }
        let stored = self
            .now
            .read(place)
            .ok_or("it reads no integer or pointer in valid memory")?;
        Ok(match place.ty {
            Type::Pointer(&ty) => Value::Pointer(
                Place {
                    address: clamp(&stored),
                    ty,
                },
                None,
            ),
            _ => Value::Integer(stored),
        })
    }

    fn value(self, term: &Term) -> Evaluated<Value> {
        Ok(match term {
            Term::Number(number) => Value::Integer(number.clone()),
            Term::AtLoopEntry(term) => Self {
                now: self.entry,
                ..self
            }
            .value(term)?,
            Term::BaseAddress(pointer) => Value::Base(target(self.value(pointer)?)?.0),
            Term::Unary("-", term) => Value::Integer(-self.integer(term)?),
            Term::Unary("!", term) => truth(!self.holds(term)?),
            Term::Unary("&", term) => Value::Pointer(self.place(term)?, None),
            Term::Binary(left, "&&", right) => truth(self.holds(left)? && self.holds(right)?),
            Term::Binary(left, "||", right) => truth(self.holds(left)? || self.holds(right)?),
            Term::Binary(left, "==>", right) => truth(!self.holds(left)? || self.holds(right)?),
            Term::Binary(left, operator, right) => {
                arithmetic(self.value(left)?, operator, self.value(right)?)?
            }
            Term::Chain(first, links) => {
                let (mut left, mut all_hold) = (self.value(first)?, true);
                for (operator, right) in links {
                    let right = self.value(right)?;
                    all_hold &= compare(&left, operator, &right)?;
                    left = right;
                }
                truth(all_hold)
            }
            _ => match self.ghost(term) {
                Some(value) => value,
                None => self.load(self.place(term)?)?,
            },
        })
    }

    /// A ghost hides a C variable of its name, so a clash shows up as a false clause.
    fn ghost(self, term: &Term) -> Option<Value> {
        let Term::Name(name) = term else { return None };
        let (_, value) = self.ghosts.iter().find(|(ghost, _)| ghost == name)?;
        Some(value.clone())
    }

    fn place(self, term: &Term) -> Evaluated<Place> {
        match self.places(term)?[..] {
            [place] => Ok(place),
            _ => Err("a range stands for one value".to_owned()),
        }
    }

    /// The first element of each array that `base` names, and its length if it is known.
    fn bases(self, base: &Term) -> Evaluated<Vec<(Place, Option<usize>)>> {
        if !matches!(base, Term::Range(..)) {
            return Ok(vec![target(self.value(base)?)?]);
        }
        let rows = self.places(base)?.into_iter();
        rows.map(|row| target(self.load(row)?)).collect()
    }

    fn range(self, base: &Term, bounds: Option<&(Term, Term)>) -> Evaluated<Vec<Place>> {
        let mut places = Vec::new();
        for (first, length) in self.bases(base)? {
            let (mut low, mut high) = match (length, bounds) {
                (Some(length), _) => (0, length as i128 - 1),
                (None, Some(_)) => (-POINTER_REACH, POINTER_REACH),
                (None, None) => return Err("`[..]` on a pointer makes WP abort".to_owned()),
            };
            if let Some((from, to)) = bounds {
                low = low.max(clamp(&self.integer(from)?));
                high = high.min(clamp(&self.integer(to)?));
            }
            places.extend((low..=high).map(|index| first.step(index)));
        }
        Ok(places)
    }
}

fn arithmetic(left: Value, operator: &str, right: Value) -> Evaluated<Value> {
    use Value::{Integer, Pointer};
    Ok(match (left, operator, right) {
        (Integer(a), "+", Integer(b)) => Integer(a + b),
        (Integer(a), "-", Integer(b)) => Integer(a - b),
        (Integer(a), "*", Integer(b)) => Integer(a * b),
        (_, "/" | "%", Integer(b)) if b.is_zero() => return Err("it divides by zero".to_owned()),
        (Integer(a), "/", Integer(b)) => Integer(a / b),
        (Integer(a), "%", Integer(b)) => Integer(a % b),
        (Pointer(p, _), "+", Integer(n)) | (Integer(n), "+", Pointer(p, _)) => {
            Pointer(p.step(clamp(&n)), None)
        }
        (Pointer(p, _), "-", Integer(n)) => Pointer(p.step(-clamp(&n)), None),
        (Pointer(p, _), "-", Pointer(q, _)) if p.ty == q.ty => {
            Integer(((p.address - q.address) / p.ty.size() as i128).into())
        }
        _ => return Err(format!("the operands of `{operator}` have the wrong types")),
    })
}

fn compare(left: &Value, operator: &str, right: &Value) -> Evaluated<bool> {
    let order = match (left, right) {
        // A pointer may run off its object unnoticed, so only distant objects are told apart.
        (Value::Base(p), Value::Base(q)) if operator == "==" => {
            return Ok((p.address - q.address).abs() <= POINTER_REACH * p.ty.size() as i128);
        }
        (Value::Integer(a), Value::Integer(b)) => a.cmp(b),
        (Value::Pointer(p, _), Value::Pointer(q, _)) if p.ty == q.ty => p.address.cmp(&q.address),
        _ => return Err(format!("the operands of `{operator}` have different types")),
    };
    Ok(match operator {
        "==" => order.is_eq(),
        "!=" => order.is_ne(),
        "<" => order.is_lt(),
        "<=" => order.is_le(),
        ">" => order.is_gt(),
        _ => order.is_ge(),
    })
}

fn target(pointer: Value) -> Evaluated<(Place, Option<usize>)> {
    match pointer {
        Value::Pointer(place, length) => Ok((place, length)),
        _ => Err("a pointer is expected".to_owned()),
    }
}

fn truth(holds: bool) -> Value {
    Value::Integer(u8::from(holds).into())
}

/// Exact for every address and offset that 64 bits can reach, and far beyond them otherwise.
fn clamp(integer: &BigInt) -> i128 {
    const FAR: i128 = 1 << 100;
    let beyond = if *integer < BigInt::ZERO { -FAR } else { FAR };
    integer.to_i128().unwrap_or(beyond).clamp(-FAR, FAR)
}
