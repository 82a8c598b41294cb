//! Random and hostile annotations: no panic, and a result of bounded depth.

use fastrand::Rng;

use super::show::{BINARY, UNARY, show};
use super::{Macros, term};
use crate::acsl::ast::{Application, Binder, Comparison, Content, Parameter, Term, Type};
use crate::acsl::lexer::Lexer;
use crate::acsl::{Mentions, read};

/// Each is read without a problem, and has blanks between its tokens.
const SEEDS: [&str; 6] = [
    "requires r : 0 <= n < N && \\valid ( a + ( 0 .. n ) ) ; assigns * p \\from q ; behavior b : \
     assumes \\forall int * i , j ; p -> f [ i ] ; check ensures s { L } ( 'a' , F ( x ) ) ; \
     complete behaviors ; decreases n for R ;",
    "for b , c : loop invariant ( size_t ) - 1.5 ≤ PING ? JOIN ( a , b ) : \\at ( x , Pre ) ; \
     loop assigns { a [ k ] | integer k ; k \\in { 1 , 2 } } ; loop variant sizeof ( int [ 2 ] ) ;",
    "axiomatic A { type t < B > = L | M ( t < set < B >> ) ; logic char * f { K , L } ( T * a , \
     integer n ) reads a [ .. ] ; axiom x : ∃ ℤ k ; \\let y = [| k |] ; CALL ( g , y , \"s\" ) ; }",
    "inductive P ( int ( * g ) ( void ) ) { case c { L } : { s \\with . f = 1 } == t ; } \
     model T { integer m ; } ; volatile v reads r ; type invariant i ( T x ) = GNU ( x ) ;",
    "ghost int \\ghost * g = QUOTE ( s ) ; /@ assert & g ; @/ while ( g ) { ++ g ; }",
    "requires a ; \n # if ! defined ( N ) || 0 && X \n assigns b ; \n # else \n ensures c ; \n # endif \n",
];

/// The number of problems in an annotation, each of which must lie within it.
fn problems(text: &str) -> usize {
    let content = read(text, &Macros);
    let spans = match &content {
        Content::Clauses(clauses) => clauses.iter().map(|it| it.span.clone()).collect(),
        Content::Ghost(Ok(code)) => code.annotations.iter().map(|it| it.span.clone()).collect(),
        _ => Vec::new(),
    };
    assert!(spans.into_iter().all(|it| text.get(it).is_some()), "{text}");
    let offsets = Vec::from_iter(content.problems().iter().map(|it| it.offset));
    assert!(
        offsets.iter().all(|&it| text.is_char_boundary(it)),
        "{text}"
    );
    assert!(Mentions::of(text, &Macros).addressed().len() <= text.len());
    offsets.len()
}

/// `PILAT_ACSL_MUTANTS` sets the number of inputs.
#[test]
fn mutated_annotations_are_read_or_refused() {
    let count = std::env::var("PILAT_ACSL_MUTANTS").map_or(30_000, |it| it.parse().unwrap());
    assert_eq!(SEEDS.map(problems), [0; 6]);
    let seeds = SEEDS.map(|seed| Vec::from_iter(seed.split(' ')));
    let (words, mut random, mut refused) = (seeds.concat(), Rng::with_seed(2), 0);
    for _ in 0..count {
        let mut mutant = random.choice(&seeds).unwrap().clone();
        for _ in 0..random.usize(1..6) {
            let (at, other) = (
                random.usize(..mutant.len()),
                *random.choice(&words).unwrap(),
            );
            let end = random.usize(at..mutant.len());
            match random.u8(..6) {
                0 => mutant.insert(at, other),
                1 => mutant[at] = other,
                2 => mutant.swap(at, end),
                3 => mutant.extend_from_within(at..end),
                4 => drop(mutant.drain(at..end)),
                _ => mutant[at] = "",
            }
        }
        let text = mutant.join(if random.u8(..8) == 0 { "" } else { " " });
        refused += usize::from(problems(&text) > 0);
    }
    assert!(count / 2 < refused && refused < count, "{refused}");
}

#[test]
fn random_characters_give_tokens_in_order() {
    let alphabet = Vec::from_iter("\\\\''\"//**..001xXepuLN F(<=->@;\n\0é≤∀\u{A0}".chars());
    let mut random = Rng::with_seed(1);
    for _ in 0..50_000 {
        let length = random.usize(..12);
        let text = String::from_iter((0..length).map(|_| alphabet[random.usize(..alphabet.len())]));
        let spans = Vec::from_iter(Lexer::new(&text).map(|token| token.span));
        assert!(
            spans.iter().all(|it| !text[it.clone()].is_empty()),
            "{text:?}"
        );
        assert!(spans.is_sorted_by(|a, b| a.end <= b.start), "{text:?}");
        problems(&text);
    }
}

fn random_term(random: &mut Rng, depth: u8) -> Term {
    let (kind, choice) = (
        random.u8(..if depth == 0 { 2 } else { 12 }),
        random.usize(..BINARY.len()),
    );
    let mut inner = || random_term(random, depth - 1);
    match kind {
        0 => Term::Integer(choice as i128),
        1 => Term::Name(format!("v{choice}").into()),
        2 => Term::Unary(UNARY[choice % UNARY.len()].0, inner().into()),
        3 => Term::Chain(
            inner().into(),
            vec![(Comparison::AtMost, inner()), (Comparison::Equal, inner())],
        ),
        4 => Term::Apply(Box::new(Application {
            name: "f".into(),
            labels: vec!["K".into(); choice % 3],
            arguments: vec![inner(), inner()],
        })),
        5 => Term::Conditional([inner(), inner(), inner()].into()),
        6 => Term::All(vec![inner(), inner(), inner()]),
        7 => Term::Index(inner().into(), inner().into()),
        8 => Term::Cast(Type::Pointer(Type::Void.into()).into(), inner().into()),
        9 => {
            let variable = Parameter {
                name: "k".into(),
                ty: Type::Integer,
            };
            Term::Bind(Binder::Exists, vec![variable], inner().into())
        }
        _ => Term::Binary(BINARY[choice].0, inner().into(), inner().into()),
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
        nested("{", "}", 20_000),
        nested("!", "", 40_000),
        nested("(int)", "", 20_000),
        nested("\\forall int k; ", "", 20_000),
        nested("x ==> ", "", 40_000),
        nested("x ? y : ", "", 20_000),
        nested("", " + 1", 40_000),
        nested("", "->f", 40_000),
        nested("(", &sum, 100),
        format!("\\forall {} y; z", nested("set<", " >", 20_000)),
        format!("\\forall int {}; z", nested("*", "", 40_000)),
        format!("\\forall int {}; z", nested("(*", ")", 20_000)),
    ] {
        let term = term(&text);
        assert!(
            term.problem()
                .unwrap()
                .message
                .contains("deeper than the limit"),
            "{}",
            &text[..20]
        );
    }
    for text in [
        nested("(", " + 1)", 90),
        nested("", " && y < 1", 40_000),
        nested("name: ", "", 40_000),
    ] {
        assert_eq!(term(&text).problem(), None);
    }
}
