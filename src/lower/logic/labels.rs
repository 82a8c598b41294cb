//! Labels: which moment each one names, and keeping the states that annotations go back to.

use super::{Context, Labels, Read};
use crate::ir::{Moment, SavedId, Stmt};
use crate::lower::Lowerer;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Debug, Default)]
pub(in crate::lower) struct Saved {
    count: usize,
    /// The words in the function's annotations. Only a label among them is worth a state.
    pub mentioned: FxHashSet<String>,
    by_name: FxHashMap<String, SavedId>,
}

const LOOP_LABELS: [&str; 2] = ["LoopEntry", "LoopCurrent"];

impl Lowerer<'_, '_> {
    /// Keeps the present state.
    pub(in crate::lower) fn save_state(&mut self) -> SavedId {
        let id = SavedId::new(self.logic.labels.count);
        self.logic.labels.count += 1;
        self.emit(Stmt::Save(id));
        id
    }

    /// Keeps the present state under a label, if an annotation may want it.
    pub(in crate::lower) fn save_label(&mut self, label: &str) {
        if self.logic.labels.mentioned.contains(label) {
            let id = self.save_state();
            self.logic.labels.by_name.insert(label.to_owned(), id);
        }
    }

    /// Takes away what the labels of a loop stand for, to be put back after an inner loop.
    pub(in crate::lower) fn take_loop_labels(&mut self) -> [Option<SavedId>; 2] {
        LOOP_LABELS.map(|label| self.logic.labels.by_name.remove(label))
    }

    pub(in crate::lower) fn restore_loop_labels(&mut self, outer: [Option<SavedId>; 2]) {
        self.take_loop_labels();
        for (label, id) in LOOP_LABELS.into_iter().zip(outer) {
            (self.logic.labels.by_name).extend(id.map(|id| (label.to_owned(), id)));
        }
    }

    pub(super) fn moment(&mut self, label: &str, context: Context<'_>) -> Read<Moment> {
        let moment = match (context.labels, label) {
            (Labels::Declared(names, moments), _) => {
                let at = names.iter().position(|name| **name == *label);
                at.and_then(|at| moments.get(at)).copied()
            }
            (Labels::Start(moment), "Here" | "Pre" | "Old")
            | (Labels::End(moment), "Pre" | "Old") => Some(moment),
            (Labels::End(_), "Here" | "Post") | (Labels::Statement | Labels::Loop, "Here") => {
                Some(Moment::Here)
            }
            (Labels::Statement | Labels::Loop, "Pre") => Some(Moment::Pre),
            (Labels::Loop, "LoopEntry") => Some(Moment::LoopEntry),
            (Labels::Loop, "LoopCurrent") | (Labels::Start(_) | Labels::End(_), _) => None,
            (Labels::Statement | Labels::Loop, _) => match self.logic.labels.by_name.get(label) {
                Some(&id) if self.is_passed(id) => Some(Moment::Saved(id)),
                Some(_) => return Err(format!("a jump may pass over the label `{label}`")),
                None => None,
            },
        };
        moment.ok_or_else(|| format!("the state at `{label}` is not followed there"))
    }

    /// Whether every path to the present point has kept the state, in this round of any loop.
    fn is_passed(&self, id: SavedId) -> bool {
        let body = &self.function.body;
        let Some(start) = body
            .iter()
            .rposition(|it| matches!(it, Stmt::Save(own) if *own == id))
        else {
            return false;
        };
        let target = |statement: &Stmt| match statement {
            Stmt::Jump(target) | Stmt::Branch { target, .. } => Some(*target),
            _ => None,
        };
        let from_before = FxHashSet::from_iter(body[..start].iter().filter_map(target));
        let (mut from_after, mut open_loops) = (FxHashSet::default(), 0_usize);
        for statement in &body[start..] {
            from_after.extend(target(statement));
            match statement {
                // The jumps to the cases of an open `switch` are not written yet.
                Stmt::Label(label)
                    if from_before.contains(label) || !from_after.contains(label) =>
                {
                    return false;
                }
                Stmt::Reentry(_) => return false,
                Stmt::LoopStart(_) => open_loops += 1,
                Stmt::LoopEnd(_) if open_loops == 0 => return false,
                Stmt::LoopEnd(_) => open_loops -= 1,
                _ => {}
            }
        }
        true
    }
}
