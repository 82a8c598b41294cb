//! Exact mathematics that knows nothing of C or loops.

mod budget;
pub mod eigen;
pub mod factor;
pub mod ideal;
pub mod integer;
pub mod kernel;
pub mod linear_program;
pub mod modular;
mod monomial;
mod poly;
pub mod polyhedron;
mod rational;
mod roots;
mod term_list;
#[cfg(test)]
pub mod tests;
pub mod vanishing;

pub use budget::Budget;
pub use monomial::{Monomial, Order, Var};
pub use poly::Poly;
pub use rational::Rational;
