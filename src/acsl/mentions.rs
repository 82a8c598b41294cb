//! What the tokens of an annotation tell before it is parsed, and even if it does not parse.

use super::lexer::{Kind, Token};
use super::{Environment, macros};

pub struct Mentions<'a>(Vec<Token<'a>>);

/// Words after which an operator has no left operand.
#[rustfmt::skip]
const OPENERS: [&str; 18] = [
    "requires", "assumes", "ensures", "exits", "assert", "check", "admit", "invariant", "variant",
    "assigns", "allocates", "frees", "terminates", "decreases", "ghost", "return", "else", "do",
];

impl<'a> Mentions<'a> {
    pub fn of(text: &'a str, environment: &dyn Environment<'a>) -> Self {
        Self(macros::expanded(text, environment))
    }

    /// The text of the token with this index. It is empty past the end.
    pub fn token(&self, index: usize) -> &str {
        self.0.get(index).map_or("", |token| &token.text)
    }

    pub fn words(&self) -> impl Iterator<Item = &str> {
        let words = self.0.iter().filter(|token| token.is_word());
        words.map(|token| &*token.text)
    }

    /// The variables whose address may be taken: the `x` of `&x` and `&(x.f)`, but not of `&x->f`.
    pub fn addressed(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for (at, token) in self.0.iter().enumerate() {
            if token.text != "&" || self.0[..at].last().is_some_and(ends_operand) {
                continue;
            }
            let mut operand = self.0[at + 1..].iter().skip_while(|it| it.text == "(");
            if let Some(name) = operand.next().filter(|it| it.is_word())
                && operand
                    .next()
                    .is_none_or(|it| !matches!(&*it.text, "->" | "["))
            {
                names.push(&*name.text);
            }
        }
        names
    }
}

/// A closing parenthesis may end a cast, so it does not count.
fn ends_operand(token: &Token) -> bool {
    match token.kind {
        Kind::Word | Kind::Unexpandable if token.text.starts_with('\\') => token.text == "\\result",
        Kind::Word | Kind::Unexpandable => !OPENERS.contains(&&*token.text),
        Kind::Number | Kind::Character => true,
        _ => token.text == "]",
    }
}
