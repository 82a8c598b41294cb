//! The unknowns of a loop's bodies: values that no clause can name.
//!
//! They stand in the same polynomials as the program's variables, and are numbered above them.

use crate::algebra::Var;

const FIRST: Var = 1 << 23;
/// The unknowns from here up stand for no symbol.
const FIRST_ANONYMOUS: Var = FIRST + FIRST / 2;

/// The unknown that stands for a symbol of the function's run.
pub fn unknown(symbol: Var) -> Var {
    FIRST + symbol
}

/// An unknown that stands for no symbol. `None` once they have run out.
pub fn anonymous_unknown(index: usize) -> Option<Var> {
    (index < FIRST as usize / 4).then(|| FIRST_ANONYMOUS + index as Var)
}

pub fn is_unknown(var: Var) -> bool {
    var >= FIRST
}

/// The symbol that a variable stands for, if it is such an unknown.
pub fn symbol_of(var: Var) -> Option<Var> {
    (FIRST..FIRST_ANONYMOUS).contains(&var).then(|| var - FIRST)
}
