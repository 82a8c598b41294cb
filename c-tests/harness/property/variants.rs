//! Draws loops whose end is hard to see, many that have none, and pairs that scale and unscale.

use fastrand::Rng;

use super::grammar::{Grammar, draw};
use super::text::lay_out;

pub const PRELUDE: &str = "/*@ assigns \\nothing; */\nint unknown(void);\n";

/// The function `case<seed>`.
pub fn function(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let [contract, parameters, body] =
        ["contract", "parameters", "loop"].map(|rule| draw(GRAMMAR, rule, &mut random));
    contract + &lay_out(&format!("void case{seed}({parameters}) {{ {body} }}"))
}

/// The function `case<seed>`, whose second loop divides by what the first multiplied with, or nearly.
pub fn scaling_function(seed: u64) -> String {
    let body = draw(GRAMMAR, "scaling", &mut Rng::with_seed(seed));
    lay_out(&format!(
        "void case{seed}(int x, int y, int z, int *p) {{ {body} }}"
    ))
}

#[rustfmt::skip]
const GRAMMAR: Grammar = &[
    ("contract", &["", "", "/*@ requires #need#; */\n", "/*@ requires #need# && #need#; */\n"]),
    ("need", &["x >= 0", "y > 0", "z > 0", "0 <= x < z", "0 <= y < z", "0 <= y < 5", "x + y >= 1", "x < y"]),
    ("parameters", &[
        "int x, int y, int z, int *p", "int x, int y, int z, int *p", "int x, int y, int z, int *p",
        "#type# x, #type# y, #type# z, int *p", "unsigned x, unsigned y, unsigned z, int *p",
    ]),
    ("type", &["int", "int", "long", "unsigned", "unsigned long", "unsigned char", "signed char"]),
    ("v", &["x", "y", "z"]),
    ("c", &["1", "1", "1", "2", "3"]),
    (">", &[">", ">", ">", ">=", "!="]),
    ("<", &["<", "<", "<", "<=", "!="]),
    ("factor", &["2", "2", "2", "3", "4"]),
    ("unscaled", &["!= z", "!= z", "!= z", "> z", "> 1"]),
    ("any", &["unknown()", "unknown()", "z", "4", "x", "2 * y"]),
    ("test", &["unknown() % 2", "#v# #># 0", "#v# #<# #v#", "#v# % 2 == 0", "#v# == #c#"]),
    ("update", &[
        "#v#--;", "#v#++;", "#v# -= #c#;", "#v# += #v#;", "#v# -= #v#;", "#v# /= 2;", "#v# = #any#;",
        "#v# = -#v#;", "p[1]--;",
    ]),
    ("more", &["", "", "", "", "#update#", "if (#test#) { #update# }", "if (#test#) { continue; }"]),
    ("scaling", &[
        "x = z; while (y >= x) { x *= #factor#; } int q = 0, r = y; while (x #unscaled#) { q *= 2; x /= 2; if (r >= x) { q++; r -= x; } #more# } /*@ assert q*z + r == y; */",
        "int s = 1; x = z; while (#test#) { x *= 3; s *= 3; #more# } while (x #unscaled#) { x /= 3; s /= 3; } /*@ assert s == 1; */",
    ]),
    ("loop", &[
        "while (#test#) { #update# #more# }",
        "while (#test# && #test#) { if (#test#) { #update# #more# } else { #update# } }",
        "while (x #># 0 && y #># 0) { if (#test#) { y -= #c#; } else { x--; y = #any#; } #more# }",
        "while (x #># 0) { #more# if (y #># 0) { y--; } else { x -= #c#; y = #any#; } }",
        "while (x > 0 && y > 0 && z > 0) { if (#test#) { z--; } else if (#test#) { y--; z = #any#; } else { x--; y = #any#; } }",
        "while (x #># 0 || y #># 0) { if (#v# > 0) { x--; } else { y -= #c#; #more# } }",
        "while (x > 0 && y > 0 && #test#) { if (y #<# x) { y--; x = #any#; } else { x--; y = #any#; } }",
        "while (x #># 0) { x += y; y -= #c#; #more# }",
        "while (x #<# z) { if (x #<# y) { x++; } else { y += #c#; } #more# }",
        "while (x #<# z) { if (++y == #any#) { y = 0; x++; } #more# }",
        "while (x != y) { x += x #<# y ? #c# : -1; #more# }",
        "while (x != y) { x++; if (x == z) { x = 0; } #more# }",
        "while (x != y) { x = (x + #c#) % z; #more# }",
        "while (x != y) { x = (x + #c#) & 7; #more# }",
        "y = #test# ? #c# : -1; while (-9 < x && x #<# 9) { x += y; #more# }",
        "while (y) { x -= #c#; y = x #># 0; #more# }",
        "z = 0; while (!z) { if (x <= 0 || #test#) { z = 1; } else { #update# } }",
        "while (x #># 0) { x /= #c#; #more# }",
        "do { x >>= #c#; #more# } while (x #># 0);",
        "while (x #># 0 && y #># 0) { if (x > y) { x %= y; } else { y %= x; } #more# }",
        "while (x #># 0) { x &= x - #c#; #more# }",
        "while (x #<# y) { z = x + (y - x) / 2; if (#test#) { x = z + #c# - 1; } else { y = z; } }",
        "while (x #<# y) { z = (x + y) / 2; if (#test#) { x = z + 1; } else { y = z; } }",
        "while (x #<# z) { x = 2 * x + y; y++; #more# }",
        "x = 0; while (x #<# z) { x += y; #more# }",
        "while (x #<# p[y & 3]) { x++; #more# }",
        "while (p[y & 3] #># 0) { p[#v# & 3]--; #more# }",
    ]),
];
