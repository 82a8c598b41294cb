//! Splits an annotation into tokens, expanding object-like macros as Frama-C does.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    /// An identifier, with its backslash if it is built in.
    Word(String),
    Integer(i128),
    Symbol(&'static str),
    /// A string or a real number.
    Literal,
    /// Something that may change how its neighbours parse, such as a function-like macro.
    Unreadable,
}

/// What a name means to the preprocessor.
#[derive(Clone, Copy, Debug)]
pub enum Expansion<'a> {
    None,
    Object(&'a str),
    Function,
}

/// A token, and the text that it came from.
pub type Spanned = (Token, Range<usize>);

const MAX_TOKENS: usize = 100_000;
const MAX_MACRO_DEPTH: usize = 32;

const SYMBOLS: [&str; 46] = [
    "<==>", "<-->", "==>", "-->", "<<=", ">>=", "..", "->", "<=", ">=", "==", "!=", "&&", "||",
    "^^", "<<", ">>", "++", "--", "+=", "-=", "*=", "(", ")", "[", "]", "{", "}", "<", ">", "+",
    "-", "*", "/", "%", "!", "&", "|", "^", "~", "?", ":", ";", ",", ".", "=",
];
const UNICODE: [(char, &str); 9] = [
    ('≤', "<="),
    ('≥', ">="),
    ('≡', "=="),
    ('≢', "!="),
    ('≠', "!="),
    ('∧', "&&"),
    ('∨', "||"),
    ('⇒', "==>"),
    ('¬', "!"),
];

pub fn tokens<'a>(text: &str, macros: &dyn Fn(&str) -> Expansion<'a>) -> Vec<Spanned> {
    let mut output = Vec::new();
    let mut fuel = MAX_TOKENS;
    expand(text, None, macros, &mut Vec::new(), &mut fuel, &mut output);
    output
}

fn expand<'a>(
    text: &str,
    origin: Option<&Range<usize>>,
    macros: &dyn Fn(&str) -> Expansion<'a>,
    open: &mut Vec<String>,
    fuel: &mut usize,
    output: &mut Vec<Spanned>,
) {
    let mut at = 0;
    while let Some((token, length)) = next_token(&text[at..]) {
        let span = origin.cloned().unwrap_or(at..at + length);
        at += length;
        let Some(mut token) = token else { continue };
        // Only a character constant can be negative, and only where `char` is signed.
        if let Token::Integer(value @ ..0) = &mut token
            && matches!(macros("__CHAR_UNSIGNED__"), Expansion::Object(_))
        {
            *value += 256;
        }
        if *fuel == 0 || open.len() > MAX_MACRO_DEPTH {
            output.push((Token::Unreadable, span));
            return;
        }
        *fuel -= 1;
        let name = match &token {
            Token::Word(name) if !open.contains(name) && name != "assert" => name.as_str(),
            _ => "",
        };
        match if name.is_empty() {
            Expansion::None
        } else {
            macros(name)
        } {
            Expansion::Object(body) => {
                open.push(name.to_owned());
                expand(body, Some(&span), macros, open, fuel, output);
                open.pop();
            }
            Expansion::Function if !text[at..].trim_start().starts_with(|c| c != '(') => {
                output.push((Token::Unreadable, span));
            }
            _ => output.push((token, span)),
        }
    }
}

/// The next token, or `None` for a blank or a comment, with its length.
fn next_token(text: &str) -> Option<(Option<Token>, usize)> {
    let first = text.chars().next()?;
    let run = |skip: usize, test: fn(char) -> bool| {
        text[skip..]
            .find(|c| !test(c))
            .map_or(text.len(), |end| skip + end)
    };
    let (token, length) = match first {
        '@' => return Some((None, 1)),
        _ if first.is_whitespace() => return Some((None, first.len_utf8())),
        '/' if text.starts_with("//") => return Some((None, run(0, |c| c != '\n'))),
        '/' if text.starts_with("/*") => match text[2..].find("*/") {
            Some(close) => return Some((None, close + 4)),
            None => (Token::Unreadable, text.len()),
        },
        '0'..='9' => number(text),
        '.' if text[1..].starts_with(|c: char| c.is_ascii_digit()) => number(text),
        '"' | '\'' => {
            let mut escaped = false;
            let close = text[1..].find(|c| {
                let ends = c == first && !escaped;
                escaped = c == '\\' && !escaped;
                ends
            });
            let Some(close) = close else {
                return Some((Some(Token::Unreadable), text.len()));
            };
            let value = character_value(&text[..close + 2]);
            (value.map_or(Token::Literal, Token::Integer), close + 2)
        }
        _ if first == '\\' || is_word(first) => {
            let end = run(1, is_word);
            (Token::Word(text[..end].to_owned()), end)
        }
        '∀' | '∃' => (Token::Word("\\forall".to_owned()), first.len_utf8()),
        _ => match SYMBOLS.iter().find(|symbol| text.starts_with(**symbol)) {
            Some(symbol) => (Token::Symbol(symbol), symbol.len()),
            None => {
                let symbol = UNICODE.iter().find(|pair| pair.0 == first);
                (
                    symbol.map_or(Token::Unreadable, |pair| Token::Symbol(pair.1)),
                    first.len_utf8(),
                )
            }
        },
    };
    Some((Some(token), length))
}

fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '$'
}

/// The number that starts the text, and its length. It ends before the `..` of a range.
fn number(text: &str) -> (Token, usize) {
    let is_hexadecimal = text.starts_with("0x") || text.starts_with("0X");
    let exponent = if is_hexadecimal {
        ['p', 'P']
    } else {
        ['e', 'E']
    };
    let continues = |&(at, c): &(usize, char)| match c {
        '.' => !text[at..].starts_with(".."),
        '+' | '-' => text[..at].ends_with(exponent),
        _ => is_word(c),
    };
    let end = text.char_indices().take_while(continues).count();
    let value = integer_value(&text[..end]);
    (value.map_or(Token::Literal, Token::Integer), end)
}

fn integer_value(text: &str) -> Option<i128> {
    let digits = text
        .trim_end_matches(['u', 'U', 'l', 'L'])
        .to_ascii_lowercase();
    let value = match digits.as_bytes() {
        [b'0', b'x', ..] => i128::from_str_radix(&digits[2..], 16),
        [b'0', b'b', ..] => i128::from_str_radix(&digits[2..], 2),
        [b'0', ..] => i128::from_str_radix(&digits, 8),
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
