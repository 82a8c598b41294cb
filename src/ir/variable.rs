//! The atoms of the program and of its clauses: scalars, temporaries, and terms of the logic.

use super::{Binder, Class, Compound, Levels, Location, Moment, ObjectId, Owner, Part, Terms};
use crate::algebra::{Poly, Var};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The least and greatest value of an integer type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bounds {
    pub min: i128,
    pub max: i128,
}

#[derive(Clone, Debug)]
pub struct Variable {
    /// How a clause writes it; empty for temporaries and terms.
    pub name: String,
    pub sort: Sort,
    pub storage: Storage,
    levels: Levels,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    /// An integer, with its C type's range and name unless it is mathematical.
    Integer(Option<(Bounds, &'static str)>),
    Real,
    /// A pointer's position within its object, counted in elements.
    Offset(Elements),
    /// Stands for the object that a pointer points into. The null pointer has base and offset 0.
    Base,
    /// A predicate, which is at least 1 where it holds and at most 0 where it does not.
    Truth,
}

/// What a pointer points to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Elements {
    /// WP compares only such pointers well.
    Scalars,
    /// Structures, arrays, or something unknown.
    Aggregates,
    /// ACSL has no arithmetic on such a pointer, and no `\base_addr` of it.
    Function,
}

#[derive(Clone, Debug)]
pub enum Storage {
    /// Assigned once, before every use.
    Temporary,
    /// A temporary that is assigned on several paths.
    Merged,
    /// A scalar at a fixed place in memory.
    Cell(Location, Class),
    /// The address of a fixed place.
    Address(Location),
    /// The value that a cell or an address has at another moment.
    At(Moment, Var),
    Bound(Binder),
    Compound(Arc<Compound<Moment>>),
}

/// The atoms of one function. Terms of the logic are made on demand, each only once.
///
/// The base of a pointer directly precedes its offset.
#[derive(Clone, Debug, Default)]
pub struct Variables {
    all: Vec<Variable>,
    labelled: FxHashMap<(Var, Moment), Var>,
    binders: FxHashMap<Binder, Var>,
    compounds: FxHashMap<Arc<Compound<Moment>>, Var>,
}

impl Bounds {
    /// The value that converting to the type gives.
    pub fn wrapped(self, value: i128) -> i128 {
        value
            .wrapping_sub(self.min)
            .rem_euclid(self.max - self.min + 1)
            + self.min
    }
}

impl Sort {
    pub fn is_pointer(self) -> bool {
        matches!(self, Self::Offset(_))
    }
}

impl Variables {
    pub fn add(&mut self, name: String, sort: Sort, storage: Storage) -> Var {
        let levels = match &storage {
            Storage::Bound(binder) => binder.levels(),
            Storage::Compound(compound) => self.levels_inside(compound),
            _ => Levels::default(),
        };
        self.all.push(Variable {
            name,
            sort,
            storage,
            levels,
        });
        self.all.len() as Var - 1
    }

    pub fn rename(&mut self, var: Var, name: String) {
        self.all[var as usize].name = name;
    }

    pub fn ids(&self) -> std::ops::Range<Var> {
        0..self.all.len() as Var
    }

    /// The atom for the object that a pointer points into.
    pub fn base_of(&self, pointer: Var) -> Var {
        pointer - 1
    }

    /// The other half of a pointer variable, given its base.
    pub fn offset_of(&self, base: Var) -> Var {
        base + 1
    }

    /// The pointer whose base this is. A conditional or a binder has no such partner.
    pub fn pointer_of(&self, base: Var) -> Option<Var> {
        let is_paired = match &self[base].storage {
            Storage::Cell(..) | Storage::Address(_) | Storage::At(..) => true,
            Storage::Compound(compound) => !matches!(**compound, Compound::Conditional(..)),
            Storage::Temporary | Storage::Merged | Storage::Bound(_) => false,
        };
        let is_pointer = self
            .all
            .get(base as usize + 1)
            .is_some_and(|next| next.sort.is_pointer());
        (self[base].sort == Sort::Base && is_paired && is_pointer).then_some(base + 1)
    }

