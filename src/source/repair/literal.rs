//! Strings and character constants, in the escapes that lang-c knows.

use std::borrow::Cow;

use crate::source::scan::NOT_ASCII;

/// A literal of the same value, or `None` if its value or length is lost.
pub(super) fn respell(literal: &str) -> Option<Cow<'_, str>> {
    let is_narrow_string = literal.starts_with('"') || literal.starts_with("u8\"");
    let is_raw = literal
        .split('"')
        .next()
        .is_some_and(|it| it.ends_with('R'));
    // `#` has quoted a tag or the line number, so the compiler sees other text.
    let is_distorted = literal.contains("__pilat_") || literal.contains("__LINE__");
    if is_raw || is_distorted || (literal.as_bytes().contains(&NOT_ASCII) && !is_narrow_string) {
        return None;
    }
    if !literal.contains('\\') {
        return Some(Cow::Borrowed(literal));
    }
    let (mut text, mut escaped) = (String::new(), false);
    for character in literal.chars() {
        match character {
            'e' | 'E' if escaped => text.push_str("033"),
            'u' | 'U' if escaped => return None,
            _ if escaped && !"'\"?\\abfnrtvx01234567".contains(character) => {
                text.pop();
                text.push(character);
            }
            _ => text.push(character),
        }
        escaped = !escaped && character == '\\';
    }
    Some(Cow::Owned(text))
}
