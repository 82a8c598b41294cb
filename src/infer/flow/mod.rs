//! A function run once on symbols: the value of each variable and the facts that hold at each point.
//!
//! It knows what WP knows and no more. A loop gives fresh symbols to what it changes, and to
//! everything if it has no `loop assigns`. Values are worked out only when something reads them.

mod assignments;
mod borrowing;
mod conditions;
mod control;
mod definitions;
mod effects;
mod evaluate;
mod execute;
mod memory;
mod overlap;
mod reach;

pub use effects::{Effects, LoopEffects};
pub use evaluate::Environment;
pub use memory::{INITIAL, Version, VersionId};
pub use overlap::{is_empty, within_bounds};
pub use reach::repeating;

use crate::algebra::{Poly, Var};
use crate::ir::{
    Binder, Cause, Compound, Formula, GoalId, Levels, Location, Logic, LoopId, Objects, Part,
    Rounding, SavedId, Sort, Storage, Terms, Variables,
};
use index_vec::{IndexVec, define_index_type};
use memory::Memory;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use std::sync::Arc;

define_index_type! {
    /// A point comes after each point that dominates it.
    pub struct PointId = u32;
}
define_index_type! { struct ValueId = u32; }

/// Where the function starts.
pub const ROOT: PointId = PointId::from_raw_unchecked(0);

/// The value of every variable at one moment, and the memory.
///
/// A scalar at a fixed place in memory is in both. It is followed as a variable, so that the
/// search for equalities sees it, and [`Flow::linked`] ties its symbols to reads.
#[derive(Clone, Debug)]
pub struct State {
    slots: Rc<Vec<ValueId>>,
    pub memory: VersionId,
}

