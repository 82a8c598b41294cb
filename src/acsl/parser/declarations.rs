//! Declarations of the logic: functions, predicates, types, axioms and lemmas.

use super::{Parsed, Parser};
use crate::acsl::ast::{
    Body, Declaration, DeclarationKind, Function, Name, Property, Term, Type, TypeDefinition, Usage,
};

#[rustfmt::skip]
pub(super) const KEYWORDS: [&str; 10] = [
    "predicate", "logic", "inductive", "lemma", "axiom", "axiomatic", "type", "global", "model",
    "volatile",
];

impl Parser<'_> {
    pub(super) fn declarations(&mut self) -> Vec<Declaration> {
        let (mut declarations, mut axiomatic) = (Vec::new(), None);
        while !self.is_at_end() {
            let (start, offset) = (self.at, self.offset());
            let opens_block = self.peek() == "axiomatic" && self.is_word(1) && self.ahead(2) == "{";
            if opens_block && axiomatic.is_none() {
                axiomatic = Some(offset);
                self.at += 3;
                continue;
            }
            if axiomatic.is_some() && self.eat("}") {
                axiomatic = None;
                continue;
            }
            let mut name = Name::default();
            (self.deepest, self.has_half_bracket) = (0, false);
            let kind = self.declaration(&mut name).unwrap_or_else(|problem| {
                self.at = start;
                self.skip_statement();
                self.at = self.at.max(start + 1);
                DeclarationKind::Unknown(*problem)
            });
            declarations.push(Declaration {
                name,
                kind,
                offset,
                axiomatic,
            });
        }
        if axiomatic.is_some() {
            declarations.push(Declaration {
                name: Name::default(),
                kind: DeclarationKind::Unknown(*self.expected("`}`")),
                offset: self.offset(),
                axiomatic,
            });
        }
        declarations
    }

    /// Sets `name` as soon as it is known, so that it outlasts an error.
    fn declaration(&mut self, name: &mut Name) -> Parsed<DeclarationKind> {
        let usage = self.usage();
        let keyword = self.peek();
        if !KEYWORDS.contains(&keyword) || keyword == "axiomatic" {
            return Err(self.expected("the keyword of a declaration"));
        }
        self.at += 1;
        let mut result = None;
        match keyword {
            "logic" => result = Some(self.result_type()?),
            "global" | "type" if self.eat("invariant") => return self.data_invariant(),
            "global" => return Err(self.expected("`invariant`")),
            "model" => return self.model_field(),
            "volatile" => return self.volatile_accessors(),
            _ => {}
        }
        *name = self.name()?;
        Ok(match keyword {
            "axiom" if usage == Usage::Both => DeclarationKind::Axiom(self.property()?),
            "lemma" => DeclarationKind::Lemma(self.property()?, usage),
            "type" => DeclarationKind::Type(self.type_definition()?),
            _ => DeclarationKind::Function(self.function(result, keyword == "inductive")?),
        })
    }

    fn function(&mut self, result: Option<Type>, is_inductive: bool) -> Parsed<Function> {
        let (labels, type_parameters) = (self.labels()?, self.type_parameters()?);
        let mut parameters = Vec::new();
        if self.eat("(") {
            parameters = self.binders()?;
            self.expect(")")?;
        }
        let body = if is_inductive {
            Body::Inductive(self.cases()?)
        } else if self.eat("=") {
            Body::Term(self.term_statement())
        } else if self.eat("reads") {
            Body::Abstract(Some(self.terms_statement(Self::locations)))
        } else {
            self.expect(";")?;
            Body::Abstract(None)
        };
        Ok(Function {
            labels,
            type_parameters,
            parameters,
            result,
            body,
        })
    }

    fn cases(&mut self) -> Parsed<Vec<(Name, Property)>> {
        self.expect("{")?;
        let mut cases = Vec::new();
        while !self.eat("}") {
            self.expect("case")?;
            cases.push((self.name()?, self.property()?));
        }
        Ok(cases)
    }

    /// What follows the name of an axiom, a lemma or a case.
    fn property(&mut self) -> Parsed<Property> {
        let (labels, type_parameters) = (self.labels()?, self.type_parameters()?);
        self.expect(":")?;
        Ok(Property {
            labels,
            type_parameters,
            term: self.term_statement(),
        })
    }

    fn type_definition(&mut self) -> Parsed<TypeDefinition> {
        self.type_parameters()?;
        let mut definition = TypeDefinition::Abstract;
        if self.eat("=") {
            let is_sum =
                self.eat("|") || !self.starts_type(0) && matches!(self.ahead(1), "|" | "(");
            definition = if is_sum {
                TypeDefinition::Sum(self.constructors()?)
            } else {
                TypeDefinition::Synonym(self.type_name()?)
            };
        }
        self.expect(";")?;
        Ok(definition)
    }

    fn constructors(&mut self) -> Parsed<Vec<(Name, Vec<Type>)>> {
        let mut constructors = Vec::new();
        while constructors.is_empty() || self.eat("|") {
            let (name, mut arguments) = (self.name()?, Vec::new());
            if self.eat("(") {
                arguments = self.list_until(")", Self::type_name)?;
            }
            constructors.push((name, arguments));
        }
        Ok(constructors)
    }

    /// `name: predicate;` for a global invariant, and `name(type x) = predicate;` for a type's.
    fn data_invariant(&mut self) -> Parsed<DeclarationKind> {
        self.name()?;
        if self.eat("(") {
            self.binders()?;
            self.expect(")")?;
            self.expect("=")?;
        } else {
            self.labels()?;
            self.expect(":")?;
        }
        Ok(DeclarationKind::Other(vec![self.term_statement()]))
    }

    /// `struct s { integer size; };`, in which each `;` is optional.
    fn model_field(&mut self) -> Parsed<DeclarationKind> {
        self.type_name()?;
        self.expect("{")?;
        self.binders()?;
        self.eat(";");
        self.expect("}")?;
        self.eat(";");
        Ok(DeclarationKind::Other(Vec::new()))
    }

    /// `locations reads getter writes setter;`.
    fn volatile_accessors(&mut self) -> Parsed<DeclarationKind> {
        let mut terms = self.locations()?;
        while self.eat("reads") || self.eat("writes") {
            terms.push(Term::Name(self.name()?));
        }
        self.expect(";")?;
        Ok(DeclarationKind::Other(terms))
    }
}
