//! Ghost code, which is C. It is only made ready for a C parser here.

use super::ast::Problem;
use super::lexer::{Kind, Token, spelled};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Code {
    /// What follows `ghost`, with macros expanded, and without annotations and `\ghost`.
    pub text: String,
    /// The annotations between `/@` and `@/`, each with the offset in `text` of the token after it.
    pub annotations: Vec<Nested>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nested {
    pub before: usize,
    /// Where its body is in the text of the annotation around it.
    pub span: std::ops::Range<usize>,
}

pub(super) fn code(tokens: &[Token]) -> Result<Code, Problem> {
    let problem = |token: &Token, message: &str| Problem {
        message: message.to_owned(),
        offset: token.span.start,
    };
    let (mut code, mut rest) = (Code::default(), tokens);
    while !rest.is_empty() {
        let ends_run = |token: &Token| {
            token.kind == Kind::Invalid || token.text == "/@" || token.text == "\\ghost"
        };
        let run = rest.iter().position(ends_run).unwrap_or(rest.len());
        if run > 0 {
            code.text.push_str(&spelled(&rest[..run]));
            code.text.push(' ');
            rest = &rest[run..];
        } else if rest[0].kind == Kind::Invalid {
            return Err(problem(&rest[0], &rest[0].text));
        } else if rest[0].text == "/@" {
            let Some(close) = rest.iter().position(|token| token.text == "@/") else {
                return Err(problem(&rest[0], "`/@` is not closed"));
            };
            let start = rest[0].span.end;
            code.annotations.push(Nested {
                before: code.text.len(),
                span: start..rest[close].span.start.max(start),
            });
            rest = &rest[close + 1..];
        } else {
            rest = &rest[1..];
        }
    }
    Ok(code)
}
