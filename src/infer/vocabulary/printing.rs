//! Sets up the printer with what is known at one loop's head.

use super::Vocabulary;
use crate::acsl::print::Printer;
use crate::algebra::{Poly, Var};
use crate::infer::flow::Flow;
use crate::ir::{Access, Block, Compound, Formula, Moment, Root, Stmt, Storage, Terms, Variables};
use rustc_hash::FxHashMap;

impl Vocabulary<'_> {
    /// A term as ACSL, if ACSL can say it.
    pub fn term_text(&self, flow: &mut Flow, term: &Poly) -> Option<String> {
        self.print(flow, [term].into_iter(), None, |printer| printer.poly(term))
    }

    /// A formula as ACSL, if ACSL can say it.
    pub fn text(&self, flow: &mut Flow, formula: &Formula) -> Option<String> {
        let bound_names = ["k", "m", "u", "v"].map(str::to_owned);
        let polys = formula.atoms().into_iter().map(|atom| &atom.poly);
        self.print(flow, polys, None, |printer| {
            Printer {
                bound_names: &bound_names,
                ..printer
            }
            .formula(formula)
        })
    }

    /// Gives `write` a printer that knows which of the pointers in `polys` share an object.
    pub fn print<'p, T>(
        &self,
        flow: &mut Flow,
        polys: impl Iterator<Item = &'p Poly>,
        ghost: Option<(Var, &str)>,
        write: impl FnOnce(Printer<'_>) -> T,
    ) -> T {
        let mut atoms = Vec::new();
        for poly in polys {
            flow.vars.collect_atoms(poly, &mut atoms);
        }
        let has_labels = atoms.iter().any(|&var| {
            flow.vars
                .compound(var)
                .is_some_and(|it| it.memories().iter().any(|&moment| moment != Moment::Here))
        });
        let is_cell = |&var: &Var| {
            flow.vars
                .compound(var)
                .is_some_and(|it| matches!(**it, Compound::Read(..) | Compound::Apply(_)))
        };
        let has_cells = atoms.iter().any(is_cell);
        let values = if has_labels || has_cells {
            self.values_at_labels(flow, &atoms)
        } else {
            FxHashMap::default()
        };
        let same_value = |var: Var, a: Moment, b: Moment| {
            values
                .get(&(var, a))
                .is_some_and(|value| Some(value) == values.get(&(var, b)))
        };
        let pointers: Vec<Var> = atoms
            .into_iter()
            .filter(|&var| flow.vars.is_pointer(var) && flow.vars.levels(var).free == 0)
            .collect();
        let bases: FxHashMap<Var, Option<Poly>> = pointers
            .into_iter()
            .map(|var| (var, self.base_value(flow, var)))
            .collect();
        let same_object = |a: Var, b: Var| {
            bases
                .get(&a)
                .is_some_and(|base| base.is_some() && Some(base) == bases.get(&b))
        };
        let changes = |var: Var| match flow.vars.compound(var).map(|it| &**it) {
            Some(Compound::Read(_, place, _)) => self.stores_to(&flow.vars, place),
            _ => self.effects.changes(var),
        };
        write(Printer {
            vars: &flow.vars,
            changes: &changes,
            same_object: &same_object,
            is_framed: self.is_framed,
            ghost,
            objects: &self.function.objects.raw,
            logic: Some(&self.function.logic),
            same_value: &same_value,
            prefers_start: has_cells,
            ..Printer::plain(&flow.vars)
        })
    }

    /// The value of each variable among some atoms at each label at which it exists.
    fn values_at_labels(
        &self,
        flow: &mut Flow,
        atoms: &[Var],
    ) -> FxHashMap<(Var, Moment), [Poly; 2]> {
        let states = [
            (Moment::Here, self.sites.head.state.clone()),
            (Moment::LoopEntry, self.sites.entry.state.clone()),
            (Moment::Pre, flow.start.clone()),
        ];
        let mut values = FxHashMap::default();
        for &atom in atoms {
            let var = if let Storage::At(_, of) = flow.vars[atom].storage {
                of
            } else {
                atom
            };
            let Some(object) = flow.vars.root_object(var) else {
                continue;
            };
            let existed = self.function.objects[object].is_known_at_start();
            let base = if flow.vars.is_pointer(var) {
                flow.vars.base_of(var)
            } else {
                var
            };
            for (moment, state) in states
                .iter()
                .filter(|pair| existed || pair.0 != Moment::Pre)
            {
                let halves = [base, var].map(|half| {
                    let value = flow.read(state, half);
                    flow.plain(&value)
                });
                values.insert((var, *moment), halves);
            }
        }
        values
    }

    /// Whether the loop's text stores to the array of a place.
    fn stores_to(&self, vars: &Variables, place: &Access) -> bool {
        self.effects
            .stores
            .iter()
            .any(|&at| match (&self.function.body[at], &place.block) {
                (Stmt::Store(store), Block::Named(object)) => store.area().object == Some(*object),
                (Stmt::Store(store), Block::Pointee(base)) => {
                    let Root::Pointer {
                        source: Some(source),
                        ..
                    } = store.location.root
                    else {
                        return false;
                    };
                    let pointer = base.as_var().and_then(|base| vars.pointer_of(base));
                    pointer.is_some_and(|pointer| {
                        pointer == source
                            || matches!(vars[pointer].storage, Storage::At(_, of) if of == source)
                    })
                }
                _ => false,
            })
    }
}
