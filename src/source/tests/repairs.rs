//! C that lang-c rejects or misreads must give the tree of plain C that means the same.

use super::{error, loops, source, trees};
use crate::source::{ItemKind, LoopSite};

const TYPES: &str = "typedef int T; typedef int __pilat_opaque; struct s { int a; };";

#[track_caller]
fn check_file(written: &str, meant: &str) {
    let [written, meant] = [written, meant].map(source);
    assert_eq!(written.warnings, []);
    let positions = loops(&written.unit);
    assert!(!positions.is_empty());
    for position in positions {
        assert!(matches!(
            written.unit.loop_site(position),
            LoopSite::Written { .. }
        ));
    }
    assert_eq!(trees(&written.unit), trees(&meant.unit));
}

#[track_caller]
fn check_body(written: &str, meant: &str) {
    let file =
        |body| format!("{TYPES} void f(int x) {{ __pilat_opaque o; T t; {body} while (x) x--; }}");
    check_file(&file(written), &file(meant));
}

#[test]
fn statements_keep_their_meaning() {
    for (written, meant) in [
        ("{ l: }", "{ l: ; }"),
        ("switch (x) { default: }", "switch (x) { default: ; }"),
        ("l: int y; m: T z;", "l: ; int y; m: ; T z;"),
        ("__attribute__((fallthrough)); [[fallthrough]];", "; ;"),
        ("x = __extension__ (int) 1;", "x = (int) 1;"),
        (
            "(struct s){}; for (int i;;) {}",
            "(struct s){0}; for (int i;;) {}",
        ),
        (
            "static y; register z = 1; const T w;",
            "static int y; register int z = 1; const T w;",
        ),
        (
            "x = '\\e'; \"\\e\\\\e\\%\";",
            "x = '\\033'; \"\\033\\\\e%\";",
        ),
        ("int a<:2:> = <%1%>;", "int a[2] = {1};"),
        (
            "asm(\"nop\"); asm volatile inline(\"\" : \"=r\"(x));",
            "__asm__(\"nop\"); __asm__(\"\" : \"=r\"(x));",
        ),
        (
            "typeof(T) y; static __thread int z;",
            "T y; static _Thread_local int z;",
        ),
        ("_Static_assert(1);", ""),
        (
            "x = x ? (T) 1 : 2; x = x++ && x;",
            "x = x ? (T)1 : 2; x = (x++) && x;",
        ),
    ] {
        check_body(written, meant);
    }
}

#[test]
fn a_typedef_that_opens_a_for_loop_declares() {
    check_body("for (T *p; ;) ;", "for (auto T *p; ;) ;");
    check_body(
        "typedef int U; for (U *p, *q = 0; ;) ;",
        "typedef int U; for (auto U *p, *q = 0; ;) ;",
    );
}

#[test]
fn what_cannot_be_described_becomes_unknown() {
    for (written, meant) in [
        (
            "unsigned __int128 a; __uint128_t b; __auto_type c = x;",
            "@ a; @ b; @ c = x;",
        ),
        ("x = sizeof(R\"(a\")\");", "x = sizeof((@)0);"),
        ("typeof(T *) a; _BitInt(7) b;", "@ a; @ b;"),
        ("x = x++ ?: 1;", "x = x++ ? (@)0 : 1;"),
        ("x = __builtin_constant_p(x++);", "x = (int)(@)0;"),
        ("x = __alignof__(x);", "x = (@)0;"),
        (
            "x = 'é'; x = sizeof(\"a\" L\"é\" \"b\");",
            "x = (@)0; x = sizeof((@)0);",
        ),
        (
            "x = sizeof(\"a\"    \"b\" \"\\u00e9\");",
            "x = sizeof((@)0);",
        ),
    ] {
        check_body(written, &meant.replace('@', "__pilat_opaque"));
    }
}

#[test]
fn declarations_keep_their_meaning() {
    let user = "int f(void) { while (g) g--; }";
    for (written, meant) in [
        ("static g;", "static int g;"),
        ("int g __asm__(\"h\") __attribute__((unused));", "int g;"),
        (
            "struct __attribute__((packed)) s { int a; } g;",
            "struct s { int a; } g;",
        ),
        ("int unused[] = { @ }; ; asm(\"x\"); int g;", "int g;"),
        (
            "int other(a, b) int a; char *b; { return a; } int g;",
            "int g;",
        ),
        ("enum { e = 1, g } other;", "enum { e = 1, g } other;"),
        (
            "int (*other)(int a, int b), (*g);",
            "int (*other)(int a, int b), (*g);",
        ),
    ] {
        check_file(&format!("{written} {user}"), &format!("{meant} {user}"));
    }
    check_file("main() { for (;;); }", "int main() { for (;;); }");
    check_file(
        "f(n) register n; { while (n--); }",
        "int f(n) register int n; { while (n--); }",
    );
}

