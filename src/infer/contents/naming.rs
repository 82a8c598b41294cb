//! How a clause at a loop's head would write a value of the run, with its reads and predicates.
//!
//! The answers are guesses. They take it that nothing wraps, and that no store of the iteration
//! hits a cell before it is read.

use super::promises::{promised_value, with_tests_explained};
use crate::algebra::{Poly, Var};
use crate::infer::flow::{Definition, Flow, INITIAL, PointId, VersionId};
use crate::infer::vocabulary::{Vocabulary, with_remainders};
use crate::ir::{
    Access, Application, Atom, Block, Compound, Formula, Location, Moment, ObjectId, Owner, Part,
    Sort, Step, Storage, Terms, Variables,
};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The symbols that naming one value may look into.
const MAX_SYMBOLS: usize = 400;

pub struct Namer<'n> {
    pub flow: &'n mut Flow,
    pub vocabulary: &'n Vocabulary<'n>,
    /// Values that are proved for some reads, and are named in their place.
    pub known_reads: &'n FxHashMap<Var, Poly>,
    /// Symbols that are named by the cell in which the iteration stores them.
    pub stored_values: Vec<(Var, Poly)>,
    /// Whether a conversion to a narrow type is written as a cast.
    pub keeps_casts: bool,
    /// The version from which on a read counts as one of the present memory, besides the head's own.
    present: Option<VersionId>,
    fuel: usize,
}

impl<'n> Namer<'n> {
    pub fn new(
        flow: &'n mut Flow,
        vocabulary: &'n Vocabulary<'n>,
        known_reads: &'n FxHashMap<Var, Poly>,
    ) -> Self {
        Self {
            flow,
            vocabulary,
            known_reads,
            stored_values: Vec::new(),
            keeps_casts: false,
            present: None,
            fuel: 0,
        }
    }

    pub fn vars(&mut self) -> &mut Variables {
        &mut self.flow.vars
    }

    pub fn term(&mut self, value: &Poly) -> Option<Poly> {
        self.fuel = MAX_SYMBOLS;
        self.poly(value)
    }

    pub fn formula(&mut self, formula: &Formula) -> Option<Formula> {
        let named = with_tests_explained(self.flow, &self.vocabulary.sites, formula)
            .map_polys(|poly| self.term(poly))?;
        named.map(&mut |atom| Some(without_indicator(&self.flow.vars, atom)))
    }

    /// An earlier fact, restated of the present memory in place of the latest that it speaks of.
    pub fn formula_in_present(&mut self, fact: &Formula) -> Option<Formula> {
        let compounds = self
            .flow
            .atoms_in(fact)
            .into_iter()
            .filter_map(|symbol| self.flow.compound(symbol));
        self.present = compounds
            .flat_map(|compound| compound.memories())
            .copied()
            .max();
        let named = self.formula(fact);
        self.present = None;
        named
    }

    pub fn place(&mut self, access: &Access) -> Option<Access> {
        self.fuel = MAX_SYMBOLS;
        self.access(access)
    }

    /// The conditions under which control gets from `from` to `point`, over symbols, first to last.
    pub fn conditions(&self, from: PointId, point: PointId) -> Vec<Formula> {
        self.flow.conditions(from, point)
    }

    /// The moment that has the loop's first memory: `Pre` if nothing was written before.
    pub fn entry_moment(&mut self, access: &Access) -> Moment {
        let is_initial = self
            .flow
            .view(self.vocabulary.sites.entry.state.memory, access.area())
            == INITIAL;
        if is_initial && self.exists_at_start(access) {
            Moment::Pre
        } else {
            Moment::LoopEntry
        }
    }

    fn exists_at_start(&self, access: &Access) -> bool {
        access
            .area()
            .object
            .is_none_or(|object| self.flow.objects[object].is_known_at_start())
    }

    fn poly(&mut self, value: &Poly) -> Option<Poly> {
        let named = value.translate(|symbol| self.symbol(symbol))?;
        Some(with_remainders(self.vars(), named))
    }

