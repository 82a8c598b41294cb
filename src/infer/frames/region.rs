//! One location of a `loop assigns` clause.

use crate::algebra::{Poly, Var};
use crate::infer::vocabulary::Vocabulary;
use crate::ir::{
    Access, Compound, Content, Location, Moment, ObjectId, Owner, Pointees, Root, Step, Terms,
    Variables,
};

/// What the steps of a location start from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Anchor {
    Object(ObjectId),
    /// An unchanged pointer, or the entry value of one.
    Pointer(Var),
}

/// A location of a `loop assigns`, over variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Region {
    pub anchor: Anchor,
    pub steps: Vec<Step>,
    pub content: Content,
    /// Where the steps go through a pointer that they read, as in `rows[r][c]`.
    pub indirection: Option<Indirection>,
    /// The set that holds it, if the code reaches it through a pointer.
    pub pointees: Option<Pointees>,
}

/// A pointer on the way to a place: the number of steps to it, and its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Indirection {
    pub(super) steps: usize,
    pub(super) content: Content,
}

impl Region {
    /// Its location. A pointer that the steps read is a term, whose own indices may be ranges.
    pub fn location(&self, vars: &mut Variables) -> Location {
        let behind = |vars: &Variables, pointer: Var| Root::Pointer {
            base: Poly::var(vars.base_of(pointer)),
            offset: Poly::var(pointer),
            source: Some(pointer),
        };
        let root = match self.anchor {
            Anchor::Object(object) => Root::Object(object),
            Anchor::Pointer(pointer) => behind(vars, pointer),
        };
        let mut location = Location {
            root,
            steps: self.steps.clone(),
        };
        if let Some(Indirection {
            steps,
            content: content @ Content::Scalar(sort, _),
        }) = self.indirection
        {
            let rest = location.steps.split_off(steps);
            let read = vars.intern(Compound::Read(
                Moment::Here,
                Access::new(&location, content),
                sort,
            ));
            let pointer = read
                .and_then(|read| read.as_var())
                .expect("the indices of a region are integers");
            location = Location {
                root: behind(vars, pointer),
                steps: rest,
            };
        }
        location
    }

    /// WP reads a region in the state that the loop leaves. If only the region's own bounds keep the
    /// loop from a cell that they mention, they must name the cell's entry value.
    pub fn frozen(&self, vars: &mut Variables, vocabulary: &Vocabulary<'_>) -> Self {
        let mut freeze = |poly: &Poly| {
            let at_entry = vars.rewrite(poly, &mut |vars, var| {
                let is_behind_pointer = matches!(
                    vars.location(var).and_then(Location::owner),
                    Some(Owner::Pointer(_))
                );
                let is_at_risk = vocabulary.effects.has_hopeful_store
                    && is_behind_pointer
                    && vars.is_integer(var)
                    && !vocabulary.effects.changes(var);
                Some(Poly::var(if is_at_risk {
                    vars.at_loop_entry(var)
                } else {
                    var
                }))
            });
            at_entry.unwrap_or_else(|| poly.clone())
        };
        let steps = Location {
            root: Root::Object(ObjectId::new(0)),
            steps: self.steps.clone(),
        };
        Region {
            steps: steps.map_polys(&mut freeze).steps,
            ..self.clone()
        }
    }
}
