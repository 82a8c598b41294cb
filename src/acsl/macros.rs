//! Expands macros in an annotation, as the C preprocessor does for Frama-C.

use super::lexer::{Kind, Lexer, Token, spelled};
use super::{Environment, conditionals};
use std::borrow::Cow;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Macro<'a> {
    /// A macro without parameters, and its replacement.
    Object(&'a str),
    /// A macro with parameters, and its definition from the opening parenthesis on.
    Function(&'a str),
}

/// The tokens that the macros of one annotation may copy.
const MAX_TOKENS: usize = 200_000;
/// How many macros and arguments may be open at once.
const MAX_DEPTH: usize = 200;

/// The tokens of an annotation. If a limit is reached, they end with an invalid token.
pub fn expanded<'a>(text: &'a str, environment: &dyn Environment<'a>) -> Vec<Token<'a>> {
    let mut expander = Expander {
        environment,
        open: Vec::new(),
        fuel: MAX_TOKENS,
    };
    let mut output = Vec::with_capacity(text.len() / 4);
    let tokens: &mut dyn Iterator<Item = Token<'a>> = match text.contains('#') {
        true => &mut conditionals::active_tokens(text, environment).into_iter(),
        false => &mut Lexer::new(text),
    };
    if let Err(TooLarge(span)) = expander.expand(tokens, &mut output) {
        let message = "the macros expand too far or too deep";
        output.push(Token::invalid(message, span));
    }
    output
}

/// A limit was reached at this use of a macro.
struct TooLarge(Range<usize>);

struct Expander<'e, 'a> {
    environment: &'e dyn Environment<'a>,
    /// The macros whose replacements are being read. An argument being expanded has no name.
    open: Vec<Cow<'a, str>>,
    fuel: usize,
}

/// What is yet to be read: replacements, and after them the rest of the text.
struct Input<'i, 'a> {
    /// In reverse order. `None` marks the end of a replacement.
    pending: Vec<Option<Token<'a>>>,
    rest: &'i mut dyn Iterator<Item = Token<'a>>,
}

/// A function-like macro's parameters, and the arguments of one use.
#[derive(Default)]
struct Arguments<'a> {
    names: Vec<Cow<'a, str>>,
    is_variadic: bool,
    values: Vec<Vec<Token<'a>>>,
    /// Where their closing parenthesis ends.
    end: usize,
}

impl<'a> Arguments<'a> {
    /// Reads the list of parameters, up to its closing parenthesis.
    fn named_by(definition: &mut Lexer<'a>) -> Self {
        let (mut arguments, mut follows_name) = (Self::default(), false);
        for token in definition.take_while(|token| token.text != ")") {
            if token.text == "..." {
                arguments.is_variadic = true;
                if !follows_name {
                    arguments.names.push("__VA_ARGS__".into());
                }
            }
            follows_name = token.is_word();
            if follows_name {
                arguments.names.push(token.text);
            }
        }
        arguments
    }

    fn of(&self, parameter: &Token) -> Option<&[Token<'a>]> {
        let at = self.names.iter().position(|name| *name == parameter.text)?;
        Some(&self.values[at])
    }

    fn is_variadic_parameter(&self, token: &Token) -> bool {
        self.is_variadic && self.names.last().is_some_and(|last| *last == token.text)
    }
}