    fn symbol(&mut self, symbol: Var) -> Option<Poly> {
        self.fuel = self.fuel.checked_sub(1)?;
        if let Some(var) = self
            .holder(symbol)
            .filter(|&var| !self.is_behind_cursor(var))
        {
            return Some(Poly::var(var));
        }
        if let Some((_, cell)) = self.stored_values.iter().find(|pair| pair.0 == symbol) {
            return Some(cell.clone());
        }
        if let Some(value) = self.known_reads.get(&symbol) {
            return self.poly(value);
        }
        let sort = self.flow.symbols[symbol as usize].sort;
        let named = match self.flow.definition(symbol).clone() {
            Definition::Bound(binder) => return Some(self.vars().bound(binder)),
            Definition::Compound(compound) => self.compound(&compound),
            Definition::Choice(join, values) if join > self.vocabulary.sites.head.point => {
                self.choice(join, &values)
            }
            Definition::Wrap(value, _) => match self.poly(&value) {
                Some(value) if self.keeps_casts => self.vars().intern(Compound::Cast(value, sort)),
                value => value,
            },
            Definition::Alias { value, .. } => self.poly(&value),
            Definition::Start => self.start_value(symbol),
            Definition::Unknown(_) => promised_value(self.flow, &self.vocabulary.sites, symbol)
                .and_then(|value| self.poly(&value)),
            Definition::Slack(_) => Some(Poly::zero()),
            Definition::Quotient {
                dividend, divisor, ..
            } if !self.flow.is_about_memory(symbol) => {
                let division =
                    Compound::Division(self.poly(&dividend)?, self.poly(&divisor)?, Part::Quotient);
                self.vars().intern(division)
            }
            Definition::Bits { meaning, .. } if !self.flow.is_about_memory(symbol) => {
                self.poly(&meaning)
            }
            _ => None,
        };
        let is_behind_cursor = self.flow.symbols[symbol as usize]
            .origin
            .is_some_and(|var| self.is_behind_cursor(var));
        if is_behind_cursor && let Some(read) = self.flow.linked(symbol) {
            return self.poly(&read);
        }
        named.or_else(|| self.through_variable(symbol)).or_else(|| {
            let linked = self.flow.linked(symbol)?;
            self.poly(&linked)
        })
    }

    /// Whether a variable is a cell behind a pointer that the loop moves, and so another cell each time.
    pub fn is_behind_cursor(&self, var: Var) -> bool {
        let owner = self.flow.vars.location(var).and_then(Location::owner);
        matches!(owner, Some(Owner::Pointer(pointer)) if self.vocabulary.effects.changes(pointer))
    }

    /// The variable that holds a symbol at the loop's head.
    fn holder(&mut self, symbol: Var) -> Option<Var> {
        let var = self.flow.symbols[symbol as usize]
            .origin
            .filter(|&var| self.vocabulary.can_write(&self.flow.vars, var))?;
        (self
            .flow
            .read(&self.vocabulary.sites.head.state, var)
            .as_var()
            == Some(symbol))
        .then_some(var)
    }

    fn start_value(&mut self, symbol: Var) -> Option<Poly> {
        let var = self.flow.symbols[symbol as usize].origin?;
        let object = self.flow.vars.root_object(var)?;
        let existed = self.flow.objects[object].is_known_at_start();
        (existed && self.vocabulary.can_name(object))
            .then(|| Poly::var(self.vars().at_function_entry(var)))
    }

    /// Solves for a symbol from the entry value of a variable that depends on it.
    fn through_variable(&mut self, symbol: Var) -> Option<Poly> {
        let vocabulary = self.vocabulary;
        let origin = self.flow.symbols[symbol as usize]
            .origin
            .filter(|&var| vocabulary.can_write(&self.flow.vars, var));
        for var in origin.into_iter().chain(
            vocabulary
                .constant
                .iter()
                .chain(&vocabulary.changing)
                .copied(),
        ) {
            let value = self.flow.read(&vocabulary.sites.entry.state, var);
            let value = self.flow.plain(&value);
            let Some(factor) = value
                .sole_coefficient(symbol)
                .filter(|factor| factor.is_unit())
                .cloned()
            else {
                continue;
            };
            let rest = &value - &Poly::var(symbol).scaled(&factor);
            if rest.occurrences().any(|other| other > symbol) {
                continue;
            }
            let held = if vocabulary.effects.changes(var) {
                self.vars().at_loop_entry(var)
            } else {
                var
            };
            return Some((&Poly::var(held) - &self.poly(&rest)?).scaled(&factor));
        }
        None
    }

