//! Tokens, constants and macros.

use super::Macros;
use crate::acsl::lexer::{Kind, integer_value};
use crate::acsl::macros::expanded;
use crate::acsl::{Environment, Macro, Mentions, character_value};

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let tokens = expanded(text, &Macros);
        let shown = tokens.iter().map(|token| match token.kind {
            Kind::Invalid => "invalid",
            _ => &token.text,
        });
        assert_eq!(Vec::from_iter(shown).join(" "), *expected, "{text}");
    }
}

#[test]
fn text_becomes_tokens() {
    check(&[
        ("a<==>b-->c<=d", "a <==> b --> c <= d"),
        ("@ \\old(x$) // y; \n @@ z", "\\old ( x$ ) z"),
        ("a /* b; */ c /* d", "a c invalid"),
        ("0..10 1 ..n 0xe+1", "0 .. 10 1 .. n 0xe + 1"),
        ("1e-3 1.5E+3 0x1p-2 .5 2.", "1e-3 1.5E+3 0x1p-2 .5 2."),
        (r#"'a''\''"a;\"""\\""#, r#"'a' '\'' "a;\"" "\\""#),
        ("x \"open; y\nz", "x invalid z"),
        (
            "∀∃≤≥≡≢∧∨¬⊻⇒⇔∈−ℤℝ𝔹",
            "\\forall \\exists <= >= == != && || ! ^^ ==> <==> \\in - integer real boolean",
        ),
        ("/@ a @// b\n @/ c @/ d", "/@ a @/ c / d"),
    ]);
}

/// The expected tokens are those of `gcc -E`, but for `assert`.
#[test]
fn macros_expand_as_in_c() {
    check(&[
        ("TWICE_N EMPTY", "2 * 4 + 1"),
        ("PING", "PING + 1"),
        ("F + F (N)", "F + ( ( 4 + 1 ) + 1 )"),
        ("ALIAS(a) ID(F)(b)", "( ( a ) + 1 ) ( ( b ) + 1 )"),
        ("ID(ID(ID((a, b))))", "( a , b )"),
        (
            "ID(PING) SELF(SELF(a))",
            "PING + 1 SELF ( SELF ( a ) a ) SELF ( a ) a",
        ),
        ("NONE() ID()", "0"),
        ("JOIN(TWICE_, N) JOIN(a b, c d)", "2 * 4 + 1 a bc d"),
        ("LATE_JOIN(x, N) JOIN(1, 2) JOIN(<, =)", "x4 + 1 12 <="),
        ("JOIN3(, , c) JOIN3(a, , c) JOIN3(, , )", "[ c ] [ ac ] [ ]"),
        (r#"QUOTE(N+ "b")"#, r#""N+ \"b\"""#),
        ("CALL(f) CALL(f, a, (b, c))", "f ( ) f ( a , ( b , c ) )"),
        ("GNU(a) GNU(a, b, c)", "g ( a ) g ( a , b , c )"),
        ("assert(x)", "assert ( x )"),
        ("JOIN(a, +) F(a, b) x F(a", "invalid invalid x invalid"),
    ]);
}

#[test]
fn an_expansion_has_the_place_of_its_macro() {
    let spans = expanded("≤ N;ID(a )", &Macros)
        .into_iter()
        .map(|it| it.span);
    assert_eq!(Vec::from_iter(spans), [0..3, 4..5, 4..5, 4..5, 5..6, 6..12]);
}

#[test]
fn integer_constants() {
    let texts = ["017", "0x1Fu", "0b11", "10UL", "0", "09", "0x", "1.5"];
    let values = [
        Some(15),
        Some(31),
        Some(3),
        Some(10),
        Some(0),
        None,
        None,
        None,
    ];
    assert_eq!(texts.map(integer_value), values);
}

#[test]
fn addresses_are_told_from_masks() {
    let text = "assert &a != (int *) &(b.f) && x & m && \\result & r && &p->f == &q[1] && P(&c);";
    assert_eq!(Mentions::of(text, &Macros).addressed(), ["a", "b", "c"]);
}

#[test]
fn character_constants_are_signed() {
    let cases = [
        (r"'\n'", Some(10)),
        (r"'\0'", Some(0)),
        (r"'\377'", Some(-1)),
        (r"'\x80'", Some(-128)),
        (r"'\400'", None),
        (r"'\0001'", None),
        (r"'\x100'", None),
        (r"'\q'", None),
        (r"'\x+1'", None),
        ("'é'", None),
        ("''", None),
        ("'", None),
    ];
    for (text, expected) in cases {
        assert_eq!(character_value(text), expected, "{text}");
    }
}

/// Each macro is the next one twice, as deep as is allowed and deeper.
#[test]
fn macros_that_explode_are_cut_short() {
    struct Doubling<'a>(&'a [String]);
    impl<'a> Environment<'a> for Doubling<'a> {
        fn macro_named(&self, name: &str) -> Option<Macro<'a>> {
            Some(Macro::Object(
                self.0.get(name[1..].parse::<usize>().unwrap())?,
            ))
        }

        fn is_type_name(&self, _: &str) -> bool {
            false
        }
    }
    let is_cut = |found: Vec<crate::acsl::lexer::Token>| {
        found.len() <= 200_000 && found.last().unwrap().kind == Kind::Invalid
    };
    for depth in [30, 1000] {
        let bodies = Vec::from_iter((1..=depth).map(|next| format!("M{next} M{next}")));
        assert!(is_cut(expanded("M0 M0", &Doubling(&bodies))));
    }
    for (name, depth) in [("SELF(", 40), ("ID(", 20_000), ("LATE_JOIN(a, ", 20_000)] {
        assert!(is_cut(expanded(
            &(name.repeat(depth) + "a" + &")".repeat(depth)),
            &Macros
        )));
    }
}
