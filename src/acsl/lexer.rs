//! Splits the text of an annotation or a macro into tokens. Every input gives tokens.

use std::borrow::Cow;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    pub kind: Kind,
    /// A Unicode operator has the text of its ASCII form.
    pub text: Cow<'a, str>,
    /// Where it is in the annotation. What a macro gives has the place of the macro's use.
    pub span: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An identifier, with its backslash if it is built in.
    Word,
    /// A word that was met inside the macro of that name, and so is never expanded.
    Unexpandable,
    Number,
    Character,
    String,
    Symbol,
    /// Its text is a message that says what is wrong.
    Invalid,
}

impl<'a> Token<'a> {
    pub fn invalid(message: impl Into<Cow<'a, str>>, span: Range<usize>) -> Self {
        Self {
            kind: Kind::Invalid,
            text: message.into(),
            span,
        }
    }

    pub fn is_word(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Unexpandable)
    }
}

/// Symbols of several characters, each before its own prefixes.
const LONG_SYMBOLS: [&str; 21] = [
    "<==>", "<-->", "==>", "-->", "...", "..", "->", "<=", ">=", "==", "!=", "&&", "||", "^^",
    "<<", ">>", "*^", "[|", "|]", "##", "::",
];

pub struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// Whether the cursor is between the `/@` and `@/` of an annotation in ghost code.
    is_nested: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            at: 0,
            is_nested: false,
        }
    }

    /// Steps over blanks, comments, spliced line ends and the `@` of margins.
    fn skip_blanks(&mut self) {
        loop {
            let rest = &self.text[self.at..];
            self.at += match rest.as_bytes() {
                [b'@', b'/', after @ ..] if self.is_nested && !after.starts_with(b"/") => return,
                [b' ' | b'\t'..=b'\r' | b'@', ..] | [b'\\', b'\n' | b'\r', ..] => 1,
                [b'/', b'/', ..] => rest.find(['\n', '\r']).unwrap_or(rest.len()),
                [b'/', b'*', ..] => match rest[2..].find("*/") {
                    Some(close) => close + 4,
                    None => return,
                },
                [0xC2, 0xA0, ..] => 2,
                _ => return,
            };
        }
    }

    /// The kind, the text and the length in the source of the token that starts `rest`.
    fn token(&mut self, rest: &'a str) -> Option<(Kind, Cow<'a, str>, usize)> {
        let (kind, length) = match rest.as_bytes() {
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number_length(rest)),
            [b'"' | b'\'', ..] => return Some(literal(rest, 0)),
            [b'L', b'"' | b'\'', ..] => return Some(literal(rest, 1)),
            [b'/', b'*', ..] => {
                return Some((Kind::Invalid, "a comment is not closed".into(), rest.len()));
            }
            [first @ b'/', b'@', ..] | [first @ b'@', b'/', ..] => {
                self.is_nested = *first == b'/';
                (Kind::Symbol, 2)
            }
            [first, after @ ..] if is_word_byte(*first) || *first == b'\\' => {
                let more = after.iter().take_while(|&&byte| is_word_byte(byte));
                (Kind::Word, 1 + more.count())
            }
            [first, second, ..] if first.is_ascii() && second.is_ascii_punctuation() => {
                let long = LONG_SYMBOLS.iter().find(|it| rest.starts_with(**it));
                (Kind::Symbol, long.map_or(1, |symbol| symbol.len()))
            }
            [first, ..] if first.is_ascii() => (Kind::Symbol, 1),
            _ => return rest.chars().next().map(unicode),
        };
        Some((kind, rest[..length].into(), length))
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        self.skip_blanks();
        let start = self.at;
        let (kind, text, length) = self.token(&self.text[start..])?;
        self.at += length;
        let span = start..self.at;
        Some(Token { kind, text, span })
    }
}

/// Gives the lines of ascending offsets in an annotation.
pub struct LineCounter<'a> {
    text: &'a [u8],
    counted: usize,
    line: usize,
}

impl<'a> LineCounter<'a> {
    pub fn new(text: &'a str, line: usize) -> Self {
        Self {
            text: text.as_bytes(),
            counted: 0,
            line,
        }
    }

    pub fn at(&mut self, offset: usize) -> usize {
        let passed = self.text.get(self.counted..offset).unwrap_or_default();
        self.counted += passed.len();
        self.line += memchr::memchr_iter(b'\n', passed).count();
        self.line
    }
}

