//! The limits on the guesses for one loop. Reaching one leaves a remark.

/// How many of something the rules look at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    pub count: usize,
    /// A plural noun phrase.
    pub what: &'static str,
}

const fn limit(count: usize, what: &'static str) -> Limit {
    Limit { count, what }
}

pub const CONDITIONS: Limit = limit(12, "conditions");
/// In a loop with more, a variable that no condition tests gets only its direction.
pub const STUDIED_VARIABLES: Limit = limit(16, "variables that no condition tests");
pub const EIGENVECTORS: Limit = limit(16, "quantities that grow or shrink");
pub const STEPS_PAST_A_CONDITION: Limit = limit(4, "steps past one condition");
pub const ASSIGNED_VALUES: Limit = limit(4, "values given to one variable");
pub const SPLITS: Limit = limit(4, "conditions that split it into cases");
pub const EQUALITIES_OF_A_CASE: Limit = limit(8, "equalities of one case");
pub const PAIRED_VARIABLES: Limit = limit(7, "changing variables to be compared in pairs");
pub const PAIRED_CONSTANTS: Limit = limit(4, "unchanged variables to be compared in pairs");
pub const DIVIDED_COUNTERS: Limit = limit(2, "divisions of its counter");

impl Limit {
    pub fn remark(&self) -> String {
        let Self { count, what } = self;
        format!("the loop has more than {count} {what}, and some guesses left the others out")
    }
}
