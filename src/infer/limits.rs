//! The limits of the search.

/// The regions and the parameters for which `explain` tries a precondition.
pub const MAX_ADVISED_REGIONS: usize = 4;
pub const MAX_ADVISED_PARAMETERS: usize = 5;
