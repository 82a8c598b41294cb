//! A function as polynomial assignments, unknown values, conditions, forward jumps and loops.
//!
//! Nothing here depends on C's syntax. Every conversion, division and aliasing store is explicit.

mod access;
mod compound;
mod contract;
mod formula;
mod logic;
mod memory;
mod pointees;
pub mod range;
mod terms;
mod variable;

pub use access::{Access, Area, Block, Content};
pub use compound::{Application, Binder, Binders, BitOperator, Compound, Levels, Validity};
pub use contract::{ContractScope, InferredContract};
pub use logic::{
    Axiom, GoalId, GoalKind, Logic, LogicFunction, LogicId, Meaning, Moment, Omission, SavedId,
    UserGoal,
};
pub use pointees::Pointees;
pub use terms::Terms;

pub use formula::{Atom, Formula, Relation};
pub use memory::{
    Class, Location, Object, ObjectId, ObjectKind, Objects, Owner, Root, Scalar, Step, Store,
};
pub use variable::{Bounds, Elements, Sort, Storage, Variables};

use crate::algebra::{Poly, Var};
use index_vec::{IndexVec, define_index_type};

define_index_type! { pub struct Label = u32; }
define_index_type! {
    /// A loop, numbered in the order in which the loops start.
    pub struct LoopId = u32;
}

#[derive(Clone, Debug, Default)]
pub struct Function {
    pub vars: Variables,
    pub objects: Objects,
    /// A flat list: control falls through, jumps forward, or repeats a loop.
    pub body: Vec<Stmt>,
    /// In the order in which they start.
    pub loops: IndexVec<LoopId, Loop>,

    pub assumptions: Vec<Assumption>,
    /// The locations in the function's own `assigns` clause, as it starts.
    pub assigns: Vec<Store>,
    pub logic: Logic,
    /// Whether it calls anything, which might free memory.
    pub has_call: bool,
    pub goals: IndexVec<GoalId, UserGoal>,
    /// Whether a comment can be put above the function.
    pub has_room_above: bool,
    /// The function's name, if a logic declaration there cannot serve the rest of the file.
    pub owner_of_declarations: Option<String>,
    /// Set if a contract is to be inferred for the function.
    pub contract_scope: Option<ContractScope>,
    /// A name for the variable of a set of [`Pointees`], which means nothing else in the function.
    pub set_variable: String,
}

#[derive(Clone, Debug)]
pub enum Stmt {
    Assign(Var, Operation),
    /// A write to memory. Every variable that it may overlap becomes unknown.
    Store(Box<Store>),
    /// An object starts its life with unknown contents.
    Declare(ObjectId),
    /// Code that we cannot see runs: every exposed variable becomes unknown.
    Forget(Cause),
    /// What is written here cannot be listed, so no enclosing loop has a `loop assigns`.
    Unlisted(Obstacle),
    /// Jumps when the condition holds. With no condition, it may or may not jump.
    Branch {
        condition: Option<Atom>,
        target: Label,
        line: usize,
    },
    Jump(Label),
    Label(Label),
    /// Control may also arrive here from later code, in any state. It follows a [`Stmt::Unlisted`].
    Reentry(Cause),
    /// Control leaves the function, or jumps back to a [`Stmt::Reentry`].
    Stop,
    /// A helper is about to return, with this integer if it has one.
    Return(Option<Poly>),
    LoopStart(LoopId),
    /// Goes back to the start. Only a jump leaves a loop.
    LoopEnd(LoopId),
    /// A fact from a contract.
    Assume(Formula),
    /// Something that the user wants proved. It guides the search and is never assumed.
    Goal(GoalId, Formula),
    /// Keeps the present state, for the terms that name it.
    Save(SavedId),
    /// The value, which was just computed, is also that of this bit operation of the logic.
    Link(Poly, Poly),
    /// The place of the [`Assumption`]s that name this anchor.
    Anchor(usize),
}

