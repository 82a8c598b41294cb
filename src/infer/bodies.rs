//! A loop as the paper sees it: a choice of bodies, each a simultaneous polynomial assignment.
//!
//! The bodies only guide the search for clauses, so they may be optimistic or incomplete.

use super::flow::{Definition, Flow, Kind, PointId};
use super::prover::{BIT_MEANING, Effort, Path, Prover};
use super::vocabulary::{UNNAMED, Vocabulary};
use crate::algebra::modular::Stream;
use crate::algebra::{Poly, Var};
use crate::ir::{Atom, Formula, Relation};
use rustc_hash::FxHashMap;

/// With more paths than this, a sample of them stands for all.
const MAX_PATHS: usize = 32;
const SAMPLED_PATHS: usize = 16;
/// The facts of one path that are looked at.
const MAX_FACTS: usize = 24;

/// How to read the operations that are not polynomial.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reading {
    /// Ask the prover which paths are dead, which bounds are met and which divisions are exact.
    pub refines: bool,
    /// Follow only the values that are proved not to wrap.
    pub checks_wraps: bool,
    /// Pretend, to learn what `--assume` would gain.
    pub exact_division: bool,
}

/// Polynomials are over the loop's variables at its head, and over unknowns from [`UNNAMED`] up.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Body {
    /// The new value of each of [`Vocabulary::changing`].
    pub values: Vec<Poly>,
    /// What is zero on this path.
    pub equations: Vec<Poly>,
    /// The conditions of the path that a clause could state.
    pub guards: Vec<Atom>,
}

#[derive(Clone, Debug, Default)]
pub struct Bodies {
    pub all: Vec<Body>,
    /// If `all` is only a sample: values that cover every path, but only for linear forms.
    pub linear_summary: Option<Vec<Poly>>,
    pub is_sample: bool,
    pub has_wrap: bool,
    pub has_division: bool,
    /// The variables that some path sets to a remainder, each with the divisor.
    pub moduli: Vec<(Var, Poly)>,
    /// The unknowns that are masked values, each with its mask.
    masks: Vec<(Var, i128)>,
}

struct Walker<'w, 'f> {
    prover: &'w mut Prover,
    words: &'w Vocabulary<'f>,
    reading: Reading,
    known_reads: &'w FxHashMap<Var, Poly>,
    result: Bodies,
    safe_wraps: FxHashMap<Var, bool>,
    /// The arm to take at each join in the order met, or `None` to draw them.
    plan: Option<Vec<usize>>,
    stream: Stream,
    path: Path,
    arm_at: FxHashMap<PointId, usize>,
    expanded: FxHashMap<Var, Poly>,
}

impl Bodies {
    pub fn mask_of(&self, unknown: Var) -> Option<i128> {
        Some(self.masks.iter().find(|pair| pair.0 == unknown)?.1)
    }

    /// `known_reads` holds the values that are proved for some reads from memory.
    pub fn of(
        prover: &mut Prover,
        words: &Vocabulary<'_>,
        reading: Reading,
        known_reads: &FxHashMap<Var, Poly>,
    ) -> Self {
        let Some(back) = &words.sites.back else {
            return Self::default();
        };
        let finals: Vec<Poly> = words
            .changing
            .iter()
            .map(|&var| prover.flow.read(&back.state, var))
            .collect();
        let (safe_wraps, arm_at, expanded) = Default::default();
        let mut walker = Walker {
            prover,
            words,
            reading,
            known_reads,
            result: Self::default(),
            safe_wraps,
            plan: Some(Vec::new()),
            stream: Stream::default(),
            path: Vec::new(),
            arm_at,
            expanded,
        };
        let shared = walker.facts(back.point, words.sites.head.point);
        let mut paths = Vec::new();
        while walker.plan.is_some() {
            paths.push(walker.walk(&finals, &shared));
            walker.advance();
            if walker.path.len() >= MAX_PATHS || (paths.len() == MAX_PATHS && walker.plan.is_some())
            {
                walker.plan = None;
                walker.result.is_sample = true;
                paths = (0..SAMPLED_PATHS)
                    .map(|_| walker.walk(&finals, &shared))
                    .collect();
                walker.result.linear_summary = walker.linear_summary(&finals);
            }
        }
        let has_choice = paths.len() > 1;
        let mut general: Vec<Vec<Poly>> = Vec::new();
        for mut walk in paths {
            // A path adds nothing to one with the same values and no equation.
            if reading.refines && general.contains(&walk.values) {
                continue;
            }
            let refines = reading.refines && !walker.result.is_sample;
            if refines
                && has_choice
                && walker
                    .prover
                    .prove_on(back.point, &walk.path, &Formula::FALSE)
                    .is_some()
            {
                continue;
            }
            if refines || reading.exact_division {
                walker.refine(back.point, &mut walk);
            }
            general.extend(
                walk.facts
                    .iter()
                    .all(|fact| fact.0.relation != Relation::Zero)
                    .then(|| walk.values.clone()),
            );
            let body = walker.finish(walk);
            if !walker.result.all.contains(&body) {
                walker.result.all.push(body);
            }
        }
        walker.result
    }
}

