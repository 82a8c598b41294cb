//! Operators, with the precedence that Frama-C gives them.

use super::{Parsed, Parser};
use crate::acsl::ast::{Binary, Binder, Comparison, Term, Unary};
use crate::acsl::lexer::Kind;

#[derive(Clone, Copy)]
enum Infix {
    Conditional,
    All,
    Any,
    Left(Binary),
    Right(Binary),
    Compare(Comparison),
}

/// An operator and its precedence. A higher one binds tighter.
fn infix(symbol: &str) -> Option<(u8, Infix)> {
    Some(match symbol {
        "?" => (0, Infix::Conditional),
        "<==>" => (1, Infix::Left(Binary::Equivalent)),
        "==>" => (2, Infix::Right(Binary::Implies)),
        "||" => (3, Infix::Any),
        "^^" => (4, Infix::Left(Binary::Xor)),
        "&&" => (5, Infix::All),
        "<-->" => (6, Infix::Left(Binary::BitEquivalent)),
        "-->" => (7, Infix::Right(Binary::BitImplies)),
        "|" => (8, Infix::Left(Binary::BitOr)),
        "^" => (9, Infix::Left(Binary::BitXor)),
        "&" => (10, Infix::Left(Binary::BitAnd)),
        "\\in" => (11, Infix::Left(Binary::In)),
        "==" => (12, Infix::Compare(Comparison::Equal)),
        "!=" => (12, Infix::Compare(Comparison::NotEqual)),
        "<" => (12, Infix::Compare(Comparison::Less)),
        "<=" => (12, Infix::Compare(Comparison::AtMost)),
        ">" => (12, Infix::Compare(Comparison::Greater)),
        ">=" => (12, Infix::Compare(Comparison::AtLeast)),
        "*^" => (13, Infix::Left(Binary::Repeat)),
        "<<" => (14, Infix::Left(Binary::ShiftLeft)),
        ">>" => (14, Infix::Left(Binary::ShiftRight)),
        "+" => (15, Infix::Left(Binary::Add)),
        "-" => (15, Infix::Left(Binary::Subtract)),
        "*" => (16, Infix::Left(Binary::Multiply)),
        "/" => (16, Infix::Left(Binary::Divide)),
        "%" => (16, Infix::Left(Binary::Remainder)),
        _ => return None,
    })
}

