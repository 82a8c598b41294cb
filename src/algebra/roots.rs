//! Univariate polynomials over a prime field: the recurrence of a sequence, and roots.

use super::modular::Field;

/// Coefficients by ascending power, with no trailing zero.
type Dense = Vec<u64>;

/// The characteristic polynomial of the shortest linear recurrence (Berlekamp and Massey).
pub fn recurrence(field: Field, sequence: &[u64]) -> Dense {
    let (mut current, mut previous) = (vec![1], vec![1]);
    let (mut length, mut gap, mut last_inverse) = (0, 1, 1);
    for at in 0..sequence.len() {
        let pairs = current.iter().zip(sequence[..=at].iter().rev());
        let error = pairs.fold(0, |sum, (&c, &s)| field.mul_add(c, s, sum));
        if error != 0 {
            let before = current.clone();
            let factor = field.sub(0, field.mul(error, last_inverse));
            current.resize(current.len().max(previous.len() + gap), 0);
            for (slot, &value) in current[gap..].iter_mut().zip(&previous) {
                *slot = field.mul_add(factor, value, *slot);
            }
            if 2 * length <= at {
                (length, previous, gap) = (at + 1 - length, before, 0);
                last_inverse = field.inverse(error);
            }
        }
        gap += 1;
    }
    current.resize(length + 1, 0);
    current.reverse();
    current
}

/// The distinct roots of a monic polynomial (Cantor and Zassenhaus).
pub fn roots(field: Field, poly: &Dense) -> Vec<u64> {
    let mut found = Vec::new();
    // Each part waits with the shift to try on it; only the first may have irreducible factors.
    let mut parts = vec![(poly.clone(), 0)];
    while let Some((part, shift)) = parts.pop() {
        match part[..] {
            [] | [_] => {}
            [constant, _] => found.push(field.sub(0, constant)),
            _ => {
                let at_shift = remainder(field, part.clone(), &[shift, 1]);
                if at_shift.is_empty() {
                    found.push(field.sub(0, shift));
                }
                // At any other root r, (r + shift)^((p - 1)/2) is 1 or -1.
                let power = half_power(field, shift, &part);
                for sign in [1, field.prime - 1] {
                    let mut shifted = power.clone();
                    shifted.resize(shifted.len().max(1), 0);
                    shifted[0] = field.add(shifted[0], sign);
                    parts.push((gcd(field, part.clone(), trimmed(shifted)), shift + 1));
                }
            }
        }
    }
    found
}

fn half_power(field: Field, shift: u64, modulus: &Dense) -> Dense {
    let exponent = (field.prime - 1) / 2;
    (0..61).rev().fold(vec![1], |power, bit| {
        let mut next = product(field, &power, &power);
        if exponent >> bit & 1 == 1 {
            next = product(field, &next, &[shift, 1]);
        }
        remainder(field, next, modulus)
    })
}

fn product(field: Field, a: &[u64], b: &[u64]) -> Dense {
    let mut result = vec![0; a.len() + b.len()];
    for (at, &x) in a.iter().enumerate() {
        for (slot, &y) in result[at..].iter_mut().zip(b) {
            *slot = field.mul_add(x, y, *slot);
        }
    }
    trimmed(result)
}

/// The divisor is monic.
fn remainder(field: Field, mut dividend: Dense, divisor: &[u64]) -> Dense {
    while dividend.len() >= divisor.len() {
        let start = dividend.len() - divisor.len();
        let factor = field.sub(0, dividend.pop().unwrap_or(0));
        for (slot, &value) in dividend[start..].iter_mut().zip(divisor) {
            *slot = field.mul_add(factor, value, *slot);
        }
    }
    trimmed(dividend)
}

fn gcd(field: Field, mut a: Dense, mut b: Dense) -> Dense {
    while let Some(&leading) = b.last() {
        let scale = field.inverse(leading);
        for value in &mut b {
            *value = field.mul(*value, scale);
        }
        let rest = remainder(field, a, &b);
        (a, b) = (b, rest);
    }
    a
}

fn trimmed(mut poly: Dense) -> Dense {
    while poly.last() == Some(&0) {
        poly.pop();
    }
    poly
}
