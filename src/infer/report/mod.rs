//! Turns what was selected into the text of each loop's findings.

mod checks;
mod gaps;
pub mod goals;
mod guesses;

pub use checks::checks;

use super::Decisions;
use super::clauses::{Clause, Tier};
use super::flow::{Definition, Flow};
use super::frames::{Anchor, Region};
use super::search::Search;
use super::vocabulary::Vocabulary;
use crate::acsl::print::Printer;
use crate::algebra::{Poly, Var};
use crate::findings::{Assumed, Check, LoopFindings};
use crate::ir::{
    Cause, Formula, Function, Location, LoopId, Owner, Relation, Sort, Step, Storage, Variables,
};
use crate::settings::Settings;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

pub fn findings(
    search: &mut Search<'_>,
    decisions: &[Decisions],
    unframed: &[Option<Cause>],
    checks: Vec<Vec<Check>>,
    is_taken: &dyn Fn(&str, LoopId) -> bool,
) -> Vec<LoopFindings> {
    let mut all: Vec<LoopFindings> = checks
        .into_iter()
        .map(|checks| LoopFindings {
            checks,
            ..LoopFindings::default()
        })
        .collect();
    let (settings, mut next_constant) = (search.settings, 0);
    for (id, found) in all.iter_mut().enumerate() {
        let mut fresh_name = || loop {
            let name = format!(
                "{}{}",
                settings.const_name,
                if next_constant == 0 {
                    String::new()
                } else {
                    next_constant.to_string()
                }
            );
            next_constant += 1;
            if !is_taken(&name, id) {
                return name;
            }
        };
        let usual = ["k", "j", "m", "p", "q", "r", "u", "v"].map(str::to_owned);
        let free = usual
            .into_iter()
            .chain((1..).map(|number| format!("k{number}")))
            .filter(|name| !is_taken(name, id));
        let bound_names: Vec<String> = free.take(4).collect();
        write_clauses(
            search,
            id,
            &decisions[id],
            found,
            &mut fresh_name,
            &bound_names,
        );
        if search.goals.iter().any(|goal| !goal.is_shown()) {
            guesses::list(search, id, &bound_names, found);
        }
        gaps::explain(search, id, unframed[id].as_ref(), found);
    }
    if let Some(first) = search.vocabularies.iter().flatten().next() {
        all[first.id].gaps.extend(goals::omissions(search.function));
    }
    for &(index, _) in search
        .prover
        .assumptions
        .iter()
        .filter(|pair| search.prover.is_active(pair.1))
    {
        let assumption = &search.function.assumptions[index];
        let Some(predicate) = Printer::plain(&search.prover.flow.vars).formula(&assumption.formula)
        else {
            continue;
        };
        let around = std::iter::successors(Some(assumption.within), |&id| {
            search.function.loops[id].parent
        });
        let annotated = search.vocabularies.iter().flatten().map(|words| words.id);
        if let Some(id) = around
            .filter(|&id| search.vocabularies[id].is_some())
            .chain(annotated)
            .next()
        {
            all[id].assumed.push(Assumed {
                offset: assumption.offset,
                predicate: predicate.clone(),
            });
        }
    }
    all
}

