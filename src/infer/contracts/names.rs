//! How a contract writes the values and the places of the state in which the function starts.

use crate::acsl::print::Printer;
use crate::algebra::{Poly, Var};
use crate::infer::flow::{Definition, Flow, INITIAL};
use crate::infer::frames::with_linked_pointers;
use crate::infer::vocabulary::with_remainders;
use crate::ir::{
    Access, Block, Class, Compound, Content, ContractScope, Function, Location, ObjectId,
    ObjectKind, Part, Root, Rounding, Sort, Step, Storage, Terms, Variables,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// How deep the terms that name a value may nest.
const MAX_DEPTH: usize = 12;

pub struct Names<'a> {
    function: &'a Function,
    scope: &'a ContractScope,
    /// One variable for each piece of text, such as `s->count`, so that the printer can be used.
    pub terms: Variables,
    by_text: FxHashMap<String, Var>,
    /// The terms that have one value throughout a contract.
    formals: FxHashSet<Var>,
    known: FxHashMap<Var, Option<Poly>>,
    depth: usize,
}

/// The start of a place, and its steps over symbols.
#[derive(Clone, Debug)]
pub struct Rooted {
    pub root: String,
    pub through_pointer: bool,
    pub steps: Vec<Step>,
}

impl<'a> Names<'a> {
    pub fn new(function: &'a Function, scope: &'a ContractScope) -> Self {
        Self {
            function,
            scope,
            terms: Variables::default(),
            by_text: FxHashMap::default(),
            formals: FxHashSet::default(),
            known: FxHashMap::default(),
            depth: 0,
        }
    }

    /// The term with this text.
    pub fn term(&mut self, text: &str) -> Var {
        if let Some(&term) = self.by_text.get(text) {
            return term;
        }
        let nowhere = Location {
            root: Root::Object(ObjectId::new(0)),
            steps: Vec::new(),
        };
        let storage = Storage::Cell(nowhere, Class::Any);
        let term = self
            .terms
            .add(text.to_owned(), Sort::Integer(None), storage);
        self.by_text.insert(text.to_owned(), term);
        term
    }

    /// An integer over symbols as one over [`Self::terms`]. The two are always equal.
    pub fn value(&mut self, flow: &mut Flow, value: &Poly) -> Option<Poly> {
        let named = flow
            .plain(value)
            .translate(|symbol| self.symbol(flow, symbol))?;
        named
            .is_integral()
            .then(|| with_remainders(&mut self.terms, named))
    }

    pub fn can_name(&mut self, flow: &mut Flow, symbol: Var) -> bool {
        self.symbol(flow, symbol).is_some()
    }

    /// Whether a symbol is named through memory, and not by parameters alone.
    pub fn is_in_memory(&mut self, flow: &mut Flow, symbol: Var) -> bool {
        let named = self.symbol(flow, symbol).unwrap_or_default();
        self.terms
            .leaves(&named)
            .iter()
            .any(|term| !self.formals.contains(term))
    }

    /// The same value in a postcondition, where all but the parameters may have changed.
    pub fn as_old(&mut self, named: &Poly) -> Option<Poly> {
        let mut values = Vec::new();
        for term in self.terms.leaves(named) {
            if !self.formals.contains(&term) {
                let text = format!("\\old({})", self.terms[term].name);
                values.push((term, Poly::var(self.term(&text))));
            }
        }
        self.terms.replace(named, &values)
    }

