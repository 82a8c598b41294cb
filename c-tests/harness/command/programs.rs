//! Several files as one program: `--whole-program`, and `program` in `pilat-c.toml`.

use crate::support::Project;

const HEADER: &str = "extern int sent;\nvoid send(void);\nint next(int i);\n";
const CALLER: &str = "\
#include \"link.h\"
/*@ requires n >= 0; ensures sent == \\old(sent) + n; */
void send_all(int n) {
  for (int i = 0; i < n; i = next(i))
    send();
}
";
const CALLEE: &str = "\
#include \"link.h\"
int sent;
void send(void) { sent++; }
/*@ assigns \\nothing; ensures \\result == i + 1; */
int next(int i) { return i + 1; }
";
const CONTRACT: &str =
    "//@ assigns pilat: sent; ensures pilat: sent == \\old(sent) + 1;\nvoid send";
const VARIANT: &str = "loop variant pilat: n - i;";

fn project() -> Project {
    Project::with(&[
        ("src/link.h", HEADER),
        ("src/a.c", CALLER),
        ("src/b.c", CALLEE),
    ])
}

fn listed_project(list: &str) -> Project {
    let project = project();
    project.write("pilat-c.toml", format!("program = {list}\n"));
    project
}

#[test]
fn files_stand_alone_unless_they_are_called_a_program() {
    let project = project();
    project
        .pilat("annotate --diff src")
        .exits(1)
        .does_not_print(VARIANT)
        .does_not_print("b.c");
    project
        .pilat("annotate -i --whole-program src")
        .exits(0)
        .says("2 of 2 files changed");
    assert!(project.read("src/a.c").contains(VARIANT));
    assert!(project.read("src/b.c").contains(CONTRACT));
    project
        .pilat("annotate --check --whole-program src")
        .exits(0);
}

#[test]
fn the_output_depends_neither_on_the_order_nor_on_the_threads() {
    let annotate = |arguments: &str| {
        let project = project();
        project
            .pilat(&format!("annotate -i --whole-program {arguments}"))
            .exits(0);
        [project.read("src/a.c"), project.read("src/b.c")]
    };
    assert_eq!(
        annotate("-j1 src/a.c src/b.c"),
        annotate("-j4 src/b.c src/a.c")
    );
}

#[test]
fn with_a_list_each_file_is_the_same_whichever_are_named() {
    let whole = project();
    whole.pilat("annotate -i --whole-program src").exits(0);
    for list in [r#"["src/b.c", "src/a.c"]"#, r#"["src"]"#, r#"["src/*.c"]"#] {
        let project = listed_project(list);
        for file in ["src/a.c", "src/b.c"] {
            project
                .pilat(&format!("annotate {file}"))
                .exits(0)
                .prints_exactly(&whole.read(file));
        }
        project.pilat("annotate -i src/a.c").exits(0);
        assert_eq!(project.read("src/b.c"), CALLEE);
    }
}