/// One path, over symbols.
struct Walk {
    path: Path,
    values: Vec<Poly>,
    /// Each with whether it is a branch's condition.
    facts: Vec<(Atom, bool)>,
    /// The remainder and the divisor of each division that the values use.
    divisions: Vec<(Poly, Poly)>,
}

impl Walker<'_, '_> {
    fn facts(&self, from: PointId, stop: PointId) -> Vec<(Atom, bool)> {
        let at_point = |point: PointId| {
            let is_guard = matches!(self.prover.flow.points[point].kind, Kind::Condition(..));
            self.prover
                .facts_at(point)
                .flat_map(Formula::conjuncts)
                .filter_map(move |fact| match fact {
                    Formula::Atom(atom) if is_guard || atom.relation == Relation::Zero => {
                        Some((atom.clone(), is_guard))
                    }
                    _ => None,
                })
        };
        let mut points: Vec<PointId> = self.prover.flow.chain(from, stop).collect();
        points.reverse();
        points
            .into_iter()
            .flat_map(at_point)
            .take(MAX_FACTS)
            .collect()
    }

    fn walk(&mut self, finals: &[Poly], shared: &[(Atom, bool)]) -> Walk {
        self.path.clear();
        self.arm_at.clear();
        self.expanded.clear();
        let values: Vec<Poly> = finals.iter().map(|value| self.expand(value)).collect();
        let (mut facts, mut waiting, mut next) = (Vec::new(), shared.to_vec(), 0);
        while facts.len() < MAX_FACTS {
            for (atom, is_guard) in waiting {
                facts.push((Atom::new(self.expand(&atom.poly), atom.relation), is_guard));
            }
            let Some(&(join, arm)) = self.path.get(next) else {
                break;
            };
            waiting = self.facts(
                self.prover.flow.arms(join)[arm],
                self.prover.flow.points[join].parent,
            );
            next += 1;
        }
        let mut symbols: Vec<Var> = values.iter().flat_map(Poly::occurrences).collect();
        symbols.sort_unstable();
        symbols.dedup();
        let mut divisions = Vec::new();
        for symbol in symbols {
            if let Definition::Quotient {
                dividend, divisor, ..
            } = self.prover.flow.definition(symbol).clone()
            {
                let (dividend, divisor) =
                    (self.expand(&dividend), self.prover.flow.plain(&divisor));
                divisions.extend(
                    divisor
                        .checked_mul(&Poly::var(symbol))
                        .map(|multiple| (&dividend - &multiple, divisor)),
                );
            }
        }
        self.result.has_division |= !divisions.is_empty();
        Walk {
            path: self.path.clone(),
            values,
            facts,
            divisions,
        }
    }

    /// Moves to the next path, as an odometer does.
    fn advance(&mut self) {
        let has_more =
            |&(join, arm): &(PointId, usize)| arm + 1 < self.prover.flow.arms(join).len();
        self.plan = self.path.iter().rposition(has_more).map(|last| {
            let mut plan: Vec<usize> = self.path[..=last].iter().map(|choice| choice.1).collect();
            plan[last] += 1;
            plan
        });
    }

    fn expand(&mut self, poly: &Poly) -> Poly {
        const MAX_TERMS: usize = 400;
        self.prover.spend(poly.terms().len());
        let expanded = poly.translate(|symbol| {
            if let Some(known) = self.expanded.get(&symbol) {
                return Some(known.clone());
            }
            let meaning = match self.prover.flow.definition(symbol) {
                Definition::Choice(join, values) if *join > self.words.sites.head.point => {
                    let (join, values) = (*join, values.clone());
                    Some(values[self.choose(join, values.len())].clone())
                }
                _ => self.meaning(symbol),
            };
            let Some(meaning) = meaning else {
                return Some(Poly::var(symbol));
            };
            // A read may be known to equal another that is known to equal it.
            self.expanded.insert(symbol, Poly::var(symbol));
            let value = self.expand(&meaning);
            self.expanded.insert(symbol, value.clone());
            Some(value)
        });
        expanded
            .filter(|value| value.terms().len() <= MAX_TERMS)
            .unwrap_or_else(|| poly.clone())
    }

