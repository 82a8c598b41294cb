//! The reader of annotations, on chosen and on random text.

mod clauses;
mod conditionals;
mod declarations;
mod fuzz;
mod lexing;
mod show;
mod terms;

use super::ast::{Clause, Content, Term};
use super::{Environment, Macro, read};

struct Macros;

impl<'a> Environment<'a> for Macros {
    fn macro_named(&self, name: &str) -> Option<Macro<'a>> {
        let definition = match name {
            "N" => "4 + 1",
            "TWICE_N" => "2 * N",
            "EMPTY" => "",
            "PING" => "PONG + 1",
            "PONG" => "PING",
            "PURE" => "assigns \\nothing;",
            "ALIAS" => "F",
            "F" | "assert" => "(x) ((x) + 1)",
            "ID" => "(x) x",
            "NONE" => "() 0",
            "SELF" => "(x) SELF(x) x",
            "JOIN" => "(a, b) a ## b",
            "JOIN3" => "(a, b, c) [a ## b ## c]",
            "LATE_JOIN" => "(a, b) JOIN(a, b)",
            "QUOTE" => "(a) #a",
            "CALL" => "(f, ...) f(__VA_ARGS__)",
            "GNU" => "(first, rest...) g(first, ## rest)",
            "BOUNDED" => "(x) requires 0 <= x; requires x < N;",
            _ => return None,
        };
        Some(match definition.starts_with('(') {
            true => Macro::Function(definition),
            false => Macro::Object(definition),
        })
    }

    fn is_type_name(&self, name: &str) -> bool {
        name == "size_t"
    }
}

fn clauses(text: &str) -> Vec<Clause> {
    match read(text, &Macros) {
        Content::Clauses(clauses) => clauses,
        other => panic!("{other:?}"),
    }
}

fn term(text: &str) -> Term {
    clauses(&format!("requires {text};"))[0].terms()[0].clone()
}
