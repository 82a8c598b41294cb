//! Reads what Frama-C prints. Its exit status says nothing about goals.

use std::collections::BTreeSet;

use anyhow::{Result, bail, ensure};
use serde::{Deserialize, Serialize};

use super::table::Table;
use super::{COPY_NAME, heading};

const UNREADABLE: &str = "cannot read the output of this version of Frama-C";

/// A goal as `-wp-print` shows it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct PrintedGoal {
    /// `None` for a lemma, and for a variant under `-wp-fct`, with which WP prints no headings.
    pub function: Option<String>,
    /// Such as `Preservation of Invariant 'name'`, without places and part numbers.
    pub title: String,
    /// The file and line of the property, or else of the statement that the goal is about.
    pub place: Option<(String, usize)>,
    /// What WP calls that statement's part in the goal, such as `Loop termination`.
    pub role: Option<String>,
    /// Frama-C added the property by itself, as current releases do with `terminates`.
    pub is_implicit: bool,
    pub is_proved: bool,
}

/// The goals in `log`. `table` is the output of `-report-csv`, which has lines that `log` lacks.
pub(super) fn goals(log: &str, table: &str) -> Result<Vec<PrintedGoal>> {
    let table = Table::read(table);
    let mut goals = listed_goals(log, &table);
    ensure!(
        goals.len() >= scheduled_count(log),
        "{UNREADABLE}: it lists fewer goals than it scheduled"
    );
    if let Some(goal) = goals.iter().find(|goal| has_unread_place(goal)) {
        let title = goal.title.split(" (").next().unwrap_or_default();
        bail!("{UNREADABLE}: the goal `{title}` has its place in an unknown form");
    }
    keep_passed_smoke_tests(&mut goals);
    for goal in &mut goals {
        if goal.place.is_none() {
            goal.place = table.place_of(goal);
        }
        if goal.function.is_none() {
            goal.function = table.function_of(goal).map(str::to_owned);
        }
    }
    let failed_smoke_tests = failed_smoke_tests(log, &table);
    let is_count_exact = failed_smoke_tests.is_empty();
    goals.extend(failed_smoke_tests);

    // WP also counts as proved what it settles without a goal, such as `exits \false`.
    let unproved = goals.iter().filter(|goal| !goal.is_proved).count();
    let agrees = |(proved, all): (usize, usize)| {
        goals.len() <= all && (proved + unproved == all || !is_count_exact)
    };
    ensure!(
        totals(log).is_some_and(agrees),
        "{UNREADABLE}: its list of goals does not match its `Proved goals` line"
    );
    Ok(goals)
}

fn listed_goals(log: &str, table: &Table) -> Vec<PrintedGoal> {
    let mut goals: Vec<PrintedGoal> = Vec::new();
    let mut function = None;
    let mut lines = log.lines();
    while let Some(line) = lines.next() {
        if let Some(section) = line.strip_prefix("  Function ") {
            function = section.split(' ').next().map(str::to_owned);
        } else if line.starts_with("Goal ") || line.starts_with("Lemma ") {
            let mut text = line.trim_start_matches("Goal ").to_owned();
            while !text.ends_with(':')
                && let Some(rest) = lines.next()
            {
                text += rest;
            }
            let mut goal = heading::read(&text);
            if function.is_some() && !goal.title.starts_with("Lemma ") {
                goal.function.clone_from(&function);
            }
            goals.push(goal);
        } else if let Some(goal) = goals.last_mut() {
            if line.starts_with("Prover ") {
                goal.is_proved |= line.contains(" returns Valid");
            } else if goal.place.is_none()
                && let Some((role, line)) = statement_of_goal(line)
            {
                let file = goal.function.as_ref().and_then(|it| table.file_of(it));
                goal.place = Some((file.unwrap_or(COPY_NAME).to_owned(), line));
                goal.role = Some(role.to_owned());
            }
        }
    }
    goals
}

/// Reads a line such as `Call Effect at line 12`.
fn statement_of_goal(line: &str) -> Option<(&str, usize)> {
    let (role, number) = line.split_once(" at line ")?;
    if !matches!(role.split(' ').next()?, "Effect" | "Call" | "Loop") {
        return None;
    }
    Some((role, leading_number(number)?))
}