fn write_clauses(
    search: &mut Search<'_>,
    id: LoopId,
    decided: &Decisions,
    found: &mut LoopFindings,
    fresh_name: &mut dyn FnMut() -> String,
    bound_names: &[String],
) {
    let Some(words) = &search.vocabularies[id] else {
        return;
    };
    let is_printed = |clause: &&Clause| {
        clause.tier != Tier::User
            && clause
                .premise
                .is_some_and(|premise| search.prover.is_active(premise))
    };
    let printed = joined_bounds(
        search
            .clauses
            .of_loop(id)
            .filter(is_printed)
            .map(|clause| &clause.formula)
            .collect(),
    );
    let mut formulas: Vec<&Formula> = printed.iter().collect();
    let vars = &search.prover.flow.vars;
    formulas.sort_by_cached_key(|formula| {
        let divides = formula.mentions(|var| vars.is_division(var));
        match formula {
            _ if formula.mentions(|var| vars.is_beyond_arithmetic(var)) => (
                4 + u32::from(formula.mentions(|var| vars[var].sort == Sort::Truth)),
                0,
                None,
            ),
            Formula::Atom(atom) if atom.relation == Relation::Zero && !divides => (
                0,
                atom.poly.degree(),
                words.moving(vars, &atom.poly).first().copied(),
            ),
            Formula::Atom(atom) => (1 + u32::from(divides), atom.poly.degree(), None),
            _ => (3, 0, None),
        }
    });
    let has_contents = formulas
        .iter()
        .any(|formula| formula.mentions(|var| vars.is_beyond_arithmetic(var)));
    found.needs_real_model = formulas
        .iter()
        .any(|formula| formula.mentions(|var| vars[var].sort == Sort::Real));
    let regions = decided.frame.iter().flat_map(|frame| &frame.regions);
    let indices = regions
        .flat_map(|region| &region.steps)
        .flat_map(|step| match step {
            Step::Index { low, high, .. } => vec![low, high],
            Step::Field { .. } => Vec::new(),
        });
    let stated = formulas
        .iter()
        .flat_map(|formula| formula.atoms())
        .map(|atom| &atom.poly);
    let measured = decided.variant.iter().flat_map(|variant| variant.polys());
    let polys: Vec<&Poly> = stated.chain(indices).chain(measured).collect();

    let ghost = ghost_constant(
        search.function,
        search.settings,
        &mut search.prover.flow,
        words,
        &polys,
    )
    .filter(|_| !has_contents)
    .map(|ghost| (ghost, fresh_name()));
    found.constants.extend(
        ghost
            .iter()
            .map(|((_, ty, held), name)| format!("{ty} {name} = {held}")),
    );
    let ghost = ghost
        .as_ref()
        .map(|((term, ..), name)| (*term, name.as_str()));
    let bases = kept_bases(&mut search.prover.flow, words);
    let (function, subjects) = (search.function, &search.studies[id].equalities.solved);
    let regions = decided.frame.as_ref().map(|frame| {
        frame
            .regions
            .iter()
            .map(|region| frozen(&mut search.prover.flow.vars, words, region))
            .collect::<Vec<_>>()
    });
    words.print(
        &mut search.prover.flow,
        polys.iter().copied(),
        ghost,
        |printer| {
            let printer = Printer {
                subjects,
                bound_names,
                ..printer
            };
            let equated: Vec<(Var, Var)> = formulas
                .iter()
                .filter_map(|formula| {
                    let equation = formula.as_relation(Relation::Zero)?;
                    // Beside a cell or a length, the two are written as a difference, which places neither.
                    if equation
                        .occurrences()
                        .any(|var| printer.vars.is_beyond_arithmetic(var))
                    {
                        return None;
                    }
                    printer.equated_pointers(equation)
                })
                .collect();
            let is_placed = |pointer: Var| {
                equated.iter().any(|&(subject, anchor)| {
                    subject == pointer && !words.varies(printer.vars, anchor)
                })
            };
            let same_base = |&(pointer, start): &(Var, Var)| {
                // WP's provers match a read through a pointer only if it is stated as a shift.
                // Nor do they know otherwise that one to structures moves by whole elements.
                let is_compared = printer.vars[pointer].sort
                    == (Sort::Offset {
                        scalar_elements: false,
                    })
                    && polys.iter().any(|poly| poly.mentions(pointer));
                if (has_contents || is_compared) && !printer.vars.is_named_address(start) {
                    let (pointer, start) = (printer.variable(pointer)?, printer.variable(start)?);
                    return Some(format!("{pointer} == {start} + ({pointer} - {start})"));
                }
                Some(format!(
                    "{} == {}",
                    printer.variable(pointer - 1)?,
                    printer.variable(start - 1)?
                ))
            };
            found.invariants.extend(
                bases
                    .iter()
                    .filter(|pair| !is_placed(pair.0))
                    .filter_map(same_base),
            );
            let mut rules = vec!["stepping-pointer"; found.invariants.len()];
            for (at, text) in printer.clauses_with_origins(&formulas) {
                found.invariants.push(text);
                rules.push(
                    search
                        .clauses
                        .find(id, formulas[at])
                        .map_or("opposite-bounds", |clause| clause.rule),
                );
            }
            if search.settings.explain {
                found.rules = rules;
            }
            found.variant = decided
                .variant
                .as_ref()
                .and_then(|variant| variant.text(&printer));
            let place = |region: &Region| match region.anchor {
                Anchor::Object(object) => {
                    printer.place(&function.objects[object].name, false, &region.steps)
                }
                Anchor::Pointer(var) => printer.place(&printer.variable(var)?, true, &region.steps),
            };
            found.assigns = regions.and_then(|regions| regions.iter().map(place).collect());
        },
    );
}

