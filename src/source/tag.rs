//! Prepares the user's file for the preprocessor, with tags that lead back to its bytes.
//!
//! Line markers cannot do that: they mislead on macro calls over several lines and give no column.
//! A tag is an identifier such as `__pilat_L3`, which the preprocessor carries along like any other.
//! Ordinary comments are dropped, and every line keeps its number.

use std::io::Write;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::comment;
use super::lexer::{Kind, Lexer, Token, open_directive, text_start};
use super::lines::{is_blank, is_continuation, is_line_end, line_ends};

pub(super) const TAG_PREFIX: &[u8] = b"__pilat_";

/// What a tag says about the token after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tag {
    /// It is the keyword with this index in [`Outline::loops`].
    Loop(usize),
    /// It may start a statement, and stands at this offset.
    Statement(usize),
    /// It may start an item at file scope, and has this index in [`Outline::starts`].
    Start(usize),
    /// The comment with this index in [`Tagged::annotations`] precedes it.
    Annotation(usize),
    /// A `pilat: skip` comment precedes it.
    Skip,
}

pub(super) struct Tagged {
    pub text: Vec<u8>,
    pub outline: Outline,
    /// The bodies of the ACSL comments.
    pub annotations: Vec<Range<usize>>,
    /// The words that follow a `.` or a `->`.
    pub members: FxHashSet<Box<[u8]>>,
    /// The file has no directive, no spliced line and no name that a compiler may predefine.
    pub is_plain: bool,
    /// The file has a `#line`, which is dropped from the text.
    pub has_line_directive: bool,
}

/// The shape of the user's file as it is written, inactive `#if` groups included.
#[derive(Default)]
pub(crate) struct Outline {
    /// Every `for`, `while` and `do`, in file order.
    pub loops: Vec<LoopKeyword>,
    /// Every word that may start an item at file scope, in file order.
    pub starts: Vec<ItemStart>,
    /// The outermost pairs of braces, in file order.
    pub blocks: Vec<Range<usize>>,
    /// The offsets of `#if`, `#else`, `#endif` and their like.
    pub conditionals: Vec<usize>,
}

pub(crate) struct LoopKeyword {
    pub offset: usize,
    /// The end of the code before it. Only comments and directives lie between.
    pub lead: usize,
    /// The user's loop annotation.
    pub annotation: Option<Range<usize>>,
    /// Its marks stay as they are: it is inactive, not selected, or the user asked to skip it.
    pub left_alone: bool,
    pub(super) directive_follows_annotation: bool,
    pub(super) has_room_above: bool,
}

pub(crate) struct ItemStart {
    pub offset: usize,
    /// The end of the code before it. Only comments and directives lie between.
    pub lead: usize,
    /// The user's contract.
    pub contract: Option<Range<usize>>,
    /// The marks above it stay as they are: it is inactive, not selected, or to be skipped.
    pub left_alone: bool,
    /// It is in an `#if` group, so other flags may hide it and the marks above it.
    pub is_conditional: bool,
    pub(super) directive_follows_contract: bool,
}

/// Tags `text`, in which the sorted ranges `marks` are blanked.
pub(super) fn tag(text: &[u8], marks: &[Range<usize>], tag_statements: bool) -> Tagged {
    let mut tagger = Tagger {
        text,
        marks,
        tag_statements,
        copied: text_start(text),
        result: Tagged {
            text: Vec::with_capacity(text.len() + 64),
            outline: Outline::default(),
            annotations: Vec::new(),
            members: FxHashSet::default(),
            is_plain: !has_spliced_line(text),
            has_line_directive: false,
        },
        nesting: Nesting::default(),
        nesting_at_if: Vec::new(),
        gap: Gap::default(),
        previous: None,
        statement_may_start: false,
    };
    let mut lexer = Lexer::new(text);
    while let Some(token) = lexer.next() {
        match token.kind {
            Kind::Comment => tagger.comment(token),
            Kind::Directive => tagger.directive(token),
            _ => tagger.code(token, &lexer),
        }
    }
    tagger.copy_to(text.len());
    tagger.result
}

impl Tag {
    pub fn read(word: &[u8]) -> Option<Self> {
        let (letter, digits) = word.strip_prefix(TAG_PREFIX)?.split_first()?;
        let number = str::from_utf8(digits).ok()?.parse().ok()?;
        match letter {
            b'L' => Some(Self::Loop(number)),
            b'S' => Some(Self::Statement(number)),
            b'T' => Some(Self::Start(number)),
            b'A' => Some(Self::Annotation(number)),
            b'K' => Some(Self::Skip),
            _ => None,
        }
    }

    fn write(self, out: &mut Vec<u8>) {
        let (letter, number) = match self {
            Self::Loop(number) => ('L', number),
            Self::Statement(number) => ('S', number),
            Self::Start(number) => ('T', number),
            Self::Annotation(number) => ('A', number),
            Self::Skip => ('K', 0),
        };
        out.push(b' ');
        out.extend_from_slice(TAG_PREFIX);
        // Writing to a vector cannot fail.
        let _ = write!(out, "{letter}{number} ");
    }
}