    /// The value that a join in the body gives, as a conditional.
    fn choice(&mut self, join: PointId, values: &[Poly]) -> Option<Poly> {
        let (last, earlier) = values.split_last()?;
        let mut named = self.poly(last)?;
        for (arm, value) in earlier.iter().enumerate().rev() {
            let condition = Formula::all(
                self.conditions(self.flow.points[join].parent, self.flow.arms(join)[arm]),
            );
            let condition = with_tests_explained(self.flow, &self.vocabulary.sites, &condition)
                .map_polys(|poly| self.poly(poly))
                .filter(|condition| !condition.is_true())?;
            let conditional =
                Compound::Conditional(condition, self.poly(value)?, named, Sort::Integer(None));
            named = self.vars().intern(conditional)?;
        }
        Some(named)
    }

    fn compound(&mut self, compound: &Compound<VersionId>) -> Option<Poly> {
        let named = match compound {
            Compound::Read(version, access, sort) => {
                let moment =
                    self.moment(*version, |flow, version| flow.view(version, access.area()));
                let moment = if moment == Moment::Pre && !self.exists_at_start(access) {
                    Moment::LoopEntry
                } else {
                    moment
                };
                Compound::Read(moment, self.access(access)?, *sort)
            }
            Compound::Address(access, sort) => Compound::Address(self.access(access)?, *sort),
            Compound::Apply(call) => Compound::Apply(self.application(call)?),
            Compound::Valid(..) | Compound::Separated(..) => return None,
            _ => compound
                .map_children(|child| self.poly(child))?
                .map_memories(|_| None)?,
        };
        self.vars().intern(named)
    }

    /// The label for a version. All that is no older than the loop's head counts as the present.
    fn moment(
        &mut self,
        version: VersionId,
        view: impl Fn(&mut Flow, VersionId) -> VersionId,
    ) -> Moment {
        if version >= view(self.flow, self.vocabulary.sites.head.state.memory)
            || Some(version) == self.present
        {
            Moment::Here
        } else if version == INITIAL {
            Moment::Pre
        } else {
            Moment::LoopEntry
        }
    }

    fn application(&mut self, call: &Application<VersionId>) -> Option<Application<Moment>> {
        let logic = self.flow.logic.clone();
        let mut arguments = Vec::new();
        let mut values = call
            .arguments
            .iter()
            .zip(&logic.functions[call.function].parameters);
        while let Some((value, parameter)) = values.next() {
            if parameter.sort == Sort::Base {
                let (base, offset) = self.pointer(value, values.next()?.0)?;
                arguments.extend([base, offset]);
            } else {
                arguments.push(self.poly(value)?);
            }
        }
        let moment = |&version: &VersionId| {
            self.moment(version, |flow, version| {
                flow.view_for(version, call.function)
            })
        };
        let memories: SmallVec<[Moment; 2]> = call.memories.iter().map(moment).collect();
        // A relation between two states of one iteration says nothing once both count as the present.
        if matches!((&call.memories[..], &memories[..]), ([a, b], [Moment::Here, Moment::Here]) if a != b)
        {
            return None;
        }
        Some(Application {
            function: call.function,
            memories,
            arguments,
            sort: call.sort,
        })
    }

    fn access(&mut self, access: &Access) -> Option<Access> {
        let (Block::Pointee(base), Some(Step::Index { low, high, length })) =
            (&access.block, access.steps.first())
        else {
            if !self.vocabulary.can_name(access.area().object?) {
                return None;
            }
            return access.map_polys(|poly| self.poly(poly));
        };
        let ((base, first), (_, last)) = (self.pointer(base, low)?, self.pointer(base, high)?);
        let rest = Access {
            block: Block::Named(ObjectId::new(0)),
            steps: access.steps[1..].to_vec(),
            content: access.content,
        };
        let mut steps = vec![Step::Index {
            low: first,
            high: last,
            length: *length,
        }];
        steps.extend(rest.map_polys(|poly| self.poly(poly))?.steps);
        Some(Access {
            block: Block::Pointee(base),
            steps,
            content: access.content,
        })
    }