impl<'a> Expander<'_, 'a> {
    fn expand(
        &mut self,
        rest: &mut dyn Iterator<Item = Token<'a>>,
        output: &mut Vec<Token<'a>>,
    ) -> Result<(), TooLarge> {
        let pending = Vec::new();
        let mut input = Input { pending, rest };
        while let Some(token) = self.next(&mut input) {
            // Frama-C leaves `assert` alone, though <assert.h> makes it a macro.
            let definition = match token.kind {
                Kind::Word if token.text != "assert" => self.environment.macro_named(&token.text),
                _ => None,
            };
            let (body, arguments) = match definition {
                Some(Macro::Object(body)) => (Lexer::new(body), Arguments::default()),
                Some(Macro::Function(definition)) if self.opens_arguments(&mut input) => {
                    let mut body = Lexer::new(definition);
                    let mut arguments = Arguments::named_by(&mut body);
                    if let Err(fault) = self.collect(&mut input, &mut arguments) {
                        let message = format!("the macro `{}` {fault}", token.text);
                        output.push(Token::invalid(message, token.span));
                        continue;
                    }
                    (body, arguments)
                }
                _ => {
                    output.push(token);
                    continue;
                }
            };
            let body = Vec::from_iter(body);
            let replacement = self.substituted(&body, &arguments, &token.span)?;
            let span = token.span.start..token.span.end.max(arguments.end);
            self.open(token.text, body.len() + 1, &span)?;
            input.pending.push(None);
            for token in replacement.into_iter().rev() {
                let span = span.clone();
                input.pending.push(Some(Token { span, ..token }));
            }
        }
        Ok(())
    }

    fn open(
        &mut self,
        name: Cow<'a, str>,
        cost: usize,
        span: &Range<usize>,
    ) -> Result<(), TooLarge> {
        self.spend(cost, span)?;
        if self.open.len() == MAX_DEPTH {
            return Err(TooLarge(span.clone()));
        }
        self.open.push(name);
        Ok(())
    }

    fn spend(&mut self, cost: usize, span: &Range<usize>) -> Result<(), TooLarge> {
        let left = self.fuel.checked_sub(cost);
        self.fuel = left.ok_or_else(|| TooLarge(span.clone()))?;
        Ok(())
    }

    fn next(&mut self, input: &mut Input<'_, 'a>) -> Option<Token<'a>> {
        let mut token = loop {
            match input.pending.pop() {
                Some(Some(token)) => break token,
                Some(None) => drop(self.open.pop()),
                None => break input.rest.next()?,
            }
        };
        if token.kind == Kind::Word && self.open.contains(&token.text) {
            token.kind = Kind::Unexpandable;
        }
        Some(token)
    }

    /// Takes the next token if it is an opening parenthesis.
    fn opens_arguments(&mut self, input: &mut Input<'_, 'a>) -> bool {
        match self.next(input) {
            Some(token) if token.text == "(" => true,
            Some(token) => {
                input.pending.push(Some(token));
                false
            }
            None => false,
        }
    }

    /// Reads the arguments, up to their closing parenthesis. Only parentheses protect a comma.
    fn collect(
        &mut self,
        input: &mut Input<'_, 'a>,
        arguments: &mut Arguments<'a>,
    ) -> Result<(), &'static str> {
        let (count, mut depth, mut current) = (arguments.names.len(), 0_usize, Vec::new());
        loop {
            let token = self.next(input).ok_or("lacks its closing parenthesis")?;
            arguments.end = token.span.end;
            let takes_all = arguments.is_variadic && arguments.values.len() + 1 >= count;
            match &*token.text {
                ")" if depth == 0 => break,
                "," if depth == 0 && !takes_all => {
                    arguments.values.push(std::mem::take(&mut current));
                    continue;
                }
                "(" => depth += 1,
                ")" => depth -= 1,
                _ => {}
            }
            current.push(token);
        }
        if count > 0 || !current.is_empty() {
            arguments.values.push(current);
        }
        if arguments.is_variadic && arguments.values.len() + 1 == count {
            arguments.values.push(Vec::new());
        }
        if arguments.values.len() != count {
            return Err("has the wrong number of arguments");
        }
        Ok(())
    }

    /// A macro's body with its arguments put in, and with `#` and `##` applied.
    fn substituted(
        &mut self,
        body: &[Token<'a>],
        arguments: &Arguments<'a>,
        span: &Range<usize>,
    ) -> Result<Vec<Token<'a>>, TooLarge> {
        let is_paste = |at: usize| body.get(at).is_some_and(|token| token.text == "##");
        let (mut output, mut at) = (Vec::<Token>::new(), 0);
        // Whether the left operand of a `##` has any token.
        let mut has_left = false;
        while let Some(token) = body.get(at) {
            let is_pasted = at > 0 && is_paste(at - 1);
            at += 1;
            let next_argument = body.get(at).and_then(|next| arguments.of(next));
            let mut part = Vec::new();
            match (&*token.text, arguments.of(token), next_argument) {
                ("##", ..) => continue,
                ("#", _, Some(argument)) => {
                    at += 1;
                    let text = spelled(argument).replace('\\', "\\\\").replace('"', "\\\"");
                    self.spend(text.len(), span)?;
                    part.push(Token {
                        kind: Kind::String,
                        text: format!("\"{text}\"").into(),
                        span: span.clone(),
                    });
                }
                (_, Some(argument), _) if is_pasted || is_paste(at) => {
                    part.extend_from_slice(argument)
                }
                (_, Some(argument), _) => {
                    self.open("".into(), argument.len(), span)?;
                    self.expand(&mut argument.iter().cloned(), &mut part)?;
                    self.open.pop();
                }
                _ => part.push(token.clone()),
            }
            self.spend(part.len(), span)?;
            let is_empty = part.is_empty();
            if is_pasted && has_left {
                let follows_comma = output.last().is_some_and(|last| last.text == ",");
                if follows_comma && arguments.is_variadic_parameter(token) {
                    // In GNU C, `, ## __VA_ARGS__` drops the comma when there is no argument.
                    output.truncate(output.len() - usize::from(is_empty));
                } else if !is_empty && let Some(left) = output.pop() {
                    self.spend(left.text.len() + part[0].text.len(), span)?;
                    part[0] = pasted(&left, &part[0]);
                }
            }
            has_left = !is_empty || (is_pasted && has_left);
            output.append(&mut part);
        }
        Ok(output)
    }
}

fn pasted<'a>(left: &Token, right: &Token) -> Token<'a> {
    let text = format!("{}{}", left.text, right.text);
    let span = left.span.clone();
    let is_valid = left.kind != Kind::Invalid && right.kind != Kind::Invalid;
    match Lexer::new(&text).next() {
        Some(token) if is_valid && token.text == text => Token {
            kind: token.kind,
            text: text.into(),
            span,
        },
        _ => Token::invalid("`##` in a macro does not give one token", span),
    }
}
