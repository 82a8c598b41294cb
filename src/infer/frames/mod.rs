//! `loop assigns`: each write of a loop, as a location that a clause at its head can name.

mod by_types;
mod links;
mod ranges;

pub use by_types::{greatest_by_types, has_bit_result};
pub use links::with_linked_pointers;

use super::clauses::Obligation;
use super::flow::{Flow, PointId};
use super::search::Search;
use super::vocabulary::Vocabulary;
use crate::algebra::{Poly, Var};
use crate::ir::{
    Access, Block, Cause, Compound, Content, Function, Location, Loop, LoopId, Moment, ObjectId,
    Root, Sort, Step, Stmt, Storage, Terms, Variables,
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
}

/// A pointer on the way to a place: the number of steps to it, and its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Indirection {
    steps: usize,
    content: Content,
}

/// A write, with its indices over symbols.
#[derive(Clone, Debug)]
struct Write {
    point: PointId,
    anchor: Anchor,
    steps: Vec<Step>,
    content: Content,
    indirection: Option<Indirection>,
    /// Whether the C names the object itself, rather than a pointer into it.
    is_direct: bool,
    /// Whether it goes through a pointer to scalars, which cannot straddle two elements.
    is_scalar: bool,
    line: usize,
}

/// Which bounds the range of an index may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Ranges {
    /// Those that the code, the array or the contract suggests.
    Tight,
    /// Failing those, the bounds of the index's type. WP then still keeps all other memory.
    Widest,
}

/// A loop's regions, and the proofs that its writes stay in them.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    pub regions: Vec<Region>,
    pub proofs: Vec<Obligation>,
}

/// The first write of a loop that no clause could name, whatever bounds are found.
pub fn unnameable_write(
    function: &Function,
    flow: &mut Flow,
    words: &Vocabulary<'_>,
) -> Option<Cause> {
    own_writes(function, flow, words).err()
}

impl Search<'_> {
    /// `inner` holds the frames of the loops directly inside: WP checks those, not their stores.
    pub fn frame(
        &mut self,
        id: LoopId,
        inner: &[(LoopId, Option<&Frame>)],
    ) -> Result<Frame, Cause> {
        let Some(words) = &self.vocabularies[id] else {
            return Ok(Frame::default());
        };
        let (function, flow) = (self.function, &mut self.prover.flow);
        let mut writes = own_writes(function, flow, words)?;
        for &(child, frame) in inner {
            let (source, head) = (&function.loops[child], flow.sites(child).head.clone());
            for (location, content) in listed_locations(source, frame, &mut flow.vars) {
                let mut is_known = true;
                let location = location.map_polys(|poly| {
                    let value = flow.evaluate(poly, &head.state, Some(child));
                    is_known &= value.is_some();
                    value.unwrap_or_default()
                });
                let write = anchored(
                    function,
                    flow,
                    words,
                    head.point,
                    (&location, content),
                    source.line,
                )
                .and_then(|write| {
                    is_known.then_some(write).ok_or_else(|| {
                        cause("unbounded-index", "the inner loop's range", source.line)
                    })
                })?;
                writes.extend(write);
            }
        }
        writes.sort_by_key(|write| match write.anchor {
            Anchor::Object(object) => (!write.steps.is_empty(), false, object),
            Anchor::Pointer(var) => (true, true, var as usize),
        });
        // Until the clauses about contents are known, one of them may yet give a tight range.
        let awaits_contents = self.has_contents && !self.prover.reads_memory;
        let ranges = if awaits_contents {
            Ranges::Tight
        } else {
            Ranges::Widest
        };
        self.cover(id, &writes, ranges)
    }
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
}

/// All that WP forgets at a loop: what the user's `loop assigns` lists, and what ours does.
pub fn listed_locations(
    source: &Loop,
    frame: Option<&Frame>,
    vars: &mut Variables,
) -> Vec<(Location, Content)> {
    let listed = source.user.assigns.iter().flatten().flatten();
    let mut locations: Vec<_> = listed
        .map(|store| (store.location.clone(), store.content))
        .collect();
    for region in frame.into_iter().flat_map(|frame| &frame.regions) {
        locations.push((region.location(vars), region.content));
    }
    locations
}

