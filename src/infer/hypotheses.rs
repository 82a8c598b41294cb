//! What an attempt takes for granted, and what is given up when that turns out not to hold.

use super::Task;
use super::flow::Effects;
use super::frames::Scatter;
use crate::ir::{Class, Function, LoopId, Obstacle, Stmt};
use index_vec::IndexVec;
use rustc_hash::FxHashSet;

/// After this many full attempts, no store is trusted and no doubtful loop keeps its `loop assigns`.
const MAX_ATTEMPTS: usize = 4;

/// At first: that each loop gets a `loop assigns`, that each store stays inside its array, and that
/// pointers which a loop sets from each other stay in one object.
pub struct Hypotheses {
    /// For each loop, why it has no `loop assigns`.
    pub unframed: IndexVec<LoopId, Option<Obstacle>>,
    /// What each statement may write, if all stores but the escaping ones stay inside their arrays.
    pub effects: Effects,
    /// Whether a frame may take a range from the function's `assigns` before that is proved.
    pub trusts_contract: bool,
    escaping: FxHashSet<usize>,
    /// The loops that list every object of a class, and so keep no variable of it.
    widened: Vec<(LoopId, Class)>,
    /// The loops that may move such a pointer to another object.
    roaming: FxHashSet<LoopId>,
    attempts: usize,
}

/// Why an attempt was abandoned.
pub enum Retraction {
    /// No clause could name what these loops write. That shows before any search.
    Unnameable(Vec<(LoopId, Obstacle)>),
    /// These loops may set a pointer from one into another object. That shows before any search.
    Roaming(Vec<LoopId>),
    /// These loops list every object of a class, yet were taken to keep some variable of it.
    Wide {
        loops: Vec<(LoopId, Class)>,
        was_searched: bool,
    },
    /// The search found no range for what these loops write.
    Unbounded(Vec<(LoopId, Obstacle)>),
    /// These stores may leave their arrays, or a range from the contract was not proved.
    Unconfirmed {
        escaping: Vec<usize>,
        exceeds_contract: bool,
    },
}

impl Hypotheses {
    pub fn new(task: Task<'_>) -> Self {
        let escaping = FxHashSet::default();
        let effects = Effects::of(task.function, &escaping);
        let mut unframed = IndexVec::new();
        for (id, source) in task.function.loops.iter_enumerated() {
            unframed.push(match &source.user.assigns {
                Some(Some(_)) => None,
                Some(None) => Some(Obstacle::new(
                    "unreadable-assigns",
                    source.line,
                    "starts a loop whose `loop assigns` clause could not be read",
                )),
                None if !source.annotatable => Some(source.lacks_place()),
                None if !task.settings.kinds.assigns => Some(Obstacle::new(
                    "not-asked",
                    source.line,
                    "starts a loop, and `--infer` leaves out `assigns`",
                )),
                None => effects.loops[id].unlisted.clone(),
            });
        }
        let mut hypotheses = Self {
            unframed,
            effects,
            trusts_contract: true,
            escaping,
            widened: Vec::new(),
            roaming: FxHashSet::default(),
            attempts: 0,
        };
        hypotheses.keep_borrowed_bases(task.function);
        hypotheses.spread_outward(task.function);
        hypotheses
    }

    pub fn retract(&mut self, function: &Function, retraction: Retraction) {
        let given_up_before = self.escaping.len() + self.roaming.len();
        let was_full_attempt = !matches!(
            retraction,
            Retraction::Unnameable(_)
                | Retraction::Roaming(_)
                | Retraction::Wide {
                    was_searched: false,
                    ..
                }
        );
        match retraction {
            Retraction::Unnameable(loops) | Retraction::Unbounded(loops) => {
                for (id, obstacle) in loops {
                    self.unframed[id] = Some(obstacle);
                }
            }
            Retraction::Roaming(loops) => self.roaming.extend(loops),
            Retraction::Wide { loops, .. } => {
                for (id, class) in loops {
                    self.effects.widen(function, id, class);
                    self.widened.push((id, class));
                }
            }
            Retraction::Unconfirmed {
                escaping,
                exceeds_contract,
            } => {
                self.escaping.extend(escaping);
                self.trusts_contract &= !exceeds_contract;
            }
        }
        if was_full_attempt {
            self.attempts += 1;
            if self.attempts >= MAX_ATTEMPTS {
                self.give_up(function);
            }
        }
        if self.escaping.len() + self.roaming.len() > given_up_before {
            self.effects = Effects::of(function, &self.escaping);
            self.keep_borrowed_bases(function);
            for &(id, class) in &self.widened {
                self.effects.widen(function, id, class);
            }
        }
        self.spread_outward(function);
    }

    /// Only a clause of ours can tell WP that a pointer stays in its object.
    fn keep_borrowed_bases(&mut self, function: &Function) {
        for (id, source) in function.loops.iter_enumerated() {
            if source.annotatable && !self.roaming.contains(&id) {
                self.effects.loops[id].keep_borrowed_bases();
            }
        }
    }

    /// The classes of a loop's sets of which it is taken to keep some variable.
    pub fn too_narrow(
        &self,
        function: &Function,
        id: LoopId,
        sets: &[Scatter],
    ) -> Vec<(LoopId, Class)> {
        let mut narrow = Vec::new();
        for set in sets {
            let class = set.pointees.class;
            if !narrow.contains(&(id, class))
                && !self.effects.spared(function, id, class).is_empty()
            {
                narrow.push((id, class));
            }
        }
        narrow
    }

    /// A loop around one that has no `loop assigns` can have none either.
    fn spread_outward(&mut self, function: &Function) {
        for (id, source) in function.loops.iter_enumerated().rev() {
            if let (Some(parent), Some(inner)) = (source.parent, self.unframed[id].clone())
                && function.loops[parent].user.assigns.is_none()
            {
                let own = self.effects.loops[parent].unlisted.clone();
                self.unframed[parent].get_or_insert(own.unwrap_or(inner));
            }
        }
    }

    fn give_up(&mut self, function: &Function) {
        self.escaping.extend(&self.effects.hopeful_stores);
        let is_indexed = |&at: &usize| match &function.body[at] {
            Stmt::Store(store) => store.location.polys().next().is_some(),
            _ => false,
        };
        for (id, source) in function.loops.iter_enumerated() {
            if source.user.assigns.is_none() && self.effects.loops[id].stores.iter().any(is_indexed)
            {
                let what = "starts a loop whose writes were not bounded within the limit on work";
                self.unframed[id].get_or_insert(Obstacle::new("work-limit", source.line, what));
            }
        }
    }
}