    /// The name of an object, if a contract can use it.
    pub fn object(&self, object: ObjectId) -> Option<&'a str> {
        self.scope.visible[object].then(|| self.function.objects[object].name.as_str())
    }

    /// Whether a contract can name a variable of the function.
    pub fn can_see(&self, flow: &Flow, var: Var) -> bool {
        flow.vars
            .root_object(var)
            .is_some_and(|object| self.scope.visible[object])
    }

    /// The place from an object or a pointer that a contract can name.
    pub fn rooted(&mut self, flow: &mut Flow, place: &Access) -> Option<Rooted> {
        let mut steps = place.steps.clone();
        let base = match &place.block {
            Block::Named(object) => {
                return self.scope.visible[*object].then(|| Rooted {
                    root: self.function.objects[*object].name.clone(),
                    through_pointer: false,
                    steps,
                });
            }
            Block::Pointee(base) => base.as_var()?,
        };
        let (root, offset) = self.pointer(flow, base)?;
        let Step::Index { low, high, .. } = steps.first_mut()? else {
            return None;
        };
        (*low, *high) = (&*low - &offset, &*high - &offset);
        Some(Rooted {
            root,
            through_pointer: true,
            steps,
        })
    }

    /// The text of a place whose steps are over [`Self::terms`].
    pub fn place_text(&self, place: &Rooted) -> Option<String> {
        Printer::plain(&self.terms).place(&place.root, place.through_pointer, &place.steps)
    }

    /// The text and the offset of the pointer that has this base as the function starts.
    fn pointer(&mut self, flow: &mut Flow, base: Var) -> Option<(String, Poly)> {
        match flow.definition(base).clone() {
            Definition::Start => {
                let pointer = flow.vars.pointer_of(flow.symbols[base as usize].origin?)?;
                if !self.can_see(flow, pointer) {
                    return None;
                }
                let offset = flow.at_start(&Poly::var(pointer))?;
                Some((flow.vars[pointer].name.clone(), offset))
            }
            Definition::Compound(compound) => {
                let Compound::Read(INITIAL, holder, Sort::Base) = &*compound else {
                    return None;
                };
                let Content::Scalar(sort, _) = holder.content else {
                    return None;
                };
                let offset = flow.intern(Compound::Read(INITIAL, holder.clone(), sort))?;
                Some((self.exact_place(flow, holder)?, offset))
            }
            _ => None,
        }
    }

    fn exact_place(&mut self, flow: &mut Flow, place: &Access) -> Option<String> {
        if self.depth == MAX_DEPTH {
            return None;
        }
        self.depth += 1;
        let place = with_linked_pointers(flow, place);
        let mut rooted = self.rooted(flow, &place);
        let mut is_named = true;
        for step in rooted.iter_mut().flat_map(|it| &mut it.steps) {
            if let Step::Index { low, high, .. } = step {
                match (self.value(flow, low), self.value(flow, high)) {
                    (Some(first), Some(last)) => (*low, *high) = (first, last),
                    _ => is_named = false,
                }
            }
        }
        self.depth -= 1;
        if is_named {
            self.place_text(&rooted?)
        } else {
            None
        }
    }

    fn symbol(&mut self, flow: &mut Flow, symbol: Var) -> Option<Poly> {
        if let Some(known) = self.known.get(&symbol) {
            return known.clone();
        }
        if self.depth == MAX_DEPTH
            || !matches!(flow.symbols[symbol as usize].sort, Sort::Integer(_))
        {
            return None;
        }
        self.depth += 1;
        let named = self.new_symbol(flow, symbol);
        self.depth -= 1;
        self.known.insert(symbol, named.clone());
        named
    }

    fn new_symbol(&mut self, flow: &mut Flow, symbol: Var) -> Option<Poly> {
        match flow.definition(symbol).clone() {
            Definition::Start => {
                let var = flow.symbols[symbol as usize].origin?;
                if !self.can_see(flow, var) {
                    return None;
                }
                let term = self.term(&flow.vars[var].name);
                if let Root::Object(object) = flow.vars.location(var)?.root
                    && self.function.objects[object].kind == ObjectKind::Parameter
                {
                    self.formals.insert(term);
                }
                Some(Poly::var(term))
            }
            Definition::Quotient {
                dividend,
                divisor,
                rounding: Rounding::TowardZero,
            } if divisor.as_integer().is_some_and(|it| it > 0) => {
                let dividend = self.value(flow, &dividend)?;
                Some(self.terms.division(dividend, divisor, Part::Quotient))
            }
            Definition::Compound(compound) => match &*compound {
                Compound::Read(INITIAL, place, _) if !place.is_range() => {
                    let text = self.exact_place(flow, place)?;
                    Some(Poly::var(self.term(&text)))
                }
                _ => None,
            },
            Definition::Unknown(_) | Definition::Uninitialised | Definition::Head(_) => {
                let read = flow.linked(symbol)?;
                self.value(flow, &read)
            }
            _ => None,
        }
    }
}
