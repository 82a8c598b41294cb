//! Bad input and failing devices: one clear message, and never a damaged source file.

use std::fs::{self, Permissions};
use std::io::{BufRead, BufReader};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use super::{SUM, SUM_INVARIANT, annotated, sum_project};
use crate::support::{BINARY, Finished, Project, entries};

#[test]
fn a_file_that_cannot_be_analysed_gets_one_message_and_stays() {
    let with_header = format!("#include \"absent.h\"\n{SUM}");
    for (content, options, message) in [
        (with_header.as_str(), "", "absent.h"),
        (
            SUM,
            "--cpp no-such-preprocessor",
            "cannot run the preprocessor `no-such-preprocessor`",
        ),
        ("\x7fELF\0\0\0", "", "a.c"),
        ("Dear reader, for a while this was prose.\n", "", "a.c"),
    ] {
        let project = Project::with(&[("a.c", content), ("out.c", "before")]);
        for destination in ["--in-place", "-o out.c", ""] {
            let finished = project.pilat(&format!("annotate a.c {destination} {options}"));
            let finished = finished
                .exits(2)
                .says("error: a.c")
                .says(message)
                .prints_exactly("");
            assert_eq!(finished.stderr.lines().count(), 1, "{finished}");
            assert_eq!(
                [project.read("a.c"), project.read("out.c")],
                [content, "before"]
            );
        }
    }
}

#[test]
fn a_missing_or_endless_file_is_an_error() {
    for command in ["annotate", "strip", "explain", "check", "report", "verify"] {
        let finished = Project::new().pilat(&format!("{command} absent.c"));
        finished
            .exits(2)
            .says("error: absent.c: cannot read the file: No such file");
    }
    Project::new()
        .pilat("annotate /dev/zero")
        .exits(2)
        .says("larger than the limit");
}

#[test]
fn a_file_name_never_becomes_a_compiler_option() {
    let source = format!("#include <limits.h>\n#include \"local.h\"\n{SUM}");
    let project = Project::with(&[
        ("flags.c", "--no-such-option"),
        ("dir/a.c", "--no-such-option"),
    ]);
    for name in ["-oleak.c", "@flags.c", "-dir/a.c", "@dir/a.c"] {
        project.write(name, &source);
        project.write(project.path(name).with_file_name("local.h"), "");

        project
            .pilat(&format!("annotate -- {name}"))
            .exits(0)
            .prints(SUM_INVARIANT);
    }
    project
        .pilat("verify ./-oleak.c @flags.c @dir/a.c")
        .exits(0);
    assert!(!project.path("leak.c").exists());
}

#[test]
fn a_read_only_file_is_refused() {
    let project = sum_project();
    fs::set_permissions(project.path("sum.c"), Permissions::from_mode(0o444)).unwrap();
    project
        .pilat("annotate --in-place sum.c")
        .exits(2)
        .says("sum.c: cannot write the file: it is read-only");
    assert_eq!(project.read("sum.c"), SUM);
    project
        .pilat("annotate sum.c -o absent/out.c")
        .exits(2)
        .says("absent/out.c: cannot write");
}

/// A limit on the size of files fails a write half-way, as a full disk does.
#[test]
fn a_full_disk_leaves_the_file_whole() {
    let source = format!("{SUM}/* {} */\n", "-".repeat(20_000));
    let project = Project::with(&[("a.c", &source)]);
    for destination in ["--in-place", "-o a.c"] {
        let finished = project.shell(&format!("ulimit -f 8; pilat-c annotate a.c {destination}"));
        finished
            .exits(2)
            .says("a.c: cannot write the file: File too large");
        assert_eq!(project.read("a.c"), source);
        assert_eq!(entries(&project.path("")).len(), 1);
    }
    project
        .pilat("annotate a.c -o /dev/full")
        .exits(2)
        .says("No space left");
    project
        .shell("pilat-c annotate a.c >/dev/full")
        .exits(2)
        .says("standard output: No space left");
    project
        .shell("pilat-c annotate a.c 2>/dev/full")
        .exits(0)
        .prints(SUM_INVARIANT);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let project = sum_project();
    for arguments in [
        "annotate sum.c",
        "annotate --diff .",
        "report --format json .",
        "man",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        // A child of another test may hold the reading end for a moment, between fork and exec.
        while std::io::Write::write(&mut &writer, b" ").is_ok() {}
        let mut command = project.command(BINARY);
        let finished = Finished::run(command.args(arguments.split(' ')).stdout(writer)).exits(2);
        assert_eq!(finished.stderr, "");
    }
}

