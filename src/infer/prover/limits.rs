//! The prover's numeric limits. Reaching one can only turn "holds" into "not shown".

/// One query does at most this many steps of work.
pub const MAX_WORK: u64 = 150_000;
/// A linear query about scalars does at most this many once it may also draw on memory.
pub const LINEAR_WORK_ON_MEMORY: u64 = 10_000;
/// One counterexample passes at most this many joins.
pub const MAX_JOINS: usize = 48;

/// A query takes in this many of the nearest facts about memory.
pub const MAX_MEMORY_FACTS: usize = 300;
/// They are chosen from this many of the nearest.
pub const MAX_SIFTED_FACTS: usize = 400;

/// An index that this many instances in a row have made is the last to trigger another.
pub const MAX_GENERATION: u8 = 2;

/// The same for the terms that trigger an axiom or a lemma.
pub const MAX_AXIOM_GENERATION: u8 = 1;

/// A recursive definition is unfolded this many levels deep.
pub const MAX_UNFOLDINGS: u8 = 2;

/// One query asserts at most this many instances, and one model gets at most so many.
pub const MAX_INSTANCES: usize = 400;
pub const MAX_INSTANCES_AT_ONCE: usize = 24;

/// One quantifier has at most this many matches in one model.
pub const MAX_MATCHES: usize = 64;

/// One axiom is tried with at most this many choices of memories for its labels.
pub const MAX_LABELLINGS: usize = 24;

/// Pulling back gives up when a polynomial takes more values than this over all paths.
pub const MAX_PULLED_BACK: usize = 24;
/// With more joins than this, trying all paths at once is cheaper than a search.
pub const FEW_JOINS: usize = 4;
/// A join counts as a fact about the symbols of this many of its arms, and of points in each.
pub const JOIN_REACH: usize = 4;

/// One path takes in at most this many facts.
pub const MAX_FACTS: usize = 400;
/// After this many facts, a premise is asserted only when a model violates it.
pub const EAGER_FACTS: usize = 10;
/// A premise that is an equation is still asserted at once, up to this many facts.
pub const EAGER_EQUATIONS: usize = 40;
/// This many points above a goal, or above the end of an arm, give their facts unasked.
pub const NEARBY_POINTS: usize = 24;
/// Of the facts about a symbol, this many of the nearest are looked at.
pub const NEAREST_FACTS: usize = 160;
/// So are this many of the first in the function, among which its contract is.
pub const FIRST_FACTS: usize = 16;
/// At most this many facts about one symbol may bring in other symbols.
pub const MAX_WIDENINGS: usize = 8;
/// Once a path has this many symbols, only a contract may bring in others.
pub const MAX_SYMBOLS: usize = 24;

/// A limit of a type beyond this size is used only where something may wrap, for a goal, or for a
/// guess of the rules about contents that has such a number itself.
pub const MAX_NEAR_BOUND: i128 = 1 << 16;
/// Up to this divisor, each remainder is a case of its own, which keeps parity exact.
pub const MAX_LISTED_DIVISOR: i128 = 4;

/// A masked value is followed through this many conversions and joins to a comparison.
pub const MAX_MASK_DEPTH: usize = 4;
