//! The writes of a helper that its `assigns` clause lists by their type.
//!
//! WP keeps a caller's variable apart from all pointers if it is only passed to a parameter that the
//! callee only dereferences. A set of all objects would then not cover it, and WP would take it to be
//! unchanged. So a write behind such a parameter gets a set that mentions the parameter.

use super::names::Names;
use crate::algebra::Poly;
use crate::infer::flow::{Definition, Flow};
use crate::infer::frames::Scatter;
use crate::ir::{Function, ObjectId, ObjectKind, Obstacle, Root, Stmt};

/// The parameter whose value on entry has this base.
pub fn parameter_with_base(function: &Function, flow: &Flow, base: &Poly) -> Option<ObjectId> {
    let symbol = base.as_var()?;
    let location = flow.vars.location(flow.symbols[symbol as usize].origin?)?;
    let Root::Object(object) = location.root else {
        return None;
    };
    let is_parameter =
        function.objects[object].kind == ObjectKind::Parameter && location.steps.is_empty();
    (is_parameter && matches!(flow.definition(symbol), Definition::Start)).then_some(object)
}

/// The same, if the function never assigns it.
pub fn fixed_parameter(function: &Function, flow: &Flow, base: &Poly) -> Option<ObjectId> {
    let parameter = parameter_with_base(function, flow, base)?;
    let assigns_it = |statement: &Stmt| matches!(statement, Stmt::Store(store) if store.area().object == Some(parameter));
    (!function.body.iter().any(assigns_it)).then_some(parameter)
}

/// The text of each set. WP takes a loop to write all that it lists, so its sets stay whole.
pub fn texts(
    function: &Function,
    flow: &Flow,
    names: &Names<'_>,
    of_loops: &[Scatter],
    own: &[Scatter],
) -> Result<Vec<String>, Obstacle> {
    let bound = &function.set_variable;
    let mut texts = Vec::from_iter(of_loops.iter().map(|set| set.pointees.text(bound, None)));
    for set in of_loops.iter().chain(own) {
        let mut within = None;
        if let Some(parameter) = fixed_parameter(function, flow, &set.base) {
            within = Some(
                names
                    .object(parameter)
                    .ok_or_else(|| set.obstacle.clone())?,
            );
        }
        texts.push(set.pointees.text(bound, within));
    }
    texts.sort();
    texts.dedup();
    Ok(texts)
}
