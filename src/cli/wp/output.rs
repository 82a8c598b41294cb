//! Reads what Frama-C prints. Its exit status says nothing about goals.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

use super::COPY_NAME;
use super::table::Table;

/// A goal as `-wp-print` shows it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct PrintedGoal {
    /// `None` for a lemma, and for a variant under `-wp-fct`, with which WP prints no headings.
    pub function: Option<String>,
    /// Such as `Preservation of Invariant 'name'`, without places and part numbers.
    pub title: String,
    /// The file and line of the property, or else of the write that an `assigns` must cover.
    pub place: Option<(String, usize)>,
    pub is_proved: bool,
}

/// The goals in `log`. `table` is the output of `-report-csv`, which has lines that `log` lacks.
pub(super) fn goals(log: &str, table: &str) -> Result<Vec<PrintedGoal>> {
    let mut goals: Vec<PrintedGoal> = Vec::new();
    let mut function = None;
    let mut lines = log.lines();
    while let Some(line) = lines.next() {
        if let Some(heading) = line.strip_prefix("  Function ") {
            function = heading.split(' ').next().map(str::to_owned);
        } else if line.starts_with("Goal ") || line.starts_with("Lemma ") {
            let mut heading = line.trim_start_matches("Goal ").to_owned();
            while !heading.ends_with(':')
                && let Some(rest) = lines.next()
            {
                heading += rest;
            }
            let function = function.clone().filter(|_| line.starts_with("Goal "));
            goals.push(from_heading(&heading, function));
        } else if let Some(goal) = goals.last_mut() {
            if line.starts_with("Prover ") {
                goal.is_proved |= line.contains(" returns Valid");
            } else if let Some((_, line)) = line.split_once("Effect at line ").or_else(|| {
                line.starts_with("Call ")
                    .then(|| line.split_once(" at line "))?
            }) && goal.place.is_none()
            {
                goal.place = leading_number(line).map(|line| (COPY_NAME.to_owned(), line));
            }
        }
    }
    let table = Table::read(table);
    keep_passed_smoke_tests(&mut goals);
    for goal in goals.iter_mut().filter(|goal| goal.place.is_none()) {
        goal.place = table.place_of(goal);
    }
    for goal in goals.iter_mut().filter(|goal| goal.function.is_none()) {
        goal.function = table.function_of(goal).map(str::to_owned);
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
        "cannot read Frama-C's output: its list of goals does not match its `Proved goals` line"
    );
    Ok(goals)
}

pub(super) fn missing_prover(log: &str) -> Option<&str> {
    let line = log
        .lines()
        .find(|line| line.ends_with("not found in why3.conf"))?;
    line.split(' ').find(|word| word.starts_with('\''))
}

/// The part of `log` that says what is wrong, with places in the copy moved to the user's file.
pub(super) fn complaint(log: &str, name: &str, user_line: impl Fn(usize) -> usize) -> String {
    const MAX_LINES: usize = 12;
    let is_routine = |line: &&str| {
        ["[kernel] Parsing ", "[wp] Running ", "[rte"]
            .iter()
            .any(|start| line.starts_with(start))
    };
    let relocate = |word: &str| match word.split_once(COPY_NAME) {
        None => word.to_owned(),
        Some((_, rest)) => match rest.strip_prefix(':').and_then(leading_number) {
            Some(line) => format!("{name}:{}:", user_line(line)),
            None => name.to_owned(),
        },
    };
    let lines: Vec<&str> = log.lines().filter(|line| !is_routine(line)).collect();
    let first_error = lines
        .iter()
        .position(|line| line.to_lowercase().contains("error"));
    let shown = lines
        .iter()
        .skip(first_error.unwrap_or(0).saturating_sub(1))
        .take(MAX_LINES);
    let shown = shown.map(|line| line.split(' ').map(relocate).collect::<Vec<_>>().join(" "));
    shown.collect::<Vec<_>>().join("\n")
}

/// Reads a heading such as `Assertion 'name' (file a.c, line 3) (1/2):`. The last place counts,
/// which for a precondition is the call.
fn from_heading(heading: &str, function: Option<String>) -> PrintedGoal {
    let mut goal = PrintedGoal {
        function,
        ..PrintedGoal::default()
    };
    let mut rest = heading.trim_end_matches(':');
    if let Some((before, part)) = rest.rsplit_once(" (")
        && part.starts_with(|first: char| first.is_ascii_digit())
    {
        rest = before;
    }
    while let Some((before, place)) = rest.split_once(" (file ")
        && let Some((file, line)) = place.split_once(", line ")
        && let Some((_, after)) = line.split_once(')')
    {
        goal.title += before;
        goal.place = leading_number(line).map(|line| (file.to_owned(), line));
        rest = after;
    }
    goal.title += rest;
    if goal.function.is_none()
        && let Some((_, name)) = goal.title.rsplit_once(" in '")
    {
        goal.function = name.split('\'').next().map(str::to_owned);
    }
    goal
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
    let places = log.split("\n[wp] ").filter_map(|message| {
        let (place, text) = message.split_once(": Warning:")?;
        let (file, line) = place.rsplit_once(':')?;
        let has_failed = text.trim_start().starts_with("Failed smoke-test");
        has_failed.then_some((file, line.parse().ok()?))
    });
    let goal = |(file, line): (&str, usize)| PrintedGoal {
        function: table.function_near(file, line).map(str::to_owned),
        title: "Smoke test: this is never reached".to_owned(),
        place: Some((file.to_owned(), line)),
        is_proved: false,
    };
    BTreeSet::from_iter(places).into_iter().map(goal).collect()
}

/// The numbers of proved goals and of all goals, by WP's own count.
fn totals(log: &str) -> Option<(usize, usize)> {
    let Some((_, rest)) = log.rsplit_once("Proved goals:") else {
        return log.contains("No goal generated").then_some((0, 0));
    };
    let (proved, all) = rest.split_once('/')?;
    Some((leading_number(proved.trim())?, leading_number(all.trim())?))
}

fn leading_number(text: &str) -> Option<usize> {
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
