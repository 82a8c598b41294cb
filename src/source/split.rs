//! Cuts a file into top-level items and indexes their names, without parsing it.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::disputes::Differences;
use super::syntax::{Role, Tokens};

/// A declaration or a function definition.
pub(super) struct Piece<'a> {
    pub tokens: Tokens<'a>,
    /// For a definition, the index of the brace that opens its body.
    pub body: Option<usize>,
    pub is_typedef: bool,
    /// The names of its declarators.
    pub names: Vec<&'a str>,
    pub enumerators: Vec<&'a str>,
    pub differences: Differences,
}

#[derive(Default)]
pub(super) struct Pieces<'a> {
    pub list: Vec<Piece<'a>>,
    /// The pieces that declare each name or tag.
    pub declaring: FxHashMap<&'a str, SmallVec<[usize; 2]>>,
    /// The first piece that makes each name a typedef.
    typedefs: FxHashMap<&'a str, usize>,
}

/// The position of a brace that has no partner. Nothing after it can be trusted.
pub(super) struct UnmatchedBrace(pub usize);

pub(super) fn split(file: Tokens<'_>) -> Result<Pieces<'_>, UnmatchedBrace> {
    let mut pieces = Pieces::default();
    let mut start = 0;
    while start < file.len() {
        let (end, body) = piece_end(file, start)?;
        if !matches!(
            file.word(start),
            ";" | "_Static_assert" | "asm" | "__asm" | "__asm__"
        ) {
            pieces.push(file.slice(start..end), body.map(|body| body - start));
        }
        start = end;
    }
    Ok(pieces)
}

impl<'a> Piece<'a> {
    /// All of a declaration, or the signature of a definition.
    pub fn head(&self) -> Tokens<'a> {
        self.tokens.slice(0..self.body.unwrap_or(self.tokens.len()))
    }

    pub fn range(&self) -> Range<usize> {
        self.tokens.range()
    }

    pub fn name(&self) -> &'a str {
        self.names.first().copied().unwrap_or_default()
    }
}

impl<'a> Pieces<'a> {
    /// Whether `name` is a typedef name where the piece with index `piece` starts.
    pub fn is_typedef(&self, name: &str, piece: usize) -> bool {
        self.typedefs.get(name).is_some_and(|&first| first < piece)
    }

    fn push(&mut self, tokens: Tokens<'a>, body: Option<usize>) {
        let number = self.list.len();
        let head = tokens.slice(0..body.unwrap_or(tokens.len()));
        let specifiers = head.specifiers(0, |name| self.is_typedef(name, number));
        let mut names = head.declared_names(specifiers.end);
        if body.is_some() {
            names.truncate(1);
        }
        let (tags, enumerators) = tags_and_enumerators(head.slice(0..specifiers.end));
        let words = |indices: Vec<usize>| indices.into_iter().map(|it| head.word(it)).collect();
        let piece = Piece {
            tokens,
            body,
            is_typedef: specifiers.is_typedef,
            names: words(names),
            enumerators: words(enumerators),
            differences: Differences::default(),
        };
        for name in [&piece.names, &piece.enumerators, &words(tags)]
            .into_iter()
            .flatten()
        {
            self.declaring.entry(name).or_default().push(number);
        }
        for name in piece.names.iter().filter(|_| piece.is_typedef) {
            self.typedefs.entry(name).or_insert(number);
        }
        self.list.push(piece);
    }
}

/// The indices of the tags and the enumerators that specifiers define, at any depth.
fn tags_and_enumerators(specifiers: Tokens) -> (Vec<usize>, Vec<usize>) {
    let (mut tags, mut enumerators) = (Vec::new(), Vec::new());
    let mut index = 0;
    while index < specifiers.len() {
        if !matches!(specifiers.word(index), "struct" | "union" | "enum") {
            index += 1;
            continue;
        }
        let (tag, next) = specifiers.tag_after(index);
        let is_enum = specifiers.word(index) == "enum";
        index = next;
        if specifiers.symbol(next) == b'{' {
            tags.extend(tag);
            if is_enum {
                index = specifiers.past_group(next);
                enumerators.extend(specifiers.slice(0..index).declared_names(next + 1));
            }
        }
    }
    (tags, enumerators)
}

/// The index after the item that starts at `start`, and that of its body if it is a definition.
fn piece_end(file: Tokens, start: usize) -> Result<(usize, Option<usize>), UnmatchedBrace> {
    let (mut index, mut depth) = (start, 0_usize);
    let (mut has_initializer, mut has_declarator) = (false, false);
    let mut old_style_body = None;
    while index < file.len() {
        match file.symbol(index) {
            b';' => return Ok((index + 1, None)),
            b'}' => return Err(UnmatchedBrace(file.position(index))),
            b'{' => {
                let end = past_braces(file, index)?;
                if depth == 0 && has_declarator && !has_initializer {
                    return Ok((end, Some(index)));
                }
                index = end - 1;
            }
            b'=' => has_initializer |= depth == 0,
            b'(' | b'[' => depth += 1,
            b')' | b']' => {
                depth = depth.saturating_sub(1);
                has_declarator |= depth == 0;
                if depth == 0 && !has_initializer {
                    old_style_body = body_after_parameter_declarations(file, index + 1);
                }
            }
            _ if depth == 0 && file.role(index) == Role::Tag => {
                has_declarator = false;
                let (_, next) = file.tag_after(index);
                index = next - 1;
            }
            _ => {}
        }
        index = old_style_body.take().unwrap_or(index + 1);
    }
    Ok((file.len(), None))
}

/// For `f(a, b) int a; int b; {`, given the index after the `)`: the index of the brace.
fn body_after_parameter_declarations(file: Tokens, start: usize) -> Option<usize> {
    const MAX_PARAMETER_TOKENS: usize = 1000;
    let ends_with_name = file.role(start.checked_sub(2)?) == Role::Name;
    if !ends_with_name || !file.starts_type(start, |_| true) {
        return None;
    }
    let brace = (start..start + MAX_PARAMETER_TOKENS).find(|&it| file.symbol(it) == b'{')?;
    let mut names = (0..start - 1).rev().take(MAX_PARAMETER_TOKENS);
    let opening = names.find(|&it| file.role(it) != Role::Name && file.symbol(it) != b',')?;
    let follows_name = file.role(opening.checked_sub(1)?) == Role::Name;
    (file.symbol(brace - 1) == b';' && file.symbol(opening) == b'(' && follows_name)
        .then_some(brace)
}

/// Counts braces alone, so that a lost parenthesis costs only its own function.
fn past_braces(file: Tokens, opening: usize) -> Result<usize, UnmatchedBrace> {
    let mut depth = 0_usize;
    let closing = file.list[opening..].iter().position(|token| {
        match token.symbol {
            b'{' => depth += 1,
            b'}' => depth -= 1,
            _ => {}
        }
        depth == 0
    });
    closing
        .map(|distance| opening + distance + 1)
        .ok_or(UnmatchedBrace(file.position(opening)))
}
