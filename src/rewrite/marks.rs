//! Finds the text that `pilat-c` wrote. `docs/format.md` describes it, and it must stay readable.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::confirmed::Marked;
use crate::source::comment::{self, acsl_tokens};
use crate::source::lexer::{Kind, Lexer, Token};
use crate::source::lines::{is_blank, is_line_end, start_if_first_on_line};

pub(super) const REAL_MODEL_REMARK: &str = "pilat: these clauses need -wp-model real";

/// The generated text of a file.
#[derive(Debug, Default)]
pub(crate) struct Marks {
    /// In order, without overlap. Removing them restores the user's bytes.
    ranges: Vec<Range<usize>>,
    /// For each range, the bytes in it and in those before it.
    removed_through: Vec<usize>,
    /// The offset and name of each ghost constant.
    constants: Vec<(usize, String)>,
    /// The offset of each clause of a contract, and its text without the mark and the `;`.
    contract_clauses: Vec<(usize, String)>,
    confirmed: Vec<Marked>,
}

impl Marks {
    /// All of the generated text.
    pub fn find(text: &[u8]) -> Self {
        Self::collect(text, false)
    }

    /// What a run may replace: a ghost constant that the user's own annotations mention is theirs.
    pub fn find_replaceable(text: &[u8]) -> Self {
        Self::collect(text, true)
    }

    pub fn ranges(&self) -> &[Range<usize>] {
        &self.ranges
    }

    pub fn constants(&self) -> &[(usize, String)] {
        &self.constants
    }

    pub fn contract_clauses(&self) -> &[(usize, String)] {
        &self.contract_clauses
    }

    pub fn confirmed(&self) -> &[Marked] {
        &self.confirmed
    }

    pub fn strip<'t>(&self, text: &'t [u8]) -> Cow<'t, [u8]> {
        if self.ranges.is_empty() {
            return Cow::Borrowed(text);
        }
        let mut stripped = Vec::with_capacity(text.len());
        let mut copied = 0;
        for range in &self.ranges {
            stripped.extend_from_slice(&text[copied..range.start]);
            copied = range.end;
        }
        stripped.extend_from_slice(&text[copied..]);
        Cow::Owned(stripped)
    }

    /// The text with blanks for the marks, so that all else keeps its offset and line.
    pub fn blank<'t>(&self, text: &'t [u8]) -> Cow<'t, [u8]> {
        let mut blanked = Cow::Borrowed(text);
        for range in &self.ranges {
            let bytes = blanked.to_mut()[range.clone()].iter_mut();
            bytes
                .filter(|byte| !is_line_end(**byte))
                .for_each(|byte| *byte = b' ');
        }
        blanked
    }

    /// Where an offset lands once the marks are stripped.
    pub fn stripped_offset(&self, offset: usize) -> usize {
        let started = self.ranges.partition_point(|range| range.start <= offset);
        started.checked_sub(1).map_or(offset, |last| {
            offset.max(self.ranges[last].end) - self.removed_through[last]
        })
    }

    /// Where a byte of the stripped text stands among the marks.
    pub fn original_offset(&self, stripped: usize) -> usize {
        let is_before = |range: &Range<usize>| self.stripped_offset(range.start) <= stripped;
        let before = self.ranges.partition_point(is_before);
        stripped + self.removed_through[..before].last().unwrap_or(&0)
    }

    fn collect(text: &[u8], spare_used_constants: bool) -> Self {
        let mut marks = Self::default();
        // Most files have the name only within words such as "compilation".
        let starts_word = |at: usize| !text[..at].last().is_some_and(u8::is_ascii_alphabetic);
        if !memchr::memmem::find_iter(text, b"pilat").any(starts_word) {
            return marks;
        }
        let mut ranges = Vec::new();
        let (mut constants, mut placed) = (Constants::default(), 0);
        for token in Lexer::new(text) {
            if token.kind != Kind::Comment {
                constants.see_code(token, text);
                for marked in &mut marks.confirmed[placed..] {
                    marked.offset = token.start();
                }
                placed = marks.confirmed.len();
                continue;
            }
            let generated = generated_parts(text, token, &mut marks);
            if let Some(name) = constant_name(text, token) {
                constants.declare(name, with_spacing(text, token));
            } else if spare_used_constants {
                constants.see_annotation(text, token, &generated);
            }
            ranges.extend(generated);
        }
        for constant in constants.all.into_iter().filter(|it| !it.is_used) {
            let name = String::from_utf8_lossy(constant.name).into_owned();
            marks.constants.push((constant.range.start, name));
            ranges.push(constant.range);
        }
        ranges.sort_by_key(|range| range.start);
        let (mut end, mut removed) = (0, 0);
        for range in ranges {
            let range = range.start.max(end)..range.end;
            if !range.is_empty() {
                (end, removed) = (range.end, removed + range.len());
                marks.ranges.push(range);
                marks.removed_through.push(removed);
            }
        }
        marks
    }
}

