//! The macros in force at each position, which ACSL comments are subject to.

use rustc_hash::FxHashMap;

pub(crate) use crate::acsl::Macro;

/// The history of each macro name.
#[derive(Default)]
pub(super) struct Macros {
    histories: FxHashMap<Box<[u8]>, Vec<(usize, State)>>,
}

enum State {
    Undefined,
    Object(Box<str>),
    Function(Box<str>),
}

impl Macros {
    /// Records a `#define`, with all that follows the name, or else an `#undef`.
    pub fn record(&mut self, position: usize, name: &[u8], tail: Option<&[u8]>) {
        let state = match tail {
            None => State::Undefined,
            Some(tail @ [b'(', ..]) => State::Function(String::from_utf8_lossy(tail).into()),
            Some(tail) => State::Object(String::from_utf8_lossy(tail.trim_ascii()).into()),
        };
        let history = self.histories.entry(name.into());
        history
            .or_insert_with(|| Vec::with_capacity(1))
            .push((position, state));
    }

    pub fn at(&self, name: &str, position: usize) -> Option<Macro<'_>> {
        let history = self.histories.get(name.as_bytes())?;
        let past = &history[..history.partition_point(|(start, _)| *start <= position)];
        match &past.last()?.1 {
            State::Undefined => None,
            State::Object(replacement) => Some(Macro::Object(replacement)),
            State::Function(definition) => Some(Macro::Function(definition)),
        }
    }
}