fn own_writes(
    function: &Function,
    flow: &mut Flow,
    words: &Vocabulary<'_>,
) -> Result<Vec<Write>, Cause> {
    let mut writes = Vec::new();
    for at in &words.effects.stores {
        if let (Some((point, location)), Stmt::Store(store)) =
            (flow.stores.get(at).cloned(), &function.body[*at])
        {
            writes.extend(anchored(
                function,
                flow,
                words,
                point,
                (&location, store.content),
                store.line,
            )?);
        }
    }
    Ok(writes)
}

/// `None` for an object that lives only within one iteration.
fn anchored(
    function: &Function,
    flow: &mut Flow,
    words: &Vocabulary<'_>,
    point: PointId,
    (location, content): (&Location, Content),
    line: usize,
) -> Result<Option<Write>, Cause> {
    let mut indirection = None;
    let to_scalars = |symbol: Var| {
        flow.symbols[symbol as usize].sort
            == Sort::Offset {
                scalar_elements: true,
            }
    };
    let is_scalar = matches!(&location.root, Root::Pointer { offset, .. } if offset.occurrences().any(to_scalars));
    let (anchor, steps) = match &location.root {
        Root::Object(object) => (Anchor::Object(*object), location.steps.clone()),
        Root::Pointer {
            base,
            offset,
            source,
        } => {
            let mut behind = behind_pointer(flow, words, base, offset, *source, &location.steps);
            let target = Access::new(location, content);
            if behind.is_none()
                && let Some(found) = through_memory(flow, words, target.clone()).or_else(|| {
                    let linked = with_linked_pointers(flow, &target);
                    through_memory(flow, words, linked)
                })
            {
                (behind, indirection) = (Some((found.anchor, found.steps)), found.indirection);
            }
            behind.ok_or_else(|| {
                cause(
                    "moving-pointer",
                    "the store through a pointer that no clause can follow",
                    line,
                )
            })?
        }
    };
    match anchor {
        Anchor::Object(object) if words.effects.declared.contains(&object) => return Ok(None),
        Anchor::Object(object) if !words.can_name(object) => {
            let what = format!(
                "the store to `{}`, which a clause cannot name there,",
                function.objects[object].name
            );
            return Err(Cause {
                code: "unnameable",
                what: what.into(),
                line,
            });
        }
        _ => {}
    }
    match steps
        .iter()
        .any(|step| matches!(step, Step::Field { name: None, .. }))
    {
        true => Err(cause(
            "unnameable",
            "the store to a member that a clause cannot name",
            line,
        )),
        false => Ok(Some(Write {
            point,
            anchor,
            steps,
            content,
            indirection,
            is_direct: matches!(location.root, Root::Object(_)),
            is_scalar,
            line,
        })),
    }
}

