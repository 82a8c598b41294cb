//! Follows `#if` and its relatives inside an annotation, as the preprocessor does for Frama-C.

use super::lexer::{Kind, Lexer, Token};
use super::{Environment, Macro};

/// An `#if` whose `#endif` has not come yet.
struct Group {
    is_active: bool,
    /// Whether no later branch can be taken.
    is_settled: bool,
}

/// The tokens of the branches that are taken. They end with an invalid token at the first directive
/// that cannot be followed, since nothing after it is sure to count.
pub fn active_tokens<'a>(text: &'a str, environment: &dyn Environment<'a>) -> Vec<Token<'a>> {
    let (mut lexer, mut tokens) = (Lexer::new(text).peekable(), Vec::new());
    let mut groups: Vec<Group> = Vec::new();
    while let Some(token) = lexer.next() {
        if token.text != "#" || !starts_line(text, token.span.start) {
            if groups.last().is_none_or(|group| group.is_active) {
                tokens.push(token);
            }
            continue;
        }
        let start = token.span.start;
        let end = text[start..].find('\n').map_or(text.len(), |at| start + at);
        let line = Vec::from_iter(std::iter::from_fn(|| {
            lexer.next_if(|it| it.span.start < end)
        }));
        let is_continued = text[start..end].trim_end().ends_with('\\');
        if is_continued || follow(&line, &mut groups, environment).is_none() {
            tokens.push(Token::invalid(
                "this directive cannot be followed",
                token.span,
            ));
            break;
        }
    }
    tokens
}

fn starts_line(text: &str, offset: usize) -> bool {
    text[..offset].trim_end_matches([' ', '\t']).ends_with('\n')
}

fn follow<'a>(
    line: &[Token<'a>],
    groups: &mut Vec<Group>,
    environment: &dyn Environment<'a>,
) -> Option<()> {
    let words = Vec::from_iter(line.iter().map(|token| &*token.text));
    let (&keyword, operands) = words.split_first()?;
    if matches!(keyword, "if" | "ifdef" | "ifndef") {
        let is_settled = groups.last().is_some_and(|outer| !outer.is_active);
        groups.push(Group {
            is_active: false,
            is_settled,
        });
    }
    let group = groups.last_mut()?;
    group.is_active = match (keyword, operands) {
        ("endif", _) => return groups.pop().map(drop),
        ("if" | "ifdef" | "ifndef" | "elif" | "else", _) if group.is_settled => false,
        ("else", _) => true,
        ("ifdef", [name]) => is_defined(name, environment)?,
        ("ifndef", [name]) => !is_defined(name, environment)?,
        ("if" | "elif", _) => holds(operands, environment)?,
        _ => return None,
    };
    group.is_settled |= group.is_active;
    Some(())
}

/// Decides a condition without arithmetic, and without brackets other than those of `defined`.
fn holds<'a>(words: &[&str], environment: &dyn Environment<'a>) -> Option<bool> {
    let mut any = false;
    for alternative in words.split(|word| *word == "||") {
        let mut all = true;
        for part in alternative.split(|word| *word == "&&") {
            let negations = part.iter().take_while(|word| **word == "!").count();
            let is_true = match part[negations..] {
                ["defined", name] | ["defined", "(", name, ")"] => is_defined(name, environment)?,
                [word] => value(word, environment)? != 0,
                _ => return None,
            };
            all &= is_true == negations.is_multiple_of(2);
        }
        any |= all;
    }
    Some(any)
}

fn value<'a>(word: &str, environment: &dyn Environment<'a>) -> Option<u64> {
    if Lexer::new(word).next()?.kind != Kind::Word {
        return word.parse().ok();
    }
    if !is_defined(word, environment)? {
        return Some(0);
    }
    match environment.macro_named(word)? {
        Macro::Object(replacement) => replacement.trim().parse().ok(),
        Macro::Function(_) => None,
    }
}

/// A reserved name may be a macro of only one of the two C libraries. Frama-C's switches, whose
/// names begin with `__FC_NO_`, are the user's to define.
fn is_defined<'a>(name: &str, environment: &dyn Environment<'a>) -> Option<bool> {
    if name.starts_with('_') && name != "__FRAMAC__" && !name.starts_with("__FC_NO_") {
        return None;
    }
    Some(environment.macro_named(name).is_some())
}