    pub fn at_loop_entry(&mut self, var: Var) -> Var {
        self.labelled(var, Moment::LoopEntry)
    }

    pub fn at_function_entry(&mut self, var: Var) -> Var {
        self.labelled(var, Moment::Pre)
    }

    /// The term for the value as the function starts, if the contract or an assertion has one.
    pub fn known_at_function_entry(&self, var: Var) -> Option<Var> {
        self.labelled.get(&(var, Moment::Pre)).copied()
    }

    /// `\at(poly, moment)`. Temporaries have one value, and labels further in stay as they are.
    pub fn at(&mut self, poly: &Poly, moment: Moment) -> Option<Poly> {
        poly.translate(|var| match self[var].storage.clone() {
            _ if moment == Moment::Here => Some(Poly::var(var)),
            Storage::Cell(..) | Storage::Address(_) => Some(Poly::var(self.labelled(var, moment))),
            Storage::Merged => None,
            Storage::Temporary | Storage::At(..) | Storage::Bound(_) => Some(Poly::var(var)),
            Storage::Compound(compound) => {
                let inside = compound.map_children(|child| self.at(child, moment))?;
                self.intern(
                    inside
                        .map_memories(|own| Some(if own == Moment::Here { moment } else { own }))?,
                )
            }
        })
    }

    /// The operands must have integer coefficients.
    pub fn division(&mut self, dividend: Poly, divisor: Poly, part: Part) -> Poly {
        let division = Compound::Division(dividend, divisor, part);
        division
            .folded()
            .unwrap_or_else(|| Poly::var(self.atom(division)))
    }

    /// The dividend, divisor and part, if the atom is a division.
    pub fn as_division(&self, var: Var) -> Option<(&Poly, &Poly, Part)> {
        match &**self.compound(var)? {
            Compound::Division(dividend, divisor, part) => Some((dividend, divisor, *part)),
            _ => None,
        }
    }

    pub fn is_division(&self, var: Var) -> bool {
        self.as_division(var).is_some()
    }

    /// Whether the atom says something of memory or of the user's logic, beyond arithmetic.
    pub fn is_beyond_arithmetic(&self, var: Var) -> bool {
        self.contains(var, &|inner| {
            self.compound(inner).is_some() && !self.is_division(inner)
        })
    }

    pub fn location(&self, var: Var) -> Option<&Location> {
        match &self[var].storage {
            Storage::Cell(location, _) | Storage::Address(location) => Some(location),
            _ => None,
        }
    }

    /// The object from which a clause would reach the variable.
    pub fn root_object(&self, var: Var) -> Option<ObjectId> {
        match self.location(var)?.owner()? {
            Owner::Object(object) => Some(object),
            Owner::Pointer(pointer) => self.root_object(pointer),
        }
    }

    pub fn is_pointer(&self, var: Var) -> bool {
        self[var].sort.is_pointer()
    }

    /// Whether this is the address of a declared object or of a part of one.
    pub fn is_named_address(&self, var: Var) -> bool {
        matches!(&self[var].storage, Storage::Address(location) if matches!(location.owner(), Some(Owner::Object(_))))
    }

    pub fn is_integer(&self, var: Var) -> bool {
        matches!(self[var].sort, Sort::Integer(_))
    }

    pub fn is_entry(&self, var: Var) -> bool {
        matches!(self[var].storage, Storage::At(Moment::LoopEntry, _))
    }

    /// Whether `test` holds for the atom or, if it is a compound, for a plain atom inside it.
    pub fn any_inside(&self, var: Var, test: &impl Fn(Var) -> bool) -> bool {
        self.contains(var, &|inner| self.compound(inner).is_none() && test(inner))
    }

    /// The plain atoms of a polynomial, at all depths.
    pub fn leaves(&self, poly: &Poly) -> Vec<Var> {
        let mut atoms = Vec::new();
        self.collect_atoms(poly, &mut atoms);
        atoms.retain(|&var| self.compound(var).is_none());
        atoms
    }

