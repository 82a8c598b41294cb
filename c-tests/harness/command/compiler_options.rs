//! The options of a command in `compile_commands.json`: each is honoured, harmless or warned about.

use serde_json::json;

use super::STEPPED;
use crate::support::Project;

/// `a.c` and `b.c` are compiled with `options`, in the folder `build`.
fn built_with(options: &str) -> Project {
    let source = format!("#ifndef STEP\n#define STEP 9\n#endif\n{STEPPED}");
    let entry = |file: &str| json!({ "directory": "build", "file": file, "command": format!("cc {options} -c {file}") });
    Project::with(&[
        ("a.c", &source),
        ("b.c", &source),
        (
            "compile_commands.json",
            &json!([entry("../a.c"), entry("../b.c")]).to_string(),
        ),
        ("build/step.h", "#define STEP 7\n"),
        ("build/my headers/other.h", "#define STEP 7\n"),
        ("build/flags.rsp", "-O2\n\"-DSTEP=(3 + 4)\"\n"),
        ("build/outer.rsp", "-DSTEP=1 -USTEP @flags.rsp"),
        ("build/endless.rsp", "@endless.rsp @endless.rsp"),
    ])
}

#[test]
fn each_way_to_define_a_macro_is_honoured() {
    for options in [
        "@flags.rsp",
        "@outer.rsp",
        "--include=step.h",
        "--include step.h",
        "--imacros=step.h",
        "--include-directory='my headers' -include other.h",
        "--define-macro=STEP=7",
        "--define-macro STEP=7",
        "-DSTEP=1 --undefine-macro=STEP -DSTEP=7",
        "-Xclang -include -Xclang step.h",
        "-Xclang -DSTEP=7",
        "-Xpreprocessor -DSTEP=7",
        "-Xpreprocessor -D -Xpreprocessor STEP=7",
        "-Xpreprocessor -include -Xpreprocessor step.h",
        "-Wp,-DSTEP=7 -USTEP",
    ] {
        let finished = built_with(options).pilat("annotate a.c -p .");
        let finished = finished.exits(0).prints("total == 7*i");
        assert!(!finished.stderr.contains("warning"), "{finished}");
    }
}

#[test]
fn a_dropped_option_that_matters_gets_one_warning() {
    for (options, named) in [
        ("-funsigned-char", "`-funsigned-char` is ignored"),
        ("-m32", "choose a --machdep that agrees"),
        ("-fshort-enums", "`-fshort-enums` is ignored"),
        ("-fpack-struct=2", "`-fpack-struct=2` is ignored"),
        ("-fwrapv", "`-fwrapv` is ignored"),
        ("-mcpu=cortex-m4", "`-mcpu=cortex-m4` is ignored"),
        ("-target avr", "`-target avr` is ignored"),
        ("--target=avr", "`--target=avr` is ignored"),
        ("-x c++", "`-x c++` is ignored"),
        ("-trigraphs", "`-trigraphs` is ignored"),
        ("-iwithprefix inc", "`-iwithprefix inc` is ignored"),
        (
            "-Xclang -include-pch -Xclang a.pch",
            "`-include-pch a.pch` is ignored",
        ),
        ("--never-seen", "`--never-seen` is ignored"),
        ("@absent.rsp", "`@absent.rsp` are ignored"),
        ("@.", "it is not a regular file"),
        ("@endless.rsp", "more than 64 response files"),
    ] {
        let finished = built_with(options).pilat("report -p .");
        let finished = finished.exits(0).prints("total == 9*i").says(named);
        assert_eq!(finished.stderr.matches("warning").count(), 1, "{finished}");
    }
    let finished = built_with("-m32 -fsigned-char").pilat("report -p . --machdep gcc_x86_32");
    assert!(!finished.exits(0).stderr.contains("warning"));
}

#[test]
fn an_unknown_standard_gives_way_to_the_nearest_known_one() {
    let old_compiler = "#!/bin/sh\ncase \"$*\" in *-std=gnu2[3y]*) echo 'error: no'; exit 1; esac\n\
                        PATH=${PATH#*:} exec gcc \"$@\"\n";
    let project = built_with("-std=gnu23 '-DSTEP=(__STDC_VERSION__ > 201710) + 6'");
    project.write_program("bin/gcc", old_compiler);
    project
        .shell("PATH=$PWD/bin:$PATH pilat-c annotate -p . a.c")
        .exits(0)
        .prints("total == 7*i")
        .says("does not know `-std=gnu23`, so it gets `-std=gnu2x` instead");
    built_with("-std=gnu23").pilat("verify -p . a.c").exits(0);
    built_with("-std=c77")
        .pilat("annotate -p . a.c")
        .exits(0)
        .says("does not know `-std=c77`, so it uses its default dialect");
}
