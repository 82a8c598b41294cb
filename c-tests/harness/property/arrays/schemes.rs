//! Loops over arrays, each with the preconditions that it needs and the goals that it may have.
//!
//! `P[i]`, `Q[i]` and `R[i]` are cells of distinct arrays, each drawn from `CELLS`. `$P`, `$Q` and
//! `$R` are the same arrays as pointers to `int`. `SWEEP(low; high) { ... }` is one of the `SWEEPS`
//! over that range, with the index `$I`. `$V` is a value and `$C` a comparison, fixed within a
//! scheme, and `$E(i)` is a term in the index and `$T(v)` a test of a value, also fixed. `OLD(e)` is
//! an earlier value, and `ALL(range; claim)` and `SOME(range; claim)` are quantifiers over `k`.
//! Every function returns `s`.

pub struct Scheme {
    pub needs: &'static [&'static str],
    pub code: &'static str,
    pub goals: &'static [&'static str],
}

pub const fn scheme(
    needs: &'static [&'static str],
    code: &'static str,
    goals: &'static [&'static str],
) -> Scheme {
    Scheme { needs, code, goals }
}

const SORTED: &str = r"\forall integer j, k; 0 <= j <= k < n ==> P[j] <= P[k]";
const BOUNDED: &str = "ALL(0 <= k < n; 0 <= P[k] <= 9)";

