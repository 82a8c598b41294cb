//! The command line, flag by flag and fault by fault.

mod asking_wp;
mod compiler_options;
mod configuration;
mod faults;
mod helpers;
mod inference_options;
mod inspection;
mod large_files;
mod machines;
mod programs;
mod projects;
mod recorded;
mod reports;
mod review;
mod wp;

use crate::support::Project;

/// Its loop is on line 3, and gets [`SUM_INVARIANT`].
pub const SUM: &str = "\
int sum(int n) {
  int total = 0;
  for (int i = 0; i < n; i++)
    total += 3;
  return total;
}
";
pub const SUM_INVARIANT: &str = "loop invariant pilat: total == 3*i;";

/// Its invariant needs the value of `x` at the loop's entry.
const DIVIDE: &str = "\
int divide(int x, int y) {
  int q = 0;
  while (x > y) {
    x = x - y;
    q++;
  }
  return q;
}
";

/// Has an equality only if the division is exact.
const HALVE: &str = "\
int halve(int x, int y) {
  while (x > 1) {
    x /= 2;
    y *= 2;
  }
  return y;
}
";

/// The invariant shows the value of the macro `STEP`.
const STEPPED: &str = "\
int stepped(int n) {
  int total = 0;
  for (int i = 0; i < n; i++)
    total += STEP;
  return total;
}
";

fn sum_project() -> Project {
    Project::with(&[("sum.c", SUM)])
}

/// What `annotate` prints for `source` with `options`.
fn annotated(source: &str, options: &str) -> crate::support::Finished {
    Project::with(&[("a.c", source)])
        .pilat(&format!("annotate a.c {options}"))
        .exits(0)
}
