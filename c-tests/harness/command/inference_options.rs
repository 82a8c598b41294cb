//! The flags that decide which clauses are written, and how.

use super::{DIVIDE, HALVE, STEPPED, SUM, SUM_INVARIANT, annotated, sum_project};
use crate::support::Project;

#[test]
fn annotate_prints_the_file_and_one_summary_line() {
    let project = sum_project();
    let finished = project
        .pilat("annotate sum.c")
        .exits(0)
        .prints(SUM_INVARIANT);
    assert_eq!(
        finished.stderr,
        "pilat-c: 1 loop seen, 1 annotated, 0 skipped\n"
    );
    assert_eq!(project.read("sum.c"), SUM);
    assert_eq!(annotated(SUM, "--quiet").stderr, "");
}

#[test]
fn a_skipped_loop_is_counted_and_left_alone() {
    let source = SUM.replace("  for", "  // pilat: skip\n  for");
    annotated(&source, "")
        .prints_exactly(&source)
        .says("1 loop seen, 0 annotated, 1 skipped");
}

#[test]
fn function_selects_functions() {
    let source = format!("{SUM}{DIVIDE}");
    annotated(&source, "--function sum")
        .prints(SUM_INVARIANT)
        .prints(DIVIDE);
    annotated(&source, "--function divide")
        .prints(SUM)
        .prints("y*q");
    annotated(&source, "--function sum --function divide").says("2 annotated");
}

#[test]
fn a_function_that_matches_no_loop_is_reported() {
    annotated(SUM, "--function summ")
        .prints_exactly(SUM)
        .says("no loop was found in `summ`");
}

#[test]
fn vars_restricts_the_invariants() {
    let source = SUM
        .replace("total = 0", "total = 0, other = 0")
        .replace("+= 3", "+= 3, other += 5");
    annotated(&source, "").prints("other == 5*i");
    annotated(&source, "--vars total,i")
        .prints(SUM_INVARIANT)
        .does_not_print("other ==");
}

#[test]
fn entry_values_take_the_chosen_form() {
    annotated(DIVIDE, "").prints("//@ ghost int k = x; // pilat");
    annotated(DIVIDE, "--const-name x0")
        .prints("ghost int x0 = x;")
        .prints("x + y*q == x0");
    annotated(DIVIDE, "--constants at")
        .prints("\\at(x, LoopEntry)")
        .does_not_print("ghost");
}

#[test]
fn comment_style_shapes_the_comment() {
    annotated(SUM, "--comment-style line")
        .prints("//@ loop")
        .does_not_print("/*@");
    annotated(SUM, "--comment-style block --infer assigns").prints("/*@ loop");
    annotated(SUM, "--comment-style auto --infer assigns").prints("//@ loop");
}

#[test]
fn infer_selects_kinds() {
    let kinds = [
        ("equalities", SUM_INVARIANT),
        ("bounds", "0 <= i"),
        ("assigns", "loop assigns"),
        ("variants", "loop variant"),
    ];
    for (kind, clause) in kinds {
        annotated(SUM, "").prints(clause);
        annotated(SUM, &format!("--infer {kind}")).prints(clause);
        let others = kinds
            .iter()
            .map(|(other, _)| *other)
            .filter(|other| *other != kind);
        annotated(
            SUM,
            &format!("--infer {}", Vec::from_iter(others).join(",")),
        )
        .does_not_print(clause);
    }
}

#[test]
fn degree_bounds_the_equalities() {
    let triangle = SUM.replace("+= 3", "+= i");
    annotated(&triangle, "--degree 2").prints("i*i");
    annotated(&triangle, "--degree 1").does_not_print("i*i");
}

#[test]
fn the_summary_offers_assumptions_and_they_appear_as_assertions() {
    annotated(HALVE, "")
        .does_not_print("x*y")
        .says("--assume exact-division would find more in 1 loop");
    annotated(HALVE, "--assume exact-division")
        .prints("x*y")
        .prints("//@ assert pilat_assumed: x % 2 == 0;\n    x /= 2;");
    let wrapping = SUM.replace("int total", "unsigned char total");
    annotated(&wrapping, "")
        .does_not_print(SUM_INVARIANT)
        .says("--assume no-wrap");
    annotated(&wrapping, "--assume no-wrap")
        .prints(SUM_INVARIANT)
        .prints("pilat_assumed");
}

#[test]
fn real_floats_says_which_model_it_needs() {
    let source = SUM.replace("int total", "double total");
    annotated(&source, "")
        .does_not_print("total ==")
        .says("--assume real-floats");
    annotated(&source, "--assume real-floats")
        .prints("total ==")
        .prints("-wp-model real")
        .says("only with -wp-model real");
}

#[test]
fn preprocessor_flags_apply_in_order() {
    let source = format!("#ifndef STEP\n#include <step.h>\n#endif\n{STEPPED}");
    let project = Project::with(&[("a.c", &source), ("headers/step.h", "#define STEP 7\n")]);
    for (flags, step) in [
        ("", 7),
        ("-D STEP=2", 2),
        ("-DSTEP=2 -USTEP", 7),
        ("-USTEP -DSTEP=2", 2),
    ] {
        let finished = project.pilat(&format!("annotate a.c -I headers {flags}"));
        finished.exits(0).prints(&format!("total == {step}*i"));
    }
    annotated(STEPPED, "--cpp 'gcc -E -DSTEP=9'").prints("total == 9*i");
}

#[test]
fn a_bad_option_is_refused_with_its_cause() {
    for (options, cause) in [
        ("--degree 0", "at least 1"),
        ("--const-name integer", "cannot be the name of a constant"),
        ("--const-name 'k; */'", "cannot be the name of a constant"),
        ("-D@flags", "name of a macro"),
        ("--assume magic", "possible values"),
        ("--machdep arm", "x86_16, x86_32, x86_64"),
        ("--cpp \"'\"", "well-quoted"),
        ("--jobs 0", "--jobs"),
        ("--diff --in-place", "cannot be used with"),
        ("-wp-rte", "only with --proved-only"),
    ] {
        let finished = sum_project().pilat(&format!("annotate sum.c {options}"));
        finished.exits(2).says(cause).prints_exactly("");
    }
}
