//! `verify` and `--proved-only`, with the real Frama-C.

use super::{DIVIDE, HALVE, STEPPED, SUM, SUM_INVARIANT, sum_project};
use crate::support::{BINARY, Finished, Project, entries, frama_c};

/// For runs in which some goal is false: long enough for the easy true ones under load.
const SHORT: &str = "--timeout 2";

fn with_contract(contract: &str) -> Project {
    Project::with(&[(
        "a.c",
        &format!("{DIVIDE}/*@ requires n >= 0;\n    {contract} */\n{SUM}"),
    )])
}

#[test]
fn verify_proves_a_copy_and_leaves_nothing_behind() {
    let project = with_contract("ensures \\result == 3*n;");
    let before = project.read("a.c");
    project
        .shell("mkdir 'odd, tmp' && TMPDIR=\"$PWD/odd, tmp\" pilat-c verify a.c")
        .exits(0)
        .prints("a.c: divide: proved ")
        .prints("and 1 of 1 goal of yours")
        .does_not_print("unproved");
    assert_eq!(project.read("a.c"), before);
    assert_eq!(entries(&project.path("")).len(), 2);
    assert_eq!(entries(&project.path("odd, tmp")).len(), 0);
}

#[test]
fn no_folder_name_upsets_verify() {
    for name in ["plain", "a, b", "q'x", "b\\s", "d$x\"y", "é\n"] {
        let project = Project::new();
        project.write(format!("{name}/step.h"), "#define STEP 3\n");
        let source = format!("#include \"step.h\"\n{STEPPED}");
        project.write(format!("{name}/a.c"), source);
        let mut command = project.command(BINARY);
        command.args(["verify", "--provers", "none", "--infer", "assigns", "a.c"]);
        let folder = project.path(name);
        Finished::run(command.current_dir(&folder).env("TMPDIR", &folder))
            .exits(0)
            .prints("a.c: stepped: proved 1 of 1 generated goal");
        assert_eq!(entries(&folder).len(), 2);
    }
}

#[test]
fn an_unproved_goal_is_placed_in_the_users_file() {
    with_contract("ensures \\result == 4*n;\n ensures named: \\result < 0;")
        .pilat(&format!("verify a.c {SHORT}"))
        .exits(1)
        .prints("  a.c:10: unproved, your goal: Post-condition in 'sum'\n")
        .prints("  a.c:11: unproved, your goal: Post-condition 'named' in 'sum'\n")
        .does_not_print("generated clause");
}

/// WP counts these among its proved goals, but does not list them.
#[test]
fn properties_that_need_no_goal_are_passed_over() {
    with_contract("terminates \\true; exits \\false;")
        .pilat("verify a.c")
        .exits(0);
    let only_those = "//@ exits \\false;\nvoid f(void) {\n  return;\n  //@ assert 0;\n}\n";
    Project::with(&[("a.c", only_those)])
        .pilat("verify a.c")
        .exits(0);
}

#[test]
fn a_shared_name_leads_to_the_unproved_property() {
    let header = "\
/*@ requires sign: n != 0;
    behavior up: assumes n > 0; ensures sign: \\result > 0;
    behavior down: assumes n < 0; ensures sign: \\result > 0; */
int same(int n);
";
    let source = "#include \"a.h\"\nint same(int n) { return n; }\n";
    let project = Project::with(&[("a.h", header), ("a.c", source)]);
    for options in ["--provers none", SHORT] {
        project
            .pilat(&format!("verify a.c {options}"))
            .exits(1)
            .prints("  a.h:3: unproved, your goal: Post-condition for 'down' 'sign'");
    }
}

#[test]
fn a_smoke_test_fails_only_where_code_is_dead() {
    let dead = "//@ requires n > 0;\nint f(int n) {\n  if (n < 0)\n    n++;\n  return n;\n  n--;\n}\n\
                //@ requires n > 0 && n < 0;\nvoid g(int n) {}\n";
    let project = Project::with(&[("live.c", SUM), ("dead.c", dead)]);
    let options = "-wp-smoke-tests -wp-smoke-timeout 1";
    project.pilat(&format!("verify live.c {options}")).exits(0);
    project
        .pilat(&format!("verify dead.c {options}"))
        .exits(1)
        .prints("dead.c: g: ")
        .prints("  dead.c:4: unproved, your goal: Smoke test")
        .prints("  dead.c:6: unproved, your goal: Smoke test");
}

/// With no prover at work, only what WP's own simplifier sees is proved.
#[test]
fn an_unproved_generated_clause_is_named() {
    let source = SUM.replace("+= 3", "+= i*i*i");
    Project::with(&[("a.c", &source)])
        .pilat("verify a.c --provers none")
        .exits(1)
        .prints("  a.c:3: unproved, generated clause: loop invariant 4*total == ")
        .does_not_print("your goal");
}

#[test]
fn an_assumption_is_told_apart() {
    Project::with(&[("a.c", HALVE)])
        .pilat(&format!(
            "verify a.c --assume exact-division --infer equalities {SHORT}"
        ))
        .exits(1)
        .prints("  a.c:3: unproved, assumption: x % 2 == 0\n");
}

