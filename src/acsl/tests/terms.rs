//! Precedence, binders, types, and the messages for what does not parse.

use super::show::show;
use super::term;

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(show(&term(text)), *expected, "{text}");
    }
}

#[test]
fn operators_bind_as_in_frama_c() {
    check(&[
        ("a - b - c * d % e", "((a - b) - ((c * d) % e))"),
        ("a << b + c < d", "((a << (b + c)) < d)"),
        ("a | b ^ c & d == e", "(a | (b ^ (c & (d == e))))"),
        ("a || b ^^ c && !d", "(a || (b ^^ (c && (!d))))"),
        ("a ==> b ==> c <==> d", "((a ==> (b ==> c)) <==> d)"),
        (
            "a && b --> c --> d <--> e",
            "(a && ((b --> (c --> d)) <--> e))",
        ),
        ("a && b + 1 \\in c", "(a && ((b + 1) \\in c))"),
        ("0 <= i < n + 1 == m", "(0 <= i < (n + 1) == m)"),
        ("(a < b) == c", "((a < b) == c)"),
        ("!a == b", "((!a) == b)"),
        ("-*p->next.a[i + 1]", "(-(*(*p).next.a[(i + 1)]))"),
        ("a ==> b ? c : d", "((a ==> b) ? c : d)"),
        ("a ? b : c ? d : e <==> f", "(a ? b : (c ? d : (e <==> f)))"),
        ("a ? b ? c : d : e", "(a ? (b ? c : d) : e)"),
        ("x == TWICE_N", "(x == ((2 * 4) + 1))"),
    ]);
}

#[test]
fn names_and_binders_reach_to_the_right() {
    check(&[
        ("name: \"other\": a", "a"),
        ("a && name: b || c", "(a && (b || c))"),
        ("a ? (name: b) : other: c", "(a ? b : c)"),
        (
            "a && \\forall integer i; b ==> c",
            "(a && (\\forall integer i; (b ==> c)))",
        ),
        ("!∃ ℤ i; b ∧ c", "(!(\\exists integer i; (b && c)))"),
        ("(∀ ℝ x; b) ⇔ c", "((\\forall real x; b) <==> c)"),
        ("a ? \\forall int i; b : c", "(a ? (\\forall int i; b) : c)"),
        (
            "\\let f = \\lambda boolean b; b; f(a) + 1",
            "(\\let f = (\\lambda boolean b; b); (f(a) + 1))",
        ),
    ]);
}

#[test]
fn a_type_holds_for_variables_until_the_next() {
    check(&[
        (
            "\\forall T *a, v, integer m, n; p",
            "(\\forall T* a, T v, integer m, integer n; p)",
        ),
        (
            "\\forall char const *s, *t, U **u; p",
            "(\\forall char* s, char* t, U** u; p)",
        ),
        (
            "\\forall int (*g)[3], h[2][4]; p",
            "(\\forall int[3]* g, int[4][2] h; p)",
        ),
        (
            "\\forall set<\\list<A>> s, struct n *q; p",
            "(\\forall set<\\list<A>> s, struct n* q; p)",
        ),
    ]);
}

#[test]
fn casts_are_told_from_parentheses() {
    check(&[
        ("(a) - b", "(a - b)"),
        ("(a) * b", "(a * b)"),
        ("(a) \\in b", "(a \\in b)"),
        ("(size_t) - b", "((size_t) (-b))"),
        ("(unknown) a + b", "(((unknown) a) + b)"),
        ("(unknown) \\result", "((unknown) \\result)"),
        ("(unknown *) &a", "((unknown*) (&a))"),
        (
            "(long unsigned long int) a[0]",
            "((unsigned longlong) a[0])",
        ),
        ("(void (*)(int)) f", "((void(int)*) f)"),
        (
            "sizeof(size_t) / sizeof(a[0])",
            "(sizeof<size_t> / sizeof(a[0]))",
        ),
    ]);
}

#[test]
fn operands() {
    check(&[
        (
            "\\valid{L}(a + (0 .. n - 1))",
            "\\valid{L}((a + (0 .. (n - 1))))",
        ),
        (
            "f{Pre, Here}(g(a, b), c) && K{L}",
            "(f{Pre, Here}(g(a, b), c) && K{L}())",
        ),
        ("\\old(a)[..][1..]", "\\at(a, Old)[( .. )][(1 .. )]"),
        ("\\union({}, {a, b | c})", "\\union({}, {a, (b | c)})"),
        ("{a[k] | integer k; k > 0}", "{a[k] | integer k; (k > 0)}"),
        ("[|a, b|] ^ [||] *^ 2", "([|a, b|] ^ ([||] *^ 2))"),
        (
            "{s \\with .a[1] = 2, .b = 3}",
            "{s \\with .a[1] = 2, .b = 3}",
        ),
        (
            "\\typeof(a) == \\type(char *)",
            "(\\typeof(a) == \\type(char*))",
        ),
        (
            "1e+5 * '\\377' + L'a' + \"s\" \"t\"",
            "(((1e+5 * '\\377') + L'a') + \"s\"\"t\")",
        ),
    ]);
}

#[test]
fn a_problem_has_its_cause_and_place() {
    for (text, offset, message) in [
        ("a +", 3, "`;` stands where a term should be"),
        ("(a", 2, "`;` stands where `)` should be"),
        ("a b", 2, "`b` stands where `;` should be"),
        ("a ? b", 5, "`;` stands where `:` should be"),
        ("a § b", 2, "the character `§` is not ACSL"),
        (
            "a == 09",
            5,
            "`09` stands where a well-formed number of at most 127 bits should be",
        ),
        (
            "F(a, b)",
            0,
            "the macro `F` has the wrong number of arguments",
        ),
        (
            "\\forall int; a",
            11,
            "`;` stands where the name of a variable should be",
        ),
    ] {
        let term = term(text);
        let problem = term.problem().expect(text);
        assert_eq!(
            (problem.offset - "requires ".len(), &*problem.message),
            (offset, message)
        );
    }
}
