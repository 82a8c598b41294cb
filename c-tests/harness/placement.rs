//! WP proves the clauses wherever a loop stands, and whatever annotation it already has.

use crate::support::{Project, frama_c};

const SOURCE: &str = r"#include <limits.h>
#include <stdlib.h>
#include <__fc_builtin.h>
#define ONCE(statement) statement

/*@ behavior small: assumes n < 9; */
void merged(int n, int x) {
  /*@ for small: loop invariant \true;
    @ loop invariant \true; // a remark
    @*/
  for (int i = 0; i < n; i++) x += 2;
  //@ loop variant n - i; // a remark
  for (int i = 0; i < n; i++) x += 2;
  /*@ loop invariant \true; */ while (n > 0) n--, x++;
}

void cramped(int n, int x) {
  if (n > 3) while (x > n) x--; else while (x < n) x++;
  ONCE(
    while (n > 0) n--;
  )
  while (x > 0) ;
}

void library(int x) {
  for (int i = 0; i < RAND_MAX; i++) x += 2;
  for (int i = 0; i < __LINE__; i++) x += 2;
  for (int i = 0; i < INT_MAX; i++) x = Frama_C_interval(0, i);
}
";

#[test]
fn awkward_places_are_proved_in_each_style() {
    let project = Project::with(&[("a.c", SOURCE)]);
    for style in ["line", "block"] {
        let finished = project.pilat(&format!("annotate --comment-style {style} a.c -o b.c"));
        finished.exits(0).says("10 loops seen, 10 annotated");
        project.pilat("strip b.c").prints_exactly(SOURCE);
        frama_c::proves(&project.path("b.c"), &[]).unwrap();
    }
}

#[test]
fn each_machine_model_agrees_with_frama_c() {
    let source = "#include <limits.h>
#include <stdint.h>
long f(void) {
  long bytes = 0;
  int i;
  for (i = 0; i < INT_MAX / 1000; i++)
    bytes += (int) (sizeof(intptr_t) + sizeof(long));
  //@ assert bytes == (sizeof(intptr_t) + sizeof(long)) * (INT_MAX / 1000);
  return bytes;
}
";
    let project = Project::with(&[("a.c", source)]);
    for model in ["x86_16", "x86_32", "x86_64"] {
        project
            .pilat(&format!("annotate --machdep {model} a.c -o b.c"))
            .exits(0);
        frama_c::proves(&project.path("b.c"), &[format!("-machdep={model}")]).unwrap();
    }
}

#[test]
fn only_the_small_models_need_frama_c() {
    let project = Project::with(&[("a.c", SOURCE)]);
    let without_frama_c = |model| {
        project.shell(&format!(
            "mkdir -p bin && ln -sf $(which gcc pilat-c) bin && unset FRAMAC_SHARE && \
             PATH=$PWD/bin pilat-c annotate --machdep {model} a.c"
        ))
    };
    without_frama_c("x86_64")
        .exits(0)
        .prints("loop assigns pilat:");
    without_frama_c("x86_32")
        .exits(2)
        .says("install it or set FRAMAC_SHARE");
}
