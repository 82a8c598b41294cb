//! Parses ACSL terms and predicates. What is outside the subset becomes [`Term::Other`].

use super::lexer::{Spanned, Token};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    Integer(i128),
    Name(String),
    Unary(&'static str, Box<Term>),
    /// Also `a[i]`, as `"["`, and a range, as `".."`.
    Binary(&'static str, Box<Term>, Box<Term>),
    /// `a <= b < c`: the first term, then each relation with its right side.
    Chain(Box<Term>, Vec<(&'static str, Term)>),
    /// `a.f`; `a->f` is `(*a).f`.
    Member(Box<Term>, String),
    Call(String, Vec<Term>),
    Other,
}

/// `c ? a : b` is a call of this name.
pub const CONDITIONAL: &str = "?:";

impl Term {
    /// The same node over changed operands.
    pub fn map_parts(&self, mut change: impl FnMut(&Self) -> Option<Self>) -> Option<Self> {
        Some(match self {
            Self::Integer(_) | Self::Name(_) | Self::Other => self.clone(),
            Self::Unary(operator, inner) => Self::Unary(operator, change(inner)?.into()),
            Self::Binary(operator, left, right) => {
                Self::Binary(operator, change(left)?.into(), change(right)?.into())
            }
            Self::Member(whole, name) => Self::Member(change(whole)?.into(), name.clone()),
            Self::Call(name, parts) => Self::Call(
                name.clone(),
                parts.iter().map(change).collect::<Option<_>>()?,
            ),
            Self::Chain(first, links) => {
                let first = change(first)?.into();
                Self::Chain(
                    first,
                    links
                        .iter()
                        .map(|(relation, right)| Some((*relation, change(right)?)))
                        .collect::<Option<_>>()?,
                )
            }
        })
    }
}

const MAX_DEPTH: usize = 200;
const COMPARISON: u8 = 10;
const TYPE_WORDS: [&str; 14] = [
    "void", "char", "short", "int", "long", "unsigned", "signed", "float", "double", "struct",
    "union", "enum", "const", "_Bool",
];

/// Parses a whole clause body, after any `name:` prefixes.
pub fn parse(tokens: &[Spanned]) -> Term {
    let readable = tokens.iter().all(|token| token.0 != Token::Unreadable);
    if readable {
        whole(tokens, 0)
    } else {
        Term::Other
    }
}

/// Parses terms that commas separate.
pub fn parse_list(tokens: &[Spanned]) -> Vec<Term> {
    split(tokens, ",").into_iter().map(parse).collect()
}

pub fn is_type_word(word: &str) -> bool {
    TYPE_WORDS.contains(&word)
}

/// The pieces between separators that are outside all brackets.
pub fn split<'a>(tokens: &'a [Spanned], separator: &str) -> Vec<&'a [Spanned]> {
    let mut depth = 0;
    let at_separator = |token: &Spanned| {
        depth += nesting(&token.0);
        depth == 0 && matches!(token.0, Token::Symbol(symbol) if symbol == separator)
    };
    tokens.split(at_separator).collect()
}

/// How a token changes the depth of brackets.
pub fn nesting(token: &Token) -> isize {
    match token {
        Token::Symbol("(" | "[" | "{") => 1,
        Token::Symbol(")" | "]" | "}") => -1,
        _ => 0,
    }
}

fn whole(mut tokens: &[Spanned], depth: usize) -> Term {
    while let [
        (Token::Word(_) | Token::Literal, _),
        (Token::Symbol(":"), _),
        rest @ ..,
    ] = tokens
    {
        tokens = rest;
    }
    let mut parser = Parser { tokens, depth };
    parser
        .conditional()
        .filter(|term| parser.tokens.is_empty() && height(term) <= MAX_DEPTH)
        .unwrap_or(Term::Other)
}

/// An operand sinks with each operator that follows it, which the parser's depth cannot foresee.
fn height(term: &Term) -> usize {
    1 + match term {
        Term::Integer(_) | Term::Name(_) | Term::Other => 0,
        Term::Unary(_, inner) | Term::Member(inner, _) => height(inner),
        Term::Binary(_, left, right) => height(left).max(height(right)),
        Term::Chain(first, links) => links
            .iter()
            .map(|link| height(&link.1))
            .fold(height(first), usize::max),
        Term::Call(_, arguments) => arguments.iter().map(height).max().unwrap_or(0),
    }
}

fn precedence(symbol: &str) -> Option<u8> {
    Some(match symbol {
        ".." => 0,
        "<==>" => 1,
        "==>" => 2,
        "||" => 3,
        "^^" => 4,
        "&&" => 5,
        "|" => 7,
        "^" => 8,
        "&" => 9,
        "==" | "!=" | "<" | "<=" | ">" | ">=" => COMPARISON,
        "<<" | ">>" => 11,
        "+" | "-" => 12,
        "*" | "/" | "%" => 13,
        _ => return None,
    })
}

struct Parser<'a> {
    tokens: &'a [Spanned],
    /// The operators and brackets around the cursor, which are bounded to keep recursion safe.
    depth: usize,
}

