//! The limits of the search, in one table. Reaching one never makes a clause false: it only costs
//! guesses, and it leaves a `work-limit` remark on the loop.

use std::cell::RefCell;

#[derive(Debug, PartialEq, Eq)]
pub struct Limit {
    pub most: usize,
    /// What it counts, as a plural noun phrase.
    pub what: &'static str,
}

impl Limit {
    pub fn message(&self) -> String {
        format!(
            "the search reached its limit of {} {}",
            self.most, self.what
        )
    }
}

macro_rules! limits {
    ($($name:ident = $most:expr, $what:expr;)*) => {
        $(pub const $name: Limit = Limit { most: $most, what: $what };)*
        #[cfg(test)]
        pub const ALL: &[Limit] = &[$($name),*];
    };
}

limits! {
    BODY_PATHS = 32, "paths of one loop, past which a sample stands for all";
    PATH_FACTS = 24, "conditions and equations on one path of a loop";
    ROUNDS = 4, "rounds in which equalities and bounds unlock each other";
    ENTRY_EQUALITIES = 64, "equalities before a loop from which its entry values are worked out";
    RELATED_ENTRIES = 64, "variables of one loop whose entry values are related to each other";
    NAMING_STEPS = 64, "operations that are undone to write one value in a clause";
    UNSOLVED_EQUALITIES = 24, "equalities of one loop that are not closed forms";
    RATIO_VECTORS = 8, "quantities with the same factor of growth that are put in ratios";
    CONDITIONS = 12, "conditions of one loop that give guesses";
    STUDIED_VARIABLES = 16, "variables of one loop, past which only the tested ones get every guess";
    EIGENVECTORS = 16, "quantities of one loop that grow or shrink by a factor";
    STEPS_PAST_A_CONDITION = 4, "different steps past one condition";
    ASSIGNED_VALUES = 4, "values given to one variable that become its bounds";
    SPLITS = 4, "conditions that split one loop into cases";
    EQUALITIES_OF_A_CASE = 8, "equalities of one case of a loop";
    PAIRED_VARIABLES = 7, "changing variables that are compared in pairs";
    PAIRED_CONSTANTS = 4, "unchanged variables that are compared in pairs";
    DIVIDED_COUNTERS = 2, "divisions of a counter that a variable may follow";
    PATHS_TO_SCALAR_GOAL = 8, "paths from a loop to a goal about scalars";
    POINTS_TO_SCALAR_GOAL = 200, "branches between a loop and a goal about scalars";
    CONDITIONS_OF_GOAL = 5, "conditions under which a goal about scalars is reached";
    STRENGTHENED_PARTS = 5, "comparisons of a goal that are also guessed alone";
    CARRIED_LOOPS = 2, "earlier loops that get guesses from what a later one needs";
    OPEN_GOALS = 32, "open goals that are pursued at once";
    GOAL_LOOPS = 10, "loops before a goal that get guesses about scalars from it";
    GOAL_NESTS = 16, "nests of loops before a goal that get guesses about contents from it";
    CARRIED_NEEDS = 16, "guesses of a later loop that become goals of an earlier one";
    SHARED_CLAUSES = 120, "clauses that the loops before a goal lend each other";
    PATHS_TO_GOAL = 6, "paths from a loop to a goal about contents";
    POINTS_TO_GOAL = 400, "branches between a loop and a goal about contents";
    INLINED_DEFINITIONS = 6, "definitions within definitions that are written out in a fact or a goal";
    INLINED_ATOMS = 100, "comparisons that such a fact or goal may grow to";
    CLAIMS = 24, "statements about contents that a loop takes from its goals";
    OUTER_CLAIMS = 12, "clauses of an outer loop that an inner one builds on";
    ENTRY_FACTS = 24, "facts about memory before a loop that its rules look at";
    RULE_GUESSES = 96, "guesses of one rule for one loop";
    SKETCHED_WRITES = 12, "array writes of one loop that the rules look at";
    SKETCHED_CASES = 8, "values of one variable after an iteration that the rules look at";
    SKETCHED_POINTS = 120, "branches of one loop that the rules look at";
    PARTITION_TESTS = 3, "tests of one loop that may partition an array";
    PARTITION_INDICES = 3, "indices of one loop that may border a partition";
    DIGITS = 20, "digits that a loop may strip from a value for each to get a clause";
    KNOWN_READS = 8, "reads of one loop whose values are sought";
    VALUES_OF_READ = 5, "values that are tried for one read";
    READ_CHAIN = 10, "earlier loops through which a read is traced";
    SETTLED_FACTS = 200, "facts from which the final values of earlier loops are worked out";
    SECOND_TRIES = 6, "guesses of one loop that get a second try with a larger budget";
    SUMMARISED_OPERATIONS = 500, "operations of a function that makes calls, past which its loops get no summary of contents";
    REANALYSED_OPERATIONS = 400, "operations of a function with no open goal, past which the postconditions of its helpers are not tried";
    SUMMARY_WORK = 80_000, "steps for the summary of a loop's contents, where no goal guides the search";
    SUMMARY_WORK_AMONG_CALLS = 25_000, "steps for the summary of a loop's contents in a function that makes calls";
    STAGE_WORK = 300_000, "steps for each loop in one stage of the rules about contents";
    WORK_BEFORE_WIDE_NET = 500_000, "steps for each loop after which the last stage is left out";
    WORK_BEFORE_SECOND_TRIES = 1_000_000, "steps for each loop after which no guess gets a second try";
    PROOF_WORK = 40_000, "steps for the first try of a clause about contents";
    PATIENT_PROOF_WORK = 150_000, "steps for its second try";
    RANGE_FACTS = 64, "bounds and conditions from which the range of an index is guessed";
    RANGE_GUESSES = 14, "guesses at one end of the range of an index";
    RANGE_PATHS = 14, "paths from a write to the end of its loop";
    GUESSES_FOR_WP = 6, "undecided guesses of one loop that `--ask-wp` tries";
    ADVISED_REGIONS = 4, "arrays for which `explain` tries a precondition";
    ADVISED_PARAMETERS = 5, "parameters for which `explain` tries a precondition";
    ADVICE_WORK = 8_000_000, "steps that `explain` spends on preconditions for one function";
}

