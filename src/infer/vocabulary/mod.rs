//! What a clause on one loop can speak of.

mod entry;
mod naming;
mod printing;
mod shifts;

pub use naming::with_remainders;

use super::flow::{Flow, LoopEffects, LoopSites};
use super::prover::{Effort, Prover};
use super::unknowns::is_unknown;
use crate::algebra::ideal::Ideal;
use crate::algebra::{Poly, Var};
use crate::ir::{
    Application, Area, Compound, Elements, Formula, Function, LogicId, Loop, LoopId, Moment,
    ObjectId, Sort, Storage, Terms, Variables,
};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

/// `None` for a loop that is never reached or cannot be annotated.
pub type Vocabularies<'f> = IndexVec<LoopId, Option<Vocabulary<'f>>>;

pub struct Vocabulary<'f> {
    pub id: LoopId,
    pub sites: LoopSites,
    pub effects: &'f LoopEffects,
    pub is_framed: bool,
    pub cuts: super::limits::Cuts,
    /// The variables that the loop's text changes and a clause can name, ascending.
    pub changing: Vec<Var>,
    /// Those that it only reads.
    pub constant: Vec<Var>,
    source: &'f Loop,
    function: &'f Function,
    /// For each logic function, whether the loop may change what it reads.
    changes_function: IndexVec<LogicId, bool>,
    /// For each logic function, whether a call in the function may free what it says is valid.
    may_be_freed: IndexVec<LogicId, bool>,
    real_floats: bool,
    entry: FxHashMap<Var, Poly>,
    /// The equations between entry values that could not be solved for one.
    entry_ideal: Ideal,
    /// The symbols of the pointers that an earlier loop has moved in step with a counter.
    counted_offsets: Vec<Var>,
}

impl<'f> Vocabulary<'f> {
    pub fn new(
        prover: &mut Prover,
        id: LoopId,
        function: &'f Function,
        effects: &'f LoopEffects,
        is_framed: bool,
        real_floats: bool,
    ) -> Self {
        let sites = prover.flow.sites(id).clone();
        let (changing, constant, entry) = (Vec::new(), Vec::new(), FxHashMap::default());
        let mut this = Self {
            id,
            sites,
            effects,
            is_framed,
            cuts: Default::default(),
            changing,
            constant,
            source: &function.loops[id],
            function,
            changes_function: IndexVec::new(),
            may_be_freed: prover
                .flow
                .dependencies
                .iter()
                .map(|it| it.says_validity && function.has_call)
                .collect(),
            real_floats,
            entry,
            entry_ideal: Ideal::default(),
            counted_offsets: Vec::new(),
        };
        let read_areas = prover
            .flow
            .dependencies
            .iter()
            .map(|dependencies| &dependencies.areas);
        this.changes_function = read_areas
            .map(|areas| areas.iter().any(|&area| this.changes_area(area)))
            .collect();
        let usable = effects
            .mentioned
            .iter()
            .filter(|&&var| this.is_usable(&prover.flow.vars, var));
        (this.changing, this.constant) = usable.partition(|&&var| effects.changes(var));
        this
    }

    pub fn can_name(&self, object: ObjectId) -> bool {
        self.source.visible.get(object) == Some(&true)
    }

    /// Whether a clause can write a variable, even if only as an argument or as the start of a place.
    pub fn can_write(&self, vars: &Variables, var: Var) -> bool {
        match (&vars[var].storage, vars[var].sort) {
            (Storage::At(Moment::Pre | Moment::LoopEntry, of), _) => self.can_write(vars, *of),
            (_, Sort::Offset(_) | Sort::Base) => {
                self.is_framed
                    && vars
                        .root_object(var)
                        .is_some_and(|object| self.can_name(object))
            }
            _ => self.is_usable(vars, var),
        }
    }

    /// Whether a clause can hold an atom, which may be about contents.
    pub fn can_state(&self, vars: &Variables, var: Var) -> bool {
        let is_unwritable = |inner: Var| match vars.compound(inner).map(|it| &**it) {
            None => vars.binder(inner).is_none() && !self.can_write(vars, inner),
            Some(Compound::Read(_, place, _) | Compound::Address(place, _)) => place
                .area()
                .object
                .is_some_and(|object| !self.can_name(object)),
            Some(Compound::Apply(call)) if self.may_be_freed[call.function] => true,
            Some(Compound::Apply(call)) if self.is_changing_length(call) => true,
            Some(Compound::Apply(call)) => self.function.logic.functions[call.function]
                .declared
                .is_none_or(|at| at > self.source.position),
            Some(_) => false,
        };
        match vars[var].sort == Sort::Base || vars.is_beyond_arithmetic(var) {
            true => vars.levels(var).free == 0 && !vars.contains(var, &is_unwritable),
            false => self.is_usable(vars, var),
        }
    }

    /// WP's provers cannot carry the present `strlen` of a string across a store to characters.
    fn is_changing_length(&self, call: &Application<Moment>) -> bool {
        self.function.logic.functions[call.function].is_string_length
            && call.memories.contains(&Moment::Here)
            && self.changes_function[call.function]
    }

    /// Whether each pointer that only steps is proved to end an iteration in the object that it
    /// began it in. The loop's text says so, and a clause on its base will.
    pub fn keeps_its_bases(&self, prover: &mut Prover) -> bool {
        self.changing.iter().all(|&var| {
            let vars = &prover.flow.vars;
            !vars.is_pointer(var) || self.keeps_base(prover, vars.base_of(var))
        })
    }

    pub fn keeps_base(&self, prover: &mut Prover, base: Var) -> bool {
        let Some(back) = &self.sites.back else {
            return true;
        };
        let [before, after] =
            [&self.sites.head, back].map(|site| prover.flow.read(&site.state, base));
        prover.holds(back.point, &Formula::equal(&before, &after), Effort::Linear)
    }

