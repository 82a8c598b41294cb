//! Follows a local copy of a pointer back to the memory that it was read from.

use crate::algebra::Poly;
use crate::infer::flow::{Definition, Flow};
use crate::ir::{Access, Sort};

/// The pointers that are followed one after the other.
const MAX_LINKS: usize = 12;

/// The same place, in which each pointer that lives in memory is the read that it equals.
pub fn with_linked_pointers(flow: &mut Flow, place: &Access) -> Access {
    let mut place = place.clone();
    for _ in 0..MAX_LINKS {
        let linked = place.map_polys(|poly| {
            flow.plain(poly).translate(|symbol| {
                let is_pointer = matches!(
                    flow.symbols[symbol as usize].sort,
                    Sort::Base | Sort::Offset(_)
                );
                let is_initial = matches!(flow.definition(symbol), Definition::Start);
                let read = if is_pointer && !is_initial {
                    flow.linked(symbol)
                } else {
                    None
                };
                Some(read.unwrap_or_else(|| Poly::var(symbol)))
            })
        });
        match linked.map(|linked| flow.resolved_access(linked)) {
            Some(linked) if linked != place => place = linked,
            _ => break,
        }
    }
    place
}