impl<'a> Parser<'a> {
    fn symbol(&self) -> Option<&'static str> {
        match self.tokens.first()? {
            (Token::Symbol(symbol), _) => Some(symbol),
            _ => None,
        }
    }

    fn advance(&mut self) -> Option<&'a Token> {
        let (first, rest) = self.tokens.split_first()?;
        self.tokens = rest;
        Some(&first.0)
    }

    fn deepen(&mut self) -> Option<()> {
        self.depth += 1;
        (self.depth <= MAX_DEPTH).then_some(())
    }

    /// Takes a bracketed group and returns its inside.
    fn group(&mut self) -> Option<&'a [Spanned]> {
        let mut depth = 0;
        let end = self.tokens.iter().position(|token| {
            depth += nesting(&token.0);
            depth == 0
        })?;
        let inside = self.tokens.get(1..end)?;
        self.tokens = &self.tokens[end + 1..];
        Some(inside)
    }

    fn conditional(&mut self) -> Option<Term> {
        let condition = self.binary(0)?;
        if self.symbol() != Some("?") {
            return Some(condition);
        }
        self.advance();
        self.deepen()?;
        let first = self.conditional().filter(|_| self.symbol() == Some(":"))?;
        self.advance();
        Some(Term::Call(
            CONDITIONAL.to_owned(),
            vec![condition, first, self.conditional()?],
        ))
    }

    fn binary(&mut self, weakest: u8) -> Option<Term> {
        let outer = self.depth;
        let mut left = self.unary()?;
        let mut chained = false;
        while let Some(symbol) = self.symbol() {
            let Some(level) = precedence(symbol).filter(|&level| level >= weakest) else {
                break;
            };
            self.advance();
            self.deepen()?;
            let right = self.binary(if symbol == "==>" { level } else { level + 1 })?;
            left = match left {
                Term::Chain(first, mut rest) if chained && level == COMPARISON => {
                    rest.push((symbol, right));
                    Term::Chain(first, rest)
                }
                _ if level == COMPARISON => Term::Chain(Box::new(left), vec![(symbol, right)]),
                _ => Term::Binary(symbol, Box::new(left), Box::new(right)),
            };
            chained = level == COMPARISON;
        }
        self.depth = outer;
        Some(left)
    }

    fn unary(&mut self) -> Option<Term> {
        self.deepen()?;
        if let Some(symbol @ ("-" | "+" | "!" | "*" | "&" | "~")) = self.symbol() {
            self.advance();
            return Some(Term::Unary(symbol, Box::new(self.unary()?)));
        }
        let mut term = self.primary()?;
        while let Some(symbol @ ("[" | "." | "->")) = self.symbol() {
            self.deepen()?;
            if symbol == "[" {
                let index = whole(self.group()?, self.depth);
                term = Term::Binary("[", Box::new(term), Box::new(index));
                continue;
            }
            self.advance();
            let Token::Word(name) = self.advance()? else {
                return None;
            };
            if symbol == "->" {
                term = Term::Unary("*", Box::new(term));
            }
            term = Term::Member(Box::new(term), name.clone());
        }
        Some(term)
    }

    fn primary(&mut self) -> Option<Term> {
        if self.symbol() == Some("(") {
            let inside = self.group()?;
            let names_type = matches!(inside, [(Token::Word(word), _), ..] if is_type_word(word));
            let operand_follows = match self.tokens.first() {
                Some((Token::Symbol(symbol), _)) => matches!(*symbol, "(" | "!" | "~"),
                next => next.is_some(),
            };
            if names_type || operand_follows {
                return self.unary().map(|_| Term::Other);
            }
            return Some(whole(inside, self.depth));
        }
        Some(match self.advance()? {
            Token::Integer(value) => Term::Integer(*value),
            Token::Literal => Term::Other,
            // A binder reaches as far right as it can.
            Token::Word(word)
                if ["\\forall", "\\exists", "\\let", "\\lambda"].contains(&&**word) =>
            {
                self.tokens = &[];
                Term::Other
            }
            Token::Word(_) if self.symbol() == Some("{") => {
                self.group()?;
                if self.symbol() == Some("(") {
                    self.group()?;
                }
                Term::Other
            }
            Token::Word(name) if self.symbol() == Some("(") => {
                let arguments = split(self.group()?, ",").into_iter();
                Term::Call(
                    name.clone(),
                    arguments.map(|part| whole(part, self.depth)).collect(),
                )
            }
            Token::Word(name) => Term::Name(name.clone()),
            Token::Symbol(_) | Token::Unreadable => return None,
        })
    }
}
