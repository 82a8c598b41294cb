//! The paths from a loop's head back to it, each as a conjunction of constraints over symbols.
//!
//! Only the branches that matter to the [`Slice`] are taken apart. The paths allow every iteration
//! of the loop, and more where a condition is left out.

use super::constraints::{System, convex_cases};
use super::limits::{CONTEXT_POINTS, MAX_TRANSITIONS};
use super::slice::{Slice, symbols_of};
use crate::algebra::{Budget, Poly, Var};
use crate::infer::flow::ROOT;
use crate::infer::flow::{Definition, Flow, Kind, PointId};
use crate::infer::prover::{Aspect, Prover, knowledge};
use crate::ir::{Atom, Formula, Relation, Rounding};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Path {
    /// What is at least zero because of the body's conditions and operations.
    pub conditions: Vec<Poly>,
    /// What is at least zero because of the invariants, and of the facts before the loop.
    pub context: Vec<Poly>,
    /// The value of each coordinate when the iteration starts and ends.
    pub before: Vec<Poly>,
    pub after: Vec<Poly>,
    /// A symbol that a condition on the path tests, and that the slice does not follow.
    pub opaque: Option<Var>,
    /// The line of a condition on the path that is not arithmetic.
    pub unread_line: Option<usize>,
}

/// Where a fact comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    Condition,
    /// A contract, an inner invariant or the meaning of an operation.
    Body,
    Context,
}

#[derive(Clone)]
enum Task {
    Assume(Formula, Source),
    Pass(PointId),
    /// Work out the values of the next coordinate.
    Evaluate,
}

/// A path that is still being built.
#[derive(Clone, Default)]
struct Walk {
    path: Path,
    tasks: Vec<Task>,
    arms: Vec<(PointId, usize)>,
    /// The symbols whose definitions have been assumed.
    defined: Vec<Var>,
}

pub struct Explorer<'e> {
    pub prover: &'e Prover,
    pub slice: &'e Slice,
    pub head: PointId,
    /// Whether the branches before the loop are taken apart too.
    pub splits_context: bool,
}

