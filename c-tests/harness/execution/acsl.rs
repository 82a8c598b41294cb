//! A reader for the ACSL terms and predicates that `pilat-c` prints.

use num_bigint::BigInt;

#[derive(Clone, Debug)]
pub enum Term {
    Number(BigInt),
    Name(String),
    /// `-`, `!`, `*` or `&`.
    Unary(&'static str, Box<Term>),
    Binary(Box<Term>, &'static str, Box<Term>),
    /// `a <= b < c`.
    Chain(Box<Term>, Vec<(&'static str, Term)>),
    AtLoopEntry(Box<Term>),
    BaseAddress(Box<Term>),
    Field(Box<Term>, String),
    Index(Box<Term>, Box<Term>),
    /// `a[lo .. hi]`, or `a[..]` without the bounds.
    Range(Box<Term>, Option<Box<(Term, Term)>>),
}

pub fn parse(text: &str) -> Result<Term, String> {
    let mut terms = parse_list(text)?;
    terms
        .pop()
        .filter(|_| terms.is_empty())
        .ok_or("a list, not a term".to_owned())
}

/// Reads terms with commas between them.
pub fn parse_list(text: &str) -> Result<Vec<Term>, String> {
    let mut parser = Parser { rest: text };
    let mut terms = vec![parser.implication()?];
    while parser.take(&[","]).is_some() {
        terms.push(parser.implication()?);
    }
    match parser.rest.trim() {
        "" => Ok(terms),
        rest => Err(format!("unexpected `{rest}`")),
    }
}

impl Term {
    /// The same predicate in C, for one over parameters without pointer arithmetic.
    pub fn to_c(&self) -> Option<String> {
        Some(match self {
            Self::Number(number) => format!("(__int128){number}"),
            Self::Name(name) => format!("(__int128){name}"),
            Self::Unary(operator @ ("-" | "!"), term) => format!("({operator}{})", term.to_c()?),
            Self::Binary(left, "==>", right) => format!("(!{} || {})", left.to_c()?, right.to_c()?),
            Self::Binary(left, operator, right) => {
                format!("({} {operator} {})", left.to_c()?, right.to_c()?)
            }
            Self::Chain(first, links) => {
                let (mut left, mut parts) = (first.to_c()?, Vec::new());
                for (operator, right) in links {
                    parts.push(format!("{left} {operator} {}", right.to_c()?));
                    left = right.to_c()?;
                }
                format!("({})", parts.join(" && "))
            }
            _ => return None,
        })
    }
}

/// Longer ones come first, so that `==>` is not read as `==`.
const SYMBOLS: [&str; 24] = [
    "==>", "==", "!=", "<=", ">=", "&&", "||", "->", "..", "<", ">", "+", "-", "*", "/", "%", "!",
    "&", ".", ",", "(", ")", "[", "]",
];

type Parsed = Result<Term, String>;

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn implication(&mut self) -> Parsed {
        let left =
            self.left_to_right(&["||"], |parser| parser.left_to_right(&["&&"], Self::chain))?;
        Ok(match self.take(&["==>"]) {
            Some(arrow) => Term::Binary(left.into(), arrow, self.implication()?.into()),
            None => left,
        })
    }

    fn chain(&mut self) -> Parsed {
        let first = self.sum()?;
        let mut links = Vec::new();
        while let Some(operator) = self.take(&["==", "!=", "<=", ">=", "<", ">"]) {
            links.push((operator, self.sum()?));
        }
        Ok(if links.is_empty() {
            first
        } else {
            Term::Chain(first.into(), links)
        })
    }

    fn sum(&mut self) -> Parsed {
        self.left_to_right(&["+", "-"], |parser| {
            parser.left_to_right(&["*", "/", "%"], Self::unary)
        })
    }

    fn left_to_right(&mut self, operators: &[&str], operand: fn(&mut Self) -> Parsed) -> Parsed {
        let mut term = operand(self)?;
        while let Some(operator) = self.take(operators) {
            term = Term::Binary(term.into(), operator, operand(self)?.into());
        }
        Ok(term)
    }

    fn unary(&mut self) -> Parsed {
        if let Some(operator) = self.take(&["-", "!", "*", "&"]) {
            return Ok(Term::Unary(operator, self.unary()?.into()));
        }
        let mut term = self.primary()?;
        loop {
            term = match self.take(&[".", "->", "["]) {
                Some(".") => Term::Field(term.into(), self.word().to_owned()),
                Some("->") => Term::Field(Term::Unary("*", term.into()).into(), self.word().into()),
                Some(_) => self.subscript(term)?,
                None => return Ok(term),
            };
        }
    }

    fn subscript(&mut self, base: Term) -> Parsed {
        let term = if self.take(&[".."]).is_some() {
            Term::Range(base.into(), None)
        } else {
            let first = self.sum()?;
            match self.take(&[".."]) {
                Some(_) => Term::Range(base.into(), Some((first, self.sum()?).into())),
                None => Term::Index(base.into(), first.into()),
            }
        };
        self.expect("]").map(|()| term)
    }

    fn primary(&mut self) -> Parsed {
        if self.take(&["("]).is_some() {
            let term = self.implication()?;
            return self.expect(")").map(|()| term);
        }
        match self.word() {
            "\\base_addr" => Ok(Term::BaseAddress(self.primary()?.into())),
            "\\at" => {
                self.expect("(")?;
                let term = self.implication()?;
                self.expect(",")?;
                match self.word() {
                    "LoopEntry" => self.expect(")").map(|()| Term::AtLoopEntry(term.into())),
                    label => Err(format!("unknown label `{label}`")),
                }
            }
            word if word.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') => {
                Ok(Term::Name(word.to_owned()))
            }
            word => word
                .parse()
                .map(Term::Number)
                .map_err(|_| format!("unexpected `{word}{}`", self.rest)),
        }
    }

    fn word(&mut self) -> &'a str {
        let text = self.rest.trim_start();
        let end = text.find(|c: char| !c.is_ascii_alphanumeric() && !"_\\".contains(c));
        let (word, rest) = text.split_at(end.unwrap_or(text.len()));
        self.rest = rest;
        word
    }

    fn take(&mut self, wanted: &[&str]) -> Option<&'static str> {
        let text = self.rest.trim_start();
        let symbol = SYMBOLS
            .into_iter()
            .find(|symbol| text.starts_with(symbol))?;
        wanted.contains(&symbol).then(|| {
            self.rest = &text[symbol.len()..];
            symbol
        })
    }

    fn expect(&mut self, symbol: &str) -> Result<(), String> {
        let found = self.take(&[symbol]).map(drop);
        found.ok_or_else(|| format!("`{symbol}` expected before `{}`", self.rest))
    }
}