#[test]
fn types_that_attributes_change_are_unknown() {
    let opaque = "typedef int __pilat_opaque; typedef __pilat_opaque B;";
    let user = "void f(B n) { while (n) n--; }";
    let expected = trees(&source(&format!("{opaque} {user}")).unit);
    for typedef in [
        "typedef int B __attribute__((__mode__(QI)));",
        "typedef int __attribute__((aligned(16), vector_size(16))) B;",
        "typedef enum { A } __attribute__((packed)) B;",
    ] {
        let found = source(&format!("{typedef} {user}"));
        let trees = trees(&found.unit);
        assert!(trees.contains("__pilat_opaque"), "{typedef}");
        assert_eq!(
            trees.rsplit_once("__pilat_opaque").unwrap().1,
            expected.rsplit_once("__pilat_opaque").unwrap().1
        );
        assert_eq!(found.warnings, []);
    }
}

#[test]
fn a_function_that_cannot_be_read_costs_only_itself() {
    for (statement, code) in [
        ("void *p = &&l; l: ;", "computed-goto"),
        ("goto *p;", "computed-goto"),
        ("asm goto(\"\" :::: l); l: ;", "asm-goto"),
        ("int g(int y) { return y; }", "nested-function"),
        ("__label__ l;", "gnu-extension"),
        ("int y __attribute__((cleanup(g)));", "altered-type"),
        ("int a$b;", "syntax"),
        ("x = (1 + ;", "syntax"),
    ] {
        let found = source(&format!(
            "int bad(int x) {{\n{statement}\ndo x--; while (x); }}\nint good(int x) {{ while (x) bad(x--); }}"
        ));
        let skipped: Vec<_> = found
            .skipped
            .iter()
            .map(|it| (it.function.as_str(), it.code))
            .collect();
        assert_eq!(skipped, [("bad", code)], "{statement}");
        assert_eq!(
            found.warnings.iter().map(|it| it.line).collect::<Vec<_>>(),
            [2]
        );
        let kinds: Vec<_> = found.unit.items().iter().map(|it| &it.kind).collect();
        assert!(matches!(
            kinds[..],
            [ItemKind::Signature(_), ItemKind::Function(_)]
        ));
    }
}

#[test]
fn a_declaration_that_does_not_parse_leaves_its_names_unknown() {
    let found = source("\ntypedef struct { int a b; } S;\nvoid f(S *s) { while (s) s--; }");
    assert_eq!(loops(&found.unit).len(), 1);
    assert!(trees(&found.unit).contains("__pilat_opaque"));
    let [warning] = &found.warnings[..] else {
        panic!("{:?}", found.warnings)
    };
    assert_eq!(warning.line, 2);
    assert_eq!(
        warning.message,
        "treating the declaration `S` as unknown: it does not parse at `b`"
    );
}

#[test]
fn a_long_table_is_declared_without_its_values() {
    let user = "int f(int i) { while (t[i]) i++; }";
    let table = format!("static const int t[] = {{{}}}; {user}", "1,".repeat(50_000));
    check_file(&table, &format!("extern const int t[]; {user}"));
}

#[test]
fn layout_attributes_are_noticed() {
    let user = "int f(void) { while (sizeof(struct s)); }";
    let has_custom_layout = |text| source(&format!("{text}\n{user}")).unit.has_custom_layout();
    assert!(has_custom_layout(
        "struct s { char c; int i; } __attribute__((packed));"
    ));
    assert!(has_custom_layout("struct s { _Alignas(16) int i; };"));
    assert!(has_custom_layout("#pragma pack(1)\nstruct s { int i; };"));
    assert!(!has_custom_layout(
        "struct s { int i; }; struct t { _Alignas(16) int i; };"
    ));
}

#[test]
fn what_is_not_c_is_an_error() {
    for (text, message) in [
        (&b"\n\x7FELF\0\0"[..], "a.c:2: this is not C: a NUL byte"),
        (b"\xFF\xFEi\0n\0t\0", "a.c: the file is in UTF-16"),
        (
            b"Dear reader,\nfor a while this is prose.\n",
            "a.c:1: this is not C",
        ),
        (b"def f(x):\n    while x: x -= 1\n", "a.c:1: this is not C"),
        (
            b"int x;\nint f(void) {\n  while (1) {\n}\n",
            "a.c:2: this is not valid C: a brace",
        ),
        (
            b"int x;\n/* never closed\n",
            "a.c:2:1: unterminated comment",
        ),
    ] {
        let error = error(text);
        assert!(error.starts_with(message), "{error}");
    }
    assert!(source("").unit.items().is_empty());
}
