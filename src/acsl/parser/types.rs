//! Types of C and of the logic, and the variables declared with them.

use super::{Parsed, Parser};
use crate::acsl::ast::{Name, Parameter, Sign, Term, Type, Width};

const QUALIFIERS: [&str; 3] = ["const", "volatile", "\\ghost"];

#[rustfmt::skip]
const TYPE_WORDS: [&str; 16] = [
    "void", "_Bool", "char", "short", "int", "long", "signed", "unsigned", "float", "double",
    "struct", "union", "enum", "integer", "real", "boolean",
];

/// What a declarator does to the type before it.
enum Derivation {
    Pointer,
    Array(Option<Box<Term>>),
    Function(Vec<Type>),
}

impl Parser<'_> {
    /// Whether a type starts so far ahead, where a term could too.
    pub(super) fn starts_type(&self, distance: usize) -> bool {
        if !self.is_word(distance) {
            return false;
        }
        let word = self.ahead(distance);
        if TYPE_WORDS.contains(&word) || QUALIFIERS.contains(&word) || word == "\\list" {
            return true;
        }
        if word.starts_with('\\') {
            return false;
        }
        // No term is a name before another name, or before stars and a closing parenthesis.
        let mut after = distance + 1;
        while self.ahead(after) == "*" {
            after += 1;
        }
        let is_surely_type = if after == distance + 1 {
            self.is_word(after) && !self.ends_term(after)
        } else {
            self.ahead(after) == ")"
        };
        is_surely_type || (self.is_type_name)(word)
    }

    pub(super) fn type_in_parentheses(&mut self) -> Parsed<Type> {
        self.expect("(")?;
        let ty = self.type_name()?;
        self.expect(")")?;
        Ok(ty)
    }

    /// A type without a variable, or with one that does not matter.
    pub(super) fn type_name(&mut self) -> Parsed<Type> {
        let base = self.specifiers()?;
        Ok(self.declarator(base)?.1)
    }

    /// The type before the name of a logic function: `char *`, `int[4]`.
    pub(super) fn result_type(&mut self) -> Parsed<Type> {
        let base = self.specifiers()?;
        self.nested(|this| {
            let mut derivations = this.stars()?;
            while this.peek() == "[" {
                derivations.push(this.suffix()?);
            }
            Ok(derived(base, derivations))
        })
    }

    /// `int *a, v, integer from, to`: a type holds until the next one is written.
    pub(super) fn binders(&mut self) -> Parsed<Vec<Parameter>> {
        let mut base = None;
        self.list(|this| {
            let has_type =
                this.is_word(0) && (this.is_word(1) || matches!(this.ahead(1), "*" | "<" | "("));
            let base = match &base {
                Some(base) if !has_type => base,
                _ => base.insert(this.specifiers()?),
            };
            match this.declarator(base.clone())? {
                (Some(name), ty) => Ok(Parameter { name, ty }),
                (None, _) => Err(this.expected("the name of a variable")),
            }
        })
    }

    /// `<A, B>`, if that is at the cursor.
    pub(super) fn type_parameters(&mut self) -> Parsed<Vec<Name>> {
        if self.eat("<") {
            return self.list_until(">", Self::name);
        }
        Ok(Vec::new())
    }

    fn skip_qualifiers(&mut self) {
        while QUALIFIERS.contains(&self.peek()) {
            self.at += 1;
        }
    }

    fn specifiers(&mut self) -> Parsed<Type> {
        self.skip_qualifiers();
        if !self.is_word(0) {
            return Err(self.expected("a type"));
        }
        let word = self.name()?;
        let ty = match &*word {
            "integer" => Type::Integer,
            "real" => Type::Real,
            "boolean" => Type::Boolean,
            "void" => Type::Void,
            "struct" | "union" | "enum" => Type::Tagged(self.name()?),
            _ if TYPE_WORDS.contains(&&*word) => {
                self.at -= 1;
                self.arithmetic_type()
            }
            _ => Type::Named(word, self.nested(Self::type_arguments)?),
        };
        self.skip_qualifiers();
        Ok(ty)
    }

    fn type_arguments(&mut self) -> Parsed<Vec<Type>> {
        if !self.eat("<") {
            return Ok(Vec::new());
        }
        let arguments = self.list(Self::type_name)?;
        if self.peek() == ">>" {
            self.at += usize::from(self.has_half_bracket);
            self.has_half_bracket = !self.has_half_bracket;
        } else {
            self.expect(">")?;
        }
        Ok(arguments)
    }

    fn arithmetic_type(&mut self) -> Type {
        let (mut width, mut sign, mut floating) = (Width::Int, None, None);
        loop {
            self.skip_qualifiers();
            match self.peek() {
                "int" => {}
                "signed" => sign = Some(Sign::Signed),
                "unsigned" => sign = Some(Sign::Unsigned),
                "_Bool" => width = Width::Bool,
                "char" => width = Width::Char,
                "short" => width = Width::Short,
                "long" if width == Width::Long => width = Width::LongLong,
                "long" => width = Width::Long,
                "float" => floating = Some(Type::Float),
                "double" => floating = Some(Type::Double),
                _ => break,
            }
            self.at += 1;
        }
        match floating {
            Some(_) if width == Width::Long => Type::LongDouble,
            Some(ty) => ty,
            None => Type::Machine(width, sign),
        }
    }

    fn declarator(&mut self, base: Type) -> Parsed<(Option<Name>, Type)> {
        let (name, derivations) = self.derivations()?;
        Ok((name, derived(base, derivations)))
    }

    /// Stars apply first, then suffixes from the right, then what is in parentheses.
    fn derivations(&mut self) -> Parsed<(Option<Name>, Vec<Derivation>)> {
        self.nested(|this| {
            let mut derivations = this.stars()?;
            let (mut name, mut inner) = (None, Vec::new());
            if this.is_word(0) {
                name = Some(this.name()?);
            } else if this.peek() == "(" && matches!(this.ahead(1), "*" | "(") {
                this.at += 1;
                (name, inner) = this.derivations()?;
                this.expect(")")?;
            }
            let stars = derivations.len();
            while matches!(this.peek(), "[" | "(") {
                derivations.push(this.suffix()?);
            }
            derivations[stars..].reverse();
            derivations.append(&mut inner);
            Ok((name, derivations))
        })
    }

    fn stars(&mut self) -> Parsed<Vec<Derivation>> {
        let mut stars = Vec::new();
        while self.eat("*") {
            self.sink()?;
            self.skip_qualifiers();
            stars.push(Derivation::Pointer);
        }
        Ok(stars)
    }

    fn suffix(&mut self) -> Parsed<Derivation> {
        self.sink()?;
        if self.eat("(") {
            let parameters = self.list_until(")", Self::type_name)?;
            return Ok(Derivation::Function(parameters));
        }
        self.expect("[")?;
        let length = match self.peek() {
            "]" => None,
            _ => Some(self.term()?.into()),
        };
        self.expect("]")?;
        Ok(Derivation::Array(length))
    }
}

fn derived(base: Type, derivations: Vec<Derivation>) -> Type {
    let apply = |ty: Type, derivation| match derivation {
        Derivation::Pointer => Type::Pointer(ty.into()),
        Derivation::Array(length) => Type::Array(ty.into(), length),
        Derivation::Function(parameters) => Type::Function(ty.into(), parameters),
    };
    derivations.into_iter().fold(base, apply)
}
