//! The contracts of helpers, over the part of the call graph that loops need.

mod discovery;
mod inference;
mod settling;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::function::{Body, Outcome};
use super::uses::Uses;
use crate::ir::InferredContract;
use crate::lower::{FunctionId, Offers, Program};
use crate::source::Item;

pub(super) struct Helpers<'a> {
    program: &'a Program<'a>,
    studied: FxHashMap<FunctionId, Result<Study<'a>, Arc<str>>>,
    /// The helpers in groups, each group after those that it calls.
    layers: Vec<Vec<FunctionId>>,
}

/// A helper that has a contract.
struct Study<'a> {
    helper: Helper<'a>,
    contract: InferredContract,
    /// The analysis with all that its callees offer.
    outcome: Outcome,
    /// Itself, and the functions that it calls and that lead back to it.
    cycle: Vec<FunctionId>,
}

/// A helper whose own text does not rule out a contract.
pub(super) struct Helper<'a> {
    pub id: FunctionId,
    syntax: Syntax<'a>,
    /// The callees that must get an `assigns` clause for this one to get its own.
    pub required: Vec<FunctionId>,
    pub optional: Vec<FunctionId>,
}

enum Syntax<'a> {
    /// A function with a loop, which was parsed with the unit.
    Shared(&'a Item),
    Own(Box<Item>),
}

impl<'a> Helpers<'a> {
    pub fn new(program: &'a Program<'a>) -> Self {
        Self {
            program,
            studied: FxHashMap::default(),
            layers: Vec::new(),
        }
    }

    pub fn contract(&self, id: FunctionId) -> Option<&InferredContract> {
        Some(&self.study_of(id)?.contract)
    }

    /// Why a helper has no contract, as a clause of a sentence.
    pub fn refusal(&self, id: FunctionId) -> Option<&str> {
        self.studied
            .get(&id)?
            .as_ref()
            .err()
            .map(|reason| &**reason)
    }

    /// The contracts with the clauses that are chosen.
    pub fn offers(&self, uses: &Uses) -> Offers {
        uses.helpers()
            .filter_map(|id| Some((id, self.chosen(id, uses)?)))
            .collect()
    }

    /// All clauses of those of the helpers that have any.
    pub fn every_use(&self, helpers: impl Iterator<Item = FunctionId>) -> Uses {
        let mut uses = Uses::default();
        for id in helpers {
            let Some(contract) = self.contract(id) else {
                continue;
            };
            if contract.assigns.is_some() {
                uses.insert((id, None));
            }
            for index in 0..contract.ensures.len() {
                uses.insert((id, Some(index)));
            }
        }
        uses
    }

    /// The clauses of a helper's contract that stand above it now, and its `assigns` in any case.
    pub fn marked_uses(&self, id: FunctionId) -> Uses {
        let all = self.every_use([id].into_iter());
        let ensures = self.contract(id).map_or(&[][..], |it| &it.ensures);
        let unmarked =
            (0..ensures.len()).filter(|&at| !self.is_marked(id, "ensures", &ensures[at]));
        all.without(&Vec::from_iter(unmarked.map(|at| (id, Some(at)))))
    }

    fn study_of(&self, id: FunctionId) -> Option<&Study<'a>> {
        self.studied.get(&id)?.as_ref().ok()
    }

    fn chosen(&self, id: FunctionId, uses: &Uses) -> Option<InferredContract> {
        let contract = self.contract(id)?;
        Some(InferredContract {
            ensures: uses
                .postconditions(id)
                .map(|at| contract.ensures[at].clone())
                .collect(),
            ..contract.clone()
        })
    }

    fn is_marked(&self, id: FunctionId, keyword: &str, text: &str) -> bool {
        let bare = |text: &str| text.replace(|c: char| c.is_whitespace() || c == '@', "");
        let wanted = bare(&format!("{keyword}{text}"));
        self.program
            .marked_clauses(id)
            .into_iter()
            .any(|it| bare(it) == wanted)
    }

    fn because(&self, id: FunctionId, reason: impl std::fmt::Display) -> Arc<str> {
        let name = &self.program.definition(id).name;
        format!("no contract is inferred for `{name}`, because {reason}").into()
    }
}

impl Helper<'_> {
    pub fn callees(&self) -> impl Iterator<Item = FunctionId> + '_ {
        self.required.iter().chain(&self.optional).copied()
    }

    fn body<'b>(&'b self, program: &'b Program<'b>) -> Option<Body<'b>> {
        let item = match &self.syntax {
            Syntax::Shared(item) => *item,
            Syntax::Own(item) => item,
        };
        Body::new(program, self.id.file, item)
    }
}
