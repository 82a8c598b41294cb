//! Simple postconditions: the value or the bounds of the result and of each scalar that is written.
//!
//! What does not always hold is tried under one condition, such as `\result == 0`.

use super::holds;
use super::limits::upper_guesses;
use super::names::Names;
use crate::acsl::print::Printer;
use crate::algebra::{Poly, Var};
use crate::infer::flow::{Flow, Kind, PointId};
use crate::infer::frames::greatest_by_types;
use crate::infer::prover::Prover;
use crate::ir::{
    Atom, Bounds, ContractScope, Formula, Function, Location, ObjectKind, Owner, Relation, Sort,
    Stmt, Storage,
};
use rustc_hash::FxHashSet;

const MAX_RETURNS: usize = 24;
const MAX_SUBJECTS: usize = 6;
/// The guesses for one bound of one subject, and the tests that the result may reveal.
const MAX_GUESSES: usize = 8;

/// Something whose final value a clause can name.
struct Subject {
    term: Var,
    bounds: Bounds,
    /// At each return, over symbols.
    values: Vec<Poly>,
    /// On entry, unless it is the result.
    start: Option<Poly>,
}

/// A comparison as it stands at each return, and over terms.
#[derive(Clone)]
struct Claim {
    at_returns: Vec<Formula>,
    written: Formula,
}

struct Finder<'a, 'n> {
    prover: &'a mut Prover,
    names: &'a mut Names<'n>,
    points: Vec<PointId>,
    writes_nothing: bool,
    /// The conditions on the result that hold on some runs and fail on others.
    cases: Vec<Claim>,
    /// Each with its condition, which may be `\true`.
    found: Vec<(Formula, Formula)>,
}

/// The text of each postcondition, the unconditional ones first.
pub fn predicates(
    function: &Function,
    scope: &ContractScope,
    prover: &mut Prover,
    names: &mut Names<'_>,
    writes_nothing: bool,
) -> Vec<String> {
    let points = Vec::from_iter(prover.flow.returns.iter().map(|it| it.0.point));
    if points.is_empty() || points.len() > MAX_RETURNS {
        return Vec::new();
    }
    let result = result_subject(scope, &prover.flow, names);
    let written = written_subjects(function, &mut prover.flow, names);
    let mut finder = Finder {
        prover,
        names,
        points,
        writes_nothing,
        cases: Vec::new(),
        found: Vec::new(),
    };
    if let Some(result) = &result {
        finder.find_cases(result);
        if !finder.describe(result) {
            finder.find_revealed_tests();
        }
    }
    for subject in &written {
        finder.describe(subject);
    }
    let subjects = Vec::from_iter(result.iter().chain(&written).map(|it| it.term));
    finder.texts(&subjects)
}

fn result_subject(scope: &ContractScope, flow: &Flow, names: &mut Names<'_>) -> Option<Subject> {
    let Some(Sort::Integer(Some((bounds, _)))) = scope.result else {
        return None;
    };
    Some(Subject {
        term: names.term("\\result"),
        bounds,
        values: flow
            .returns
            .iter()
            .map(|it| it.1.clone())
            .collect::<Option<_>>()?,
        start: None,
    })
}

/// The integers that the function stores to by name, and that its caller can see.
fn written_subjects(function: &Function, flow: &mut Flow, names: &mut Names<'_>) -> Vec<Subject> {
    let states = Vec::from_iter(flow.returns.iter().map(|it| it.0.state.clone()));
    let mut stored = FxHashSet::default();
    for statement in &function.body {
        if let Stmt::Store(store) = statement {
            stored.insert((store.location.owner(), &store.location.steps));
        }
    }
    let mut subjects = Vec::new();
    for var in flow.vars.ids() {
        let (Storage::Cell(location, _), Sort::Integer(Some((bounds, _)))) =
            (&flow.vars[var].storage, flow.vars[var].sort)
        else {
            continue;
        };
        let is_own_copy = matches!(location.owner(), Some(Owner::Object(object)) if flow.objects[object].kind != ObjectKind::Static);
        let is_stored = stored.contains(&(location.owner(), &location.steps));
        if is_own_copy || !names.can_see(flow, var) || subjects.len() == MAX_SUBJECTS {
            continue;
        }
        if !is_stored || !keeps_its_place(flow, var) {
            continue;
        }
        subjects.push(Subject {
            term: names.term(&flow.vars[var].name),
            bounds,
            values: states.iter().map(|state| flow.read(state, var)).collect(),
            start: flow.at_start(&Poly::var(var)),
        });
    }
    subjects
}

