//! Linear variants: at least zero when an iteration starts that comes back, and decreased by it.

use super::clauses::Obligation;
use super::prover::Effort;
use super::search::Search;
use crate::algebra::{Poly, Rational};
use crate::ir::{Atom, Formula, LoopId, Relation, Sort};

const MAX_TRIED: usize = 24;

impl Search<'_> {
    /// The variant, with the proofs that it rests on.
    pub fn variant(&mut self, id: LoopId) -> Option<(Poly, [Obligation; 2])> {
        let (shared, guards) = self.outline(id, None, |outline| (outline.shared_guards(), outline.guards()))?;
        let words = self.vocabularies[id].as_ref()?;
        let back = words.sites.back.as_ref()?;
        let sides = |atom: &Atom| match atom.relation {
            Relation::NonNegative => vec![atom.poly.clone()],
            Relation::NonZero => vec![atom.poly.clone(), -&atom.poly],
            Relation::Zero => Vec::new(),
        };
        let mut measures: Vec<Poly> = shared.iter().chain(&guards).flat_map(sides).collect();
        let tested = measures.clone();
        measures.extend(self.clauses.proved(id).filter_map(|formula| formula.as_relation(Relation::NonNegative)).cloned());
        measures.extend(words.changing.iter().take(8).map(|&var| Poly::var(var)));
        for (at, first) in tested.iter().enumerate().take(4) {
            measures.extend(tested[..at].iter().map(|second| first + second));
        }
        let few = &words.changing[..words.changing.len().min(4)];
        for (at, &first) in few.iter().enumerate() {
            measures.extend(few[..at].iter().map(|&second| &Poly::var(first) + &Poly::var(second)));
        }
        let mut tried: Vec<Poly> = Vec::new();
        for measure in measures {
            let vars = &self.prover.flow.vars;
            let is_plain = |var| vars.location(var).is_some() || !words.varies(vars, var);
            let is_ordered = |var| !matches!(vars[var].sort, Sort::Real | Sort::Offset { scalar_elements: false });
            let is_usable = measure.is_linear() && measure.occurrences().all(|var| is_plain(var) && is_ordered(var));
            if !is_usable || words.moving(vars, &measure).is_empty() || tried.contains(&measure) || tried.len() == MAX_TRIED {
                continue;
            }
            tried.push(measure.clone());
            let flow = &mut self.prover.flow;
            if words.print(flow, [&measure].into_iter(), None, |printer| printer.poly(&measure)).is_none() {
                continue;
            }
            let (before, after) = (words.value(flow, &measure)?, flow.evaluate(&measure, &back.state, Some(id))?);
            let mut decreases = Obligation::new(back.point, Formula::less(&after, &before), Effort::Linear);
            if !decreases.prove(&mut self.prover) {
                continue;
            }
            for shift in [readable_shift(&measure), 1.into(), 2.into()] {
                let mut is_bounded = Obligation::new(back.point, Formula::non_negative(before.plus(shift.clone())), Effort::Linear);
                if is_bounded.prove(&mut self.prover) {
                    return Some((measure.plus(shift), [decreases, is_bounded]));
                }
            }
        }
        None
    }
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