/// The ghost constants of a file, and whether the user's annotations use them.
#[derive(Default)]
struct Constants<'a> {
    all: Vec<Constant<'a>>,
    /// Those of the current function, by name.
    visible: FxHashMap<&'a [u8], usize>,
    depth: usize,
}

struct Constant<'a> {
    name: &'a [u8],
    range: Range<usize>,
    is_used: bool,
}

impl<'a> Constants<'a> {
    fn declare(&mut self, name: &'a [u8], range: Range<usize>) {
        self.visible.insert(name, self.all.len());
        self.all.push(Constant {
            name,
            range,
            is_used: false,
        });
    }

    fn see_code(&mut self, token: Token, text: &[u8]) {
        match token.symbol {
            b'{' => self.depth += 1,
            b'}' if self.depth > 1 => self.depth -= 1,
            b'}' => (self.depth, self.visible) = (0, FxHashMap::default()),
            // From here on the name means the user's own variable.
            _ => drop(self.visible.remove(token.text(text))),
        }
    }

    fn see_annotation(&mut self, text: &[u8], comment: Token, generated: &[Range<usize>]) {
        let Some(body) = comment::acsl_body(text, comment.range()) else {
            return;
        };
        let (mut in_binder, mut bound) = (false, Vec::new());
        let mut generated = generated.iter().peekable();
        for token in acsl_tokens(text, body) {
            while generated
                .next_if(|range| range.end <= token.start())
                .is_some()
            {}
            let word = token.text(text);
            in_binder = is_binder(text, token)
                || word == b"ghost"
                || (in_binder && word != b";" && word != b"=");
            let is_generated = generated.peek().is_some_and(|it| it.start <= token.start());
            match self.visible.get(word) {
                Some(&index) if !is_generated && !bound.contains(&index) => match in_binder {
                    true => bound.push(index),
                    false => self.all[index].is_used = true,
                },
                _ => {}
            }
        }
    }
}

/// The `k` of `//@ ghost int k = x; // pilat`.
fn constant_name(text: &[u8], comment: Token) -> Option<&[u8]> {
    let body = comment::acsl_body(text, comment.range())?;
    let last = Lexer::within(text, body.clone()).last()?;
    let remark = last.text(text).strip_prefix(b"//")?.trim_ascii();
    let tokens: Vec<Token> = acsl_tokens(text, body).collect();
    let is_one_statement = tokens.iter().position(|it| it.symbol == b';')? + 1 == tokens.len();
    let name = tokens[..tokens.iter().position(|it| it.symbol == b'=')?].last()?;
    (remark == b"pilat" && tokens[0].text(text) == b"ghost" && is_one_statement)
        .then(|| name.text(text))
}

/// Whether an ACSL body is a definition or a lemma that ends in `// pilat`.
fn is_generated_declaration(text: &[u8], body: Range<usize>) -> bool {
    let first = acsl_tokens(text, body.clone()).next();
    let declares = |it: Token| {
        matches!(
            it.text(text),
            b"logic" | b"predicate" | b"inductive" | b"lemma" | b"axiomatic"
        )
    };
    let is_mark =
        |it: Token| it.text(text).strip_prefix(b"//").map(<[u8]>::trim_ascii) == Some(b"pilat");
    first.is_some_and(declares) && Lexer::within(text, body).last().is_some_and(is_mark)
}

