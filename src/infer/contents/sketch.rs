//! What one iteration of a loop does to memory, in the terms of a clause at its head.

use super::claims::Claim;
use super::naming::Namer;
use super::needs::Need;
use crate::algebra::{Poly, Var};
use crate::infer::flow::{Definition, Flow, Kind, PointId, Version, VersionId};
use crate::infer::limits;
use crate::ir::{Access, Compound, Formula, Moment, Relation, Terms};
use std::cell::OnceCell;

/// All that the rules know of a loop.
#[derive(Default)]
pub struct Sketch {
    /// The variables that each path moves by a number, never in opposite directions.
    pub cursors: Vec<Cursor>,
    /// The values of other variables in terms of the cursors.
    pub closed_forms: Vec<(Var, Poly)>,
    /// Polynomials that are proved to be at least zero at the head.
    pub bounds: Vec<Poly>,
    /// The conditions of every iteration that comes back.
    pub guards: Vec<Formula>,
    /// The comparisons in the body's branches that read memory.
    pub tests: Vec<Formula>,
    pub writes: Vec<Write>,
    pub updates: Vec<Update>,
    /// The variables that some path leaves as they are.
    pub may_keep: Vec<Var>,
    /// The cells that the body reads or writes.
    pub places: Vec<Access>,
    /// The regions of its `loop assigns`.
    pub regions: Vec<Access>,
    /// What is known of memory when the loop starts, over symbols, nearest first.
    pub entry_facts: Vec<Formula>,
    /// What the code after the head needs.
    pub needs: Vec<Need>,
    /// The open assertions that follow the head, as the user wrote them.
    pub assertions: Vec<Formula>,
    pub outer_claims: Vec<OuterClaim>,
    pub has_inner_loop: bool,
    /// Rules read this through [`super::claims::claims`].
    pub claims: OnceCell<Vec<Claim>>,
}

/// A clause of the enclosing loop, over symbols.
pub struct OuterClaim {
    /// As it holds at that loop's head.
    pub now: Formula,
    /// What its next iteration needs of this loop.
    pub next: Vec<Need>,
    /// The memory at the end of its iteration.
    pub last_memory: VersionId,
}

#[derive(Clone, Debug)]
pub struct Cursor {
    pub var: Var,
    /// The largest step, with its sign.
    pub step: i128,
    /// Whether every path takes that step.
    pub is_regular: bool,
}

#[derive(Clone, Debug)]
pub struct Write {
    pub place: Access,
    pub value: Option<Poly>,
    /// The same with its conversions as casts, if it has any.
    pub cast_value: Option<Poly>,
    /// When it happens, beyond the guards.
    pub condition: Formula,
    /// Where it happens, and its value over symbols. The writes of an inner loop have neither.
    pub store: Option<(PointId, Option<Poly>)>,
}

/// One of the values that a variable may have after an iteration.
#[derive(Clone, Debug)]
pub struct Update {
    pub var: Var,
    pub value: Poly,
    pub condition: Formula,
}

impl Sketch {
    /// Fills in what the loop's own text says.
    pub fn read_body(&mut self, names: &mut Namer<'_>) -> Option<()> {
        let vocabulary = names.vocabulary;
        let (head, back) = (&vocabulary.sites.head, vocabulary.sites.back.as_ref()?);
        let shared = names.conditions(head.point, back.point);
        self.guards = shared
            .iter()
            .flat_map(Formula::conjuncts)
            .filter_map(|guard| names.formula(guard))
            .collect();
        self.guards.retain(|guard| !guard.is_true());
        self.read_writes(names, back.state.memory, &shared);
        self.writes = vocabulary
            .cuts
            .first(&limits::SKETCHED_WRITES, std::mem::take(&mut self.writes));
        for &var in &vocabulary.changing {
            if names.is_behind_cursor(var) {
                continue;
            }
            let value = names.flow.read(&back.state, var);
            self.read_updates(names, var, &value, &shared);
        }
        let mut facts = Vec::new();
        for point in vocabulary
            .cuts
            .first(&limits::SKETCHED_POINTS, head.point.through(back.point))
        {
            match &names.flow.points[point].kind {
                Kind::Condition(test, _) => facts.push((test.clone(), true)),
                Kind::Contract(promise) => facts.push((promise.clone(), false)),
                _ => {}
            }
        }
        let mut atoms = Vec::new();
        for (fact, is_test) in facts {
            let Some(fact) = names
                .formula(&fact)
                .filter(|fact| is_about_contents(names, fact))
            else {
                continue;
            };
            atoms.extend(names.vars().atoms_in(&fact));
            if is_test && !self.tests.contains(&fact) {
                self.tests.push(fact);
            }
        }
        let values = self.writes.iter().filter_map(|write| write.value.as_ref());
        for value in values.chain(self.updates.iter().map(|update| &update.value)) {
            names.vars().collect_atoms(value, &mut atoms);
        }
        self.places = self
            .writes
            .iter()
            .map(|write| write.place.clone())
            .collect();
        for atom in atoms {
            if let Some(place) =
                read_place(names, atom).filter(|place| !self.places.contains(place))
            {
                self.places.push(place);
            }
        }
        let frame = names
            .flow
            .memory
            .frames
            .get(&vocabulary.id)
            .cloned()
            .unwrap_or_default();
        self.regions = frame
            .iter()
            .filter_map(|region| names.place(region))
            .collect();
        Some(())
    }

    pub fn cursor(&self, var: Var) -> Option<&Cursor> {
        self.cursors.iter().find(|cursor| cursor.var == var)
    }

