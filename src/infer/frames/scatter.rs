//! The last resort for a write that no region covers: to list every object of its type.

use crate::algebra::Poly;
use crate::infer::flow::{Definition, Flow};
use crate::ir::{Obstacle, Pointees, Step};

/// A set of objects that a clause lists in place of a region.
#[derive(Clone, Debug)]
pub struct Scatter {
    pub pointees: Pointees,
    /// The object that the write goes to, over symbols.
    pub base: Poly,
    /// Why no region covers the write.
    pub obstacle: Obstacle,
}

/// The sets that would cover a write, if one is needed.
#[derive(Clone, Debug)]
pub struct Fallback {
    pub pointees: Pointees,
    base: Poly,
    /// A member of a union shares its bytes with objects of other types.
    is_punned: bool,
}

impl Fallback {
    /// For a write behind a pointer with this base.
    pub fn of(
        flow: &Flow,
        base: &Poly,
        steps: &[Step],
        pointees: Option<&Pointees>,
    ) -> Option<Self> {
        let base = flow.plain(base);
        // We have lost track of such a place. For WP it may be a variable that no pointer reaches.
        if let Some(symbol) = base.as_var()
            && let Definition::Unknown(cause) = flow.definition(symbol)
            && matches!(cause.code, "computed-pointer" | "unspecified-order")
            && flow.symbols[symbol as usize].origin.is_none()
        {
            return None;
        }
        Some(Self {
            pointees: pointees?.clone(),
            base,
            is_punned: steps.iter().any(Step::is_in_union),
        })
    }

    /// Adds its sets to a list.
    pub fn add_to(&self, list: &mut Vec<Scatter>, obstacle: &Obstacle) {
        let mut add = |pointees: &Pointees| {
            if !list
                .iter()
                .any(|it| it.pointees == *pointees && it.base == self.base)
            {
                list.push(Scatter {
                    pointees: pointees.clone(),
                    base: self.base.clone(),
                    obstacle: obstacle.clone(),
                });
            }
        };
        add(&self.pointees);
        if self.is_punned {
            add(&Pointees::BYTES);
        }
    }

    pub fn is_among(&self, list: &[Scatter]) -> bool {
        !self.is_punned && list.iter().any(|it| it.pointees == self.pointees)
    }
}

/// The first of each type.
pub fn distinct_types(list: &[Scatter]) -> Vec<&Scatter> {
    let mut distinct: Vec<&Scatter> = Vec::new();
    for set in list {
        if distinct.iter().all(|it| it.pointees != set.pointees) {
            distinct.push(set);
        }
    }
    distinct
}
