//! The limits of the search.

/// The regions and the parameters for which `explain` tries a precondition.
pub const MAX_ADVISED_REGIONS: usize = 4;
pub const MAX_ADVISED_PARAMETERS: usize = 5;
/// The reads of one loop whose values are sought, and the values that are tried for each.
pub const MAX_KNOWN_READS: usize = 8;
pub const MAX_VALUES_OF_READ: usize = 5;
/// The earlier loops through which the value of one read is traced.
pub const MAX_READ_CHAIN: usize = 10;
/// The facts before a loop from which the final values of earlier loops are worked out.
pub const MAX_SETTLED_FACTS: usize = 200;
/// The work after which `explain` tries no further precondition for a function.
pub const MAX_ADVICE_WORK: u64 = 8_000_000;
/// The guesses of one loop that get a second try with a larger budget.
pub const MAX_PERSEVERED: usize = 6;
