//! Initialisers: the first values of automatic objects.

use super::Lowerer;
use super::place::Place;
use super::types::{Kind, Type};
use super::value::Value;
use crate::algebra::Poly;
use crate::ir::{Binder, Formula, Moment, Root, Sort, Step, Stmt, Terms};
use lang_c::ast::{Designator, Initializer, InitializerListItem};
use lang_c::span::Node;

/// An array whose initialiser has more values starts with unknown contents, unless all are zero.
const MAX_INITIALISED_ELEMENTS: i128 = 8;

impl Lowerer<'_, '_> {
    pub(super) fn initialize(&mut self, place: &Place, initializer: &Initializer) {
        match initializer {
            Initializer::Expression(expression) => {
                let value = self.value(expression);
                self.write(place, value);
            }
            Initializer::List(items) => match self.flat_members(place, items) {
                Some(members) => self.initialize_members(members, items),
                None => self.initialize_array(place, items),
            },
        }
    }

    /// C sets to zero all that a list leaves out, as in `int counts[256] = {0}`.
    fn initialize_array(&mut self, place: &Place, items: &[Node<InitializerListItem>]) {
        let values = self.initializer_values(items);
        values.iter().for_each(|value| self.let_escape(value));
        let Kind::Array(element, Some(length)) = &place.ty.kind else {
            return;
        };
        let numbers: Option<Vec<i128>> = values.iter().map(Value::as_number).collect();
        let is_in_order = |item: &Node<InitializerListItem>| {
            item.node.designation.is_empty()
                && matches!(item.node.initializer.node, Initializer::Expression(_))
        };
        let is_short_row = matches!(element.kind, Kind::Integer(_))
            && items.iter().all(is_in_order)
            && items.len() as i128 <= MAX_INITIALISED_ELEMENTS.min(*length);
        let listed = match numbers {
            Some(numbers) if numbers.iter().all(|&number| number == 0) => Vec::new(),
            Some(_) if is_short_row => values,
            _ if *length > MAX_INITIALISED_ELEMENTS => return self.note_long_initializer(place),
            _ => return,
        };
        self.overwrite(place);
        let rest = self.is_zero_from(place, listed.len() as i128, 0);
        if let (Some(zeros), Root::Object(object)) = (&rest, &place.location.root)
            && self.has_mixed_members(element)
        {
            self.mixed_zeros.push((*object, zeros.clone()));
        }
        self.assume(rest.unwrap_or(Formula::TRUE));
        for (index, value) in (0..).zip(listed) {
            if let Some(cell) = element_of(place, Poly::constant(index)) {
                self.write(&cell, value);
            }
        }
    }

    /// That the integers in an array are zero, from one of its elements on. `depth` counts the
    /// arrays around it.
    fn is_zero_from(&mut self, array: &Place, first: i128, depth: usize) -> Option<Formula> {
        let Kind::Array(_, Some(length)) = array.ty.kind else {
            return None;
        };
        let binder = Binder::open(depth, Sort::Integer(None))?;
        let index = self.function.vars.bound(binder);
        let range = Formula::between(&Poly::constant(first), &index, &Poly::constant(length - 1));
        let element = element_of(array, index)?;
        let mut parts = Vec::new();
        match element.ty.kind {
            Kind::Array(..) => parts.push(self.is_zero_from(&element, 0, depth + 1)?),
            Kind::Record(_) => {
                for (position, ..) in self.followed_members(&element.ty) {
                    let member = self.nth_member(&element, position)?;
                    parts.extend(self.is_zero(&member));
                }
            }
            _ => parts.push(self.is_zero(&element)?),
        }
        let claim = range.implies(Formula::all(parts));
        self.function.vars.forall(&[binder], &claim)
    }

    /// Whether the cells of an array are structures whose members differ in type.
    fn has_mixed_members(&self, ty: &Type) -> bool {
        match &ty.kind {
            Kind::Array(element, _) => self.has_mixed_members(element),
            Kind::Record(id) => {
                let fields = self.scopes.record(*id).fields.as_deref();
                let mut neighbours = fields.unwrap_or_default().windows(2);
                neighbours.any(|pair| pair[0].ty.kind != pair[1].ty.kind)
            }
            _ => false,
        }
    }

    /// WP states the zeros of all members in one hypothesis. If the function takes the array's
    /// address, WP drops that from each goal which does not read a place of every member's type.
    pub(super) fn drop_zeros_that_wp_loses(&mut self) {
        for (object, zeros) in std::mem::take(&mut self.mixed_zeros) {
            if self.function.objects[object].is_addressed {
                let is_lost = |it: &Stmt| matches!(it, Stmt::Assume(fact) if *fact == zeros);
                self.function.body.retain(|statement| !is_lost(statement));
            }
        }
    }