#[test]
fn the_files_of_a_build_can_be_the_program() {
    let project = project();
    let entry =
        |file: &str| format!(r#"{{"directory": "src", "file": "{file}", "command": "cc {file}"}}"#);
    project.write(
        "compile_commands.json",
        format!("[{}, {}]", entry("a.c"), entry("b.c")),
    );
    project
        .pilat("annotate --diff --whole-program -p .")
        .exits(1)
        .prints(VARIANT);
}

#[test]
fn a_fault_in_the_program_changes_no_file() {
    listed_project(r#"["src/a.c", "src/gone.c"]"#)
        .pilat("annotate src/a.c")
        .exits(2)
        .says("pilat-c.toml: `src/gone.c` in `program` names no C file");
    let project = listed_project(r#"["src"]"#);
    project.write("src/b.c", "#include \"gone.h\"\n");
    project
        .pilat("annotate -i src/a.c")
        .exits(2)
        .says("src/a.c: another file of its program cannot be read: src/b.c:1");
    project
        .pilat("strip src/a.c")
        .exits(0)
        .prints_exactly(CALLER);
}

#[test]
fn a_name_in_another_files_contract_is_not_taken_for_this_files() {
    let caller = "\
static int count; enum { STEP = 1 };
void bump(void); int next(int i);
void f(int n) { for (int i = 0; i < n; i++) { count++; bump(); } }
void g(int n) { int j = 0; for (int i = 0; i < n; i++) j = next(j); }
";
    let callee = "\
static int count; enum { STEP = 2 };
/*@ assigns count; */ void bump(void) { count++; }
/*@ assigns \\nothing; ensures \\result == i + STEP; */ int next(int i) { return i + STEP; }
";
    Project::with(&[("a.c", caller), ("b.c", callee)])
        .pilat("report --whole-program a.c b.c")
        .exits(0)
        .prints("it is in another file, whose `count` this file cannot name")
        .prints("loop assigns j, i;")
        .does_not_print("j == i");
}

#[test]
fn a_logic_function_in_another_files_contract_must_rest_on_the_same_constants() {
    let definitions = [
        "logic integer after(integer x) = x + STEP;",
        "logic integer step = STEP; logic integer after(integer x) = x + step;",
        "axiomatic After { logic integer after(integer x); \
         axiom by_step: \\forall integer x; after(x) == x + STEP; }",
    ];
    let callee = "/*@ assigns \\nothing; ensures \\result == after(i); */
int next(int i) { return i + STEP; }";
    let caller = "int next(int i);
void g(int n) { int j = 0; for (int i = 0; i < n; i++) j = next(j); }";
    for logic in definitions {
        let file =
            |step: i32, code: &str| format!("enum {{ STEP = {step} }};\n//@ {logic}\n{code}\n");
        let report = |step: i32| {
            Project::with(&[("a.c", &file(step, caller)), ("b.c", &file(2, callee))])
                .pilat("report --whole-program a.c b.c")
                .exits(0)
        };
        report(3).does_not_print("3*i");
        if !logic.contains("axiom") {
            report(2).prints("j == 2*i");
        }
    }
}

#[test]
fn a_contract_on_a_prototype_counts_in_the_defining_file() {
    let definition = "int half(unsigned char n) { int s = 0; for (unsigned char i = 0; i <= n; i++) s++; return s; }\n";
    let project = Project::with(&[
        ("a.c", definition),
        (
            "b.c",
            "/*@ requires m < 255; */ int half(unsigned char m);\n",
        ),
    ]);
    project
        .pilat("report a.c b.c")
        .exits(0)
        .does_not_print("s == i");
    project
        .pilat("report --whole-program a.c b.c")
        .exits(0)
        .prints("s == i");
}

#[test]
fn a_function_with_two_definitions_is_not_described() {
    let project = project();
    project.write("src/c.c", "int other;\nvoid send(void) { other++; }\n");
    project
        .pilat("annotate --diff --whole-program src")
        .exits(1)
        .does_not_print("assigns pilat");
}

#[test]
fn verify_proves_the_files_together() {
    let project = listed_project(r#"["src"]"#);
    project
        .pilat("verify src/a.c")
        .exits(0)
        .prints("and 1 of 1 goal of yours")
        .prints("src/b.c: send: proved 2 of 2 generated goals")
        .does_not_print("src/b.c: next");
    project
        .pilat("annotate --proved-only src/b.c")
        .exits(0)
        .prints(CONTRACT);
}

#[test]
fn verify_tells_apart_functions_of_one_name() {
    let defining = |class: &str, result: u32| {
        format!(
            "/*@ ensures \\result == 1; */\n{class} int f(void) {{ return {result}; }}\nint use{result}(void) {{ return f(); }}\n"
        )
    };
    Project::with(&[
        ("a.c", &defining("static", 2)),
        ("b.c", &defining("", 1)),
        ("c.c", &defining("static", 3)),
    ])
    .pilat("verify --whole-program --provers none a.c b.c c.c")
    .exits(1)
    .prints("  a.c:1: unproved")
    .prints("b.c: f: proved 0 of 0 generated goals and 1 of 1 goal of yours")
    .prints("  c.c:1: unproved");
}
