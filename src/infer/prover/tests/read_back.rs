//! A printed clause, read back, has the same truth value as the formula in every state tried.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use super::generator::{self, DECLARATIONS, Theory};
use super::{FLOORS, lowered, seeds};
use crate::acsl::print::Printer;
use crate::algebra::{Poly, Var};
use crate::ir::{Binder, Compound, Formula, Function, Moment, Part, Relation, Sort, Step, Storage};

const DEFAULT_CASES: u64 = 400;
const CLAUSES_PER_CASE: usize = 4;
const STATES: u64 = 24;

#[test]
fn a_printed_clause_reads_back_as_the_same_formula() {
    let (mut printed, mut varied, mut total) = (0, 0, 0);
    for seeds in seeds(DEFAULT_CASES).chunks(1000) {
        let theory = |seed: u64| -> Theory { FLOORS[seed as usize % FLOORS.len()].0 };
        let draw = |&seed: &u64| generator::clauses(seed, theory(seed), CLAUSES_PER_CASE);
        let mut cases = Vec::from_iter(seeds.iter().map(draw));
        let (functions, mut originals) = (lowered(&file(&cases)), Vec::new());
        for ((_, clauses), function) in cases.iter_mut().zip(functions) {
            let texts = printed_invariants(&function);
            originals.push(Vec::from_iter(
                (0..texts.len()).filter(|&at| texts[at].is_some()),
            ));
            clauses.extend(texts.into_iter().flatten());
        }
        for (at, function) in lowered(&file(&cases)).iter().enumerate() {
            let (before, after) = function.loops[0].user.invariants.split_at(CLAUSES_PER_CASE);
            total += before.len();
            for (&original, copy) in originals[at].iter().zip(after) {
                let original = &before[original];
                let [expected, actual] = [original, copy].map(|it| truths(function, &it.formula));
                let (text, copy_text) = (&original.text, &copy.text);
                assert!(copy.is_whole, "`{copy_text}` cannot be read");
                assert_eq!(expected, actual, "`{text}` is printed as `{copy_text}`");
                printed += 1;
                varied += usize::from(expected.contains(&true) && expected.contains(&false));
            }
        }
    }
    println!("{printed} of {total} formulas were printed, and {varied} took both truth values");
    assert!(10 * printed >= 7 * total && 2 * varied >= printed);
}

fn file(cases: &[(String, Vec<String>)]) -> String {
    let mut text = DECLARATIONS.to_owned();
    for (heading, clauses) in cases {
        text += &format!("{heading} {{\n/*@");
        for clause in clauses {
            text += &format!(" loop invariant {clause};\n");
        }
        text += "*/ while (marker) marker--;\n}\n";
    }
    text
}

/// The printer's choices depend on which variables the loop changes, so that is varied too.
fn changes(function: &Function, var: Var) -> bool {
    let salt = function.loops[0].user.invariants[0].text.len();
    let name = &function.vars[var].name;
    !name.is_empty() && fastrand::Rng::with_seed(FxBuildHasher.hash_one((name, salt))).bool()
}

fn printed_invariants(function: &Function) -> Vec<Option<String>> {
    let bound_names = ["k", "m", "n", "w"].map(str::to_owned);
    let mut texts = Vec::new();
    for invariant in &function.loops[0].user.invariants {
        let printer = Printer {
            changes: &|var| changes(function, var),
            is_framed: true,
            objects: &function.objects.raw,
            logic: Some(&function.logic),
            bound_names: &bound_names,
            ..Printer::plain(&function.vars)
        };
        texts.push(printer.formula(&invariant.formula));
    }
    texts
}

fn truths(function: &Function, formula: &Formula) -> Vec<bool> {
    let truth = |seed| {
        let bound = Vec::new();
        State {
            function,
            seed,
            bound,
        }
        .holds(formula)
    };
    (0..STATES).map(truth).collect()
}

/// Gives each variable, cell and application a small value that follows from the seed.
struct State<'a> {
    function: &'a Function,
    seed: u64,
    bound: Vec<(Binder, i128)>,
}

impl State<'_> {
    fn holds(&mut self, formula: &Formula) -> bool {
        match formula {
            Formula::All(parts) => parts.iter().all(|part| self.holds(part)),
            Formula::Any(parts) => parts.iter().any(|part| self.holds(part)),
            Formula::Atom(atom) => match atom.relation {
                Relation::Zero => self.poly(&atom.poly) == 0,
                Relation::NonZero => self.poly(&atom.poly) != 0,
                Relation::NonNegative => self.poly(&atom.poly) >= 0,
            },
        }
    }

    fn poly(&mut self, poly: &Poly) -> i128 {
        let value = poly.translate(|var| Some(Poly::constant(self.atom(var))));
        value.and_then(|value| value.as_integer()).unwrap()
    }

    fn atom(&mut self, var: Var) -> i128 {
        let compound = match &self.function.vars[var].storage {
            Storage::Compound(compound) => &**compound,
            Storage::Bound(binder) => {
                return self.bound.iter().rfind(|it| it.0 == *binder).unwrap().1;
            }
            &Storage::At(Moment::LoopEntry, of) if !changes(self.function, of) => {
                return self.atom(of);
            }
            _ => return self.arbitrary(var),
        };
        if let Compound::Forall(binders, body) = compound {
            return self.holds_for_all(binders, body).into();
        }
        if let Compound::Conditional(condition, first, second, _) = compound {
            let chosen = if self.holds(condition) { first } else { second };
            return self.poly(chosen);
        }
        let values = Vec::from_iter(compound.children().iter().map(|child| self.poly(child)));
        match (compound, &values[..]) {
            (Compound::Division(_, _, part), [a, 0]) => self.arbitrary((part, a)),
            (Compound::Division(_, _, Part::Quotient), [a, b]) => a / b,
            (Compound::Division(_, _, Part::Remainder), [a, b]) => a % b,
            (Compound::Cast(_, Sort::Integer(Some((bounds, _)))), [value]) => {
                bounds.wrapped(*value)
            }
            (Compound::Read(moment, access, _), _) => {
                let object = access.area().object;
                let fields = access
                    .steps
                    .iter()
                    .filter(|it| matches!(it, Step::Field { .. }));
                self.arbitrary((moment, object, Vec::from_iter(fields), values))
            }
            (Compound::Apply(call), _) => {
                let value = self.arbitrary((call.function, &call.memories, values));
                if call.sort == Sort::Truth {
                    value & 1
                } else {
                    value
                }
            }
            _ => self.arbitrary(var),
        }
    }

    fn holds_for_all(&mut self, binders: &[Binder], body: &Formula) -> bool {
        let Some((&binder, inner)) = binders.split_first() else {
            return self.holds(body);
        };
        (-2..=4).all(|value| {
            self.bound.push((binder, value));
            let holds = self.holds_for_all(inner, body);
            self.bound.pop();
            holds
        })
    }

    fn arbitrary(&self, key: impl Hash) -> i128 {
        fastrand::Rng::with_seed(FxBuildHasher.hash_one((self.seed, key))).i128(-1..=3)
    }
}
