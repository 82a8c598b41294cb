//! Headers, flags and machine models.

use std::fs;

use super::{error, loops, read_with, source, trees};
use crate::machine::Machdep;
use crate::settings::Settings;
use crate::source::{Preprocessor, Source};

const USES_N: &str = "void f(int i) { while (i < N) i++; }\n";

/// Reads `text` as a file in a folder that also holds `n.h`.
fn with_header(header: &str, text: &str) -> Source {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("n.h"), header).unwrap();
    let (path, preprocessor) = (folder.path().join("a.c"), Preprocessor::default());
    read_with(
        Some(&path),
        text.as_bytes(),
        &preprocessor,
        &Settings::default(),
    )
    .unwrap()
}

#[test]
fn skipping_the_preprocessor_changes_nothing() {
    let text = "/* c */ int g; // d\r\n/*@ requires n > 0;\r */\rvoid f(int n) {\n\
                //@ loop assigns n;\n while (n) n -/**/- 1;\n if (g) do g++; while (\"/*\"); }";
    let forced = Preprocessor {
        flags: vec!["-DUNUSED".into()],
        ..Preprocessor::default()
    };
    let [skipped, run] = [Preprocessor::default(), forced].map(|preprocessor| {
        let unit = read_with(None, text.as_bytes(), &preprocessor, &Settings::default())
            .unwrap()
            .unit;
        let sites: Vec<_> = loops(&unit)
            .into_iter()
            .map(|it| (unit.line(it), unit.loop_site(it)))
            .collect();
        let annotations = unit.annotations_in(0..usize::MAX).iter();
        let annotations: Vec<_> = annotations.map(|it| (it.line, it.text.clone())).collect();
        (
            unit.macro_at("__FRAMAC__", usize::MAX).is_some(),
            (trees(&unit), sites, annotations),
        )
    });
    assert_eq!((skipped.0, run.0), (false, true));
    assert_eq!(skipped.1, run.1);
}

#[test]
fn a_disputed_macro_is_unknown_however_its_name_is_written() {
    let is_unknown = |value: &str| {
        let text = format!(
            "#include <stdlib.h>\n#define JOIN(a, b) {value}\n\
             void f(int i) {{ while (i < JOIN(RAND_, MAX)) i++; }}\n"
        );
        // The wrapper defines it as Frama-C's value plus an unknown one.
        trees(&source(&text).unit).contains("32767")
    };
    assert!(is_unknown("RAND_MAX") && is_unknown("a ## b") && is_unknown("RAND_\\\nMAX"));
    assert!(!is_unknown("EXIT_FAILURE"));
}

#[test]
fn a_header_beside_the_file_wins_over_one_in_the_working_directory() {
    let [own, other] = [1, 2].map(|value| {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("n.h"), format!("#define N {value}\n")).unwrap();
        folder
    });
    let preprocessor = Preprocessor {
        directory: Some(other.path().into()),
        ..Preprocessor::default()
    };
    let (path, text) = (
        own.path().join("a.c"),
        format!("#include \"n.h\"\n{USES_N}"),
    );
    let found = read_with(
        Some(&path),
        text.as_bytes(),
        &preprocessor,
        &Settings::default(),
    );
    assert!(found.unwrap().unit.text().contains("i < 1"));
}

#[test]
fn contracts_in_headers_are_kept() {
    let found = with_header(
        "\n//@ assigns \\nothing;\nint g(void);\n",
        "#include \"n.h\"\nvoid f(void) { while (g()); }",
    );
    let contracts = found
        .unit
        .annotations_before(found.unit.items()[0].range.start);
    assert_eq!(
        contracts
            .iter()
            .map(|it| (it.line, it.text.trim()))
            .collect::<Vec<_>>(),
        [(2, "assigns \\nothing;")]
    );
}

#[test]
fn a_comment_before_a_directive_does_not_hide_it() {
    for header in [
        "/* c */ #define N 7\n",
        "/* c */ #if 1\n#define N 7\n#endif\n",
    ] {
        let found = with_header(header, &format!("#include \"n.h\"\n{USES_N}"));
        assert!(found.unit.text().contains("i < 7"), "{header}");
    }
}

#[test]
fn a_warning_names_the_header() {
    let found = with_header("\n\nint N = 1 1;\n", &format!("#include \"n.h\"\n{USES_N}"));
    let [warning] = &found.warnings[..] else {
        panic!("{:?}", found.warnings)
    };
    assert!(warning.header.as_ref().unwrap().ends_with("/n.h"));
    assert_eq!(warning.line, 3);
}