    /// Whether a formula says what is valid, in a function that may free memory.
    pub fn rests_on_allocation(&self, vars: &Variables, formula: &Formula) -> bool {
        vars.atoms_in(formula)
            .into_iter()
            .any(|atom| match vars.compound(atom).map(|it| &**it) {
                Some(Compound::Valid(..)) => self.function.has_call,
                Some(Compound::Apply(call)) => self.may_be_freed[call.function],
                _ => false,
            })
    }

    /// Whether the variable can be part of a polynomial in a clause.
    pub fn is_usable(&self, vars: &Variables, var: Var) -> bool {
        match (&vars[var].storage, vars[var].sort) {
            (Storage::At(Moment::Pre | Moment::LoopEntry, of), _) => self.is_usable(vars, *of),
            (Storage::Compound(compound), _) => {
                vars.is_division(var)
                    && compound
                        .children()
                        .iter()
                        .flat_map(|child| child.occurrences())
                        .all(|var| self.is_usable(vars, var))
            }
            _ if !vars
                .root_object(var)
                .is_some_and(|object| self.can_name(object)) =>
            {
                false
            }
            (_, Sort::Integer(_)) => true,
            (_, Sort::Real) => self.real_floats,
            (_, Sort::Offset(_)) => self.is_framed && !self.effects.changes(vars.base_of(var)),
            (_, Sort::Base | Sort::Truth) => false,
        }
    }

    /// Whether WP can order and subtract the pointers of a polynomial. Pointers to structures must
    /// all start a whole number of elements from one pointer, or WP takes them to be misaligned.
    pub fn are_aligned(&self, flow: &mut Flow, poly: &Poly) -> bool {
        let mut origins = Vec::new();
        for var in poly.vars() {
            if flow.vars[var].sort != Sort::Offset(Elements::Aggregates) {
                continue;
            }
            let Some(start) =
                flow.evaluate(&Poly::var(var), &self.sites.entry.state, Some(self.id))
            else {
                return false;
            };
            let mut offsets = flow.plain(&start).vars();
            offsets.retain(|symbol| flow.symbols[*symbol as usize].sort.is_pointer());
            match offsets[..] {
                [origin] => origins.push(origin),
                _ => return false,
            }
        }
        origins.iter().all(|origin| *origin == origins[0])
    }

    /// Whether the polynomial has one meaning at the loop's head: no divisor in it can be zero, and
    /// it needs no `LoopEntry` that unrolling moves.
    pub fn is_defined(&self, prover: &mut Prover, poly: &Poly) -> bool {
        if self.source.user.is_unrolled && mentions_loop_entry(&prover.flow.vars, poly) {
            return false;
        }
        poly.vars().into_iter().all(|var| {
            let Some((dividend, divisor, _)) = prover.flow.vars.as_division(var) else {
                return true;
            };
            let (dividend, divisor) = (dividend.clone(), divisor.clone());
            if !self.moving(&prover.flow.vars, &divisor).is_empty() {
                return false;
            }
            let value = self.value(&mut prover.flow, &divisor);
            let mut is_safe = |value: Poly| {
                prover.holds(
                    self.sites.entry.point,
                    &Formula::non_zero(value),
                    Effort::Linear,
                )
            };
            (self.is_framed || divisor.is_constant())
                && value.is_some_and(&mut is_safe)
                && self.is_defined(prover, &dividend)
                && self.is_defined(prover, &divisor)
        })
    }

    pub fn varies(&self, vars: &Variables, var: Var) -> bool {
        let changes = |inner: Var| match vars.compound(inner).map(|it| &**it) {
            None => self.effects.changes(inner),
            Some(Compound::Read(Moment::Here, place, _)) => self.changes_area(place.area()),
            Some(Compound::Apply(call)) => {
                call.memories.contains(&Moment::Here) && self.changes_function[call.function]
            }
            Some(_) => false,
        };
        !is_unknown(var) && vars.contains(var, &changes)
    }

    pub fn changes_area(&self, area: Area) -> bool {
        let forgotten = self.effects.forgets.then_some(&Area::EXPOSED);
        !self.is_framed
            || self
                .effects
                .areas
                .iter()
                .chain(forgotten)
                .any(|written| written.may_overlap(area, &self.function.objects))
    }

    /// The variables of a polynomial that the loop changes.
    pub fn moving(&self, vars: &Variables, poly: &Poly) -> Vec<Var> {
        poly.vars()
            .into_iter()
            .filter(|&var| self.varies(vars, var))
            .collect()
    }

    /// The object that a pointer is in at the loop's head.
    pub fn base_value(&self, flow: &mut Flow, pointer: Var) -> Option<Poly> {
        self.value(flow, &Poly::var(flow.vars.base_of(pointer)))
    }

    /// The value at the loop's head.
    pub fn value(&self, flow: &mut Flow, poly: &Poly) -> Option<Poly> {
        flow.evaluate(poly, &self.sites.head.state, Some(self.id))
    }

    /// The number that an unchanged variable holds, if it is fixed.
    pub fn known_value(&self, flow: &mut Flow, var: Var) -> Option<Poly> {
        let value = flow.read(&self.sites.head.state, var);
        Some(flow.plain(&value)).filter(Poly::is_constant)
    }
}

fn mentions_loop_entry(vars: &Variables, poly: &Poly) -> bool {
    let is_labelled = |var: Var| {
        let memories = vars.compound(var).map(|it| it.memories());
        vars.is_entry(var) || memories.is_some_and(|it| it.contains(&Moment::LoopEntry))
    };
    poly.occurrences()
        .any(|var| vars.contains(var, &is_labelled))
}