    /// Replaces the plain atoms at all depths. `None` if a compound would get a fraction.
    pub fn rewrite(
        &mut self,
        poly: &Poly,
        value: &mut dyn FnMut(&mut Self, Var) -> Option<Poly>,
    ) -> Option<Poly> {
        poly.translate(|var| match self.compound(var).cloned() {
            Some(compound) => {
                let rebuilt = compound.map_children(|child| self.rewrite(child, value))?;
                self.intern(rebuilt)
            }
            None => value(self, var),
        })
    }

    fn labelled(&mut self, var: Var, moment: Moment) -> Var {
        if let Some(&term) = self.labelled.get(&(var, moment)) {
            return term;
        }
        let term = match self[var].sort {
            Sort::Base => self.labelled(var + 1, moment) - 1,
            sort => {
                if sort.is_pointer() {
                    self.add(
                        String::new(),
                        Sort::Base,
                        Storage::At(moment, self.base_of(var)),
                    );
                }
                self.add(String::new(), sort, Storage::At(moment, var))
            }
        };
        self.labelled.insert((var, moment), term);
        term
    }

    fn atom(&mut self, compound: Compound<Moment>) -> Var {
        match self.compounds.get(&compound) {
            Some(&var) => var,
            None => self.add_compound(compound),
        }
    }

    fn add_compound(&mut self, compound: Compound<Moment>) -> Var {
        let compound = Arc::new(compound);
        let var = self.add(
            String::new(),
            compound.sort(),
            Storage::Compound(compound.clone()),
        );
        self.compounds.insert(compound, var);
        var
    }

    /// Both halves of a pointer are made at once, to keep them side by side.
    fn pointer_atom(&mut self, compound: Compound<Moment>) -> Var {
        let is_base = compound.sort() == Sort::Base;
        let base = compound.clone().with_sort(Sort::Base);
        if let Some(&known) = self.compounds.get(&base) {
            return if is_base { known } else { known + 1 };
        }
        let offset = match &compound {
            Compound::Read(_, access, _) if is_base => match access.content {
                super::Content::Scalar(sort, _) => sort,
                _ => Sort::Offset(Elements::Aggregates),
            },
            Compound::Address(access, _) if is_base => match access.content {
                super::Content::Scalar(..) => Sort::Offset(Elements::Scalars),
                _ => Sort::Offset(Elements::Aggregates),
            },
            _ if is_base => Sort::Offset(Elements::Aggregates),
            _ => compound.sort(),
        };
        let first = self.add_compound(base);
        let second = self.add_compound(compound.with_sort(offset));
        if is_base { first } else { second }
    }
}

impl Terms for Variables {
    type Memory = Moment;

    fn compound(&self, var: Var) -> Option<&Arc<Compound<Moment>>> {
        match &self[var].storage {
            Storage::Compound(compound) => Some(compound),
            _ => None,
        }
    }

    fn binder(&self, var: Var) -> Option<Binder> {
        match self[var].storage {
            Storage::Bound(binder) => Some(binder),
            _ => None,
        }
    }

    fn levels(&self, var: Var) -> Levels {
        self[var].levels
    }

    fn bound(&mut self, binder: Binder) -> Poly {
        if !self.binders.contains_key(&binder) {
            let var = self.add(String::new(), binder.sort, Storage::Bound(binder));
            self.binders.insert(binder, var);
        }
        Poly::var(self.binders[&binder])
    }

    fn intern(&mut self, compound: Compound<Moment>) -> Option<Poly> {
        if compound.has_fraction() {
            return None;
        }
        if let Some(value) = compound.folded() {
            return Some(value);
        }
        let is_half = compound.sort() == Sort::Base || compound.sort().is_pointer();
        let is_paired = is_half && !matches!(compound, Compound::Conditional(..));
        Some(Poly::var(if is_paired {
            self.pointer_atom(compound)
        } else {
            self.atom(compound)
        }))
    }
}

impl std::ops::Index<Var> for Variables {
    type Output = Variable;

    fn index(&self, var: Var) -> &Variable {
        &self.all[var as usize]
    }
}
