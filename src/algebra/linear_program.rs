//! The cheapest solution of linear inequalities over the rationals, by the dual simplex method.
//!
//! The cost is a weighted sum of absolute values, so the origin is a start that is dual feasible.
//! An inequality enters the dictionary only while the current point violates it, which suits
//! problems with few unknowns and many inequalities. Bland's rule prevents cycling.

use super::{Budget, Poly, Rational, Var};

/// Values for the unknowns `0..costs.len()` that make each row at least zero, and minimise the sum
/// of `cost * |value|`. `None` if there are none, or if the budget runs out.
pub fn cheapest_solution(
    rows: &[Poly],
    costs: &[i64],
    budget: &mut Budget,
) -> Option<Vec<Rational>> {
    // Unknown `j` is part `2j` less part `2j + 1`. The slack of each row follows the parts.
    let count = 2 * costs.len();
    let mut parts: Vec<Poly> = (0..count as Var).map(Poly::var).collect();
    let mut cost = Poly::zero();
    for (index, part) in parts.iter().enumerate() {
        cost = &cost + &part.scaled(&costs[index / 2].into());
    }
    loop {
        let point: Vec<Rational> = parts
            .chunks(2)
            .map(|pair| &pair[0].constant_term() - &pair[1].constant_term())
            .collect();
        let (leaving, expression) = match parts
            .iter()
            .position(|part| part.constant_term().is_negative())
        {
            Some(index) => (index, parts[index].clone()),
            None => {
                let Some(index) = first_violated(rows, &point, budget) else {
                    return Some(point);
                };
                let unknown =
                    |var: Var| Some(&parts[2 * var as usize] - &parts[2 * var as usize + 1]);
                (count + index, rows[index].translate(unknown)?)
            }
        };
        let entering = cheapest_to_raise(&expression, &cost)?;
        let value = (&expression - &Poly::var(leaving as Var)).solve_for(entering)?;
        for poly in parts.iter_mut().chain([&mut cost]) {
            if poly.mentions(entering) {
                budget.spend(4 * (poly.terms().len() + value.terms().len()));
                *poly = poly.replace(entering, &value)?;
            }
        }
        budget.spend(count);
        if budget.is_spent() {
            return None;
        }
    }
}

fn first_violated(rows: &[Poly], point: &[Rational], budget: &mut Budget) -> Option<usize> {
    rows.iter().position(|row| {
        budget.spend(row.terms().len());
        let mut sum = Rational::ZERO;
        for (monomial, factor) in row.terms() {
            match monomial.as_var().map(|var| &point[var as usize]) {
                None => sum = &sum + factor,
                Some(value) if value.is_zero() => {}
                Some(value) => sum = &sum + &(factor * value),
            }
        }
        sum.is_negative()
    })
}

/// The variable that raises the expression at the least cost. `None` if none raises it.
fn cheapest_to_raise(expression: &Poly, cost: &Poly) -> Option<Var> {
    let mut prices = Vec::new();
    for (monomial, factor) in expression.terms() {
        if let Some(var) = monomial.as_var()
            && factor.is_positive()
        {
            prices.push((&cost.coefficient(monomial) / factor, var));
        }
    }
    Some(prices.into_iter().min()?.1)
}