    /// For each guard on the variables alone, a polynomial that is zero when it just fails.
    pub fn gaps(&self, names: &Namer<'_>) -> Vec<Poly> {
        let mut gaps = Vec::new();
        for guard in self
            .guards
            .iter()
            .filter(|guard| !is_about_contents(names, guard))
        {
            if let Formula::Atom(exit) = guard.negated()
                && exit.relation != Relation::NonZero
                && !names
                    .vocabulary
                    .moving(&names.flow.vars, &exit.poly)
                    .is_empty()
            {
                gaps.push(exit.poly);
            }
        }
        gaps
    }

    pub fn is_written(&self, place: &Access) -> bool {
        self.writes
            .iter()
            .any(|write| write.place.is_same_array(place))
    }

    fn read_writes(&mut self, names: &mut Namer<'_>, last: VersionId, shared: &[Formula]) {
        let head = &names.vocabulary.sites.head;
        let (first, head) = (head.state.memory, head.point);
        for version in (first.index() + 1..=last.index()).map(VersionId::new) {
            if self.writes.len() > limits::SKETCHED_WRITES.most {
                break;
            }
            match &*names.flow.memory.versions[version].clone() {
                Version::Store {
                    point,
                    target,
                    value,
                    ..
                } if is_on_the_way(names, *point) => {
                    let Some(place) = names
                        .place(target)
                        .filter(|place| place.indices().next().is_some())
                    else {
                        continue;
                    };
                    let stored = value
                        .as_ref()
                        .filter(|value| value.base.is_none())
                        .map(|value| &value.value);
                    let value = stored.and_then(|value| names.term(value));
                    names.keeps_casts = true;
                    let cast_value = stored
                        .and_then(|value| names.term(value))
                        .filter(|cast| Some(cast) != value.as_ref());
                    names.keeps_casts = false;
                    let condition = own_condition(names, &names.conditions(head, *point), shared);
                    self.writes.push(Write {
                        place,
                        value,
                        cast_value,
                        condition,
                        store: Some((*point, stored.cloned())),
                    });
                }
                Version::Head { id, .. } => {
                    let frame = names
                        .flow
                        .memory
                        .frames
                        .get(id)
                        .cloned()
                        .unwrap_or_default();
                    for place in frame
                        .iter()
                        .filter_map(|region| names.place(region))
                        .filter(|place| place.indices().next().is_some())
                    {
                        self.writes.push(Write {
                            place,
                            value: None,
                            cast_value: None,
                            condition: Formula::TRUE,
                            store: None,
                        });
                    }
                }
                _ => {}
            }
        }
    }

    fn read_updates(&mut self, names: &mut Namer<'_>, var: Var, last: &Poly, shared: &[Formula]) {
        let head = names.vocabulary.sites.head.point;
        let (mut waiting, mut cases) = (vec![(last.clone(), Vec::new())], 0);
        while let Some((value, conditions)) = waiting.pop()
            && names
                .vocabulary
                .cuts
                .has_room(&limits::SKETCHED_CASES, cases)
        {
            let join = value
                .as_var()
                .and_then(|symbol| match names.flow.definition(symbol) {
                    Definition::Choice(join, values) if *join > head => {
                        Some((*join, values.clone()))
                    }
                    _ => None,
                });
            if let Some((join, values)) = join {
                for (&arm, value) in names.flow.arms(join).iter().zip(values.iter()) {
                    let own = names.conditions(names.flow.points[join].parent, arm);
                    waiting.push((value.clone(), [conditions.clone(), own].concat()));
                }
                continue;
            }
            cases += 1;
            let Some(value) = names.term(&value) else {
                continue;
            };
            if value.as_var() == Some(var) {
                self.may_keep.push(var);
            } else {
                self.updates.push(Update {
                    var,
                    value,
                    condition: own_condition(names, &conditions, shared),
                });
            }
        }
    }
}

pub fn is_about_contents(names: &Namer<'_>, formula: &Formula) -> bool {
    formula.mentions(|var| names.flow.vars.is_beyond_arithmetic(var))
}

/// The place, if the atom reads a number or a pointer from the present memory at an index that is not bound.
pub fn read_place(names: &Namer<'_>, atom: Var) -> Option<Access> {
    let vars = &names.flow.vars;
    match &**vars.compound(atom)? {
        Compound::Read(Moment::Here, place, _)
            if (vars.is_integer(atom) || vars.is_pointer(atom)) && vars.levels(atom).free == 0 =>
        {
            Some(place.clone())
        }
        _ => None,
    }
}

/// The conditions that are not among the shared ones and that a clause can state.
fn own_condition(names: &mut Namer<'_>, conditions: &[Formula], shared: &[Formula]) -> Formula {
    let own = conditions
        .iter()
        .filter(|condition| !shared.contains(condition));
    Formula::all(own.filter_map(|condition| names.formula(condition)))
}

/// Whether control can go on from a point to the end of the iteration, without an inner loop's head.
fn is_on_the_way(names: &Namer<'_>, point: PointId) -> bool {
    let sites = &names.vocabulary.sites;
    let is_inner = |at: PointId| match names.flow.points[at].kind {
        Kind::Head(id) => names
            .flow
            .sites(id)
            .back
            .as_ref()
            .is_some_and(|back| leads_to(names.flow, point, back.point)),
        _ => false,
    };
    sites
        .back
        .as_ref()
        .is_some_and(|back| leads_to(names.flow, point, back.point))
        && !names.flow.chain(point, sites.head.point).any(is_inner)
}

fn leads_to(flow: &Flow, point: PointId, end: PointId) -> bool {
    let mut before_end = flow.chain(end, PointId::new(point.index().saturating_sub(1)));
    before_end.any(|at| {
        at == point
            || flow
                .arms(at)
                .iter()
                .any(|&arm| arm >= point && leads_to(flow, point, arm))
    })
}
