//! The part of a loop on which its end depends: the variables that reach its exit conditions.

use super::limits::{MAX_CHANGING, MAX_POINTS, MAX_STEADY};
use crate::algebra::{Poly, Var};
use crate::infer::contents::naming::Namer;
use crate::infer::flow::{Definition, Flow, Kind, PointId, Site};
use crate::infer::prover::Prover;
use crate::infer::vocabulary::Vocabulary;
use crate::ir::{Elements, Formula, Sort};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

/// A term of which a ranking function may be made.
#[derive(Clone, Debug)]
pub struct Coordinate {
    /// How a clause writes it.
    pub name: Var,
    /// Its values over symbols when an iteration starts and ends.
    pub before: Poly,
    pub after: Poly,
    pub changes: bool,
}

#[derive(Debug, Default)]
pub struct Slice {
    /// Those nearest to the exit conditions come first.
    pub coordinates: Vec<Coordinate>,
    /// The symbols from which the coordinates are computed.
    pub followed: FxHashSet<Var>,
    /// The joins whose arms give a value to a symbol that matters.
    pub deciding_joins: FxHashSet<PointId>,
    /// Whether a limit left something out.
    pub is_cut_short: bool,
}

/// How a symbol was reached.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Use {
    /// Only a condition tests it.
    Tested,
    /// A coordinate is computed from it.
    Computed,
}

struct Slicer<'s, 'f> {
    prover: &'s mut Prover,
    vocabulary: &'s Vocabulary<'f>,
    back: &'s Site,
    slice: Slice,
    waiting: VecDeque<(Var, Use)>,
    seen: FxHashSet<(Var, Use)>,
    /// The symbols of each contract and each inner invariant in the body.
    stated: Vec<Vec<Var>>,
}

impl Slice {
    pub fn of(prover: &mut Prover, vocabulary: &Vocabulary<'_>, back: &Site) -> Self {
        let head = vocabulary.sites.head.point;
        if back.point - head > MAX_POINTS {
            return Self {
                is_cut_short: true,
                ..Self::default()
            };
        }
        let mut stated = Vec::new();
        for point in head.through(back.point).skip(1) {
            if !matches!(prover.flow.points[point].kind, Kind::Condition(..)) {
                let facts = prover.facts_at(point).flat_map(Formula::conjuncts);
                stated.extend(facts.map(symbols_of));
            }
        }
        let mut slicer = Slicer {
            prover,
            vocabulary,
            back,
            slice: Self::default(),
            waiting: VecDeque::new(),
            seen: FxHashSet::default(),
            stated,
        };
        slicer.note_conditions(back.point, head);
        slicer.close();
        slicer.note_limits_in_invariants();
        slicer.close();
        slicer.slice
    }

    /// Whether a symbol's value comes from outside the slice, so that a test of it says nothing.
    pub fn is_opaque(&self, flow: &Flow, symbol: Var) -> bool {
        !self.followed.contains(&symbol)
            && !matches!(flow.definition(symbol), Definition::Choice(join, _) if self.deciding_joins.contains(join))
    }

    /// A linear form over the coordinates' indices as a clause writes it.
    pub fn named(&self, form: &Poly) -> Poly {
        form.renamed(|index| self.coordinates[index as usize].name)
    }

    /// A polynomial over the symbols at the loop's head as a form over the coordinates' indices.
    pub fn as_form(&self, value: &Poly) -> Option<Poly> {
        let mut rest = value.clone();
        let mut form = Poly::zero();
        for (index, coordinate) in self.coordinates.iter().enumerate() {
            let Some((monomial, size)) = coordinate.before.terms().last() else {
                continue;
            };
            if !monomial.is_one() {
                let factor = &rest.coefficient(monomial) / size;
                rest = &rest - &coordinate.before.scaled(&factor);
                form = &form + &Poly::var(index as Var).scaled(&factor);
            }
        }
        Some(form.plus(rest.as_constant()?))
    }
}

impl Slicer<'_, '_> {
    /// Notes the conditions between two points, and those on which a branch between them leaves.
    fn note_conditions(&mut self, from: PointId, stop: PointId) {
        let mut points: Vec<PointId> = self.prover.flow.chain(from, stop).collect();
        points.reverse();
        for point in points {
            match &self.prover.flow.points[point].kind {
                Kind::Condition(condition, _) => {
                    let tested = symbols_of(condition).into_iter();
                    self.waiting
                        .extend(tested.map(|symbol| (symbol, Use::Tested)));
                }
                Kind::Join {
                    is_exhaustive: false,
                    ..
                } => self.note_arms(point),
                _ => {}
            }
        }
    }

    fn note_arms(&mut self, join: PointId) {
        let parent = self.prover.flow.points[join].parent;
        for arm in self.prover.flow.arms(join).to_vec() {
            self.note_conditions(arm, parent);
        }
    }

