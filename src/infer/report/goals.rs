//! What became of each of the user's goals, and which of the user's facts were not read.

use crate::findings::{Gap, GoalReport, GoalStatus, Missing};
use crate::infer::goals::Goal;
use crate::ir::{Function, GoalKind};

/// One report for each goal of the function, in the order of its list.
pub fn reports(function: &Function, goals: &[Goal]) -> Vec<GoalReport> {
    let mut reports = Vec::new();
    for (id, written) in function.goals.iter_enumerated() {
        let is_open = goals.iter().any(|goal| goal.id == id && !goal.is_shown());
        let status = match &written.unread {
            Some(reason) => GoalStatus::Unread(reason.clone()),
            None if is_open => GoalStatus::Open { mended_by: None },
            None => GoalStatus::Follows,
        };
        reports.push(GoalReport {
            line: written.line,
            kind: match written.kind {
                GoalKind::Postcondition => "postcondition",
                GoalKind::Assertion => "assertion",
                GoalKind::Precondition => "callee's precondition",
                GoalKind::Safety => "run-time check",
            },
            text: written.text.clone(),
            status,
        });
    }
    reports
}

/// A remark for each fact and each goal that was not read in full.
pub fn omissions(function: &Function) -> Vec<Gap> {
    let mut messages: Vec<String> = Vec::new();
    for omission in &function.logic.omissions {
        messages.push(format!(
            "{} on line {} is not used in full, because {}",
            omission.what, omission.line, omission.reason
        ));
    }
    for goal in &function.goals {
        if let Some(reason) = &goal.unread {
            messages.push(format!(
                "the goal on line {} does not guide the search in full, because {reason}",
                goal.line
            ));
        }
    }
    messages.dedup();
    let remark = |message| Gap {
        missing: Missing::Fact,
        code: "unread-annotation",
        message,
    };
    messages.into_iter().map(remark).collect()
}