/// WP reads a region in the state that the loop leaves. If only the region's own bounds keep the
/// loop from a cell that they mention, they must name the cell's entry value.
fn frozen(vars: &mut Variables, words: &Vocabulary<'_>, region: &Region) -> Region {
    let mut freeze = |poly: &Poly| {
        let at_entry = vars.rewrite(poly, &mut |vars, var| {
            let is_behind_pointer = matches!(
                vars.location(var).and_then(Location::owner),
                Some(Owner::Pointer(_))
            );
            let is_at_risk = words.effects.has_hopeful_store
                && is_behind_pointer
                && vars.is_integer(var)
                && !words.effects.changes(var);
            Some(Poly::var(if is_at_risk {
                vars.at_loop_entry(var)
            } else {
                var
            }))
        });
        at_entry.unwrap_or_else(|| poly.clone())
    };
    let steps = Location {
        root: crate::ir::Root::Object(0),
        steps: region.steps.clone(),
    };
    Region {
        steps: steps.map_polys(&mut freeze).steps,
        ..*region
    }
}

/// Two opposite bounds become an equation.
fn joined_bounds(formulas: Vec<&Formula>) -> Vec<Formula> {
    let bounds: FxHashSet<&Poly> = formulas
        .iter()
        .filter_map(|formula| formula.as_relation(Relation::NonNegative))
        .collect();
    let joined = |formula: &&Formula| match formula.as_relation(Relation::NonNegative) {
        Some(poly) if bounds.contains(&-poly) => {
            (*poly < -poly).then(|| Formula::zero(poly.clone()))
        }
        _ => Some((*formula).clone()),
    };
    formulas.iter().filter_map(joined).collect()
}

/// Each pointer that only steps, with a pointer that stays in its object. We know that they share
/// that object from the text of the loop; WP has to be told.
fn kept_bases(flow: &mut Flow, words: &Vocabulary<'_>) -> Vec<(Var, Var)> {
    let stepping = words
        .changing
        .iter()
        .filter(|&&var| flow.vars.is_pointer(var));
    let stepping: Vec<Var> = stepping.copied().collect();
    let with_start = |pointer: Var| {
        let start = words
            .at_entry(&mut flow.vars, &Poly::var(pointer))
            .map(|start| start.vars())
            .unwrap_or_default();
        let base = words.value(flow, &Poly::var(pointer - 1));
        let start = start.into_iter().find(|&var| {
            flow.vars.is_pointer(var) && words.value(flow, &Poly::var(var - 1)) == base
        });
        (
            pointer,
            start.unwrap_or_else(|| flow.vars.at_loop_entry(pointer)),
        )
    };
    stepping.into_iter().map(with_start).collect()
}

/// The entry term, C type and variable of a `k` line, if the clauses need just one entry value and
/// a plain copy above the loop can hold it.
fn ghost_constant(
    function: &Function,
    settings: &Settings,
    flow: &mut Flow,
    words: &Vocabulary<'_>,
    polys: &[&Poly],
) -> Option<(Var, &'static str, String)> {
    let source = &function.loops[words.id];
    let leaves = polys.iter().flat_map(|poly| flow.vars.leaves(poly));
    let terms: BTreeSet<Var> = leaves
        .filter(|&var| flow.vars.is_entry(var) && flow.vars.is_integer(var))
        .collect();
    let term = *terms.first().filter(|_| {
        terms.len() == 1 && settings.ghost_constants && words.is_framed && source.in_block
    })?;
    let (Storage::At(_, var), Sort::Integer(Some((_, ty)))) =
        (flow.vars[term].storage.clone(), flow.vars[term].sort)
    else {
        return None;
    };
    let is_plain = flow
        .vars
        .location(var)
        .is_some_and(|location| location.steps.is_empty());
    let is_set_above = source
        .initialised
        .as_ref()
        .is_some_and(|set| !set.contains(&var));
    let start = flow.read(&words.sites.entry.state, var);
    let is_unset = start
        .occurrences()
        .any(|symbol| matches!(flow.definition(symbol), Definition::Uninitialised));
    (is_plain && is_set_above && !is_unset).then(|| (term, ty, flow.vars[var].name.clone()))
}
