//! Many files in one call: folders, standard input, threads and progress.

use super::{DIVIDE, SUM, SUM_INVARIANT, sum_project};
use crate::support::Project;

#[test]
fn a_folder_is_searched_as_git_sees_it() {
    let project = Project::with(&[
        (".gitignore", "build/\n*.gen.c\n"),
        ("src/b.c", SUM),
        ("src/a/deep.c", SUM),
        ("src/header.h", SUM),
        ("src/table.gen.c", SUM),
        ("build/copy.c", SUM),
        (".hidden/c.c", SUM),
        ("vendor/lib.c", SUM),
    ]);
    let files = |arguments: &str| {
        let listing = project
            .pilat(&format!("annotate --check {arguments}"))
            .exits(1)
            .stdout;
        Vec::from_iter(listing.lines().flat_map(|line| line.split(':').next())).join(" ")
    };
    assert_eq!(files("."), "src/a/deep.c src/b.c vendor/lib.c");
    assert_eq!(files(". --exclude vendor --exclude /src/a"), "src/b.c");
    assert_eq!(files("src/b.c src ./src/b.c"), "src/b.c src/a/deep.c");
    assert_eq!(
        files("build/copy.c src/header.h --exclude '*'"),
        "build/copy.c src/header.h"
    );
}

#[test]
fn a_folder_needs_a_destination_and_a_run_needs_an_input() {
    let project = sum_project();
    project
        .pilat("annotate .")
        .exits(2)
        .says("need --in-place, --diff or --check");
    project.pilat("annotate --check").exits(2).says("no input");
    Project::new()
        .pilat("annotate --check .")
        .exits(0)
        .says("no C files were found");
}

#[test]
fn a_dash_is_standard_input() {
    let project = sum_project();
    project
        .shell("pilat-c annotate - <sum.c")
        .exits(0)
        .prints(SUM_INVARIANT);
    project
        .shell("pilat-c annotate --check - <sum.c")
        .exits(1)
        .prints("<stdin>:3: missing");
    project
        .shell("pilat-c annotate --in-place - <sum.c")
        .exits(2)
        .says("standard input");
}

#[test]
fn one_bad_file_does_not_stop_the_others() {
    let broken = format!("#include \"absent.h\"\n{SUM}");
    let project = Project::with(&[("a.c", SUM), ("b.c", &broken), ("c.c", SUM)]);
    project
        .pilat("annotate --in-place .")
        .exits(2)
        .says("error: b.c:1")
        .says("2 of 3 files changed");
    assert!(project.read("a.c").contains(SUM_INVARIANT));
    assert_eq!(project.read("b.c"), broken);
    assert!(project.read("c.c").contains(SUM_INVARIANT));
}

#[test]
fn output_is_the_same_for_any_number_of_threads() {
    let project = Project::new();
    for file in 0..12 {
        let function = |n| {
            DIVIDE
                .replace("divide", &format!("f{n}"))
                .replace("q++", &format!("q += {n}"))
        };
        project.write(
            format!("{file}.c"),
            String::from_iter((1..14 - file).map(function)),
        );
    }
    project.write("5.c", "#error stop\n");
    let run = |jobs| {
        project
            .shell(&format!("pilat-c annotate --diff . --jobs {jobs} 2>&1"))
            .exits(2)
    };
    let sequential = run(1).prints("+++ b/9.c").stdout;
    for jobs in [2, 5] {
        run(jobs).prints_exactly(&sequential);
    }
}

#[test]
fn a_long_run_shows_progress_on_a_terminal_only() {
    let project = Project::with(&[
        ("a.c", SUM),
        ("b.c", SUM),
        ("slow.sh", "sleep 0.5; exec gcc \"$@\""),
    ]);
    let command = "pilat-c report a.c b.c --jobs 1 --cpp 'sh slow.sh'";
    project
        .shell(&format!(
            "script -qec \"stty cols 80 rows 24; {command}\" /dev/null"
        ))
        .exits(0)
        .prints("1/2 files");
    project
        .shell(&format!("{command} 2>&1"))
        .exits(0)
        .does_not_print("1/2 files");
}
