//! A reader for the ACSL terms and predicates that `pilat-c` prints and that the generators write.

use num_bigint::BigInt;

use super::memory::Type;

#[derive(Clone, Debug)]
pub enum Term {
    Number(BigInt),
    Name(String),
    /// `-`, `!`, `~`, `*` or `&`.
    Unary(&'static str, Box<Term>),
    Binary(Box<Term>, &'static str, Box<Term>),
    /// `a <= b < c`.
    Chain(Box<Term>, Vec<(&'static str, Term)>),
    Conditional(Box<[Term; 3]>),
    /// A cast to `integer` has no type.
    Cast(Option<Type>, Box<Term>),
    At(Box<Term>, String),
    /// The name, the labels and the arguments. A built-in name keeps its backslash.
    Apply(String, Vec<String>, Vec<Term>),
    Forall(Vec<String>, Box<Term>),
    Exists(Vec<String>, Box<Term>),
    Let(String, Box<Term>, Box<Term>),
    Field(Box<Term>, String),
    /// The index may be an interval.
    Index(Box<Term>, Box<Term>),
    /// `lo .. hi`, or `..` without the bounds.
    Interval(Option<Box<(Term, Term)>>),
    /// `{ *q | T *q }`: every object of a type, or with a condition those in one pointer's block.
    Pointees(Type, Option<Box<Term>>),
}

/// A predicate or a logic function with a body.
pub struct Definition {
    pub name: String,
    pub labels: Vec<String>,
    pub parameters: Vec<String>,
    pub body: Term,
}

pub fn parse(text: &str) -> Result<Term, String> {
    let mut parser = Parser { rest: text };
    let term = parser.term()?;
    parser.finish(term)
}

/// Reads terms with commas between them.
pub fn parse_list(text: &str) -> Result<Vec<Term>, String> {
    let mut parser = Parser { rest: text };
    let terms = parser.list(Parser::term)?;
    parser.finish(terms)
}

/// Reads `predicate ... = ...` or `logic ... = ...`. A declaration without a body gives `None`.
pub fn parse_definition(text: &str) -> Result<Option<Definition>, String> {
    let mut parser = Parser { rest: text };
    let name = parser.declared_name()?;
    let labels = parser.labels()?;
    let mut parameters = Vec::new();
    if parser.take(&["("]).is_some() {
        parameters = parser.list(Parser::declared_name)?;
        parser.expect(")")?;
    }
    if parser.take(&["="]).is_none() {
        return Ok(None);
    }
    let body = parser.term()?;
    parser.finish(Some(Definition {
        name,
        labels,
        parameters,
        body,
    }))
}

impl Term {
    /// The same predicate in C, for one over parameters without pointer arithmetic.
    pub fn to_c(&self) -> Option<String> {
        Some(match self {
            Self::Number(number) => format!("(__int128){number}"),
            Self::Name(name) => format!("(__int128){name}"),
            Self::Unary(operator @ ("-" | "!"), term) => format!("({operator}{})", term.to_c()?),
            Self::Binary(left, "==>", right) => format!("(!{} || {})", left.to_c()?, right.to_c()?),
            Self::Binary(_, "<==>" | "^^", _) => return None,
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

    pub fn conjuncts(&self) -> Vec<&Self> {
        match self {
            Self::Binary(left, "&&", right) => [left.conjuncts(), right.conjuncts()].concat(),
            _ => vec![self],
        }
    }

    /// Whether `test` holds of the term or of one inside it.
    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        let inside = |term: &Self| term.any(test);
        test(self)
            || match self {
                Self::Number(_) | Self::Name(_) | Self::Interval(None) => false,
                Self::Unary(_, term)
                | Self::Cast(_, term)
                | Self::At(term, _)
                | Self::Forall(_, term)
                | Self::Exists(_, term)
                | Self::Field(term, _) => inside(term),
                Self::Binary(left, _, right)
                | Self::Let(_, left, right)
                | Self::Index(left, right) => inside(left) || inside(right),
                Self::Chain(first, links) => {
                    inside(first) || links.iter().any(|(_, term)| inside(term))
                }
                Self::Conditional(parts) => parts.iter().any(inside),
                Self::Apply(_, _, arguments) => arguments.iter().any(inside),
                Self::Pointees(_, pointer) => pointer.as_deref().is_some_and(inside),
                Self::Interval(Some(bounds)) => inside(&bounds.0) || inside(&bounds.1),
            }
    }
}

/// Longer ones come first, so that `==>` is not read as `==`.
const SYMBOLS: [&str; 37] = [
    "<==>", "==>", "==", "!=", "<=", ">=", "<<", ">>", "&&", "||", "^^", "->", "..", "<", ">", "+",
    "-", "*", "/", "%", "!", "~", "&", "|", "^", ".", ",", ";", "?", ":", "=", "(", ")", "[", "]",
    "{", "}",
];

/// The binary operators, from the loosest to the tightest.
const LEVELS: [&[&str]; 12] = [
    &["<==>"],
    &["==>"],
    &["||"],
    &["^^"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!=", "<=", ">=", "<", ">"],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

type Parsed<T = Term> = Result<T, String>;

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn term(&mut self) -> Parsed {
        let condition = self.binary(0)?;
        if self.take(&["?"]).is_none() {
            return Ok(condition);
        }
        let first = self.term()?;
        self.expect(":")?;
        Ok(Term::Conditional([condition, first, self.term()?].into()))
    }

    fn binary(&mut self, level: usize) -> Parsed {
        let Some(operators) = LEVELS.get(level) else {
            return self.unary();
        };
        let mut left = self.binary(level + 1)?;
        let mut links = Vec::new();
        while let Some(operator) = self.take(operators) {
            let right = self.binary(level + usize::from(operator != "==>"))?;
            if operators.contains(&"==") {
                links.push((operator, right));
            } else {
                left = Term::Binary(left.into(), operator, right.into());
            }
        }
        let has = |signs: &[&str]| links.iter().any(|(sign, _)| signs.contains(sign));
        if links.len() > 1 && (has(&["!="]) || has(&["<", "<="]) && has(&[">", ">="])) {
            return Err("ACSL allows no such chain of comparisons".to_owned());
        }
        Ok(if links.is_empty() {
            left
        } else {
            Term::Chain(left.into(), links)
        })
    }

    fn unary(&mut self) -> Parsed {
        if let Some(operator) = self.take(&["-", "!", "~", "*", "&"]) {
            return Ok(Term::Unary(operator, self.unary()?.into()));
        }
        if let Some((name, rest)) = self.rest.split_once(')')
            && let Some(name) = name.trim_start().strip_prefix('(')
            && (name == "integer" || Type::named(name).is_some())
        {
            self.rest = rest;
            return Ok(Term::Cast(Type::named(name), self.unary()?.into()));
        }
        let mut term = self.primary()?;
        loop {
            term = match self.take(&[".", "->", "["]) {
                Some(".") => Term::Field(term.into(), self.word().to_owned()),
                Some("->") => Term::Field(Term::Unary("*", term.into()).into(), self.word().into()),
                Some(_) => Term::Index(term.into(), self.term_or_interval("]")?.into()),
                None => return Ok(term),
            };
        }
    }

    fn term_or_interval(&mut self, closing: &str) -> Parsed {
        let mut term = Term::Interval(None);
        if self.take(&[".."]).is_none() {
            term = self.term()?;
            if self.take(&[".."]).is_some() {
                term = Term::Interval(Some((term, self.term()?).into()));
            }
        }
        self.expect(closing).map(|()| term)
    }

    fn primary(&mut self) -> Parsed {
        if self.take(&["("]).is_some() {
            return self.term_or_interval(")");
        }
        if self.take(&["{"]).is_some() {
            return self.pointees();
        }
        if let Some(rest) = self.rest.trim_start().strip_prefix('\'') {
            return self.character(rest);
        }
        match self.word() {
            "\\true" => Ok(Term::Number(1.into())),
            "\\false" => Ok(Term::Number(0.into())),
            "\\forall" => Ok(Term::Forall(self.binders()?, self.term()?.into())),
            "\\exists" => Ok(Term::Exists(self.binders()?, self.term()?.into())),
            "\\let" => {
                let name = self.word().to_owned();
                self.expect("=")?;
                let value = self.term()?;
                self.expect(";")?;
                Ok(Term::Let(name, value.into(), self.term()?.into()))
            }
            "\\old" => Ok(Term::At(self.primary()?.into(), "Old".to_owned())),
            "\\at" => {
                self.expect("(")?;
                let term = self.term()?;
                self.expect(",")?;
                let label = self.word().to_owned();
                self.expect(")").map(|()| Term::At(term.into(), label))
            }
            word if word.starts_with(|c: char| !c.is_ascii_digit()) => self.application(word),
            word => {
                let (digits, radix) = word.strip_prefix("0x").map_or((word, 10), |hex| (hex, 16));
                let number = BigInt::parse_bytes(digits.as_bytes(), radix);
                (number.map(Term::Number)).ok_or(format!("unexpected `{word}{}`", self.rest))
            }
        }
    }

    fn pointees(&mut self) -> Parsed {
        self.expect("*")?;
        let name = self.word();
        self.expect("|")?;
        let declaration = self.rest.split_once(&format!("*{name}"));
        let (written, rest) = declaration.ok_or("the bound pointer is not declared")?;
        self.rest = rest;
        let ty = Type::named(&written.replace("void", "char"));
        let ty = ty.ok_or(format!("unknown type `{written}`"))?;
        let mut pointer = None;
        if self.take(&[";"]).is_some() {
            let rest = self.rest.trim_start();
            let same_block = rest.strip_prefix(&format!("\\base_addr({name}) == \\base_addr"));
            self.rest = same_block.ok_or("the set has an unknown condition")?;
            pointer = Some(self.primary()?.into());
        }
        self.expect("}").map(|()| Term::Pointees(ty, pointer))
    }

    fn character(&mut self, after_quote: &'a str) -> Parsed {
        let (text, rest) = after_quote.split_once('\'').ok_or("an open quote")?;
        self.rest = rest;
        match text.as_bytes() {
            b"\\0" => Ok(Term::Number(0.into())),
            b"\\t" => Ok(Term::Number(9.into())),
            b"\\n" => Ok(Term::Number(10.into())),
            &[byte] => Ok(Term::Number(byte.into())),
            _ => Err(format!("unknown character '{text}'")),
        }
    }

    fn application(&mut self, name: &str) -> Parsed {
        let labels = self.labels()?;
        let mut arguments = Vec::new();
        if self.take(&["("]).is_some() {
            arguments = self.list(Self::term)?;
            self.expect(")")?;
        } else if labels.is_empty() {
            return Ok(Term::Name(name.to_owned()));
        }
        Ok(Term::Apply(name.to_owned(), labels, arguments))
    }

    fn labels(&mut self) -> Parsed<Vec<String>> {
        if self.take(&["{"]).is_none() {
            return Ok(Vec::new());
        }
        let labels = self.list(Self::declared_name)?;
        self.expect("}").map(|()| labels)
    }

    fn binders(&mut self) -> Parsed<Vec<String>> {
        if !matches!(self.word(), "integer" | "int") {
            return Err("only integers can be enumerated".to_owned());
        }
        let names = self.list(Self::declared_name)?;
        self.expect(";").map(|()| names)
    }

    /// The last word of a declaration such as `const int *a`.
    fn declared_name(&mut self) -> Parsed<String> {
        let mut name = None;
        loop {
            while self.take(&["*"]).is_some() {}
            match self.word() {
                "" => return name.ok_or(format!("a name is expected before `{}`", self.rest)),
                word => name = Some(word.to_owned()),
            }
        }
    }

    fn list<T>(&mut self, element: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut elements = vec![element(self)?];
        while self.take(&[","]).is_some() {
            elements.push(element(self)?);
        }
        Ok(elements)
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
        if !wanted.iter().any(|symbol| text.starts_with(symbol)) {
            return None;
        }
        let symbol = SYMBOLS
            .into_iter()
            .find(|symbol| text.starts_with(symbol))?;
        wanted.contains(&symbol).then(|| {
            self.rest = &text[symbol.len()..];
            symbol
        })
    }

    fn expect(&mut self, symbol: &str) -> Parsed<()> {
        let found = self.take(&[symbol]).map(drop);
        found.ok_or_else(|| format!("`{symbol}` expected before `{}`", self.rest))
    }

    fn finish<T>(self, result: T) -> Parsed<T> {
        match self.rest.trim() {
            "" => Ok(result),
            rest => Err(format!("unexpected `{rest}`")),
        }
    }
}
