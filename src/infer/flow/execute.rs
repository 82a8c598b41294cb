//! The one pass over a function's statements that builds its [`Flow`].

use super::{
    Definition, Effects, Flow, Goal, INITIAL, Kind, Point, ROOT, START, Site, State, Value,
    ValueId, Version,
};
use crate::ir::{Formula, Function, GoalId, GoalKind, Label, LoopId, Stmt, Storage};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub(super) struct Executor<'f> {
    pub function: &'f Function,
    pub effects: &'f Effects,
    pub is_framed: &'f IndexVec<LoopId, bool>,
    pub real_floats: bool,
    pub flow: Flow,
    /// `None` where control cannot be.
    pub here: Option<Site>,
    pub waiting: FxHashMap<Label, Vec<Site>>,
    pub open_loops: Vec<LoopId>,
    pub slot_count: usize,
    pub last_store: Option<usize>,
    /// What the variables hold that the last store made unknown.
    pub last_overwrite: Option<ValueId>,
    pub line: usize,
}

impl Flow {
    /// `is_framed` tells which loops will have a `loop assigns`.
    pub fn of(
        function: &Function,
        effects: &Effects,
        is_framed: &IndexVec<LoopId, bool>,
        real_floats: bool,
    ) -> Self {
        let mut flow = Self {
            vars: function.vars.clone(),
            objects: function.objects.clone(),
            dependencies: super::definitions::Dependencies::of_all(&function.logic, &function.vars),
            logic: Rc::new(function.logic.clone()),
            loops: index_vec![None; function.loops.len()],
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
            parent: ROOT,
            kind: Kind::Start,
            depth: 0,
            share: 1.0,
        });
        let here = Some(Site {
            point: ROOT,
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
        executor.flow.symbols_of_run = executor.flow.symbols.len();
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
                    head.map_or(ROOT, |sites| sites.head.point),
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
            Stmt::Goal(id, written) => self.state_goal(&mut site, *id, written),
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

    fn state_goal(&mut self, site: &mut Site, id: GoalId, written: &Formula) {
        let Some(mut formula) = self.flow.evaluate_formula(written, &site.state, None) else {
            return;
        };
        if !self.flow.is_arithmetic(&formula) {
            let inlined = self.flow.inlined(&formula, false);
            if self.flow.is_arithmetic(&inlined) {
                formula = inlined;
            }
        }
        let (mut point, mut granted_at) = (site.point, None);
        let kind = self.function.goals[id].kind;
        if kind == GoalKind::Assertion && !self.flow.is_arithmetic(&formula) {
            site.point = self.point(point, Kind::Contract(Formula::TRUE));
            granted_at = Some(site.point);
        } else if matches!(kind, GoalKind::Assertion | GoalKind::Precondition)
            && let Some(tested) = self.flow.as_tested(point, &formula)
        {
            (point, formula) = tested;
        }
        self.flow.goals.push(Goal {
            id,
            point,
            written: written.clone(),
            granted_at,
            formula,
        });
    }

    pub(super) fn value(&mut self, value: Value) -> ValueId {
        self.flow.values.push(value)
    }
}
