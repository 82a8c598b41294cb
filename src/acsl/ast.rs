//! The syntax trees of annotations. Names are not resolved, and terms are not yet typed.

use std::ops::Range;

/// An identifier. One that is built in has its backslash.
pub type Name = Box<str>;

/// Why a clause or a definition could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub message: String,
    /// Where in the annotation's text.
    pub offset: usize,
}

/// What one ACSL comment holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    /// A contract, assertions, or the clauses of a loop.
    Clauses(Vec<Clause>),
    Declarations(Vec<Declaration>),
    Ghost(Result<super::ghost::Code, Problem>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clause {
    pub kind: ClauseKind,
    pub usage: Usage,
    pub applies: Applies,
    /// Where the clause's body is in the annotation's text.
    pub span: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ClauseKind {
    Requires(Term),
    Assumes(Term),
    Ensures(Term),
    /// The locations, less `\nothing` and what follows `\from`.
    Assigns(Vec<Term>),
    /// `allocates` or `frees`, on a function or a loop.
    Allocation(Vec<Term>),
    Assert(Term),
    LoopInvariant(Term),
    LoopAssigns(Vec<Term>),
    /// The measure, and the relation named after `for`.
    LoopVariant(Term, Option<Name>),
    /// The functions that a call through a pointer may reach.
    Calls(Vec<Term>),
    /// A clause that says nothing of the states in which loops run, such as `terminates`, `exits`,
    /// `complete behaviors` or a hint to another plug-in. With its keyword and its terms.
    Other(Name, Vec<Term>),
    /// Text that may stand for any clauses at all.
    Unknown(Problem),
}

/// Whether WP proves a clause, assumes it, or both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Both,
    Check,
    Admit,
}

/// The executions that a clause speaks of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Applies {
    Always,
    /// Those of the behaviour in which it stands.
    InBehavior(Name),
    /// Those of the function's behaviours that are named after `for`.
    ForBehaviors(std::sync::Arc<[Name]>),
    /// It follows text that could not be read, and that may have opened a behaviour.
    Unknown,
}

/// A declaration of the logic. Those inside an `axiomatic` stand in line with the others.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declaration {
    /// Empty if it could not be read.
    pub name: Name,
    pub kind: DeclarationKind,
    /// Where in the annotation's text it starts, and where its `axiomatic` does.
    pub offset: usize,
    pub axiomatic: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DeclarationKind {
    /// A logic function, a constant or a predicate.
    Function(Function),
    Axiom(Property),
    Lemma(Property, Usage),
    Type(TypeDefinition),
    /// A data invariant, a model field or a `volatile` clause, all of which WP ignores.
    Other(Vec<Term>),
    Unknown(Problem),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Function {
    pub labels: Vec<Name>,
    pub type_parameters: Vec<Name>,
    pub parameters: Vec<Parameter>,
    /// `None` for a predicate.
    pub result: Option<Type>,
    pub body: Body,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Body {
    Term(Term),
    /// Only axioms describe it. With the locations of its `reads` clause, if it has one.
    Abstract(Option<Vec<Term>>),
    Inductive(Vec<(Name, Property)>),
}

/// The statement of an axiom, a lemma, or a case of an inductive definition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Property {
    pub labels: Vec<Name>,
    pub type_parameters: Vec<Name>,
    pub term: Term,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TypeDefinition {
    Abstract,
    Synonym(Type),
    /// The constructors, each with the types of its arguments.
    Sum(Vec<(Name, Vec<Type>)>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    pub name: Name,
    pub ty: Type,
}

/// A type, less its qualifiers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Integer,
    Real,
    Boolean,
    Void,
    /// One of C's integer types, and its sign if that is written.
    Machine(Width, Option<Sign>),
    Float,
    Double,
    LongDouble,
    /// The tag of a structure, a union or an enumeration.
    Tagged(Name),
    /// A typedef name, a type variable, or a logic type with its arguments.
    Named(Name, Vec<Type>),
    Pointer(Box<Type>),
    Array(Box<Type>, Option<Box<Term>>),
    Function(Box<Type>, Vec<Type>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    Bool,
    Char,
    Short,
    Int,
    Long,
    LongLong,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Signed,
    Unsigned,
}

/// A term or a predicate, less its names and parentheses. Its height is bounded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    Integer(i128),
    /// A character constant, as a byte.
    Character(u8),
    /// A real number, a string or a wide character, as it is written.
    Literal(Name),
    /// A variable, a constant, or a built-in word such as `\result`.
    Name(Name),
    /// A name with labels, arguments or both: `Sorted{Pre}(a, n)`, `\valid(p)`.
    Apply(Box<Application>),
    Unary(Unary, Box<Term>),
    Binary(Binary, Box<Term>, Box<Term>),
    /// `a && b && c`.
    All(Vec<Term>),
    /// `a || b || c`.
    Any(Vec<Term>),
    /// `a <= b < c`: the first term, then each comparison with its right side.
    Chain(Box<Term>, Vec<(Comparison, Term)>),
    /// The condition and the two branches.
    Conditional(Box<[Term; 3]>),
    Index(Box<Term>, Box<Term>),
    /// `a.f`; `a->f` is `(*a).f`.
    Member(Box<Term>, Name),
    Range(Option<Box<Term>>, Option<Box<Term>>),
    /// `\at(t, L)`; `\old(t)` has the label `Old`.
    At(Box<Term>, Name),
    Cast(Box<Type>, Box<Term>),
    SizeOf(Box<Term>),
    SizeOfType(Box<Type>),
    /// `\type(t)`.
    TypeTag(Box<Type>),
    Bind(Binder, Vec<Parameter>, Box<Term>),
    /// `\let name = value; body`.
    Let(Name, Box<Term>, Box<Term>),
    Set(Vec<Term>),
    /// `{ element | variables; condition }`.
    Comprehension(Box<Term>, Vec<Parameter>, Option<Box<Term>>),
    List(Vec<Term>),
    /// `{ whole \with .f = a, [i] = b }`, or the same without a whole to start from.
    Update(Option<Box<Term>>, Vec<(Vec<Designator>, Term)>),
    /// The whole body of a clause or a definition that could not be read.
    Opaque(Box<Problem>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Application {
    pub name: Name,
    pub labels: Vec<Name>,
    pub arguments: Vec<Term>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Designator {
    Member(Name),
    Index(Term),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Minus,
    Plus,
    Not,
    Complement,
    Dereference,
    Address,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Equivalent,
    Implies,
    Xor,
    BitEquivalent,
    BitImplies,
    BitOr,
    /// Also the concatenation of lists.
    BitXor,
    /// `*^`, which repeats a list.
    Repeat,
    BitAnd,
    In,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binder {
    Forall,
    Exists,
    Lambda,
}
