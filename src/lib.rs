//! Writes the ACSL loop annotations that Frama-C WP needs to prove C programs.
//!
//! This is the library behind the `pilat-c` command. [`annotate`] adds comments to a C file and
//! keeps every other byte; [`strip`] takes them out again.
//!
//! ```
//! let source = b"int twice(int n) {
//!   int sum = 0;
//!   for (int i = 0; i < n; i++)
//!     sum += 2;
//!   return sum;
//! }
//! ";
//! let annotated = pilat_c::annotate(source, &pilat_c::Options::default())?;
//! assert!(String::from_utf8_lossy(&annotated).contains("loop invariant pilat: sum == 2*i;"));
//! assert_eq!(pilat_c::strip(&annotated), source);
//! # Ok::<(), pilat_c::Error>(())
//! ```

mod acsl;
mod algebra;
mod analysis;
mod api;
mod cli;
mod confirmed;
mod findings;
mod infer;
mod ir;
mod lower;
mod machine;
mod pipeline;
mod rewrite;
mod settings;
mod solver;
mod source;

pub use api::{Error, Options, annotate, strip};
pub use cli::run_command_line;
pub use machine::Machdep;
pub use pipeline::CommentStyle;
