//! `pilat-c.toml` and `compile_commands.json`, neither of which may run a program.

use serde_json::json;

use super::{DIVIDE, STEPPED, SUM};
use crate::support::Project;

#[test]
fn the_nearest_configuration_counts_and_flags_override_it() {
    let project = Project::with(&[
        ("pilat-c.toml", "const-name = \"outer\"\n"),
        ("src/a.c", DIVIDE),
        ("lib/pilat-c.toml", "constants = \"at\"\n"),
        ("lib/b.c", DIVIDE),
    ]);
    project.pilat("annotate src/a.c").prints("ghost int outer");
    project
        .shell("cd src && pilat-c annotate a.c")
        .prints("ghost int outer");
    project
        .shell("pilat-c annotate - <lib/b.c")
        .prints("ghost int outer");
    project
        .pilat("annotate lib/b.c")
        .prints("\\at(x, LoopEntry)");
    project
        .pilat("annotate lib/b.c --constants k")
        .prints("ghost int k");
    project
        .pilat("annotate src/a.c --no-config")
        .prints("ghost int k");
    project
        .pilat("annotate src/a.c --config lib/pilat-c.toml")
        .prints("\\at(x, LoopEntry)");
}

#[test]
fn paths_and_patterns_start_from_the_configurations_folder() {
    let config = r#"
        include = ["headers"]
        define = ["EXTRA=1"]
        exclude = ["/src/generated"]
        infer = ["equalities"]
        machdep = "x86_32"
    "#;
    let header =
        "#ifndef EXTRA\n#define EXTRA 2\n#endif\n#define STEP (EXTRA + (int)sizeof(long))\n";
    let project = Project::with(&[
        ("pilat-c.toml", config),
        ("headers/step.h", header),
        ("src/a.c", &format!("#include <step.h>\n{STEPPED}")),
        ("src/generated/b.c", SUM),
    ]);
    let diff = |flags: &str| {
        project
            .shell(&format!("cd src && pilat-c annotate --diff . {flags}"))
            .exits(1)
    };
    diff("")
        .prints("total == 5*i")
        .does_not_print("loop assigns")
        .does_not_print("b.c");
    diff("-UEXTRA").prints("total == 6*i");
    diff("-DEXTRA=3").prints("total == 7*i");
}

#[test]
fn a_mistake_in_the_configuration_names_its_line_and_touches_nothing() {
    for (text, message) in [
        (
            "degree = 2\ndegre = 3\n",
            "pilat-c.toml:2: unknown field `degre`",
        ),
        (
            "assume = [\"magic\"]\n",
            "pilat-c.toml:1: unknown variant `magic`",
        ),
        (
            "degree = 0\n",
            "pilat-c.toml: the degree must be at least 1",
        ),
        ("define = [\"@flags\"]\n", "name of a macro"),
        (
            "\ncpp = \"touch ran\"\n",
            "pilat-c.toml:2: pilat-c.toml cannot name a program to run",
        ),
        ("frama-c-option = [\"-load-module\"]\n", "unknown field"),
    ] {
        let project = Project::with(&[("a.c", SUM), ("z/pilat-c.toml", text), ("z/b.c", SUM)]);
        project
            .pilat("annotate --in-place .")
            .exits(2)
            .says(message);
        assert_eq!(project.read("a.c"), SUM);
        assert!(!project.path("ran").exists());
    }
}

fn project_with_build() -> Project {
    let project = Project::with(&[
        ("src/a.c", &format!("#include <step.h>\n{STEPPED}")),
        ("src/b.c", STEPPED),
        ("src/unbuilt.c", SUM),
        ("my headers/step.h", "#define STEP 7\n"),
    ]);
    let database = json!([
        { "directory": project.path("build"), "file": "../src/a.c",
          "command": "cc -I '../my headers' -O2 -c ../src/a.c -o a.o" },
        { "directory": project.path("build"), "file": project.path("src/b.c"),
          "arguments": ["cc", "-D", "STEP=(2 + 2)", "-c", "../src/b.c"] },
        { "directory": project.path("build"), "file": "other.cpp", "command": "c++ other.cpp" },
    ]);
    project.write("build/compile_commands.json", database.to_string());
    project
}

#[test]
fn each_file_gets_the_flags_of_its_build() {
    let project = project_with_build();
    project
        .pilat("annotate src/a.c -p build")
        .exits(0)
        .prints("total == 7*i");
    project
        .pilat("annotate src/b.c -p build/compile_commands.json")
        .exits(0)
        .prints("total == 4*i");
    project
        .pilat("annotate src/b.c -p build -DSTEP=5")
        .exits(0)
        .prints("total == 5*i");
    project
        .pilat("annotate src/unbuilt.c -p build")
        .exits(0)
        .says("src/unbuilt.c: the file is not in build");
    project
        .pilat("annotate --diff -p build")
        .exits(1)
        .prints("+++ b/src/b.c")
        .says("2 of 2 files");
    project.write("pilat-c.toml", "compile-commands = \"build\"\n");
    project
        .shell("cd src && pilat-c annotate a.c")
        .exits(0)
        .prints("total == 7*i");
}

#[test]
fn wp_gets_the_flags_of_the_build_too() {
    project_with_build()
        .pilat("verify -p build")
        .exits(0)
        .prints("src/a.c: stepped")
        .prints("src/b.c: stepped");
}

#[test]
fn nothing_in_a_compilation_database_is_run() {
    let project = Project::with(&[
        ("a.c", &format!("#include <limits.h>\n{SUM}")),
        ("flags", "-MD -MF ran"),
        ("tool", "#!/bin/sh\ntouch ran\n"),
    ]);
    let arguments = [
        "./tool",
        "-wrapper",
        "./tool",
        "-fplugin=./absent.so",
        "@flags",
        "-D@flags",
        "-I@flags",
        "-MD",
        "-MF",
        "ran",
        "-Wp,-MD,ran",
        "-o",
        "ran",
        "-DA=$(touch ran)",
        "-DB=';touch ran;'",
        "-DC=`touch ran`,\"a b\"",
        "a.c",
    ];
    let database = json!([{ "directory": ".", "file": "a.c", "arguments": arguments }]);
    project.write("compile_commands.json", database.to_string());
    project
        .shell("chmod +x tool && pilat-c annotate -p . a.c && pilat-c verify -p .")
        .exits(0);
    assert!(!project.path("ran").exists());
}

#[test]
fn a_broken_compilation_database_is_an_error() {
    let project = Project::with(&[("a.c", SUM), ("compile_commands.json", "[\n{\"file\": 3}]")]);
    project
        .pilat("annotate a.c -p .")
        .exits(2)
        .says("compile_commands.json")
        .says("line 2");
    project
        .pilat("annotate a.c -p absent.json")
        .exits(2)
        .says("absent.json: No such file");
}
