//! What the user has stated in ACSL: definitions, axioms and goals.

use super::{Access, Binder, Formula};
use crate::algebra::Poly;
use index_vec::{IndexVec, define_index_type};

define_index_type! {
    /// A logic function or a predicate. Each overloading has its own.
    pub struct LogicId = u32;
}

define_index_type! {
    /// A state that [`super::Stmt::Save`] keeps for later.
    pub struct SavedId = u32;
}

define_index_type! { pub struct GoalId = u32; }

/// The state in which a term is read: one of ACSL's labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Moment {
    Here,
    Pre,
    /// In a loop's own clauses.
    LoopEntry,
    /// A C label, or the state before a call.
    Saved(SavedId),
    /// A label of a definition or an axiom, by its position. It has a memory and no variables.
    Formal(u8),
}

/// The definitions and axioms that a function's annotations reach.
#[derive(Clone, Debug, Default)]
pub struct Logic {
    pub functions: IndexVec<LogicId, LogicFunction>,
    pub axioms: Vec<Axiom>,
    pub omissions: Vec<Omission>,
}

/// A fact of the user's that was not read in full: a `requires`, a definition or a lemma.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Omission {
    pub line: usize,
    /// A noun phrase, such as "the lemma `sum_step`".
    pub what: String,
    /// A clause that can follow "because".
    pub reason: String,
}

#[derive(Clone, Debug)]
pub struct LogicFunction {
    pub name: String,
    /// The number of its labels. One that reads no memory has none.
    pub labels: usize,
    /// Open binders. A pointer is two: its base, and then its offset.
    pub parameters: Vec<Binder>,
    pub meaning: Meaning,
    /// The position in the preprocessed text from which a clause can use it, if one can at all.
    pub declared: Option<usize>,
    /// Whether it is the `strlen` of Frama-C's library.
    pub is_string_length: bool,
}

/// The terms in here are over the parameters and the formal labels.
#[derive(Clone, Debug)]
pub enum Meaning {
    Predicate(Formula),
    Value(Poly),
    Pointer {
        base: Poly,
        offset: Poly,
    },
    /// Only axioms describe it. It depends on these places, or on any if there is no list.
    Abstract(Option<Vec<Access>>),
}

impl Meaning {
    /// The terms that the definition is made of.
    pub fn polys(&self) -> Vec<&Poly> {
        match self {
            Self::Predicate(body) => body.atoms().into_iter().map(|atom| &atom.poly).collect(),
            Self::Value(body) => vec![body],
            Self::Pointer { base, offset } => vec![base, offset],
            Self::Abstract(_) => Vec::new(),
        }
    }
}

/// An axiom, a lemma or a case of an inductive definition. It holds for all values of its variables
/// and in all states.
#[derive(Clone, Debug)]
pub struct Axiom {
    pub labels: usize,
    /// The open binders of its outermost `\forall`.
    pub variables: Vec<Binder>,
    pub formula: Formula,
}

/// A clause that WP will have to prove. Each [`super::Stmt::Goal`] is a part of one.
#[derive(Clone, Debug)]
pub struct UserGoal {
    pub kind: GoalKind,
    pub line: usize,
    /// The predicate as the user wrote it, on one line. A safety goal has a sentence instead, such
    /// as "`a[i]` can be read".
    pub text: String,
    /// Why some of it was not read, as a clause that can follow "because".
    pub unread: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GoalKind {
    Postcondition,
    Assertion,
    /// The `requires` of a callee, at a call.
    Precondition,
    /// The absence of a run-time error.
    Safety,
}