/// A variant is known only by its place, so without one it could pass for the user's.
fn has_unread_place(goal: &PrintedGoal) -> bool {
    goal.title.contains(COPY_NAME) || (goal.title.contains("Loop variant") && goal.place.is_none())
}

/// A smoke test passes when its goal is not proved. The others come from [`failed_smoke_tests`].
fn keep_passed_smoke_tests(goals: &mut Vec<PrintedGoal>) {
    let is_smoke_test = |goal: &PrintedGoal| goal.title.starts_with("Wp_smoke");
    goals.retain(|goal| !(is_smoke_test(goal) && goal.is_proved));
    for goal in goals {
        goal.is_proved |= is_smoke_test(goal);
    }
}

/// One for each line with a warning, since WP makes no goal for code that no path reaches.
fn failed_smoke_tests(log: &str, table: &Table) -> Vec<PrintedGoal> {
    let mut places = BTreeSet::new();
    for message in log.split("\n[wp] ") {
        if let Some((place, text)) = message.split_once(": Warning:")
            && text.trim_start().starts_with("Failed smoke-test")
            && let Some((file, line)) = place.rsplit_once(':')
            && let Some(line) = leading_number(line)
        {
            places.insert((file, line));
        }
    }
    let goal = |(file, line): (&str, usize)| PrintedGoal {
        function: table.function_near(file, line).map(str::to_owned),
        title: "Smoke test: this is never reached".to_owned(),
        place: Some((file.to_owned(), line)),
        ..PrintedGoal::default()
    };
    places.into_iter().map(goal).collect()
}

/// From the line `[wp] 8 goals scheduled`, which is missing when there is no goal.
fn scheduled_count(log: &str) -> usize {
    let messages = log.lines().filter_map(|line| line.strip_prefix("[wp] "));
    let mut announcements = messages.filter(|message| message.ends_with(" scheduled"));
    announcements
        .next_back()
        .and_then(leading_number)
        .unwrap_or(0)
}

/// The numbers of proved goals and of all goals, by WP's own count.
fn totals(log: &str) -> Option<(usize, usize)> {
    if log.contains("No goal generated") && !log.contains("Proved goals:") {
        return Some((0, 0));
    }
    let (_, rest) = log.rsplit_once("Proved goals:")?;
    let (proved, all) = rest.split_once('/')?;
    Some((leading_number(proved.trim())?, leading_number(all.trim())?))
}

pub(super) fn leading_number(text: &str) -> Option<usize> {
    text.split(|c: char| !c.is_ascii_digit())
        .next()?
        .parse()
        .ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    const LOG: &str = "\
[wp] Proved goals:    1 / 2
  Function h with behavior b
Goal Instance of 'Pre-condition (file g.h, line 1) in 'g'' in 'h' at call 'g' (file a.c, line 20)
:
Prover Z3 4.8.12 returns Timeout (1s)
Prover CVC4 1.8 returns Valid (20ms) (7746)
Goal Post-condition for 'b' 'small' in 'h' (1/2):
Prover Z3 4.8.12 returns Failed
";

    #[test]
    fn reads_verdicts_and_places() {
        let table = "src\ta.c\t7\th\tpostcondition\tUnknown\tsmall: \\result < 3\n";
        let goal = |title: &str, file: &str, line, is_proved| PrintedGoal {
            function: Some("h".to_owned()),
            title: title.to_owned(),
            place: Some((file.to_owned(), line)),
            is_proved,
            ..PrintedGoal::default()
        };
        assert_eq!(
            goals(LOG, table).unwrap(),
            [
                goal(
                    "Instance of 'Pre-condition in 'g'' in 'h' at call 'g'",
                    "a.c",
                    20,
                    true
                ),
                goal("Post-condition for 'b' 'small' in 'h'", "src/a.c", 7, false),
            ]
        );
    }

    #[test]
    fn a_goal_that_was_not_read_is_an_error() {
        assert!(goals(&LOG.replace("1 / 2", "1 / 3"), "").is_err());
        assert!(goals("", "").is_err());
    }
}
