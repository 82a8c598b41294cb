//! Random and hostile annotations: no panic, and a result of bounded depth and size.

use fastrand::Rng;

use super::{macros, show, term};
use crate::acsl::clauses::{Kind, read};
use crate::acsl::lexer::tokens;
use crate::acsl::terms::Term;

const CONTRACT: &str = "requires r : 0 <= n < N && \\valid ( a + ( 0 .. n ) ) ; assigns * p \
    \\from q ; behavior b : assumes \\forall int i ; p -> f [ i ] ; check ensures s { L } ( 'a' , \
    F ( x ) ) ; for b : loop invariant ( int ) - 1.5 ≤ PING ; ghost int g = \"s\" ; ++ g ;";

#[test]
fn random_characters_give_tokens_in_order() {
    let alphabet = Vec::from_iter("\\\\''\"//**..001xXepuN F(<=->@;\n\0é≤∀\u{A0}".chars());
    let mut random = Rng::with_seed(1);
    for _ in 0..50_000 {
        let length = random.usize(..12);
        let text = String::from_iter((0..length).map(|_| alphabet[random.usize(..alphabet.len())]));
        let spans = Vec::from_iter(tokens(&text, &macros).into_iter().map(|token| token.1));
        let is_text = |span: &std::ops::Range<usize>| !text[span.clone()].is_empty();
        assert!(spans.iter().all(is_text), "{text:?}");
        assert!(
            spans.is_sorted_by(|a, b| a == b || a.end <= b.start),
            "{text:?}"
        );
    }
}

#[test]
fn damaged_contracts_give_clauses_within_their_text() {
    let words = Vec::from_iter(CONTRACT.split(' '));
    let (mut random, mut clauses_seen) = (Rng::with_seed(2), 0);
    for _ in 0..10_000 {
        let mut damaged = words[random.usize(..words.len())..].to_vec();
        damaged.insert(0, ["requires", "loop", "ghost", "check"][random.usize(..4)]);
        for _ in 0..random.usize(..6).min(damaged.len()) {
            let (at, other) = (
                random.usize(..damaged.len()),
                words[random.usize(..words.len())],
            );
            match random.u8(..3) {
                0 => damaged.insert(at, other),
                1 => damaged[at] = other,
                _ => drop(damaged.remove(at)),
            }
        }
        let text = damaged.join(" ");
        for clause in read(&text, &macros) {
            assert!(text.get(clause.span).is_some(), "{text}");
            clauses_seen += 1;
        }
    }
    assert!(clauses_seen > 10_000, "{clauses_seen}");
}

fn random_term(random: &mut Rng, depth: u8) -> Term {
    const BINARY: [&str; 9] = ["..", "<==>", "==>", "&&", "&", ">>", "-", "*", "["];
    let (kind, choice) = (
        random.u8(..if depth == 0 { 2 } else { 7 }),
        random.usize(..9),
    );
    let mut inner = || random_term(random, depth - 1);
    match kind {
        0 => Term::Integer(choice as i128),
        1 => Term::Name(format!("v{choice}")),
        2 => Term::Unary(["-", "!", "*"][choice % 3], inner().into()),
        3 => Term::Chain(inner().into(), vec![("<=", inner()), ("==", inner())]),
        4 => Term::Call("f".to_owned(), vec![inner(), inner()]),
        _ => Term::Binary(BINARY[choice], inner().into(), inner().into()),
    }
}

#[test]
fn a_printed_term_is_read_back() {
    let mut random = Rng::with_seed(3);
    for _ in 0..3000 {
        let expected = random_term(&mut random, 4);
        assert_eq!(term(&show(&expected)), expected);
    }
}

/// A term is walked recursively later, so its depth must be bounded however it was written.
#[test]
fn no_term_is_deep() {
    let nested = |open: &str, close: &str, count| open.repeat(count) + "x" + &close.repeat(count);
    let sum = format!("{})", " + 1".repeat(90));
    for text in [
        nested("(", ")", 20_000),
        nested("f(", ")", 20_000),
        nested("a[", "]", 20_000),
        nested("!", "", 40_000),
        nested("(int)", "", 20_000),
        nested("x ==> ", "", 40_000),
        nested("", " + 1", 40_000),
        nested("", ".f", 40_000),
        nested("(", &sum, 100),
    ] {
        let shown = show(&term(&text));
        assert!(shown.contains('?') && shown.len() < 3000, "{}", &text[..20]);
    }
    assert!(!show(&term(&nested("(", " + 1)", 90))).contains('?'));
}

/// Each postcondition has a copy of the conditions of its behaviour.
#[test]
fn conditions_times_postconditions_stay_small() {
    for conditions in [
        "assumes a;".repeat(3000),
        format!("assumes f({}a);", "a,".repeat(3000)),
    ] {
        let text = format!("behavior b: {conditions} {}", "ensures e;".repeat(500));
        let clauses = read(&text, &macros);
        let Kind::Ensures { assumes, .. } = &clauses[499].kind else {
            panic!("{:?}", clauses[499]);
        };
        assert_eq!(assumes[..], [Term::Other]);
    }
}
