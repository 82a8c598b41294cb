//! What the schemes are filled in with, and what their files start with.

/// The arrays whose names begin with `pool` are reached only through pointer arguments. A pointer
/// to `unsigned` or `unsigned char` has no array of its type, and so it points into one of `int`.
pub const PRELUDE: &str = r"#include <string.h>
int g0, a[16], b[16], grid[4][4], *pool_rows[6];
char name[16], pool_text[16];
long pool_wide[16];
struct pair pairs[12], pool_items[12];
struct node pool_nodes[8];
struct box pool_box;
/*@ assigns \nothing; */
int unknown(void);
/*@ assigns *left, *right;
    ensures *left == \old(*right) && *right == \old(*left); */
void exchange(int *left, int *right) { int held = left[0]; left[0] = right[0]; right[0] = held; }
/*@ assigns row[at];
    ensures row[at] == value; */
void put(int *row, int at, int value) { row[at] = value; }
";

pub const LOGIC: &str = r"/*@
  logic integer sum(int *a, integer n) = n <= 0 ? 0 : sum(a, n - 1) + a[n - 1];
  logic integer rest(int *a, integer n) = n <= 0 ? 0 : *a + rest(a + 1, n - 1);
  logic integer total{L}(int *a, integer m, integer n) = m >= n ? 0 : a[m] + total(a, m + 1, n);
  logic integer dot(int *a, int *b, integer n) = n > 0 ? dot(a, b, n - 1) + a[n - 1]*b[n - 1] : 0;
  logic integer count(int *a, integer n, integer v) =
    n <= 0 ? 0 : count(a, n - 1, v) + (a[n - 1] == v ? 1 : 0);
  logic integer peak(int *a, integer n) = n <= 1 ? a[0] : \max(peak(a, n - 1), a[n - 1]);
  logic integer horner(int *a, integer n) = n <= 0 ? 0 : \let k = n - 1; 3*horner(a, k) + a[k];
  logic integer factorial(integer n) = n <= 0 ? 1 : n*factorial(n - 1);
  logic integer power(integer x, integer n) = n <= 0 ? 1 : x*power(x, n - 1);
  logic integer fibonacci(integer n) = n <= 0 ? 0 : n == 1 ? 1 : fibonacci(n - 1) + fibonacci(n - 2);
  logic integer ones(integer n) = n <= 0 ? 0 : n % 2 + ones(n / 2);
  logic integer clip(integer v) = v > 4 ? 4 : v;
  logic integer next_g0{L} = g0 + 1;
  logic integer length(struct node *l) = l == \null ? 0 : 1 + length(l->next);
  logic integer weight(struct node *l) = l == \null ? 0 : l->value + weight(l->next);
  predicate Large{L} = g0 > 1;
  predicate Filled(int *a, integer m, integer n, integer v) = \forall integer i; m <= i < n ==> a[i] == v;
  predicate Filled(int *a, integer n, integer v) = Filled(a, 0, n, v);
  predicate AtMost(int *a, integer n, integer k) = \forall integer x; 0 <= x < n ==> a[x] <= k;
  predicate Present(int *a, integer n, integer v) = \exists integer k; 0 <= k < n && a[k] == v;
  predicate Absent(int *a, integer n, integer v) = !Present(a, n, v);
  predicate Sorted(int *a, integer n) = \forall integer i, j; 0 <= i < j < n ==> a[i] <= a[j];
  predicate Equal{K, L}(int *a, integer n, int *b) =
    \forall integer i; 0 <= i < n ==> \at(a[i], K) == \at(b[i], L);
  predicate Raised{K, L}(int *a, integer m, integer n, integer by) =
    \forall integer i; m <= i < n ==> \at(a[i], L) == \at(a[i], K) + by;
  predicate Unchanged{K, L}(int *a, integer m, integer n) = Raised{L, K}(a, m, n, 0);
  predicate Mirrored{K, L}(int *a, integer n) =
    \forall integer i; 0 <= i < n ==> \at(a[i], L) == \at(a[n - 1 - i], K);
  predicate Swapped{K, L}(int *a, integer n, integer p, integer q) =
    0 <= p < n && 0 <= q < n && \at(a[p], K) == \at(a[q], L) && \at(a[q], K) == \at(a[p], L) &&
    \forall integer k; 0 <= k < n && k != p && k != q ==> \at(a[k], K) == \at(a[k], L);
  axiomatic Gcd {
    logic integer gcd(integer a, integer b);
    axiom gcd_zero: \forall integer a; gcd(a, 0) == a;
    axiom gcd_step: \forall integer a, b; b > 0 ==> gcd(a, b) == gcd(b, a % b);
  }
  axiomatic Tally {
    logic integer tally{L}(int *a, integer m, integer n, int v) reads a[m .. n - 1];
    axiom none{L}: \forall int *a, v, integer m, n; m >= n ==> tally(a, m, n, v) == 0;
    axiom hit{L}: \forall int *a, v, integer m, n;
      m < n && a[n - 1] == v ==> tally(a, m, n, v) == tally(a, m, n - 1, v) + 1;
    axiom miss{L}: \forall int *a, v, integer m, n;
      m < n && a[n - 1] != v ==> tally(a, m, n, v) == tally(a, m, n - 1, v);
  }
  axiomatic Rearranging {
    predicate Rearranged{K, L}(int *a, integer n) reads \at(a[0 .. n - 1], K), \at(a[0 .. n - 1], L);
    axiom same{K}: \forall int *a, integer n; Rearranged{K, K}(a, n);
    axiom more{K, L, M}: \forall int *a, integer n, p, q;
      Rearranged{K, L}(a, n) && Swapped{L, M}(a, n, p, q) ==> Rearranged{K, M}(a, n);
  }
  lemma count_is_bounded{L}: \forall int *a, integer n, v; n >= 0 ==> 0 <= count(a, n, v) <= n;
  lemma length_is_positive{L}: \forall struct node *l; length(l) >= 0;
