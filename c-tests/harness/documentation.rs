//! Runs the examples of `README.md` and `docs/`, by the convention in `docs/development.md`.

use std::fs;
use std::path::Path;

use crate::support::{Finished, Project, check_all, entries, repository};

#[test]
fn the_examples_print_what_they_show() {
    let mut pages = entries(&repository().join("docs"));
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    pages.push(repository().join("README.md"));
    check_all(&pages, |page| {
        let text =
            fs::read_to_string(page).map_err(|error| format!("{}: {error}", page.display()))?;
        let checked = check_links(page, &text).and_then(|()| run_examples(&text));
        checked.map_err(|complaint| format!("{}: {complaint}", page.display()))
    });
}

#[test]
fn a_wrong_example_is_noticed() {
    let page = "```text file=a\none\ntwo\nthree\n```\n```console\n$ cat a; false\n...\nthree\n$ echo $?\n1\n```\n";
    assert_eq!(run_examples(page), Ok(()));
    assert!(run_examples(&page.replace("...\n", "")).is_err());
    assert!(run_examples(&page.replace("\n1\n", "\n0\n")).is_err());
    assert!(check_links(&repository().join("README.md"), "[a](docs/absent.md)").is_err());
}

fn run_examples(page: &str) -> Result<(), String> {
    let project = Project::new();
    let sets = ["c-tests", "acsl-golden"].map(|name| repository().join(name));
    Finished::run(project.command("cp").arg("-R").args(sets).arg(".")).exits(0);
    let mut status = 0;
    for block in format!("\n{page}").split("\n```").skip(1).step_by(2) {
        let (info, content) = block.split_once('\n').unwrap_or((block, ""));
        if let Some((_, name)) = info.split_once(" file=") {
            project.write(name, format!("{content}\n"));
        } else if info == "console" {
            for example in format!("\n{content}").split("\n$ ").skip(1) {
                let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
                let finished = project.shell(&format!("exec 2>&1; (exit {status}); {command}"));
                status = finished.status.unwrap_or(1);
                if !matches(&lines(shown), &lines(&finished.stdout)) {
                    return Err(format!(
                        "`{command}` shows\n{shown}\nbut prints\n{}",
                        finished.stdout
                    ));
                }
            }
        }
    }
    Ok(())
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

/// A line of `...` in `shown` stands for any number of lines.
fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        [line, rest @ ..] if line.trim() == "..." => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        [line, rest @ ..] => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

fn check_links(page: &Path, text: &str) -> Result<(), String> {
    let targets = text
        .split("](")
        .skip(1)
        .flat_map(|rest| rest.split([')', '#']).next());
    let mut pages = targets.filter(|target| target.ends_with(".md") && !target.contains("://"));
    match pages.find(|target| !page.with_file_name(target).exists()) {
        Some(target) => Err(format!("the link to {target} is broken")),
        None => Ok(()),
    }
}
