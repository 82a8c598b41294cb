//! The `requires` that would close an open goal: a `\separated`, or a bound on a parameter.
//!
//! Each suggestion is tried by analysing the function again with it assumed. None is ever written
//! into the user's file.

use super::limits;
use crate::acsl::print::Printer;
use crate::algebra::{Poly, Var};
use crate::findings::{GoalReport, GoalStatus};
use crate::ir::{
    Access, Block, Compound, Formula, Function, ObjectKind, Sort, Step, Stmt, Storage, Terms,
};

/// Says which of a function's goals follow, or gives `None` if it has no useful answer.
pub type Judge<'j> = &'j mut dyn FnMut(&Function) -> Option<Vec<GoalReport>>;

/// Gives each open goal the first suggestion under which it follows.
pub fn advise(function: &Function, reports: &mut [GoalReport], judge: Judge<'_>) {
    let mut function = function.clone();
    let regions = regions(&function);
    let separations = separations(&mut function, &regions);
    let mut trials: Vec<Vec<Formula>> = separations.iter().map(|one| vec![one.clone()]).collect();
    trials.extend(bounds(&function, &regions).into_iter().map(|one| vec![one]));
    if separations.len() > 1 {
        trials.push(separations);
    }
    for trial in trials {
        if !reports.iter().any(lacks_advice) {
            break;
        }
        let printer = Printer {
            objects: &function.objects.raw,
            ..Printer::plain(&function.vars)
        };
        let texts: Option<Vec<String>> = trial
            .iter()
            .map(|formula| printer.formula(formula))
            .collect();
        let (Some(texts), Some(outcomes)) = (texts, judge(&with_preconditions(&function, &trial)))
        else {
            continue;
        };
        for (report, outcome) in reports.iter_mut().zip(outcomes) {
            if lacks_advice(report) && outcome.status == GoalStatus::Follows {
                report.status = GoalStatus::Open {
                    mended_by: Some(texts.join(" && ")),
                };
            }
        }
    }
}

fn lacks_advice(report: &GoalReport) -> bool {
    report.status == GoalStatus::Open { mended_by: None }
}

fn with_preconditions(function: &Function, preconditions: &[Formula]) -> Function {
    let mut changed = function.clone();
    changed
        .body
        .splice(0..0, preconditions.iter().cloned().map(Stmt::Assume));
    changed
}

/// The regions that the contract calls valid or assigns, one for each object.
fn regions(function: &Function) -> Vec<Access> {
    let mut stated = Vec::new();
    for statement in function
        .body
        .iter()
        .take_while(|it| !matches!(it, Stmt::LoopStart(_) | Stmt::Store(_)))
    {
        let Stmt::Assume(fact) = statement else {
            continue;
        };
        for atom in function.vars.atoms_in(fact) {
            if let Some(Compound::Valid(_, region, _)) =
                function.vars.compound(atom).map(|it| &**it)
            {
                stated.push(region.clone());
            }
        }
    }
    stated.extend(function.assigns.iter().map(|store| store.access()));
    let mut regions: Vec<Access> = Vec::new();
    for region in stated {
        let is_closed = region
            .polys()
            .all(|poly| function.vars.levels_of(poly).free == 0);
        if is_closed
            && regions.len() < limits::ADVISED_REGIONS.most
            && regions.iter().all(|other| other.block != region.block)
        {
            regions.push(region);
        }
    }
    regions
}

fn separations(function: &mut Function, regions: &[Access]) -> Vec<Formula> {
    let mut found = Vec::new();
    for (at, second) in regions.iter().enumerate() {
        for first in &regions[..at] {
            if first.area().may_overlap(second.area(), &function.objects) {
                let separated = function
                    .vars
                    .intern(Compound::Separated(first.clone(), second.clone()));
                found.extend(separated.map(Formula::holds));
            }
        }
    }
    found
}

/// Bounds on the integer parameters, the weaker of two always first.
fn bounds(function: &Function, regions: &[Access]) -> Vec<Formula> {
    let is_parameter = |&var: &Var| {
        let Storage::Cell(location, _) = &function.vars[var].storage else {
            return false;
        };
        let object = function
            .vars
            .root_object(var)
            .map(|object| function.objects[object].kind);
        location.steps.is_empty()
            && function.vars.is_integer(var)
            && object == Some(ObjectKind::Parameter)
    };
    let parameters: Vec<Var> = function
        .vars
        .ids()
        .filter(is_parameter)
        .take(limits::ADVISED_PARAMETERS.most)
        .collect();
    let mut limits = array_lengths(function, regions);
    limits.extend(parameters.iter().map(|&var| Poly::var(var)));
    let mut found = Vec::new();
    for &var in &parameters {
        let own = Poly::var(var);
        found.extend([0, 1].map(|least| Formula::at_most(&Poly::constant(least), &own)));
        for limit in limits.iter().filter(|limit| !limit.mentions(var)) {
            found.extend([Formula::at_most(&own, limit), Formula::less(&own, limit)]);
        }
        if let Sort::Integer(Some((bounds, _))) = function.vars[var].sort {
            found.push(Formula::less(&own, &Poly::constant(bounds.max)));
        }
    }
    let mut distinct = Vec::new();
    for bound in found {
        if !distinct.contains(&bound) {
            distinct.push(bound);
        }
    }
    distinct
}

/// The lengths of the valid regions, and of the arrays that the function indexes, longest first.
fn array_lengths(function: &Function, regions: &[Access]) -> Vec<Poly> {
    let mut lengths = Vec::new();
    for region in regions {
        if let (Block::Pointee(_), Some(Step::Index { low, high, .. })) =
            (&region.block, region.steps.first())
            && low != high
        {
            lengths.push((high - low).plus(1));
        }
    }
    let mut places: Vec<Access> = Vec::new();
    for var in function.vars.ids() {
        if let Some(Compound::Read(_, place, _) | Compound::Valid(_, place, _)) =
            function.vars.compound(var).map(|it| &**it)
        {
            places.push(place.clone());
        }
    }
    for statement in &function.body {
        if let Stmt::Store(store) = statement {
            places.push(store.access());
        }
    }
    let mut declared: Vec<i128> = Vec::new();
    for step in places.iter().flat_map(|place| &place.steps) {
        if let Step::Index {
            length: Some(length),
            ..
        } = step
        {
            declared.push(*length);
        }
    }
    declared.sort_unstable_by(|a, b| b.cmp(a));
    declared.dedup();
    lengths.extend(
        declared
            .into_iter()
            .take(limits::ADVISED_REGIONS.most)
            .map(Poly::constant),
    );
    lengths
}