    /// A pointer as a shift of one that stays put, if there is such a one.
    fn pointer(&mut self, base: &Poly, offset: &Poly) -> Option<(Poly, Poly)> {
        if base.is_zero() {
            return Some((Poly::zero(), Poly::zero()));
        }
        let (anchor, start) = self.anchor(base.as_var()?)?;
        let start = self.flow.plain(&start);
        let distance = self.poly(&(&self.flow.plain(offset) - &start))?;
        Some((
            Poly::var(self.flow.vars.base_of(anchor)),
            &Poly::var(anchor) + &distance,
        ))
    }

    /// After `s += m`, WP's provers can use a `\forall` about `\at(s, Pre)[k]`, but none about `s[k]`.
    fn is_better_named_from_start(&mut self, pointer: Var, base: Var) -> bool {
        matches!(self.flow.definition(base), Definition::Start)
            && self.vocabulary.is_shifted(self.flow, pointer)
            && self.start_value(base).is_some()
    }

    /// A pointer term into the object with this base, and the value of its offset.
    fn anchor(&mut self, base: Var) -> Option<(Var, Poly)> {
        let vocabulary = self.vocabulary;
        let origin = self.flow.symbols[base as usize]
            .origin
            .and_then(|var| self.flow.vars.pointer_of(var));
        let mut pointers: Vec<Var> = origin
            .into_iter()
            .chain(vocabulary.effects.mentioned.iter().copied())
            .collect();
        pointers.retain(|&var| {
            let is_named =
                self.flow.vars.is_pointer(var) && vocabulary.can_write(&self.flow.vars, var);
            is_named
                && self
                    .flow
                    .read(&vocabulary.sites.head.state, self.flow.vars.base_of(var))
                    .as_var()
                    == Some(base)
        });
        let changes = |var: Var| vocabulary.effects.changes(var);
        let start_of_origin = origin
            .filter(|&var| changes(var) && matches!(self.flow.definition(base), Definition::Start));
        let steady = pointers.iter().copied().find(|&var| {
            !changes(var)
                && (start_of_origin.is_none() || Some(var) == origin)
                && !self.is_better_named_from_start(var, base)
        });
        let roaming = pointers
            .iter()
            .copied()
            .find(|&var| changes(self.flow.vars.base_of(var)));
        if let Some(var) = steady.or(roaming) {
            return Some((var, self.flow.read(&vocabulary.sites.head.state, var)));
        }
        if let Some(compound) = self.flow.compound(base).cloned() {
            let named = self.compound(&compound)?.as_var()?;
            let pointer = self.flow.vars.pointer_of(named)?;
            let offset = self
                .flow
                .intern((*compound).clone().with_sort(self.flow.vars[pointer].sort))?;
            return Some((pointer, offset));
        }
        let named = match self.flow.definition(base) {
            Definition::Start => self
                .start_value(base)
                .and_then(|term| self.flow.vars.pointer_of(term.as_var()?)),
            _ => None,
        };
        let pointer = named.or_else(|| {
            let first = *pointers
                .first()
                .filter(|&&var| matches!(self.flow.vars[var].storage, Storage::Cell(..)))?;
            Some(self.vars().at_loop_entry(first))
        })?;
        Some((pointer, vocabulary.value(self.flow, &Poly::var(pointer))?))
    }
}

/// A test of `c ? 1 : 0` as the condition itself. C gives that value to a comparison that is stored
/// or passed.
fn without_indicator(vars: &Variables, test: &Atom) -> Formula {
    let by_cases = || {
        let [var] = test.poly.vars()[..] else {
            return None;
        };
        let Compound::Conditional(condition, first, second, _) = &**vars.compound(var)? else {
            return None;
        };
        let with = |value: &Poly| {
            let atom = Atom::new(test.poly.replace(var, value)?, test.relation);
            Some(without_indicator(vars, &atom))
        };
        match (with(first)?, with(second)?) {
            (first, second) if second.is_false() => Some(Formula::all([condition.clone(), first])),
            (first, second) if second.is_true() => Some(condition.implies(first)),
            (first, second) if first.is_true() => Some(Formula::any([condition.clone(), second])),
            (first, second) if first.is_false() => {
                Some(Formula::all([condition.negated(), second]))
            }
            _ => None,
        }
    };
    by_cases().unwrap_or_else(|| test.clone().into())
}