impl Explorer<'_> {
    /// `None` if there are too many paths, or the budget runs out. If `is_last` holds for a
    /// path, the search stops and returns only that one.
    pub fn paths(
        &self,
        back: PointId,
        is_last: impl Fn(&Path, &mut Budget) -> bool,
        budget: &mut Budget,
    ) -> Option<Vec<Path>> {
        let mut first = Walk::default();
        first
            .tasks
            .extend(self.slice.coordinates.iter().map(|_| Task::Evaluate));
        self.push_chain(&mut first, back, self.head);
        for fact in self.context() {
            first.tasks.push(Task::Assume(fact, Source::Context));
        }
        let (mut waiting, mut paths) = (vec![first], Vec::new());
        while let Some(mut walk) = waiting.pop() {
            let branches = self.advance(&mut walk, budget);
            if budget.is_spent() || paths.len() > MAX_TRANSITIONS {
                return None;
            }
            if !self.is_feasible(&walk.path, budget) {
                continue;
            }
            match branches {
                Some(branches) => waiting.extend(branches.into_iter().rev()),
                None if paths.contains(&walk.path) => {}
                None if is_last(&walk.path, budget) => return Some(vec![walk.path]),
                None => paths.push(walk.path),
            }
        }
        Some(paths)
    }

    /// The comparisons at and above the head that are about the slice, and about at most one more
    /// symbol from before the loop.
    fn context(&self) -> Vec<Formula> {
        let flow = &self.prover.flow;
        let points = flow.chain(self.head, ROOT).take(CONTEXT_POINTS);
        let facts = points
            .flat_map(|point| self.prover.facts_at(point))
            .flat_map(Formula::conjuncts);
        let mut atoms: Vec<Atom> = Vec::new();
        for fact in facts {
            if let Formula::Atom(atom) = fact
                && atom.poly.is_linear()
            {
                atoms.push(Atom::new(flow.plain(&atom.poly), atom.relation));
            }
        }
        let mut linked = Vec::new();
        for atom in &atoms {
            let mut others = atom.poly.vars();
            others.retain(|symbol| !self.slice.followed.contains(symbol));
            if let [other] = others[..]
                && atom.poly.vars().len() > 1
                && !matches!(flow.definition(other), Definition::Head(id) if flow.sites(*id).head.point == self.head)
            {
                linked.push(other);
            }
        }
        atoms.retain(|atom| {
            let may_link = atom.relation != Relation::NonZero;
            let is_known = |symbol: Var| {
                self.slice.followed.contains(&symbol) || (may_link && linked.contains(&symbol))
            };
            atom.poly.occurrences().all(is_known)
        });
        atoms.into_iter().rev().map(Formula::from).collect()
    }

    /// Adds the facts and the joins from `from` up to `stop`, so that the earliest is done first.
    fn push_chain(&self, walk: &mut Walk, from: PointId, stop: PointId) {
        for point in self.prover.flow.chain(from, stop) {
            let source = match &self.prover.flow.points[point].kind {
                Kind::Join { is_exhaustive, .. } => {
                    if !is_exhaustive && self.constrains(point) {
                        walk.tasks.push(Task::Pass(point));
                    } else if !is_exhaustive {
                        walk.path.opaque = walk.path.opaque.or(self.first_tested(point));
                    }
                    continue;
                }
                _ if point < self.head => Source::Context,
                Kind::Condition(condition, line) if condition.is_true() => {
                    walk.path.unread_line = Some(*line);
                    continue;
                }
                Kind::Condition(..) => Source::Condition,
                _ => Source::Body,
            };
            for fact in self.prover.facts_at(point).flat_map(Formula::conjuncts) {
                if source == Source::Condition || self.is_worth_assuming(fact) {
                    walk.tasks.push(Task::Assume(fact.clone(), source));
                }
            }
        }
    }

    fn is_worth_assuming(&self, fact: &Formula) -> bool {
        let is_opaque = |symbol: Var| self.slice.is_opaque(&self.prover.flow, symbol);
        fact.atoms().len() <= 2 && !fact.mentions(is_opaque)
    }

    /// Whether a condition in the arms of a join says something of the slice.
    fn constrains(&self, join: PointId) -> bool {
        let flow = &self.prover.flow;
        let arms = flow.arms(join).iter();
        let mut points = arms.flat_map(|&arm| flow.chain(arm, flow.points[join].parent));
        points.any(|point| match &flow.points[point].kind {
            Kind::Condition(condition, _) => {
                !condition.is_true() && self.is_worth_assuming(condition)
            }
            Kind::Join { is_exhaustive, .. } => !is_exhaustive && self.constrains(point),
            _ => false,
        })
    }

    fn first_tested(&self, join: PointId) -> Option<Var> {
        let flow = &self.prover.flow;
        let arms = flow.arms(join).iter();
        let points = arms.flat_map(|&arm| flow.chain(arm, flow.points[join].parent));
        let mut facts = points.flat_map(|point| self.prover.facts_at(point));
        facts.find_map(|fact| symbols_of(fact).pop())
    }

    /// Does tasks until one has several outcomes, and returns those. `None` if the path is complete.
    fn advance(&self, walk: &mut Walk, budget: &mut Budget) -> Option<Vec<Walk>> {
        while let Some(task) = walk.tasks.pop() {
            budget.spend(20);
            let undecided = match &task {
                Task::Pass(join) if walk.arm_at(*join).is_some() => continue,
                Task::Pass(join) => *join,
                Task::Assume(Formula::All(parts), source) => {
                    walk.tasks
                        .extend(parts.iter().map(|part| Task::Assume(part.clone(), *source)));
                    continue;
                }
                Task::Assume(Formula::Any(cases), source) => {
                    return Some(
                        cases
                            .iter()
                            .map(|case| walk.assuming(case.clone(), *source))
                            .collect(),
                    );
                }
                Task::Assume(Formula::Atom(atom), source) => match self.resolve(walk, &atom.poly) {
                    Ok(poly) => match self.assume(walk, Atom::new(poly, atom.relation), *source) {
                        Some(branches) => return Some(branches),
                        None => continue,
                    },
                    Err(join) => join,
                },
                Task::Evaluate => match self.evaluate(walk) {
                    Ok(()) => continue,
                    Err(join) => join,
                },
            };
            walk.tasks.push(task);
            return Some(self.branch(walk, undecided));
        }
        None
    }

    fn branch(&self, walk: &Walk, join: PointId) -> Vec<Walk> {
        let flow = &self.prover.flow;
        let through = |(index, &end): (usize, &PointId)| {
            let mut branch = walk.clone();
            branch.arms.push((join, index));
            self.push_chain(&mut branch, end, flow.points[join].parent);
            branch
        };
        flow.arms(join).iter().enumerate().map(through).collect()
    }

    /// The value on this path. `Err` holds a join at which the path has not chosen an arm yet.
    fn resolve(&self, walk: &Walk, value: &Poly) -> Result<Poly, PointId> {
        let flow = &self.prover.flow;
        let earliest = if self.splits_context { ROOT } else { self.head };
        let mut value = flow.plain(value);
        while let Some(join) = flow.last_join(&value, earliest) {
            let Some(earlier) = flow.through_arm(&value, join, walk.arm_at(join).ok_or(join)?)
            else {
                break;
            };
            value = flow.plain(&earlier);
        }
        Ok(value)
    }

    fn evaluate(&self, walk: &mut Walk) -> Result<(), PointId> {
        let coordinate = &self.slice.coordinates[walk.path.after.len()];
        let before = self.resolve(walk, &coordinate.before)?;
        let after = self.resolve(walk, &coordinate.after)?;
        self.define(walk, &before);
        self.define(walk, &after);
        for symbol in after.vars() {
            walk.tasks.extend(
                wrap_around(&self.prover.flow, symbol, &after)
                    .map(|cases| Task::Assume(cases, Source::Body)),
            );
        }
        walk.path.before.push(before);
        walk.path.after.push(after);
        Ok(())
    }

    /// Returns the outcomes if the atom has several, or none.
    fn assume(&self, walk: &mut Walk, atom: Atom, source: Source) -> Option<Vec<Walk>> {
        match atom.truth() {
            Some(true) => return None,
            Some(false) => return Some(Vec::new()),
            None => {}
        }
        let is_opaque = |&symbol: &Var| self.slice.is_opaque(&self.prover.flow, symbol);
        if source == Source::Condition
            && let Some(opaque) = atom.poly.occurrences().find(is_opaque)
        {
            walk.path.opaque.get_or_insert(opaque);
            return None;
        }
        self.define(walk, &atom.poly);
        let mut cases = convex_cases(&atom);
        if cases.len() == 1 {
            walk.add(cases.remove(0), source);
            return None;
        }
        let with_case = |case: Vec<Poly>| {
            let mut branch = walk.clone();
            branch.add(case, source);
            branch
        };
        Some(cases.into_iter().map(with_case).collect())
    }

    /// Assumes what the prover knows of each new symbol, and that squares are not negative.
    fn define(&self, walk: &mut Walk, poly: &Poly) {
        let flow = &self.prover.flow;
        for (monomial, _) in poly.terms() {
            if !monomial.is_one() && monomial.square_root().is_some() {
                walk.add(vec![Poly::term(monomial.clone(), 1.into())], Source::Body);
            }
        }
        for symbol in poly.occurrences() {
            if walk.defined.contains(&symbol) {
                continue;
            }
            walk.defined.push(symbol);
            walk.tasks
                .push(Task::Assume(meaning(flow, symbol), Source::Body));
            walk.tasks.push(Task::Assume(
                knowledge(flow, symbol, Aspect::NearBounds),
                Source::Body,
            ));
        }
    }

    fn is_feasible(&self, path: &Path, budget: &mut Budget) -> bool {
        let mut system = System::of(path.conditions.iter().chain(&path.context));
        system.add_type_bounds(&self.prover.flow);
        system.may_hold(budget)
    }
}

