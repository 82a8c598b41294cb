//! Exact halving: a loop that divides a variable by a number undoes one that multiplied it.
//!
//! No polynomial says that `x` is `base` times a power of 2, so a predicate must. Its definition is
//! inductive, and comes with one lemma that WP proves. Both are added to the file only if a goal
//! follows with them and not without.

use super::bodies::{Bodies, Reading};
use super::clauses::{Candidate, Tier};
use super::equalities;
use super::flow::Definition;
use super::search::Search;
use super::vocabulary::UNNAMED;
use super::{Inference, analyse};
use crate::algebra::{Poly, Var};
use crate::findings::{GoalReport, GoalStatus};
use crate::ir::{
    Application, Axiom, Binder, Compound, Formula, Function, LogicFunction, LogicId, LoopId,
    Meaning, Part, Relation, Sort, Terms, Variables,
};
use crate::settings::Settings;

/// The bound variables of the definitions. C reserves such names at file scope.
const BOUND_NAMES: [&str; 3] = ["_x", "_y", "_base"];

/// The rule whose clause is printed for WP's sake, though the predicate implies it.
pub const HAS_FACTOR: &str = "has-factor";

/// A variable that one loop multiplies by a number and a later one divides by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scaling {
    var: Var,
    factor: i128,
    /// The loop that multiplies, and the one that divides.
    up: LoopId,
    down: LoopId,
}

fn name(factor: i128) -> String {
    format!("pilat_scaled_by_{factor}")
}

