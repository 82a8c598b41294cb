//! `--machdep`: the models that Frama-C ships, and YAML descriptions.

use super::{STEPPED, annotated};
use crate::support::{Project, check_all, frama_c};

/// A 24-bit machine with an unsigned `char` and no padding.
const DESCRIPTION: &str = "\
machdep_name: board
compiler: gcc
cpp_arch_flags: [-target, board, -mcpu=b1]
char_is_unsigned: true
size_t: unsigned long
ptrdiff_t: long
sizeof_short: 2
sizeof_int: 3
sizeof_long: 4
sizeof_longlong: 8
sizeof_ptr: 4
sizeof_float: 4
sizeof_double: 4
alignof_short: 1
alignof_int: 1
alignof_long: 1
alignof_longlong: 1
alignof_ptr: 1
alignof_float: 1
alignof_double: 1
custom_defs:
  BOARD_REVISION: '7'
";

/// Expressions whose values a model decides, with what they need.
const PRELUDE: &str = "\
#include <limits.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct mixed { char c; double d; short s; long long l; float f; void *p; int i; };
char *p, *q;
";
const PROBES: [&str; 10] = [
    "sizeof(int)",
    "sizeof(long)",
    "sizeof(intptr_t)",
    "sizeof(double)",
    "sizeof(struct mixed)",
    "sizeof(p - q)",
    "sizeof(sizeof(int))",
    "(char) 200",
    "'\\377'",
    "INT_MAX / 1000",
];

/// A function for each probe, whose invariant shows the probe's value.
fn probing_program() -> String {
    let mut source = PRELUDE.to_owned();
    for (number, probe) in PROBES.iter().enumerate() {
        let function = STEPPED.replace("stepped", &format!("probe{number}"));
        source += &function.replace("STEP", &format!("(int) ({probe}) + 100"));
    }
    source
}

fn probed_values(annotated: &str) -> Vec<i64> {
    let factors = annotated.split("total == ").skip(1);
    let factors = factors.map(|rest| rest.split_once('*').unwrap().0.parse::<i64>().unwrap());
    factors.map(|factor| factor - 100).collect()
}

#[test]
fn wp_agrees_on_each_model_that_the_installed_frama_c_has() {
    let models = [
        "x86_16",
        "x86_32",
        "x86_64",
        "gcc_x86_16",
        "gcc_x86_32",
        "gcc_x86_64",
        "ppc_32",
        "msvc_x86_64",
    ];
    check_all(&models, |model| {
        let project = Project::with(&[("a.c", &probing_program())]);
        let command = format!("annotate --infer equalities --machdep {model} a.c -o b.c");
        project.pilat(&command).exits(0);
        let values = probed_values(&project.read("b.c"));
        assert_eq!(values.len(), PROBES.len(), "{model}");
        frama_c::proves(&project.path("b.c"), &[format!("-machdep={model}")])
    });
}

/// The expected values follow from the descriptions that Frama-C ships.
#[test]
fn newer_models_have_their_own_sizes() {
    let avr = [2, 4, 2, 4, 24, 2, 2, -56, -1, 32];
    let arm = [4, 8, 8, 8, 56, 8, 8, -56, -1, 2_147_483];
    for (model, expected) in [("avr_8", avr), ("avr_16", avr), ("macos_arm", arm)] {
        let finished = annotated(&probing_program(), &format!("--machdep {model}"));
        assert_eq!(probed_values(&finished.stdout), expected, "{model}");
    }
}

#[test]
fn a_yaml_description_decides_types_and_macros() {
    let revision = STEPPED.replace("STEP", "BOARD_REVISION + 100");
    let source = format!(
        "{}#ifndef __x86_64__\n{revision}#endif\n",
        probing_program()
    );
    let project = Project::with(&[
        ("src/a.c", &source),
        ("src/board.yaml", DESCRIPTION),
        ("src/pilat-c.toml", "machdep = 'board.yaml'"),
    ]);
    for options in ["", "--no-config --machdep src/board.yaml"] {
        let finished = project.pilat(&format!("annotate src/a.c {options}"));
        let values = probed_values(&finished.exits(0).stdout);
        assert_eq!(values, [3, 4, 4, 4, 26, 4, 4, 200, 255, 8388, 7]);
    }
}

