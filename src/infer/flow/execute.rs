//! The one pass over a function's statements that builds its [`Flow`].

use super::effects::loses_its_name;
use super::{
    Definition, Effects, Flow, Goal, INITIAL, Kind, Link, LoopSites, Point, PointId, START, Site,
    State, Value, ValueId, Version, VersionId,
};
use crate::algebra::{Poly, Var};
use crate::ir::{
    Access, Area, Atom, Block, Cause, Content, Formula, Function, GoalKind, Label, LoopId,
    Operation, Part, Rounding, Scalar, Sort, Stmt, Storage, Store,
};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A larger value becomes unknown.
const MAX_TERMS: usize = 200;
const MAX_DEGREE: u32 = 24;
const MAX_COEFFICIENT_BITS: u64 = 512;

/// With more variables than this, a scalar that a store may have changed is not tied to memory.
const MAX_LINKED_SLOTS: usize = 400;

struct Executor<'f> {
    function: &'f Function,
    effects: &'f Effects,
    is_framed: &'f [bool],
    real_floats: bool,
    flow: Flow,
    /// `None` where control cannot be.
    here: Option<Site>,
    waiting: FxHashMap<Label, Vec<Site>>,
    open_loops: Vec<LoopId>,
    slot_count: usize,
    last_store: Option<usize>,
    /// What the variables hold that the last store made unknown.
    last_overwrite: Option<ValueId>,
    line: usize,
}

impl Flow {
    /// `is_framed` tells which loops will have a `loop assigns`.
    pub fn of(
        function: &Function,
        effects: &Effects,
        is_framed: &[bool],
        real_floats: bool,
    ) -> Self {
        let mut flow = Self {
            vars: function.vars.clone(),
            objects: function.objects.clone(),
            dependencies: super::definitions::Dependencies::of_all(&function.logic, &function.vars),
            logic: Rc::new(function.logic.clone()),
            loops: vec![None; function.loops.len()],
            ..Self::default()
        };
        let mut slot_count = 0;
        for var in function.vars.ids() {
            flow.slots.push(slot_count as u32);
            let has_slot = matches!(
                function.vars[var].storage,
                Storage::Cell(..) | Storage::Address(_) | Storage::Merged
            );
            slot_count += usize::from(has_slot);
        }
        flow.memory.add(Version::Initial);
        flow.start = State {
            slots: Rc::new(vec![START; slot_count]),
            memory: INITIAL,
        };
        flow.values
            .push(Value::Fresh(Definition::Start, Some(flow.start.clone())));
        flow.points.push(Point {
            parent: 0,
            kind: Kind::Start,
            depth: 0,
            share: 1.0,
        });
        let here = Some(Site {
            point: 0,
            state: flow.start.clone(),
        });
        let (waiting, open_loops) = (FxHashMap::default(), Vec::new());
        let mut executor = Executor {
            function,
            effects,
            is_framed,
            real_floats,
            flow,
            here,
            waiting,
            open_loops,
            slot_count,
            last_store: None,
            last_overwrite: None,
            line: 0,
        };
        for (at, statement) in function.body.iter().enumerate() {
            executor.statement(at, statement);
        }
        executor.flow
    }
}

