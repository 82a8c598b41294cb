//! The cheap guesses at a variant: what the conditions and the proved bounds keep at least zero.

use super::Finder;
use super::Proved;
use super::limits::{MAX_GUESSES, MAX_SUMMED};
use crate::algebra::{Monomial, Poly, Rational, Var};
use crate::infer::candidates::Guesser;
use crate::infer::clauses::{Obligation, Status};
use crate::infer::contents::naming::Namer;
use crate::infer::prover::Effort;
use crate::ir::{Compound, Formula, Relation, Sort, Terms};

/// A quantity that may be a variant, and how hard to try to prove that.
type Measure = (Poly, Effort);

impl Finder<'_, '_> {
    pub(super) fn guess_variant(&mut self) -> Option<Proved> {
        let mut guesser = self
            .summary
            .guesser(&mut self.prover.flow.vars, self.vocabulary);
        let (mut measures, steps) = (measures(&mut guesser), guesser.guard_steps());
        self.try_signs(&steps);
        let (about_contents, scalar) = self.measures_from_clauses();
        // A loop that a length or a sentinel ends has no condition that is a measure.
        let after_conditions = measures.len().min(MAX_SUMMED);
        measures.splice(after_conditions..after_conditions, about_contents);
        measures.extend(scalar);
        measures.splice(
            after_conditions..after_conditions,
            self.conditions_on_contents(),
        );
        let mut tried: Vec<Poly> = Vec::new();
        for (measure, effort) in measures {
            let measure = self
                .vocabulary
                .without_addresses(&mut self.prover.flow.vars, &measure);
            if tried.contains(&measure) || (!tried.is_empty() && self.needs_dead_path(&measure)) {
                continue;
            }
            if self.can_be_variant(&measure) {
                if let Some(found) = self.prove_variant(&measure, effort) {
                    return Some(found);
                }
                tried.push(measure);
            }
            if tried.len() == MAX_GUESSES {
                break;
            }
        }
        None
    }

    /// Whether a measure could fall only if one of the loop's paths is never taken. Such a guess is
    /// nearly always wrong, and synthesis leaves out the dead paths anyway.
    fn needs_dead_path(&mut self, measure: &Poly) -> bool {
        let vars = &mut self.prover.flow.vars;
        let guesser = self.summary.guesser(vars, self.vocabulary);
        guesser.may_fail_to_lower(measure)
    }

    /// The proved bounds, and the logic terms in the other proved clauses, such as the length of
    /// the rest of a list. Those that speak of contents come apart from the others.
    fn measures_from_clauses(&self) -> (Vec<Measure>, Vec<Measure>) {
        let vars = &self.prover.flow.vars;
        let (mut about_contents, mut scalar) = (Vec::new(), Vec::new());
        let is_application = |var: Var| {
            vars.is_integer(var)
                && matches!(vars.compound(var).map(|it| &**it), Some(Compound::Apply(_)))
        };
        let mut applications = Vec::new();
        for clause in self.clauses.of_loop(self.vocabulary.id) {
            let Formula::Atom(atom) = &clause.formula else {
                continue;
            };
            if clause.status != Status::Proved || vars.as_predicate(atom).is_some() {
                continue;
            }
            if atom.relation == Relation::NonNegative {
                if clause.is_about_contents || clause.needs_memory {
                    about_contents.push((atom.poly.clone(), Effort::Contents));
                } else {
                    scalar.push((atom.poly.clone(), Effort::Linear));
                }
            }
            for var in atom.poly.vars() {
                if is_application(var) {
                    applications.push((Poly::var(var), Effort::Contents));
                }
            }
        }
        about_contents.extend(applications);
        (about_contents, scalar)
    }

    /// What the conditions that read memory keep at least zero, as in `i < sizes[k]`.
    fn conditions_on_contents(&mut self) -> Vec<Measure> {
        let mut measures = Vec::new();
        let vocabulary = self.vocabulary;
        let Some(back) = &vocabulary.sites.back else {
            return measures;
        };
        let mut names = Namer::new(&mut self.prover.flow, vocabulary, &self.summary.known_reads);
        for condition in names.conditions(vocabulary.sites.head.point, back.point) {
            for part in condition.conjuncts() {
                if let Some(side) = part.as_relation(Relation::NonNegative)
                    && let Some(side) = names.term(side)
                    && side
                        .occurrences()
                        .any(|var| names.flow.vars.is_beyond_arithmetic(var))
                {
                    measures.push((side, Effort::Contents));
                }
            }
        }
        measures
    }

    /// Tries the waiting bounds on the variables by which a condition moves.
    fn try_signs(&mut self, steps: &[Var]) {
        let vocabulary = self.vocabulary;
        let waiting = self
            .clauses
            .of_loop(self.vocabulary.id)
            .filter(|clause| clause.status == Status::Waiting)
            .map(|clause| &clause.formula);
        let is_sign = |formula: &&Formula| {
            formula
                .as_relation(Relation::NonNegative)
                .is_some_and(|poly| poly.occurrences().all(|var| steps.contains(&var)))
        };
        for formula in waiting.filter(is_sign).cloned().collect::<Vec<_>>() {
            self.clauses.retry(self.prover, vocabulary, &formula);
        }
        self.clauses.settle(self.prover, self.vocabularies);
    }

    pub(super) fn try_measure(&mut self, measure: &Poly, effort: Effort) -> Option<Proved> {
        if !self.can_be_variant(measure) {
            return None;
        }
        self.prove_variant(measure, effort)
    }

