//! The way back from loops, statements and annotations to the user's bytes.

use super::{loops, read_with, source, statements};
use crate::settings::Settings;
use crate::source::{LoopSite, Macro, Preprocessor};

/// Each loop as `line: verdict`.
#[track_caller]
fn check(text: &str, expected: &[&str]) {
    let unit = source(text).unit;
    let line = |offset: usize| {
        assert!(
            ["for", "while", "do"]
                .iter()
                .any(|it| text[offset..].starts_with(it))
        );
        text[..offset].matches('\n').count() + 1
    };
    let describe = |position| match unit.loop_site(position) {
        LoopSite::Written {
            offset,
            starts_line: true,
        } => format!("{}: own line", line(offset)),
        LoopSite::Written { offset, .. } => format!("{}: shared", line(offset)),
        LoopSite::Refused { offset, code, .. } => format!("{}: {code}", line(offset)),
        LoopSite::Elsewhere => "elsewhere".to_owned(),
    };
    assert_eq!(
        loops(&unit).into_iter().map(describe).collect::<Vec<_>>(),
        expected
    );
}

#[test]
fn loops_in_plain_code() {
    check(
        "void f(int n) {\n\
         \twhile (n) n--;\n\
         if (n) for (;;) ;\n\
         /* while (1) */ do n++; while (n);\n\
         /*@ loop invariant \\true;\n */ while (n) ;\n\
         n++; //@ loop assigns n;\n while (n) ;\n\
         //@ requires n > 0;\n while (n) ;\n\
         //@ assert n > 0;\n while (n) ; }",
        &[
            "2: own line",
            "3: shared",
            "4: shared",
            "6: own line",
            "8: shared",
            "10: shared",
            "12: own line",
        ],
    );
}

#[test]
fn loops_among_macros() {
    check(
        "#define ONCE(s) s\n#define TWICE(s) s s\n#define FOREVER for (;;)\n\
         #define SHOWN(s) g(#s); s\n#define NAME(k) name_##k\n\
         void f(int n, int NAME(do)) {\n\
         ONCE(\n while (n) n--;)\n\
         TWICE(while (n) n--;)\n\
         FOREVER ;\n\
         SHOWN(while (n) ;)\n\
         #line 900\n\
         n = \\\n 1;\n\
         while (name_do) ; }",
        &[
            "8: shared",
            "9: macro-argument",
            "9: macro-argument",
            "elsewhere",
            "11: macro-argument",
            "15: own line",
        ],
    );
}

#[test]
fn loops_among_conditionals() {
    check(
        "void f(int n) {\n#if 0\n while (don't\n g(n,\n#else\n g(\n#endif\n n);\n while (n) ;\n\
         #ifdef PROVE\n //@ loop assigns n;\n#endif\n while (n) ; }",
        &["9: own line", "13: annotation-apart"],
    );
}

#[test]
fn an_annotation_from_a_macro_may_be_the_loops_own() {
    check(
        "#include <assert.h>\n#define FRAME(x) loop assigns x;\nvoid f(int n) {\n\
         /*@ FRAME(n) */\n while (n) ;\n //@ assert n == 0;\n while (n) ; }",
        &["5: annotation-from-macro", "7: own line"],
    );
}

#[test]
fn skip_comments() {
    let text = "// pilat: skip\n/*@ requires n > 0; */\nvoid f(int n) { while (n) ; }\n\
                void g(int n) {\n /* pilat: skip, too slow */\n //@ loop assigns n;\n while (n)\n\
                for (;;) ;\n // pilat: skip\n n++; }";
    check(text, &["7: skip-comment", "8: own line"]);
    let found = source(text);
    assert_eq!(
        found.skipped.iter().map(|it| it.code).collect::<Vec<_>>(),
        ["skip-comment"]
    );
    assert_eq!(
        found.warnings.iter().map(|it| it.line).collect::<Vec<_>>(),
        [10]
    );
}

#[test]
fn statements_have_sites_when_assertions_may_be_needed() {
    let text = "#define BOTH(a, b) a; b\n#define FOREVER for (;;)\nvoid f(int a, int b) {\n\
                while (a) { a = 1; if (a) a = 2; else a = 3; switch (a) { case 1: a = 4; }\n\
                BOTH(a = 5, b = 6); /*@ ensures a == 7; */ a = 7; /*@ loop assigns a; */ FOREVER a = 8; } }";
    let mut settings = Settings::default();
    settings.assume.exact_division = true;
    let unit = read_with(None, text.as_bytes(), &Preprocessor::default(), &settings)
        .unwrap()
        .unit;
    let sites: Vec<_> = statements(&unit, |it| {
        matches!(it, lang_c::ast::Statement::Expression(_))
    })
    .into_iter()
    .map(|position| {
        unit.statement_site(position)
            .map_or("", |it| &text[it..it + 5])
    })
    .collect();
    assert_eq!(
        sites,
        ["a = 1", "a = 2", "a = 3", "a = 4", "BOTH(", "", "", ""]
    );
}

#[test]
fn annotations_and_macros_are_found_by_position() {
    let unit = source(
        "#define LIMIT (size + 1)\nint size, unrelated;\n/*@{*/\n/*@ requires n < LIMIT; */\n\
         void f(int n) {\n#undef LIMIT\n#define LIMIT(x) x\n//@ loop assigns n;\nwhile (n) n--; }",
    )
    .unit;
    let [declaration, function] = unit.items() else {
        panic!("the contract reaches `size`")
    };
    assert_eq!(
        &unit.text()[declaration.range.clone()],
        "int size, unrelated;"
    );
    let [contract] = unit.annotations_before(function.range.start) else {
        panic!()
    };
    assert_eq!(
        (contract.line, contract.text.as_str()),
        (4, " requires n < LIMIT; ")
    );
    assert_eq!(
        unit.macro_at("LIMIT", contract.position),
        Some(Macro::Object("(size + 1)"))
    );
    let keyword = loops(&unit)[0];
    assert_eq!(
        unit.annotations_in(function.range.clone()),
        unit.annotations_before(keyword)
    );
    assert_eq!(unit.annotations_before(keyword).len(), 1);
    assert!(
        matches!(unit.macro_at("LIMIT", keyword), Some(Macro::Function(it)) if it.starts_with('('))
    );
    assert_eq!(unit.line(keyword), 9);
}
