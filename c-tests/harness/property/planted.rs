//! Shows that the property test can fail: it must catch each unsoundness that is planted here.

use super::{RUNS_PER_CASE, annotate, generator};
use crate::execution;
use crate::support::check_all;

/// A function with `@` for its annotation, a true annotation, and a false one that is close to it.
const TWINS: &[(&str, &str, &str)] = &[
    (
        "unsigned char c = 250; @ for (int i = 0; i < n; i++) c++;",
        "loop invariant pilat: c == (250 + i) % 256;",
        "loop invariant pilat: c == 250 + i;",
    ),
    (
        "@ for (int i = 0; i < n; i++);",
        "loop invariant pilat: 0 <= i && (i <= n || i == 0);",
        "loop invariant pilat: 0 <= i <= n;",
    ),
    (
        "int odd = 3; @ while (n-- > 0) odd -= 2;",
        "loop invariant pilat: odd > 0 ==> odd % 2 == 1;",
        "loop invariant pilat: odd % 2 == 1;",
    ),
    (
        "int i = 0; @ while (i++ < n) g0++;",
        "loop invariant pilat: !(g0 < \\at(g0, LoopEntry));",
        "loop invariant pilat: g0 == \\at(g0, LoopEntry);",
    ),
    (
        "@ for (int i = 0; i < n; i++) { g0++; *cell += 1; }",
        "loop invariant pilat: g0 >= \\at(g0, LoopEntry) + i;",
        "loop invariant pilat: g0 == \\at(g0, LoopEntry) + i;",
    ),
    (
        "int *walk = p, i = 0; @ do *walk++ = 0; while (++i < n);",
        "loop invariant pilat: walk == &p[0] + i && p <= walk && walk - p == i;",
        "loop invariant pilat: walk == p + 4*i;",
    ),
    (
        "@ while (n > 0) { n--; t->lo++; }",
        "ghost long k = (long)n + t->lo; */ /*@ loop invariant pilat: n + t->lo == k;",
        "ghost long k = (long)n - t->lo; */ /*@ loop invariant pilat: n + t->lo == k;",
    ),
    (
        "@ while (n > 0) n--;",
        "ghost long k = (long)n * n; */ /*@ loop invariant pilat: k >= 0;",
        "ghost long k = n * n; */ /*@ loop invariant pilat: k >= 0;",
    ),
    (
        "@ for (int i = 0; i <= n; i++);",
        "loop variant pilat: n - i;",
        "loop variant pilat: n - i - 1;",
    ),
    (
        "@ for (int i = 0; i < n; i++);",
        "loop variant pilat: 2*(n - i);",
        "loop variant pilat: (n - i)/2;",
    ),
    (
        "@ for (int i = 0; i < n; i++) bump();",
        "loop assigns pilat: i, g0;",
        "loop assigns pilat: i;",
    ),
    (
        "@ for (int i = 0; i < n; i++) *p++ = 99;",
        "loop assigns pilat: i, p, \\at(p, LoopEntry)[0 .. i - 1];",
        "loop assigns pilat: i, p, p[0 .. n - 1];",
    ),
    (
        "@ for (int i = 0; i < 4; i++) { grid[i][3 - i]++; pairs[i].hi++; shared = *t; }",
        "loop assigns pilat: i, grid[0 .. 3][..], pairs[0 .. 3].hi, shared;",
        "loop assigns pilat: i, grid[0 .. 3][0 .. 2], pairs[0 .. 3].hi, shared;",
    ),
    (
        "@ while (unknown()) n++;",
        "loop assigns pilat: n;",
        "loop assigns pilat: \\empty;",
    ),
    (
        "@ while (n > 0) n--;",
        "loop invariant pilat: n <= \\at(n, LoopEntry);",
        "loop invariant pilat: \\forall integer j; j == j;",
    ),
];