    fn can_be_variant(&mut self, measure: &Poly) -> bool {
        let (vocabulary, flow) = (self.vocabulary, &mut self.prover.flow);
        let is_plain = |var: Var| {
            if flow.vars.is_beyond_arithmetic(var) {
                return vocabulary.is_framed && vocabulary.can_state(&flow.vars, var);
            }
            flow.vars.location(var).is_some() || !vocabulary.varies(&flow.vars, var)
        };
        let is_ordered =
            |var: Var| !matches!(flow.vars[var].sort, Sort::Real | Sort::Truth | Sort::Base);
        let moves_linearly = |monomial: &Monomial| {
            monomial.as_var().is_some()
                || monomial
                    .vars()
                    .all(|var| !vocabulary.varies(&flow.vars, var))
        };
        measure.terms().iter().all(|term| moves_linearly(&term.0))
            && measure
                .occurrences()
                .all(|var| is_plain(var) && is_ordered(var))
            && !vocabulary.moving(&flow.vars, measure).is_empty()
            && vocabulary.are_aligned(flow, measure)
            && vocabulary.term_text(flow, measure).is_some()
    }

    /// Whether each path adds a constant to a measure, and the scalars do not rule out those on which
    /// it fails to fall. A proof from memory would be dear, and nearly always in vain.
    fn rises_on_live_path(&mut self, change: &Poly, falls: &Formula) -> bool {
        let sites = &self.vocabulary.sites;
        let (true, Some(back)) = (self.prover.reads_memory, &sites.back) else {
            return false;
        };
        let changes = self
            .prover
            .pull_back(change, Relation::Zero, sites.head.point);
        let is_constant = |it: &Poly| self.prover.flow.plain(it).is_constant();
        changes.is_some_and(|(values, _)| values.iter().all(is_constant))
            && !self.prover.holds_by_scalars(back.point, falls)
    }

    fn prove_variant(&mut self, measure: &Poly, effort: Effort) -> Option<Proved> {
        let vocabulary = self.vocabulary;
        if !vocabulary.is_defined(self.prover, measure) {
            return None;
        }
        let flow = &mut self.prover.flow;
        let back = vocabulary.sites.back.as_ref()?;
        let (before, after) = (
            vocabulary.value(flow, measure)?,
            flow.evaluate(measure, &back.state, Some(self.vocabulary.id))?,
        );
        let step_effort = if effort == Effort::Contents {
            effort
        } else if after.is_linear() {
            Effort::Linear
        } else {
            Effort::Algebraic
        };
        let falls = Formula::less(&after, &before);
        if self.rises_on_live_path(&(&after - &before), &falls) {
            return None;
        }
        let mut decreases = Obligation::new(back.point, falls, step_effort);
        if !decreases.prove(self.prover) {
            return None;
        }
        for shift in [readable_shift(measure), 1.into(), 2.into()] {
            let bound = Formula::non_negative(before.plus(shift.clone()));
            let mut is_bounded = Obligation::new(back.point, bound, effort);
            if is_bounded.prove(self.prover) {
                return Some((measure.plus(shift).into(), vec![decreases, is_bounded]));
            }
        }
        None
    }
}

/// What the conditions keep at least zero, the variables, and sums of two of either. Synthesis
/// finds the linear ones among those that the limits leave out.
fn measures(guesser: &mut Guesser<'_>) -> Vec<Measure> {
    let mut tested: Vec<Poly> = Vec::new();
    for guard in guesser.shared_guards().into_iter().chain(guesser.guards()) {
        let sides = match guard.relation {
            Relation::NonNegative => vec![guard.poly],
            Relation::NonZero => vec![guard.poly.clone(), -&guard.poly],
            Relation::Zero => Vec::new(),
        };
        for side in sides {
            if !tested.contains(&side) {
                tested.push(side);
            }
        }
    }
    let changing = guesser.vocabulary.changing.iter().take(2 * MAX_SUMMED);
    let alone: Vec<Poly> = changing.map(|&var| Poly::var(var)).collect();
    let mut sums = [&tested[..], &alone].concat();
    for parts in [&alone, &tested] {
        for (at, first) in parts.iter().enumerate().take(MAX_SUMMED) {
            sums.extend(parts[..at].iter().map(|second| first + second));
        }
    }
    // A flag that ends the loop counts as a step.
    if let Some(first) = tested.first() {
        for flag in alone.iter().take(MAX_SUMMED) {
            sums.extend([first - flag, first + flag]);
        }
    }
    let mut measures = Vec::new();
    for side in tested.iter().filter(|side| !side.is_linear()) {
        measures.push((without_squares(side), Effort::Algebraic));
    }
    measures.extend(sums.into_iter().map(|sum| (sum, Effort::Linear)));
    measures
}

/// Replaces each square by its root, so that `i*i <= n` gives `n - i`.
fn without_squares(side: &Poly) -> Poly {
    let roots: Vec<Monomial> = side
        .terms()
        .iter()
        .filter_map(|term| term.0.square_root())
        .collect();
    let mut terms = Vec::new();
    for (monomial, factor) in side.terms() {
        if !roots.contains(monomial) {
            terms.push((
                monomial.square_root().unwrap_or_else(|| monomial.clone()),
                factor.clone(),
            ));
        }
    }
    Poly::from_terms(terms)
}

/// What to add so that `i < n` gives `n - i`, `i < 16` gives `16 - i`, and `i > 5` gives `i`.
fn readable_shift(measure: &Poly) -> Rational {
    let constant = measure.constant_term();
    match measure.terms() {
        _ if constant.is_negative() => -&constant,
        [(first, _), (_, factor)] if first.is_one() && factor.is_negative() => Rational::ONE,
        _ => Rational::ZERO,
    }
}