/// The tokens as text, with a blank between two unless they touched where they were written.
pub fn spelled(tokens: &[Token]) -> String {
    let (mut text, mut previous_end) = (String::new(), None);
    for token in tokens {
        let bytes = token.text.as_bytes().as_ptr_range();
        if previous_end.is_some_and(|end| end != bytes.start) {
            text.push(' ');
        }
        text.push_str(&token.text);
        previous_end = Some(bytes.end);
    }
    text
}

fn unicode(character: char) -> (Kind, Cow<'static, str>, usize) {
    let (kind, text) = match character {
        '∀' => (Kind::Word, "\\forall"),
        '∃' => (Kind::Word, "\\exists"),
        '∈' => (Kind::Word, "\\in"),
        'π' => (Kind::Word, "\\pi"),
        'ℤ' => (Kind::Unexpandable, "integer"),
        'ℝ' => (Kind::Unexpandable, "real"),
        '𝔹' => (Kind::Unexpandable, "boolean"),
        '≤' => (Kind::Symbol, "<="),
        '≥' => (Kind::Symbol, ">="),
        '≡' => (Kind::Symbol, "=="),
        '≢' | '≠' => (Kind::Symbol, "!="),
        '∧' => (Kind::Symbol, "&&"),
        '∨' => (Kind::Symbol, "||"),
        '⊻' => (Kind::Symbol, "^^"),
        '¬' => (Kind::Symbol, "!"),
        '⇒' | '⟹' => (Kind::Symbol, "==>"),
        '⇔' | '⟺' => (Kind::Symbol, "<==>"),
        '−' => (Kind::Symbol, "-"),
        _ => {
            let message = format!("the character `{}` is not ACSL", character.escape_debug());
            return (Kind::Invalid, message.into(), character.len_utf8());
        }
    };
    (kind, text.into(), character.len_utf8())
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$'
}

/// A string or a character constant, whose quote is at `opening`. It ends with its line.
fn literal(text: &str, opening: usize) -> (Kind, Cow<'_, str>, usize) {
    let bytes = text.as_bytes();
    let quote = bytes[opening];
    let (mut end, mut is_escaped) = (opening + 1, false);
    while end < bytes.len() && bytes[end] != b'\n' {
        if bytes[end] == quote && !is_escaped {
            let kind = match quote {
                b'"' => Kind::String,
                _ => Kind::Character,
            };
            return (kind, text[..=end].into(), end + 1);
        }
        is_escaped = bytes[end] == b'\\' && !is_escaped;
        end += 1;
    }
    (Kind::Invalid, "a quote is not closed".into(), end)
}

/// The length of the number that starts the text. It ends before the `..` of a range.
fn number_length(text: &str) -> usize {
    let is_hexadecimal = text.starts_with("0x") || text.starts_with("0X");
    let exponent = if is_hexadecimal { b'p' } else { b'e' };
    let bytes = text.as_bytes();
    let continues = |&at: &usize| match bytes[at] {
        b'.' => bytes.get(at + 1) != Some(&b'.'),
        b'+' | b'-' => bytes[at - 1].to_ascii_lowercase() == exponent,
        byte => is_word_byte(byte),
    };
    (0..bytes.len()).take_while(continues).count()
}

/// The value of an integer constant, whatever its suffix.
pub fn integer_value(text: &str) -> Option<i128> {
    let digits = text.trim_end_matches(['u', 'U', 'l', 'L']);
    let value = match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => i128::from_str_radix(&digits[2..], 16),
        [b'0', b'b' | b'B', ..] => i128::from_str_radix(&digits[2..], 2),
        [b'0', ..] => i128::from_str_radix(digits, 8),
        _ => digits.parse(),
    };
    value.ok()
}

/// The value of a plain character constant such as `'\n'`, where `char` is signed.
pub fn character_value(quoted: &str) -> Option<i128> {
    let inner = quoted.strip_prefix('\'')?.strip_suffix('\'')?;
    let byte = match inner.as_bytes() {
        [plain] => *plain,
        [b'\\', b'x', first, ..] if first.is_ascii_hexdigit() => {
            u8::from_str_radix(&inner[2..], 16).ok()?
        }
        [b'\\', b'0'..=b'7', rest @ ..] if rest.len() <= 2 => {
            u8::from_str_radix(&inner[1..], 8).ok()?
        }
        [b'\\', escape] => {
            let at = b"abtnvfr\\'\"?".iter().position(|known| known == escape)?;
            b"\x07\x08\t\n\x0b\x0c\r\\'\"?"[at]
        }
        _ => return None,
    };
    Some(byte.cast_signed().into())
}
