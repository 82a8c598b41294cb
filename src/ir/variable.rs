//! The quantities that polynomials range over: scalars, temporaries, and terms of the logic.

use super::{Location, ObjectId, Owner, Part};
use crate::algebra::{Poly, Var};
use rustc_hash::FxHashMap;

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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// An integer, with its C type's range and name unless it is mathematical.
    Integer(Option<(Bounds, &'static str)>),
    Real,
    /// A pointer's position within its object, counted in elements. The variable before it is the
    /// pointer's [`Sort::Base`]. WP compares pointers well only when the elements are scalars.
    Offset {
        scalar_elements: bool,
    },
    /// Stands for the object that a pointer points into.
    Base,
}

#[derive(Clone, Debug)]
pub enum Storage {
    /// Assigned once, before every use.
    Temporary,
    /// A temporary that is assigned on several paths.
    Merged,
    /// A scalar at a fixed place in memory.
    Cell(Location, super::Class),
    /// The address of a fixed place.
    Address(Location),
    /// Another variable's value when the function started.
    Pre(Var),
    /// Another variable's value when the loop started.
    Entry(Var),
    /// A truncating division in a clause.
    Division(Poly, Poly, Part),
}

/// The variables of one function. Terms of the logic are made on demand, each only once.
#[derive(Clone, Debug, Default)]
pub struct Variables {
    all: Vec<Variable>,
    labelled: FxHashMap<(Var, bool), Var>,
    divisions: FxHashMap<(Poly, Poly, Part), Var>,
}

impl Variables {
    pub fn add(&mut self, name: String, sort: Sort, storage: Storage) -> Var {
        self.all.push(Variable {
            name,
            sort,
            storage,
        });
        self.all.len() as Var - 1
    }

    pub fn ids(&self) -> std::ops::Range<Var> {
        0..self.all.len() as Var
    }

    pub fn at_loop_entry(&mut self, var: Var) -> Var {
        self.labelled(var, true)
    }

    pub fn at_function_entry(&mut self, var: Var) -> Var {
        self.labelled(var, false)
    }

    /// The term for the value as the function starts, if the contract or an assertion has one.
    pub fn known_at_function_entry(&self, var: Var) -> Option<Var> {
        self.labelled.get(&(var, false)).copied()
    }

    pub fn division(&mut self, dividend: Poly, divisor: Poly, part: Part) -> Poly {
        if let (Some(a), Some(b)) = (dividend.as_integer(), divisor.as_integer()) {
            let value = if part == Part::Quotient {
                a.checked_div(b)
            } else {
                a.checked_rem(b)
            };
            if let Some(value) = value {
                return Poly::constant(value);
            }
        }
        let key = (dividend, divisor, part);
        if let Some(&var) = self.divisions.get(&key) {
            return Poly::var(var);
        }
        let storage = Storage::Division(key.0.clone(), key.1.clone(), part);
        let var = self.add(String::new(), Sort::Integer(None), storage);
        self.divisions.insert(key, var);
        Poly::var(var)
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
        matches!(self[var].sort, Sort::Offset { .. })
    }

    /// Whether this is the address of a declared object or of a part of one.
    pub fn is_named_address(&self, var: Var) -> bool {
        matches!(&self[var].storage, Storage::Address(location) if matches!(location.owner(), Some(Owner::Object(_))))
    }

    pub fn is_integer(&self, var: Var) -> bool {
        matches!(self[var].sort, Sort::Integer(_))
    }

    pub fn is_entry(&self, var: Var) -> bool {
        matches!(self[var].storage, Storage::Entry(_))
    }

    /// Whether `test` holds for the variable or, if it is a division, for one inside it.
    pub fn any_inside(&self, var: Var, test: &impl Fn(Var) -> bool) -> bool {
        match &self[var].storage {
            Storage::Division(a, b, _) => a
                .occurrences()
                .chain(b.occurrences())
                .any(|inner| self.any_inside(inner, test)),
            _ => test(var),
        }
    }

    /// The variables of a polynomial, with those inside each division in its place.
    pub fn leaves(&self, poly: &Poly) -> Vec<Var> {
        let inside = |var: Var| match &self[var].storage {
            Storage::Division(a, b, _) => [self.leaves(a), self.leaves(b)].concat(),
            _ => vec![var],
        };
        poly.vars().into_iter().flat_map(inside).collect()
    }

    /// Replaces variables, inside divisions too. `None` if a division would get a fraction.
    pub fn rewrite(
        &mut self,
        poly: &Poly,
        value: &mut dyn FnMut(&mut Self, Var) -> Option<Poly>,
    ) -> Option<Poly> {
        poly.translate(|var| match self[var].storage.clone() {
            Storage::Division(a, b, part) => {
                let (a, b) = (self.rewrite(&a, value)?, self.rewrite(&b, value)?);
                (a.is_integral() && b.is_integral()).then(|| self.division(a, b, part))
            }
            _ => value(self, var),
        })
    }

    fn labelled(&mut self, var: Var, loop_entry: bool) -> Var {
        if let Some(&term) = self.labelled.get(&(var, loop_entry)) {
            return term;
        }
        let storage = |var| {
            if loop_entry {
                Storage::Entry(var)
            } else {
                Storage::Pre(var)
            }
        };
        let term = match self[var].sort {
            Sort::Base => self.labelled(var + 1, loop_entry) - 1,
            sort => {
                if self.is_pointer(var) {
                    self.add(String::new(), Sort::Base, storage(var - 1));
                }
                self.add(String::new(), sort, storage(var))
            }
        };
        self.labelled.insert((var, loop_entry), term);
        term
    }
}

impl std::ops::Index<Var> for Variables {
    type Output = Variable;
    fn index(&self, var: Var) -> &Variable {
        &self.all[var as usize]
    }
}