impl Outline {
    /// The outermost braces around `offset`.
    pub fn block_around(&self, offset: usize) -> Option<Range<usize>> {
        let index = self.blocks.partition_point(|block| block.start <= offset);
        let block = self.blocks.get(index.checked_sub(1)?)?;
        block.contains(&offset).then(|| block.clone())
    }

    /// The start of the item that the comment at `offset` stands directly before.
    pub fn start_after(&self, offset: usize) -> Option<&ItemStart> {
        let next = self.starts.partition_point(|it| it.offset < offset);
        self.starts.get(next).filter(|it| it.lead <= offset)
    }

    pub fn loop_at(&self, offset: usize) -> Option<&LoopKeyword> {
        let found = self.loops.binary_search_by_key(&offset, |it| it.offset);
        self.loops.get(found.ok()?)
    }
}

struct Tagger<'a> {
    text: &'a [u8],
    marks: &'a [Range<usize>],
    tag_statements: bool,
    copied: usize,
    result: Tagged,
    nesting: Nesting,
    /// Each branch of an `#if` starts from the nesting before it.
    nesting_at_if: Vec<Nesting>,
    gap: Gap,
    previous: Option<Token>,
    statement_may_start: bool,
}

#[derive(Clone, Copy, Default)]
struct Nesting {
    braces: usize,
    parentheses: usize,
    /// The outermost parentheses are those of an `if`, `for`, `while` or `switch`.
    in_control_head: bool,
}

/// What has stood since the last token of code.
#[derive(Default)]
struct Gap {
    loop_annotation: Option<Range<usize>>,
    directive_follows_annotation: bool,
    /// A statement contract would bind to a ghost line or an assertion placed after it.
    has_contract: bool,
    function_contract: Option<Range<usize>>,
    directive_follows_contract: bool,
}

