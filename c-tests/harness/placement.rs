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

/// A binary division, whose assertion needs the generated definition of a power of two.
fn division(heading: &str) -> String {
    format!(
        "{heading}(int a, int b) {{
  int q = 0, r = a, d = b;
  while (r >= d) d *= 2;
  while (d != b) {{ q *= 2; d /= 2; if (r >= d) {{ r -= d; q++; }} }}
  //@ assert a == q*b + r;
  return q;
}}
"
    )
}

#[test]
fn a_generated_definition_does_not_clash_with_one_in_an_included_file() {
    let includes = "#include \"a.h\"\n#include \"b.h\"\n#include \"part.c\"\n";
    let project = Project::with(&[
        ("a.h", &division("int first")),
        ("b.h", &division("int second")),
        ("part.c", &division("int third")),
        ("main.c", &format!("{includes}{}", division("int fourth"))),
    ]);
    for file in ["a.h", "b.h", "part.c", "main.c"] {
        project.pilat(&format!("annotate -i {file}")).exits(0);
        assert!(project.read(file).contains("inductive pilat_scaled_by_2"));
    }
    frama_c::accepts(&project.path("main.c"), &[]).unwrap();
}

#[test]
fn a_generated_definition_is_there_whichever_group_is_active() {
    let (either, last) = (division("int either"), division("int last"));
    let source = format!("#ifdef FAST\n{either}#else\n{either}#endif\n{last}");
    let project = Project::with(&[("a.c", &source)]);
    project.pilat("annotate -i -DFAST a.c").exits(0);
    project.pilat("annotate -i a.c").exits(0);
    project.pilat("annotate --check -DFAST a.c").exits(0);
    assert_eq!(project.read("a.c").matches("inductive").count(), 3);
    for options in [vec![], vec!["-cpp-extra-args=-DFAST".to_owned()]] {
        frama_c::accepts(&project.path("a.c"), &options).unwrap();
    }
    project.pilat("strip a.c").prints_exactly(&source);
}
