//! Reads the preprocessor's output: the tokens of code, and tables of all that stands between.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::lexer::{Kind, Lexer, Token, open_directive};
use super::limits::MAX_FILE_TOKENS;
use super::lines::{Lines, line_ends};
use super::macros::Macros;
use super::syntax::Tokens;
use super::tag::{TAG_PREFIX, Tag};
use super::{Annotation, comment};

/// Stands for each byte of code that is not ASCII, so that the text is a `str` of the same length.
pub(super) const NOT_ASCII: u8 = 0x7F;

pub(super) struct Scanned {
    /// Comments, directives and tags are blanked.
    pub text: String,
    pub tokens: Vec<Token>,
    /// Each tag but those of annotations, with the position of the token after it.
    pub tags: Vec<(usize, Tag)>,
    /// The numbers of the loop tags that `#` has turned into text.
    pub quoted_loops: Vec<usize>,
    pub annotations: Vec<Annotation>,
    /// For each annotation, the position of the token after it.
    pub annotated: Vec<usize>,
    pub macros: Macros,
    pub origins: Origins,
    pub has_pack_pragma: bool,
    /// The names that a `#pragma weak` gives.
    pub weak_names: Vec<String>,
    /// A directive follows a comment on its line, where `-C` hides it from the preprocessor.
    pub has_hidden_directive: bool,
}

/// The file and line of each position.
pub(super) struct Origins {
    lines: Lines,
    markers: Vec<Marker>,
    /// The first is the user's file.
    files: Vec<String>,
}

pub(super) struct Origin<'a> {
    /// `None` is the user's file.
    pub header: Option<&'a str>,
    pub line: usize,
    pub is_system_header: bool,
}

/// The output holds more than [`MAX_FILE_TOKENS`].
pub(super) struct TooManyTokens;

/// The user's file, for the annotations that tags stand for.
pub(super) struct Written<'a> {
    pub text: &'a [u8],
    pub annotations: &'a [Range<usize>],
    pub lines: &'a Lines,
}

/// A line such as `# 12 "stdio.h" 3`.
struct Marker {
    position: usize,
    output_line: usize,
    next_line: usize,
    file: usize,
    is_system_header: bool,
}

pub(super) fn scan(output: &[u8], written: &Written) -> Result<Scanned, TooManyTokens> {
    let mut scanner = Scanner {
        output,
        blanked: vec![b' '; output.len()],
        file_numbers: FxHashMap::default(),
        result: Scanned {
            text: String::new(),
            tokens: Vec::new(),
            tags: Vec::new(),
            quoted_loops: Vec::new(),
            annotations: Vec::new(),
            annotated: Vec::new(),
            macros: Macros::default(),
            origins: Origins {
                lines: Lines::new(output),
                markers: Vec::new(),
                files: Vec::new(),
            },
            has_pack_pragma: false,
            weak_names: Vec::new(),
            has_hidden_directive: false,
        },
    };
    let mut waiting_tags = Vec::new();
    let mut comment_end = None;
    for token in Lexer::new(output) {
        let follows_comment = comment_end.take();
        match token.kind {
            Kind::Comment => {
                scanner.comment(token);
                comment_end = Some(token.end());
            }
            Kind::Directive => {
                let is_hidden = |end| line_ends(&output[end..token.start()]).next().is_none();
                scanner.result.has_hidden_directive |= follows_comment.is_some_and(is_hidden);
                if !waiting_tags.is_empty() && is_pragma(output, token) {
                    // It may come from a `_Pragma`, and Frama-C allows no contract before one.
                    waiting_tags.retain(|tag| !matches!(tag, Tag::Start(_)));
                }
                scanner.directive(token);
            }
            _ => match Tag::read(token.text(output)) {
                Some(Tag::Annotation(index)) => scanner.written_annotation(token, index, written),
                Some(tag) => waiting_tags.push(tag),
                None if scanner.result.tokens.len() == MAX_FILE_TOKENS => {
                    return Err(TooManyTokens);
                }
                None => scanner.code(token, &mut waiting_tags),
            },
        }
    }
    let Scanner {
        mut blanked,
        mut result,
        ..
    } = scanner;
    result
        .annotated
        .resize(result.annotations.len(), output.len());
    for byte in &mut blanked {
        *byte = NOT_ASCII.min(*byte);
    }
    result.text = String::from_utf8(blanked).unwrap_or_default();
    Ok(result)
}

fn is_pragma(output: &[u8], directive: Token) -> bool {
    open_directive(output, directive).is_some_and(|(name, _)| name.text(output) == b"pragma")
}

impl Scanned {
    pub fn all_tokens(&self) -> Tokens<'_> {
        Tokens {
            text: &self.text,
            list: &self.tokens,
        }
    }

    pub fn annotations_before(&self, position: usize) -> &[Annotation] {
        let first = self.annotated.partition_point(|&it| it < position);
        let end = self.annotated.partition_point(|&it| it <= position);
        &self.annotations[first..end]
    }
}

