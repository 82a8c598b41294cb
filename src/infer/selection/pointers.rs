//! What WP has to be told of the pointers that a loop moves, although the checker needs no clause.
//!
//! The checker knows that such a pointer stays in its object, and that `*p` is `s[p - s]`. WP's
//! provers instantiate a fact about `s[k]` only at a term of that very form.

use crate::algebra::{Poly, Var};
use crate::infer::flow::Flow;
use crate::infer::vocabulary::Vocabulary;
use crate::ir::{Block, Compound, Elements, Formula, Sort, Terms};

/// With more distances than this at which a pointer is read, one clause covers them all.
const MAX_DISTANCES: usize = 2;

pub struct SteppingPointer {
    pub pointer: Var,
    /// A pointer that stays put in the same object.
    pub start: Var,
    /// The same, but the one through which the clauses about contents index that object, if any do.
    pub array: Var,
    pub reach: Reach,
}

/// Where the loop reads integers through a pointer.
pub enum Reach {
    Distances(Vec<i128>),
    Anywhere,
}

/// `formulas` are the loop's invariants.
pub fn stepping_pointers(
    flow: &mut Flow,
    vocabulary: &Vocabulary<'_>,
    formulas: &[&Formula],
) -> Vec<SteppingPointer> {
    let mut pointers = vocabulary.changing.clone();
    pointers.retain(|&var| flow.vars.is_pointer(var));
    let mut found = Vec::new();
    for pointer in pointers {
        let base = vocabulary.base_value(flow, pointer);
        let first = vocabulary.at_entry(&mut flow.vars, &Poly::var(pointer));
        let in_object = |flow: &mut Flow, candidates: Vec<Var>| {
            candidates.into_iter().find(|&var| {
                flow.vars.is_pointer(var)
                    && !vocabulary.varies(&flow.vars, var)
                    && vocabulary.base_value(flow, var) == base
            })
        };
        let start = in_object(flow, first.map(|it| it.vars().to_vec()).unwrap_or_default())
            .unwrap_or_else(|| flow.vars.at_loop_entry(pointer));
        let has_contents = formulas
            .iter()
            .any(|it| it.mentions(|var| flow.vars.is_beyond_arithmetic(var)));
        let reach = match has_contents {
            true => reach(flow, vocabulary, pointer),
            false => Reach::Distances(Vec::new()),
        };
        let indexed = indexed_pointers(flow, formulas);
        let mut array = in_object(flow, indexed).unwrap_or(start);
        // WP cannot subtract the address of a named object.
        if flow.vars.is_named_address(array) {
            array = flow.vars.at_loop_entry(pointer);
        }
        found.push(SteppingPointer {
            pointer,
            start,
            array,
            reach,
        });
    }
    found
}

/// The pointers through which some formulas read cells at a quantified index.
fn indexed_pointers(flow: &Flow, formulas: &[&Formula]) -> Vec<Var> {
    let vars = &flow.vars;
    let pointer = |atom: Var| match &**vars.compound(atom)? {
        Compound::Read(_, place, _) if vars.levels(atom).free != 0 => match &place.block {
            Block::Pointee(base) => vars.pointer_of(base.as_var()?),
            Block::Named(_) => None,
        },
        _ => None,
    };
    let atoms = formulas.iter().flat_map(|formula| vars.atoms_in(formula));
    let pointers = atoms.filter_map(pointer);
    pointers.filter(|&it| vars.levels(it).free == 0).collect()
}

fn reach(flow: &mut Flow, vocabulary: &Vocabulary<'_>, pointer: Var) -> Reach {
    let mut distances = Vec::new();
    if flow.vars[pointer].sort != Sort::Offset(Elements::Scalars) {
        return Reach::Distances(distances);
    }
    let now = flow.read(&vocabulary.sites.head.state, pointer);
    for index in flow.indices_read() {
        let is_offset = |symbol: Var| flow.symbols[symbol as usize].sort.is_pointer();
        // In a named array, the index is counted from the array's address.
        let is_address = |symbol: Var| {
            let compound = flow.compound(symbol).map(|it| &**it);
            matches!(compound, Some(Compound::Address(..)))
        };
        let offsets = index.filtered(|term| term.vars().any(|it| is_offset(it) && !is_address(it)));
        if offsets != now {
            continue;
        }
        match index
            .filtered(|term| !term.vars().any(is_offset))
            .as_integer()
        {
            Some(distance) => distances.push(distance),
            None => return Reach::Anywhere,
        }
    }
    distances.sort_unstable();
    distances.dedup();
    match distances.len() > MAX_DISTANCES {
        true => Reach::Anywhere,
        false => Reach::Distances(distances),
    }
}