#[test]
fn a_false_clause_is_caught_and_its_true_twin_is_not() {
    let function = |name: String, body: &str, annotation: &str| {
        let body = body.replace('@', &format!("/*@ {annotation} */"));
        format!("void {name}(int n, int *p, int *cell, struct pair *t) {{ {body} }}\n")
    };
    let (mut functions, mut expected) = (Vec::new(), Vec::new());
    for (number, (body, sound, unsound)) in TWINS.iter().enumerate() {
        functions.push(function(format!("sound{number:02}"), body, sound));
        functions.push(function(format!("unsound{number:02}"), body, unsound));
        expected.push(format!("unsound{number:02}"));
    }
    let evidence = execution::run(&generator::file(&functions), 400).unwrap();
    let mut caught = Vec::from_iter(
        evidence
            .violations
            .iter()
            .map(|found| found.function.clone()),
    );
    caught.sort();
    let messages = Vec::from_iter(evidence.violations.iter().map(|found| &*found.message));
    assert_eq!(caught, expected, "{}", messages.join("\n"));
}

/// A way to make the analysis unsound: it reads other code than runs, or its output is altered.
struct Fault {
    name: &'static str,
    options: &'static str,
    /// What the real code has, and what the analysis is shown instead.
    disguise: (&'static str, &'static str),
    /// A replacement in the generated comments.
    sabotage: (&'static str, &'static str),
    /// The start of a clause that must be found false.
    caught_in: &'static str,
}

const SOUND: Fault = Fault {
    name: "",
    options: "",
    disguise: ("", ""),
    sabotage: ("", ""),
    caught_in: "`loop invariant",
};

const FAULTS: [Fault; 8] = [
    Fault {
        name: "division is taken as exact",
        options: "--assume exact-division",
        sabotage: ("assert pilat_assumed:", "assert"),
        ..SOUND
    },
    Fault {
        name: "unsigned arithmetic is taken not to wrap",
        options: "--assume no-wrap",
        sabotage: ("assert pilat_assumed:", "assert"),
        ..SOUND
    },
    Fault {
        name: "continue is overlooked",
        disguise: ("continue;", "(void)77;"),
        ..SOUND
    },
    Fault {
        name: "a bound is off by one",
        sabotage: (" <= n", " < n"),
        ..SOUND
    },
    Fault {
        name: "a congruence has the wrong modulus",
        sabotage: (" % 2 == ", " % 4 == "),
        ..SOUND
    },
    Fault {
        name: "a variant may be negative",
        sabotage: ("variant pilat: ", "variant pilat: -2 + "),
        caught_in: "`loop variant",
        ..SOUND
    },
    Fault {
        name: "a callee's writes are overlooked",
        disguise: ("assigns g0;", "assigns gu;"),
        caught_in: "`loop assigns",
        ..SOUND
    },
    Fault {
        name: "a range is too short",
        sabotage: ("[0 .. ", "[1 .. "),
        caught_in: "`loop assigns",
        ..SOUND
    },
];

/// This tests the generator as well: it must produce the loops that each fault gets wrong.
#[test]
fn generated_loops_expose_an_unsound_analysis() {
    check_all(&FAULTS, |fault| {
        let is_caught = (0..20).any(|file| fault.is_caught_from(50 * file));
        is_caught
            .then_some(())
            .ok_or(format!("not caught: {}", fault.name))
    });
}

impl Fault {
    fn is_caught_from(&self, seed: u64) -> bool {
        let functions = Vec::from_iter((seed..seed + 50).map(generator::function));
        let (real, shown) = self.disguise;
        let source = generator::file(&functions).replace(real, shown);
        let annotated = annotate(&source, self.options).unwrap_or_else(|failed| panic!("{failed}"));
        let lines = annotated
            .split_inclusive('\n')
            .map(|line| match line.contains("pilat") {
                true => line.replace(self.sabotage.0, self.sabotage.1),
                false => line.replace(shown, real),
            });
        let evidence = execution::run(&String::from_iter(lines), RUNS_PER_CASE).unwrap();
        evidence
            .violations
            .iter()
            .any(|violation| violation.message.starts_with(self.caught_in))
    }
}
