//! Tokens, constants and macros.

use super::macros;
use crate::acsl::lexer::{Token, tokens};
use crate::acsl::{Expansion, character_value};

#[test]
fn text_becomes_tokens() {
    let cases = [
        ("a<==>b-->c<=d", "a <==> b --> c <= d"),
        ("@ \\old(x$) // y; \n @@ z", "\\old ( x$ ) z"),
        ("a /* b; */ c /* d", "a c unreadable"),
        ("0..10 1 ..n", "0 .. 10 1 .. n"),
        ("017 0x1Fu 0b11 10UL 0 0xe+1", "15 31 3 10 0 14 + 1"),
        (
            "1.5 2. 1e3 09 0x",
            "literal literal literal literal literal",
        ),
        ("1e-3 1.5E+3 0x1p-2 .5", "literal literal literal literal"),
        ("170141183460469231731687303715884105728", "literal"),
        (
            r#"'a' '\'' "a;\"" "\\" 'ab'"#,
            "97 39 literal literal literal",
        ),
        ("x \"open; y", "x unreadable"),
        ("∀ a ≤ b ∧ ¬c ∈ d", "\\forall a <= b && ! c unreadable d"),
        ("TWICE_N EMPTY", "2 * 4 + 1"),
        ("PING", "PING + 1"),
        ("F + F (x)", "F + unreadable ( x )"),
        ("assert(x)", "assert ( x )"),
    ];
    for (text, expected) in cases {
        let shown = tokens(text, &macros)
            .into_iter()
            .map(|token| match token.0 {
                Token::Word(word) => word,
                Token::Integer(value) => value.to_string(),
                Token::Symbol(symbol) => symbol.to_owned(),
                Token::Literal => "literal".to_owned(),
                Token::Unreadable => "unreadable".to_owned(),
            });
        assert_eq!(Vec::from_iter(shown).join(" "), expected);
    }
}

#[test]
fn an_expansion_has_the_place_of_its_macro() {
    let spans = tokens("≤ N;", &macros).into_iter().map(|token| token.1);
    assert_eq!(Vec::from_iter(spans), [0..3, 4..5, 4..5, 4..5, 5..6]);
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
    for depth in [30, 1000] {
        let bodies = Vec::from_iter((1..=depth).map(|next| format!("M{next} M{next}")));
        let doubling = |name: &str| match bodies.get(name[1..].parse::<usize>().unwrap()) {
            Some(body) => Expansion::Object(body),
            None => Expansion::None,
        };
        let found = tokens("M0 M0", &doubling);
        assert!(found.len() <= 100_000, "{}", found.len());
        assert_eq!(found.last().unwrap().0, Token::Unreadable);
    }
}