/// What a symbol's definition says, without the list of its remainders, which only makes paths.
fn meaning(flow: &Flow, symbol: Var) -> Formula {
    let lists_values = |part: &Formula| {
        let cases = part.disjuncts();
        cases.len() > 2
            && cases
                .iter()
                .all(|case| case.as_relation(Relation::Zero).is_some())
    };
    let known = knowledge(flow, symbol, Aspect::Definition);
    Formula::all(
        known
            .conjuncts()
            .iter()
            .filter(|part| !lists_values(part))
            .cloned(),
    )
}

/// If a value is a remainder with this quotient, the cases in which an index goes round a ring.
fn wrap_around(flow: &Flow, quotient: Var, value: &Poly) -> Option<Formula> {
    let Definition::Quotient {
        dividend,
        divisor,
        rounding: Rounding::TowardZero,
    } = flow.definition(quotient)
    else {
        return None;
    };
    let multiple = flow.plain(divisor).checked_mul(&Poly::var(quotient))?;
    if (value + &multiple).mentions(quotient) {
        return None;
    }
    Some(Formula::any([
        Formula::all([
            Formula::between(&Poly::zero(), dividend, &divisor.plus(-1)),
            Formula::zero(multiple.clone()),
        ]),
        Formula::all([
            Formula::equal(dividend, divisor),
            Formula::equal(&multiple, divisor),
        ]),
        Formula::less(divisor, dividend),
        Formula::less(dividend, &Poly::zero()),
    ]))
}

impl Walk {
    fn arm_at(&self, join: PointId) -> Option<usize> {
        Some(self.arms.iter().find(|choice| choice.0 == join)?.1)
    }

    fn assuming(&self, fact: Formula, source: Source) -> Self {
        let mut branch = self.clone();
        branch.tasks.push(Task::Assume(fact, source));
        branch
    }

    fn add(&mut self, constraints: Vec<Poly>, source: Source) {
        let list = match source {
            Source::Context => &mut self.path.context,
            Source::Condition | Source::Body => &mut self.path.conditions,
        };
        for constraint in constraints {
            if !list.contains(&constraint) {
                list.push(constraint);
            }
        }
    }
}
