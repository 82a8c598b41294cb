//! What the analysis says about each loop: clauses as ACSL text, and why anything is missing.

use crate::settings::Assumptions;

/// The result for one loop that is written in the user's file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LoopFindings {
    pub function: String,
    /// The offset of the loop's keyword in the analysed bytes.
    pub offset: usize,
    /// Ghost declarations for the lines above the loop, such as `int k = x`.
    pub constants: Vec<String>,
    /// Definitions and lemmas for the lines above the function, without their final `;`.
    pub definitions: Vec<String>,
    /// The offset of the function's first token, if [`Self::definitions`] can go above it.
    pub function_offset: usize,
    /// Predicates such as `x + y*q == k`.
    pub invariants: Vec<String>,
    /// The written locations; an empty list is `\nothing`.
    pub assigns: Option<Vec<String>>,
    pub variant: Option<String>,
    /// The assertions that the clauses rest on. Two loops may share one.
    pub assumed: Vec<Assumed>,
    /// The clauses hold only under `-wp-model real`.
    pub needs_real_model: bool,
    pub gaps: Vec<Gap>,
    /// The `--assume` choices under which this loop would have more equalities.
    pub would_gain: Assumptions,
    /// The steps of the method, as lines of text, when they were asked for.
    pub explanation: Vec<String>,
    /// The verdicts on the user's own invariants, when they were asked for.
    pub checks: Vec<Check>,
    /// The rules that guessed each of `invariants`, when the steps were asked for.
    pub rules: Vec<Vec<&'static str>>,
    /// The goals of the loop's function, when the steps were asked for.
    pub goals: Vec<GoalReport>,
    /// The guesses that might close an open goal, and that the checker could not decide.
    pub unconfirmed: Vec<String>,
    /// Proved clauses that are not printed, and that those guesses may need.
    pub supporting: Vec<String>,
    /// What a proof of such guesses by WP would rest on.
    pub context: Option<crate::analysis::fingerprint::Context>,
}

/// The clauses for a helper's contract that some loop needs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct ContractFindings {
    pub function: String,
    /// The offset of the function's first token in the analysed bytes.
    pub offset: usize,
    /// The written locations, unless the user has listed them; an empty list is `\nothing`.
    pub assigns: Option<Vec<String>>,
    pub ensures: Vec<String>,
}

/// The clauses of one function rest on the generated contract of another.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Reliance {
    pub function: String,
    /// The index, among the files of the program, of the one that defines the helper.
    pub file: usize,
    pub helper: String,
}

/// What became of something that WP will have to prove.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct GoalReport {
    pub line: usize,
    /// A noun, such as "postcondition".
    pub kind: &'static str,
    /// The predicate as the user wrote it, on one line.
    pub text: String,
    pub status: GoalStatus,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum GoalStatus {
    Follows,
    Open {
        /// A precondition under which it would follow.
        mended_by: Option<String>,
    },
    /// With a clause that can follow "because".
    Unread(String),
}

/// An `assert pilat_assumed` line.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Assumed {
    /// The offset, in the analysed bytes, of the statement that it precedes.
    pub offset: usize,
    pub predicate: String,
}

/// Something that is missing from a loop's annotation, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Gap {
    pub missing: Missing,
    /// A stable kebab-case name for the kind of cause, such as `call-without-assigns`.
    pub code: &'static str,
    /// One sentence that names the variable, call or store.
    pub message: String,
}

/// What a [`Gap`] costs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Missing {
    /// The whole loop is left alone.
    Loop,
    Invariant,
    /// One variable takes no part in equalities.
    Variable,
    Assigns,
    /// The `loop assigns` lists some writes only by their type.
    Places,
    Variant,
    /// Some guesses were not made or not decided.
    Guess,
    /// One of the user's annotations takes no part in the search.
    Fact,
}

/// The verdict on one of the user's `loop invariant` clauses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Check {
    pub line: usize,
    /// The predicate as the user wrote it, on one line.
    pub clause: String,
    pub verdict: Verdict,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Holds,
    NotShown {
        /// Where it fails: on entry, or on a path through the body.
        path: String,
        /// For an equality, the polynomial that would have to be zero.
        leftover: Option<String>,
    },
    /// The clause is outside the polynomial subset of ACSL, so it is not judged.
    Unsupported,
}
