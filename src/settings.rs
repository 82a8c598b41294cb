//! What the user asks of the analysis.

use crate::machine::Machine;

/// The options that decide which clauses are found and how they read.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub machdep: Machine,
    /// The highest degree of an equality. `None` picks it for each loop.
    pub degree: Option<u32>,
    /// Analyse only these functions; empty means all.
    pub functions: Vec<String>,
    /// Let invariants speak only of these variables; empty means all.
    pub vars: Vec<String>,
    /// The name of ghost constants; a number follows it when it is taken.
    pub const_name: String,
    /// Write entry values as ghost `k` lines where that is safe, rather than with `\at`.
    pub ghost_constants: bool,
    pub kinds: Kinds,
    pub assume: Assumptions,
    /// The absence of run-time errors is a goal, as it is under WP's `-wp-rte`.
    pub rte: bool,
    /// The file is analysed together with others, whose functions it may call.
    pub in_program: bool,
    /// Record the steps of the method for each loop.
    pub explain: bool,
    /// Decide the user's own `loop invariant` clauses.
    pub check: bool,
}

/// The kinds of clause to infer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Kinds {
    pub equalities: bool,
    pub bounds: bool,
    /// Invariants about the contents of arrays.
    pub contents: bool,
    pub assigns: bool,
    pub variants: bool,
    /// `assigns` and `ensures` clauses for the helpers that loops call.
    pub contracts: bool,
    /// The definitions and lemmas that exact halving needs.
    pub definitions: bool,
}

/// The idealisations of C's arithmetic that the user allows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Assumptions {
    pub exact_division: bool,
    pub no_wrap: bool,
    pub real_floats: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            machdep: Machine::default(),
            degree: None,
            functions: Vec::new(),
            vars: Vec::new(),
            const_name: "k".to_owned(),
            ghost_constants: true,
            kinds: Kinds {
                equalities: true,
                bounds: true,
                contents: true,
                assigns: true,
                variants: true,
                contracts: true,
                definitions: true,
            },
            assume: Assumptions::default(),
            rte: false,
            in_program: false,
            explain: false,
            check: false,
        }
    }
}
