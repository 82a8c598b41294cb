//! Shows that the property test can fail: it must catch each unsoundness that is planted here.

use super::family::{Family, RUNS_PER_CASE, annotate};
use super::{ARRAYS, LOGIC, SCALARS};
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
        "ghost long k = (long)n + t->lo; // pilat\n */ /*@ loop invariant pilat: n + t->lo == k;",
        "ghost long k = (long)n - t->lo; // pilat\n */ /*@ loop invariant pilat: n + t->lo == k;",
    ),
    (
        "@ while (n > 0) n--;",
        "ghost long k = (long)n * n; // pilat\n */ /*@ loop invariant pilat: k >= 0;",
        "ghost long k = n * n; // pilat\n */ /*@ loop invariant pilat: k >= 0;",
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
        "loop invariant pilat: \\forall real j; j == j;",
    ),
    (
        "@ for (int i = 0; i < n; i++) p[i] = i;",
        "loop invariant pilat: \\forall integer k; 0 <= k < i ==> p[k] == k;",
        "loop invariant pilat: \\forall integer k; 0 <= k <= i ==> p[k] == k;",
    ),
    (
        "@ for (int i = 0; i < n; i++) p[i] = 7;",
        "loop invariant pilat: \\forall integer k; k < i && k >= 0 ==> p[k] == 7;",
        "loop invariant pilat: \\forall integer k; k < i ==> p[k] == 7;",
    ),
    (
        "p[0]++; @ for (int i = 0; i < n; i++) p[i]++;",
        "loop invariant pilat: \\forall integer k; i <= k < n ==> p[k] == \\at(p[k], LoopEntry);",
        "loop invariant pilat: \\forall integer k; i <= k < n ==> p[k] == \\at(p[k], Pre);",
    ),
    (
        "@ for (int i = 0; i < n; i++) p[i] += *cell;",
        "loop invariant pilat: \\separated(cell, p + (0 .. n - 1)) ==> *cell == \\at(*cell, Pre);",
        "loop invariant pilat: \\separated(cell, p + (1 .. n - 1)) ==> *cell == \\at(*cell, Pre);",
    ),
    (
        "int top = *p; @ for (int i = 1; i < n; i++) if (p[i] > top) top = p[i];",
        "loop invariant pilat: \\exists integer k; 0 <= k < i && p[k] == top;",
        "loop invariant pilat: \\exists integer k; 0 <= k < i - 1 && p[k] == top;",
    ),
    (
        "@ for (int i = 0; i < n; i++) p[i] = i / 2;",
        "loop invariant pilat: \\forall integer j, k; 0 <= j < k < i ==> p[j] <= p[k];",
        "loop invariant pilat: \\forall integer j, k; 0 <= j < k < i ==> p[j] < p[k];",
    ),
    (
        "int s = 0; @ for (int i = 0; i < n; i++) { s += p[i]; p[i] = 0; }",
        "loop invariant pilat: s == sum{Pre}(p, i);",
        "loop invariant pilat: s == sum(p, i);",
    ),
    (
        "@ for (int i = 0; i < n; i++) p[i]++;",
        "loop invariant pilat: Raised{Pre, Here}(p, i);",
        "loop invariant pilat: Raised{Here, Pre}(p, i);",
    ),
    (
        "char word[4] = {1, 2, 0, 3}; int i = 0; @ while (word[i]) i++;",
        "loop invariant pilat: i <= strlen(&word[0]);",
        "loop invariant pilat: i < strlen(&word[0]);",
    ),
    (
        "signed char c = 120; @ for (int i = 0; i < n; i++) c++;",
        "loop invariant pilat: c == (signed char)(120 + i);",
        "loop invariant pilat: c == (unsigned char)(120 + i);",
    ),
    (
        "@ while (n != 0) n += n < 0 ? 1 : -1;",
        "loop variant pilat: n < 0 ? \\abs(n) : \\max(n, 0);",
        "loop variant pilat: n < 0 ? \\abs(n) : \\min(n, 0);",
    ),
    (
        "@ for (int i = 0; i < n && i < 8; i++) p[i] = 0;",
        "loop invariant pilat: i > 0 ==> \\valid(p + (0 .. i - 1));",
        "loop invariant pilat: i > 0 ==> \\valid(p + (0 .. n - 1));",
    ),
];

