//! The seeded property tests: no clause that is printed for a generated function is ever false.
//!
//! `PILAT_CASES` is the number of functions, and `PILAT_SEED` the seed of the first.

mod arrays;
mod family;
mod planted;
mod scalars;
mod text;

use self::family::Family;
use crate::execution::Kind;

const SCALARS: Family = Family {
    prelude: &[scalars::PRELUDE],
    models: "",
    function: scalars::function,
    default_cases: 600,
    options: &[
        "",
        "--constants at",
        "",
        "--assume exact-division,no-wrap",
        "--comment-style block",
        "--degree 2",
    ],
    expected_per_thousand: &[
        (Kind::Equality, 550),
        (Kind::Bound, 1150),
        (Kind::Congruence, 40),
        (Kind::CaseSplit, 250),
        (Kind::EntryValue, 380),
        (Kind::GhostConstant, 160),
        (Kind::PointerInvariant, 110),
        (Kind::Variant, 440),
        (Kind::Assigns, 700),
        (Kind::AssignsRange, 100),
        (Kind::Assumption, 30),
    ],
};

const ARRAYS: Family = Family {
    prelude: &[arrays::PRELUDE],
    models: "",
    function: arrays::plain_function,
    default_cases: 200,
    options: &["", "--constants at", "", "--rte"],
    expected_per_thousand: &[],
};

const LOGIC: Family = Family {
    prelude: &[arrays::PRELUDE, arrays::LOGIC],
    models: arrays::MODELS,
    function: arrays::logical_function,
    expected_per_thousand: &[],
    ..ARRAYS
};

#[test]
fn no_scalar_loop_gets_a_false_clause() {
    SCALARS.check();
}

#[test]
fn no_array_loop_gets_a_false_clause() {
    ARRAYS.check();
}

#[test]
fn no_loop_gets_a_false_clause_in_the_users_logic() {
    LOGIC.check();
}
