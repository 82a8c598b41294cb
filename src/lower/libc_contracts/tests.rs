//! Has WP prove, from Frama-C's own C library, all that we take that library to promise.

use super::contract_of;
use std::process::Command;

#[rustfmt::skip]
const FUNCTIONS: &[&str] = &[
    "abs", "labs", "llabs", "strlen", "strnlen", "strcmp", "strncmp", "memcmp", "strcpy", "memcpy",
    "memmove", "memset", "tolower", "toupper", "isdigit", "isxdigit", "islower", "isupper",
    "isalpha", "isalnum", "isblank", "isspace", "iscntrl", "isprint", "isgraph", "ispunct",
];

#[test]
fn each_contract_follows_from_that_of_frama_c() {
    let wrappers = String::from_iter(FUNCTIONS.iter().map(|name| wrapper(name)));
    assert_eq!(open_goals(&wrappers, "@ensures,@assigns", "20"), [""; 0]);
}

#[test]
fn each_axiom_about_strings_follows_from_those_of_frama_c() {
    let text = include_str!("../../acsl/strings.acsl");
    let mut lemmas = String::new();
    for rest in text.split("  axiom ").skip(1) {
        let axiom = rest.split("\n}").next().unwrap();
        lemmas += &format!("/*@ lemma {axiom} */\n");
    }
    assert_eq!(open_goals(&lemmas, "@lemma", "20"), [""; 0]);
}

#[test]
fn a_promise_that_frama_c_does_not_make_is_noticed() {
    let too_wide = wrapper("isalpha").replace("c < 127", "c < 256");
    assert_eq!(open_goals(&too_wide, "@ensures", "1").len(), 1);
}

/// A function with our contract that only calls the library's.
fn wrapper(name: &str) -> String {
    let (formals, contract) = contract_of(name).unwrap();
    let declared = formals.iter().map(|&formal| match formal {
        "c" | "x" => format!("int {formal}"),
        "n" => "unsigned n".to_owned(),
        _ => format!("char *{formal}"),
    });
    let (declared, arguments) = (Vec::from_iter(declared).join(", "), formals.join(", "));
    let (result, keyword) = match name {
        _ if formals[0] == "to" => ("void", ""),
        "strlen" | "strnlen" => ("size_t", "return"),
        _ => ("long long", "return"),
    };
    format!(
        "/*@ {contract} */\n{result} our_{name}({declared}) {{ {keyword} {name}({arguments}); }}\n"
    )
}

fn open_goals(source: &str, properties: &str, seconds: &str) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("promises.c");
    let headers = "#include <ctype.h>\n#include <stdlib.h>\n#include <string.h>\n";
    std::fs::write(&file, format!("{headers}{source}")).unwrap();
    let output = Command::new("frama-c")
        .arg(&file)
        .args([
            "-wp",
            "-wp-prover=z3,cvc4",
            "-wp-par=2",
            "-wp-timeout",
            seconds,
        ])
        .args(["-wp-prop", properties])
        .output()
        .expect("frama-c is missing: scripts/test installs it");
    let log = String::from_utf8_lossy(&output.stdout);
    assert!(log.contains("Proved goals:"), "{log}");
    let goals = log.lines().filter(|line| line.contains("] Goal "));
    goals
        .filter(|line| !line.contains(": Valid"))
        .map(str::to_owned)
        .collect()
}