/// The body of a function of `n` and `cell`, a true contract, and a false one.
const CONTRACT_TWINS: &[(&str, &str, &str)] = &[
    (
        "n++; return n;",
        "ensures pilat: \\result == n + 1;",
        "ensures pilat: \\result == n;",
    ),
    (
        "return ++*cell;",
        "ensures pilat: *cell == \\old(*cell) + 1;",
        "ensures pilat: \\result == \\old(*cell);",
    ),
    (
        "n = 0; *cell++ = 77; if (g1 == 3) g0++; return 0;",
        "assigns pilat: *cell, g0;",
        "assigns pilat: *cell;",
    ),
    (
        "return n;",
        "requires a[0] < n; ensures pilat: a[0] < \\result;",
        "requires a[0] <= n; ensures pilat: a[0] < \\result;",
    ),
];

const DEFINITIONS: &str = r"/*@ logic integer sum(int *a, integer n) = n <= 0 ? 0 : sum(a, n - 1) + a[n - 1];
    predicate Raised{K, L}(int *a, integer n) =
      \forall integer k; 0 <= k < n ==> \at(a[k], L) == \at(a[k], K) + 1; */
";

#[test]
fn a_false_clause_is_caught_and_its_true_twin_is_not() {
    let function = |name: String, body: &str, annotation: &str| {
        let body = body.replace('@', &format!("/*@ {annotation} */"));
        format!("void {name}(int n, int *p, int *cell, struct pair *t) {{ {body} }}\n")
    };
    let (mut functions, mut expected) = (vec![DEFINITIONS.to_owned()], Vec::new());
    for (number, (body, sound, unsound)) in TWINS.iter().enumerate() {
        functions.push(function(format!("sound{number:02}"), body, sound));
        functions.push(function(format!("unsound{number:02}"), body, unsound));
        expected.push(format!("unsound{number:02}"));
    }
    for (number, (body, sound, unsound)) in (TWINS.len()..).zip(CONTRACT_TWINS) {
        for (name, contract) in [("sound", sound), ("unsound", unsound)] {
            let heading = format!("int {name}{number:02}(int n, int *cell)");
            functions.push(format!("/*@ {contract} */ {heading} {{ {body} }}\n"));
        }
        expected.push(format!("unsound{number:02}"));
    }
    let evidence = execution::run(&SCALARS.file(&functions), 400).unwrap();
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

/// Most faults show in the first few functions, so these are tried in small files.
const CASES_AT_A_TIME: u64 = 10;

/// A way to make the analysis unsound: it reads other code than runs, or its output is altered.
struct Fault {
    name: &'static str,
    family: &'static Family,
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
    family: &SCALARS,
    options: "",
    disguise: ("", ""),
    sabotage: ("", ""),
    caught_in: "`loop invariant",
};

const FAULTS: [Fault; 11] = [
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
    Fault {
        name: "arrays that may overlap are taken as separate",
        family: &ARRAYS,
        disguise: ("requires \\true || \\separated(", "requires \\separated("),
        ..SOUND
    },
    Fault {
        name: "the range of a quantifier is too long",
        family: &ARRAYS,
        sabotage: (" k < i0 ", " k <= i0 "),
        ..SOUND
    },
    Fault {
        name: "a logic function reads the wrong memory",
        family: &LOGIC,
        sabotage: ("{Pre, Here}", "{Here, Pre}"),
        ..SOUND
    },
];

/// This tests the generator as well: it must produce the loops that each fault gets wrong.
#[test]
fn generated_loops_expose_an_unsound_analysis() {
    check_all(&FAULTS, |fault| {
        let mut first_seeds = (0..1000).step_by(CASES_AT_A_TIME as usize);
        let is_caught = first_seeds.any(|seed| fault.is_caught_from(seed));
        is_caught
            .then_some(())
            .ok_or(format!("not caught: {}", fault.name))
    });
}

impl Fault {
    fn is_caught_from(&self, seed: u64) -> bool {
        let functions = Vec::from_iter((seed..seed + CASES_AT_A_TIME).map(self.family.function));
        let (real, shown) = self.disguise;
        let source = self.family.file(&functions).replace(real, shown);
        let annotated = annotate(&source, self.options).unwrap_or_else(|failed| panic!("{failed}"));
        let lines = annotated
            .split_inclusive('\n')
            .map(|line| match line.contains("pilat") {
                true => line.replace(self.sabotage.0, self.sabotage.1),
                false => line.replace(shown, real),
            });
        let evidence = execution::run(
            &(String::from_iter(lines) + self.family.models),
            RUNS_PER_CASE,
        )
        .unwrap();
        evidence
            .violations
            .iter()
            .any(|violation| violation.message.starts_with(self.caught_in))
    }
}
