//! Lays out the clauses of a loop or a contract as text to insert, in the style of the lines around it.

use std::ops::Range;

use super::marks::{REAL_MODEL_REMARK, content_end, is_spacing};
use super::{Clause, CommentStyle};
use crate::findings::{ContractFindings, LoopFindings};
use crate::source::comment::{self, acsl_tokens};
use crate::source::lexer::{Kind, Token};
use crate::source::lines::{
    character_count, is_blank, is_continuation, is_line_end, line_before, start_if_first_on_line,
};

const MAX_COLUMNS: usize = 100;
const TAB_COLUMNS: usize = 8;
/// Lines up with the text after `/*@ `.
const BLOCK_MARGIN: &str = "    ";
const CONTINUATION: &str = "  ";

/// Text to add to the stripped file.
#[derive(Debug, Default)]
pub(super) struct Insertion {
    pub offset: usize,
    pub text: String,
    /// Where in `text` each clause starts.
    pub clauses: Vec<(usize, Clause)>,
}

/// Writes comments before the code or comment at one offset of the stripped file.
pub(super) struct Writer<'a> {
    text: &'a [u8],
    /// The indentation, if the comments get lines of their own.
    indentation: Option<String>,
    line_end: &'static str,
    insertion: Insertion,
}

impl<'a> Writer<'a> {
    pub fn before(text: &'a [u8], offset: usize) -> Self {
        let line_start =
            start_if_first_on_line(text, offset).filter(|&start| !is_continuation(text, start));
        Self {
            text,
            indentation: line_start.map(|start| ascii(&text[start..offset])),
            line_end: line_start.map_or("\n", |start| line_end_near(text, start)),
            insertion: Insertion {
                offset: line_start.unwrap_or(offset),
                ..Insertion::default()
            },
        }
    }

    pub fn assertion(mut self, index: usize, predicate: &str) -> Insertion {
        let clause = format!("assert pilat_assumed: {};", inert(predicate));
        self.one_line(&[(Clause::Assumed(index), clause)]);
        self.insertion
    }

    /// `annotation` is the user's own loop annotation, which must be what this writer stands before.
    pub fn annotate(
        mut self,
        findings: &LoopFindings,
        annotation: Option<Range<usize>>,
        style: CommentStyle,
    ) -> Vec<Insertion> {
        let clauses = clauses(findings);
        if findings.needs_real_model && !clauses.is_empty() {
            self.open("");
            self.insertion.text.push_str(REAL_MODEL_REMARK);
            self.close();
        }
        for (index, constant) in findings.constants.iter().enumerate() {
            let line = format!("ghost {}; // pilat", inert(constant));
            self.one_line(&[(Clause::Constant(index), line)]);
        }
        self.comment(&clauses, annotation, style)
    }

    /// A definition or a lemma, in a comment of its own.
    pub fn declaration(mut self, index: usize, declaration: &str) -> Insertion {
        let clauses = [(
            Clause::Definition(index),
            format!("{}; // pilat", inert(declaration)),
        )];
        match self.indentation.clone() {
            Some(indentation) if wants_block(&indentation, &clauses, CommentStyle::Auto) => {
                self.block(&indentation, &clauses);
            }
            _ => self.one_line(&clauses),
        }
        self.insertion
    }

    /// `annotation` is the user's own contract, which must be what this writer stands before.
    pub fn contract(
        self,
        findings: &ContractFindings,
        annotation: Option<Range<usize>>,
        style: CommentStyle,
    ) -> Vec<Insertion> {
        let mut clauses = Vec::new();
        if let Some(locations) = &findings.assigns {
            let text = format!("assigns pilat: {};", inert(&marked_locations(locations)));
            clauses.push((Clause::Assigns, text));
        }
        for (index, predicate) in findings.ensures.iter().enumerate() {
            let text = format!("ensures pilat: {};", inert(predicate));
            clauses.push((Clause::Ensures(index), text));
        }
        self.comment(&clauses, annotation, style)
    }