/// The place of a store through the address of a part of an object, or through a pointer that is
/// read from memory which the loop leaves alone. Its indices are over symbols.
fn through_memory(flow: &mut Flow, words: &Vocabulary<'_>, target: Access) -> Option<Region> {
    let target = target.map_polys(|poly| Some(flow.plain(poly)))?;
    let Access {
        block,
        steps,
        content,
    } = flow.resolved_access(target);
    let base = match block {
        Block::Named(object) => {
            return Some(Region {
                anchor: Anchor::Object(object),
                steps,
                content,
                indirection: None,
            });
        }
        Block::Pointee(base) => base,
    };
    if let Some((anchor, steps)) = behind_pointer(flow, words, &base, &Poly::zero(), None, &steps) {
        return Some(Region {
            anchor,
            steps,
            content,
            indirection: None,
        });
    }
    let Compound::Read(version, holder, _) = &*flow.compound(base.as_var()?)?.clone() else {
        return None;
    };
    let Content::Scalar(sort, _) = holder.content else {
        return None;
    };
    let is_steady = *version == flow.view(words.sites.entry.state.memory, holder.area())
        && *version == flow.view(words.sites.head.state.memory, holder.area());
    let mut region = through_memory(flow, words, holder.clone())
        .filter(|region| is_steady && region.indirection.is_none())?;
    let offset = flow.intern(Compound::Read(*version, holder.clone(), sort))?;
    let (Step::Index { low, high, .. }, rest) = steps.split_first()? else {
        return None;
    };
    region.indirection = Some(Indirection {
        steps: region.steps.len(),
        content: holder.content,
    });
    region.steps.push(Step::Index {
        low: low - &offset,
        high: high - &offset,
        length: None,
    });
    region.steps.extend_from_slice(rest);
    Some(Region { content, ..region })
}

/// Counts the steps from a pointer that stays put, or from the object that it is known to be in.
fn behind_pointer(
    flow: &mut Flow,
    words: &Vocabulary<'_>,
    base: &Poly,
    offset: &Poly,
    source: Option<Var>,
    steps: &[Step],
) -> Option<(Anchor, Vec<Step>)> {
    let (Step::Index { low, high, .. }, rest) = steps.split_first()? else {
        return None;
    };
    let origin = flow.symbols[base.as_var()? as usize]
        .origin
        .filter(|&var| flow.vars[var].sort == Sort::Base)
        .map(|var| var + 1);
    let from = |flow: &mut Flow, pointer: Var| {
        let shift = offset - &words.value(flow, &Poly::var(pointer))?;
        Some((low + &shift, high + &shift))
    };
    let address = origin.and_then(|var| match &flow.vars[var].storage {
        Storage::Address(Location {
            root: Root::Object(object),
            steps,
        }) => Some((var, *object, steps.clone())),
        _ => None,
    });
    if let Some((var, object, mut path)) = address
        .filter(|address| words.can_name(address.1) || words.effects.declared.contains(&address.1))
    {
        let (low, high) = from(flow, var)?;
        match path.last_mut() {
            Some(Step::Index { length, .. }) => {
                *path.last_mut()? = Step::Index {
                    low,
                    high,
                    length: *length,
                }
            }
            _ if flow.plain(&low).is_zero() && flow.plain(&high).is_zero() => {}
            _ => return None,
        }
        return Some((Anchor::Object(object), [&path, rest].concat()));
    }
    let mut pointers: Vec<Var> = source
        .into_iter()
        .chain(origin)
        .chain(words.constant.iter().chain(&words.changing).copied())
        .collect();
    pointers.retain(|&var| {
        flow.vars.is_pointer(var)
            && matches!(flow.vars[var].storage, Storage::Cell(..))
            && words.is_usable(&flow.vars, var)
            && flow.read(&words.sites.head.state, var - 1) == *base
    });
    let pointer = match *pointers.first()? {
        first if !words.effects.changes(first) => first,
        first => {
            let start = words.at_entry(&mut flow.vars, &Poly::var(first))?;
            let is_unchanged = |var: &Var| pointers.contains(var) && !words.effects.changes(*var);
            let is_start = |var: &Var| {
                is_unchanged(var)
                    && start.mentions(*var)
                    && (Some(*var) == origin || start.as_var().is_some())
            };
            pointers
                .iter()
                .copied()
                .find(is_start)
                .unwrap_or_else(|| flow.vars.at_loop_entry(first))
        }
    };
    let (low, high) = from(flow, pointer)?;
    Some((
        Anchor::Pointer(pointer),
        [
            &[Step::Index {
                low,
                high,
                length: None,
            }],
            rest,
        ]
        .concat(),
    ))
}

fn cause(code: &'static str, what: &'static str, line: usize) -> Cause {
    Cause {
        code,
        what: what.into(),
        line,
    }
}
