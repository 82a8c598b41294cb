//! What branches, joins and loop heads do to the run.

use super::execute::Executor;
use super::{
    Definition, Kind, LoopSites, Point, PointId, ROOT, Site, State, Value, ValueId, Version,
};
use crate::ir::{Area, Atom, Formula, Label, LoopId};
use rustc_hash::FxHashMap;
use std::rc::Rc;

impl Executor<'_> {
    pub(super) fn branch(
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

    pub(super) fn join(&mut self, arms: &[Site]) -> Site {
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
        let parent = common.unwrap_or(ROOT);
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
        if !differ {
            return Site { point, state };
        }
        for slot in 0..self.slot_count {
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

    pub(super) fn enter_loop(&mut self, id: LoopId, entry: Site) -> Site {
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
        self.flow.values[fresh] = Value::Fresh(Definition::Head(id), Some(head.state.clone()));
        self.flow.loops[id] = Some(LoopSites {
            entry,
            head: head.clone(),
            back: None,
        });
        head
    }

    pub(super) fn point(&mut self, parent: PointId, kind: Kind) -> PointId {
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
        })
    }
}