    fn choose(&mut self, join: PointId, arms: usize) -> usize {
        *self.arm_at.entry(join).or_insert_with(|| {
            let arm = match &self.plan {
                Some(plan) => plan.get(self.path.len()).copied().unwrap_or(0),
                None => self.stream.below(arms as u64) as usize,
            };
            self.path.push((join, arm));
            arm
        })
    }

    /// What a symbol that is computed in the loop is taken to equal.
    fn meaning(&mut self, symbol: Var) -> Option<Poly> {
        let is_held = self.words.holder(&mut self.prover.flow, symbol).is_some();
        match self.prover.flow.definition(symbol) {
            Definition::Compound(_) => self.known_reads.get(&symbol).cloned(),
            Definition::Alias { value, .. } if !is_held => Some(value.clone()),
            Definition::Bits { meaning, .. } if self.prover.is_active(BIT_MEANING) => {
                Some(meaning.clone())
            }
            Definition::Wrap(value, point) if *point >= self.words.sites.head.point => {
                let (value, point) = (value.clone(), *point);
                self.result.has_wrap = true;
                let is_safe = || {
                    self.prover.holds(
                        point,
                        &Formula::zero(&value - &Poly::var(symbol)),
                        Effort::Algebraic,
                    )
                };
                (!self.reading.checks_wraps
                    || *self.safe_wraps.entry(symbol).or_insert_with(is_safe))
                .then_some(value)
            }
            _ => None,
        }
    }

    /// Adds the equations that follow from inequalities.
    fn refine(&mut self, back: PointId, walk: &mut Walk) {
        let mut guesses = Vec::new();
        for (remainder, divisor) in &walk.divisions {
            let values: &[i32] = if divisor.as_integer() == Some(2) {
                &[0, 1, -1]
            } else {
                &[0]
            };
            guesses.extend(
                values
                    .iter()
                    .filter(|&&value| value == 0 || !self.reading.exact_division)
                    .map(|&value| remainder.plus(-value)),
            );
        }
        let flow = &self.prover.flow;
        let is_stepped = |symbol: Var| walk.values.iter().any(|value| value.mentions(symbol));
        let may_be_met = |symbol: Var| match flow.definition(symbol) {
            Definition::Head(id) if *id != self.words.id => true,
            Definition::Head(_) => {
                flow.symbols[symbol as usize]
                    .origin
                    .is_some_and(|var| self.words.effects.changes(var))
                    && !is_stepped(symbol)
            }
            _ => false,
        };
        let bounds = walk.facts.iter().filter(|(atom, _)| {
            atom.relation == Relation::NonNegative && !self.reading.exact_division
        });
        guesses.extend(
            bounds
                .map(|fact| fact.0.poly.clone())
                .filter(|poly| poly.occurrences().any(may_be_met)),
        );
        for guess in guesses.into_iter().take(MAX_FACTS) {
            let atom = Atom::new(guess, Relation::Zero);
            if self.reading.exact_division
                || self
                    .prover
                    .prove_on(back, &walk.path, &atom.clone().into())
                    .is_some()
            {
                walk.facts.push((atom, false));
            }
        }
    }

    fn note_moduli(&mut self, walk: &Walk) {
        for (&var, value) in self.words.changing.iter().zip(&walk.values) {
            let flow = &mut self.prover.flow;
            for symbol in value.occurrences() {
                if let Definition::Bits {
                    mask: Some(mask), ..
                } = flow.definition(symbol)
                    && let Some(mask) = mask.as_integer()
                    && self.result.mask_of(UNNAMED + symbol).is_none()
                {
                    self.result.masks.push((UNNAMED + symbol, mask));
                }
            }
            let modulus = match value.as_var().map(|symbol| flow.definition(symbol)) {
                Some(Definition::Bits {
                    mask: Some(mask), ..
                }) => Some(mask.plus(1)),
                _ => {
                    let is_value = |division: &&(Poly, Poly)| division.0 == flow.plain(value);
                    walk.divisions
                        .iter()
                        .find(is_value)
                        .map(|division| division.1.clone())
                }
            };
            if let Some(modulus) = modulus.and_then(|modulus| self.words.name(flow, &modulus))
                && !self.result.moduli.contains(&(var, modulus.clone()))
            {
                self.result.moduli.push((var, modulus));
            }
        }
    }