#[test]
fn system_and_frama_c_headers_are_read_without_warnings() {
    let found = source(
        "#include <assert.h>\n#include <math.h>\n#include <stdatomic.h>\n#include <stdio.h>\n\
         #include <string.h>\n#ifdef __FRAMAC__\n#include \"__fc_builtin.h\"\n#endif\n\
         void f(char *s, atomic_int *a) {\n while (Frama_C_interval(0, 1)) {\n\
         assert(strlen(s) > sqrt(2)); atomic_store(a, 1); fputs(s, stdout); } }",
    );
    assert_eq!(found.warnings, []);
    assert!(trees(&found.unit).contains("Frama_C_entropy_source"));
}

#[test]
fn values_that_frama_c_defines_otherwise_are_unknown() {
    let headers = "#include <limits.h>\n#include <stdint.h>\n#include <stdlib.h>\n";
    let is_unknown = |expression| {
        let text = format!("{headers}#define N {expression}\n{USES_N}");
        trees(&source(&text).unit).contains("__pilat_opaque")
    };
    assert!(
        ["RAND_MAX", "UINT_FAST16_MAX", "(int_fast32_t) 1"]
            .into_iter()
            .all(is_unknown)
    );
    assert!(
        !["INT_MAX", "SIZE_MAX", "(int32_t) 1"]
            .into_iter()
            .any(is_unknown)
    );
}

#[test]
fn a_condition_on_the_library_decides_nothing() {
    let read = |condition: &str, other: &str| {
        source(&format!(
            "#include <stdlib.h>\n#define WIDE (RAND_MAX > 32767)\n\
             #if {condition}\n#define N 1\n#else\n#define N {other}\n#endif\n{USES_N}"
        ))
    };
    for condition in ["WIDE", "defined __GLIBC__", "defined INT_MAX"] {
        assert!(
            trees(&read(condition, "2").unit).contains("__pilat_opaque"),
            "{condition}"
        );
        assert_eq!(read(condition, "-1").skipped[0].code, "disputed-condition");
    }
    for condition in ["RAND_MAX > 100", "EXIT_FAILURE"] {
        let agreed = read(condition, "-1");
        assert!(agreed.skipped.is_empty() && !trees(&agreed.unit).contains("__pilat_opaque"));
    }
}

#[test]
fn a_loop_in_a_macro_has_a_remark() {
    let text = "#define WAIT while (n) n--\n#define BUMP do { n++; } while (0)\n\
                void f(int n) {\n  BUMP;\n  WAIT;\n}\n";
    let skipped = source(text).skipped;
    let remarks = Vec::from_iter(skipped.iter().map(|it| (it.code, it.offset)));
    assert_eq!(remarks, [("macro-body", text.find("  WAIT;").unwrap())]);
}

#[test]
fn each_machine_model_has_its_own_limits_and_types() {
    let text = "#include <limits.h>\n#include <stdint.h>\n\
                #if INT_MAX != WANTED_INT || LONG_MAX != WANTED_LONG || SIZE_MAX / 2 != WANTED_SIZE\n\
                #error wrong limits\n#endif\nvoid f(int32_t i) { while (i) i--; }";
    for (machdep, bits, int32) in [
        (Machdep::X86_16, [16, 32, 16], "Long"),
        (Machdep::X86_32, [32, 32, 32], "Int"),
        (Machdep::X86_64, [32, 64, 64], "Int"),
    ] {
        let define = |(name, bits)| format!("-DWANTED_{name}={}", u64::MAX >> (65 - bits)).into();
        let flags = ["INT", "LONG", "SIZE"]
            .into_iter()
            .zip(bits)
            .map(define)
            .collect();
        let preprocessor = Preprocessor {
            flags,
            ..Preprocessor::default()
        };
        let settings = Settings {
            machdep: machdep.into(),
            ..Settings::default()
        };
        let found = read_with(None, text.as_bytes(), &preprocessor, &settings).unwrap();
        assert!(
            trees(&found.unit).contains(&format!("TypeSpecifier {int32}")),
            "{machdep:?}"
        );
    }
}

#[test]
fn failures_name_the_file_the_line_and_the_cause() {
    assert_eq!(
        error(b"/* one\n two */\n#include \"absent.h\"\n"),
        "a.c:3:10: absent.h: No such file or directory (name its folder with -I)"
    );
    assert_eq!(error(b"#error not here\n"), "a.c:1:2: #error not here");
    let preprocessor = Preprocessor {
        command: vec!["no-such-cpp".to_owned()],
        ..Preprocessor::default()
    };
    let error = read_with(None, b"int x;", &preprocessor, &Settings::default())
        .err()
        .unwrap();
    assert!(
        error
            .to_string()
            .starts_with("<stdin>: cannot run the preprocessor `no-such-cpp`")
    );
}
