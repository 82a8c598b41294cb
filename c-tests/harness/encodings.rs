//! Other encodings, line ends and paths give the same clauses as a clean file.

use crate::support::Project;

/// With a directive, so that the preprocessor runs.
const SOURCE: &str = "#include \"step.h\"
/* Déjà vu. */
int count(int x, int y) {
  const char *sign = \"±\";
  while (x > 0) {
    x -= STEP;
    y++;
  }
  return y + *sign;
}
";

fn project() -> Project {
    Project::with(&[("step.h", "#define STEP 2\n"), ("clean.c", SOURCE)])
}

fn annotated_clean_file(project: &Project) -> String {
    let finished = project.pilat("annotate --comment-style line clean.c");
    finished.exits(0).prints("x + 2*y").stdout
}

#[test]
fn each_way_of_saving_a_file_is_kept() {
    let ways: [fn(&str) -> Vec<u8>; 7] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replace("  ", "\t").into(),
        |text| text.trim_end().into(),
        |text| format!("\u{FEFF}{text}").into(),
        |text| format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into(),
        |text| text.chars().map(|it| u8::try_from(it).unwrap()).collect(),
    ];
    let project = project();
    let expected = annotated_clean_file(&project);
    for save in ways {
        project.write("a.c", save(SOURCE));
        project
            .pilat("annotate --comment-style line --in-place a.c")
            .exits(0);
        assert_eq!(project.read_bytes("a.c"), save(&expected));
        project
            .pilat("annotate --comment-style line --check a.c")
            .exits(0);
        assert_eq!(
            project.pilat("strip a.c").exits(0).stdout_bytes,
            save(SOURCE)
        );
    }
}

#[test]
fn utf_16_is_refused_with_advice() {
    let project = project();
    let units = format!("\u{FEFF}{SOURCE}");
    project.write(
        "a.c",
        Vec::from_iter(units.encode_utf16().flat_map(u16::to_le_bytes)),
    );
    project
        .pilat("annotate a.c")
        .exits(2)
        .says("save it as UTF-8");
}

#[test]
fn settings_are_utf_8_with_or_without_a_byte_order_mark() {
    let database =
        "[{\"directory\": \".\", \"file\": \"a.c\",\n\"command\": \"cc -DSTEP=2 -o é\"}]";
    for (name, text, options) in [
        ("pilat-c.toml", "define = [\"STEP=2\"]\n# é\n", ""),
        ("compile_commands.json", database, "-p ."),
    ] {
        let project = Project::with(&[("a.c", SOURCE), ("step.h", "")]);
        let run_with = |bytes: Vec<u8>| {
            project.write(name, bytes);
            project.pilat(&format!("annotate a.c {options}"))
        };
        let marked = format!("\u{FEFF}{text}");
        run_with(marked.clone().into()).exits(0).prints("x + 2*y");
        run_with(text.chars().map(|it| u8::try_from(it).unwrap()).collect())
            .exits(2)
            .says(&format!("{name}: line 2 is in another encoding"));
        for text in [text, &marked] {
            run_with(text.encode_utf16().flat_map(u16::to_le_bytes).collect())
                .exits(2)
                .says(&format!("{name}: the file is in UTF-16"));
        }
    }
}

/// The preprocessor spells such a name with `\U`, which the user never wrote.
#[test]
fn a_name_beyond_ascii_costs_its_function_and_says_why() {
    let project = project();
    let other = "void other(int größe) { while (größe) größe--; }\n";
    for source in [
        SOURCE.replace("#include \"step.h\"", "enum { STEP = 2 };"),
        SOURCE.into(),
    ] {
        project.write("a.c", source + other);
        project
            .pilat("annotate a.c")
            .exits(0)
            .prints("x + 2*y")
            .says("`other`: it does not parse at a character that is not ASCII text");
    }
}

#[test]
fn odd_paths_never_reach_the_preprocessor_as_options() {
    let project = project();
    let expected = annotated_clean_file(&project);
    // GCC would read its options from this file, given the argument `@options`.
    project.write("options", "-DSTEP=9 --no-such-option");
    for folder in ["-DSTEP=9", "@options", "a b \"c\" $d \\ é"] {
        let path = format!("{folder}/{folder}.c");
        project.write(&path, SOURCE);
        project.write(format!("{folder}/step.h"), "#define STEP 2\n");
        let finished = project.pilat(&format!("annotate --comment-style line -- '{path}'"));
        finished.exits(0).prints_exactly(&expected);
    }
}