    fn finish(&mut self, walk: Walk) -> Body {
        self.note_moduli(&walk);
        let equations = walk
            .facts
            .iter()
            .filter(|fact| fact.0.relation == Relation::Zero);
        let equations = equations
            .map(|fact| self.over_variables(&fact.0.poly))
            .collect();
        let mut guards = Vec::new();
        for (atom, _) in walk.facts.iter().filter(|fact| fact.1) {
            if let Some(poly) = self.name_on_path(&atom.poly, &walk.path) {
                let named = Atom::new(poly, atom.relation);
                if named.truth().is_none() {
                    guards.push(named);
                }
            }
        }
        Body {
            values: walk
                .values
                .iter()
                .map(|value| self.over_variables(value))
                .collect(),
            equations,
            guards,
        }
    }

    /// How a clause would write a value, even if it divides what a branch of the path has chosen.
    fn name_on_path(&mut self, value: &Poly, path: &Path) -> Option<Poly> {
        let flow = &mut self.prover.flow;
        if let Some(named) = self.words.name(flow, value) {
            return Some(named);
        }
        let divides = |symbol: Var| matches!(flow.definition(symbol), Definition::Quotient { .. });
        if !value.occurrences().any(divides) {
            return None;
        }
        let chosen = |flow: &mut Flow, symbol: Var| match flow.definition(symbol) {
            Definition::Choice(join, values) => {
                Some(values[path.iter().find(|choice| choice.0 == *join)?.1].clone())
            }
            _ => None,
        };
        let on_path = flow.rebuild(value, &mut { MAX_FACTS }, &chosen)?;
        self.words.name(flow, &on_path)
    }

    fn over_variables(&mut self, poly: &Poly) -> Poly {
        let flow = &mut self.prover.flow;
        let named = poly.translate(|symbol| match self.words.holder(flow, symbol) {
            Some(var) => Some(
                self.words
                    .known_value(flow, var)
                    .unwrap_or_else(|| Poly::var(var)),
            ),
            None => Some(Poly::var(UNNAMED + symbol)),
        });
        named.unwrap_or_else(|| poly.renamed(|symbol| UNNAMED + symbol))
    }

    /// Each value on the path of first arms, plus an unknown multiple of what each other arm
    /// changes. A linear form is kept by this one body only if it is kept by every path.
    fn linear_summary(&mut self, finals: &[Poly]) -> Option<Vec<Poly>> {
        let head = self.words.sites.head.point;
        let mut tags: FxHashMap<(Option<Var>, PointId, usize), Var> = FxHashMap::default();
        let first_tag = UNNAMED + UNNAMED / 2;
        let mut fuel = 16 * (self.prover.flow.symbols.len() + finals.len());
        let mut summarise = |value: &Poly| {
            let (mut terms, mut waiting) = (Vec::new(), vec![(None, value.clone())]);
            while let Some((tag, poly)) = waiting.pop() {
                fuel = fuel.checked_sub(1)?;
                let opened = poly.translate(|symbol| {
                    Some(self.meaning(symbol).unwrap_or_else(|| Poly::var(symbol)))
                })?;
                if opened != poly {
                    waiting.push((tag, opened));
                } else if let Some(join) = self.prover.flow.last_join(&poly, head) {
                    let first = self.prover.flow.through_arm(&poly, join, 0)?;
                    for arm in 1..self.prover.flow.arms(join).len() {
                        let next = first_tag + tags.len() as Var;
                        let change = &self.prover.flow.through_arm(&poly, join, arm)? - &first;
                        waiting.push((Some(*tags.entry((tag, join, arm)).or_insert(next)), change));
                    }
                    waiting.push((tag, first));
                } else {
                    let scale = tag.map_or(Poly::constant(1), Poly::var);
                    terms
                        .extend_from_slice(self.over_variables(&poly).checked_mul(&scale)?.terms());
                }
            }
            (tags.len() < UNNAMED as usize / 4).then(|| Poly::from_terms(terms))
        };
        finals.iter().map(&mut summarise).collect()
    }
}