*/
/*@ assigns \nothing;
    ensures \result == clip(value); */
int clipped(int value) { return value > 4 ? 4 : value; }
/*@ assigns row[one], row[other];
    ensures 0 <= one < size && 0 <= other < size ==> Swapped{Old, Here}(row, size, one, other); */
void swap_cells(int *row, int size, int one, int other) { exchange(row + one, row + other); }
";

/// Definitions that satisfy the axioms of [`LOGIC`]. Only the evaluator sees them.
pub const MODELS: &str = r"/*@
  logic integer gcd(integer a, integer b) = b <= 0 ? a : gcd(b, a % b);
  logic integer tally(int *a, integer m, integer n, int v) = count(a + m, n - m, v);
  predicate Rearranged{K, L}(int *a, integer n) = \forall integer i; 0 <= i < n ==>
    count{K}(a, n, \at(a[i], K)) == count{L}(a, n, \at(a[i], K));
*/
";

/// An array that a scheme may work on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cells {
    /// The cell at the index `#`.
    pub cell: &'static str,
    /// The address of its first cell, if the cells are consecutive values of type `int`.
    pub pointer: Option<&'static str>,
    /// The locations of the first `#` cells, for `\separated`.
    pub region: &'static str,
}

const fn cells(cell: &'static str, pointer: Option<&'static str>, region: &'static str) -> Cells {
    Cells {
        cell,
        pointer,
        region,
    }
}

/// The first three are drawn most often.
pub const CELLS: &[Cells] = &[
    cells("p[#]", Some("p"), "p + (0 .. # - 1)"),
    cells("q[#]", Some("q"), "q + (0 .. # - 1)"),
    cells("r[#]", Some("r"), "r + (0 .. # - 1)"),
    cells("a[#]", Some("(&a[0])"), "&a[0 .. 15]"),
    cells("b[#]", Some("(&b[0])"), "&b[0 .. 15]"),
    cells("local[#]", Some("(&local[0])"), ""),
    cells("p[# + 1]", Some("(p + 1)"), "p + (1 .. #)"),
    cells("(*(q + (#)))", Some("q"), "q + (0 .. # - 1)"),
    cells("rows[1][#]", Some("rows[1]"), "rows[1] + (0 .. # - 1)"),
    cells("items[#].lo", None, "items + (0 .. # - 1)"),
    cells("items[#].hi", None, "items + (0 .. # - 1)"),
    cells("pairs[#].lo", None, "&pairs[0 .. 11]"),
    cells("box->cells[#]", None, "box"),
    cells("bytes[#]", None, "bytes + (0 .. # - 1)"),
    cells("text[#]", None, "text + (0 .. # - 1)"),
    cells("wide[#]", None, "wide + (0 .. # - 1)"),
    cells("words[#]", None, "words + (0 .. # - 1)"),
];

pub const PARAMETERS: &[(&str, &str)] = &[
    ("d", "int d"),
    ("x", "int x"),
    ("p", "int *p"),
    ("q", "int *q"),
    ("r", "int *r"),
    ("cell", "int *cell"),
    ("rows", "int **rows"),
    ("items", "struct pair *items"),
    ("box", "struct box *box"),
    ("list", "struct node *list"),
    ("bytes", "unsigned char *bytes"),
    ("text", "char *text"),
    ("wide", "long *wide"),
    ("words", "unsigned *words"),
];

pub const LOCALS: &[(&str, &str)] = &[
    ("m", "int m = 0;"),
    ("walk", "int *walk = a;"),
    ("end", "int *end = b;"),
    ("local", "int local[16] = {3, 1, 2};"),
];

