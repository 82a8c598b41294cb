//! Writes the ACSL loop annotations that Frama-C WP needs to prove C programs.

mod findings;
mod machine;
mod pipeline;
mod settings;
