//! The rules that guess invariants about contents. Each has a file, a name and an example.
//!
//! A rule may guess anything, since the checker keeps only what is inductive. To add one, write a
//! file like `filled_cells.rs` and name it in the list below. Its example is then a test.

mod accumulator;
mod assertion;
mod carried_extreme;
mod carried_fact;
mod cells_ahead;
mod checked_values;
mod conditional_goal;
mod copy_of_copy;
mod counted_cells;
mod digits_left;
mod either_end;
mod filled_cells;
mod first_turn;
mod goal_index;
mod goal_parts;
mod goal_so_far;
mod moving_hole;
mod next_value;
mod outer_clause;
mod partition;
mod previous_cell;
mod recorded_hit;
mod recurrence;
mod rest_of_recursion;
mod ruled_out;
mod running_extreme;
mod same_answer;
mod spared_source;
mod stalled_cursor;
mod stored_values;
mod sum_bounds;
mod terminator;
mod unfolded_goal;

use super::naming::Namer;
use super::sketch::Sketch;
use crate::infer::origin::{Example, Role};
use crate::ir::Formula;

/// Alternatives, best first. Each is tried only if those before it fail.
pub type Guess = Vec<Formula>;

pub struct Rule {
    /// What `explain` calls it.
    pub name: &'static str,
    pub stage: Stage,
    pub role: Role,
    pub guess: fn(&mut Namer<'_>, &Sketch) -> Vec<Guess>,
    #[cfg_attr(not(test), expect(dead_code, reason = "only its test runs an example"))]
    pub example: Example,
}

/// When a rule is tried. A stage is reached only while a goal is open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// What the goals say, in their own words.
    Goals,
    /// The same under conditions, or with the part that is still to do.
    Variations,
    /// What the code does.
    Code,
    /// What lies between the loop's indices.
    Partitions,
    /// A wider net.
    Combinations,
}

/// Of two clauses that serve a proof equally, that of the earlier rule is printed.
pub const RULES: &[Rule] = &[
    terminator::RULE,
    assertion::RULE,
    goal_so_far::RULE,
    conditional_goal::RULE,
    accumulator::RULE,
    rest_of_recursion::RULE,
    same_answer::RULE,
    either_end::RULE,
    unfolded_goal::RULE,
    outer_clause::RULE,
    recurrence::RULE,
    copy_of_copy::RULE,
    filled_cells::RULE,
    ruled_out::RULE,
    running_extreme::RULE,
    carried_extreme::RULE,
    recorded_hit::RULE,
    stored_values::RULE,
    checked_values::RULE,
    previous_cell::RULE,
    stalled_cursor::RULE,
    carried_fact::RULE,
    cells_ahead::RULE,
    spared_source::RULE,
    goal_index::RULE,
    next_value::RULE,
    first_turn::RULE,
    digits_left::RULE,
    sum_bounds::RULE,
    counted_cells::RULE,
    moving_hole::RULE,
    goal_parts::RULE,
    partition::RULE,
];
