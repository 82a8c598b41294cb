//! The pieces of C that generated functions are made of.
//!
//! In a template, `$A` to `$D` are distinct variables of the function, `$I` is the nearest loop's
//! counter, `$T` its type, `$N` a parameter that is seldom written, `$1` and `$2` small constants,
//! and `$Z` the number of the nearest loop's labels. Each keeps its value throughout the template.
//! The others are drawn anew each time: `$E` an expression, `$?` a condition, `$S` a statement,
//! `$*` some statements, `$J` a jump, `$F` a first value, `$L` a limit, `$X` an index and `$P` the
//! address of an `int`. No template has two side effects in one expression that could collide.

/// What every generated file starts with, after the definitions of the records.
pub const PRELUDE: &str = r"#include <string.h>
enum { STEP = 3 };
typedef unsigned short word;
int g0, g1, a[16], grid[4][4], *kept;
unsigned gu;
struct pair shared, pairs[8];
/*@ assigns \nothing; */
int unknown(void);
/*@ assigns \nothing; */
int mix(int value) { return value % 5 * 3 % 4; }
/*@ assigns g0; */
int bump(void) { return ++g0 % 3; }
/*@ assigns *target; */
void add_to(int *target, int amount) { *target += amount; }
/*@ assigns row[0 .. 1]; */
void mark_two(int *row) { row[0]++; row[1]--; }
void stir(void) { g1 += 2; a[3]--; shared.lo++; *kept += 1; }
";

/// Each name that a function may use as a parameter, with its declaration.
pub const PARAMETERS: &[(&str, &str)] = &[
    ("n", "int n"),
    ("d", "int d"),
    ("len", "size_t len"),
    ("x", "int x"),
    ("y", "int y"),
    ("w", "unsigned w"),
    ("tiny", "signed char tiny"),
    ("p", "int *p"),
    ("q", "int *q"),
    ("bytes", "unsigned char *bytes"),
    ("cell", "int *cell"),
    ("t", "struct pair *t"),
];

/// The same for locals. A declaration may use the names after it.
pub const LOCALS: &[(&str, &str)] = &[
    ("alias", "int *alias = unknown() ? &s : &v;"),
    ("exact", "int *exact = &z;"),
    ("walk", "int *walk = p;"),
    ("s", "int s = $F;"),
    ("v", "int v = $F;"),
    ("z", "int z = $F;"),
    ("k", "int k = $F;"),
    ("big", "long big = $F;"),
    ("u", "unsigned u = $F;"),
    ("size", "size_t size = $F;"),
    ("c", "signed char c = 120 + $1;"),
    ("uc", "unsigned char uc = $F;"),
    ("h", "short h = $F;"),
    ("wd", "word wd = 65530 + $1;"),
    ("flag", "_Bool flag = 0;"),
    ("lasting", "static int lasting = 0;"),
    ("own", "struct pair own = {$F, $F, 5};"),
    ("local", "int local[16] = {0, 1, 2};"),
    ("retries", "int retries = 0;"),
];

pub const PLAIN_VARIABLES: &[&str] = &["x", "y", "s", "v", "z", "k", "big"];
pub const WRAPPING_VARIABLES: &[&str] = &["w", "tiny", "u", "size", "c", "uc", "h", "wd", "flag"];
pub const MEMORY_VARIABLES: &[&str] = &[
    "g0",
    "g1",
    "gu",
    "lasting",
    "own.lo",
    "own.hi",
    "own.tag",
    "t->lo",
    "t->hi",
    "shared.lo",
    "(*cell)",
    "(*alias)",
    "(*exact)",
    "a[3]",
    "local[2]",
    "q[1]",
    "pairs[1].hi",
];

pub const PLAIN_COUNTERS: &[&str] = &["int", "int", "int", "long"];
pub const WRAPPING_COUNTERS: &[&str] = &[
    "int",
    "unsigned",
    "size_t",
    "size_t",
    "unsigned char",
    "short",
];

/// Most are false. They start the wider search, whose clauses are printed when they prove one.
pub const GOALS: &[&str] = &[
    "$A >= 0",
    "$A <= 300",
    "$A <= $B",
    "$A != $B",
    "$A + $B >= 0",
    "$A % 2 == 0",
    "$A == 0 || $B != 0",
    "n <= 0 || $A >= $1",
    "$A <= $1*n || n < 0",
];

