//! Seeded property tests: each fast routine against a plain oracle that is obviously right.

mod eigenvalues;
mod factors;
mod ideals;
mod integers;
mod kernels;
mod numbers;
mod oracle;
mod polyhedra;
mod polynomials;
pub mod random;
mod vanishing;
