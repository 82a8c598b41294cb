//! The seeded property tests: no clause that is printed for a generated function is ever false.
//!
//! `PILAT_CASES` is the number of functions, and `PILAT_SEED` the seed of the first.

mod arrays;
mod family;
mod front_end;
mod grammar;
mod helpers;
mod planted;
mod scalars;
mod text;
mod variants;

use self::family::Family;
use crate::execution::Kind;

const SCALARS: Family = Family {
    prelude: &[scalars::PRELUDE],
    second_prelude: "",
    models: "",
    function: scalars::function,
    default_cases: 300,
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
    second_prelude: "",
    models: "",
    function: arrays::plain_function,
    default_cases: 200,
    options: &["", "--constants at", "", "--rte"],
    expected_per_thousand: &[
        (Kind::Universal, 250),
        (Kind::Existential, 10),
        (Kind::TwoIndices, 15),
        (Kind::EarlierCells, 40),
        (Kind::RecordCells, 15),
        (Kind::PointerInvariant, 120),
        (Kind::AssignsRange, 450),
    ],
};

const LOGIC: Family = Family {
    prelude: &[arrays::PRELUDE, arrays::LOGIC],
    models: arrays::MODELS,
    function: arrays::logical_function,
    expected_per_thousand: &[
        (Kind::Application, 250),
        (Kind::LabelledApplication, 40),
        (Kind::Universal, 150),
        (Kind::StringLength, 50),
    ],
    ..ARRAYS
};

const VARIANTS: Family = Family {
    prelude: &[variants::PRELUDE],
    function: variants::function,
    options: &[""],
    expected_per_thousand: &[(Kind::Variant, 200), (Kind::PiecewiseVariant, 80)],
    ..ARRAYS
};

const SCALING: Family = Family {
    function: variants::scaling_function,
    default_cases: 30,
    expected_per_thousand: &[(Kind::Application, 130)],
    ..VARIANTS
};

const HELPERS: Family = Family {
    prelude: &[helpers::PRELUDE],
    second_prelude: helpers::DECLARATIONS,
    function: helpers::function,
    default_cases: 100,
    options: &["--whole-program"],
    expected_per_thousand: &[(Kind::FunctionAssigns, 600), (Kind::Postcondition, 150)],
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

#[test]
fn no_loop_gets_a_false_variant() {
    VARIANTS.check();
}

#[test]
fn no_scaled_value_gets_a_false_clause() {
    SCALING.check();
}

#[test]
fn no_helper_in_another_file_gets_a_false_contract() {
    HELPERS.check();
}
