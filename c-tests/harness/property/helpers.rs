//! Draws loops that call helpers without a contract, most of which are in a second file.

use fastrand::Rng;

use super::family::SECOND_FILE;
use super::grammar::{Grammar, draw};
use super::text::lay_out;

pub const PRELUDE: &str = "int g0, g1, a[16];
struct pair shared;
/*@ assigns \\nothing; */
int unknown(void);
";

/// What the second file starts with.
pub const DECLARATIONS: &str = "extern int g0, g1, a[16];
extern struct pair shared;
int unknown(void);
";

const PARAMETERS: &str = "int x, int y, int *cell, int *p, struct pair *t";

/// The function `case<seed>`, its helper `help<seed>`, and the `leaf<seed>` that both may call.
pub fn function(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let (mut first, mut second) = (String::new(), String::new());
    for name in ["leaf", "help"] {
        let [contract, ty, body] =
            ["contract", "type", name].map(|it| draw(GRAMMAR, it, &mut random));
        let heading = format!("{ty} {name}$({PARAMETERS})");
        let definition = lay_out(&format!("{heading} {{ {body} }}"));
        let (own, other) = match random.u8(..4) {
            0 => (&mut first, &mut second),
            _ => (&mut second, &mut first),
        };
        *own += &format!("{contract}{definition}\n");
        *other += &format!("{heading};\n");
    }
    let body = draw(GRAMMAR, "case", &mut random);
    let caller = lay_out(&format!("int case$(int n, {PARAMETERS}) {{ {body} }}"));
    format!("{first}{caller}{SECOND_FILE}{second}").replace('$', &seed.to_string())
}

#[rustfmt::skip]
const GRAMMAR: Grammar = &[
    ("contract", &["", "", "", "", "", "/*@ requires x >= 0; */\n", "/*@ requires \\separated(cell, &g0, t); */\n"]),
    ("type", &["int", "int", "int", "int", "long", "unsigned", "signed char", "_Bool"]),
    ("c", &["1", "1", "2", "3"]),
    ("place", &["g0", "g0", "g1", "(*cell)", "(*cell)", "t->lo", "t->hi", "shared.lo", "p[0]", "p[x]", "a[y & 7]", "x", "y"]),
    ("value", &["#c#", "0", "x", "x", "y", "#place#", "#place# + #c#", "x + y", "2 * x", "x - #c#", "x / 2", "x % 3", "(x & 7)", "-x", "(x < y)", "(x < y ? x : y)", "unknown()"]),
    ("test", &["x < y", "x > 0", "x < 0", "x == #c#", "#place# > #c#", "unknown() % 2"]),
    ("update", &["#place#++;", "#place#++;", "#place# += #value#;", "#place# -= #c#;", "#place# = #value#;", "#place# = #value#;", "*t = shared;", "p++;", "cell = &g1;"]),
    ("statement", &[
        "", "", "#update#", "#update#", "#update#", "#update#", "if (#test#) { #update# }",
        "if (#test#) { return #value#; }", "if (#test#) { #update# } else { #update# }",
        "for (int j = 0; j < x; j++) { #update# }", "for (int j = 0; j < x; j++) { p[j] = #value#; }",
        "while (x-- > 0) { *p++ = 0; }",
        "for (int j = 0;; j++) { p[j] = #value#; if (j >= x) { break; } }",
    ]),
    ("leaf", &["#statement# #statement# return #value#;"]),
    ("arguments", &["#value#, #value#, #address#, #row#, #record#"]),
    ("address", &["cell", "cell", "cell", "&g0", "&g1", "&y", "&t->lo", "&a[2]"]),
    ("row", &["p", "p", "p + 1", "a"]),
    ("record", &["t", "t", "&shared"]),
    ("help", &[
        "#leaf#", "#leaf#", "#leaf#", "#statement# return leaf$(#arguments#);",
        "int got = leaf$(#arguments#); #statement# return got + #c#;",
        "for (int j = 0; j < 3; j++) { leaf$(#arguments#); } return #value#;",
        "if (x > 0) { help$(x - 1, y, cell, p, t); } #leaf#",
    ]),
    ("call", &[
        "help$(#arguments#)", "help$(i, #value#, #address#, #row#, #record#)",
        "help$(s, i, &m, #row#, #record#)", "help$(i, #c#, &s, #row#, #record#)", "leaf$(i, s, #address#, p, t)",
    ]),
    ("use", &["#call#;", "#call#; s++;", "m = #call#; s += m;", "s = #call#;", "if (#call#) { s++; }", "m = #call#; i += m;"]),
    ("goal", &["s >= 0", "s <= #c# * n", "s == n", "g0 >= \\at(g0, Pre)", "g0 == \\at(g0, Pre) + n", "m == n", "*cell == \\at(*cell, Pre) + n", "i >= n"]),
    ("case", &[
        "int s = 0, m = 0, i; for (i = 0; i < n; i++) { #use# } /*@ assert #goal#; */ return s;",
        "int s = 0, m = 0, i = n; while (i > 0) { #use# #update# i--; } /*@ assert #goal#; */ return s;",
        "int s = 0, m = 0, i = 0; while (i < n) { i = #call#; s++; } return s + m;",
    ]),
];
