//! A new user's first hour, with a binary that was installed from the package.

use std::path::{Path, PathBuf};

use crate::command::{SUM, SUM_INVARIANT};
use crate::support::{Finished, Project, repository};

const CONTRACT: &str =
    "/*@ requires n >= 0;\n    assigns \\nothing;\n    ensures \\result >= 2*n; */\n";

#[test]
fn install_annotate_verify_edit_mend_and_strip() {
    let installation = Project::new();
    let folder = install_from_package(&installation);
    let original = format!("#include <limits.h>\n{CONTRACT}{SUM}");
    let project = Project::with(&[("src/sum.c", &original), ("src/no_loop.c", "int zero;\n")]);
    let run = |script: &str| project.shell(&format!("PATH='{}':$PATH; {script}", folder.display()));
    run("command -v pilat-c").prints(folder.to_str().unwrap());
    run("git init -q && git add .").exits(0);

    run("pilat-c annotate --check src")
        .exits(1)
        .prints("src/sum.c:7: missing");
    run("pilat-c annotate --diff src | git apply").exits(0);
    assert!(project.read("src/sum.c").contains(SUM_INVARIANT));
    run("pilat-c annotate --check src").exits(0);
    run("pilat-c verify src")
        .exits(0)
        .prints("src/sum.c: sum: proved");

    run("sed -i 's/+= 3/+= 5/' src/sum.c").exits(0);
    run("pilat-c annotate --check src")
        .exits(1)
        .prints("stale annotations for a loop in sum");
    run("pilat-c annotate --in-place src").exits(0);
    assert!(project.read("src/sum.c").contains("total == 5*i"));
    run("pilat-c annotate --check src && pilat-c verify src").exits(0);

    run("pilat-c strip --in-place src").exits(0);
    assert_eq!(project.read("src/sum.c"), original.replace("+= 3", "+= 5"));
    run("sed -i 's/+= 5/+= 3/' src/sum.c && git diff --exit-code").exits(0);
}

#[test]
fn the_pre_commit_hooks_check_and_mend() {
    let manifest = std::fs::read_to_string(repository().join(".pre-commit-hooks.yaml")).unwrap();
    let entries = manifest
        .lines()
        .filter_map(|line| line.trim().strip_prefix("entry: "));
    let [mend, check] = Vec::from_iter(entries)[..] else {
        panic!("two hooks are expected");
    };
    let project = Project::with(&[("-a.c", SUM)]);
    for (entry, status) in [(check, 1), (mend, 0), (check, 0)] {
        project.shell(&format!("{entry} -- -a.c")).exits(status);
    }
}

/// Returns the folder of the binary. The build is unoptimised. From Cargo 1.91 on, it reuses the
/// dependencies that were compiled for the tests.
fn install_from_package(installation: &Project) -> PathBuf {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("installation");
    let name = concat!("pilat-c-", env!("CARGO_PKG_VERSION"));
    let cargo = |arguments: &str| {
        let mut command = installation.command(env!("CARGO"));
        command
            .args(arguments.split(' '))
            .args(["--locked", "--offline", "--target-dir"])
            .arg(&target);
        command
            .env("CARGO_INCREMENTAL", "0")
            .env("CARGO_PROFILE_DEV_DEBUG", "0");
        command.env("CARGO_PROFILE_DEV_OPT_LEVEL", "0");
        command.env("CARGO_BUILD_BUILD_DIR", target.ancestors().nth(2).unwrap());
        command
    };
    Finished::run(cargo("package --no-verify --allow-dirty").current_dir(repository())).exits(0);
    let package = target.join(format!("package/{name}.crate"));
    Finished::run(installation.command("tar").arg("xmf").arg(package)).exits(0);
    Finished::run(&mut cargo(&format!(
        "install --debug --root . --path {name}"
    )))
    .exits(0);
    std::fs::remove_dir_all(installation.path(name)).unwrap();
    installation.path("bin")
}
