//! `--diff`, `--check`, `--in-place`, `-o` and `strip`.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use super::{DIVIDE, SUM, SUM_INVARIANT, annotated, sum_project};
use crate::support::{BINARY, Finished, Project, entries};

#[test]
fn git_applies_the_diff_whatever_the_bytes_and_the_name() {
    let latin_1 = [b"/* caf\xe9 */\n", SUM.as_bytes()].concat();
    let cases: [(&str, Vec<u8>); 9] = [
        ("two hunks.c", format!("{SUM}\n\n\n\n\n\n{DIVIDE}").into()),
        ("crlf.c", SUM.replace('\n', "\r\n").into()),
        (
            "no-final-newline.c",
            SUM.replace("\n  return total;\n}\n", " return total; }")
                .into(),
        ),
        ("one-line.c", SUM.replace('\n', " ").into()),
        ("lone-cr.c", SUM.replace("{\n", "{ /* \r */\n").into()),
        ("bom.c", format!("\u{feff}{SUM}").into()),
        ("latin-1.c", latin_1),
        ("deep/caf\u{e9} \"quoted\".c", SUM.into()),
        ("tab\tand\nnewline.c", SUM.into()),
    ];
    let project = Project::new();
    project.shell("git init -q").exits(0);
    let mut expected = Vec::new();
    for (name, content) in &cases {
        project.write(name, content);
        let finished = Finished::run(project.command(BINARY).args(["annotate", name]));
        expected.push(finished.prints(SUM_INVARIANT).stdout_bytes);
    }

    project
        .shell("pilat-c annotate --diff . >added.patch")
        .exits(1);
    project.shell("git apply added.patch").exits(0);
    for ((name, _), expected) in cases.iter().zip(expected) {
        assert_eq!(project.read_bytes(name), expected, "{name}");
    }
    project
        .pilat("annotate --diff .")
        .exits(0)
        .prints_exactly("");

    project
        .shell("pilat-c strip --diff . >removed.patch")
        .exits(1);
    project.shell("git apply removed.patch").exits(0);
    for (name, content) in &cases {
        assert_eq!(&project.read_bytes(name), content, "{name}");
    }
}

#[test]
fn the_diff_names_the_real_file_from_the_current_folder() {
    let project = sum_project();
    symlink("sum.c", project.path("link.c")).unwrap();
    for path in ["./sum.c", "link.c", "$PWD/sum.c"] {
        let finished = project.shell(&format!("pilat-c annotate --diff {path}"));
        finished.exits(1).prints("--- a/sum.c\n+++ b/sum.c\n@@ ");
    }
}

#[test]
fn colour_is_for_terminals_only() {
    const GREEN: &str = "\x1b[32m+";
    let project = sum_project();
    let on_terminal = |setting: &str| {
        project
            .shell(&format!(
                "{setting} script -qec 'pilat-c annotate --diff sum.c' /dev/null"
            ))
            .exits(1)
    };
    on_terminal("").prints(GREEN);
    on_terminal("NO_COLOR=1")
        .does_not_print("\x1b")
        .prints(SUM_INVARIANT);
    project
        .pilat("annotate --diff sum.c")
        .does_not_print("\x1b")
        .prints(SUM_INVARIANT);
    project
        .pilat("annotate --diff --color always sum.c")
        .prints(GREEN);
}

#[test]
fn check_names_missing_and_stale_loops_and_writes_nothing() {
    let stale = annotated(SUM, "--comment-style line")
        .stdout
        .replace("+= 3", "+= 4");
    let source = format!("{stale}{DIVIDE}");
    let project = Project::with(&[("a.c", &source)]);
    project
        .pilat("annotate --check a.c")
        .exits(1)
        .says("1 of 1 file would change")
        .prints_exactly(
            "a.c:4: stale annotations for a loop in sum\n\
         a.c:10: missing annotations for a loop in divide\n",
        );
    assert_eq!(project.read("a.c"), source);
    project
        .pilat("annotate --in-place a.c")
        .exits(0)
        .prints_exactly("");
    project
        .pilat("annotate --check a.c")
        .exits(0)
        .prints_exactly("");
    project.pilat("annotate --check a.c absent.c").exits(2);
}

#[test]
fn in_place_keeps_permissions_and_links() {
    let project = Project::with(&[("real/sum.c", SUM)]);
    fs::set_permissions(project.path("real/sum.c"), Permissions::from_mode(0o751)).unwrap();
    symlink("real/sum.c", project.path("link.c")).unwrap();
    project
        .pilat("annotate --in-place link.c")
        .exits(0)
        .says("1 of 1 file changed");
    assert!(project.path("link.c").is_symlink());
    assert!(project.read("real/sum.c").contains(SUM_INVARIANT));
    assert_eq!(entries(&project.path("real")).len(), 1);

    let written = project.path("real/sum.c").metadata().unwrap();
    assert_eq!(written.mode() & 0o777, 0o751);
    project
        .pilat("annotate --in-place link.c")
        .exits(0)
        .says("0 of 1 file changed");
    let again = project.path("real/sum.c").metadata().unwrap();
    assert_eq!(again.ino(), written.ino(), "an unchanged file was written");
}

#[test]
fn output_goes_to_the_named_file() {
    let project = sum_project();
    project
        .shell("umask 027; pilat-c annotate sum.c -o out.c")
        .exits(0)
        .prints_exactly("");
    assert_eq!(project.read("out.c"), annotated(SUM, "").stdout);
    assert_eq!(
        project.path("out.c").metadata().unwrap().mode() & 0o777,
        0o640
    );
    project
        .pilat("annotate sum.c -o -")
        .exits(0)
        .prints(SUM_INVARIANT);
    project
        .pilat("annotate sum.c -o /dev/stdout")
        .exits(0)
        .prints(SUM_INVARIANT);
    project
        .pilat("annotate sum.c out.c -o both.c")
        .exits(2)
        .says("need --in-place, --diff or --check");
}

#[test]
fn strip_takes_the_same_output_options() {
    let project = Project::with(&[("a.c", &annotated(DIVIDE, "").prints("ghost").stdout)]);
    project.pilat("strip a.c").exits(0).prints_exactly(DIVIDE);
    project
        .shell("pilat-c strip - <a.c")
        .exits(0)
        .prints_exactly(DIVIDE);
    project.pilat("strip a.c -o b.c").exits(0);
    assert_eq!(project.read("b.c"), DIVIDE);
    project
        .pilat("strip --check .")
        .exits(1)
        .prints_exactly("a.c: the file has generated annotations\n");
    project
        .pilat("strip --in-place .")
        .exits(0)
        .says("1 of 2 files changed");
    assert_eq!(project.read("a.c"), DIVIDE);
    project.pilat("strip --check .").exits(0);
}