pub const PRECONDITIONS: &[&str] = &[
    "n >= 0",
    "n >= 0",
    "n > 0",
    "0 <= n <= 12",
    "d > 0",
    "x >= 0",
    "x >= 0 && y > 0",
    "x == 2*y",
    "x + y == n",
    "x == 0",
    "x <= n",
    "y == x*x",
    "x % 2 == 0",
    "len <= 14",
    "w < 100",
    "x == 0 || y == 0",
    "n > 3 ==> x == 1",
    "d != 0",
    "n < 0",
];

pub const FIRST_VALUES: &[&str] = &[
    "0", "0", "0", "0", "1", "1", "$1", "-$1", "n", "x", "x + y", "250",
];
pub const LIMITS: &[&str] = &[
    "n", "n", "n", "n", "len", "4", "8", "16", "n - 1", "2 * n", "d", "$A",
];
pub const INDICES: &[&str] = &[
    "$I",
    "$I",
    "$I",
    "$I",
    "$I + 1",
    "$I - 1",
    "2 * $I",
    "n - $I",
    "n - 1 - $I",
    "$I % 4",
    "$I & 3",
    "$I / 2",
    "$1",
    "k",
];
pub const ADDRESSES: &[&str] = &[
    "&s",
    "&v",
    "&x",
    "&g1",
    "&own.lo",
    "&t->hi",
    "cell",
    "&a[$I & 7]",
];

pub const EXPRESSIONS: &[&str] = &[
    "$1",
    "$1",
    "$1",
    "$N",
    "$N",
    "$I",
    "$I",
    "$A",
    "$A",
    "$1 * $I + $2",
    "$A + $B",
    "$A - $N",
    "$I * $I",
    "$A * $N",
    "-$A",
    "STEP",
    "sizeof(short)",
    "'\\1'",
    "010",
    "$1u",
    "$A / $1",
    "$A % $1",
    "$A / d",
    "$A % d",
    "$A / -2",
    "($A >> 1)",
    "($A << 1)",
    "($A & 3)",
    "($A & -2)",
    "($A | 1)",
    "~$A",
    "!$A",
    "($A < $B)",
    "($? ? $1 : $2)",
    "(unsigned char)$A",
    "(int)$A",
    "(unsigned)$A",
    "unknown()",
    "mix($I)",
    "a[$I & 7]",
];

pub const CONDITIONS: &[&str] = &[
    "unknown() % 2",
    "unknown() % 2",
    "unknown() == 0",
    "$A < $B",
    "$A > $B",
    "$A >= $N",
    "$A == $B",
    "$A != $N",
    "$A == $1",
    "$A == 0",
    "$A > 0",
    "$A < 0",
    "$A",
    "!$A",
    "$I < $1",
    "$I == $1",
    "$I >= $N",
    "$A + 1 == $B",
    "$A < $1u",
    "$A % 2 == 0",
    "$A % 2 == 1",
    "$I % 2",
    "($A & 1)",
    "$A % $1 != 0",
    "($A > 0 && $B < $N)",
    "($A == $1 || $I == $2)",
    "!($A <= $I)",
    "a[$I & 7] > 2",
];

pub const LOOPS: &[&str] = &[
    "for ($T $I = 0; $I < $L; $I++) { $* }",
    "for ($T $I = 0; $I < $L; $I++) { $* }",
    "for ($T $I = 0; $I < $L; ++$I) { $* }",
    "for ($I = $F; $I <= $L; $I++) { $* }",
    "for ($I = $F; $I < $L; $I += $1) { $* }",
    "for ($T $I = $L; $I > 0; $I--) { $* }",
    "for ($T $I = $L; $I >= 0; $I -= $1) { $* }",
    "for ($I = 0; $I != $L; $I++, $A += $1) { $* }",
    "for ($I = 0, $A = $L; $I < $A; $I++, $A--) { $* }",
    "for ($I = 1; $I < $L; $I *= 2) { $* }",
    "for ($I = 0; $I < $L && $?; $I++) { $* }",
    "for ($I = 0; $I < $L || $?; $I++) { $* }",
    "for ($I = 0;; $I++) { if ($I >= $L) { break; } $* }",
    "for ($I = $L; $I--;) { $* }",
    "while ($I < $L) { $* $I++; }",
    "while ($I < $L) { $I += $1; $* }",
    "while ($I < $L) { $* if ($?) { $I++; } else { $I += $1; } }",
    "while ($I++ < $L) { $* }",
    "while (++$I <= $L) { $* }",
    "while ($? && $I++ < $L) { $* }",
    "while (n-- > 0) { $* }",
    "while (len--) { $* }",
    "while (($A = unknown()) != 0) { $* }",
    "while (unknown()) { $* }",
    "while ($?) { $* }",
    "while ($A < $B) { $A += $1; $* }",
    "while ($A > 0) { $* $A /= 2; }",
    "do { $* } while (++$I < $L);",
    "do { $I++; $* } while ($I != $L);",
    "do { $* } while (unknown());",
];