impl Origins {
    /// The paths of the included files that are not system headers.
    pub fn user_headers(&self) -> impl Iterator<Item = &str> {
        let mut is_users = vec![false; self.files.len()];
        for marker in self.markers.iter().filter(|marker| marker.file > 0) {
            is_users[marker.file] |= !marker.is_system_header;
        }
        let files = self.files.iter().zip(is_users);
        files.filter(|file| file.1).map(|file| file.0.as_str())
    }

    /// Where the first system header whose path passes the test is entered.
    pub fn first_system_header(&self, test: impl Fn(&str) -> bool) -> Option<usize> {
        let is_wanted = |marker: &&Marker| {
            marker.is_system_header && marker.file > 0 && test(&self.files[marker.file])
        };
        self.markers.iter().find(is_wanted).map(|it| it.position)
    }

    pub fn of(&self, position: usize) -> Origin<'_> {
        let line = self.lines.line(position);
        let before = self
            .markers
            .partition_point(|marker| marker.output_line < line);
        match self.markers[..before].last() {
            Some(marker) => Origin {
                header: (marker.file > 0).then(|| self.files[marker.file].as_str()),
                line: marker
                    .next_line
                    .saturating_add(line - marker.output_line - 1),
                is_system_header: marker.file > 0 && marker.is_system_header,
            },
            None => Origin {
                header: None,
                line,
                is_system_header: false,
            },
        }
    }
}

struct Scanner<'a> {
    output: &'a [u8],
    blanked: Vec<u8>,
    file_numbers: FxHashMap<&'a [u8], usize>,
    result: Scanned,
}

impl Scanner<'_> {
    fn code(&mut self, token: Token, waiting_tags: &mut Vec<Tag>) {
        let (result, bytes) = (&mut self.result, token.text(self.output));
        match token.symbol {
            0 => self.blanked[token.range()].copy_from_slice(bytes),
            symbol => self.blanked[token.start()] = symbol,
        }
        if token.kind == Kind::Literal && bytes.contains(&b'_') {
            let words = bytes.split(|byte| !byte.is_ascii_alphanumeric() && *byte != b'_');
            for word in words.filter(|word| word.starts_with(TAG_PREFIX)) {
                if let Some(Tag::Loop(number)) = Tag::read(word) {
                    result.quoted_loops.push(number);
                }
            }
        }
        result
            .tags
            .extend(waiting_tags.drain(..).map(|tag| (token.start(), tag)));
        result
            .annotated
            .resize(result.annotations.len(), token.start());
        result.tokens.push(token);
    }

    fn comment(&mut self, token: Token) {
        if let Some(body) = comment::acsl_body(self.output, token.range()) {
            self.result.annotations.push(Annotation {
                position: token.start(),
                line: self.result.origins.of(token.start()).line,
                text: String::from_utf8_lossy(&self.output[body]).into_owned(),
            });
        }
    }

    fn written_annotation(&mut self, tag: Token, index: usize, written: &Written) {
        if let Some(body) = written.annotations.get(index) {
            self.result.annotations.push(Annotation {
                position: tag.start(),
                line: written.lines.line(body.start),
                text: String::from_utf8_lossy(&written.text[body.clone()]).into_owned(),
            });
        }
    }

    fn directive(&mut self, directive: Token) {
        let output = self.output;
        let Some((name, mut rest)) = open_directive(output, directive) else {
            return;
        };
        match name.text(output) {
            word @ (b"define" | b"undef") => {
                if let Some(name) = rest.next() {
                    let tail = (word == b"define").then(|| &output[name.end()..directive.end()]);
                    self.result
                        .macros
                        .record(directive.start(), name.text(output), tail);
                }
            }
            b"pragma" => match rest.next().map(|token| token.text(output)) {
                Some(b"pack" | b"ms_struct") => self.result.has_pack_pragma = true,
                Some(b"weak") => {
                    let name = rest
                        .next()
                        .map(|it| String::from_utf8_lossy(it.text(output)));
                    self.result.weak_names.extend(name.map(String::from));
                }
                _ => {}
            },
            b"line" => {
                if let Some(number) = rest.next() {
                    self.marker(number, rest);
                }
            }
            _ if name.kind == Kind::Number => self.marker(name, rest),
            _ => {}
        }
    }

    fn marker(&mut self, number: Token, mut rest: Lexer) {
        let (output, origins) = (self.output, &mut self.result.origins);
        let next_line = str::from_utf8(number.text(output))
            .ok()
            .and_then(|it| it.parse().ok());
        let (Some(next_line), Some(name)) = (next_line, rest.next()) else {
            return;
        };
        let file = *self
            .file_numbers
            .entry(name.text(output))
            .or_insert_with(|| {
                let quoted = String::from_utf8_lossy(name.text(output));
                origins.files.push(quoted.trim_matches('"').to_owned());
                origins.files.len() - 1
            });
        origins.markers.push(Marker {
            position: number.start(),
            output_line: origins.lines.line(number.start()),
            next_line,
            file,
            is_system_header: rest.any(|flag| flag.text(output) == b"3"),
        });
    }
}
