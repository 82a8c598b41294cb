//! The limits of the sample runs. Reaching one only leaves a guess to the checker, so it cuts no
//! search short and gives no remark.

/// The inputs that are tried for one loop. Most fail a precondition such as "the array is sorted".
pub const RUNS: usize = 96;
/// No further input is tried once a loop's head has been reached this often.
pub const HEADS: usize = 80;
/// The iterations that one run follows a loop for.
pub const ITERATIONS: usize = 12;

pub const STEPS_PER_LOOP: usize = 60_000;
pub const STEPS_PER_GUESS: usize = 30_000;

/// The values that one bound variable may take.
pub const RANGE: i128 = 40;
/// How deeply values may depend on each other, which protects the stack.
pub const DEPTH: usize = 100;
/// The size of a value.
pub const BITS: u64 = 100;
