//! A recursive-descent parser for ACSL. This file has its cursor, and its recovery from errors.

mod clauses;
mod declarations;
mod operands;
mod terms;
mod types;

use super::ast::{Content, Name, Problem, Term};
use super::lexer::{Kind, Lexer, Token};
use super::{Environment, ghost, macros};

/// The height of a term or a type. Later passes recurse over both.
const MAX_HEIGHT: usize = 256;

/// Which sort of [`Content`] an annotation has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Clauses,
    Declarations,
    Ghost,
}

/// Reads what follows the `@` of an ACSL comment.
pub fn read<'a>(text: &'a str, environment: &dyn Environment<'a>) -> Content {
    let tokens = macros::expanded(text, environment);
    let mut parser = Parser {
        tokens: &tokens,
        at: 0,
        is_type_name: &|name| environment.is_type_name(name),
        depth: 0,
        deepest: 0,
        in_first_branch: false,
        has_half_bracket: false,
    };
    match form_of(&tokens) {
        Form::Clauses => Content::Clauses(parser.clauses()),
        Form::Declarations => Content::Declarations(parser.declarations()),
        Form::Ghost => Content::Ghost(ghost::code(&tokens[1..])),
    }
}

/// Tells what [`read`] would give, as a rule from two words alone.
pub fn form<'a>(text: &'a str, environment: &dyn Environment<'a>) -> Form {
    let opening = Vec::from_iter(Lexer::new(text).take(2));
    let is_macro =
        |token: &Token| token.text == "#" || environment.macro_named(&token.text).is_some();
    if opening.iter().any(is_macro) {
        form_of(&macros::expanded(text, environment))
    } else {
        form_of(&opening)
    }
}

fn form_of(tokens: &[Token]) -> Form {
    let word = |at: usize| tokens.get(at).map_or("", |token| &token.text);
    match (word(0), word(1)) {
        ("ghost", _) => Form::Ghost,
        ("check" | "admit", "lemma") => Form::Declarations,
        (first, _) if declarations::KEYWORDS.contains(&first) => Form::Declarations,
        _ => Form::Clauses,
    }
}

type Parsed<T> = Result<T, Box<Problem>>;

struct Parser<'t> {
    tokens: &'t [Token<'t>],
    at: usize,
    is_type_name: &'t dyn Fn(&str) -> bool,
    /// How many nodes will stand above the one being read.
    depth: usize,
    /// The greatest depth within the operand being read, which sinks with each operator after it.
    deepest: usize,
    /// Between `?` and `:`, where `a :` does not give a name to what follows.
    in_first_branch: bool,
    /// The `>>` at the cursor has already closed one list of type arguments.
    has_half_bracket: bool,
}

impl<'t> Parser<'t> {
    /// The text of a token at or after the cursor. It is empty past the end.
    fn ahead(&self, distance: usize) -> &'t str {
        let token = self.tokens.get(self.at + distance);
        token.map_or("", |token| &token.text)
    }

    fn peek(&self) -> &'t str {
        self.ahead(0)
    }

    fn is_word(&self, distance: usize) -> bool {
        (self.tokens.get(self.at + distance)).is_some_and(Token::is_word)
    }

    fn is_at_end(&self) -> bool {
        self.at >= self.tokens.len()
    }

    /// Where the token at the cursor starts, or else where the last one ends.
    fn offset(&self) -> usize {
        match self.tokens.get(self.at) {
            Some(token) => token.span.start,
            None => self.tokens.last().map_or(0, |token| token.span.end),
        }
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.peek() == text;
        self.at += usize::from(is_there);
        is_there
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{text}`")))
        }
    }

    fn name(&mut self) -> Parsed<Name> {
        if !self.is_word(0) {
            return Err(self.expected("a name"));
        }
        self.at += 1;
        Ok((*self.tokens[self.at - 1].text).into())
    }

    fn problem(&self, message: String) -> Box<Problem> {
        let offset = self.offset();
        Box::new(Problem { message, offset })
    }

    fn expected(&self, what: &str) -> Box<Problem> {
        self.problem(match self.tokens.get(self.at) {
            None => format!("the annotation ends where {what} should be"),
            Some(token) if token.kind == Kind::Invalid => token.text.to_string(),
            Some(token) => {
                let found = String::from_iter(token.text.chars().take(30));
                format!("`{found}` stands where {what} should be")
            }
        })
    }

    /// One or more items with commas between them.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Any number of items, up to and with the closing bracket.
    fn list_until<T>(
        &mut self,
        close: &str,
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        if self.eat(close) {
            return Ok(Vec::new());
        }
        let items = self.list(item)?;
        self.expect(close)?;
        Ok(items)
    }

    /// Reads a node, whose first operand may [`sink`](Self::sink).
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = std::mem::replace(&mut self.deepest, self.depth);
        self.depth += 1;
        let result = self.sink().and_then(|()| read(self));
        self.depth -= 1;
        self.deepest = self.deepest.max(outer);
        result
    }

    /// Puts one more node above what has been read of the present one.
    fn sink(&mut self) -> Parsed<()> {
        self.deepest += 1;
        if self.deepest > MAX_HEIGHT {
            let message = format!("it is nested deeper than the limit of {MAX_HEIGHT} levels");
            return Err(self.problem(message));
        }
        Ok(())
    }

    /// Reads up to and with the `;` of a clause or a declaration. After an error, skips to there.
    fn statement<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let start = self.at;
        (self.deepest, self.in_first_branch, self.has_half_bracket) = (0, false, false);
        let result = read(self).and_then(|value| self.expect(";").map(|()| value));
        if result.is_err() {
            self.at = start;
            self.skip_statement();
        }
        result
    }

    /// A term and its `;`.
    fn term_statement(&mut self) -> Term {
        self.statement(Self::term).unwrap_or_else(Term::Opaque)
    }

    /// Moves past the next `;` that belongs to no binder, or up to the `}` of a block around.
    fn skip_statement(&mut self) {
        let (mut braces, mut binders) = (0_usize, 0_usize);
        while !self.is_at_end() {
            match self.peek() {
                "{" => braces += 1,
                "}" if braces == 0 => return,
                "}" => braces -= 1,
                _ if braces > 0 => {}
                "\\forall" | "\\exists" | "\\let" | "\\lambda" => binders += 1,
                ";" if binders > 0 => binders -= 1,
                ";" => {
                    self.at += 1;
                    return;
                }
                _ => {}
            }
            self.at += 1;
        }
    }
}