impl Tagger<'_> {
    fn copy_to(&mut self, offset: usize) {
        self.result
            .text
            .extend_from_slice(&self.text[self.copied..offset]);
        self.copied = offset;
    }

    fn insert(&mut self, tag: Tag, offset: usize) {
        self.copy_to(offset);
        tag.write(&mut self.result.text);
    }

    fn drop_but_line_ends(&mut self, token: Token) {
        self.copy_to(token.start());
        self.result.text.push(b' ');
        let line_ends = line_ends(token.text(self.text)).map(|_| b'\n');
        self.result.text.extend(line_ends);
        self.copied = token.end();
    }

    fn comment(&mut self, token: Token) {
        let text = self.text;
        if let Some(body) = comment::acsl_body(text, token.range()) {
            self.insert(
                Tag::Annotation(self.result.annotations.len()),
                token.start(),
            );
            if comment::is_loop_annotation(text, body.clone()) {
                self.gap.loop_annotation = Some(token.range());
            } else {
                self.gap.has_contract |= is_statement_contract(text, body.clone());
                if comment::is_function_contract(text, body.clone()) {
                    self.gap.function_contract = Some(token.range());
                }
            }
            self.result.is_plain &= !comment::acsl_tokens(text, body.clone())
                .any(|token| may_be_predefined(token.text(text)));
            self.result.annotations.push(body);
        } else if comment::asks_to_skip(text, token.range()) {
            self.insert(Tag::Skip, token.start());
        }
        let bytes = token.text(text);
        if bytes.starts_with(b"/*") && comment::inside(text, token.range()).end == token.end() {
            // It is never closed. The preprocessor has the words for that.
            self.result.is_plain = false;
        } else {
            self.drop_but_line_ends(token);
        }
    }

    fn directive(&mut self, token: Token) {
        self.result.is_plain = false;
        self.gap.directive_follows_annotation = self.gap.loop_annotation.is_some();
        self.gap.directive_follows_contract = self.gap.function_contract.is_some();
        let Some((name, _)) = open_directive(self.text, token) else {
            return;
        };
        match name.text(self.text) {
            b"if" | b"ifdef" | b"ifndef" => self.nesting_at_if.push(self.nesting),
            b"else" | b"elif" | b"elifdef" | b"elifndef" => {
                self.nesting = self.nesting_at_if.last().copied().unwrap_or(self.nesting);
            }
            b"endif" => drop(self.nesting_at_if.pop()),
            word if word == b"line" || name.kind == Kind::Number => {
                self.result.has_line_directive = true;
                return self.drop_but_line_ends(token);
            }
            _ => return,
        }
        self.result.outline.conditionals.push(token.start());
    }

    fn code(&mut self, token: Token, rest: &Lexer) {
        let word = token.text(self.text);
        let gap = std::mem::take(&mut self.gap);
        let is_free = self.nesting.parentheses == 0 && !gap.has_contract;
        let is_loop = token.kind == Kind::Word && starts_loop(word, rest);
        let would_part_annotation_from_loop =
            gap.loop_annotation.is_some() && (!is_loop || gap.directive_follows_annotation);
        if self.tag_statements
            && !would_part_annotation_from_loop
            && self.statement_may_start
            && self.nesting.braces > 0
            && is_free
            && !matches!(word, b"case" | b"default" | b"else" | b"}")
        {
            self.insert(Tag::Statement(token.start()), token.start());
        }
        if token.kind == Kind::Word && self.may_start_item(token) {
            self.insert(Tag::Start(self.result.outline.starts.len()), token.start());
            self.result.outline.starts.push(ItemStart {
                offset: token.start(),
                lead: self.previous.map_or(0, Token::end),
                contract: gap.function_contract,
                left_alone: true,
                is_conditional: !self.nesting_at_if.is_empty(),
                directive_follows_contract: gap.directive_follows_contract,
            });
        }
        if token.kind == Kind::Word {
            self.result.is_plain &= !may_be_predefined(word);
            let previous = self.previous.map(|token| token.text(self.text));
            if matches!(previous, Some(b"." | b"->")) && !self.result.members.contains(word) {
                self.result.members.insert(word.into());
            }
            if is_loop {
                self.insert(Tag::Loop(self.result.outline.loops.len()), token.start());
                let first = gap
                    .loop_annotation
                    .as_ref()
                    .map_or(token.start(), |it| it.start);
                let has_room_above = is_free && self.is_first_on_line(first);
                self.result.outline.loops.push(LoopKeyword {
                    offset: token.start(),
                    lead: self.previous.map_or(0, Token::end),
                    annotation: gap.loop_annotation,
                    left_alone: true,
                    directive_follows_annotation: gap.directive_follows_annotation,
                    has_room_above,
                });
            }
        }
        self.nest(token);
        self.statement_may_start = matches!(token.symbol, b';' | b'{' | b'}' | b':')
            || matches!(word, b"else" | b"do")
            || (token.symbol == b')' && self.nesting.in_control_head);
        self.previous = Some(token);
    }

    /// After a macro or an inactive group, only its place on the line shows where an item starts.
    fn may_start_item(&self, token: Token) -> bool {
        let follows_item = self
            .previous
            .is_none_or(|it| matches!(it.symbol, b';' | b'}'));
        self.nesting.braces == 0
            && self.nesting.parentheses == 0
            && (follows_item || self.is_first_on_line(token.start()))
    }

    fn nest(&mut self, token: Token) {
        let (nesting, blocks) = (&mut self.nesting, &mut self.result.outline.blocks);
        match token.symbol {
            b'(' => {
                if nesting.parentheses == 0 {
                    let head = self.previous.map(|token| token.text(self.text));
                    nesting.in_control_head =
                        matches!(head, Some(b"if" | b"for" | b"while" | b"switch"));
                }
                nesting.parentheses += 1;
            }
            b')' => nesting.parentheses = nesting.parentheses.saturating_sub(1),
            b'{' => {
                if nesting.braces == 0 {
                    blocks.push(token.start()..self.text.len());
                }
                nesting.braces += 1;
            }
            b'}' => {
                nesting.braces = nesting.braces.saturating_sub(1);
                if let (0, Some(block)) = (nesting.braces, blocks.last_mut()) {
                    block.end = token.end();
                }
            }
            _ => {}
        }
    }

    /// Judges the file as it is without its marks, so that a second run agrees with the first.
    fn is_first_on_line(&self, mut offset: usize) -> bool {
        while offset > 0 {
            if let Ok(index) = self.marks.binary_search_by_key(&offset, |mark| mark.end) {
                offset = self.marks[index].start;
            } else if is_blank(self.text[offset - 1]) {
                offset -= 1;
            } else {
                return is_line_end(self.text[offset - 1]) && !is_continuation(self.text, offset);
            }
        }
        true
    }
}

/// A keyword in a list such as `KEYWORD(do)` starts no loop, and a tag would upset `##`.
fn starts_loop(word: &[u8], rest: &Lexer) -> bool {
    matches!(word, b"for" | b"while" | b"do")
        && rest
            .clone()
            .find(|token| token.kind != Kind::Comment)
            .is_some_and(|next| !matches!(next.symbol, b',' | b')'))
}

fn is_statement_contract(text: &[u8], body: Range<usize>) -> bool {
    let mut words = comment::acsl_tokens(text, body).map(|token| token.text(text));
    loop {
        match words.next() {
            Some(b"assert" | b"ghost" | b"invariant") | None => return false,
            Some(b"check" | b"admit") => {
                return matches!(words.next(), Some(b"requires" | b"ensures"));
            }
            Some(b"for") if words.any(|word| word == b":") => {}
            Some(_) => return true,
        }
    }
}

pub(super) fn may_be_predefined(word: &[u8]) -> bool {
    match word {
        b"_Bool" => false,
        [b'_', second, ..] => *second == b'_' || second.is_ascii_uppercase(),
        _ => matches!(
            word,
            b"linux" | b"unix" | b"i386" | b"sun" | b"WIN32" | b"WIN64" | b"WINNT"
        ),
    }
}

fn has_spliced_line(text: &[u8]) -> bool {
    memchr::memchr_iter(b'\\', text).any(|at| {
        let next = text[at + 1..].iter().find(|&&byte| !is_blank(byte));
        next.is_some_and(|&byte| is_line_end(byte))
    })
}
