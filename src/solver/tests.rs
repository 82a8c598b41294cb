//! The solver against enumeration, and at the edges of its arithmetic.

use super::{Outcome, Premise, Solver, Symbols};
use crate::algebra::tests::random::for_seeds;
use crate::algebra::{Poly, Rational, Var};
use crate::ir::{Atom, Formula, Relation};
use fastrand::Rng;

const PLENTY: u64 = 1_000_000;
/// The symbols from this one up are real.
const FIRST_REAL: Var = 1000;

struct Numbers;

impl Symbols for Numbers {
    fn is_real(&self, symbol: Var) -> bool {
        symbol >= FIRST_REAL
    }

    fn expand(&self, _: &Poly) -> Option<Poly> {
        None
    }
}

fn add(solver: &mut Solver, formula: &Formula, premise: usize) {
    let term = solver.compile(formula, &Numbers).term;
    solver.assert(term, Some(Premise::new(premise)));
}

fn decide(solver: &mut Solver) -> Outcome {
    loop {
        let outcome = solver.check();
        let is_refined = outcome == Outcome::Satisfied
            && (solver.refine_integers() || solver.refine_products(&Numbers));
        if !is_refined {
            return outcome;
        }
    }
}

fn decide_all(formulas: &[Formula], limit: u64) -> Outcome {
    let mut solver = Solver::default();
    solver.start(limit);
    for (premise, formula) in formulas.iter().enumerate() {
        add(&mut solver, formula, premise);
    }
    decide(&mut solver)
}

fn refuted(premises: impl IntoIterator<Item = usize>) -> Outcome {
    Outcome::Refuted(premises.into_iter().map(Premise::new).collect())
}

fn sum(factors: &[i128], constant: i128) -> Poly {
    let terms = (0..).zip(factors);
    terms.fold(Poly::constant(constant), |sum, (symbol, &factor)| {
        &sum + &Poly::var(symbol).scaled(&factor.into())
    })
}

fn random_formula(random: &mut Rng, depth: u8) -> Formula {
    if depth == 0 {
        let factors = [(); 3].map(|()| random.i128(-3..=3) * random.i128(0..=1));
        let relations = [Relation::Zero, Relation::NonZero, Relation::NonNegative];
        let relation = relations[random.usize(..5).min(2)];
        return Atom::new(sum(&factors, random.i128(-4..=4)), relation).into();
    }
    let parts = Vec::from_iter((0..random.u8(2..=3)).map(|_| random_formula(random, depth - 1)));
    if depth % 2 == 1 {
        Formula::any(parts)
    } else {
        Formula::all(parts)
    }
}

fn is_true_if(formula: &Formula, is_true: impl Fn(&Atom) -> bool) -> bool {
    let truth = |atom: &Atom| [Formula::FALSE, Formula::TRUE][usize::from(is_true(atom))].clone();
    formula.map(&mut |atom| Some(truth(atom))) == Some(Formula::TRUE)
}

fn is_true_at(formula: &Formula, point: &[Poly]) -> bool {
    is_true_if(formula, |atom| {
        let value = atom.poly.substitute(|symbol| point.get(symbol as usize));
        Atom::new(value.unwrap(), atom.relation).truth() == Some(true)
    })
}

/// One solver takes all the queries, and each query takes its formulas one check at a time.
#[test]
fn models_and_cores_agree_with_enumeration() {
    let cube = (0..125).map(|at| [at % 5, at / 5 % 5, at / 25].map(|x| Poly::constant(x - 2)));
    let cube = Vec::from_iter(cube);
    let limit = Poly::constant(2);
    let inside = Formula::all((0..3).map(|at| Formula::between(&-&limit, &Poly::var(at), &limit)));
    let mut solver = Solver::default();
    for_seeds(300, |random| {
        solver.start(PLENTY);
        add(&mut solver, &inside, 0);
        let mut formulas = vec![inside.clone()];
        let core = loop {
            let depth = random.choice([0, 1, 1, 1, 1, 2, 3]).unwrap();
            let formula = random_formula(random, depth);
            if random.bool() {
                add(&mut solver, &formula, formulas.len());
            } else {
                let term = solver.compile(&formula, &Numbers).term;
                solver.defer(term, Some(Premise::new(formulas.len())));
            }
            formulas.push(formula);
            match decide(&mut solver) {
                Outcome::Refuted(core) => break core,
                outcome => assert_eq!(outcome, Outcome::Satisfied),
            }
            let model = solver.model();
            let point = [0, 1, 2].map(|symbol| model.value(&Poly::var(symbol), &Numbers));
            assert!(point.iter().all(Rational::is_integer));
            let point = point.map(Poly::constant);
            let all = Formula::all(formulas.clone());
            let needed = Formula::all(model.needed_atoms().map(|atom| atom.clone().into()));
            assert!(is_true_at(&all, &point) && is_true_at(&needed, &point));
            let suffices =
                |other: &[Poly; 3]| !is_true_at(&needed, other) || is_true_at(&all, other);
            assert!(cube.iter().all(suffices));
            let other = random_formula(random, 2);
            assert_eq!(
                model.satisfies(&other, &Numbers),
                is_true_at(&other, &point)
            );
        };
        let core = Formula::all(core.iter().map(|premise| formulas[premise.index()].clone()));
        assert!(!cube.iter().any(|point| is_true_at(&core, point)));
    });
}