/// The right side of an assignment.
#[derive(Clone, Debug)]
pub enum Operation {
    Exact(Poly),
    Unknown(Cause),
    /// The polynomial if it fits the variable's type, else some value that does.
    Wrap(Poly),
    /// The polynomial, rounded to a floating-point type.
    Round(Poly),
    /// The polynomial, computed by a bit operation that WP's provers cannot read as arithmetic.
    Bitwise(Poly),
    Divide {
        dividend: Poly,
        divisor: Poly,
        rounding: Rounding,
        part: Part,
    },
    /// The distance between two pointers, which is known when the difference of bases is zero.
    Distance {
        bases: Poly,
        offsets: Poly,
        /// Whether all that matters is if it is zero. That is known of any two pointers.
        is_test: bool,
        line: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rounding {
    /// `/` and `%`.
    TowardZero,
    /// `>>` and masks.
    Down,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Quotient,
    Remainder,
}

/// Why a value or an effect is unknown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cause {
    /// A stable name for the kind of cause.
    pub code: &'static str,
    /// A noun phrase, such as "the call to `f`".
    pub what: std::borrow::Cow<'static, str>,
    pub line: usize,
}

impl std::fmt::Display for Cause {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} on line {}", self.what, self.line)
    }
}

/// Why a function is skipped, or why a list of what is written is missing or imprecise.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Obstacle {
    /// A stable name for the kind of obstacle.
    pub code: &'static str,
    pub line: usize,
    /// The rest of a sentence that starts with "line 9", such as "calls through a pointer".
    pub what: std::borrow::Cow<'static, str>,
}

impl Obstacle {
    pub fn new(
        code: &'static str,
        line: usize,
        what: impl Into<std::borrow::Cow<'static, str>>,
    ) -> Self {
        Self {
            code,
            line,
            what: what.into(),
        }
    }
}

impl std::fmt::Display for Obstacle {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "line {} {}", self.line, self.what)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Loop {
    pub parent: Option<LoopId>,
    pub line: usize,
    /// Where the loop's keyword is in the preprocessed text.
    pub position: usize,
    /// Whether a comment can be put on the loop. WP forgets all at one that has none.
    pub annotatable: bool,
    /// For each object, whether a clause on this loop can name it.
    pub visible: IndexVec<ObjectId, bool>,
    /// Whether the loop stands directly in a block, so that a declaration can precede it.
    pub in_block: bool,
    /// The variables that a `for` loop's initialiser sets, or `None` if it may set any.
    pub initialised: Option<Vec<Var>>,
    pub user: UserClauses,
}

impl Loop {
    /// The obstacle that the loop is to all code around it, if it is not annotatable.
    pub fn lacks_place(&self) -> Obstacle {
        let what = "has a loop that cannot take a comment, so WP forgets everything there";
        Obstacle::new("unannotated-loop", self.line, what)
    }
}

/// What the user has already written on a loop.
#[derive(Clone, Debug, Default)]
pub struct UserClauses {
    pub invariants: Vec<UserInvariant>,
    /// The listed locations, or `Some(None)` if there is a list that we cannot read.
    pub assigns: Option<Option<Vec<Store>>>,
    pub has_variant: bool,
    /// Whether Frama-C is told to unroll the loop. `LoopEntry` then comes after the unrolled iterations.
    pub is_unrolled: bool,
    /// The user's variant, when it is a polynomial.
    pub variant: Option<Poly>,
}

#[derive(Clone, Debug)]
pub struct UserInvariant {
    pub line: usize,
    pub text: String,
    /// The part that is polynomial; the clause implies it.
    pub formula: Formula,
    /// Whether `formula` is all of the clause.
    pub is_whole: bool,
}

/// A fact that `--assume` allows, at the price of an assertion in the output.
#[derive(Clone, Debug)]
pub struct Assumption {
    pub anchor: usize,
    /// The innermost loop around it.
    pub within: LoopId,
    /// Where the assertion goes in the analysed bytes.
    pub offset: usize,
    pub formula: Formula,
}
