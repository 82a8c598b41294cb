//! What a clause on one loop can speak of, and the loop's entry state in those terms.

use super::flow::{Definition, Flow, LoopEffects, LoopSites};
use super::prover::{Effort, Prover};
use crate::acsl::print::Printer;
use crate::algebra::ideal::Ideal;
use crate::algebra::{Poly, Rational, Var};
use crate::ir::{
    Access, Area, Block, Compound, Formula, Function, LogicId, Loop, LoopId, Moment, ObjectId,
    Part, Relation, Root, Sort, Stmt, Storage, Terms, Variables,
};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

/// A variable from here up stands for a symbol that no clause can name.
pub const UNNAMED: Var = 1 << 23;
/// How far up from a loop its entry equalities are sought.
const ENTRY_POINTS: usize = 32;
/// With more variables than this, each unknown entry value stands for itself.
const MAX_RELATED_ENTRIES: usize = 64;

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
            (_, Sort::Offset { .. } | Sort::Base) => {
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

    /// Whether each pointer that only steps is proved to end an iteration in the object that it
    /// began it in. The loop's text says so, and a clause on its base will.
    pub fn keeps_its_bases(&self, prover: &mut Prover) -> bool {
        let Some(back) = &self.sites.back else {
            return true;
        };
        self.changing.iter().all(|&var| {
            if !prover.flow.vars.is_pointer(var) {
                return true;
            }
            let base = prover.flow.vars.base_of(var);
            let [before, after] =
                [&self.sites.head, back].map(|site| prover.flow.read(&site.state, base));
            prover.holds(back.point, &Formula::equal(&before, &after), Effort::Linear)
        })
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
            (_, Sort::Offset { .. }) => self.is_framed && !self.effects.changes(var - 1),
            (_, Sort::Base | Sort::Truth) => false,
        }
    }

    /// Whether WP can order and subtract the pointers of a polynomial. Pointers to structures must
    /// all start a whole number of elements from one pointer, or WP takes them to be misaligned.
    pub fn are_aligned(&self, flow: &mut Flow, poly: &Poly) -> bool {
        let mut origins = Vec::new();
        for var in poly.vars() {
            if flow.vars[var].sort
                != (Sort::Offset {
                    scalar_elements: false,
                })
            {
                continue;
            }
            let Some(start) =
                flow.evaluate(&Poly::var(var), &self.sites.entry.state, Some(self.id))
            else {
                return false;
            };
            let mut offsets = flow.plain(&start).vars();
            offsets.retain(|symbol| flow.symbols[*symbol as usize].sort.is_pointer());
            let is_address = |symbol| {
                matches!(
                    flow.compound(symbol).map(|it| &**it),
                    Some(Compound::Address(..))
                )
            };
            match offsets[..] {
                [origin] if !is_address(origin) => origins.push(origin),
                _ => return false,
            }
        }
        origins.iter().all(|origin| *origin == origins[0])
    }

    /// Whether no divisor in the polynomial can be zero at the loop's head.
    pub fn is_defined(&self, prover: &mut Prover, poly: &Poly) -> bool {
        poly.vars().into_iter().all(|var| {
            let Some((dividend, divisor, _)) = prover.flow.vars.as_division(var) else {
                return true;
            };
            let (dividend, divisor) = (dividend.clone(), divisor.clone());
            let value = self
                .value(&mut prover.flow, &divisor)
                .filter(|_| self.moving(&prover.flow.vars, &divisor).is_empty());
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
        var < UNNAMED && vars.contains(var, &changes)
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

    /// Whether the loop's text stores to the array of a place.
    fn stores_to(&self, vars: &Variables, place: &Access) -> bool {
        self.effects
            .stores
            .iter()
            .any(|&at| match (&self.function.body[at], &place.block) {
                (Stmt::Store(store), Block::Named(object)) => store.area().object == Some(*object),
                (Stmt::Store(store), Block::Pointee(base)) => {
                    let Root::Pointer {
                        source: Some(source),
                        ..
                    } = store.location.root
                    else {
                        return false;
                    };
                    let pointer = base.as_var().and_then(|base| vars.pointer_of(base));
                    pointer.is_some_and(|pointer| {
                        pointer == source
                            || matches!(vars[pointer].storage, Storage::At(_, of) if of == source)
                    })
                }
                _ => false,
            })
    }

    /// A formula as ACSL, if ACSL can say it.
    pub fn text(&self, flow: &mut Flow, formula: &Formula) -> Option<String> {
        let bound_names = ["k", "m", "u", "v"].map(str::to_owned);
        let polys = formula.atoms().into_iter().map(|atom| &atom.poly);
        self.print(flow, polys, None, |printer| {
            Printer {
                bound_names: &bound_names,
                ..printer
            }
            .formula(formula)
        })
    }

    /// The variables of a polynomial that the loop changes.
    pub fn moving(&self, vars: &Variables, poly: &Poly) -> Vec<Var> {
        poly.vars()
            .into_iter()
            .filter(|&var| self.varies(vars, var))
            .collect()
    }

    /// Gives `write` a printer that knows which of the pointers in `polys` share an object.
    pub fn print<'p, T>(
        &self,
        flow: &mut Flow,
        polys: impl Iterator<Item = &'p Poly>,
        ghost: Option<(Var, &str)>,
        write: impl FnOnce(Printer<'_>) -> T,
    ) -> T {
        let mut atoms = Vec::new();
        for poly in polys {
            flow.vars.collect_atoms(poly, &mut atoms);
        }
        let has_labels = atoms.iter().any(|&var| {
            flow.vars
                .compound(var)
                .is_some_and(|it| it.memories().iter().any(|&moment| moment != Moment::Here))
        });
        let is_cell = |&var: &Var| {
            flow.vars
                .compound(var)
                .is_some_and(|it| matches!(**it, Compound::Read(..) | Compound::Apply(_)))
        };
        let has_cells = atoms.iter().any(is_cell);
        let values = if has_labels || has_cells {
            self.values_at_labels(flow, &atoms)
        } else {
            FxHashMap::default()
        };
        let same_value = |var: Var, a: Moment, b: Moment| {
            values
                .get(&(var, a))
                .is_some_and(|value| Some(value) == values.get(&(var, b)))
        };
        let pointers: Vec<Var> = atoms
            .into_iter()
            .filter(|&var| flow.vars.is_pointer(var) && flow.vars.levels(var).free == 0)
            .collect();
        let bases: FxHashMap<Var, Option<Poly>> = pointers
            .into_iter()
            .map(|var| (var, self.value(flow, &Poly::var(var - 1))))
            .collect();
        let same_object = |a: Var, b: Var| {
            bases
                .get(&a)
                .is_some_and(|base| base.is_some() && Some(base) == bases.get(&b))
        };
        let changes = |var: Var| match flow.vars.compound(var).map(|it| &**it) {
            Some(Compound::Read(_, place, _)) => self.stores_to(&flow.vars, place),
            _ => self.effects.changes(var),
        };
        write(Printer {
            vars: &flow.vars,
            changes: &changes,
            same_object: &same_object,
            is_framed: self.is_framed,
            ghost,
            objects: &self.function.objects,
            logic: Some(&self.function.logic),
            same_value: &same_value,
            prefers_start: has_cells,
            ..Printer::plain(&flow.vars)
        })
    }

    /// The value of each variable among some atoms at each label at which it exists.
    fn values_at_labels(
        &self,
        flow: &mut Flow,
        atoms: &[Var],
    ) -> FxHashMap<(Var, Moment), [Poly; 2]> {
        let states = [
            (Moment::Here, self.sites.head.state.clone()),
            (Moment::LoopEntry, self.sites.entry.state.clone()),
            (Moment::Pre, flow.start.clone()),
        ];
        let mut values = FxHashMap::default();
        for &atom in atoms {
            let var = if let Storage::At(_, of) = flow.vars[atom].storage {
                of
            } else {
                atom
            };
            let Some(object) = flow.vars.root_object(var) else {
                continue;
            };
            let existed = self.function.objects[object].is_known_at_start();
            let base = if flow.vars.is_pointer(var) {
                flow.vars.base_of(var)
            } else {
                var
            };
            for (moment, state) in states
                .iter()
                .filter(|pair| existed || pair.0 != Moment::Pre)
            {
                let halves = [base, var].map(|half| {
                    let value = flow.read(state, half);
                    flow.plain(&value)
                });
                values.insert((var, *moment), halves);
            }
        }
        values
    }

    /// The value at the loop's head.
    pub fn value(&self, flow: &mut Flow, poly: &Poly) -> Option<Poly> {
        flow.evaluate(poly, &self.sites.head.state, Some(self.id))
    }

    /// The variable that holds a symbol at the loop's head.
    pub fn holder(&self, flow: &mut Flow, symbol: Var) -> Option<Var> {
        let var = flow.symbols[symbol as usize]
            .origin
            .filter(|&var| self.is_usable(&flow.vars, var))?;
        (flow.read(&self.sites.head.state, var).as_var() == Some(symbol)).then_some(var)
    }

    /// A guess at how a clause would write a value. It takes it that nothing wraps.
    pub fn name(&self, flow: &mut Flow, value: &Poly) -> Option<Poly> {
        let named = self.name_within(flow, value, &mut 64)?;
        Some(with_remainders(&mut flow.vars, named))
    }

    pub fn name_formula(&self, flow: &mut Flow, formula: &Formula) -> Option<Formula> {
        formula.map_polys(|poly| self.name(flow, poly))
    }

    /// What a polynomial over variables is when the loop starts, in terms that the loop leaves alone.
    pub fn at_entry(&self, vars: &mut Variables, poly: &Poly) -> Option<Poly> {
        if poly.occurrences().any(|var| var >= UNNAMED) {
            return None;
        }
        let direct = vars.rewrite(poly, &mut |vars, var| match self.effects.changes(var) {
            true => Some(
                self.entry
                    .get(&var)
                    .cloned()
                    .unwrap_or_else(|| Poly::var(vars.at_loop_entry(var))),
            ),
            false => Some(Poly::var(var)),
        })?;
        Some(self.without_entry_terms(vars, direct))
    }

    /// The same polynomial without `\at` terms, if the equalities before the loop allow that.
    pub fn without_entry_terms(&self, vars: &Variables, poly: Poly) -> Poly {
        let is_open = |poly: &Poly| {
            poly.occurrences()
                .any(|var| var >= UNNAMED || vars.is_entry(var))
        };
        let simpler = is_open(&poly).then(|| self.entry_ideal.reduce(&poly).0);
        simpler.filter(|poly| !is_open(poly)).unwrap_or(poly)
    }

    /// Writes the address of a named array through the entry value of a pointer into it.
    pub fn without_addresses(&self, vars: &mut Variables, poly: &Poly) -> Poly {
        let through_pointer = |address: Var| {
            let starts_there = |var: &&Var| {
                self.entry
                    .get(var)
                    .is_some_and(|start| start.mentions(address))
            };
            let pointer = *self
                .changing
                .iter()
                .filter(|&&var| poly.mentions(var))
                .find(starts_there)
                .filter(|_| vars.is_named_address(address))?;
            (&self.entry[&pointer] - &Poly::var(vars.at_loop_entry(pointer))).solve_for(address)
        };
        let values: FxHashMap<Var, Poly> = poly
            .vars()
            .into_iter()
            .zip(poly.vars().into_iter().map(through_pointer))
            .filter_map(|(var, value)| Some((var, value?)))
            .collect();
        poly.substitute(|var| values.get(&var))
            .unwrap_or_else(|| poly.clone())
    }

    /// The number that an unchanged variable holds, if it is fixed.
    pub fn known_value(&self, flow: &mut Flow, var: Var) -> Option<Poly> {
        let value = flow.read(&self.sites.head.state, var);
        Some(flow.plain(&value)).filter(Poly::is_constant)
    }

    /// Works out the entry values from the assignments and the equalities before the loop.
    /// Symbols are eliminated first, in favour of unchanged variables and then of `\at` terms.
    pub fn learn_entry(&mut self, prover: &mut Prover) {
        let mut open = Vec::new();
        for var in self.changing.clone() {
            let value = prover.flow.read(&self.sites.entry.state, var);
            let value = self.without_safe_wraps(prover, &value);
            match value.translate(|symbol| self.steady_name(&mut prover.flow, symbol)) {
                Some(named) => drop(self.entry.insert(var, named)),
                None => open.push((var, prover.flow.plain(&value))),
            }
        }
        if open.is_empty() || open.len() + self.constant.len() > MAX_RELATED_ENTRIES {
            return;
        }
        let facts = self.entry_equalities(prover, open.iter().map(|pair| &pair.1));
        let flow = &mut prover.flow;
        let mut ideal = Ideal::default();
        let mut add = |poly: Poly, is_needed: bool| {
            if is_needed
                || ideal
                    .reduce(&poly)
                    .0
                    .occurrences()
                    .any(|var| var >= UNNAMED)
            {
                ideal.insert(&poly, 0);
            }
        };
        let unnamed = |poly: &Poly| poly.renamed(|symbol| UNNAMED + symbol);
        for &var in &self.constant {
            let value = flow.read(&self.sites.entry.state, var);
            add(&Poly::var(var) - &unnamed(&flow.plain(&value)), false);
        }
        let mut symbols: Vec<Var> = open
            .iter()
            .map(|pair| &pair.1)
            .chain(&facts)
            .flat_map(Poly::occurrences)
            .collect();
        symbols.sort_unstable();
        symbols.dedup();
        for symbol in symbols {
            let holder = flow.symbols[symbol as usize]
                .origin
                .filter(|&var| self.is_steady(&flow.vars, var));
            if let Some(var) = holder {
                let value = flow.read(&self.sites.entry.state, var);
                add(&Poly::var(var) - &unnamed(&flow.plain(&value)), false);
            }
        }
        facts.iter().for_each(|fact| add(unnamed(fact), false));
        let terms: Vec<Poly> = open
            .iter()
            .map(|pair| Poly::var(flow.vars.at_loop_entry(pair.0)))
            .collect();
        open.iter()
            .zip(&terms)
            .for_each(|((_, value), term)| add(term - &unnamed(value), true));
        for ((var, _), term) in open.into_iter().zip(terms) {
            let value = Some(ideal.reduce(&term).0)
                .filter(|value| value.occurrences().all(|var| var < UNNAMED));
            self.entry.insert(var, value.unwrap_or(term));
        }
        self.entry_ideal = ideal;
    }

    fn is_steady(&self, vars: &Variables, var: Var) -> bool {
        self.is_usable(vars, var) && !self.effects.changes(var)
    }

    /// A symbol from before the loop, through the unchanged variables that still hold it.
    fn steady_name(&self, flow: &mut Flow, symbol: Var) -> Option<Poly> {
        let origin = flow.symbols[symbol as usize]
            .origin
            .filter(|&var| self.is_steady(&flow.vars, var));
        match (
            origin.filter(|&var| flow.read(&self.sites.entry.state, var).as_var() == Some(symbol)),
            flow.definition(symbol),
        ) {
            (_, Definition::Alias { plain, .. }) if plain.is_constant() => Some(plain.clone()),
            (Some(var), _) => Some(Poly::var(var)),
            _ => None,
        }
    }

    fn without_safe_wraps(&self, prover: &mut Prover, value: &Poly) -> Poly {
        let unwrapped = value.translate(|symbol| match prover.flow.definition(symbol).clone() {
            Definition::Wrap(inner, _) => {
                let is_exact = Formula::zero(&inner - &Poly::var(symbol));
                let is_safe = prover.holds(self.sites.entry.point, &is_exact, Effort::Linear);
                Some(if is_safe { inner } else { Poly::var(symbol) })
            }
            _ => Some(Poly::var(symbol)),
        });
        unwrapped.unwrap_or_else(|| value.clone())
    }

    /// The equalities before the loop that are linked to `values`.
    fn entry_equalities<'v>(
        &self,
        prover: &Prover,
        values: impl Iterator<Item = &'v Poly>,
    ) -> Vec<Poly> {
        let mut linked: FxHashSet<Var> = values.flat_map(Poly::occurrences).collect();
        let points = prover
            .flow
            .chain(self.sites.entry.point, 0)
            .take(ENTRY_POINTS);
        let stated = points.filter(|&point| {
            !matches!(
                prover.flow.points[point].kind,
                super::flow::Kind::Assumption(..)
            )
        });
        let facts = stated
            .flat_map(|point| prover.facts_at(point))
            .flat_map(Formula::conjuncts);
        let mut found = Vec::new();
        for poly in facts
            .filter_map(|fact| fact.as_relation(Relation::Zero))
            .take(MAX_RELATED_ENTRIES)
        {
            let poly = prover.flow.plain(poly);
            let divides =
                |symbol| matches!(prover.flow.definition(symbol), Definition::Quotient { .. });
            if poly.occurrences().any(|symbol| linked.contains(&symbol))
                && !poly.occurrences().any(divides)
            {
                linked.extend(poly.occurrences());
                found.push(poly);
            }
        }
        found
    }

    fn name_within(&self, flow: &mut Flow, value: &Poly, fuel: &mut u32) -> Option<Poly> {
        value.translate(|symbol| {
            if let Some(var) = self.holder(flow, symbol) {
                return Some(Poly::var(var));
            }
            *fuel = fuel.checked_sub(1)?;
            let holds_on_entry = |flow: &mut Flow, var: Var| {
                self.is_usable(&flow.vars, var)
                    && flow.read(&self.sites.entry.state, var).as_var() == Some(symbol)
            };
            let origin = flow.symbols[symbol as usize].origin;
            if let Some(var) = origin
                .into_iter()
                .chain(self.constant.iter().copied().take(16))
                .find(|&var| holds_on_entry(flow, var))
            {
                return self.at_entry(&mut flow.vars, &Poly::var(var));
            }
            match flow.definition(symbol).clone() {
                Definition::Alias { value, .. }
                | Definition::Wrap(value, _)
                | Definition::Bits { meaning: value, .. } => self.name_within(flow, &value, fuel),
                Definition::Slack(_) => Some(Poly::zero()),
                Definition::Quotient {
                    dividend, divisor, ..
                } => {
                    let (a, b) = (
                        self.name_within(flow, &dividend, fuel)?,
                        self.name_within(flow, &divisor, fuel)?,
                    );
                    (a.is_integral() && b.is_integral())
                        .then(|| flow.vars.division(a, b, Part::Quotient))
                }
                Definition::Start => {
                    let term = flow.vars.known_at_function_entry(origin?)?;
                    self.is_usable(&flow.vars, term).then(|| Poly::var(term))
                }
                _ => None,
            }
        })
    }
}

/// Writes `a - b*(a / b)` as `a % b`.
pub fn with_remainders(vars: &mut Variables, mut poly: Poly) -> Poly {
    for var in poly.vars() {
        let Some((dividend, divisor, Part::Quotient)) = vars.as_division(var) else {
            continue;
        };
        let (dividend, divisor) = (dividend.clone(), divisor.clone());
        let Some(multiple) = divisor
            .checked_mul(&Poly::var(var))
            .filter(|multiple| !multiple.is_zero())
        else {
            continue;
        };
        let (monomial, size) = &multiple.terms()[0];
        let times: Rational = &poly.coefficient(monomial) / size;
        let remainder = vars.division(dividend.clone(), divisor, Part::Remainder);
        let shorter = &poly + &(&(&dividend - &multiple) - &remainder).scaled(&times);
        if times.is_integer() && shorter.terms().len() < poly.terms().len() {
            poly = shorter;
        }
    }
    poly
}
