//! What a comment is to us: ACSL, a loop annotation, or a request to leave something alone.

use std::ops::Range;

use super::lexer::{Kind, Lexer, Token};

/// What lies between the delimiters of a comment.
pub(crate) fn inside(text: &[u8], comment: Range<usize>) -> Range<usize> {
    let bytes = &text[comment.clone()];
    let closed = bytes.len() >= 4 && bytes.starts_with(b"/*") && bytes.ends_with(b"*/");
    comment.start + 2..comment.end - if closed { 2 } else { 0 }
}

/// What follows the `@` of an ACSL comment. `None` for any other comment, also for Doxygen's
/// `/*@{*/` and Splint's `/*@null@*/`.
pub(crate) fn acsl_body(text: &[u8], comment: Range<usize>) -> Option<Range<usize>> {
    let inside = inside(text, comment);
    let body = text[inside.clone()].strip_prefix(b"@")?;
    let opens_with_word = body.first().is_some_and(u8::is_ascii_whitespace)
        && body
            .trim_ascii_start()
            .first()
            .is_some_and(u8::is_ascii_alphabetic);
    let says_something = opens_with_word || body.starts_with(b"ghost") || body.contains(&b';');
    says_something.then_some(inside.start + 1..inside.end)
}

/// The tokens of an ACSL body, less its comments and the `@` of its margins.
pub(crate) fn acsl_tokens(text: &[u8], body: Range<usize>) -> impl Iterator<Item = Token> {
    Lexer::within(text, body).filter(|token| token.kind != Kind::Comment && token.symbol != b'@')
}

/// Whether an ACSL body opens with a loop clause, such as `for b: check loop invariant`.
pub(crate) fn is_loop_annotation(text: &[u8], body: Range<usize>) -> bool {
    let mut words = acsl_tokens(text, body).map(|token| token.text(text));
    loop {
        match words.next() {
            Some(b"loop") => return true,
            Some(b"check" | b"admit") => {}
            Some(b"for") if words.any(|word| word == b":") => {}
            _ => return false,
        }
    }
}

/// Whether an ACSL body opens with a clause of a function's contract.
pub(crate) fn is_function_contract(text: &[u8], body: Range<usize>) -> bool {
    #[rustfmt::skip]
    const OPENINGS: [&[u8]; 9] = [
        b"requires", b"terminates", b"decreases", b"assigns", b"ensures", b"allocates", b"frees",
        b"exits", b"behavior",
    ];
    let mut words = acsl_tokens(text, body).map(|token| token.text(text));
    let first = words.find(|&word| word != b"check" && word != b"admit");
    first.is_some_and(|word| OPENINGS.contains(&word))
}

/// Whether a comment reads `pilat: skip`, with or without a reason after it.
pub(crate) fn asks_to_skip(text: &[u8], comment: Range<usize>) -> bool {
    let inside = text[inside(text, comment)].trim_ascii_start();
    inside
        .strip_prefix(b"pilat:")
        .and_then(|rest| rest.trim_ascii_start().strip_prefix(b"skip"))
        .is_some_and(|rest| !rest.first().is_some_and(u8::is_ascii_alphanumeric))
}
