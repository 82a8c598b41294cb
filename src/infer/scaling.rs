//! Exact halving: a loop that divides a variable by a number undoes one that multiplied it.
//!
//! No polynomial says that `x` is `base` times a power of 2, so a predicate must. Its definition is
//! inductive, and comes with one lemma that WP proves. Both are added to the file only if a goal
//! follows with them and not without.

use super::{Inference, Task, analyse};
use crate::algebra::{Poly, Var};
use crate::findings::{GoalReport, GoalStatus};
use crate::ir::{
    Application, Axiom, Binder, Compound, Formula, Function, LogicFunction, LogicId, LoopId,
    Meaning, Part, Sort, Terms, Variables,
};

/// The bound variables of the definitions. C reserves such names at file scope.
const BOUND_NAMES: [&str; 3] = ["_x", "_y", "_base"];

/// A variable that one loop multiplies by a number and a later one divides by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scaling {
    pub var: Var,
    pub factor: i128,
    /// The loop that multiplies, and the one that divides.
    pub up: LoopId,
    pub down: LoopId,
}

fn name(function: &Function, factor: i128) -> String {
    match &function.owner_of_declarations {
        Some(owner) => format!("pilat_scaled_by_{factor}_in_{owner}"),
        None => format!("pilat_scaled_by_{factor}"),
    }
}

/// The text is the same in every file, so Frama-C merges the copies when it links them.
fn definition(name: &str, factor: i128) -> String {
    let [x, y, base] = BOUND_NAMES;
    format!(
        "inductive {name}(integer {x}, integer {base}) {{\n\
         case {name}_start: \\forall integer {base}; {name}({base}, {base});\n\
         case {name}_step: \\forall integer {x}, {y}, {base};\n\
         {name}({x}, {base}) && {y} == {factor}*{x} ==> {name}({y}, {base}); }}\n\
         lemma {name}_undo: \\forall integer {x}, {y}, {base};\n\
         {name}({x}, {base}) && {x} != {base} && {y} == {x} / {factor}\n\
         ==> {x} == {factor}*{y} && {name}({y}, {base})"
    )
}

/// A second analysis with the predicates, if more goals follow from it than from the first.
pub fn with_definitions(task: Task<'_>, first: &Inference) -> Option<Inference> {
    let open_goals = |inference: &Inference| {
        let is_open = |goal: &&GoalReport| matches!(goal.status, GoalStatus::Open { .. });
        inference.goals.iter().filter(is_open).count()
    };
    let is_allowed = task.settings.kinds.definitions && task.function.has_room_above;
    if !is_allowed || first.scalings.is_empty() || open_goals(first) == 0 {
        return None;
    }
    let function = &with_predicates(task.function, &first.scalings, task.is_taken)?;
    let mut second = analyse(Task { function, ..task });
    for findings in &mut second.loops {
        findings.definitions = definitions_for(function, &findings.invariants, &first.scalings);
        if !findings.definitions.is_empty() {
            findings.would_gain.exact_division = false;
            findings.gaps.retain(|gap| gap.code != "inexact-division");
        }
    }
    (open_goals(&second) < open_goals(first)).then_some(second)
}

/// The definitions that some invariants use.
fn definitions_for(
    function: &Function,
    invariants: &[String],
    scalings: &[Scaling],
) -> Vec<String> {
    let mut definitions = Vec::new();
    for scaling in scalings {
        let name = name(function, scaling.factor);
        let (call, text) = (format!("{name}("), definition(&name, scaling.factor));
        if invariants.iter().any(|clause| clause.contains(&call)) && !definitions.contains(&text) {
            definitions.push(text);
        }
    }
    definitions
}

/// The function with a predicate for each factor. `None` if a name that they need is taken.
fn with_predicates(
    function: &Function,
    scalings: &[Scaling],
    is_taken: &dyn Fn(&str, LoopId) -> bool,
) -> Option<Function> {
    let mut extended = function.clone();
    for scaling in scalings {
        let name = name(function, scaling.factor);
        let is_declared = function
            .logic
            .functions
            .iter()
            .any(|known| known.name == name);
        if is_declared
            || BOUND_NAMES
                .iter()
                .chain([&name.as_str()])
                .any(|word| is_taken(word, scaling.up))
        {
            return None;
        }
        if predicate(&extended, scaling.factor).is_none() {
            add_predicate(&mut extended, scaling.factor)?;
        }
    }
    Some(extended)
}

/// The checker gets the recursive equivalent of the definition and its lemma: `x` is `base`, or it
/// is a multiple of the factor whose quotient is scaled too.
fn add_predicate(function: &mut Function, factor: i128) -> Option<()> {
    let name = name(function, factor);
    let (vars, id) = (&mut function.vars, function.logic.functions.next_idx());
    let parameters = vec![
        Binder::open(0, Sort::Integer(None))?,
        Binder::open(1, Sort::Integer(None))?,
    ];
    let (value, base) = (vars.bound(parameters[0]), vars.bound(parameters[1]));
    let quotient = vars.division(value.clone(), Poly::constant(factor), Part::Quotient);
    let is_multiple = Formula::equal(&value, &quotient.scaled(&factor.into()));
    let is_undone = Formula::all([is_multiple, is_scaled(vars, id, quotient, base.clone())?]);
    function.logic.functions.push(LogicFunction {
        is_string_length: false,
        name,
        labels: 0,
        parameters: parameters.clone(),
        meaning: Meaning::Predicate(Formula::any([Formula::equal(&value, &base), is_undone])),
        declared: Some(0),
    });
    let has_factor = is_base_or_multiple(vars, &value, &base, factor)?;
    function.logic.axioms.push(Axiom {
        labels: 0,
        formula: is_scaled(vars, id, value, base)?.implies(has_factor),
        variables: parameters,
    });
    Some(())
}

pub fn predicate(function: &Function, factor: i128) -> Option<LogicId> {
    let name = name(function, factor);
    function
        .logic
        .functions
        .position(|known| known.name == name)
}

pub fn is_scaled(
    vars: &mut Variables,
    function: LogicId,
    value: Poly,
    base: Poly,
) -> Option<Formula> {
    let call = Application {
        function,
        memories: Default::default(),
        arguments: vec![value, base],
        sort: Sort::Truth,
    };
    Some(Formula::holds(vars.intern(Compound::Apply(call))?))
}

/// What the predicate implies, in the form that lets WP replace the value by a multiple. Without
/// that, its provers fail on a product of the quotient.
pub fn is_base_or_multiple(
    vars: &mut Variables,
    value: &Poly,
    base: &Poly,
    factor: i128,
) -> Option<Formula> {
    let quotient = Binder::open(2, Sort::Integer(None))?;
    let multiple = vars.bound(quotient).scaled(&factor.into());
    let has_factor = vars.exists(&[quotient], &Formula::equal(value, &multiple))?;
    Some(Formula::any([Formula::equal(value, base), has_factor]))
}
