//! What each statement overwrites, and so what each loop changes.

use super::borrowing::borrowed_bases;
use super::reach::{leaving, repeating};
use crate::algebra::{Poly, Var};
use crate::ir::{
    Area, Cause, Class, Function, Location, LoopId, ObjectId, Obstacle, Operation, Owner, Stmt,
    Storage, Store,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// In a longer function, no store is expected to stay inside its array.
const MAX_HOPEFUL_STATEMENTS: usize = 2000;

#[derive(Debug, Default)]
pub struct Effects {
    /// For each statement, the variables that it makes unknown, ascending.
    overwritten: Vec<Vec<Var>>,
    /// What unknown code may change.
    exposed: Vec<Var>,
    /// The stores that spare a variable only if their confinement is proved.
    pub hopeful_stores: FxHashSet<usize>,
    pub loops: index_vec::IndexVec<LoopId, LoopEffects>,
}

/// Only statements from which the loop can repeat count, as in WP's `loop assigns`.
#[derive(Debug, Default)]
pub struct LoopEffects {
    /// Ascending. A pointer that only steps within its object keeps its base.
    pub modified: Vec<Var>,
    /// The bases of pointers that it sets only from each other. They may well stay the same.
    pub borrowed: Vec<Var>,
    /// The variables that the loop's text mentions, ascending.
    pub mentioned: Vec<Var>,
    /// The stores that no inner loop accounts for.
    pub stores: Vec<usize>,
    all_stores: Vec<usize>,
    /// Those of its stores that an inner loop may repeat. That loop has the user's own list.
    pub repeated_stores: FxHashSet<usize>,
    /// Those of its stores after which it may be left before it repeats.
    pub last_stores: FxHashSet<usize>,
    /// The inner loops of which the same holds.
    pub last_loops: FxHashSet<LoopId>,
    pub has_hopeful_store: bool,
    /// The parts of the memory that its stores, or the user's `loop assigns`, may change.
    pub areas: Vec<Area>,
    /// Whether it reads or writes memory at an index or through a pointer.
    pub indexes_memory: bool,
    /// Whether it runs unknown code, which may write more than its `loop assigns` lists.
    pub forgets: bool,
    pub declared: FxHashSet<ObjectId>,
    /// Why no `loop assigns` can list what the loop writes.
    pub unlisted: Option<Obstacle>,
    /// The code after which WP forgets even the local variables and the path that led there.
    pub reentry: Option<Cause>,
}

/// The variables by what they are part of.
struct Cells<'f> {
    function: &'f Function,
    by_owner: FxHashMap<Owner, Vec<Var>>,
    behind_pointers: Vec<Var>,
    exposed: Vec<Var>,
}

impl Effects {
    /// `escaping` holds the stores whose confinement was not proved.
    pub fn of(function: &Function, escaping: &FxHashSet<usize>) -> Self {
        let cells = Cells::of(function);
        let mut effects = Self {
            exposed: cells.with_dependents(cells.exposed.clone()),
            ..Self::default()
        };
        effects
            .loops
            .resize_with(function.loops.len(), LoopEffects::default);
        let is_short = function.body.len() <= MAX_HOPEFUL_STATEMENTS;
        let mut starts = Vec::new();
        for (at, statement) in function.body.iter().enumerate() {
            effects.overwritten.push(match statement {
                Stmt::Store(store) if store.confinement.is_true() => cells.overwritten(store, true),
                Stmt::Store(store) => {
                    let all = cells.overwritten(store, false);
                    let fewer = (is_short && !escaping.contains(&at))
                        .then(|| cells.overwritten(store, true));
                    let fewer = fewer.filter(|fewer| *fewer != all);
                    effects.hopeful_stores.extend(fewer.is_some().then_some(at));
                    fewer.unwrap_or(all)
                }
                Stmt::Declare(object) => {
                    cells.with_dependents(cells.contents(Owner::Object(*object)).collect())
                }
                _ => Vec::new(),
            });
            match statement {
                Stmt::LoopStart(_) => starts.push(at),
                Stmt::LoopEnd(id) => {
                    effects.loops[*id] = effects.of_loop(&cells, starts.pop().unwrap_or(at), at)
                }
                _ => {}
            }
        }
        effects
    }

    /// The variables that WP forgets at a loop that lists all objects of a class, and we would not.
    pub fn spared(&self, function: &Function, id: LoopId, class: Class) -> Vec<Var> {
        let is_spared = |&var: &Var| {
            matches!(function.vars[var].storage, Storage::Cell(_, own) if own.may_alias(class))
                && !self.loops[id].changes(var)
        };
        self.exposed.iter().copied().filter(is_spared).collect()
    }

    /// Makes a loop, and those around it, change all such variables.
    pub fn widen(&mut self, function: &Function, id: LoopId, class: Class) {
        let forgotten = Cells::of(function).with_dependents(self.spared(function, id, class));
        for id in std::iter::successors(Some(id), |&id| function.loops[id].parent) {
            let modified = &mut self.loops[id].modified;
            modified.extend(&forgotten);
            modified.sort_unstable();
            modified.dedup();
        }
    }

