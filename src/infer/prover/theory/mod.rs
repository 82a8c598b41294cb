//! The theory of memory, quantifiers and logic functions, as lemmas on demand.
//!
//! The solver takes each compound for an unknown number. Given its model, this module finds valid
//! formulas that the model may break. It looks only at the symbols that the model needs, and uses
//! no induction, so it proves about what WP's provers do.

mod axioms;
mod congruence;
mod meanings;
mod triggers;

use super::limits::{MAX_GENERATION, MAX_INSTANCES, MAX_INSTANCES_AT_ONCE};
use crate::algebra::{Poly, Var};
use crate::infer::flow::{Definition, Flow, VersionId};
use crate::ir::{Compound, Formula, LogicId, Sort, Terms};
use crate::solver::{Compiled, Model};
use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::OnceCell;
use std::rc::Rc;
use triggers::{Binding, Triggers};

/// A valid formula, which the solver compiles when it is first asserted.
pub struct Lemma {
    pub formula: Formula,
    pub compiled: OnceCell<Compiled>,
}

/// What holds in every query of a function, kept so that it is built only once.
#[derive(Default)]
pub struct Theory {
    /// By symbol, and for a predicate by whether it holds.
    meanings: FxHashMap<(Var, bool), Rc<Lemma>>,
    splits: FxHashMap<Var, Option<Rc<Lemma>>>,
    triggers: FxHashMap<Var, Rc<Triggers>>,
    instances: FxHashMap<(Var, Binding), Option<Rc<Lemma>>>,
    /// By the number of the axiom and the memories for its labels.
    axioms: FxHashMap<(usize, Vec<VersionId>), Option<Rc<Lemma>>>,
    /// The quantifiers that are axioms.
    axiom_symbols: FxHashSet<Var>,
}

/// What one query has had from the theory.
#[derive(Default)]
pub struct History {
    explained: FxHashSet<(Var, bool)>,
    asserted: FxHashSet<*const Lemma>,
    /// The pairs whose congruence was stated although a model satisfied it.
    congruent: FxHashSet<(Var, Var)>,
    /// How many instances or unfoldings lie between the query's own terms and a symbol.
    generations: FxHashMap<Var, u8>,
    /// The same for the values that binders have been given.
    value_generations: FxHashMap<Poly, u8>,
    instances: usize,
    /// Whether an instance was held back by the limit on their number.
    pub is_cut_short: bool,
}

/// The symbols on which a model depends.
#[derive(Default)]
pub struct InPlay {
    /// In the order in which they were met.
    pub symbols: Vec<Var>,
    present: FixedBitSet,
    reads: Vec<Var>,
    applications: FxHashMap<LogicId, Vec<Var>>,
    /// The predicates, each with whether the model needs it to hold.
    predicates: Vec<(Var, bool)>,
    /// Whether the model needs an atom with a product, whose value it may have wrong.
    pub has_product: bool,
}

/// One look at one model.
pub struct Round<'r> {
    pub theory: &'r mut Theory,
    pub history: &'r mut History,
    pub flow: &'r mut Flow,
    pub model: Model<'r>,
    pub in_play: &'r InPlay,
    /// Whether the query has taken in the facts about a symbol.
    pub is_known: &'r dyn Fn(Var) -> bool,
    /// Whether to state lemmas that the model satisfies, since it may do so by a wrong product.
    pub is_last_resort: bool,
    pub lemmas: Vec<Rc<Lemma>>,
    pub work: usize,
    /// Past this work the query is lost, so no further quantifier is instantiated.
    pub work_limit: usize,
}

impl Lemma {
    fn new(formula: Formula) -> Rc<Self> {
        Rc::new(Self {
            formula,
            compiled: OnceCell::new(),
        })
    }
}

impl Theory {
    /// Drops what was built before a loop's frame was known.
    pub fn forget_meanings(&mut self) {
        self.meanings.clear();
    }
}

impl InPlay {
    pub fn of(flow: &Flow, model: Model<'_>) -> Self {
        let mut in_play = Self {
            present: FixedBitSet::with_capacity(flow.symbols.len()),
            ..Self::default()
        };
        for atom in model.needed_atoms() {
            in_play.has_product |= !atom.poly.is_linear();
            match flow.as_predicate(atom) {
                Some(predicate) => in_play.predicates.push(predicate),
                None => in_play.add(flow, &atom.poly),
            }
        }
        // A quantifier or a region matters only through the lemmas about it.
        for (truth, holds) in in_play.predicates.clone() {
            if holds {
                in_play.add_stored_scalars(flow, truth);
            }
            if flow
                .compound(truth)
                .is_some_and(|it| matches!(**it, Compound::Apply(_) | Compound::Read(..)))
            {
                in_play.add(flow, &Poly::var(truth));
            } else {
                in_play.present.insert(truth as usize);
            }
        }
        in_play
    }

    /// A scalar in a quantifier's body may be the very cell at which to instantiate it.
    fn add_stored_scalars(&mut self, flow: &Flow, truth: Var) {
        let Some(Compound::Forall(_, body)) = flow.compound(truth).map(|it| &**it) else {
            return;
        };
        body.for_each_atom(&mut |atom| {
            for symbol in atom.poly.occurrences() {
                if flow.levels(symbol).free == 0
                    && flow.says_contents(symbol)
                    && flow.symbols[symbol as usize].sort != Sort::Truth
                {
                    self.add(flow, &Poly::var(symbol));
                }
            }
        });
    }

    fn has(&self, symbol: Var) -> bool {
        self.present.contains(symbol as usize)
    }

