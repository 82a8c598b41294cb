//! Evaluates quantifiers by enumeration, and predicates and logic functions by unfolding.

use num_traits::Signed;

use super::acsl::{Definition, Term};
use super::evaluate::{Context, any};
use super::memory::State;
use super::value::{Evaluated, Stop, Value, clamp, fault};

/// What Frama-C's C library means by the predicates that clauses use.
pub const LIBRARY: &str = r"
/*@ logic integer strlen(char *s) = *s == 0 ? 0 : 1 + strlen(s + 1);
    predicate valid_read_string(char *s) = \valid_read(s + (0 .. strlen(s)));
    predicate valid_string(char *s) = \valid(s + (0 .. strlen(s))); */
";

const MAX_UNFOLDINGS: usize = 40;

/// Of a range that is longer than this, only so many values are tried. No array is longer.
const MAX_INSTANCES: i128 = 24;

/// Where the values that are tried begin when the range has no lower bound.
const FIRST_UNBOUNDED: i128 = -4;

impl<'a> Context<'a> {
    pub fn state_at(self, label: &str) -> Evaluated<&'a State<'a>> {
        match self.labels.iter().find(|(name, _)| *name == label) {
            Some((_, state)) => Ok(state),
            None => fault(format!("the label `{label}` is not in scope")),
        }
    }

    pub fn definition(self, name: &str, arity: usize) -> Option<&'a Definition> {
        let mut definitions = self.definitions.iter();
        definitions.find(|it| it.name == name && it.parameters.len() == arity)
    }

    /// Whether some values of `names` give `body` the truth value `wanted`.
    pub fn has_instance(self, names: &[String], body: &Term, wanted: bool) -> Evaluated<bool> {
        let Some((name, inner_names)) = names.split_first() else {
            return Ok(self.holds(body)? == wanted);
        };
        let (low, high) = self.range(name, names, &necessary(body, wanted));
        let first = match (low, high) {
            (Some(low), Some(high)) if high - low < MAX_INSTANCES => low,
            (Some(low), _) => low.max(FIRST_UNBOUNDED),
            (None, _) => FIRST_UNBOUNDED,
        };
        let last = high.unwrap_or(i128::MAX).min(first + MAX_INSTANCES - 1);
        let is_found = any((first..=last).map(|value| {
            self.spend_fuel()?;
            self.with(name, Value::Integer(value.into()), |inner| {
                inner.has_instance(inner_names, body, wanted)
            })
        }))?;
        if is_found || (low, high) == (Some(first), Some(last)) {
            return Ok(is_found);
        }
        Err(Stop::Undetermined)
    }

    /// The bounds that the chains among `conditions` put on `name`, without the help of `names`.
    fn range(
        self,
        name: &str,
        names: &[String],
        conditions: &[&Term],
    ) -> (Option<i128>, Option<i128>) {
        let (mut low, mut high) = (None, None::<i128>);
        let is_open = |term: &Term| matches!(term, Term::Name(it) if names.contains(it));
        for condition in conditions {
            let Term::Chain(first, links) = condition else {
                continue;
            };
            let terms = Vec::from_iter([&**first].into_iter().chain(links.iter().map(|it| &it.1)));
            let is_name = |term: &&Term| matches!(term, Term::Name(it) if it == name);
            let Some(own) = terms.iter().position(is_name) else {
                continue;
            };
            for (other, term) in terms.iter().enumerate() {
                if term.any(&is_open) {
                    continue;
                }
                let Ok(value) = self.integer(term).map(|value| clamp(&value)) else {
                    continue;
                };
                let between = &links[own.min(other)..own.max(other)];
                let all = |signs: [&str; 3]| between.iter().all(|(sign, _)| signs.contains(sign));
                let gap = between.iter().filter(|(sign, _)| sign.len() == 1).count() as i128;
                let (rises, falls) = (all(["<", "<=", "=="]), all([">", ">=", "=="]));
                if if other < own { rises } else { falls } {
                    low = low.max(Some(value + gap));
                }
                if if other < own { falls } else { rises } {
                    high = Some(high.unwrap_or(i128::MAX).min(value - gap));
                }
            }
        }
        (low, high)
    }

    pub fn apply(self, name: &str, labels: &[String], arguments: &[Term]) -> Evaluated<Value> {
        let mut states = Vec::new();
        for label in labels {
            states.push(self.state_at(label)?);
        }
        let now = states.first().copied().unwrap_or(self.now);
        if name.starts_with('\\') {
            return self.built_in(name, now, arguments);
        }
        let Some(definition) = self.definition(name, arguments.len()) else {
            return fault(format!("`{name}` has no definition"));
        };
        if states.is_empty() {
            states.push(now);
        }
        if states.len() != definition.labels.len().max(1) {
            return fault(format!("`{name}` has the wrong number of labels"));
        }
        self.spend_fuel()?;
        if self.unfoldings == MAX_UNFOLDINGS {
            return Err(Stop::Undetermined);
        }
        let mut parameters = Vec::new();
        for (parameter, argument) in definition.parameters.iter().zip(arguments) {
            let value = match self.value(argument)? {
                Value::Pointer(place, _) => Value::Pointer(place, None),
                value => value,
            };
            parameters.push((parameter.as_str(), value));
        }
        let mut labels = Vec::from_iter(definition.labels.iter().map(String::as_str).zip(states));
        labels.push(("Here", now));
        let inside = Context {
            now,
            labels: &labels,
            ghosts: &parameters,
            bound: None,
            unfoldings: self.unfoldings + 1,
            ..self
        };
        inside.value(&definition.body)
    }

    fn built_in(self, name: &str, now: &State, arguments: &[Term]) -> Evaluated<Value> {
        Ok(match (name, arguments) {
            ("\\abs", [term]) => Value::Integer(self.integer(term)?.abs()),
            ("\\max", [a, b]) => Value::Integer(self.integer(a)?.max(self.integer(b)?)),
            ("\\min", [a, b]) => Value::Integer(self.integer(a)?.min(self.integer(b)?)),
            ("\\base_addr", [pointer]) => Value::Base(self.value(pointer)?.target()?.0),
            ("\\valid" | "\\valid_read" | "\\initialized", [pointers]) => {
                let places = self.targets(pointers)?;
                let is_inside = places.iter().all(|&place| now.around(place).is_some());
                // The trace does not tell which bytes have been written.
                if is_inside && name == "\\initialized" {
                    return Err(Stop::Undetermined);
                }
                Value::truth(is_inside)
            }
            ("\\separated", _) => {
                let (mut earlier, mut overlaps) = (Vec::new(), false);
                for pointers in arguments {
                    let places = self.targets(pointers)?;
                    overlaps |= (places.iter()).any(|new| earlier.iter().any(|old| new.meets(old)));
                    earlier.extend(places);
                }
                Value::truth(!overlaps)
            }
            _ => return fault(format!("`{name}` is not known")),
        })
    }

    fn spend_fuel(self) -> Evaluated<()> {
        let left = self.fuel.get().checked_sub(1).ok_or(Stop::Undetermined)?;
        self.fuel.set(left);
        Ok(())
    }
}

/// Conditions that hold whenever `predicate` has the truth value `wanted`.
fn necessary(predicate: &Term, wanted: bool) -> Vec<&Term> {
    match predicate {
        _ if wanted => predicate.conjuncts(),
        Term::Binary(premise, "==>", conclusion) => {
            [premise.conjuncts(), necessary(conclusion, false)].concat()
        }
        _ => Vec::new(),
    }
}
