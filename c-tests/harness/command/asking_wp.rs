//! `--ask-wp`, and how long the clauses that it confirms are kept.

use crate::support::Project;

/// The invariant needs four unfoldings of `sum`, which is more than the checker does.
const UNROLLED: &str = r"
/*@ logic integer sum(int *a, integer n) = n <= 0 ? 0 : sum(a, n - 1) + a[n - 1]; */

/*@ assigns \nothing; ensures \result == 4; */
int stride(void);

int unrelated(void) { return 1; }

/*@ requires n >= 0 && n % 4 == 0;
    ensures \result == sum(a, n); */
long total(int *a, int n) {
  long s = 0;
  stride();
  for (int i = 0; i < n; i += 4)
    s += (long)a[i] + a[i + 1] + a[i + 2] + a[i + 3];
  return s;
}
";
const GUESS: &str = "s == sum(a, i);";

#[test]
fn without_the_option_a_guess_is_only_shown() {
    let project = Project::with(&[("a.c", UNROLLED)]);
    project.pilat("annotate a.c").exits(0).does_not_print(GUESS);
    project
        .pilat("explain a.c")
        .exits(0)
        .prints("unconfirmed guesses, which --ask-wp would try:\n    s == sum(a, i)\n");
}

#[test]
fn a_confirmed_guess_lasts_as_long_as_what_it_rests_on() {
    let project = Project::with(&[("a.c", UNROLLED)]);
    project.pilat("annotate a.c --ask-wp --in-place").exits(0);
    let confirmed = project.read("a.c");
    let guesses: Vec<&str> = confirmed
        .lines()
        .filter(|line| line.contains("pilat: wp_"))
        .collect();
    assert!(
        matches!(guesses[..], [only] if only.ends_with(GUESS)),
        "{confirmed}"
    );
    project.pilat("verify a.c").exits(0);
    project.pilat("annotate a.c --check").exits(0);
    project.pilat("explain a.c").prints("[confirmed-by-wp]");
    project.pilat("strip a.c").prints_exactly(UNROLLED);

    for (old, new, is_kept) in [
        ("return 1;", "return 2;", true),
        ("long s = 0;", "long  s = 0; // the total so far\n", true),
        ("a[i + 3];", "a[i + 2];", false),
        ("+ a[n - 1];", "- a[n - 1];", false),
        ("requires n >= 0", "requires n >= 4", false),
        (r"\result == 4", r"\result == 5", false),
        (GUESS, "s == sum(a, i) + 1;", false),
    ] {
        assert!(confirmed.contains(old), "{old}");
        project.write("b.c", confirmed.replace(old, new));
        let run = project.pilat("annotate b.c").exits(0);
        if is_kept {
            run.prints(GUESS);
        } else {
            run.does_not_print("pilat: wp_");
            project.pilat("explain b.c").prints("[stale-confirmation]");
        }
    }
}

#[test]
fn no_guess_rests_on_a_false_assertion() {
    let wrong = UNROLLED
        .replace("a[i + 3];", "a[i + 2];")
        .replace("  stride();", "  //@ assert n < 0;");
    Project::with(&[("a.c", &wrong)])
        .pilat("annotate a.c --ask-wp")
        .exits(0)
        .does_not_print("pilat: wp_")
        .says("an assertion of yours that WP does not prove");
}