    /// Puts the clauses into the user's annotation, or else into a new comment.
    fn comment(
        mut self,
        clauses: &[(Clause, String)],
        annotation: Option<Range<usize>>,
        style: CommentStyle,
    ) -> Vec<Insertion> {
        let mut merged = Vec::new();
        match (annotation, self.indentation.clone()) {
            _ if clauses.is_empty() => {}
            (Some(annotation), _) => merged = merge(self.text, annotation, clauses, style),
            (None, Some(indentation)) if wants_block(&indentation, clauses, style) => {
                self.block(&indentation, clauses);
            }
            (None, _) => self.one_line(clauses),
        }
        merged.insert(0, self.insertion);
        merged
    }

    fn open(&mut self, sign: &str) {
        let text = &mut self.insertion.text;
        match &self.indentation {
            Some(indentation) => text.extend([indentation, "//", sign, " "]),
            None => text.extend(["/*", sign, " "]),
        }
    }

    fn close(&mut self) {
        let closing = if self.indentation.is_some() {
            self.line_end
        } else {
            " */ "
        };
        self.insertion.text.push_str(closing);
    }

    fn one_line(&mut self, clauses: &[(Clause, String)]) {
        self.open("@");
        self.insertion.add(clauses, &Separator::Space);
        self.close();
    }

    fn block(&mut self, indentation: &str, clauses: &[(Clause, String)]) {
        let separator = Separator::Line {
            line_end: self.line_end,
            margin: format!("{indentation}{BLOCK_MARGIN}"),
        };
        self.insertion.text.extend([indentation, "/*@ "]);
        self.insertion.add(clauses, &separator);
        self.insertion.text.extend([" */", self.line_end]);
    }
}

/// What stands between two clauses.
enum Separator {
    Space,
    Line {
        line_end: &'static str,
        margin: String,
    },
}

impl Insertion {
    fn separate(&mut self, separator: &Separator) {
        match separator {
            Separator::Space => self.text.push(' '),
            Separator::Line { line_end, margin } => self.text.extend([*line_end, margin]),
        }
    }

    fn add(&mut self, clauses: &[(Clause, String)], separator: &Separator) {
        for (index, (clause, text)) in clauses.iter().enumerate() {
            if index > 0 {
                self.separate(separator);
            }
            self.clauses.push((self.text.len(), *clause));
            let Separator::Line { margin, .. } = separator else {
                self.text.push_str(&text.replace('\n', " "));
                continue;
            };
            let room = MAX_COLUMNS.saturating_sub(width(margin) + CONTINUATION.len() + " */".len());
            // A definition says itself where its lines end.
            let lines = text
                .lines()
                .flat_map(|line| wrap(line, room.max(MAX_COLUMNS / 2)));
            for (index, line) in lines.enumerate() {
                if index > 0 {
                    self.separate(separator);
                    self.text.push_str(CONTINUATION);
                }
                self.text.push_str(line);
            }
        }
    }
}

/// In the order that Frama-C demands: the variant last.
fn clauses(findings: &LoopFindings) -> Vec<(Clause, String)> {
    let clause = |kind, text: &str| format!("loop {kind} pilat: {};", inert(text));
    let invariants = findings.invariants.iter().enumerate();
    let invariants =
        invariants.map(|(index, it)| (Clause::Invariant(index), clause("invariant", it)));
    let assigns = findings
        .assigns
        .as_ref()
        .map(|it| (Clause::Assigns, clause("assigns", &marked_locations(it))));
    let variant = findings
        .variant
        .as_ref()
        .map(|it| (Clause::Variant, clause("variant", it)));
    invariants.chain(assigns).chain(variant).collect()
}

/// `\nothing` cannot bear a name. The empty set can, and means the same.
fn marked_locations(locations: &[String]) -> String {
    match locations {
        [] => "\\empty".to_owned(),
        _ => locations.join(", "),
    }
}

