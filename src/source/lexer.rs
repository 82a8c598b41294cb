//! C's preprocessing tokens, over bytes in any ASCII-compatible encoding.
//!
//! The lexer accepts every input: a byte that belongs to no token is a punctuator of its own.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub kind: Kind,
    /// The punctuator if it is one character or a digraph for one, else 0.
    pub symbol: u8,
    start: u32,
    end: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// An identifier or a keyword.
    Word,
    Number,
    /// A string or a character constant, with its prefix.
    Literal,
    Punctuator,
    /// Without the line end that closes a `//` comment.
    Comment,
    /// From `#` to the end of the logical line, with its comments and without the line end.
    Directive,
}

/// An iterator over the tokens of a text.
#[derive(Clone)]
pub(crate) struct Lexer<'a> {
    text: &'a [u8],
    cursor: usize,
    directive_may_start: bool,
}

impl Token {
    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    pub fn text(self, text: &[u8]) -> &[u8] {
        &text[self.range()]
    }
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self {
            directive_may_start: true,
            ..Self::within(text, text_start(text)..text.len())
        }
    }

    /// The tokens of a part of `text`, with offsets in the whole.
    pub fn within(text: &'a [u8], range: Range<usize>) -> Self {
        Self {
            text: &text[..range.end.min(u32::MAX as usize)],
            cursor: range.start,
            directive_may_start: false,
        }
    }

    fn byte(&self, at: usize) -> u8 {
        self.text.get(at).copied().unwrap_or(0)
    }

    /// Steps over any backslash-newlines at `at`. As in GCC, blanks may follow the backslash.
    fn past_splices(&self, mut at: usize) -> usize {
        while self.byte(at) == b'\\' {
            let mut end = at + 1;
            while matches!(self.byte(end), b' ' | b'\t') {
                end += 1;
            }
            match (self.byte(end), self.byte(end + 1)) {
                (b'\r', b'\n') => at = end + 2,
                (b'\r' | b'\n', _) => at = end + 1,
                _ => break,
            }
        }
        at
    }

    fn skip_white_space(&mut self) {
        loop {
            match self.byte(self.cursor) {
                b' ' | b'\t' | 0x0B | 0x0C => self.cursor += 1,
                b'\n' | b'\r' => {
                    self.directive_may_start = true;
                    self.cursor += 1;
                }
                b'\\' if self.past_splices(self.cursor) > self.cursor => {
                    self.cursor = self.past_splices(self.cursor);
                }
                _ => return,
            }
        }
    }

    /// The end of the comment that starts at `at`, if one does.
    fn comment_end(&self, at: usize) -> Option<usize> {
        let second = self.past_splices(at + 1);
        match self.byte(second) {
            b'/' => Some(self.logical_line_end(second)),
            b'*' => {
                let stars = memchr::memchr_iter(b'*', &self.text[second + 1..]);
                let close = stars
                    .map(|star| self.past_splices(second + star + 2))
                    .find(|&after| self.byte(after) == b'/');
                Some(close.map_or(self.text.len(), |slash| slash + 1))
            }
            _ => None,
        }
    }

    fn logical_line_end(&self, mut at: usize) -> usize {
        while let Some(distance) = memchr::memchr3(b'\n', b'\r', b'\\', &self.text[at..]) {
            at += distance;
            if self.byte(at) != b'\\' {
                return at;
            }
            at = self.past_splices(at).max(at + 1);
        }
        self.text.len()
    }

    /// A literal that is never closed ends with its line, as in GCC.
    fn literal_end(&self, opening: usize) -> usize {
        let (mut at, mut escaped) = (opening + 1, false);
        loop {
            at = self.past_splices(at);
            match self.text.get(at) {
                None | Some(b'\n' | b'\r') => return at,
                Some(&byte) if !escaped && byte == self.byte(opening) => return at + 1,
                Some(&byte) => escaped = !escaped && byte == b'\\',
            }
            at += 1;
        }
    }

    /// The end of GNU C's `R"delimiter(...)delimiter"`, if that is what opens here.
    fn raw_string_end(&self, opening: usize) -> Option<usize> {
        const LONGEST_DELIMITER: usize = 16;
        let rest = &self.text[opening + 1..];
        let mut head = rest.iter().take(LONGEST_DELIMITER + 1);
        let length = head.position(|byte| b"()\\\"".contains(byte) || *byte <= b' ')?;
        (rest[length] == b'(').then(|| {
            let closing = [b")", &rest[..length], b"\""].concat();
            memchr::memmem::find(rest, &closing)
                .map_or(self.text.len(), |at| opening + 1 + at + closing.len())
        })
    }

    fn directive_end(&self, mut at: usize) -> usize {
        loop {
            at = self.past_splices(at);
            at = match self.text.get(at) {
                None | Some(b'\n' | b'\r') => return at,
                Some(b'"' | b'\'') => self.literal_end(at),
                Some(b'/') => self.comment_end(at).unwrap_or(at + 1),
                Some(_) => at + 1,
            };
        }
    }

    fn word_or_prefixed_literal(&self, start: usize) -> (Kind, usize) {
        let mut end = start;
        loop {
            while is_word_byte(self.byte(end)) {
                end += 1;
            }
            let resumed = self.past_splices(end);
            if !is_word_byte(self.byte(resumed)) {
                break;
            }
            end = resumed;
        }
        let literal_end = match (self.byte(end), &self.text[start..end]) {
            (b'"' | b'\'', b"L" | b"u" | b"U" | b"u8") => Some(self.literal_end(end)),
            (b'"', b"R" | b"LR" | b"uR" | b"UR" | b"u8R") => self.raw_string_end(end),
            _ => None,
        };
        literal_end.map_or((Kind::Word, end), |end| (Kind::Literal, end))
    }

    fn number_end(&self, mut at: usize) -> usize {
        loop {
            at += match (self.byte(at), self.byte(at + 1)) {
                (b'e' | b'E' | b'p' | b'P', b'+' | b'-') => 2,
                (b'\'', next) if next.is_ascii_hexdigit() => 2,
                (byte, _) if byte == b'.' || is_word_byte(byte) => 1,
                _ => return at,
            };
        }
    }

    /// The symbol and length of a punctuator. One of three characters counts as two tokens.
    fn punctuator(&self, at: usize) -> (u8, usize) {
        match (self.byte(at), self.byte(at + 1)) {
            (b'<', b'%') => (b'{', 2),
            (b'%', b'>') => (b'}', 2),
            (b'<', b':') => (b'[', 2),
            (b':', b'>') => (b']', 2),
            (b'%', b':') => (b'#', 2),
            (b'-', b'>')
            | (b'<' | b'>' | b'=' | b'!' | b'+' | b'-' | b'*' | b'/' | b'%', b'=')
            | (b'&' | b'|' | b'^', b'=') => (0, 2),
            (first @ (b'<' | b'>' | b'+' | b'-' | b'&' | b'|'), second) if first == second => {
                (0, 2)
            }
            (byte, _) => (byte, 1),
        }
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        self.skip_white_space();
        let start = self.cursor;
        let first = *self.text.get(start)?;
        let mut symbol = 0;
        let comment_end = (first == b'/').then(|| self.comment_end(start)).flatten();
        let (kind, end) = match (first, comment_end) {
            (_, Some(end)) => (Kind::Comment, end),
            (b'0'..=b'9', _) => (Kind::Number, self.number_end(start)),
            (b'.', _) if self.byte(start + 1).is_ascii_digit() => {
                (Kind::Number, self.number_end(start))
            }
            (b'"' | b'\'', _) => (Kind::Literal, self.literal_end(start)),
            _ if is_word_byte(first) => self.word_or_prefixed_literal(start),
            _ => match self.punctuator(start) {
                (b'#', _) if self.directive_may_start => {
                    (Kind::Directive, self.directive_end(start))
                }
                (found, length) => {
                    symbol = found;
                    (Kind::Punctuator, start + length)
                }
            },
        };
        self.directive_may_start &= kind == Kind::Comment;
        self.cursor = end;
        Some(Token {
            kind,
            symbol,
            start: start as u32,
            end: end as u32,
        })
    }
}

/// The offset after the byte order mark, if the text has one.
pub(crate) fn text_start(text: &[u8]) -> usize {
    const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
    usize::from(text.starts_with(BYTE_ORDER_MARK)) * BYTE_ORDER_MARK.len()
}

fn is_word_byte(byte: u8) -> bool {
    const TABLE: [bool; 256] = {
        let (mut table, mut byte) = ([true; 256], 0_u8);
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$';
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

/// The first token of a directive after its `#`, and a lexer for the rest.
pub(crate) fn open_directive(text: &[u8], directive: Token) -> Option<(Token, Lexer<'_>)> {
    let mut rest = Lexer::within(text, directive.range());
    rest.next();
    let name = rest.find(|token| token.kind != Kind::Comment)?;
    Some((name, rest))
}