    fn add(&mut self, flow: &Flow, poly: &Poly) {
        for symbol in poly.occurrences() {
            if self.present.put(symbol as usize) {
                continue;
            }
            self.symbols.push(symbol);
            let Some(compound) = flow.compound(symbol) else {
                continue;
            };
            match &**compound {
                Compound::Apply(call) => {
                    let alike = self.applications.entry(call.function).or_default();
                    alike.push(symbol);
                }
                Compound::Read(..) => self.reads.push(symbol),
                _ => {}
            }
            let has_operands = match &**compound {
                Compound::Conditional(..) => false,
                Compound::Address(place, _) => !place.indices().all(Poly::is_constant),
                _ => true,
            };
            if has_operands {
                for child in compound.children() {
                    self.add(flow, child);
                }
            }
        }
    }
}

impl Round<'_> {
    /// Fills `lemmas` from the cheapest kind that has any.
    pub fn find_lemmas(&mut self) {
        self.work += self.in_play.symbols.len() + self.in_play.predicates.len();
        self.explain_symbols();
        if self.lemmas.is_empty() {
            self.congruences();
            self.instantiate_quantifiers(false);
        }
        if self.lemmas.is_empty() {
            self.split_applications();
        }
        if self.lemmas.is_empty() {
            self.unfold_recursion();
            self.add_axioms();
        }
        if self.lemmas.is_empty() {
            self.instantiate_quantifiers(true);
        }
    }

    /// Instantiates the universal formulas that the model needs: the axioms, or else the others.
    fn instantiate_quantifiers(&mut self, axioms: bool) {
        let mut found: Vec<(u8, Rc<Lemma>)> = Vec::new();
        for &(quantifier, holds) in &self.in_play.predicates {
            if self.work > self.work_limit {
                return;
            }
            let is_universal = holds
                && self
                    .flow
                    .compound(quantifier)
                    .is_some_and(|it| matches!(**it, Compound::Forall(..)));
            if !is_universal || self.theory.axiom_symbols.contains(&quantifier) != axioms {
                continue;
            }
            for (binding, generation) in self.matches(quantifier) {
                if let Some(instance) = self.instance(quantifier, binding)
                    && !self.history.asserted.contains(&Rc::as_ptr(&instance))
                    && (self.is_last_resort && generation == 0
                        || !self.is_settled(&instance.formula))
                {
                    found.push((generation, instance));
                }
            }
        }
        found.sort_by_key(|pair| pair.0);
        for (generation, instance) in found.into_iter().take(MAX_INSTANCES_AT_ONCE) {
            if self.history.instances == MAX_INSTANCES {
                self.history.is_cut_short = true;
                break;
            }
            self.history.instances += 1;
            self.add(instance, generation + 1);
        }
    }

    fn instance(&mut self, quantifier: Var, binding: Binding) -> Option<Rc<Lemma>> {
        self.work += 2;
        let key = (quantifier, binding);
        if let Some(known) = self.theory.instances.get(&key) {
            return known.clone();
        }
        let compound = self.flow.compound(quantifier)?.clone();
        let Compound::Forall(_, body) = &*compound else {
            return None;
        };
        self.work += 20;
        let instance = self.flow.instantiate_in(body, &key.1).map(|body| {
            let fits = key
                .1
                .iter()
                .map(|(binder, value)| fits_sort(self.flow, value, binder.sort).negated());
            let denied = Formula::holds(Poly::var(quantifier)).negated();
            Lemma::new(Formula::any([denied].into_iter().chain(fits).chain([body])))
        });
        self.theory.instances.insert(key, instance.clone());
        instance
    }

    /// Whether the model satisfies a formula through values that have been checked.
    fn is_settled(&self, formula: &Formula) -> bool {
        match formula {
            Formula::All(parts) => parts.iter().all(|part| self.is_settled(part)),
            Formula::Any(parts) => parts.iter().any(|part| self.is_settled(part)),
            Formula::Atom(atom) => {
                let is_checked = match self.flow.as_predicate(atom) {
                    Some(predicate) => self.in_play.predicates.contains(&predicate),
                    None => atom.poly.occurrences().all(|symbol| {
                        self.in_play.has(symbol)
                            || ((self.is_known)(symbol) && !self.flow.is_about_memory(symbol))
                    }),
                };
                is_checked && self.model.satisfies(formula, &*self.flow)
            }
        }
    }

    fn generation(&self, symbol: Var) -> u8 {
        self.history.generations.get(&symbol).copied().unwrap_or(0)
    }

    /// Adds a lemma. The symbols that are new in it belong to this generation.
    fn add(&mut self, lemma: Rc<Lemma>, generation: u8) {
        if !self.history.asserted.insert(Rc::as_ptr(&lemma)) {
            return;
        }
        if generation > 0 {
            for symbol in self.flow.atoms_in(&lemma.formula) {
                if !(self.is_known)(symbol) {
                    self.history
                        .generations
                        .entry(symbol)
                        .or_insert(generation.min(MAX_GENERATION + 1));
                }
            }
        }
        self.lemmas.push(lemma);
    }
}

/// That a value is in the range of a sort.
fn fits_sort(flow: &Flow, value: &Poly, sort: Sort) -> Formula {
    let Sort::Integer(Some((bounds, _))) = sort else {
        return Formula::TRUE;
    };
    if let Some(symbol) = value.as_var()
        && let Sort::Integer(Some((own, _))) = flow.symbols[symbol as usize].sort
        && !matches!(flow.definition(symbol), Definition::Choice(..))
        && bounds.min <= own.min
        && own.max <= bounds.max
    {
        return Formula::TRUE;
    }
    Formula::between(
        &Poly::constant(bounds.min),
        value,
        &Poly::constant(bounds.max),
    )
}