/// Algorithms with a real invariant, for a few types and in the absence of aliasing.
pub const ALGORITHMS: &[&str] = &[
    "$A = 0; $B = $N; while ($B >= d) { $B -= d; $A++; }",
    "$A = 0; $B = 1; $C = 1; while ($B <= $N) { $A++; $C += 2; $B += $C; }",
    "$A = 0; $B = 1; $C = 6; for ($I = 0; $I < $L; $I++) { $A += $B; $B += $C; $C += 6; }",
    "$C = 0; while ($B != 0) { if ($B % 2 == 1) { $C += $A; $B--; } $A *= 2; $B /= 2; }",
    "$C = 0; while ($B > 0) { if ($B & 1) { $C += $A; } $A <<= 1; $B >>= 1; }",
    "while ($A != $B) { if ($A > $B) { $A -= $B; $D += $C; } else { $B -= $A; $C += $D; } }",
    "$A = 0; $B = 0; $C = $N; while ($C != 0) { if ($B + 1 == d) { $A++; $B = 0; } else { $B++; } $C--; }",
    "$A = 0; $B = 1; for ($I = 0; $I < $L; $I++) { $A += $B; $B *= $N; }",
    "$A = 0; $B = 1; for ($I = 0; $I < $L; $I++) { $C = $A + $B; $A = $B; $B = $C; }",
    "$B = 0; while ($A >= 10) { $C = $A % 10; $B += $A - $C; $A = $C; }",
    "$A = 0; for ($I = 0; $I < $L; $I++) { if (++$A == $1) { $A = 0; $B++; } }",
    "$A = 0; $B = 5; while ($A < 10) { $A++; if ($A > 5) { $B++; } }",
    "$A = 0; $B = 0; for ($I = 0; $I < $L; $I++) { if ($?) { $A++; } else { $B++; } }",
    "$A = 0; for ($I = 0; $I < $L; $I++) { if ($?) { $A = 1; } }",
    "$A = 2 * $N + 1; while ($A > $1) { $A -= 2; $* }",
    "while ($A % 2 == 0 && $A != 0) { $A /= 2; $B *= 2; }",
    "while ($A > 1) { $A /= 2; $B *= 2; }",
    "while ($B != 0) { $C = $A % $B; $A = $B; $B = $C; }",
];

pub const POINTER_LOOPS: &[&str] = &[
    "for ($I = 0; $I < $L; $I++) { *p++ = $1; $* }",
    "for ($T $I = 0; $I < $L; $I++) { p[$X] = $E; }",
    "for ($T $I = 0; $I < $L; $I++) { a[$X] += $1; $* }",
    "while (n-- > 0) { *p++ = *q++; }",
    "while (len > 0) { *bytes++ = $1; len--; $* }",
    "for (walk = p; walk < p + 6; walk++) { *walk += $1; $* }",
    "for (walk = a; walk != a + 8; walk += 2) { walk[1] = $1; $* }",
    "for (walk = local + 9; walk > local; walk--) { *walk = $1; $* }",
    "if (n >= 0 && n < 12) { int *end = p + n; while (p < end) { *p = $1; p++; $* } }",
    "while (*p != 0) { p++; $A++; }",
    "for (int row = 0; row < 4; row++) { for ($I = 0; $I < $L; $I++) { grid[row][$X] = $E; } }",
    "for ($I = 0, k = n - 1; $I < k; $I++, k--) { int held = p[$I]; p[$I] = p[k]; p[k] = held; }",
];

