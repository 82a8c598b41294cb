//! The rules that guess invariants about contents. Each has a file, a name and an example.
//!
//! A rule may guess anything, since the checker keeps only what is inductive. To add one, write a
//! file like `filled_cells.rs` and name it in the list below. Its example is then a test.

use super::naming::Namer;
use super::sketch::Sketch;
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

/// A program, and a clause that it gets from the rule.
#[cfg_attr(not(test), expect(dead_code, reason = "only its test runs an example"))]
pub struct Example {
    pub program: &'static str,
    pub clause: &'static str,
}

/// When a proved clause of a rule is printed, besides when a proof rests on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It says what the loop has done. It is printed if there is no goal, or one stays open.
    Summary,
    /// It is printed if a goal stays open, since WP may get further with it than our checker.
    Lead,
    /// Never.
    Step,
}

impl Rule {
    pub fn is_telling(&self) -> bool {
        self.role != Role::Step
    }
}

pub fn named(name: &str) -> Option<&'static Rule> {
    RULES.iter().find(|rule| rule.name == name)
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

macro_rules! rules {
    ($($file:ident),* $(,)?) => {
        $(mod $file;)*
        /// Of two clauses that serve a proof equally, that of the earlier rule is printed.
        pub const RULES: &[Rule] = &[$($file::RULE),*];
    };
}

rules! {
    terminator,
    assertion,
    goal_so_far,
    conditional_goal,
    accumulator,
    rest_of_recursion,
    unfolded_goal,
    outer_clause,
    recurrence,
    filled_cells,
    ruled_out,
    running_extreme,
    carried_extreme,
    recorded_hit,
    stored_values,
    carried_fact,
    cells_ahead,
    spared_source,
    goal_index,
    next_value,
    first_turn,
    digits_left,
    sum_bounds,
    counted_cells,
    moving_hole,
    goal_parts,
    partition,
}

#[cfg(test)]
mod tests {
    use super::RULES;
    use crate::pipeline::{self, Preprocessor};
    use crate::settings::Settings;

    #[test]
    fn each_rule_gives_the_clause_of_its_example() {
        let settings = Settings {
            explain: true,
            ..Settings::default()
        };
        let mut misses = Vec::new();
        for rule in RULES {
            let program = rule.example.program.as_bytes().to_vec();
            let file = pipeline::load(None, program, &Preprocessor::default(), &settings).unwrap();
            let loops = file.loops.iter().map(|it| &it.findings);
            let found: Vec<_> = loops
                .flat_map(|it| it.invariants.iter().zip(&it.rules))
                .collect();
            if !found
                .iter()
                .any(|(clause, name)| *clause == rule.example.clause && **name == rule.name)
            {
                misses.push(format!("{}: {found:#?}", rule.name));
            }
        }
        assert!(misses.is_empty(), "{}", misses.join("\n"));
    }
}