    /// A proved bound such as `i <= strlen(s)` may name the limit that no condition does.
    fn note_limits_in_invariants(&mut self) {
        for invariant in self.prover.facts_at(self.vocabulary.sites.head.point) {
            let symbols = symbols_of(invariant);
            if matches!(invariant, Formula::Atom(_))
                && symbols
                    .iter()
                    .any(|symbol| self.slice.followed.contains(symbol))
            {
                for symbol in symbols {
                    if !matches!(self.prover.flow.definition(symbol), Definition::Head(id) if *id == self.vocabulary.id)
                    {
                        self.waiting.push_back((symbol, Use::Tested));
                    }
                }
            }
        }
    }

    fn close(&mut self) {
        let mut derived = Vec::new();
        while let Some((symbol, usage)) = self.waiting.pop_front() {
            if !self.seen.insert((symbol, usage)) || self.add_coordinate(symbol) {
                continue;
            }
            let definition = self.prover.flow.definition(symbol).clone();
            let operands = operands(&definition);
            self.waiting
                .extend(operands.iter().map(|&operand| (operand, usage)));
            match definition {
                Definition::Choice(join, values) if join > self.vocabulary.sites.head.point => {
                    let options = values.iter().flat_map(Poly::occurrences);
                    self.waiting.extend(options.map(|option| (option, usage)));
                    if self.slice.deciding_joins.insert(join) {
                        self.note_arms(join);
                    }
                }
                _ if usage == Use::Computed => self.follow(symbol),
                _ if !operands.is_empty() => derived.push((symbol, operands)),
                // A callee's contract may tie the result that is tested to the loop's variables.
                _ if self.stated.iter().any(|fact| {
                    fact.contains(&symbol) && fact.iter().any(|&other| other != symbol)
                }) =>
                {
                    self.follow(symbol)
                }
                _ => {}
            }
        }
        // What a condition computes from followed symbols alone is followed too.
        derived.sort_unstable();
        for (symbol, operands) in derived {
            if !operands
                .iter()
                .any(|&operand| self.slice.is_opaque(&self.prover.flow, operand))
            {
                self.slice.followed.insert(symbol);
            }
        }
    }

    fn follow(&mut self, symbol: Var) {
        self.slice.followed.insert(symbol);
        for fact in &self.stated {
            if fact.contains(&symbol) {
                self.waiting
                    .extend(fact.iter().map(|&other| (other, Use::Computed)));
            }
        }
    }

    /// Tells whether the symbol is the value of a term at the loop's head.
    fn add_coordinate(&mut self, symbol: Var) -> bool {
        let Some(name) = self.name_of(symbol) else {
            return false;
        };
        let (flow, coordinates) = (&mut self.prover.flow, &mut self.slice.coordinates);
        let changes = self.vocabulary.varies(&flow.vars, name);
        let before = flow.plain(&Poly::var(symbol));
        if before.is_constant() {
            self.slice.followed.insert(symbol);
            return true;
        }
        if coordinates.iter().any(|known| known.name == name) {
            return true;
        }
        let alike = coordinates.iter().filter(|known| known.changes == changes);
        if alike.count() == if changes { MAX_CHANGING } else { MAX_STEADY } {
            self.slice.is_cut_short = true;
            return false;
        }
        let mut after = before.clone();
        if changes {
            after = flow.read(&self.back.state, name);
            self.waiting
                .extend(after.occurrences().map(|source| (source, Use::Computed)));
        }
        self.slice
            .followed
            .extend(before.occurrences().chain([symbol]));
        coordinates.push(Coordinate {
            name,
            before,
            after,
            changes,
        });
        true
    }

    /// The variable that holds a symbol at the head, or the unchanged read or application that it is.
    fn name_of(&mut self, symbol: Var) -> Option<Var> {
        let flow = &mut self.prover.flow;
        let is_ordered = matches!(
            flow.symbols[symbol as usize].sort,
            Sort::Integer(_) | Sort::Offset(Elements::Scalars)
        );
        if !is_ordered {
            return None;
        }
        if let Some(var) = self.vocabulary.holder(flow, symbol) {
            return Some(var);
        }
        if !self.vocabulary.is_framed || !matches!(flow.definition(symbol), Definition::Compound(_))
        {
            return None;
        }
        let value = Poly::var(symbol);
        let name = Namer::new(flow, self.vocabulary, &FxHashMap::default()).term(&value)?;
        let var = name.as_var()?;
        let is_steady =
            self.vocabulary.can_state(&flow.vars, var) && !self.vocabulary.varies(&flow.vars, var);
        (is_steady && self.vocabulary.value(flow, &name) == Some(value)).then_some(var)
    }
}

pub fn symbols_of(formula: &Formula) -> Vec<Var> {
    let mut symbols = Vec::new();
    formula.for_each_atom(&mut |atom| symbols.extend(atom.poly.occurrences()));
    symbols
}

/// The symbols from which arithmetic computes a symbol.
pub fn operands(definition: &Definition) -> Vec<Var> {
    match definition {
        Definition::Alias { value, .. }
        | Definition::Wrap(value, _)
        | Definition::Slack(value)
        | Definition::Bits { meaning: value, .. } => value.occurrences().collect(),
        Definition::Quotient {
            dividend, divisor, ..
        } => dividend
            .occurrences()
            .chain(divisor.occurrences())
            .collect(),
        _ => Vec::new(),
    }
}
