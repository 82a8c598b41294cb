//! The integer solver against enumeration of a box.

use fastrand::Rng;

use super::random::for_seeds;
use crate::algebra::integer::{AUXILIARY, Model, Reasons, Row, solve, upper_bound};

const COLUMNS: u32 = 3;
const RADIUS: i128 = 3;

type Point = [i128; COLUMNS as usize];

fn row(terms: &[(u32, i64)], constant: i128, is_equality: bool) -> Row {
    let terms = terms.iter().copied().filter(|term| term.1 != 0).collect();
    Row {
        terms,
        constant,
        is_equality,
        reasons: 0,
    }
}

fn holds(row: &Row, point: &Point) -> bool {
    let terms = row.terms.iter();
    let sum: i128 = terms
        .map(|&(at, c)| point[at as usize] * i128::from(c))
        .sum();
    let value = sum.saturating_add(row.constant);
    value == 0 || (value > 0 && !row.is_equality)
}

/// The points up to `radius` that satisfy the rows which `reasons` names.
fn solutions(rows: &[Row], reasons: Reasons, radius: i128) -> Vec<Point> {
    let side = || -radius..=radius;
    let points = side().flat_map(|x| side().flat_map(move |y| side().map(move |z| [x, y, z])));
    let is_solution = |point: &Point| {
        rows.iter()
            .all(|it| it.reasons & reasons == 0 || holds(it, point))
    };
    points.filter(is_solution).collect()
}

/// Random rows, and those that keep every solution within [`RADIUS`]. Each has its own reason.
fn system(random: &mut Rng, largest: i64) -> Vec<Row> {
    let mut rows = Vec::from_iter((0..random.u8(1..5)).map(|_| {
        let terms = Vec::from_iter((0..COLUMNS).map(|at| (at, random.i64(-largest..=largest))));
        let constant = random.i64(-2 * largest..=2 * largest);
        row(&terms, constant.into(), random.u8(..4) == 0)
    }));
    for column in 0..COLUMNS {
        rows.extend([1, -1].map(|sign| row(&[(column, sign)], RADIUS, false)));
    }
    random.shuffle(&mut rows);
    for (at, row) in rows.iter_mut().enumerate() {
        row.reasons = 1 << at;
    }
    rows
}

fn as_point(model: &Model) -> Point {
    [0, 1, 2].map(|column| model.get(&column).copied().unwrap_or(0))
}

#[test]
fn verdicts_reasons_and_models_agree_with_enumeration() {
    for (largest, allowed_percent) in [(1, 1), (3, 3), (9, 10)] {
        let (mut infeasible, mut missed) = (0, 0);
        for_seeds(1500, |random| {
            let rows = system(random, largest);
            let is_infeasible = solutions(&rows, !0, RADIUS).is_empty();
            infeasible += usize::from(is_infeasible);
            match solve(rows.clone(), &mut 0) {
                Err(reasons) => assert_eq!(solutions(&rows, reasons, RADIUS + 2).first(), None),
                Ok(found) => {
                    missed += usize::from(is_infeasible);
                    let point = as_point(&found.model);
                    assert!(found.gap.is_some() || rows.iter().all(|it| holds(it, &point)));
                    let is_plain = |it: &&Row| it.terms.iter().all(|term| term.0 < AUXILIARY);
                    for implied in found.implied.iter().filter(is_plain) {
                        let points = solutions(&rows, implied.reasons, RADIUS + 2);
                        assert!(points.iter().all(|point| holds(implied, point)));
                    }
                }
            }
        });
        println!("coefficients up to {largest}: {missed} of {infeasible} infeasible not shown");
        assert!(infeasible > 100 && missed * 100 <= infeasible * allowed_percent);
    }
}

#[test]
fn an_upper_bound_is_never_below_a_solution() {
    for (largest, allowed_percent) in [(1, 2), (3, 15), (9, 30)] {
        let (mut feasible, mut loose) = (0, 0);
        for_seeds(1500, |random| {
            let (rows, column) = (system(random, largest), random.u32(..COLUMNS));
            let points = solutions(&rows, !0, RADIUS);
            if let Some(highest) = points.iter().map(|point| point[column as usize]).max() {
                let bound = upper_bound(rows, column, &mut 0).unwrap();
                assert!(highest <= bound);
                feasible += 1;
                loose += usize::from(highest < bound);
            }
        });
        println!("coefficients up to {largest}: {loose} of {feasible} bounds not tight");
        assert!(feasible > 100 && loose * 100 <= feasible * allowed_percent);
    }
}

#[test]
fn huge_coefficients_never_refute_a_planted_solution() {
    for_seeds(10_000, |random| {
        let point = [(); 3].map(|()| random.i128(-1 << 60..1 << 60) >> random.u8(..61));
        let rows = Vec::from_iter((0..random.u8(1..6)).map(|_| {
            let terms = Vec::from_iter((0..COLUMNS).map(|at| match random.u8(..8) {
                0 => (at, [i64::MIN, i64::MIN + 1, i64::MAX][random.usize(..3)]),
                1..4 => (at, random.i64(..) >> random.u8(..64)),
                _ => (at, random.i64(-1..=1)),
            }));
            let sum: i128 = terms
                .iter()
                .map(|&(at, c)| point[at as usize] * i128::from(c))
                .sum();
            match random.u8(..8) {
                0 => row(&terms, i128::MAX, false),
                1..3 => row(&terms, -sum, true),
                _ => row(&terms, random.i128(0..3) - sum, false),
            }
        }));
        assert!(solve(rows.clone(), &mut 0).is_ok());
        assert!(upper_bound(rows, 0, &mut 0).is_none_or(|bound| point[0] <= bound));
    });
}

#[test]
fn a_bound_that_does_not_fit_is_not_given() {
    let rows = vec![row(&[(0, 1)], i128::MIN, true)];
    assert_eq!(upper_bound(rows, 0, &mut 0), None);
}

#[test]
fn dense_systems_stay_within_bounded_work() {
    for_seeds(20, |random| {
        let rows = Vec::from_iter((0..40).map(|at| {
            let terms = Vec::from_iter((0..16).map(|at| (at, random.i64(-9..=9))));
            let is_equality = at < random.u8(..12);
            row(&terms, if is_equality { 0 } else { 20 }, is_equality)
        }));
        let mut work = 0;
        assert!(solve(rows, &mut work).is_ok(), "the origin is a solution");
        assert!(work < 1_000_000, "{work}");
    });
}

#[test]
fn the_work_on_a_long_row_grows_with_the_square_of_its_length() {
    let work_on = |length: u32| {
        let row = Row {
            terms: (0..length).map(|column| (column, 1)).collect(),
            constant: 0,
            is_equality: false,
            reasons: 1,
        };
        let mut work = 0;
        assert!(solve(vec![row], &mut work).is_ok());
        work
    };
    assert!(work_on(320) >= 50 * work_on(32));
}