    pub fn overwritten(&self, function: &Function, at: usize) -> &[Var] {
        match function.body[at] {
            Stmt::Forget(_) => &self.exposed,
            _ => &self.overwritten[at],
        }
    }

    fn of_loop(&self, cells: &Cells<'_>, start: usize, end: usize) -> LoopEffects {
        let function = cells.function;
        let repeats = repeating(&function.body[start..=end]);
        let (leaves, last_loops) = leaving(&function.body[start + 1..end]);
        let mut effects = LoopEffects {
            last_loops,
            ..LoopEffects::default()
        };
        let (mut modified, mut mentioned) = (FxHashSet::default(), FxHashSet::default());
        let mut copied: FxHashMap<Var, Var> = FxHashMap::default();
        let mut inner_stores = FxHashSet::<usize>::default();
        for (at, statement) in (start..).zip(&function.body[start..=end]) {
            for_each_poly(statement, |poly| {
                mentioned.extend(poly.occurrences());
                if poly
                    .occurrences()
                    .any(|var| function.vars.is_beyond_arithmetic(var))
                {
                    mentioned.extend(function.vars.leaves(poly));
                    effects.indexes_memory = true;
                }
            });
            match statement {
                Stmt::LoopStart(id) => {
                    // The user's own list may be wrong, so it accounts for nothing.
                    let source = &function.loops[*id];
                    let is_child = matches!(function.body[end], Stmt::LoopEnd(own) if source.parent == Some(own));
                    if is_child && source.user.assigns.is_none() {
                        inner_stores.extend(&self.loops[*id].all_stores);
                    } else if is_child {
                        effects.repeated_stores.extend(&self.loops[*id].all_stores);
                    }
                    let listed = function.loops[*id].user.assigns.iter().flatten().flatten();
                    for store in listed {
                        modified.extend(cells.listed(store));
                        effects.note_area(function, store);
                    }
                }

                Stmt::Declare(object) => {
                    effects.declared.insert(*object);
                    modified.extend(&self.overwritten[at]);
                }
                Stmt::Assign(var, Operation::Exact(value))
                    if matches!(function.vars[*var].storage, Storage::Temporary) =>
                {
                    let source = value
                        .as_var()
                        .map(|source| *copied.get(&source).unwrap_or(&source));
                    copied.extend(source.map(|source| (*var, source)));
                }
                _ if !repeats[at - start] => {}
                Stmt::Store(store) => {
                    effects.note_area(function, store);
                    let kept_base = match &function.body[at + 1] {
                        Stmt::Assign(var, Operation::Exact(value))
                            if function.vars[*var].sort == crate::ir::Sort::Base =>
                        {
                            value
                                .as_var()
                                .and_then(|copy| copied.get(&copy))
                                .filter(|&source| source == var)
                        }
                        _ => None,
                    };
                    let is_own = |base: &&Var| !cells.is_renamed(**base, &self.overwritten[at]);
                    let kept_base = kept_base.filter(is_own);
                    modified.extend(
                        self.overwritten[at]
                            .iter()
                            .filter(|&var| Some(var) != kept_base),
                    );
                    effects.all_stores.push(at);
                    if leaves[at - start - 1] {
                        effects.last_stores.insert(at);
                    }
                    effects.has_hopeful_store |= self.hopeful_stores.contains(&at);
                }
                Stmt::Forget(_) => effects.forgets = true,
                Stmt::Unlisted(obstacle) => {
                    effects.unlisted.get_or_insert_with(|| obstacle.clone());
                }
                Stmt::Reentry(cause) => {
                    effects.reentry.get_or_insert_with(|| cause.clone());
                    modified.extend(
                        function
                            .vars
                            .ids()
                            .filter(|&var| function.vars.location(var).is_some()),
                    );
                }
                _ => {}
            }
        }
        if effects.forgets {
            modified.extend(&self.exposed);
        }
        effects.stores = effects
            .all_stores
            .iter()
            .copied()
            .filter(|at| !inner_stores.contains(at))
            .collect();
        effects.modified = modified.into_iter().collect();
        effects.modified.sort_unstable();
        effects.mentioned = mentioned
            .into_iter()
            .filter(|&var| function.vars.location(var).is_some())
            .collect();
        effects.mentioned.sort_unstable();
        effects.borrowed = borrowed_bases(function, &function.body[start..=end], &effects);
        effects
    }
}

impl LoopEffects {
    fn note_area(&mut self, function: &Function, store: &Store) {
        self.indexes_memory |= !store.location.polys().all(Poly::is_constant);
        if store.is_in_memory(&function.objects) && !self.areas.contains(&store.area()) {
            self.areas.push(store.area());
        }
    }

    /// Takes it that the borrowed bases stay the same, which the caller has to prove.
    pub fn keep_borrowed_bases(&mut self) {
        self.modified.retain(|var| !self.borrowed.contains(var));
    }

