//! What operators apply to: constants, names, applications, and terms in brackets.

use super::{Parsed, Parser};
use crate::acsl::ast::{Application, Designator, Name, Term};
use crate::acsl::lexer::{Kind, character_value, integer_value};

impl Parser<'_> {
    pub(super) fn operand(&mut self) -> Parsed<Term> {
        let text = self.peek();
        let constant = match self.tokens.get(self.at).map(|token| token.kind) {
            Some(Kind::Word | Kind::Unexpandable) => return self.named_operand(),
            Some(Kind::Number) => self.number(text)?,
            Some(Kind::Character) => match character_value(text) {
                Some(value) => Term::Character(value as u8),
                None => Term::Literal(text.into()),
            },
            Some(Kind::String) => {
                let mut joined = text.to_owned();
                while (self.tokens.get(self.at + 1)).is_some_and(|it| it.kind == Kind::String) {
                    self.at += 1;
                    joined.push_str(self.peek());
                }
                Term::Literal(joined.into())
            }
            _ => return self.bracketed_operand(),
        };
        self.at += 1;
        Ok(constant)
    }

    fn number(&self, text: &str) -> Parsed<Term> {
        if let Some(value) = integer_value(text) {
            return Ok(Term::Integer(value));
        }
        let is_hexadecimal = text.starts_with("0x") || text.starts_with("0X");
        let exponent = if is_hexadecimal {
            ['p', 'P']
        } else {
            ['e', 'E']
        };
        if text.contains('.') || text.contains(exponent) {
            return Ok(Term::Literal(text.into()));
        }
        Err(self.expected("a well-formed number of at most 127 bits"))
    }

    fn named_operand(&mut self) -> Parsed<Term> {
        let name = self.name()?;
        match &*name {
            "\\old" | "\\at" => {
                self.expect("(")?;
                let term = self.term_or_range()?;
                let mut label = "Old".into();
                if &*name == "\\at" {
                    self.expect(",")?;
                    label = self.name()?;
                }
                self.expect(")")?;
                return Ok(Term::At(term.into(), label));
            }
            "sizeof" if self.peek() == "(" && self.starts_type(1) => {
                return Ok(Term::SizeOfType(self.type_in_parentheses()?.into()));
            }
            "sizeof" => return Ok(Term::SizeOf(self.term_in_parentheses()?.into())),
            "\\type" => return Ok(Term::TypeTag(self.type_in_parentheses()?.into())),
            _ => {}
        }
        if !matches!(self.peek(), "{" | "(") {
            return Ok(Term::Name(name));
        }
        let labels = self.labels()?;
        let mut arguments = Vec::new();
        if self.eat("(") {
            arguments = self.list_until(")", Self::term_or_range)?;
        }
        Ok(Term::Apply(Box::new(Application {
            name,
            labels,
            arguments,
        })))
    }

    /// `{K, L}`, if that is at the cursor.
    pub(super) fn labels(&mut self) -> Parsed<Vec<Name>> {
        if self.peek() == "{" && matches!(self.ahead(2), "," | "}") {
            self.at += 1;
            return self.list_until("}", Self::name);
        }
        Ok(Vec::new())
    }

    fn term_in_parentheses(&mut self) -> Parsed<Term> {
        self.expect("(")?;
        let term = self.term_or_range()?;
        self.expect(")")?;
        Ok(term)
    }

    fn bracketed_operand(&mut self) -> Parsed<Term> {
        if self.peek() == "(" {
            self.term_in_parentheses()
        } else if self.eat("[|") {
            Ok(Term::List(self.list_until("|]", Self::term)?))
        } else if self.eat("{") {
            let term = self.inside_braces()?;
            self.expect("}")?;
            Ok(term)
        } else {
            Err(self.expected("a term"))
        }
    }

    fn inside_braces(&mut self) -> Parsed<Term> {
        match self.peek() {
            "}" => return Ok(Term::Set(Vec::new())),
            "." | "[" => return Ok(Term::Update(None, self.changes()?)),
            // In `{ a \with .f = { \with .g = 1 } }`, the inner whole is implied.
            "\\with" => {
                self.at += 1;
                return Ok(Term::Update(None, self.changes()?));
            }
            _ => {}
        }
        let first = self.term()?;
        if self.eat("\\with") {
            return Ok(Term::Update(Some(first.into()), self.changes()?));
        }
        if self.eat("|") {
            let (variables, mut condition) = (self.binders()?, None);
            if self.eat(";") {
                condition = Some(self.term()?.into());
            }
            return Ok(Term::Comprehension(first.into(), variables, condition));
        }
        let mut elements = vec![first];
        while self.eat(",") {
            elements.push(self.term()?);
        }
        Ok(Term::Set(elements))
    }

    /// `.f = a, [i].g = b`.
    fn changes(&mut self) -> Parsed<Vec<(Vec<Designator>, Term)>> {
        self.list(|this| {
            let mut path = Vec::new();
            while path.is_empty() || !this.eat("=") {
                if this.eat(".") {
                    path.push(Designator::Member(this.name()?));
                } else {
                    this.expect("[")?;
                    path.push(Designator::Index(this.term_or_range()?));
                    this.expect("]")?;
                }
            }
            Ok((path, this.term()?))
        })
    }
}
