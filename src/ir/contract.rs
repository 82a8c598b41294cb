//! The contract of a helper: what it may speak of, and what was inferred.

use super::Sort;

/// What a contract that is to be inferred for a function can say.
#[derive(Clone, Debug)]
pub struct ContractScope {
    /// For each object, whether a contract can name it.
    pub visible: index_vec::IndexVec<super::ObjectId, bool>,
    /// The user has written no `assigns` clause.
    pub needs_assigns: bool,
    /// Only members of what a parameter points to are listed one by one, and the rest by its type.
    pub is_coarse: bool,
    /// The sort of `\result`, if that is a scalar.
    pub result: Option<Sort>,
}

/// Clauses that hold of every call, as ACSL text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct InferredContract {
    /// `None` if the user has written the list.
    pub assigns: Option<Vec<String>>,
    pub ensures: Vec<String>,
    /// The list rests on Frama-C's default contract of a prototype, which no invariant may trust.
    pub runs_unknown_code: bool,
}

impl InferredContract {
    /// The body of an annotation, with the locations that pass the test.
    pub fn text(&self, is_listed: impl Fn(&str) -> bool) -> String {
        let mut text = String::new();
        if let Some(locations) = &self.assigns {
            let mut listed = Vec::from_iter(
                locations
                    .iter()
                    .map(String::as_str)
                    .filter(|it| is_listed(it)),
            );
            if listed.is_empty() {
                listed.push("\\nothing");
            }
            text = format!("assigns {};", listed.join(", "));
        }
        for predicate in &self.ensures {
            text += &format!(" ensures {predicate};");
        }
        text
    }
}
