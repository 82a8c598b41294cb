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