/// The text is the same in every file, so Frama-C merges the copies when it links them.
fn definition(factor: i128) -> String {
    let ([x, y, base], name) = (BOUND_NAMES, name(factor));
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
pub fn with_definitions(
    function: &Function,
    settings: &Settings,
    first: &Inference,
    is_taken: &dyn Fn(&str, LoopId) -> bool,
) -> Option<Inference> {
    let open_goals = |inference: &Inference| {
        let is_open = |goal: &&GoalReport| matches!(goal.status, GoalStatus::Open { .. });
        inference.goals.iter().filter(is_open).count()
    };
    let is_allowed = settings.kinds.definitions && function.has_room_above;
    if !is_allowed || first.scalings.is_empty() || open_goals(first) == 0 {
        return None;
    }
    let mut second = analyse(
        &with_predicates(function, &first.scalings, is_taken)?,
        settings,
        is_taken,
    );
    for findings in &mut second.loops {
        findings.definitions = definitions_for(&findings.invariants, &first.scalings);
        if !findings.definitions.is_empty() {
            findings.would_gain.exact_division = false;
            findings.gaps.retain(|gap| gap.code != "inexact-division");
        }
    }
    (open_goals(&second) < open_goals(first)).then_some(second)
}

/// The definitions that some invariants use.
fn definitions_for(invariants: &[String], scalings: &[Scaling]) -> Vec<String> {
    let mut definitions = Vec::new();
    for scaling in scalings {
        let (call, text) = (
            format!("{}(", name(scaling.factor)),
            definition(scaling.factor),
        );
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
        let name = name(scaling.factor);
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
        name: name(factor),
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

fn predicate(function: &Function, factor: i128) -> Option<LogicId> {
    let name = name(factor);
    function
        .logic
        .functions
        .position(|known| known.name == name)
}

fn is_scaled(vars: &mut Variables, function: LogicId, value: Poly, base: Poly) -> Option<Formula> {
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
fn is_base_or_multiple(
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

impl Search<'_> {
    pub fn scalings(&self) -> Vec<Scaling> {
        let mut scalings = Vec::new();
        for down in 0..self.studies.len() {
            let (divided, mut found) = (self.divided_variables(down), Vec::new());
            for &(var, factor) in &divided {
                let multiplies = |&up: &LoopId| {
                    let scaled = Poly::var(var).scaled(&factor.into());
                    self.new_values(up).any(|pair| pair == (var, &scaled))
                };
                if let Some(up) = (0..down).rfind(multiplies) {
                    found.push(Scaling {
                        var,
                        factor,
                        up,
                        down,
                    });
                }
            }
            // WP's provers cannot show that a variable which was never multiplied divides exactly.
            if found.len() < divided.len() {
                continue;
            }
            // The others follow from their equalities with the one that ends the loop.
            let guards = || {
                self.studies[down]
                    .bodies
                    .all
                    .iter()
                    .flat_map(|body| &body.guards)
            };
            let ends_loop = |scaling: &Scaling| {
                guards().any(|guard| {
                    guard.relation == Relation::NonZero && guard.poly.mentions(scaling.var)
                })
            };
            if found.iter().any(ends_loop) {
                found.retain(ends_loop);
            }
            scalings.extend(found);
        }
        scalings
    }

    /// Tries the predicates that the function has, and the equalities of exact division.
    pub fn try_scalings(&mut self, scalings: &[Scaling]) {
        for &scaling in scalings {
            let Some(predicate) = predicate(self.function, scaling.factor) else {
                continue;
            };
            self.prover.reads_memory = true;
            for base in self.bases(scaling) {
                let (vars, value) = (&mut self.prover.flow.vars, Poly::var(scaling.var));
                let has_factor = is_base_or_multiple(vars, &value, &base, scaling.factor);
                let formula = is_scaled(vars, predicate, value, base);
                for id in scaling.up..=scaling.down {
                    self.try_now(id, formula.clone(), Tier::Optional, "scaled");
                }
                self.try_now(scaling.down, has_factor, Tier::Core, HAS_FACTOR);
            }
            let bodies = self.vocabularies[scaling.down].as_ref().map(|words| {
                let reading = Reading {
                    exact_division: true,
                    ..Reading::default()
                };
                Bodies::of(
                    &mut self.prover,
                    words,
                    reading,
                    &self.studies[scaling.down].known_reads,
                )
            });
            if let Some(problem) = bodies.and_then(|bodies| self.pose(scaling.down, &bodies)) {
                let found = equalities::find(&problem, None, None).found;
                let formulas = found
                    .into_iter()
                    .filter(|it| !it.lists_cases)
                    .map(|it| Formula::zero(it.poly));
                self.try_now(scaling.down, formulas, Tier::Optional, "equality");
            }
        }
        self.clauses.settle(&mut self.prover, &self.vocabularies);
    }

    fn try_now(
        &mut self,
        id: LoopId,
        formulas: impl IntoIterator<Item = Formula>,
        tier: Tier,
        rule: &'static str,
    ) {
        let Some(words) = &self.vocabularies[id] else {
            return;
        };
        for formula in formulas {
            let candidate = Candidate::new(formula.clone(), tier).by(rule);
            self.clauses.propose(&mut self.prover, words, candidate);
            self.clauses.retry(&mut self.prover, words, &formula);
        }
    }

    /// The value at which the multiplying starts, and those at which the dividing stops.
    fn bases(&mut self, scaling: Scaling) -> Vec<Poly> {
        let vars = &mut self.prover.flow.vars;
        let mut bases = Vec::new();
        if let Some(words) = &self.vocabularies[scaling.up] {
            bases.extend(words.at_entry(vars, &Poly::var(scaling.var)));
        }
        for guard in self.studies[scaling.down]
            .bodies
            .all
            .iter()
            .flat_map(|body| &body.guards)
        {
            if guard.relation == Relation::NonZero {
                bases.extend(guard.poly.solve_for(scaling.var));
            }
        }
        bases
            .retain(|base| base.is_integral() && !base.occurrences().any(|var| vars.is_entry(var)));
        bases.sort();
        bases.dedup();
        bases
    }

    /// Each changing variable with its value after a body, for each body.
    fn new_values(&self, id: LoopId) -> impl Iterator<Item = (Var, &Poly)> {
        let changing = self.vocabularies[id]
            .as_ref()
            .map_or(&[][..], |words| &words.changing);
        let bodies = self.studies[id].bodies.all.iter();
        bodies.flat_map(move |body| changing.iter().copied().zip(&body.values))
    }

    /// The variables that a body divides by a number, each with that number.
    fn divided_variables(&self, id: LoopId) -> Vec<(Var, i128)> {
        let (flow, mut divided) = (&self.prover.flow, Vec::new());
        for (var, value) in self.new_values(id) {
            if let Some(symbol) = value
                .as_var()
                .and_then(|unknown| unknown.checked_sub(UNNAMED))
                && let Definition::Quotient {
                    dividend, divisor, ..
                } = flow.definition(symbol)
                && let (Some(source), Some(factor @ 2..)) =
                    (dividend.as_var(), divisor.as_integer())
                && flow.symbols[source as usize].origin == Some(var)
                && !divided.contains(&(var, factor))
            {
                divided.push((var, factor));
            }
        }
        divided
    }
}
