//! The solver's numeric limits. Reaching one can only turn "refuted" into "not refuted".

/// An atom whose constant needs more bits than this gets no row, so that bounds have room to move.
pub const MAX_CONSTANT_BITS: u32 = 120;
/// After one pivot for each row and this many more, a check follows Bland's rule, which cannot cycle.
pub const PIVOTS_BEFORE_BLAND: usize = 32;
/// A model that violates many deferred assertions brings in this many of them at a time.
pub const RELEASED_AT_ONCE: usize = 4;

/// One query branches on a fractional value at most this many times.
pub const MAX_BRANCHES: usize = 16;
/// One query moves to an integer point that elimination found at most this many times.
pub const MAX_MOVES: usize = 200;

/// Reasoning about products reads deferred assertions until it has this many atoms.
pub const MAX_ALGEBRAIC_ATOMS: usize = 40;
/// With more products than this, bounds are not multiplied.
pub const MAX_PRODUCTS: usize = 24;
/// At most this many bounds are multiplied with each other.
pub const MAX_FACTORS: usize = 16;
/// A larger bound is not multiplied: the limits of `int` make products that no prover finds useful.
pub const MAX_USEFUL_BOUND: i128 = 1 << 30;
/// The search for equalities that opposite inequalities imply is repeated at most this many times.
pub const IMPLIED_EQUALITY_ROUNDS: usize = 3;