/// Whether the pointers through which a variable is named are at each return what they were.
fn keeps_its_place(flow: &mut Flow, var: Var) -> bool {
    let Some(Owner::Pointer(pointer)) = flow.vars.location(var).and_then(Location::owner) else {
        return true;
    };
    for at in 0..flow.returns.len() {
        let state = flow.returns[at].0.state.clone();
        for half in [flow.vars.base_of(pointer), pointer] {
            let value = flow.read(&state, half);
            if Some(flow.plain(&value)) != flow.at_start(&Poly::var(half)) {
                return false;
            }
        }
    }
    keeps_its_place(flow, pointer)
}

impl Finder<'_, '_> {
    /// Finds the value of a subject, or else its bounds. Tells whether it found the value.
    fn describe(&mut self, subject: &Subject) -> bool {
        let [lower, upper] = [-1, 1].map(|sign| self.guesses(subject, sign));
        let (mut settled, mut values) = (Vec::new(), Vec::new());
        for guess in upper.iter().filter(|&it| lower.contains(&-it)) {
            if let Some(claim) = self.compared(subject, 1, guess, Relation::Zero)
                && let Some(condition) = self.condition_for(&claim, subject, guess)
            {
                self.found.push((condition.clone(), claim.written));
                if !self.reads_memory(guess, subject) {
                    if condition.is_true() {
                        return true;
                    }
                    settled.push(condition);
                }
                values.push(guess.clone());
            }
        }
        for (sign, guesses) in [(-1, lower), (1, upper)] {
            let mut bounds: Vec<(Formula, Poly, Formula)> = Vec::new();
            let by_type = if sign < 0 {
                -subject.bounds.min
            } else {
                subject.bounds.max
            };
            for guess in guesses {
                if values.contains(&guess.scaled(&sign.into())) {
                    continue;
                }
                let is_weaker = |other: &Poly| {
                    (&guess - other)
                        .as_integer()
                        .is_some_and(|excess| excess >= 0)
                };
                if is_weaker(&Poly::constant(by_type))
                    || bounds.iter().any(|it| it.0.is_true() && is_weaker(&it.1))
                {
                    continue;
                }
                let Some(claim) = self.compared(subject, sign, &guess, Relation::NonNegative)
                else {
                    continue;
                };
                let Some(condition) = self.condition_for(&claim, subject, &guess) else {
                    continue;
                };
                if settled.contains(&condition)
                    || bounds
                        .iter()
                        .any(|it| it.0 == condition && is_weaker(&it.1))
                {
                    continue;
                }
                let is_outdone = |it: &(Formula, Poly, Formula)| {
                    (condition.is_true() || it.0 == condition)
                        && (&it.1 - &guess)
                            .as_integer()
                            .is_some_and(|excess| excess >= 0)
                };
                bounds.retain(|it| !is_outdone(it));
                bounds.push((condition, guess, claim.written));
            }
            self.found.extend(bounds.into_iter().map(|it| (it.0, it.2)));
        }
        false
    }

    /// Whether a value depends on memory other than the subject itself.
    fn reads_memory(&mut self, value: &Poly, subject: &Subject) -> bool {
        value.occurrences().any(|symbol| {
            subject.start != Some(Poly::var(symbol))
                && self.names.is_in_memory(&mut self.prover.flow, symbol)
        })
    }

    /// Guesses at an upper bound of the subject times `sign`.
    fn guesses(&mut self, subject: &Subject, sign: i32) -> Vec<Poly> {
        let mut guesses = Vec::new();
        for (&point, value) in self.points.iter().zip(&subject.values) {
            let value = value.scaled(&sign.into());
            let found = upper_guesses(self.prover, self.names, point, &value);
            if found.is_empty() {
                guesses.extend(greatest_by_types(&self.prover.flow, &value));
            }
            guesses.extend(found);
        }
        let mut seen = FxHashSet::default();
        guesses.retain(|guess| seen.insert(guess.clone()));
        guesses.truncate(MAX_GUESSES);
        let usual = subject
            .start
            .iter()
            .map(|it| it.scaled(&sign.into()))
            .chain([Poly::zero()]);
        guesses.extend(usual.filter(|guess| seen.insert(guess.clone())));
        guesses
    }

    /// That `limit`, less the subject times `sign`, stands in the relation to zero.
    fn compared(
        &mut self,
        subject: &Subject,
        sign: i32,
        limit: &Poly,
        relation: Relation,
    ) -> Option<Claim> {
        let compare = |limit: &Poly, value: &Poly| {
            Atom::new(limit - &value.scaled(&sign.into()), relation).into()
        };
        let named = self.earlier_value(limit)?;
        Some(Claim {
            at_returns: subject
                .values
                .iter()
                .map(|value| compare(limit, value))
                .collect(),
            written: compare(&named, &Poly::var(subject.term)),
        })
    }