#[test]
fn an_edit_made_during_the_run_is_not_overwritten() {
    let project = sum_project();
    project.write("editor.sh", "echo '/* edited */' >>sum.c; exec gcc \"$@\"");
    project
        .pilat("annotate --in-place sum.c --cpp 'sh editor.sh'")
        .exits(2)
        .says("changed while");
    assert_eq!(project.read("sum.c"), format!("{SUM}/* edited */\n"));
}

/// Each file gives a warning, so the signal arrives in the thick of the writing.
#[test]
fn an_interrupt_leaves_each_file_old_or_new() {
    const FILES: usize = 600;
    let before = format!("{SUM}void broken(void) {{ for (;;) @; }}\n");
    let after = annotated(&before, "")
        .prints(SUM_INVARIANT)
        .says("warning")
        .stdout;
    for (signal, name) in [(2, "INT"), (15, "TERM"), (9, "KILL")] {
        let project = Project::new();
        // Long names fill the pipe of warnings, so the run cannot end before the signal.
        let names = Vec::from_iter((0..FILES).map(|number| format!("{number:0200}.c")));
        for name in &names {
            project.write(name, &before);
        }
        let mut command = project.command(BINARY);
        let mut child = command
            .args(["annotate", "-i", "."])
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut warnings = BufReader::new(child.stderr.take().unwrap());
        warnings.read_line(&mut String::new()).unwrap();
        project
            .shell(&format!("kill -{name} {}", child.id()))
            .exits(0);
        assert_eq!(child.wait().unwrap().signal(), Some(signal));

        assert_eq!(project.read(&names[0]), after);
        assert!(
            names
                .iter()
                .all(|name| [&before, &after].contains(&&project.read(name)))
        );
        let has_no_litter = || entries(&project.path("")).len() == FILES;
        assert!(name == "KILL" || has_no_litter());

        project.pilat("annotate -i .").exits(0);
        assert!(names.iter().all(|name| project.read(name) == after));
        assert!(has_no_litter());
    }
}

/// One file does not parse, and one is too large for the disk.
#[test]
fn a_rerun_completes_a_project_after_errors() {
    let large = format!("{SUM}/* {} */\n", "-".repeat(20_000));
    let broken = format!("#include \"later.h\"\n{SUM}");
    let project = Project::with(&[
        ("a.c", SUM),
        ("b.c", &large),
        ("c.c", &broken),
        ("d.c", SUM),
    ]);
    project
        .shell("ulimit -f 8; pilat-c annotate -i .")
        .exits(2)
        .says("b.c: cannot write the file")
        .says("2 of 4 files changed");
    assert_eq!([project.read("b.c"), project.read("c.c")], [large, broken]);

    project.write("later.h", "");
    project
        .pilat("annotate -i .")
        .exits(0)
        .says("2 of 4 files changed");
    project.pilat("annotate --check .").exits(0);
    assert_eq!(entries(&project.path("")).len(), 5);
}

#[test]
fn a_rerun_removes_only_the_temporary_files_of_runs_that_are_over() {
    let project = sum_project();
    let of_live_run = format!(".pilat-c-{}-abcdef.tmp", std::process::id());
    let of_dead_run = ".pilat-c-99999999-abcdef.tmp";
    for name in [&of_live_run, of_dead_run, ".pilat-c-notes.tmp"] {
        project.write(name, "");
    }
    project.pilat("annotate -i .").exits(0);
    assert!(!project.path(of_dead_run).exists());
    assert_eq!(entries(&project.path("")).len(), 3);
}
