//! A count of work, so that a search ends at the same place on every machine.

/// The steps that a search may still take.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    left: usize,
}

impl Budget {
    pub fn new(steps: usize) -> Self {
        Self { left: steps }
    }

    pub fn spend(&mut self, steps: usize) {
        self.left = self.left.saturating_sub(steps);
    }

    pub fn is_spent(&self) -> bool {
        self.left == 0
    }
}