    pub fn changes(&self, var: Var) -> bool {
        self.modified.binary_search(&var).is_ok()
    }
}

/// Whether a store has also changed the pointer through which `var` is named.
pub fn loses_its_name(function: &Function, var: Var, overwritten: &[Var]) -> bool {
    let owner = function.vars.location(var).and_then(Location::owner);
    matches!(owner, Some(Owner::Pointer(pointer)) if overwritten.binary_search(&pointer).is_ok())
}

impl<'f> Cells<'f> {
    fn of(function: &'f Function) -> Self {
        let mut cells = Self {
            function,
            by_owner: FxHashMap::default(),
            behind_pointers: Vec::new(),
            exposed: Vec::new(),
        };
        for var in function.vars.ids() {
            let Some(owner) = function.vars.location(var).and_then(Location::owner) else {
                continue;
            };
            cells.by_owner.entry(owner).or_default().push(var);
            match owner {
                _ if !matches!(function.vars[var].storage, Storage::Cell(..)) => {}
                Owner::Object(object)
                    if function.objects[object].kind == crate::ir::ObjectKind::VariableLength =>
                {
                    cells.exposed.push(var);
                    cells.behind_pointers.push(var);
                }
                Owner::Object(object) if !function.objects[object].is_exposed => {}
                Owner::Object(_) => cells.exposed.push(var),
                Owner::Pointer(_) => {
                    cells.exposed.push(var);
                    cells.behind_pointers.push(var);
                }
            }
        }
        cells
    }

    fn contents(&self, owner: Owner) -> impl Iterator<Item = Var> + '_ {
        let all = self.by_owner.get(&owner).into_iter().flatten().copied();
        all.filter(|&var| matches!(self.function.vars[var].storage, Storage::Cell(..)))
    }

    fn overwritten(&self, store: &Store, confined: bool) -> Vec<Var> {
        let is_hit = |var: &Var| match &self.function.vars[*var].storage {
            Storage::Cell(cell, class) => {
                store.may_change(cell, *class, &self.function.objects, confined)
            }
            _ => false,
        };
        self.with_dependents(match store.location.owner() {
            Some(Owner::Object(object))
                if self.function.objects[object].kind == crate::ir::ObjectKind::VariableLength =>
            {
                self.exposed.iter().copied().filter(is_hit).collect()
            }
            Some(owner @ Owner::Object(object)) => {
                let is_exposed = self.function.objects[object].is_exposed;
                let reachable = if is_exposed {
                    &self.behind_pointers[..]
                } else {
                    &[]
                };
                self.contents(owner)
                    .chain(reachable.iter().copied())
                    .filter(is_hit)
                    .collect()
            }
            _ => self.exposed.iter().copied().filter(is_hit).collect(),
        })
    }

    /// What WP forgets for a location in the user's `loop assigns`, less the bases of pointers:
    /// those are kept by a clause of their own.
    fn listed(&self, store: &Store) -> Vec<Var> {
        let mut vars = self.overwritten(store, store.confinement.is_true());
        let all = vars.clone();
        vars.retain(|&var| {
            self.function.vars[var].sort != crate::ir::Sort::Base || self.is_renamed(var, &all)
        });
        vars
    }

    fn is_renamed(&self, var: Var, overwritten: &[Var]) -> bool {
        loses_its_name(self.function, var, overwritten)
    }

    /// Adds all that is named through one of the pointers among `vars`.
    fn with_dependents(&self, mut vars: Vec<Var>) -> Vec<Var> {
        let mut opened = FxHashSet::default();
        let mut next = 0;
        while let Some(&var) = vars.get(next) {
            next += 1;
            if self.function.vars.is_pointer(var) && opened.insert(var) {
                vars.extend(
                    self.by_owner
                        .get(&Owner::Pointer(var))
                        .into_iter()
                        .flatten(),
                );
            }
        }
        vars.sort_unstable();
        vars.dedup();
        vars
    }
}

fn for_each_poly(statement: &Stmt, mut visit: impl FnMut(&Poly)) {
    match statement {
        Stmt::Assign(var, operation) => {
            visit(&Poly::var(*var));
            match operation {
                Operation::Exact(a)
                | Operation::Wrap(a)
                | Operation::Round(a)
                | Operation::Bitwise(a) => visit(a),
                Operation::Divide {
                    dividend: a,
                    divisor: b,
                    ..
                }
                | Operation::Distance {
                    bases: a,
                    offsets: b,
                    ..
                } => {
                    visit(a);
                    visit(b);
                }
                Operation::Unknown(_) => {}
            }
        }
        Stmt::Store(store) => store.location.polys().for_each(visit),
        Stmt::Branch {
            condition: Some(atom),
            ..
        } => visit(&atom.poly),
        Stmt::Assume(formula) | Stmt::Goal(_, formula) => {
            formula.for_each_atom(&mut |atom| visit(&atom.poly))
        }
        _ => {}
    }
}