impl Executor<'_> {
    fn statement(&mut self, at: usize, statement: &Stmt) {
        match statement {
            Stmt::Label(label) => {
                let mut arms = self.waiting.remove(label).unwrap_or_default();
                arms.extend(self.here.take());
                self.here = if arms.len() > 1 {
                    Some(self.join(&arms))
                } else {
                    arms.pop()
                };
            }
            Stmt::Reentry(cause) => {
                let head = self
                    .open_loops
                    .iter()
                    .rev()
                    .find_map(|&id| self.flow.loops[id].as_ref());
                let point = self.point(
                    head.map_or(0, |sites| sites.head.point),
                    Kind::Contract(Formula::TRUE),
                );
                let lost = self.value(Value::Fresh(Definition::Unknown(cause.clone()), None));
                let memory = self.flow.memory.add(Version::Initial);
                let state = State {
                    slots: Rc::new(vec![lost; self.slot_count]),
                    memory,
                };
                self.here = Some(Site { point, state });
            }
            Stmt::LoopStart(id) => {
                self.open_loops.push(*id);
                self.here = self.here.take().map(|entry| self.enter_loop(*id, entry));
            }
            Stmt::LoopEnd(id) => {
                self.open_loops.pop();
                let back = self.here.take();
                if let Some(sites) = &mut self.flow.loops[*id] {
                    sites.back = back;
                }
            }
            _ => {
                self.here = self
                    .here
                    .take()
                    .and_then(|site| self.step(at, statement, site))
            }
        }
    }

    fn step(&mut self, at: usize, statement: &Stmt, mut site: Site) -> Option<Site> {
        match statement {
            Stmt::Assign(var, operation) => {
                self.assign(&mut site, *var, operation);
                if self.flow.vars.is_pointer(*var)
                    && self.last_store.is_some_and(|store| at == store + 2)
                {
                    self.relink(&site.state);
                }
            }
            Stmt::Store(store) => {
                (self.last_store, self.line) = (Some(at), store.line);
                self.note_store(at, store, &site);
                if store.is_in_memory(&self.function.objects) {
                    site.state.memory = self.store(store, &site);
                }
                self.overwrite(
                    at,
                    &mut site.state,
                    Definition::Unknown(self.cause("aliasing", "the store")),
                );
            }
            &Stmt::Declare(object) => {
                site.state.memory = self.flow.memory.add(Version::Declare {
                    before: site.state.memory,
                    object,
                });
                self.overwrite(at, &mut site.state, Definition::Uninitialised);
            }
            Stmt::Unlisted(_) => {
                site.state.memory = self.flow.memory.add(Version::ForgetAllocated {
                    before: site.state.memory,
                });
            }
            Stmt::Save(id) => {
                self.flow.saved.insert(*id, site.state.clone());
            }
            Stmt::Link(value, term) => self.link(value, term, &site.state),
            Stmt::Forget(cause) => {
                site.state.memory = self.flow.memory.add(Version::Forget {
                    before: site.state.memory,
                });
                self.overwrite(at, &mut site.state, Definition::Unknown(cause.clone()))
            }
            Stmt::Branch {
                condition,
                target,
                line,
            } => return self.branch(site, condition.as_ref(), *target, *line),
            Stmt::Jump(target) => {
                self.waiting.entry(*target).or_default().push(site);
                return None;
            }
            Stmt::Stop => return None,
            Stmt::Return(result) => {
                let value = result
                    .as_ref()
                    .and_then(|it| self.flow.evaluate(it, &site.state, None));
                self.flow.returns.push((site.clone(), value));
            }
            Stmt::Assume(formula) => {
                let formula = self
                    .flow
                    .evaluate_formula(formula, &site.state, None)
                    .unwrap_or(Formula::TRUE);
                let formula = Formula::all(
                    formula
                        .conjuncts()
                        .iter()
                        .map(|part| self.flow.spelt_out(part)),
                );
                // The prover takes in each separation only when it needs that one.
                let is_separation =
                    |part: &Formula| part.mentions(|symbol| self.flow.is_about_memory(symbol));
                let (alone, rest): (Vec<Formula>, Vec<Formula>) =
                    formula.conjuncts().iter().cloned().partition(is_separation);
                for part in alone.into_iter().chain([Formula::all(rest)]) {
                    site.point = self.point(site.point, Kind::Contract(part));
                }
            }
            Stmt::Goal(id, written) => {
                if let Some(formula) = self.flow.evaluate_formula(written, &site.state, None) {
                    let inlined = if self.flow.is_arithmetic(&formula) {
                        formula.clone()
                    } else {
                        self.flow.inlined(&formula, false)
                    };
                    let formula = if self.flow.is_arithmetic(&inlined) {
                        inlined
                    } else {
                        formula
                    };
                    let (point, mut granted_at) = (site.point, None);
                    let is_assertion = self.function.goals[*id].kind == GoalKind::Assertion;
                    if is_assertion && !self.flow.is_arithmetic(&formula) {
                        site.point = self.point(point, Kind::Contract(Formula::TRUE));
                        granted_at = Some(site.point);
                    }
                    self.flow.goals.push(Goal {
                        id: *id,
                        point,
                        written: written.clone(),
                        granted_at,
                        formula,
                    });
                }
            }
            Stmt::Anchor(anchor) => {
                let offered = self.function.assumptions.iter().enumerate();
                for (index, assumption) in
                    offered.filter(|(_, assumption)| assumption.anchor == *anchor)
                {
                    if let Some(formula) =
                        self.flow
                            .evaluate_formula(&assumption.formula, &site.state, None)
                    {
                        site.point = self.point(site.point, Kind::Assumption(formula, index));
                    }
                }
            }
            _ => {}
        }
        Some(site)
    }

    /// The memory after a store. If its place cannot be worked out, all of its area is lost.
    fn store(&mut self, store: &Store, site: &Site) -> VersionId {
        let (state, point, before) = (&site.state, site.point, site.state.memory);
        let Some(target) = self.flow.evaluate_access(&store.access(), state, None) else {
            let block = match store.area().object {
                Some(object) => Block::Named(object),
                None => Block::Pointee(self.oversized(Sort::Base)),
            };
            let target = Access {
                block,
                steps: Vec::new(),
                content: Content::Unknown,
            };
            return self.flow.memory.add(Version::Store {
                before,
                point,
                target,
                value: None,
            });
        };
        let value = store.value.as_ref().and_then(|stored| {
            let base = stored
                .base
                .as_ref()
                .and_then(|base| self.flow.evaluate(base, state, None));
            Some(Scalar {
                value: self.flow.evaluate(&stored.value, state, None)?,
                base,
            })
        });
        self.flow.memory.add(Version::Store {
            before,
            point,
            target,
            value,
        })
    }

    fn link(&mut self, value: &Poly, term: &Poly, state: &State) {
        let symbol = self
            .flow
            .evaluate(value, state, None)
            .and_then(|value| value.as_var());
        if let (Some(symbol), Some(term)) = (symbol, self.flow.evaluate(term, state, None)) {
            self.flow.links.entry(symbol).or_insert(Link::Value(term));
        }
    }

    fn note_store(&mut self, at: usize, store: &Store, site: &Site) {
        if self.effects.hopeful_stores.contains(&at) {
            let formula = self
                .flow
                .evaluate_formula(&store.confinement, &site.state, None);
            self.flow
                .confinements
                .push((at, site.point, formula.unwrap_or(Formula::FALSE)));
        }
        if !self.open_loops.is_empty() || self.function.contract_scope.is_some() {
            let location = store.location.map_polys(|poly| {
                let value = self.flow.evaluate(poly, &site.state, None);
                value.unwrap_or_else(|| self.oversized(Sort::Integer(None)))
            });
            self.flow.stores.insert(at, (site.point, location));
        }
    }

    fn assign(&mut self, site: &mut Site, var: Var, operation: &Operation) {
        let sort = self.flow.vars[var].sort;
        let is_small = |value: &Poly| {
            let is_short =
                |term: &(_, crate::algebra::Rational)| term.1.bits() <= MAX_COEFFICIENT_BITS;
            value.terms().len() <= MAX_TERMS
                && value.degree() <= MAX_DEGREE
                && value.terms().iter().all(is_short)
        };
        let value = self.operation(site, operation, sort).filter(is_small);
        let value = value.unwrap_or_else(|| self.oversized(sort));
        if matches!(self.flow.vars[var].storage, Storage::Temporary) {
            self.flow.temporaries.insert(var, value);
            return;
        }
        let overwritten = self
            .last_store
            .map_or(&[][..], |at| self.effects.overwritten(self.function, at));
        if loses_its_name(self.function, var, overwritten) {
            return;
        }
        if let (Some(symbol), Storage::Cell(..)) = (value.as_var(), &self.flow.vars[var].storage) {
            self.flow.symbols[symbol as usize].origin.get_or_insert(var);
        }
        let value = self.value(Value::Known(value));
        Rc::make_mut(&mut site.state.slots)[self.flow.slots[var as usize] as usize] = value;
    }

    fn operation(&mut self, site: &Site, operation: &Operation, sort: Sort) -> Option<Poly> {
        let mut value_of = |poly: &Poly| self.flow.evaluate(poly, &site.state, None);
        let definition = match operation {
            Operation::Exact(poly) => return value_of(poly),
            Operation::Round(poly) if self.real_floats => return value_of(poly),
            Operation::Round(poly) => Definition::Round(value_of(poly)?),
            Operation::Unknown(cause) => Definition::Unknown(cause.clone()),
            Operation::Wrap(poly) => match (value_of(poly)?, sort) {
                (value, Sort::Integer(Some((bounds, _))))
                    if value
                        .as_integer()
                        .is_some_and(|value| (bounds.min..=bounds.max).contains(&value)) =>
                {
                    return Some(value);
                }
                (value, _) => Definition::Wrap(value, site.point),
            },
            Operation::Bitwise(poly) => match value_of(poly)? {
                meaning if meaning.is_constant() => return Some(meaning),
                meaning => Definition::Bits {
                    meaning,
                    mask: None,
                },
            },
            Operation::Divide {
                dividend,
                divisor,
                rounding,
                part,
            } => {
                let (dividend, divisor) = (value_of(dividend)?, value_of(divisor)?);
                let meaning = self.flow.divide(&dividend, &divisor, *rounding, *part)?;
                if (*rounding, *part) != (Rounding::Down, Part::Remainder) || meaning.is_constant()
                {
                    return Some(meaning);
                }
                Definition::Bits {
                    meaning,
                    mask: Some(divisor.plus(-1)),
                }
            }
            Operation::Distance { bases, offsets } if value_of(bases)?.is_zero() => {
                return value_of(offsets);
            }
            Operation::Distance { .. } => {
                Definition::Unknown(self.cause("computed-pointer", "the pointer difference"))
            }
        };
        Some(self.flow.symbol(definition, sort, None))
    }

    fn branch(
        &mut self,
        site: Site,
        condition: Option<&Atom>,
        target: Label,
        line: usize,
    ) -> Option<Site> {
        self.line = line;
        let condition = condition.and_then(|atom| {
            self.flow
                .evaluate_formula(&atom.clone().into(), &site.state, None)
        });
        let [taken, passed] = condition.map_or([Formula::TRUE; 2], |formula| {
            [formula.clone(), formula.negated()]
        });
        if taken.is_false() {
            return Some(site);
        }
        if passed.is_false() {
            self.waiting.entry(target).or_default().push(site);
            return None;
        }
        let point = self.point(site.point, Kind::Condition(taken, line));
        self.waiting.entry(target).or_default().push(Site {
            point,
            state: site.state.clone(),
        });
        Some(Site {
            point: self.point(site.point, Kind::Condition(passed, line)),
            state: site.state,
        })
    }

    fn join(&mut self, arms: &[Site]) -> Site {
        let points = &self.flow.points;
        let common = arms.iter().map(|arm| arm.point).reduce(|mut a, mut b| {
            while a != b {
                if points[a].depth >= points[b].depth {
                    a = points[a].parent
                } else {
                    b = points[b].parent
                }
            }
            a
        });
        let parent = common.unwrap_or(0);
        let share: f64 = arms.iter().map(|arm| points[arm.point].share).sum();
        let is_exhaustive = share >= points[parent].share;
        let point = self.point(
            parent,
            Kind::Join {
                arms: arms.iter().map(|arm| arm.point).collect(),
                is_exhaustive,
            },
        );
        self.flow.points[point].share = share.min(self.flow.points[parent].share);

        let mut state = arms[0].state.clone();
        if arms.iter().any(|arm| arm.state.memory != state.memory) {
            let arms = arms.iter().map(|arm| arm.state.memory).collect();
            state.memory = self.flow.memory.add(Version::Join { point, arms });
        }
        let mut merged: FxHashMap<Vec<ValueId>, ValueId> = FxHashMap::default();
        let mut values = Vec::with_capacity(arms.len());
        let differ = arms[1..]
            .iter()
            .any(|arm| !Rc::ptr_eq(&arm.state.slots, &state.slots));
        for slot in (0..self.slot_count).take_while(|_| differ) {
            let first = arms[0].state.slots[slot];
            if arms[1..].iter().any(|arm| arm.state.slots[slot] != first) {
                values.clear();
                values.extend(arms.iter().map(|arm| arm.state.slots[slot]));
                let value = merged.get(&values).copied().unwrap_or_else(|| {
                    let value = self.value(Value::Merged(point, values.clone()));
                    merged.insert(values.clone(), value);
                    value
                });
                Rc::make_mut(&mut state.slots)[slot] = value;
            }
        }
        Site { point, state }
    }

    fn enter_loop(&mut self, id: LoopId, entry: Site) -> Site {
        let fresh = self.value(Value::Fresh(Definition::Head(id), None));
        let mut values = vec![fresh; self.slot_count];
        if self.is_framed[id] {
            let mut kept: FxHashMap<ValueId, ValueId> = FxHashMap::default();
            for (value, &before) in values.iter_mut().zip(entry.state.slots.iter()) {
                *value = *kept
                    .entry(before)
                    .or_insert_with(|| self.value(Value::Kept(before)));
            }
            for &var in &self.effects.loops[id].modified {
                values[self.flow.slots[var as usize] as usize] = fresh;
            }
        }
        let written: Option<Rc<[Area]>> =
            self.is_framed[id].then(|| self.effects.loops[id].areas.as_slice().into());
        let mut before = entry.state.memory;
        if self.effects.loops[id].forgets {
            before = self.flow.memory.add(Version::Forget { before });
        }
        let memory = self.flow.memory.add(Version::Head {
            before,
            id,
            written,
        });
        let head = Site {
            point: self.point(entry.point, Kind::Head(id)),
            state: State {
                slots: Rc::new(values),
                memory,
            },
        };
        self.flow.values[fresh as usize] =
            Value::Fresh(Definition::Head(id), Some(head.state.clone()));
        self.flow.loops[id] = Some(LoopSites {
            entry,
            head: head.clone(),
            back: None,
        });
        head
    }

    fn overwrite(&mut self, at: usize, state: &mut State, definition: Definition) {
        let vars = self.effects.overwritten(self.function, at);
        self.last_overwrite = None;
        if !vars.is_empty() {
            let value = self.value(Value::Fresh(definition, None));
            self.last_overwrite = Some(value);
            let values = Rc::make_mut(&mut state.slots);
            for &var in vars {
                values[self.flow.slots[var as usize] as usize] = value;
            }
            if self.slot_count <= MAX_LINKED_SLOTS
                && vars.iter().any(|&var| self.flow.is_in_memory(var))
                && let Value::Fresh(_, first_state) = &mut self.flow.values[value as usize]
            {
                *first_state = Some(state.clone());
            }
        }
    }

    /// The cells behind a pointer that was just assigned are those at its new value.
    fn relink(&mut self, state: &State) {
        if let Some(value) = self.last_overwrite
            && let Value::Fresh(_, Some(first_state)) = &mut self.flow.values[value as usize]
        {
            *first_state = state.clone();
        }
    }

    fn point(&mut self, parent: PointId, kind: Kind) -> PointId {
        let above = &self.flow.points[parent];
        let share = above.share
            * if matches!(kind, Kind::Condition(..)) {
                0.5
            } else {
                0.75
            };
        self.flow.points.push(Point {
            parent,
            kind,
            depth: above.depth + 1,
            share,
        });
        self.flow.points.len() - 1
    }

    fn value(&mut self, value: Value) -> ValueId {
        self.flow.values.push(value);
        self.flow.values.len() as ValueId - 1
    }

    fn oversized(&mut self, sort: Sort) -> Poly {
        let cause = self.cause("too-large", "the oversized expression");
        self.flow.symbol(Definition::Unknown(cause), sort, None)
    }

    fn cause(&self, code: &'static str, what: &'static str) -> Cause {
        Cause {
            code,
            what: what.into(),
            line: self.line,
        }
    }
}
