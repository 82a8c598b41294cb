//! The repaired text as it grows, and the way back from it to positions.

use crate::source::syntax::Tokens;

/// Leads from offsets in the repaired text back to positions.
#[derive(Default)]
pub(in crate::source) struct Positions {
    /// Offsets with their positions. Both advance in step from one pair to the next.
    anchors: Vec<(u32, u32)>,
}

pub(super) struct Output<'a> {
    tokens: Tokens<'a>,
    text: String,
    positions: Positions,
    /// The position that the end of the text stands for, unless it ends with a repair.
    copied_to: Option<usize>,
}

impl Positions {
    pub fn of(&self, offset: usize) -> Option<usize> {
        let next = self
            .anchors
            .partition_point(|anchor| anchor.0 as usize <= offset);
        let (start, position) = self.anchors[..next].last()?;
        let limit = self.anchors.get(next).map_or(*position, |anchor| anchor.1);
        Some((*position as usize + offset - *start as usize).min(limit as usize))
    }
}

impl<'a> Output<'a> {
    pub fn new(tokens: Tokens<'a>, prelude: String) -> Self {
        Self {
            tokens,
            text: prelude,
            positions: Positions::default(),
            copied_to: None,
        }
    }

    /// Copies the token at `index`, and returns the index of the next.
    pub fn keep(&mut self, index: usize) -> usize {
        let range = self.tokens.list[index].range();
        match self.copied_to {
            Some(end) if end == range.start => {}
            Some(end) if end + 1 == range.start => self.text.push(' '),
            _ => self.anchor(index),
        }
        self.copied_to = Some(range.end);
        self.text.push_str(&self.tokens.text[range]);
        index + 1
    }

    /// Writes text at the place of the token at `index`, and returns the index of the next.
    pub fn insert(&mut self, index: usize, text: &str) -> usize {
        self.anchor(index);
        self.text.push_str(text);
        self.copied_to = None;
        index + 1
    }

    /// Takes back all that was written from the token at `index` on.
    pub fn retract_to(&mut self, index: usize) {
        let position = self.tokens.position(index) as u32;
        let anchors = &mut self.positions.anchors;
        anchors.truncate(anchors.partition_point(|anchor| anchor.1 <= position));
        if let Some(&(offset, start)) = anchors.last() {
            self.text.truncate((offset + position - start) as usize);
        }
        self.copied_to = None;
    }

    pub fn finish(mut self) -> (String, Positions) {
        let end = (self.text.len() as u32, self.tokens.range().end as u32);
        self.positions.anchors.push(end);
        (self.text, self.positions)
    }

    fn anchor(&mut self, index: usize) {
        self.text.push(' ');
        let anchor = (self.text.len() as u32, self.tokens.position(index) as u32);
        self.positions.anchors.push(anchor);
    }
}
