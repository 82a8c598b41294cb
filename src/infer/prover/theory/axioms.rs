//! The user's axioms and lemmas, in the memories in which their functions are applied.

use super::{Lemma, Round};
use crate::infer::flow::{Environment, INITIAL, VersionId};
use crate::infer::prover::limits::MAX_LABELLINGS;
use crate::ir::{Application, Axiom, Compound, Moment, Terms};
use std::rc::Rc;

/// A memory for each label of an axiom, as far as one is chosen.
type Labelling = Vec<Option<VersionId>>;

impl Round<'_> {
    /// Asserts each axiom that speaks of a function in play.
    pub(super) fn add_axioms(&mut self) {
        let logic = self.flow.logic.clone();
        let mut applied = Vec::new();
        for &symbol in &self.in_play.symbols {
            if let Some(Compound::Apply(call)) = self.flow.compound(symbol).map(|it| &**it) {
                applied.push(call.clone());
            }
        }
        if applied.is_empty() {
            return;
        }
        for (number, axiom) in logic.axioms.iter().enumerate() {
            for labels in self.labellings(axiom, &applied) {
                if let Some(lemma) = self.axiom(number, axiom, labels) {
                    self.add(lemma, 0);
                }
            }
        }
    }

    /// The choices of memories under which some applications in the axiom are among `applied`.
    fn labellings(
        &mut self,
        axiom: &Axiom,
        applied: &[Application<VersionId>],
    ) -> Vec<Vec<VersionId>> {
        let mut labellings: Vec<Labelling> = vec![vec![None; axiom.labels]];
        let mut is_relevant = false;
        for atom in self.flow.vars.atoms_in(&axiom.formula) {
            let Some(Compound::Apply(pattern)) = self.flow.vars.compound(atom).map(|it| &**it)
            else {
                continue;
            };
            self.work += 1;
            for call in applied
                .iter()
                .filter(|call| call.function == pattern.function)
            {
                is_relevant = true;
                for at in 0..labellings.len() {
                    if let Some(longer) =
                        with_memories(&labellings[at], &pattern.memories, &call.memories)
                        && !labellings.contains(&longer)
                        && labellings.len() < MAX_LABELLINGS
                    {
                        labellings.push(longer);
                    }
                }
            }
        }
        if !is_relevant {
            return Vec::new();
        }
        let whole: Vec<Vec<VersionId>> = labellings
            .into_iter()
            .filter_map(|labels| labels.into_iter().collect())
            .collect();
        // The only label may belong to none of the functions, if they read no memory.
        if whole.is_empty() && axiom.labels == 1 {
            vec![vec![INITIAL]]
        } else {
            whole
        }
    }

    fn axiom(&mut self, number: usize, axiom: &Axiom, labels: Vec<VersionId>) -> Option<Rc<Lemma>> {
        let key = (number, labels);
        if let Some(known) = self.theory.axioms.get(&key) {
            return known.clone();
        }
        self.work += 40;
        let environment = Environment {
            labels: &key.1,
            ..Environment::default()
        };
        let body = axiom
            .formula
            .map_polys(|poly| self.flow.evaluate_in(poly, environment));
        let closed = body.and_then(|body| self.flow.forall(&axiom.variables, &body));
        for atom in closed.iter().flat_map(|closed| closed.atoms()) {
            self.theory
                .axiom_symbols
                .extend(self.flow.as_predicate(atom).map(|predicate| predicate.0));
        }
        let lemma = closed.map(Lemma::new);
        self.theory.axioms.insert(key, lemma.clone());
        lemma
    }
}

fn with_memories(
    labelling: &Labelling,
    moments: &[Moment],
    memories: &[VersionId],
) -> Option<Labelling> {
    let mut longer = labelling.clone();
    for (moment, &memory) in moments.iter().zip(memories) {
        let Moment::Formal(label) = moment else {
            return None;
        };
        if *longer.get_mut(usize::from(*label))?.get_or_insert(memory) != memory {
            return None;
        }
    }
    Some(longer)
}