pub const UPDATES: &[&str] = &[
    "$A++;",
    "$A++;",
    "$A--;",
    "$A += $1;",
    "$A += $1;",
    "$A -= $1;",
    "$A += $N;",
    "$A += $I;",
    "$A += $B;",
    "$A += $E;",
    "$A -= $E;",
    "$A = $E;",
    "$A = $B + $E;",
    "$A *= $1;",
    "$A = -$A;",
    "$A = $1 - $A;",
    "$A += $1; $B += $2;",
    "$A += $N; $B -= $N;",
    "$A++, $B--;",
    "$A *= 2; $B *= 2;",
    "$A += 2 * $I + 1;",
    "{ int held = $E; $A += held; $B -= held; }",
    "{ long held = $A; $A = $B; $B = held; }",
    "$A = ($A + 1) % $1;",
    "$A /= $1;",
    "$A %= $1;",
    "$A >>= 1;",
    "$A &= 7;",
    "$A ^= 1;",
    "$A = $A * $A + $B;",
    "{ int s = $1; s += $2; $A += s; }",
    "$? && ($A += $1);",
    "$? ? $A++ : $B++;",
    "$A = $I++;",
    "$I += $1;",
    "$I--;",
    "n--;",
];

pub const BRANCHES: &[&str] = &[
    "if ($?) { $S }",
    "if ($?) { $S } else { $S }",
    "if ($?) { $A += $1; $B += $1; } else { $A += $2; $B += $2; }",
    "if ($?) { $A++; } else { $B++; }",
    "if ($A == $B) { $A += $B; $B *= 2; }",
    "if ($A < $L) { $A++; }",
    "if ($?) { $J }",
    "if ($?) { $S $J }",
    "$A += $1; if ($?) { $J } $B += $1;",
    "switch (unknown()) { case 0: $S break; case 1: $S case 2: $S break; default: $S }",
    "switch ($A) { case 0: $A += $1; break; case 1: $B++; $J case 2 ... 4: $S }",
    "do { if ($?) { break; } $S } while (0);",
];

pub const JUMPS: &[&str] = &[
    "break;",
    "break;",
    "continue;",
    "continue;",
    "return 1;",
    "goto after$Z;",
    "goto next$Z;",
];

pub const STORES_AND_CALLS: &[&str] = &[
    "a[$X] = $E;",
    "local[$X] = $E;",
    "p[$X] = $E;",
    "q[$X]++;",
    "bytes[$X] = $1;",
    "*p++ = $1;",
    "*cell += $1;",
    "*alias += $1;",
    "p++;",
    "q += $1;",
    "p = q;",
    "alias = &z;",
    "pairs[$X].lo = $E;",
    "pairs[$X] = own;",
    "grid[$1 - 1][$X] = $E;",
    "grid[$X][$2 - 1]++;",
    "own = shared;",
    "*t = own;",
    "t = &own;",
    "$A = bump();",
    "bump();",
    "stir();",
    "kept = $P;",
    "add_to($P, $1);",
    "mark_two(&local[$I & 7]);",
    "memset(local, 1, 3 * sizeof(int));",
    "memcpy(a + 2, local, 8);",
    "memset(&own, 0, sizeof own);",
    "*(unsigned char *)$P += 1;",
];

/// What stands before a loop of the function's own block.
pub const PREAMBLES: &[&str] = &[
    "if (n < 0) { return 0; }",
    "if ($?) { return 0; }",
    "if ($A != $B) { return 0; }",
    "if ($?) { $A = $E; }",
    "$A = $E;",
    "$A = $B;",
];

/// A replacement that leaves a template nearly as it was.
pub const NEAR_MISSES: &[(&str, &str)] = &[
    (" += ", " -= "),
    (" < ", " <= "),
    (" <= ", " < "),
    (" > ", " >= "),
    (" > ", " != "),
    (" == ", " != "),
    (" != ", " > "),
    (" == 1", " != 0"),
    (" = 0;", " = 1;"),
    (" 2;", " 3;"),
    ("$B", "$A"),
    ("} else { ", "} else { $S "),
    ("; }", "; $S }"),
];
