//! Which clauses of which inferred contracts a function relies on, and how to rely on fewer.

use std::collections::BTreeSet;

use crate::lower::FunctionId;

/// The analyses that one function may spend on finding the clauses that it can do without.
const MAX_TRIALS: usize = 24;

/// A helper's contract without its postconditions, or one of those by its index.
pub(super) type Use = (FunctionId, Option<usize>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Uses(BTreeSet<Use>);

impl Uses {
    pub fn insert(&mut self, used: Use) {
        self.0.extend([(used.0, None), used]);
    }

    pub fn extend(&mut self, other: &Self) {
        self.0.extend(&other.0);
    }

    pub fn contains(&self, used: &Use) -> bool {
        self.0.contains(used)
    }

    pub fn helpers(&self) -> impl Iterator<Item = FunctionId> + '_ {
        self.0.iter().filter(|it| it.1.is_none()).map(|it| it.0)
    }

    /// The indices of the postconditions of one helper.
    pub fn postconditions(&self, helper: FunctionId) -> impl Iterator<Item = usize> + '_ {
        let own = self.0.range((helper, None)..=(helper, Some(usize::MAX)));
        own.filter_map(|it| it.1)
    }

    /// Without a helper's contract, its postconditions go too.
    pub fn without(&self, unwanted: &[Use]) -> Self {
        let is_kept = |it: &&Use| !unwanted.contains(it) && !unwanted.contains(&(it.0, None));
        Self(self.0.iter().filter(is_kept).copied().collect())
    }

    /// Drops all that is not in `fixed` and that `suffices` can do without, in ever smaller groups.
    pub fn minimise(&self, fixed: &Self, mut suffices: impl FnMut(&Self) -> bool) -> Self {
        let mut kept = self.clone();
        // The plainest postconditions of a helper come first, and are tried last.
        let mut groups = vec![Vec::from_iter(self.0.difference(&fixed.0).copied())];
        let mut trials = 0;
        while let Some(mut group) = groups.pop() {
            group.retain(|it| kept.contains(it));
            if group.is_empty() || trials == MAX_TRIALS {
                continue;
            }
            trials += 1;
            let fewer = kept.without(&group);
            if suffices(&fewer) {
                kept = fewer;
            } else if group.len() > 1 {
                let later = group.split_off(group.len() / 2);
                groups.extend([group, later]);
            }
        }
        kept
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_clauses_that_are_needed_stay() {
        let helper = |index| FunctionId { file: 0, index };
        let (mut all, mut fixed) = (Uses::default(), Uses::default());
        for index in 0..3 {
            (0..4).for_each(|clause| all.insert((helper(index), Some(clause))));
        }
        fixed.insert((helper(0), None));
        let kept = all.minimise(&fixed, |uses| uses.contains(&(helper(2), Some(1))));
        fixed.insert((helper(2), Some(1)));
        assert_eq!(kept, fixed);
    }
}