/// Ways to pass over the indices from `<low>` up to, and without, `<high>`.
pub const SWEEPS: &[&str] = &[
    "for ($I = <low>; $I < <high>; $I++) { <body> }",
    "for ($I = <low>; $I < <high>; $I++) { <body> }",
    "for ($I = <low>; $I < <high>; $I++) { <body> }",
    "for ($I = <low>; $I < <high>; $I++) { <body> }",
    "for ($I = <low>; $I != <high>; ++$I) { <body> }",
    "$I = <low>; while ($I < <high>) { <body> $I++; }",
    "$I = <low>; while (1) { if ($I >= <high>) { break; } <body> $I += 1; }",
    "$I = <low>; if ($I < <high>) { do { <body> } while (++$I < <high>); }",
    "for ($I = <high> - 1; $I >= <low>; $I--) { <body> }",
    "for ($I = <high>; $I-- > <low>;) { <body> }",
    "$I = <high>; while ($I > <low>) { $I--; <body> }",
];

pub const INDEX_TYPES: &[&str] = &[
    "int",
    "int",
    "int",
    "int",
    "long",
    "unsigned",
    "size_t",
    "unsigned char",
];
pub const VALUES: &[&str] = &[
    "0", "0", "1", "2", "x", "x", "x", "n", "(-1)", "300", "g0", "(*cell)", "q[0]",
];
pub const COMPARISONS: &[&str] = &["<", "<", ">", ">", "<=", ">=", "==", "!="];
pub const TERMS: &[&str] = &[
    "#",
    "#",
    "(2 * # + 1)",
    "(# * #)",
    "(x + #)",
    "(n - #)",
    "(# * x)",
    "(# % 3)",
    "(# / 2)",
    "(40 * #)",
];
pub const TESTS: &[&str] = &[
    "(# == x)",
    "(# == x)",
    "(# == 0)",
    "(# != 0)",
    "(# < 2)",
    "(# > x)",
    "(# % 2 == 0)",
    "(# == *cell)",
    "(# > 0 && # < 4)",
    "(# == 1 || # == x)",
];

/// Statements that may spoil a loop's invariant when they are put into its body.
pub const DISTURBANCES: &[&str] = &[
    "if (unknown() == 0) { continue; }",
    "if (unknown() == 0) { break; }",
    "if ($I == 3) { $I++; }",
    "if ($I == 4) { $I -= unknown() % 2; }",
    "if ($I == 2) { P[0] = 5; }",
    "if ($T(P[$I])) { P[$I + 1]--; }",
    "P[$I] = 1;",
    "P[$I / 2] += 1;",
    "P[n - 1] = $V;",
    "Q[$I] = 0;",
    "Q[$I + 1] = $V;",
    "R[$I]++;",
    "*cell += 1;",
    "*cell = $V;",
    "bytes[$I] = 1;",
    "items[$I].lo = 2;",
    "a[3] = 7;",
    "g0++;",
    "x++;",
    "s++;",
    "if ($I == 2) { n--; }",
    "if ($I == 1) { p = q; }",
    "if ($I == 1) { p++; }",
    "rows[1] = q;",
    "exchange(&a[1], p);",
    "memset(p, 0, sizeof(int));",
];

/// Statements before a loop, which make `Pre` differ from the loop's entry or give it facts.
pub const PREAMBLES: &[&str] = &[
    "P[0] = $V;",
    "P[1]++;",
    "Q[n - 1] = 0;",
    "*cell = 3;",
    "x++;",
    "n--;",
    "p++;",
    "q = p;",
    "q = p + 1;",
    "if (x > 3) { P[0] = Q[0]; }",
    "if (P[0] != $V) { return 0; }",
    "exchange(p, q);",
];

/// Invariants that a user may have begun with. Not all of them are true.
pub const USER_INVARIANTS: &[&str] = &[
    "0 <= $I <= n",
    "s >= 0",
    "ALL(0 <= k < $I; P[k] == $V)",
    "ALL(0 <= k < $I; P[k] == Q[k])",
    "ALL(0 <= k < n; P[k] >= 0)",
    "ALL(0 <= k < $I; P[k] <= s)",
];

/// A replacement that leaves code, a precondition or a goal nearly as it was.
pub const NEAR_MISSES: &[(&str, &str)] = &[
    (" < ", " <= "),
    (" <= ", " < "),
    (" > ", " >= "),
    (" >= ", " > "),
    (" == ", " != "),
    (" != ", " == "),
    ("] + ", "] - "),
    (" - 1", ""),
    (" + 1", ""),
    (" += ", " -= "),
    (" = 0;", " = 1;"),
    ("0 <=", "1 <="),
    ("(0;", "(1;"),
    ("(1;", "(2;"),
    ("; n)", "; n - 1)"),
    (", n", ", n - 1"),
    (", n", ", n + 1"),
    ("[$I]", "[$I + 1]"),
    ("[k]", "[k + 1]"),
    ("Q[", "P["),
    ("P[", "Q["),
    ("$Q", "$P"),
    ("OLD(", "("),
    ("Pre, Here", "Here, Pre"),
    ("ALL(", "SOME("),
    ("SOME(", "ALL("),
    ("break;", ""),
];
