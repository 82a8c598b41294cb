//! ACSL text: reads the subset of the user's annotations that helps, and prints clauses.

pub mod clauses;
pub mod definitions;
mod lexer;
pub mod print;
pub mod terms;
#[cfg(test)]
mod tests;

pub use lexer::{Expansion, character_value};
