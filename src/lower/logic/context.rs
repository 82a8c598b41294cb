//! What the names and the labels in a term refer to.

use super::Datum;
use crate::acsl::ast::Name;
use crate::acsl::library::EntryId;
use crate::ir::Moment;

#[derive(Clone, Copy)]
pub(in crate::lower) struct Context<'c> {
    /// In a contract or a definition, beyond whose own names only the file scope is seen.
    pub formals: Option<Formals<'c>>,
    pub labels: Labels<'c>,
    /// The state in which memory is read. A definition with several labels starts with none.
    pub moment: Option<Moment>,
    /// The declarations of the logic before this one are in scope.
    pub horizon: EntryId,
    /// Whether the formula is only ever to be proved, and never assumed.
    pub is_goal: bool,
    /// Whether the term ends up in a definition or an axiom, which cannot mention a variable.
    pub(super) is_closed: bool,
    /// Whether the term is in a `reads` clause or a `\separated`, where a range needs no end.
    pub(super) allows_open_range: bool,
    pub(super) local: Option<&'c Local<'c>>,
    /// How many binders are open around the term.
    pub(super) binders: usize,
}

#[derive(Clone, Copy, Default)]
pub(in crate::lower) struct Formals<'c> {
    pub names: &'c [Option<String>],
    pub values: &'c [Datum],
    pub result: Option<&'c Datum>,
}

#[derive(Clone, Copy)]
pub(in crate::lower) enum Labels<'c> {
    /// In an assertion.
    Statement,
    /// In the clauses that WP assumes at the head of a loop.
    Loop,
    /// In `requires`, `assumes` and `assigns`, where `Here` and `Pre` are both this moment.
    Start(Moment),
    /// In `ensures`, with the moment that `Old` names.
    End(Moment),
    /// In a definition or an axiom.
    Declared(&'c [Name], &'c [Moment]),
}

/// The names that one quantifier, `\let` or definition binds, and those around it.
pub(super) struct Local<'c> {
    pub values: Vec<(&'c str, Datum)>,
    pub outer: Option<&'c Local<'c>>,
}

impl<'c> Context<'c> {
    pub fn new(formals: Option<Formals<'c>>, labels: Labels<'c>, horizon: EntryId) -> Self {
        let moment = match labels {
            Labels::Start(moment) | Labels::Declared(_, &[moment]) => Some(moment),
            Labels::Declared(..) => None,
            Labels::Statement | Labels::Loop | Labels::End(_) => Some(Moment::Here),
        };
        Self {
            formals,
            labels,
            moment,
            horizon,
            is_goal: false,
            is_closed: false,
            allows_open_range: false,
            local: None,
            binders: 0,
        }
    }

    pub fn for_goal(self) -> Self {
        Self {
            is_goal: true,
            ..self
        }
    }

    pub fn with_open_ranges(self) -> Self {
        Self {
            allows_open_range: true,
            ..self
        }
    }

    /// The context inside a binding that opens so many more binders.
    pub(super) fn with(self, local: &'c Local<'c>, opened: usize) -> Self {
        Self {
            local: Some(local),
            binders: self.binders + opened,
            ..self
        }
    }

    pub(super) fn local_named(&self, name: &str) -> Option<&'c Datum> {
        let scopes = std::iter::successors(self.local, |local| local.outer);
        let mut all = scopes.flat_map(|local| local.values.iter().rev());
        all.find(|pair| pair.0 == name).map(|pair| &pair.1)
    }
}
