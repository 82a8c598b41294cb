//! ACSL text: reads the user's annotations into syntax trees, and prints clauses.
//!
//! Reading has four steps: `lexer`, `conditionals`, `macros`, `parser`. None of them knows C's
//! declarations, beyond what an [`Environment`] tells it, and none of them fails: what cannot be read becomes a
//! [`Problem`](ast::Problem) in the tree, in the place of one clause or one definition.

pub mod ast;
mod conditionals;
pub mod ghost;
mod lexer;
pub mod library;
mod macros;
mod mentions;
mod parser;
pub mod print;
#[cfg(test)]
mod tests;
mod walk;

pub use lexer::{LineCounter, character_value};
pub use macros::Macro;
pub use mentions::Mentions;
pub use parser::{Form, form, read};

/// What the C code around an annotation makes of a name.
pub trait Environment<'a> {
    fn macro_named(&self, name: &str) -> Option<Macro<'a>>;
    fn is_type_name(&self, name: &str) -> bool;
}
