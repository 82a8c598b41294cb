//! The values that callees promise by an equation. A run takes those in place of running the callee.

use crate::algebra::{Poly, Var};
use crate::infer::flow::{Definition, Flow, Kind, PointId, Version};
use crate::ir::{Access, Compound, Formula, Relation, Sort, Terms};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Promises {
    pub results: FxHashMap<Var, Poly>,
    /// By the point at which the call writes.
    pub cells: FxHashMap<PointId, Vec<PromisedCell>>,
}

pub struct PromisedCell {
    pub place: Access,
    pub sort: Sort,
    pub value: Poly,
}

impl Promises {
    pub fn of(flow: &mut Flow) -> Self {
        let is_fact = |kind: &Kind| match kind {
            Kind::Contract(fact) => Some(fact.clone()),
            _ => None,
        };
        let facts: Vec<Formula> = flow
            .points
            .iter()
            .filter_map(|it| is_fact(&it.kind))
            .collect();
        let mut promises = Self::default();
        for fact in facts {
            let fact = flow.inlined(&fact, true);
            for part in fact.conjuncts() {
                if let Some(equation) = part.as_relation(Relation::Zero) {
                    promises.note(flow, equation);
                }
            }
        }
        promises
    }

    /// Solves an equation for the cell that the latest call wrote, or else for a call's result.
    fn note(&mut self, flow: &mut Flow, equation: &Poly) -> Option<()> {
        let symbols = equation.vars();
        let cells = symbols.iter().filter_map(|&symbol| {
            let read = flow.linked(symbol).and_then(|it| it.as_var());
            let Compound::Read(version, place, sort) = &**flow.compound(read.unwrap_or(symbol))?
            else {
                return None;
            };
            match &*flow.memory.versions[*version] {
                Version::Store {
                    point, value: None, ..
                } => Some((*version, symbol, *point, place.clone(), *sort)),
                _ => None,
            }
        });
        let latest = cells.max_by_key(|cell| cell.0);
        let is_result = |&symbol: &Var| {
            matches!(flow.definition(symbol), Definition::Unknown(_))
                && !flow.is_about_memory(symbol)
        };
        if let Some(result) = symbols.iter().copied().rfind(is_result) {
            let value = equation.solve_for(result)?;
            self.results.entry(result).or_insert(value);
        } else if let Some((_, symbol, call, place, sort)) = latest {
            let value = equation.solve_for(symbol)?;
            let cell = PromisedCell { place, sort, value };
            self.cells.entry(call).or_default().push(cell);
        }
        Some(())
    }
}
