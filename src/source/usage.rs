//! What the whole file does with a name, even in the items that are never parsed.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::Kind;
use super::scan::Scanned;
use super::split::Pieces;
use super::syntax::{Role, Tokens};
use super::{Annotation, Macro, comment};

#[derive(Default)]
pub(crate) struct Usage {
    /// The file-scope names that `&` may be applied to, and the `const` arrays that may decay.
    addressed: FxHashSet<Box<str>>,
    /// Where each name is declared as a type: by a `typedef` in any scope, or in the logic.
    types: FxHashMap<Box<str>, Vec<usize>>,
    /// The words that follow a `.` or a `->` in the user's file as it is written.
    members: FxHashSet<Box<[u8]>>,
}

impl Usage {
    pub(super) fn of(scanned: &Scanned, pieces: &Pieces, members: FxHashSet<Box<[u8]>>) -> Self {
        let mut usage = Self {
            members,
            ..Self::default()
        };
        let tables = constant_tables(pieces);
        for (number, piece) in pieces.list.iter().enumerate() {
            let tokens = piece.tokens;
            for index in (0..tokens.len()).filter(|&it| tokens.kind(it) == Some(Kind::Word)) {
                let word = tokens.word(index);
                if word == "typedef" {
                    usage.note_typedef(tokens, index, |name| pieces.is_typedef(name, number));
                } else if follows_address_operator(tokens, index)
                    || (tables.contains(word) && may_decay(tokens, index))
                {
                    usage.note_address(word, pieces);
                }
            }
        }
        for annotation in &scanned.annotations {
            usage.note_annotation(scanned, annotation, pieces);
        }
        usage
    }

    /// Whether code or an annotation may take the address of the file-scope variable. If so, WP
    /// keeps it with what pointers reach, in every function.
    pub fn is_addressed(&self, name: &str) -> bool {
        self.addressed.contains(name)
    }

    /// Whether a type of this name is declared at one of these positions.
    pub fn declares_type(&self, name: &str, positions: Range<usize>) -> bool {
        let mut declarations = self.types.get(name).into_iter().flatten();
        declarations.any(|position| positions.contains(position))
    }

    /// Whether the user's file names a member so, without the help of a macro.
    pub fn spells_member(&self, name: &str) -> bool {
        self.members.contains(name.as_bytes())
    }

    fn note_address(&mut self, name: &str, pieces: &Pieces) {
        if pieces.declaring.contains_key(name) && !self.addressed.contains(name) {
            self.addressed.insert(name.into());
        }
    }

    fn note_type(&mut self, name: &str, position: usize) {
        self.types.entry(name.into()).or_default().push(position);
    }

    fn note_typedef(&mut self, tokens: Tokens, keyword: usize, is_typedef: impl Fn(&str) -> bool) {
        for name in tokens.declared_names(tokens.specifiers(keyword, is_typedef).end) {
            self.note_type(tokens.word(name), tokens.position(name));
        }
    }

    fn note_annotation(&mut self, scanned: &Scanned, annotation: &Annotation, pieces: &Pieces) {
        let texts = texts_of(scanned, annotation);
        let mut macro_takes_address = false;
        let mut words = Vec::new();
        for (number, text) in texts.into_iter().enumerate() {
            let list: Vec<_> = comment::acsl_tokens(text.as_bytes(), 0..text.len()).collect();
            let tokens = Tokens { text, list: &list };
            for index in (0..tokens.len()).filter(|&it| tokens.kind(it) == Some(Kind::Word)) {
                let word = tokens.word(index);
                words.push(&text[list[index].range()]);
                if follows_address_operator(tokens, index) {
                    self.note_address(word, pieces);
                    macro_takes_address |= number > 0;
                }
                let starts_declaration = index == 0 || b";{}".contains(&tokens.symbol(index - 1));
                if word == "type" && starts_declaration && tokens.word(index + 1) != "invariant" {
                    self.note_type(tokens.word(index + 1), annotation.position);
                } else if word == "typedef" {
                    for name in tokens.declared_names(tokens.specifiers(index, |_| false).end) {
                        self.note_type(tokens.word(name), annotation.position);
                    }
                }
            }
        }
        // The operand may be any argument of the macro.
        if macro_takes_address {
            for word in words {
                self.note_address(word, pieces);
            }
        }
    }
}

/// The text of an annotation, and that of each macro which it may expand.
pub(super) fn texts_of<'a>(scanned: &'a Scanned, annotation: &'a Annotation) -> Vec<&'a str> {
    let (mut texts, mut expanded) = (vec![annotation.text.as_str()], FxHashSet::default());
    let mut next = 0;
    while let Some(&text) = texts.get(next) {
        next += 1;
        for token in comment::acsl_tokens(text.as_bytes(), 0..text.len()) {
            if token.kind == Kind::Word
                && let Some(word) = text.get(token.range())
                && let Some(Macro::Object(body)) = scanned.macros.at(word, annotation.position)
                && expanded.insert(word)
            {
                texts.push(body);
            }
        }
    }
    texts
}

/// The names in the file-scope declarations that have both a `const` and a `[`.
fn constant_tables<'a>(pieces: &Pieces<'a>) -> FxHashSet<&'a str> {
    let mut names = FxHashSet::default();
    for piece in pieces.list.iter().filter(|piece| piece.body.is_none()) {
        let tokens = piece.tokens;
        let mut head = (0..tokens.len()).take_while(|&it| tokens.symbol(it) != b'=');
        if head.clone().any(|it| tokens.symbol(it) == b'[')
            && head.any(|it| tokens.word(it) == "const")
        {
            names.extend(&piece.names);
        }
    }
    names
}

/// Whether the name at `index` is the operand of a `&` that may be unary.
fn follows_address_operator(tokens: Tokens, index: usize) -> bool {
    let Some(operator) = before_parentheses(tokens, index) else {
        return false;
    };
    let left = operator.wrapping_sub(1);
    // After a `)`, which may close a cast, it can be either.
    let is_binary = || {
        tokens.symbol(left) == b']'
            || matches!(tokens.kind(left), Some(Kind::Number | Kind::Literal))
            || (tokens.role(left) == Role::Name && !opens_term(tokens.word(left)))
    };
    tokens.symbol(operator) == b'&' && !is_binary()
}

/// The words of ACSL that a term can follow, and that are no keywords of C.
fn opens_term(word: &str) -> bool {
    matches!(
        word,
        "assert"
            | "check"
            | "admit"
            | "invariant"
            | "requires"
            | "ensures"
            | "assumes"
            | "from"
            | "in"
    )
}

fn may_decay(tokens: Tokens, index: usize) -> bool {
    let is_measured =
        before_parentheses(tokens, index).is_some_and(|it| tokens.word(it) == "sizeof");
    tokens.symbol(index + 1) != b'[' && !is_measured
}

/// The nearest token before `index` that is no `(`.
fn before_parentheses(tokens: Tokens, index: usize) -> Option<usize> {
    (0..index).rev().find(|&it| tokens.symbol(it) != b'(')
}
