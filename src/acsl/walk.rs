//! Walks over syntax trees: the terms of a clause or a declaration, and the names in them.

use super::ast::{
    Body, Clause, ClauseKind, Content, Declaration, DeclarationKind, Designator, Parameter,
    Problem, Term, Type, TypeDefinition,
};

impl Term {
    /// Visits the term and all terms inside it, each before its operands.
    pub fn walk<'t>(&'t self, visit: &mut dyn FnMut(&'t Self)) {
        visit(self);
        let mut each = |terms: &mut dyn Iterator<Item = &'t Self>| {
            for term in terms {
                term.walk(visit);
            }
        };
        match self {
            Self::Integer(_)
            | Self::Character(_)
            | Self::Literal(_)
            | Self::Name(_)
            | Self::SizeOfType(_)
            | Self::TypeTag(_)
            | Self::Opaque(_) => {}
            Self::Unary(_, inner)
            | Self::Member(inner, _)
            | Self::At(inner, _)
            | Self::Cast(_, inner)
            | Self::SizeOf(inner)
            | Self::Bind(_, _, inner) => inner.walk(visit),
            Self::Binary(_, a, b) | Self::Index(a, b) | Self::Let(_, a, b) => {
                each(&mut [&**a, b].into_iter());
            }
            Self::All(parts) | Self::Any(parts) | Self::Set(parts) | Self::List(parts) => {
                each(&mut parts.iter());
            }
            Self::Apply(application) => each(&mut application.arguments.iter()),
            Self::Conditional(parts) => each(&mut parts.iter()),
            Self::Chain(first, links) => {
                each(&mut std::iter::once(&**first).chain(links.iter().map(|link| &link.1)));
            }
            Self::Range(low, high) => each(&mut low.as_deref().into_iter().chain(high.as_deref())),
            Self::Comprehension(element, _, condition) => {
                each(&mut std::iter::once(&**element).chain(condition.as_deref()));
            }
            Self::Update(whole, changes) => {
                each(&mut whole.as_deref().into_iter());
                for (path, value) in changes {
                    let indices = path.iter().filter_map(|step| match step {
                        Designator::Index(index) => Some(index),
                        Designator::Member(_) => None,
                    });
                    each(&mut indices.chain([value]));
                }
            }
        }
    }

    /// Visits the name of each variable, function, tag and type, be it bound or free.
    pub fn names<'t>(&'t self, visit: &mut dyn FnMut(&'t str)) {
        self.walk(&mut |term| match term {
            Self::Name(name) => visit(name),
            Self::Apply(application) => visit(&application.name),
            Self::Cast(ty, _) | Self::SizeOfType(ty) | Self::TypeTag(ty) => ty.names(visit),
            Self::Bind(_, bound, _) | Self::Comprehension(_, bound, _) => type_names(bound, visit),
            _ => {}
        });
    }

    pub fn problem(&self) -> Option<&Problem> {
        match self {
            Self::Opaque(problem) => Some(problem),
            _ => None,
        }
    }
}

impl Type {
    pub fn names<'t>(&'t self, visit: &mut dyn FnMut(&'t str)) {
        match self {
            Self::Tagged(name) => visit(name),
            Self::Named(name, arguments) => {
                visit(name);
                arguments.iter().for_each(|ty| ty.names(visit));
            }
            Self::Pointer(inner) | Self::Array(inner, None) => inner.names(visit),
            Self::Array(element, Some(length)) => {
                element.names(visit);
                length.names(visit);
            }
            Self::Function(result, parameters) => {
                result.names(visit);
                parameters.iter().for_each(|ty| ty.names(visit));
            }
            _ => {}
        }
    }
}

fn type_names<'t>(parameters: &'t [Parameter], visit: &mut dyn FnMut(&'t str)) {
    for parameter in parameters {
        parameter.ty.names(visit);
    }
}

impl Content {
    /// Why some clauses or declarations do not parse, one reason for each.
    pub fn problems(&self) -> Vec<&Problem> {
        match self {
            Self::Clauses(all) => all.iter().filter_map(Clause::problem).collect(),
            Self::Declarations(all) => all.iter().filter_map(Declaration::problem).collect(),
            Self::Ghost(code) => code.as_ref().err().into_iter().collect(),
        }
    }
}

impl Clause {
    pub fn terms(&self) -> &[Term] {
        match &self.kind {
            ClauseKind::Requires(term)
            | ClauseKind::Assumes(term)
            | ClauseKind::Ensures(term)
            | ClauseKind::Assert(term)
            | ClauseKind::LoopInvariant(term)
            | ClauseKind::LoopVariant(term, _) => std::slice::from_ref(term),
            ClauseKind::Assigns(terms)
            | ClauseKind::Allocation(terms)
            | ClauseKind::LoopAssigns(terms)
            | ClauseKind::Calls(terms)
            | ClauseKind::Other(_, terms) => terms,
            ClauseKind::Unknown(_) => &[],
        }
    }

    /// Why the clause does not parse, if it does not.
    pub fn problem(&self) -> Option<&Problem> {
        match &self.kind {
            ClauseKind::Unknown(problem) => Some(problem),
            _ => self.terms().iter().find_map(Term::problem),
        }
    }
}

impl Declaration {
    pub fn terms(&self) -> Vec<&Term> {
        match &self.kind {
            DeclarationKind::Function(function) => match &function.body {
                Body::Term(term) => vec![term],
                Body::Abstract(reads) => reads.iter().flatten().collect(),
                Body::Inductive(cases) => cases.iter().map(|case| &case.1.term).collect(),
            },
            DeclarationKind::Axiom(property) | DeclarationKind::Lemma(property, _) => {
                vec![&property.term]
            }
            DeclarationKind::Other(terms) => terms.iter().collect(),
            DeclarationKind::Type(_) | DeclarationKind::Unknown(_) => Vec::new(),
        }
    }

    /// Visits the names that the declaration uses.
    pub fn names<'t>(&'t self, visit: &mut dyn FnMut(&'t str)) {
        match &self.kind {
            DeclarationKind::Function(function) => {
                type_names(&function.parameters, visit);
                function.result.iter().for_each(|ty| ty.names(visit));
            }
            DeclarationKind::Type(TypeDefinition::Synonym(ty)) => ty.names(visit),
            _ => {}
        }
        for term in self.terms() {
            term.names(visit);
        }
    }

    /// Why the declaration does not parse, if it does not.
    pub fn problem(&self) -> Option<&Problem> {
        match &self.kind {
            DeclarationKind::Unknown(problem) => Some(problem),
            _ => self.terms().into_iter().find_map(Term::problem),
        }
    }
}