/// Loops that write cells.
pub const WRITERS: &[Scheme] = &[
    scheme(
        &[],
        "SWEEP(0; n) { P[$I] = $V; }",
        &["ALL(0 <= k < n; P[k] == $V)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { P[$I] = $E($I); }",
        &[
            "ALL(0 <= k < n; P[k] == $E(k))",
            "ALL(0 <= k < n; P[k] >= 0)",
            SORTED,
        ],
    ),
    scheme(
        &[],
        "SWEEP(d; n) { P[$I] = $V; }",
        &[
            "ALL(d <= k < n; P[k] == $V)",
            "ALL(0 <= k < d; P[k] == OLD(P[k]))",
        ],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { P[$I] = Q[$I]; }",
        &[
            "ALL(0 <= k < n; P[k] == Q[k])",
            "ALL(0 <= k < n; P[k] == OLD(Q[k]))",
        ],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { P[$I] = Q[n - 1 - $I]; }",
        &["ALL(0 <= k < n; P[k] == OLD(Q[n - 1 - k]))"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { P[$I] = Q[$I] + R[$I]; }",
        &[
            "ALL(0 <= k < n; P[k] == Q[k] + R[k])",
            "ALL(0 <= k < n; P[k] == OLD(Q[k] + R[k]))",
        ],
    ),
    scheme(
        &[BOUNDED],
        "SWEEP(0; n) { P[$I] += $V; }",
        &[
            "ALL(0 <= k < n; P[k] == OLD(P[k]) + $V)",
            "ALL(0 <= k < n; P[k] >= $V)",
        ],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { P[$I] = 2 * P[$I] + $I; }",
        &["ALL(0 <= k < n; P[k] == 2*OLD(P[k]) + k)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { if (P[$I] $C $V) { P[$I] = $V; } }",
        &[
            "ALL(0 <= k < n; P[k] == (OLD(P[k]) $C $V ? $V : OLD(P[k])))",
            "ALL(0 <= k < n; P[k] == $V || !(P[k] $C $V))",
        ],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { P[$I] = $T(Q[$I]) ? 1 : $V; }",
        &["ALL(0 <= k < n && $T(Q[k]); P[k] == 1)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { if (P[$I] < 0) { P[$I] = -P[$I]; } }",
        &[
            r"ALL(0 <= k < n; P[k] == \abs(OLD(P[k])))",
            "ALL(0 <= k < n; P[k] >= 0)",
        ],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { P[$I] = Q[$I] > R[$I] ? Q[$I] : R[$I]; }",
        &[r"ALL(0 <= k < n; P[k] == \max(Q[k], R[k]))"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { P[$I] = Q[$I] & 3; }",
        &[
            "ALL(0 <= k < n; 0 <= P[k] <= 3)",
            "ALL(0 <= k < n; P[k] == (Q[k] & 3))",
        ],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { P[$I] = Q[$I] / 2; R[$I] = Q[$I] % 2; }",
        &["ALL(0 <= k < n; 2*P[k] + R[k] == Q[k])"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { P[$I] = (unsigned char)(Q[$I] + 254); }",
        &[
            "ALL(0 <= k < n; P[k] == (unsigned char)(Q[k] + 254))",
            "ALL(0 <= k < n; P[k] > Q[k])",
        ],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { P[2 * $I] = $V; P[2 * $I + 1] = $I; }",
        &[
            "ALL(0 <= k < n; P[2*k] == $V)",
            "ALL(0 <= k < 2*n && k % 2 == 1; P[k] == k / 2)",
        ],
    ),
    scheme(
        &[],
        "for ($I = 0; $I < n; $I += 2) { P[$I] = $V; }",
        &[
            "ALL(0 <= k < n && k % 2 == 0; P[k] == $V)",
            "ALL(0 <= k < n && k % 2 == 1; P[k] == OLD(P[k]))",
        ],
    ),
    scheme(
        &[],
        "SWEEP(1; n) { P[$I - 1] = P[$I]; }",
        &["ALL(0 <= k < n - 1; P[k] == OLD(P[k + 1]))"],
    ),
    scheme(
        &[],
        "SWEEP(1; n) { P[$I] = P[$I - 1]; }",
        &[
            "ALL(1 <= k < n; P[k] == OLD(P[k - 1]))",
            "ALL(0 <= k < n; P[k] == P[0])",
        ],
    ),
    scheme(
        &["0 <= d <= n"],
        "for ($I = n; $I > d; $I--) { P[$I] = P[$I - 1]; } P[d] = $V;",
        &["ALL(d < k <= n; P[k] == OLD(P[k - 1]))"],
    ),
    scheme(
        &[],
        "P[0] = $V; SWEEP(1; n) { P[$I] = P[$I - 1] + $E($I); }",
        &[
            "ALL(1 <= k < n; P[k] == P[k - 1] + $E(k))",
            "ALL(0 <= k < n; P[k] >= $V)",
            SORTED,
        ],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { s += Q[$I]; P[$I] = s; }",
        &[
            "ALL(1 <= k < n; P[k] == P[k - 1] + Q[k])",
            "n > 0 ==> s == P[n - 1]",
        ],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { P[$I] = s; s += 2; }",
        &["ALL(0 <= k < n; P[k] == 2*k)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { int held = P[$I]; P[$I] = Q[$I]; Q[$I] = held; }",
        &["ALL(0 <= k < n; P[k] == OLD(Q[k]) && Q[k] == OLD(P[k]))"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { exchange($P + $I, $Q + $I); }",
        &["ALL(0 <= k < n; P[k] == OLD(Q[k]))"],
    ),
    scheme(
        &[],
        "for ($I = 0, m = n - 1; $I < m; $I++, m--) { int held = P[$I]; P[$I] = P[m]; P[m] = held; }",
        &["ALL(0 <= k < n; P[k] == OLD(P[n - 1 - k]))"],
    ),
    scheme(
        &[],
        "SWEEP(0; n / 2) { exchange($P + $I, $P + (n - 1 - $I)); }",
        &["ALL(0 <= k < n; P[k] == OLD(P[n - 1 - k]))"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { if ($T(Q[$I])) { P[s] = Q[$I]; s++; } }",
        &["ALL(0 <= k < s; $T(P[k]))", "0 <= s <= n"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { if ($T(P[$I])) { P[s++] = P[$I]; } }",
        &["ALL(0 <= k < s; $T(P[k]))"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { if ($T(Q[$I])) { P[s++] = $I; } }",
        &[
            "ALL(0 <= k < s; 0 <= P[k] < n && $T(Q[P[k]]))",
            "ALL(0 <= k < s; P[k] >= k)",
        ],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { if ($T(P[$I])) { int held = P[$I]; P[$I] = P[s]; P[s] = held; s++; } }",
        &["ALL(0 <= k < s; $T(P[k]))", "ALL(s <= k < n; !$T(P[k]))"],
    ),
    scheme(
        &[],
        "m = n; while (s < m) { if ($T(P[s])) { s++; } else { m--; exchange($P + s, $P + m); } }",
        &["ALL(0 <= k < s; $T(P[k]))", "ALL(s <= k < n; !$T(P[k]))"],
    ),
    scheme(
        &[
            "ALL(0 <= k < n; 0 <= Q[k] < 10)",
            "ALL(0 <= k < 10; P[k] >= 0)",
        ],
        "SWEEP(0; n) { P[Q[$I]]++; }",
        &["ALL(0 <= k < 10; OLD(P[k]) <= P[k] <= OLD(P[k]) + n)"],
    ),
    scheme(
        &["ALL(0 <= k < n; 0 <= Q[k] < 10)"],
        "SWEEP(0; n) { P[Q[$I]] = $V; }",
        &["ALL(0 <= k < n; P[Q[k]] == $V)"],
    ),
    scheme(
        &["ALL(0 <= k < n; 0 <= Q[k] < 10)"],
        "SWEEP(0; n) { P[$I] = R[Q[$I]]; }",
        &["ALL(0 <= k < n; P[k] == R[Q[k]])"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { put($P, $I, $V); }",
        &["ALL(0 <= k < n; P[k] == $V)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { P[$I] = unknown(); if (P[$I] > 3) { P[$I] = 3; } }",
        &["ALL(0 <= k < n; P[k] <= 3)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { P[$I] = 1; } SWEEP(0; n) { s += P[$I]; }",
        &["s == n"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { P[$I] = $E($I); } SWEEP(0; n) { Q[$I] = P[$I] + 1; }",
        &[
            "ALL(0 <= k < n; Q[k] == $E(k) + 1)",
            "ALL(0 <= k < n; Q[k] > P[k])",
        ],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { Q[$I] = P[$I]; } SWEEP(0; n) { R[$I] = Q[$I]; }",
        &["ALL(0 <= k < n; R[k] == P[k])"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { items[$I].lo = $V; items[$I].hi = items[$I].lo + $I; }",
        &[
            "ALL(0 <= k < n; items[k].hi == $V + k)",
            "ALL(0 <= k < n; items[k].lo <= items[k].hi)",
        ],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { items[$I].tag = $I; }",
        &["ALL(0 <= k < n; items[k].tag == k)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { items[$I] = pairs[$I]; }",
        &["ALL(0 <= k < n; items[k].lo == OLD(pairs[k].lo))"],
    ),
    scheme(
        &["0 <= box->size <= 8"],
        "SWEEP(0; box->size) { box->cells[$I] = P[$I]; }",
        &["ALL(0 <= k < box->size; box->cells[k] == P[k])"],
    ),
    scheme(
        &["0 <= box->size <= 8"],
        "while (box->size < 8) { box->cells[box->size++] = $V; }",
        &["ALL(OLD(box->size) <= k < 8; box->cells[k] == $V)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { struct pair held = items[$I]; held.lo += $V; pairs[$I] = held; }",
        &[
            "ALL(0 <= k < n; pairs[k].lo == OLD(items[k].lo) + $V)",
            "ALL(0 <= k < n; pairs[k].hi == items[k].hi)",
        ],
    ),
    scheme(
        &[],
        "for ($I = 0, m = n - 1; $I < m; $I++, m--) { struct pair held = items[$I]; items[$I] = items[m]; items[m] = held; }",
        &["ALL(0 <= k < n; items[k].lo == OLD(items[n - 1 - k].lo))"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { P[$I] = $V; } /*@ assert ALL(0 <= k < n; P[k] == 0); */ { } SWEEP(0; n) { s += P[$I]; }",
        &["s == 0"],
    ),
];

/// Loops that only read cells.
pub const READERS: &[Scheme] = &[
    scheme(
        &[],
        "s = -1; SWEEP(0; n) { if ($T(P[$I])) { s = $I; break; } }",
        &[
            "s < 0 ==> ALL(0 <= k < n; !$T(P[k]))",
            "s >= 0 ==> $T(P[s])",
            "ALL(0 <= k < s; !$T(P[k]))",
        ],
    ),
    scheme(
        &[],
        "s = -1; SWEEP(0; n) { if ($T(P[$I])) { s = $I; } }",
        &["s >= 0 ==> $T(P[s])", "ALL(s < k < n; !$T(P[k]))"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { if (P[$I] != Q[$I]) { return 0; } } s = 1;",
        &["s == 1 ==> ALL(0 <= k < n; P[k] == Q[k])"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { if ($T(P[$I])) { s = 1; } }",
        &["s == 1 <==> SOME(0 <= k < n; $T(P[k]))"],
    ),
    scheme(
        &[],
        "s = 1; SWEEP(0; n) { s = s && $T(P[$I]); }",
        &["s != 0 <==> ALL(0 <= k < n; $T(P[k]))"],
    ),
    scheme(
        &[],
        "while (s < n && !$T(P[s])) { s++; }",
        &["ALL(0 <= k < s; !$T(P[k]))", "s == n || $T(P[s])"],
    ),
    scheme(
        &[],
        "s = n - 1; while (s >= 0 && P[s] $C $V) { s--; }",
        &["ALL(s < k < n; P[k] $C $V)"],
    ),
    scheme(
        &[],
        "m = 0; while (m < n && !s) { if ($T(P[m])) { s = 1; } else { m++; } }",
        &[
            "s == 0 ==> ALL(0 <= k < n; !$T(P[k]))",
            "s != 0 ==> SOME(0 <= k < n; $T(P[k]))",
        ],
    ),
    scheme(
        &["0 <= n <= 12"],
        "P[n] = $V; while (P[s] != $V) { s++; }",
        &["s <= n", "ALL(0 <= k < s; P[k] != $V)"],
    ),
    scheme(
        &["SOME(0 <= k < n; P[k] == 1)"],
        "while (P[s] != 1) { s++; }",
        &["s < n"],
    ),
    scheme(
        &["n > 0"],
        "s = P[0]; SWEEP(1; n) { if (P[$I] $C s) { s = P[$I]; } }",
        &[
            "ALL(0 <= k < n; P[k] == s || s $C P[k])",
            "SOME(0 <= k < n; P[k] == s)",
        ],
    ),
    scheme(
        &["n > 0"],
        "SWEEP(0; n) { s = P[$I] > s ? P[$I] : s; }",
        &["ALL(0 <= k < n; P[k] <= s)", "SOME(0 <= k < n; P[k] == s)"],
    ),
    scheme(
        &["n > 0"],
        "SWEEP(1; n) { if (P[$I] $C P[s]) { s = $I; } }",
        &[
            "ALL(0 <= k < n; P[k] <= P[s])",
            "ALL(0 <= k < s; P[s] $C P[k])",
        ],
    ),
    scheme(
        &["n > 0"],
        "s = P[0]; m = s; SWEEP(1; n) { if (P[$I] < m) { m = P[$I]; } else if (P[$I] > s) { s = P[$I]; } }",
        &["ALL(0 <= k < n; m <= P[k] <= s)"],
    ),
    scheme(
        &[BOUNDED],
        "SWEEP(0; n) { s += P[$I]; }",
        &["0 <= s <= 9*n"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { if ($T(P[$I])) { s++; } }",
        &[
            "s == 0 ==> ALL(0 <= k < n; !$T(P[k]))",
            "s == n ==> ALL(0 <= k < n; $T(P[k]))",
        ],
    ),
    scheme(
        &[],
        "s = 1; SWEEP(1; n) { if (P[$I - 1] > P[$I]) { return 0; } }",
        &[
            r"s == 1 ==> \forall integer j, k; 0 <= j <= k < n ==> P[j] <= P[k]",
            "s == 1 ==> ALL(1 <= k < n; P[k - 1] <= P[k])",
        ],
    ),
    scheme(
        &[SORTED],
        "s = -1; m = 0; $I = n - 1; while (m <= $I) { int mid = m + ($I - m) / 2; if (P[mid] == x) { s = mid; break; } if (P[mid] < x) { m = mid + 1; } else { $I = mid - 1; } }",
        &["s < 0 ==> ALL(0 <= k < n; P[k] != x)"],
    ),
    scheme(
        &[SORTED],
        "m = n; while (s < m) { int mid = (s + m) / 2; if (P[mid] < x) { s = mid + 1; } else { m = mid; } }",
        &["ALL(0 <= k < s; P[k] < x)", "ALL(s <= k < n; P[k] >= x)"],
    ),
    scheme(
        &[],
        "s = 1; for ($I = 0, m = n - 1; $I < m; $I++, m--) { if (P[$I] != P[m]) { s = 0; break; } }",
        &["s == 1 ==> ALL(0 <= k < n; P[k] == P[n - 1 - k])"],
    ),
];

/// Loops with pointers that step.
pub const CURSORS: &[Scheme] = &[
    scheme(
        &[],
        "for (walk = $P; walk < $P + n; walk++) { *walk = $V; }",
        &["ALL(0 <= k < n; P[k] == $V)"],
    ),
    scheme(
        &[],
        "walk = $P + n; while (walk != $P) { *--walk = $V; }",
        &["ALL(0 <= k < n; P[k] == $V)"],
    ),
    scheme(
        &[],
        "walk = $P; end = $Q; m = n; while (m-- > 0) { *walk++ = *end++; }",
        &["ALL(0 <= k < n; P[k] == OLD(Q[k]))"],
    ),
    scheme(
        &[],
        "while (n > 0) { *p++ = *q++ + 1; n--; }",
        &[r"ALL(0 <= k < \at(n, Pre); \at(p, Pre)[k] == \at(q, Pre)[k] + 1)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { *p = $I; p++; }",
        &[r"ALL(0 <= k < n; \at(p, Pre)[k] == k)"],
    ),
    scheme(
        &[],
        "walk = $P; end = $P + n; while (walk < end && *walk != $V) { walk++; } s = walk - $P;",
        &["ALL(0 <= k < s; P[k] != $V)"],
    ),
    scheme(
        &["n > 0"],
        "end = $P; for (walk = $P + 1; walk != $P + n; walk++) { if (*walk > *end) { end = walk; } } s = *end;",
        &["ALL(0 <= k < n; P[k] <= s)"],
    ),
    scheme(
        &["n > 0"],
        "walk = $P; end = $P + (n - 1); while (walk < end) { int held = *walk; *walk++ = *end; *end-- = held; }",
        &["ALL(0 <= k < n; P[k] == OLD(P[n - 1 - k]))"],
    ),
    scheme(
        &[],
        "walk = $P; SWEEP(0; n) { walk[0] = 0; walk[1] = $V; walk += 2; }",
        &["ALL(0 <= k < n; P[2*k + 1] == $V)"],
    ),
    scheme(
        &[],
        "walk = $P; SWEEP(0; n) { if ($T(Q[$I])) { *walk++ = Q[$I]; } } s = walk - $P;",
        &["ALL(0 <= k < s; $T(P[k]))"],
    ),
    scheme(
        &[],
        "walk = x > 2 ? $P : $Q; SWEEP(0; n) { walk[$I] = $V; }",
        &[
            "ALL(0 <= k < n; P[k] == $V)",
            "x > 2 ==> ALL(0 <= k < n; Q[k] == OLD(Q[k]))",
        ],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { walk = $P + $I; *walk += Q[$I]; }",
        &["ALL(0 <= k < n; P[k] == OLD(P[k]) + Q[k])"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { bytes[$I] = P[$I]; }",
        &[
            "ALL(0 <= k < n; bytes[k] == P[k])",
            "ALL(0 <= k < n; P[k] == OLD(P[k]))",
        ],
    ),
];

/// Nests of loops.
pub const NESTS: &[Scheme] = &[
    scheme(
        &[],
        "SWEEP(0; 4) { for (m = 0; m < 4; m++) { grid[$I][m] = $E($I) + m; } }",
        &[r"\forall integer j, k; 0 <= j < 4 && 0 <= k < 4 ==> grid[j][k] == $E(j) + k"],
    ),
    scheme(
        &[],
        "SWEEP(0; 4) { for (m = 0; m <= $I; m++) { grid[m][$I] = grid[$I][m]; } }",
        &[r"\forall integer j, k; 0 <= j < 4 && 0 <= k < 4 ==> grid[j][k] == grid[k][j]"],
    ),
    scheme(
        &[],
        "SWEEP(0; 4) { for (m = 0; m < 4; m++) { grid[$I][m] = $I == m ? P[m] : 0; } }",
        &[
            r"\forall integer j, k; 0 <= j < 4 && 0 <= k < 4 && j != k ==> grid[j][k] == 0",
            "ALL(0 <= k < 4; grid[k][k] == P[k])",
        ],
    ),
    scheme(
        &["0 <= n <= 4"],
        "SWEEP(0; n) { for (m = 0; m < 3; m++) { P[3 * $I + m] = $V; } }",
        &["ALL(0 <= k < 3*n; P[k] == $V)"],
    ),
    scheme(
        &["0 <= n <= 3", "0 <= d <= 4"],
        "SWEEP(0; n) { for (m = 0; m < d; m++) { P[$I * d + m] = $I; } }",
        &[r"\forall integer j, k; 0 <= j < n && 0 <= k < d ==> P[j*d + k] == j"],
    ),
    scheme(
        &["0 <= n <= 3"],
        "SWEEP(0; n) { for (m = 0; m < d; m++) { rows[$I][m] = $E($I); } }",
        &[r"\forall integer j, k; 0 <= j < n && 0 <= k < d ==> rows[j][k] == $E(j)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { P[$I] = 0; for (m = 0; m < 3; m++) { P[$I] += $V; } }",
        &["ALL(0 <= k < n; P[k] == 3*$V)"],
    ),
    scheme(
        &[],
        "for (m = 0; m < 3; m++) { SWEEP(0; n) { P[$I]++; } }",
        &["ALL(0 <= k < n; P[k] == OLD(P[k]) + 3)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { for (m = 0; m < $I; m++) { if (P[m] == P[$I]) { return 0; } } } s = 1;",
        &[r"s == 1 ==> \forall integer j, k; 0 <= j < k < n ==> P[j] != P[k]"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { s = $I; for (m = $I + 1; m < n; m++) { if (P[m] < P[s]) { s = m; } } int held = P[$I]; P[$I] = P[s]; P[s] = held; }",
        &[SORTED],
    ),
    scheme(
        &["n > 0"],
        "SWEEP(1; n) { s = P[$I]; m = $I; while (m > 0 && P[m - 1] > s) { P[m] = P[m - 1]; m--; } P[m] = s; }",
        &[SORTED],
    ),
    scheme(
        &[],
        "for (m = n; m > 1; m--) { SWEEP(1; m) { if (P[$I - 1] > P[$I]) { int held = P[$I]; P[$I] = P[$I - 1]; P[$I - 1] = held; } } }",
        &[SORTED],
    ),
];

/// Loops whose goals use the definitions of `LOGIC`, or strings.
pub const LOGICAL: &[Scheme] = &[
    scheme(&[], "SWEEP(0; n) { s += P[$I]; }", &["s == sum($P, n)"]),
    scheme(
        &[],
        "SWEEP(0; n) { s += P[$I]; }",
        &["s == total($P, 0, n)"],
    ),
    scheme(
        &["0 <= d <= n"],
        "SWEEP(d; n) { s += P[$I]; }",
        &["s == total($P, d, n)", "s == sum($P, n) - sum($P, d)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { s += P[$I]; Q[$I] = s; }",
        &[
            "s == sum{Pre}($P, n)",
            "ALL(0 <= k < n; Q[k] == sum($P, k + 1))",
        ],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { s += P[$I]; P[$I] = 0; }",
        &["s == sum{Pre}($P, n)", "s == sum($P, n)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { s += P[$I] * Q[$I]; }",
        &["s == dot($P, $Q, n)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { if (P[$I] == $V) { s++; } }",
        &["s == count($P, n, $V)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { s += P[$I] == x; }",
        &["s == tally($P, 0, n, x)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { if (P[$I] != x) { Q[s++] = P[$I]; } }",
        &["s == n - count{Pre}($P, n, x)", "Absent($Q, s, x)"],
    ),
    scheme(
        &["n > 0"],
        "s = P[0]; SWEEP(1; n) { if (P[$I] > s) { s = P[$I]; } }",
        &["s == peak($P, n)", "AtMost($P, n, s) && Present($P, n, s)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { s = 3 * s + P[$I]; }",
        &["s == horner($P, n)"],
    ),
    scheme(
        &[],
        "walk = $P; m = n; while (m > 0) { s += *walk++; m--; }",
        &["s == sum($P, n)", "s == rest($P, n)"],
    ),
    scheme(
        &[],
        "s = 1; SWEEP(1; n + 1) { s *= $I; }",
        &["s == factorial(n)"],
    ),
    scheme(
        &[],
        "s = 1; m = n; while (m > 0) { s *= m; m--; }",
        &["s == factorial(n)"],
    ),
    scheme(&[], "s = 1; SWEEP(0; n) { s *= x; }", &["s == power(x, n)"]),
    scheme(
        &[],
        "s = 1; SWEEP(0; n) { P[$I] = s; s *= 2; }",
        &["ALL(0 <= k < n; P[k] == power(2, k))"],
    ),
    scheme(
        &[],
        "m = 1; SWEEP(0; n) { int held = s + m; s = m; m = held; }",
        &["s == fibonacci(n)"],
    ),
    scheme(
        &["x >= 0"],
        "s = n; m = x; while (m != 0) { int held = s % m; s = m; m = held; }",
        &["s == gcd(n, x)"],
    ),
    scheme(
        &[],
        "m = n; while (m > 0) { s += m % 2; m /= 2; }",
        &["s == ones(n)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { P[$I] = $V; }",
        &[
            "Filled($P, n, $V)",
            "Filled($P, 0, n, $V)",
            "Unchanged{Pre, Here}($Q, 0, n)",
        ],
    ),
    scheme(
        &["0 <= d <= n"],
        "SWEEP(d; n) { P[$I] = $V; }",
        &["Filled($P, d, n, $V)", "Unchanged{Pre, Here}($P, 0, d)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { P[$I] = Q[$I]; }",
        &[
            "Equal{Pre, Here}($Q, n, $P)",
            "Equal{Here, Here}($Q, n, $P)",
        ],
    ),
    scheme(
        &["Sorted($Q, n)"],
        "SWEEP(0; n) { P[$I] = Q[$I]; }",
        &["Sorted($P, n)"],
    ),
    scheme(
        &["AtMost($P, n, 9)"],
        "SWEEP(0; n) { P[$I] += 1; }",
        &["Raised{Pre, Here}($P, 0, n, 1)", "AtMost($P, n, 10)"],
    ),
    scheme(
        &["Sorted($P, n)"],
        "SWEEP(0; n) { P[$I] += x; }",
        &["Raised{Pre, Here}($P, 0, n, x)", "Sorted($P, n)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { P[$I] = $E($I); }",
        &["Sorted($P, n)", "AtMost($P, n, $E(n))"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { P[$I] = clipped(Q[$I]); }",
        &["ALL(0 <= k < n; P[k] == clip(Q[k]))"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { if (P[$I] > x) { P[$I] = x; } }",
        &["AtMost($P, n, x)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { if (P[$I] == x) { return 1; } }",
        &[
            "s == 0 ==> Absent($P, n, x)",
            "s != 0 <==> Present($P, n, x)",
        ],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { if (P[$I] == x) { s = 1; } }",
        &[
            "s != 0 <==> Present($P, n, x)",
            "s != 0 <==> count($P, n, x) > 0",
        ],
    ),
    scheme(
        &[],
        "while (s < n && P[s] == Q[s]) { s++; }",
        &["Equal{Here, Here}($P, s, $Q)"],
    ),
    scheme(
        &["n > 0"],
        "s = 1; while (s < n && P[s - 1] <= P[s]) { s++; }",
        &["Sorted($P, s)"],
    ),
    scheme(
        &["Sorted($P, n)"],
        "m = n; while (s < m) { int mid = s + (m - s) / 2; if (P[mid] <= x) { s = mid + 1; } else { m = mid; } }",
        &["AtMost($P, s, x)", "Absent($P + s, n - s, x)"],
    ),
    scheme(
        &[],
        "for ($I = 0, m = n - 1; $I < m; $I++, m--) { swap_cells($P, n, $I, m); }",
        &["Mirrored{Pre, Here}($P, n)", "Rearranged{Pre, Here}($P, n)"],
    ),
    scheme(
        &[],
        "SWEEP(1; n) { if (P[$I - 1] > P[$I]) { swap_cells($P, n, $I - 1, $I); } }",
        &[
            "Rearranged{Pre, Here}($P, n)",
            "n > 0 ==> AtMost($P, n, P[n - 1])",
        ],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { s = $I; for (m = $I + 1; m < n; m++) { if (P[m] < P[s]) { s = m; } } swap_cells($P, n, $I, s); }",
        &["Rearranged{Pre, Here}($P, n)", "Sorted($P, n)"],
    ),
    scheme(
        &[],
        "SWEEP(0; n) { g0 += P[$I]; }",
        &[
            "g0 == OLD(g0) + sum($P, n)",
            "g0 + 1 == OLD(next_g0) + sum($P, n)",
        ],
    ),
    scheme(
        &["Large"],
        "SWEEP(0; n) { P[$I] = g0; *cell -= 1; }",
        &["Large", "ALL(0 <= k < n; P[k] == next_g0 - 1)"],
    ),
    scheme(
        &[],
        "for (struct node *link = list; link; link = link->next) { s++; }",
        &["s == length(list)"],
    ),
    scheme(
        &[],
        "while (list) { s += list->value; list->value = 0; list = list->next; }",
        &[
            r"s == \at(weight(list), Pre)",
            r"s == weight(\at(list, Pre))",
        ],
    ),
    scheme(
        &["valid_read_string(text)"],
        "while (text[s] != 0) { s++; }",
        &["s == strlen(text)"],
    ),
    scheme(
        &["valid_read_string(text)"],
        "for (char *out = text; *out; out++) { s++; }",
        &["s == strlen(text)"],
    ),
    scheme(
        &["valid_read_string(text)"],
        "while (*text++) { s++; }",
        &[r"s == strlen(\at(text, Pre))"],
    ),
    scheme(
        &["valid_read_string(text)"],
        "for ($I = 0; text[$I]; $I++) { if (text[$I] == 'a') { return 1; } }",
        &["s == 0 ==> ALL(0 <= k < strlen(text); text[k] != 'a')"],
    ),
    scheme(
        &["valid_string(text)"],
        "for (; text[s]; s++) { if (text[s] == 'a') { text[s] = x; } }",
        &["s == strlen{Pre}(text)", "s == strlen(text)"],
    ),
    scheme(
        &[
            "valid_read_string(text)",
            r"\separated(name + (0 .. 15), text + (0 .. strlen(text)))",
        ],
        "while (text[s]) { name[s] = text[s]; s++; }",
        &["s == strlen(text)", "ALL(0 <= k < s; name[k] == text[k])"],
    ),
    scheme(
        &["valid_read_string(text)", "valid_read_string(&name[0])"],
        "while (text[s] && text[s] == name[s]) { s++; }",
        &["s <= strlen(&name[0])", "s <= strlen(text)"],
    ),
    scheme(
        &["valid_read_string(text)"],
        "m = strlen(text); SWEEP(0; m) { s += text[$I] != 0; }",
        &["s == strlen(text)"],
    ),
];