fn wants_block(indentation: &str, clauses: &[(Clause, String)], style: CommentStyle) -> bool {
    let text: usize = clauses
        .iter()
        .map(|(_, text)| 1 + character_count(text.as_bytes()))
        .sum();
    match style {
        CommentStyle::Auto => width(indentation) + "//@".len() + text > MAX_COLUMNS,
        CommentStyle::Line => false,
        CommentStyle::Block => true,
    }
}

/// Puts the invariants and `loop assigns` after the user's own invariants, since WP assumes the
/// earlier clauses while it proves one, and the variant at the end. The clauses of a contract go
/// before its behaviours.
fn merge(
    text: &[u8],
    annotation: Range<usize>,
    clauses: &[(Clause, String)],
    style: CommentStyle,
) -> Vec<Insertion> {
    let Some(body) = comment::acsl_body(text, annotation.clone()) else {
        return Vec::new();
    };
    let tokens: Vec<Token> = acsl_tokens(text, body.clone()).collect();
    let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else {
        return Vec::new();
    };
    let is_spliced = is_continuation(text, annotation.start);
    let is_block = text[annotation.clone()].starts_with(b"/*");
    let is_one_line = !text[annotation].iter().copied().any(is_line_end);
    let separator = if !is_block || is_spliced || (is_one_line && style == CommentStyle::Line) {
        Separator::Space
    } else {
        Separator::Line {
            line_end: line_end_near(text, first.start()),
            margin: margin(text, first.start()..body.end),
        }
    };
    let insertion = |offset, clauses, separator_first| {
        let mut insertion = Insertion {
            offset,
            ..Insertion::default()
        };
        if separator_first {
            insertion.separate(&separator);
        }
        insertion.add(clauses, &separator);
        if !separator_first {
            insertion.separate(&separator);
        }
        insertion
    };
    // After a clause that lacks its `;`, ours could not be told from it again.
    let is_closed = last.symbol == b';';
    let before_variant = clauses.partition_point(|it| it.0 != Clause::Variant);
    let next = if comment::is_function_contract(text, body.clone()) {
        first_behavior(text, &tokens)
    } else {
        clause_after_invariants(text, &tokens)
    };
    let (offset, count) = match next {
        Some(next) => (next.start(), before_variant),
        None if is_closed => (body.end, 0),
        None => (first.start(), before_variant),
    };
    let (leading, closing) = clauses.split_at(count);
    let mut insertions = Vec::new();
    if !leading.is_empty() {
        insertions.push(insertion(offset, leading, false));
    }
    if !closing.is_empty() && is_closed {
        let remark = (last.end()..body.end).find(|&it| !is_spacing(text[it]));
        insertions.push(match (remark, &separator) {
            (Some(remark), Separator::Space) => insertion(remark, closing, false),
            _ => insertion(content_end(text, body), closing, true),
        });
    }
    insertions
}

/// The token that opens the first behaviour of a contract.
fn first_behavior(text: &[u8], tokens: &[Token]) -> Option<Token> {
    let opens = |&at: &usize| {
        tokens[at].text(text) == b"behavior"
            && (at == 0 || tokens[at - 1].symbol == b';')
            && tokens.get(at + 1).is_some_and(|it| it.kind == Kind::Word)
    };
    (0..tokens.len()).find(opens).map(|at| tokens[at])
}

/// The first token of the clause after the last invariant that ours can follow, if there is such
/// a clause. Ours cannot follow a variant, or a `for behavior:`, which would extend to them.
fn clause_after_invariants(text: &[u8], tokens: &[Token]) -> Option<Token> {
    let word = |index: usize| tokens.get(index).map_or(&[][..], |token| token.text(text));
    let mut found = tokens.first().copied();
    for start in (0..tokens.len()).filter(|&it| it == 0 || tokens[it - 1].symbol == b';') {
        let keyword = start + usize::from(matches!(word(start), b"check" | b"admit"));
        // The `;` may be that of a quantifier, and `loop` a variable.
        let is_loop_clause = word(keyword) == b"loop"
            && tokens
                .get(keyword + 1)
                .is_some_and(|it| it.kind == Kind::Word);
        if !is_loop_clause && word(start) != b"for" {
            continue;
        }
        found = found.or(Some(tokens[start]));
        match word(keyword + 1) {
            _ if !is_loop_clause => break,
            b"variant" => break,
            b"invariant" => found = None,
            _ => {}
        }
    }
    found
}

