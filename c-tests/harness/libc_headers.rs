//! The annotations in the headers of Frama-C's C library, as a large sample of real ACSL.

use std::path::Path;

use crate::support::{Project, entries};

/// These stop the preprocessor with `#error`.
const UNSUPPORTED: [&str; 3] = ["complex.h", "tgmath.h", "__fc_machdep_linux_shared.h"];

#[test]
fn every_annotation_in_the_headers_of_frama_c_is_read() {
    let project = Project::new();
    let share = project.shell("frama-c -print-share-path").exits(0).stdout;
    let library = Path::new(share.trim()).join("libc");
    let mut source = String::new();
    for folder in ["", "sys", "arpa", "netinet"] {
        for path in entries(&library.join(folder)) {
            let name = path.file_name().unwrap().to_str().unwrap();
            if name.ends_with(".h") && !UNSUPPORTED.contains(&name) {
                source += &format!("#include \"{}\"\n", path.display());
            }
        }
    }
    // The last annotation shows that a problem would be reported.
    project.write("bad.h", "/*@ requires 1 +; */ void bad(void);\n");
    project.write(
        "all.c",
        source + "#include \"bad.h\"\nvoid f(void) { for (;;); }\n",
    );
    let options = format!("-I{} -D__FC_MACHDEP_X86_64", library.display());
    let finished = project
        .pilat(&format!("report {options} all.c"))
        .exits(0)
        .says("bad.h:1");
    assert_eq!(
        finished.stderr.matches("is not read").count(),
        1,
        "{finished}"
    );
}
