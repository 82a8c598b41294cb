//! The user's logic functions in a run: what they read, and what one application unfolds to.

use super::{Environment, Flow, VersionId};
use crate::algebra::{Poly, Var};
use crate::infer::limits;
use crate::ir::{
    Access, Application, Area, Atom, Binder, Compound, Formula, Logic, LogicId, Meaning, Sort,
    Terms, Variables,
};
use index_vec::IndexVec;

/// What a logic function depends on, through all that it calls.
#[derive(Debug, Default)]
pub struct Dependencies {
    pub areas: Vec<Area>,
    pub is_recursive: bool,
    /// Whether it says what is valid. A run does not follow what is allocated and freed.
    pub says_validity: bool,
    /// Whether an axiom or a lemma applies it.
    is_in_axiom: bool,
}

impl Dependencies {
    pub fn of_all(logic: &Logic, vars: &Variables) -> IndexVec<LogicId, Self> {
        let direct: IndexVec<LogicId, _> = logic
            .functions
            .iter()
            .map(|function| direct_uses(&function.meaning, function.labels, vars))
            .collect();
        let of_function = |function: LogicId| {
            let mut dependencies = Self::default();
            let (mut reached, mut next) = (vec![function], 0);
            while let Some(&caller) = reached.get(next) {
                next += 1;
                let (areas, callees) = &direct[caller];
                for area in areas {
                    if !dependencies.areas.contains(area) {
                        dependencies.areas.push(*area);
                    }
                }
                dependencies.says_validity |= says_validity(&logic.functions[caller].meaning, vars);
                dependencies.is_recursive |= callees.contains(&function);
                for callee in callees {
                    if !reached.contains(callee) {
                        reached.push(*callee);
                    }
                }
            }
            dependencies
        };
        let mut all: IndexVec<LogicId, Self> = logic.functions.indices().map(of_function).collect();
        for atom in logic
            .axioms
            .iter()
            .flat_map(|axiom| vars.atoms_in(&axiom.formula))
        {
            if let Some(Compound::Apply(call)) = vars.compound(atom).map(|it| &**it) {
                all[call.function].is_in_axiom = true;
            }
        }
        all
    }
}

impl Flow {
    pub fn is_recursive(&self, function: LogicId) -> bool {
        self.dependencies[function].is_recursive
    }

    pub fn is_in_axiom(&self, function: LogicId) -> bool {
        self.dependencies[function].is_in_axiom
    }

    /// The formula with its plain definitions written out, outside quantifiers. A recursive function
    /// stays as it is, and so does one that an axiom speaks of unless `unfolds_all`.
    pub fn inlined(&mut self, formula: &Formula, unfolds_all: bool) -> Formula {
        let mut formula = formula.clone();
        for _ in 0..limits::INLINED_DEFINITIONS.most {
            let next = formula.map(&mut |atom| {
                Some(
                    self.inlined_atom(atom, unfolds_all)
                        .unwrap_or_else(|| atom.clone().into()),
                )
            });
            match next {
                Some(next)
                    if next != formula
                        && self
                            .cuts
                            .has_room(&limits::INLINED_ATOMS, next.atoms().len()) =>
                {
                    formula = next
                }
                _ => return formula,
            }
        }
        self.cuts.note(&limits::INLINED_DEFINITIONS);
        formula
    }

    fn inlined_atom(&mut self, atom: &Atom, unfolds_all: bool) -> Option<Formula> {
        let plain_call = |flow: &Self, symbol: Var| match &**flow.compound(symbol)? {
            Compound::Apply(call)
                if !flow.is_recursive(call.function)
                    && (unfolds_all || !flow.is_in_axiom(call.function)) =>
            {
                Some(call.clone())
            }
            _ => None,
        };
        if let Some((truth, holds)) = self.as_predicate(atom) {
            let body = self.unfolded_predicate(&plain_call(self, truth)?)?;
            return Some(if holds { body } else { body.negated() });
        }
        for symbol in atom.poly.vars() {
            if let Some(call) = plain_call(self, symbol)
                && let Some(value) = self.unfolded_value(&call)
            {
                return Some(Atom::new(atom.poly.replace(symbol, &value)?, atom.relation).into());
            }
            if let Some(Compound::Conditional(condition, first, second, _)) =
                self.compound(symbol).map(|it| &**it)
            {
                let with = |value: &Poly| {
                    Some(Formula::from(Atom::new(
                        atom.poly.replace(symbol, value)?,
                        atom.relation,
                    )))
                };
                return Some(Formula::all([
                    condition.implies(with(first)?),
                    condition.negated().implies(with(second)?),
                ]));
            }
        }
        None
    }