    fn is_zero(&mut self, place: &Place) -> Option<Formula> {
        match self.value_in_memory(place, Moment::Here)? {
            Value::Integer(value, _) => Some(Formula::zero(value)),
            _ => None,
        }
    }

    fn note_long_initializer(&mut self, place: &Place) {
        if let Root::Object(object) = place.location.root {
            let name = &self.function.objects[object].name;
            let what = format!(
                "the first values of `{name}` are unknown, as it has more than {MAX_INITIALISED_ELEMENTS} elements and its initialiser is not a short list of numbers"
            );
            self.note_cut(what, Some(name.clone()));
        }
    }

    /// For a small aggregate of scalars: its members, and which item sets each.
    fn flat_members(
        &self,
        place: &Place,
        items: &[Node<InitializerListItem>],
    ) -> Option<Vec<(Place, Option<usize>)>> {
        let mut members: Vec<(Option<&str>, Place)> = Vec::new();
        match &place.ty.kind {
            Kind::Record(id) if !self.scopes.record(*id).is_union => {
                // The members of the library's structures may stand in another order for Frama-C.
                let is_positional =
                    |item: &Node<InitializerListItem>| item.node.designation.is_empty();
                if self.scopes.record(*id).is_foreign && items.iter().any(is_positional) {
                    return None;
                }
                for (position, field) in self.scopes.record(*id).fields.as_ref()?.iter().enumerate()
                {
                    members.push((
                        Some(field.name.as_deref()?),
                        self.nth_member(place, position)?,
                    ));
                }
            }
            Kind::Array(_, Some(length @ ..=MAX_INITIALISED_ELEMENTS)) if items.len() > 1 => {
                for index in 0..*length {
                    members.push((None, element_of(place, Poly::constant(index))?));
                }
            }
            _ => members.push((None, place.clone())),
        }
        let mut sources = vec![None; members.len()];
        let mut next = 0;
        for (index, Node { node: item, .. }) in items.iter().enumerate() {
            match &item.designation[..] {
                [] => {}
                [
                    Node {
                        node: Designator::Member(name),
                        ..
                    },
                ] => {
                    next = members
                        .iter()
                        .position(|member| member.0 == Some(&name.node.name))?;
                }
                _ => return None,
            }
            members.get(next)?.1.ty.sort()?;
            let is_first = sources[next].replace(index).is_none();
            if !is_first || matches!(item.initializer.node, Initializer::List(_)) {
                return None;
            }
            next += 1;
        }
        Some(
            members
                .into_iter()
                .map(|member| member.1)
                .zip(sources)
                .collect(),
        )
    }

    fn initialize_members(
        &mut self,
        members: Vec<(Place, Option<usize>)>,
        items: &[Node<InitializerListItem>],
    ) {
        let values = self.initializer_values(items);
        for (member, source) in members {
            let value = source.map_or_else(|| self.int(0), |index| values[index].clone());
            if member.ty.sort().is_some() {
                self.write(&member, value);
            }
        }
    }

    /// Runs the side effects of a list whose values we do not follow.
    pub(super) fn evaluate_initializers(&mut self, items: &[Node<InitializerListItem>]) {
        for value in self.initializer_values(items) {
            self.let_escape(&value);
        }
    }

    /// C does not fix the order of a list's expressions, so with side effects none is known.
    fn initializer_values(&mut self, items: &[Node<InitializerListItem>]) -> Vec<Value> {
        let mut expressions = Vec::new();
        let mut waiting: Vec<_> = items.iter().rev().collect();
        while let Some(item) = waiting.pop() {
            match &item.node.initializer.node {
                Initializer::Expression(expression) => expressions.push(&**expression),
                Initializer::List(inner) => waiting.extend(inner.iter().rev()),
            }
        }
        let start = self.function.body.len();
        let operands = self.unsequenced(&expressions, false);
        let values: Vec<Value> = operands
            .into_iter()
            .map(|operand| self.value_of(operand))
            .collect();
        let is_store = |statement: &&Stmt| matches!(statement, Stmt::Store(_));
        let stores: Vec<Stmt> = self.function.body[start..]
            .iter()
            .filter(is_store)
            .cloned()
            .collect();
        if stores.is_empty() || values.len() == 1 {
            return values;
        }
        self.function.body.extend(stores);
        let forget = |value: Value| {
            self.let_escape(&value);
            self.unknown_from(
                &value.ty(),
                "unspecified-order",
                "the unspecified order of a list",
            )
        };
        values.into_iter().map(forget).collect()
    }
}

fn element_of(array: &Place, index: Poly) -> Option<Place> {
    let Kind::Array(element, length) = &array.ty.kind else {
        return None;
    };
    let mut location = array.location.clone();
    location.steps.push(Step::index(index, *length));
    Some(Place {
        ty: element.within(&array.ty),
        location,
        width: None,
    })
}