impl Default for State {
    fn default() -> Self {
        Self {
            slots: Rc::default(),
            memory: INITIAL,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Site {
    pub point: PointId,
    pub state: State,
}

/// A node of the dominator tree. All facts on the way up to the root hold at it.
#[derive(Debug)]
pub struct Point {
    pub parent: PointId,
    pub kind: Kind,
    depth: usize,
    /// The share of all paths that come here. A join of all its parent's paths says nothing new.
    share: f64,
}

#[derive(Debug)]
pub enum Kind {
    Start,
    /// A branch went this way on the given line.
    Condition(Formula, usize),
    Contract(Formula),
    /// One of the function's [`crate::ir::Assumption`]s.
    Assumption(Formula, usize),
    Join {
        arms: Vec<PointId>,
        is_exhaustive: bool,
    },
    Head(LoopId),
}

#[derive(Debug)]
pub struct Symbol {
    pub definition: Definition,
    pub sort: Sort,
    /// The variable that first held it.
    pub origin: Option<Var>,
    levels: Levels,
}

#[derive(Clone, Debug)]
pub enum Definition {
    Start,
    Uninitialised,
    Unknown(Cause),
    Head(LoopId),
    /// One value for each arm of a join.
    Choice(PointId, Rc<[Poly]>),
    /// The name, within a loop, of a value that it leaves alone. `plain` has no alias in it.
    Alias {
        value: Poly,
        plain: Poly,
    },
    /// With the point where it is computed.
    Wrap(Poly, PointId),
    Round(Poly),
    /// A remainder is the dividend less a multiple of this.
    Quotient {
        dividend: Poly,
        divisor: Poly,
        rounding: Rounding,
    },
    /// Zero unless this divisor is. It keeps `a % 0` in a clause unspecified.
    Slack(Poly),
    /// A bit operation that equals `meaning`, of which WP knows only the mask that bounds it.
    Bits {
        meaning: Poly,
        mask: Option<Poly>,
    },
    Compound(Arc<Compound<VersionId>>),
    Bound(Binder),
    /// The value that shows a quantified formula to be false.
    Witness,
}

#[derive(Clone, Debug)]
enum Link {
    /// The symbol is what its variable holds in this state.
    Cell(State),
    Value(Poly),
}

#[derive(Clone, Debug)]
pub struct LoopSites {
    pub entry: Site,
    pub head: Site,
    /// Where an iteration ends, if any does.
    pub back: Option<Site>,
}

/// Something that the user wants proved.
#[derive(Clone, Debug)]
pub struct Goal {
    pub id: GoalId,
    pub point: PointId,
    /// As written, over variables.
    pub written: Formula,
    /// For an assertion about contents, the point from which on WP takes it for granted.
    pub granted_at: Option<PointId>,
    pub formula: Formula,
}

#[derive(Debug)]
enum Value {
    Known(Poly),
    /// A fresh symbol for each variable that has it, with the state that it first came in.
    Fresh(Definition, Option<State>),
    Merged(PointId, Vec<ValueId>),
    /// Passes unchanged into a loop.
    Kept(ValueId),
}

#[derive(Debug, Default)]
pub struct Flow {
    pub vars: Variables,
    pub objects: Objects,
    pub logic: Rc<Logic>,
    pub dependencies: IndexVec<crate::ir::LogicId, definitions::Dependencies>,
    pub memory: Memory,
    pub start: State,
    pub points: IndexVec<PointId, Point>,
    pub symbols: Vec<Symbol>,
    /// `None` for a loop that is never reached.
    pub loops: IndexVec<LoopId, Option<LoopSites>>,
    pub goals: Vec<Goal>,
    /// The limits that the function as a whole has reached.
    pub cuts: super::limits::Cuts,
    /// Where a helper returns, each with its result if that is an integer.
    pub returns: Vec<(Site, Option<Poly>)>,
    /// The stores inside loops, and all those of a helper, by statement.
    pub stores: FxHashMap<usize, (PointId, Location)>,
    /// The hopeful stores, with what must be proved of each.
    pub confinements: Vec<(usize, PointId, Formula)>,
    /// How many of the symbols the run itself has made. Guesses and proofs add the others.
    symbols_of_run: usize,
    values: IndexVec<ValueId, Value>,
    /// For each variable, its place in a [`State`].
    slots: Vec<u32>,
    temporaries: FxHashMap<Var, Poly>,
    resolved: FxHashMap<(ValueId, Var), Poly>,
    slacks: FxHashMap<(Poly, Poly), Poly>,
    quotients: FxHashMap<(Poly, Poly, Rounding), Var>,
    compounds: FxHashMap<Arc<Compound<VersionId>>, Var>,
    binders: FxHashMap<Binder, Var>,
    links: FxHashMap<Var, Link>,
    saved: FxHashMap<SavedId, State>,
}

/// The value that every variable has when the function starts.
const START: ValueId = ValueId::from_raw_unchecked(0);

impl PointId {
    /// This point and all that the run makes after it, up to and with `last`.
    pub fn through(self, last: Self) -> impl Iterator<Item = Self> {
        (self.index()..=last.index()).map(Self::new)
    }
}

impl Flow {
    pub fn definition(&self, symbol: Var) -> &Definition {
        &self.symbols[symbol as usize].definition
    }

    pub fn sites(&self, id: LoopId) -> &LoopSites {
        self.loops[id]
            .as_ref()
            .expect("only loops that are reached are analysed")
    }

    /// The points from `point` up to, but without, `stop` or the root.
    pub fn chain(&self, point: PointId, stop: PointId) -> impl Iterator<Item = PointId> + '_ {
        std::iter::successors(Some(point), |&at| Some(self.points[at].parent))
            .take_while(move |&at| at > stop)
    }

    /// The value of a variable that has a place in memory.
    pub fn read(&mut self, state: &State, var: Var) -> Poly {
        if matches!(self.vars[var].storage, Storage::Address(_))
            && let Some(address) = self.address(state, var)
        {
            return address;
        }
        self.resolve(state.slots[self.slots[var as usize] as usize], var)
    }

    /// Whether the variable is also part of the memory, as all but private scalars are.
    pub fn is_in_memory(&self, var: Var) -> bool {
        matches!(&self.vars[var].storage, Storage::Cell(location, _) if location.is_in_memory(&self.objects))
    }

    /// Whether there is more to know of a symbol than arithmetic says.
    pub fn is_about_memory(&self, symbol: Var) -> bool {
        match self.definition(symbol) {
            Definition::Compound(compound) => !matches!(**compound, Compound::Address(..)),
            Definition::Wrap(..) => false,
            _ => self.links.contains_key(&symbol),
        }
    }

    /// Whether a symbol says what memory holds, and not only what is valid or separate.
    pub fn says_contents(&self, symbol: Var) -> bool {
        let is_about_layout = self
            .compound(symbol)
            .is_some_and(|it| matches!(**it, Compound::Valid(..) | Compound::Separated(..)));
        self.is_about_memory(symbol) && !is_about_layout
    }

    pub fn is_validity(&self, symbol: Var) -> bool {
        self.compound(symbol)
            .is_some_and(|it| matches!(**it, Compound::Valid(..)))
    }

    /// Whether a symbol is a read or an address, which scalar clauses meet without needing its meaning.
    pub fn is_plain_read(&self, symbol: Var) -> bool {
        self.compound(symbol)
            .is_some_and(|it| matches!(**it, Compound::Read(..) | Compound::Address(..)))
    }

    fn has_alias(&self, poly: &Poly) -> bool {
        poly.occurrences()
            .any(|symbol| matches!(self.definition(symbol), Definition::Alias { .. }))
    }

    /// The same value without aliases.
    pub fn plain(&self, poly: &Poly) -> Poly {
        let meaning = |symbol| match self.definition(symbol) {
            Definition::Alias { plain, .. } => Some(plain),
            _ => None,
        };
        if !self.has_alias(poly) {
            return poly.clone();
        }
        poly.substitute(meaning).unwrap_or_else(|| poly.clone())
    }

    /// The last join that the polynomial depends on, if it comes after `after`.
    pub fn last_join(&self, poly: &Poly, after: PointId) -> Option<PointId> {
        let join = |symbol| match self.definition(symbol) {
            Definition::Choice(join, _) => Some(*join),
            _ => None,
        };
        poly.occurrences()
            .filter_map(join)
            .max()
            .filter(|&join| join > after)
    }

    pub fn arms(&self, join: PointId) -> &[PointId] {
        match &self.points[join].kind {
            Kind::Join { arms, .. } => arms,
            _ => &[],
        }
    }

    /// The polynomial when control came through one arm of a join.
    pub fn through_arm(&self, poly: &Poly, join: PointId, arm: usize) -> Option<Poly> {
        poly.substitute(|symbol| match self.definition(symbol) {
            Definition::Choice(own, values) if *own == join => Some(&values[arm]),
            _ => None,
        })
    }

    /// Replaces symbols, also those inside quotients and behind aliases, and takes it that nothing wraps.
    pub fn rebuild(
        &mut self,
        poly: &Poly,
        fuel: &mut usize,
        value: &dyn Fn(&mut Self, Var) -> Option<Poly>,
    ) -> Option<Poly> {
        *fuel = fuel.checked_sub(1)?;
        poly.translate(|symbol| match self.definition(symbol).clone() {
            Definition::Alias {
                value: inner,
                plain,
            } if !plain.is_constant() => self.rebuild(&inner, fuel, value),
            Definition::Wrap(inner, _) => self.rebuild(&inner, fuel, value),
            Definition::Quotient {
                dividend,
                divisor,
                rounding,
            } => {
                let (dividend, divisor) = (
                    self.rebuild(&dividend, fuel, value)?,
                    self.rebuild(&divisor, fuel, value)?,
                );
                if (self.levels_of(&dividend).free | self.levels_of(&divisor).free) != 0 {
                    return self.intern(Compound::Division(dividend, divisor, Part::Quotient));
                }
                self.divide(&dividend, &divisor, rounding, Part::Quotient)
            }
            Definition::Compound(compound) => {
                let rebuilt = compound.map_children(|child| self.rebuild(child, fuel, value))?;
                if rebuilt == *compound {
                    Some(Poly::var(symbol))
                } else {
                    self.intern(rebuilt)
                }
            }
            _ => Some(value(self, symbol).unwrap_or_else(|| Poly::var(symbol))),
        })
    }

    pub fn symbol(&mut self, definition: Definition, sort: Sort, origin: Option<Var>) -> Poly {
        self.symbols.push(Symbol {
            definition,
            sort,
            origin,
            levels: Levels::default(),
        });
        Poly::var(self.symbols.len() as Var - 1)
    }

    /// The dividend and the symbol of each of C's quotients by a divisor, oldest first.
    pub fn quotients_by(&self, divisor: &Poly) -> Vec<(&Poly, Var)> {
        let mut found = Vec::new();
        for ((dividend, other, rounding), &symbol) in &self.quotients {
            if other == divisor && *rounding == Rounding::TowardZero {
                found.push((dividend, symbol));
            }
        }
        found.sort_unstable_by_key(|pair| pair.1);
        found
    }

    fn divide(
        &mut self,
        dividend: &Poly,
        divisor: &Poly,
        rounding: Rounding,
        part: Part,
    ) -> Option<Poly> {
        let key = (self.plain(dividend), self.plain(divisor), rounding);
        let quotient = match (
            key.0.as_integer(),
            key.1.as_integer(),
            self.quotients.get(&key),
        ) {
            (Some(a), Some(b @ 1..), _) if rounding == Rounding::TowardZero || a >= 0 => {
                Poly::constant(a / b)
            }
            (_, _, Some(&known)) => Poly::var(known),
            _ => {
                self.quotients.insert(key, self.symbols.len() as Var);
                let definition = Definition::Quotient {
                    dividend: dividend.clone(),
                    divisor: divisor.clone(),
                    rounding,
                };
                self.symbol(definition, Sort::Integer(None), None)
            }
        };
        match part {
            Part::Quotient => Some(quotient),
            Part::Remainder => Some(dividend - &divisor.checked_mul(&quotient)?),
        }
    }

    fn resolve(&mut self, value: ValueId, var: Var) -> Poly {
        if let Value::Known(poly) = &self.values[value] {
            return poly.clone();
        }
        if let Some(poly) = self.resolved.get(&(value, var)) {
            return poly.clone();
        }
        let sort = self.vars[var].sort;
        let poly = match &self.values[value] {
            Value::Known(poly) => poly.clone(),
            Value::Fresh(definition, state) => {
                if let Some(state) = state
                    && self.is_in_memory(var)
                {
                    self.links
                        .insert(self.symbols.len() as Var, Link::Cell(state.clone()));
                }
                self.symbol(definition.clone(), sort, Some(var))
            }
            Value::Merged(join, arms) => {
                let (join, arms) = (*join, arms.clone());
                let values: Rc<[Poly]> =
                    arms.into_iter().map(|arm| self.resolve(arm, var)).collect();
                let first = self.plain(&values[0]);
                if values[1..].iter().all(|other| *other == values[0]) {
                    values[0].clone()
                } else if let Some(shared) = self.shared_alias(&values, &first) {
                    shared
                } else {
                    self.symbol(Definition::Choice(join, values), sort, Some(var))
                }
            }
            Value::Kept(before) => {
                let before = self.resolve(*before, var);
                match sort == Sort::Base || self.is_own_symbol(&before, var) {
                    true => before,
                    false => self.symbol(
                        Definition::Alias {
                            plain: self.plain(&before),
                            value: before,
                        },
                        sort,
                        Some(var),
                    ),
                }
            }
        };
        self.resolved.insert((value, var), poly.clone());
        poly
    }

    /// One of the values, if they differ only by the alias that a loop on some arm gave it.
    fn shared_alias(&self, values: &[Poly], first: &Poly) -> Option<Poly> {
        let same = values[1..].iter().all(|other| self.plain(other) == *first);
        if same {
            values.iter().min().cloned()
        } else {
            None
        }
    }

    fn is_own_symbol(&self, value: &Poly, var: Var) -> bool {
        value.as_var().is_some_and(|symbol| {
            use Definition::*;
            let Symbol {
                definition, origin, ..
            } = &self.symbols[symbol as usize];
            *origin == Some(var)
                && matches!(
                    definition,
                    Start | Uninitialised | Unknown(_) | Head(_) | Alias { .. }
                )
        })
    }
}
