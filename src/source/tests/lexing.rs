//! The lexer on chosen inputs, and all of `source` on random ones.

use super::{loops, read_with};
use crate::settings::Settings;
use crate::source::lexer::{Kind, Lexer, open_directive};
use crate::source::{LoopSite, Preprocessor, STACK_BYTES};

#[test]
fn tokens_end_where_the_preprocessor_ends_them() {
    let cases: &[(&str, &[&str])] = &[
        ("\u{FEFF}a+=1e+5.x", &["a", "+=", "1e+5.x"]),
        ("// a \\ \r\n b\nc", &["// a \\ \r\n b", "c"]),
        ("/*/ */ /\\\n* *\\\n/ x", &["/*/ */", "/\\\n* *\\\n/", "x"]),
        ("wh\\\nile \\\n x", &["wh\\\nile", "x"]),
        (
            "L\"\\\"/*\" '\\\\' don't /*\nx",
            &["L\"\\\"/*\"", "'\\\\'", "don", "'t /*", "x"],
        ),
        ("R\"x()\"\n)x\" R\"\"", &["R\"x()\"\n)x\"", "R", "\"\""]),
        (
            "/**/ # if /*\n*/ \"//\" \\\n a\rb # c",
            &["/**/", "# if /*\n*/ \"//\" \\\n a", "b", "#", "c"],
        ),
        ("%:define a\n<% /*", &["%:define a", "<%", "/*"]),
    ];
    for (text, expected) in cases {
        let tokens: Vec<_> = Lexer::new(text.as_bytes())
            .map(|it| &text[it.range()])
            .collect();
        assert_eq!(tokens, *expected);
    }
}

#[test]
fn random_bytes_are_covered_by_tokens_and_white_space() {
    const ALPHABET: &[u8] = b"//**\\\\\"'\n\r \t#%:<>.eRLu8(0)+@_\xEF\x0C\x01";
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..100_000 {
        let length = random.usize(..24);
        let text: Vec<u8> = (0..length)
            .map(|_| ALPHABET[random.usize(..ALPHABET.len())])
            .collect();
        let is_white = |gap: &[u8]| gap.iter().all(|it| b" \t\n\r\x0C\\".contains(it));
        let mut end = 0;
        for token in Lexer::new(&text) {
            assert!(
                is_white(&text[end..token.start()]),
                "{}",
                text.escape_ascii()
            );
            assert!(token.start() < token.end());
            assert!(token.kind != Kind::Comment || token.range().len() >= 2);
            end = token.end();
        }
        assert!(is_white(&text[end..]), "{}", text.escape_ascii());
    }
}

/// Whatever the bytes and the part, tokens are in order and inside it.
#[test]
fn parts_of_random_text_give_tokens_inside_them() {
    const PIECES: [&[u8]; 20] = [
        b"R\"",
        b"u8R\"x(",
        b")x\"",
        b"(",
        b"/*",
        b"*/",
        b"/",
        b"\\\n",
        b"\\ \r\n",
        b"\\",
        b"\n#",
        b"%:",
        b"1e",
        b"+",
        b"'",
        b"\"",
        b"\0",
        b"\xEF\xBB\xBF",
        b"L",
        b" ",
    ];
    let (mut random, mut directives_seen) = (fastrand::Rng::with_seed(3), 0);
    for _ in 0..50_000 {
        let mut text = Vec::new();
        for _ in 0..random.usize(..12) {
            match PIECES.get(random.usize(..PIECES.len() + 2)) {
                Some(piece) => text.extend(*piece),
                None => text.push(random.u8(..)),
            }
        }
        let check = |lexer: Lexer, part: std::ops::Range<usize>| {
            let mut end = part.start;
            for token in lexer {
                let is_inside = end <= token.start() && token.end() <= part.end;
                assert!(
                    is_inside && !token.range().is_empty(),
                    "{}",
                    text.escape_ascii()
                );
                end = token.end();
            }
        };
        check(Lexer::new(&text), 0..text.len());
        let start = random.usize(..=text.len());
        let part = start..random.usize(start..=text.len());
        check(Lexer::within(&text, part.clone()), part);
        for directive in Lexer::new(&text).filter(|token| token.kind == Kind::Directive) {
            if let Some((name, rest)) = open_directive(&text, directive) {
                check(rest, name.end()..directive.end());
                directives_seen += 1;
            }
        }
    }
    assert!(directives_seen > 1000, "{directives_seen}");
}

/// Each text would take minutes if the lexer looked ahead again from each of its links.
#[test]
fn long_repetitions_are_read_in_one_pass() {
    const LINKS: usize = 300_000;
    let cases = [
        ("", "\\\n", 0),
        ("a", "\\\n", 1),
        ("/", "\\\n", 1),
        ("/*", "*\\\n", 1),
        ("//", "\\ ", 1),
        ("\\", " ", 1),
        ("#", "/\\\n'", 1),
        ("", "R\"x(", 1),
        ("", "/* ", 1),
        ("", "R\"\n", 2 * LINKS),
    ];
    for (head, link, expected) in cases {
        let text = head.to_owned() + &link.repeat(LINKS);
        assert_eq!(Lexer::new(text.as_bytes()).count(), expected, "{link:?}");
    }
}

/// Damaged C is refused or read, and each loop that is read leads back to a keyword.
#[test]
fn damaged_programs_never_panic_or_misplace_a_loop() {
    const PROGRAM: &str = "typedef struct s { int a : 3 ; } T ; enum e { A , B = 2 } ; static g ; \
        int old ( a , b ) int a ; T * b ; { do a -- ; while ( a ) ; } \
        /*@requires\tn>0;*/ int f ( int n ) { typedef int U ; typeof ( T ) t = ( T ) { } ; \
        for ( U * p ; n ? : A ; ) { l : int m ; [ [ x ] ] ; asm volatile ( \"\\e\" L\"é\" ) ; } \
        /*pilat:skip*/ while ( n && sizeof ( T ) ) switch ( old ( g ) ) { default : } }";
    let fuzz = || {
        let words: Vec<&str> = PROGRAM.split(' ').collect();
        let (mut random, mut loops_read) = (fastrand::Rng::with_seed(2), 0);
        let mut settings = Settings::default();
        settings.assume.no_wrap = true;
        for _ in 0..3000 {
            let mut damaged = words.clone();
            for _ in 0..random.usize(..4) {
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
            let Ok(found) = read_with(None, text.as_bytes(), &Preprocessor::default(), &settings)
            else {
                continue;
            };
            for position in loops(&found.unit) {
                let (LoopSite::Written { offset, .. } | LoopSite::Refused { offset, .. }) =
                    found.unit.loop_site(position)
                else {
                    panic!("a loop was lost in {text}");
                };
                assert_eq!(text[offset..][..2], found.unit.text()[position..][..2]);
                loops_read += 1;
            }
        }
        assert!(loops_read > 1000, "{loops_read}");
    };
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    thread.spawn(fuzz).unwrap().join().unwrap();
}