impl Parser<'_> {
    /// A whole term or predicate: a clause's body, or what stands in brackets.
    pub(super) fn term(&mut self) -> Parsed<Term> {
        let outer = std::mem::replace(&mut self.in_first_branch, false);
        let term = self.binary(0);
        self.in_first_branch = outer;
        term
    }

    /// A term, or a range of which either end may be missing.
    pub(super) fn term_or_range(&mut self) -> Parsed<Term> {
        let mut low = None;
        if !self.eat("..") {
            let term = self.term()?;
            if !self.eat("..") {
                return Ok(term);
            }
            low = Some(term.into());
        }
        let high = match self.peek() {
            ")" | "]" => None,
            _ => Some(self.term()?.into()),
        };
        Ok(Term::Range(low, high))
    }

    fn binary(&mut self, weakest: u8) -> Parsed<Term> {
        self.nested(|this| {
            let mut left = this.unary()?;
            while let Some((level, operator)) = infix(this.peek())
                && level >= weakest
                && !this.starts_comprehension()
            {
                this.sink()?;
                left = this.operation(left, level, operator)?;
            }
            Ok(left)
        })
    }

    /// Reads the operator at the cursor and what is to its right.
    fn operation(&mut self, left: Term, level: u8, operator: Infix) -> Parsed<Term> {
        let symbol = self.peek();
        Ok(match operator {
            Infix::Conditional => {
                self.at += 1;
                let outer = std::mem::replace(&mut self.in_first_branch, true);
                let first = self.binary(0)?;
                self.in_first_branch = outer;
                self.expect(":")?;
                Term::Conditional([left, first, self.binary(0)?].into())
            }
            Infix::All | Infix::Any => {
                let mut parts = vec![left];
                while self.eat(symbol) {
                    parts.push(self.binary(level + 1)?);
                }
                match operator {
                    Infix::All => Term::All(parts),
                    _ => Term::Any(parts),
                }
            }
            Infix::Left(binary) | Infix::Right(binary) => {
                self.at += 1;
                let weakest = level + u8::from(matches!(operator, Infix::Left(_)));
                Term::Binary(binary, left.into(), self.binary(weakest)?.into())
            }
            Infix::Compare(_) => {
                let mut links = Vec::new();
                while let Some((_, Infix::Compare(comparison))) = infix(self.peek()) {
                    self.at += 1;
                    links.push((comparison, self.binary(level + 1)?));
                }
                Term::Chain(left.into(), links)
            }
        })
    }

    /// Whether the cursor is at the bar of `{ k | integer k; 0 <= k }`.
    pub(super) fn starts_comprehension(&self) -> bool {
        self.peek() == "|" && self.starts_type(1)
    }

    fn unary(&mut self) -> Parsed<Term> {
        let operator = match self.peek() {
            "-" => Unary::Minus,
            "+" => Unary::Plus,
            "!" => Unary::Not,
            "~" => Unary::Complement,
            "*" => Unary::Dereference,
            "&" => Unary::Address,
            "\\forall" => return self.binding(Binder::Forall),
            "\\exists" => return self.binding(Binder::Exists),
            "\\lambda" => return self.binding(Binder::Lambda),
            "\\let" => return self.local_definition(),
            "(" if self.starts_cast() => return self.cast(),
            _ if self.starts_with_name() => {
                // Like a binder, a name reaches as far to the right as it can.
                while self.starts_with_name() {
                    self.at += 2;
                }
                return self.binary(0);
            }
            _ => return self.postfix(),
        };
        self.at += 1;
        Ok(Term::Unary(operator, self.nested(Self::unary)?.into()))
    }

    fn starts_with_name(&self) -> bool {
        self.ahead(1) == ":"
            && !self.in_first_branch
            && (self.is_word(0) || self.tokens[self.at].kind == Kind::String)
    }

    fn binding(&mut self, binder: Binder) -> Parsed<Term> {
        self.at += 1;
        let variables = self.binders()?;
        self.expect(";")?;
        Ok(Term::Bind(binder, variables, self.binary(0)?.into()))
    }

    fn local_definition(&mut self) -> Parsed<Term> {
        self.at += 1;
        let name = self.name()?;
        self.expect("=")?;
        let value = self.term()?;
        self.expect(";")?;
        Ok(Term::Let(name, value.into(), self.binary(0)?.into()))
    }

    /// A name in parentheses is also a type if an operand follows, whatever C declares.
    fn starts_cast(&self) -> bool {
        let operand_follows = match self.tokens.get(self.at + 3) {
            Some(token) if token.kind == Kind::Symbol => {
                matches!(&*token.text, "(" | "!" | "~" | "{")
            }
            Some(_) => !self.ends_term(3),
            None => false,
        };
        self.starts_type(1) || (self.is_word(1) && self.ahead(2) == ")" && operand_follows)
    }

    /// Whether a word is one that can follow a term in a clause.
    pub(super) fn ends_term(&self, distance: usize) -> bool {
        matches!(
            self.ahead(distance),
            "for" | "reads" | "writes" | "\\in" | "\\from" | "\\with"
        )
    }

    fn cast(&mut self) -> Parsed<Term> {
        let ty = self.type_in_parentheses()?;
        Ok(Term::Cast(ty.into(), self.nested(Self::unary)?.into()))
    }

    fn postfix(&mut self) -> Parsed<Term> {
        let mut term = self.operand()?;
        while let symbol @ ("[" | "." | "->") = self.peek() {
            self.sink()?;
            self.at += 1;
            if symbol == "[" {
                term = Term::Index(term.into(), self.term_or_range()?.into());
                self.expect("]")?;
                continue;
            }
            if symbol == "->" {
                self.sink()?;
                term = Term::Unary(Unary::Dereference, term.into());
            }
            term = Term::Member(term.into(), self.name()?);
        }
        Ok(term)
    }
}