    /// A comparison of values that the function starts with.
    fn on_entry(&mut self, atom: &Atom) -> Option<Claim> {
        let named = self.earlier_value(&atom.poly)?;
        Some(Claim {
            at_returns: vec![atom.clone().into(); self.points.len()],
            written: Atom::new(named, atom.relation).into(),
        })
    }

    fn earlier_value(&mut self, value: &Poly) -> Option<Poly> {
        let named = self.names.value(&mut self.prover.flow, value)?;
        if self.writes_nothing {
            Some(named)
        } else {
            self.names.as_old(&named)
        }
    }

    /// The first condition under which a claim about `limit` holds. It may be `\true`.
    fn condition_for(&mut self, claim: &Claim, subject: &Subject, limit: &Poly) -> Option<Formula> {
        if self.follows(None, claim) {
            return Some(Formula::TRUE);
        }
        let is_result = subject.start.is_none();
        if is_result && limit.is_constant() {
            return None;
        }
        let mut conditions = self.cases.clone();
        // A result that a case fixes says nothing of the limit but that some test was passed.
        conditions.retain(|case| !is_result || case.written.as_relation(Relation::Zero).is_none());
        // A loop that counts up to a negative number ends at once.
        if !self.prover.flow.loops.is_empty() {
            for symbol in limit.vars() {
                if subject
                    .start
                    .as_ref()
                    .is_none_or(|start| !start.mentions(symbol))
                {
                    conditions.extend(
                        self.on_entry(&Atom::new(Poly::var(symbol), Relation::NonNegative)),
                    );
                }
            }
        }
        if is_result {
            conditions.reverse();
        }
        let found = conditions
            .into_iter()
            .find(|it| self.follows(Some(it), claim));
        found.map(|condition| condition.written)
    }

    fn follows(&mut self, condition: Option<&Claim>, claim: &Claim) -> bool {
        (0..self.points.len()).all(|at| {
            let premise = condition
                .map_or(&Formula::TRUE, |it| &it.at_returns[at])
                .clone();
            holds(
                self.prover,
                self.points[at],
                &premise.implies(claim.at_returns[at].clone()),
            )
        })
    }

    /// The usual ways for a result to tell success from failure.
    fn find_cases(&mut self, result: &Subject) {
        for relation in [Relation::Zero, Relation::NonZero, Relation::NonNegative] {
            let Some(case) = self.compared(result, -1, &Poly::zero(), relation) else {
                continue;
            };
            let opposite = case.negated();
            if !self.follows(None, &case) && !self.follows(None, &opposite) {
                self.cases.push(case);
            }
        }
    }

    /// Finds what each case of the result says about the tests that the function makes.
    fn find_revealed_tests(&mut self) {
        let mut tests: Vec<Claim> = Vec::new();
        for point in 0..self.prover.flow.points.len() {
            if let Kind::Condition(Formula::Atom(atom), _) = &self.prover.flow.points[point].kind
                && tests.len() < MAX_GUESSES
                && let Some(test) = self.on_entry(&atom.clone())
                && tests.iter().all(|known| known.written != test.written)
            {
                tests.push(test);
            }
        }
        for test in tests {
            if self.follows(None, &test) {
                continue;
            }
            let cases = self.cases.clone();
            if let Some(case) = cases
                .into_iter()
                .find(|case| self.follows(Some(case), &test))
            {
                self.found.push((case.written, test.written));
            }
        }
    }

    fn texts(mut self, subjects: &[Var]) -> Vec<String> {
        self.found.sort_by_key(|pair| !pair.0.is_true());
        let is_subject = |term: Var| subjects.contains(&term);
        let printer = Printer {
            changes: &is_subject,
            ..Printer::plain(&self.names.terms)
        };
        let mut texts = Vec::new();
        let mut conditions: Vec<&Formula> = Vec::new();
        for (condition, _) in &self.found {
            if !conditions.contains(&condition) {
                conditions.push(condition);
            }
        }
        for condition in conditions {
            let claims = self.found.iter().filter(|pair| pair.0 == *condition);
            let claims = Vec::from_iter(claims.map(|pair| &pair.1));
            for (_, claim) in printer.clauses_with_origins(&claims) {
                match printer.formula(condition) {
                    _ if condition.is_true() => texts.push(claim),
                    Some(condition) => texts.push(format!("{condition} ==> {claim}")),
                    None => {}
                }
            }
        }
        texts
    }
}

impl Claim {
    fn negated(&self) -> Self {
        Self {
            at_returns: self.at_returns.iter().map(Formula::negated).collect(),
            written: self.written.negated(),
        }
    }
}