    /// Whether a formula is arithmetic alone, apart from what it says is valid or separate.
    pub fn is_arithmetic(&self, formula: &Formula) -> bool {
        !formula.mentions(|symbol| self.compound(symbol).is_some() && self.says_contents(symbol))
    }

    /// A fact as the checker is best given it. What its definitions say of scalars is written out,
    /// since a query about scalars does not unfold them.
    pub(super) fn spelt_out(&mut self, fact: &Formula) -> Formula {
        if self.is_arithmetic(fact) {
            let implied = self.implied_by_flag(fact).map(|pair| pair.1);
            return Formula::all([fact.clone()].into_iter().chain(implied));
        }
        let inlined = self.inlined(fact, false);
        if self.is_arithmetic(&inlined) {
            return inlined;
        }
        let inlined = self.inlined(fact, true);
        let scalars = inlined
            .conjuncts()
            .iter()
            .filter(|part| self.is_arithmetic(part) && !fact.conjuncts().contains(part));
        Formula::all([fact.clone()].into_iter().chain(scalars.cloned()))
    }

    pub fn unfolded_predicate(&mut self, call: &Application<VersionId>) -> Option<Formula> {
        let logic = self.logic.clone();
        let Meaning::Predicate(body) = &logic.functions[call.function].meaning else {
            return None;
        };
        let arguments = self.arguments(call);
        let environment = Environment {
            labels: &call.memories,
            arguments: &arguments,
            ..Environment::default()
        };
        body.map_polys(|poly| self.evaluate_in(poly, environment))
    }

    pub fn unfolded_value(&mut self, call: &Application<VersionId>) -> Option<Poly> {
        let logic = self.logic.clone();
        let body = match &logic.functions[call.function].meaning {
            Meaning::Value(body) => body,
            Meaning::Pointer { base, .. } if call.sort == Sort::Base => base,
            Meaning::Pointer { offset, .. } => offset,
            Meaning::Predicate(_) | Meaning::Abstract(_) => return None,
        };
        let arguments = self.arguments(call);
        self.evaluate_in(
            body,
            Environment {
                labels: &call.memories,
                arguments: &arguments,
                ..Environment::default()
            },
        )
    }

    fn arguments(&self, call: &Application<VersionId>) -> Vec<(Binder, Poly)> {
        let parameters = self.logic.functions[call.function]
            .parameters
            .iter()
            .copied();
        parameters.zip(call.arguments.iter().cloned()).collect()
    }
}

fn says_validity(meaning: &Meaning, vars: &Variables) -> bool {
    let is_validity = |atom: Var| {
        vars.compound(atom)
            .is_some_and(|it| matches!(**it, Compound::Valid(..)))
    };
    let mut atoms = meaning.polys().into_iter().flat_map(Poly::occurrences);
    atoms.any(|atom| vars.contains(atom, &is_validity))
}

/// The areas that a definition reads itself, and the functions that it calls.
fn direct_uses(meaning: &Meaning, labels: usize, vars: &Variables) -> (Vec<Area>, Vec<LogicId>) {
    let (mut areas, mut callees, mut atoms) = (Vec::new(), Vec::new(), Vec::new());
    match meaning {
        Meaning::Abstract(_) if labels == 0 => {}
        Meaning::Abstract(None) => areas.push(Area::EXPOSED),
        Meaning::Abstract(Some(places)) => {
            areas.extend(places.iter().map(Access::area));
            for poly in places.iter().flat_map(Access::polys) {
                vars.collect_atoms(poly, &mut atoms);
            }
        }
        _ => {
            for poly in meaning.polys() {
                vars.collect_atoms(poly, &mut atoms);
            }
        }
    }
    for compound in atoms.into_iter().filter_map(|atom| vars.compound(atom)) {
        match &**compound {
            Compound::Read(_, access, _) => areas.push(access.area()),
            Compound::Apply(call) => callees.push(call.function),
            _ => {}
        }
    }
    (areas, callees)
}