#[test]
fn variants_of_every_kind_of_loop_count_as_generated() {
    let source = "void f(int n) {\n  do {\n    n--;\n  } while (n > 0);\n  while (\n    n < 9)\n    n++;\n  \
                  for (int i = 0;\n    i < 9;\n    i++);\n}\n";
    let project = Project::with(&[("a.c", source)]);
    assert_eq!(
        project
            .pilat("annotate a.c")
            .stdout
            .matches("loop variant")
            .count(),
        3
    );
    project
        .pilat("verify a.c")
        .exits(0)
        .prints("and 0 of 0 goals of yours");
}

#[test]
fn further_options_reach_frama_c() {
    let project = Project::with(&[("a.c", "int next(int n) {\n  return n + 1;\n}\n")]);
    project.pilat("verify a.c").exits(0);
    for options in [
        "-wp-rte",
        "--rte",
        "-- -wp-rte",
        "--frama-c-option -wp-rte -wp-timeout 1",
    ] {
        let finished = project.pilat(&format!("verify a.c --timeout 1 {options}"));
        finished
            .exits(1)
            .prints("a.c:2: unproved, your goal: Assertion 'rte,signed_overflow'");
    }
}

/// WP then prints its goals under no heading.
#[test]
fn a_choice_of_functions_keeps_each_goal_with_its_function() {
    let own = "\
//@ requires n >= 0; ensures done: \\result == 0;
int own(int n) {
  /*@ loop invariant n >= 0;
      loop assigns mine: n;
      loop variant n; */
  while (n > 0)
    n--;
  //@ assert n == 0;
  return n;
}
";
    let project = Project::with(&[("a.c", &format!("{own}{SUM}"))]);
    let everything = project.pilat("verify a.c").exits(0).stdout;
    project
        .pilat("verify a.c -wp-fct=own,sum")
        .exits(0)
        .prints_exactly(&everything);
}

#[test]
fn the_machine_model_and_the_real_model_reach_frama_c() {
    let project = Project::with(&[
        (
            "size.c",
            "//@ ensures \\result == 2;\nint f(void) { return sizeof(int); }\n",
        ),
        ("real.c", &SUM.replace("int total", "double total")),
    ]);
    project.pilat("verify size.c --machdep x86_16").exits(0);
    project.pilat("verify size.c --timeout 1").exits(1);
    let real = "real.c --assume real-floats --infer equalities";
    project
        .pilat(&format!("verify {real}"))
        .exits(0)
        .prints("2 of 2 generated goals");
}

#[test]
fn what_frama_c_rejects_is_an_error_at_the_users_line() {
    let finished = with_contract("ensures undeclared > 0;")
        .pilat("verify a.c")
        .exits(2);
    finished.says("a.c:10:").says("undeclared");
}

#[test]
fn a_missing_frama_c_or_prover_gets_the_install_command() {
    let project = sum_project();
    for arguments in [
        &["verify", "sum.c"][..],
        &["annotate", "--proved-only", "sum.c"],
    ] {
        let finished = Finished::run(project.command(BINARY).args(arguments).env("PATH", ""));
        finished
            .exits(2)
            .says("frama-c is not installed")
            .says("opam install frama-c")
            .says("apt-get install");
    }
    let finished = project.pilat("verify sum.c --provers absent").exits(2);
    finished
        .says("does not know the prover 'absent'")
        .says("why3 config detect");
}

#[test]
fn proved_only_keeps_what_is_proved() {
    let project = sum_project();
    let everything = project.pilat("annotate sum.c").prints(SUM_INVARIANT).stdout;
    project
        .pilat("annotate --proved-only sum.c")
        .exits(0)
        .prints_exactly(&everything);
}

/// The equality is proved while the assumption stands, so it takes a second round to fall.
#[test]
fn proved_only_repeats_until_the_rest_stand_on_their_own() {
    let project = Project::with(&[("a.c", HALVE)]);
    project
        .pilat(&format!(
            "annotate --proved-only --assume exact-division a.c -o out.c {SHORT}"
        ))
        .exits(0)
        .says("a.c:3: a clause is left out, because WP does not prove it: x % 2 == 0")
        .says("a.c:2: a clause is left out, because WP does not prove it: loop invariant x*y");
    let kept = project.read("out.c");
    assert!(
        kept.contains("loop assigns") && !kept.contains("x*y") && !kept.contains("assumed"),
        "{kept}"
    );
    frama_c::proves(&project.path("out.c"), &[]).unwrap();
}

#[test]
fn proved_only_drops_a_constant_with_its_last_clause() {
    let project = Project::with(&[("a.c", &DIVIDE.replace("x - y", "x - y*q*q"))]);
    project
        .pilat("annotate --infer equalities,assigns a.c")
        .prints("ghost");
    let finished =
        project.pilat("annotate --infer equalities,assigns --proved-only --provers none a.c");
    finished
        .exits(0)
        .prints("loop assigns")
        .does_not_print("ghost");
}