/// What should precede a clause on a new line, for the user's clauses in `clauses`.
fn margin(text: &[u8], clauses: Range<usize>) -> String {
    let before = line_before(text, clauses.start);
    if before.iter().copied().all(is_spacing) {
        return ascii(before);
    }
    let mut later_lines = text[clauses].split(|&byte| is_line_end(byte)).skip(1);
    let own = later_lines.find_map(|line| {
        let (margin, rest) = line.split_at(line.iter().position(|&byte| !is_spacing(byte))?);
        (margin.contains(&b'@') || rest.starts_with(b"loop ")).then_some(margin)
    });
    own.map_or_else(
        || {
            let (indentation, rest) =
                before.split_at(before.iter().take_while(|&&it| is_blank(it)).count());
            let aligned = (rest.len() <= MAX_COLUMNS / 2).then(|| character_count(rest));
            ascii(indentation) + &" ".repeat(aligned.unwrap_or(BLOCK_MARGIN.len()))
        },
        ascii,
    )
}

/// Breaks a long clause after commas and before operators, at the least nested place in reach.
fn wrap(clause: &str, room: usize) -> Vec<&str> {
    let bytes = clause.as_bytes();
    let (mut lines, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    let mut best: Option<(usize, usize)> = None;
    for (index, &byte) in bytes.iter().enumerate() {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            b' ' if index > start
                && (bytes[index - 1] == b',' || starts_operator(&bytes[index + 1..])) =>
            {
                let tightness = 4 * depth + binding_strength(&bytes[index + 1..]);
                let keeps_best =
                    best.is_some_and(|(at, tight)| tight < tightness && at - start > room / 3);
                best = if keeps_best {
                    best
                } else {
                    Some((index, tightness))
                };
            }
            _ => {}
        }
        if index - start >= room
            && let Some((at, _)) = best.take()
        {
            lines.push(&clause[start..at]);
            start = at + 1;
        }
    }
    lines.push(&clause[start..]);
    lines
}

/// How tightly the operator at the start of `text` binds: an implication least, arithmetic most.
fn binding_strength(text: &[u8]) -> usize {
    match text {
        [b'=', b'=', b'>', ..] => 0,
        [b'&', b'&', ..] | [b'|', b'|', ..] => 1,
        [b'+' | b'-', ..] => 3,
        _ => 2,
    }
}

fn starts_operator(text: &[u8]) -> bool {
    let word = text.split(|&byte| byte == b' ').next().unwrap_or_default();
    !word.is_empty() && word.iter().all(|byte| b"+-=<>!&|".contains(byte))
}

/// Parts the characters that would open or close a comment, as in `a/*p`.
fn inert(text: &str) -> String {
    text.replace("/*", "/ *").replace("*/", "* /")
}

/// The line end before the line of `offset`, or else the first of the file.
fn line_end_near(text: &[u8], offset: usize) -> &'static str {
    let before = memchr::memrchr2(b'\n', b'\r', &text[..offset]);
    let Some(at) = before.or_else(|| memchr::memchr2(b'\n', b'\r', text)) else {
        return "\n";
    };
    match text[at] {
        b'\n' if text[..at].ends_with(b"\r") => "\r\n",
        b'\n' => "\n",
        _ if text.get(at + 1) == Some(&b'\n') => "\r\n",
        _ => "\r",
    }
}

fn width(margin: &str) -> usize {
    margin.bytes().fold(0, |column, byte| match byte {
        b'\t' => (column / TAB_COLUMNS + 1) * TAB_COLUMNS,
        _ => column + 1,
    })
}

fn ascii(spacing: &[u8]) -> String {
    spacing.iter().map(|&byte| char::from(byte)).collect()
}
