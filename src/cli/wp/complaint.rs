//! Reads why Frama-C failed.

use super::COPY_NAME;
use super::output::leading_number;

const MAX_LINES: usize = 12;

/// Words that tell an error from the warnings around it.
const SIGNS_OF_ERROR: [&str; 7] = [
    "Error",
    "Failure",
    "error:",
    "error]",
    "failure",
    "Unexpected error",
    "unimplemented feature",
];

/// Messages that only follow from an earlier one.
const CONSEQUENCES: [&str; 3] = ["Deferred error", "failed to run:", "treated as fatal error"];

pub(super) fn missing_prover(log: &str) -> Option<&str> {
    for line in log.lines() {
        if let Some((_, name)) = line.split_once("Unknown prover ") {
            return Some(name.trim_matches(['\'', '"', ' ']));
        }
        if line.ends_with("not found in why3.conf") {
            return line.split('\'').nth(1);
        }
    }
    None
}

/// Whether Frama-C refused an option because the program has no function of that name.
pub(super) fn lacks_function(log: &str, name: &str) -> bool {
    log.contains("no function") && log.contains(&format!(" '{name}')"))
}

/// Whether Frama-C accepted the file and the options, and failed only while WP was at work.
pub(super) fn comes_from_wp(log: &str) -> bool {
    log.contains("[wp] Running WP plugin") && !log.contains("Frama-C aborted: invalid user input")
}

/// The part of `log` that says what is wrong, with places in the copy moved to the user's file.
pub(super) fn describe(log: &str, name: &str, user_line: impl Fn(usize) -> usize) -> String {
    let has_any = |message: &str, words: &[&str]| words.iter().any(|it| message.contains(it));
    let mut errors = messages(log);
    errors.retain(|message| has_any(message, &SIGNS_OF_ERROR));
    if errors.iter().any(|it| !has_any(it, &CONSEQUENCES)) {
        errors.retain(|message| !has_any(message, &CONSEQUENCES));
    }
    let mut lines: Vec<&str> = errors.iter().flat_map(|it| it.lines()).collect();
    if lines.is_empty() {
        lines.extend(log.lines().rev().take(MAX_LINES));
        lines.reverse();
    }
    lines.truncate(MAX_LINES);
    let relocated = lines.iter().map(|line| relocate(line, name, &user_line));
    Vec::from_iter(relocated).join("\n")
}

/// A message goes on over the indented lines after its first.
fn messages(log: &str) -> Vec<String> {
    let mut messages: Vec<String> = Vec::new();
    for line in log.split_inclusive('\n') {
        match messages.last_mut() {
            Some(message) if line.starts_with(' ') => *message += line,
            _ => messages.push(line.to_owned()),
        }
    }
    messages
}

fn relocate(line: &str, name: &str, user_line: &impl Fn(usize) -> usize) -> String {
    let (mut relocated, mut rest) = (String::new(), line.trim_end());
    while let Some((before, after)) = rest.split_once(COPY_NAME) {
        relocated += before.trim_end_matches(|c| !" \"'(".contains(c));
        relocated += name;
        rest = after;
        for separator in [":", ", line ", "\", line ", "\", lines "] {
            if let Some(numbers) = after.strip_prefix(separator)
                && let Some(line) = leading_number(numbers)
            {
                relocated += &format!("{}{}", separator.replace("lines", "line"), user_line(line));
                rest = numbers.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-');
            }
        }
    }
    relocated + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_errors_are_shown_and_in_the_users_lines() {
        let log = "\
[kernel] Parsing /tmp/x/pilat-c-annotated.c (with preprocessing)
[wp:pedantic-assigns] /tmp/x/pilat-c-annotated.c:5: Warning: no 'assigns' for 'gz_error'
[wp] /tmp/x/pilat-c-annotated.c:9: User Error:
  see (\"/tmp/x/pilat-c-annotated.c\", lines 12-14)
[wp] User Error: Deferred error message was emitted during execution.
";
        assert_eq!(
            describe(log, "a.c", |line| line - 2),
            "[wp] a.c:7: User Error:\n  see (\"a.c\", line 10)"
        );
    }
}
