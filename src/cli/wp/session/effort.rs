//! The ways in which WP is asked to prove one part of a file, and the order in which they are tried.

use std::time::Duration;

use anyhow::Result;

use super::Answer;
use crate::cli::wp::Setback;
use crate::cli::wp::output::PrintedGoal;

/// The seconds that a prover has for one goal in a quick attempt.
const QUICK_GOAL_TIMEOUT: u32 = 2;

/// The longest that a first, quick attempt may take.
const MAX_QUICK_TIME: Duration = Duration::from_secs(20);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effort {
    /// A goal for each branch. Without that, true invariants of branching loops time out.
    Full,
    /// Few goals, little time for each, and no values of constant tables, which enter every goal.
    /// That proves most functions, and shows which properties of the others are open.
    Quick,
    /// The same without replacing variables by their values, which takes WP too long in a function
    /// of many branches.
    Unsimplified,
}

impl Effort {
    pub fn options(self) -> &'static [&'static str] {
        match self {
            Self::Full => &["-wp-split"],
            Self::Quick => &["-wp-no-init-const"],
            Self::Unsimplified => &["-wp-no-init-const", "-wp-no-let"],
        }
    }

    /// The seconds for one goal, when the user allows `timeout`.
    pub fn goal_timeout(self, timeout: u32) -> u32 {
        match self {
            Self::Full => timeout,
            Self::Quick | Self::Unsimplified => timeout.min(QUICK_GOAL_TIMEOUT),
        }
    }
}

/// Makes a quick attempt, and a further one if that leaves a goal open for which there is hope.
pub(super) fn quick_first(
    attempt: impl Fn(Effort, Duration) -> Result<Answer>,
    is_hopeless: impl Fn(&PrintedGoal) -> bool,
    limit: Duration,
) -> Result<Answer> {
    let quick = attempt(Effort::Quick, MAX_QUICK_TIME.min(limit / 3))?;
    let needs_more = |goal: &PrintedGoal| !goal.is_proved && !is_hopeless(goal);
    match quick.setback {
        // Splitting comes after simplifying, so a full attempt would be slower still.
        Some(Setback::OutOfTime) => Ok(hurried(attempt(Effort::Unsimplified, limit)?)),
        None if quick.goals.iter().any(needs_more) => {
            let full = attempt(Effort::Full, limit)?;
            Ok(match full.setback {
                Some(Setback::OutOfTime) => hurried(quick),
                // This setback stays, so that a run with more time does not recall the answer.
                Some(Setback::OutOfBudget) => Answer {
                    goals: quick.goals,
                    ..full
                },
                _ => full,
            })
        }
        _ => Ok(quick),
    }
}

/// Makes a full attempt, and a quick one if the time runs out.
pub(super) fn full_first(
    attempt: impl Fn(Effort, Duration) -> Result<Answer>,
    limit: Duration,
) -> Result<Answer> {
    let full = attempt(Effort::Full, limit)?;
    match full.setback {
        Some(Setback::OutOfTime) => Ok(hurried(attempt(Effort::Quick, limit / 2)?)),
        _ => Ok(full),
    }
}

/// Marks an answer whose open goals have not had a full attempt.
fn hurried(mut answer: Answer) -> Answer {
    if answer.goals.iter().any(|goal| !goal.is_proved) {
        answer.setback = Some(Setback::Hurried);
    }
    answer
}