/// What to remove from a comment that is not a ghost constant: nothing, some clauses, or all.
/// The clauses of a contract among that, and the invariants that WP has proved, are noted in `marks`.
fn generated_parts(text: &[u8], comment: Token, marks: &mut Marks) -> Vec<Range<usize>> {
    let inside = comment::inside(text, comment.range());
    if text[inside].trim_ascii() == REAL_MODEL_REMARK.as_bytes() {
        return vec![with_spacing(text, comment)];
    }
    let Some(body) = comment::acsl_body(text, comment.range()) else {
        return Vec::new();
    };
    if is_generated_declaration(text, body.clone()) {
        return vec![with_spacing(text, comment)];
    }
    let tokens: Vec<Token> = acsl_tokens(text, body.clone()).collect();
    let (mut parts, mut index, mut has_user_tokens) = (Vec::<Range<usize>>::new(), 0, false);
    while index < tokens.len() {
        let starts_clause = index == 0 || tokens[index - 1].symbol == b';';
        let length = starts_clause.then(|| generated_clause_length(text, &tokens[index..]));
        let Some(length) = length.flatten() else {
            has_user_tokens = true;
            index += 1;
            continue;
        };
        if let keyword @ (b"assigns" | b"ensures") = tokens[index].text(text) {
            let content = &text[tokens[index + 2].end()..tokens[index + length - 1].start()];
            let clause = String::from_utf8_lossy(&[keyword, b" ", content].concat()).into_owned();
            marks.contract_clauses.push((tokens[index].start(), clause));
        } else if tokens[index + 1].text(text) == b"invariant" {
            let content = &text[tokens[index + 3].end()..tokens[index + length - 1].start()];
            marks
                .confirmed
                .extend(Marked::read(0, &String::from_utf8_lossy(content)));
        }
        // Each clause takes the spacing after it, and so joins up with the next.
        let end = tokens[index + length - 1].end();
        let spacing = text[end..body.end]
            .iter()
            .take_while(|&&byte| is_spacing(byte));
        let part = tokens[index].start()..end + spacing.count();
        match parts.last_mut() {
            Some(last) if last.end == part.start => last.end = part.end,
            _ => parts.push(part),
        }
        index += length;
    }
    let Some(last) = parts.last_mut() else {
        return parts;
    };
    if last.end == body.end {
        // Clauses that close the comment take the spacing before them instead.
        *last = content_end(text, body.start..last.start)..content_end(text, last.clone());
        if last.start == body.start {
            return vec![with_spacing(text, comment)];
        }
    }
    if !has_user_tokens {
        // Only the user's remarks are left, so it stops being an annotation.
        let is_line = comment.text(text).starts_with(b"//");
        let opening = if is_line {
            comment.start()..parts[0].start
        } else {
            body.start - 1..body.start
        };
        parts.insert(0, opening);
    }
    parts
}

/// The number of tokens in the marked clause that `tokens` start with, its `;` included.
fn generated_clause_length(text: &[u8], tokens: &[Token]) -> Option<usize> {
    let word = |index: usize| tokens.get(index).map_or(&[][..], |token| token.text(text));
    let opens_loop_clause = |index| {
        word(index) == b"loop" && matches!(word(index + 1), b"invariant" | b"assigns" | b"variant")
    };
    let opens_contract_clause = |index| {
        let is_keyword = matches!(
            word(index),
            b"requires" | b"assigns" | b"ensures" | b"behavior"
        );
        is_keyword
            && tokens
                .get(index + 1)
                .is_some_and(|it| it.kind == Kind::Word)
    };
    let colon = match (word(0), word(1)) {
        (b"assert", b"pilat_assumed") | (b"assigns" | b"ensures", b"pilat") => 2,
        _ if opens_loop_clause(0) && word(2) == b"pilat" => 3,
        _ => return None,
    };
    if word(colon) != b":" {
        return None;
    }
    let (mut binders, mut braces) = (0_usize, 0_usize);
    for (index, token) in tokens.iter().enumerate().skip(colon) {
        match token.symbol {
            b'{' => braces += 1,
            b'}' => braces = braces.saturating_sub(1),
            _ if opens_loop_clause(index) || word(index) == b"pilat_assumed" => return None,
            _ if opens_contract_clause(index) => return None,
            _ if braces > 0 => {}
            b';' if binders == 0 => return Some(index + 1),
            b';' => binders -= 1,
            _ => binders += usize::from(is_binder(text, *token)),
        }
    }
    None
}

/// Whether a token is `\forall` or its like, whose variables end with a `;`.
fn is_binder(text: &[u8], token: Token) -> bool {
    match token.text(text) {
        b"forall" | b"exists" | b"let" | b"lambda" => text[..token.start()].ends_with(b"\\"),
        word => word == "∀".as_bytes() || word == "∃".as_bytes(),
    }
}

/// A whole comment with what was written around it: its own lines, or else one space.
fn with_spacing(text: &[u8], comment: Token) -> Range<usize> {
    let (start, end) = (comment.start(), comment.end());
    let after = end
        + text[end..]
            .iter()
            .take_while(|&&byte| is_blank(byte))
            .count();
    let line_end = match text[after..] {
        [b'\r', b'\n', ..] => Some(after + 2),
        [b'\r' | b'\n', ..] => Some(after + 1),
        _ => None,
    };
    match (start_if_first_on_line(text, start), line_end) {
        (Some(line_start), Some(line_end)) => line_start..line_end,
        (None, Some(_)) => {
            start
                - text[..start]
                    .iter()
                    .rev()
                    .take_while(|&&it| is_blank(it))
                    .count()..after
        }
        _ => start..end + usize::from(text.get(end) == Some(&b' ')),
    }
}

/// The end of a range, less the spacing that closes it.
pub(super) fn content_end(text: &[u8], range: Range<usize>) -> usize {
    range.end
        - text[range]
            .iter()
            .rev()
            .take_while(|&&byte| is_spacing(byte))
            .count()
}

/// ACSL reads `@` as white space.
pub(super) fn is_spacing(byte: u8) -> bool {
    is_blank(byte) || is_line_end(byte) || byte == b'@'
}
