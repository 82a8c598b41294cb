//! The limits of the search for a variant. A loop that reaches one and gets no variant says so.

/// One loop's paths, polyhedra and linear programs may take this many steps together.
pub const MAX_WORK: usize = 1_500_000;
/// A loop that works on memory gets only this many, and as many for its proofs, unless its function
/// has a goal. Such a loop that the guesses fail on nearly always depends on what the memory holds.
pub const MAX_WORK_ON_MEMORY: usize = 60_000;
/// Taking apart the branches before a loop may take this many, or else they are left out.
pub const MAX_WORK_ON_CONTEXT: usize = 100_000;
/// This many more may go into the remark for a loop that gets no variant.
pub const MAX_WORK_FOR_REMARK: usize = 200_000;

/// This many guesses are put to the prover before a variant is synthesised.
pub const MAX_GUESSES: usize = 28;
/// This many conditions, and as many variables, are summed in pairs to make guesses.
pub const MAX_SUMMED: usize = 4;

/// A body with more branch points than this is not searched for paths.
pub const MAX_POINTS: usize = 400;
/// This many points above a loop give the facts that hold when it starts.
pub const CONTEXT_POINTS: usize = 48;
/// A ranking function is over this many changing variables, and as many unchanged ones.
pub const MAX_CHANGING: usize = 6;
pub const MAX_STEADY: usize = 6;

/// A loop may have this many paths, and splitting them may make twice as many pieces.
pub const MAX_TRANSITIONS: usize = 48;
/// A path's polyhedron takes in a fact from outside the body only while it has so few vertices
/// and rays, and any other constraint up to the second number.
pub const MAX_RAYS_WITH_CONTEXT: usize = 40;
pub const MAX_RAYS: usize = 160;

/// Runs that take two paths in turn are looked for among this many paths.
pub const MAX_PAIRED_PATHS: usize = 4;

/// A lexicographic order has at most this many components.
pub const MAX_COMPONENTS: usize = 5;
/// One linear program looks for this many nested phases.
pub const MAX_PHASES: usize = 4;
/// This many conditions are tried alone as a case split, and the first few of them in pairs.
pub const MAX_SPLITS: usize = 10;
pub const MAX_PAIRED_SPLITS: usize = 4;

/// A weight up to this size is printed exactly, and a larger one as a power of two.
pub const MAX_EXACT_WEIGHT: i128 = 1 << 16;