/// The limits that have been reached for one loop, or for a function as a whole.
#[derive(Clone, Debug, Default)]
pub struct Cuts(RefCell<Vec<&'static Limit>>);

impl Cuts {
    pub fn note(&self, limit: &'static Limit) {
        let mut reached = self.0.borrow_mut();
        if !reached.contains(&limit) {
            reached.push(limit);
        }
    }

    pub fn include(&self, other: &Self) {
        for limit in other.0.borrow().iter() {
            self.note(limit);
        }
    }

    /// Whether one more is allowed beside `count` others.
    pub fn has_room(&self, limit: &'static Limit, count: usize) -> bool {
        if count >= limit.most {
            self.note(limit);
        }
        count < limit.most
    }

    /// The first items, as many as the limit allows.
    pub fn first<T>(&self, limit: &'static Limit, items: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut kept: Vec<T> = items.into_iter().take(limit.most + 1).collect();
        if kept.len() > limit.most {
            self.note(limit);
            kept.pop();
        }
        kept
    }

    /// The last items, as many as the limit allows.
    pub fn last<T>(&self, limit: &'static Limit, items: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut kept: Vec<T> = items.into_iter().collect();
        if kept.len() > limit.most {
            self.note(limit);
            kept.drain(..kept.len() - limit.most);
        }
        kept
    }

    /// One sentence for each limit that was reached.
    pub fn messages(&self) -> Vec<String> {
        self.0.borrow().iter().map(|it| it.message()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::{ALL, Cuts, PARTITION_TESTS};

    #[test]
    fn only_a_limit_that_cuts_leaves_a_remark() {
        let cuts = Cuts::default();
        assert_eq!(cuts.first(&PARTITION_TESTS, 0..3), [0, 1, 2]);
        assert_eq!(cuts.last(&PARTITION_TESTS, 0..3), [0, 1, 2]);
        assert!(cuts.messages().is_empty());
        assert_eq!(cuts.first(&PARTITION_TESTS, 0..9), [0, 1, 2]);
        assert_eq!(cuts.last(&PARTITION_TESTS, 0..9), [6, 7, 8]);
        assert_eq!(
            cuts.messages(),
            ["the search reached its limit of 3 tests of one loop that may partition an array"]
        );
    }

    #[test]
    fn the_manual_lists_every_limit() {
        let page = include_str!("../../docs/limits.md");
        let rows: Vec<String> = ALL
            .iter()
            .map(|limit| format!("| {} | {} |", limit.most, limit.what))
            .collect();
        let table = format!(
            "| Limit | What it counts |\n| --- | --- |\n{}\n\n",
            rows.join("\n")
        );
        assert!(
            page.contains(&table),
            "docs/limits.md should hold this table:\n{table}"
        );
    }
}