#[test]
fn overflow_never_refutes_what_has_a_solution() {
    for_seeds(2000, |random| {
        let mut number = |bits: u32| random.i128(-(1 << bits)..=1 << bits) >> random.u32(..=bits);
        let point = [(); 4].map(|()| Poly::constant(number(70)));
        let mut formulas = Vec::new();
        for _ in 0..7 {
            let poly = sum(&[(); 4].map(|()| number(64)), 0);
            let value = poly.substitute(|symbol| point.get(symbol as usize));
            let excess = &poly - &value.unwrap();
            formulas.push(match number(3) {
                0 => Formula::zero(excess),
                slack => Formula::non_negative(excess.plus(slack.abs() - 1)),
            });
        }
        assert!(!matches!(
            decide_all(&formulas, PLENTY),
            Outcome::Refuted(_)
        ));
    });
}

#[test]
fn a_core_names_any_number_of_premises() {
    let link = |at: Var| Formula::less(&Poly::var(at), &Poly::var((at + 1) % 300));
    let mut formulas = Vec::from_iter((0..300).map(link));
    formulas.push(Formula::less(&Poly::var(7), &Poly::var(400)));
    assert_eq!(decide_all(&formulas, PLENTY), refuted(0..300));
}

#[test]
fn bounds_may_pass_a_machine_word() {
    let limit = 1 << 64;
    let mut formulas = vec![
        Formula::non_negative(sum(&[-1], limit)),
        Formula::non_negative(sum(&[0, -1], limit)),
        Formula::non_negative(sum(&[1, 3], -4 * limit)),
    ];
    assert_eq!(decide_all(&formulas, PLENTY), Outcome::Satisfied);
    formulas.push(Formula::non_zero(sum(&[1, -1], 0)));
    assert_eq!(decide_all(&formulas, PLENTY), refuted(0..4));
}

#[test]
fn no_number_is_both_odd_and_even() {
    let formulas = [sum(&[1, -2], 0), sum(&[1, 0, -2], -1)].map(Formula::zero);
    assert_eq!(decide_all(&formulas, PLENTY), refuted(0..2));
}

#[test]
fn reals_are_reduced_but_not_rounded() {
    let [x, y] = [0, 1].map(|at| Poly::var(FIRST_REAL + at));
    let mut formulas = vec![
        Formula::zero((&x + &x).plus(-1)),
        Formula::zero(&y - &(&x * &x)),
    ];
    assert_eq!(decide_all(&formulas, PLENTY), Outcome::Satisfied);
    formulas.push(Formula::non_zero(y.scaled(&4.into()).plus(-1)));
    assert_eq!(decide_all(&formulas, PLENTY), refuted(0..3));
}

#[test]
fn a_hard_query_stops_at_its_limit() {
    let pigeons = |holes: Var| {
        let (first, last) = (Poly::constant(1), Poly::constant(i64::from(holes)));
        let mut formulas = Vec::new();
        for own in 0..=holes {
            formulas.push(Formula::between(&first, &Poly::var(own), &last));
            let apart = |other| Formula::non_zero(&Poly::var(own) - &Poly::var(other));
            formulas.extend((0..own).map(apart));
        }
        formulas
    };
    assert_eq!(decide_all(&pigeons(4), PLENTY), refuted(0..15));
    assert_eq!(decide_all(&pigeons(12), PLENTY), Outcome::OutOfWork);
}

/// Swaps two cells many times and undoes the swaps, with reads as symbols and lemmas on demand.
#[test]
fn lemmas_can_follow_each_model() {
    const SWAPS: Var = 3;
    // The symbols below `indices` are indices. Each version of the array has a read at each.
    let indices = 2 * SWAPS + 1;
    let read = |version: Var, index: Var| Poly::var((version + 1) * indices + index);
    let same = |a: &Poly, b: &Poly| Formula::zero(a - b);
    let meets = |a: Var, b: Var| same(&Poly::var(a), &Poly::var(b));
    let mut lemmas = Vec::new();
    for (version, swap) in (0..).zip((0..SWAPS).chain((0..SWAPS).rev())) {
        let (i, j) = (2 * swap, 2 * swap + 1);
        for k in 0..indices {
            let comes_from = |index| same(&read(version + 1, k), &read(version, index));
            lemmas.push(meets(k, i).implies(comes_from(j)));
            lemmas.push(meets(k, j).implies(comes_from(i)));
            lemmas.push(Formula::any([meets(k, i), meets(k, j), comes_from(k)]));
        }
    }
    for (a, b) in (0..indices).flat_map(|a| (0..a).map(move |b| (a, b))) {
        lemmas.push(meets(a, b).implies(same(&read(0, a), &read(0, b))));
    }
    let mut solver = Solver::default();
    solver.start(PLENTY);
    let is_restored = same(&read(2 * SWAPS, indices - 1), &read(0, indices - 1));
    add(&mut solver, &is_restored.negated(), 0);
    while decide(&mut solver) == Outcome::Satisfied {
        let is_violated = |lemma: &&Formula| !solver.model().satisfies(lemma, &Numbers);
        let violated = Vec::from_iter(lemmas.iter().filter(is_violated));
        assert!(!violated.is_empty());
        for lemma in violated {
            let term = solver.compile(lemma, &Numbers).term;
            assert!(solver.assert(term, None));
        }
    }
    assert!(!solver.work().is_exhausted());
}
