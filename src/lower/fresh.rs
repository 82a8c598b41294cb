//! The names that a clause cannot introduce, since they would capture a name or be captured.

use super::names::LOGIC_TYPES;
use crate::ir::{Function, LoopId};
use crate::source::{Item, Unit};
use rustc_hash::FxHashSet;
use std::cell::OnceCell;

pub struct TakenNames<'a> {
    unit: &'a Unit,
    item: &'a Item,
    function: &'a Function,
    /// Those of the function's code and annotations, and of the macros that the annotations use.
    words: OnceCell<FxHashSet<&'a str>>,
}

impl<'a> TakenNames<'a> {
    pub fn new(unit: &'a Unit, item: &'a Item, function: &'a Function) -> Self {
        Self {
            unit,
            item,
            function,
            words: OnceCell::new(),
        }
    }

    /// For a ghost constant above a loop, which the rest of its block can see.
    pub fn for_ghost(&self, name: &str, id: LoopId) -> bool {
        let end = self.item.range.end - 1;
        self.for_binder(name, id)
            || self.unit.macro_at(name, end).is_some()
            || self.words().contains(name)
    }

    /// For a variable that a quantifier binds in a clause of the loop.
    pub fn for_binder(&self, name: &str, id: LoopId) -> bool {
        let source = &self.function.loops[id];
        let mut objects = self.function.objects.iter().zip(&source.visible);
        self.unit.macro_at(name, source.position).is_some()
            || LOGIC_TYPES.contains(&name)
            || self.unit.usage().declares_type(name, 0..source.position)
            || objects.any(|(object, &is_visible)| is_visible && object.name == name)
    }

    fn words(&self) -> &FxHashSet<&'a str> {
        self.words.get_or_init(|| {
            let range = self.item.range.clone();
            let mut texts = vec![&self.unit.text()[range.clone()]];
            for annotation in self.unit.annotations_in(range) {
                texts.extend(self.unit.texts_of(annotation));
            }
            texts.into_iter().flat_map(words).collect()
        })
    }
}

/// The identifiers, keywords and numbers of a text.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
}
