//! Packed monomials, and the weighted orders that rank them.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

/// A variable of a polynomial. It must be below 2^24.
pub type Var = u32;

/// A product of variables. The order is lexicographic, higher variables first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Monomial(Words);

/// One word for each variable, `variable << 8 | exponent`, in descending order. No word is zero.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Words {
    /// Padded with zeros. Nearly all are this short, and a fixed size is quick to copy and compare.
    Short([u32; 3]),
    Long(Box<WordList>),
}

type WordList = SmallVec<[u32; 6]>;

impl Default for Monomial {
    fn default() -> Self {
        Self::one()
    }
}

impl Ord for Monomial {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let as_number =
            |[a, b, c]: [u32; 3]| u128::from(a) << 64 | u128::from(b) << 32 | u128::from(c);
        match (&self.0, &other.0) {
            (Words::Short(own), Words::Short(other)) => as_number(*own).cmp(&as_number(*other)),
            _ => self.words().cmp(other.words()),
        }
    }
}

impl PartialOrd for Monomial {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Monomial {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        for &word in self.words() {
            hasher.write_u32(word);
        }
    }
}

impl Monomial {
    /// The highest exponent that the packing holds. Callers keep degrees below it.
    pub const MAX_DEGREE: u32 = 255;

    pub fn one() -> Self {
        Self(Words::Short([0; 3]))
    }

    pub fn var(var: Var) -> Self {
        Self(Words::Short([var << 8 | 1, 0, 0]))
    }

    pub fn is_one(&self) -> bool {
        matches!(self.0, Words::Short([0, ..]))
    }

    /// The variable, if the monomial is nothing more.
    pub fn as_var(&self) -> Option<Var> {
        match self.0 {
            Words::Short([word, 0, _]) if word & 0xff == 1 => Some(word >> 8),
            _ => None,
        }
    }

    /// Each variable with its exponent, highest variable first.
    pub fn powers(&self) -> impl DoubleEndedIterator<Item = (Var, u32)> + '_ {
        self.words().iter().map(|word| (word >> 8, word & 0xff))
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> + '_ {
        self.words().iter().map(|word| word >> 8)
    }

    pub fn degree(&self) -> u32 {
        self.words().iter().map(|word| word & 0xff).sum()
    }

    pub fn exponent(&self, var: Var) -> u32 {
        self.powers()
            .find(|&(other, _)| other == var)
            .map_or(0, |(_, exponent)| exponent)
    }

    #[inline]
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
        self.words().len() <= other.words().len()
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
        halves.collect::<Option<_>>().map(Self::of_words)
    }

    /// The factor made of the variables that satisfy `keep`.
    pub fn restricted(&self, keep: impl Fn(Var) -> bool) -> Self {
        let words = self.words().iter().copied();
        Self::of_words(words.filter(|word| keep(word >> 8)).collect())
    }

    #[inline]
    fn words(&self) -> &[u32] {
        match &self.0 {
            Words::Short(words) => &words[..words.iter().filter(|&&word| word != 0).count()],
            Words::Long(words) => words,
        }
    }

    #[inline]
    fn of_words(words: WordList) -> Self {
        Self(match words[..] {
            [] => Words::Short([0; 3]),
            [a] => Words::Short([a, 0, 0]),
            [a, b] => Words::Short([a, b, 0]),
            [a, b, c] => Words::Short([a, b, c]),
            _ => Words::Long(Box::new(words)),
        })
    }

    fn merge(&self, other: &Self, combine: impl Fn(u32, u32) -> u32) -> Self {
        let (mut left, mut right) = (self.words(), other.words());
        let mut words = WordList::new();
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
        Self::of_words(words)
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
