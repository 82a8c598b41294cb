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
    /// Whether its clauses say what the loop has done, and so are printed where there is no goal.
    pub is_summary: bool,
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

/// When a rule is tried. A stage is reached only while a goal is open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// What the goals say, in their own words.
    Goals,
    /// What the code does.
    Code,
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
    goal_so_far,
    accumulator,
    outer_clause,
    filled_cells,
    recurrence,
    ruled_out,
    running_extreme,
    recorded_hit,
    stored_values,
    carried_fact,
    cells_ahead,
    sum_bounds,
    counted_cells,
    goal_parts,
    partition,
    moving_hole,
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