#[test]
fn a_character_in_a_contract_has_the_models_sign() {
    let function = STEPPED.replace("STEP", "1");
    let source = function.replace("  for", "  //@ loop invariant '\\377' == 255;\n  for");
    let project = Project::with(&[("a.c", &source), ("board.yaml", DESCRIPTION)]);
    project.pilat("check a.c --machdep board.yaml").exits(0);
    project.pilat("check a.c").exits(1);
}

#[test]
fn a_faulty_description_is_refused_with_its_cause() {
    for (old, new, cause) in [
        ("sizeof_int: 3\n", "", "missing field `sizeof_int`"),
        ("sizeof_int: 3", "sizeof_int: three", "line 8"),
        ("sizeof_int: 3", "sizeof_int: 5", "must be in that order"),
        ("longlong: 8", "longlong: 16", "between 2 and 8 bytes"),
        ("alignof_ptr: 1", "alignof_ptr: 0", "must be positive"),
        ("unsigned long", "long", "`size_t` must be an unsigned"),
        ("-mcpu=b1", "-fplugin=p.so", "may only select a target"),
        ("-mcpu=b1", "'-m32;ls'", "may only select a target"),
        (DESCRIPTION, "- a list", "expected a machine description"),
    ] {
        let description = DESCRIPTION.replacen(old, new, 1);
        Project::with(&[("a.c", STEPPED), ("board.yaml", &description)])
            .pilat("annotate a.c --machdep board.yaml")
            .exits(2)
            .says("board.yaml: cannot read the model")
            .says(cause);
    }
}

/// Since version 27, Frama-C's library lacks the machine header, and the program prints it.
#[test]
fn a_current_frama_c_is_asked_for_its_machine_header() {
    let program = "#!/bin/sh\necho \"$*\" >> calls\ncase $3 in\n\
        -print-machdep-header) echo '#define __FC_INT_MAX 2147483647' ;;\n\
        -print-machdep-builtin-macros) echo '#define __PPC__ 1' ;;\nesac\n";
    let limits = "#include \"__fc_machdep.h\"\n#define INT_MAX __FC_INT_MAX\n";
    let step = "INT_MAX % 10 + __PPC__ + (char) 200";
    let source = format!("#include <limits.h>\n{}", STEPPED.replace("STEP", step));
    let project = Project::with(&[
        ("opam/share/frama-c/share/libc/limits.h", limits),
        ("a.c", &source),
        ("b.c", &source),
    ]);
    project.write_program("opam/bin/frama-c", program);
    project
        .shell(
            "unset FRAMAC_SHARE && \
             PATH=$PWD/opam/bin:$PATH pilat-c report --machdep ppc_32 a.c b.c",
        )
        .exits(0)
        .prints("total == 208*i");
    let calls = project.read("calls");
    assert_eq!(calls.matches("ppc_32 -print-machdep-header").count(), 1);
}

#[test]
fn only_the_systems_model_has_headers_without_frama_c() {
    let project = Project::with(&[("a.c", &probing_program())]);
    let without_frama_c = |model| {
        project.shell(&format!(
            "mkdir -p bin && ln -sf $(which gcc pilat-c) bin && unset FRAMAC_SHARE && \
             PATH=$PWD/bin pilat-c annotate --machdep {model} a.c"
        ))
    };
    for model in ["x86_64", "gcc_x86_64"] {
        without_frama_c(model).exits(0).prints("total == 104*i");
    }
    without_frama_c("x86_32")
        .exits(2)
        .says("install it or set FRAMAC_SHARE");
}
