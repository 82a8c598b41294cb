//! Packed monomials, and the weighted orders that rank them.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cmp::Ordering;

/// A variable of a polynomial. It must be below 2^24.
pub type Var = u32;

/// A product of variables. The derived order is lexicographic, higher variables first.
#[derive(Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Monomial(
    /// One word for each variable, `variable << 8 | exponent`, in descending order.
    SmallVec<[u32; 4]>,
);

impl Clone for Monomial {
    fn clone(&self) -> Self {
        // Nearly all are this short, and a copy of a fixed size needs no call.
        match self.0[..] {
            [] => Self::one(),
            [word] => Self(SmallVec::from_buf_and_len([word, 0, 0, 0], 1)),
            _ => Self(SmallVec::from_slice(&self.0)),
        }
    }
}

impl Monomial {
    /// The highest exponent that the packing holds. Callers keep degrees below it.
    pub const MAX_DEGREE: u32 = 255;

    pub fn one() -> Self {
        Self::default()
    }

    pub fn var(var: Var) -> Self {
        Self(SmallVec::from_buf_and_len([var << 8 | 1, 0, 0, 0], 1))
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    /// The variable, if the monomial is nothing more.
    pub fn as_var(&self) -> Option<Var> {
        match self.0[..] {
            [word] if word & 0xff == 1 => Some(word >> 8),
            _ => None,
        }
    }

    /// Each variable with its exponent, highest variable first.
    pub fn powers(&self) -> impl DoubleEndedIterator<Item = (Var, u32)> + '_ {
        self.0.iter().map(|word| (word >> 8, word & 0xff))
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> + '_ {
        self.0.iter().map(|word| word >> 8)
    }

    pub fn degree(&self) -> u32 {
        self.0.iter().map(|word| word & 0xff).sum()
    }

    pub fn exponent(&self, var: Var) -> u32 {
        self.powers()
            .find(|&(other, _)| other == var)
            .map_or(0, |(_, exponent)| exponent)
    }

    pub fn times(&self, other: &Self) -> Self {
        match (self.is_one(), other.is_one()) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ => self.merge(other, |a, b| a + b),
        }
    }

    pub fn lcm(&self, other: &Self) -> Self {
        self.merge(other, u32::max)
    }

    pub fn divides(&self, other: &Self) -> bool {
        self.0.len() <= other.0.len()
            && self
                .powers()
                .all(|(var, exponent)| other.exponent(var) >= exponent)
    }

    pub fn divided_by(&self, divisor: &Self) -> Option<Self> {
        divisor
            .divides(self)
            .then(|| self.merge(divisor, |a, b| a - b))
    }

    pub fn square_root(&self) -> Option<Self> {
        let halves = self
            .powers()
            .map(|(var, e)| (e % 2 == 0).then_some((var << 8) | (e / 2)));
        halves.collect::<Option<_>>().map(Self)
    }

    /// The factor made of the variables that satisfy `keep`.
    pub fn restricted(&self, keep: impl Fn(Var) -> bool) -> Self {
        Self(
            self.0
                .iter()
                .copied()
                .filter(|word| keep(word >> 8))
                .collect(),
        )
    }

    fn merge(&self, other: &Self, combine: impl Fn(u32, u32) -> u32) -> Self {
        let (mut left, mut right) = (&self.0[..], &other.0[..]);
        let mut words = SmallVec::new();
        while let Some(var) = left.first().max(right.first()).map(|word| word >> 8) {
            let take = |side: &mut &[u32]| match side.split_first() {
                Some((word, rest)) if word >> 8 == var => {
                    *side = rest;
                    word & 0xff
                }
                _ => 0,
            };
            let exponent = combine(take(&mut left), take(&mut right));
            assert!(
                exponent <= Self::MAX_DEGREE,
                "degree limits keep exponents packed"
            );
            if exponent > 0 {
                words.push(var << 8 | exponent);
            }
        }
        Self(words)
    }
}

/// Compares monomials by weighted degree, then lexicographically. A variable weighs 1 by default.
#[derive(Clone, Debug, Default)]
pub struct Order {
    pub weights: FxHashMap<Var, u32>,
}

impl Order {
    pub fn weight_of(&self, var: Var) -> u32 {
        self.weights.get(&var).copied().unwrap_or(1)
    }

    pub fn weight(&self, monomial: &Monomial) -> u32 {
        monomial
            .powers()
            .map(|(var, exponent)| self.weight_of(var) * exponent)
            .sum()
    }

    pub fn compare(&self, a: &Monomial, b: &Monomial) -> Ordering {
        self.weight(a).cmp(&self.weight(b)).then_with(|| a.cmp(b))
    }

    /// The monomials in `vars` within both bounds, ascending. `None` if there are over `limit`.
    pub fn monomials(
        &self,
        vars: &[Var],
        max_weight: u32,
        max_degree: u32,
        limit: usize,
    ) -> Option<Vec<Monomial>> {
        let mut all = vec![(0, Monomial::one())];
        let lightest = vars
            .iter()
            .map(|&var| self.weight_of(var))
            .min()
            .unwrap_or(1);
        // The monomials that still have room for another factor.
        let mut open = vec![0];
        for &var in vars {
            let (factor, step) = (Monomial::var(var), self.weight_of(var));
            let mut next = 0;
            while let Some(&index) = open.get(next) {
                next += 1;
                let (weight, monomial) = &all[index];
                let (weight, degree) = (weight + step, monomial.degree() + 1);
                if weight <= max_weight && degree <= max_degree {
                    all.push((weight, monomial.times(&factor)));
                    if weight + lightest <= max_weight && degree < max_degree {
                        open.push(all.len() - 1);
                    }
                }
                if all.len() > limit {
                    return None;
                }
            }
        }
        all.sort_unstable();
        Some(all.into_iter().map(|(_, monomial)| monomial).collect())
    }
}
